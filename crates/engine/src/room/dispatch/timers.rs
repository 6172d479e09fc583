//! Timers on the crews, which tell a dispatcher when to call one. The limits are ours.

use dispatch_geo::UnitId;
use dispatch_rules::text::named;
use dispatch_rules::time::{Moment, Span};

use crate::room::Centre;
use crate::room::incident::{Assignment, Incident};
use crate::room::state::Status;

/// How long past its usual turnout a unit may be in going mobile.
const TO_GO_MOBILE: Span = Span::seconds(90);
/// How long past its expected time a unit may be in arriving.
const TO_ARRIVE: Span = Span::minutes(3);
/// How long a crew may be at a scene with no word from them.
const ON_SCENE: Span = Span::minutes(45);
const AT_HOSPITAL: Span = Span::minutes(60);

named! {
    /// What a crew is overdue for. Its word is its flag in the queue.
    Timer {
        NotMobile = "NOT MOBILE", "has not gone mobile";
        NotArrived = "NOT THERE", "has not arrived";
        NotHeardFrom = "NO WORD", "has not been heard from";
        LongHandover = "HANDOVER", "is still at the hospital";
    }
}

impl Timer {
    /// How long after a call to the crew the timer runs out again.
    fn repeats_after(self) -> Span {
        Span::minutes(match self {
            Self::NotMobile => 2,
            Self::NotArrived => 5,
            Self::NotHeardFrom | Self::LongHandover => 30,
        })
    }
}

/// The timer that is running on a unit, and when it first runs out.
pub(crate) fn running(centre: &Centre, incident: &Incident, id: UnitId) -> Option<(Timer, Moment)> {
    let unit = centre.state.unit(id);
    Some(match &unit.status {
        Status::Mobilising(_) => (Timer::NotMobile, unit.since + centre.region[id].turnout() + TO_GO_MOBILE),
        Status::Mobile(_, journey) => (Timer::NotArrived, journey.arrives + TO_ARRIVE),
        Status::OnScene(..) if incident.location.meeting.is_some() || incident.major.is_some() => {
            return None;
        }
        Status::OnScene(..) | Status::StandingOff(..) => {
            let report = incident.response.report.iter().map(|(_, at)| *at);
            let spoke = report.chain(incident.response.radio.iter().map(|it| it.at));
            (Timer::NotHeardFrom, spoke.fold(unit.since, Moment::max) + ON_SCENE)
        }
        Status::AtHospital(..) => (Timer::LongHandover, unit.since + AT_HOSPITAL),
        _ => return None,
    })
}

/// Each unit on an incident whose timer has run out, and that has not just been called.
pub fn overdue(centre: &Centre, incident: &Incident) -> impl Iterator<Item = (UnitId, Timer)> {
    incident.response.units().filter_map(move |&Assignment { unit, called, .. }| {
        let (timer, due) = running(centre, incident, unit)?;
        let again =
            called.filter(|at| *at >= centre.state.unit(unit).since).map(|at| at + timer.repeats_after());
        (centre.state.now >= due.max(again.unwrap_or(due))).then_some((unit, timer))
    })
}
