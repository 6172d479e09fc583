//! Turns keys into verbs, and keeps fast typing in order.

use std::collections::VecDeque;

use dispatch_exercise::commands::Verb;
use dispatch_exercise::files::TalkKey;
use dispatch_rules::text::Named;
use egui::{Event, Key};

use super::keymap::{Keymap, is_a_function_key};

/// The most characters of a paste that are kept.
///
/// It is more than any field takes, so a field that refuses a long paste still does.
pub const LONGEST_PASTE: usize = 25_000;

fn cut_if_long(event: &mut Event) {
    if let Event::Paste(text) | Event::Text(text) = event
        && let Some((end, _)) = text.char_indices().nth(LONGEST_PASTE)
    {
        text.truncate(end);
    }
}

/// Takes the keys of the `wanted` verbs out of this frame's input, and returns those verbs.
///
/// It also cuts a huge paste short. Both happen before any text field sees the input.
pub fn take_verbs(ctx: &egui::Context, wanted: impl Fn(Verb) -> bool) -> Vec<Verb> {
    let (keymap, mut verbs, mut took_alt) = (Keymap::of(ctx), Vec::new(), false);
    ctx.input_mut(|input| {
        input.events.iter_mut().for_each(cut_if_long);
        input.events.retain(|event| {
            // A letter with Alt comes as text too.
            if std::mem::take(&mut took_alt) && matches!(event, Event::Text(_)) {
                return false;
            }
            let Event::Key { key, modifiers, pressed: true, repeat, .. } = event else { return true };
            let Some(verb) = keymap.verb_for(*key, *modifiers).filter(|it| wanted(*it)) else { return true };
            took_alt = modifiers.alt;
            // A key that is held down must not send twice, or race through the instructions.
            if !repeat {
                verbs.push(verb);
            }
            false
        });
    });
    verbs
}

/// Takes the key for talking out of the input, and says whether it is down now.
///
/// A window that loses the keyboard is never told that the key came up, so that counts as letting go.
pub fn take_held(events: &mut Vec<Event>, talk_key: Option<TalkKey>, mut is_down: bool) -> bool {
    let Some(wanted) = talk_key.and_then(|it| Key::from_name(it.word())) else { return false };
    events.retain(|event| {
        let is_the_key = matches!(event, Event::Key { key, .. } if *key == wanted);
        match event {
            Event::Key { pressed, .. } if is_the_key => is_down = *pressed,
            Event::WindowFocused(false) => is_down = false,
            _ => {}
        }
        !is_the_key
    });
    is_down
}

/// A queue of input that gives each key that can move the focus a frame of its own.
///
/// egui gives all of a frame's typing to one widget, so "Naas", F3 and "collapsed" in one slow frame would
/// otherwise all go into one field.
#[derive(Default)]
pub struct Pacer {
    waiting: VecDeque<Event>,
}

impl Pacer {
    /// Leaves in `events` only those for this frame, and queues the rest. While `is_held`, all typing waits.
    pub fn pace(&mut self, ctx: &egui::Context, events: &mut Vec<Event>, is_held: bool) {
        // Keys pressed while a screen is being got ready are meant for that screen. Escape is for the wait
        // itself.
        if is_held {
            let is_for_later = |it: &mut Event| match it {
                Event::Key { key, .. } => *key != Key::Escape,
                other => matches!(other, Event::Text(_) | Event::Paste(_)),
            };
            return self.waiting.extend(events.extract_if(.., is_for_later));
        }
        self.waiting.extend(events.drain(..));
        let typing = ctx.text_edit_focused();
        let moves_focus = |event: &Event| match event {
            Event::Key { key, modifiers, pressed: true, .. } => {
                let steers =
                    matches!(key, Key::Enter | Key::Tab | Key::Escape | Key::ArrowUp | Key::ArrowDown);
                is_a_function_key(*key) || steers || modifiers.command || modifiers.alt
            }
            Event::Text(_) => !typing,
            _ => false,
        };
        let count = match self.waiting.iter().position(moves_focus) {
            Some(at)
                if self.waiting.iter().take(at).any(|event| {
                    matches!(event, Event::Text(_) | Event::Paste(_) | Event::Key { pressed: true, .. })
                }) =>
            {
                at
            }
            // A key's own text stays with it.
            Some(at) if matches!(self.waiting[at], Event::Key { modifiers, .. } if modifiers.alt) => {
                at + 1 + usize::from(matches!(self.waiting.get(at + 1), Some(Event::Text(_))))
            }
            Some(at) => at + 1,
            None => self.waiting.len(),
        };
        events.extend(self.waiting.drain(..count));
        if !self.waiting.is_empty() {
            ctx.request_repaint();
        }
    }
}

/// Makes Ctrl+Alt and a vowel type that vowel with a fada, as it does in other programs on Windows.
///
/// egui takes any key with Ctrl for a shortcut and drops its text, so Ctrl+Alt+A would select the whole field
/// and Ctrl+Alt+U would wipe it. No letter with both keys is a shortcut of ours.
pub fn type_fadas(events: &mut Vec<Event>) {
    const FADAS: [(Key, char); 5] =
        [(Key::A, 'á'), (Key::E, 'é'), (Key::I, 'í'), (Key::O, 'ó'), (Key::U, 'ú')];
    events.retain_mut(|event| {
        let Event::Key { key, modifiers, pressed, .. } = *event else { return true };
        if !(modifiers.ctrl && modifiers.alt && key.name().len() == 1) {
            return true;
        }
        let Some((_, fada)) = FADAS.iter().find(|(vowel, _)| pressed && *vowel == key) else { return false };
        *event = Event::Text(if modifiers.shift { fada.to_uppercase().collect() } else { fada.to_string() });
        true
    });
}

#[cfg(test)]
mod tests {
    use egui::Modifiers;

    use super::*;

    #[test]
    fn ctrl_alt_and_a_vowel_types_a_fada_and_is_no_shortcut() {
        let key = |key, modifiers, pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers,
        };
        let both = Modifiers::CTRL | Modifiers::ALT;
        let mut events = vec![
            key(Key::U, both, true),
            key(Key::U, both, false),
            key(Key::O, both | Modifiers::SHIFT, true),
            key(Key::K, both, true),
            key(Key::U, Modifiers::CTRL, true),
        ];
        type_fadas(&mut events);
        assert_eq!(
            events,
            [Event::Text("ú".into()), Event::Text("Ó".into()), key(Key::U, Modifiers::CTRL, true)]
        );
    }
}
