//! Finding places. Apart from the test of a live incident, these are about the bundled gazetteer and roads.

use dispatch_engine::room::dispatch::queue;
use dispatch_engine::scenario::LIBRARY;
use dispatch_geo::{Region, Travel};
use dispatch_testing::transcript::check;

fn found(address: &str) -> Vec<String> {
    let region = Region::ireland();
    region.find_places(address, "").iter().map(|it| region[it.place].with_county()).collect()
}

fn sure(address: &str) -> Option<String> {
    let region = Region::ireland();
    region.sure_place(address).map(|place| region[place].with_county())
}

/// The list of names, after `opening`, that written callers draw their addresses from.
fn made_up(opening: &str) -> Vec<&'static str> {
    let (_, rest) = include_str!("../../../../assets/manners.ron").split_once(opening).unwrap();
    rest.split(']').next().unwrap().split('"').skip(1).step_by(2).collect()
}

#[test]
fn a_town_that_is_spelt_by_ear_is_offered_first() {
    let region = Region::ireland();
    for (typed, town) in [("57 sadlers close portleash", "Portlaoise"), ("Enniskorthee", "Enniscorthy")] {
        assert_eq!(region[region.find_places(typed, "")[0].place].name, town);
    }
}

#[test]
fn a_town_is_found_however_it_is_written() {
    for (address, place) in [
        ("Naas", "Naas, Co. Kildare"),
        ("12 Main St, NAAS, Co. Kildare", "Naas, Co. Kildare"),
        ("naas co kildare", "Naas, Co. Kildare"),
        ("An Nás", "Naas, Co. Kildare"),
        ("dun laoghaire", "Dún Laoghaire, Co. Dublin"),
        ("Du\u{301}n Laoghaire", "Dún Laoghaire, Co. Dublin"),
        ("Blackrock, Co. Louth", "Blackrock, Co. Louth"),
        ("Blackrock, Cork", "Blackrock, Co. Cork"),
        ("4 Dublin Road, Athlone", "Athlone, Co. Westmeath"),
    ] {
        assert_eq!(sure(address).as_deref(), Some(place), "{address}");
    }
}

#[test]
fn slips_and_half_typed_names_are_offered_and_never_assumed() {
    for (address, place) in [("Mulingar", "Mullingar"), ("Letterk", "Letterkenny"), ("Nass", "Naas")] {
        assert!(found(address)[0].starts_with(place), "{address}: {:?}", found(address));
        assert_eq!(sure(address), None, "{address}");
    }
}

#[test]
fn a_repeated_name_a_street_or_a_county_alone_is_left_to_the_call_taker() {
    for county in ["Dublin", "Louth", "Cork"] {
        assert!(found("Blackrock").contains(&format!("Blackrock, Co. {county}")));
    }
    for address in ["Blackrock", "Naas Road", "Co. Kildare", "Naas, Co. Cork", "", ",,,"] {
        assert_eq!(sure(address), None, "{address}");
    }
}

#[test]
fn a_word_left_unexplained_makes_the_place_doubtful() {
    for (address, word) in [
        ("Dromina, Cork", "Dromina"),
        ("Araglin Cork", "Araglin"),
        ("Kilteel, Naas", "Kilteel"),
        ("12 Main Street, Kilbrin, Mallow, Co. Cork", "Kilbrin"),
        ("Main Street Kilbrin Mallow", "Kilbrin"),
        ("the church in Dromina, Cork", "Dromina"),
        ("Dromina church, Cork", "Dromina"),
        ("The Harrow, Wexford", "Harrow"),
        ("Cork, Dromina", "Dromina"),
        ("Mary Ennis, 3 Foxglove Rise", "Mary"),
    ] {
        assert_eq!((sure(address), Region::ireland().unexplained(address)), (None, Some(word)), "{address}");
    }
}

#[test]
fn a_village_comes_before_its_post_town() {
    for address in ["Prosperous, Naas", "Clane Naas", "Fenit, Tralee, Co. Kerry", "Quin, near Ennis"] {
        let village = address.split([',', ' ']).next().unwrap();
        assert!(sure(address).is_some_and(|it| it.starts_with(village)), "{address}: {:?}", found(address));
    }
}

#[test]
fn a_house_a_street_or_a_spot_leaves_no_doubt() {
    let callers_spots = LIBRARY.iter().filter_map(|it| it.at.clone()).filter(|it| !it.ends_with("Hospital"));
    let callers_spots = callers_spots.filter(|it| it.starts_with(char::is_lowercase));
    let houses = made_up("streets: [").into_iter().map(|it| format!("4 {it}"));
    let others = [
        "Patrick Street",
        "14 Oakfield",
        "Mercy Hospital",
        "Rose Cottage, Mill Lane",
        "Apt 3, O'Brien's Yard",
    ];
    for spot in callers_spots.chain(houses).chain(others.map(String::from)) {
        for (town, place) in [("Naas, County Kildare", "Naas, Co. Kildare"), ("Cork", "Cork, Co. Cork")] {
            assert_eq!(sure(&format!("{spot}, {town}")).as_deref(), Some(place), "{spot}");
        }
    }
}

#[test]
fn a_village_after_an_unknown_townland_is_offered_first() {
    let region = Region::ireland();
    for ((id, place), townland) in region.places().zip(made_up("townlands: [").iter().cycle()) {
        let address = format!("{townland}, {}, County {}", place.name, place.county);
        if region.sure_place(&place.with_county()) == Some(id) {
            assert_eq!(region.find_places(&address, "")[0].place, id, "{address}");
        }
    }
}

#[test]
fn what_is_typed_is_kept_and_a_live_incident_at_the_place_is_noticed() {
    let room = check(
        "answer; address Naas; code 10C2; end
         answer; address Apt 3,  o'Brien's Yard, naas; eircode w91 x2y3",
    );
    assert_eq!(room.debrief().incidents[1].address, "Apt 3,  o'Brien's Yard, naas");
    assert_eq!(queue::at_same_place(room.centre(), room.incident(2)), [room.incident(1)]);
}

#[test]
fn dublin_to_cork_takes_about_its_published_165_minutes() {
    let region = Region::ireland();
    let [from, to] = ["Dublin", "Cork"].map(|name| region[region.sure_place(name).unwrap()].site);
    let minutes = region.travel_time(&from, &to, Travel::ROAD).unwrap().as_minutes();
    assert!((150.0..180.0).contains(&minutes), "{minutes}");
}
