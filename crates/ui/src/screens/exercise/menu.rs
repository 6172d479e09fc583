//! The top bar's menu, sorted by who needs each item. A seat is shown only its own groups.

use dispatch_engine::room::Role;
use dispatch_exercise::commands::Verb;
use dispatch_exercise::session::Session;
use egui::Ui;

use crate::pane::{Intent, View};
use crate::theme::GAP;
use crate::widgets;
use crate::widgets::keymap::key_of;

const COLUMN_WIDTH: f32 = 230.0;

/// Who a group of items is for.
#[derive(Clone, Copy)]
enum Audience {
    Everyone,
    /// Whoever may change the clock's speed.
    Timekeeper,
    /// The person who has this role.
    Desk(Role),
    /// Anyone in the room, outside a tutorial.
    Room,
    Trainer,
}

/// A heading, who it is for, and its items.
type Group = (&'static str, Audience, &'static [Verb]);

/// The groups of each column: the exercise, the desks, and the running of the room.
const COLUMNS: [&[Group]; 3] = [
    &[
        ("This exercise", Audience::Everyone, &[Verb::Finish, Verb::Stop, Verb::Home, Verb::Settings]),
        ("The clock", Audience::Timekeeper, &[Verb::Skip, Verb::Wait, Verb::Slower, Verb::Faster]),
    ],
    &[
        ("Call-taker", Audience::Desk(Role::CallTaker), &[Verb::PickUp]),
        ("Dispatcher", Audience::Desk(Role::Dispatcher), &[Verb::Cover, Verb::Standby, Verb::SecondWindow]),
        (
            "The room",
            Audience::Room,
            &[Verb::Message, Verb::Reopen, Verb::MajorDesk, Verb::Figures, Verb::Bookmark],
        ),
    ],
    &[(
        "Trainer",
        Audience::Trainer,
        &[
            Verb::Ring,
            Verb::Demand,
            Verb::Auto,
            Verb::Living,
            Verb::Hospital,
            Verb::Pandemic,
            Verb::Definition,
            Verb::Wall,
        ],
    )],
];

impl Audience {
    fn includes(self, view: &View<'_>) -> bool {
        let (exercise, state) = (view.exercise, &view.centre().state);
        let is_a_tutorial = exercise.scenario().is_some_and(|it| it.guided);
        let is_a_replay = matches!(exercise, Session::Replay(_));
        match self {
            Self::Everyone => true,
            Self::Timekeeper => is_a_replay || view.seat().has_the_clock(),
            Self::Desk(role) => state.working(role).contains(&exercise.seat),
            Self::Room => !is_a_tutorial,
            Self::Trainer => exercise.has_trainers_desk() && !is_a_tutorial,
        }
    }
}

/// Draws the Menu button, and the menu while it is open.
pub(super) fn show(ui: &mut Ui, view: &mut View<'_>) {
    ui.menu_button("Menu", |ui| {
        let columns =
            COLUMNS.map(|groups| groups.iter().filter(|it| it.1.includes(view)).collect::<Vec<_>>());
        let columns: Vec<_> = columns.iter().filter(|it| !it.is_empty()).collect();
        ui.set_width(columns.len() as f32 * (COLUMN_WIDTH + 2.0 * GAP));
        ui.spacing_mut().item_spacing = egui::vec2(2.0 * GAP, 3.0);
        widgets::compact(ui);
        ui.columns(columns.len(), |uis| {
            for (ui, groups) in uis.iter_mut().zip(columns) {
                groups.iter().for_each(|(heading, _, verbs)| group(ui, view, heading, verbs));
            }
        });
    });
}

fn group(ui: &mut Ui, view: &mut View<'_>, heading: &str, verbs: &[Verb]) {
    ui.add_space(GAP);
    ui.label(widgets::caption(heading));
    for entry in verbs.iter().map(|verb| verb.entry()) {
        let item = egui::Button::new(entry.label)
            .shortcut_text(key_of(ui, entry.verb).as_deref().unwrap_or_default());
        if ui.add(item).accessible_name(entry.label).on_hover_text(entry.help).clicked() {
            view.ask(Intent::Invoke(entry.verb, None));
        }
    }
    ui.add_space(GAP);
}
