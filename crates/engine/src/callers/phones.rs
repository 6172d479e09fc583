//! What the telephone network sends with a written call: its number, and where a mobile is. The figures are ours.

use std::f64::consts::TAU;
use std::sync::Arc;

use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::time::{Moment, Span};

use crate::rng::{Dice, Purpose};
use crate::room::incident::{CallKind, Circle, Trace};
use crate::scenario::{ActiveCaller, Manner};

/// The share of the calls from a home that are on a landline.
const LANDLINE: f64 = 0.2;
/// The share of mobiles that send their own position, and how far out that can be in metres.
const OWN_POSITION: (f64, [f64; 2]) = (0.7, [15.0, 120.0]);
/// How far out the position is when only the mast is known: on real streets, and on a schematic map.
const BY_THE_MAST: [[f64; 2]; 2] = [[400.0, 2500.0], [6000.0, 20_000.0]];
/// The share of positions that come late, and when those and the others come.
const LATE: f64 = 0.25;
const COMES_AFTER: [(Span, Span); 2] =
    [(Span::seconds(2), Span::seconds(12)), (Span::seconds(30), Span::seconds(90))];

/// What the network has still to send about a call that a person is taking, and when it does.
pub(crate) fn next_trace(dice: Dice, active: ActiveCaller<'_>) -> Option<(Moment, Arc<Trace>)> {
    let (caller, call) = (active.caller, &active.incident.call);
    let opened = call
        .stamp(Stamp::Opened)
        .filter(|_| caller.kind == CallKind::Emergency && call.is_with_a_person())?;
    let luck = |number| dice.and(number).fraction(Purpose::Phone);
    let is_at_home = caller.at.is_none() && !active.is_lost() && caller.manner != Manner::PasserBy;
    let is_a_mobile = caller.manner != Manner::Silent && !(is_at_home && luck(1) < LANDLINE);
    let trace = |circle| Arc::new(Trace { phone: active.cast.phone.clone(), is_a_mobile, circle });
    let Some(sent) = &active.incident.location.trace else { return Some((opened, trace(None))) };
    if !is_a_mobile || sent.circle.is_some() {
        return None;
    }
    // A caller who is lost or cut off is there to teach how such a one is found, so their phone is little help.
    let has_an_address = active.cast.address.is_some();
    let is_exact = has_an_address && luck(2) < OWN_POSITION.0 && !active.is_lost() && caller.abort.is_none();
    let [least, most] = if is_exact { OWN_POSITION.1 } else { BY_THE_MAST[usize::from(!has_an_address)] };
    let metres = least * (most / least).powf(luck(3));
    let (out_km, (north, east)) = (0.8 * luck(4).sqrt() * metres / 1000.0, (TAU * luck(5)).sin_cos());
    let middle = active.cast.point(active.region).moved(out_km * north, out_km * east);
    let after = dice.and(6).span(Purpose::Phone, COMES_AFTER[usize::from(luck(7) < LATE)]);
    Some((opened + after, trace(Some(Circle { middle, radius_m: metres.ceil() as u32 }))))
}
