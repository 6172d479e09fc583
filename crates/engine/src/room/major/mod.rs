//! The rules of a major emergency: the plan that the room follows, the hospitals' places, and who travels in
//! what. `docs/reference/major-emergency.md` says which come from Ireland's Framework, and which are ours.

pub mod checklist;
pub mod hospitals;
pub mod loading;
pub mod plan;
