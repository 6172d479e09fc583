//! One call, reviewed: what went well, and the person's record beside the truth.

use dispatch_engine::marking::{Fault, Marks, Work};
use dispatch_engine::room::call_taking::{asking, interview};
use dispatch_engine::room::incident::{CallKind, Field, Incident, Subject, Topic};
use dispatch_engine::room::{Centre, Role};
use dispatch_engine::scenario::{ActiveCaller, Competence};
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::call_taking::instructions::ScriptId;
use dispatch_rules::text::{Named, list};

use super::{model, taken_over_at};
use crate::ranking::true_priority;
use crate::session::Exercise;

/// What stands in a comparison for something that was left empty.
const NOTHING: &str = "Not recorded";
/// The faults that a wrong code can be.
const MISCODED: [Fault; 5] =
    [Fault::UnderTriaged, Fault::OverTriaged, Fault::WrongComplaint, Fault::OtherCode, Fault::Abandoned];

/// One thing that a person recorded or did, beside what it should have been.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub what: String,
    pub own: String,
    pub truth: String,
    /// Whether it was right. `None` where the two differ and the marking found no fault in that.
    pub is_right: Option<bool>,
}

/// The review of one incident.
#[derive(Clone, Debug, Default)]
pub struct CallReview {
    pub went_well: Vec<String>,
    /// The call-taker's record beside the written caller. It is empty unless a person took such a call.
    pub record: Vec<Comparison>,
    /// The response beside a model dispatcher's. It is empty unless a person dispatched it.
    pub response: Vec<Comparison>,
}

/// Whether one of these faults was found in the work, and has not been overruled.
pub(super) fn has_any(work: &Work, faults: &[Fault]) -> bool {
    work.findings.iter().any(|it| it.stands() && faults.contains(&it.fault))
}

impl CallReview {
    /// Reviews the work in `marks` on an incident. `model` is the same incident as the colleagues worked it.
    pub fn of(exercise: &Exercise, marks: &Marks, incident: &Incident, model: Option<&Incident>) -> Self {
        let (centre, mut review) = (exercise.centre(), Self::default());
        for work in marks.work.iter().filter(|it| it.incident == Some(incident.id)) {
            for line in went_well(centre, incident, work) {
                if !review.went_well.contains(&line) {
                    review.went_well.push(line);
                }
            }
            match (work.role, exercise.caller(incident)) {
                (Role::CallTaker, Some(active)) => {
                    review.record = Record { centre, active, work, rows: Vec::new() }.compare();
                }
                (Role::Dispatcher, _) => review.response = response(exercise, incident, model, work),
                _ => {}
            }
        }
        review
    }
}

/// A sentence for each skill that the work tested and found no fault in.
fn went_well(centre: &Centre, incident: &Incident, work: &Work) -> Vec<String> {
    let call = &incident.call;
    let is_sound =
        |skill: &&Competence| work.findings.iter().all(|it| !it.stands() || it.fault.competence() != **skill);
    let time = |stamp| Some(call.time_charged(call.connected(), call.stamp(stamp)?).clock());
    let praise = |skill: &Competence| {
        Some(match skill {
            Competence::Address => "You got the right address.".into(),
            Competence::Arrest => "You recognised the arrest in time.".into(),
            Competence::Coding => format!("You found a right code, {}.", incident.triage.code.as_ref()?),
            // Speed is no virtue on a call that was got wrong.
            Competence::Speed
                if has_any(work, &[Fault::UnderTriaged, Fault::NotChecked, Fault::MissedArrest]) =>
            {
                return None;
            }
            Competence::Speed => format!("You had it coded {} after the first ring.", time(Stamp::Code)?),
            Competence::Instructions => "The caller got the advice that the patient needed.".into(),
            Competence::Aborts => "You ended or linked the call in the right way.".into(),
            Competence::Pandemic => "You gave the outcome for the pandemic level.".into(),
            Competence::Transfers => "You took the request rightly.".into(),
            Competence::Dispatch => {
                format!("You sent the right help: {}.", model::sendings(centre, incident)?)
            }
            Competence::CallBacks => "You rang back, and recorded what you heard.".into(),
            Competence::HearAndTreat => "You ruled out the dangers, and chose the right care.".into(),
        })
    };
    let mut lines: Vec<String> = work.tested.iter().filter(is_sound).filter_map(praise).collect();
    if work.role == Role::CallTaker {
        let heard = |topic| call.has_heard(&Subject::Topic(topic));
        let checks = [Fault::NotChecked, Fault::MissedArrest, Fault::LateCheck, Fault::Misheard];
        if heard(Topic::Awake) && heard(Topic::Breathing) && !has_any(work, &checks) {
            lines.push("You asked whether the patient was awake and breathing normally.".into());
        }
        if call.has_heard(&Subject::Outburst) && heard(Topic::Reassure) {
            lines.push("You reassured a caller who was panicking.".into());
        }
    }
    lines
}

fn response(exercise: &Exercise, own: &Incident, model: Option<&Incident>, work: &Work) -> Vec<Comparison> {
    let centre = exercise.centre();
    let Some(model) = model else { return Vec::new() };
    let sent = |it| model::sendings(centre, it).unwrap_or("Nobody".into());
    let there = |it: &Incident| {
        let first = it.response.assignments.iter().filter_map(|it| it.arrived).min();
        first.map_or("Not by the end".into(), |at| {
            format!("{} after the call", at.since(it.call.connected()).clock())
        })
    };
    let is_faulty =
        work.findings.iter().any(|it| it.stands() && it.fault.competence() == Competence::Dispatch);
    let (note, is_right) = match own.response.assignments.first() {
        None if !is_faulty => (". That was not marked against you", None),
        Some(first) if first.sent < taken_over_at(exercise) => {
            (". A colleague began this before you took over", Some(!is_faulty))
        }
        _ => ("", Some(!is_faulty)),
    };
    vec![
        Comparison { what: "Sent".into(), own: sent(own) + note, truth: sent(model), is_right },
        Comparison { what: "First on scene".into(), own: there(own), truth: there(model), is_right: None },
    ]
}

/// Sets a call-taker's record beside the written caller, a row at a time.
struct Record<'a> {
    centre: &'a Centre,
    active: ActiveCaller<'a>,
    work: &'a Work,
    rows: Vec<Comparison>,
}

impl Record<'_> {
    fn compare(mut self) -> Vec<Comparison> {
        self.whereabouts();
        if self.active.caller.kind == CallKind::Emergency && self.active.cut_short().is_none() {
            self.patient();
        }
        self.answers();
        self.code();
        self.instructions();
        self.times();
        self.rows
    }

    /// Adds a row. One that differs is wrong only if the marking found one of `faults`.
    fn add(&mut self, what: &str, own: Option<String>, truth: String, is_same: bool, faults: &[Fault]) {
        let is_right = if is_same { Some(true) } else { has_any(self.work, faults).then_some(false) };
        let own = own.filter(|it| !it.trim().is_empty()).unwrap_or(NOTHING.into());
        self.rows.push(Comparison { what: what.into(), own, truth, is_right });
    }

    fn add_plain(&mut self, what: &str, own: Option<String>, truth: String, faults: &[Fault]) {
        let is_same = own.as_ref() == Some(&truth);
        self.add(what, own, truth, is_same, faults);
    }

    fn whereabouts(&mut self) {
        let (incident, cast) = (self.active.incident, self.active.cast);
        if self.work.tested.contains(&Competence::Address) {
            let typed = Some(incident.call.text(Field::Address).to_owned()).filter(|it| !it.is_empty());
            let own = typed.or_else(|| incident.location.describe(&self.centre.region));
            let is_same = incident.location.place.is_some() && !has_any(self.work, &[Fault::WrongAddress]);
            self.add("Address", own, self.active.address(), is_same, &[Fault::WrongAddress]);
        }
        let typed = incident.call.text(Field::Phone);
        let is_same =
            typed.chars().filter(char::is_ascii_digit).eq(cast.phone.chars().filter(char::is_ascii_digit));
        self.add("Phone", Some(typed.into()), cast.phone.to_string(), is_same, &[Fault::WrongPhone]);
    }

    fn patient(&mut self) {
        let (own, truth) = (&self.active.incident.patient, self.active.patient());
        let faults = [Fault::NotChecked, Fault::MissedArrest, Fault::Misheard];
        for (what, own, truth) in
            [("Awake", own.awake, truth.awake()), ("Breathing normally", own.breathing, truth.breathing())]
        {
            self.add_plain(what, own.map(|it| it.label().into()), truth.label().into(), &faults);
        }
        let age = own.age.map(|it| it.to_string());
        let faults: &[Fault] = if age.is_some() { &[Fault::Misheard] } else { &[] };
        self.add_plain("Age", age, self.active.cast.age.to_string(), faults);
        let patients = self.active.source.patients;
        if patients > 1 || own.count > 1 {
            let faults = [Fault::MissedPatient, Fault::Misheard];
            self.add_plain("Patients", Some(own.count.to_string()), patients.to_string(), &faults);
        }
    }

    /// Adds the key questions whose recorded answers are not the caller's.
    fn answers(&mut self) {
        let incident = self.active.incident;
        let faults =
            [&MISCODED[..], &[Fault::Misheard, Fault::TransferDetails, Fault::MissedHazard]].concat();
        for question in interview::questions(self.centre, incident) {
            let about = asking::question(incident, &question).map(|it| it.about);
            let written = about.as_ref().and_then(Subject::key).and_then(|key| self.active.answer(key));
            let truth = written.and_then(|(word, _)| question.offers().iter().find(|it| it.word == *word));
            if let Some(truth) =
                truth.filter(|it| question.given.as_ref().is_some_and(|own| *own != it.label))
            {
                let own = question.given.as_ref().map(ToString::to_string);
                self.add(&question.ask, own, truth.label.to_string(), false, &faults);
            }
        }
    }

    fn code(&mut self) {
        let (incident, patient, rules) = (self.active.incident, self.active.patient(), &self.centre.rules);
        if let Some(reason) = self.active.cut_short().map(|it| it.reason) {
            let (own, faults) =
                (incident.call.aborted.map(|it| it.to_string()), [Fault::WrongAbort, Fault::MissedAbort]);
            return self.add_plain("Abort", own, reason.to_string(), &faults);
        }
        let Some(best) = patient.codes.first() else { return };
        let row = self.centre.row(incident);
        let truth =
            rules.table().row_of(*best).map_or(best.to_string(), |it| format!("{best} {}", it.description));
        let is_accepted = row.and_then(|it| it.code.code()).is_some_and(|it| patient.accepts(it));
        let is_right = is_accepted && !has_any(self.work, &MISCODED);
        let also = if is_right && row.is_some_and(|it| it.code.code() != Some(*best)) {
            ". This is right too"
        } else {
            ""
        };
        let own = row.map(|it| format!("{} {}{also}", it.code, it.description));
        self.add("Code", own, truth, is_right, &MISCODED);
        if let Some(truth) = true_priority(self.centre, self.active) {
            let own = incident.triage.priority().map(|it| rules.name(it).to_owned());
            let faults = [Fault::UnderTriaged, Fault::OverTriaged, Fault::MissedArrest, Fault::NotStoodDown];
            self.add_plain("Priority", own, rules.name(truth).into(), &faults);
        }
    }

    fn instructions(&mut self) {
        let mut given: Vec<&ScriptId> = Vec::new();
        for step in &self.active.incident.first_aid.steps {
            if step.script != ScriptId::CLOSING && !given.contains(&&step.script) {
                given.push(&step.script);
            }
        }
        let due: Vec<&ScriptId> =
            self.active.patient().instructions.iter().filter(|it| **it != ScriptId::CLOSING).collect();
        if given.is_empty() && due.is_empty() {
            return;
        }
        let titles = |scripts: &[&ScriptId]| match scripts {
            [] => "None".to_owned(),
            _ => list(scripts.iter().map(|it| it.title()), "and"),
        };
        let faults =
            [Fault::MissedInstructions, Fault::WrongInstructions, Fault::WrongBranch, Fault::MissedArrest];
        let is_same = due.iter().all(|it| given.contains(it)) && !has_any(self.work, &faults);
        let slip = if given == due && !is_same { ", with a mistake" } else { "" };
        self.add("Instructions", Some(titles(&given) + slip), titles(&due), is_same, &faults);
    }

    fn times(&mut self) {
        let call = &self.active.incident.call;
        let Some(limits) = self.centre.rules.standard().call_limits else { return };
        if !self.work.tested.contains(&Competence::Speed) {
            return;
        }
        let checks: [(_, _, _, &[Fault]); 2] = [
            ("Arrest check (T3)", Stamp::Arrest, limits.arrest, &[Fault::LateCheck, Fault::LateArrest]),
            ("Coded (T5)", Stamp::Code, limits.code, &[Fault::LateCode]),
        ];
        for (what, stamp, limit, faults) in checks {
            let took = call.stamp(stamp).map(|at| call.time_charged(call.connected(), at));
            let is_in_time = took.is_some_and(|it| it <= limit);
            self.add(
                what,
                took.map(|it| it.clock()),
                format!("Within {}", limit.clock()),
                is_in_time,
                faults,
            );
        }
    }
}
