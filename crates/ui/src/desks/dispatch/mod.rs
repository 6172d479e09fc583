//! The dispatcher's desk.

mod board;
mod history;
mod hospitals;
mod incident;
mod needs;
mod queue;
mod radio;

use egui::{Rect, Sense, Ui};

use self::board::Board;
pub use self::incident::{facts, heading};
use self::queue::Queue;
use self::radio::Radio;
use crate::pane::View;
use crate::widgets;
use crate::widgets::divider::Divider;

/// From this width up, the desk has room for the map.
const WIDE: f32 = 1150.0;
/// From this height up, the radio has a pane of its own. Below it, the radio is a tab of the board.
const TALL: f32 = 560.0;
/// The height in which the lists show twelve rows between them.
const TWELVE_ROWS: f32 = 400.0;
/// A pointer that has been still this long is not about to click.
const AIMING_SECONDS: f32 = 2.0;

/// What the pane under the lists shows.
#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Units,
    Hospitals,
    Radio,
}

/// The dispatcher's desk: the lists over the board and the map, and the selected incident over the radio.
#[derive(Default)]
pub struct DispatchDesk {
    queue: Queue,
    board: Board,
    radio: Radio,
    tab: Tab,
    history: bool,
    beside_the_lists: Divider,
    under_the_lists: Divider,
    beside_the_board: Divider,
    under_the_incident: Divider,
}

impl DispatchDesk {
    /// Brings the selected incident into sight in its list, clearing any filter by priority.
    pub fn reveal_selection(&mut self) {
        self.queue.reveal_selection();
    }

    /// Whether the selected incident's history is shown in place of its needs.
    pub fn shows_history(&self) -> bool {
        self.history
    }

    /// Switches between the selected incident's history and its needs.
    pub fn show_history(&mut self, history: bool) {
        self.history = history;
    }

    /// Opens the unit board, narrowed to the units that match these words.
    pub fn find_units(&mut self, wanted: String) {
        (self.board.wanted, self.tab) = (wanted, Tab::Units);
    }

    /// Draws the desk in `rect`, and returns the room that it has left for the map, if it is wide enough.
    ///
    /// A `chooser` takes the place of the incident's details.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        view: &mut View<'_>,
        chooser: Option<impl FnOnce(&mut Ui, &mut View<'_>)>,
    ) -> Option<Rect> {
        let (is_wide, is_tall) = (rect.width() >= WIDE, rect.height() >= TALL);
        let width = rect.width() * if is_wide { 0.6 } else { 0.51 };
        let (left, right) = self.beside_the_lists.columns(ui, "Divider beside the lists", rect, width, 380.0);
        let height = (left.height() * 0.56).max(TWELVE_ROWS.min(left.height() - 170.0));
        let (lists, mut board) =
            self.under_the_lists.rows(ui, "Divider under the lists", left, height, 130.0);
        let (mut map, mut radio, mut detail) = (None, None, right);
        if is_wide {
            let width = (board.width() * 0.5).min(565.0);
            let parts = self.beside_the_board.columns(ui, "Divider beside the board", board, width, 300.0);
            (board, map) = (parts.0, Some(parts.1));
        }
        if is_tall {
            let height = (right.height() * 0.66).max(500.0);
            let parts = self.under_the_incident.rows(ui, "Divider under the incident", right, height, 130.0);
            (detail, radio) = (parts.0, Some(parts.1));
        }

        widgets::pane(ui, lists, |ui| self.queue.show(ui, view));
        widgets::pane(ui, detail, |ui| self.detail(ui, view, chooser));
        widgets::pane(ui, board, |ui| self.tabs(ui, view, radio.is_none()));
        if let Some(radio) = radio {
            widgets::pane(ui, radio, |ui| self.radio.show(ui, view));
        }
        map
    }

    fn detail(&self, ui: &mut Ui, view: &mut View<'_>, chooser: Option<impl FnOnce(&mut Ui, &mut View<'_>)>) {
        let selected = view.selected_incident();
        match selected {
            Some(incident) => incident::heading(ui, view, incident),
            None if chooser.is_some() => {}
            None => widgets::empty_state(
                ui,
                "No incident selected",
                "Select one in the lists to see what it needs, and the best unit for each need.",
            ),
        }
        match (chooser, selected) {
            (Some(chooser), _) => chooser(ui, view),
            (None, Some(incident)) if self.history => history::show(ui, view, incident),
            (None, Some(incident)) => incident::show(ui, view, incident),
            (None, None) => {}
        }
    }

    fn tabs(&mut self, ui: &mut Ui, view: &mut View<'_>, has_the_radio: bool) {
        if self.tab == Tab::Radio && !has_the_radio {
            self.tab = Tab::Units;
        }
        let tabs = [(Tab::Units, "Units"), (Tab::Hospitals, "Hospitals"), (Tab::Radio, "Radio")];
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            for (tab, name) in tabs.into_iter().filter(|(tab, _)| *tab != Tab::Radio || has_the_radio) {
                let button = widgets::toggle(ui, name, tab == self.tab, Sense::CLICK);
                if button.accessible_name(format!("{name} tab")).clicked() {
                    self.tab = tab;
                }
            }
            if self.tab == Tab::Units {
                self.board.search(ui, view);
            }
        });
        match self.tab {
            Tab::Units => self.board.show(ui, view),
            Tab::Hospitals => hospitals::show(ui, view),
            Tab::Radio => self.radio.show(ui, view),
        }
    }
}

/// Whether the pointer is moving over `room`, so that no row there should move from under it.
fn is_aiming_at(ui: &Ui, room: Rect) -> bool {
    let is_aiming = ui.rect_contains_pointer(room)
        && ui.input(|input| input.pointer.time_since_last_movement() < AIMING_SECONDS);
    if is_aiming {
        ui.request_repaint_after_secs(AIMING_SECONDS);
    }
    is_aiming
}
