//! Whether this is an arrest: what has been sent so far, and the two questions.

use dispatch_engine::room::describe::summary;
use dispatch_engine::room::incident::{Fact, Incident};
use dispatch_engine::room::triage::{case, priority};
use dispatch_engine::room::{Action, Centre};
use dispatch_exercise::commands::Verb;
use dispatch_rules::patient::Answer;
use dispatch_rules::response::needs::Job;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::{Named, excerpt};
use egui::{Align, Color32, FontId, Key, Layout, Sense, Ui, vec2};

use crate::pane::{Focus, Intent, View};
use crate::theme::{BODY, GAP, SMALL, Tone, palette};
use crate::widgets::keymap::key_of;
use crate::{theme, widgets};

/// Draws the two questions: whether the patient is awake, and whether they are breathing normally.
pub fn show(ui: &mut Ui, view: &mut View<'_>, call: &Incident) {
    // The questions come first, so that Tab from the caller's words reaches them.
    ui.columns(2, |columns| {
        question(&mut columns[0], view, call, Focus::Awake, "Awake?", call.patient.awake, Fact::Awake);
        question(
            &mut columns[1],
            view,
            call,
            Focus::Breathing,
            "Breathing normally?",
            call.patient.breathing,
            Fact::Breathing,
        );
    });
    ui.add_space(2.0);
}

fn question(
    ui: &mut Ui,
    view: &mut View<'_>,
    call: &Incident,
    focus: Focus,
    asks: &str,
    given: Option<Answer>,
    fact: fn(Answer) -> Fact,
) {
    let focused = widgets::has_focus(ui, focus.id());
    let mut answer = match widgets::typed_text(ui).as_str() {
        "y" if focused => Some(Answer::Yes),
        "n" if focused => Some(Answer::No),
        "?" | "u" if focused => Some(Answer::Unsure),
        _ => None,
    };
    ui.spacing_mut().item_spacing = vec2(3.0, 3.0);
    ui.horizontal(|ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        ui.label(widgets::strong(asks, SMALL + 0.5));
        if focused {
            ui.label(widgets::quiet(" type y, n or ?"));
        }
    });
    let buttons = ui.horizontal(|ui| {
        ui.spacing_mut().button_padding.x = 14.0;
        for choice in Answer::ALL {
            let button = widgets::toggle(ui, choice.label(), given == Some(*choice), Sense::CLICK);
            answer =
                answer.or(button.accessible_name(format!("{asks} {choice}")).clicked().then_some(*choice));
        }
    });
    widgets::focusable(ui, buttons.response.rect, focus.id(), asks);
    if let Some(answer) = answer {
        view.act(call, Action::Record(fact(answer)));
    }
    if answer.is_some() || (focused && widgets::take_key(ui, Key::Enter)) {
        view.ask(if focus == Focus::Awake { Intent::Focus(Focus::Breathing) } else { Intent::NextStep });
    }
}

/// Draws the banner that says where the call stands. Its height is fixed, so nothing moves when a Purple
/// goes.
pub fn banner(ui: &mut Ui, view: &mut View<'_>, call: &Incident) {
    let (centre, palette) = (view.centre(), palette(ui));
    let rules = &centre.rules;
    let help = summary::help_coming(centre, call);
    let ((fill, ink), mut title, detail) =
        match (&call.triage.arrest, &call.patient.doubt, call.triage.priority()) {
            (Some((trigger, at)), ..) => {
                let title = format!(
                    "{} SENT {}",
                    rules.arrest_name().to_uppercase(),
                    at.since(call.call.connected()).clock()
                );
                (theme::priority_colours(rules, RuleSet::ARREST), title, trigger.describe())
            }
            (None, Some(words), _) => (
                (palette.pane, palette.text),
                "Ask now: awake? Breathing normally?".into(),
                format!("\"{}\" could be an arrest", excerpt(words)),
            ),
            (None, None, Some(priority)) => {
                let why = priority::explain(centre, call).map(|(why, _)| why).unwrap_or_default();
                (
                    theme::priority_colours(rules, priority),
                    format!(
                        "{}: {}",
                        rules.name(priority).to_uppercase(),
                        help.as_deref().unwrap_or(who_has_it(centre, call))
                    ),
                    why,
                )
            }
            (None, None, None) => (
                (palette.raised, palette.quiet),
                "Not with the dispatcher yet".into(),
                "It goes when coded, or at once on arrest wording".into(),
            ),
        };
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 46.0));
    ui.painter().rect_filled(rect, theme::RADIUS, fill);
    let mut room = rect.shrink2(vec2(10.0, 5.0));
    let is_in_doubt = call.triage.arrest.is_none() && call.patient.doubt.is_some();
    if is_in_doubt {
        widgets::paint_edge(ui, rect, Tone::Critical);
        widgets::paint_icon(ui, room.left_center() + vec2(10.0, 0.0), 8.5, Tone::Critical);
        room.min.x += 27.0;
    } else if let Some(help) = help.filter(|_| call.triage.arrest.is_some()) {
        title = format!("{title}  ·  {help}");
    }
    let mut row =
        ui.new_child(egui::UiBuilder::new().max_rect(room).layout(Layout::right_to_left(Align::Center)));
    let (verb, label) = if call.triage.arrest.is_some() {
        (Verb::StandDown, "Stand down".into())
    } else {
        (Verb::Purple, format!("{} now", rules.arrest_name()))
    };
    if widgets::button(&mut row, &label, key_of(ui, verb).as_deref(), false)
        .on_hover_text(verb.entry().help)
        .clicked()
    {
        view.ask(Intent::Invoke(verb, Some(call.id)));
    }
    widgets::within(ui, row.available_rect_before_wrap(), |ui| {
        ui.spacing_mut().item_spacing.y = GAP / 3.0;
        fitted(ui, title, theme::bold(BODY + 1.0), ink);
        fitted(ui, detail, theme::regular(SMALL), ink);
    });
}

/// Draws one line, in smaller type if that is what it takes to show all of it.
fn fitted(ui: &mut Ui, text: String, font: FontId, ink: Color32) {
    let least = FontId { size: SMALL - 2.0, ..font.clone() };
    let font =
        widgets::font_to_fit(ui, &text, &font, ui.available_width() - 2.0, least.size).unwrap_or(least);
    ui.add(egui::Label::new(egui::RichText::new(text).font(font).color(ink)).truncate());
}

fn who_has_it(centre: &Centre, call: &Incident) -> &'static str {
    match case::job(centre, call) {
        _ if call.clinical.referred.is_some() => "with the clinical desk",
        Job::NoVehicle => "no vehicle",
        _ => "with the dispatcher",
    }
}
