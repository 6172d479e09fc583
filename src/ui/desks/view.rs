//! What a pane is given to draw from, and how it asks for something to be done.

use egui::{Id, RichText, Ui};

use crate::centre::{Action, Centre, Command, Field, Incident, IncidentId, Seat};
use crate::exercise::Exercise;
use crate::language::{Scope, Verb};
use crate::rules::reference::Rule;
use crate::ui::{theme, widgets};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Desk {
    Call,
    Dispatch,
}

/// Somewhere that the keyboard can be sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Focus {
    Field(Field),
    Awake,
    Breathing,
    Code,
    Instructions,
    Queue,
    Units,
    Chooser,
    CommandLine,
}

impl Focus {
    pub fn id(self) -> Id {
        Id::unique(self)
    }

    pub fn desk(self) -> Option<Desk> {
        match self {
            Self::Field(_) | Self::Awake | Self::Breathing | Self::Code | Self::Instructions => {
                Some(Desk::Call)
            }
            Self::Queue | Self::Units => Some(Desk::Dispatch),
            Self::Chooser | Self::CommandLine => None,
        }
    }
}

#[derive(Debug)]
pub enum Intent {
    Do(Command),
    /// As if its key were pressed. A button says which incident it belongs to.
    Invoke(Verb, Option<IncidentId>),
    /// A command line. If it is unfinished, the rest is asked for.
    Line(String),
    Select(IncidentId),
    Focus(Focus),
    /// Sends the keyboard to the next thing to do on the call.
    NextStep,
    Explain(Rule),
    /// Puts away the prompt and the notice.
    Dismiss,
}

pub struct View<'a> {
    pub exercise: &'a Exercise,
    pub selected: Option<IncidentId>,
    pub intents: &'a mut Vec<Intent>,
}

impl<'a> View<'a> {
    pub fn centre(&self) -> &'a Centre {
        self.exercise.centre()
    }

    pub fn scope(&self) -> Scope<'a> {
        Scope { centre: self.centre(), seat: Seat::LOCAL, selected: self.selected }
    }

    pub fn ask(&mut self, intent: Intent) {
        self.intents.push(intent);
    }

    pub fn act(&mut self, incident: &Incident, action: Action) {
        self.ask(Intent::Do(Command::Incident(incident.id, action)));
    }

    pub fn verb_button(&mut self, ui: &mut Ui, verb: Verb, incident: Option<&Incident>, prominent: bool) {
        if widgets::verb_button(ui, verb, prominent).clicked() {
            self.ask(Intent::Invoke(verb, incident.map(|incident| incident.id)));
        }
    }

    /// The section of the standard, as a link to the rule.
    pub fn citation(&mut self, ui: &mut Ui, rule: Rule) {
        let text = RichText::new(rule.section()).size(theme::SMALL).weak().underline();
        let link = ui.add(egui::Label::new(text).extend().sense(egui::Sense::CLICK));
        if link.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text("Read the rule").clicked() {
            self.ask(Intent::Explain(rule));
        }
    }

    /// A reason, and where the standard gives it. The reason is cut short before the link is.
    pub fn explanation(&mut self, ui: &mut Ui, why: &str, rule: Rule) {
        let link = ui.painter().layout_no_wrap(
            rule.section().into(),
            theme::regular(theme::SMALL),
            egui::Color32::PLACEHOLDER,
        );
        ui.scope(|ui| {
            ui.set_max_width((ui.available_width() - link.size().x - theme::GAP).max(0.0));
            ui.add(egui::Label::new(widgets::quiet(why)).truncate());
        });
        self.citation(ui, rule);
    }

    /// D6: what to tell a caller who will be waiting.
    pub fn delay_words(&mut self, ui: &mut Ui, incident: &Incident) {
        let Some(words) = self.centre().delay_words(incident) else { return };
        widgets::card(ui, theme::palette(ui).raised, |ui| {
            ui.spacing_mut().interact_size.y = 0.0;
            ui.horizontal(|ui| {
                ui.label(widgets::caption("Delayed: tell the caller"));
                self.citation(ui, Rule::D6);
            });
            ui.label(format!("“{words}”"));
        });
    }
}
