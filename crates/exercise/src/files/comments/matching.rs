//! Finds what became of each item in an edit, and carries its comments there.

use std::collections::{HashMap, HashSet, VecDeque};

use super::tree::{Group, Item, Remarks};

/// The most pairs of changed items that are compared. Past that, they are taken to be in the same order.
const MAX_COMPARED: usize = 250_000;

/// How the elements of lists are matched.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lists {
    InTheSameOrder,
    /// They may have been added, removed, moved and changed.
    Edited,
}

/// Carries comments from an old tree to a new one.
pub(super) struct Carrier<'a> {
    pub lists: Lists,
    /// Whether to keep a field that has a comment and is not in the new tree, by its number among those.
    pub keeps: &'a dyn Fn(usize) -> bool,
    /// How many such fields have been met.
    pub unwritten: usize,
}

impl Carrier<'_> {
    /// Puts every comment of `old` somewhere in `new`. Those of an item that is gone stay where it was.
    pub fn carry(&mut self, old: &Group, new: &mut Group) {
        if !old.has_comments() {
            return;
        }
        (new.opening, new.closing) = (old.opening.clone(), old.closing.clone());
        let is_a_list = old.bracket == Some('[');
        let places = match old.items.first() {
            Some(Item { key: Some(_), .. }) => by_key(&old.items, &new.items),
            _ if is_a_list && self.lists == Lists::Edited => by_contents(&old.items, &new.items),
            _ => (0..old.items.len()).map(|at| Some(at).filter(|at| *at < new.items.len())).collect(),
        };
        let (unmoved, mut next) = (longest_rise(&places), 0);
        // What is left behind, by the new item that it comes before.
        let mut left: Vec<(Vec<Item>, Remarks)> = vec![Default::default(); new.items.len() + 1];
        for (at, item) in old.items.iter().enumerate() {
            let (kept, loose) = &mut left[next];
            match places[at] {
                Some(place) => {
                    self.carry_item(item, &mut new.items[place]);
                    if is_a_list {
                        loose.append(&mut new.items[place].loose);
                    }
                    next = if unmoved.contains(&at) { place + 1 } else { next };
                }
                None if !item.has_comments() => {}
                None if item.key.is_some() && self.keeps_the_next() => kept.push(item.clone()),
                None => loose.extend(item.comments().into_iter().chain([String::new()])),
            }
        }
        let mut items = std::mem::take(&mut new.items).into_iter();
        for (kept, loose) in left {
            new.items.extend(kept);
            match items.next() {
                Some(item) => new.items.push(Item { loose: [loose, item.loose].concat(), ..item }),
                None => new.closing = [loose, std::mem::take(&mut new.closing)].concat(),
            }
        }
    }

    fn keeps_the_next(&mut self) -> bool {
        self.unwritten += 1;
        (self.keeps)(self.unwritten - 1)
    }

    fn carry_item(&mut self, old: &Item, new: &mut Item) {
        (new.loose, new.above) = (old.loose.clone(), old.above.clone());
        (new.before, new.within, new.after) = (old.before.clone(), old.within.clone(), old.after.clone());
        match (&old.group, &mut new.group) {
            (Some(old), Some(new)) => self.carry(old, new),
            _ => new.above.extend(old.comments_inside().into_iter().filter(|it| !it.is_empty())),
        }
    }
}

/// Where each old item is among the new, by its key. A map can have a key twice, and only one is matched.
fn by_key(old: &[Item], new: &[Item]) -> Vec<Option<usize>> {
    let mut places: HashMap<_, _> = new.iter().enumerate().map(|(at, it)| (&it.key, at)).collect();
    old.iter().map(|it| places.remove(&it.key)).collect()
}

/// Every value in an item, each with the keys that lead to it.
fn values(item: &Item) -> Vec<String> {
    let key = item.key.as_deref().unwrap_or_default();
    let own = (!item.word.is_empty()).then(|| item.word.clone());
    let inner = item.group.iter().flat_map(|it| &it.items).flat_map(values);
    own.into_iter().chain(inner).map(|it| format!("{key}:{it}")).collect()
}

/// Where each old element of a list is among the new: one that is just the same, or else the most like it.
fn by_contents(old: &[Item], new: &[Item]) -> Vec<Option<usize>> {
    let [before, after] = [old, new].map(|items| items.iter().map(values).collect::<Vec<_>>());
    let mut places = vec![None; old.len()];
    // Matching the two ends first keeps twins apart.
    let head = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
    let tail =
        before[head..].iter().rev().zip(after[head..].iter().rev()).take_while(|(a, b)| a == b).count();
    let mut free = HashMap::<_, VecDeque<usize>>::new();
    for (at, values) in after.iter().enumerate().take(new.len() - tail).skip(head) {
        free.entry(values).or_default().push_back(at);
    }
    for (at, place) in places.iter_mut().enumerate() {
        *place = if at < head {
            Some(at)
        } else if at >= old.len() - tail {
            Some(at + new.len() - old.len())
        } else {
            free.get_mut(&before[at]).and_then(VecDeque::pop_front)
        };
    }
    let lost: Vec<usize> = (0..old.len()).filter(|at| places[*at].is_none()).collect();
    let mut found: Vec<usize> = free.into_values().flatten().collect();
    found.sort_unstable();
    // A plain value that has changed has nothing left to be known by.
    let are_plain = lost.len() == found.len() && lost.iter().all(|at| old[*at].group.is_none());
    let pairs = if are_plain || lost.len() * found.len() > MAX_COMPARED {
        lost.into_iter().zip(found).collect()
    } else {
        likest_first(&lost, &found, &before, &after)
    };
    let mut taken = HashSet::new();
    for (from, to) in pairs {
        if places[from].is_none() && taken.insert(to) {
            places[from] = Some(to);
        }
    }
    places
}

/// The pairs of an old and a new element that have a value in common, those with most first.
fn likest_first(
    lost: &[usize],
    found: &[usize],
    before: &[Vec<String>],
    after: &[Vec<String>],
) -> Vec<(usize, usize)> {
    let mut scored = Vec::new();
    for from in lost {
        let own: HashSet<&String> = before[*from].iter().collect();
        let shared = |to: &usize| (after[*to].iter().filter(|it| own.contains(it)).count(), *from, *to);
        scored.extend(found.iter().map(shared).filter(|(shared, ..)| *shared > 0));
    }
    scored.sort_by_key(|(shared, from, to)| (std::cmp::Reverse(*shared), from.abs_diff(*to)));
    scored.into_iter().map(|(_, from, to)| (from, to)).collect()
}

/// The most items that are still in their old order. The others are the ones that were moved.
fn longest_rise(places: &[Option<usize>]) -> HashSet<usize> {
    // For each length, the item that ends the lowest rise of that length.
    let (mut ends, mut earlier) = (Vec::<usize>::new(), vec![None; places.len()]);
    for (at, place) in places.iter().enumerate().filter(|(_, it)| it.is_some()) {
        let length = ends.partition_point(|end| places[*end] < *place);
        earlier[at] = ends[..length].last().copied();
        match ends.get_mut(length) {
            Some(end) => *end = at,
            None => ends.push(at),
        }
    }
    std::iter::successors(ends.last().copied(), |at| earlier[*at]).collect()
}
