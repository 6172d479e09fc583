//! How a major emergency went, by measures that the record can settle. They are ours, and are no part of a
//! score.

use dispatch_geo::UnitKind;
use dispatch_rules::text::Named;
use dispatch_rules::time::{Moment, Span};

use crate::room::Centre;
use crate::room::incident::{Casualty, CasualtyOutcome, Category, Incident, Major, Stage};
use crate::room::major::checklist;

const FIRST_RESPONSE_WITHIN: Span = Span::minutes(5);
const STAGE_WITHIN: Span = Span::minutes(10);
const GRAVEST_GONE_WITHIN: Span = Span::minutes(90);

/// One thing that should have been so, and whether it was.
#[derive(Clone, Debug, PartialEq)]
pub struct Measure {
    pub aim: String,
    pub is_met: bool,
    pub found: String,
}

/// Each measure of one major emergency, as it stands.
pub fn measures(centre: &Centre, incident: &Incident, major: &Major) -> Vec<Measure> {
    let now = centre.state.now;
    let timed = |aim: String, at: Option<Moment>, within: Span| Measure {
        aim,
        is_met: at.is_some_and(|at| at.since(major.began) <= within),
        found: at.map_or("Not done".into(), |at| format!("After {}", at.since(major.began).clock())),
    };
    let officer =
        incident.response.assignments.iter().find(|it| centre.region[it.unit].kind == UnitKind::Officer);
    let called = [Stage::Standby, Stage::Declared].into_iter().filter_map(|it| major.reached(it)).min();

    let mut calls = checklist::all(major);
    calls.retain(|it| it.told.is_some() || it.is_late(now));
    let in_time = calls.iter().filter(|it| !it.is_late(now)).count();

    let gravest = || major.casualties.iter().filter(|it| it.first_category == Category::Immediate);
    let left = gravest().filter_map(|it| major.load_of(it));
    let soon = left.filter(|it| it.left.since(major.began) <= GRAVEST_GONE_WITHIN).count();
    let no_place = major.casualties.iter().filter(|it| it.had_no_place).count();
    let handed_over = major.casualties.iter().filter(|it| it.outcome.is_some()).count();
    let dead = major.casualties.iter().filter(|it| it.label.category == Category::Dead).count();
    let living = usize::from(major.outline.casualties).saturating_sub(dead);
    vec![
        timed(
            format!("An officer is sent within {FIRST_RESPONSE_WITHIN}"),
            officer.map(|it| it.sent),
            FIRST_RESPONSE_WITHIN,
        ),
        timed(format!("A standby or a declaration within {STAGE_WITHIN}"), called, STAGE_WITHIN),
        Measure {
            aim: "Everyone on the checklist is told in time".into(),
            is_met: !calls.is_empty() && in_time == calls.len(),
            found: format!("{in_time} of {} calls", calls.len()),
        },
        Measure {
            aim: format!("Everyone first triaged P1 leaves within {GRAVEST_GONE_WITHIN}"),
            is_met: major.untriaged() == 0 && soon == gravest().count(),
            found: format!("{soon} of {}", gravest().count()),
        },
        Measure {
            aim: "Nobody is sent to a hospital with no place for them".into(),
            is_met: no_place == 0,
            found: if no_place == 0 { "Nobody was".into() } else { format!("{no_place} had no place") },
        },
        Measure {
            aim: "Every living casualty is handed over".into(),
            is_met: major.is_cleared(),
            found: format!("{handed_over} of {living}"),
        },
    ]
}

/// What has become of the casualties, as a count for each outcome that any of them had. They add up to them
/// all.
pub fn toll(major: &Major) -> Vec<(String, usize)> {
    let count = |is_one: &dyn Fn(&Casualty) -> bool| major.casualties.iter().filter(|it| is_one(it)).count();
    let mut toll: Vec<_> = CasualtyOutcome::ALL
        .iter()
        .map(|outcome| (outcome.to_string(), count(&|it| it.outcome == Some(*outcome))))
        .collect();
    toll.extend([
        ("Dead when found".into(), count(&|it| it.first_category == Category::Dead)),
        (
            "Died waiting at the scene".into(),
            count(&|it| it.label.category == Category::Dead && it.first_category != Category::Dead),
        ),
        ("Not yet handed over".into(), count(&|it| it.load.is_some() && it.outcome.is_none())),
        ("Still at the scene".into(), major.at_the_scene()),
    ]);
    toll.retain(|(_, count)| *count > 0);
    toll
}
