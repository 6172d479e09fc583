//! Quick drills: the choice of one, its questions, and how the round went.

mod question;

use std::time::Duration;

use chrono::Utc;
use dispatch_engine::rng::Seed;
use dispatch_exercise::drills::{DrillKind, Round};
use dispatch_exercise::files::FileError;
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::files::misses::Misses;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::Named;
use dispatch_rules::time::Span;
use egui::{Align, Key, RichText, Ui};

use crate::request::Request;
use crate::task::Task;
use crate::theme::{BODY, GAP, SMALL, bold, palette, regular};
use crate::widgets::paint_text;
use crate::{theme, widgets};

const WIDTH: f32 = 900.0;

/// Where the trainee is in a drill.
enum Stage {
    Choosing,
    Making(DrillKind, Task<Round>),
    Playing(Play),
    Over(Round),
}

/// A round that is being played.
struct Play {
    round: Round,
    ticked: Vec<usize>,
    /// When the question appeared, by the window's clock. `None` while the last one's feedback shows.
    asked_at: Option<f64>,
}

/// The drills screen.
pub struct Drills {
    inputs: ExerciseInputs,
    seed: Seed,
    rounds: u32,
    /// What the trainee has got wrong, today or before.
    misses: Misses,
    /// Why their earlier misses could not be read.
    problem: Option<String>,
    stage: Stage,
}

/// The index of the choice whose number key was pressed.
fn typed_choice(ui: &Ui, choices: usize) -> Option<usize> {
    let digit = widgets::typed_text(ui).chars().find_map(|it| it.to_digit(10))?;
    (digit as usize).checked_sub(1).filter(|at| *at < choices && !ui.text_edit_focused())
}

/// Draws the main button and returns whether it was pressed. Enter presses it unless Tab has moved the focus.
fn way_on(ui: &mut Ui, label: &str) -> bool {
    widgets::button(ui, label, Some("Enter"), true).clicked()
        || (widgets::keyboard_is_free(ui) && widgets::take_key(ui, Key::Enter))
}

fn seconds(span: Span) -> String {
    format!("{:.1} s", span.as_millis() as f64 / 1000.0)
}

impl Drills {
    /// Makes the screen, and starts a round of `kind` if one is given.
    pub fn new(
        ctx: &egui::Context,
        inputs: ExerciseInputs,
        seed: Seed,
        kind: Option<DrillKind>,
        misses: Result<Misses, FileError>,
    ) -> Self {
        let problem =
            misses.as_ref().err().map(|error| format!("Your earlier misses will not come back. {error}"));
        let mut drills = Self {
            inputs,
            seed,
            rounds: 0,
            misses: misses.unwrap_or_default(),
            problem,
            stage: Stage::Choosing,
        };
        if let Some(kind) = kind {
            drills.stage = drills.begin(ctx, kind);
        }
        drills
    }

    fn begin(&mut self, ctx: &egui::Context, kind: DrillKind) -> Stage {
        let (inputs, seed) = (self.inputs.clone(), self.seed.of_run(self.rounds));
        let missed = self.misses.due(kind.word(), Utc::now());
        self.rounds += 1;
        Stage::Making(kind, Task::start(ctx, move || Round::new(kind, &inputs, seed, &missed)))
    }

    /// Draws the stage that the trainee is at, and moves on when it is done.
    pub fn show(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        let title = match &self.stage {
            Stage::Choosing => "Drills",
            Stage::Making(kind, _) => kind.label(),
            Stage::Playing(Play { round, .. }) | Stage::Over(round) => round.kind.label(),
        };
        widgets::page(ui, WIDTH, |ui| {
            requests.extend(widgets::screen_title(ui, title).then_some(Request::Home));
            if let Some(problem) = &self.problem {
                widgets::alert(ui, problem);
            }
            if let Some(next) = self.show_stage(ui, requests) {
                self.stage = next;
                ui.request_repaint();
            }
        });
    }

    /// Draws the current stage, and returns the next one once it is time.
    fn show_stage(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) -> Option<Stage> {
        let rules = &*self.inputs.rules;
        let kind = match &mut self.stage {
            Stage::Choosing => choose(ui, rules, &self.misses)?,
            Stage::Making(_, task) => {
                ui.weak("Setting the questions…");
                let asked_at = Some(ui.input(|input| input.time));
                return Some(Stage::Playing(Play { round: task.finished()?, ticked: Vec::new(), asked_at }));
            }
            Stage::Playing(play) if play.round.questions.is_empty() => {
                widgets::alert(
                    ui,
                    "This table and region give no questions for this drill. Try others, from the home screen.",
                );
                return way_on(ui, "Other drills").then_some(Stage::Choosing);
            }
            Stage::Playing(play) => {
                let round = play.show(ui, rules, &mut self.misses, requests).then(|| play.round.clone())?;
                requests.push(Request::Drilled(round.kind, round.right(), round.questions.len()));
                return Some(Stage::Over(round));
            }
            Stage::Over(round) => match summary(ui, round, rules, requests)? {
                Some(kind) => kind,
                None => return Some(Stage::Choosing),
            },
        };
        Some(self.begin(ui, kind))
    }
}

fn choose(ui: &mut Ui, rules: &RuleSet, misses: &Misses) -> Option<DrillKind> {
    ui.weak(format!(
        "Ten questions, each marked at once. One that you miss comes back until you get it right on two days. Rules: {}.",
        rules.describe()
    ));
    ui.add_space(GAP);
    let (palette, mut chosen) = (palette(ui), typed_choice(ui, DrillKind::ALL.len()));
    for (at, kind) in DrillKind::ALL.iter().enumerate() {
        let due = misses.due(kind.word(), Utc::now()).len();
        let name = if due > 0 { format!("{kind}: {due} to come back") } else { kind.to_string() };
        let (response, cells) = question::numbered_row(ui, at, 64.0, false, &name);
        let (mut upper, lower) = widgets::Cells(cells.0.shrink2(egui::vec2(0.0, GAP))).lines();

        if due > 0 {
            paint_text(
                ui,
                upper.right(160.0),
                Align::Max,
                format!("{due} to come back"),
                bold(BODY),
                palette.text,
            );
        }
        paint_text(ui, upper.0, Align::Min, kind, bold(theme::HEADING), palette.text);
        paint_text(ui, lower.0, Align::Min, kind.about(), regular(BODY), palette.quiet);
        chosen = chosen.or(response.clicked().then_some(at));
    }
    ui.label(widgets::quiet("Press a number, or click."));
    chosen.map(|at| DrillKind::ALL[at])
}

impl Play {
    /// Draws the question in hand or its feedback, and returns whether the round is over.
    fn show(
        &mut self,
        ui: &mut Ui,
        rules: &RuleSet,
        misses: &mut Misses,
        requests: &mut Vec<Request>,
    ) -> bool {
        let (now, round) = (ui.input(|input| input.time), &self.round);
        let thinking = Span::millis(self.asked_at.map_or(0.0, |at| (now - at) * 1000.0) as u64);
        let attempt = round.attempts.last().filter(|_| self.asked_at.is_none());
        let at = round.attempts.len() - usize::from(attempt.is_some());
        let asked = &round.questions[at];
        widgets::split_row(
            ui,
            |ui| _ = ui.weak(format!("{} right  ·  {}", round.right(), (round.took() + thinking).clock())),
            |ui| {
                ui.weak(format!("Question {} of {}", at + 1, round.questions.len()));
                question::progress(ui, round, at);
            },
        );
        question::prompt(ui, asked, rules);
        ui.label(widgets::strong(round.kind.asks(), theme::LARGE));
        let pressed = question::choices(ui, asked, rules, &self.ticked, attempt);
        if let Some(attempt) = attempt {
            let is_last = round.current().is_none();
            let goes_on = question::feedback(
                ui,
                asked,
                attempt,
                rules,
                requests,
                if is_last { "See how you did" } else { "Next" },
            );
            if goes_on && !is_last {
                (self.asked_at, self.ticked) = (Some(now), Vec::new());
                ui.request_repaint();
            }
            return goes_on && is_last;
        }
        ui.request_repaint_after(Duration::from_millis(250));
        match pressed {
            Some(at) if self.ticked.contains(&at) => self.ticked.retain(|it| *it != at),
            pressed => self.ticked.extend(pressed),
        }
        let is_answered = if asked.takes_several() {
            ui.horizontal(|ui| {
                let sends = ui.add_enabled_ui(!self.ticked.is_empty(), |ui| way_on(ui, "Send")).inner;
                ui.label(widgets::quiet("Tick each unit with its number, or click it."));
                sends && !self.ticked.is_empty()
            })
            .inner
        } else {
            ui.label(widgets::quiet("Press a number, or click."));
            pressed.is_some()
        };
        if is_answered {
            self.ticked.sort_unstable();
            let (kind, subject, is_right) =
                (round.kind, asked.subject.clone(), asked.judge(&self.ticked).is_right);
            misses.answered(kind.word(), &subject, is_right, Utc::now());
            requests.push(Request::Answered(kind, subject, is_right));
            self.round.answer(self.ticked.clone(), thinking);
            self.asked_at = None;
        }
        if is_answered || pressed.is_some() {
            ui.request_repaint();
        }
        false
    }
}

/// Draws how the round went, and returns what was chosen next. `Some(None)` is the choice of drills.
fn summary(
    ui: &mut Ui,
    round: &Round,
    rules: &RuleSet,
    requests: &mut Vec<Request>,
) -> Option<Option<DrillKind>> {
    let (right, asked, mut next) = (round.right(), round.questions.len(), None);
    widgets::card(ui, palette(ui).pane, |ui| {
        ui.label(widgets::strong(format!("{right} of {asked} right"), theme::DISPLAY));
        let each = seconds(round.took().scaled(1.0 / asked as f64));
        let misses = if right == asked {
            "Nothing was missed."
        } else {
            "Those you missed come back in the next round."
        };
        ui.weak(format!("{} in all, and {each} a question. {misses}", round.took().clock()));
        ui.add_space(GAP);
        ui.horizontal(|ui| {
            next = way_on(ui, "Another round").then_some(Some(round.kind));
            next = next.or(widgets::button(ui, "Other drills", None, false).clicked().then_some(None));
        });
    });
    if right < asked {
        ui.add_space(GAP);
        ui.label(widgets::caption("What you missed"));
    }
    for (missed, attempt) in round.misses() {
        widgets::card(ui, palette(ui).pane, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            ui.label(widgets::strong(&missed.headline, BODY + 1.0));
            for (name, fact) in &missed.facts {
                let name = if name.ends_with('?') { name.clone() } else { format!("{name}:") };
                ui.label(RichText::new(format!("{name} {fact}")).size(SMALL + 0.5).weak());
            }
            let (yours, answer) = (missed.name_of(&attempt.chosen), missed.name_of(&attempt.verdict.answer));
            ui.label(widgets::strong(format!("You chose: {yours}. The answer: {answer}."), BODY));
            let faults = attempt.verdict.points.iter().filter(|it| it.is_right != Some(true));
            faults.for_each(|point| question::point(ui, point, rules, requests));
        });
    }
    next
}
