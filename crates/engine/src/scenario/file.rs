//! A scenario as RON text, and the line of that text that a problem is on.

use dispatch_rules::rule_set::ron_options;

use super::{Place, Problem, Scenario};

const HEADING: &str = "// A scenario for Dispatch Console. Its callers are fiction.";

impl Scenario {
    /// The size of the largest scenario file that is read, in megabytes.
    pub const LARGEST_MB: u64 = 4;
    const DEEPEST: usize = 32;

    /// Reads a scenario from RON text. An error names its line.
    pub fn from_ron(text: &str) -> Result<Self, String> {
        // Text that has been through an email or a web page gains spaces that RON does not know.
        Self::parse(text).or_else(|_| Self::parse(&text.replace(['\u{a0}', '\u{202f}'], " ")))
    }

    fn parse(text: &str) -> Result<Self, String> {
        let scenario: Self =
            ron_options().with_recursion_limit(Self::DEEPEST).from_str(text).map_err(|error| {
                let cause: String = match error.code {
                    ron::Error::ExceededRecursionLimit => {
                        format!("brackets go at most {} deep", Self::DEEPEST)
                    }
                    _ if text.contains(['“', '”']) && !text.contains('"') => {
                        "its quotation marks are curly. Change them to straight ones".into()
                    }
                    cause => cause.to_string().chars().take(600).collect(),
                };
                format!("line {}: {cause}", error.span.end.line)
            })?;
        if scenario.format != Self::FORMAT {
            return Err(format!("line 1: a scenario starts with (format: {},", Self::FORMAT));
        }
        Ok(scenario)
    }

    /// Writes the scenario as RON text, laid out for a person to edit.
    pub fn to_ron(&self) -> Result<String, ron::Error> {
        let layout = ron::ser::PrettyConfig::new().new_line("\n").escape_strings(true);
        let text = close_up(&plain_apostrophes(&ron_options().to_string_pretty(self, layout)?));
        Ok(format!("{HEADING}\n{text}\n"))
    }
}

/// Unescapes apostrophes. RON's writer escapes every one, which is hard on the eye in speech.
fn plain_apostrophes(text: &str) -> String {
    text.split(r"\\").map(|part| part.replace(r"\'", "'")).collect::<Vec<_>>().join(r"\\")
}

/// Puts each cue on one line, and any other brackets whose contents fit on one.
fn close_up(text: &str) -> String {
    const WIDEST: usize = 110;
    let (mut lines, mut open) = (Vec::<String>::new(), Vec::new());
    for line in text.lines() {
        if line.trim_start().starts_with([')', ']', '}'])
            && let Some(start) = open.pop()
            && let Some(field) =
                open.get(1).map(|at: &usize| lines[*at].trim()).or_else(|| (open.len() == 1).then_some(""))
        {
            let inside: Vec<&str> = lines[start + 1..].iter().map(|it| it.trim()).collect();
            let joined = format!("{}{}{}", lines[start], inside.join(" ").trim_end_matches(','), line.trim());
            let is_flat = inside.iter().all(|it| it.ends_with(','));
            let stays_a_list = ["timeline: [", "callers: ["].contains(&lines[start].trim());
            if field == "timeline: [" || (is_flat && !stays_a_list && joined.chars().count() <= WIDEST) {
                lines.truncate(start);
                lines.push(joined);
                continue;
            }
        }
        open.extend(line.ends_with(['(', '[', '{']).then_some(lines.len()));
        lines.push(line.into());
    }
    lines.join("\n")
}

impl Problem {
    /// The line, counted from 1, that the problem is on in the text that its scenario was read from.
    pub fn line_in(&self, text: &str) -> usize {
        let keys = keys(text);
        let find = |list: &str, key: &str, index: usize| {
            let start = keys.iter().position(|it| it.name == list && it.depth == 1)?;
            let inside = keys[start + 1..].iter().take_while(|it| it.depth > 1);
            inside.filter(|it| it.name == key && it.depth == 3).nth(index).map(|it| it.at)
        };
        let start = match self.place {
            Place::Field(name) => keys.iter().find(|it| it.name == name && it.depth == 1).map(|it| it.at),
            Place::Caller(index) => find("callers", "id", index),
            Place::Cue(index) => find("timeline", "inject", index),
        };
        let start = start.unwrap_or(0);
        let quoted = self.quoting.as_ref().and_then(|it| text[start..].find(it.as_str())).unwrap_or(0);
        1 + text[..start + quoted].matches('\n').count()
    }
}

struct Key<'a> {
    name: &'a str,
    depth: usize,
    at: usize,
}

/// Each `name:` that is not in a string or a comment. The parser keeps no positions.
fn keys(text: &str) -> Vec<Key<'_>> {
    let (mut keys, mut depth, mut bytes) = (Vec::new(), 0_usize, text.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            b'/' if text[at..].starts_with("//") => _ = bytes.find(|(_, byte)| *byte == b'\n'),
            b'/' if text[at..].starts_with("/*") => {
                _ = bytes.find(|(end, _)| *end > at + 2 && text.as_bytes()[..=*end].ends_with(b"*/"))
            }
            b'"' => skip_string(&mut bytes),
            b':' => {
                let before = text[..at].trim_end();
                let start = before.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_').len();
                keys.push(Key { name: &before[start..], depth, at: start });
            }
            _ => {}
        }
    }
    keys
}

/// Moves past a string, from just inside its opening quotation mark.
fn skip_string(bytes: &mut impl Iterator<Item = (usize, u8)>) {
    while bytes.find(|(_, byte)| b"\"\\".contains(byte)).is_some_and(|(_, byte)| byte == b'\\') {
        bytes.next();
    }
}
