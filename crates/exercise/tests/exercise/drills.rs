//! Drills, which draw on the bundled tables and callers, against answers worked out from the standard.

use std::collections::BTreeSet;

use dispatch_engine::rng::Seed;
use dispatch_exercise::drills::{DrillKind, Question, Round};
use dispatch_exercise::files::DataFolder;
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::Named;
use dispatch_rules::time::Span;

fn inputs(rules: &str) -> ExerciseInputs {
    ExerciseInputs::new(RuleSet::bundled(rules).unwrap(), Region::ireland())
}

fn questions(kind: DrillKind, rules: &str, rounds: u64) -> Vec<Question> {
    (0..rounds).flat_map(|seed| Round::new(kind, &inputs(rules), Seed(seed), &[]).questions).collect()
}

fn answer(question: &Question) -> String {
    question.name_of(&question.judge(&[]).answer)
}

fn tells(question: &Question, words: &str) -> bool {
    question.facts.iter().any(|(_, fact)| fact.contains(words))
}

#[test]
fn every_drill_has_ten_different_questions_under_every_rule_set_and_misses_come_back() {
    for (rules, kind) in
        RuleSet::BUNDLED.iter().flat_map(|rules| DrillKind::ALL.iter().map(move |it| (rules, *it)))
    {
        let mut round = Round::new(kind, &inputs(rules), Seed(1), &[]);
        assert_eq!(round.questions, Round::new(kind, &inputs(rules), Seed(1), &[]).questions);
        while let Some(question) = round.current() {
            assert!(!format!("{}{:?}", question.headline, question.facts).contains('{'), "{question:?}");
            let chosen = if round.attempts.len() < 3 { Vec::new() } else { question.judge(&[]).answer };
            round.answer(chosen, Span::seconds(2));
        }
        assert_eq!((round.right(), round.took()), (7, Span::seconds(20)), "{rules}, {kind}");
        let next = Round::new(
            kind,
            &inputs(rules),
            Seed(2),
            &round.misses().map(|(it, _)| it.subject.clone()).collect::<Vec<_>>(),
        );
        assert!(
            round.questions[..3]
                .iter()
                .all(|it| next.questions.iter().any(|again| again.subject == it.subject))
        );
        for round in [round, next] {
            assert_eq!(round.questions.iter().map(|it| &it.key).collect::<BTreeSet<_>>().len(), 10);
        }
    }
}

#[test]
fn ct4_an_arrest_is_what_is_true_of_the_patient_and_not_what_the_words_suggest() {
    let all = questions(DrillKind::Arrest, "phecc-v5", 40);
    let of = |id: &str| all.iter().find(|it| it.key == id).map(answer);
    for id in ["kitchen-snoring", "gasping-in-bed", "arrest-like-a-fit", "collapse-on-the-footpath"] {
        assert_eq!(of(id).as_deref(), Some("Possible arrest"), "{id}");
    }
    for id in ["false-alarm-faint", "false-alarm-fever-fit", "faint-breathing"] {
        assert_eq!(of(id).as_deref(), Some("Not an arrest"), "{id}");
    }
    for id in ["cot-death", "hanging", "toddler-choking", "seen-from-the-bus"] {
        assert_eq!(of(id), None, "{id} is sensitive, or not clear cut");
    }
    let false_alarm = all.iter().find(|it| it.key == "false-alarm-fever-fit").unwrap().judge(&[1]);
    assert!(false_alarm.points.iter().any(|it| it.text.contains("Stand it down")), "{false_alarm:?}");
    for round in all.chunks(10) {
        assert!((4..=6).contains(&round.iter().filter(|it| answer(it) == "Possible arrest").count()));
    }
}

/// Each question that `is` picks out has this answer, and there is at least one.
#[track_caller]
fn assert_all(all: &[Question], expected: &str, is: impl Fn(&Question) -> bool) {
    let answers: BTreeSet<String> = all.iter().filter(|it| is(it)).map(answer).collect();
    assert_eq!(answers, BTreeSet::from([expected.to_owned()]));
}

#[test]
fn c5_c7_c9_x4_a_priority_follows_the_facts_that_the_question_states() {
    let all = questions(DrillKind::Priority, "phecc-v5", 40);
    assert_all(&all, "Purple", |it| tells(it, "has not been confirmed"));
    assert_all(&all, "Red", |it| tells(it, "Normal breathing has been confirmed"));
    assert_all(&all, "Yellow", |it| it.key.starts_with("29") && tells(it, "An ambulance is being sent"));
    assert_all(&all, "Green", |it| it.key.starts_with("29A") && tells(it, "None is being sent"));
    assert_all(&all, "Purple", |it| it.key.starts_with("09") && tells(it, "switched off"));
    assert_all(&all, "Red", |it| it.key.starts_with("37"));
}

#[test]
fn e3_e4_v1_the_other_rule_sets_have_their_own_answers() {
    let all = questions(DrillKind::Priority, "phecc-earlier", 30);
    assert_all(&all, "Delta", |it| it.key.starts_with("28C"));
    assert_all(&all, "Alpha", |it| it.key == "28A01");
    assert_all(&all, "Bravo", |it| it.key.starts_with("29A") || it.key.starts_with("29Ω"));
    let all = questions(DrillKind::Priority, "av-2018", 40);
    assert_all(&all, "Pri 0", |it| it.key.starts_with("09E"));
}

/// The free units whose description starts so, with their minutes, soonest first.
fn free(question: &Question, kinds: &[&str]) -> Vec<(u32, usize)> {
    let choices = question
        .choices
        .iter()
        .enumerate()
        .filter(|(_, it)| kinds.iter().any(|kind| it.detail.starts_with(kind)));
    let mut free: Vec<_> =
        choices.filter_map(|(at, it)| Some((it.aside.strip_suffix(" min")?.parse().ok()?, at))).collect();
    free.sort_unstable();
    free
}

#[test]
fn d1_d2_d3_d5_d9_d10_units_are_marked_by_what_the_incident_needs() {
    let (rules, mut seen) = (RuleSet::phecc_v5(), BTreeSet::new());
    for question in &questions(DrillKind::Units, "phecc-v5", 25) {
        assert!((6..=8).contains(&question.choices.len()));
        let mut check = |what: &'static str, chosen: &[usize], is_right: bool| {
            assert_eq!(question.judge(chosen).is_right, is_right, "{what}: {chosen:?} in {question:#?}");
            seen.insert(what);
        };
        let (priority, advised) = (rules.name(question.priority.unwrap()), question.judge(&[]).answer);
        let with = |unit: usize| [&advised[..], &[unit]].concat();
        let without = |kind: &str| -> Vec<usize> {
            advised.iter().copied().filter(|at| !question.choices[*at].detail.starts_with(kind)).collect()
        };
        check("what is advised", &advised, true);
        if let Some(busy) = question.choices.iter().position(|it| it.aside.starts_with("Busy")) {
            check("a busy unit", &with(busy), false);
        }
        if let (Some((_, cfr)), "Purple") = (free(question, &["CFR"]).first(), priority) {
            match tells(question, "It is trauma") || tells(question, "Hazard") {
                true => check("volunteers at a hazard", &with(*cfr), false),
                false => check("no volunteers at an arrest", &without("CFR"), false),
            }
        }
        if priority == "Purple" && !free(question, &["AP"]).is_empty() {
            check("no AP at an arrest", &without("AP"), false);
        }
        if !["Red", "Amber"].contains(&priority)
            || tells(question, "advises AP")
            || tells(question, "aspirin")
        {
            continue;
        }
        let ambulances = free(question, &["Paramedic ambulance", "AP ambulance"]);
        let (soonest, nearest) = ambulances[0];
        check("the nearest", &[nearest], true);
        for &(minutes, other) in &ambulances[1..] {
            check(
                if minutes == soonest { "one as near" } else { "one further off" },
                &[other],
                minutes == soonest,
            );
            if question.choices[other].detail.starts_with("Paramedic")
                && question.choices[nearest].detail.starts_with("Paramedic")
            {
                check("two ambulances", &[nearest, other], false);
            }
        }
        free(question, &["EMT"]).iter().for_each(|(_, emt)| check("an EMT crew", &[*emt], false));
        if let (Some((_, ap)), true) = (
            free(question, &["AP response"]).first(),
            question.choices[nearest].detail.starts_with("Paramedic"),
        ) {
            check("an AP by choice", &[nearest, *ap], true);
        }
    }
    assert_eq!(seen.len(), 11, "only {seen:?} came up");
}

#[test]
fn a_miss_is_kept_for_its_trainee_until_it_is_right_on_two_days() {
    let folder = tempfile::tempdir().unwrap();
    let (data, monday) = (DataFolder::new(Some(folder.path().into())), chrono::Utc::now());
    let day = |number| monday + chrono::TimeDelta::days(number);
    let answer = |is_right, at| {
        data.change_misses("Aoife", |it| it.answered("priority", "10D04", is_right, at)).unwrap()
    };
    let is_due = |name, at| data.misses(name).unwrap().due("priority", at) == ["10D04"];
    answer(false, day(0));
    assert!(is_due("Aoife", day(0)) && is_due("Aoife", day(30)) && !is_due("Brian", day(0)));
    answer(true, day(0));
    answer(true, day(0));
    assert!(!is_due("Aoife", day(0)) && is_due("Aoife", day(1)));
    answer(false, day(1));
    answer(true, day(1));
    assert!(is_due("Aoife", day(2)));
    answer(true, day(2));
    assert!(!is_due("Aoife", day(30)));
}
