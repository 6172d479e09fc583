//! Chooses whose profile is in use, or makes a new one.

use dispatch_exercise::files::profiles::LONGEST_NAME;
use dispatch_rules::text::excerpt;
use egui::{Key, Ui};

use super::Trainees;
use crate::widgets;

const NOBODY: &str = "Nobody";
const FIELD: &str = "New trainee's name";

/// The controls for choosing or adding a trainee.
#[derive(Default)]
pub struct TraineeChooser {
    /// The name being typed.
    new: Option<String>,
    wants_focus: bool,
    is_creating: bool,
}

impl TraineeChooser {
    /// Opens the field for a new trainee's name.
    pub(super) fn ask_for_a_name(&mut self) {
        (self.new, self.wants_focus) = (Some(String::new()), true);
    }

    /// Draws the list of trainees.
    pub fn drop_down(&mut self, ui: &mut Ui, trainees: &mut Trainees) {
        ui.label("Trainee");
        let choices = [&[NOBODY.into()], &trainees.names[..], &["New…".into()]].concat();
        let current = if trainees.name.is_empty() { NOBODY } else { &trainees.name };
        let Some(at) = widgets::drop_down(ui, "Trainee", current, &choices, 170.0) else { return };
        self.new = None;
        match at.checked_sub(1).map(|at| trainees.names.get(at)) {
            None => trainees.choose(String::new()),
            Some(Some(name)) => trainees.choose(name.clone()),
            Some(None) => self.ask_for_a_name(),
        }
    }

    /// Draws what goes under the list: the field for a new name, and whatever is wrong with the profiles.
    pub fn below(&mut self, ui: &mut Ui, trainees: &mut Trainees) {
        if self.is_creating && !trainees.is_busy() {
            self.is_creating = false;
            self.new.take_if(|_| trainees.problem.is_none());
        }
        // The scope is always there, so that the controls after it keep their ids.
        ui.scope(|ui| {
            self.name_field(ui, trainees);
            let is_missing = !trainees.name.is_empty() && !trainees.is_busy() && trainees.profile().is_none();
            let missing = is_missing.then(|| {
                format!(
                    "{} has no profile that can be used here, so no progress is kept.",
                    excerpt(&trainees.name)
                )
            });
            let unreadable = trainees.unreadable.first().map(|first| match trainees.unreadable.len() {
                1 => first.to_string(),
                count => format!("{count} profiles cannot be read. The first is {first}"),
            });
            trainees.problem.iter().chain(&missing).chain(&unreadable).for_each(|it| widgets::alert(ui, it));
        });
    }

    fn name_field(&mut self, ui: &mut Ui, trainees: &mut Trainees) {
        let Some(name) = &mut self.new else { return };
        let id = ui.scope_id().with(FIELD);
        let mut creates = widgets::has_focus(ui, id) && widgets::take_key(ui, Key::Enter);
        let mut cancels = widgets::take_key(ui, Key::Escape);
        ui.horizontal_wrapped(|ui| {
            ui.label("Name");
            let field = widgets::text_field(name, id).char_limit(LONGEST_NAME).desired_width(160.0);
            let field = ui.add(field).accessible_name(FIELD);
            if std::mem::take(&mut self.wants_focus) {
                field.request_focus();
            }
            creates |= widgets::button(ui, "Create", Some("Enter"), true).clicked();
            cancels |= widgets::button(ui, "Cancel", None, false).clicked();
            ui.label(widgets::quiet("The name goes into each exercise's journal."));
        });
        if cancels {
            (self.new, trainees.problem) = (None, None);
        } else if creates && !self.is_creating {
            self.is_creating = true;
            trainees.create(name.clone());
        }
    }
}
