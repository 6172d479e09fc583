//! `simulate`, on the bundled regions and rule sets.

use dispatch_rules::rule_set::RuleSet;

use super::run_bundled;

#[test]
fn every_rule_set_and_pandemic_level_can_be_simulated() {
    for name in RuleSet::BUNDLED {
        let ran = run_bundled(&["simulate", "--json", "--region", "west", "--rules", name], b"");
        let outcome = &ran.json()[0];
        let reached: u64 = outcome["priorities"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["transport"]["n"].as_u64().unwrap())
            .sum();
        assert!(reached * 10 > outcome["calls"].as_u64().unwrap() * 7, "{name}: {outcome}");
    }
    let flu =
        &run_bundled(&["simulate", "--json", "--region", "east", "--pandemic-level", "3"], b"").json()[0];
    let sent = |it: &serde_json::Value| {
        it["priorities"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["transport"]["n"].as_u64().unwrap())
            .sum::<u64>()
    };
    assert!(sent(flu) < sent(&flu["baseline"]), "{flu}");
}

#[test]
fn simulate_and_the_debrief_of_its_journal_agree() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.journal");
    let path = path.to_str().unwrap();
    let simulated =
        &run_bundled(&["simulate", "--json", "--region", "west", "--journal", path], b"").json()[0];
    let debriefed = &run_bundled(&["debrief", "--json", path], b"").json()[0];
    for field in ["incidents", "waiting", "missed", "transport/median_s", "first_help/p90_s"] {
        for rank in 0..6 {
            let at = format!("/priorities/{rank}/{field}");
            assert_eq!(simulated.pointer(&at).unwrap(), debriefed.pointer(&at).unwrap(), "{at}");
        }
    }
}

#[test]
fn a_run_past_the_limit_is_refused() {
    assert!(run_bundled(&["simulate", "--days", "3661"], b"").err.contains("3,660"));
}

#[test]
fn a_change_on_a_centres_own_calls_is_printed_and_exported_with_its_seed() {
    let folder = tempfile::tempdir().unwrap();
    let [log, out] = ["ours.csv", "out.csv"].map(|it| folder.path().join(it).to_str().unwrap().to_owned());
    let rows = "When,Town,Code\n03/04/2027 09:00,Dunmanway,10D04\n04/04/2027 21:00,Dunmanway,10D04\n";
    std::fs::write(&log, rows).unwrap();
    let simulate = |more: &[&str]| {
        let change = ["--new-station", "Dunmanway=2", "--roster", "Dunmanway=8-22", "--close-ed", "Mercy"];
        let usual = ["simulate", "--region", "south", "--seed", "18446744073709551615", "--call-log", &log];
        run_bundled(&[&usual[..], &change, more].concat(), b"")
    };
    assert!(simulate(&[]).err.contains("--dates day-first"));
    assert!(simulate(&["--dates", "day-first", "--out", &log]).err.contains("this is the log itself"));
    let change = "A new station at Dunmanway with 2 ambulances; the emergency department closed at Mercy \
        University Hospital; the ambulances of Dunmanway on duty from 08:00 to 22:00";
    let printed = simulate(&["--dates", "day-first", "--out", &out]).out;
    assert!(printed.contains(change) && printed.contains("Is it real?") && printed.contains("Crews busy: "));
    let exported = std::fs::read_to_string(&out).unwrap();
    let setting =
        format!(",{change},18446744073709551615,2,1,ours.csv: 2 calls in 2 days from 3 April 2027,");
    assert!(exported.lines().last().unwrap().contains(&setting), "{exported}");
    let json = &simulate(&["--dates", "day-first", "--json"]).json()[0];
    assert_eq!((&json["change"], &json["calls"], &json["days"]), (&change.into(), &2.into(), &2.into()));
    assert_eq!(json["difference"][1]["priority"], "Red");
    assert!(json["difference"][1]["in_time_percent"]["interval"].is_array());
}
