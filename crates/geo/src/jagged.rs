//! Many short lists, kept in one long one.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// A numbered set of lists. A country has millions of them, and this form is quick to store and to read.
///
/// A list that is not there is empty, so a damaged file cannot cause a panic.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Jagged<T> {
    ends: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Jagged<T> {
    fn default() -> Self {
        Self { ends: Vec::new(), items: Vec::new() }
    }
}

impl<T> Jagged<T> {
    /// Sorts items into `count` lists, by the number beside each. They keep their order within a list.
    pub fn sorted(count: usize, mut numbered: Vec<(usize, T)>) -> Self {
        numbered.sort_by_key(|(number, _)| *number);
        let end = |list| numbered.partition_point(|(number, _)| *number <= list) as u32;
        Self { ends: (0..count).map(end).collect(), items: numbered.into_iter().map(|(_, it)| it).collect() }
    }

    /// Adds a list, and returns its number.
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) -> usize {
        self.items.extend(list);
        self.ends.push(self.items.len() as u32);
        self.ends.len() - 1
    }

    /// How many lists there are.
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// Where a list lies among [`Self::items`].
    pub fn range(&self, list: usize) -> Range<usize> {
        let Some(end) = self.ends.get(list) else { return 0..0 };
        let start = if list == 0 { 0 } else { self.ends[list - 1] };
        start as usize..(*end as usize).min(self.items.len())
    }

    /// One list.
    pub fn get(&self, list: usize) -> &[T] {
        self.items.get(self.range(list)).unwrap_or_default()
    }

    /// Every list, in order.
    pub fn lists(&self) -> impl Iterator<Item = &[T]> {
        (0..self.count()).map(|list| self.get(list))
    }

    /// The items of all the lists.
    pub fn items(&self) -> &[T] {
        &self.items
    }
}
