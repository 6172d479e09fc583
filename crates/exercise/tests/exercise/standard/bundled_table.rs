//! The bundled table itself, against the standard. These tests are meant to notice a change to it.

use std::collections::BTreeSet;

use dispatch_rules::Level;
use dispatch_rules::call_taking::questions::{CARDS, Card, Known};
use dispatch_rules::patient::Age;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::{Mark, Row};
use dispatch_rules::terms::Service;
use dispatch_testing::transcript::check_under;

fn row(text: &str) -> Row {
    RuleSet::phecc_v5().table().look_up(text).unwrap().row.clone()
}

#[test]
fn c4_every_row_has_a_prompt_and_every_priority_a_definition() {
    let rules = RuleSet::phecc_v5();
    assert!(rules.table().rows.iter().all(|row| !row.call_taker_prompts.is_empty()));
    assert!(rules.priorities().all(|priority| !rules.priority(priority).definition.is_empty()));
}

#[test]
fn c5_no_row_ranks_under_its_level_or_under_what_appendix_1_says_of_its_words() {
    let rules = RuleSet::phecc_v5();
    assert_eq!(rules.table().rows.len(), 968 + 2 + 6 + 4);
    assert!(rules.table().notice.contains("training table"));
    for (code, row) in rules.table().codes() {
        let (printed, words) = (code.to_string(), row.determinant().to_lowercase());
        let among = |codes: &[&str]| codes.iter().any(|it| printed.starts_with(it));
        let says = |phrases: &[&str]| phrases.iter().any(|it| words.contains(it));
        let by_level = match code.level() {
            Level::Echo => "Purple",
            Level::Delta => "Red",
            Level::Charlie => "Amber",
            Level::Bravo => "Yellow",
            Level::Alpha => "Green",
            Level::Omega => "Blue",
        };
        let floors = [
            (true, by_level),
            (among(&["09D01", "09D02", "12D01", "12D03", "31D01"]), "Purple"),
            (says(&["not alert", "unconscious", "altered level"]) || among(&["12C02", "37"]), "Red"),
            (among(&["28", "25B04", "25B05", "12B01", "14B01"]), "Amber"),
            (among(&["23"]) && printed.ends_with('I'), "Amber"),
            (among(&["23"]) && printed.ends_with('V'), "Yellow"),
        ];
        for (_, least) in floors.into_iter().filter(|(applies, _)| *applies) {
            assert!(!rules.priority_named(least).unwrap().outranks(rules.priority_of(row)), "{code} {words}");
        }
    }
}

#[test]
fn c5_descriptions_are_in_sentence_case_with_no_shorthand() {
    for row in &RuleSet::phecc_v5().table().rows {
        assert!(row.description.starts_with(char::is_uppercase), "{}", row.description);
        let words = row.description.split(|c: char| !c.is_alphabetic());
        let shouted: Vec<_> = words.filter(|word| word.len() > 1 && *word == word.to_uppercase()).collect();
        assert!(shouted.iter().all(|word| ["TIA", "COPD"].contains(word)), "{}", row.description);
    }
}

#[test]
fn c6_every_echo_is_ap_advised_and_nothing_under_charlie_is() {
    for (code, row) in RuleSet::phecc_v5().table().codes() {
        assert!(row.ap_advised || code.level() != Level::Echo, "{code}");
        assert!(!row.ap_advised || code.level() >= Level::Charlie, "{code}");
    }
    assert!(row("6D1").ap_advised, "not alert, with breathing trouble");
    for (code, service) in [
        ("14D1", Service::CoastGuard),
        ("15D2E", Service::Utilities),
        ("27D3G", Service::Garda),
        ("29D4", Service::Fire),
        ("17D1", Service::Hems),
    ] {
        assert!(row(code).resources.contains(&service), "{code}");
    }
}

#[test]
fn c8_each_serious_haemorrhage_row_is_marked_and_prompts_an_override() {
    let rules = RuleSet::phecc_v5();
    for row in &rules.table().rows {
        let described = row.description.contains("serious haemorrhage");
        assert_eq!(row.is(Mark::SeriousHaemorrhage), described, "{}", row.code);
        let prompted = row.call_taker_prompts.iter().any(|prompt| prompt.contains("override to Delta"));
        assert!(prompted || !described, "{}", row.code);
    }
}

#[test]
fn e1_e3_the_earlier_editions_table_goes_by_level_and_has_its_own_wording() {
    let rules = RuleSet::bundled("phecc-earlier").unwrap();
    for (code, row) in rules.table().codes() {
        assert_eq!(row.priority, format!("{:?}", code.level()));
        let prompts = [row.call_taker_notes(), row.dispatcher_notes()].concat().join(" ");
        assert!(
            !["Purple", "(Red)", "Yellow", "clinical desk"].iter().any(|it| prompts.contains(it)),
            "{prompts}"
        );
    }
    check_under(
        rules,
        "answer; address Naas; code 28C1L\n> under 4 hours\nend; answer; code 9B1A\n> Echo in the queue",
    );
}

/// The determinants met on seeded walks through full sets of answers. Each walk goes only down in
/// priority, since a low code needs many mild answers at once.
fn suggestions(card: &'static Card, rules: &RuleSet) -> BTreeSet<String> {
    let mut choices: Vec<(&str, Vec<&str>)> = vec![
        ("awake", vec!["yes", "no", "unsure"]),
        ("breathing", vec!["yes", "no", "unsure"]),
        ("sex", vec!["female", "male"]),
    ];
    for question in &card.questions {
        let offered = question.answers.iter().filter(|it| it.is_offered(rules));
        choices.push((&question.id, offered.map(|it| it.word.as_str()).collect()));
    }
    let mut state = 112_u64;
    let mut draw = |count: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % count
    };
    let mut found = BTreeSet::new();
    for _ in 0..60 {
        let answers = choices.iter().map(|(id, words)| (*id, words[draw(words.len())])).collect();
        let (mut kept, mut reached) = (Known { answers, ..Known::default() }, RuleSet::ARREST);
        for _ in 0..80 {
            let mut known = kept.clone();
            let (id, words) = &choices[draw(choices.len())];
            known.answers.insert(id, words[draw(words.len())]);
            known.age = [None, Some(2), Some(20), Some(40), Some(70)][draw(5)].map(Age);
            let row = card.suggest(rules, &known).unwrap_or_else(|| panic!("no code for {known:?}")).row;
            let code = row.code.code().unwrap();
            if known.answers["awake"] == "no" && code.protocol().number() != 9 {
                assert!(code.level() >= Level::Charlie, "{code} for {known:?}");
            }
            found.insert(code.to_string().chars().take(5).collect());
            if !rules.priority_of(row).outranks(reached) {
                (kept, reached) = (known, rules.priority_of(row));
            }
        }
    }
    found
}

#[test]
fn o1_every_echo_delta_and_charlie_determinant_can_be_suggested() {
    let rules = RuleSet::phecc_v5();
    let found: BTreeSet<String> = CARDS.iter().flat_map(|card| suggestions(card, &rules)).collect();
    let wanted =
        rules.table().codes().filter(|(code, row)| code.level() >= Level::Charlie && !rules.is_transfer(row));
    let missing: BTreeSet<String> =
        wanted.map(|(code, _)| code.to_string()[..5].to_owned()).filter(|it| !found.contains(it)).collect();
    assert_eq!(missing, BTreeSet::new());
}
