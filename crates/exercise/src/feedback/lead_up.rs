//! Finds the moment before a mistake, when it could still have been avoided.
//!
//! A finding is dated when it was found, which is often when the call ended or the unit was at last sent.

use std::collections::{BTreeMap, BTreeSet};

use dispatch_engine::marking::{Fault, Finding, Work};
use dispatch_engine::room::incident::{Change, Incident, IncidentId, Speaker};
use dispatch_engine::room::state::{Event, Record, RoomEvent};
use dispatch_engine::room::{Author, Role, Seat};
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::time::{Moment, Span};

use super::stage::{Stage, instruction_at_fault};

/// A second try keeps what happened before its moment, so one that is to keep an event starts this long after.
const INSTANT: Span = Span::millis(1);
/// How long before something falls due a person is put back, to get their bearings.
const RUN_UP: Span = Span::seconds(5);
/// A line that rang for longer than this is tried again from its first ring.
const PROMPT_ANSWER: Span = Span::seconds(10);

/// Where to watch a mistake from, and where to try it again from.
#[derive(Clone, Copy, Debug)]
pub(super) struct LeadUp {
    pub show_from: Moment,
    pub try_from: Moment,
}

/// The turning points of an exercise, gathered in one pass over its records.
#[derive(Default)]
pub(super) struct Turns {
    /// Each time that a person began a spell with a caller, and since when they had been free to.
    spells: BTreeMap<(IncidentId, Seat), Vec<(Moment, Moment)>>,
    /// Each time that a role went to a colleague, or with `false` came back.
    hand_overs: Vec<(Role, bool, Moment)>,
    /// Each moment at which a person sent to an incident, or closed it.
    decisions: BTreeSet<(IncidentId, Moment)>,
}

fn before(at: Moment, span: Span) -> Moment {
    Moment::START + (at.elapsed() - span)
}

impl Turns {
    /// Reads an exercise's records.
    pub fn of(log: &[Record]) -> Self {
        let mut turns = Self::default();
        let (mut on_the_line, mut freed) = (BTreeMap::new(), BTreeMap::new());
        for record in log {
            for event in &record.events {
                match event {
                    Event::Room(RoomEvent::Automatic(role, is_on)) => {
                        turns.hand_overs.push((*role, *is_on, record.at));
                    }
                    // Picking a call up from hold carries on the same spell.
                    Event::Incident(id, Change::OnCall(seat)) if on_the_line.get(id) != Some(seat) => {
                        on_the_line.insert(*id, *seat);
                        let free_since = freed.get(seat).copied().unwrap_or_default();
                        turns.spells.entry((*id, *seat)).or_default().push((record.at, free_since));
                    }
                    Event::Incident(id, Change::CallHeld) => {
                        freed.extend(on_the_line.get(id).map(|seat| (*seat, record.at)));
                    }
                    Event::Incident(id, Change::CallEnded) => {
                        freed.extend(on_the_line.remove(id).map(|seat| (seat, record.at)));
                    }
                    Event::Incident(id, Change::Assigned { .. } | Change::Closed(_))
                        if matches!(record.by, Author::Seat(..)) =>
                    {
                        turns.decisions.insert((*id, record.at));
                    }
                    _ => {}
                }
            }
        }
        turns
    }

    /// The lead-up to a finding. It is never from before the person had the seat.
    pub fn lead_up(&self, work: &Work, finding: &Finding, incident: Option<&Incident>) -> LeadUp {
        let is_on_a_call = work.role == Role::CallTaker && Stage::of(finding.fault) != Stage::CallBack;
        let (show_from, try_from) = match incident {
            None => (finding.at + INSTANT, finding.at + INSTANT),
            Some(call) if is_on_a_call => {
                let start = self.start_of_the_call(call, work.seat, finding.at);
                (start_of_the_stage(call, finding).map_or(start, |it| it.max(start)), start)
            }
            Some(incident) => {
                let start = self.start_of_the_wait(incident, finding);
                (start, start)
            }
        };
        let seated = self.had_the_seat_from(work.role, finding.at);
        LeadUp { show_from: show_from.max(seated), try_from: try_from.max(seated) }
    }

    /// Just after the call was answered or, if it was left to ring, just after it could first have been.
    fn start_of_the_call(&self, call: &Incident, seat: Seat, at: Moment) -> Moment {
        let spells = self.spells.get(&(call.id, seat)).map_or(&[][..], Vec::as_slice);
        let index = spells.iter().rposition(|(began, _)| *began <= at).unwrap_or(0);
        let Some((began, free_since)) = spells.get(index).copied() else { return before(at, INSTANT) };
        let could_answer = call.call.connected().max(free_since);
        let was_left_to_ring =
            call.call.stamp(Stamp::Opened) == Some(began) && began.since(could_answer) > PROMPT_ANSWER;
        if was_left_to_ring { could_answer + INSTANT } else { began + INSTANT }
    }

    /// Just after the incident got the priority that it then had, or shortly before a later duty fell due.
    fn start_of_the_wait(&self, incident: &Incident, finding: &Finding) -> Moment {
        let spell = incident.triage.spells.iter().rfind(|it| it.since <= finding.at);
        let Some(since) = spell.map(|it| it.since) else { return before(finding.at, INSTANT) };
        let is_a_later_duty = Stage::of(finding.fault) == Stage::CallBack
            || matches!(finding.fault, Fault::RadioIgnored | Fault::MissedArrest | Fault::MissedHazard);
        if is_a_later_duty && before(finding.at, RUN_UP) > since {
            before(finding.at, RUN_UP)
        } else if self.decisions.contains(&(incident.id, since)) {
            before(since, INSTANT)
        } else {
            since + INSTANT
        }
    }

    /// Just after a person last took a role over by `at`, or next did if a colleague had it then.
    fn had_the_seat_from(&self, role: Role, at: Moment) -> Moment {
        let own = || self.hand_overs.iter().filter(|(it, ..)| *it == role);
        let taken_over = match own().rfind(|(.., when)| *when <= at) {
            Some((_, true, _)) => own().find(|(_, is_on, when)| !is_on && *when > at),
            latest => latest,
        };
        taken_over.map_or(Moment::START, |(.., when)| *when + INSTANT)
    }
}

/// When the stages before the finding's own were done, if any was done before it began.
fn start_of_the_stage(call: &Incident, finding: &Finding) -> Option<Moment> {
    if finding.fault == Fault::WrongBranch
        && let Some(step) = instruction_at_fault(call, finding)
    {
        return Some(step.at);
    }
    let stamp = |it| call.call.stamp(it);
    let (earlier, own): (&[Stamp], _) = match Stage::of(finding.fault) {
        Stage::Opening | Stage::Address | Stage::CallBack => return None,
        // The wrong answer may be to any question, from the first.
        _ if finding.fault == Fault::Misheard => return None,
        Stage::Check => (&[Stamp::Address], stamp(Stamp::Arrest)),
        Stage::Questions => (&[Stamp::Address, Stamp::Arrest], stamp(Stamp::Complaint)),
        Stage::Instructions => (&[Stamp::Address, Stamp::Arrest], None),
        Stage::Phone => (&[Stamp::Address, Stamp::Arrest, Stamp::Complaint], None),
        Stage::Closing => {
            let lines = call.call.talk().iter();
            let mut heard = lines.filter(|it| it.speech.by == Speaker::Caller).map(|it| it.at);
            return heard.rfind(|at| *at < finding.at);
        }
    };
    let by = own.map_or(finding.at, |own| own.min(finding.at));
    earlier.iter().filter_map(|it| stamp(*it)).filter(|at| *at < by).max()
}
