//! The home screen's ways in: three short lists for trainees, and a row of buttons for trainers.

use std::sync::Arc;

use dispatch_engine::scenario::{Scenario, Shelf};
use dispatch_exercise::session::Start;
use dispatch_rules::rule_set::RuleSet;
use egui::{Align, Role, Sense, Ui, WidgetInfo, vec2};

use crate::request::Request;
use crate::theme::{self, BODY, GAP, SMALL, bold, palette, regular};
use crate::widgets::{self, Cells, paint_text};

const ROW: f32 = 46.0;

/// A title, a line about it, and what it asks for.
type Way<'a> = (&'a str, &'a str, &'a dyn Fn() -> Request);

/// The request that starts free play.
pub(super) fn free_play() -> Request {
    Request::Start(Box::new(Start::of(Scenario::free_play())))
}

/// Draws the lists of ways to learn, to practise and to work with a trainer.
pub(super) fn for_trainees(ui: &mut Ui, requests: &mut Vec<Request>) {
    let first = |name| Request::Browse(Shelf::First, Scenario::bundled(name).cloned().map(Box::new));
    let learn: &[Way<'_>] = &[
        ("Your first call", "Five minutes, with a coach.", &|| first("first-call")),
        ("Your first dispatch", "Five minutes, with a coach.", &|| first("first-dispatch")),
        ("Lessons", "A page each, before the tests.", &|| Request::Lessons(None)),
        ("The course", "Marked scenarios, from easy to hard.", &|| Request::Browse(Shelf::Course, None)),
    ];
    let practise: &[Way<'_>] = &[
        ("A kind of call", "Your weakest, or any that you pick.", &|| Request::Practise(None)),
        ("Drills", "Ten quick questions.", &|| Request::Drill(None)),
        ("Shifts", "Calls keep coming.", &|| Request::Browse(Shelf::Shift, None)),
    ];
    let together: &[Way<'_>] = &[
        ("Homework", "Sit your trainer's assignment.", &|| Request::Homework(None)),
        ("Join", "Take a seat in a trainer's exercise.", &|| Request::Join),
        ("Free play", "A colleague plays the caller.", &free_play),
    ];
    super::panel(ui, palette(ui).pane, |ui| {
        ui.columns(3, |columns| {
            let lists = [("Learn", learn), ("Practise", practise), ("With others", together)];
            for (ui, (heading, ways)) in columns.iter_mut().zip(lists) {
                ui.label(widgets::caption(heading));
                ui.spacing_mut().item_spacing.y = 0.0;
                for (title, about, request) in ways {
                    requests.extend(row(ui, title, about).then(request));
                }
            }
        });
    });
}

/// Draws one way in, and returns whether it was pressed.
fn row(ui: &mut Ui, title: &str, about: &str) -> bool {
    let palette = palette(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, title));
    if response.hovered() {
        ui.painter().rect_filled(rect.expand2(vec2(GAP, 0.0)), theme::RADIUS, palette.raised);
    }
    widgets::focus_ring(ui, &response);
    let (upper, lower) = Cells(rect).lines();
    paint_text(ui, upper.0, Align::Min, format!("{title}  ›"), bold(BODY + 1.5), palette.text);
    paint_text(ui, lower.0, Align::Min, about, regular(SMALL + 0.5), palette.quiet);
    response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}

/// Draws the trainer's buttons, once `library` has the rule sets that two of them need.
pub(super) fn for_trainers(ui: &mut Ui, library: Option<&[Arc<RuleSet>]>, requests: &mut Vec<Request>) {
    ui.label(widgets::caption("For trainers"));
    ui.horizontal_wrapped(|ui| {
        let Some(library) = library else { return };
        let ways: [Way<'_>; 9] = [
            ("Tabletop", "For a room and a projector.", &|| Request::Browse(Shelf::Tabletop, None)),
            ("Host an exercise", "One room, on several machines.", &|| Request::BrowseToHost),
            ("Write a scenario", "Your own callers, timeline or call log.", &|| Request::Write(None)),
            ("Assignments", "Set an assessment, or host one.", &|| Request::Assignments(None)),
            ("Class", "Check and mark their homework.", &|| Request::Class(None)),
            ("Cohort", "Who has passed what, and sign-off.", &|| Request::Cohorts),
            ("What if", "Try a station, a roster or a closure.", &|| Request::WhatIf(library.to_vec())),
            ("Dispatch tables", "Search, edit, import and review.", &|| {
                Request::Tables(library.to_vec(), None)
            }),
            ("Your own streets", "Import a map from OpenStreetMap.", &|| Request::Import(None)),
        ];
        for (title, about, request) in ways {
            requests
                .extend(widgets::button(ui, title, None, false).on_hover_text(about).clicked().then(request));
        }
    });
}
