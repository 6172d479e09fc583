//! The profiles as the window last saw them. One thread makes each change, in order.

use std::path::PathBuf;
use std::sync::mpsc;
use std::sync::mpsc::{Receiver, Sender};
use std::thread::JoinHandle;

use chrono::Utc;
use dispatch_engine::marking::Verdict;
use dispatch_engine::room::state::CallerId;
use dispatch_exercise::drills::DrillKind;
use dispatch_exercise::files::profiles::{DrillRound, Profile, is_same_name};
use dispatch_exercise::files::{DataFolder, FileError};
use dispatch_exercise::lessons::Lesson;
use dispatch_exercise::session::Live;
use dispatch_rules::text::Named;

use crate::task::Ticket;

/// A change to the profiles on disk. It returns the trainee's name to use from now on, if that changes.
type Change = Box<dyn FnOnce(&DataFolder) -> Result<Option<String>, String> + Send>;

/// What the data folder held after a change.
struct Seen {
    outcome: Result<Option<String>, String>,
    names: Vec<String>,
    unreadable: Vec<FileError>,
    profile: Option<Profile>,
}

/// The trainees' profiles, and the thread that reads and changes them.
pub struct Trainees {
    /// The name of the trainee in use, which is empty for nobody.
    pub(super) name: String,
    /// The names of all the profiles.
    pub(super) names: Vec<String>,
    /// The error of each profile that cannot be read.
    pub(super) unreadable: Vec<FileError>,
    /// Why a change was not made. It stays until someone is next chosen, added or deleted.
    pub(super) problem: Option<String>,
    profile: Option<Profile>,
    /// What has been done with no name given. It lasts until the window closes.
    guest: Profile,
    window: egui::Context,
    changes: Option<Sender<(String, Change, Ticket)>>,
    seen: Receiver<Seen>,
    pending: usize,
    thread: Option<JoinHandle<()>>,
}

impl Trainees {
    /// Starts the thread and reads the profiles, with `name` as the trainee in use.
    pub fn new(ctx: &egui::Context, folder: &DataFolder, name: &str) -> Self {
        let ((changes, to_make), (tell, seen)) =
            (mpsc::channel::<(String, Change, Ticket)>(), mpsc::channel());
        let (window, ctx, folder) = (ctx.clone(), ctx.clone(), folder.clone());
        let thread = std::thread::spawn(move || {
            for (name, change, _ticket) in to_make {
                let outcome = change(&folder);
                let name = outcome.clone().ok().flatten().unwrap_or(name);
                // The list says what is wrong with one that cannot be read.
                let ((names, unreadable), profile) =
                    (folder.profile_names(), folder.profile(&name).ok().flatten());
                _ = tell.send(Seen { outcome, names, unreadable, profile });
                ctx.request_repaint();
            }
        });
        let (names, unreadable, problem, profile, pending) = Default::default();
        let (name, changes, thread) = (name.into(), Some(changes), Some(thread));
        let guest = Profile::new("");
        let mut trainees =
            Self { name, names, unreadable, problem, profile, guest, window, changes, seen, pending, thread };
        trainees.refresh();
        trainees
    }

    /// The profile of the trainee in use, once it has been read.
    pub fn profile(&self) -> Option<&Profile> {
        self.profile.as_ref().filter(|it| is_same_name(&it.name, &self.name))
    }

    /// What the person here has done: their profile, or with none, what this window has seen.
    pub fn history(&self) -> &Profile {
        self.profile().unwrap_or(&self.guest)
    }

    /// Whether nobody's name is in use.
    pub fn is_nameless(&self) -> bool {
        self.name.is_empty()
    }

    /// Whether there are any profiles to choose from, or any that cannot be read.
    pub fn has_any(&self) -> bool {
        !self.names.is_empty() || !self.unreadable.is_empty()
    }

    /// Switches to the trainee with this name. A new one starts with what was done before they gave it.
    pub fn introduce(&mut self, name: &str) {
        if let Some(known) = self.names.iter().find(|it| is_same_name(it, name)) {
            return self.choose(known.clone());
        }
        let (name, guest) = (name.to_owned(), self.guest.clone());
        self.problem = None;
        self.send(move |folder| {
            let name = folder.create_profile(&name)?;
            let carry_over = || {
                folder.change_profile(&name, |it| (it.drills, it.lessons) = (guest.drills, guest.lessons))?;
                guest.exercises.into_iter().try_for_each(|it| folder.record_attempt(&name, it))
            };
            carry_over().map_err(|error| format!("Progress was not saved. {error}"))?;
            Ok(Some(name))
        });
    }

    /// Whether any change is still to be taken in.
    pub fn is_busy(&self) -> bool {
        self.pending > 0
    }

    /// Takes in what the thread has done.
    ///
    /// `chosen` is the trainee that the settings name. It returns a name to put in its place, if there is
    /// one.
    pub fn catch_up(&mut self, chosen: &str) -> Option<String> {
        if chosen != self.name {
            (self.name, self.guest) = (chosen.into(), Profile::new(""));
            self.refresh();
        }
        let mut next = None;
        while let Ok(seen) = self.seen.try_recv() {
            (self.names, self.unreadable, self.profile) = (seen.names, seen.unreadable, seen.profile);
            self.pending -= 1;
            match seen.outcome {
                Ok(name) => next = name.or(next),
                Err(problem) => self.problem = Some(problem),
            }
        }
        next
    }

    fn send(&mut self, change: impl FnOnce(&DataFolder) -> Result<Option<String>, String> + Send + 'static) {
        let (name, ticket) = (self.name.clone(), Ticket::take(&self.window));
        let sent = self.changes.as_ref().is_some_and(|it| it.send((name, Box::new(change), ticket)).is_ok());
        self.pending += usize::from(sent);
    }

    fn save(&mut self, change: impl FnOnce(&DataFolder) -> Result<(), FileError> + Send + 'static) {
        self.send(|folder| {
            change(folder).map(|()| None).map_err(|error| format!("Progress was not saved. {error}"))
        });
    }

    /// Reads the profiles again, to see what other consoles have done.
    pub fn refresh(&mut self) {
        self.send(|_| Ok(None));
    }

    /// Switches to this trainee, or with an empty name to nobody.
    pub(super) fn choose(&mut self, name: String) {
        self.problem = None;
        self.send(|_| Ok(Some(name)));
    }

    /// Makes a new profile, and switches to it.
    pub(super) fn create(&mut self, name: String) {
        self.problem = None;
        self.send(move |folder| folder.create_profile(&name).map(Some));
    }

    /// Deletes a profile and these journals, and switches to nobody.
    pub(super) fn delete(&mut self, name: String, journals: Vec<PathBuf>) {
        self.problem = None;
        self.send(move |folder| match folder.delete_profile(&name, &journals) {
            Ok(()) => Ok(Some(String::new())),
            Err(error) => Err(format!("The profile was not deleted. {error}")),
        });
    }

    /// Adds an exercise's results to the profiles of those who worked it.
    pub fn record(&mut self, exercise: &Live) {
        if let Some(writer) =
            exercise.writer().filter(|_| self.is_nameless() && exercise.centre().state.finished)
        {
            let own = exercise
                .results(writer.path())
                .into_iter()
                .find(|it| it.seat == exercise.seat && it.name.is_none());
            if let Some(own) = own.filter(|it| it.attempt.verdict != Verdict::Unmarked) {
                self.guest.add_attempt(own.attempt);
            }
        }
        for (name, attempt) in exercise.attempts() {
            self.save(move |folder| folder.record_attempt(&name, attempt));
        }
    }

    /// Adds a round of a drill to the profile in use.
    pub fn record_round(&mut self, kind: DrillKind, right: usize, asked: usize) {
        let (name, round) =
            (self.name.clone(), DrillRound { date: Utc::now(), kind: kind.word().into(), right, asked });
        if self.is_nameless() {
            self.guest.add_round(round.clone());
        }
        self.save(move |folder| folder.change_profile(&name, |it| it.add_round(round)));
    }

    /// Notes that the person here has finished a lesson.
    pub fn record_lesson(&mut self, lesson: &'static Lesson) {
        self.profile.as_mut().unwrap_or(&mut self.guest).add_lesson(&lesson.name);
        let name = self.name.clone();
        self.save(move |folder| folder.change_profile(&name, |it| it.add_lesson(&lesson.name)));
    }

    /// Remembers one answer in a drill, so that a miss comes back on another day too.
    pub fn record_answer(&mut self, kind: DrillKind, subject: String, is_right: bool) {
        let name = self.name.clone();
        self.save(move |folder| {
            folder.change_misses(&name, |it| it.answered(kind.word(), &subject, is_right, Utc::now()))
        });
    }

    /// Records that `name` has met these callers, and returns whether that person has a profile to keep them
    /// in.
    pub fn meet(&mut self, name: String, callers: Vec<CallerId>) -> bool {
        let is_known = self.names.iter().any(|it| is_same_name(it, &name));
        self.save(move |folder| folder.change_profile(&name, |it| it.meet(callers)));
        is_known
    }

    /// Waits until every change is on the disk.
    pub fn close(&mut self) {
        self.changes = None;
        _ = self.thread.take().map(JoinHandle::join);
    }
}

impl Drop for Trainees {
    fn drop(&mut self) {
        self.close();
    }
}
