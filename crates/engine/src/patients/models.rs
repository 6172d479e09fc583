//! The published models of what time does to a patient's chance.
//! `docs/reference/patients.md` says how each is used.
//!
//! Each gives a chance from 0 to 1, and is an estimate for a group of such patients, never a forecast for one.

use dispatch_rules::time::Span;

/// The chance of leaving hospital alive after a witnessed arrest with a shockable rhythm. Both times count from
/// the collapse.
///
/// It is the simplified model of Valenzuela and others, Circulation, 1997.
pub fn shockable_arrest(to_cpr: Span, to_shock: Span) -> f64 {
    1.0 / (1.0 + (-0.260 + 0.106 * to_cpr.as_minutes() + 0.139 * to_shock.as_minutes()).exp())
}

/// The chance of being alive about three years after a heart attack, by the time from the call until the artery
/// is opened.
///
/// Terkelsen and others, JAMA, 2010, found that 15.4% died where that took up to an hour, and that each hour
/// multiplied the hazard by 1.10.
pub fn heart_attack(system_delay: Span) -> f64 {
    let hours_over = (system_delay.as_minutes() / 60.0 - 1.0).max(0.0);
    (1.0 - 0.154_f64).powf(1.10_f64.powf(hours_over))
}

/// The chance of no significant disability after a stroke, by the time from its onset to thrombolysis.
///
/// In Emberson and others, Lancet, 2014, 965 of the 3,365 who were not treated did so well. Treatment multiplied the
/// odds by 1.75 within 3 hours, and by 1.26 within 4.5.
pub fn stroke(to_treatment: Span) -> f64 {
    let odds_ratio = match to_treatment.as_minutes() {
        ..=180.0 => 1.75,
        ..=270.0 => 1.26,
        _ => 1.0,
    };
    let odds = odds_ratio * 965.0 / (3365.0 - 965.0);
    odds / (1.0 + odds)
}
