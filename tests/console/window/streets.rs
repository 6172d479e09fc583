//! Importing a street map, correcting it, and taking a call on it.

use dispatch_engine::room::incident::Field;
use dispatch_exercise::files::regions;
use dispatch_geo::Point;
use dispatch_testing::town::{self, at};
use dispatch_ui::map::camera::Camera;
use egui::Pos2;
use egui_kittest::kittest::Queryable;

use super::Window;

impl Window {
    /// Imports the tests' town, from the screen for that.
    pub fn import_the_town(&mut self) -> &mut Self {
        let extract = town::extract_in(self.folder.path(), town::IN_IRELAND);
        self.fill("Extract: path", extract.to_str().unwrap()).wait_for("ballyfiction is ready to use")
    }

    fn at_the_import() -> Self {
        let mut window = Self::bundled(None);
        window.wait_for("Tabletop").click("Your own streets").see("download.geofabrik.de");
        window
    }

    fn in_town(&self, point: Point) -> Pos2 {
        Camera::showing(&town::region(), self.harness.get_by_label_contains("Map of").rect()).at(point)
    }
}

#[test]
fn a_wrong_file_is_explained_and_writes_nothing() {
    let mut window = Window::at_the_import();
    let path = window.file("cut.osm.pbf");
    std::fs::write(&path, &town::extract(town::IN_IRELAND)[..900]).unwrap();
    window.fill("Extract: path", &path).wait_for("cut off or damaged");
    assert!(!window.folder.path().join("regions").exists());
}

#[test]
fn what_was_proposed_is_corrected_on_the_map_and_lasts() {
    let mut window = Window::at_the_import();
    window.import_the_town().see("A map has no fleet");
    let [station, moved, new] = [at(20, 100), at(3000, 400), at(5800, 700)].map(|it| window.in_town(it));
    window.drag(&[station, station.lerp(moved, 0.5), moved, moved]).click("Add a station").drag(&[new]);
    window
        .set_number("Emergency ambulances", "3")
        .press("Escape")
        .see("not saved")
        .click("Save the changes")
        .see("Saved");
    let (region, _) = regions::load(&window.file("regions/ballyfiction")).unwrap();
    let units_near =
        |point: Point| region.fleet().filter(|(_, it)| it.site.point.km_to(point) < 0.05).count();
    assert_eq!((units_near(at(20, 100)), units_near(at(5800, 700))), (0, 3));
    assert!(units_near(at(3000, 400)) > 0);
    let mut window = window.restart();
    window.wait_for("Tabletop").click("Correct…").wait_for("Kilmadeup station");
}

#[test]
fn the_address_completes_and_enter_never_chooses_between_namesakes() {
    let mut window = Window::at_the_import();
    window
        .import_the_town()
        .press("Escape")
        .wait_for("Tabletop")
        .press("F2")
        .press("F2")
        .see("Map of ballyfiction");
    window
        .type_text("4 church st")
        .see("4 Church Street, Kilmadeup")
        .see("4 Church Street, Ballyfiction")
        .press("Enter");
    assert_eq!(window.incident(1).location.place, None);
    window.click("4 Church Street, Kilmadeup").see("✓ 4 Church Street, Kilmadeup");
    window.commands("abort test").press("F2").type_text("14 abey street low").press("Enter");
    assert_eq!(window.incident(2).call.text(Field::Address), "14 Abbey Street Lower");
    assert_eq!(window.incident(2).location.address.as_ref().unwrap().postcode.as_deref(), Some("R42 X2Y3"));
}
