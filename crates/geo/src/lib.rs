//! The geography of an exercise: places, addresses, roads, travel times, stations, hospitals and the fleet.
//!
//! Its folders import in this order: `directory`, `map`, `roads`, `region`.

mod bounds;
pub mod directory;
mod fleet;
mod jagged;
pub mod map;
mod memo;
pub mod outline;
mod point;
mod region;
mod roads;
mod route;
pub mod sounds;
mod travel;

pub use bounds::Bounds;
pub use fleet::{Station, UnitKind, Vehicle};
pub use jagged::Jagged;
pub use map::NodeId;
pub use outline::Shape;
pub use point::{Point, PointIndex, distance_in_words};
pub use region::addresses::{Address, AddressKind};
pub use region::closures::Closure;
pub use region::eircode::eircode_problem;
pub use region::gazetteer::PlaceMatch;
pub use region::hospitals::{Hospital, HospitalModel, Pathway};
pub use region::look_up::{Found, Match};
pub use region::parts::Lists;
pub use region::reach::Reach;
pub use region::{HospitalId, Locale, Place, PlaceId, Region, UnitId};
pub use roads::{MapLabel, Roads, Ways};
pub use route::{Route, Waypoint};
pub use travel::{Journey, Leg, Site, Travel, TravelMode};
