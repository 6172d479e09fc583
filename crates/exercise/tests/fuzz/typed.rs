//! What people type: codes, commands, addresses, a caller's words, questions and scenarios.

use dispatch_engine::scenario::{Scenario, Utterance};
use dispatch_exercise::commands::{CATALOGUE, Verb};
use dispatch_exercise::files::comments::Comments;
use dispatch_exercise::session::Start;
use dispatch_exercise::simulation::Hours;
use dispatch_rules::patient::Age;
use dispatch_rules::time::Span;
use dispatch_rules::{Code, Listener, Vocabulary};
use dispatch_testing::playing::opened;
use dispatch_testing::transcript::check;
use dispatch_testing::{town, world};

use crate::mutate;
use crate::runner::fuzz;

#[test]
fn codes_times_and_ages() {
    fuzz("codes, times and ages", |dice| {
        let text =
            *dice.pick(&["10D04", "26 omega 2", "27-D-1G", "9e1", "1h 30m", "08:00-20:00", "6 months"]);
        let text = mutate::text(dice, text);
        _ = (text.parse::<Span>(), text.parse::<Hours>(), text.parse::<Age>());
        let Ok(code) = text.parse::<Code>() else { return false };
        assert_eq!(code.to_string().parse(), Ok(code));
        true
    });
}

#[test]
fn commands() {
    const ARGUMENTS: [&str; 8] =
        ["1", "1 2", "10D4 why", "5m", "Naas 2h", "0001 confirm", "surge 3 10m", "on"];
    fuzz("commands", |dice| {
        let (mut room, mut is_any_done) = (check("answer; address Naas; purple"), false);
        for _ in 0..30 {
            let (entry, rest) = (dice.pick(CATALOGUE), *dice.pick(&ARGUMENTS));
            // A long wait is slow and no more.
            if !matches!(entry.verb, Verb::Wait | Verb::Skip) {
                is_any_done |=
                    room.script.play(&format!("{} {}", entry.word, mutate::text(dice, rest))).is_ok();
            }
        }
        is_any_done
    });
}

#[test]
fn addresses() {
    #[rustfmt::skip]
    const TYPED: [&str; 7] = [
        "14 Abbey Street Lower, Ballyfiction", "12-16 mill ln", "M99 northbound j7", "R42 X2Y3", "53.22, -7.65",
        "53°13'N 7°39'W", "4 Larch Grove, Naas, Co. Kildare",
    ];
    let regions = [world::region(), town::region()];
    fuzz("addresses", |dice| {
        let (region, typed) = (dice.pick(&regions), *dice.pick(&TYPED));
        let (typed, eircode) = (mutate::text(dice, typed), mutate::text(dice, "R93 E920"));
        let found = region.look_up(&typed, &eircode);
        found.matches.iter().for_each(|it| _ = (it.describe(region), it.site(region)));
        !found.matches.is_empty()
    });
}

#[test]
fn arrest_wording_and_questions() {
    const ADDED: &str = r#"(format: 1, arrest: ["gone cold"], ask: ["a b"], spellings: {"zz": "not"})"#;
    fuzz("arrest wording and questions", |dice| {
        let said = mutate::text(dice, "he's not breathing, no pulse, 2 mins, isn't awake");
        let added = dice.one_in(20).then(|| mutate::text(dice, ADDED));
        let own = added.and_then(|it| Listener::extended(&Vocabulary::from_ron(&it).ok()?).ok());
        let listener = own.as_ref().unwrap_or_else(|| Listener::bundled());
        _ = (listener.hear(&said).words(&said), listener.hear_as_typed(&said).words(&said));
        Utterance::read(&mutate::text(dice, "Stay calm. Is he awake, and is he 45?"), None).key(&[]).is_some()
    });
}

#[test]
fn scenarios() {
    let usual = world::inputs();
    let files = ["first-call", "bus-crash", "tabletop-storm"].map(|name| {
        let text = Scenario::bundled(name).unwrap().to_ron().unwrap();
        text.replace("),\n", "), // Ours\n").replace("inject:", "/* why */ inject:")
    });
    fuzz("scenarios", |dice| {
        let file = dice.pick(&files);
        let text = mutate::text(dice, file);
        let Ok(mut scenario) = Scenario::from_ron(&text) else { return false };
        let saved = Comments::of(&text, &scenario).write(&scenario).unwrap();
        assert_eq!(Scenario::from_ron(&saved).as_ref(), Ok(&scenario), "saving changes nothing");
        let problems = scenario.problems(&usual.rules, &usual.region);
        assert!(problems.iter().all(|it| it.line_in(&text) > 0));
        if problems.is_empty() {
            scenario.take_over = None;
            opened(&Start::of(&scenario), 1).advance(Span::minutes(2));
        }
        problems.is_empty()
    });
}
