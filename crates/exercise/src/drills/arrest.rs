//! The drill "Arrest or not" (CT4). The answer is the written caller's truth, whatever their words suggest.

use dispatch_engine::callers::Rehearsal;
use dispatch_engine::room::incident::{CallKind, CallNumber, Topic};
use dispatch_engine::scenario::{Caller, LIBRARY, Patient};
use dispatch_rules::patient::{Answer, answers_rule_out_arrest};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::rule_set::reference::Rule;
use dispatch_rules::{Level, Verdict};

use super::{Chance, Choice, Marking, Point, Question, ROUND, is_asked, pick};

const ARREST: usize = 0;
const NO_ARREST: usize = 1;
const FITS_AND_FAINTS: [u8; 2] = [12, 31];
const INEFFECTIVE_BREATHING: &str = "09D01";

/// Whether the caller's patient is in arrest, or `None` unless that is clear cut.
///
/// That leaves out a patient whom the caller cannot see, and one who is awake but gets the arrest response
/// anyway, as in choking.
fn is_arrest(caller: &Caller) -> Option<bool> {
    let patient = &caller.patient;
    let is_ordinary = caller.kind == CallKind::Emergency && caller.abort.is_none() && caller.about.is_none();
    let is_ruled_out = answers_rule_out_arrest(Some(patient.awake()), Some(patient.breathing()))
        && patient.codes.iter().all(|it| it.level() != Level::Echo);
    if caller.sensitive || !is_ordinary || caller.patients > 1 {
        return None;
    }
    match (patient.may_be_in_arrest(), patient.needs_cpr()) {
        (true, true) => Some(true),
        (false, false) if is_ruled_out => Some(false),
        _ => None,
    }
}

/// How often a patient comes up. The misleading come up most: snoring, gasping, fits, faints and false
/// alarms.
fn weight(patient: &Patient) -> usize {
    let is_a_fit_or_faint = patient.codes.iter().any(|it| FITS_AND_FAINTS.contains(&it.protocol().number()));
    let is_gasping = patient.codes.iter().any(|it| it.to_string() == INEFFECTIVE_BREATHING);
    if is_a_fit_or_faint || is_gasping {
        return 16;
    }
    match (patient.awake(), patient.breathing()) {
        (Answer::No, Answer::Yes | Answer::Unsure) => 16,
        (Answer::No, _) => 4,
        (_, Answer::No) => 2,
        _ => 1,
    }
}

fn reason(patient: &Patient, rules: &RuleSet) -> String {
    let respond = format!("Start the {} response at once, before any code.", rules.arrest_name());
    match (patient.awake(), patient.breathing()) {
        (Answer::No, Answer::No) => format!(
            "Not awake, and not breathing normally. Snoring, gasping or the odd breath is not normal breathing. {respond}"
        ),
        (Answer::No, Answer::Unsure) => {
            format!("Not awake, and nobody can confirm normal breathing. Doubt counts as an arrest. {respond}")
        }
        (Answer::Yes, Answer::Yes) => {
            "Awake and breathing normally, so it is not an arrest now. Go on to the chief complaint.".into()
        }
        (Answer::Yes, _) => {
            "The breathing is not normal, but a patient who is awake is not in arrest. It may still be very urgent, \
             and it can change."
                .into()
        }
        _ => "Not awake, but breathing normally, so it is not an arrest now. Keep checking the breathing.".into(),
    }
}

fn question(rehearsal: &mut Rehearsal<'_>, call: CallNumber, caller: &Caller) -> Option<Question> {
    let id = rehearsal.ring(call, caller, None).ok()?;
    let facts = [Topic::Awake, Topic::Breathing].into_iter().filter_map(|it| rehearsal.ask(id, it));
    let closer = caller.patient.closer.as_ref().and_then(|line| rehearsal.word(id, line));
    let closer =
        closer.map(|it| Point::explaining(format!("Asked to watch the chest, they say: “{it}”"), None));
    let (opening, centre) = (rehearsal.word(id, &caller.opening)?, rehearsal.centre());
    // Nobody should learn from a false alarm to wait for the answers before responding.
    let is_a_false_alarm = !is_arrest(caller)? && centre.listener().hear(&opening).verdict == Verdict::Arrest;
    let stand_down = is_a_false_alarm.then(|| {
        let start =
            format!("First words like these rightly start the {} response.", centre.rules.arrest_name());
        Point::explaining(start + " Stand it down only now, with a reason.", Rule::CT6)
    });
    let why = Point::explaining(reason(&caller.patient, &centre.rules), Rule::CT4);
    let points = [why].into_iter().chain(stand_down).chain(closer);
    let choice = |label: &str| Choice { label: label.into(), ..Choice::default() };
    Some(Question {
        key: caller.id.to_string(),
        subject: caller.id.to_string(),
        headline: format!("“{opening}”"),
        priority: None,
        facts: facts.map(|it| (it.asked, format!("“{}”", it.says))).collect(),
        choices: vec![choice("Possible arrest"), choice("Not an arrest")],
        marking: Marking::One(if is_arrest(caller)? { ARREST } else { NO_ARREST }, points.collect()),
    })
}

/// A round of questions, which starts with the callers that were `missed` before.
pub(super) fn questions(
    mut rehearsal: Rehearsal<'_>,
    missed: &[String],
    chance: Chance<'_>,
) -> Vec<Question> {
    let mut questions = Vec::new();
    let again =
        missed.iter().filter_map(|id| LIBRARY.iter().find(|it| it.id.0 == *id && is_arrest(it).is_some()));
    for caller in again.take(ROUND) {
        questions.extend(question(&mut rehearsal, CallNumber(questions.len() as u64), caller));
    }
    // Not always five, or the last answers could be counted.
    let arrests = ROUND / 2 - 1 + chance(3);
    for slot in questions.len()..ROUND {
        let so_far = questions.iter().filter(|it| matches!(it.marking, Marking::One(ARREST, _))).count();
        let pool = LIBRARY
            .iter()
            .filter(|it| is_arrest(it) == Some(so_far < arrests) && !is_asked(&questions, &it.id.0))
            .flat_map(|it| std::iter::repeat_n(it, weight(&it.patient)));
        let caller = pick(&pool.collect::<Vec<_>>(), chance).copied();
        questions.extend(caller.and_then(|it| question(&mut rehearsal, CallNumber(slot as u64), it)));
    }
    questions
}
