//! A major emergency as it has been recorded: its casualties, its reports and all that was decided.
//!
//! Journals store these, so the names here are part of the file format.

use dispatch_geo::{HospitalId, UnitId};
use dispatch_rules::text::named;
use dispatch_rules::time::Moment;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::casualty::{Carrier, Casualty, CasualtyOutcome, Category, Label, Load, Whereabouts};
use crate::room::people::{Agency, Seat};

named! {
    /// The kind of a major emergency, which decides its lead agency and its injuries.
    EmergencyKind {
        Road = "road", "Road crash";
        Rail = "rail", "Rail crash";
        Fire = "fire", "Fire";
        Collapse = "collapse", "Explosion or collapse";
        Chemical = "chemical", "Hazardous materials";
        Crowd = "crowd", "Crowd incident";
        Outbreak = "outbreak", "Outbreak of disease";
        Other = "other", "Other emergency";
    }
}

named! {
    /// How far the major emergency plan has been put in force.
    Stage {
        Standby = "standby", "Standby";
        Declared = "declare", "Declared";
        StoodDown = "stand-down", "Stood down";
    }
}

named! {
    /// Someone whom ambulance control has to tell.
    Contact {
        Garda = "garda", "Garda control";
        Fire = "fire", "Fire control";
        Manager = "manager", "Duty manager";
        Hospitals = "hospitals", "Receiving hospitals";
        CrisisTeam = "crisis-team", "HSE crisis team";
        Aeromedical = "aeromedical", "Aeromedical desk";
        Voluntary = "voluntary", "Voluntary services";
        Press = "press", "Press office";
    }
}

named! {
    /// A piece of work by another agency, which changes how the emergency goes.
    Task {
        Cordon = "cordon", "Cordon and ambulance route";
        Bureau = "bureau", "Casualty bureau";
        Rescue = "rescue", "Make safe and rescue";
        HeavyRescue = "heavy-rescue", "Heavy rescue crews";
        MedicalTeam = "medical-team", "Medical team to the site";
    }
}

/// Something that a person or a colleague decides about a major emergency.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Decision {
    /// The plan moves to a stage, on the word of this agency's officer.
    Stage(Stage, Agency),
    Lead(Agency),
    /// Someone was told how things stand.
    Notify(Contact),
    /// The most ambulances that it may have at once, or with `None` as many as the plan gives.
    Ambulances(Option<u8>),
    /// A bus is sent for, to take the walking wounded.
    Bus,
    /// Where a category goes, or with `None` wherever the loading officer chooses.
    Direct(Category, Option<HospitalId>),
    Task(Task),
}

/// A decision, with when it was made and who by.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Decided {
    pub at: Moment,
    pub by: Seat,
    pub decision: Decision,
    /// The stage that the plan was at once it had been made.
    pub stage: Option<Stage>,
}

/// A report from the scene, under the seven headings of METHANE.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Methane {
    pub at: Moment,
    pub from: UnitId,
    pub lines: [String; 7],
}

/// What has happened, as it is known from the start.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub kind: EmergencyKind,
    pub what: String,
    pub access: String,
    /// How many casualties there are. The room is not shown it until the first report.
    pub casualties: u16,
}

/// One thing that happened at a major emergency. A casualty goes by their number, and a load by its index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum MajorChange {
    Began(Outline),
    Decided(Seat, Decision),
    Reported(Box<Methane>),
    Triaged(Vec<Label>),
    Worsened(u16, Category, SmolStr),
    Freed(Vec<u16>),
    /// A vehicle left with these casualties.
    Left(Carrier, HospitalId, Vec<u16>),
    /// A load on the road was turned to another hospital.
    Turned(u16, HospitalId),
    /// These casualties are going to a hospital that has no place for them.
    NoPlace(HospitalId, Vec<u16>),
    Arrived(u16),
    HandedOver(u16, Vec<(u16, CasualtyOutcome)>),
}

/// The record of a major emergency.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Major {
    pub outline: Outline,
    pub began: Moment,
    pub decisions: Vec<Decided>,
    pub reports: Vec<Methane>,
    /// Those who have been triaged, in the order of their numbers.
    pub casualties: Vec<Casualty>,
    pub loads: Vec<Load>,
    /// When someone was last cut free.
    pub last_freed: Option<Moment>,
}

impl Methane {
    /// The headings, whose first letters spell its name.
    pub const HEADINGS: [&str; 7] = [
        "Major emergency",
        "Exact location",
        "Type",
        "Hazards",
        "Access",
        "Number of casualties",
        "Emergency services",
    ];
}

impl Major {
    /// The latest decision that `pick` makes something of.
    fn latest<T>(&self, pick: impl Fn(Decision) -> Option<T>) -> Option<(T, &Decided)> {
        self.decisions.iter().rev().find_map(|it| Some((pick(it.decision)?, it)))
    }

    /// The stage that the plan is at, with the decision that put it there.
    pub fn staged(&self) -> Option<(Stage, &Decided)> {
        self.latest(|it| if let Decision::Stage(stage, _) = it { Some(stage) } else { None })
    }

    /// The stage that the plan is at. `None` until someone calls one.
    pub fn stage(&self) -> Option<Stage> {
        self.decisions.last()?.stage
    }

    /// When the plan first came to a stage.
    pub fn reached(&self, stage: Stage) -> Option<Moment> {
        self.decisions.iter().find(|it| it.stage == Some(stage)).map(|it| it.at)
    }

    /// Whether the plan is on standby or declared.
    pub fn is_in_force(&self) -> bool {
        matches!(self.stage(), Some(Stage::Standby | Stage::Declared))
    }

    /// The lead agency, once one has been named.
    pub fn lead(&self) -> Option<Agency> {
        Some(self.latest(|it| if let Decision::Lead(agency) = it { Some(agency) } else { None })?.0)
    }

    /// The most ambulances that a person has said it may have.
    pub fn ambulance_limit(&self) -> Option<u8> {
        self.latest(|it| if let Decision::Ambulances(most) = it { Some(most) } else { None })?.0
    }

    /// The hospital that a person has said a category goes to.
    pub fn direction(&self, category: Category) -> Option<HospitalId> {
        let for_it = |it| match it {
            Decision::Direct(own, hospital) if own == category => Some(hospital),
            _ => None,
        };
        self.latest(for_it)?.0
    }

    /// Each time that a decision was made.
    pub fn each(&self, decision: Decision) -> impl DoubleEndedIterator<Item = &Decided> {
        self.decisions.iter().filter(move |it| it.decision == decision)
    }

    /// When a contact was first told that the emergency had been declared.
    pub fn told_of_declaration(&self, contact: Contact) -> Option<Moment> {
        self.each(Decision::Notify(contact)).find(|it| it.stage == Some(Stage::Declared)).map(|it| it.at)
    }

    /// How many casualties nobody has triaged yet.
    pub fn untriaged(&self) -> usize {
        usize::from(self.outline.casualties).saturating_sub(self.casualties.len())
    }

    /// How many are still to leave the scene, counting all who have not been triaged.
    pub fn at_the_scene(&self) -> usize {
        self.untriaged() + self.casualties.iter().filter(|it| it.is_waiting()).count()
    }

    /// Whether every living casualty has been handed over at a hospital.
    pub fn is_cleared(&self) -> bool {
        self.at_the_scene() == 0 && self.loads.iter().all(|it| it.handed_over.is_some())
    }

    /// The casualty with this number.
    pub fn casualty(&self, number: u16) -> Option<&Casualty> {
        self.casualties.get(usize::from(number).checked_sub(1)?)
    }

    /// The load that a casualty left in.
    pub fn load_of(&self, casualty: &Casualty) -> Option<&Load> {
        self.loads.get(usize::from(casualty.load?))
    }

    /// The casualties of one load.
    pub fn aboard(&self, load: u16) -> impl Iterator<Item = &Casualty> {
        self.casualties.iter().filter(move |it| it.load == Some(load))
    }

    /// The index of the load that a unit has on the road.
    pub fn on_the_road(&self, unit: UnitId) -> Option<u16> {
        let is_it = |it: &Load| it.carrier == Carrier::Unit(unit) && it.arrived.is_none();
        self.loads.iter().position(is_it).map(|at| at as u16)
    }

    /// When each bus that has not left yet was sent for, with its number.
    pub fn buses_to_come(&self) -> impl Iterator<Item = (u16, Moment)> {
        let gone = self.loads.iter().filter(|it| matches!(it.carrier, Carrier::Bus(_))).count();
        (1..).zip(self.each(Decision::Bus).map(|it| it.at)).skip(gone)
    }

    /// How far a casualty has got.
    pub fn whereabouts(&self, casualty: &Casualty) -> Whereabouts {
        match self.load_of(casualty) {
            Some(load) if load.arrived.is_some() => Whereabouts::AtHospital,
            Some(_) => Whereabouts::OnTheWay,
            None if casualty.label.category == Category::Dead => Whereabouts::DeadAtScene,
            None if casualty.label.is_trapped => Whereabouts::Trapped,
            None => Whereabouts::Waiting,
        }
    }

    /// How many casualties of a category have got just this far.
    pub fn count(&self, category: Category, whereabouts: Whereabouts) -> usize {
        let is_one = |it: &&Casualty| it.label.category == category && self.whereabouts(it) == whereabouts;
        self.casualties.iter().filter(is_one).count()
    }

    /// Every hospital and unit that the record names.
    pub(crate) fn names(&self) -> (Vec<HospitalId>, Vec<UnitId>) {
        let directed = self.decisions.iter().filter_map(|it| match it.decision {
            Decision::Direct(_, hospital) => hospital,
            _ => None,
        });
        let carriers = self.loads.iter().filter_map(|it| match it.carrier {
            Carrier::Unit(unit) => Some(unit),
            Carrier::Bus(_) => None,
        });
        (
            self.loads.iter().map(|it| it.hospital).chain(directed).collect(),
            self.reports.iter().map(|it| it.from).chain(carriers).collect(),
        )
    }

    fn update(&mut self, number: u16, change: impl FnOnce(&mut Casualty)) {
        if let Some(casualty) = usize::from(number).checked_sub(1).and_then(|at| self.casualties.get_mut(at))
        {
            change(casualty);
        }
    }

    fn update_load(&mut self, index: u16, change: impl FnOnce(&mut Load)) {
        if let Some(load) = self.loads.get_mut(usize::from(index)) {
            change(load);
        }
    }

    /// Writes a change down. The first one makes the record.
    pub(super) fn apply(record: &mut Option<Box<Self>>, change: &MajorChange, now: Moment) {
        if let MajorChange::Began(outline) = change {
            *record = Some(Box::new(Self {
                outline: outline.clone(),
                began: now,
                decisions: Vec::new(),
                reports: Vec::new(),
                casualties: Vec::new(),
                loads: Vec::new(),
                last_freed: None,
            }));
        }
        let Some(major) = record else { return };
        match change {
            MajorChange::Began(_) => {}
            MajorChange::Decided(by, decision) => {
                let stage =
                    if let Decision::Stage(stage, _) = decision { Some(*stage) } else { major.stage() };
                major.decisions.push(Decided { at: now, by: *by, decision: *decision, stage });
            }
            MajorChange::Reported(report) => major.reports.push(Methane::clone(report)),
            MajorChange::Triaged(labels) => {
                for label in labels {
                    major.casualties.push(Casualty {
                        number: (major.casualties.len() + 1) as u16,
                        label: label.clone(),
                        triaged: now,
                        first_category: label.category,
                        load: None,
                        had_no_place: false,
                        outcome: None,
                    });
                }
            }
            MajorChange::Worsened(number, category, injury) => major.update(*number, |it| {
                let label = &mut it.label;
                (label.category, label.injury) = (*category, injury.clone());
                (label.turns, label.since) = (label.turns.saturating_add(1), now);
            }),
            MajorChange::Freed(numbers) => {
                major.last_freed = Some(now);
                numbers.iter().for_each(|number| major.update(*number, |it| it.label.is_trapped = false));
            }
            MajorChange::Left(carrier, hospital, numbers) => {
                let (load, carrier, hospital) = (Some(major.loads.len() as u16), *carrier, *hospital);
                major.loads.push(Load { carrier, hospital, left: now, arrived: None, handed_over: None });
                numbers.iter().for_each(|number| major.update(*number, |it| it.load = load));
            }
            MajorChange::Turned(load, hospital) => {
                major.update_load(*load, |it| it.hospital = *hospital);
                let aboard = major.casualties.iter_mut().filter(|it| it.load == Some(*load));
                aboard.for_each(|it| it.had_no_place = false);
            }
            MajorChange::NoPlace(_, numbers) => {
                numbers.iter().for_each(|number| major.update(*number, |it| it.had_no_place = true));
            }
            MajorChange::Arrived(load) => major.update_load(*load, |it| it.arrived = Some(now)),
            MajorChange::HandedOver(load, outcomes) => {
                major.update_load(*load, |it| it.handed_over = Some(now));
                for (number, outcome) in outcomes {
                    major.update(*number, |it| it.outcome = Some(*outcome));
                }
            }
        }
    }
}
