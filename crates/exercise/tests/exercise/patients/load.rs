//! The living world is as stretched as Ireland's service. The figures are the National Ambulance Service's and the
//! cardiac arrest register's for 2024.

use dispatch_engine::rng::Seed;
use dispatch_engine::room::Role;
use dispatch_engine::room::dispatch::queue;
use dispatch_engine::room::incident::{Ending, Gravity, Incident};
use dispatch_engine::room::state::{Absence, Event, Status, events};
use dispatch_engine::world::Player;
use dispatch_exercise::simulation::{Comparison, Progress, Simulation, SimulationResult, WhatIf};
use dispatch_geo::{Pathway, Region, Travel};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::time::Span;
use dispatch_testing::bundled;
use dispatch_testing::playing::incidents;
use rayon::prelude::*;

fn ireland(days: u32, seed: u64) -> Simulation {
    Simulation { days, seed: Seed(seed), ..Simulation::new(RuleSet::phecc_v5(), Region::ireland()) }
}

/// The percentage of Purples and of Reds that were in time, in some counties.
fn in_time(result: &SimulationResult, counties: &[&str]) -> [f64; 2] {
    [0, 1].map(|rank| {
        let own =
            result.counties.iter().filter(|it| counties.is_empty() || counties.contains(&it.county.as_str()));
        let (missed, all) = own
            .map(|it| &it.priorities[rank])
            .fold((0, 0), |(missed, all), it| (missed + it.missed, all + it.incidents));
        100.0 - 100.0 * missed as f64 / all as f64
    })
}

/// Checks a run against Ireland. `slack` is the points allowed for the chance in a run of less than a year.
fn check_against_ireland(simulation: Simulation, slack: f64) {
    let result =
        Simulation::run_all(std::slice::from_ref(&simulation), &Progress::default()).unwrap().remove(0);
    let areas: [(&[&str], [f64; 2], f64); 3] = [
        (&[], [75.0, 45.0], 5.0),
        (&["Galway", "Mayo", "Roscommon"], [64.0, 45.0], 8.0 + slack),
        (&["Limerick", "Clare", "Tipperary"], [69.0, 46.0], 8.0 + slack),
    ];
    let in_a_year = result.arrests.resuscitations * 365 / u64::from(simulation.days);
    let survival = 100.0 * result.arrests.survivors as f64 / result.arrests.resuscitations as f64;
    let ours = areas.map(|(counties, ..)| in_time(&result, counties));
    println!("{:?}: {ours:.1?}, {in_a_year} resuscitations, {survival:.1}%", simulation.seed);
    for ((counties, real, within), ours) in areas.into_iter().zip(ours) {
        assert!((0..2).all(|at| (ours[at] - real[at]).abs() <= within), "{counties:?}: {ours:?}");
    }
    assert!((2300..=3500).contains(&in_a_year) && (6.0..=10.0).contains(&survival));
    assert!(
        2 * result.arrests.resuscitations < result.priorities[0].incidents,
        "most Purples need no resuscitation"
    );
    assert!((42 * 60..48 * 60).contains(&result.turnaround_s) && result.warning.is_none());
}

#[test]
fn two_months_come_near_irelands_figures() {
    check_against_ireland(ireland(60, 1), 4.0);
}

#[test]
#[ignore = "takes minutes"]
fn a_year_on_any_seed_comes_near_irelands_figures() {
    (1..=6).into_par_iter().for_each(|seed| check_against_ireland(ireland(365, seed), 0.0));
}

#[test]
fn more_ambulances_save_time_and_lives_and_the_difference_says_so() {
    let cases =
        Simulation { runs: 3, ..ireland(4, 1) }.compare(&WhatIf { fleet_percent: 150, ..WhatIf::default() });
    let results = Simulation::run_all(&cases.unwrap(), &Progress::default()).unwrap();
    let red = Comparison::of(&results).unwrap().priorities[1].in_time_percent.unwrap();
    assert!(red.interval.unwrap()[0] > 0.0, "{red:?}");
    assert!(results[1].to_hospital.heart_attack.median_s < results[0].to_hospital.heart_attack.median_s);
    let survival = |it: &SimulationResult| it.arrests.expected_survivors.unwrap().mean;
    assert!(survival(&results[1]) > survival(&results[0]) - 0.5);
}

#[test]
fn two_living_days_have_all_that_takes_ambulances_away() {
    let room =
        bundled::check("auto call-taker on; auto dispatcher on; living on; demand 1178; wait 24h; wait 24h");
    let exercise = &room.script.exercise;
    let statuses: Vec<&Status> = events(exercise.log())
        .filter_map(|(_, it)| if let Event::Unit(_, status) = it { Some(status) } else { None })
        .collect();
    for absence in
        [Absence::NoCrew, Absence::ShiftChange, Absence::Booked, Absence::MakingReady, Absence::Meal]
    {
        assert!(statuses.iter().any(|it| matches!(it, Status::Away(own, _) if *own == absence)), "{absence}");
    }
    assert!(statuses.iter().any(|it| matches!(it, Status::Standby(_))));
    let all = incidents(exercise);
    let ends =
        |is: fn(&Ending) -> bool| all.iter().any(|it| it.ending.as_ref().is_some_and(|(it, _)| is(it)));
    assert!(ends(|it| matches!(it, Ending::Joined(..))) && ends(|it| matches!(it, Ending::Aborted(_))));
    assert!(
        ends(|it| matches!(it, Ending::ByDispatcher(_))) && ends(|it| matches!(it, Ending::FinishedOnScene))
    );
    assert!(all.iter().any(|it| it.transfer.to.is_some() && it.ending.is_some()));
    let is_a_very_ill_green = |it: &&&Incident| {
        it.triage.priority().is_some_and(|it| room.centre().rules.name(it) == "Green")
            && it.response.report.as_ref().is_some_and(|(it, _)| it.gravity == Gravity::Critical)
    };
    assert!((1..30).contains(&all.iter().filter(is_a_very_ill_green).count()));
}

#[test]
fn a_heart_attack_in_donegal_goes_across_the_border() {
    let region = Region::ireland();
    let from = region[region.sure_place("Buncrana").unwrap()].site;
    let (hospital, _) = region.destination(&from, Pathway::HeartAttack, Travel::LIGHTS, |_| true).unwrap();
    assert_eq!(region[hospital].name, "Altnagelvin Area Hospital");
}

#[test]
fn in_three_shifts_the_reds_outnumber_the_free_ambulances_for_an_hour() {
    let runs = ["city-friday", "western-monday", "southern-frost"]
        .map(|name| [1, 2, 3].map(|seed| (name, seed)))
        .concat();
    let short: Vec<_> = runs
        .into_par_iter()
        .filter_map(|(name, seed)| {
            let (start, mut stretched) = (bundled::start_of(name), 0);
            assert_eq!(start.seats, [Role::Dispatcher]);
            let mut exercise = bundled::opened(&start, seed);
            while !exercise.centre().state.finished {
                while let Some(command) = exercise.move_of(Player::Ideal) {
                    exercise.submit(exercise.seat, &command).unwrap();
                }
                let centre = exercise.centre();
                let is_red =
                    |it: &&Incident| it.triage.priority().is_some_and(|it| centre.rules.name(it) == "Red");
                let reds =
                    centre.state.live().filter(is_red).filter(|it| queue::is_waiting(centre, it)).count();
                let free = centre
                    .region
                    .fleet()
                    .filter(|(id, it)| it.is_emergency_ambulance() && centre.is_free(*id))
                    .count();
                stretched += u64::from(reds > free);
                exercise.advance(Span::seconds(1));
            }
            (stretched < 3600).then_some((name, seed, stretched / 60))
        })
        .collect();
    assert_eq!(short, []);
}
