//! The debrief of a finished exercise.

mod calls;
mod card;
mod chart;
mod compare;
mod conversation;
pub mod figures;
mod findings;
mod origin;
mod patients;
mod reports;
mod result;
mod review;
mod rulings;

use std::path::Path;

use dispatch_engine::marking::Debrief;
use dispatch_engine::room::incident::IncidentId;
use dispatch_engine::room::state::Note;
use dispatch_engine::room::{Post, Seat};
use dispatch_engine::scenario::Shelf;
use dispatch_exercise::commands::Verb;
use dispatch_exercise::feedback::{FindingGroup, NamedFinding};
use dispatch_exercise::files::FileError;
use dispatch_exercise::files::journal::Journal;
use dispatch_exercise::files::profiles::Profile;
use dispatch_exercise::files::reports::vetting::{Basis, Vetting};
use dispatch_exercise::session::{Hindsight, Live, Replay};
use dispatch_rules::text::{Named, named};
use dispatch_rules::time::Moment;
use egui::{Sense, Ui};

use self::calls::Calls;
pub use self::conversation::Playback;
use self::findings::Findings;
pub use self::origin::Origin;
use self::reports::Savers;
use self::review::ReviewTab;
pub use self::rulings::Rulings;
use crate::request::{Landmark, Request, Scene};
use crate::theme::GAP;
use crate::widgets::rescue::Rescue;
use crate::widgets::scrolled;
use crate::{theme, widgets};

const WIDEST: f32 = 1440.0;

named! {
    Tab {
        Result = "result", "Result";
        Review = "review", "Review";
        Calls = "calls", "Calls";
        Findings = "findings", "Findings";
        Figures = "figures", "Figures";
        Compare = "compare", "Both endings";
        Reports = "reports", "Reports";
    }
}

/// The debrief screen: a finished exercise, its marks and the tab that is open.
pub struct DebriefScreen {
    exercise: Live,
    /// The exercise's replay, or `None` while it is lent out to be watched.
    replay: Option<Replay>,
    debrief: Debrief,
    hindsight: Hindsight,
    /// The findings of `debrief`, as a trainee reads them.
    groups: Vec<FindingGroup>,
    /// Whether a trainer has asked for the comments, overrules and weights, or has opened it from a class.
    is_for_a_trainer: bool,
    /// Whose marks are shown, where several people worked.
    person: Option<Seat>,
    people: Vec<Seat>,
    tab: Tab,
    findings: Findings,
    calls: Calls,
    review: ReviewTab,
    savers: Savers,
    problem: Option<String>,
    /// The offer of another folder, if the exercise is not being saved.
    pub rescue: Rescue,
    /// The message that says where the exercise was saved after its first folder failed.
    saved_in: Option<String>,
    /// The screen to go back to. With `None`, the way back is to the home screen.
    pub origin: Option<Origin>,
    pub rulings: Rulings,
    /// Whether a ruling or new weights have changed the marks since it was opened.
    pub has_changed: bool,
    /// How far the result can be trusted, where that is for a trainer to see.
    vetting: Option<Vetting>,
}

/// What a tab asks of the screen.
enum Wish {
    Note(Note),
    Turn(Tab),
    /// Open this call's page.
    Open(IncidentId),
    Ask(Request),
}

/// All that the tabs read.
struct Reading<'a> {
    exercise: &'a Live,
    debrief: &'a Debrief,
    hindsight: &'a Hindsight,
    groups: &'a [FindingGroup],
}

impl<'a> Reading<'a> {
    /// Every finding, group by group.
    fn findings(&self) -> impl Iterator<Item = &'a NamedFinding> + use<'a> {
        self.groups.iter().flat_map(|it| &it.findings)
    }
}

impl DebriefScreen {
    /// Marks an exercise, and writes nothing to its journal.
    ///
    /// The automatic colleagues may first work the same calls, so call it off the drawing thread.
    pub fn new(mut exercise: Live, problem: Option<String>) -> Self {
        if exercise.lacks_a_baseline() && (exercise.writer().is_some() || exercise.heading.sitting.is_some())
        {
            exercise.note_unsaved(Note::Baseline(exercise.colleagues_outcome()));
        }
        let (debrief, is_a_second_try) =
            (exercise.debrief(), exercise.centre().trainer_state.notes.first_try.is_some());
        let is_a_tabletop = exercise.scenario().is_some_and(|it| it.shelf == Shelf::Tabletop);
        let tab = if is_a_second_try {
            Tab::Compare
        } else if exercise.is_reviewed() && (debrief.score.is_none() || is_a_tabletop) {
            Tab::Review
        } else {
            Tab::Result
        };
        let (hindsight, mut calls) = (exercise.hindsight(), Calls::default());
        calls.list_again(&exercise, &debrief.marks.work);
        let was_hosted = exercise.centre().state.people.values().any(|it| it.post == Post::Trainer);
        Self {
            groups: FindingGroup::all(&exercise, &debrief.marks, &hindsight.models),
            hindsight,
            calls,
            is_for_a_trainer: was_hosted,
            replay: Some(Replay::of(&exercise)),
            rulings: Rulings::for_its_owner(&exercise),
            has_changed: false,
            vetting: Some(exercise.vetting()).filter(|it| it.assignment.is_some()),
            exercise,
            people: debrief.marks.seats(),
            debrief,
            person: None,
            tab,
            findings: Findings::default(),

            review: ReviewTab::default(),
            savers: Savers::default(),
            problem,
            rescue: Rescue::default(),
            saved_in: None,
            origin: None,
        }
    }

    /// Makes the debrief of a journal that must not be changed, so comments and rulings are not saved.
    pub fn read_only(journal: &Journal, path: &Path) -> Result<Self, FileError> {
        let exercise = Live::read(journal, path)?;
        let notes = [
            journal.loss.as_deref(),
            (!exercise.centre().state.finished)
                .then_some("It was not finished, so these are the marks so far."),
            Some("It is open to read only, so comments and rulings are not saved."),
        ];
        Ok(Self::new(exercise, Some(notes.into_iter().flatten().collect::<Vec<_>>().join(" "))))
    }

    /// The exercise that is being debriefed.
    pub fn exercise(&self) -> &Live {
        &self.exercise
    }

    /// Shows what a class's table found, here and on the sheets. It is a trainer who is looking, so they may
    /// rule.
    pub fn take_vetting(&mut self, vetting: Vetting) {
        if vetting.basis == Basis::Unassigned && self.exercise.heading.copy_for.is_none() {
            self.rulings = Rulings::InTheJournal;
        }
        self.exercise.set_vetting(vetting.clone());
        (self.vetting, self.is_for_a_trainer) = (Some(vetting), true);
    }

    /// Closes the journal, and returns a message if the debrief's notes were not all saved.
    pub fn close(&mut self) -> Option<String> {
        self.rulings
            .finish_saving()
            .and(self.exercise.close())
            .err()
            .map(|error| format!("The debrief's notes were not all saved. {error}"))
    }

    /// Lends out the replay, with the bookmarks, discussions and findings for its scrubber.
    pub fn lend_replay(&mut self) -> Option<(Replay, Vec<Landmark>)> {
        let centre = self.exercise.centre();
        let plain = |at, words| Landmark { scene: Scene::at(at), words };
        let bookmarks =
            centre.trainer_state.bookmarks.iter().map(|(at, note)| plain(*at, format!("Bookmark: {note}")));
        let discussions = centre
            .state
            .control
            .discussions
            .iter()
            .map(|it| plain(it.at, format!("Discussion: {}", it.question)));
        let findings = self.groups.iter().flat_map(|it| &it.findings).map(|it| Landmark {
            scene: it.into(),
            words: format!("Coming up: {}. {}", it.finding.fault.label().to_lowercase(), it.finding.happened),
        });
        let mut landmarks: Vec<_> = bookmarks.chain(discussions).chain(findings).collect();
        landmarks.sort_by_key(|it| it.scene.at);
        Some((self.replay.take()?, landmarks))
    }

    /// Takes back the replay that was lent out.
    pub fn take_back(&mut self, replay: Replay) {
        self.replay = Some(replay);
    }

    /// Shows one person's marks, where several worked.
    pub fn turn_to(&mut self, seat: Option<Seat>) {
        self.person = seat.filter(|it| self.people.len() > 1 && self.people.contains(it));
        self.mark_again();
    }

    fn mark_again(&mut self) {
        let (centre, all) = (self.exercise.centre(), self.exercise.debrief());
        self.debrief = match self.person.map(|seat| all.marks.of(seat)) {
            Some(own) => all.with_marks(centre, own),
            None => all,
        };
        self.groups = FindingGroup::all(&self.exercise, &self.debrief.marks, &self.hindsight.models);
        self.calls.list_again(&self.exercise, &self.debrief.marks.work);
    }

    /// Draws the screen, and carries out what its tabs ask for.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        verbs: &[Verb],
        playback: &Playback<'_>,
        history: &Profile,
        requests: &mut Vec<Request>,
    ) {
        if let Some(news) = self.rescue.hand_over(&mut self.exercise) {
            self.saved_in = Some(news);
            requests.push(Request::Marked);
        }
        if let Some(error) = self.rulings.failure() {
            self.problem = Some(format!("The ruling was not saved. {error}"));
        }
        let mut wishes = Vec::new();
        widgets::centred_screen(ui, WIDEST, |ui| {
            let title = format!("Debrief  ·  {}", self.exercise.heading.title);
            let way_back = self.origin.as_ref().map_or("Home", Origin::way_back);
            let leaves = widgets::title_and_way_back(ui, &title, way_back);
            requests.extend((leaves || verbs.contains(&Verb::Home)).then_some(Request::Home));
            self.tabs(ui, &mut wishes);
            if let Some(problem) = &self.problem {
                widgets::alert(ui, problem);
            }
            self.rescue.show(ui, &self.exercise);
            let saved_in = self.saved_in.iter().filter(|_| self.rescue.failure(&self.exercise).is_none());
            saved_in.for_each(|it| _ = ui.label(widgets::strong(it, theme::SMALL)));
            self.page(ui, playback, history, &mut wishes);
        });
        for wish in wishes {
            match wish {
                Wish::Turn(tab) => self.tab = tab,
                Wish::Open(id) => {
                    self.tab = Tab::Calls;
                    self.calls.turn_to(id);
                }
                Wish::Ask(request) => requests.push(request),
                Wish::Note(note) => {
                    if let Err(error) = self.rulings.record(ui, &mut self.exercise, note) {
                        self.problem = Some(format!("A ruling was not saved. {error}"));
                    }
                    self.has_changed = true;
                    self.mark_again();
                    requests.push(Request::Marked);
                }
            }
            ui.request_repaint();
        }
    }

    fn tabs(&mut self, ui: &mut Ui, wishes: &mut Vec<Wish>) {
        let (centre, person) = (self.exercise.centre(), self.person);
        let offers_rulings = self.tab == Tab::Findings && matches!(self.rulings, Rulings::InTheJournal);
        let right = |ui: &mut Ui| {
            if widgets::button(ui, "Watch the replay", None, false).clicked() {
                wishes.push(Wish::Ask(Request::Replay(Scene::at(Moment::START))));
            }
            if offers_rulings {
                let button = widgets::toggle(ui, "For the trainer", self.is_for_a_trainer, Sense::click());
                self.is_for_a_trainer ^=
                    button.on_hover_text("Comments, rulings and the marking scheme").clicked();
            }
            if self.people.len() > 1 {
                let names: Vec<String> = ["The whole team".into()]
                    .into_iter()
                    .chain(self.people.iter().map(|it| centre.state.name_of(*it).into()))
                    .collect();
                let current = person.map_or(names[0].as_str(), |it| centre.state.name_of(it));
                if let Some(at) = widgets::drop_down(ui, "Whose marks", current, &names, 200.0) {
                    self.person = at.checked_sub(1).map(|at| self.people[at]);
                }
            }
        };
        widgets::split_row(ui, right, |ui| {
            for tab in Tab::ALL
                .iter()
                .filter(|it| **it != Tab::Review || self.exercise.is_reviewed())
                .filter(|it| **it != Tab::Compare || centre.trainer_state.notes.first_try.is_some())
            {
                let count = self.debrief.findings.len();
                let label = if *tab == Tab::Findings && count > 0 {
                    format!("{tab}  {count}")
                } else {
                    tab.to_string()
                };
                if widgets::toggle(ui, &label, self.tab == *tab, Sense::click())
                    .accessible_name(format!("{tab} tab"))
                    .clicked()
                {
                    self.tab = *tab;
                }
            }
        });
        if self.person != person {
            self.mark_again();
        }
    }

    fn page(&mut self, ui: &mut Ui, playback: &Playback<'_>, history: &Profile, wishes: &mut Vec<Wish>) {
        if self.tab != Tab::Calls {
            self.calls.hush(playback);
        }
        let (exercise, debrief) = (&self.exercise, &self.debrief);
        let reading = Reading { exercise, debrief, hindsight: &self.hindsight, groups: &self.groups };
        let rulings = match &self.rulings {
            Rulings::InTheJournal => Some(&self.rulings).filter(|_| self.is_for_a_trainer),
            Rulings::InTheRegister(..) => Some(&self.rulings),
            Rulings::Closed => None,
        };
        match self.tab {
            Tab::Review => scrolled(ui, |ui| self.review.show(ui, exercise, wishes)),
            Tab::Result => {
                scrolled(ui, |ui| result::show(ui, &reading, self.vetting.as_ref(), history, wishes))
            }
            Tab::Calls => self.calls.show(ui, &reading, playback, wishes),
            Tab::Findings => self.findings.show(ui, &reading, rulings, wishes),
            Tab::Figures => scrolled(ui, |ui| figures::show(ui, exercise, debrief)),
            Tab::Compare => scrolled(ui, |ui| compare::show(ui, exercise.centre(), debrief)),
            Tab::Reports => scrolled(ui, |ui| {
                self.savers.show(ui, exercise, &self.hindsight.stories, self.person, self.people.len() > 1)
            }),
        }
    }
}

fn section(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    widgets::card(ui, theme::palette(ui).pane, |ui| {
        ui.label(widgets::strong(title, theme::LARGE));
        contents(ui);
    });
}

fn table(ui: &mut Ui, name: &str, headings: &[&str], rows: impl FnOnce(&mut Ui)) {
    egui::Grid::new(name).spacing([4.0 * GAP, GAP]).min_row_height(18.0).show(ui, |ui| {
        for heading in headings {
            ui.label(widgets::caption(heading));
        }
        ui.end_row();
        rows(ui);
    });
}
