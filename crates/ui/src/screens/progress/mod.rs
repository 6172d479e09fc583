//! One trainee's progress: what they have done, how each skill is going, and what to do next.

mod charts;
mod chooser;
mod deleting;
mod lists;
mod trainees;

use dispatch_exercise::files::DataFolder;
use dispatch_exercise::files::profiles::Profile;
use dispatch_exercise::progress::Suggestion;
use egui::Ui;

pub use self::charts::trend_row;
pub use self::chooser::TraineeChooser;
use self::deleting::Deleting;
pub use self::trainees::Trainees;
use crate::request::Request;
use crate::theme::{GAP, palette};
use crate::{theme, widgets};

const WIDEST: f32 = 1240.0;

/// The progress screen.
pub struct ProgressScreen {
    folder: DataFolder,
    chooser: TraineeChooser,
    highlight: Option<usize>,
    deleting: Option<Deleting>,
    /// Why an exercise did not open.
    pub problem: Option<String>,
}

impl ProgressScreen {
    /// Makes the screen. If there are no trainees yet, it asks for a name.
    pub fn new(folder: &DataFolder, trainees: &mut Trainees) -> Box<Self> {
        trainees.refresh();
        let mut chooser = TraineeChooser::default();
        if trainees.names.is_empty() && trainees.name.is_empty() {
            chooser.ask_for_a_name();
        }
        Box::new(Self { folder: folder.clone(), chooser, highlight: None, deleting: None, problem: None })
    }

    /// Draws the progress of the trainee in use.
    pub fn show(&mut self, ui: &mut Ui, trainees: &mut Trainees, requests: &mut Vec<Request>) {
        // First, so that Esc closes it and not the screen.
        self.deleting.take_if(|it| it.show(ui, trainees));
        widgets::centred_screen(ui, WIDEST, |ui| {
            requests.extend(widgets::screen_title(ui, "Progress").then_some(Request::Home));
            ui.horizontal(|ui| {
                self.chooser.drop_down(ui, trainees);
                if let Some(profile) = trainees.profile()
                    && widgets::button(ui, "Delete this profile…", None, false).clicked()
                {
                    self.deleting = Some(Deleting::new(ui, &self.folder, profile));
                }
            });
            self.chooser.below(ui, trainees);
            if let Some(problem) = &self.problem {
                widgets::alert(ui, problem);
            }
            match trainees.profile() {
                Some(profile) => self.panes(ui, profile, requests),
                None if trainees.is_busy() => {}
                None => widgets::empty_state(
                    ui,
                    "No profile is in use",
                    "Choose a trainee above, or add one. Their exercises and drills are then kept here, with what to practise next.",
                ),
            }
        });
    }

    fn panes(&mut self, ui: &mut Ui, profile: &Profile, requests: &mut Vec<Request>) {
        requests.extend(Suggestion::next(profile).and_then(|it| next(ui, &it)));
        let (left, right) = ui.available_rect_before_wrap().split_left_right_at_fraction(0.48);
        let (scores, history) = left.with_max_x(left.right() - GAP).split_top_bottom_at_fraction(0.36);
        let (skills, course) = right.split_left_right_at_fraction(0.53);
        widgets::pane(ui, scores.with_max_y(scores.bottom() - GAP), |ui| charts::scores(ui, profile));
        if let Some(journal) =
            widgets::pane(ui, history, |ui| lists::history(ui, profile, &mut self.highlight))
        {
            self.problem = None;
            requests.push(Request::LookBack(self.folder.local_path().join(journal), None));
        }
        widgets::pane(ui, skills.with_max_x(skills.right() - GAP), |ui| charts::skills(ui, profile));
        requests.extend(widgets::pane(ui, course, |ui| lists::course(ui, profile)).map(Request::briefing));
    }
}

/// Draws a pane's name, with a word about it at the right.
fn heading(ui: &mut Ui, name: &str, aside: &str) {
    widgets::split_row(
        ui,
        |ui| _ = ui.label(widgets::quiet(aside)),
        |ui| _ = ui.label(widgets::caption(name)),
    );
}

fn next(ui: &mut Ui, suggestion: &Suggestion) -> Option<Request> {
    let mut goes = false;
    widgets::card(ui, palette(ui).raised, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.horizontal(|ui| {
            ui.label(widgets::strong(format!("Next: {}", suggestion.activity), theme::HEADING));
            ui.add_space(GAP);
            goes = widgets::button(ui, "Go to it", None, true).clicked();
        });
        ui.weak(&suggestion.reason);
    });
    goes.then(|| suggestion.activity.into())
}
