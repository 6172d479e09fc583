pub const TRAINING_ONLY: &str = "Training only: not for live emergency calls";
pub struct Launch { pub folder: crate::store::DataFolder, pub scenario: Option<crate::exercise::Scenario>, pub seed: Option<crate::world::Seed> }
pub fn open(_l: Launch) -> eframe::Result { Ok(()) }
