//! Marks the pre-arrival instructions that the patient was owed (CT9).
//!
//! Instructions count only on the branch that the caller's answers lead to, and only when read to their end.

use dispatch_rules::call_taking::instructions::{Choice, Script, ScriptId, Step, StepId};
use dispatch_rules::patient::{Age, Answer, Observation, Picture};
use dispatch_rules::response::needs::Job;
use dispatch_rules::time::{Moment, Span};

use super::Call;
use crate::marking::faults::{Fault, Grade};
use crate::room::incident::{Effort, Speaker, Subject, WayTaken};
use crate::room::triage::{case, picture};
use crate::scenario::{Competence, Manner, Patient};

/// How soon the first compression should come. The figure is ours: the standard sets no limit.
const FIRST_COMPRESSION: Span = Span::seconds(150);

/// How long any other life-saving step may wait, from the start of the call or the last such step. It is our
/// figure too.
const NEXT_TREATMENT: Span = Span::minutes(4);

/// What stops or withholds a treatment, and so could cost a life if the caller never said it.
const REASSURING: [Observation; 9] = {
    use Observation::*;
    [
        Refused,
        BreathingNormally,
        Responds,
        Coughing,
        AirwayClear,
        Controlled,
        BabyBreathing,
        FitStopped,
        FlamesOut,
    ]
};

/// Whether the written patient's state bears an observation out.
fn is_true_of(patient: &Patient, observation: Observation) -> bool {
    match observation {
        Observation::Arrest => patient.may_be_in_arrest() || patient.needs_cpr(),
        Observation::Unresponsive => patient.awake() == Answer::No,
        Observation::Responds => patient.awake() == Answer::Yes,
        Observation::BreathingNormally | Observation::SteadyBreaths => patient.breathing() == Answer::Yes,
        _ => false,
    }
}

fn treats(id: &StepId) -> bool {
    id.step().is_some_and(|it| it.treats)
}

fn saves_a_life(id: &StepId) -> bool {
    treats(id) && id.script.script().is_some_and(|it| it.life_saving)
}

impl Call<'_> {
    /// Marks the instructions that were missed, late, unfinished or harmful, and the end of the call.
    pub(super) fn instructions(&mut self) {
        self.work.test(Competence::Instructions);
        if self.patient.needs_cpr() {
            self.cpr();
        }
        let (owed, at_first) = (&self.patient.instructions, &self.active.source.patient.instructions);
        // A patient who got worse for want of first aid was still owed it.
        let was_left_to_worsen = self.active.caller.change.is_none();
        let earlier = at_first.iter().filter(|it| {
            was_left_to_worsen && !owed.contains(it) && it.script().is_some_and(|it| it.life_saving)
        });
        for script in owed.iter().chain(earlier).filter(|it| **it != ScriptId::CPR) {
            self.read_to_the_end(script);
            self.read_in_time(script);
        }

        // A person who plays the caller may answer as they like.
        if !self.is_voiced() && self.active.caller.manner != Manner::Silent {
            self.incident.first_aid.ways.iter().for_each(|way| _ = self.way_taken(way));
        }
        self.harm();
        self.silence();
        self.hanging_up();
    }

    fn has_crew(&self) -> bool {
        self.crew_came().is_some()
    }

    fn crew_came(&self) -> Option<Moment> {
        self.incident.response.assignments.iter().filter_map(|it| it.arrived).min()
    }

    fn was_read(&self, step: &StepId) -> bool {
        self.incident.first_aid.steps.contains(step)
    }

    /// The steps of one script that the caller's answers lead through, starting with `from`.
    fn true_path(&self, from: &StepId) -> Vec<StepId> {
        let mut path = vec![from.clone()];
        while let Some(next) = path.last().and_then(|id| Some(id.after(self.active.true_way(id)?)))
            && next.script == from.script
            && !path.contains(&next)
        {
            path.push(next);
        }
        path
    }

    /// Finds a fault if instructions that apply were never begun, or were left with steps still to read.
    fn read_to_the_end(&mut self, script: &ScriptId) {
        let last = self.incident.first_aid.steps.iter().rfind(|it| it.script == *script);
        let Some(from) = last.cloned().or_else(|| script.first_step()) else { return };
        let is_owed = |id: &StepId| !self.was_read(id) && id.step().is_some_and(|it| !it.only_asks);
        let mut unread: Vec<StepId> = self.true_path(&from).into_iter().filter(is_owed).collect();
        // A wrong answer to a key question can start a script past the steps that were needed.
        if let Some(first) = script.first_step().filter(|_| !self.misheard().is_empty()) {
            unread.extend(self.true_path(&first).into_iter().filter(|it| is_owed(it) && saves_a_life(it)));
        }

        let Some(worst) = unread.iter().min_by_key(|it| (!saves_a_life(it), !treats(it))) else { return };
        // If the exercise ended with the caller on the line, what could wait was still to come.
        let could_wait = self.incident.call.taken_by.is_some() && !saves_a_life(worst);
        let since = self.treatments(script).last().map_or(self.needed_from(script), |(at, _)| *at);
        if could_wait || self.crew_came().is_some_and(|at| at.since(since) <= NEXT_TREATMENT) {
            return;
        }
        let grade = match (saves_a_life(worst), last) {
            (true, _) => Grade::Critical,
            (false, Some(_)) if !treats(worst) => Grade::Minor,
            (false, _) => Grade::Moderate,
        };
        let happened = match last.and(worst.step()) {
            Some(step) => format!("{} was left before this step: “{}”", script.title(), step.say),
            None => format!("These applied, and were not given: {}.", script.title()),
        };
        self.find(Fault::MissedInstructions, grade, happened);
    }

    /// Since when this person could have known that a script was needed.
    fn needed_from(&self, script: &ScriptId) -> Moment {
        let changed =
            self.said(&Subject::Change).filter(|_| !self.active.source.patient.instructions.contains(script));
        changed.map_or(self.spell.from, |(at, _)| at.max(self.spell.began))
    }

    /// When each of a script's life-saving steps was first read, in order.
    fn treatments(&self, script: &ScriptId) -> Vec<(Moment, &'static Step)> {
        let mut read: Vec<(Moment, &Step)> = Vec::new();
        for line in self.incident.call.talk().iter().filter(|it| it.speech.by == Speaker::CallTaker) {
            if let Subject::Step(id) = &line.speech.about
                && id.script == *script
                && saves_a_life(id)
                && read.iter().all(|(_, it)| it.id != id.step)
            {
                read.extend(id.step().map(|step| (line.at, step)));
            }
        }
        read
    }

    /// Finds a fault if the caller was left waiting for a life-saving step.
    fn read_in_time(&mut self, script: &ScriptId) {
        let mut since = self.needed_from(script);
        for (at, step) in self.treatments(script) {
            let waited = self.incident.call.time_charged(since, at);
            since = since.max(at);
            // A person who plays the caller sets the pace themselves.
            if waited > NEXT_TREATMENT && !self.is_voiced() {
                let grade = if waited > NEXT_TREATMENT.scaled(1.5) { Grade::Critical } else { Grade::Major };
                let happened = format!("The caller waited {} for this step: “{}”", waited.clock(), step.say);
                self.work.find(Fault::LateInstructions, grade, at, happened);
            }
        }
    }

    /// Finds a fault if a way on was not the one that the caller's answer called for.
    fn way_taken(&mut self, way: &WayTaken) -> Option<()> {
        let step = way.from.step()?;
        let taken = step.choices.iter().find(|it| it.word == way.word)?;
        let due = self.active.true_way(&way.from).filter(|it| it.word != taken.word)?;
        let grade = self.grade_of_way(way, step, taken, due)?;
        let (_, says) = self.active.way_on(&way.from)?;
        let truth = if taken.is_by_age() {
            format!("The patient was aged {}.", self.active.cast.age)
        } else {
            format!("The caller's answer was: “{}”", self.active.word(says, &mut |_| 0))
        };
        let (title, taken, due) = (way.from.script.title(), &taken.label, &due.label);
        let happened = format!("In {title}, “{taken}” was picked. {truth} That called for “{due}”.");
        self.work.find(Fault::WrongBranch, grade, way.at, happened);
        Some(())
    }

    /// How grave it was to take one way on where another was due. `None` if it was a fair choice.
    fn grade_of_way(&self, way: &WayTaken, step: &Step, taken: &Choice, due: &Choice) -> Option<Grade> {
        let age = self.active.cast.age;
        if taken.is_by_age() && !taken.is_meant_for(age) {
            let mistakes_a_baby = age.0 == 0 || taken.is_meant_for(Age(0));
            return Some(if mistakes_a_baby { Grade::Critical } else { Grade::Major });
        }
        let has_changed = self.said(&Subject::Change).is_some_and(|(at, _)| at <= way.at);
        let patient = if has_changed { self.patient } else { &self.active.source.patient };
        let is_true_news = !taken.shows.is_empty() && taken.shows.iter().all(|it| is_true_of(patient, *it));
        if is_true_news && (has_changed || due.shows.is_empty()) {
            return None;
        }
        if taken.word == "crew" {
            return self.crew_came().is_none_or(|at| at > way.at).then_some(Grade::Moderate);
        }
        let mut invented = taken.shows.iter().filter(|it| !due.shows.contains(it));
        let mut missed = due.shows.iter().filter(|it| !taken.shows.contains(it));
        let is_danger = |it: &Observation| {
            Picture::is_a_threat(*it) || [Observation::Arrest, Observation::BabyUnwell].contains(it)
        };
        let skips_a_treatment =
            self.true_path(&way.from).iter().skip(1).any(|it| saves_a_life(it) && !self.was_read(it));
        if invented.any(|it| REASSURING.contains(it)) || missed.any(is_danger) || skips_a_treatment {
            return Some(Grade::Critical);
        }
        // The steps for any age, sending for a defibrillator and the like are the call-taker's to choose.
        let is_for_any_age = taken.word == "next" && due.is_by_age();
        let is_an_option = step.usual_choice(Picture::default()).is_some_and(|it| it.word == due.word)
            && taken.word != "refuse";
        let is_closing = way.from.after(taken).script == ScriptId::CLOSING;
        let is_fair = taken.shows == due.shows && (is_for_any_age || is_an_option || is_closing);
        (!is_fair).then_some(Grade::Moderate)
    }

    /// Marks how soon compressions began. Only a refusal that the caller really made excuses none.
    fn cpr(&mut self) {
        let (observations, from) = (&self.incident.first_aid.observations, self.arrest_from());
        // It goes by the steps that were read, since a format 1 journal lacks the ways that were taken.
        let is_refused =
            |id: &StepId| self.active.true_way(id).is_some_and(|it| it.shows.contains(&Observation::Refused));
        let was_refused = self.incident.first_aid.steps.iter().any(is_refused)
            || self.is_voiced() && observations.contains_key(&Observation::Refused);
        match observations
            .get(&Observation::Compressions)
            .map(|at| (at, self.incident.call.time_charged(from, *at)))
        {
            Some((at, time)) if time > FIRST_COMPRESSION => {
                let is_grave = time > FIRST_COMPRESSION.scaled(2.0);
                let happened = format!("The first compression came after {}.", time.clock());
                let grade = if is_grave { Grade::Critical } else { Grade::Major };
                self.work.find(Fault::LateCompressions, grade, *at, happened);
            }
            None if !was_refused && (!self.has_crew() || self.now().since(from) > FIRST_COMPRESSION) => {
                let happened = "The patient needed CPR, and compressions were never started.";
                self.find(Fault::MissedInstructions, Grade::Critical, happened.into());
            }
            _ => {}
        }
    }

    /// Whether some state of the patient called for a script, or a true answer led into it.
    fn was_called_for(&self, script: &Script) -> bool {
        let is_cpr = script.id == ScriptId::CPR;
        let in_state = |it: &Patient| it.instructions.contains(&script.id) || is_cpr && it.may_be_in_arrest();
        let leads_in = |from: &StepId| {
            from.script != script.id
                && self.active.true_way(from).is_some_and(|way| from.after(way).script == script.id)
        };
        self.active.source.patient_states().chain([self.patient]).any(in_state)
            || self.incident.first_aid.steps.iter().any(leads_in)
    }

    /// Finds a fault if the caller was told to give a treatment that could harm this patient.
    fn harm(&mut self) {
        let first_aid = &self.incident.first_aid;
        let is_ruled_out = |id: &StepId| {
            id.script == ScriptId::ASPIRIN
                && id.script.first_step().is_some_and(|first| !self.true_path(&first).contains(id))
                && !self.is_voiced()
        };
        let is_harmful = |id: &&StepId| {
            let is_given = id.step().is_some_and(|it| it.treats || it.metronome);
            let risky = id.script.script().filter(|it| it.risky && is_given);
            risky.is_some_and(|script| !self.was_called_for(script) || is_ruled_out(id))
        };
        if let Some((id, step)) =
            first_aid.steps.iter().filter(is_harmful).find_map(|id| Some((id, id.step()?)))
        {
            let at = self.said(&Subject::Step(id.clone())).map_or(self.now(), |(at, _)| at);
            let happened = format!(
                "{} was not for this patient, and the caller was told: “{}”",
                id.script.title(),
                step.say
            );
            self.work.find(Fault::WrongInstructions, Grade::Critical, at, happened);
        }
    }

    /// Finds a fault if a caller who was doing CPR, or was at a birth, was left to it without a word.
    fn silence(&mut self) {
        let in_this_spell = self.incident.call.talk().iter().filter(|it| it.at >= self.spell.began);
        let mut found = in_this_spell.filter_map(|line| match line.speech.about {
            Subject::Effort(Effort::Stopped) => {
                Some((line, Grade::Major, "For a minute nothing was said, and the compressions stopped."))
            }
            Subject::Effort(Effort::Alone) => {
                Some((line, Grade::Moderate, "For a minute and a half of the birth nothing was said."))
            }
            _ => None,
        });
        if let Some((line, grade, happened)) = found.next() {
            let happened = format!("{happened} The caller said: “{}”", line.speech.text);
            self.work.find(Fault::LeftInSilence, grade, line.at, happened);
        }
    }

    /// Marks the end of the call: whether the caller could be left, and was given the closing advice.
    fn hanging_up(&mut self) {
        let (centre, incident) = (self.centre, self.incident);
        let chose_to = incident.call.aborted.is_none() || !self.spell.is_first || self.has(Fault::WrongAbort);
        if incident.call.has_caller() || incident.ending.is_some() || self.has_crew() || !chose_to {
            return;
        }
        let picture = picture::of(centre, incident);
        if picture.must_not_be_left() {
            let if_awake = Picture { awake: Some(Answer::Yes), ..picture };
            let is_grave = picture.needs_cpr() || if_awake.must_not_be_left();
            let danger = picture.sign_of_arrest().or(picture.threat_to_life());
            let danger = danger.map(|it| format!(" {}.", it.describe())).unwrap_or_default();
            let happened = format!("The call was ended before any crew was there.{danger}");
            return self.find(
                Fault::LeftDuringCpr,
                if is_grave { Grade::Critical } else { Grade::Major },
                happened,
            );
        }
        let is_a_death = centre.row(incident).is_some_and(|it| it.is_a_death());
        let is_closing_due = self.is_the_first_to_finish()
            && (picture.is_dead || !is_a_death && !picture.needs_resuscitation())
            && case::job(centre, incident) == Job::Emergency;
        let closing = if picture.is_dead { ScriptId::DEATH } else { ScriptId::CLOSING };
        let is_the_end = |id: &StepId| id.script == closing && self.active.true_way(id).is_none();

        if is_closing_due && !incident.first_aid.steps.iter().any(is_the_end) {
            let happened = "The call ended before the closing advice had been given in full.";
            self.find(Fault::NoClosingAdvice, Grade::Minor, happened.into());
        }
    }
}
