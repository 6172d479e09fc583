//! What the window shows of an exercise, and where each desk goes.

use dispatch_exercise::commands::Verb;
use egui::Rect;

use crate::pane::Desk;
use crate::theme::GAP;

/// Narrower than this, the window shows one desk at a time.
const BOTH_DESKS_WIDTH: f32 = 1180.0;
/// From this width up, the map lies between the two desks.
const ROOM_FOR_ALL: f32 = 1800.0;

/// Which desks, or which other view, the main window shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    BothDesks,
    CallDesk,
    DispatchDesk,
    Map,
    ClinicalDesk,
    TrainersDesk,
    MajorDesk,
    Wall,
    Figures,
    /// The call-taker's desk here, and the dispatcher's in a window of its own.
    SecondWindow,
}

impl Layout {
    /// The layout that a verb switches to, if it is such a verb.
    pub fn chosen_by(verb: Verb) -> Option<Self> {
        Some(match verb {
            Verb::BothDesks => Self::BothDesks,
            Verb::CallDesk => Self::CallDesk,
            Verb::DispatchDesk => Self::DispatchDesk,
            Verb::Map => Self::Map,
            Verb::ClinicalDesk => Self::ClinicalDesk,
            Verb::TrainersDesk => Self::TrainersDesk,
            Verb::MajorDesk => Self::MajorDesk,
            Verb::Wall => Self::Wall,
            Verb::Figures => Self::Figures,
            Verb::SecondWindow => Self::SecondWindow,
            _ => return None,
        })
    }

    /// The nearest layout to this one that shows `desk`.
    pub fn showing(self, desk: Desk) -> Self {
        match (self, desk) {
            (_, Desk::Clinical) => Self::ClinicalDesk,
            (_, Desk::Trainer) => Self::TrainersDesk,
            (_, Desk::Major) => Self::MajorDesk,
            (Self::BothDesks | Self::SecondWindow, _) => self,
            (Self::ClinicalDesk, _) => Self::BothDesks,
            (_, Desk::Dispatch) => Self::DispatchDesk,
            (Self::CallDesk | Self::DispatchDesk, Desk::Call) => Self::CallDesk,
            (_, Desk::Call) => Self::BothDesks,
        }
    }

    /// Shares `room` out among the desks, and the map if it has a column. `active` is shown if only one desk fits.
    pub fn arrange(self, active: Desk, is_talking: bool, room: Rect) -> (Vec<(Desk, Rect)>, Option<Rect>) {
        let split = |rect: Rect, width: f32| {
            let (left, right) = rect.split_left_right_at_x((rect.left() + width).round());
            (left, right.with_min_x(right.left() + GAP))
        };
        let width = room.width() + 2.0 * GAP;
        match self {
            Self::Map => (Vec::new(), Some(room)),
            Self::BothDesks if width < BOTH_DESKS_WIDTH => (vec![(active, room)], None),
            // The conversation needs a pane of its own.
            Self::BothDesks if is_talking && width < ROOM_FOR_ALL => (vec![(active, room)], None),
            Self::BothDesks if is_talking => {
                let (call, dispatch) = split(room, room.width() * 0.48);
                (vec![(Desk::Call, call), (Desk::Dispatch, dispatch)], None)
            }
            Self::BothDesks if width < ROOM_FOR_ALL => {
                let (call, dispatch) = split(room, (room.width() * 0.345).max(460.0));
                (vec![(Desk::Call, call), (Desk::Dispatch, dispatch)], None)
            }
            Self::BothDesks => {
                let (call, rest) = split(room, room.width() * 0.27);
                let (map, dispatch) = split(rest, room.width() * 0.26);
                (vec![(Desk::Call, call), (Desk::Dispatch, dispatch)], Some(map))
            }
            Self::DispatchDesk => (vec![(Desk::Dispatch, room)], None),
            Self::Figures => (vec![(active, room)], None),
            Self::TrainersDesk | Self::Wall => (vec![(Desk::Trainer, room)], None),
            Self::MajorDesk => (vec![(Desk::Major, room)], None),
            Self::ClinicalDesk => (vec![(Desk::Clinical, room)], None),
            Self::CallDesk | Self::SecondWindow => (vec![(Desk::Call, room)], None),
        }
    }
}
