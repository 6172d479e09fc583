//! One question of a drill: what is told, the choices, and the feedback.

use dispatch_exercise::drills::{Attempt, Point, Question, Round};
use dispatch_rules::rule_set::RuleSet;
use egui::{Align, Layout, Rect, Response, RichText, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};

use super::{seconds, typed_choice, way_on};
use crate::request::Request;
use crate::theme::{BODY, CHIP_WIDTH, LARGE, SMALL, Tone, bold, palette, regular};
use crate::widgets::{Cells, paint_text};
use crate::{theme, widgets};

fn mark(is_right: bool) -> &'static str {
    if is_right { "✓" } else { "×" }
}

fn tone(is_right: bool) -> Tone {
    if is_right { Tone::Good } else { Tone::Warning }
}

/// Draws a box for each question of the round, with its mark once it has one.
pub fn progress(ui: &mut Ui, round: &Round, current: usize) {
    let palette = palette(ui);
    ui.spacing_mut().item_spacing.x = 3.0;
    for at in 0..round.questions.len() {
        let (_, cell) = ui.allocate_space(vec2(20.0, 20.0));
        if let Some(attempt) = round.attempts.get(at) {
            let tone = tone(attempt.verdict.is_right);
            widgets::paint_patch(ui, cell, tone);
            paint_text(ui, cell, Align::Center, mark(attempt.verdict.is_right), bold(SMALL), palette.text);
        } else {
            ui.painter().rect_filled(
                cell,
                theme::RADIUS,
                if at == current { palette.edge } else { palette.pane },
            );
        }
    }
}

/// Draws the question's headline and facts.
pub fn prompt(ui: &mut Ui, question: &Question, rules: &RuleSet) {
    widgets::card(ui, palette(ui).pane, |ui| {
        ui.horizontal(|ui| {
            if let Some(it) = question.priority {
                widgets::chip(ui, rules, it);
            }
            ui.add(egui::Label::new(widgets::strong(&question.headline, theme::HEADING)).wrap());
        });
        ui.spacing_mut().interact_size.y = 0.0;
        let is_a_call = question.facts.iter().any(|(name, _)| name.ends_with('?'));
        let (width, size) = if is_a_call { (230.0, LARGE) } else { (116.0, BODY + 1.0) };
        for (name, fact) in &question.facts {
            ui.horizontal_top(|ui| {
                let (_, cell) = ui.allocate_space(vec2(width, size + 4.0));
                paint_text(ui, cell, Align::Min, name, regular(BODY), palette(ui).quiet);
                ui.add(egui::Label::new(RichText::new(fact).size(size)).wrap())
                    .accessible_name(format!("{name} {fact}"));
            });
        }
    });
}

/// Draws a row with its number key at the left, and returns the rest of it to paint on.
pub fn numbered_row(ui: &mut Ui, at: usize, height: f32, is_on: bool, name: &str) -> (Response, Cells) {
    let palette = palette(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_on, name));
    let (fill, edge, key) = if is_on {
        (palette.selected, palette.text, (palette.edge, palette.text))
    } else if response.hovered() {
        (palette.raised, palette.edge, (palette.selected, palette.text))
    } else {
        (palette.pane, palette.line, (palette.selected, palette.text))
    };
    ui.painter().rect(rect, theme::RADIUS, fill, (1.0, edge), StrokeKind::Inside);
    widgets::focus_ring(ui, &response);
    let mut cells = Cells(rect.shrink2(vec2(10.0, 0.0)));
    widgets::paint_tag(ui, cells.left(22.0), &(at + 1).to_string(), key);
    (response, cells)
}

/// Draws the choices, marked if there is an `attempt`, and returns the one that was pressed.
pub fn choices(
    ui: &mut Ui,
    question: &Question,
    rules: &RuleSet,
    ticked: &[usize],
    attempt: Option<&Attempt>,
) -> Option<usize> {
    let (palette, mut pressed) = (palette(ui), typed_choice(ui, question.choices.len()));
    let height = if question.choices.len() > 2 { 30.0 } else { 44.0 };
    // A right answer is not shown up against another that is no better.
    let answer = attempt.map(|it| if it.verdict.is_right { &it.chosen } else { &it.verdict.answer });
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        for (at, choice) in question.choices.iter().enumerate() {
            let name = [&choice.label, &choice.detail, &choice.aside].map(String::as_str).join(" ");
            let (response, mut cells) = numbered_row(ui, at, height, ticked.contains(&at), name.trim());
            let verdict = match answer {
                Some(answer) if answer.contains(&at) && ticked.contains(&at) => "✓ Your choice",
                Some(answer) if answer.contains(&at) => "← The answer",
                Some(_) if ticked.contains(&at) => "× Your choice",
                _ => "",
            };
            paint_text(ui, cells.right(104.0), Align::Max, verdict, bold(BODY), palette.text);
            match choice.priority {
                Some(priority) => widgets::paint_chip(ui, cells.left(CHIP_WIDTH), rules, priority),
                None if choice.detail.is_empty() => {
                    _ = paint_text(ui, cells.0, Align::Min, &choice.label, bold(LARGE), palette.text)
                }
                None => {
                    paint_text(ui, cells.left(150.0), Align::Min, &choice.label, bold(BODY), palette.text);
                    paint_text(ui, cells.left(140.0), Align::Min, &choice.aside, regular(BODY), palette.text);
                }
            }
            paint_text(ui, cells.0, Align::Min, &choice.detail, regular(BODY), palette.quiet);
            pressed = pressed.or(response.clicked().then_some(at));
        }
    });
    pressed
}

/// Draws the verdict on an answer and its reasons. It returns whether the button `next` was pressed.
pub fn feedback(
    ui: &mut Ui,
    question: &Question,
    attempt: &Attempt,
    rules: &RuleSet,
    requests: &mut Vec<Request>,
    next: &str,
) -> bool {
    let (palette, verdict, mut goes_on) = (palette(ui), &attempt.verdict, false);
    let top = ui.cursor().top();
    widgets::card(ui, palette.raised, |ui| {
        let right = |ui: &mut Ui| {
            goes_on = way_on(ui, next);
            ui.label(widgets::quiet(seconds(attempt.took)));
        };
        widgets::split_row(ui, right, |ui| {
            let word = if verdict.is_right { "Right" } else { "Wrong" };
            widgets::flag(ui, word, theme::CONTROL_HEIGHT, tone(verdict.is_right));
            if !verdict.is_right {
                ui.label(widgets::strong(
                    format!("The answer: {}", question.name_of(&verdict.answer)),
                    LARGE,
                ));
            }
        });
        for it in &verdict.points {
            point(ui, it, rules, requests);
        }
    });
    // In a small window the verdict would be below the foot. It is brought into sight once.
    let (id, shown) = (ui.scope_id().with("feedback"), (question.key.clone(), attempt.took));
    if ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), shown.clone())) != shown {
        ui.scroll_to_rect(Rect::from_x_y_ranges(ui.max_rect().x_range(), top..=ui.cursor().top()), None);
    }
    goes_on
}

/// Draws a sentence of feedback, with a link to its place in the standard.
pub fn point(ui: &mut Ui, point: &Point, rules: &RuleSet, requests: &mut Vec<Request>) {
    ui.spacing_mut().interact_size.y = 0.0;
    ui.horizontal_top(|ui| {
        let (_, cell) = ui.allocate_space(vec2(14.0, 16.0));
        paint_text(ui, cell, Align::Center, point.is_right.map_or("›", mark), bold(BODY), palette(ui).text);
        ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
            if let Some(rule) = point.rule.map(|it| rules.cite(it)) {
                let link = ui.link(RichText::new(rule.section()).size(SMALL).underline());
                widgets::focus_ring(ui, &link);
                requests
                    .extend(link.on_hover_text("Read the rule").clicked().then_some(Request::Explain(rule)));
            }

            ui.with_layout(Layout::top_down(Align::Min), |ui| ui.add(egui::Label::new(&point.text).wrap()));
        });
    });
}
