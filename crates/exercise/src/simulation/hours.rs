//! The hours that a change of roster gives a crew, as a person writes them.

use std::fmt;
use std::str::FromStr;

use dispatch_engine::experiment::DutyHours;
use dispatch_rules::text::excerpt;
use dispatch_rules::time::Span;

/// When an ambulance is rostered.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hours {
    Always,
    /// The usual day, from 07:00 to 23:00.
    Day,
    Own(DutyHours),
}

/// Reads a time of day: "8", "08:30", "8.30" or "0830". Midnight can be 0 or 24.
fn time_of_day(text: &str) -> Option<Span> {
    let text = text.trim();
    let run_together = || text.split_at_checked(2).filter(|_| text.len() == 4);
    let (hours, minutes) = text.split_once([':', '.']).or_else(run_together).unwrap_or((text, "00"));
    let is_two_digits = minutes.len() == 2;
    let (hours, minutes) = (u64::from(hours.parse::<u8>().ok()?), u64::from(minutes.parse::<u8>().ok()?));
    let is_on_the_clock = is_two_digits && minutes < 60 && hours * 60 + minutes <= 24 * 60;
    is_on_the_clock.then(|| Span::minutes(hours % 24 * 60 + minutes))
}

impl FromStr for Hours {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let written = text.trim().to_lowercase().replace(" to ", "-").replace('–', "-");
        let times = written.split_once('-').and_then(|(from, to)| time_of_day(from).zip(time_of_day(to)));
        match (written.as_str(), times) {
            ("24" | "24h" | "24/7", _) => Ok(Self::Always),
            ("day", _) => Ok(Self::Day),
            (_, Some((from, to))) if from == to => Ok(Self::Always),
            (_, Some((from, to))) => Ok(Self::Own(DutyHours { from, to })),
            _ => Err(format!("\"{}\" should be 24h, day, or hours like 08:00-20:00", excerpt(text))),
        }
    }
}

impl fmt::Display for Hours {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clock = |it: &Span| format!("{:02}:{:02}", it.as_seconds() / 3600, it.as_seconds() / 60 % 60);
        match self {
            Self::Always => f.write_str("round the clock"),
            Self::Day => f.write_str("from 07:00 to 23:00"),
            Self::Own(DutyHours { from, to }) => write!(f, "from {} to {}", clock(from), clock(to)),
        }
    }
}
