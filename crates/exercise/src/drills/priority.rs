//! The drill "What priority" (C4). Where more than the code decides it, the question states the fact.

use std::collections::BTreeMap;

use dispatch_engine::callers::Rehearsal;
use dispatch_engine::room::Action;
use dispatch_engine::room::incident::{CallNumber, Fact};
use dispatch_engine::room::triage::priority;
use dispatch_rules::Level;
use dispatch_rules::patient::{Age, Answer};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::rule_set::reference::Rule;
use dispatch_rules::table::{Mark, Row};
use dispatch_rules::terms::Priority;

use super::{Chance, Choice, Marking, Point, Question, ROUND, facts_of, is_asked, key_of, pick};

/// What a row has to teach. Each is as likely as the next, so the commonest priority is no safe guess.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lesson {
    Plain(Priority),
    /// Its priority is not the usual one for its letter.
    Exception,
    /// The code may be an arrest, unless normal breathing is confirmed (CT4, C5).
    UnconsciousOrArrest,
    /// A road collision has a lowest priority (C7, E4).
    Collision,
    /// Its special definition is switched off, so another code stands in (C9).
    SwitchedOff,
    /// A stroke's priority depends on the patient's age (E3).
    Stroke,
}

fn lessons(rules: &RuleSet) -> Vec<(Lesson, Vec<&Row>)> {
    let mut counts: BTreeMap<(Level, Priority), usize> = BTreeMap::new();
    rules
        .table()
        .codes()
        .for_each(|(code, row)| *counts.entry((code.level(), rules.priority_of(row))).or_default() += 1);
    let usual = |level| rules.priorities().max_by_key(|it| counts.get(&(level, *it)));
    let mut lessons: BTreeMap<Lesson, Vec<&Row>> = BTreeMap::new();
    for row in &rules.table().rows {
        let own = rules.priority_of(row);
        let stroke = rules.standard().stroke.as_ref();
        let lesson = if rules.in_place_of(row).is_some() {
            Lesson::SwitchedOff
        } else if row.is(Mark::UnconsciousOrArrest) && own != RuleSet::ARREST {
            Lesson::UnconsciousOrArrest
        } else if stroke.is_some_and(|it| Some(it.protocol) == row.code.protocol()) {
            Lesson::Stroke
        } else if rules.least_for_collision(row, true).is_some_and(|it| it.outranks(own)) {
            Lesson::Collision
        } else if row.code.code().is_some_and(|it| usual(it.level()) != Some(own)) {
            Lesson::Exception
        } else {
            Lesson::Plain(own)
        };
        lessons.entry(lesson).or_default().push(row);
    }
    lessons.into_iter().collect()
}

/// What the trainee is told besides the code, and the rule that makes it matter.
#[derive(Default)]
struct Twist {
    told: Option<(&'static str, String)>,
    recorded: Option<Fact>,
    vehicle_sent: bool,
    why: Option<Point>,
}

fn twist(lesson: Lesson, row: &Row, rules: &RuleSet, chance: Chance<'_>) -> Twist {
    let (mut twist, arrest) = (Twist::default(), rules.arrest_name());
    let why = match lesson {
        Lesson::Plain(_) => return twist,
        Lesson::Exception if rules.is_transfer(row) => {
            Point::explaining("A transfer's letter gives its timeframe, not its priority.", Rule::X4)
        }
        Lesson::Exception => {
            Point::explaining("This is not the usual priority for its letter. The row decides.", Rule::C4)
        }
        Lesson::UnconsciousOrArrest => {
            // A row that itself says "not breathing" cannot go with normal breathing.
            let words = row.determinant().to_lowercase();
            let is_normal = words.contains("unconscious") && words.contains("arrest") && chance(2) == 0;
            let told = if is_normal {
                "Normal breathing has been confirmed."
            } else {
                "Normal breathing has not been confirmed."
            };
            twist.told = Some(("Breathing", told.into()));
            twist.recorded = is_normal.then_some(Fact::Breathing(Answer::Yes));
            Point::explaining(
                format!(
                    "This code may be an arrest, so it is {arrest} unless normal breathing is confirmed."
                ),
                Rule::CT4,
            )
        }
        Lesson::Collision => {
            twist.vehicle_sent = chance(3) > 0;
            let told = if twist.vehicle_sent { "An ambulance is being sent." } else { "None is being sent." };
            twist.told = Some(("Vehicle", told.into()));
            let least = rules.least_for_collision(row, true).map_or("", |it| rules.name(it));
            let when = if rules.least_for_collision(row, false).is_some() {
                "whether a vehicle goes or not"
            } else {
                "once a vehicle is sent"
            };
            Point::explaining(format!("A road collision is at least {least} {when}."), Rule::C7)
        }
        Lesson::SwitchedOff => {
            twist.told = Some(("Special definition", "This control centre has it switched off.".into()));
            let instead = rules.in_place_of(row).unwrap_or(row);
            Point::explaining(
                format!("A definition that is off does not count, so the call is coded {}.", instead.code),
                Rule::C9,
            )
        }
        Lesson::Stroke => {
            let Some(stroke) = &rules.standard().stroke else { return twist };
            let years = 1 + chance(12) as u8;
            let age = Age(if row.code.code().map(|it| it.with_suffix(None)) == Some(stroke.younger) {
                stroke.over_age.saturating_sub(years)
            } else {
                stroke.over_age.saturating_add(4 * years)
            });
            (twist.told, twist.recorded) = (Some(("Age", age.to_string())), Some(Fact::Age(age)));
            Point::explaining(
                format!("A stroke in a patient over {} is at least {}.", stroke.over_age, stroke.at_least),
                Rule::E3,
            )
        }
    };
    Twist { why: Some(why), ..twist }
}

fn question(rehearsal: &mut Rehearsal<'_>, call: CallNumber, row: &Row, twist: Twist) -> Option<Question> {
    let id = rehearsal.open(call, twist.recorded.map(Action::Record).into_iter().collect()).ok()?;
    let centre = rehearsal.centre();
    let rules = &*centre.rules;
    let coded = priority::if_coded(centre, centre.state.incident(id)?, row);
    let right = rules.least_for_collision(row, twist.vehicle_sent).map_or(coded, |least| least.min(coded));
    let own = rules.priority_of(row);
    let but = if own == right { "" } else { ", but that is not the end of it" };
    let in_the_table =
        Point::explaining(format!("The table has {} as {}{but}.", row.code, rules.name(own)), Rule::C4);
    let on =
        rules.confirms_death(row).then(|| ("Special definition", "It is switched on, and confirmed.".into()));
    let choice = |it| Choice {
        label: rules.name(it).into(),
        priority: Some(it),
        detail: rules.priority(it).definition.clone(),
        aside: String::new(),
    };
    Some(Question {
        key: key_of(row),
        subject: row.code.to_string(),
        headline: row.code.to_string(),
        priority: None,
        facts: facts_of(row, twist.told.into_iter().chain(on)),
        choices: rules.priorities().map(choice).collect(),
        marking: Marking::One(right.index(), [in_the_table].into_iter().chain(twist.why).collect()),
    })
}

/// A round of questions, or as many as the table has. It starts with the codes that were `missed` before.
pub(super) fn questions(
    mut rehearsal: Rehearsal<'_>,
    rules: &RuleSet,
    missed: &[String],
    chance: Chance<'_>,
) -> Vec<Question> {
    let mut questions = Vec::new();
    let mut lessons = lessons(rules);
    for subject in missed {
        let mut rows = lessons.iter().flat_map(|(lesson, rows)| rows.iter().map(|row| (*lesson, *row)));
        if let Some((lesson, row)) = rows.find(|(_, row)| row.code.to_string() == *subject)
            && questions.len() < ROUND
            && !is_asked(&questions, &key_of(row))
        {
            let (call, twist) = (CallNumber(questions.len() as u64), twist(lesson, row, rules, chance));
            questions.extend(question(&mut rehearsal, call, row, twist));
        }
    }
    while questions.len() < ROUND && !lessons.is_empty() {
        let at = chance(lessons.len());
        let (lesson, rows) = &mut lessons[at];
        // By family, or a code with twenty suffixes would crowd out the rest.
        let families: Vec<_> = rows.chunk_by(|a, b| key_of(a) == key_of(b)).collect();
        let Some(row) = pick(&families, chance).and_then(|it| pick(it, chance)).copied() else {
            lessons.remove(at);
            continue;
        };
        rows.retain(|it| it.code != row.code);
        if !is_asked(&questions, &key_of(row)) {
            let (call, twist) = (CallNumber(questions.len() as u64), twist(*lesson, row, rules, chance));
            questions.extend(question(&mut rehearsal, call, row, twist));
        }
    }
    questions
}
