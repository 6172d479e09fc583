//! The words of an address, and which of them its house, street and town account for.
//!
//! A word that nothing accounts for may be a village that the gazetteer lacks, so it makes the town doubtful.

use std::ops::Range;

use dispatch_rules::text::words;

/// Words that make the name before them a street's, not the town's: "Naas Road" is in Dublin.
const STREET_WORDS: &str = "road rd street st avenue ave park lane drive close court terrace square quay \
    place grove crescent way view heights estate gardens row house hill lawn bypass rise walk green \
    meadows villas lawns mews parade downs manor cottages yard boulevard dr tce cres";
/// Words for a building or a landmark. "Naas Hospital" is in Naas.
const SPOT_WORDS: &str = "airport apartments arena bank bar beach bridge building cafe campus canal castle \
    cathedral cemetery center centre chapel chemist chipper church cinema clinic club college cottage \
    course creche crossroads depot exchange exit factory farm farmyard field flats footpath forest garage \
    grounds gym hall harbour home hospital hostel hotel inn junction lake library lodge loop marina market \
    mart motorway office pharmacy pier pitch playground pool port providers pub quarry racecourse \
    restaurant river room roundabout school shelter shop showgrounds site slipway stadium station stop \
    store strand supermarket surgery university wall woods works";
/// The kinds of building that a city has, and a village is unlikely to.
const CITY_SPOTS: &str = "airport apartments arena campus cathedral cinema clinic college flats hospital \
    hotel library market stadium station university";
/// Words that join the pieces of an address, or say which part of a town is meant.
const LINKING_WORDS: &str = "in at on of off by to from near nr outside opposite beside behind past before \
    after and just co county city town village area upper lower north south east west ireland eire \
    republic eircode apt apartment flat unit no floor northbound southbound eastbound westbound";
const ARTICLES: &str = "the a";
/// How many words of an address are read. The town comes last, so a long address is read from its end.
const MAX_WORDS: usize = 16;

/// What a word does in an address.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// Anything with a digit: a house's number, a road's, or a piece of an Eircode.
    Number,
    Street,
    Spot,
    Link,
    Article,
    /// Any other word, which is taken to be the name of something.
    Name,
}

/// One word of an address.
#[derive(Debug)]
pub(super) struct Word {
    pub span: Range<usize>,
    pub folded: String,
    pub kind: Kind,
    /// Which of the address's parts it is in. Commas and line breaks divide the parts.
    pub part: usize,
}

/// An address as its words.
pub(super) struct Wording {
    pub words: Vec<Word>,
}

impl Kind {
    /// The kind of a folded word.
    pub fn of(word: &str) -> Self {
        if word.contains(|c: char| c.is_ascii_digit()) {
            return Self::Number;
        }
        let lists = [
            (STREET_WORDS, Self::Street),
            (SPOT_WORDS, Self::Spot),
            (LINKING_WORDS, Self::Link),
            (ARTICLES, Self::Article),
        ];
        lists.into_iter().find(|(list, _)| list.split(' ').any(|it| it == word)).map_or(Self::Name, |it| it.1)
    }
}

impl Word {
    /// Whether it is a house's number, such as 14 or 14A, and not a road's or an Eircode.
    fn is_a_house_number(&self) -> bool {
        self.folded.starts_with(|c: char| c.is_ascii_digit())
    }
}

impl Wording {
    /// Splits the end of `text` into words.
    pub fn new(text: &str) -> Self {
        let mut all: Vec<_> = words(text).collect();
        let last = all.split_off(all.len().saturating_sub(MAX_WORDS));
        let (mut part, mut end) = (0, 0);
        let word = |(span, folded): (Range<usize>, String)| {
            part += usize::from(text[end..span.start].contains([',', ';', '\n']));
            end = span.end;
            Word { span, kind: Kind::of(&folded), folded, part }
        };
        Self { words: last.into_iter().map(word).collect() }
    }

    /// The folded word at `index`, which is empty past the end.
    pub fn word(&self, index: usize) -> &str {
        self.words.get(index).map_or("", |it| &it.folded)
    }

    /// The words before the one at `index` in its part, nearest first.
    pub fn before(&self, index: usize) -> impl Iterator<Item = &Word> {
        self.words[..index].iter().rev().take_while(move |it| it.part == self.words[index].part)
    }

    /// The words after the one at `index` in its part.
    pub fn after(&self, index: usize) -> impl Iterator<Item = &Word> {
        self.words[index + 1..].iter().take_while(move |it| it.part == self.words[index].part)
    }

    /// Whether the word at `index` ends the name of a street, as "Naas" does in "Naas Road".
    pub fn names_a_street(&self, index: usize) -> bool {
        self.after(index).next().is_some_and(|it| it.kind == Kind::Street)
    }

    /// Whether the words from `first` to `last` are only a piece of a person's or a street's name.
    ///
    /// "Ennis" is, in "Mary Ennis, 3 Foxglove Rise" and in "3 Ennis Wood Road".
    pub fn is_in_a_longer_name(&self, first: usize, last: usize) -> bool {
        let Some(before) = self.before(first).next() else { return false };
        if before.is_a_house_number() {
            let next = self.after(last).find(|it| it.kind != Kind::Name);
            return next.is_some_and(|it| it.kind == Kind::Street);
        }
        self.before(first).all(|it| it.kind == Kind::Name)
            && self.words[last + 1..].iter().any(|it| it.kind == Kind::Street)
    }

    /// Whether the words from `first` to `last` are in a piece like "7 Oakfield" or "the bus shelter".
    pub fn describes_the_scene(&self, first: usize, last: usize) -> bool {
        let opening = self.before(first).find(|it| it.kind != Kind::Name);
        opening.is_some_and(|it| it.is_a_house_number() || it.kind == Kind::Article)
            || self.after(last).any(|it| matches!(it.kind, Kind::Street | Kind::Spot))
    }

    /// The words that the house, the street and the spot do not account for, if `town` spans the town.
    ///
    /// Less is accounted for when the town `is_a_county` too, since a mistake there is a long way out.
    pub fn loose_words(&self, town: &Range<usize>, is_a_county: bool) -> impl Iterator<Item = &Word> {
        let is_loose = move |(index, word): &(usize, &Word)| {
            word.kind == Kind::Name
                && !town.contains(&word.span.start)
                && !self.is_in_a_street_or_spot(*index, town, is_a_county)
                && !self.names_a_house(*index, town, is_a_county)
        };
        self.words.iter().enumerate().filter(is_loose).map(|(_, word)| word)
    }

    /// Whether a word belongs to something like "Larch Grove", "14 Oakfield" or "the GAA pitch".
    fn is_in_a_street_or_spot(&self, index: usize, town: &Range<usize>, is_a_county: bool) -> bool {
        let is_not_the_town = |it: &&Word| !town.contains(&it.span.start);
        let before = || self.before(index).take_while(is_not_the_town);
        let after = || self.after(index).take_while(is_not_the_town);
        // "Dromina church, Cork" is anywhere in the county, but "the parish church, Cork" and
        // "Mercy Hospital, Cork" are in the city.
        let may_be_a_spot = !is_a_county
            || self.words[index].span.start >= town.end
            || before().any(|it| it.kind == Kind::Article)
            || after().any(|word| CITY_SPOTS.split(' ').any(|it| it == word.folded));
        let mut ahead = after().take_while(|it| !it.is_a_house_number());
        if ahead.any(|it| it.kind == Kind::Street || (it.kind == Kind::Spot && may_be_a_spot)) {
            return true;
        }
        let shares_the_towns_part = after().count() < self.after(index).count();
        match before().find(|it| it.kind != Kind::Name) {
            Some(it) if it.is_a_house_number() => !(is_a_county && shares_the_towns_part),
            Some(it) => it.kind == Kind::Article && !is_a_county,
            None => false,
        }
    }

    /// Whether a word comes before a street that comes before the town, and so names a house or who is in it.
    fn names_a_house(&self, index: usize, town: &Range<usize>, is_a_county: bool) -> bool {
        let is_alone = self.before(index).chain(self.after(index)).next().is_none();
        let mut between = self.words[index..].iter().take_while(|it| it.span.start < town.start);
        between.any(|it| it.kind == Kind::Street) && !(is_a_county && is_alone)
    }
}
