//! The gap between two panes, which can be dragged.

use egui::{CursorIcon, Rangef, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use crate::theme::{GAP, palette};

/// The length of the mark that shows where to take hold.
const GRIP: f32 = 28.0;

/// Where a person has put the line between two panes. A double click gives it back to the layout.
#[derive(Default)]
pub struct Divider {
    /// The first pane's share of the room, once the divider has been dragged.
    share: Option<f32>,
}

impl Divider {
    /// Splits `room` into a left and a right part. The left is `usual` wide, and neither is under `least`.
    pub fn columns(&mut self, ui: &Ui, name: &str, room: Rect, usual: f32, least: f32) -> (Rect, Rect) {
        let x = self.position(room.x_range(), usual, least);
        self.handle(ui, name, room, Rect::from_x_y_ranges(x..=x + GAP, room.y_range()), 0);
        (room.with_max_x(x), room.with_min_x(x + GAP))
    }

    /// Splits `room` into an upper and a lower part. The upper is `usual` high, and neither is under `least`.
    pub fn rows(&mut self, ui: &Ui, name: &str, room: Rect, usual: f32, least: f32) -> (Rect, Rect) {
        let y = self.position(room.y_range(), usual, least);
        self.handle(ui, name, room, Rect::from_x_y_ranges(room.x_range(), y..=y + GAP), 1);
        (room.with_max_y(y), room.with_min_y(y + GAP))
    }

    fn position(&self, room: Rangef, usual: f32, least: f32) -> f32 {
        let free = (room.span() - GAP).max(0.0);
        let least = least.min(free / 2.0);
        (room.min + self.share.map_or(usual, |it| it * free).clamp(least, free - least)).round()
    }

    /// Takes drags on `gap`, which moves along `axis`: 0 for across, and 1 for up and down.
    fn handle(&mut self, ui: &Ui, name: &str, room: Rect, gap: Rect, axis: usize) {
        let response = ui.interact(gap, ui.scope_id().with(name), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Splitter, true, name));
        if response.double_clicked() {
            self.share = None;
        } else if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
            self.share =
                Some((pointer[axis] - room.min[axis] - GAP / 2.0) / (room.size()[axis] - GAP).max(1.0));
            ui.request_repaint();
        }
        let palette = palette(ui);
        let ink = if response.hovered() || response.dragged() { palette.text } else { palette.edge };
        let (size, cursor) = match axis {
            0 => (vec2(2.0, GRIP), CursorIcon::ResizeHorizontal),
            _ => (vec2(GRIP, 2.0), CursorIcon::ResizeVertical),
        };
        ui.painter().rect_filled(Rect::from_center_size(gap.center(), size), 1, ink);
        response.on_hover_and_drag_cursor(cursor);
    }
}
