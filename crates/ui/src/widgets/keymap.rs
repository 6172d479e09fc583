//! Which key does what: the catalogue's usual keys, with the changes that are in the settings.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use dispatch_exercise::commands::{CATALOGUE, Verb};
use dispatch_exercise::files::TalkKey;
use dispatch_rules::text::{Named, excerpt};
use egui::{Id, Key, KeyboardShortcut, Modifiers};

/// The keys that differ from the usual ones: a key's name for a command's word, or an empty name for no key.
pub type Changes = BTreeMap<String, String>;

const MODIFIERS: [(&str, Modifiers); 3] =
    [("Ctrl", Modifiers::COMMAND), ("Alt", Modifiers::ALT), ("Shift", Modifiers::SHIFT)];
/// The keys that edit text or zoom with Ctrl.
const WITH_CTRL: [Key; 9] =
    [Key::A, Key::C, Key::V, Key::X, Key::Z, Key::Plus, Key::Equals, Key::Minus, Key::Num0];
/// The keys that move about in text and lists, whatever is held with them.
const MOVING: [Key; 11] = [
    Key::ArrowUp,
    Key::ArrowDown,
    Key::ArrowLeft,
    Key::ArrowRight,
    Key::Home,
    Key::End,
    Key::Tab,
    Key::Escape,
    Key::Backspace,
    Key::Delete,
    Key::Insert,
];

/// Parses a key's name, such as "Ctrl+Shift+J", in any letter case. On a Mac, Ctrl means the command key.
pub fn shortcut(name: &str) -> Option<KeyboardShortcut> {
    let mut parts = name.rsplit('+').map(str::trim);
    let last = parts.next()?;
    let is_it = |key: &Key| key.name().eq_ignore_ascii_case(last);
    let key = Key::from_name(last).or_else(|| Key::ALL.iter().copied().find(is_it))?;
    let modifiers = parts.try_fold(Modifiers::NONE, |held, part| {
        MODIFIERS.iter().find(|(name, _)| name.eq_ignore_ascii_case(part)).map(|(_, it)| held | *it)
    })?;
    Some(KeyboardShortcut::new(modifiers, key))
}

/// The name that [`shortcut`] reads.
pub fn name_of(KeyboardShortcut { modifiers, logical_key }: KeyboardShortcut) -> String {
    let held = MODIFIERS.iter().filter(|(_, it)| modifiers.contains(*it)).map(|(name, _)| *name);
    let symbol = Some(logical_key.symbol_or_name()).filter(|it| it.is_ascii() && *it != "+");
    held.chain([symbol.unwrap_or(logical_key.name())]).collect::<Vec<_>>().join("+")
}

/// Whether it is one of F1 to F35.
pub fn is_a_function_key(key: Key) -> bool {
    key.name().strip_prefix('F').is_some_and(|number| number.parse::<u8>().is_ok())
}

/// Refuses a key that typing, the desktop or the microphone needs.
fn check(shortcut: KeyboardShortcut) -> Result<(), String> {
    let KeyboardShortcut { modifiers: held, logical_key: key } = shortcut;
    let why = if TalkKey::ALL.iter().any(|it| it.word() == key.name()) && !MOVING.contains(&key) {
        "can be the key for talking"
    } else if key == Key::F4 && held.alt {
        "closes the window"
    } else if is_a_function_key(key) {
        return Ok(());
    } else if held.command == held.alt || MOVING.contains(&key) {
        "is needed for typing. Use a function key, or a key with either Ctrl or Alt"
    } else if held.command && WITH_CTRL.contains(&key) && (!held.shift || key != Key::A) {
        "edits text or changes the size"
    } else {
        return Ok(());
    };
    Err(format!("{} {why}.", name_of(shortcut)))
}

/// The key of each verb, if it has one. No two verbs have the same.
#[derive(Clone, Debug, PartialEq)]
pub struct Keymap(Vec<Option<KeyboardShortcut>>);

static USUAL: LazyLock<Arc<Keymap>> =
    LazyLock::new(|| Arc::new(Keymap(CATALOGUE.iter().map(|it| it.usual_key.and_then(shortcut)).collect())));

impl Keymap {
    /// The usual keys with these changes, and a sentence for each change that cannot be made.
    pub fn with(changes: &Changes) -> (Self, Vec<String>) {
        let (mut keymap, mut changed, mut problems) = (Self::clone(&USUAL), Vec::new(), Vec::new());
        for (word, name) in changes {
            match keymap.read_change(word, name, &changed) {
                Ok(verb) => changed.push(verb),
                Err(why) => problems.push(format!("The key for \"{}\" is not changed: {why}", excerpt(word))),
            }
        }
        (keymap, problems)
    }

    fn read_change(&mut self, word: &str, name: &str, changed: &[Verb]) -> Result<Verb, String> {
        let entry = CATALOGUE.iter().find(|it| it.word.eq_ignore_ascii_case(word.trim()));
        let verb = entry.ok_or("there is no such command.")?.verb;
        if name.trim().is_empty() {
            self.clear(verb);
            return Ok(verb);
        }
        let key = shortcut(name).ok_or_else(|| format!("\"{}\" is not the name of a key.", excerpt(name)))?;
        if let Some(other) = self.verb_for(key.logical_key, key.modifiers).filter(|it| changed.contains(it)) {
            return Err(format!("{} is given to \"{}\" as well.", name_of(key), other.entry().word));
        }
        self.bind(verb, key).map(|_| verb)
    }

    /// What the settings have to hold for this keymap.
    pub fn changes(&self) -> Changes {
        let differing = CATALOGUE.iter().zip(&self.0).filter(|(it, key)| **key != USUAL.0[it.verb as usize]);
        differing.map(|(it, key)| (it.word.into(), key.map(name_of).unwrap_or_default())).collect()
    }

    /// Gives a verb a key, and returns the other verb that has lost it, if any.
    pub fn bind(&mut self, verb: Verb, key: KeyboardShortcut) -> Result<Option<Verb>, String> {
        check(key)?;
        let other = self.verb_for(key.logical_key, key.modifiers).filter(|it| *it != verb);
        if let Some(other) = other {
            self.clear(other);
        }
        self.0[verb as usize] = Some(key);
        Ok(other)
    }

    /// Leaves a verb with no key.
    pub fn clear(&mut self, verb: Verb) {
        self.0[verb as usize] = None;
    }

    /// The verb that this key asks for.
    pub fn verb_for(&self, key: Key, held: Modifiers) -> Option<Verb> {
        let is_it = |it: KeyboardShortcut| it.logical_key == key && held.matches_exact(it.modifiers);
        CATALOGUE.iter().zip(&self.0).find(|(_, it)| it.is_some_and(is_it)).map(|(entry, _)| entry.verb)
    }

    /// The keymap that a window is using.
    pub fn of(ctx: &egui::Context) -> Arc<Self> {
        ctx.data(|data| data.get_temp(Id::NULL)).unwrap_or_else(|| Arc::clone(&USUAL))
    }

    /// Has a window use this keymap from now on.
    pub fn install(self, ctx: &egui::Context) {
        ctx.data_mut(|data| data.insert_temp(Id::NULL, Arc::new(self)));
    }
}

/// The name of a verb's key as it is on this keyboard, if it has a key.
pub fn key_of(ctx: &egui::Context, verb: Verb) -> Option<String> {
    let name = name_of(Keymap::of(ctx).0[verb as usize]?);
    Some(if cfg!(target_os = "macos") { name.replace("Ctrl", "Cmd") } else { name })
}

/// Replaces each command's word in braces, such as `{answer}`, by its key, or by its label if it has none.
pub fn spell_keys(ctx: &egui::Context, text: &str) -> String {
    let mut pieces = text.split('{');
    let mut spelt = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (word, rest) = piece.split_once('}').unwrap_or((piece, ""));
        let Some(entry) = CATALOGUE.iter().find(|it| it.word == word) else {
            spelt += &format!("{{{piece}");
            continue;
        };
        spelt += &key_of(ctx, entry.verb).unwrap_or_else(|| format!("“{}”", entry.label));
        spelt += rest;
    }
    spelt
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(changes: &[(&str, &str)]) -> (Keymap, Vec<String>) {
        Keymap::with(&changes.iter().map(|(word, key)| (word.to_string(), key.to_string())).collect())
    }

    #[test]
    fn every_usual_key_is_allowed_and_keeps_its_name() {
        for name in CATALOGUE.iter().filter_map(|it| it.usual_key) {
            let key = shortcut(name).unwrap();
            assert_eq!((name_of(key).as_str(), check(key)), (name, Ok(())));
        }
    }

    #[test]
    fn every_key_that_can_be_pressed_is_read_back_from_its_name() {
        for key in Key::ALL {
            let pressed = KeyboardShortcut::new(Modifiers::ALT | Modifiers::SHIFT, *key);
            assert_eq!(shortcut(&name_of(pressed)), Some(pressed));
        }
    }

    #[test]
    fn two_keys_can_be_swapped_and_a_taken_key_leaves_its_old_verb() {
        let (keymap, problems) = with(&[("answer", "f9"), ("END", " F2"), ("send", "ctrl + l")]);
        assert_eq!(problems, [""; 0]);
        let saved = [("address", ""), ("answer", "F9"), ("end", "F2"), ("send", "Ctrl+L")];
        assert_eq!(keymap.changes(), saved.map(|(word, key)| (word.into(), key.into())).into());
        assert_eq!(with(&saved).0, keymap);
    }

    #[test]
    fn a_change_that_cannot_be_made_is_named_and_the_usual_key_stays() {
        let refused =
            ["Q", "Shift+Q", "Ctrl+Alt+A", "Ctrl+V", "Ctrl+Left", "Alt+F4", "F13", "Hyper+Q", "Ctrl+"];
        for key in refused {
            let (keymap, problems) = with(&[("purple", key)]);
            assert!(keymap == **USUAL && problems[0].contains("\"purple\""), "{key}: {problems:?}");
        }
        assert!(with(&[("purpel", "F4")]).1[0].contains("no such command"));
        assert!(with(&[("answer", "Alt+Q"), ("end", "Alt+Q")]).1[0].contains("\"answer\" as well"));
    }

    #[test]
    fn a_text_names_the_keys_in_use() {
        let ctx = egui::Context::default();
        with(&[("answer", "Alt+Q"), ("end", "")]).0.install(&ctx);
        let spelt = spell_keys(&ctx, "{answer}, {purple}, {end} and {this} {");
        assert_eq!(spelt, "Alt+Q, F4, “End call” and {this} {");
    }
}
