//! Keeps what has been worked out for a node of the roads.

use std::ops::Deref;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

/// The most nodes for which every result is kept. A schematic map has no more than this.
pub(crate) const SMALL_MAP: usize = 10_000;
/// How many of the latest results are sure to be kept on a street map.
const RECENT: usize = 64;

/// Results by the number of a node.
#[derive(Debug)]
pub(crate) enum Memo<T> {
    Every(Vec<OnceLock<T>>),
    /// The latest results, and those before them.
    Recent(Mutex<[FxHashMap<usize, Arc<T>>; 2]>),
}

/// A result that is in use.
#[derive(Debug)]
pub enum Held<'a, T> {
    Kept(&'a T),
    Shared(Arc<T>),
}

impl<T> Deref for Held<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        match self {
            Self::Kept(it) => it,
            Self::Shared(it) => it,
        }
    }
}

impl<T> Memo<T> {
    /// A memo that keeps the result for each of so many nodes.
    pub fn every(nodes: usize) -> Self {
        Self::Every(std::iter::repeat_with(OnceLock::new).take(nodes).collect())
    }

    /// A memo that keeps only the latest results.
    pub fn recent() -> Self {
        Self::Recent(Mutex::default())
    }

    /// The result for a node, which `work` gives if it is not kept.
    pub fn get(&self, node: usize, work: impl FnOnce() -> T) -> Held<'_, T> {
        let generations = match self {
            Self::Every(all) => return Held::Kept(all[node].get_or_init(work)),
            Self::Recent(generations) => generations,
        };
        let lock = || generations.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = lock().iter().find_map(|it| it.get(&node)).cloned();
        let result = kept.unwrap_or_else(|| Arc::new(work()));
        let [latest, earlier] = &mut *lock();
        if latest.len() >= RECENT {
            *earlier = std::mem::take(latest);
        }
        latest.insert(node, Arc::clone(&result));
        Held::Shared(result)
    }
}
