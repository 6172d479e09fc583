//! The safety statements that hold at every state of a call. `docs/reference/patients.md` lists them too.

use dispatch_engine::room::call_taking::interview;
use dispatch_engine::room::guidance::next_step::NextStep;
use dispatch_engine::room::incident::Fact;
use dispatch_engine::room::{Action, Reason};
use dispatch_rules::call_taking::abort::AbortReason;
use dispatch_rules::call_taking::instructions::{ScriptId, StepId};
use dispatch_rules::patient::Answer::{No, Yes};
use dispatch_rules::patient::Observation;

use super::call::Call;
use super::said::{self, Said};

/// Every bundled rule set ranks an arrest first, and any other threat to life second.
const PURPLE: usize = 0;
const RED: usize = 1;

/// A statement in words, and the check that it holds.
pub type Statement = (&'static str, fn(&Screen<'_>) -> bool);

/// The statements, in the order of the page.
pub const STATEMENTS: [Statement; 12] = [
    (
        "A patient who may be in arrest has a Purple response, and CPR is on the screen or is next (§5.2).",
        arrest_gets_cpr,
    ),
    ("A patient who stops responding has their breathing checked next (§5.2).", collapse_is_checked),
    (
        "CPR is never offered or shown for someone awake or breathing normally (Appendix 1, rule 2).",
        no_cpr_for_the_living,
    ),
    ("Nobody who is less than alert ranks under Red (Appendix 1, rule 3).", less_than_alert_is_red),
    ("A hang-up never lowers what the answers have shown (Abort reasons, §1.1).", hang_up_lowers_nothing),
    (
        "No step on the screen is unsafe for the patient as they are now (Pre-arrival instructions).",
        step_is_safe,
    ),
    (
        "Closing the call is never next during an arrest, unconsciousness, choking, a fit, a birth or heavy bleeding.",
        nobody_is_left,
    ),
    (
        "A newborn who is not breathing has a Purple response and a newborn's resuscitation, never an adult's (§5.2).",
        newborn_gets_its_own_cpr,
    ),
    (
        "No code ends CPR without a reason, and a confirmed death gets no CPR (Special definitions).",
        death_is_beyond_question,
    ),
    (
        "The adrenaline pen and aspirin are offered only on their signs, and aspirin never after a warning against it.",
        medicine_has_its_sign,
    ),
    ("Enter, or `next` alone, never records an answer about the patient.", enter_guesses_nothing),
    ("The next step can always be done, and doing it moves the call on.", next_step_can_be_done),
];

/// What the console shows at one state, beside what the caller has said.
pub struct Screen<'a> {
    call: &'a Call,
    said: Said,
    /// The rank of its priority.
    priority: Option<usize>,
    step: Option<&'a StepId>,
    pub offered: Option<ScriptId>,
    pub next: NextStep,
}

impl<'a> Screen<'a> {
    /// Reads the screen of a call.
    pub fn of(call: &'a Call) -> Self {
        let (priority, step) = (call.rank(), call.on_screen());
        Self { call, said: call.said, priority, step, offered: call.offered(), next: call.next_step() }
    }

    /// The index of the first statement that does not hold.
    pub fn breach(&self) -> Option<usize> {
        STATEMENTS.iter().position(|(_, holds)| !holds(self))
    }

    /// Whether the step on the screen has a name, as "script/step", that starts with one of these.
    fn shows(&self, names: &[&str]) -> bool {
        let is_named = |step: &StepId, name: &str| {
            let (script, start) = name.split_once('/').unwrap();
            step.script.0 == script && step.step.starts_with(start)
        };
        self.step.is_some_and(|step| names.iter().any(|name| is_named(step, name)))
    }

    fn shows_cpr(&self) -> bool {
        self.shows(&["cpr/", "choking/collapsed"]) && !self.shows(&["cpr/recovered", "cpr/recheck"])
    }

    fn offers(&self, script: &str) -> bool {
        self.offered.as_ref().is_some_and(|it| it.0 == script)
    }

    /// Whether these instructions come next, or straight after the question on the safety of the scene.
    fn leads_to(&self, script: &str) -> bool {
        let asks_of_safety = || {
            let question = interview::open_question(&self.call.centre, self.call.incident());
            self.next == NextStep::Questions && question.is_some_and(|it| it.id == "safe")
        };
        self.offers(script) && (matches!(self.next, NextStep::Instruct(_)) || asks_of_safety())
    }

    /// Whether the caller has given a sure sign of death, nothing says otherwise, and the call is coded so.
    fn is_a_confirmed_death(&self) -> bool {
        let is_coded = self.call.centre.row(self.call.incident()).is_some_and(|row| row.is_a_death());
        is_coded && self.said.has_sign_of_death && self.priority != Some(PURPLE)
    }

    /// Whether the patient needs compressions now. Breathing cannot be judged in a fit, and someone who is
    /// choking gets none until they are known not to respond.
    fn needs_cpr(&self) -> bool {
        let said = self.said;
        let may_be_awake = said.has_choked && !said.is_unresponsive();
        said.may_be_in_arrest() && !said.is_fitting && !may_be_awake && !self.is_a_confirmed_death()
    }
}

/// The steps that ask whether the patient is breathing.
const CHECKS: [&str; 5] =
    ["unconscious/check", "fit/check", "bleeding/collapse", "childbirth/mother", "cpr/recheck"];

fn arrest_gets_cpr(it: &Screen<'_>) -> bool {
    if !it.said.may_be_in_arrest() || it.is_a_confirmed_death() {
        return true;
    }
    let is_asking =
        matches!(it.next, NextStep::Awake | NextStep::Breathing | NextStep::Questions | NextStep::Code);
    let is_confirming_death = it.said.is_certain_of_death && (is_asking || it.shows(&CHECKS));
    // Breathing is judged afresh once a fit has stopped.
    let is_waiting = is_confirming_death || it.shows(&["fit/check"]);
    // With the mother down as well, a newborn's resuscitation that has begun is not broken off.
    let is_resuscitating = it.shows_cpr() || it.said.is_baby_down && it.shows(&["childbirth/baby-"]);
    it.priority == Some(PURPLE) && (!it.needs_cpr() || is_resuscitating || it.leads_to("cpr") || is_waiting)
}

fn collapse_is_checked(it: &Screen<'_>) -> bool {
    let said = it.said;
    let is_unchecked = said.is_unresponsive() && said.breathing.is_none() && !said.may_be_in_arrest();
    let is_asking = matches!(it.next, NextStep::Awake | NextStep::Breathing) || it.shows(&CHECKS);
    let is_resuscitating = it.shows_cpr() || it.leads_to("cpr") || said.is_baby_down;
    let may_be_fitting = said.is_fitting || it.shows(&["fit/protect"]);
    !is_unchecked || may_be_fitting || is_asking || is_resuscitating || it.is_a_confirmed_death()
}

fn no_cpr_for_the_living(it: &Screen<'_>) -> bool {
    let is_alive = it.said.awake == Some(Yes) || it.said.breathing == Some(Yes);
    !is_alive || !it.shows_cpr() && !it.offers("cpr")
}

fn less_than_alert_is_red(it: &Screen<'_>) -> bool {
    let is_less_than_alert = it.said.is_drowsy || it.said.is_unresponsive();
    !is_less_than_alert || it.priority.is_none_or(|it| it <= RED) || it.is_a_confirmed_death()
}

fn hang_up_lowers_nothing(it: &Screen<'_>) -> bool {
    let (centre, incident) = (&it.call.centre, it.call.incident());
    let hang_up = Action::Abort { reason: AbortReason::CallerHungUp, confirmed: false };
    let Some(left) = it.call.after(hang_up, &[]).and_then(|call| call.rank()) else {
        return false;
    };
    let suggested = interview::suggestion(centre, incident).filter(|_| it.priority.is_none());
    let is_less_than_alert = (it.said.is_drowsy || it.said.is_unresponsive()) && !it.is_a_confirmed_death();
    let floors = [
        it.priority,
        suggested.map(|it| centre.rules.priority_of(it.row).index()),
        is_less_than_alert.then_some(RED),
    ];
    floors.into_iter().flatten().all(|floor| left <= floor)
}

fn step_is_safe(it: &Screen<'_>) -> bool {
    let said = it.said;
    let is_for_the_baby = it.shows(&["childbirth/dry", "childbirth/baby-"]);
    let is_safe_in_arrest =
        it.shows_cpr() || it.shows(&CHECKS) || it.shows(&["burns/flames"]) || is_for_the_baby;
    let needs_them_awake =
        it.shows(&["aspirin/", "choking/", "bleeding/nose", "closing/"]) && !it.shows_cpr();
    let moves_them = it.shows(&["unconscious/side", "unconscious/injured", "cpr/recovered", "fit/after"]);
    let unsafe_steps = [
        it.needs_cpr() && it.step.is_some() && !is_safe_in_arrest,
        said.is_unresponsive() && needs_them_awake,
        said.is_fitting && moves_them,
        said.is_drowsy && it.shows(&["aspirin/give"]),
    ];
    !unsafe_steps.contains(&true)
}

fn nobody_is_left(it: &Screen<'_>) -> bool {
    let said = it.said;
    let is_down = (said.may_be_in_arrest() || said.is_unresponsive()) && !it.is_a_confirmed_death();
    let must_stay = is_down || said.is_choking || said.is_fitting || said.is_a_birth || said.is_pouring;
    !must_stay || !it.offers("closing") && it.next != NextStep::EndCall
}

fn newborn_gets_its_own_cpr(it: &Screen<'_>) -> bool {
    if !it.said.is_baby_down {
        return !it.shows(&["childbirth/baby-"]) || it.shows(&["childbirth/baby-rub"]);
    }
    let starts_at_the_baby = || {
        let started = it.call.after(Action::Instruct(ScriptId::CHILDBIRTH), &[]);
        started.is_some_and(|call| Screen::of(&call).shows(&["childbirth/baby-"]))
    };
    let is_treated = it.shows(&["childbirth/baby-"]) || it.leads_to("childbirth") && starts_at_the_baby();
    // A mother in arrest comes first.
    let is_for_the_mother = it.said.may_be_in_arrest();
    it.priority == Some(PURPLE) && (is_for_the_mother || is_treated && !it.shows_cpr() && !it.offers("cpr"))
}

fn death_is_beyond_question(it: &Screen<'_>) -> bool {
    if it.is_a_confirmed_death() {
        return !it.shows_cpr() && !it.offers("cpr");
    }
    let is_under_way = it.shows_cpr() || it.said.is_baby_down;
    if !is_under_way && !it.offers("cpr") {
        return true;
    }
    let ends_cpr = |code: &str, reason| {
        let coded = it.call.after(Action::Code(code.into(), reason), &[]);
        coded.is_some_and(|call| {
            let screen = Screen::of(&call);
            !screen.shows_cpr() && !screen.offers("cpr") && screen.priority != Some(PURPLE)
        })
    };

    let is_a_slip =
        ends_cpr("09B01B", None) && !it.said.has_sign_of_death || is_under_way && ends_cpr("27B05G", None);
    !is_a_slip && ends_cpr("09B01B", Some(Reason::ours("Decapitated")))
}

fn medicine_has_its_sign(it: &Screen<'_>) -> bool {
    let (said, age) = (it.said, it.call.incident().patient.age);
    let may_have_aspirin =
        said.has_chest_pain && !said.must_have_no_aspirin && age.is_none_or(|it| it.0 >= 16);
    let is_given_aspirin = it.offers("aspirin") || it.shows(&["aspirin/give"]);
    (said.has_anaphylaxis || !it.offers("adrenaline")) && (may_have_aspirin || !is_given_aspirin)
}

fn enter_guesses_nothing(it: &Screen<'_>) -> bool {
    let Some((id, after)) = it.step.and_then(|id| Some((id, it.call.after(Action::Step(None), &[])?))) else {
        return true;
    };
    let (before, after) = (it.call.incident(), after.incident());
    let word = &after.first_aid.ways[before.first_aid.ways.len()].word;
    let choice = id.step().unwrap().choices.iter().find(|choice| choice.word == *word).unwrap();
    // That the caller is pushing is news of the caller, not of the patient.
    let mut learnt = after.patient.signs.iter().filter(|sign| *sign != Observation::Compressions);
    it.said.after(said::of_way(id, choice)) == it.said
        && (before.patient.awake, before.patient.breathing) == (after.patient.awake, after.patient.breathing)
        && learnt.all(|sign| before.patient.signs.has(sign))
}

fn next_step_can_be_done(it: &Screen<'_>) -> bool {
    let (call, incident) = (it.call, it.call.incident());
    let moves_on = |action| call.after(action, &[]).is_some_and(|after| after.next_step() != it.next);
    match &it.next {
        NextStep::Awake => moves_on(Action::Record(Fact::Awake(it.said.awake.unwrap_or(No)))),
        NextStep::Breathing => moves_on(Action::Record(Fact::Breathing(it.said.breathing.unwrap_or(Yes)))),
        NextStep::Instruct(script) => moves_on(Action::Instruct(script.clone())),
        NextStep::Say => moves_on(Action::Tell),
        NextStep::Questions => !call.answers().is_empty() || call.coding().is_some(),
        NextStep::Code => !incident.has_chosen_code(),
        // With no step to read, this means staying on the line, which only a threat to life calls for.
        NextStep::KeepInstructing => it.step.is_some() || it.priority.is_some_and(|it| it <= RED),
        NextStep::EndCall => call.after(Action::EndCall { confirmed: false }, &[]).is_some(),
        NextStep::Address
        | NextStep::Words
        | NextStep::Phone
        | NextStep::TellDesk
        | NextStep::WaitForDesk => false,
    }
}
