//! Checks on what comes from a file or a host, which might name anything.

use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::terms::Priority;
use dispatch_rules::time::Moment;

use super::event::{Event, Record, RoomEvent};
use super::world_options::WorldOptions;
use crate::room::incident::{
    Asker, Carrier, Change, CrewReport, Decision, DeskChange, Incident, MajorChange, PractitionerReply,
    Reply, TransferReply,
};

impl Incident {
    /// Whether every place, hospital, unit and priority that the incident names exists.
    pub(crate) fn fits(&self, rules: &RuleSet, region: &Region) -> bool {
        let hospitals = [
            self.location.at_hospital,
            self.response.destination,
            self.transfer.from,
            self.transfer.to,
            self.practitioner.going_to,
        ];
        let crews = self
            .clinical
            .consults
            .iter()
            .filter_map(|it| if let Asker::Crew(unit) = it.asker { Some(unit) } else { None });
        let mut units = self
            .response
            .assignments
            .iter()
            .map(|it| it.unit)
            .chain(self.response.radio.iter().map(|it| it.unit))
            .chain(self.response.escalations.iter().map(|it| it.0))
            .chain(self.response.report.iter().map(|(it, _)| it.unit))
            .chain(self.response.kept_off.iter().copied())
            .chain(crews);
        let by_hand = self.triage.overridden.iter().chain(&self.clinical.triaged).map(|it| it.0);
        let mut priorities = self
            .triage
            .spells
            .iter()
            .map(|it| it.priority)
            .chain(self.triage.missed.iter().copied())
            .chain(self.links.iter().filter_map(|it| it.priority))
            .chain(self.triage.raised.as_ref().map(|it| it.0))
            .chain(by_hand);
        [Change::Located(self.location.place), Change::Meeting(self.location.meeting)]
            .into_iter()
            .chain(self.location.address.clone().map(Change::Pinned))
            .chain(self.location.trace.clone().map(Change::Traced))
            .all(|it| Event::Incident(self.id, it).fits(rules, region))
            && hospitals
                .into_iter()
                .chain(
                    self.response
                        .assignments
                        .iter()
                        .flat_map(|it| [it.destination, it.at_hospital.map(|it| it.0)]),
                )
                .flatten()
                .all(|it| region.has_hospital(it))
            && units.all(|it| region.has_unit(it))
            && priorities.all(|priority| rules.has_priority(priority))
            && self.call.is_whole()
            && self.major.iter().map(|it| it.names()).all(|(hospitals, units)| {
                hospitals.into_iter().all(|it| region.has_hospital(it))
                    && units.into_iter().all(|it| region.has_unit(it))
            })
    }
}

impl Record {
    /// Whether the record's time is possible, and all that its events name exists.
    pub fn fits(&self, rules: &RuleSet, region: &Region) -> bool {
        self.at <= Moment::LAST && self.events.iter().all(|it| it.fits(rules, region))
    }
}

impl Event {
    /// Whether all that the event names exists in these rules and this region.
    pub fn fits(&self, rules: &RuleSet, region: &Region) -> bool {
        let known = |priority: &Priority| rules.has_priority(*priority);
        let change = match self {
            Self::Room(RoomEvent::Pressure(id, _) | RoomEvent::Places(id, _)) => {
                return region.has_hospital(*id);
            }
            Self::Room(RoomEvent::SetUp(world_options)) => {
                return world_options.calls_per_day <= WorldOptions::MAX_CALLS_PER_DAY;
            }
            Self::Room(RoomEvent::Disrupted(what, _)) => return what.fits(region),
            Self::Trainer(event) => return event.fits(region),
            Self::Room(_) => return true,
            Self::Unit(unit, status) => return region.has_unit(*unit) && status.fits(region),
            Self::Incident(_, change) => change,
        };
        match change {
            Change::Located(place) => place.is_none_or(|place| region.has_place(place)),
            Change::Pinned(address) => region.has_address(address),
            Change::Traced(trace) => trace.circle.is_none_or(|it| it.middle.is_on_earth()),
            Change::Overridden(priority, _)
            | Change::Raised(priority, _)
            | Change::Graded { priority, .. }
            | Change::Desk(DeskChange::Triaged(priority, _))
            | Change::TargetMissed(priority) => known(priority),
            Change::UnitDestination(unit, id) => region.has_unit(*unit) && region.has_hospital(*id),
            Change::Destination(id)
            | Change::Replied(
                Reply::Transfer(TransferReply::From(id) | TransferReply::To(id))
                | Reply::Practitioner(PractitionerReply::GoingTo(id)),
            ) => region.has_hospital(*id),
            Change::Meeting(Some(it)) => {
                region.has_site(&it.site) && region.has_place(it.near) && region.has_unit(it.unit)
            }
            Change::Major(MajorChange::Reported(report)) => region.has_unit(report.from),
            Change::Major(MajorChange::Left(Carrier::Unit(unit), id, _)) => {
                region.has_unit(*unit) && region.has_hospital(*id)
            }
            Change::Major(
                MajorChange::Left(_, id, _)
                | MajorChange::Turned(_, id)
                | MajorChange::NoPlace(id, _)
                | MajorChange::Decided(_, Decision::Direct(_, Some(id))),
            ) => region.has_hospital(*id),
            Change::CrewsTold(units, _) => units.iter().all(|it| region.has_unit(*it)),
            Change::PreAlerted(unit, id) => region.has_unit(*unit) && region.has_hospital(*id),
            Change::Linked(link) => link.priority.iter().all(known),
            Change::Recommended(units) => units.iter().all(|(_, it)| region.has_unit(it.unit)),
            Change::Assigned { unit, .. }
            | Change::Arrived(unit)
            | Change::Redirected(unit)
            | Change::Escalated(unit, _)
            | Change::Desk(DeskChange::Consulted(Asker::Crew(unit), _))
            | Change::Radioed(unit, _)
            | Change::Conveyed(unit)
            | Change::CrewCalled(unit)
            | Change::KeptOff(unit)
            | Change::Reported(CrewReport { unit, .. })
            | Change::Released(unit, _) => region.has_unit(*unit),
            _ => true,
        }
    }
}
