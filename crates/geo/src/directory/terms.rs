//! The words of a street's name or of a typed address, in one form however they are written.

use std::collections::HashMap;
use std::ops::{Range, RangeInclusive};
use std::sync::LazyLock;

use dispatch_rules::text::words;

/// Each word that is often cut short, and then its short forms.
const SHORT_FORMS: &str = "street st str strt, saint st, road rd, avenue ave av avn, square sq sqr, terrace tce ter terr, \
    place pl plc, lane ln, lower lwr lr low, upper upr upp up, north nth n, south sth s, east e, west w, great gt grt, \
    little lt ltl, middle mid, mount mt, park pk, drive dr drv, doctor dr, court ct crt, crescent cres cr, \
    gardens gdns, cottages cotts ctgs, parade pde, quay qy, close cl, grove gr grv, green grn, heights hts, \
    estate est, boulevard blvd, buildings bldgs, building bldg, villas vlas, market mkt, circular circ, \
    bridge br, hospital hosp, station stn, junction j jn jct junc exit, roundabout rbt, centre center ctr, \
    northbound nb, southbound sb, eastbound eb, westbound wb, avinguda av avda, avenida av avda, carrer c, calle c";
/// Initials that stand for a whole name.
const INITIALS: [(&str, &[&str]); 2] =
    [("ncr", &["north", "circular", "road"]), ("scr", &["south", "circular", "road"])];
const FILLERS: &str = "the a an and at in on of off by to from near nr outside opposite beside behind past before \
    after just inside front back top bottom end its it is were we im corner between with heading going towards \
    co county city town village area ireland eire eircode postcode number no apt apartment flat unit floor \
    na de del dels la el les los las du des le";
const KINDS: &str = "street road avenue square terrace place lane drive court crescent gardens cottages parade quay \
    close grove heights estate boulevard buildings villas row walk way rise mews lawn lawns park green hill alley \
    view house junction sraid bothar lana ascaill cearnog plas ce avinguda avenida carrer calle carretera placa rue";
const QUALIFIERS: &str = "lower upper middle north south east west little great old new northbound southbound \
    eastbound westbound iochtarach uachtarach";
const TITLES: &str = "saint sir doctor";
/// The beginnings of a surname, which people write with a space after them or without.
const PREFIXES: [&str; 5] = ["o", "mac", "mc", "fitz", "d"];
/// Words before a number that is not the house's.
const FLATS: [&str; 7] = ["apt", "apartment", "flat", "unit", "floor", "room", "block"];
/// The widest gap between two numbers that is taken for a run of houses, as in "16-20".
const LONGEST_RUN: u16 = 60;

/// What a word does in a name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Filler,
    /// Such as "Saint".
    Title,
    /// Such as "Lower".
    Qualifier,
    /// Such as "Street".
    Kind,
    Number,
    /// Any other word, which is what tells one name from another.
    Name,
}

impl Role {
    /// The role of a folded word.
    pub fn of(word: &str) -> Self {
        static ROLES: LazyLock<HashMap<&str, Role>> = LazyLock::new(|| {
            let lists = [
                (FILLERS, Role::Filler),
                (TITLES, Role::Title),
                (QUALIFIERS, Role::Qualifier),
                (KINDS, Role::Kind),
            ];
            lists.iter().flat_map(|(list, role)| list.split_whitespace().map(|it| (it, *role))).collect()
        });
        let otherwise =
            if word.starts_with(|it: char| it.is_ascii_digit()) { Self::Number } else { Self::Name };
        ROLES.get(word).copied().unwrap_or(otherwise)
    }
}

/// The words that a folded word may be short for, the likeliest first.
pub(super) fn long_forms(word: &str) -> &'static [&'static str] {
    static LONG: LazyLock<HashMap<&str, Vec<&str>>> = LazyLock::new(|| {
        let mut long = HashMap::<_, Vec<_>>::new();
        for mut entry in SHORT_FORMS.split(',').map(str::split_whitespace) {
            let whole = entry.next().unwrap_or_default();
            entry.for_each(|short| long.entry(short).or_default().push(whole));
        }
        long
    });
    LONG.get(word).map_or(&[], Vec::as_slice)
}

/// One word of an address, or one house number such as "14a" or "16-20".
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub text: String,
    pub span: Range<usize>,
    /// Which of the address's parts it is in. Commas and line breaks divide the parts.
    pub part: usize,
    /// Whether it says which flat or floor, and so is no help in finding the door.
    pub is_indoors: bool,
}

impl Term {
    /// Whether it could be a house's number.
    pub fn is_a_number(&self) -> bool {
        Role::of(&self.text) == Role::Number && !self.is_indoors
    }

    /// Whether the next word, which comes after `gap`, is the rest of this one. It gives what joins them.
    fn joint(&self, gap: &str, next: &str) -> Option<&'static str> {
        let (gap, is_a_letter) = (gap.trim(), next.len() == 1 && ("a"..="d").contains(&next));
        if self.is_a_number() && Role::of(next) == Role::Number {
            return ["-", "–", "/", "&", ";", ",", "+"].contains(&gap).then_some("-");
        }
        let is_a_surname =
            PREFIXES.contains(&self.text.as_str()) && next.len() > 2 && Role::of(next) == Role::Name;
        let is_a_direction = next == "bound" && Role::of(&self.text) == Role::Qualifier;
        let has_a_letter = is_a_letter && self.text.bytes().all(|it| it.is_ascii_digit());
        (["", "-", "`", "‘", "´"].contains(&gap) && (is_a_surname || is_a_direction || has_a_letter))
            .then_some("")
    }
}

/// Splits text into its terms.
pub(crate) fn terms(text: &str) -> Vec<Term> {
    let (mut all, mut part) = (Vec::<Term>::new(), 0);
    for (span, word) in words(text) {
        let gap = &text[all.last().map_or(0, |it| it.span.end)..span.start];
        if let Some(last) = all.last_mut()
            && let Some(joint) = last.joint(gap, &word)
        {
            (last.text, last.span.end) = ([last.text.as_str(), &word].join(joint), span.end);
            continue;
        }
        let is_a_new_part = gap.contains([',', ';', '\n']);
        part += usize::from(is_a_new_part);
        let is_short = Role::of(&word) == Role::Number || word.len() <= 2;
        let is_indoors =
            is_short && !is_a_new_part && all.last().is_some_and(|it| FLATS.contains(&it.text.as_str()));
        if let Some(last) = all
            .last_mut()
            .filter(|it| is_indoors || word == "floor" && it.text.ends_with(char::is_alphabetic))
        {
            last.is_indoors |= last.part == part;
        }
        let junction =
            word.strip_prefix('j').filter(|it| Role::of(it) == Role::Number).map(|it| ["junction", it]);
        let initials = INITIALS.iter().find(|(short, _)| *short == word).map(|(_, long)| *long);
        let plain = [word.as_str()];
        let pieces = junction.as_ref().map(|it| &it[..]).or(initials).unwrap_or(&plain);
        all.extend(pieces.iter().map(|it| Term { text: (*it).into(), span: span.clone(), part, is_indoors }));
    }
    for term in &mut all {
        if let Some(rest) = term.text.strip_prefix("mc").filter(|it| it.len() > 2) {
            term.text = format!("mac{rest}");
        }
    }
    all
}

/// The words of a name, with its short forms written out. Two spellings of one name have the same words.
pub fn words_of(name: &str) -> Vec<String> {
    let terms = terms(name);
    let in_full = |(at, term): (usize, &Term)| {
        let is_before_a_name =
            terms.get(at + 1).is_some_and(|it| it.part == term.part && Role::of(&it.text) == Role::Name);
        match long_forms(&term.text) {
            [_, title] if is_before_a_name && Role::of(title) == Role::Title => (*title).to_owned(),
            [long, ..]
                if term.text.len() > 1 && !["up", "low", "exit", "mid"].contains(&term.text.as_str()) =>
            {
                (*long).to_owned()
            }
            _ => term.text.clone(),
        }
    };
    terms.iter().enumerate().map(in_full).collect()
}

/// The first house number in some text, such as "14a" or "16-20".
pub(super) fn house_number(text: &str) -> Option<String> {
    terms(text).into_iter().find(Term::is_a_number).map(|it| it.text)
}

/// The plain numbers that a house number covers.
pub(super) fn numbers_covered(number: &str) -> Option<RangeInclusive<u16>> {
    let mut numbers = number
        .split('-')
        .filter_map(|it| it.split(|c: char| !c.is_ascii_digit()).next()?.parse::<u16>().ok());
    let first = numbers.next()?;
    let near = numbers.filter(|it| it.abs_diff(first) <= LONGEST_RUN);
    Some(near.fold(first..=first, |run, it| it.min(*run.start())..=it.max(*run.end())))
}
