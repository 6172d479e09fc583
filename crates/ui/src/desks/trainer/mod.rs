//! The trainer's desk: what is coming, the truth of each call, and the injects.

mod people;

use dispatch_engine::room::Command;
use dispatch_engine::room::describe::summary;
use dispatch_engine::room::incident::Incident;
use dispatch_engine::room::state::{InjectKind, TrainerEvent};
use dispatch_exercise::commands::{Given, Verb, speak_as_caller};
use dispatch_exercise::session::Session;
use dispatch_rules::text::Named;
use dispatch_rules::time::Span;
use egui::{Align, Key, Label, Rect, Sense, Ui};

use crate::desks::call::talk;
use crate::pane::{Hearing, Intent, View, wording};
use crate::theme::{BODY, CHIP_WIDTH, GAP, ROW_HEIGHT, SMALL, bold, palette, regular};
use crate::widgets::keymap::key_of;
use crate::widgets::paint_text;
use crate::{theme, widgets};

/// The height of a cue whose words take one line.
const CUE_HEIGHT: f32 = 42.0;
/// The widths of a cue's time, of its button, and of all in its row that is not its words.
const CUE_TIME: f32 = 60.0;
const CUE_DROP: f32 = 22.0;
const CUE_MARGINS: f32 = CUE_TIME + CUE_DROP + 5.0 * GAP;
/// The choices of when an inject happens: each one's label and its delay.
const WHEN: [(&str, Span); 4] = [
    ("Now", Span::ZERO),
    ("In 5 min", Span::minutes(5)),
    ("In 15", Span::minutes(15)),
    ("In 30", Span::minutes(30)),
];

/// The trainer's desk, with the delay chosen for injects and the words being typed for a caller.
#[derive(Default)]
pub struct TrainersDesk {
    when: usize,
    words: String,
}

impl TrainersDesk {
    /// Draws the desk in `rect`. A `chooser` takes the place of the injects.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        view: &mut View<'_>,
        chooser: Option<impl FnOnce(&mut Ui, &mut View<'_>)>,
    ) {
        let (coming, rest) = rect.split_left_right_at_fraction(0.3);
        let (calls, injects) = rest.split_left_right_at_fraction(0.57);
        let mut coming = coming.with_max_x(coming.right() - GAP);
        if matches!(view.exercise, Session::Replica(_)) {
            let seats;
            (seats, coming) = coming.split_top_bottom_at_fraction(0.5);
            widgets::pane(ui, seats.with_max_y(seats.bottom() - GAP), |ui| people::show(ui, view));
        }
        widgets::pane(ui, coming, |ui| timeline(ui, view));
        widgets::pane(ui, calls.with_max_x(calls.right() - GAP), |ui| {
            guidance(ui, view);
            self.calls(ui, view)
        });
        widgets::pane(ui, injects, |ui| match chooser {
            Some(chooser) => chooser(ui, view),
            None => _ = egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.injects(ui, view)),
        });
    }

    fn calls(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let (centre, palette) = (view.centre(), palette(ui));
        ui.label(widgets::caption("Calls, and the truth"));
        let live: Vec<&Incident> = centre.state.live().rev().collect();
        let room = ui.available_rect_before_wrap();
        let (list, rest) = room.split_top_bottom_at_y(
            room.top()
                + ROW_HEIGHT * (live.len() as f32).min((0.4 * room.height() / ROW_HEIGHT).floor().max(3.0)),
        );
        widgets::within(ui, list, |ui| {
            widgets::scrolling_rows(ui, "calls", ROW_HEIGHT, live.len(), None, |ui, index| {
                let incident = live[index];
                let title = view
                    .exercise
                    .caller(incident)
                    .map_or_else(|| summary::headline(centre, incident), |it| it.caller.title.clone());
                let (row, mut cells) = widgets::list_row(
                    ui,
                    ui.scope_id().with(incident.id),
                    ROW_HEIGHT,
                    view.selected == Some(incident.id),
                    || format!("{} {title}", incident.id),
                );
                let chip = cells.left(CHIP_WIDTH);
                if let Some(it) = incident.triage.priority() {
                    widgets::paint_chip(ui, chip, &centre.rules, it);
                }
                paint_text(ui, cells.left(38.0), Align::Min, incident.id, regular(BODY), palette.quiet);
                let doing = if incident.call.has_caller() {
                    "On the line".into()
                } else {
                    summary::progress(centre, incident)
                };
                if cells.0.width() > 300.0 {
                    let room = cells.0.with_min_x(cells.0.center().x);
                    cells.right(paint_text(ui, room, Align::Max, &doing, regular(SMALL), palette.quiet));
                }
                widgets::paint_fitted(
                    ui,
                    cells.0,
                    Align::Min,
                    &wording::shortenings(&title),
                    regular(BODY),
                    palette.text,
                );
                if row.on_hover_text(format!("{title}\n{doing}")).clicked() {
                    view.ask(Intent::Select(incident.id));
                }
            });
        });
        let selected = view.selected_incident().or(live.first().copied());
        widgets::within(ui, rest.with_min_y(rest.top() + GAP), |ui| match selected {
            Some(incident) => self.call(ui, view, incident),
            None => widgets::empty_state(
                ui,
                "No calls yet",
                "Each call appears here with what is really wrong, and all that is said.",
            ),
        });
    }

    fn call(&mut self, ui: &mut Ui, view: &mut View<'_>, incident: &Incident) {
        let centre = view.centre();
        let told = || {
            let really = view.exercise.condition_of(incident).map(|it| ("Really", it.name.clone()));
            let facts = [
                ("Call", summary::headline(centre, incident)),
                ("Where", summary::whereabouts(centre, incident)),
            ];
            facts.into_iter().chain(really).collect()
        };
        widgets::card(ui, palette(ui).raised, |ui| {
            let mut facts = view.exercise.caller(incident).map_or_else(told, |it| it.truth());
            if let Some((_, first)) = facts.first_mut() {
                *first = format!("{}  {first}", incident.id);
            }
            // The facts scroll where they would otherwise run under the field for speaking.
            let tallest = (ui.available_height() - theme::CONTROL_HEIGHT - 4.0 * GAP).max(ROW_HEIGHT);
            let area = egui::ScrollArea::vertical()
                .id_salt("truth")
                .max_height(tallest)
                .min_scrolled_height(ROW_HEIGHT);
            area.auto_shrink([false, true]).show(ui, |ui| widgets::facts(ui, facts));
        });
        let room = ui.available_rect_before_wrap();
        let (said, foot) = room.split_top_bottom_at_y(room.bottom() - theme::CONTROL_HEIGHT);
        widgets::within(ui, said.with_max_y(said.bottom() - 1.5 * GAP), |ui| {
            let captioned = View {
                hearing: Hearing { captions: true, ..view.hearing },
                intents: &mut Vec::new(),
                ..*view
            };
            let area =
                egui::ScrollArea::vertical().id_salt(incident.id).auto_shrink(false).stick_to_bottom(true);
            area.show(ui, |ui| talk::lines(ui, &captioned, incident.call.talk()));
        });
        widgets::within(ui, foot, |ui| {
            ui.add_enabled_ui(incident.call.has_caller(), |ui| self.speak(ui, view, incident))
        });
    }

    fn speak(&mut self, ui: &mut Ui, view: &mut View<'_>, incident: &Incident) {
        let (id, mut hands_back) = (egui::Id::unique("as the caller"), false);
        let is_voiced = view.centre().is_voiced(incident);
        if widgets::has_focus(ui, id) && widgets::take_key(ui, Key::Enter) && !self.words.trim().is_empty() {
            view.ask(Intent::Do(speak_as_caller(incident, &std::mem::take(&mut self.words))));
        }
        widgets::split_row(
            ui,
            |ui| hands_back = is_voiced && widgets::verb_button(ui, Verb::Unvoice, false).clicked(),
            |ui| {
                let field = widgets::text_field(&mut self.words, id)
                    .hint_text("Speak as this caller")
                    .char_limit(240);
                ui.add(field).accessible_name("Speak as this caller");
            },
        );
        if hands_back {
            view.ask(Intent::Invoke(Verb::Unvoice, Some(incident.id)));
        }
    }

    fn injects(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        ui.label(widgets::caption("Inject"));
        ui.horizontal_wrapped(|ui| {
            for (index, (label, _)) in WHEN.iter().enumerate() {
                if widgets::toggle(ui, label, self.when == index, Sense::click()).clicked() {
                    self.when = index;
                }
            }
        });
        for pair in InjectKind::ALL.chunks(2) {
            ui.columns(2, |columns| {
                for (ui, kind) in columns.iter_mut().zip(pair) {
                    if inject_button(ui, kind.label()) {
                        view.begin(
                            Verb::Inject,
                            None,
                            Given::Inject { kind: *kind, after: WHEN[self.when].1 },
                        );
                    }
                }
            });
        }
        ui.add_space(GAP);
        ui.label(widgets::caption("The room"));
        ui.horizontal_wrapped(|ui| {
            for verb in [Verb::Bookmark, Verb::Radio, Verb::SpeakAs, Verb::Wall] {
                view.verb_button(ui, verb, None, false);
            }
            let (is_steady, entry) = (view.centre().trainer_state.is_steady, Verb::Worsening.entry());
            if widgets::toggle(ui, entry.label, !is_steady, Sense::click())
                .on_hover_text(entry.help)
                .clicked()
            {
                view.ask(Intent::Do(Command::trainer_only(TrainerEvent::Steady(!is_steady))));
            }
            if widgets::button(ui, "Wall in its own window", None, false).clicked() {
                view.ask(Intent::WallWindow(true));
            }
        });
        record(ui, view);
    }
}

/// Draws the answer that is expected to the open question, or else the facilitator's notes for the phase.
fn guidance(ui: &mut Ui, view: &View<'_>) {
    let (control, trainer_state) = (&view.centre().state.control, &view.centre().trainer_state);
    let answer = control
        .open_discussion()
        .and_then(|it| Some(("Expected answer".into(), trainer_state.guidance(it)?)));
    let notes = || {
        control.phases.last().and_then(|(_, it)| Some((format!("Phase: {it}"), trainer_state.guidance(it)?)))
    };
    let Some((caption, words)): Option<(String, &str)> = answer.or_else(notes) else { return };
    let tallest = 0.3 * ui.available_height();
    widgets::card(ui, palette(ui).raised, |ui| {
        ui.label(widgets::caption(&caption));
        egui::ScrollArea::vertical()
            .id_salt(&caption)
            .max_height(tallest)
            .show(ui, |ui| ui.add(Label::new(words).wrap()));
    });
}

/// Draws a button that fills its column, and returns whether it was clicked.
fn inject_button(ui: &mut Ui, label: &str) -> bool {
    let width = ui.available_width();
    ui.spacing_mut().button_padding.x = 2.0;
    let text = egui::RichText::new(label).size(if width > 140.0 { BODY } else { SMALL });
    ui.add_sized([width, 30.0], egui::Button::new(text).truncate()).clicked()
}

fn timeline(ui: &mut Ui, view: &mut View<'_>) {
    let (centre, palette) = (view.centre(), palette(ui));
    widgets::split_row(
        ui,
        |ui| {
            let entry = Verb::Skip.entry();
            let label = if ui.available_width() > 320.0 { entry.label } else { "Skip" };
            if widgets::button(ui, label, key_of(ui, entry.verb).as_deref(), false)
                .accessible_name(entry.label)
                .on_hover_text(entry.help)
                .clicked()
            {
                view.ask(Intent::Invoke(Verb::Skip, None));
            }
        },
        |ui| _ = ui.label(widgets::caption("Coming")),
    );
    let coming: Vec<_> = centre.trainer_state.coming().collect();
    let Some(scenario) = view.exercise.scenario().filter(|_| !coming.is_empty()) else {
        return widgets::empty_state(
            ui,
            "Nothing is planned",
            "An inject for later waits here until its time.",
        );
    };
    widgets::uneven_rows(ui, "cues", CUE_HEIGHT, coming.len(), |ui, index| {
        let (id, cue) = coming[index];
        let about = scenario.describe(&cue.inject);
        let width = ui.available_width() - CUE_MARGINS;
        let words = ui.painter().layout(about.clone(), regular(SMALL), palette.quiet, width);
        let height = CUE_HEIGHT.max(words.size().y + 27.0);
        let (_, mut cells) = widgets::list_row(ui, ui.scope_id().with(index), height, false, || {
            format!("{}: {about}", cue.inject.kind())
        });
        cells.0.max.y = cells.0.top() + CUE_HEIGHT;
        let (time, drop) = (cells.left(CUE_TIME), cells.right(CUE_DROP));
        let ((upper, lower), (clock, left)) = (cells.lines(), widgets::Cells(time).lines());
        paint_text(
            ui,
            clock.0,
            Align::Min,
            view.exercise.local_time(cue.due()).format("%H:%M"),
            bold(BODY),
            palette.text,
        );
        let wait = if cue.due() <= centre.state.now {
            "waiting".into()
        } else {
            format!("in {}", cue.due().since(centre.state.now).estimate())
        };
        paint_text(ui, left.0, Align::Min, wait, regular(SMALL), palette.quiet);
        paint_text(ui, upper.0, Align::Min, cue.inject.kind(), bold(BODY), palette.text);
        ui.painter().galley((lower.0.min + egui::vec2(0.0, 1.0)).round(), words, palette.quiet);
        let button = ui.interact(drop, ui.scope_id().with((index, "drop")), Sense::CLICK);
        button.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Drop {about}")));
        paint_text(
            ui,
            drop,
            Align::Center,
            "×",
            regular(theme::LARGE),
            if button.hovered() { palette.text } else { palette.quiet },
        );
        if button.on_hover_text("Take it off the timeline").clicked() {
            view.ask(Intent::Do(Command::trainer_only(TrainerEvent::Cued(id))));
        }
    });
}

/// Lists the disruptions in force, and the latest bookmarks, decisions and failures.
fn record(ui: &mut Ui, view: &View<'_>) {
    let (centre, control) = (view.centre(), &view.centre().state.control);
    let time = |at| view.exercise.local_time(at).format("%H:%M");
    let bookmarks = centre.trainer_state.bookmarks.iter().map(|(at, note)| (*at, note.to_string()));
    let decisions = control
        .discussions
        .iter()
        .filter_map(|it| Some((it.at, format!("Decided: {}", it.decision.as_ref()?))));
    let mut noted: Vec<_> =
        bookmarks.chain(decisions).chain(centre.trainer_state.failures.iter().cloned()).collect();
    noted.sort();
    let noted = noted.into_iter().rev().take(30).map(|(at, note)| format!("{}  {note}", time(at)));
    for (caption, lines) in [("In force", in_force(view)), ("Noted", noted.collect())] {
        if !lines.is_empty() {
            ui.add_space(GAP);
            ui.label(widgets::caption(caption));
            for line in lines {
                ui.add(Label::new(line).wrap());
            }
        }
    }
}

/// Describes the closures, failures and hospital delays that are in force, one to a line.
pub fn in_force(view: &View<'_>) -> Vec<String> {
    let (centre, control) = (view.centre(), &view.centre().state.control);
    let time = |at| view.exercise.local_time(at).format("%H:%M");
    let disruptions = control
        .disruptions
        .iter()
        .map(|(it, until)| format!("{}, until {}", it.describe(&centre.region, true), time(*until)));
    let pressures = centre.region.hospitals().filter_map(|(id, hospital)| {
        let it = centre.state.pressure(id, centre.state.now)?;
        Some(format!(
            "{} is {}, until {}",
            hospital.name,
            if it.diverting { "diverting" } else { "slow" },
            time(it.until)
        ))
    });
    disruptions.chain(pressures).collect()
}
