//! An incident in a few words, the same wherever it is listed.

use super::{Centre, Cover, Event, Field, Incident, IncidentId};
use crate::region::UnitId;
use crate::rules::text::{excerpt, words};
use crate::rules::time::{Moment, Span};

impl Centre {
    pub fn whereabouts(&self, incident: &Incident) -> String {
        incident.place.map_or("No location".into(), |place| self.region.place_name(place))
    }

    /// Its code and description, or failing that the caller's words.
    pub fn headline(&self, incident: &Incident) -> String {
        match (self.row(incident), incident.text(Field::Words).trim()) {
            (Some(row), _) => format!("{} {}", row.code, row.description),
            (None, "") => "Not coded".into(),
            (None, said) => format!("Not coded: {}", excerpt(said)),
        }
    }

    /// Its response clock, which stops when the target's unit arrives.
    pub fn running_clock(&self, incident: &Incident) -> Span {
        let until = incident.ending.as_ref().map_or(self.state.now, |(_, at)| *at);
        self.timed_response(incident).or(incident.clock().map(|clock| until.since(clock))).unwrap_or_default()
    }

    /// "12:30 left", "01:10 over", "Met" or "Missed".
    pub fn against_target(&self, incident: &Incident) -> String {
        let now = self.state.now;
        match self.due(incident) {
            Some(due) if now < due => format!("{} left", (due.since(now) + Span::millis(999)).clock()),
            Some(due) => format!("{} over", now.since(due).clock()),
            None if self.is_late(incident) => "Missed".into(),
            None if self.timed_response(incident).is_some() => "Met".into(),
            None => "No target".into(),
        }
    }

    /// What its ambulance is doing, or that it has none.
    pub fn progress(&self, incident: &Incident) -> String {
        let lead = incident.units().min_by_key(|it| {
            (!it.conveyed, !self.region[it.unit].carries_patients(), self.time_to_scene(it.unit))
        });
        match lead {
            _ if incident.held => "Held".into(),
            Some(_) if self.is_waiting(incident) => "Needs an ambulance".into(),
            Some(lead) => {
                format!("{} {}", self.call_sign(lead.unit), self.unit_doing(lead.unit).to_lowercase())
            }
            None if incident.on_call.is_some() => "Waiting, on the line".into(),
            None => "Waiting".into(),
        }
    }

    pub fn describe_cover(&self, cover: &Cover) -> String {
        match *cover {
            Cover::Send(it) => format!("{}, {}", self.call_sign(it.unit), it.eta.estimate()),
            Cover::Shared(unit) => format!("{}, as above", self.call_sign(unit)),
            Cover::Met(unit) => format!("{} {}", self.call_sign(unit), self.unit_doing(unit).to_lowercase()),
            Cover::Enough(people) => format!("{people} people"),
            Cover::Nobody(why) => why.into(),
        }
    }

    pub fn history(&self, id: IncidentId, log: &[(Moment, Event)]) -> impl Iterator<Item = (Moment, String)> {
        let own = log.iter().filter(move |(_, event)| event.incident() == Some(id));
        own.filter_map(|(at, event)| Some((*at, self.narrate(event)?)))
    }

    /// The units whose call sign, kind, base or status has every word that is `wanted`.
    pub fn units_matching(&self, wanted: &str) -> Vec<UnitId> {
        let wanted: Vec<String> = words(wanted).map(|(_, word)| word).take(8).collect();
        let fits = |unit: &UnitId| {
            let (kind, doing) = (self.unit_kind(*unit), self.unit_doing(*unit));
            let about = format!("{} {kind} {} {doing}", self.call_sign(*unit), self.region[*unit].base);
            wanted.iter().all(|wanted| words(&about).any(|(_, word)| word.starts_with(wanted)))
        };
        self.region.fleet().map(|(id, _)| id).filter(|unit| wanted.is_empty() || fits(unit)).collect()
    }
}
