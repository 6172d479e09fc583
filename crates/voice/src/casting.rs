//! The voice that says each line, the channel that it comes by, and what is heard behind it.

use dispatch_engine::room::incident::{Background, Effort, Incident, Speaker, Speech, Subject, Timbre};
use dispatch_geo::sounds::pronunciation;
use dispatch_speech::{Backdrop, Channel, Line, Place, Pronunciations, Sex, Voice};

/// What Settings plays, so that a person can set the volume and the rate.
pub const TEST_SENTENCE: &str = "Hello? We're at 14 Main Street, Portlaoise, Co. Laois. Please come quickly.";

/// The 112 operator, who hands a call over.
const OPERATOR: Voice = Voice { pitch: 0.96, pace: 1.15, ..Voice::plain(Sex::Female) };

/// How Irish names are said.
pub fn pronunciations() -> Pronunciations {
    pronunciation
}

fn sex(is_female: bool) -> Sex {
    if is_female { Sex::Female } else { Sex::Male }
}

fn callers_voice(timbre: Timbre, person: u32) -> Voice {
    // A woman's voice, raised, passes for a child's better than a man's does.
    let mut voice = Voice { person, ..Voice::plain(sex(timbre.is_female || timbre.is_a_child)) };
    if timbre.is_interpreted {
        return Voice { sex: sex(!timbre.is_female), ..voice };
    }
    let traits = [
        (timbre.is_a_child, 1.2, 1.0),
        (timbre.is_old, 0.95, 1.0),
        (timbre.is_hurried, 1.05, 1.18),
        (timbre.is_slow, 1.0, 0.88),
    ];
    for (_, pitch, pace) in traits.into_iter().filter(|(has_it, ..)| *has_it) {
        (voice.pitch, voice.pace) = (voice.pitch * pitch, voice.pace * pace);
    }
    Voice { trembles: timbre.is_old || timbre.is_hurried, ..voice }
}

/// A line of a call, as the call-taker hears it. Their own lines get a voice that is not the caller's.
pub(crate) fn on_the_phone(incident: &Incident, speech: &Speech) -> Line {
    let phone =
        if speech.timbre.background == Background::BadSignal { Channel::BadPhone } else { Channel::Phone };
    let (mut voice, channel) = match speech.by {
        Speaker::Caller => (callers_voice(speech.timbre, incident.id.0), phone),
        Speaker::Operator => (OPERATOR, Channel::Phone),
        Speaker::CallTaker => {
            let caller = incident.call.callers_last_line().map(|it| callers_voice(it.timbre, 0));
            (Voice::plain(sex(caller.is_none_or(|it| it.sex == Sex::Male))), Channel::Direct)
        }
    };
    if matches!(speech.about, Subject::Effort(Effort::Slowing | Effort::Tiring)) {
        voice.pace *= 0.8;
    }
    // What a caller volunteers is not asked for again, so it must not be lost under the trainee's next question.
    let insists =
        matches!(speech.about, Subject::Opening | Subject::Change | Subject::CutShort | Subject::Arrival);
    Line { insists, ..Line::new(speech.words(), voice, channel) }
}

/// A message as a crew says it on the radio. Each unit has a voice of its own.
pub(crate) fn on_the_radio(words: &str, unit: u32) -> Line {
    let voice = Voice { person: unit, pace: 1.08, ..Voice::plain(sex(unit.is_multiple_of(3))) };
    Line::new(words.replacen(" on the radio:", " to Control,", 1), voice, Channel::Radio)
}

/// What is heard behind a call's caller now. `None` until they have spoken, and once the line is dead.
pub(crate) fn behind(incident: &Incident) -> Option<Backdrop> {
    let last = incident.call.callers_last_line()?;
    (last.about != Subject::CutShort).then(|| backdrop(last.timbre))
}

/// What is heard behind one line.
pub(crate) fn backdrop(timbre: Timbre) -> Backdrop {
    let place = match timbre.background {
        Background::Quiet | Background::BadSignal => Place::Quiet,
        Background::Traffic => Place::Traffic,
        Background::Crowd => Place::Crowd,
        Background::Wind => Place::Wind,
    };
    Backdrop { place, has_gasps: timbre.has_gasps }
}
