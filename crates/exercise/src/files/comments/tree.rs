//! RON text as a tree, with each comment on the item that it is about.

use super::tokens::{Token, tokens};

/// Some comments, in order. Among those on lines of their own, an empty one is a blank line.
pub(super) type Remarks = Vec<String>;

/// A pair of brackets and what is in them, or the whole file.
#[derive(Clone, Default)]
pub(super) struct Group {
    /// The opening bracket. The whole file has none.
    pub bracket: Option<char>,
    pub items: Vec<Item>,
    /// Whether its items have a line each.
    pub is_tall: bool,
    /// The comments on the line of the opening bracket.
    pub opening: Remarks,
    /// The comments on lines of their own after the last item.
    pub closing: Remarks,
}

/// A field, an entry of a map, or an element of a list or a tuple.
#[derive(Clone, Default)]
pub(super) struct Item {
    pub key: Option<String>,
    /// The value if it has no brackets, or else any name before them.
    pub word: String,
    pub group: Option<Group>,
    /// The comments that a blank line parts from the item. They mark a place in a list, and stay there.
    pub loose: Remarks,
    /// The comments on the lines just above.
    pub above: Remarks,
    /// The comments on the item's own line: before it, between its key and its value, and after it.
    pub before: Remarks,
    pub within: Remarks,
    pub after: Remarks,
}

/// The comments between two items, or between an item and a bracket.
#[derive(Default)]
struct Gap {
    /// Those on the line of what came before.
    trailing: Remarks,
    lines: Remarks,
    /// Those on the line of the next item.
    leading: Remarks,
}

struct Reader<'a> {
    rest: &'a [Token<'a>],
}

impl Group {
    /// Reads a whole file. It has to be RON that has been parsed already, so it is sound and not too deep.
    pub fn read(text: &str) -> Self {
        let mut tokens = tokens(text);
        if let Some(first) = tokens.first_mut() {
            first.breaks = 1;
        }
        Reader { rest: &tokens }.group(None)
    }

    /// Whether there is a comment anywhere in it.
    pub fn has_comments(&self) -> bool {
        !self.opening.is_empty() || !self.closing.is_empty() || self.items.iter().any(Item::has_comments)
    }

    /// Every comment in it, in order.
    fn comments(&self) -> Remarks {
        let of_items = self.items.iter().flat_map(Item::comments);
        self.opening.iter().cloned().chain(of_items).chain(self.closing.iter().cloned()).collect()
    }
}

impl Item {
    /// Whether there is a comment on it or in it.
    pub fn has_comments(&self) -> bool {
        [&self.loose, &self.above, &self.before, &self.within, &self.after].iter().any(|it| !it.is_empty())
            || self.group.as_ref().is_some_and(Group::has_comments)
    }

    /// Every comment on it and in it, in order.
    pub fn comments(&self) -> Remarks {
        let first = [&self.loose, &self.above, &self.before, &self.within].into_iter().flatten().cloned();
        first.chain(self.comments_inside()).chain(self.after.iter().cloned()).collect()
    }

    /// Every comment inside its brackets.
    pub fn comments_inside(&self) -> Remarks {
        self.group.as_ref().map(Group::comments).unwrap_or_default()
    }

    /// Takes a value out of `Some(..)`, which is not written.
    fn unwrapped(mut self) -> Self {
        let is_wrapped = |it: &mut Group| self.word == "Some" && it.items.len() == 1;
        let Some(mut wrapper) = self.group.take_if(is_wrapped) else { return self };
        let value = wrapper.items.remove(0);
        let is_said = |it: &String| !it.is_empty();
        let early = [wrapper.opening, value.loose, value.above, value.before, value.within];
        self.within.extend(early.into_iter().flatten().filter(is_said));
        self.after.extend(value.after.into_iter().chain(wrapper.closing).filter(is_said));
        Self { word: value.word, group: value.group, ..self }
    }
}

impl<'a> Reader<'a> {
    fn take_if(&mut self, is_wanted: impl Fn(Token<'a>) -> bool) -> Option<Token<'a>> {
        let (first, rest) = self.rest.split_first().filter(|(first, _)| is_wanted(**first))?;
        self.rest = rest;
        Some(*first)
    }

    /// Takes the next token that is not a comment, if it is wanted. The comments before it go to `passed`.
    fn reach(&mut self, is_wanted: impl Fn(Token<'a>) -> bool, passed: &mut Remarks) -> Option<&'a str> {
        let at = self.rest.iter().position(|it| !it.is_comment()).filter(|at| is_wanted(self.rest[*at]))?;
        passed.extend(self.rest[..at].iter().map(|it| said(*it)));
        let text = self.rest[at].text;
        self.rest = &self.rest[at + 1..];
        Some(text)
    }

    fn is_at_an_item(&self) -> bool {
        self.rest.first().is_some_and(|it| it.is_word() || opens(*it))
    }

    /// Reads from just after an opening bracket to just after its closing one.
    fn group(&mut self, bracket: Option<char>) -> Group {
        let is_tall = self.rest.first().is_some_and(|it| it.breaks > 0);
        let mut group = Group { bracket, is_tall, ..Group::default() };
        loop {
            let Gap { trailing, mut lines, leading } = self.gap(group.items.is_empty());
            match group.items.last_mut() {
                Some(last) => last.after.extend(trailing),
                None => group.opening = trailing,
            }
            if !self.is_at_an_item() {
                self.take_if(|_| true);
                return Group { closing: lines, ..group };
            }
            let last_blank = lines.iter().rposition(String::is_empty).filter(|at| *at > 0);
            let above = lines.split_off(last_blank.map_or(0, |at| at + 1));
            group.items.push(Item { loose: lines, above, before: leading, ..self.item() });
        }
    }

    fn item(&mut self) -> Item {
        let mut item = Item::default();
        let mut word = self.reach(Token::is_word, &mut item.within);
        if self.reach(|it| it.text == ":", &mut item.within).is_some() {
            item.key = word.map(String::from);
            word = self.reach(Token::is_word, &mut item.within);
        }
        item.word = word.unwrap_or_default().into();
        item.group = self.reach(opens, &mut item.within).map(|bracket| self.group(bracket.chars().next()));
        item.unwrapped()
    }

    /// Reads the comments and the comma up to the next item or closing bracket.
    fn gap(&mut self, is_first: bool) -> Gap {
        let (mut gap, mut is_past_the_comma, mut is_on_a_new_line) = (Gap::default(), is_first, false);
        loop {
            let breaks = self.rest.first().map_or(0, |it| it.breaks);
            if breaks > 0 {
                let line = if is_on_a_new_line { &mut gap.lines } else { &mut gap.trailing };
                line.append(&mut gap.leading);
                gap.lines.extend((breaks > 1).then(String::new));
                is_on_a_new_line = true;
            }
            match self.take_if(|it| it.is_comment() || it.text == ",") {
                Some(token) if !token.is_comment() => is_past_the_comma = true,
                Some(token) if is_past_the_comma || is_on_a_new_line => gap.leading.push(said(token)),
                Some(token) => gap.trailing.push(said(token)),
                None => break,
            }
        }
        if !self.is_at_an_item() {
            let line = if is_on_a_new_line { &mut gap.lines } else { &mut gap.trailing };
            line.append(&mut gap.leading);
        }
        if gap.lines.iter().all(String::is_empty) {
            gap.lines.clear();
        }
        gap
    }
}

fn opens(token: Token<'_>) -> bool {
    matches!(token.text, "(" | "[" | "{")
}

/// A comment's text, with the line ends that the rest of the file is written with.
fn said(comment: Token<'_>) -> String {
    comment.text.replace("\r\n", "\n")
}
