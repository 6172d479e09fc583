//! Reads a command's arguments, noting at each what could have gone there.

use dispatch_engine::room::describe::summary;
use dispatch_engine::room::incident::{Incident, IncidentId};
use dispatch_engine::room::{Centre, Reason};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::terms::Priority;
use dispatch_rules::text::{Named, excerpt, fold, list, words};

use super::Given;

/// One answer that is offered for an argument.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    /// The text that choosing it adds to the command.
    pub word: String,
    pub label: String,
    /// A short note that is shown beside the label.
    pub detail: String,
    /// The priority whose colour it is shown in, if any.
    pub priority: Option<Priority>,
}

impl Choice {
    /// A choice that types `word` and is shown as `label`.
    pub fn new(word: impl ToString, label: impl ToString) -> Self {
        Self { word: word.to_string(), label: label.to_string(), detail: String::new(), priority: None }
    }

    /// A choice that is shown just as it is typed.
    pub fn plain(word: impl ToString) -> Self {
        Self::new(word.to_string(), word)
    }

    /// The choice for one of a fixed set of named values.
    pub fn of(named: impl Named) -> Self {
        Self::new(named.word(), named.label())
    }

    /// The same choice, with a note to show beside its label.
    pub fn detail(self, detail: impl ToString) -> Self {
        Self { detail: detail.to_string(), ..self }
    }

    /// The same choice, marked with a priority.
    pub fn priority(self, priority: Option<Priority>) -> Self {
        Self { priority, ..self }
    }

    fn fits(&self, typed: &[String]) -> bool {
        let own = || words(&self.label).map(|(_, word)| word).chain([fold(&self.word)]);
        typed
            .iter()
            .all(|typed| own().any(|word| word.starts_with(typed) || word.trim_start_matches('0') == typed))
    }
}

/// The word that confirms a command.
const CONFIRM: &str = "confirm";

/// Why a command has to be confirmed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Confirmation {
    /// It is hard to undo, but may well be what is wanted.
    Check,
    /// It goes against the standard, so the usual answer is to go back.
    Objection,
}

/// The question for the argument that is being typed, and the answers on offer.
#[derive(Clone, Debug, PartialEq)]
pub struct Prompt {
    /// The byte in the line at which the answer starts.
    pub at: usize,
    pub question: String,
    /// The choices that fit what has been typed of the answer.
    pub choices: Vec<Choice>,
    /// Whether any text will do, so that the choices are only suggestions.
    pub free: bool,
    /// Set if it only asks whether to go ahead. Its one choice then does so.
    pub confirmation: Option<Confirmation>,
    /// Whether the choices came from a search for the answer, and so need no narrowing.
    searched: bool,
}

impl Prompt {
    /// The choices that have every word typed, the closest first.
    pub fn narrowed_by(&self, answer: &str) -> Vec<Choice> {
        let typed: Vec<String> = words(answer).map(|(_, word)| word).take(12).collect();
        let mut choices: Vec<Choice> =
            self.choices.iter().filter(|choice| choice.fits(&typed)).cloned().collect();
        let begun = fold(answer);
        choices.sort_by_cached_key(|choice| {
            let word = fold(&choice.word);
            (word != begun, !word.starts_with(&begun))
        });
        choices
    }

    /// Gives `line` with `choice` in place of what was typed as the answer.
    pub fn complete(&self, line: &str, choice: &Choice) -> String {
        format!("{} {} ", line[..self.at].trim_end(), choice.word).trim_start().to_owned()
    }
}

/// Why a command cannot be carried out as it stands, as a sentence for the person who typed it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct Problem {
    message: String,
    /// Whether nothing is wrong so far, and the command only needs more.
    pub unfinished: bool,
}

impl Problem {
    /// A problem with what was typed, as opposed to something still missing.
    pub fn wrong(message: impl ToString) -> Self {
        Self { message: message.to_string(), unfinished: false }
    }
}

/// A cursor over a command's text, which records a prompt for each argument that is asked for.
pub(super) struct Args<'a> {
    line: &'a str,
    at: usize,
    prompts: Vec<Prompt>,
    /// The incident that a button named, until it has been read.
    pub named: Option<IncidentId>,
    /// What else a button has settled.
    pub given: Given,
}

impl<'a> Args<'a> {
    /// A cursor at the first word of `line`.
    pub fn new(line: &'a str) -> Self {
        Self {
            line,
            at: line.len() - line.trim_start().len(),
            prompts: Vec::new(),
            named: None,
            given: Given::Nothing,
        }
    }

    /// All that has not been read, without any space that ends it.
    pub fn remaining(&self) -> &'a str {
        self.line[self.at..].trim_end()
    }

    /// All that has not been read, with any space that ends it.
    pub fn unread(&self) -> &'a str {
        &self.line[self.at..]
    }

    /// Whether nothing follows, not even a space that asks for what could.
    pub fn is_bare(&self) -> bool {
        self.remaining().is_empty() && !self.line.ends_with(char::is_whitespace)
    }

    /// Takes the next `bytes` bytes, and skips the space after them.
    pub fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.line[self.at..].split_at(bytes);
        self.at = self.line.len() - rest.trim_start().len();
        taken
    }

    /// The next word, without taking it. It is empty at the end of the line.
    pub fn next_word(&self) -> &'a str {
        self.remaining().split_whitespace().next().unwrap_or("")
    }

    /// Notes what could come next, and fails if nothing does.
    fn ask(
        &mut self,
        question: &str,
        choices: Vec<Choice>,
        free: bool,
        searched: bool,
    ) -> Result<(), Problem> {
        let message = match choices.len() {
            1..=12 if !free && !searched => {
                format!("{question} Add {}.", list(choices.iter().map(|it| &it.word), "or"))
            }
            _ => format!("{question} Add it to the command."),
        };
        let (at, question) = (self.at, question.into());
        self.prompts.push(Prompt { at, question, choices, free, confirmation: None, searched });
        if self.remaining().is_empty() {
            return Err(Problem { message, unfinished: true });
        }
        Ok(())
    }

    /// Offers the results of a search for what remains. The caller reads the answer itself.
    pub fn offer(&mut self, question: &str, found: Vec<Choice>) -> Result<(), Problem> {
        self.ask(question, found, false, true)
    }

    /// Takes one word, which need not be among the choices.
    pub fn word(&mut self, question: &str, choices: Vec<Choice>) -> Result<&'a str, Problem> {
        self.ask(question, choices, false, false)?;
        Ok(self.advance(self.next_word().len()))
    }

    /// Takes one word, for which the choices are only suggestions: 2 is not the start of 25.
    pub fn any_word(&mut self, question: &str, suggestions: Vec<Choice>) -> Result<&'a str, Problem> {
        self.ask(question, suggestions, true, false)?;
        Ok(self.advance(self.next_word().len()))
    }

    /// Takes one word, if there is one.
    pub fn optional_word(&mut self, question: &str, choices: Vec<Choice>) -> Option<&'a str> {
        self.word(question, choices).ok()
    }

    /// Takes one word, which must be among the choices, and gives the item that goes with it.
    pub fn pick<T>(
        &mut self,
        question: &str,
        items: impl IntoIterator<Item = (Choice, T)>,
    ) -> Result<T, Problem> {
        let items: Vec<(Choice, T)> = items.into_iter().collect();
        let word = self.word(question, items.iter().map(|(choice, _)| choice.clone()).collect())?;
        let all = list(items.iter().map(|(choice, _)| &choice.word), "or");
        let wanted = match fold(word).as_str() {
            "y" => "yes".into(),
            "n" => "no".into(),
            "" if word == "?" => "unsure".into(),
            folded => folded.to_owned(),
        };
        let found = items.into_iter().find(|(choice, _)| fold(&choice.word) == wanted);
        found
            .map(|(_, item)| item)
            .ok_or_else(|| Problem::wrong(format!("{question} \"{}\" should be {all}.", excerpt(word))))
    }

    /// Takes the word for any value of `T`, and offers them all.
    pub fn named<T: Named>(&mut self, question: &str) -> Result<T, Problem> {
        self.pick(question, T::ALL.iter().map(|item| (Choice::of(*item), *item)))
    }

    /// Takes the word for any value of `T`, but offers only the `likely` ones.
    pub fn named_from<T: Named>(&mut self, question: &str, likely: Vec<Choice>) -> Result<T, Problem> {
        Args::new(self.word(question, likely)?).named(question)
    }

    /// Takes "on" or "off". The one that would be a change is offered first.
    pub fn on_or_off(&mut self, question: &str, is_on: bool) -> Result<bool, Problem> {
        let mut choices = [(Choice::new("on", "On"), true), (Choice::new("off", "Off"), false)];
        choices.rotate_left(is_on.into());
        self.pick(question, choices)
    }

    /// Takes a priority's name. Each `likely` one is offered with its definition (C4).
    pub fn priority(
        &mut self,
        question: &str,
        rules: &RuleSet,
        likely: impl Iterator<Item = Priority>,
    ) -> Result<Priority, Problem> {
        let choice = |it| {
            Choice::new(rules.priority(it).name.to_lowercase(), &rules.priority(it).definition)
                .priority(Some(it))
        };
        let word = self.word(question, likely.map(choice).collect())?;
        rules.priority_named(word).ok_or_else(|| {
            let names = list(rules.priorities().map(|it| rules.name(it)), "or");
            Problem::wrong(format!("\"{}\" should be {names}.", excerpt(word)))
        })
    }

    /// Takes "yes" or "no".
    pub fn yes_or_no(&mut self, question: &str) -> Result<bool, Problem> {
        self.pick(question, [(Choice::new("yes", "Yes"), true), (Choice::new("no", "No"), false)])
    }

    /// Takes the word "confirm", and says whether it was there. If it is `needed`, it is asked for.
    ///
    /// `label` names the choice that goes ahead.
    pub fn confirm(
        &mut self,
        needed: Option<Confirmation>,
        question: &str,
        label: &str,
    ) -> Result<bool, Problem> {
        if let Some(kind) = needed {
            let choices = vec![Choice::new(CONFIRM, label)];
            self.prompts.push(Prompt {
                at: self.at,
                question: question.into(),
                choices,
                free: false,
                confirmation: needed,
                searched: false,
            });
            let message = match kind {
                Confirmation::Check => format!("{question} Add {CONFIRM}."),
                Confirmation::Objection => format!("{question} To go ahead, add \"{CONFIRM}\"."),
            };
            if self.remaining().is_empty() {
                return Err(Problem { message, unfinished: true });
            }
        }
        let is_given = self.next_word().eq_ignore_ascii_case(CONFIRM);
        if is_given {
            self.advance(self.next_word().len());
        }
        Ok(is_given)
    }

    /// Takes the rest of the line, which must not be empty.
    pub fn rest(&mut self, question: &str, suggestions: Vec<Choice>) -> Result<&'a str, Problem> {
        self.ask(question, suggestions, true, false)?;
        Ok(self.optional_rest())
    }

    /// Takes the rest of the line, which may be empty.
    pub fn optional_rest(&mut self) -> &'a str {
        self.advance(self.remaining().len())
    }

    /// Takes the rest of the line as a reason, and suggests the `usual` ones.
    pub fn reason(&mut self, question: &str, usual: &[&str]) -> Result<Reason, Problem> {
        Reason::new(self.rest(question, usual.iter().map(Choice::plain).collect())?).map_err(Problem::wrong)
    }

    /// Whether an incident comes next: one that a button named, or a word like "#12".
    pub fn is_at_incident(&self) -> bool {
        let digits = self.next_word().strip_prefix('#');
        self.named.is_some() || digits.is_some_and(|digits| digits.chars().all(|c| c.is_ascii_digit()))
    }

    /// Takes the incident that a button named, or else an incident's number. It offers the `likely` ones.
    pub fn incident<'c>(
        &mut self,
        question: &str,
        centre: &'c Centre,
        likely: impl IntoIterator<Item = &'c Incident>,
    ) -> Result<&'c Incident, Problem> {
        if let Some(id) = self.named.take() {
            return centre
                .state
                .incident(id)
                .ok_or_else(|| Problem::wrong(format!("There is no incident {id}.")));
        }
        let choices = worth_offering(likely, self.next_word()).into_iter().map(|it| {
            let label = format!("{} {}", it.id, summary::whereabouts(centre, it));
            let detail = if it.call.held { "On hold".into() } else { summary::headline(centre, it) };
            Choice::new(format!("#{}", it.id), label).detail(detail).priority(it.triage.priority())
        });
        let word = self.word(question, choices.collect())?;
        let id = word.trim_start_matches('#').parse().ok().map(IncidentId);
        let incident = id.and_then(|id| centre.state.incident(id));
        incident.ok_or_else(|| Problem::wrong(format!("There is no incident \"{}\".", excerpt(word))))
    }

    /// Checks that nothing is left over after the last argument.
    pub fn finish(&self) -> Result<(), Problem> {
        match self.remaining() {
            "" => Ok(()),
            extra => Err(Problem::wrong(format!(
                "The command ends before \"{}\". Leave that out.",
                excerpt(extra)
            ))),
        }
    }

    /// The prompt for the argument at which the text ends, if there is one.
    pub fn into_prompt(mut self) -> Option<Prompt> {
        // Until a space is typed, the last word may not be whole.
        if !self.line.is_empty() && !self.line.ends_with(char::is_whitespace) {
            self.prompts.retain(|prompt| prompt.at < self.line.len());
        }
        let mut prompt = self.prompts.pop()?;
        let answer = &self.line[prompt.at..];
        if !prompt.searched {
            prompt.choices = prompt.narrowed_by(answer);
        }
        Some(prompt)
    }
}

/// The incidents to offer for what has been typed.
///
/// Wording a choice for each of thousands would hold up a frame. Only a search by name needs them all.
fn worth_offering<'c>(likely: impl IntoIterator<Item = &'c Incident>, typed: &str) -> Vec<&'c Incident> {
    const MAX_OFFERED: usize = 100;
    let typed = typed.trim_start_matches('#');
    let mut likely: Vec<_> = likely.into_iter().collect();
    match typed.parse::<u32>() {
        Ok(number) => {
            likely.retain(|it| it.id.0 == number || it.id.to_string().starts_with(typed));
            likely.sort_by_key(|it| it.id.0 != number);
        }
        Err(_) if typed.is_empty() => {}
        Err(_) => return likely,
    }
    likely.truncate(MAX_OFFERED);
    likely
}
