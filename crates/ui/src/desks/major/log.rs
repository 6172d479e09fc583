//! One agency's log: the messages that it has sent and had, its own entries, and its orders.

use dispatch_engine::room::Agency;
use dispatch_engine::room::describe::major::{self as words, decider};
use dispatch_engine::room::incident::Decision;
use dispatch_exercise::commands::message_from;
use dispatch_rules::text::Named;
use dispatch_rules::time::{Moment, Span};
use egui::{Key, Label, Ui};

use crate::pane::{Intent, View};
use crate::theme::{SMALL, palette};
use crate::widgets;

/// The most entries that are shown. The report has them all.
const SHOWN: usize = 150;
/// How long a message stands out as new.
const NEWS: Span = Span::minutes(5);

/// The log pane, with the message that is being typed.
#[derive(Default)]
pub(super) struct Log {
    words: String,
    /// Who it is for, as an index among the choices.
    to: usize,
}

/// One entry of a log.
struct Entry<'a> {
    at: Moment,
    heading: String,
    text: String,
    /// Whether it is a message from someone else.
    is_for_them: bool,
    is_a_decision: bool,
    /// What the scenario expects in answer. Only the trainer has it.
    expected: Option<&'a str>,
}

fn entries<'a>(view: &View<'a>, agency: Agency) -> Vec<Entry<'a>> {
    let (centre, seat) = (view.centre(), view.seat());
    let notices = centre.state.control.notices.iter().filter(|(_, it)| it.concerns(agency) && seat.reads(it));
    let mut entries: Vec<Entry<'_>> = Vec::new();
    for (at, it) in notices.rev().take(SHOWN) {
        let expected = centre.trainer_state.guidance(&it.text).filter(|_| seat.has_trainers_desk());
        entries.push(Entry {
            at: *at,
            heading: it.heading(),
            text: it.text.clone(),
            is_for_them: it.from_agency != Some(agency),
            is_a_decision: false,
            expected,
        });
    }
    entries.reverse();
    let is_theirs = |decision| match decision {
        Decision::Stage(..) | Decision::Lead(_) => true,
        Decision::Task(task) => task.agency() == agency,
        Decision::Notify(_) => false,
        Decision::Ambulances(_) | Decision::Bus | Decision::Direct(..) => agency == Agency::Ambulance,
    };
    for it in
        centre.state.majors().flat_map(|(_, major)| &major.decisions).filter(|it| is_theirs(it.decision))
    {
        let (heading, text) = (decider(centre, it).into(), words::decision(centre, it.decision));
        entries.push(Entry {
            at: it.at,
            heading,
            text,
            is_for_them: false,
            is_a_decision: true,
            expected: None,
        });
    }
    // A decision comes before the messages that tell of it.
    entries.sort_by_key(|it| (it.at, !it.is_a_decision));
    entries.split_off(entries.len().saturating_sub(SHOWN))
}

fn entry(ui: &mut Ui, view: &View<'_>, entry: &Entry<'_>) {
    let heading = format!("{}  {}", view.exercise.local_time(entry.at).format("%H:%M"), entry.heading);
    ui.add(Label::new(widgets::strong(heading, SMALL).weak()).wrap());
    ui.add(Label::new(&entry.text).wrap());
    if let Some(expected) = entry.expected {
        ui.add(Label::new(widgets::quiet(format!("Expected: {expected}"))).wrap());
    }
}

impl Log {
    /// Draws an agency's log, the latest entry last, and under it the field for the next.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View<'_>, agency: Agency) {
        ui.label(widgets::caption(&format!("Messages and log: {}", agency.short())));
        let may_write = view.seat().acts_for(agency);
        let room = widgets::above_footer(ui, "compose", |ui| {
            ui.add_enabled_ui(may_write, |ui| self.compose(ui, view, agency));
        });
        let entries = entries(view, agency);
        widgets::within(ui, room, |ui| {
            if entries.is_empty() {
                return widgets::empty_state(
                    ui,
                    "Nothing yet",
                    "Messages, orders and your own entries are kept here, with their times.",
                );
            }
            let area = egui::ScrollArea::vertical().id_salt(agency).auto_shrink(false).stick_to_bottom(true);
            area.show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                for it in entries {
                    let is_news = it.is_for_them && view.centre().state.now.since(it.at) < NEWS;
                    let fill = if is_news { palette(ui).selected } else { palette(ui).pane };
                    widgets::card(ui, fill, |ui| entry(ui, view, &it));
                }
            });
        });
    }

    fn compose(&mut self, ui: &mut Ui, view: &mut View<'_>, agency: Agency) {
        let others = Agency::ALL
            .iter()
            .filter(|it| **it != agency)
            .map(|it| (format!("To {}", it.short()), Some(*it)));
        let choices: Vec<_> = [("For our own log".into(), Some(agency))]
            .into_iter()
            .chain(others)
            .chain([("To everyone".into(), None)])
            .collect();
        let labels: Vec<String> = choices.iter().map(|(label, _)| label.clone()).collect();
        let id = egui::Id::unique("agency message");
        let mut sends = widgets::has_focus(ui, id) && widgets::take_key(ui, Key::Enter);
        let field = widgets::text_field(&mut self.words, id)
            .hint_text("A message, or an entry for the log")
            .char_limit(450);
        ui.add(field).accessible_name("Message or log entry");
        widgets::split_row(
            ui,
            |ui| {
                sends |= widgets::button(ui, "Send", Some("Enter"), false)
                    .accessible_name("Send the message")
                    .clicked()
            },
            |ui| {
                self.to = widgets::drop_down(ui, "Who it is for", &labels[self.to], &labels, 160.0)
                    .unwrap_or(self.to)
            },
        );
        if sends && !self.words.trim().is_empty() {
            let command =
                message_from(view.scope(), agency, choices[self.to].1, &std::mem::take(&mut self.words));
            view.ask(Intent::Do(command));
        }
    }
}
