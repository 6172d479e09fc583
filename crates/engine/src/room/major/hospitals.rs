//! The hospital board: each hospital's places, how many are taken, and where a casualty should go.

use dispatch_geo::{Hospital, HospitalId, HospitalModel, Pathway};
use dispatch_rules::time::Span;

use crate::room::centre::Centre;
use crate::room::fleet::travel;
use crate::room::incident::{Casualty, Category, Contact, Incident, Major, Places};
use crate::room::state::Disruption;

/// The places of a model 4 hospital, and of any other: as it usually is, and with its own plan activated.
const LARGE: [Places; 2] = [Places([2, 4, 10]), Places([6, 12, 30])];
const SMALL: [Places; 2] = [Places([1, 2, 6]), Places([3, 6, 20])];
/// How much longer a journey is worth making to a hospital that has a place.
pub const WORTH_A_PLACE: Span = Span::minutes(90);
/// What counts against a hospital for each casualty that it has past its places, and each vehicle on the way.
const EACH_TOO_MANY: Span = Span::minutes(10);
const EACH_ON_THE_WAY: Span = Span::minutes(3);
/// How much longer a journey is worth making so that the large hospitals, and above all the trauma centres,
/// get the gravest and not the walking.
const WORTH_THE_RIGHT_KIND: Span = Span::minutes(15);

/// One line of the hospital board.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Receiving {
    pub id: HospitalId,
    pub places: Places,
    /// The casualties who are there or on their way, from every major emergency.
    pub sent: Places,
    /// How many vehicles are on their way.
    pub vehicles: u16,
    /// The drive from the scene, on the roads that are open. `None` if there is no road.
    pub drive: Option<Span>,
    pub is_diverting: bool,
    /// What is added to each handover.
    pub delay: Span,
}

impl Receiving {
    /// How many places are left in a category.
    pub fn room(&self, category: Category) -> u16 {
        self.places.of(category).saturating_sub(self.sent.of(category))
    }

    /// How many casualties it has past its places in a category.
    pub fn excess(&self, category: Category) -> u16 {
        self.sent.of(category).saturating_sub(self.places.of(category))
    }

    /// What is wrong there in a word or two, if anything is.
    pub fn trouble(&self) -> Option<&'static str> {
        if Category::LIVING.iter().any(|it| self.excess(*it) > 0) {
            Some("Over capacity")
        } else if self.is_diverting {
            Some("Diverting")
        } else if self.delay > Span::ZERO {
            Some("Slow")
        } else if Category::LIVING.iter().all(|it| self.room(*it) == 0) {
            Some("Full")
        } else {
            None
        }
    }
}

/// Whether a hospital has an emergency department, for adults or for children.
pub fn receives(hospital: &Hospital) -> bool {
    hospital.takes.iter().any(|it| matches!(it, Pathway::Adult | Pathway::Child))
}

/// Whom a hospital's emergency department is for, unless it is for everyone.
pub fn only_for(hospital: &Hospital) -> Option<&'static str> {
    match [Pathway::Adult, Pathway::Child].map(|it| hospital.takes.contains(&it)) {
        [true, false] => Some("Adults only"),
        [false, true] => Some("Children only"),
        _ => None,
    }
}

/// Whether a hospital's emergency department is for a casualty of this age.
pub fn suits(hospital: &Hospital, casualty: &Casualty) -> bool {
    hospital.takes.contains(&if casualty.label.age.is_child() { Pathway::Child } else { Pathway::Adult })
}

/// The record of `incident`, which may be a draft, and that of every other major emergency.
fn majors<'a>(centre: &'a Centre, incident: &'a Incident) -> impl Iterator<Item = &'a Major> {
    let others = centre.state.majors().filter(|(it, _)| it.id != incident.id).map(|(_, major)| major);
    others.chain(incident.major.as_deref())
}

/// Whether the hospitals have activated their own plans. They do once they hear of a declaration.
pub fn are_activated(centre: &Centre, incident: &Incident) -> bool {
    majors(centre, incident).any(|it| it.told_of_declaration(Contact::Hospitals).is_some())
}

/// The places that a hospital has, unless it has said otherwise. The figures are ours.
pub fn usual_places(hospital: &Hospital, is_activated: bool) -> Places {
    if !receives(hospital) {
        return Places::default();
    }
    let mut places =
        if hospital.model == HospitalModel::Four { LARGE } else { SMALL }[usize::from(is_activated)];
    if hospital.trauma_bypass {
        places.0[Category::Immediate as usize] = 0;
    }
    places
}

/// Every hospital that receives casualties or has been sent some, the nearest to the scene first.
pub fn board(centre: &Centre, incident: &Incident) -> Vec<Receiving> {
    let (state, region) = (&centre.state, &centre.region);
    let (is_activated, scene) = (are_activated(centre, incident), centre.site(incident));
    let mut all: Vec<Receiving> = Vec::new();
    for (id, hospital) in region.hospitals() {
        let pressure = state.pressure(id, state.now);
        all.push(Receiving {
            id,
            places: state.places_offered(id).unwrap_or_else(|| usual_places(hospital, is_activated)),
            sent: Places::default(),
            vehicles: 0,
            drive: None,
            is_diverting: pressure.is_some_and(|it| it.diverting),
            delay: pressure.map_or(Span::ZERO, |it| it.delay),
        });
    }
    for major in majors(centre, incident) {
        for casualty in &major.casualties {
            if let Some(load) = major.load_of(casualty) {
                all[load.hospital.index()].sent.add(casualty.label.category);
            }
        }
        for load in major.loads.iter().filter(|it| it.arrived.is_none()) {
            all[load.hospital.index()].vehicles += 1;
        }
    }
    all.retain(|it| receives(&region[it.id]) || it.sent.total() > 0);
    for it in &mut all {
        it.drive =
            scene.and_then(|at| region.travel_time(&at, &region[it.id].site, travel::by_road(centre, true)));
    }
    all.sort_by_key(|it| (it.drive.is_none(), it.drive, it.id));
    all
}

/// The hospital that the loading officer chooses for a casualty, of those that the vehicle can reach in
/// `drive`.
///
/// A hospital with fewer than `places_wanted` counts as full, so that a bus does not leave nearly empty.
/// While the system is down nobody at the scene knows the hospitals' state, so it is simply the nearest.
pub(crate) fn choose(
    centre: &Centre,
    board: &[Receiving],
    casualty: &Casualty,
    places_wanted: u16,
    drive: impl Fn(HospitalId) -> Option<Span>,
) -> Option<HospitalId> {
    let (category, is_blind) = (casualty.label.category, centre.state.control.has(Disruption::SystemDown));
    let cost = |it: &Receiving| {
        let (hospital, mut time) = (&centre.region[it.id], drive(it.id)?);
        let is_wrong =
            !suits(hospital, casualty) || category == Category::Immediate && hospital.trauma_bypass;
        if is_blind {
            return Some((is_wrong, false, time, it.id));
        }
        time = time + it.delay + EACH_ON_THE_WAY.scaled(it.vehicles.into());
        if it.room(category) < places_wanted {
            time = time + WORTH_A_PLACE + EACH_TOO_MANY.scaled(it.excess(category).into());
        }
        let is_a_trauma_centre = hospital.takes.contains(&Pathway::MajorTrauma);
        let is_large = hospital.model == HospitalModel::Four;
        let steps_down = match category {
            Category::Immediate => u8::from(!is_a_trauma_centre) + u8::from(!is_large),
            Category::Delayed => is_large.into(),
            Category::Urgent | Category::Dead => 0,
        };
        time = time + WORTH_THE_RIGHT_KIND.scaled(steps_down.into());
        Some((it.is_diverting, is_wrong, time, it.id))
    };
    board.iter().filter_map(cost).min().map(|(.., id)| id)
}
