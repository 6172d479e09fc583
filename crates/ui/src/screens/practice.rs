//! Chooses a kind of call to practise, and offers the trainee's weakest.

use dispatch_exercise::files::profiles::Profile;
use dispatch_exercise::practice::{CALLS, KindScore, PracticeKind};
use dispatch_rules::text::Named;
use egui::{Align, Ui};

use crate::request::Request;
use crate::theme::{self, BODY, GAP, SMALL, bold, palette, regular};
use crate::widgets::{self, paint_text};

const WIDEST: f32 = 820.0;
const ROW: f32 = 48.0;

/// The screen, with how each kind has gone and the one that the keyboard is at.
pub struct PracticeScreen {
    scores: Vec<KindScore>,
    highlight: Option<usize>,
}

fn in_words(score: KindScore) -> String {
    match score.calls {
        1 => "on your last call".into(),
        calls => format!("over your last {calls} calls"),
    }
}

impl PracticeScreen {
    /// Makes the screen for a trainee's history.
    pub fn new(history: &Profile) -> Self {
        Self { scores: KindScore::all(history), highlight: None }
    }

    /// Draws the weakest kind, and the list of them all.
    pub fn show(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        let moved = widgets::arrow_from_none(ui, &mut self.highlight, PracticeKind::ALL.len());
        let weakest = KindScore::weakest(&self.scores);
        let at_the_keyboard = self.highlight.map(|it| PracticeKind::ALL[it]).or(weakest.map(|it| it.kind));
        let mut chosen = at_the_keyboard
            .filter(|_| widgets::keyboard_is_free(ui) && widgets::take_key(ui, egui::Key::Enter));
        widgets::centred_screen(ui, WIDEST, |ui| {
            requests.extend(widgets::screen_title(ui, "Practise a kind of call").then_some(Request::Home));
            ui.weak(format!(
                "Choose one, and {CALLS} such calls ring. Callers that you have not met come first."
            ));
            if let Some(weakest) = weakest
                && self.offer(ui, weakest)
            {
                chosen = Some(weakest.kind);
            }
            let room = ui.available_rect_before_wrap();
            let needed = ROW * PracticeKind::ALL.len() as f32 + 2.0 * f32::from(theme::PADDING);
            let list = room.with_max_y(room.bottom().min(room.top() + needed));
            chosen = widgets::pane(ui, list, |ui| self.list(ui, moved)).or(chosen);
        });
        requests.extend(chosen.map(|kind| Request::Practise(Some(kind))));
    }

    /// Draws the card that offers the weakest kind, and returns whether it was taken up.
    fn offer(&self, ui: &mut Ui, weakest: KindScore) -> bool {
        let (mut is_taken, key) = (false, self.highlight.is_none().then_some("Enter"));
        widgets::card(ui, palette(ui).raised, |ui| {
            widgets::split_row(
                ui,
                |ui| is_taken = widgets::button(ui, "Practise it", key, true).clicked(),
                |ui| _ = ui.label(widgets::strong(format!("Your weakest: {}", weakest.kind), theme::HEADING)),
            );
            ui.weak(format!("You scored {} {} of this kind.", weakest.score, in_words(weakest)));
        });
        ui.add_space(GAP / 2.0);
        is_taken
    }

    fn list(&self, ui: &mut Ui, moved: bool) -> Option<PracticeKind> {
        let (palette, mut clicked, reveal) = (palette(ui), None, self.highlight.filter(|_| moved));
        widgets::scrolling_rows(ui, "kinds", ROW, PracticeKind::ALL.len(), reveal, |ui, index| {
            let (kind, id) = (PracticeKind::ALL[index], ui.scope_id().with(index));
            let (row, cells) =
                widgets::list_row(ui, id, ROW, self.highlight == Some(index), || kind.to_string());
            let (upper, lower) = cells.lines();
            paint_text(ui, upper.0, Align::Min, kind, bold(BODY + 1.0), palette.text);
            paint_text(ui, lower.0, Align::Min, kind.about(), regular(SMALL + 0.5), palette.quiet);
            if let Some(it) = self.scores.iter().find(|it| it.kind == kind) {
                paint_text(ui, upper.0, Align::Max, it.score, bold(BODY + 1.0), palette.text);
                paint_text(ui, lower.0, Align::Max, in_words(*it), regular(SMALL), palette.quiet);
            } else {
                paint_text(ui, cells.0, Align::Max, "Not tried yet", regular(SMALL), palette.quiet);
            }
            clicked = clicked.or(row.clicked().then_some(kind));
        });
        clicked
    }
}
