//! The lessons: a list, one page to read, and a question at its end.

use dispatch_exercise::files::profiles::Profile;
use dispatch_exercise::lessons::{LESSONS, Lesson};
use dispatch_exercise::progress::Suggestion;
use dispatch_rules::rule_set::RuleSet;
use egui::{Align, Label, RichText, Sense, Ui, vec2};

use crate::request::Request;
use crate::theme::{self, BODY, GAP, SMALL, bold, palette, regular};
use crate::widgets::keymap::spell_keys;
use crate::widgets::{self, paint_text};

const WIDEST: f32 = 1240.0;
const LIST_WIDTH: f32 = 372.0;
const ROW: f32 = 46.0;
const TERM_WIDTH: f32 = 84.0;

/// The lessons screen, with the lesson that is open.
pub struct LessonsScreen {
    open: usize,
    /// The answer that was last chosen to the open lesson's question.
    answer: Option<usize>,
}

impl LessonsScreen {
    /// Opens at `lesson`, or else at the first that the trainee has not read.
    pub fn new(lesson: Option<&Lesson>, history: &Profile) -> Self {
        let is_wanted = |it: &Lesson| lesson.map_or(!history.has_read(&it.name), |lesson| lesson == it);
        Self { open: LESSONS.iter().position(is_wanted).unwrap_or(0), answer: None }
    }

    /// Draws the list, with what `history` has read ticked, and the open lesson.
    pub fn show(&mut self, ui: &mut Ui, history: &Profile, requests: &mut Vec<Request>) {
        let was_open = self.open;
        widgets::arrow_through(ui, &mut self.open, LESSONS.len());
        widgets::centred_screen(ui, WIDEST, |ui| {
            requests.extend(widgets::screen_title(ui, "Lessons").then_some(Request::Home));
            let (left, right) =
                ui.available_rect_before_wrap().split_left_right_at_x(ui.max_rect().left() + LIST_WIDTH);
            widgets::pane(ui, left.with_max_x(left.right() - GAP), |ui| self.list(ui, history));
            widgets::pane(ui, right, |ui| {
                let lesson = &LESSONS[was_open];
                ui.push_id(was_open, |ui| {
                    widgets::scrolled(ui, |ui| {
                        text(ui, lesson, requests);
                        widgets::card(ui, palette(ui).raised, |ui| {
                            self.question(ui, lesson, history, requests)
                        });
                    });
                });
            });
        });
        if self.open != was_open {
            self.answer = None;
            ui.request_repaint();
        }
    }

    fn list(&mut self, ui: &mut Ui, history: &Profile) {
        let palette = palette(ui);
        widgets::scrolling_rows(ui, "lessons", ROW, LESSONS.len(), None, |ui, index| {
            let (lesson, id) = (&LESSONS[index], ui.scope_id().with(index));
            let is_read = history.has_read(&lesson.name);
            let name = || format!("{}{}", lesson.title, if is_read { ", read" } else { "" });
            let (row, mut cells) = widgets::list_row(ui, id, ROW, index == self.open, name);
            let mark = if is_read { "✓".into() } else { (index + 1).to_string() };
            paint_text(ui, cells.left(16.0), Align::Center, mark, bold(BODY), palette.quiet);
            let (upper, lower) = cells.lines();
            paint_text(ui, upper.0, Align::Min, &lesson.title, bold(BODY + 0.5), palette.text);
            paint_text(ui, lower.0, Align::Min, &lesson.about, regular(SMALL), palette.quiet);
            if row.clicked() {
                self.open = index;
            }
        });
    }

    /// Draws the question. The right answer finishes the lesson, and offers what comes next.
    fn question(
        &mut self,
        ui: &mut Ui,
        lesson: &'static Lesson,
        history: &Profile,
        requests: &mut Vec<Request>,
    ) {
        ui.add(Label::new(widgets::strong(&lesson.question, BODY + 1.0)).wrap());
        let typed = widgets::typed_text(ui);
        let mut is_just_answered = false;
        ui.horizontal_wrapped(|ui| {
            for (index, answer) in lesson.answers.iter().enumerate() {
                let key = (index + 1).to_string();
                if widgets::button(ui, &answer.words, Some(&key), false).clicked() || typed == key {
                    (self.answer, is_just_answered) = (Some(index), true);
                    requests.extend(answer.is_right.then_some(Request::Learnt(lesson)));
                }
            }
        });
        let Some(answer) = self.answer.and_then(|it| lesson.answers.get(it)) else { return };
        let verdict = if answer.is_right { "✓ Right." } else { "× Not that one." };
        ui.add(Label::new(format!("{verdict} {}", answer.why)).wrap());
        if answer.is_right {
            self.onward(ui, lesson, history, requests);
        }
        if is_just_answered {
            ui.scroll_to_cursor(Some(Align::BOTTOM));
        }
    }

    fn onward(&mut self, ui: &mut Ui, lesson: &Lesson, history: &Profile, requests: &mut Vec<Request>) {
        let mut history = history.clone();
        history.add_lesson(&lesson.name);
        let unread = LESSONS.iter().position(|it| !history.has_read(&it.name));
        ui.horizontal_wrapped(|ui| {
            if let Some(next) = Suggestion::next(&history) {
                let button = widgets::button(ui, &format!("Next: {}", next.activity), Some("Enter"), true);
                if widgets::keyboard_is_free(ui) {
                    button.request_focus();
                }
                requests.extend(button.clicked().then(|| next.activity.into()));
            }
            if let Some(unread) = unread
                && widgets::button(ui, "Another lesson", None, false).clicked()
            {
                self.open = unread;
            }
        });
    }
}

fn text(ui: &mut Ui, lesson: &Lesson, requests: &mut Vec<Request>) {
    ui.label(widgets::strong(&lesson.title, theme::DISPLAY - 6.0));
    ui.add(Label::new(RichText::new(&lesson.opening).size(BODY + 1.5)).wrap());
    ui.add_space(GAP);
    let rules = RuleSet::phecc_v5();
    for (term, meaning) in &lesson.terms {
        ui.horizontal_top(|ui| {
            let (cell, _) = ui.allocate_exact_size(vec2(TERM_WIDTH, 20.0), Sense::hover());
            let plain = (palette(ui).selected, palette(ui).text);
            let colours = rules.priority_named(term).map_or(plain, |it| theme::priority_colours(&rules, it));
            widgets::paint_tag(ui, cell, term, colours);
            ui.add_space(GAP);
            let meaning = spell_keys(ui, meaning);
            ui.add(Label::new(RichText::new(&meaning).size(BODY + 1.0)).wrap())
                .accessible_name(format!("{term}: {meaning}"));
        });
    }
    ui.add_space(GAP);
    ui.label(widgets::caption("At the desk"));
    for (words, rule) in &lesson.remember {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().interact_size.y = 0.0;
            ui.label(spell_keys(ui, words));
            requests.extend(widgets::rule_link(ui, *rule).then_some(Request::Explain(*rule)));
        });
    }
    ui.add_space(GAP);
}
