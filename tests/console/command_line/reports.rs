//! `debrief`, and the reports that it writes.

use std::path::Path;

use dispatch_testing::reading::{assert_has, rows};

use super::{run, run_bundled};

#[test]
fn the_command_writes_files_that_match_the_debrief_and_leaves_the_journal_alone() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let read = |name: &str| std::fs::read(file(name)).unwrap();
    for player in ["ideal", "idle"] {
        // The date in the name is not the day on which a scripted exercise begins.
        let name = format!("2027-03-09-{player}.journal");
        let journal = file(&name);
        run(&["scenario", "play", "quiet-morning", "--as", player, "--journal", &journal], b"");
        let before = read(&name);
        let [html, csv, xlsx, phecc, sign] = ["r.html", "r.csv", "r.xlsx", "p.csv", "s.html"].map(file);
        let outs = ["--html", &html, "--csv", &csv, "--xlsx", &xlsx, "--phecc", &phecc, "--sign-off", &sign];
        let ran = run(&[&["debrief", &journal, "--json"][..], &outs].concat(), b"");
        assert!(ran.status == 0 && read(&name) == before, "{}", ran.err);
        let debrief = &ran.json()[0];
        let [incidents, findings] = ["incidents", "findings"].map(|it| debrief[it].as_array().unwrap());
        assert!(!incidents.is_empty() && findings.is_empty() == (player == "ideal"));
        for name in ["r.csv", "r.xlsx", "p.csv"] {
            let rows = rows(&read(name), name);
            assert_eq!(rows.len(), incidents.len());
            for (row, incident) in rows.iter().zip(incidents) {
                let plain = |it: &serde_json::Value| it.to_string().replace("null", "").replace('"', "");
                for field in ["code", "priority", "clock_start_s", "first_help_s", "transport_s"] {
                    assert_eq!(row[field], plain(&incident[field]), "{field} in {name}");
                }
                assert_eq!(row["t5_s"], plain(&incident["stamps_s"][5]));
                let own = findings.iter().filter(|it| it["incident"] == incident["id"] && name != "p.csv");
                own.for_each(|it| assert_has(&row["findings"], &[it["happened"].as_str().unwrap()]));
            }
        }
        let [report, sheet] = ["r.html", "s.html"].map(|it| String::from_utf8(read(it)).unwrap());
        assert_has(&report, &["Training only", "not a PHECC or IAED score", "1 June 2026", ">Colleagues<"]);
        assert_has(
            &report,
            &[&format!("score\">{}<", debrief["score"]), "Pass mark", "EMT escalation audit"],
        );
        findings
            .iter()
            .for_each(|it| assert_has(&report, &["title", "section"].map(|key| it[key].as_str().unwrap())));
        assert_has(&sheet, &["1 Jun 2026", "A quiet morning", "Practice", "PHECC v5", "Trainer's name"]);
    }
}

#[test]
fn no_report_is_written_over_a_journal_or_over_another_report() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let (journal, out) = (file("odd.csv"), file("out.csv"));
    run(&["scenario", "play", "first-call", "--as", "ideal", "--journal", &journal], b"");
    let before = std::fs::read(&journal).unwrap();
    for flag in ["--html", "--csv", "--xlsx", "--phecc", "--sign-off"] {
        let ran = run(&["debrief", &journal, flag, &journal], b"");
        assert!(ran.status == 1 && ran.err.contains("never written over a journal"), "{}", ran.err);
    }
    assert_eq!(run(&["debrief", &journal, "--csv", &file("new/../odd.csv")], b"").status, 1);
    assert!(std::fs::read(&journal).unwrap() == before);
    let ran = run(&["debrief", &journal, "--csv", &out, "--phecc", &out], b"");
    assert!(ran.status == 1 && ran.err.contains("two reports"), "{}", ran.err);
    let ran = run(&["debrief", &journal, "--csv", &out, "--phecc", &file("return.txt")], b"");
    assert!(ran.status == 1 && ran.err.contains(".xlsx") && !Path::new(&out).exists(), "{}", ran.err);
}

#[test]
fn a_major_emergencys_casualties_are_in_the_debrief() {
    let folder = tempfile::tempdir().unwrap();
    let journal = folder.path().join("a.journal").to_str().unwrap().to_owned();
    let text =
        run_bundled(&["scenario", "play", "tabletop-crash", "--as", "ideal", "--journal", &journal], b"").out;
    assert_has(&text, &[" casualties\n", "An officer is sent within"]);
    let debrief = &run_bundled(&["debrief", &journal, "--json"], b"").json()[0];
    let casualties = debrief["major_emergencies"][0]["casualties"].as_array().unwrap();
    assert!(
        casualties.iter().any(|it| it["hospital"].is_string() && it["left_s"].is_u64()),
        "{casualties:?}"
    );
}

#[test]
fn the_text_has_the_most_harmful_finding_first_and_no_median_of_one_call() {
    let play = |name, player| run_bundled(&["scenario", "play", name, "--as", player], b"").out;
    let idle = play("first-dispatch", "idle");
    assert!(idle.lines().find(|it| it.contains("(critical)")).unwrap().contains(" 0003 "), "{idle}");
    let ideal = play("first-dispatch", "ideal");
    let times = ideal.lines().filter_map(|it| it.strip_prefix("  First help")).collect::<Vec<_>>();
    assert!(!times.is_empty() && times.iter().all(|it| !it.trim().starts_with("median")), "{ideal}");
}

#[test]
fn a_region_that_the_scenario_sets_aside_is_warned_of() {
    let play = |region| {
        run_bundled(&["scenario", "play", "first-dispatch", "--as", "idle", "--region", region], b"").err
    };
    assert_has(&play("west"), &["warning: first-dispatch is written for", "--region is not used"]);
    assert_eq!(play("east"), "");
}
