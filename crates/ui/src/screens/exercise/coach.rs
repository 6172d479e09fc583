//! In a guided scenario, says what to do now and with which key.

use dispatch_engine::room::call_taking::{asking, interview};
use dispatch_engine::room::dispatch::queue;
use dispatch_engine::room::guidance::next_step;
use dispatch_engine::room::guidance::next_step::NextStep;
use dispatch_engine::room::incident::{Field, Incident, Speaker, Subject, Topic};
use dispatch_engine::room::triage::picture;
use dispatch_engine::room::{Centre, Role};
use dispatch_exercise::session::Session;
use dispatch_rules::call_taking::instructions::{ScriptId, StepId};
use egui::Ui;

use super::banners::strip;
use crate::pane::{Focus, View};
use crate::theme::Tone;
use crate::widgets;
use crate::widgets::keymap::spell_keys;

/// Draws the coach's line, unless the scenario is not guided or is being replayed.
pub fn show(ui: &mut Ui, view: &View<'_>, focus: Option<Focus>) {
    if !view.exercise.scenario().is_some_and(|it| it.guided) || matches!(view.exercise, Session::Replay(_)) {
        return;
    }
    let centre = view.centre();
    let words = match centre.state.call_of(view.scope().seat) {
        Some(call) => on_a_call(centre, call, focus),
        None if centre.state.is_automatic(Role::CallTaker) => at_the_queue(centre, view),
        None if !centre.state.ringing.is_empty() => {
            "A 112 line is ringing. Press {answer} to answer it. Take your time: in a tutorial the clock waits for you."
        }
        None if centre.state.live_count() > 0 => "That is the call done. Your debrief is on its way.",
        None => "A line will ring in a moment. The clock waits whenever it is your turn.",
    };
    let words = spell_keys(ui, words);
    strip(ui, "coach", |ui| _ = widgets::callout(ui, Tone::Coach, &format!("Coach:  {words}")));
}

fn on_a_call(centre: &Centre, call: &Incident, focus: Option<Focus>) -> &'static str {
    let heard = |topic| call.call.has_heard(&Subject::Topic(topic));
    let asked = interview::open_question(centre, call).and_then(|it| asking::question(call, &it));
    if !call.call.has_heard(&Subject::Opening) {
        return "The 112 operator hands the call over. Wait for the caller.";
    }
    if call.call.talk().last().is_some_and(|it| it.speech.by == Speaker::CallTaker) {
        return "Listen to the answer, on the left.";
    }
    match next_step::of(centre, call) {
        NextStep::Address if !heard(Topic::Address) => {
            "The address always comes first. Press {ask} to ask for it."
        }
        NextStep::Address => "Type the address as you heard it, with the town, and press Enter.",
        NextStep::Words if !heard(Topic::ReadBack) => "Press {ask} to read the address back.",
        NextStep::Words if !heard(Topic::Problem) => {
            "Press {ask} to ask what has happened. That key always asks the next question."
        }
        _ if focus == Some(Focus::Field(Field::Words)) && call.patient.awake.is_none() => {
            "Type what is wrong in a few words, such as \"chest pain\", and press Enter."
        }
        NextStep::Words => "Press {words}, and type what is wrong in a few words.",
        NextStep::Awake if !heard(Topic::Awake) => {
            "Press {ask} to ask if the patient is awake. On a real call you have 60 seconds to rule out an arrest."
        }
        NextStep::Awake => "Record the answer: type y, n or ?.",
        NextStep::Breathing if !heard(Topic::Breathing) => "Press {ask} to ask if the breathing is normal.",
        NextStep::Breathing => {
            "Record the answer: type y, n or ?. On any call, {purple} makes it Purple at once."
        }
        NextStep::Code => "Type the complaint, such as \"chest\", and press Enter to choose it.",
        NextStep::Questions => match asked {
            Some(question) if call.call.has_heard(&question.about) => {
                "Press the number of the answer that fits what you heard."
            }
            Some(_) => "Press {ask} to ask this key question.",
            None => "The answers point to a code. Press Enter to use it, and the dispatcher gets the call.",
        },
        NextStep::Instruct(script) if script == ScriptId::CLOSING => "Press {next} for the closing advice.",
        NextStep::Instruct(_) => "There are instructions for this patient. Press {next} to start them.",
        NextStep::KeepInstructing if asks_for_an_answer(centre, call) => {
            "The caller hears each step. Press the number of the answer that they give."
        }
        NextStep::KeepInstructing => {
            "The caller hears each step. Press Enter or the number for what they answer."
        }
        NextStep::Phone if !heard(Topic::Phone) && focus == Some(Focus::Field(Field::Phone)) => {
            "Press {ask} to ask for a number to ring back on."
        }
        NextStep::Phone => "Press {phone}, and type the number to ring back on.",
        NextStep::Say | NextStep::TellDesk | NextStep::WaitForDesk => {
            "Press {reply}, read out what is shown, and press Enter."
        }
        NextStep::EndCall => "That is everything. Press {end} to end the call. {help} lists every key.",
    }
}

/// Whether the instruction in hand is a question, which has no usual way on.
fn asks_for_an_answer(centre: &Centre, call: &Incident) -> bool {
    let step = call.first_aid.current().and_then(StepId::step);
    step.is_some_and(|it| !it.choices.is_empty() && it.usual_choice(picture::of(centre, call)).is_none())
}

fn at_the_queue(centre: &Centre, view: &View<'_>) -> &'static str {
    let first = queue::in_order(centre).into_iter().find(|it| queue::is_waiting(centre, it));
    match first {
        Some(it) if view.selected != Some(it.id) && it.triage.arrest.is_some() => {
            "A Purple comes before everything. Press the up arrow until it is selected."
        }
        Some(it) if view.selected != Some(it.id) => {
            "Another incident is waiting. Press {queue} to select it."
        }
        Some(it) if it.triage.arrest.is_some() => {
            "An arrest needs the nearest help, an ambulance, and enough hands. Press {send} to send them all."
        }
        Some(_) => {
            "Beside the lists is what this incident needs, the best unit and why. Press {send} to send it."
        }
        None if centre.trainer_state.coming().next().is_some() => {
            "Nothing is waiting. Press {skip} to skip to the next incident."
        }
        None => {
            "All are on their way. Press {faster} a few times to speed the clock up, and watch them arrive."
        }
    }
}
