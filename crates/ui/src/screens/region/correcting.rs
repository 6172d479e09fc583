//! Correcting an imported region's stations, hospitals and people on its map.

use std::sync::Arc;

use dispatch_exercise::files::{FileError, regions};
use dispatch_geo::{Lists, Region};
use dispatch_rules::text::Named;
use egui::{Align, Align2, Pos2, Rect, Sense, Ui, Vec2, vec2};

use super::items::{self, List, Row};
use super::{Opened, open};
use crate::map::canvas::{Canvas, Steering};
use crate::request::Request;
use crate::task::Task;
use crate::theme::{BODY, CONTROL_HEIGHT, GAP, ROW_HEIGHT, SMALL, bold, palette, regular};
use crate::widgets;

const PANEL_WIDTH: f32 = 430.0;
/// How near the pointer must be to a mark to pick it, in points.
const REACH: f32 = 12.0;
const UNSAVED: &str = "Your changes are not saved. Save them, or leave again to drop them.";

/// An imported region, and the changes that have been made to its lists.
pub(super) struct Correcting {
    opened: Opened,
    lists: Lists,
    list: List,
    selected: Option<usize>,
    /// Whether the selection has just changed, and is to be brought into sight.
    is_new: bool,
    is_adding: bool,
    is_dragging: bool,
    is_changed: bool,
    saving: Task<Result<Opened, FileError>>,
    problem: Option<String>,
    canvas: Canvas,
}

impl Correcting {
    /// Begins with nothing changed.
    pub fn new(opened: Opened) -> Self {
        Self {
            lists: opened.region.lists(),
            opened,
            list: List::Stations,
            selected: None,
            is_new: false,
            is_adding: false,
            is_dragging: false,
            is_changed: false,
            saving: Task::default(),
            problem: None,
            canvas: Canvas::default(),
        }
    }

    /// Draws the lists beside the map.
    pub fn show(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        match self.saving.finished() {
            Some(Ok(opened)) => {
                requests.push(Request::UseRegion(
                    opened.folder.display().to_string(),
                    Arc::clone(&opened.region),
                ));
                self.opened = opened;
            }
            Some(Err(error)) => (self.problem, self.is_changed) = (Some(error.to_string()), true),
            None => {}
        }
        if widgets::screen_title(ui, &format!("{} is ready to use", self.opened.region.name))
            && !self.saving.is_running()
        {
            if self.is_changed && self.problem.replace(UNSAVED.into()).as_deref() != Some(UNSAVED) {
                ui.request_repaint();
            } else {
                requests.push(Request::Home);
            }
        }
        let room = ui.available_rect_before_wrap();
        let (left, right) = room.split_left_right_at_x(room.left() + PANEL_WIDTH.min(room.width() / 2.0));
        let rows = self.list.rows(&self.lists);
        self.map(ui, right.with_min_x(right.left() + GAP), &rows);
        widgets::pane(ui, left, |ui| self.panel(ui));
    }

    fn select(&mut self, index: Option<usize>) {
        (self.selected, self.is_new, self.is_adding) = (index, true, false);
    }

    fn panel(&mut self, ui: &mut Ui) {
        egui::ScrollArea::vertical().id_salt("proposals").max_height(0.3 * ui.available_height()).show(
            ui,
            |ui| {
                ui.spacing_mut().item_spacing.y = 3.0;
                ui.spacing_mut().interact_size.y = 0.0;
                if !self.opened.proposals.is_empty() {
                    ui.label(widgets::caption("What the import had to propose"));
                }
                widgets::bullets(ui, &self.opened.proposals);
                ui.label(widgets::quiet(&self.opened.summary));
            },
        );
        ui.separator();
        ui.horizontal(|ui| {
            for list in List::ALL {
                if widgets::toggle(ui, list.label(), self.list == *list, Sense::click()).clicked() {
                    self.list = *list;
                    self.select(None);
                }
            }
            let label = format!("Add a {}", self.list.word());
            self.is_adding ^= self.list != List::Places
                && widgets::toggle(ui, &label, self.is_adding, Sense::click()).clicked();
        });
        let above = widgets::above_footer(ui, "form", |ui| self.footer(ui));
        let (rows, reveal) = (self.list.rows(&self.lists), self.selected.filter(|_| self.is_new));
        self.is_new = false;
        widgets::within(ui, above, |ui| {
            widgets::scrolling_rows(ui, "items", ROW_HEIGHT, rows.len(), reveal, |ui, index| {
                let (Row { name, detail, .. }, palette) = (&rows[index], palette(ui));
                let (row, mut cells) = widgets::list_row(
                    ui,
                    ui.scope_id().with(index),
                    ROW_HEIGHT,
                    self.selected == Some(index),
                    || name.clone(),
                );
                widgets::paint_text(ui, cells.right(76.0), Align::Max, detail, regular(SMALL), palette.quiet);
                widgets::paint_text(ui, cells.0, Align::Min, name, regular(BODY), palette.text);
                if row.clicked() {
                    self.select(Some(index));
                }
            });
        });
    }

    fn footer(&mut self, ui: &mut Ui) {
        if let Some(index) = self.selected {
            ui.separator();
            self.is_changed |= self.list.form(ui, &mut self.lists, index);
            if self.list != List::Places
                && widgets::button(ui, &format!("Remove this {}", self.list.word()), None, false).clicked()
            {
                self.list.remove(&mut self.lists, index);
                (self.selected, self.is_changed) = (None, true);
            }
        }
        ui.separator();
        if let Some(problem) = &self.problem {
            widgets::alert(ui, problem);
        }
        let (folder, is_changed) = (self.opened.folder.display().to_string(), self.is_changed);
        let save = |ui: &mut Ui| {
            if widgets::button_if(ui, is_changed, if is_changed { "Save the changes" } else { "Saved" }, None)
                .clicked()
            {
                self.save(ui);
            }
        };
        widgets::split_row(ui, save, |ui| {
            widgets::aside(ui, &format!("The lists are spreadsheets in {folder}"))
        });
    }

    fn save(&mut self, ui: &Ui) {
        self.problem = items::problem(&self.lists);
        if self.problem.is_none() {
            let (before, folder, lists) =
                (Arc::clone(&self.opened.region), self.opened.folder.clone(), self.lists.clone());
            self.is_changed = false;
            self.saving = Task::start(ui, move || {
                regions::save_changes(&before, &before.remade(&before.name, lists), &folder)?;
                open(folder)
            });
        }
    }

    fn map(&mut self, ui: &mut Ui, rect: Rect, rows: &[Row]) {
        widgets::pane(ui, rect, |_| {});
        let (region, (bar, frame)) = (
            Arc::clone(&self.opened.region),
            rect.split_top_bottom_at_y(rect.top() + CONTROL_HEIGHT + 2.0 * GAP),
        );
        let mut steering = self.canvas.begin(ui, frame.shrink(1.0), ui.scope_id().with("map"), &region);
        let selected = self.selected.filter(|_| self.is_new).map(|it| rows[it].site.point);
        if let Some(point) = selected.filter(|it| !frame.contains(steering.camera.at(*it))) {
            steering.camera.look_at(point);
        }
        self.point(ui, &steering, &region, rows);
        steering.steer(ui, !self.is_dragging);
        let how = if self.is_adding {
            format!("Click where the new {} is.", self.list.word())
        } else {
            "Click a mark to change it, or drag it to move it.".into()
        };
        widgets::within(ui, bar.shrink2(vec2(12.0, GAP)), |ui| {
            widgets::split_row(ui, |ui| steering.buttons(ui), |ui| _ = ui.label(how))
        });

        let mut labels = self.canvas.paint(ui, &steering, &region, None);
        let (palette, letter) = (labels.palette, self.list.word()[..1].to_uppercase());
        let marks =
            rows.iter().enumerate().map(|(index, it)| (index, steering.camera.at(it.site.point).round()));
        let marks: Vec<(usize, Pos2)> = marks.filter(|(_, at)| frame.contains(*at)).collect();
        for (index, at) in &marks {
            let (fill, ink) = if self.selected == Some(*index) {
                (palette.text, palette.ground)
            } else {
                (palette.pane, palette.text)
            };
            labels.painter.circle(*at, 8.0, fill, (1.5, palette.text));
            labels.painter.text(*at, Align2::CENTER_CENTER, &letter, bold(SMALL - 1.5), ink);
            labels.taken.add(Rect::from_center_size(*at, Vec2::splat(18.0)));
        }
        for (index, at) in marks.iter().take(200) {
            labels.label(*at, 13.0, &rows[*index].name, &bold(SMALL), palette.text);
        }
        if self.list != List::Places {
            self.canvas.name_towns(&mut labels, &region);
        }
        self.canvas.name_streets(&mut labels);
    }

    /// Handles the pointer: picking a mark, dragging one, and placing a new one.
    fn point(
        &mut self,
        ui: &Ui,
        Steering { response, camera, .. }: &Steering,
        region: &Region,
        rows: &[Row],
    ) {
        let mark_near = |to: Pos2| {
            let distances = rows.iter().map(|it| camera.at(it.site.point).distance(to)).enumerate();
            distances
                .filter(|(_, it)| *it <= REACH)
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(index, _)| index)
        };
        if let Some(index) = ui
            .input(|input| input.pointer.press_origin())
            .filter(|_| response.drag_started())
            .and_then(mark_near)
        {
            self.select(Some(index));
            self.is_dragging = true;
        }
        self.is_dragging &= response.dragged();
        let Some(pointer) = response.interact_pointer_pos() else { return };
        let site = || region.site_at(camera.point_under(pointer));
        if let Some((index, site)) =
            self.selected.filter(|_| self.is_dragging).and_then(|it| Some((it, site()?)))
        {
            self.list.move_to(&mut self.lists, index, site);
            self.is_changed = true;
        } else if response.clicked() {
            let added =
                self.is_adding.then(site).flatten().map(|it| self.list.add(&mut self.lists, region, it));
            self.is_changed |= added.is_some();
            self.select(added.or_else(|| mark_near(pointer)));
        }
    }
}
