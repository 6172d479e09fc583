//! What a screen can ask of the window. Screens never open one another: they push a [`Request`].

use std::path::PathBuf;
use std::sync::Arc;

use dispatch_engine::marking::Fault;
use dispatch_engine::room::incident::IncidentId;
use dispatch_engine::room::{Role, Seat};
use dispatch_engine::scenario::{Scenario, Shelf};
use dispatch_exercise::drills::DrillKind;
use dispatch_exercise::files::Settings;
use dispatch_exercise::files::assignments::{Assignment, OwnAssignment};
use dispatch_exercise::lessons::Lesson;
use dispatch_exercise::practice::PracticeKind;
use dispatch_exercise::progress::Activity;
use dispatch_exercise::session::Start;
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::rule_set::reference::Rule;
use dispatch_rules::time::Moment;

/// Something that a screen asks the window to do once the frame is drawn.
#[derive(Debug)]
pub enum Request {
    /// Start an exercise on this machine.
    Start(Box<Start>),
    /// List a shelf of scenarios, with this one chosen if it is given.
    Browse(Shelf, Option<Box<Scenario>>),
    /// List the course with this scenario file added and chosen.
    BrowseFile(PathBuf),
    /// List every shelf, to choose a scenario to host.
    BrowseToHost,
    /// Change the settings with this function.
    Change(fn(&mut Settings)),
    /// Open a journal: resume it, or show its debrief if it is finished.
    Open(PathBuf),
    /// Host an exercise. With `true`, it is for a class in which everyone has a room of their own.
    Host(Box<Start>, bool),
    /// Host an interrupted exercise again from this file.
    ResumeHosting(PathBuf),
    /// Show the form for joining a hosted exercise.
    Join,
    /// Show a class's results, from this folder of journals if it is known.
    Class(Option<PathBuf>),
    /// Show each cohort's standing, from the trainer's records.
    Cohorts,
    /// Show the trainer's assignments, and the form for a new one if it is given what to start from.
    Assignments(Option<Box<Start>>),
    /// Host a sitting of this assignment.
    HostSitting(Box<OwnAssignment>),
    /// Close the sitting that is being hosted with its results still held, and show them to the trainer.
    MarkSitting,
    /// Show the trainee's assignments, and open this file among them if it is given.
    Homework(Option<PathBuf>),
    /// Start an attempt at this assignment, under this name.
    Sit(Box<Assignment>, String),
    /// Replay the debrief's exercise from this scene.
    Replay(Scene),
    /// Start a second try that branches from the debrief's exercise at this moment.
    TryAgain(Moment),
    /// Record the result in the trainees' profiles: the debrief on show has been marked, or marked again.
    Marked,
    /// Use this rule set for new exercises.
    UseRules(Arc<RuleSet>),
    /// Use this region for new exercises. The text is the name or path that the settings keep.
    UseRegion(String, Arc<Region>),
    /// Show the screen that imports a street map, with this extract or imported region if one is given.
    Import(Option<PathBuf>),
    /// Correct the imported region that is in use.
    CorrectRegion,
    /// Show the what-if screen, with these tables to choose from.
    WhatIf(Vec<Arc<RuleSet>>),
    /// Show the tables screen, with these tables to choose from and perhaps a file to import.
    Tables(Vec<Arc<RuleSet>>, Option<PathBuf>),
    /// Open the editor on a copy of this scenario, or on a new one.
    Write(Option<Box<Scenario>>),
    /// Open the editor on this scenario file.
    Edit(PathBuf),
    /// Start a drill of this kind, or with no kind show the choice of drills.
    Drill(Option<DrillKind>),
    /// Record a finished round of a drill: how many were right, then how many were asked.
    Drilled(DrillKind, usize, usize),
    /// Record one answer in a drill: its question's subject, and whether it was right.
    Answered(DrillKind, String, bool),
    /// Show the lessons, open at this one, or else at the first that has not been read.
    Lessons(Option<&'static Lesson>),
    /// Record that a lesson has been finished.
    Learnt(&'static Lesson),
    /// Start a few calls of this kind, or with no kind show the choice of kinds.
    Practise(Option<PracticeKind>),
    /// Show the trainee's progress.
    Progress,
    /// Open a journal's debrief from a history or a class's table, on this seat's marks if one is given.
    LookBack(PathBuf, Option<Seat>),
    /// Go back one step: to the debrief, to where that was opened from, to the editor, or home.
    Home,
    /// Open the help or turn its page. After the last page it closes.
    Help,
    /// Open the help at this rule.
    Explain(Rule),
    /// Open or close the settings.
    Settings,
    /// Open the settings at the page for voice and sound.
    VoiceSettings,
}

impl Request {
    /// The request for a scenario's briefing, on its own shelf.
    pub fn briefing(scenario: &Scenario) -> Self {
        Self::Browse(scenario.shelf, Some(Box::new(scenario.clone())))
    }
}

impl From<Activity> for Request {
    fn from(activity: Activity) -> Self {
        match activity {
            Activity::Lesson(lesson) => Self::Lessons(Some(lesson)),
            Activity::Drill(kind) => Self::Drill(Some(kind)),
            Activity::Scenario(scenario) => Self::briefing(scenario),
        }
    }
}

/// A moment to watch again in a replay, and whose eyes to watch it through.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scene {
    pub at: Moment,
    /// The incident to select. With `None`, the selection stays as it is.
    pub incident: Option<IncidentId>,
    /// The seat to watch from, and the role whose desk to show.
    pub seat: Option<(Seat, Role)>,
    /// The mistake that it leads up to. Several can start from the same moment.
    pub fault: Option<Fault>,
}

impl Scene {
    /// A moment, seen from wherever the replay already is.
    pub fn at(at: Moment) -> Self {
        Self { at, incident: None, seat: None, fault: None }
    }
}

/// A bookmark, a discussion or a finding, marked on a replay's scrubber.
pub struct Landmark {
    pub scene: Scene,
    pub words: String,
}
