//! The call-taker's desk.

mod address;
mod coding;
mod details;
mod fields;
mod idle;
mod instructions;
mod map;
mod patient_check;
mod questions;
pub mod talk;
mod timing;

use dispatch_engine::room::Centre;
use dispatch_engine::room::guidance::next_step::NextStep;
use dispatch_engine::room::incident::{Field, Incident, Speech};
use dispatch_exercise::commands::Verb;
use dispatch_rules::text::Named;
use egui::{Rect, Sense, Ui};

use self::address::AddressField;
use self::coding::{CodeSearch, StrayCode};
use self::map::CallMap;
use self::questions::Questions;
use crate::pane::{Focus, Intent, View};
use crate::theme::{CONTROL_HEIGHT, GAP};
use crate::widgets::keymap::key_of;
use crate::{theme, widgets};

/// From this width up, the tabs have a pane of their own.
const WIDE: f32 = 940.0;
/// From this height up, the details stay in sight and need no tab.
const TALL: f32 = 940.0;
/// The same as `TALL`, for when the tabs have a pane of their own.
const TALL_BESIDE_THE_TABS: f32 = 560.0;
/// Under this height, the opening questions need a tab too.
const SHORT: f32 = 520.0;
/// From these widths up, the tabs show every key, or the keys of the first three.
const ROOM_FOR_EVERY_KEY: f32 = 470.0;
const ROOM_FOR_THE_MAIN_KEYS: f32 = 425.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Code,
    Instructions,
    Questions,
    Details,
    Opening,
    Map,
}

/// The call-taker's desk, with its open tab and whatever is half typed.
#[derive(Default)]
pub struct CallDesk {
    tab: Tab,
    details_in_sight: bool,
    is_short: bool,
    /// Whether the desk has been drawn for this call.
    has_begun: bool,
    address: AddressField,
    map: CallMap,
    search: CodeSearch,
    stray: StrayCode,
    questions: Questions,
    talk: talk::Talk,
    /// Where in the form the keyboard last was.
    pub last_focus: Option<Focus>,
}

impl CallDesk {
    fn tab_of(&self, focus: Focus) -> Option<Tab> {
        match focus {
            Focus::Code => Some(Tab::Code),
            Focus::CallMap => Some(Tab::Map),
            Focus::Questions => Some(Tab::Questions),
            Focus::Instructions => Some(Tab::Instructions),
            Focus::Field(Field::Address | Field::Words) | Focus::Awake | Focus::Breathing => {
                self.is_short.then_some(Tab::Opening)
            }
            Focus::Field(_) if !self.details_in_sight => Some(Tab::Details),
            _ => None,
        }
    }

    /// Opens the tab that `focus` is on, if it is on one.
    pub fn make_room_for(&mut self, focus: Focus) {
        self.tab = self.tab_of(focus).unwrap_or(self.tab);
    }

    /// Whether `focus` is in sight, and not on a closed tab.
    pub fn shows(&self, focus: Focus) -> bool {
        self.tab_of(focus).is_none_or(|tab| tab == self.tab)
    }

    /// Returns `focus` if it is in sight, and otherwise the first control of the open tab.
    pub fn in_sight(&self, focus: Focus) -> Focus {
        if self.shows(focus) { focus } else { self.tab.first_control() }
    }

    /// The question to put to the caller next, which depends on where the keyboard is.
    pub fn next_question(&self, centre: &Centre, call: &Incident) -> Speech {
        talk::question_at(centre, call, self.last_focus, self.questions.shown)
    }

    /// Remembers which control of the form has the keyboard.
    pub fn note_focus(&mut self, ui: &Ui) {
        let others = [Focus::Awake, Focus::Breathing, Focus::Code, Focus::Questions, Focus::Instructions];
        let mut all = Field::ALL.iter().map(|it| Focus::Field(*it)).chain(others);
        self.last_focus = all.find(|it| widgets::has_focus(ui, it.id())).or(self.last_focus);
    }

    /// Clears the search, so that the Code tab shows the code that was chosen.
    pub fn show_chosen_code(&mut self) {
        self.search = CodeSearch::default();
    }

    /// Starts the code search with what has been typed of a code.
    pub fn search_codes(&mut self, typed: String) {
        self.search = CodeSearch::starting_with(typed);
    }

    /// Draws the desk in `rect`. A `chooser` takes the place of the tabs while a command is unfinished.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        view: &mut View<'_>,
        chooser: Option<impl FnOnce(&mut Ui, &mut View<'_>)>,
    ) {
        let Some(call) = view.centre().state.call_of(view.exercise.seat) else {
            return widgets::pane(ui, rect, |ui| match chooser {
                Some(chooser) => chooser(ui, view),
                None => idle::show(ui, view),
            });
        };
        let mut rect = rect;
        if !call.call.talk().is_empty() {
            let width = if rect.width() >= 1280.0 {
                (rect.width() * 0.27).min(480.0)
            } else {
                (rect.width() - 470.0).clamp(250.0, 440.0)
            };
            let (left, right) = rect.split_left_right_at_x((rect.left() + width).round());
            let next = self.next_question(view.centre(), call);
            self.talk.show(ui, left, view, call, &next);
            rect = right.with_min_x(right.left() + GAP);
        }
        let wide = rect.width() >= WIDE;
        self.fit(wide, rect.height());
        // On real streets the first task is to find the door.
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        if is_first
            && self.tab == Tab::Code
            && call.location.place.is_none()
            && view.centre().region.roads.has_streets()
        {
            self.tab = Tab::Map;
        }
        let (left, right) = rect.split_left_right_at_fraction(0.5);
        let mut chooser = chooser;
        widgets::pane(ui, if wide { left.with_max_x(left.right() - GAP) } else { rect }, |ui| {
            let (body, footer) = ui.max_rect().split_top_bottom_at_y(ui.max_rect().bottom() - CONTROL_HEIGHT);
            widgets::within(ui, body.with_max_y(body.bottom() - 1.5 * GAP), |ui| {
                caller(ui, view, call);
                self.essentials(ui, view, call);
                if !wide {
                    self.work_over_the_details(ui, view, call, chooser.take());
                } else if self.details_in_sight {
                    widgets::scrolled(ui, |ui| details::show(ui, view, call));
                }
            });
            widgets::within(ui, footer, |ui| ending_buttons(ui, view, call, self.tab));
        });
        if wide {
            widgets::pane(ui, right, |ui| self.work(ui, view, call, chooser));
        }
    }

    /// Decides which parts need a tab at this size, and keeps the part that is being worked on in sight.
    fn fit(&mut self, wide: bool, height: f32) {
        let was_short = std::mem::replace(&mut self.is_short, !wide && height < SHORT);
        let is_tall = height >= if wide { TALL_BESIDE_THE_TABS } else { TALL };
        let was_tall = std::mem::replace(&mut self.details_in_sight, is_tall);
        self.tab = match self.tab {
            Tab::Details if self.details_in_sight => Tab::Code,
            Tab::Opening if !self.is_short => Tab::Code,
            tab if self.is_short && !was_short => {
                self.last_focus.map_or(Tab::Opening, |it| self.tab_of(it).unwrap_or(tab))
            }
            tab if was_tall && !is_tall => self.last_focus.and_then(|it| self.tab_of(it)).unwrap_or(tab),
            tab => tab,
        };
    }

    fn essentials(&mut self, ui: &mut Ui, view: &mut View<'_>, call: &Incident) {
        timing::show(ui, view, call, self.is_short);
        if !self.is_short {
            self.opening(ui, view, call);
        }
        patient_check::banner(ui, view, call);
    }

    /// Draws the tabs in the form's own column. Details that stay in sight take only the room that they need.
    fn work_over_the_details(
        &mut self,
        ui: &mut Ui,
        view: &mut View<'_>,
        call: &Incident,
        chooser: Option<impl FnOnce(&mut Ui, &mut View<'_>)>,
    ) {
        let mut room = ui.available_rect_before_wrap();
        if self.details_in_sight {
            room = widgets::above_footer(ui, "details", |ui| {
                ui.separator();
                details::show(ui, view, call);
            });
        }
        widgets::within(ui, room, |ui| self.work(ui, view, call, chooser));
    }

    fn opening(&mut self, ui: &mut Ui, view: &mut View<'_>, call: &Incident) {
        self.address.show(ui, view, call);
        if fields::labelled(ui, view, call, Field::Words, "What has happened, as the caller says it").entered
        {
            view.ask(Intent::WordsTyped);
        }
        patient_check::show(ui, view, call);
    }

    fn work(
        &mut self,
        ui: &mut Ui,
        view: &mut View<'_>,
        call: &Incident,
        chooser: Option<impl FnOnce(&mut Ui, &mut View<'_>)>,
    ) {
        if let Some(chooser) = chooser {
            return chooser(ui, view);
        }
        self.tabs(ui, view);
        let is_on_keys =
            [Focus::Questions, Focus::Instructions].iter().any(|it| widgets::has_focus(ui, it.id()));
        if let Some(code) = self.stray.follow(ui, is_on_keys && !ui.text_edit_focused()) {
            view.ask(Intent::SearchCodes(code));
        }
        match self.tab {
            Tab::Opening => widgets::scrolled(ui, |ui| self.opening(ui, view, call)),
            Tab::Code => self.search.show(ui, view, call),
            Tab::Map => self.map.show(ui, view, call, self.address.offered(call)),
            Tab::Questions => self.questions.show(ui, view, call),
            Tab::Instructions => instructions::show(ui, view, call),
            Tab::Details => widgets::scrolled(ui, |ui| details::show(ui, view, call)),
        }
    }

    fn tabs(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let tabs = [
            (Tab::Opening, "Opening", Some(Verb::Address)),
            (Tab::Code, "Code", Some(Verb::Code)),
            (Tab::Questions, "Questions", Some(Verb::Reply)),
            (Tab::Instructions, "Instructions", Some(Verb::Next)),
            (Tab::Details, "Details", Some(Verb::Phone)),
            (Tab::Map, "Map", None),
        ];
        let palette = theme::palette(ui);
        let is_needed = |tab| match tab {
            Tab::Opening => self.is_short,
            Tab::Details => !self.details_in_sight,
            _ => true,
        };
        // Where the keys do not all fit, the last tabs go without, and then all of them do.
        let keys_shown = match ui.available_width() {
            _ if self.is_short => 0,
            width if width >= ROOM_FOR_EVERY_KEY => tabs.len(),
            width if width >= ROOM_FOR_THE_MAIN_KEYS => 3,
            _ => 0,
        };
        let strip = ui.horizontal(|ui| {
            for (at, (tab, name, verb)) in tabs.into_iter().filter(|(tab, ..)| is_needed(*tab)).enumerate() {
                let on = tab == self.tab;
                let label =
                    widgets::strong(name, theme::BODY).color(if on { palette.text } else { palette.quiet });
                let key = verb.and_then(|it| key_of(ui, it)).filter(|_| at < keys_shown).unwrap_or_default();
                let button = egui::Button::new(label).right_text(widgets::quiet(key));
                let response =
                    ui.add(button.frame(false).sense(Sense::CLICK)).accessible_name(format!("{name} tab"));
                if on {
                    ui.painter().hline(response.rect.x_range(), response.rect.bottom(), (2.0, palette.text));
                }
                if response.clicked() {
                    view.ask(Intent::Focus(tab.first_control()));
                }
                ui.add_space(GAP / 2.0);
            }
        });
        ui.painter().hline(ui.max_rect().x_range(), strip.response.rect.bottom() + 1.0, (1.0, palette.line));
        ui.add_space(2.0);
    }
}

impl Tab {
    fn first_control(self) -> Focus {
        match self {
            Self::Opening => Focus::Field(Field::Address),
            Self::Code => Focus::Code,
            Self::Map => Focus::CallMap,
            Self::Questions => Focus::Questions,
            Self::Instructions => Focus::Instructions,
            Self::Details => Focus::Field(Field::Phone),
        }
    }
}

fn ending_buttons(ui: &mut Ui, view: &mut View<'_>, call: &Incident, tab: Tab) {
    let finished = view.seat().next_step(call) == Some(NextStep::EndCall);
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        view.verb_button(ui, Verb::EndCall, Some(call), finished);
        view.verb_button(ui, Verb::Abort, Some(call), false);
        let hold = Verb::Park.entry();
        if widgets::button(ui, hold.label, None, false)
            .on_hover_text(key_of(ui, hold.verb).as_deref().unwrap_or_default())
            .clicked()
        {
            view.ask(Intent::Invoke(Verb::Park, Some(call.id)));
        }
        view.verb_menu(
            ui,
            "More…",
            &[
                &[Verb::Join, Verb::Consult, Verb::Request],
                &[Verb::Transfer, Verb::Practitioner, Verb::Emergency],
            ],
            Some(call),
        );
        if call.first_aid.is_giving_cpr() && tab != Tab::Instructions {
            instructions::beat(ui, CONTROL_HEIGHT);
        }
    });
}

/// Draws what a generated call is about, for the trainee to put in their own words.
fn caller(ui: &mut Ui, view: &View<'_>, call: &Incident) {
    if let Some(truth) = view.exercise.live().and_then(|it| it.truth(call)) {
        widgets::card(ui, theme::palette(ui).raised, |ui| ui.label(truth.describe(&view.centre().region)));
    }
}
