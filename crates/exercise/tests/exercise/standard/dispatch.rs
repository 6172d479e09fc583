//! Whom the dispatcher sends. Naas has one unit of each kind, and a second paramedic ambulance. Belmullet
//! has one ambulance, with the next about an hour away.

use dispatch_testing::bundled;
use dispatch_testing::transcript::{Room, check};

#[test]
fn d1_a_purple_gets_the_nearest_help_a_paramedic_ambulance_als_and_a_team() {
    check(
        "answer; address Naas; purple; needs
         > Nearest help: send NAAS1
         > Paramedic ambulance: NAAS1
         > Advanced life support: send NAAS-CAR
         > Cardiac first responder: send NAAS-CFR
         > 3 to 4 on scene: 5 people
         send
         > NAAS1 sent
         > NAAS-CAR sent
         > NAAS-CFR sent",
    );
}

#[test]
fn d1_the_nearest_help_may_be_a_volunteer_and_an_ambulance_still_goes() {
    check(
        "answer; address Castlerea; purple; needs
         > Nearest help: send CASTLEREA-CFR
         > Paramedic ambulance: send LOUGHGLYNN1",
    );
}

#[test]
fn d1_an_emt_crew_that_is_nearest_goes_and_stops_only_the_first_help_clock() {
    let room = check(
        "answer; address Naas; purple; send NAAS1 NAAS2 NAAS-AP NAAS-CAR NAAS-OFFICER NAAS-CFR; end
         answer; address Naas; purple; needs
         > Nearest help: send NAAS-EMT
         > Paramedic ambulance: send
         send NAAS-EMT; wait 10m
         > NAAS-EMT on scene",
    );
    let second = &room.debrief().incidents[1];
    assert!(second.first_help_s.is_some() && second.transport_s.is_none());
}

#[test]
fn d2_the_queue_is_by_priority_and_then_by_what_is_due_soonest() {
    check(
        "answer; address Cork; code 10C2; end; wait 1m
         answer; address Sligo; code 10D4; end; wait 1m
         answer; address Galway; code 6D1; end; wait 1m
         answer; address Naas; purple; queue
         > Purple 0004
         > Red 0002
         > Red 0003
         > Amber 0001",
    );
}

#[test]
fn d2_the_nearest_ambulance_goes_to_the_higher_priority() {
    check(
        "answer; address Belmullet; code 10C2; end; answer; address Belmullet; code 6D1; end
         needs #2
         > Paramedic ambulance: send BELMULLET1
         needs #1
         not> send BELMULLET1
         > BELMULLET1 is nearer, but 0002 is ahead in the queue",
    );
}

#[test]
fn d2_nearest_is_by_road_and_not_as_the_crow_flies() {
    // Kilrush's station is across the Shannon, and much nearer to Tarbert than Listowel's is.
    check(
        "answer; address Tarbert; code 6D1; needs
         > Paramedic ambulance: send LISTOWEL1",
    );
}

#[test]
fn d3_a_diverted_ambulance_leaves_its_incident_in_the_queue_with_the_clock_running() {
    check(
        "answer; address Belmullet; code 17A1; send; end; wait 2m
         answer; address Belmullet; code 6D1; end; needs
         > divert from 0001 BELMULLET1
         send BELMULLET1
         refused> Divert it
         divert BELMULLET1
         > 0001 BELMULLET1 diverted to 0002
         queue
         > Green 0001 | Belmullet | 17A01 | 02:00 | 1:58:00 left | Waiting
         divert #1 BELMULLET1
         refused> not a lower priority",
    );
}

#[test]
fn d3_a_crew_with_a_patient_is_never_diverted() {
    check(
        "answer; address Belmullet; code 17A1; send; end; wait 10m
         > BELMULLET1 on scene
         answer; address Belmullet; purple; divert BELMULLET1
         refused> is with the patient of 0001
         wait 30m
         > BELMULLET1 conveying
         divert BELMULLET1
         refused> is with the patient of 0001",
    );
}

#[test]
fn d4_only_green_and_blue_may_be_held_and_an_upgrade_releases_them() {
    check(
        "answer; address Naas; code 17B1; end; hold
         refused> Only Green and Blue may be held
         answer; address Naas; code 17A1; end; hold; queue
         > Held
         override amber Now in a lot of pain
         > No longer held",
    );
}

#[test]
fn d5_an_emt_crew_takes_low_priorities_but_not_a_code_that_needs_a_paramedic() {
    check(
        "answer; address Naas; code 17A1; needs
         > Ambulance: send NAAS-EMT
         code 24B1 She is in labour; needs
         > Paramedic ambulance: send NAAS1
         code 10C2 It is chest pain; needs
         > Paramedic ambulance: send NAAS1",
    );
}

#[test]
fn d5_the_last_emt_ambulances_are_kept_for_patient_transport() {
    // Two of the six are the reserve.
    let mut room = check("");
    for town in ["TALLAGHT", "CORK", "GALWAY", "SLIGO"] {
        room.check(&format!("answer; address Naas; code 17A1; end; send {town}-EMT"));
    }
    room.check(
        "answer; address Naas; code 17A1; end; needs
         > Ambulance: send NAAS1
         send NAAS-EMT
         refused> kept for patient transport
         purple; send NAAS-EMT
         > NAAS-EMT sent",
    );
}

#[test]
fn d5_an_emt_escalation_is_counted_and_brings_a_paramedic() {
    let room = check(
        "answer; address Naas; code 17A1; end; send NAAS-EMT; wait 10m; escalate NAAS-EMT paramedic; needs
         > Paramedic ambulance: send NAAS1",
    );
    assert_eq!(room.debrief().emt_escalations, 1);
}

#[test]
fn d6_a_delayed_caller_is_told_their_rating() {
    for (code, rating) in [("9E1", "high"), ("6D1", "high"), ("10C2", "medium")] {
        check(&format!("answer; address Glenties; code {code}; needs\n> rated {rating} priority"));
    }
    check(
        "answer; address Naas; code 17A1; needs
         not> Tell the caller
         hold; needs
         > rated low priority
         end; answer; address Naas; code 17B1; wait 59m; needs
         > rated medium priority",
    );
}

#[test]
fn d7_red_and_amber_are_rung_back_every_20_minutes_until_someone_is_there() {
    check(
        "answer; address Naas; code 10C2; end; answer; address Cork; code 17B1; end
         wait 19m 59s; queue
         not> RING BACK
         wait 1s; queue
         > Amber 0001 | Naas | 10C02 | 20:00 | 01:00 over | Waiting | RING BACK
         ringback #1 no-answer; queue
         > RING BACK
         ringback #1 same; wait 19m; queue
         not> RING BACK
         wait 1m; queue
         > RING BACK
         send #1; wait 10m; queue
         not> RING BACK",
    );
}

#[test]
fn d8_a_unit_that_cannot_reach_the_patient_is_neither_recommended_nor_sent() {
    check(
        "answer; address Belmullet; code 6D1; needs
         > Advanced life support: None would reach the patient in time
         send NAAS-CFR
         refused> would not reach the patient
         end; answer; address Kilronan; code 6D1; send NAAS1
         refused> no road to the patient",
    );
}

#[test]
fn d8_a_unit_stood_down_before_it_arrives_stops_no_clock() {
    let room = check("answer; address Naas; code 10C2; end; send NAAS1; wait 3m; recall NAAS1; wait 20m");
    let incident = &room.debrief().incidents[0];
    assert_eq!((incident.first_help_s, incident.transport_s, incident.missed_target), (None, None, true));
}

#[test]
fn d9_an_ap_goes_when_advised_or_asked_for_and_is_considered_for_several_patients() {
    check(
        "answer; address Naas; code 6D1; needs
         > Paramedic ambulance: send NAAS-AP
         > Advanced life support: NAAS-AP, as above
         code 10C2 Only chest pain; needs
         not> Advanced life support
         patients 2; needs
         > Consider: Advanced life support
         patients 1; send; end; wait 8m; escalate NAAS1 ap; needs
         > Advanced life support: send NAAS-CAR, 5 min. The crew asked for it",
    );
}

#[test]
fn d10_no_cfr_goes_to_a_hazard_trauma_or_a_dnar() {
    for exclusion in ["hazard violence", "trauma yes", "dnar yes", "code 27D1G", "complaint 17; code 9E1"] {
        let warning = if exclusion.contains("violence") || exclusion.contains("27D") { "warned" } else { "" };
        check(&format!(
            "answer; address Castlerea; purple; {exclusion}; needs
             not> -CFR
             send CASTLEREA-CFR {warning}
             refused> are volunteers"
        ));
    }
}

#[test]
fn d10_a_cfr_goes_to_chest_pain_if_first_there_with_no_aspirin_or_a_listed_code() {
    for listed in ["10C2", "10D1", "10D4"] {
        check(&format!("answer; address Castlerea; code {listed}; needs\n> send CASTLEREA-CFR"));
    }
    check(
        "answer; address Castlerea; code 10C4; needs
         not> -CFR
         aspirin no; needs
         > send CASTLEREA-CFR
         end; answer; address Naas; code 10D4; needs
         not> -CFR",
    );
}

#[test]
fn d11_an_efr_is_considered_for_a_red_whose_ambulance_will_take_over_19_minutes() {
    check(
        "answer; address Ballivor; code 6D1; needs
         > Consider: Emergency first responder: send BALLIVOR-EFR
         code 10C4 Only chest pain; needs
         not> -EFR
         end; answer; address Castlerea; code 6D1; needs
         not> -EFR",
    );
}

#[test]
fn d11_an_officer_is_at_least_an_efr_and_is_offered_but_not_sent_by_the_one_key() {
    check(
        "answer; address Naas; code 6D1; end; send NAAS1 NAAS2 NAAS-AP NAAS-CAR; wait 6m
         answer; address Naas; code 6D1; needs
         > Consider: Emergency first responder: send NAAS-OFFICER
         send
         not> NAAS-OFFICER",
    );
}

#[test]
fn d12_other_services_are_advised_and_blue_has_its_own() {
    check(
        "answer; address Adare; code 29D2P; needs
         > Consider: HEMS
         > Ask for: Fire Service
         > Ask for: Garda
         request fire; needs
         not> Ask for: Fire Service
         request community
         refused> not a resource for Red
         end; answer; address Naas; code 26O2; request coast-guard
         refused> not a resource for Blue
         request community
         > Asked for: Community practitioner",
    );
}

#[test]
fn crews_mobilise_arrive_convey_hand_over_and_clear_by_themselves() {
    check(
        "answer; address Naas; code 10C2; end; send; wait 3h
         > NAAS1 mobile
         > NAAS1 on scene
         > NAAS1 conveying to Naas General Hospital
         > NAAS1 at Naas General Hospital
         > NAAS1 clear
         > Closed: handed over at hospital
         units NAAS1
         > Free",
    );
}

#[test]
fn each_patient_gets_an_ambulance_and_a_child_a_childrens_hospital() {
    check(
        "answer; address Naas; patients 2; code 10C2; end; send
         > NAAS1 sent
         > NAAS2 sent
         wait 3h; answer; address Naas; age 4; code 6C1; end; send; wait 1h
         > conveying to CHI at Tallaght",
    );
}

#[test]
fn a_corrected_address_turns_the_units_round_and_stops_no_clock() {
    let room = check(
        "answer; address Naas; code 10C2; send; wait 8m
         > NAAS1 on scene
         address Athy
         > NAAS1 was at the wrong address",
    );
    assert_eq!(room.debrief().incidents[0].transport_s, None);
}

#[test]
fn d2_a_corrected_address_reopens_the_choice_and_the_far_crew_is_stood_down() {
    for code in ["17A1", "10C4", "10D4", "9E1"] {
        let mut room = check(&format!(
            "answer; address Naas; code {code}; send; wait 30s; address Tralee; send
             > TRALEE"
        ));
        let far = |room: &Room| {
            let mut units = room.incident(1).response.units();
            units.any(|it| room.centre().call_sign(it.unit).starts_with("NAAS"))
        };
        assert!(!far(&room), "{code}");
        room = check(&format!(
            "auto dispatcher on; answer; address Naas; code {code}; wait 30s; address Tralee; wait 20s\n> TRALEE"
        ));
        assert!(!far(&room), "{code}");
    }
}

#[test]
fn d2_an_upgrade_replaces_an_ambulance_that_was_near_enough_only_for_a_green() {
    check(
        "answer; address Naas; code 17A1; assign TALLAGHT1; needs
         code 10D4 Chest pain now; send
         > NAAS-AP sent",
    );
}

#[test]
fn o4_one_ambulance_of_two_is_turned_and_a_hospital_is_read_by_its_whole_name() {
    check(
        "answer; address Naas; patients 2; code 17B1; send NAAS1 NAAS2; end; convey Tallaght University Hospital
         refused> Which ambulance? Put NAAS1 or NAAS2
         convey NAAS2 Tallaght University Hospital; wait 70m
         > NAAS2 conveying to Tallaght University Hospital
         not> NAAS1 conveying to Tallaght
         hospital Tallaght University Hospital divert
         > Tallaght University Hospital is diverting",
    );
}

#[test]
fn o4_the_badly_injured_pass_a_hospital_on_trauma_bypass() {
    let to = |code| {
        format!(
            "answer; address Abbeyleix; awake yes; breathing yes; code {code}; end; send warned; wait 70m"
        )
    };
    bundled::check(&format!(
        "{}\n> conveying to\nnot> conveying to Midland Regional Hospital Portlaoise",
        to("27D03S")
    ));
}
