//! The automatic call-taker for calls that have no written caller, only a [`DrawnCall`]. It hears every
//! call right, and takes a person's time over it.

use dispatch_geo::{HospitalId, HospitalModel, Pathway, Travel};
use dispatch_rules::Code;
use dispatch_rules::call_taking::abort::AbortReason;
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::patient::Answer;
use dispatch_rules::response::pandemic::Disposition;
use dispatch_rules::response::transfer::{Requester, Timeframe};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::Row;
use dispatch_rules::text::Named;
use dispatch_rules::time::{Moment, Span};

use crate::callers::addresses;
use crate::patients::{DrawnCall, HiddenPatient, Origin, Request};
use crate::rng::{Dice, Purpose};
use crate::room::call_taking::no_vehicle;
use crate::room::incident::{CallKind, CanTravel, Fact, Field, Incident, Joining, Reply, TransferReply};
use crate::room::triage::priority;
use crate::room::{Action, Centre, Reason};

/// How long a line rings before the automatic call-taker answers it.
pub(crate) const ANSWERS_IN: Span = Span::seconds(3);
/// How long the automatic call-taker pauses before each question to a written caller.
pub(crate) const THINKS_FOR: Span = Span::seconds(3);
const FIRST_ANSWERS: (Span, Span) = (Span::seconds(25), Span::seconds(55));
const CODING: (Span, Span) = (Span::seconds(70), Span::seconds(170));
const CANNOT_TRAVEL: f64 = 0.25;
/// How long after a patient gets worse their caller is through to the room again.
const RINGS_AGAIN_IN: Span = Span::seconds(75);
/// How many of the latest calls a duplicate may be about.
const RECENT_CALLS: usize = 20;

/// When the call-taker's next step on this call is due.
pub(crate) fn next_due(dice: Dice, incident: &Incident) -> Moment {
    let step = if incident.location.place.is_none() {
        (Purpose::FirstAnswers, FIRST_ANSWERS)
    } else {
        (Purpose::Coding, CODING)
    };
    incident.call.stamp(Stamp::Opened).unwrap_or_default() + dice.span(step.0, step.1)
}

/// The call-taker's next step: record the first answers, code the call, or finish it.
pub(crate) fn next_action(dice: Dice, truth: DrawnCall, centre: &Centre, incident: &Incident) -> Action {
    let answer = |yes| if yes { Answer::Yes } else { Answer::No };
    let mut actions = Vec::with_capacity(7);
    if incident.kind() != CallKind::Emergency {
        return Action::TakeAs(CallKind::Emergency);
    }
    if let Some(action) = unusual_call(dice, truth, centre, incident) {
        return action;
    }
    if incident.location.place.is_none() {
        actions.push(addresses::drawn(&centre.region, dice, truth.place).into());
        let facts = [
            Fact::Age(truth.age),
            Fact::Sex(Some(truth.sex)),
            Fact::Awake(answer(!truth.in_arrest && !truth.unconscious)),
            Fact::Breathing(answer(!truth.in_arrest)),
        ];
        actions.extend(
            facts
                .into_iter()
                .chain((truth.patients > 1).then_some(Fact::Patients(truth.patients)))
                .map(Action::Record),
        );
    } else if incident.triage.first_triaged.is_none()
        && let Some(triage) = triage(truth, centre, incident)
    {
        actions.push(triage);
        // A flu call may have advice to be read first.
        actions.extend(truth.code.protocol().is_clinical().then_some(Action::EndCall { confirmed: false }));
    } else if incident.triage.disposition == Disposition::OwnWay && incident.patient.can_travel.is_none() {
        let can = dice.fraction(Purpose::Finding) >= CANNOT_TRAVEL;
        actions.push(Action::Reply(Reply::CanTravel(if can {
            CanTravel::Yes
        } else {
            CanTravel::NeedsTransport
        })));
    } else {
        actions.extend(
            no_vehicle::advice(centre, incident)
                .map(|_| Action::Tell)
                .into_iter()
                .chain([Action::EndCall { confirmed: false }]),
        );
    }
    Action::Several(actions)
}

fn triage(truth: DrawnCall, centre: &Centre, incident: &Incident) -> Option<Action> {
    match row_for(&centre.rules, truth.code) {
        Some(row) if priority::death_needs_reason(centre, incident, row) => {
            Some(Action::Code(row.code.to_string(), Some(Reason::ours("The caller leaves no doubt"))))
        }
        Some(row) => Some(Action::Choose(row.code.clone())),
        None if incident.triage.priority().is_some() => None,
        None => Some(Action::Override(
            centre.rules.priority_of_level(truth.code.level()),
            Reason::ours("No code fits"),
        )),
    }
}

/// The table's row for a code. A suffix that the table lacks is left off (C10).
pub(crate) fn row_for(rules: &RuleSet, code: Code) -> Option<&Row> {
    rules.table().row_of(code).or_else(|| rules.table().row_of(code.with_suffix(None)))
}

/// All that is done on a call that brings no new emergency. `None` if it is to be taken as an ordinary call.
fn unusual_call(dice: Dice, truth: DrawnCall, centre: &Centre, incident: &Incident) -> Option<Action> {
    if incident.triage.priority().is_some() || incident.location.place.is_some() {
        return None;
    }
    match truth.request {
        Request::Patient => None,
        // Half of them are plain from the start. The rest are found out only by the crew.
        Request::Hoax => (dice.fraction(Purpose::Temper) < 0.5)
            .then_some(Action::Abort { reason: AbortReason::Hoax, confirmed: true }),
        Request::Duplicate => {
            let is_waiting = |it: &&Incident| {
                it.location.place.is_some() && it.kind() == CallKind::Emergency && it.patients_waiting() > 0
            };
            // It brings no patient even with nobody waiting, or a quicker fleet would meet more patients.
            Some(match centre.state.live().rev().take(RECENT_CALLS).find(is_waiting) {
                Some(original) => Action::Join(original.id, Joining::Duplicate),
                None => Action::Abort { reason: AbortReason::NotEms, confirmed: true },
            })
        }
        Request::Transfer => transfer(dice, truth, centre),
    }
}

/// The whole of a Protocol 37 call: from the nearest emergency department, to the nearest model 4 hospital beyond it.
fn transfer(dice: Dice, truth: DrawnCall, centre: &Centre) -> Option<Action> {
    let (region, rules) = (&centre.region, &centre.rules);
    let (from, _) = region.destination(&region[truth.place].site, Pathway::Adult, Travel::ROAD, |_| true)?;
    let is_tertiary = |id: HospitalId| id != from && region[id].model == HospitalModel::Four;
    let (to, _) = region.destination(&region[from].site, Pathway::Adult, Travel::ROAD, is_tertiary)?;
    let timeframe = *dice.pick(Purpose::Coding, Timeframe::ALL)?;
    let row = rules.transfer_row(timeframe)?;
    let replies = [
        TransferReply::Requester(Requester::Registrar),
        TransferReply::TimeCritical(true),
        TransferReply::From(from),
        TransferReply::To(to),
        TransferReply::Timeframe(timeframe),
        TransferReply::TeamTravels(true),
    ];
    let fields = [
        Field::Phone,
        Field::Ward,
        Field::Patient,
        Field::Condition,
        Field::ReceivingWard,
        Field::Consultant,
    ];
    let actions = ([Action::TakeAs(CallKind::Transfer)].into_iter())
        .chain(replies.map(|it| Action::Reply(Reply::Transfer(it))))
        .chain(fields.map(|it| Action::Enter(it, "As given to a colleague".into())))
        .chain([Action::Choose(row.code.clone()), Action::EndCall { confirmed: false }]);
    Some(Action::Several(actions.collect()))
}

/// What comes of it when a caller that nobody wrote rings again, and when they do: to cancel, or because the
/// patient is worse.
pub(crate) fn rings_again(
    patient: &HiddenPatient<'_>,
    centre: &Centre,
    incident: &Incident,
) -> Option<(Moment, Action)> {
    let has_help = incident.response.has_anyone_arrived();
    if has_help
        || incident.call.is_with_a_person()
        || !matches!(patient.origin, Origin::Drawn(_) | Origin::Coded)
    {
        return None;
    }
    let priority = incident.triage.priority()?;
    let Some((_, worsened)) = centre.trainer_state.worsened(incident.id) else {
        let may_cancel = !incident.call.has_caller() && incident.triage.arrest.is_none();
        let close = || Action::Close { reason: Reason::ours("Cancelled by the caller"), confirmed: false };
        return patient.cancels_at().filter(|_| may_cancel).map(|at| (at, close()));
    };
    let now_is = &patient.condition().told.as_ref()?.patient;
    let (awake, breathing) = (now_is.awake(), now_is.breathing());
    if (incident.patient.awake, incident.patient.breathing) == (Some(awake), Some(breathing)) {
        return None;
    }
    let row = now_is.codes.iter().find_map(|it| row_for(&centre.rules, *it));
    let recode = row.filter(|it| centre.rules.priority_of(it).outranks(priority)).map(|it| {
        Action::Code(
            it.code.to_string(),
            Some(Reason::ours("The caller has rung again, and the patient is worse")),
        )
    });
    let facts = [Fact::Awake(awake), Fact::Breathing(breathing)].map(Action::Record);
    Some((*worsened + RINGS_AGAIN_IN, Action::Several(facts.into_iter().chain(recode).collect())))
}
