//! Asks for the rest of an unfinished command, one question at a time, inside a desk.

use dispatch_engine::room::guidance::caller_advice;
use dispatch_exercise::commands::{Choice, Confirmation, Invocation, Prompt, Scope, Verb};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::rule_set::reference::Rule;
use egui::{Align, Key, Ui};

use crate::desks::call::talk;
use crate::pane::{Desk, Focus, Intent, View};
use crate::theme::{BODY, CHIP_WIDTH, ROW_HEIGHT, SMALL, Tone, palette, regular};
use crate::widgets::keymap::key_of;
use crate::{theme, widgets};

/// The prompt for the next missing part of a command.
pub struct Chooser {
    /// The desk that it is drawn in.
    pub desk: Desk,
    /// The command so far. Its answers end in a space.
    pub invocation: Invocation,
    typed: String,
    highlight: usize,
    /// Whether an arrow key has moved the highlight.
    has_moved: bool,
}

impl Chooser {
    /// Makes a prompt at `desk` for the rest of `invocation`.
    pub fn new(invocation: Invocation, desk: Desk) -> Self {
        let answers = format!("{} ", invocation.answers.trim());
        Self {
            desk,
            invocation: Invocation { answers, ..invocation },
            typed: String::new(),
            highlight: 0,
            has_moved: false,
        }
    }

    /// The command with the confirmation that `prompt` asks for.
    fn confirmed(&self, prompt: &Prompt) -> Option<Invocation> {
        let answers = prompt.complete(&self.invocation.answers, prompt.choices.first()?);
        Some(Invocation { answers, ..self.invocation.clone() })
    }

    /// The command that was objected to, confirmed, if it is `verb`. Its own key again is how to insist.
    pub fn insisting_on(&self, verb: Verb, scope: Scope<'_>) -> Option<Invocation> {
        if self.invocation.verb != verb {
            return None;
        }
        let prompt = self.invocation.read(scope).prompt?;
        self.confirmed(&prompt).filter(|_| prompt.confirmation == Some(Confirmation::Objection))
    }

    /// Draws a question with two buttons: one that goes ahead, and one that does not.
    ///
    /// Enter goes ahead, unless there is an objection. Then it is the safe choice that Enter takes.
    fn confirm(&self, ui: &mut Ui, view: &mut View<'_>, prompt: &Prompt, kind: Confirmation) {
        let Some(confirmed) = self.confirmed(prompt) else { return };
        let (label, go_ahead) = (prompt.choices[0].label.as_str(), Intent::Begin(confirmed));
        let id = Focus::Chooser.id();
        let entered = widgets::has_focus(ui, id) && widgets::take_key(ui, Key::Enter);
        widgets::callout(ui, Tone::Warning, &prompt.question);
        ui.add_space(theme::GAP);

        let key = key_of(ui, self.invocation.verb);
        let [usual, other] = match kind {
            Confirmation::Objection => {
                [("Go back", Some("Enter"), Intent::Dismiss), (label, key.as_deref(), go_ahead)]
            }
            Confirmation::Check => {
                [(label, Some("Enter"), go_ahead), ("Cancel", Some("Esc"), Intent::Dismiss)]
            }
        };
        ui.horizontal(|ui| {
            let button = widgets::button(ui, usual.0, usual.1, true);
            widgets::focusable(ui, button.rect, id, "Confirmation");
            if button.clicked() || entered {
                view.ask(usual.2);
            }
            ui.add_space(theme::GAP);
            if widgets::button(ui, other.0, other.1, false).clicked() {
                view.ask(other.2);
            }
        });
    }

    /// Draws the question, a field and the choices.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let (scope, Invocation { verb, incident, answers, .. }) = (view.scope(), self.invocation.clone());
        let answered = |answers| Invocation { answers, ..self.invocation.clone() };
        let Some(prompt) = self.invocation.read(scope).prompt.filter(|prompt| prompt.at == answers.len())
        else {
            return view.ask(Intent::Dismiss);
        };
        if let Some(kind) = prompt.confirmation {
            return self.confirm(ui, view, &prompt, kind);
        }
        let whole = answered(format!("{answers}{}", self.typed.trim()));
        let narrowed = whole
            .read(scope)
            .prompt
            .filter(|narrowed| narrowed.at == prompt.at && narrowed.question == prompt.question);
        let choices = match narrowed {
            _ if self.typed.trim().is_empty() => prompt.choices.clone(),
            Some(narrowed) => narrowed.choices,
            None => prompt.narrowed_by(&self.typed),
        };

        let id = Focus::Chooser.id();
        let focused = widgets::has_focus(ui, id);
        let moved = focused && widgets::arrow_through(ui, &mut self.highlight, choices.len());
        // No answer about a patient has a default, so nothing is picked until a key says which.
        let is_clinical = matches!(
            verb,
            Verb::Instruct | Verb::Next | Verb::Awake | Verb::Breathing | Verb::Reply | Verb::RingBack
        );
        let is_unpicked = is_clinical && !self.has_moved && self.typed.trim().is_empty();
        if is_unpicked && moved {
            (self.has_moved, self.highlight) = (true, 0);
        }
        let entered = focused && widgets::take_key(ui, Key::Enter) && !is_unpicked;
        let mut cancelled = false;
        widgets::split_row(
            ui,
            |ui| cancelled = widgets::button(ui, "Cancel", Some("Esc"), false).clicked(),
            |ui| {
                ui.add(egui::Label::new(widgets::strong(&prompt.question, BODY + 1.0)).wrap());
            },
        );
        let incident = incident.and_then(|id| view.centre().state.incident(id));
        if let Some(incident) = incident.filter(|_| verb == Verb::RingBack) {
            ui.scope(|ui| talk::lines(ui, view, incident.call.open_ring_back().get(1..).unwrap_or_default()));
            if incident.call.open_ring_back().len() == 1 {
                let is_paused = view.centre().state.pace.paused;
                ui.weak(if is_paused {
                    "Ringing … Nobody can answer until the clock is resumed."
                } else {
                    "Ringing …"
                });
            }
        }
        if let Some(incident) =
            incident.filter(|it| verb == Verb::RingBack && it.call.call_back_raised.is_none())
        {
            let words = caller_advice::delay_words(view.centre(), incident);
            if let Some(words) = &words {
                view.note(ui, "Tell the caller", Rule::D6, &format!("“{words}”"));
            }
        }
        let hint = if prompt.free {
            "Type your own, or choose below, then Enter"
        } else {
            "Type to narrow, ↑ ↓ and Enter to choose"
        };
        let field = widgets::text_field(&mut self.typed, id).hint_text(hint).char_limit(1000);
        if ui.add(field).accessible_name(&prompt.question).changed() {
            self.highlight = 0;
        }
        let highlight = if is_unpicked { choices.len() } else { self.highlight };
        let clicked = choice_rows(ui, &view.centre().rules, &choices, highlight, moved, false);

        // Typed words are the answer itself where any text will do, unless the arrows chose.
        let own_words = prompt.free && !self.typed.trim().is_empty() && self.highlight == 0;
        match clicked.or(choices.get(self.highlight).filter(|_| entered && !own_words)) {
            Some(choice) => view.ask(Intent::Begin(answered(prompt.complete(&answers, choice)))),
            None if entered => view.ask(Intent::Begin(whole)),
            None if cancelled => view.ask(Intent::Dismiss),
            None => {}
        }
    }
}

/// Lists choices, and returns the one that was clicked. `with_words` also shows what each would type.
pub fn choice_rows<'c>(
    ui: &mut Ui,
    rules: &RuleSet,
    choices: &'c [Choice],
    highlight: usize,
    reveal: bool,
    with_words: bool,
) -> Option<&'c Choice> {
    let (palette, mut clicked) = (palette(ui), None);
    widgets::scrolling_rows(
        ui,
        "choices",
        ROW_HEIGHT,
        choices.len(),
        reveal.then_some(highlight),
        |ui, index| {
            let choice = &choices[index];
            let (row, mut cells) =
                widgets::list_row(ui, ui.scope_id().with(index), ROW_HEIGHT, index == highlight, || {
                    choice.label.clone()
                });
            if let Some(priority) = choice.priority {
                widgets::paint_chip(ui, cells.left(CHIP_WIDTH), rules, priority);
            }
            if with_words && !choice.label.starts_with(choice.word.trim_start_matches('#')) {
                widgets::paint_text(
                    ui,
                    cells.left(130.0),
                    Align::Min,
                    &choice.word,
                    theme::bold(BODY),
                    palette.text,
                );
            }
            let beside = cells.0.with_min_x(cells.0.center().x);
            let used =
                widgets::paint_text(ui, beside, Align::Max, &choice.detail, regular(SMALL), palette.quiet);
            cells.right(used);
            widgets::paint_text(ui, cells.0, Align::Min, &choice.label, regular(BODY), palette.text);
            if row.clicked() {
                clicked = Some(choice);
            }
        },
    );
    clicked
}
