//! Cuts RON text into words, punctuation and comments.

/// One piece of the text.
#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    /// How many line breaks come before it. Two make a blank line.
    pub breaks: usize,
}

const PUNCTUATION: [char; 8] = ['(', ')', '[', ']', '{', '}', ',', ':'];

impl Token<'_> {
    /// Whether it is a comment of either kind.
    pub fn is_comment(self) -> bool {
        self.text.starts_with('/')
    }

    /// Whether it is a name, a number or a string.
    pub fn is_word(self) -> bool {
        !self.is_comment() && !self.text.starts_with(PUNCTUATION)
    }
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200e}' | '\u{200f}' | '\u{feff}')
}

/// The tokens of a text. Its attributes, such as `#![enable(implicit_some)]`, are left out.
pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut rest, mut is_in_an_attribute) = (Vec::<Token<'_>>::new(), text, false);
    while let Some(start) = rest.find(|c| !is_space(c)) {
        let (text, after) = rest[start..].split_at(length(&rest[start..]));
        let token = Token { text: text.trim_end(), breaks: rest[..start].matches('\n').count() };
        is_in_an_attribute |= text.starts_with('#');
        if token.is_comment() || !is_in_an_attribute {
            tokens.push(token);
        }
        is_in_an_attribute &= text != "]";
        rest = after;
    }
    tokens
}

/// The length in bytes of the token that a text starts with.
fn length(text: &str) -> usize {
    if text.starts_with("//") {
        return text.find('\n').unwrap_or(text.len());
    }
    if text.starts_with("/*") {
        return block_comment_length(text);
    }
    let ends_a_word = |c| is_space(c) || PUNCTUATION.contains(&c) || matches!(c, '/' | '"' | '\'');
    let (word, rest) = text.split_at(text.find(ends_a_word).unwrap_or(text.len()));
    match rest.bytes().next() {
        Some(b'"') if let Some(hashes) = word.trim_start_matches('b').strip_prefix('r') => {
            let end = format!("\"{hashes}");
            rest[1..].find(&end).map_or(text.len(), |at| word.len() + 1 + at + end.len())
        }
        Some(quote @ (b'"' | b'\'')) => word.len() + quoted_length(rest, quote),
        _ => word.len().max(1),
    }
}

fn quoted_length(text: &str, quote: u8) -> usize {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((at, byte)) = bytes.next() {
        if byte == quote {
            return at + 1;
        }
        if byte == b'\\' {
            bytes.next();
        }
    }
    text.len()
}

/// The length of a block comment. They nest.
fn block_comment_length(text: &str) -> usize {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < text.len() {
        match &text.as_bytes()[at..] {
            [b'/', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    at
}
