//! The questions that a call is taken through, whatever its kind.
//!
//! Each answer is a command of its own, so a half-finished interview outlives a hold, an abort or a crash.

use dispatch_rules::Code;
use dispatch_rules::call_taking::questions::{Card, KeyAnswer, Known, Suggestion};
use dispatch_rules::response::pandemic::Disposition;
use dispatch_rules::table::Row;
use dispatch_rules::text::Named;

use super::question::{Offer, Question};
use super::{practitioner, transfer};
use crate::room::centre::Centre;
use crate::room::incident::{CallKind, CanTravel, Incident, Reply};

/// The questions that apply to a call so far. An answer can add more, or cut them short.
pub fn questions(centre: &Centre, incident: &Incident) -> Vec<Question> {
    let mut questions = match incident.kind() {
        CallKind::Transfer => return transfer::questions(centre, incident),
        CallKind::Practitioner => practitioner::questions(centre, incident),
        CallKind::Emergency => Vec::new(),
    };
    if incident.is_triaged_by_code() {
        questions.extend(key_questions(centre, incident));
    }
    if incident.triage.disposition == Disposition::OwnWay || incident.patient.can_travel.is_some() {
        let ask = "Can they get to a flu centre safely, without driving themselves?";
        let offers = Offer::each(CanTravel::ALL, Reply::CanTravel);
        questions.push(Question::pick(
            "travel",
            ask,
            offers,
            incident.patient.can_travel.map(Reply::CanTravel),
        ));
    }
    questions
}

/// Whether the incident has no chosen code, or its chief complaint or its kind has changed since it got one.
pub fn needs_a_code(centre: &Centre, incident: &Incident) -> bool {
    let outdated = |row: &Row| {
        row.code.protocol().is_some_and(|it| Some(it) != incident.triage.complaint)
            || (centre.rules.is_transfer(row) && incident.kind() != CallKind::Transfer)
    };
    !incident.has_chosen_code() || centre.row(incident).is_some_and(outdated)
}

/// The first question that still has to be asked.
pub fn open_question(centre: &Centre, incident: &Incident) -> Option<Question> {
    let uncoded = needs_a_code(centre, incident);
    let is_open = |it: &Question| it.given.is_none() && !it.is_needless && (it.required || uncoded);
    questions(centre, incident).into_iter().find(is_open)
}

fn key_questions(centre: &Centre, incident: &Incident) -> Vec<Question> {
    let Some((card, known)) = card(centre, incident) else { return Vec::new() };
    let questions = card.questions.iter().map(|question| {
        let reply = |answer: &str| Reply::Key {
            protocol: card.protocol,
            question: question.id.clone(),
            answer: answer.into(),
        };
        let offered = question.answers.iter().filter(|it| it.is_offered(&centre.rules));
        let offers = offered.map(|it| Offer::new(&it.word, &it.label, reply(&it.word))).collect();
        let given = known.answers.get(question.id.as_str()).map(|answer| reply(answer));
        let is_needless = question.is_needless(&known);
        Question {
            required: false,
            is_needless,
            ..Question::pick(&question.id, &question.ask, offers, given)
        }
    });
    questions.collect()
}

/// The key questions of the incident's chief complaint, and all that is known that bears on them.
pub fn card<'a>(centre: &Centre, incident: &'a Incident) -> Option<(&'static Card, Known<'a>)> {
    let card = Card::of(incident.triage.complaint?)?;
    let mut known = Known {
        age: incident.patient.age,
        is_giving_cpr: incident.first_aid.is_giving_cpr(),
        ..Known::default()
    };
    for ((protocol, question), answer) in &incident.patient.key_answers {
        // A definition may have been switched off since.
        if *protocol == card.protocol
            && card.answer(question, answer).is_some_and(|it| it.is_offered(&centre.rules))
        {
            known.answers.insert(question, answer);
        }
    }
    if let Some((age, sex)) = incident.patient.age.zip(incident.patient.sex) {
        for question in &card.questions {
            if let Some(answer) = question.answer_for(age, sex) {
                known.answers.entry(&question.id).or_insert(&answer.word);
            }
        }
    }
    let basics = [
        ("awake", incident.patient.awake.map(Named::word)),
        ("breathing", incident.patient.breathing.map(Named::word)),
        ("sex", incident.patient.sex.map(Named::word)),
    ];
    known.answers.extend(basics.into_iter().filter_map(|(id, word)| Some((id, word?))));
    Some((card, known))
}

/// The answers given so far to the chief complaint's key questions.
pub fn key_answers(centre: &Centre, incident: &Incident) -> Vec<&'static KeyAnswer> {
    card(centre, incident).map_or_else(Vec::new, |(card, known)| card.given(&known).collect())
}

/// The codes of the chief complaint that the answers have ruled out.
pub fn codes_ruled_out(centre: &Centre, incident: &Incident) -> Vec<Code> {
    let Some((card, known)) = card(centre, incident) else { return Vec::new() };
    let codes = centre.rules.table().codes().map(|(code, _)| code);
    codes.filter(|code| code.protocol() == card.protocol && card.rules_out(*code, &known)).collect()
}

/// The code that the answers point to. The call-taker still chooses.
pub fn suggestion<'a>(centre: &'a Centre, incident: &Incident) -> Option<Suggestion<'a>> {
    if incident.kind() == CallKind::Transfer {
        let timeframe =
            incident.transfer.timeframe.filter(|_| transfer::problem(centre, incident).is_none())?;
        return Some(Suggestion { row: centre.rules.transfer_row(timeframe)?, stand_in: false });
    }
    let (card, known) = card(centre, incident).filter(|_| incident.is_triaged_by_code())?;
    card.suggest(&centre.rules, &known)
}
