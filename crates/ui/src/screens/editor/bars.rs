//! What lies above and below the pages: the buttons, the tabs and the problems.

use dispatch_engine::scenario::{Place, Problem};
use dispatch_exercise::commands::Verb;
use egui::{Align, Key, Modifiers, Sense, Ui};

use super::document::Document;
use super::files::{Next, title_or_none};
use super::{Editor, Page, blank, briefing, form};
use crate::theme::{BODY, GAP, ROW_HEIGHT, SMALL, bold, palette, regular};
use crate::widgets::keymap::key_of;
use crate::widgets::paint_text;
use crate::{theme, widgets};

fn pressed(ui: &Ui, modifiers: Modifiers, key: Key) -> bool {
    ui.input_mut(|input| input.consume_key(Modifiers::COMMAND | modifiers, key))
}

/// Draws the bar over the desks while a scenario is being tried. It returns whether Back was clicked.
pub fn trial_bar(ui: &mut Ui) -> bool {
    let frame =
        egui::Frame::NONE.fill(palette(ui).raised).inner_margin(egui::Margin::symmetric(theme::PADDING, 4));
    let mut goes_back = false;
    egui::Panel::top("trial").frame(frame).resizable(false).show_separator_line(false).show(ui, |ui| {
        let back = |ui: &mut Ui| {
            goes_back =
                widgets::button(ui, "Back to the editor", key_of(ui, Verb::Home).as_deref(), false).clicked()
        };
        widgets::split_row(ui, back, |ui| {
            _ = ui.label("You are trying your scenario. This run is not recorded.")
        });
    });
    goes_back
}

impl Editor {
    /// Draws the title and the main buttons, and handles their keys. It returns whether Home was clicked.
    pub(super) fn top_bar(&mut self, ui: &mut Ui) -> bool {
        // These keys are taken before a text field can use its own undo. A path's field keeps its own.
        let is_editing = matches!(self.view.page, Page::Briefing | Page::Timeline | Page::Callers);
        let mut redo =
            is_editing && (pressed(ui, Modifiers::SHIFT, Key::Z) || pressed(ui, Modifiers::NONE, Key::Y));
        let (mut undo, mut save) =
            (is_editing && pressed(ui, Modifiers::NONE, Key::Z), pressed(ui, Modifiers::NONE, Key::S));
        let (mut tries, mut leaves) = (pressed(ui, Modifiers::NONE, Key::Enter), false);
        let document = &self.document;
        let buttons = |ui: &mut Ui| {
            leaves = widgets::button(ui, "Home", Some("Esc"), false).clicked();
            tries |= widgets::button(ui, "Try it now", Some("Ctrl+Enter"), true).clicked();
            save |= widgets::button(ui, "Save", Some("Ctrl+S"), false).clicked();
            redo |= widgets::button_if(ui, document.can_redo(), "Redo", Some("Ctrl+Shift+Z")).clicked();
            undo |= widgets::button_if(ui, document.can_undo(), "Undo", Some("Ctrl+Z")).clicked();
        };
        let title = title_or_none(&document.scenario.title);
        widgets::split_row(ui, buttons, |ui| _ = ui.label(widgets::strong(title, theme::DISPLAY - 6.0)));
        let step = if undo { self.document.undo() } else { redo.then(|| self.document.redo()).flatten() };
        if let Some(view) = step {
            self.view.go_back_to(view);
            self.changed();
        }
        if save {
            self.save(ui, None);
        }
        if tries {
            self.try_out(ui, self.document.scenario.clone());
        }
        leaves
    }

    /// Draws the tabs of the pages, and whether the work is saved.
    pub(super) fn tabs(&mut self, ui: &mut Ui) {
        let (scenario, current) = (&self.document.scenario, self.view.page);
        let tab = |ui: &mut Ui, page: Page, name: &str, count: usize| {
            let label = if count == 0 { name.into() } else { format!("{name}  {count}") };
            widgets::toggle(ui, &label, page == current, Sense::click())
                .accessible_name(name)
                .clicked()
                .then_some(page)
        };
        let (mut file_page, mut part, mut is_new) = (None, None, false);
        let files = |ui: &mut Ui| {
            let pages =
                [(Page::SaveAs, "Save as…"), (Page::CallLog, "From a call log…"), (Page::Open, "Open…")];
            file_page = pages.into_iter().filter_map(|(page, name)| tab(ui, page, name, 0)).last();
            is_new = widgets::toggle(ui, "New", false, Sense::click()).clicked();
        };
        widgets::split_row(ui, files, |ui| {
            let pages = [
                (Page::Briefing, "Briefing", 0),
                (Page::Timeline, "Timeline", scenario.timeline.len()),
                (Page::Callers, "Callers", scenario.callers.len()),
            ];
            part = pages.into_iter().filter_map(|(page, name, count)| tab(ui, page, name, count)).last();
            ui.add_space(GAP);
            ui.label(widgets::quiet(self.status()));
        });
        if let Some(page) = part.or(file_page) {
            (self.view.page, self.trouble) = (page, None);
        }
        if file_page == Some(Page::Open) {
            self.files.list(ui, &self.folder);
        }
        if is_new {
            self.let_go_for(ui, Next::Document(Box::new(Document::clean(blank().into(), &self.folder))));
        }
    }

    fn status(&self) -> String {
        if self.files.is_saving() {
            "Saving…".into()
        } else if self.document.is_unsaved() && self.document.draft.failure().is_some() {
            "Not saved.".into()
        } else if self.document.is_unsaved() {
            "Not saved. A draft is kept.".into()
        } else if let Some(origin) = &self.document.origin {
            format!("Saved in {}", origin.path.display())
        } else {
            String::new()
        }
    }

    /// The height that the list of problems needs.
    pub(super) fn problems_height(&self) -> f32 {
        (self.problems.len() as f32).clamp(1.0, 3.5) * ROW_HEIGHT + 2.0 * f32::from(theme::PADDING)
    }

    /// Lists the scenario's problems. Clicking one goes to where it is.
    pub(super) fn problem_list(&mut self, ui: &mut Ui) {
        let (palette, count, mut clicked) = (palette(ui), self.problems.len(), None);
        let (left, right) = ui.max_rect().split_left_right_at_x(ui.max_rect().left() + 124.0);
        let heading = match count {
            0 if self.is_unchecked || self.checking.is_running() => "Checking…".into(),
            0 => "✓  No problems".into(),
            1 => "⚠  1 problem".into(),
            _ => format!("⚠  {count} problems"),
        };
        widgets::within(ui, left, |ui| ui.horizontal(|ui| ui.label(widgets::strong(heading, BODY))));
        widgets::within(ui, right, |ui| {
            widgets::scrolling_rows(ui, "problems", ROW_HEIGHT, count, None, |ui, index| {
                let Problem { place, message, .. } = &self.problems[index];
                let name = self.name_of(*place);
                let (row, mut cells) =
                    widgets::list_row(ui, ui.scope_id().with(index), ROW_HEIGHT, false, || {
                        format!("{name}: {message}")
                    });
                paint_text(ui, cells.left(170.0), Align::Min, &name, bold(SMALL + 0.5), palette.quiet);
                paint_text(ui, cells.0, Align::Min, message, regular(BODY), palette.text);
                clicked = clicked.or(row.on_hover_text(message).clicked().then_some(*place));
            });
        });
        if let Some(place) = clicked {
            self.go_to(ui, place);
        }
    }

    fn name_of(&self, place: Place) -> String {
        let cue = |index: usize| self.document.scenario.timeline.get(index);
        match place {
            Place::Field("timeline") => "Timeline".into(),
            Place::Field("callers") | Place::Caller(_) => "Caller".into(),
            Place::Field(field) => briefing::row_of(field).into(),
            Place::Cue(index) => {
                cue(index).map(|it| format!("{} {}", it.at.clock(), it.inject.kind())).unwrap_or_default()
            }
        }
    }

    fn go_to(&mut self, ctx: &egui::Context, place: Place) {
        self.view.page = match place {
            Place::Field("timeline") | Place::Cue(_) => Page::Timeline,
            Place::Field("callers") | Place::Caller(_) => Page::Callers,
            Place::Field(field) => {
                form::go_to(ctx, briefing::row_of(field));
                Page::Briefing
            }
        };
        match place {
            Place::Cue(index) => self.view.cue.choose(index),
            Place::Caller(index) => self.view.caller.choose(index),
            Place::Field(_) => {}
        }
        ctx.request_repaint();
    }
}
