//! Chance as a pure function of the seed and what is being drawn. No generator is kept, so one
//! decision changes no other draw, and a resumed exercise draws what it would have drawn.

use serde::{Deserialize, Serialize};

use crate::centre::IncidentId;
use crate::region::UnitId;
use crate::rules::time::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Seed(pub u64);

#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Turnout(UnitId),
    SceneTime,
    Handover,
    Gardai,
    DeskWait,
    Assessment,
    DeskOutcome,
    DeskReferral,
}

impl Seed {
    /// From 0 up to 1.
    pub(super) fn fraction(self, incident: IncidentId, purpose: Purpose) -> f64 {
        let purpose = match purpose {
            Purpose::SceneTime => 0,
            Purpose::Handover => 1,
            Purpose::Gardai => 2,
            Purpose::DeskWait => 3,
            Purpose::Assessment => 4,
            Purpose::DeskOutcome => 5,
            Purpose::DeskReferral => 6,
            Purpose::Turnout(unit) => 1 << 32 | unit.index() as u64,
        };
        let bits =
            [incident.0.into(), purpose].into_iter().fold(mix(self.0), |state, part| mix(state ^ part));
        (bits >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub(super) fn pick<T>(self, incident: IncidentId, purpose: Purpose, items: &[T]) -> Option<&T> {
        items.get((self.fraction(incident, purpose) * items.len() as f64) as usize)
    }

    pub(super) fn span(self, incident: IncidentId, purpose: Purpose, (least, most): (Span, Span)) -> Span {
        least + Span::seconds((most - least).scaled(self.fraction(incident, purpose)).as_seconds())
    }
}

/// SplitMix64's step. It is fixed here because a seed must mean the same in every version.
fn mix(state: u64) -> u64 {
    let z = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let z = (z ^ (z >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ (z >> 31)
}
