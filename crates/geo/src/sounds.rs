//! How names sound, so that an address is found and a read-back is judged as a caller would say it.

use std::collections::HashMap;
use std::sync::LazyLock;

use dispatch_rules::text::{slips, words};

/// Letters that English spelling reads together, and the consonant that they stand for.
#[rustfmt::skip]
const SPELLINGS: [(&str, &str); 14] = [
    ("kn", "n"), ("tch", "sh"), ("ch", "sh"), ("sh", "ʃ"), ("ph", "f"), ("gh", ""), ("dg", "ʃ"), ("ng", "n"),
    ("ce", "se"), ("ci", "si"), ("cy", "sy"), ("ge", "ʃe"), ("j", "ʃ"), ("x", "ks"),
];
/// The same for phonemes.
const PHONEMES: [(&str, &str); 2] = [("tʃ", "ʃ"), ("dʒ", "ʃ")];
/// The consonants that are hard to tell apart on a phone. Each group is known by its first.
const ALIKE: [&str; 8] = ["pb", "tdθð", "kcqgɡ", "fv", "sz", "jʃʒ", "nmŋ", "l"];

static PRONUNCIATIONS: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    include_str!("../../../assets/pronunciations.tsv").lines().filter_map(|it| it.split_once('\t')).collect()
});

/// The phonemes of an Irish name or a drug's, given in lower case with no fadas.
pub fn pronunciation(word: &str) -> Option<&'static str> {
    PRONUNCIATIONS.get(word).copied()
}

/// The consonants of some words, run together. The vowels and "r" vary too much with the accent to count.
fn consonants(words: &[String], by_spelling: bool) -> String {
    let sounds = words.iter().map(|word| {
        let (sounds, pairs) = match pronunciation(word).filter(|_| !by_spelling) {
            Some(phonemes) => (phonemes.replace('j', ""), &PHONEMES[..]),
            None => (word.clone(), &SPELLINGS[..]),
        };
        pairs.iter().fold(sounds, |sounds, (from, to)| sounds.replace(from, to))
    });
    let group = |sound| ALIKE.iter().find(|it| it.contains(sound))?.chars().next();
    let mut kept: Vec<Option<char>> = sounds.collect::<String>().chars().map(group).collect();
    kept.dedup();
    kept.into_iter().flatten().collect()
}

/// The consonants of one folded word: as it is spelt, and as it is said if it is an Irish name.
pub(crate) fn of_a_word(word: &str) -> Vec<String> {
    let mut ways = [true, false].map(|it| consonants(&[word.to_owned()], it)).to_vec();
    ways.dedup();
    ways
}

/// Whether something in `heard` sounds like `name`, however it is spelt or split into words.
pub fn sounds_within(heard: &str, name: &str) -> bool {
    let split = |text| words(text).map(|(_, word)| word).collect::<Vec<_>>();
    let (heard, name) = (split(heard), split(name));
    let wanted = [true, false].map(|it| consonants(&name, it));
    let is_alike = |run: &[String]| {
        // Too few consonants are found by chance in any sentence, so then the first letter has to agree too.
        let starts_alike = run[0].chars().next() == name[0].chars().next();
        let found = [true, false].map(|it| consonants(run, it));
        let is_near = |wanted: &String| {
            found.iter().any(|it| if wanted.len() > 4 { slips(it, wanted).is_some() } else { it == wanted })
        };
        run == name || wanted.iter().any(|it| (it.len() > 2 || starts_alike && it.len() > 1) && is_near(it))
    };
    !name.is_empty() && (1..=name.len() + 2).flat_map(|length| heard.windows(length)).any(is_alike)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_known_by_its_sound() {
        for (heard, name) in [
            ("so that's Klondalkin, is it", "Clondalkin"),
            ("I have that as Dunlairy", "Dún Laoghaire"),
            ("four large grove nace", "Naas"),
            ("in Port Leash?", "Portlaoise"),
            ("Draw header", "Drogheda"),
        ] {
            assert!(sounds_within(heard, name), "{heard}");
        }
        for (heard, name) in [("so that's Navan, is it", "Naas"), ("I have that as Clonmel", "Clondalkin")] {
            assert!(!sounds_within(heard, name), "{heard}");
        }
    }
}
