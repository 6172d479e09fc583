//! What a pane is given to draw from, and how it asks for something to be done.

mod overview;
pub mod wording;

use std::cell::OnceCell;

use dispatch_engine::room::guidance::caller_advice::Say;
use dispatch_engine::room::incident::{Field, Incident, IncidentId};
use dispatch_engine::room::{Action, Centre, Command, SeatView};
use dispatch_exercise::commands::{Given, Invocation, Scope, Verb};
use dispatch_exercise::files::TalkKey;
use dispatch_exercise::session::Session;
use dispatch_geo::{Match, UnitId};
use dispatch_rules::call_taking::instructions::ScriptId;
use dispatch_rules::rule_set::reference::Rule;
use dispatch_voice::Microphone;
use egui::{Id, Ui};

pub use self::overview::{KeptOverview, Overview, Queued, is_in_hand};
use crate::request::Scene;
use crate::widgets::keymap::key_of;
use crate::{theme, widgets};

/// One of the desks that a person can work at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Desk {
    Call,
    Dispatch,
    Clinical,
    Trainer,
    Major,
}

/// A control that the keyboard can be sent to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Focus {
    /// One of the call's text fields.
    Field(Field),
    Awake,
    Breathing,
    Code,
    Instructions,
    Questions,
    /// The map beside the call's form.
    CallMap,
    /// The field for the call-taker's own question to the caller.
    Ask,
    /// The field for what the room decided in a discussion.
    Decision,
    /// The Clinical Support Desk's list of incidents.
    Clinical,
    Queue,
    /// The search field of the unit board.
    Units,
    Map,
    /// The prompt for the rest of an unfinished command.
    Chooser,
    CommandLine,
}

impl Focus {
    /// The control's egui id.
    pub fn id(self) -> Id {
        Id::unique(self)
    }

    /// The desk that the control is on, or `None` if it belongs to no one desk.
    pub fn desk(self) -> Option<Desk> {
        match self {
            Self::Field(_)
            | Self::Awake
            | Self::Breathing
            | Self::Code
            | Self::Questions
            | Self::CallMap
            | Self::Ask
            | Self::Instructions => Some(Desk::Call),
            Self::Queue | Self::Units => Some(Desk::Dispatch),
            Self::Clinical => Some(Desk::Clinical),
            Self::Decision | Self::Map | Self::Chooser | Self::CommandLine => None,
        }
    }
}

/// Something that a pane asks the exercise screen to do once the frame is drawn.
#[derive(Debug)]
pub enum Intent {
    /// Send this command to the room.
    Do(Command),
    /// Act as if the verb's key were pressed. A button also says which incident it belongs to.
    Invoke(Verb, Option<IncidentId>),
    /// Begin a command that is partly settled, and ask for the rest.
    Begin(Invocation),
    /// Run a line that was typed on the command line.
    Typed(String),
    /// Select this incident.
    Select(IncidentId),
    /// Locate the call in hand at this address or place, or take a new call from there.
    CallFrom(Match),
    /// Send the keyboard to this control.
    Focus(Focus),
    /// Send the keyboard to the next thing to do on the call.
    NextStep,
    /// Move on after an answer, but stay with the questions unless something more pressing is now due.
    ///
    /// `was_due` is the script of instructions that was due before the answer.
    Answered { was_due: Option<ScriptId> },
    /// Open the help at this rule.
    Explain(Rule),
    /// Send the keyboard back to the form after a question to the caller, to record the answer.
    BackToTheForm,
    /// Goes on from the caller's words.
    WordsTyped,
    /// Goes to the code search, with the start of a code that was typed somewhere else.
    SearchCodes(String),
    /// Turn the captions on or off.
    SwitchCaptions,
    /// Say these typed words to the caller.
    Say(String),
    /// Open the settings for voice and sound.
    SetUpVoice,
    /// Move a replay to this scene.
    Watch(Scene),
    /// Start a second try from where the replay is now.
    TryAgain,
    /// Open or close the wall's own window.
    WallWindow(bool),
    /// Stop letting time pass.
    StopWaiting,
    /// Put away the prompt and the notice.
    Dismiss,
}

/// How the trainee takes in what callers say, and whether callers can hear them.
#[derive(Clone, Copy, Default)]
pub struct Hearing {
    /// Whether their words are spoken aloud.
    pub has_voice: bool,
    /// Whether the headset or speakers have failed.
    pub has_failed: bool,
    /// Whether their words are shown.
    pub captions: bool,
    pub microphone: Microphone,
    /// The key to hold while talking, for those who use one.
    pub talk_key: Option<TalkKey>,
}

/// All that a pane draws from, and the list that it adds its intents to.
pub struct View<'a> {
    pub hearing: Hearing,
    pub exercise: &'a Session,
    pub selected: Option<IncidentId>,
    pub intents: &'a mut Vec<Intent>,
    /// The queue, once some pane has needed it. Read it with [`View::overview`].
    pub overview: &'a OnceCell<Overview>,
}

/// What a command is read against at this seat, with `selected` as its selection.
pub fn scope(exercise: &Session, selected: Option<IncidentId>) -> Scope<'_> {
    Scope { centre: exercise.centre(), scenario: exercise.scenario(), seat: exercise.seat, selected }
}

impl<'a> View<'a> {
    /// The control centre as it is now.
    pub fn centre(&self) -> &'a Centre {
        self.exercise.centre()
    }

    /// The selected incident, live or closed.
    pub fn selected_incident(&self) -> Option<&'a Incident> {
        self.centre().state.incident(self.selected?)
    }

    /// What this seat may see.
    pub fn seat(&self) -> SeatView<'a> {
        self.exercise.seat_view()
    }

    /// The queue in dispatch order, which is worked out on first use.
    pub fn overview(&self) -> &'a Overview {
        self.overview.get_or_init(|| Overview::of(self.centre()))
    }

    /// What a command is read against: the centre, the scenario, this seat and its selection.
    pub fn scope(&self) -> Scope<'a> {
        scope(self.exercise, self.selected)
    }

    /// Asks for something to be done once the frame is drawn.
    pub fn ask(&mut self, intent: Intent) {
        self.intents.push(intent);
    }

    /// Asks for an action on an incident.
    pub fn act(&mut self, incident: &Incident, action: Action) {
        self.ask(Intent::Do(Command::Incident(incident.id, action)));
    }

    /// Draws a button that invokes `verb`, on `incident` if one is given.
    pub fn verb_button(&mut self, ui: &mut Ui, verb: Verb, incident: Option<&Incident>, prominent: bool) {
        if widgets::verb_button(ui, verb, prominent).clicked() {
            self.ask(Intent::Invoke(verb, incident.map(|incident| incident.id)));
        }
    }

    /// Draws a menu of verbs, with a line between one group and the next.
    pub fn verb_menu(&mut self, ui: &mut Ui, name: &str, groups: &[&[Verb]], incident: Option<&Incident>) {
        let mut items = |ui: &mut Ui| {
            widgets::compact(ui);
            ui.spacing_mut().item_spacing.y = 3.0;
            for (index, group) in groups.iter().enumerate() {
                if index > 0 {
                    ui.separator();
                }
                for entry in group.iter().map(|verb| verb.entry()) {
                    let item = egui::Button::new(entry.label)
                        .shortcut_text(key_of(ui, entry.verb).as_deref().unwrap_or_default());
                    if ui.add(item).accessible_name(entry.label).on_hover_text(entry.help).clicked() {
                        self.ask(Intent::Invoke(entry.verb, incident.map(|it| it.id)));
                    }
                }
            }
        };
        ui.menu_button(name, |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            let height = ui.content_rect().height() - 80.0;
            egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, &mut items);
        });
    }

    /// Sends a unit, asking first how the crew is warned if there is a hazard.
    pub fn send(&mut self, incident: &Incident, unit: UnitId, divert: bool) {
        let verb = if divert { Verb::Divert } else { Verb::Assign };
        self.begin(verb, Some(incident), Given::Unit(unit));
    }

    /// Begins a command, and asks for whatever `given` leaves open.
    pub fn begin(&mut self, verb: Verb, incident: Option<&Incident>, given: Given) {
        self.ask(Intent::Begin(Invocation { given, ..Invocation::new(verb, incident.map(|it| it.id)) }));
    }

    /// Draws a rule's section of the standard, as a link to the rule.
    pub fn citation(&mut self, ui: &mut Ui, rule: Rule) {
        let rule = self.centre().rules.cite(rule);
        if widgets::rule_link(ui, rule) {
            self.ask(Intent::Explain(rule));
        }
    }

    /// Draws a reason and a link to its rule. If room is short, the reason is cut and the link is kept.
    pub fn explanation(&mut self, ui: &mut Ui, why: &str, rule: Rule) {
        let link = ui.painter().layout_no_wrap(
            self.centre().rules.cite(rule).section().into(),
            theme::regular(theme::SMALL),
            egui::Color32::PLACEHOLDER,
        );
        ui.scope(|ui| {
            ui.set_max_width((ui.available_width() - link.size().x - theme::GAP).max(0.0));
            ui.add(egui::Label::new(widgets::quiet(why)).truncate());
        });
        self.citation(ui, rule);
    }

    /// Draws the words to tell the caller, on a card.
    pub fn say(&mut self, ui: &mut Ui, say: &Say) {
        self.note(ui, "Tell the caller", say.rule, &format!("“{}”", say.words));
    }

    /// Draws a paragraph on a card, with a link to the rule behind it.
    pub fn note(&mut self, ui: &mut Ui, caption: &str, rule: Rule, text: &str) {
        widgets::card(ui, theme::palette(ui).raised, |ui| {
            ui.spacing_mut().interact_size.y = 0.0;
            ui.spacing_mut().item_spacing.y = 3.0;
            ui.horizontal(|ui| {
                ui.label(widgets::caption(caption));
                self.citation(ui, rule);
            });
            ui.label(text);
        });
    }
}
