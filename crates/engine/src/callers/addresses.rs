//! The real addresses that calls come from, in a region that has them, and how people say them.

use dispatch_geo::{Address, AddressKind, Match, PlaceId, Region};

use crate::rng::{Dice, Purpose};
use crate::room::incident::CallKind;
use crate::scenario::Caller;

/// How many addresses are drawn, to find one that a call-taker could find from what is said.
const TRIES: u64 = 12;
/// The shares of the calls that come by themselves which are from a house, and from a landmark. Ours.
const AT_HOME: f64 = 0.7;
const AT_A_LANDMARK: f64 = 0.2;
/// How far someone who is out of doors may be from the address that they give.
const OUTSIDE_M: u32 = 30;
/// The words that people put before a street's name, where a map puts them after it.
const SAID_FIRST: [&str; 6] = ["Lower", "Upper", "Middle", "North", "South", "Little"];

/// Where in a place a call that nobody wrote comes from. It is the place itself if that has no addresses.
pub(crate) fn drawn(region: &Region, dice: Dice, place: PlaceId) -> Match {
    let kind = match dice.and(1).fraction(Purpose::Spot) {
        ..AT_HOME => AddressKind::House,
        share if share < AT_HOME + AT_A_LANDMARK => AddressKind::Landmark,
        _ => AddressKind::Corner,
    };
    let address = region.address_in(place, kind, dice.fraction(Purpose::Spot));
    address.map_or(Match::of_a_place(place), |(it, _)| Match::of_an_address(it))
}

/// A written caller's real address, and their words for it. `written` is the spot that was written for them.
pub(super) fn of_a_caller(
    region: &Region,
    dice: Dice,
    caller: &Caller,
    at: &Match,
    written: &str,
) -> Option<(Address, String)> {
    if caller.kind == CallKind::Transfer {
        return None;
    }
    let wanted = match &caller.at {
        _ if !caller.gives_a_door() && !caller.gives_a_postcode() => AddressKind::Landmark,
        None => AddressKind::House,
        Some(_) => {
            *dice.pick(Purpose::Spot, &[AddressKind::House, AddressKind::Corner, AddressKind::Landmark])?
        }
    };
    let (address, kind) = match &at.address {
        Some(named) => (named.clone(), AddressKind::House),
        None => findable(region, dice, at.place, wanted, caller.gives_a_postcode())?,
    };
    let name = as_it_is_said(&address.name, dice);
    // "The chipper on Main Street" keeps its chipper, and takes the real street.
    let what = caller.at.as_ref().map(|_| written.split(" on ").next().unwrap_or(written));
    let spot = match (what, kind) {
        (None, AddressKind::House) => return Some((address, name)),
        (_, AddressKind::Corner) => format!("{} at the corner of {name}", what.unwrap_or("the house")),
        _ => format!("{} beside {name}", what.unwrap_or("the house")),
    };
    Some((Address { within_m: address.within_m.max(OUTSIDE_M), ..address }, spot))
}

/// An address whose own name, when it is typed, leads back to it. One with a postcode is preferred if it is `needed`.
fn findable(
    region: &Region,
    dice: Dice,
    place: PlaceId,
    wanted: AddressKind,
    needed: bool,
) -> Option<(Address, AddressKind)> {
    let draw = |number| region.address_in(place, wanted, dice.and(10 + number).fraction(Purpose::Spot));
    let is_found = |(address, _): &(Address, AddressKind)| {
        let found = region.look_up(&region.address_in_full(address), "");
        found.likely().and_then(|it| it.address.as_ref()).is_some_and(|it| it.finds(address))
    };
    let with_a_postcode =
        (0..if needed { 10 * TRIES } else { 0 }).filter_map(draw).filter(|(it, _)| it.postcode.is_some());
    with_a_postcode.chain((0..TRIES).filter_map(draw)).find(is_found).or_else(|| draw(0))
}

/// "14 Abbey Street Lower" is as often "14 Lower Abbey Street".
fn as_it_is_said(name: &str, dice: Dice) -> String {
    let turned = || {
        let (number, street) = name.split_once(' ').filter(|(it, _)| it.starts_with(char::is_numeric))?;
        let (street, last) = street.rsplit_once(' ').filter(|(_, it)| SAID_FIRST.contains(it))?;
        Some(format!("{number} {last} {street}")).filter(|_| dice.and(2).fraction(Purpose::Wording) < 0.6)
    };
    turned().unwrap_or_else(|| name.into())
}
