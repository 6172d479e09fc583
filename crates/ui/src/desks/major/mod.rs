//! The desk of a major emergency, for every agency: its own work, the boards, and its messages and log.

pub mod boards;
mod log;
mod work;

use dispatch_engine::room::Agency;
use dispatch_rules::text::Named;
use egui::{Rect, Sense, Ui};

use self::boards::Boards;
use self::log::Log;
use crate::pane::View;
use crate::theme::GAP;
use crate::widgets;

/// Narrower than this, the work and the log share one column.
const ROOM_FOR_THREE: f32 = 1150.0;

/// The major emergency desk, with the agency that a trainer is looking through.
#[derive(Default)]
pub struct MajorDesk {
    chosen: Option<Agency>,
    boards: Boards,
    log: Log,
}

impl MajorDesk {
    /// Draws the desk in `rect`. A `chooser` takes the place of the boards.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        view: &mut View<'_>,
        chooser: Option<impl FnOnce(&mut Ui, &mut View<'_>)>,
    ) {
        let side = (rect.width() * 0.25).clamp(320.0, 440.0);
        let (mut work, mut boards) =
            (rect.with_max_x(rect.left() + side), rect.with_min_x(rect.left() + side + GAP));
        let log;
        if rect.width() >= ROOM_FOR_THREE {
            log = rect.with_min_x(rect.right() - side);
            boards.max.x = log.left() - GAP;
        } else {
            (work, log) = work.split_top_bottom_at_fraction(0.5);
            work.max.y -= GAP;
        }
        let state = &view.centre().state;
        let (own, speaks_for_all) =
            (state.post_of(view.exercise.seat).agency(), view.seat().has_trainers_desk());
        let agency = self.chosen.filter(|_| speaks_for_all).or(own).unwrap_or(Agency::Ambulance);
        let emergency = state.major_in_hand(view.selected);
        widgets::pane(ui, work, |ui| {
            if speaks_for_all {
                self.choose_agency(ui, agency);
            }
            widgets::scrolled(ui, |ui| work::show(ui, view, agency, emergency));
        });
        widgets::pane(ui, boards, |ui| match (chooser, emergency) {
            (Some(chooser), _) => chooser(ui, view),
            (None, Some((incident, major))) => self.boards.show(ui, view, incident, major, agency),
            (None, None) => widgets::empty_state(
                ui,
                "No major emergency",
                "When there is one, its casualties, the hospitals and the METHANE reports appear here.",
            ),
        });
        widgets::pane(ui, log, |ui| self.log.show(ui, view, agency));
    }

    fn choose_agency(&mut self, ui: &mut Ui, agency: Agency) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            for it in Agency::ALL {
                let button = widgets::toggle(ui, it.short(), *it == agency, Sense::click());
                if button
                    .accessible_name(format!("Act as {it}"))
                    .on_hover_text("Act and speak as this agency")
                    .clicked()
                {
                    self.chosen = Some(*it);
                }
            }
        });
    }
}
