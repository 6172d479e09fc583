//! Hospitals and flu centres, and which of them a patient should go to.

use dispatch_rules::text::{fold, named, words};
use dispatch_rules::time::Span;
use serde::{Deserialize, Serialize};

use super::{HospitalId, Region};
use crate::travel::{Site, Travel, TravelMode};

/// The longest journey to a PCI centre for which a heart attack bypasses nearer hospitals (O4).
const PCI_WITHIN: Span = Span::minutes(90);
/// The longest journey to a trauma centre for which major trauma bypasses nearer hospitals (O4).
const TRAUMA_CENTRE_WITHIN: Span = Span::minutes(45);

named! {
    /// The kind of a hospital: its model, from 2 (local) to 4 (tertiary), or its speciality.
    HospitalModel {
        Two = "2", "Model 2";
        Three = "3", "Model 3";
        Four = "4", "Model 4";
        Childrens = "paediatric", "Children's, as model 3";
        Maternity = "maternity", "Maternity, as model 3";
        Specialist = "specialist", "Specialist, as model 2";
        FluCentre = "flu-centre", "Flu centre";
    }
}

impl HospitalModel {
    /// Whether it is of model 3 or 4, or counts as that, and so can receive an emergency transfer (X2).
    pub fn is_acute(self) -> bool {
        matches!(self, Self::Three | Self::Four | Self::Childrens | Self::Maternity)
    }
}

/// A hospital or a flu centre.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Hospital {
    pub name: String,
    pub town: String,
    pub model: HospitalModel,
    /// The kinds of emergency patient that it accepts.
    pub takes: Vec<Pathway>,
    /// Whether ambulances pass it by with a patient who is badly injured (O4).
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub trauma_bypass: bool,
    pub site: Site,
}

named! {
    /// A kind of patient, as far as it decides the destination.
    Pathway {
        HeartAttack = "heart-attack", "Heart attack, for primary PCI";
        Stroke = "stroke", "Stroke";
        MajorTrauma = "major-trauma", "Major trauma";
        Maternity = "maternity", "Maternity";
        Child = "child", "A child under 16";
        Adult = "other", "Any other adult";
        Flu = "flu", "Pandemic flu";
    }
}

impl Region {
    /// Finds a hospital by its name. Any words of its name and town will do, if only one hospital has them.
    pub fn hospital_called(&self, name: &str) -> Option<HospitalId> {
        let wanted: Vec<String> = words(name).map(|(_, word)| word).take(12).collect();
        let has = |it: &Hospital, word: &String| {
            words(&it.name).chain(words(&it.town)).any(|(_, own)| own == *word)
        };
        let found: Vec<_> =
            self.real_hospitals().filter(|(_, it)| wanted.iter().all(|word| has(it, word))).collect();
        let exact = self.real_hospitals().find(|(_, it)| fold(&it.name) == fold(name));
        exact.or(found.first().copied().filter(|_| found.len() == 1)).map(|(id, _)| id)
    }

    /// The nearest hospital that takes such a patient, and the time to it. Where that is too far
    /// to bypass to, or there is none, it is the nearest emergency department.
    pub fn destination(
        &self,
        from: &Site,
        pathway: Pathway,
        by: Travel,
        is_open: impl Fn(HospitalId) -> bool,
    ) -> Option<(HospitalId, Span)> {
        let is_passed_by = |id: HospitalId| pathway == Pathway::MajorTrauma && self[id].trauma_bypass;
        let nearest = |pathway: Pathway| {
            let suits =
                |id: &HospitalId| self[*id].takes.contains(&pathway) && is_open(*id) && !is_passed_by(*id);
            let timed = |id: HospitalId| Some((id, self.travel_time(from, &self[id].site, by)?));
            let all =
                || self.hospitals().map(|(id, _)| id).filter(suits).filter_map(timed).min_by_key(|it| it.1);
            let Some(nearby) = self.nearby(from).filter(|_| by.mode != TravelMode::Air) else { return all() };
            // One-way streets make the way there differ from the way back, so the first few are each timed.
            let tried = if self.roads.is_schematic() { 1 } else { 4 };
            nearby.hospitals.iter().copied().filter(suits).filter_map(timed).take(tried).min_by_key(|it| it.1)
        };
        let near_enough = |(_, time): &(HospitalId, Span)| match pathway {
            Pathway::HeartAttack => *time <= PCI_WITHIN,
            Pathway::MajorTrauma => *time <= TRAUMA_CENTRE_WITHIN,
            _ => true,
        };
        nearest(pathway).filter(near_enough).or_else(|| nearest(Pathway::Adult))
    }

    /// Every hospital but the flu centres, each with its id.
    pub fn real_hospitals(&self) -> impl Iterator<Item = (HospitalId, &Hospital)> {
        self.hospitals().filter(|(_, hospital)| hospital.model != HospitalModel::FluCentre)
    }
}
