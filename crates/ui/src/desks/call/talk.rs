//! The conversation with a written caller: what has been said, and what to ask next.

use dispatch_engine::room::call_taking::{asking, interview};
use dispatch_engine::room::incident::{Field, Incident, Speaker, Speech, Spoken, Subject, Topic};
use dispatch_engine::room::{Action, Centre};
use dispatch_exercise::commands::Verb;
use dispatch_rules::text::{Named, words};
use dispatch_voice::Microphone;
use egui::{Align, Key, Label, Rect, RichText, Sense, Ui};

use crate::pane::{Focus, Intent, View};
use crate::theme::{BODY, GAP, SMALL, palette, regular};
use crate::widgets::keymap::key_of;
use crate::{theme, widgets};

const MAX_OFFERED: usize = 3;
const OFFER_HEIGHT: f32 = 24.0;
/// The topics that have a button of their own. The rest are in a menu, or are found by typing.
#[rustfmt::skip]
const AT_HAND: [Topic; 12] = [
    Topic::Address, Topic::Landmark, Topic::ReadBack, Topic::Problem, Topic::Awake, Topic::Breathing,
    Topic::Closer, Topic::Age, Topic::Patients, Topic::Phone, Topic::Repeat, Topic::Reassure,
];

/// The conversation pane, with the question that the call-taker is typing.
#[derive(Default)]
pub struct Talk {
    typed: String,
    highlight: Option<usize>,
}

/// The question that fits the control `focus`, or the call as it stands. `shown` is the key question on show.
pub fn question_at(centre: &Centre, call: &Incident, focus: Option<Focus>, shown: Option<&str>) -> Speech {
    let heard = |topic| call.call.has_heard(&Subject::Topic(topic));
    let just_heard =
        |topic| call.call.talk().last().is_some_and(|it| it.speech.about == Subject::Topic(topic));
    let in_hand = interview::questions(centre, call)
        .into_iter()
        .find(|it| Some(it.id) == shown)
        .or_else(|| interview::open_question(centre, call));
    let topic = match focus {
        Some(Focus::Questions | Focus::Code)
            if let Some(speech) = in_hand.as_ref().and_then(|it| asking::question(call, it)) =>
        {
            return speech;
        }
        Some(Focus::Awake) => Topic::Awake,
        Some(Focus::Breathing) if just_heard(Topic::Breathing) => Topic::Closer,
        Some(Focus::Breathing) => Topic::Breathing,
        Some(Focus::Field(Field::Phone)) => Topic::Phone,
        Some(Focus::Field(Field::Eircode)) => Topic::Eircode,
        Some(Focus::Field(Field::Directions)) => Topic::Landmark,
        Some(Focus::Field(Field::Age)) => Topic::Age,
        Some(Focus::Field(Field::CallerName)) => Topic::CallerName,
        Some(Focus::Field(Field::PatientName)) => Topic::PatientName,
        Some(Focus::Instructions) => Topic::Repeat,
        _ if call.location.place.is_none() && !heard(Topic::Address) => Topic::Address,
        _ if call.location.place.is_none() => Topic::Landmark,
        Some(Focus::Field(Field::Address)) => Topic::ReadBack,
        _ if !heard(Topic::ReadBack) && call.location.at_hospital.is_none() => Topic::ReadBack,
        _ if !heard(Topic::Problem) => Topic::Problem,
        _ if !heard(Topic::Awake) => Topic::Awake,
        _ if !heard(Topic::Age) => Topic::Age,
        _ => Topic::HowNow,
    };
    asking::topic(centre, call, topic)
}

impl Talk {
    /// Draws the conversation in `rect`, with `next` offered as the question to ask.
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, view: &mut View<'_>, call: &Incident, next: &Speech) {
        widgets::pane(ui, rect, |ui| {
            heading(ui, view);
            let room = ui.available_rect_before_wrap();
            let chips = if room.width() < 380.0 { 4.0 } else { 3.0 };
            let (said, asking) = room.split_top_bottom_at_y(room.bottom() - 104.0 - chips * 26.0);
            widgets::within(ui, said.with_max_y(said.bottom() - 1.5 * GAP), |ui| {
                let area =
                    egui::ScrollArea::vertical().id_salt(call.id).auto_shrink(false).stick_to_bottom(true);
                area.animated(false).show(ui, |ui| lines(ui, view, call.call.talk()));
            });
            widgets::within(ui, asking, |ui| {
                next_question(ui, view, call, next);
                self.own_question(ui, view, call);
            });
        });
    }

    fn own_question(&mut self, ui: &mut Ui, view: &mut View<'_>, call: &Incident) {
        let (id, typed) =
            (Focus::Ask.id(), words(&self.typed).map(|(_, word)| word).take(12).collect::<Vec<_>>());
        let fits = |it: &Speech| {
            let own = format!("{} {}", it.text, it.about.key().unwrap_or_default());
            typed.iter().all(|typed| words(&own).any(|(_, word)| word.starts_with(typed)))
        };
        let focused = widgets::has_focus(ui, id);
        let offers: Vec<Speech> = if typed.is_empty() {
            Vec::new()
        } else {
            asking::all(view.centre(), call).into_iter().filter(fits).take(MAX_OFFERED).collect()
        };
        if focused {
            widgets::arrow_from_none(ui, &mut self.highlight, offers.len());
        }
        let entered = focused && widgets::take_key(ui, Key::Enter);
        let hint =
            format!("Your own question   {}", key_of(ui, Verb::OwnQuestion).as_deref().unwrap_or_default());
        let field = widgets::text_field(&mut self.typed, id).hint_text(hint).char_limit(240);
        if ui.add(field).accessible_name("Your own question").changed() {
            self.highlight = None;
        }
        let picked = self.highlight.filter(|_| entered).and_then(|index| offers.get(index)).cloned();

        let clicked = if typed.is_empty() { topics(ui, view, call) } else { self.offers(ui, &offers) };
        if let Some(speech) = clicked.or(picked) {
            *self = Self::default();
            view.act(call, Action::Speak(speech));
            view.ask(Intent::BackToTheForm);
        } else if entered {
            if !typed.is_empty() {
                view.ask(Intent::Say(std::mem::take(self).typed));
            }
            view.ask(Intent::BackToTheForm);
        }
    }

    fn offers(&self, ui: &mut Ui, offers: &[Speech]) -> Option<Speech> {
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut clicked = None;
        for (index, offer) in offers.iter().enumerate() {
            let (row, cells) = widgets::list_row(
                ui,
                ui.scope_id().with(index),
                OFFER_HEIGHT,
                self.highlight == Some(index),
                || offer.text.clone(),
            );
            widgets::paint_text(ui, cells.0, Align::Min, &offer.text, regular(SMALL + 0.5), palette(ui).text);
            clicked = clicked.or(row.clicked().then(|| offer.clone()));
        }
        ui.label(widgets::quiet(if offers.is_empty() {
            "Enter asks it in your words."
        } else {
            "Enter asks it in your words. ↓ picks one of ours."
        }));
        clicked
    }
}

fn heading(ui: &mut Ui, view: &mut View<'_>) {
    let title = match (view.hearing.microphone, view.hearing.talk_key) {
        (Microphone::Off, _) => widgets::caption("On the line"),
        (Microphone::Starting, _) => widgets::quiet("Microphone starting…"),
        (Microphone::Missing, _) => widgets::strong("No microphone: type", SMALL),
        (Microphone::Hearing, _) => widgets::strong("● Hearing you", SMALL),
        (Microphone::Listening, Some(key)) => widgets::quiet(format!("Hold {key} to talk")),
        (Microphone::Listening, None) => widgets::quiet("● Listening: just talk"),
    };
    ui.scope(|ui| {
        widgets::compact(ui);
        let switch = |ui: &mut Ui| {
            if !view.hearing.has_voice {
                let is_off = view.hearing.microphone == Microphone::Off;
                let label = if is_off { "Turn on voice" } else { "Captions only" };
                if widgets::toggle(ui, label, false, Sense::CLICK)
                    .on_hover_text("Hear callers, and talk to them")
                    .clicked()
                {
                    view.ask(Intent::SetUpVoice);
                }
            } else if widgets::toggle(ui, "Captions", view.hearing.captions, Sense::CLICK)
                .on_hover_text("Turn them off to train your ear")
                .clicked()
            {
                view.ask(Intent::SwitchCaptions);
            }
        };
        widgets::split_row(ui, switch, |ui| _ = ui.label(title));
    });
}

/// Draws what has been said. Only the end of a long call is drawn, since no more could be in sight.
pub fn lines(ui: &mut Ui, view: &View<'_>, talk: &[Spoken]) {
    const MAX_SHOWN: usize = 80;
    let palette = palette(ui);
    ui.spacing_mut().item_spacing.y = 5.0;
    ui.set_max_width(ui.available_width() - GAP);
    let latest = talk.iter().rposition(|it| it.speech.by != Speaker::CallTaker);
    for (index, Spoken { speech, .. }) in talk.iter().enumerate().skip(talk.len().saturating_sub(MAX_SHOWN)) {
        let is_a_sound = || speech.words().is_empty();
        match speech.by {
            Speaker::CallTaker if speech.aloud().is_some() => {
                ui.add(Label::new(widgets::quiet(format!("Heard: {}", speech.text))).wrap());
            }
            Speaker::CallTaker => _ = ui.add(Label::new(widgets::quiet(&speech.text)).wrap()),
            by => widgets::card(
                ui,
                if latest == Some(index) { palette.selected } else { palette.raised },
                |ui| {
                    if by == Speaker::Operator {
                        ui.label(widgets::caption(by.label()));
                    } else if speech.timbre.is_interpreted {
                        ui.label(widgets::caption("Through the interpreter"));
                    }
                    let text =
                        if view.hearing.captions || is_a_sound() { &speech.text } else { "Listen …" };
                    ui.add(
                        Label::new(RichText::new(text).size(if latest == Some(index) {
                            BODY + 1.5
                        } else {
                            BODY
                        }))
                        .wrap(),
                    );
                },
            ),
        }
    }
    if talk.last().is_some_and(|it| it.speech.by == Speaker::CallTaker) {
        ui.label(widgets::strong("…", BODY).weak());
    }
}

fn next_question(ui: &mut Ui, view: &mut View<'_>, call: &Incident, next: &Speech) {
    let (palette, entry) = (palette(ui), Verb::Ask.entry());
    let (rect, response) = ui.allocate_exact_size(egui::vec2(ui.available_width(), 62.0), Sense::CLICK);
    response
        .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Ask: {}", next.text)));
    let fill = if response.hovered() { palette.selected } else { palette.raised };
    ui.painter().rect(rect, theme::RADIUS, fill, (1.0, palette.edge), egui::StrokeKind::Inside);
    let inside = rect.shrink2(egui::vec2(10.0, 5.0));
    let top = inside.with_max_y(inside.top() + 16.0);
    widgets::paint_heading(ui, top, Align::Min, entry.label);
    widgets::paint_text(
        ui,
        top,
        Align::Max,
        key_of(ui, entry.verb).as_deref().unwrap_or_default(),
        theme::bold(SMALL),
        palette.text,
    );
    let mut job =
        egui::text::LayoutJob::simple(next.text.clone(), regular(BODY), palette.text, inside.width());
    job.wrap.max_rows = 2;
    ui.painter().galley(top.left_bottom() + egui::vec2(0.0, 2.0), ui.painter().layout_job(job), palette.text);
    if response.on_hover_text(&next.text).clicked() {
        view.act(call, Action::Speak(next.clone()));
        view.ask(Intent::BackToTheForm);
    }
}

fn topics(ui: &mut Ui, view: &View<'_>, call: &Incident) -> Option<Speech> {
    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        widgets::compact(ui);
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 5.0);
        ui.spacing_mut().button_padding.x = 7.0;
        for topic in AT_HAND {
            let button = widgets::toggle(ui, topic.label(), false, Sense::CLICK)
                .accessible_name(format!("Ask about: {topic}"));
            clicked = clicked.or(button.clicked().then_some(topic));
        }
        ui.menu_button(RichText::new("More…").size(SMALL + 0.5), |ui| {
            let more: Vec<&Topic> = Topic::ALL.iter().filter(|it| !AT_HAND.contains(it)).collect();
            ui.horizontal_top(|ui| {
                for column in more.chunks(more.len().div_ceil(3)) {
                    ui.vertical(|ui| {
                        for topic in column {
                            clicked = clicked.or(ui.button(topic.label()).clicked().then_some(**topic));
                        }
                    });
                }
            });
        });
    });
    clicked.map(|topic| asking::topic(view.centre(), call, topic))
}
