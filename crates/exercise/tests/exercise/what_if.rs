//! A change beside its baseline: the paired difference, each kind of change, and a centre's own calls.
//!
//! Demand is fitted to Ireland, so these run on a part of the bundled region.

use std::path::Path;
use std::sync::Arc;

use dispatch_engine::rng::Seed;
use dispatch_exercise::files::call_log::{CallLog, Choices, LogUse};
use dispatch_exercise::files::spreadsheet::Workbook;
use dispatch_exercise::simulation::{
    Comparison, Estimate, Hours, Paired, Progress, Scale, Share, Simulation, SimulationResult, Verdict,
    WhatIf, Workload,
};
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;

fn south(days: u32, runs: u32) -> Simulation {
    Simulation { days, runs, ..Simulation::new(RuleSet::phecc_v5(), Region::bundled("south").unwrap()) }
}

fn run(baseline: &Simulation, what_if: &WhatIf) -> Vec<SimulationResult> {
    Simulation::run_all(&baseline.compare(what_if).unwrap(), &Progress::default()).unwrap()
}

fn at(station: &str, change: i16) -> WhatIf {
    WhatIf { stations: vec![(station.into(), change)], ..WhatIf::default() }
}

fn roster(who: &str, hours: &str) -> WhatIf {
    WhatIf { rosters: vec![(who.into(), hours.parse().unwrap())], ..WhatIf::default() }
}

fn station<'a>(result: &'a SimulationResult, name: &str) -> &'a Workload {
    &result.stations.iter().find(|it| it.station == name).unwrap().workload
}

fn shares(counts: &[(u32, u32)]) -> Vec<Share> {
    counts.iter().map(|(part, whole)| Share { part: (*part).into(), whole: (*whole).into() }).collect()
}

fn paired(baseline: &[(u32, u32)], what_if: &[(u32, u32)]) -> Paired {
    Paired::of_shares(Scale::InTime, &shares(baseline), &shares(what_if)).unwrap()
}

fn every_difference(comparison: &Comparison) -> Vec<Paired> {
    let areas = comparison.counties.iter().flat_map(|it| &it.priorities).chain(&comparison.priorities);
    let figures = areas.flat_map(|it| {
        [it.in_time_percent, it.first_help_median_s, it.transport_median_s, it.transport_p90_s]
    });
    figures.flatten().chain(comparison.others.named().into_iter().map(|(_, it)| it)).collect()
}

fn read_log(text: &str, rules: &RuleSet) -> CallLog {
    let (book, region) =
        (Workbook::parse(text.as_bytes(), Path::new("ours.csv")).unwrap(), south(1, 1).region);
    CallLog::read(
        LogUse::Demand,
        &book,
        &CallLog::layout(&book, None, rules, &region),
        Choices::default(),
        rules,
        &region,
    )
}

fn on_log(text: &str, days: u32) -> Simulation {
    let log = read_log(text, &RuleSet::phecc_v5());
    assert_eq!(log.bad_rows, 0, "{:?}", log.problems);
    Simulation { own_calls: log.demand.map(Arc::new), ..south(days, 2) }
}

#[test]
fn a_shares_interval_is_wilsons_where_the_runs_agree() {
    let interval = |counts: &[(u32, u32)]| Estimate::of_shares(&shares(counts)).unwrap().interval;
    // By Wilson's formula, 10 of 10 is from 10 / (10 + 1.96²), and 50 of 100 is 50 ± 9.6.
    assert_eq!(interval(&[(5, 5), (5, 5)]), Some([72.2, 100.0]));
    assert_eq!(interval(&[(0, 4), (0, 6)]), Some([0.0, 27.8]));
    assert_eq!(interval(&[(25, 50), (25, 50)]), Some([40.4, 59.6]));
    assert_eq!(interval(&[(1, 2)]), None);
    let [low, high] = interval(&[(5, 6), (6, 6), (1, 6)]).unwrap();
    assert!(
        0.0 < low && low < 43.7 && 83.7 < high && high < 100.0,
        "runs that differ widen it: {low} {high}"
    );
}

#[test]
fn a_difference_is_students_t_on_the_pairs_and_says_whether_it_is_real() {
    let baseline = [(4000, 10_000), (5000, 10_000), (6000, 10_000)];
    let with = |gains: [u32; 3]| paired(&baseline, &[0, 1, 2].map(|at| (baseline[at].0 + gains[at], 10_000)));
    // Gains one point apart have a standard error of 1/√3. With two degrees of freedom, t is 4.303 and 9.925.
    for (gains, difference, words) in [
        ([900, 1000, 1100], "+10.0 (+7.5 to +12.5)", "Really better"),
        ([300, 400, 500], "+4.0 (+1.5 to +6.5)", "Perhaps better"),
        ([0, 100, 200], "+1.0 (-1.5 to +3.5)", "Could be chance"),
        ([0, 0, 0], "0.0 (0.0 to 0.0)", "No difference"),
    ] {
        assert_eq!((with(gains).describe().as_str(), with(gains).words()), (difference, words));
    }
    // Ten points are 17.3 standard errors, which chance gives once in 300. That is too often among 26 counties.
    let [among_5, among_26] = [5, 26].map(|count| with([900, 1000, 1100]).among(count).verdict);
    assert_eq!((among_5, among_26), (Verdict::Real, Verdict::Perhaps));
    assert_eq!(paired(&[(900, 1000); 5], &[(500, 1000); 5]).words(), "Really worse");
    assert_eq!(paired(&[(1, 10)], &[(9, 10)]).verdict, Verdict::TooFew);
}

#[test]
fn a_few_calls_that_happen_to_agree_are_not_a_real_difference() {
    let few = paired(&[(0, 1); 3], &[(1, 1); 3]);
    assert_eq!((few.mean, few.interval, few.verdict), (100.0, Some([0.0, 100.0]), Verdict::Chance));
}

#[test]
fn no_interval_leaves_what_is_possible() {
    let outcomes = run(&south(1, 2), &WhatIf { fleet_percent: 70, ..WhatIf::default() });
    let areas =
        outcomes.iter().flat_map(|it| it.counties.iter().flat_map(|it| &it.priorities).chain(&it.priorities));
    let busy = outcomes.iter().flat_map(|it| &it.stations).map(|it| it.workload.busy_percent);
    for Estimate { mean, interval } in areas.map(|it| it.in_time_percent).chain(busy).flatten() {
        let [low, high] = interval.unwrap();
        assert!(0.0 <= low && low <= mean && mean <= high && high <= 100.0, "{low} {mean} {high}");
    }
    for it in every_difference(&Comparison::of(&outcomes).unwrap()) {
        let [low, high] = it.interval.unwrap_or([it.mean; 2]).map(|end| it.baseline + end);
        let is_a_share = matches!(it.scale, Scale::InTime | Scale::Busy);
        assert!(low > -1e-9 && (high < 100.0 + 1e-9 || !is_a_share), "{it:?}");
    }
}

#[test]
fn a_change_that_changes_nothing_gives_exactly_no_difference() {
    for (runs, nothing) in [(2, at("Mallow", 0)), (1, roster("CK13", "24h")), (2, roster("CK14", "day"))] {
        let all = every_difference(&Comparison::of(&run(&south(2, runs), &nothing)).unwrap());
        assert!(all.len() > 50);
        for it in all {
            assert_eq!(
                (it.mean, it.interval.unwrap_or_default(), it.verdict),
                (0.0, [0.0; 2], Verdict::Same)
            );
        }
    }
}

#[test]
fn taking_an_ambulance_away_changes_no_other_crews_luck() {
    let mut baseline = south(6, 1);
    baseline.world_options.calls_per_day = 0;
    let outcomes = run(&baseline, &at("Cork City", -1));
    // With no calls, all that a crew does is drawn: its unfilled shifts, its meals and its booked journeys.
    for name in ["Tralee", "Killarney", "Listowel"] {
        let [before, after] = [0, 1].map(|case| station(&outcomes[case], name).describe());
        assert_eq!(before, after);
    }
}

#[test]
fn both_fleets_meet_the_same_patients() {
    let mut baseline = Simulation { region: Region::bundled("west").unwrap(), ..south(20, 1) };
    baseline.world_options.calls_per_day = 12;
    let outcomes = run(&baseline, &WhatIf { fleet_percent: 300, ..WhatIf::default() });
    assert_eq!(outcomes[0].calls, outcomes[1].calls);
    // A caller who gives up waiting has something minor, and one who gets worse changes priority.
    let [before, after] = [0, 1].map(|case| &outcomes[case].to_hospital);
    assert_eq!((before.stroke.n, before.heart_attack.n), (after.stroke.n, after.heart_attack.n));
}

#[test]
fn more_ambulances_do_not_seem_to_make_purple_worse() {
    let purple = |seed, what_if: &WhatIf| {
        let outcomes = run(&Simulation { seed: Seed(seed), ..south(5, 4) }, what_if);
        Comparison::of(&outcomes).unwrap().priorities[0].in_time_percent.unwrap()
    };
    for seed in 1..=4 {
        let it = purple(seed, &at("Mallow", 2));
        assert!(it.is_better() || matches!(it.verdict, Verdict::Chance | Verdict::Same), "{seed}: {it:?}");
    }
    assert!(purple(1, &WhatIf { fleet_percent: 200, ..WhatIf::default() }).mean > 0.0);
}

#[test]
fn one_long_run_is_judged_by_its_stretches() {
    let red = |days| {
        let outcomes = run(&south(days, 1), &WhatIf { fleet_percent: 200, ..WhatIf::default() });
        Comparison::of(&outcomes).unwrap().priorities[1].in_time_percent.unwrap().words()
    };
    assert_eq!([red(1), red(12)], ["Too short to tell", "Really better"]);
}

#[test]
fn times_are_not_judged_when_many_were_never_reached() {
    let comparison =
        Comparison::of(&run(&south(3, 2), &WhatIf { fleet_percent: 20, ..WhatIf::default() })).unwrap();
    assert_eq!(comparison.priorities[1].transport_median_s.unwrap().verdict, Verdict::Unreached);
    assert_eq!(comparison.others.arrest_deaths.unwrap().verdict, Verdict::Unreached);
}

/// A call with this code every six hours, for four days.
fn calls_in(place: &str, code: &str) -> String {
    let rows = (0..16).map(|at| format!("2027-01-{} {:02}:30,{place},{code}\n", 13 + at / 4, at % 4 * 6));
    format!("Time,Town,Code\n{}", rows.collect::<String>())
}

#[test]
fn a_new_station_reaches_its_own_town_sooner() {
    let baseline = on_log(&calls_in("Dunmanway", "10D04"), 4);
    for place in ["dunmanway", "51.72,-9.11"] {
        let outcomes = run(&baseline, &WhatIf { new_stations: vec![(place.into(), 2)], ..WhatIf::default() });
        let red = Comparison::of(&outcomes).unwrap().priorities[1].transport_median_s.unwrap();
        // The nearest station there is, at Clonakilty, is 20 km away.
        assert!(red.baseline > 1000.0 && red.what_if < red.baseline - 480.0, "{red:?}");
        assert_eq!(outcomes[1].crews.ambulances, outcomes[0].crews.ambulances + 2);
    }
}

#[test]
fn a_closed_department_sends_its_patients_further() {
    let closed = WhatIf { closed_departments: vec!["hospital kerry".into()], ..WhatIf::default() };
    let outcomes = run(&on_log(&calls_in("Tralee", "06D02"), 4), &closed);
    assert_eq!(
        outcomes[1].change.as_deref(),
        Some("The emergency department closed at University Hospital Kerry")
    );
    let on_calls = |case: usize| {
        let crews = &outcomes[case].crews;
        crews.on_calls_percent * crews.crewed_hours_a_day / 100.0
    };
    // Most of the four patients a day now travel over an hour, to Cork or Limerick.
    assert!(on_calls(1) > on_calls(0) + 2.0, "{} {}", on_calls(0), on_calls(1));
}

#[test]
fn a_roster_gives_a_crew_just_its_hours() {
    let mut baseline = south(4, 1);
    baseline.world_options.calls_per_day = 0;
    // Mallow has one ambulance round the clock, and one for the 16 hours of the day.
    for (who, hours, crewed) in [
        ("CK13", "24h", 40.0),
        ("Mallow", "24h", 48.0),
        ("mallow", "day", 32.0),
        ("CK14", "10:00-18:00", 32.0),
        ("all", "20-8", 24.0),
    ] {
        let outcomes = run(&baseline, &WhatIf { fills_every_shift: true, ..roster(who, hours) });
        let found = station(&outcomes[1], "Mallow").crewed_hours_a_day;
        // A crew finishes a meal or a journey that it has begun.
        assert!((crewed..crewed + 1.0).contains(&found), "{who}={hours}: {found}");
    }
}

#[test]
fn hours_are_read_as_people_write_them() {
    let read = |text: &str| text.parse::<Hours>().map(|it| it.to_string());
    for text in ["8-20", "08:00-20:00", "0800 to 2000", "8.00 – 20.00"] {
        assert_eq!(read(text).as_deref(), Ok("from 08:00 to 20:00"));
    }
    assert_eq!(read("16-24").as_deref(), Ok("from 16:00 to 00:00"));
    assert_eq!(read("0-24").as_deref(), Ok("round the clock"));
    for text in ["", "8", "8-25", "8:5-9", "8:60-9", "é-é", "aé1-9"] {
        assert!(read(text).is_err(), "{text}");
    }
}

#[test]
fn a_change_that_cannot_be_made_says_why() {
    let new = |place: &str| WhatIf { new_stations: vec![(place.into(), 1)], ..WhatIf::default() };
    let close = |name: &str| WhatIf { closed_departments: vec![name.into()], ..WhatIf::default() };
    for (what_if, why) in [
        (at("Cork", 1), "Did you mean Cork City?"),
        (at("Kanturk", -2), "Kanturk has fewer than 2"),
        (new("Mallow"), "Mallow has a station already"),
        (new("Atlantis"), "\"Atlantis\" should be one place"),
        (new("0,0"), "on no road"),
        (new("NaN,inf"), "on no road"),
        (close("Mallow General"), "has no emergency department to close"),
        (close("Cork"), "Did you mean Cork University Hospital or Mercy University Hospital?"),
        (roster("RRV16", "24h"), "RRV16 is not an emergency ambulance"),
        (roster("Atlantis", "24h"), "A roster is for a station"),
    ] {
        let refusal = south(1, 1).compare(&what_if).unwrap_err();
        assert!(refusal.contains(why), "{refusal}");
    }
}

#[test]
fn the_crews_time_adds_up_and_more_demand_makes_them_busier() {
    let outcomes = run(&south(3, 3), &WhatIf { demand_percent: 130, ..WhatIf::default() });
    let crews = &outcomes[0].crews;
    let parts = crews.parts().map(|(_, percent)| percent);
    assert!((parts.iter().sum::<f64>() - 100.0).abs() < 0.3);
    assert!((parts[..3].iter().sum::<f64>() - crews.busy_percent.unwrap().mean).abs() < 0.2);
    // The hours at hospital are the visits, at about 45 minutes each. Over half of the calls bring one.
    let visits = crews.at_hospital_percent / 100.0 * crews.crewed_hours_a_day * 3.0 / 0.75;
    assert!((0.45..1.0).contains(&(visits / outcomes[0].calls as f64)), "{visits}");
    let busy = Comparison::of(&outcomes).unwrap().others.crews_busy_percent.unwrap();
    assert!(busy.mean > 5.0 && busy.words().ends_with("busier"), "{busy:?}");
}

#[test]
fn a_logs_calls_ring_as_they_did_and_can_be_repeated_thinned_and_added_to() {
    let log = "Time,Town,Code\n2027-01-15 00:00,Tralee,10D04\n2027-01-15 09:00,Mallow,09E01\n\
        2027-01-17 12:00,Mallow,10D04\n";
    let read = read_log(log, &RuleSet::phecc_v5());
    assert_eq!(read.demand.unwrap().summary(), "3 calls in 3 days from 15 January 2027");
    assert!(read.problems[0].message.contains("Days with no call: 1"));
    let once = run(&on_log(log, 3), &WhatIf::default()).remove(0);
    let counts = |county: usize| [0, 1].map(|rank| once.counties[county].priorities[rank].incidents);
    assert_eq!((once.calls, counts(0), counts(1)), (3, [1, 1], [0, 1]));
    for (days, percent, calls) in [(1, 100, 2), (7, 100, 8), (3, 300, 9), (3, 0, 0)] {
        let outcomes = run(&on_log(log, days), &WhatIf { demand_percent: percent, ..WhatIf::default() });
        assert_eq!(outcomes.last().unwrap().calls, calls, "{days} days at {percent}%");
    }
}

#[test]
fn a_log_of_one_shift_does_not_make_the_crews_seem_idle() {
    let crews_over = |hours: std::ops::Range<u32>| {
        let rows = hours.map(|hour| {
            format!("2027-01-15 {hour:02}:00,Cork,10D04\n2027-01-15 {hour:02}:30,Tralee,10D04\n")
        });
        let log = format!("Time,Town,Code\n{}", rows.collect::<String>());
        run(&on_log(&log, 1), &WhatIf::default()).remove(0).crews
    };
    let (shift, day) = (crews_over(0..8), crews_over(0..24));
    assert!(shift.on_calls_percent > 0.7 * day.on_calls_percent, "{shift:?} {day:?}");
    assert!(shift.crewed_hours_a_day > 0.95 * day.crewed_hours_a_day, "{shift:?} {day:?}");
}

#[test]
fn no_call_of_a_log_is_lost_when_more_ring_than_there_are_lines() {
    let log = format!("Time,Town,Code\n{}", "2027-01-15 10:00,Tralee,26A01\n".repeat(250));
    assert_eq!(run(&on_log(&log, 1), &WhatIf::default())[0].calls, 250);
}

#[test]
fn every_code_of_every_bundled_table_can_ring_from_a_log() {
    for rules in RuleSet::all_bundled() {
        let codes: Vec<_> = rules.table().codes().map(|(code, _)| code).collect();
        let row = |(at, code)| {
            format!("2027-{:02}-{:02} {:02}:00,Mallow,{code}\n", 1 + at / 672, 1 + at / 24 % 28, at % 24)
        };
        let log =
            read_log(&format!("Time,Town,Code\n{}", (0..).zip(&codes).map(row).collect::<String>()), &rules);
        assert_eq!(log.bad_rows, 0, "{:?}", log.problems);
        let own = Arc::new(log.demand.unwrap());
        let baseline = Simulation { rules, days: own.days, own_calls: Some(own), ..south(1, 1) };
        let result = run(&baseline, &WhatIf::default()).remove(0);
        let (counted, waiting) =
            result.priorities.iter().fold((0, 0), |sum, it| (sum.0 + it.incidents, sum.1 + it.waiting));
        assert_eq!(result.calls, codes.len() as u64);
        // A few are transfers, and a few callers cancel.
        assert!(
            counted * 10 > result.calls * 9 && waiting < 4,
            "{counted} of {}, {waiting} waiting",
            result.calls
        );
    }
}

#[test]
fn a_change_of_one_minute_in_a_roster_is_seldom_called_real() {
    let verdicts = (1..=40).flat_map(|seed| {
        let outcomes = run(&Simulation { seed: Seed(seed), ..south(3, 1) }, &roster("CK14", "07:01-23:01"));
        every_difference(&Comparison::of(&outcomes).unwrap()).into_iter().map(|it| it.verdict)
    });
    let judged: Vec<_> = verdicts.filter(|it| !matches!(it, Verdict::Same | Verdict::TooFew)).collect();
    let real = judged.iter().filter(|it| **it == Verdict::Real).count();
    // At 99%, one in a hundred is expected.
    assert!(judged.len() > 500 && real * 50 < judged.len(), "{real} of {}", judged.len());
}
