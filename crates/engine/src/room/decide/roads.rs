//! What a disruption does to the units that are on the road.

use dispatch_rules::time::Moment;

use super::Decided;
use crate::room::Centre;
use crate::room::incident::Change;
use crate::room::state::{Disruption, Event, RoomEvent};

/// Starts or ends a disruption. Each unit whose way a closed road now blocks turns where it is.
pub(super) fn disrupt(centre: &Centre, what: Disruption, until: Option<Moment>) -> Decided<Vec<Event>> {
    if !what.fits(&centre.region) {
        refuse!("There is no such road in this region.");
    }
    let mut events = vec![Event::Room(RoomEvent::Disrupted(what, until))];
    let Some(closure) = what.closure().filter(|_| until.is_some()) else { return Ok(events) };
    let (region, now) = (centre.region_with(closure), centre.state.now);
    for (unit, _) in region.fleet() {
        let status = centre.status(unit);
        let Some(old) = status.journey().filter(|it| region.is_blocked(it, now)) else { continue };
        let Some(new) = region.journey(centre.site_of(unit), old.to, old.by, now) else { continue };
        let news = format!(
            "{} is going round a closed road, and is {} away",
            centre.call_sign(unit),
            new.arrives.since(now).estimate()
        );
        events.extend(status.incident().map(|id| Event::Incident(id, Change::Remark(news))));
        let mut turned = status.clone();
        if let Some(journey) = turned.journey_mut() {
            *journey = new;
        }
        events.push(Event::Unit(unit, turned));
    }
    Ok(events)
}
