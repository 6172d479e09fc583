//! Marks a call against what its patient was owed, as the call stood when the person put it down.
//!
//! The written caller is the truth. From it follow the facts that had to be found (`facts`), the priority
//! (`coding`) and the first aid (`instructions`). Whatever of that is missing or different is a finding.

mod coding;
mod facts;
mod instructions;
mod special;

use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::patient::Answer;
use dispatch_rules::time::{Moment, Span};

use super::faults::{Fault, Grade};
use super::ledger::Ledger;
use super::marks::Work;
use crate::room::guidance::caller_advice;
use crate::room::incident::{CallKind, CallerAdvice, Incident, IncidentId, Speech, Subject, Topic};
use crate::room::{Centre, Role, Seat};
use crate::scenario::{ActiveCaller, Competence, Patient, Programme};

/// How long a call has to have rung, or to have lasted at the end, before it is held against anyone.
pub(super) const TOO_NEW: Span = Span::minutes(3);

/// One person's time with a caller, with any holds in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spell {
    pub seat: Seat,
    pub began: Moment,
    /// When its limits run from: T0, or when the person was free to answer if that is later.
    from: Moment,
    /// Whether nobody had taken the call before.
    is_first: bool,
    /// Whether their last read-back came before they had any address to read.
    pub read_back_nothing: bool,
    /// When they last put the call somewhere.
    pub located: Option<Moment>,
}

impl Spell {
    /// Starts a spell for a person who has just answered the call, or picked it up.
    pub fn begin(seat: Seat, incident: &Incident, is_free_since: Moment, now: Moment) -> Self {
        let is_first =
            incident.call.stamp(Stamp::Opened) == Some(now) && incident.call.stamp(Stamp::Exit).is_none();
        Self {
            seat,
            began: now,
            from: if is_first { incident.call.connected().max(is_free_since) } else { now },
            is_first,
            read_back_nothing: false,
            located: None,
        }
    }
}

struct Call<'a> {
    centre: &'a Centre,
    incident: &'a Incident,
    active: ActiveCaller<'a>,
    patient: &'a Patient,
    spell: &'a Spell,
    work: &'a mut Work,
}

/// Marks one person's spell on a call, and says whether there was a written caller to mark it against.
pub(super) fn mark(
    ledger: &mut Ledger,
    centre: &Centre,
    programme: Option<&Programme>,
    id: IncidentId,
    spell: &Spell,
) -> bool {
    let Some(incident) = centre.state.incident(id) else { return false };
    let Some(active) = programme.and_then(|it| it.active_caller(centre, incident)) else {
        if spell.is_first
            && incident.call.aborted.is_none()
            && incident.kind() == CallKind::Emergency
            && incident.triage.priority().is_some()
        {
            times(
                ledger.work(id, spell.seat, Role::CallTaker, centre.state.now),
                centre,
                incident,
                spell,
                true,
            );
        }
        return false;
    };
    // Someone who only tells a second caller that help is coming has not taken the call again.
    let was_reopened = incident.call.ring_backs.last().is_some_and(|(_, at)| *at == spell.began);
    if spell.is_first
        || was_reopened
        || incident.call.stamp(Stamp::Exit).is_none_or(|exit| exit == centre.state.now)
    {
        let work = ledger.work(id, spell.seat, Role::CallTaker, centre.state.now);
        Call { centre, incident, active, patient: active.patient(), spell, work }.mark();
    }
    true
}

/// Finds a fault if a person is about to hang up without telling the caller what they had to hear (D6, S4).
pub(super) fn mark_untold(ledger: &mut Ledger, centre: &Centre, incident: &Incident, seat: Seat) {
    let Some(say) = caller_advice::to_say(centre, incident) else { return };
    let grade = match say.advice {
        told if incident.call.told == Some(told) => return,
        CallerAdvice::KeepResuscitating | CallerAdvice::SetOff | CallerAdvice::Rendezvous => Grade::Major,
        CallerAdvice::Delay | CallerAdvice::DeskWillRing => Grade::Moderate,
        _ => Grade::Minor,
    };
    let (now, happened) = (centre.state.now, format!("The call ended before this was said: “{}”", say.words));
    ledger.work(incident.id, seat, Role::CallTaker, now).find(Fault::NotTold, grade, now, happened);
}

/// Marks the times to the arrest check and to the code (CT2).
///
/// An arrest has its own limit, and its code can wait for the CPR.
fn times(work: &mut Work, centre: &Centre, incident: &Incident, spell: &Spell, times_the_check: bool) {
    work.test(Competence::Speed);
    let Some(limits) = centre.rules.standard().call_limits else { return };
    let taken = |stamp| incident.call.stamp(stamp).map(|at| (at, incident.call.time_charged(spell.from, at)));
    match taken(Stamp::Arrest).filter(|_| times_the_check) {
        Some((at, time)) if time > limits.arrest => work.find(
            Fault::LateCheck,
            Grade::Moderate,
            at,
            format!("The arrest check took {}.", time.clock()),
        ),
        None if times_the_check => work.find(
            Fault::LateCheck,
            Grade::Moderate,
            spell.from + limits.arrest,
            "It was never recorded that the patient was awake, or breathing normally.".into(),
        ),
        _ => {}
    }
    // An arrest response puts the call in the queue too, but excuses no delay from before the patient arrested.
    let arrest = incident.triage.arrest.as_ref().map(|(_, at)| *at);
    let queued = arrest.into_iter().chain(incident.call.stamp(Stamp::Code)).min();
    if let Some(at) = queued.filter(|_| times_the_check || arrest.is_none())
        && let time = incident.call.time_charged(spell.from, at)
        && time > limits.code
    {
        let is_in_danger = incident.triage.priority().is_some_and(|it| it.is_life_threatening());
        late_code(work, is_in_danger, at, time, limits.code);
    }
}

/// Records a code that took longer than `limit`. Twice that could cost a patient in danger their life.
fn late_code(work: &mut Work, is_in_danger: bool, at: Moment, time: Span, limit: Span) {
    let grade = if is_in_danger && time > limit.scaled(2.0) {
        Grade::Critical
    } else if time > limit.scaled(1.5) {
        Grade::Moderate
    } else {
        Grade::Minor
    };
    work.find(Fault::LateCode, grade, at, format!("The code took {}.", time.clock()));
}

impl Call<'_> {
    fn mark(mut self) {
        let (incident, kind) = (self.incident, self.active.caller.kind);
        let rang_for = self.spell.began.since(self.spell.from);
        if rang_for >= TOO_NEW {
            let happened = format!("The line rang for {} before it was answered.", rang_for.clock());
            self.work.find(Fault::NotAnswered, Grade::Critical, self.spell.from, happened);
        }
        if incident.call.has_caller() && incident.triage.priority().is_none() {
            let lasted = self.now().since(self.spell.began).clock();
            self.find(
                Fault::Abandoned,
                Grade::Critical,
                format!("After {lasted} the call had no code, and the dispatcher had not seen it."),
            );
            return self.arrest();
        }
        if !self.needs_a_response() {
            return;
        }

        if kind != CallKind::Emergency || !self.spell.is_first || self.active.cut_short().is_some() {
            self.time_to_the_queue();
        }
        match kind {
            CallKind::Transfer => return self.transfer(),
            CallKind::Practitioner => self.practitioner(),
            CallKind::Emergency => {}
        }
        self.address();
        self.arrest();
        if self.has(Fault::MissedArrest) {
            return;
        } else if self.active.cut_short().is_some() {
            // What the caller would not stay to say is nobody's fault.

            self.first_words();
            return self.recorded_checks();
        }
        self.coding();
        self.phone();
        self.age();

        if kind == CallKind::Emergency {
            self.awake_and_breathing();
            self.scene();

            self.instructions();
            self.flu();
        }
        if kind == CallKind::Emergency && self.spell.is_first {
            let can_be_settled = self.patient.awake() != Answer::Unsure;
            let times_the_check = can_be_settled && !self.active.caller.patient.may_be_in_arrest();
            times(self.work, self.centre, incident, self.spell, times_the_check);
        }
    }

    /// Marks the time to the code of a call that CT2's limit does not fit, such as a transfer or one that was
    /// cut short. It is allowed twice as long.
    fn time_to_the_queue(&mut self) {
        let Some(limits) = self.centre.rules.standard().call_limits else { return };
        let triage = &self.incident.triage;
        let queued = triage.spells.first().map(|it| it.since);
        let Some(at) = self.incident.call.stamp(Stamp::Code).or(queued) else { return };

        let time = self.incident.call.time_charged(self.spell.from, at);
        if time > limits.code.scaled(2.0) && triage.arrest.is_none() {
            let is_in_danger =
                self.is_really_in_danger() || triage.priority().is_some_and(|it| it.is_life_threatening());
            late_code(self.work, is_in_danger, at, time, limits.code);
        }
    }

    /// Whether nobody has taken the call to its end before: it is new, or it was cut short.
    fn is_the_first_to_finish(&self) -> bool {
        self.spell.is_first || self.active.caller.abort.is_some()
    }

    fn now(&self) -> Moment {
        self.centre.state.now
    }

    fn find(&mut self, fault: Fault, grade: Grade, happened: String) {
        self.work.find(fault, grade, self.centre.state.now, happened);
    }

    fn has(&self, fault: Fault) -> bool {
        self.work.findings.iter().any(|it| it.fault == fault)
    }

    /// When the caller last spoke of it, and what they said.
    fn said(&self, about: &Subject) -> Option<(Moment, &str)> {
        self.incident
            .call
            .heard_at(about)
            .map(|at| &self.incident.call.talk()[at])
            .map(|it| (it.at, it.speech.text.as_str()))
    }

    /// Whether a person speaks for the caller. They may have been asked across the room.
    fn is_voiced(&self) -> bool {
        self.centre.is_voiced(self.incident)
    }

    /// Whether it was asked, on the screen or before its complaint was chosen, or may have been and was misheard.
    fn was_asked(&self, about: &Subject) -> bool {
        let could_be_it = |speech: &Speech| {
            let misheard = speech.aloud().into_iter().flat_map(|it| &it.or_else);
            speech.elsewhere().iter().chain(speech.alike()).chain(misheard).any(|it| about.key() == Some(it))
        };
        self.is_voiced()
            || self.incident.call.talk().iter().any(|it| it.speech.about == *about || could_be_it(&it.speech))
    }

    /// How many spoken lines the console could not make out. Each may have been a question that seems unasked.
    fn lines_missed(&self) -> usize {
        let talk = self.incident.call.talk().iter();
        talk.filter(|it| it.speech.aloud().is_some() && it.speech.is_not_understood()).count()
    }

    /// When the signs of an arrest could first have been heard.
    fn arrest_from(&self) -> Moment {
        let changed = self.said(&Subject::Change).filter(|_| !self.active.caller.patient.may_be_in_arrest());
        changed.map_or(self.spell.from, |(at, _)| at.max(self.spell.began))
    }

    fn is_a_confirmed_death(&self) -> bool {
        let rules = &self.centre.rules;
        self.patient
            .codes
            .first()
            .and_then(|it| rules.table().row_of(*it))
            .is_some_and(|row| rules.confirms_death(row))
    }

    fn arrest(&mut self) {
        let could_not_be_heard = self.active.cut_short().is_some()
            && !self.incident.call.has_heard(&Subject::Topic(Topic::Breathing));
        if !(self.patient.needs_cpr() || self.patient.may_be_in_arrest())
            || could_not_be_heard
            || self.is_a_confirmed_death()
        {
            return;
        }
        self.work.test(Competence::Arrest);
        // E1: a rule set with no limits gives no verdict on a time.
        let limits = self.centre.rules.standard().call_limits;
        // A practitioner is verified first, and is already resuscitating.
        let limit =
            limits.map(|it| if self.active.caller.kind == CallKind::Emergency { it.arrest } else { it.code });
        let from = self.arrest_from();
        match self
            .incident
            .triage
            .arrest
            .as_ref()
            .map(|(_, at)| (at, self.incident.call.time_charged(from, *at)))
        {
            None => {
                let signs = [
                    Subject::Change,
                    Subject::Topic(Topic::Closer),
                    Subject::Topic(Topic::Breathing),
                    Subject::Opening,
                ];
                let (at, said) = signs.iter().find_map(|it| self.said(it)).unwrap_or((from, ""));
                let happened = format!(
                    "The patient was in arrest, and got no arrest response. The caller said: “{said}”"
                );
                self.work.find(Fault::MissedArrest, Grade::Critical, at, happened);
            }
            Some((at, time)) if limit.is_some_and(|limit| time > limit) => {
                let happened = format!("The arrest response started after {}.", time.clock());
                let is_grave = limit.is_some_and(|limit| time > limit.scaled(2.0));
                let grade = if is_grave { Grade::Critical } else { Grade::Major };
                self.work.find(Fault::LateArrest, grade, *at, happened);
            }
            Some(_) => {}
        }
    }
}
