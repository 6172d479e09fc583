//! Writes a tree as text. Brackets that fit on one line stay on it, unless a comment in them needs its own.

use super::tree::{Group, Item};

const INDENT: &str = "    ";

fn ends_its_line(comment: impl AsRef<str>) -> bool {
    comment.as_ref().starts_with("//")
}

impl Group {
    /// Writes a whole file.
    pub fn print(&self) -> String {
        let mut page = Page(String::new());
        page.tall(self, 0);
        page.0.trim().to_owned() + "\n"
    }

    fn needs_lines(&self) -> bool {
        let needs_a_line = |it: &Item| {
            !it.loose.is_empty()
                || !it.above.is_empty()
                || it.within.iter().chain(&it.after).any(ends_its_line)
                || it.group.as_ref().is_some_and(Self::needs_lines)
        };
        self.is_tall
            || self.opening.iter().any(ends_its_line)
            || !self.closing.is_empty()
            || self.items.iter().any(needs_a_line)
    }
}

/// The text so far.
struct Page(String);

impl Page {
    fn new_line(&mut self, depth: usize) {
        self.0.push('\n');
        self.0.push_str(&INDENT.repeat(depth));
    }

    /// Writes comments on lines of their own. Blank lines never come two together.
    fn lines(&mut self, comments: &[String], depth: usize) {
        for comment in comments {
            if !comment.is_empty() {
                self.new_line(depth);
                self.0.push_str(comment);
            } else if !self.0.ends_with('\n') {
                self.0.push('\n');
            }
        }
    }

    /// Writes comments that something follows on the same line, if it can.
    fn leading(&mut self, comments: &[String], depth: usize) {
        for comment in comments {
            self.0.push_str(comment);
            if ends_its_line(comment) {
                self.new_line(depth + 1);
            } else {
                self.0.push(' ');
            }
        }
    }

    /// Writes comments after what is on the line.
    fn trailing(&mut self, comments: &[String], depth: usize) {
        for (at, comment) in comments.iter().enumerate() {
            if comments[..at].last().is_some_and(ends_its_line) {
                self.new_line(depth);
            } else {
                self.0.push(' ');
            }
            self.0.push_str(comment);
        }
    }

    fn item(&mut self, item: &Item, depth: usize) {
        self.leading(&item.before, depth);
        if let Some(key) = &item.key {
            self.0.push_str(key);
            self.0.push_str(": ");
        }
        self.leading(&item.within, depth);
        self.0.push_str(&item.word);
        let Some(group) = &item.group else { return };
        self.0.extend(group.bracket);
        self.trailing(&group.opening, depth + 1);
        if group.needs_lines() {
            self.tall(group, depth + 1);
            self.new_line(depth);
        } else {
            for (at, item) in group.items.iter().enumerate() {
                self.0.push_str(if at > 0 { ", " } else { "" });
                self.item(item, depth);
                self.trailing(&item.after, depth);
            }
        }
        self.0.push(match group.bracket {
            Some('[') => ']',
            Some('{') => '}',
            _ => ')',
        });
    }

    /// Writes a group's items with a line each.
    fn tall(&mut self, group: &Group, depth: usize) {
        for item in &group.items {
            self.lines(&item.loose, depth);
            self.lines(&item.above, depth);
            self.new_line(depth);
            self.item(item, depth);
            self.0.extend(group.bracket.map(|_| ','));
            self.trailing(&item.after, depth);
        }
        self.lines(&group.closing, depth);
        self.0.truncate(self.0.trim_end_matches('\n').len());
    }
}
