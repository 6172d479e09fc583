//! The call's questions, one at a time, and what their answers come to.

use dispatch_engine::room::Action;
use dispatch_engine::room::call_taking::interview;
use dispatch_engine::room::call_taking::question::{Input, Question};
use dispatch_engine::room::guidance::next_step::NextStep;
use dispatch_engine::room::guidance::{caller_advice, first_aid, next_step};
use dispatch_engine::room::incident::{CallKind, Incident};
use dispatch_engine::room::triage::priority;
use dispatch_exercise::commands::{Given, Verb};
use dispatch_rules::call_taking::questions::{STAND_IN, Suggestion};
use dispatch_rules::patient::Observation;
use dispatch_rules::rule_set::reference::Rule;
use egui::{Align, Key, RichText, Sense, Ui};

use super::fields;
use crate::pane::{Focus, Intent, View};
use crate::theme::{BODY, GAP, SMALL, bold, palette, regular};
use crate::widgets::keymap::key_of;
use crate::widgets::paint_text;
use crate::{theme, widgets};

const ROW_HEIGHT: f32 = 22.0;
/// The most answers that get a number key each. A longer list is narrowed by typing.
const NUMBERED: usize = 9;

/// The Questions tab, with the question that is on show.
#[derive(Default)]
pub struct Questions {
    /// The question that is being typed in or looked at again. With `None`, the first open one is shown.
    pinned: Option<&'static str>,
    /// The id of the question on show.
    pub(super) shown: Option<&'static str>,
    /// The highlighted answer. There is none until the arrows are used, so a blind Enter answers nothing.
    highlight: Option<usize>,
    filter: String,
    /// The question whose advice is on show, which stays until the next one has been answered.
    last_answered: Option<&'static str>,
}

impl Questions {
    /// Draws the question in hand, or the outcome and all the answers when none is open.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View<'_>, call: &Incident) {
        let centre = view.centre();
        let questions = interview::questions(centre, call);
        let id = self.pinned.or_else(|| interview::open_question(centre, call).map(|it| it.id));
        let at = questions.iter().position(|it| Some(it.id) == id);
        if self.shown != id {
            (self.shown, self.highlight) = (id, None);
            self.filter.clear();
            if let Some(Input::Text(field)) = at.map(|at| &questions[at].input) {
                widgets::move_cursor_to_end(ui, Focus::Questions.id(), call.call.text(*field));
            }
        }
        let turned_to = heading(ui, view, call, &questions, at);
        self.advice(ui, view, call);
        if let Some(NextStep::Instruct(script)) = view.seat().next_step(call).filter(|_| at.is_some()) {
            let key = key_of(ui, Verb::Next).unwrap_or_default();
            widgets::callout(
                ui,
                theme::Tone::Critical,
                &format!("Give instructions now: {}. Press {key}.", script.title()),
            );
        }
        let suggestion = view
            .seat()
            .suggestion(call)
            .filter(|it| !call.has_chosen_code() || Some(&it.row.code) != call.triage.code.as_ref());
        let mut room = ui.available_rect_before_wrap();
        match at {
            Some(at) => {
                if let Some(suggestion) = suggestion {
                    let footer;
                    (room, footer) = room.split_top_bottom_at_y(room.bottom() - theme::CONTROL_HEIGHT - 2.0);
                    widgets::within(ui, footer.with_min_y(footer.top() + 2.0), |ui| {
                        so_far(ui, view, call, suggestion)
                    });
                }
                widgets::within(ui, room, |ui| self.ask(ui, view, call, &questions[at]));
            }
            None => {
                let entered =
                    widgets::has_focus(ui, Focus::Questions.id()) && widgets::take_key(ui, Key::Enter);
                egui::ScrollArea::vertical().id_salt("outcome").auto_shrink(false).show(ui, |ui| {
                    egui::Frame::NONE.inner_margin(4).show(ui, |ui| {
                        outcome(ui, view, call, suggestion, entered);
                        self.answers(ui, view, &questions);
                    });
                });
                widgets::focusable(ui, room.shrink(2.0), Focus::Questions.id(), "Questions");
            }
        }
        if let Some(to) = turned_to {
            self.pinned = questions.get(to).map(|it| it.id);
            view.ask(Intent::Focus(Focus::Questions));
        }
    }

    fn advice(&self, ui: &mut Ui, view: &View<'_>, call: &Incident) {
        let advice = interview::card(view.centre(), call).and_then(|(card, known)| {
            let question = self.last_answered?;
            let answer = card.answer(question, known.answers.get(question)?)?;
            let is_done_already = known.is_giving_cpr && answer.shows.contains(&Observation::SuspectedArrest);
            answer.advice.as_ref().filter(|_| !is_done_already)
        });
        if let Some(advice) = advice {
            super::instructions::say_now(ui, advice);
        }
    }

    fn ask(&mut self, ui: &mut Ui, view: &mut View<'_>, call: &Incident, question: &Question) {
        ui.add(egui::Label::new(RichText::new(format!("“{}”", question.ask)).size(BODY + 1.0)).wrap());
        let answered = match question.input {
            Input::Text(field) => {
                let entered = fields::bare_at(
                    ui,
                    view,
                    call,
                    field,
                    Focus::Questions,
                    "Type it, then Enter",
                    f32::INFINITY,
                )
                .entered;
                self.pinned = Some(question.id);
                entered && question.given.is_some()
            }
            Input::Pick(_) => self.pick(ui, view, call, question),
        };
        if answered {
            (self.pinned, self.last_answered) = (None, Some(question.id));
            view.ask(Intent::Answered { was_due: first_aid::instructions_due(view.centre(), call) });
        }
    }

    fn pick(&mut self, ui: &mut Ui, view: &mut View<'_>, call: &Incident, question: &Question) -> bool {
        let (id, palette, numbered) =
            (Focus::Questions.id(), palette(ui), question.offers().len() <= NUMBERED);
        let (offers, focused) = (question.offers_matching(&self.filter), widgets::has_focus(ui, id));
        let moved = focused && widgets::arrow_from_none(ui, &mut self.highlight, offers.len());
        let mut chosen = self.highlight.filter(|_| focused && widgets::take_key(ui, Key::Enter));
        if numbered {
            let typed = if focused { widgets::typed_text(ui) } else { String::new() };
            let by_letter = offers.iter().position(|it| {
                matches!((typed.as_str(), it.word.as_str()), ("y", "yes") | ("n", "no") | ("?", "unknown"))
            });
            chosen =
                chosen.or(by_letter).or(typed.parse::<usize>().ok().and_then(|number| number.checked_sub(1)));
        } else {
            let field = widgets::text_field(&mut self.filter, id)
                .hint_text("Type to narrow, then Enter")
                .char_limit(100);
            if ui.add(field).accessible_name(&question.ask).changed() {
                self.highlight = (!self.filter.trim().is_empty()).then_some(0);
            }
        }
        let list = ui.available_rect_before_wrap();
        let mut row = |ui: &mut Ui, index: usize| {
            let (offer, on) = (offers[index], self.highlight == Some(index));
            let (row, mut cells) =
                widgets::list_row(ui, ui.scope_id().with(index), ROW_HEIGHT, on, || offer.label.clone());
            if numbered {
                paint_text(ui, cells.left(8.0), Align::Center, index + 1, bold(SMALL), palette.quiet);
            }
            let given = question.given.as_ref() == Some(&offer.label);
            let used = paint_text(
                ui,
                cells.0,
                Align::Max,
                if given { "✓" } else { &offer.detail },
                regular(SMALL),
                palette.quiet,
            );
            cells.0.max.x -= used;
            let size = if cells.0.width() < 240.0 { SMALL } else { BODY };
            paint_text(ui, cells.0, Align::Min, &offer.label, regular(size), palette.text);
            chosen = chosen.or(row.on_hover_text(&offer.label).clicked().then_some(index));
        };
        if numbered {
            // Every answer stays in sight, in two columns if need be.
            let columns = if offers.len() as f32 * ROW_HEIGHT > list.height() { 2 } else { 1 };
            let rows = offers.len().div_ceil(columns);
            ui.spacing_mut().item_spacing = egui::Vec2::ZERO;
            ui.columns(columns, |columns| {
                (0..offers.len()).for_each(|index| row(&mut columns[index / rows], index))
            });
            let used = list.with_max_y(list.top() + rows as f32 * ROW_HEIGHT);
            widgets::focusable(ui, used.shrink2(egui::vec2(1.0, 0.0)), id, "Answers");
        } else {
            widgets::scrolling_rows(
                ui,
                question.id,
                ROW_HEIGHT,
                offers.len(),
                self.highlight.filter(|_| moved),
                row,
            );
        }
        let chosen = chosen.and_then(|index| offers.get(index));
        if let Some(offer) = chosen {
            view.act(call, Action::Reply(offer.reply.clone()));
        }
        chosen.is_some()
    }

    fn answers(&mut self, ui: &mut Ui, view: &mut View<'_>, questions: &[Question]) {
        let palette = palette(ui);
        ui.spacing_mut().item_spacing.y = 0.0;
        for question in questions {
            let unasked = if question.is_needless { "Not needed" } else { "Not asked" };
            let given = question.given.as_deref().unwrap_or(unasked);
            let name = || format!("{} {given}", question.ask);
            let (row, mut cells) =
                widgets::list_row(ui, ui.scope_id().with(question.id), ROW_HEIGHT, false, name);
            let used = paint_text(
                ui,
                cells.0.with_min_x(cells.0.center().x),
                Align::Max,
                given,
                bold(SMALL),
                palette.text,
            );
            cells.right(used);
            paint_text(ui, cells.0, Align::Min, &question.ask, regular(SMALL), palette.quiet);
            if row.on_hover_text(&question.ask).clicked() {
                self.pinned = Some(question.id);
                view.ask(Intent::Focus(Focus::Questions));
            }
        }
    }
}

/// Draws the title and the buttons that turn the questions. It returns the index that was turned to.
fn heading(
    ui: &mut Ui,
    view: &mut View<'_>,
    call: &Incident,
    questions: &[Question],
    at: Option<usize>,
) -> Option<usize> {
    let centre = view.centre();
    let complaint = call.triage.complaint.and_then(|it| centre.rules.table().complaint(it));
    let (title, rule) = match (call.kind(), complaint) {
        (CallKind::Emergency, Some(it)) => (format!("{} {}", it.number, it.name), Rule::O1),
        (CallKind::Emergency, None) => ("No chief complaint yet".into(), Rule::O1),
        (CallKind::Transfer, _) => (CallKind::Transfer.to_string(), Rule::X3),
        (CallKind::Practitioner, _) => ("The 1800 line".into(), Rule::S4),
    };
    let focused = widgets::has_focus(ui, Focus::Questions.id());
    let mut turn = [Key::PageUp, Key::PageDown].map(|key| focused && widgets::take_key(ui, key));
    let position = at.unwrap_or(questions.len());
    let buttons = |ui: &mut Ui| {
        widgets::compact(ui);
        for (index, sign, name, key) in
            [(1, "›", "Next question", "Page Down"), (0, "‹", "Previous question", "Page Up")]
        {
            let button = widgets::toggle(ui, sign, false, Sense::CLICK).accessible_name(name);
            turn[index] |= button.on_hover_text(format!("{name}: {key}")).clicked();
        }
        if let Some(at) = at {
            ui.label(widgets::quiet(format!("{} of {}", at + 1, questions.len())));
        }
    };
    ui.scope(|ui| {
        widgets::compact(ui);
        widgets::split_row(ui, buttons, |ui| {
            ui.label(widgets::strong(title, SMALL + 0.5));
            view.citation(ui, rule);
        });
    });
    (turn != [false, false]).then(|| (position + usize::from(turn[1])).saturating_sub(turn[0].into()))
}

fn take(view: &mut View<'_>, call: &Incident, suggestion: Suggestion<'_>) {
    view.begin(Verb::Code, Some(call), Given::Code(suggestion.row.code.clone()));
}

/// Draws the suggested code on one line, while there are still questions.
fn so_far(ui: &mut Ui, view: &mut View<'_>, call: &Incident, suggestion: Suggestion<'_>) {
    let (centre, row) = (view.centre(), suggestion.row);
    let mut taken = false;
    widgets::split_row(
        ui,
        |ui| taken = widgets::button(ui, "Codes", key_of(ui, Verb::Code).as_deref(), false).clicked(),
        |ui| {
            ui.label(widgets::quiet("So far"));
            widgets::chip(ui, &centre.rules, priority::if_coded(centre, call, row));
            ui.label(format!("{} {}", row.code, row.determinant()));
        },
    );
    if taken {
        view.ask(Intent::Focus(Focus::Code));
    }
}

/// Draws what follows the last question: the code to take, or the words to say.
fn outcome(
    ui: &mut Ui,
    view: &mut View<'_>,
    call: &Incident,
    suggestion: Option<Suggestion<'_>>,
    entered: bool,
) {
    let centre = view.centre();
    let next = next_step::of(centre, call);
    let say = caller_advice::to_say(centre, call)
        .filter(|say| next == NextStep::Say || say.advice.closes() || suggestion.is_none());
    match (say, suggestion) {
        (Some(say), _) => {
            view.say(ui, &say);
            ui.horizontal(|ui| {
                let told = call.call.told == Some(say.advice);
                let label = if told { "✓ Told" } else { Verb::Told.entry().label };
                if widgets::button(ui, label, (!told).then_some("Enter"), !told).clicked() || entered {
                    view.ask(if told { Intent::NextStep } else { Intent::Invoke(Verb::Told, Some(call.id)) });
                }
                if call.kind() != CallKind::Emergency && say.advice.closes() {
                    view.verb_button(ui, Verb::Emergency, Some(call), false);
                }
            });
        }
        (None, Some(suggestion)) => {
            widgets::card(ui, palette(ui).raised, |ui| {
                ui.spacing_mut().item_spacing.y = 3.0;
                ui.horizontal_top(|ui| {
                    widgets::chip(ui, &centre.rules, priority::if_coded(centre, call, suggestion.row));
                    let name = format!("{} {}", suggestion.row.code, suggestion.row.description);
                    ui.add(egui::Label::new(widgets::strong(name, BODY)).wrap());
                });
                if suggestion.stand_in {
                    ui.label(widgets::strong(STAND_IN, SMALL));
                }
                super::coding::prompts(ui, view, call, suggestion.row);
            });
            ui.horizontal(|ui| {
                let due = next == NextStep::Questions;
                if widgets::button(ui, &format!("Use {}", suggestion.row.code), due.then_some("Enter"), due)
                    .clicked()
                    || (entered && due)
                {
                    take(view, call, suggestion);
                } else if entered {
                    view.ask(Intent::NextStep);
                }
                if widgets::button(ui, "Another code", key_of(ui, Verb::Code).as_deref(), false).clicked() {
                    view.ask(Intent::Focus(Focus::Code));
                }
            });
        }
        (None, None) => {
            if next == NextStep::WaitForDesk {
                ui.label("The clinical desk has been asked. Keep them on the line for its answer.");
            } else if !view.seat().has_aids()
                && call.triage.complaint.is_some()
                && interview::needs_a_code(centre, call)
            {
                ui.weak("Enter goes on to choosing the code.");
            } else if call.triage.complaint.is_none() && call.kind() == CallKind::Emergency {
                ui.weak("Choose the chief complaint under Code, and its key questions appear here.");
            }
            if entered {
                view.ask(if next == NextStep::TellDesk {
                    Intent::Invoke(Verb::Consult, Some(call.id))
                } else if !view.seat().has_aids() && next == NextStep::Questions {
                    Intent::Focus(Focus::Code)
                } else {
                    Intent::NextStep
                });
            }
        }
    }
    ui.add_space(GAP / 2.0);
}
