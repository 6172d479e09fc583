//! A trainee's results and skills on A4, for them and their trainer to sign.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use chrono::{Local, NaiveDate};
use dispatch_engine::marking::{Fault, Grade, Marks, SkillMark, Verdict};
use dispatch_engine::room::Centre;
use dispatch_engine::room::state::{Mode, Scheme};
use dispatch_rules::text::excerpt;
use maud::{Markup, html};

use super::vetting::{Basis, Vetting};
use super::{OUR_OWN_SCORE, Subject, marks};
use crate::files::FileError;
use crate::files::journal::Heading;
use crate::files::output::Written;
use crate::files::page::{Page, Paper};

/// The most exercises that a sheet lists, unless they are required. More would crowd out the signatures.
const MAX_LISTED: usize = 10;

/// One person's sheet.
#[derive(Clone, Debug, Default)]
pub struct SignOff {
    /// The trainee's name. If it is empty, it is left to be written in.
    pub name: String,
    /// Their exercises, the oldest first.
    pub exercises: Vec<Attempt>,
    /// Their skills, over all the exercises.
    pub skills: Vec<SkillMark>,
    /// What they had to pass, on a sheet that signs off several exercises.
    pub required: Option<Required>,
}

/// The exercises that one person had to pass, and how they stand.
#[derive(Clone, Debug, Default)]
pub struct Required {
    /// The name of their cohort, if it has one.
    pub cohort: String,
    pub exercises: usize,
    pub passed: usize,
    /// The title of each that they have not handed in.
    pub missing: Vec<String>,
}

/// One exercise, as a sign-off sheet lists it.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub date: Option<NaiveDate>,
    pub title: String,
    pub mode: Mode,
    pub rule_set: String,
    pub scheme: Scheme,
    pub score: Option<u8>,
    pub verdict: Verdict,
    /// The fault of each critical finding that stands.
    pub critical: Vec<Fault>,
    /// Each finding that was overruled, with who did it and why.
    pub overruled: Vec<String>,
    pub is_a_second_try: bool,
    /// A caution about the marks, from [`Marks::caveat`].
    pub caveat: Option<String>,
    pub vetting: Vetting,
}

/// Writes one web page, with a sheet for each person.
pub fn write(path: &Path, people: &[SignOff]) -> Result<Written, FileError> {
    let body = html! {
        @for (index, person) in people.iter().enumerate() {
            section.sign-off.sheet[index > 0] { (person.sheet()) }
        }
    };
    Page { title: "Skills sign-off", paper: Paper::Portrait, style: include_str!("reports.css"), body }
        .write(path)
}

impl Attempt {
    /// One person's `marks` in an exercise, as their sheet lists them.
    pub(crate) fn of(heading: &Heading, centre: &Centre, marks: &Marks, vetting: Vetting) -> Self {
        let (standing, findings) = (marks.standing(), marks.findings());
        let overruled = findings.iter().filter_map(|(work, finding)| {
            let ruling = finding.ruling.as_ref().filter(|it| it.overruled)?;
            let call = work.incident.map(|id| format!(", on call {id}")).unwrap_or_default();
            Some(format!("{}: {}{call}. {}", finding.grade, finding.fault, marks::ruling_in_words(ruling)))
        });
        let critical = findings.iter().filter(|(_, it)| it.stands() && it.grade == Grade::Critical);
        Self {
            date: heading.begun.map(|it| it.with_timezone(&Local).date_naive()),
            title: heading.title.clone(),
            mode: centre.state.control.mode,
            rule_set: centre.rules.describe(),
            scheme: marks.scheme,
            score: standing.score,
            verdict: standing.verdict.for_the_record(centre.state.finished),
            critical: critical.map(|(_, it)| it.fault).collect(),
            overruled: overruled.collect(),
            is_a_second_try: centre.trainer_state.notes.first_try.is_some(),
            caveat: marks.caveat(),
            vetting,
        }
    }

    /// Its verdict, unless a flag stops it from counting.
    pub fn result(&self) -> String {
        if self.vetting.counts() { self.verdict.to_string() } else { Vetting::NOT_COUNTED.into() }
    }

    /// Whether it was passed, and counts.
    fn is_a_pass(&self) -> bool {
        self.verdict == Verdict::Passed && self.vetting.counts()
    }
}

impl Required {
    /// The box that says whether they are met, and how much weight the passes among `attempts` will bear.
    fn outcome(&self, attempts: &[Attempt]) -> Markup {
        let has_an_unwatched_pass =
            attempts.iter().any(|it| it.is_a_pass() && it.vetting.basis != Basis::Hosted);
        let flags: usize = attempts.iter().map(|it| it.vetting.flags.len()).sum();
        let is_met = self.exercises > 0 && self.passed == self.exercises;
        html! {
            div.box {
                div.verdict { @if is_met { "Requirements met" } @else { "Requirements not met" } }
                p {
                    "Required exercises passed: " (self.passed) " of " (self.exercises) "."
                    @if !self.cohort.is_empty() { " Cohort: " (excerpt(&self.cohort)) "." }
                }
                @if has_an_unwatched_pass { p { "Not every pass was at a hosted sitting." } }
                @if flags > 0 { p { b { "Flags to read before signing: " (flags) "." } } }
            }
        }
    }
}

impl SignOff {
    fn sheet(&self) -> Markup {
        let counted = || self.exercises.iter().filter(|it| it.vetting.counts());
        let rule_sets: BTreeSet<_> = self.exercises.iter().map(|it| excerpt(&it.rule_set)).collect();
        let schemes: BTreeSet<_> = counted().map(|it| it.scheme.to_string()).collect();
        let assignments: BTreeSet<_> =
            counted().filter_map(|it| Some(it.vetting.assignment.as_ref()?.short())).collect();
        let name = excerpt(&self.name);
        html! {
            h1 { "Skills sign-off" @if !name.is_empty() { ": " (name) } }
            @for (heading, facts) in [("Rule set: ", rule_sets), ("Marking: ", schemes), ("Assignment ids: ", assignments)] {
                @if !facts.is_empty() { p { span.quiet { (heading) } (Vec::from_iter(facts).join("; ")) } }
            }
            @if let Some(required) = &self.required { (required.outcome(&self.exercises)) }
            h3 { "Result" }
            (self.results())
            (self.flags())
            h3 { "Critical findings" }
            p { (self.critical()) }
            (self.overruled())
            h3 { "Skills" }
            @if self.skills.is_empty() { p { "None was tested." } } @else { (marks::skills(&self.skills)) }
            div.whole {
                table.signatures {
                    @for (who, name) in [("Trainee", name.as_str()), ("Trainer", "")] {
                        tr.blank { td { (name) } td {} td {} }
                        tr { th { (who) "'s name" } th { "Signature" } th { "Date" } }
                    }
                }
                p.quiet { (OUR_OWN_SCORE) " This sheet records training, and is not a licence or a certificate." }
            }
        }
    }

    fn results(&self) -> Markup {
        let most = if self.required.is_some() { usize::MAX } else { MAX_LISTED };
        let (earlier, listed) = self.exercises.split_at(self.exercises.len().saturating_sub(most));
        let caveats: BTreeSet<_> = listed.iter().filter_map(|it| it.caveat.as_deref()).collect();
        let bases: BTreeSet<_> = listed.iter().map(|it| it.vetting.basis).collect();
        html! {
            table.attempts {
                thead {
                    tr {
                        th {} th { "Date" } th { "Exercise" } th { "Mode" } th { "Record" }
                        th.n { "Score" } th { "Result" }
                    }
                }
                @for (number, it) in (earlier.len() + 1..).zip(listed) {
                    tr {
                        td.tight.quiet { (number) }
                        td.tight { @if let Some(date) = it.date { (date.format("%-d %b %Y")) } }
                        td { (it.title) }
                        td.tight { (it.mode) @if it.is_a_second_try { ", second try" } }
                        td.tight { (it.vetting.basis) }
                        td.tight.n {
                            @if let Some(score) = it.score.filter(|_| it.vetting.counts()) { (score) } @else { "–" }
                        }
                        td.tight {
                            b { (it.result()) }
                            @if it.vetting.counts() && !it.vetting.flags.is_empty() { ", flagged" }
                            @if it.caveat.is_some() { " *" }
                        }
                    }
                }
                @for title in self.required.iter().flat_map(|it| &it.missing) {
                    tr { td {} td {} td { (title) } td {} td {} td {} td.tight { b { "Not handed in" } } }
                }
            }
            @if !earlier.is_empty() {
                @let passed = earlier.iter().filter(|it| it.is_a_pass()).count();
                p.quiet {
                    "Earlier exercises: " (earlier.len()) ", with " (passed) " passed. They count in all that follows."
                }
            }
            @for caveat in caveats { p.quiet.small { "* " (caveat) } }
            @for basis in bases { p.quiet.small { b { (basis) ": " } (basis.proves()) } }
        }
    }

    /// A table of remarks, each beside the number of the exercise that it is about.
    fn remarks(&self, heading: &str, of: impl Fn(&Attempt) -> Vec<Markup>) -> Markup {
        let numbered = (1..).zip(&self.exercises);
        let all: Vec<(usize, Markup)> = numbered
            .flat_map(|(number, it)| of(it).into_iter().map(move |remark| (number, remark)))
            .collect();
        html! {
            @if !all.is_empty() {
                h3 { (heading) }
                table.remarks { @for (number, remark) in all { tr { td.tight.quiet { (number) } td { (remark) } } } }
            }
        }
    }

    fn flags(&self) -> Markup {
        self.remarks("Flags", |it| {
            it.vetting.flags.iter().map(|it| html! { b { (it.kind) ". " } (it.detail) }).collect()
        })
    }

    fn overruled(&self) -> Markup {
        self.remarks("Findings that were overruled", |it| {
            it.overruled.iter().map(|it| html! { (it) }).collect()
        })
    }

    fn critical(&self) -> String {
        let mut counts: BTreeMap<Fault, usize> = BTreeMap::new();
        for fault in self.exercises.iter().flat_map(|it| &it.critical) {
            *counts.entry(*fault).or_default() += 1;
        }
        let all: Vec<_> = counts.iter().map(|(fault, count)| format!("{fault} ({count}).")).collect();
        if !all.is_empty() {
            all.join(" ")
        } else if self.exercises.iter().any(|it| !it.overruled.is_empty()) {
            "None stands, after the overruling below.".into()
        } else {
            "None.".into()
        }
    }
}

impl Subject<'_> {
    /// A sheet for each person who was marked, or a single one that says that nobody was.
    pub(super) fn sign_offs(&self) -> Vec<SignOff> {
        let (all, people) = (&self.debrief.marks, &self.centre.state.people);
        let sheet = |name, marks: &Marks| SignOff {
            name,
            exercises: vec![self.attempt(marks)],
            skills: marks.skills(),
            required: None,
        };
        let own =
            |seat| sheet(people.get(&seat).map(|it| it.name.clone()).unwrap_or_default(), &all.of(seat));
        match all.seats() {
            nobody if nobody.is_empty() => vec![sheet(String::new(), all)],
            seats => seats.into_iter().map(own).collect(),
        }
    }

    fn attempt(&self, marks: &Marks) -> Attempt {
        Attempt::of(self.heading, self.centre, marks, self.vetting.clone())
    }
}
