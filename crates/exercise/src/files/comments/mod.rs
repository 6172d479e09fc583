//! Keeps a scenario file's comments through edits, since the RON crate reads past them.
//!
//! The text is read as a tree with each comment on the item that it is about (`tokens`, `tree`). After an edit
//! the scenario is written afresh, the comments are carried to the items that match (`matching`), and the tree
//! is printed (`printing`).

mod matching;
mod printing;
mod tokens;
mod tree;

use std::sync::Arc;

use dispatch_engine::scenario::Scenario;

use self::matching::{Carrier, Lists};
use self::tree::Group;

/// The comments of a scenario, each in its place. The default has none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Comments {
    /// The scenario as it was last followed, written with its comments.
    text: Option<Arc<str>>,
    /// Whether any is inside the scenario's brackets, where an edit could move it.
    are_inside: bool,
}

impl Comments {
    /// The comments in the `text` that `scenario` was read from.
    pub fn of(text: &str, scenario: &Scenario) -> Self {
        let file = Group::read(text);
        if !file.has_comments() {
            return Self::default();
        }
        let are_inside = file.items.iter().flat_map(|it| &it.group).any(Group::has_comments);
        // A person may spell a value in another way than it is written, so only its position tells which it is.
        let rewritten = carry(&file, scenario, Lists::InTheSameOrder);
        Self { text: Some(rewritten.as_deref().unwrap_or(text).into()), are_inside }
    }

    /// Moves the comments to where they belong in the edited `scenario`.
    ///
    /// The smaller the edit the surer that is, so an editor calls this after each one.
    pub fn follow(&mut self, scenario: &Scenario) {
        if self.are_inside
            && let Ok(text) = self.write(scenario)
        {
            self.text = Some(text.into());
        }
    }

    /// Writes `scenario` as RON, with these comments.
    pub fn write(&self, scenario: &Scenario) -> Result<String, ron::Error> {
        match &self.text {
            Some(text) => carry(&Group::read(text), scenario, Lists::Edited),
            None => scenario.to_ron(),
        }
    }
}

/// Writes `scenario` with the comments of the `old` file.
///
/// A field at its default is not usually written. One that has a comment is, for as long as that is its value,
/// since the comment would make no sense without it.
fn carry(old: &Group, scenario: &Scenario, lists: Lists) -> Result<String, ron::Error> {
    let mut plain = Group::read(&scenario.to_ron()?);
    for item in &mut plain.items {
        item.above.clear();
    }
    let write = |keeps: &dyn Fn(usize) -> bool| {
        let (mut new, mut carrier) = (plain.clone(), Carrier { lists, keeps, unwritten: 0 });
        carrier.carry(old, &mut new);
        (new.print(), carrier.unwritten)
    };
    let says_the_same = |text: &str| Scenario::from_ron(text).is_ok_and(|it| it == *scenario);
    let (text, unwritten) = write(&|_| true);
    if unwritten == 0 || says_the_same(&text) {
        return Ok(text);
    }
    let kept: Vec<bool> = (0..unwritten).map(|field| says_the_same(&write(&|it| it == field).0)).collect();
    Ok(write(&|field| kept[field]).0)
}
