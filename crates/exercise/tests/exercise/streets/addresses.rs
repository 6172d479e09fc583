//! Finding an address as people type it.

use dispatch_geo::Point;
use dispatch_testing::town::{self, at};

use super::door;

/// Where the first match is, and whether it is taken without asking.
#[track_caller]
fn first(typed: &str) -> (Point, bool) {
    let region = town::region();
    let found = region.look_up(typed, "");
    (found.matches.first().unwrap_or_else(|| panic!("{typed}")).site(&region).point, found.sure().is_some())
}

#[test]
fn a_door_is_sure_however_it_is_written() {
    let written = [
        "14 Abbey Street Lower",
        "14 lower abbey st",
        "ABBEY ST LWR 14",
        "No. 14, Abbey Street Lower, Ballyfiction, Co. Offaly",
        "Apt 3, 14 Lwr Abbey Street",
        "14 Sraid na Mainistreach Iochtarach",
        "14 Sráid na Mainistreach Íochtarach",
        "R42 X2Y3",
        "r42x2y3",
    ];
    let others = [("7 st patricks tce", door(4, 7)), ("30 Mill Ln", door(2, 30))];
    for (typed, truth) in written.map(|it| (it, door(1, 14))).into_iter().chain(others) {
        let (point, is_sure) = first(typed);
        assert!(point.km_to(truth) < 0.003 && is_sure, "{typed}");
    }
}

#[test]
fn a_slip_comes_first_but_is_never_taken_unasked() {
    for (typed, truth) in [
        ("14 Abey Street Lower", door(1, 14)),
        ("14 Abbey Str Lowe", door(1, 14)),
        ("nockmaroon hill", at(600, 400)),
        ("14 Abbey Street", door(1, 14)),
    ] {
        let (point, is_sure) = first(typed);
        assert!(point.km_to(truth) < 0.003 && !is_sure, "{typed}");
    }
}

#[test]
fn junctions_landmarks_motorways_townlands_and_coordinates_are_found() {
    let coordinates = at(333, 601).to_string();
    for (typed, truth) in [
        ("corner of Pearse Road and Mill Lane", at(400, 400)),
        ("mill lane / oconnell ave", at(200, 400)),
        ("outside the dancing heron", at(615, 500)),
        ("M99 northbound junction 7", at(-520, 400)),
        ("m99 sb j7", at(-500, 400)),
        ("Derrynagloch", at(3000, 700)),
        (&coordinates, at(333, 601)),
    ] {
        assert!(first(typed).0.km_to(truth) < 0.005, "{typed}");
    }
}

#[test]
fn a_shops_building_is_found_by_name_but_never_ahead_of_the_landmark_that_it_is_named_after() {
    for (typed, truth) in
        [("Heron", at(615, 500)), ("Tanyard House", at(415, 650)), ("Quickbite", at(615, 620))]
    {
        assert!(first(typed).0.km_to(truth) < 0.005, "{typed}");
    }
}

#[test]
fn two_streets_of_one_name_make_it_ask_until_the_town_is_given() {
    let region = town::region();
    // Only one of the two has a number 40 on the map, and a map lacks many.
    for typed in ["4 Church Street", "40 Church Street"] {
        let found = region.look_up(typed, "");
        let towns: Vec<&str> = found.matches.iter().map(|it| region[it.place].name.as_str()).collect();
        assert!(
            found.likely().is_none() && towns.contains(&"Kilmadeup") && towns.contains(&"Ballyfiction"),
            "{typed}"
        );
    }
    for (typed, truth) in
        [("4 Church Street, Kilmadeup", at(5812, 482)), ("4 church st ballyfiction", door(3, 4))]
    {
        let (point, is_sure) = first(typed);
        assert!(point.km_to(truth) < 0.003 && is_sure, "{typed}");
    }
}

#[test]
fn a_street_alone_or_a_number_that_the_map_lacks_is_not_sure() {
    for typed in ["Quay Road", "300 Quay Road", "14 Quay Road, Somewhereelse"] {
        assert!(!first(typed).1, "{typed}");
    }
}

#[test]
fn nothing_that_is_typed_panics_or_gives_a_mend_outside_the_text() {
    let region = town::region();
    let texts = [
        "14a–16 Ó'Cónnell Ãve., Apt ²/ M99 j7 İ ǅ 😀 R42 X2Y3, 53.1°N",
        &"9".repeat(300),
        &"mill lane, ".repeat(90),
    ];
    for text in texts {
        for (end, _) in text.char_indices().take(120) {
            for typed in [&text[..end], &text[end..]] {
                let mut mends = region.look_up(typed, "").matches.into_iter().filter_map(|it| it.mend);
                assert!(mends.all(|(span, _)| typed.get(span).is_some()), "{typed}");
            }
        }
    }
}

#[test]
fn a_word_of_a_landmark_comes_before_a_name_that_only_sounds_like_it() {
    assert_eq!(first("the Carnegie").0, first("Carnegie Library").0);
}
