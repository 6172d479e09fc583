//! `locate`, `route` and a centre's own region.

use dispatch_exercise::files::regions;

use super::{run, run_bundled};

fn route(arguments: &[&str]) -> (f64, f64) {
    let route = &run(&[&["route", "--json"], arguments].concat(), b"").json()[0];
    (route["km"].as_f64().unwrap(), route["minutes"].as_f64().unwrap())
}

/// It is about the bundled gazetteer, where other names start with "nas".
#[test]
fn locate_puts_a_slip_in_a_usual_name_before_the_start_of_another_name() {
    assert_eq!(run_bundled(&["locate", "--json", "main st, nas"], b"").json()[0]["name"], "Naas");
}

#[test]
fn locate_says_whether_it_is_sure() {
    assert_eq!(run(&["locate", "--json", "Patrick Street, Cork"], b"").json()[0]["sure"], true);
    let ran = run(&["locate", "--json", "Dromina, Cork"], b"");
    assert!(ran.json()[0]["sure"] == false && ran.err.contains("\"Dromina\" is not known"), "{}", ran.err);
}

#[test]
fn lights_are_faster_rush_hour_is_slower_and_no_journey_takes_no_time() {
    let [usual, lights, rush] =
        [&[][..], &["--lights"], &["--rush-hour"]].map(|how| route(&[&["Naas", "Dublin"], how].concat()).1);
    assert!(lights < usual && usual < rush, "{lights} {usual} {rush}");
    let (km, minutes) = route(&["Naas", "Naas"]);
    assert!(km > 1.0 && minutes > 2.0, "{km} {minutes}");
    assert!(run(&["route", "Galway", "Kilronan"], b"").err.contains("helicopter"));
}

/// The places and the roads that the folder lacks come from the bundled region.
#[test]
fn a_centres_own_fleet_is_sent_and_a_bad_row_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let (write, path) = (
        |name, text: &str| std::fs::write(folder.path().join(name), text).unwrap(),
        folder.path().to_str().unwrap(),
    );
    write("Stations.csv", "Name;Latitude;Longitude\r\nOur base;53,22;-6,66\r\n");
    write("fleet.csv", "Call sign,Station,Type,Crew\nZ 1,our base,Ambulance,Paramedic\n");
    let ran = run_bundled(&["run", "-", "--region", path], b"answer\naddress Naas\ncode 10C2\nsend\n");
    assert!(ran.out.contains("Z1 sent"), "{}{}", ran.out, ran.err);
    write("Stations.csv", "name,lat,lon\nOur base,53.22,6.66\n");
    let error = regions::load(path).unwrap_err().to_string();
    assert!(["Stations.csv", "2", "longitude is negative"].iter().all(|it| error.contains(it)), "{error}");
}

#[test]
fn an_imported_region_locates_routes_and_outlasts_its_folder_in_a_journal() {
    use dispatch_testing::town::{self, at};
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let (extract, region, journal) =
        (town::extract_in(folder.path(), town::IN_IRELAND), path("town"), path("a.journal"));
    let import = ["region", "import", extract.to_str().unwrap(), "--out", &region, "--time-zone"];
    assert_eq!(super::run_bundled(&[&import[..], &["Mars/Olympus"]].concat(), b"").status, 2);
    assert!(
        super::run_bundled(&[&import[..], &["europe/london"]].concat(), b"").out.contains("Europe/London")
    );
    let in_town =
        |arguments: &[&str], input| super::run_bundled(&[arguments, &["--region", &region]].concat(), input);

    let first = |text| in_town(&["locate", "--json", text], b"").json().remove(0);
    assert_eq!(
        (&first("30 mill ln")["name"], &first("30 mill ln")["sure"]),
        (&"30 Mill Lane".into(), &true.into())
    );
    assert_eq!(first("4 Church Street")["sure"], false);
    let [from, to] = [at(400, 400), at(200, 400)].map(|it| format!("{},{}", it.0, it.1));
    assert_eq!(in_town(&["route", "--json", &from, &to], b"").json()[0]["km"], 0.6);
    assert!(in_town(&["route", "-33.9,151.2", &to], b"").err.contains("over 20 km from any road"));

    let script = b"answer\naddress 30 Mill Lane\ncode 10D4\nend\nsend\nwait 9m\n";
    assert_eq!(in_town(&["run", "-", "--journal", &journal], script).status, 0);
    std::fs::remove_dir_all(&region).unwrap();
    assert_eq!(
        super::run_bundled(&["debrief", "--json", &journal], b"").json()[0]["incidents"][0]["place"],
        "30 Mill Lane, Ballyfiction"
    );
}
