//! Helpers for text: matching words as people type them (without fadas, in any case, with the odd slip), and
//! wording lists, numbers and named choices.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Reduces text to lower-case letters and digits, with accents removed, so that spellings compare equal.
pub fn fold(text: &str) -> String {
    text.nfkd()
        .filter(|c| c.is_alphanumeric() && !is_combining_mark(*c))
        .flat_map(char::to_lowercase)
        .collect()
}

/// Splits `text` into words, giving each one's byte range and folded form. An apostrophe does not end a word.
pub fn words(text: &str) -> impl Iterator<Item = (Range<usize>, String)> {
    let in_word = |c: char| c.is_alphanumeric() || is_combining_mark(c) || matches!(c, '\'' | '’');
    text.split(move |c| !in_word(c))
        .map(|word| {
            let start = word.as_ptr() as usize - text.as_ptr() as usize;
            (start..start + word.len(), fold(word))
        })
        .filter(|(_, folded)| !folded.is_empty())
}

/// Whether `text` has one of the folded `phrases`, with none of `unless` shortly before it in its clause.
/// Only the end of a long text is read: that is what the caller is saying now.
pub(super) fn mentions(text: &str, phrases: &[String], unless: &[&str]) -> bool {
    let recent = &text[text.ceil_char_boundary(text.len().saturating_sub(400))..];
    recent.split([',', '.', ';', '\n']).any(|clause| {
        let said: Vec<String> = words(clause).map(|(_, word)| word).collect();
        (0..said.len()).any(|at| {
            let starts_here = |phrase: &String| {
                (at..).zip(phrase.split(' ')).all(|(at, word)| said.get(at).is_some_and(|it| it == word))
            };
            let is_denied = || said[at.saturating_sub(3)..at].iter().any(|it| unless.contains(&it.as_str()));
            phrases.iter().any(starts_here) && !is_denied()
        })
    })
}

/// Counts the typing slips between two folded words. `None` if there are too many for words of that length.
pub fn slips(typed: &str, meant: &str) -> Option<usize> {
    let allowed = match typed.len().min(meant.len()) {
        0..=3 => 0,
        4..=7 => 1,
        _ => 2,
    };
    if typed.len().abs_diff(meant.len()) > allowed {
        return None;
    }
    Some(strsim::osa_distance(typed, meant)).filter(|slips| *slips <= allowed)
}

/// Puts a user's text on one line, and cuts it short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut characters = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut short: String = characters.by_ref().take(LONGEST).collect();
    if characters.next().is_some() {
        short.push('…');
    }
    short
}

/// Text with a capital at its start, and the rest as it was.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Joins items as a sentence would: "a", "a or b", "a, b or c".
pub fn list(items: impl IntoIterator<Item = impl ToString>, joiner: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {joiner} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Writes a number with commas between the thousands: "12,345".
pub fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// Serialises a type as the text it prints and parses.
#[macro_export]
macro_rules! serde_as_text {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }
        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                String::deserialize(from)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub use crate::serde_as_text;

/// A closed set of choices, each with a command-line word and a label for people.
pub trait Named: Copy + PartialEq + 'static {
    /// Every choice, in the order declared.
    const ALL: &'static [Self];
    /// The word that is typed for it on the command line.
    fn word(self) -> &'static str;
    /// The name that is shown for it.
    fn label(self) -> &'static str;

    /// The choice that has exactly this command-line word.
    fn from_word(word: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|it| it.word() == word)
    }
}

/// Declares an enum that is [`Named`]. Files store its variants' names, so those never change.
#[macro_export]
macro_rules! named {
    ($(#[$doc:meta])* $name:ident {
        $($(#[$variant_doc:meta])* $variant:ident = $word:literal, $label:literal;)+
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        pub enum $name { $($(#[$variant_doc])* $variant),+ }

        impl $crate::text::Named for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            fn word(self) -> &'static str {
                match self { $(Self::$variant => $word),+ }
            }
            fn label(self) -> &'static str {
                match self { $(Self::$variant => $label),+ }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str($crate::text::Named::label(*self))
            }
        }
    };
}
pub use crate::named;

/// A name as lower-case words joined by hyphens, for a file or a command: "Our Table 2" is `our-table-2`.
pub fn slug(name: &str) -> String {
    words(name).map(|(_, word)| word).collect::<Vec<_>>().join("-")
}

/// Words a flag as "yes" or "no".
pub fn yes_or_no(yes: bool) -> &'static str {
    if yes { "yes" } else { "no" }
}

/// Words a switch as "on" or "off".
pub fn on_or_off(on: bool) -> &'static str {
    if on { "on" } else { "off" }
}
