//! The Calls tab: a list of the calls, and a page for each.

use dispatch_engine::marking::Work;
use dispatch_engine::room::Role;
use dispatch_engine::room::describe::summary;
use dispatch_engine::room::incident::{Incident, IncidentId};
use dispatch_exercise::feedback::{CallReview, Comparison, NamedFinding};
use dispatch_exercise::session::Exercise;
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::text::capitalised;
use egui::{Align, Label, Layout, Rect, RichText, Sense, Ui, vec2};

use super::conversation::{Conversation, Playback};
use super::{Reading, Wish, card, patients};
use crate::request::{Request, Scene};
use crate::theme::{self, BODY, CHIP_WIDTH, GAP, SMALL, bold, palette, regular};
use crate::widgets::{self, paint_text};

const ROW: f32 = 46.0;
const LIST_WIDTH: f32 = 250.0;
/// From this width up, a call's transcript is beside its review. Under it, they take turns.
const WIDE: f32 = 880.0;

/// The tab, with the call that is open.
#[derive(Default)]
pub(super) struct Calls {
    /// The incidents that a person worked on, and then the rest.
    ids: Vec<IncidentId>,
    open: usize,
    /// Whether the open call was chosen from elsewhere, and should be scrolled into sight.
    is_to_reveal: bool,
    /// The open call's review, once it has been worked out.
    review: Option<(IncidentId, CallReview)>,
    conversation: Conversation,
    /// Whether a narrow window shows the transcript, in place of the review.
    shows_transcript: bool,
}

fn title(exercise: &Exercise, call: &Incident) -> String {
    exercise
        .caller(call)
        .map_or_else(|| summary::headline(exercise.centre(), call), |it| it.caller.title.clone())
}

impl Calls {
    /// Lists an exercise's calls afresh, and keeps the same one open. It is needed whenever the marks change.
    pub fn list_again(&mut self, exercise: &Exercise, work: &[Work]) {
        let worked: std::collections::BTreeSet<IncidentId> =
            work.iter().filter_map(|it| it.incident).collect();
        let was_open = self.ids.get(self.open).copied();
        self.ids = exercise.centre().state.incidents().map(|it| it.id).collect();
        self.ids.sort_by_key(|id| (!worked.contains(id), *id));
        (self.open, self.review) = (0, None);
        if let Some(id) = was_open {
            self.turn_to(id);
        }
    }

    /// Opens a call's page.
    pub fn turn_to(&mut self, id: IncidentId) {
        self.open = self.ids.iter().position(|it| *it == id).unwrap_or(self.open);
        self.is_to_reveal = true;
    }

    /// Stops any call that is being played aloud.
    pub fn hush(&mut self, playback: &Playback<'_>) {
        self.conversation.stop(playback);
    }

    /// Draws the list, and the open call's page.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        reading: &Reading<'_>,
        playback: &Playback<'_>,
        wishes: &mut Vec<Wish>,
    ) {
        let (room, was_open) = (ui.available_rect_before_wrap(), self.open);
        let (list, page) = room.split_left_right_at_x(room.left() + LIST_WIDTH);
        if self.ids.is_empty() {
            let how = "Each call would have a page here.";
            return widgets::pane(ui, room, |ui| widgets::empty_state(ui, "No calls were taken", how));
        }
        widgets::pane(ui, list.with_max_x(list.right() - GAP), |ui| self.list(ui, reading));
        if self.open != was_open {
            self.hush(playback);
        }
        if let Some(call) = reading.exercise.centre().state.incident(self.ids[self.open]) {
            self.page(ui, page, reading, call, playback, wishes);
        }
    }

    fn list(&mut self, ui: &mut Ui, reading: &Reading<'_>) {
        let (centre, marks, palette) = (reading.exercise.centre(), &reading.debrief.marks, palette(ui));
        let moved = !ui.text_edit_focused() && widgets::arrow_through(ui, &mut self.open, self.ids.len());
        let reveal = (moved | std::mem::take(&mut self.is_to_reveal)).then_some(self.open);
        widgets::scrolling_rows(ui, "calls", ROW, self.ids.len(), reveal, |ui, index| {
            let Some(call) = centre.state.incident(self.ids[index]) else { return };
            // A call that was recorded wrongly goes by the name that its findings give it.
            let named = reading.findings().find(|it| it.incident == Some(call.id));
            let recorded = || format!("{} {}", call.id, summary::whereabouts(centre, call));
            let place = named.map_or_else(recorded, |it| it.place.clone());
            let work = || marks.work.iter().filter(|it| it.incident == Some(call.id));
            let state = match work().flat_map(|it| &it.findings).filter(|it| it.stands()).count() {
                0 if work().next().is_none() => "Not marked".into(),
                0 => "✓ No faults".into(),
                1 => "1 finding".into(),
                count => format!("{count} findings"),
            };
            let id = ui.scope_id().with(index);
            let (row, cells) =
                widgets::list_row(ui, id, ROW, index == self.open, || format!("{place}: {state}"));
            let (mut upper, mut lower) = cells.lines();
            if let Some(score) = work().map(|it| it.score(&marks.scheme)).min().filter(|_| !marks.was_coached)
            {
                paint_text(ui, upper.right(28.0), Align::Max, score, bold(BODY), palette.text);
            }
            paint_text(ui, upper.0, Align::Min, &place, bold(BODY), palette.text);
            if let Some(priority) = named.map_or(call.triage.priority(), |it| it.priority) {
                widgets::paint_chip(ui, lower.left(CHIP_WIDTH), &centre.rules, priority);
            }
            paint_text(ui, lower.0, Align::Min, &state, regular(SMALL), palette.quiet);
            if row.clicked() {
                self.open = index;
            }
        });
    }

    fn page(
        &mut self,
        ui: &mut Ui,
        room: Rect,
        reading: &Reading<'_>,
        call: &Incident,
        playback: &Playback<'_>,
        wishes: &mut Vec<Wish>,
    ) {
        let (exercise, model) = (reading.exercise, reading.hindsight.models.get(&call.id));
        let findings: Vec<&NamedFinding> =
            reading.findings().filter(|it| it.incident == Some(call.id) && it.finding.stands()).collect();
        let has_transcript =
            !call.call.talk().is_empty() && exercise.caller(call).is_some_and(|it| it.cast.for_a_person);
        let transcript = |ui: &mut Ui, conversation: &mut Conversation| {
            let own = findings.iter().filter(|it| it.role == Role::CallTaker).map(|it| &it.finding);
            conversation.show(ui, call, model, own.collect(), playback);
        };
        let (takes_turns, mut room) = (has_transcript && room.width() < WIDE, room);
        if has_transcript && !takes_turns {
            let (left, right) = room.split_left_right_at_fraction(0.6);
            widgets::pane(ui, right, |ui| transcript(ui, &mut self.conversation));
            room = left.with_max_x(left.right() - GAP);
        }
        widgets::pane(ui, room, |ui| {
            let buttons = |ui: &mut Ui| {
                if widgets::button(ui, "Replay this call", None, false).clicked() {
                    wishes.push(Wish::Ask(Request::Replay(start_of(call, &reading.debrief.marks.work))));
                }
                if takes_turns
                    && widgets::toggle(ui, "Transcript", self.shows_transcript, Sense::click()).clicked()
                {
                    self.shows_transcript ^= true;
                }
            };
            let heading = widgets::strong(title(exercise, call), theme::LARGE + 1.0);
            widgets::split_row(ui, buttons, |ui| _ = ui.add(Label::new(heading).wrap()));
            if takes_turns && self.shows_transcript {
                return transcript(ui, &mut self.conversation);
            }
            self.review.take_if(|(id, _)| *id != call.id);
            let work_out = || (call.id, CallReview::of(exercise, &reading.debrief.marks, call, model));
            let (_, review) = self.review.get_or_insert_with(work_out);
            ui.push_id(call.id, |ui| {
                widgets::scrolled(ui, |ui| show_review(ui, reading, call, review, &findings, wishes));
            });
        });
    }
}

/// The start of a call, from the seat of whoever took it, or else the moment that it reached the queue.
fn start_of(call: &Incident, work: &[Work]) -> Scene {
    let taken = work.iter().find(|it| it.incident == Some(call.id) && it.role == Role::CallTaker);
    let opened = call.call.stamp(Stamp::Opened).filter(|_| taken.is_some());
    let at = opened.or(call.triage.first_triaged).unwrap_or(call.call.connected());
    Scene { at, incident: Some(call.id), seat: taken.map(|it| (it.seat, it.role)), fault: None }
}

fn show_review(
    ui: &mut Ui,
    reading: &Reading<'_>,
    call: &Incident,
    review: &CallReview,
    findings: &[&NamedFinding],
    wishes: &mut Vec<Wish>,
) {
    ui.spacing_mut().item_spacing.y = 4.0;
    if !review.went_well.is_empty() {
        part(ui, "What went well");
        for line in &review.went_well {
            ui.add(Label::new(format!("✓  {line}")).wrap());
        }
    }
    comparisons(ui, ["Your record", "The truth"], &review.record);
    comparisons(ui, ["Your response", "A model dispatcher's"], &review.response);
    if !findings.is_empty() {
        part(ui, "What to do differently");
    }
    for it in findings {
        widgets::card(ui, palette(ui).raised, |ui| {
            card::heading(ui, it, wishes);
            card::body(ui, reading.exercise.centre(), it, wishes);
        });
    }
    if let Some(story) = reading.hindsight.stories.iter().find(|it| it.id == call.id) {
        part(ui, "What became of the patient");
        patients::story(ui, story);
    } else if let Some((ending, _)) = &call.ending {
        part(ui, "How it ended");
        ui.label(format!("Closed: {}", ending.describe()));
    }
}

fn part(ui: &mut Ui, heading: &str) {
    ui.add_space(GAP);
    ui.label(widgets::caption(heading));
}

/// Draws a table of what a person did beside what it should have been.
fn comparisons(ui: &mut Ui, [own, truth]: [&str; 2], rows: &[Comparison]) {
    if rows.is_empty() {
        return;
    }
    let width = ui.available_width() - 3.0 * GAP - 14.0;
    let line = |ui: &mut Ui, cells: [RichText; 4]| {
        let row = ui.horizontal_top(|ui| {
            ui.spacing_mut().interact_size.y = 0.0;
            for (text, width) in cells.into_iter().zip([width * 0.24, 14.0, width * 0.38, width * 0.37]) {
                ui.allocate_ui_with_layout(vec2(width, 0.0), Layout::top_down(Align::Min), |ui| {
                    ui.set_width(width);
                    ui.add(Label::new(text).wrap());
                });
            }
        });
        row.response.rect
    };
    ui.add_space(GAP);
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        line(ui, ["", "", own, truth].map(widgets::caption));
        for it in rows {
            let (mark, own) = match it.is_right {
                Some(true) => ("✓", RichText::new(&it.own)),
                Some(false) => ("×", widgets::strong(&it.own, BODY)),
                None => ("", RichText::new(&it.own)),
            };
            let rect = line(
                ui,
                [
                    RichText::new(&it.what).weak(),
                    widgets::strong(mark, BODY),
                    own,
                    RichText::new(capitalised(&it.truth)),
                ],
            );
            ui.painter().hline(rect.x_range(), rect.top() - 2.0, (1.0, palette(ui).line));
            widgets::name_area(ui, rect, format!("{}: {mark} {}, beside {}", it.what, it.own, it.truth));
        }
    });
}
