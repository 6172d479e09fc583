//! What is on the map so far, so that a label covers nothing.

use std::ops::RangeInclusive;

use egui::Rect;

const CELL: f32 = 32.0;

/// Each rectangle is kept in every cell that it touches, so a crowded map is as quick to ask as a bare one.
pub struct Clutter {
    frame: Rect,
    across: usize,
    cells: Vec<Vec<Rect>>,
}

impl Clutter {
    pub fn over(frame: Rect) -> Self {
        let [across, down] = [frame.width(), frame.height()].map(|it| cell(it) + 1);
        Self { frame, across, cells: vec![Vec::new(); across * down] }
    }

    pub fn add(&mut self, rect: Rect) {
        self.cells_under(rect).for_each(|it| self.cells[it].push(rect));
    }

    pub fn covers(&self, rect: Rect) -> bool {
        self.cells_under(rect).any(|it| self.cells[it].iter().any(|it| it.intersects(rect)))
    }

    fn cells_under(&self, rect: Rect) -> impl Iterator<Item = usize> + use<> {
        let seen = rect.intersect(self.frame).translate(-self.frame.min.to_vec2());
        let [columns, rows]: [RangeInclusive<_>; 2] =
            [0, 1].map(|axis| cell(seen.min[axis])..=cell(seen.max[axis]));
        let across = self.across;
        rows.flat_map(move |row| columns.clone().map(move |column| row * across + column))
    }
}

fn cell(offset: f32) -> usize {
    (offset / CELL) as usize
}
