//! The wall's boards for a major emergency, which take the place of its targets.

use dispatch_engine::room::describe::major::{self as words, BOARDS_DOWN};
use dispatch_engine::room::describe::methane;
use dispatch_engine::room::incident::Major;
use dispatch_engine::room::major::hospitals::Receiving;
use egui::{Align, Rect, Ui};

use super::{announce, band};
use crate::desks::major::boards::{self, CASUALTY_BOARD_LINES};
use crate::pane::View;
use crate::theme::{self, Tone, bold, palette};
use crate::widgets::paint_text;

/// Paints the casualty board and then the hospital board, which fill `room`.
pub(super) fn show(ui: &Ui, mut room: Rect, unit: f32, view: &View<'_>, major: &Major, board: &[Receiving]) {
    let (centre, palette) = (view.centre(), palette(ui));
    if !view.seat().has_map() {
        announce(ui, &mut room, BOARDS_DOWN.into(), bold(unit), Some(Tone::Warning));
        // The radio still works.
        if let Some(report) = major.reports.last() {
            announce(ui, &mut room, methane::in_words(report), theme::regular(0.75 * unit), None);
        }
        return;
    }
    let (size, margin) = (0.78 * unit, 0.35 * unit);
    let casualties = band(&mut room, 1.2 * unit * CASUALTY_BOARD_LINES + 2.0 * margin);
    ui.painter().rect_filled(casualties, theme::PANE_RADIUS, palette.pane);
    boards::casualty_board(ui, casualties.shrink(margin), 1.1 * size, major);

    let height = 1.08 * unit;
    let lines = ((room.height() - 2.0 * margin) / height).max(0.0) as usize;
    if lines < 2 {
        return;
    }
    ui.painter().rect_filled(room, theme::PANE_RADIUS, palette.pane);
    let inside = room.shrink(margin);
    let line = |index: usize| {
        inside
            .with_min_y(inside.top() + height * index as f32)
            .with_max_y(inside.top() + height * (index + 1) as f32)
    };
    boards::hospital_headings(ui, line(0), size);
    let mut board = words::hospitals_in_play(board, lines - 1);
    // Where they do not all fit, those in trouble are the ones to keep, and the last line counts the rest.
    let left_out = if board.len() < lines { 0 } else { board.len() + 2 - lines };
    if left_out > 0 {
        board.sort_by_key(|it| it.trouble().is_none());
        let rest = board.split_off(lines - 2);
        let casualties: usize = rest.iter().map(|it| it.sent.total()).sum();
        let words = format!("{left_out} more hospitals have {casualties} casualties");
        paint_text(ui, line(lines - 1), Align::Min, words, theme::regular(size), palette.quiet);
    }
    for (index, it) in (1..).zip(&board) {
        boards::hospital_line(ui, line(index), size, centre, it);
    }
}
