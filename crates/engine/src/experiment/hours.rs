//! The hours of a crew that works neither round the clock nor the usual day.

use dispatch_rules::time::Span;

const DAY: Span = Span::minutes(24 * 60);

/// The times of day at which a crew comes on duty and goes off. They may run through midnight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DutyHours {
    pub from: Span,
    pub to: Span,
}

impl DutyHours {
    /// Whether the crew is on duty at `time`, counted from any midnight, and how long it is until that changes.
    pub(crate) fn at(self, time: Span) -> (bool, Span) {
        let after_the_start =
            |time: Span| Span::millis((time + DAY - self.from).as_millis() % DAY.as_millis());
        let (worked, length) = (after_the_start(time), after_the_start(self.to));
        if worked < length { (true, length - worked) } else { (false, DAY - worked) }
    }
}
