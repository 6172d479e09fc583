//! A centre's own calls, as the demand of a simulation.

use dispatch_geo::PlaceId;
use dispatch_rules::Code;
use dispatch_rules::time::{Moment, Span};

use crate::rng::{Purpose, Seed};
use crate::room::incident::CallNumber;

/// The call numbers that each logged call has for itself and its copies. Demand can rise to ten times.
const COPIES: u64 = 16;
/// How long after a call a copy of it may ring, so that more demand does not come in pairs.
const COPY_WITHIN: (Span, Span) = (Span::ZERO, Span::minutes(60));

/// One call of a log.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LoggedCall {
    /// How long after the log's first midnight it rang.
    pub at: Span,
    pub place: PlaceId,
    /// Its code, or `None` for a transfer between hospitals.
    pub code: Option<Code>,
}

/// The calls of a log, as they ring in one run. The seed still draws the patient behind each.
#[derive(Debug)]
pub struct LoggedDemand {
    calls: Vec<LoggedCall>,
    /// When each call rings, in order.
    rings: Vec<(Moment, CallNumber)>,
}

impl LoggedDemand {
    /// Plays a log that covers `covers` for `lasts`, starting it again as often as that takes.
    ///
    /// A `percent` under 100 leaves calls out, and one over it adds copies. A higher demand has all the calls
    /// of a lower one.
    pub fn new(calls: &[LoggedCall], covers: Span, lasts: Span, percent: u16, seed: Seed) -> Self {
        let mut rings = Vec::new();
        let rounds = lasts.as_millis().div_ceil(covers.as_millis().max(1));
        let all = (0..rounds).flat_map(|round| calls.iter().map(move |call| (round, call)));
        for (index, (round, call)) in (0..).zip(all) {
            let at = Moment::START + Span::millis(round * covers.as_millis()) + call.at;
            let luck = seed.dice(index * COPIES).fraction(Purpose::CallsInMinute);
            let copies = (f64::from(percent) / 100.0 + luck) as u64;
            for copy in 0..copies.min(COPIES) {
                let number = index * COPIES + copy;
                let later = if copy == 0 {
                    Span::ZERO
                } else {
                    seed.dice(number).span(Purpose::RingsAt, COPY_WITHIN)
                };
                rings.push((at + later, CallNumber(number)));
            }
        }
        rings.retain(|(at, _)| at.elapsed() < lasts);
        rings.sort_unstable();
        Self { calls: calls.to_vec(), rings }
    }

    /// When the call rings that is this far down the order, and its number.
    pub(crate) fn ring(&self, position: usize) -> Option<(Moment, CallNumber)> {
        self.rings.get(position).copied()
    }

    /// The logged call that a number stands for.
    pub(crate) fn call(&self, number: CallNumber) -> Option<LoggedCall> {
        let index = (number.0 / COPIES).checked_rem(self.calls.len() as u64)?;
        Some(self.calls[index as usize])
    }
}
