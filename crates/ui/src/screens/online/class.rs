//! The trainer's view of a class that is sitting one exercise, each in a room of their own.

use dispatch_exercise::net::{Applicant, Host, Pupil};
use egui::{Align, Ui};

use super::Hosted;
use crate::request::Request;
use crate::theme::{BODY, GAP, SMALL, bold, palette, regular};
use crate::widgets;
use crate::widgets::{Cells, paint_text};

const ROW: f32 = 36.0;

/// The trainer's screen while a class sits an exercise.
pub struct Sitting {
    pub hosted: Hosted,
    warning: Option<String>,
    /// The message that says where the exercise is saved, once it has been moved to another folder.
    news: Option<String>,
    /// Whether the trainer has asked once to end it. Ending it early takes a second click.
    is_ending: bool,
}

impl Sitting {
    /// Makes the screen for a hosted class.
    pub fn new(hosted: Hosted, warning: Option<String>) -> Self {
        Self { hosted, warning, news: None, is_ending: false }
    }

    /// Draws the invitation, the controls and each person's progress.
    pub fn show(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        ui.request_repaint_after_secs(0.25);
        let pupils = self.hosted.host.pupils();
        self.news = self.hosted.take_news().or(self.news.take());
        widgets::screen(ui, |ui| {
            widgets::within(ui, ui.max_rect().shrink(GAP), |ui| {
                let host = &self.hosted.host;
                // Esc is too easy a way to stop a whole class.
                let leave = |ui: &mut Ui| {
                    let button = widgets::button(ui, "Leave, to resume later", None, false);
                    requests.extend(button.clicked().then_some(Request::Home));
                };
                let title = format!(
                    "{}: the {}",
                    host.hosting.title,
                    if host.is_a_sitting() { "sitting" } else { "class" }
                );
                widgets::split_row(ui, leave, |ui| _ = ui.label(widgets::strong(title, 24.0)));
                if let Some(warning) = &self.warning {
                    widgets::alert(ui, warning);
                }
                if let Some(trouble) = self.hosted.host.trouble() {
                    self.hosted.offer_another_folder(ui, &trouble);
                } else if let Some(news) = &self.news {
                    ui.label(news);
                }
                widgets::card(ui, palette(ui).pane, |ui| {
                    let mut is_ending = self.is_ending;
                    let controls =
                        |ui: &mut Ui| controls(ui, &self.hosted.host, &pupils, &mut is_ending, requests);
                    widgets::split_row(ui, controls, |ui| self.hosted.invitation(ui));
                    self.is_ending = is_ending;
                    ui.label(widgets::quiet(what_next(&self.hosted.host)));
                });
                widgets::pane(ui, ui.available_rect_before_wrap(), |ui| list(ui, &self.hosted.host, &pupils));
            });
        });
    }
}

fn what_next(host: &Host) -> &'static str {
    if !host.is_a_sitting() {
        "Nobody sees their result until you collect the results."
    } else if host.has_ended() {
        "It has ended, and the results are held. If you mark first, come back by Resume hosting to release them."
    } else {
        "Admit each person when you can see who is at the console. Nobody sees a result until you release them."
    }
}

fn controls(ui: &mut Ui, host: &Host, pupils: &[Pupil], is_ending: &mut bool, requests: &mut Vec<Request>) {
    if host.is_a_sitting() && host.has_ended() {
        // This one takes the place of the button that ended it, so that a second click releases nothing.
        requests.extend(
            widgets::button(ui, "Mark first, and release later", None, false)
                .clicked()
                .then_some(Request::MarkSitting),
        );
        if widgets::button(ui, "Release the results", None, true).clicked() {
            host.release();
        }
        return;
    }
    let working = pupils.iter().filter(|it| it.result.is_none()).count();
    if host.has_started() {
        let usual = if host.is_a_sitting() { "End the sitting" } else { "Collect the results" };
        let label =
            if *is_ending { format!("Still working: {working}. End it anyway") } else { usual.into() };
        if widgets::button(ui, &label, None, working == 0 || *is_ending).clicked()
            && (std::mem::replace(is_ending, true) || working == 0)
        {
            host.finish();
        }
    } else if widgets::button(ui, "Start the clock", None, true).clicked() {
        host.start_the_clock();
    }
    let sound: Vec<Applicant> = host.applicants().into_iter().filter(|it| it.doubts.is_empty()).collect();
    if sound.len() > 1
        && widgets::button(ui, &format!("Admit the {} with no warning", sound.len()), None, false).clicked()
    {
        sound.iter().for_each(|it| host.admit(it, true));
    }
}

/// Lists those who have joined, then those who are waiting, then those who have not come.
fn list(ui: &mut Ui, host: &Host, pupils: &[Pupil]) {
    let (applicants, absentees) = (host.applicants(), host.absentees());
    let rows = pupils.len() + applicants.len() + absentees.len();
    if rows == 0 {
        return widgets::empty_state(ui, "Nobody has joined yet", "Everyone sits it in a room of their own.");
    }
    widgets::scrolling_rows(ui, "pupils", ROW, rows, None, |ui, index| {
        if let Some(pupil) = pupils.get(index) {
            seated(ui, host, pupil, index);
        } else if let Some(applicant) = applicants.get(index - pupils.len()) {
            waiting(ui, host, applicant, index);
        } else {
            let (name, quiet) = (&absentees[index - pupils.len() - applicants.len()], palette(ui).quiet);
            let (_, mut cells) =
                widgets::list_row(ui, ui.scope_id().with(index), ROW, false, || format!("{name}: Not here"));
            paint_text(ui, cells.left(200.0), Align::Min, name, regular(BODY), quiet);
            paint_text(ui, cells.0, Align::Min, "On the roster, and not here", regular(BODY), quiet);
        }
    });
}

/// Draws a button at the right of a row, and returns whether it was clicked.
fn row_button(
    ui: &mut Ui,
    cells: &mut Cells,
    width: f32,
    (label, name): (&str, &str),
    is_prominent: bool,
) -> bool {
    let cell = cells.right(width).shrink2(egui::vec2(0.0, 5.0));
    let mut child = ui.new_child(egui::UiBuilder::new().id_salt((label, name)).max_rect(cell));
    widgets::button(&mut child, label, None, is_prominent)
        .accessible_name(format!("{label} {name}"))
        .clicked()
}

fn waiting(ui: &mut Ui, host: &Host, applicant: &Applicant, index: usize) {
    let (name, text, is_sound) = (&applicant.name, palette(ui).text, applicant.doubts.is_empty());
    let state = if is_sound {
        "Waiting to be admitted".into()
    } else {
        format!("⚠ {}", applicant.doubts.join(". "))
    };
    let (_, mut cells) =
        widgets::list_row(ui, ui.scope_id().with(index), ROW, false, || format!("{name}: {state}"));
    paint_text(ui, cells.left(200.0), Align::Min, name, bold(BODY), text);
    if row_button(ui, &mut cells, 80.0, ("Refuse", name), false) {
        host.admit(applicant, false);
    }
    if row_button(ui, &mut cells, 64.0, ("Admit", name), is_sound) {
        host.admit(applicant, true);
    }
    paint_text(ui, cells.0, Align::Min, &state, if is_sound { regular(BODY) } else { bold(BODY) }, text);
}

fn seated(ui: &mut Ui, host: &Host, pupil: &Pupil, index: usize) {
    let (Pupil { name, seat, progress: (done, all), .. }, palette) = (pupil, palette(ui));
    let state = match pupil {
        // The class may be looking at this screen for the code.
        Pupil { result: Some(_), .. } if host.is_a_sitting() && !host.has_ended() => "Finished".into(),
        Pupil { result: Some(result), .. } => result.clone(),
        Pupil { is_present: false, .. } => "Gone. Their clock has stopped".into(),
        Pupil { doing, .. } if doing.is_empty() => {
            if host.has_started() { "Working" } else { "Ready" }.into()
        }
        Pupil { doing, .. } => doing.clone(),
    };
    let (_, mut cells) =
        widgets::list_row(ui, ui.scope_id().with(index), ROW, false, || format!("{name}: {state}"));
    paint_text(ui, cells.left(200.0), Align::Min, name, bold(BODY), palette.text);
    let (track, count) = (cells.left(160.0).shrink2(egui::vec2(0.0, 15.0)), cells.left(110.0));
    ui.painter().rect_filled(track, 2, palette.line);
    let share = *done as f32 / (*all).max(1) as f32;
    ui.painter().rect_filled(track.with_max_x(track.left() + track.width() * share), 2, palette.text);
    if *all > 0 {
        paint_text(ui, count, Align::Min, format!("{done} of {all} calls"), regular(SMALL), palette.quiet);
    }
    if row_button(ui, &mut cells, 80.0, ("Remove", name), false) {
        host.remove(*seat);
    }
    paint_text(ui, cells.0, Align::Min, &state, regular(BODY), palette.text);
}
