//! Where the patient is.

use std::sync::Arc;

use dispatch_geo::{Address, HospitalId, Match, PlaceId, Point, Region, Site, UnitId, distance_in_words};
use dispatch_rules::time::Moment;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

/// A rendezvous: where one of our crews can meet another provider's ambulance.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Meeting {
    pub site: Site,
    pub near: PlaceId,
    pub unit: UnitId,
    /// When their ambulance passes it.
    pub at: Moment,
    /// When their ambulance reaches the hospital.
    pub reaches_hospital: Moment,
}

/// What the telephone network sends with a call.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    pub phone: SmolStr,
    pub is_a_mobile: bool,
    /// Where a mobile is, once that has come.
    pub circle: Option<Circle>,
}

/// A circle that a phone is somewhere inside.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Circle {
    pub middle: Point,
    pub radius_m: u32,
}

impl Circle {
    /// Its radius in kilometres.
    pub fn km(self) -> f64 {
        f64::from(self.radius_m) / 1000.0
    }
}

impl Trace {
    /// All that it says, in a sentence.
    pub fn describe(&self, region: &Region) -> String {
        let Some(circle) = self.circle else {
            let kind = if self.is_a_mobile { "Mobile, with no location yet" } else { "Landline" };
            return format!("{kind}: {}", self.phone);
        };
        let town = || region.nearest_place(circle.middle).map(|it| region[it].name.as_str());
        let near = region.street_near(circle.middle).filter(|_| circle.radius_m < 250).or_else(town);
        let near = near.map(|it| format!(" of a point near {it}")).unwrap_or_default();
        format!("Mobile {}: within {}{near}", self.phone, distance_in_words(circle.km()))
    }
}

/// Where an incident's patient is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Location {
    /// The town or village.
    pub place: Option<PlaceId>,
    /// The exact address within the place, if that is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub address: Option<Arc<Address>>,
    /// The address field as it read when `place` was set.
    pub found_from: Option<String>,
    /// The hospital in `place` that the patient is in, for a transfer.
    pub at_hospital: Option<HospitalId>,
    /// Where our crew is to meet another provider's ambulance, in place of going to the address.
    pub meeting: Option<Meeting>,
    /// What the telephone network has sent with the call.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trace: Option<Arc<Trace>>,
}

impl Location {
    /// Sets the place and any exact address, and remembers the text that they were found from.
    pub(crate) fn move_to(&mut self, place: Option<PlaceId>, address: Option<&Arc<Address>>, typed: &str) {
        if self.place != place || address.is_some() {
            self.at_hospital = None;
        }
        (self.place, self.address) = (place, address.cloned());
        self.found_from = place.map(|_| typed.to_owned());
    }

    /// The site of the address, or else of the place.
    pub fn site(&self, region: &Region) -> Option<Site> {
        self.address.as_ref().map(|it| it.site).or(self.place.map(|it| region[it].site))
    }

    /// The address with its town, or else the place with its county.
    pub fn describe(&self, region: &Region) -> Option<String> {
        self.address
            .as_ref()
            .map(|it| region.address_in_full(it))
            .or(self.place.map(|it| region[it].with_county()))
    }

    /// Its place and its address, for putting something else there.
    pub fn as_a_match(&self) -> Option<Match> {
        Some(Match { address: self.address.as_deref().cloned(), ..Match::of_a_place(self.place?) })
    }

    /// Whether it is the same spot as a match, whatever each is called.
    pub fn is_at(&self, found: &Match) -> bool {
        self.place == Some(found.place)
            && self.address.as_ref().map(|it| it.site) == found.address.as_ref().map(|it| it.site)
    }
}
