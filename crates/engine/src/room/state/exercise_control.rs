//! How the exercise is being run, and what has been put to the room.

use dispatch_geo::{Closure, Match, PlaceId, Point, Region};
use dispatch_rules::text::named;
use dispatch_rules::time::Moment;
use serde::{Deserialize, Serialize};

use crate::room::incident::IncidentId;
use crate::room::people::{Agency, Seat};
use crate::room::reason::Reason;

named! {
    /// Whether an exercise is practice, or an assessment with no aids.
    #[derive(Default)]
    Mode {
        #[default]
        Practice = "practice", "Practice";
        Assessment = "assessment", "Assessment";
    }
}

/// Something that hampers the room for a time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Disruption {
    /// The air ambulances are grounded.
    Storm,
    /// The map, the suggestions and the recommendations are lost.
    SystemDown,
    /// The quickest road between two places is closed.
    Road(PlaceId, PlaceId),
    /// The road at a point is closed.
    RoadAt(Point),
}

/// A message to the whole room, to one agency or to one seat.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Notice {
    pub from: String,
    pub text: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub about: Option<IncidentId>,
    /// The seat that it is for, if it is private.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<Seat>,
    /// The agency that it is for, if it is not for the whole room.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to_agency: Option<Agency>,
    /// The agency that sent it. One that an agency sends to itself is an entry in its log.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub from_agency: Option<Agency>,
}

/// A question that the clock stopped for, and what the room decided.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Discussion {
    pub at: Moment,
    pub question: String,
    pub decision: Option<Reason>,
}

/// The exercise's mode, with its disruptions, messages and discussions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ExerciseControl {
    pub mode: Mode,
    /// The disruptions in force, each with when it is due to end.
    pub disruptions: Vec<(Disruption, Moment)>,
    pub notices: Vec<(Moment, Notice)>,
    pub discussions: Vec<Discussion>,
    /// The title of each phase so far, with when it began.
    pub phases: Vec<(Moment, String)>,
    /// Whether someone stopped the exercise, so that it is not to be marked.
    pub stopped: bool,
}

impl Notice {
    /// Makes a message to the whole room, about no one incident.
    pub fn new(from: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            from: from.into(),
            text: text.into(),
            about: None,
            to: None,
            to_agency: None,
            from_agency: None,
        }
    }

    /// Makes a message from one agency's control to another, or with `None` to the whole room.
    pub fn between(from: Agency, to: Option<Agency>, text: impl Into<String>) -> Self {
        Self { from_agency: Some(from), to_agency: to, ..Self::new(from.to_string(), text) }
    }

    /// Whether it is for less than the whole room.
    pub fn is_private(&self) -> bool {
        self.to.is_some() || self.to_agency.is_some()
    }

    /// Whether it is an entry in an agency's own log.
    pub fn is_a_log_entry(&self) -> bool {
        self.from_agency.is_some() && self.from_agency == self.to_agency
    }

    /// Whether it belongs in an agency's log: it is for the whole room, or that agency sent or got it.
    pub fn concerns(&self, agency: Agency) -> bool {
        !self.is_private() || [self.from_agency, self.to_agency].contains(&Some(agency))
    }

    /// Who it is from and who it is for, such as "Aoife (Garda control) to Fire control".
    pub fn heading(&self) -> String {
        let from = match self.from_agency.map(|it| it.to_string()) {
            Some(agency) if agency != self.from && !self.is_a_log_entry() => {
                format!("{} ({agency})", self.from)
            }
            _ => self.from.clone(),
        };
        match self.to_agency {
            _ if self.is_a_log_entry() => format!("{from}, for the log"),
            Some(Agency::Hospital) => format!("{from} to the hospitals"),
            Some(to) => format!("{from} to {to}"),
            None => from,
        }
    }
}

impl Disruption {
    /// The closure of the quickest road between two spots, or of the road at one address that is named twice.
    pub(crate) fn closing(region: &Region, from: &Match, to: &Match) -> Option<Self> {
        let [start, end] = [from, to].map(|it| it.site(region));
        if from.address.is_some() && start == end {
            return Some(Self::RoadAt(start.point));
        }
        let point = region.point_between(&start, &end)?;
        let is_between_towns = from.address.is_none() && to.address.is_none();
        Some(if is_between_towns { Self::Road(from.place, to.place) } else { Self::RoadAt(point) })
    }

    /// Whether the region has every place that the disruption names.
    pub(crate) fn fits(self, region: &Region) -> bool {
        match self {
            Self::Road(from, to) => region.has_place(from) && region.has_place(to),
            Self::RoadAt(point) => point.is_on_earth(),
            _ => true,
        }
    }

    /// The road that it closes, if it closes one.
    pub(crate) fn closure(self) -> Option<Closure> {
        match self {
            Self::Road(from, to) => Some(Closure::Between(from, to)),
            Self::RoadAt(point) => Some(Closure::At(point)),
            _ => None,
        }
    }

    /// The news that the disruption has begun, or has ended.
    pub fn describe(self, region: &Region, begins: bool) -> String {
        let state = if begins { "closed" } else { "open again" };
        match (self, begins) {
            (Self::Storm, true) => "Storm: the air ambulances are grounded".into(),
            (Self::Storm, false) => "The storm has passed".into(),
            (Self::SystemDown, true) => "System failure: no map, suggestions or recommendations".into(),
            (Self::SystemDown, false) => "The system is back".into(),
            (Self::Road(from, to), _) => {
                format!("The road from {} to {} is {state}", region[from].name, region[to].name)
            }
            (Self::RoadAt(point), _) => {
                let town = region.nearest_place(point).map_or("", |it| &region[it].name);
                format!("{} near {town} is {state}", region.street_near(point).unwrap_or("The road"))
            }
        }
    }
}

impl ExerciseControl {
    /// The question that the clock has stopped for.
    pub fn open_discussion(&self) -> Option<&str> {
        self.discussions.last().filter(|it| it.decision.is_none()).map(|it| it.question.as_str())
    }

    /// Whether a disruption is in force.
    pub fn has(&self, disruption: Disruption) -> bool {
        self.disruptions.iter().any(|(it, _)| *it == disruption)
    }

    /// The roads that are closed.
    pub(crate) fn closed_roads(&self) -> impl Iterator<Item = Closure> {
        self.disruptions.iter().filter_map(|(it, _)| it.closure())
    }
}
