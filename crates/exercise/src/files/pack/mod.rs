//! A scenario on paper: the briefing, the timeline, inject cards, caller sheets and blank forms.

mod callers;
mod cards;
mod forms;
mod major;

use std::path::Path;
use std::sync::Arc;

use dispatch_engine::calendar::local_time;
use dispatch_engine::callers::{CallerBrief, Rehearsal};
use dispatch_engine::room::state::{Cue, Inject};
use dispatch_engine::scenario::{Demand, Programme, Scenario};
use dispatch_rules::TRAINING_ONLY;
use dispatch_rules::text::list;
use dispatch_rules::time::{Moment, Span};
use maud::{Markup, html};

use super::journal::{ExerciseInputs, Heading};
use super::output::{FileKind, Written};
use super::page::{Page, Paper};
use super::{FileError, output};

/// One line of the timeline.
struct Entry {
    /// Its number, from 1. Its card or caller sheet has the same.
    number: usize,
    cue: Cue,
    /// For a call: its sheet, or why it cannot ring.
    sheet: Option<Result<CallerBrief, String>>,
}

struct Pack<'a> {
    heading: &'a Heading,
    inputs: &'a ExerciseInputs,
    scenario: &'a Scenario,
    entries: Vec<Entry>,
}

/// Writes the pack for the scenario in `inputs`. Its callers are cast as an exercise with this seed casts
/// them.
pub fn write(path: &Path, heading: &Heading, inputs: &ExerciseInputs) -> Result<Written, FileError> {
    output::check(path, FileKind::Page, &[])?;
    let free_play = || Arc::new(Programme::new(Scenario::free_play().clone(), Vec::new()));
    let programme = inputs.programme.clone().unwrap_or_else(free_play);
    let (rules, region) = (Arc::clone(&inputs.rules), Arc::clone(&inputs.region));
    let timeline = Rehearsal::new(heading.seed, &programme, rules, region).timeline();
    let entries = (1..).zip(timeline).map(|(number, (cue, sheet))| Entry { number, cue, sheet }).collect();
    let pack = Pack { heading, inputs, scenario: &programme.scenario, entries };
    let body = html! {
        (pack.cover())
        @if !pack.entries.is_empty() { (pack.timeline()) }
        (pack.facilitators_notes())
        (pack.cards())
        (pack.caller_sheets())
        (pack.major_sheets())
        (forms::call_form(&inputs.rules))
        (forms::dispatch_log())
    };
    Page { title: &pack.scenario.title, paper: Paper::Portrait, style: include_str!("pack.css"), body }
        .write(path)
}

/// The head of a sheet. Sheets are handed out one by one, so each carries the training notice.
fn sheet_head(title: &str) -> Markup {
    html! { div.head { h2 { (title) } span { (TRAINING_ONLY) } } }
}

impl Pack<'_> {
    fn wall_clock(&self, elapsed: Span, spelling: &str) -> String {
        local_time(&self.inputs.region, self.heading.starts, Moment::START + elapsed)
            .format(spelling)
            .to_string()
    }

    /// When an entry happens: "21:05 (05:00 elapsed)".
    fn when(&self, entry: &Entry) -> String {
        format!("{} ({} elapsed)", self.wall_clock(entry.cue.at, "%H:%M"), entry.cue.at.clock())
    }

    fn cover(&self) -> Markup {
        let scenario = self.scenario;
        let starts = match scenario.starts {
            Some(_) => self.wall_clock(Span::ZERO, "%A %-d %B %Y, %H:%M"),
            None => {
                self.wall_clock(Span::ZERO, "At any time. The clock times in this pack count from %H:%M.")
            }
        };
        let minutes = scenario.minutes();
        let facts = [
            ("Starts", starts),
            ("Length", if minutes == 0 { "No set end".into() } else { format!("About {minutes} min") }),
            ("Seats", list(&scenario.seats, "and")),
            ("Practises", scenario.practises.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ")),
            ("Rules", self.inputs.rules.describe()),
            ("Region", self.inputs.region.name.clone()),
            (
                "Seed",
                format!("{}. Another seed gives other names, addresses and wording.", self.heading.seed.0),
            ),
        ];
        let handover = scenario.take_over.as_ref().filter(|it| !it.handover.is_empty());
        html! {
            h1 { (scenario.title) }
            p.lead.quiet { (scenario.about) }
            @if let Some(warning) = &scenario.warning {
                div.box { h3 { "Before you start" } p { (warning) " Anyone can stop at any time." } }
            }
            @if !scenario.briefing.is_empty() { h2 { "Briefing" } p.lead { (scenario.briefing) } }
            @if let Some(it) = handover { h2 { "Handover" } p.lead { (it.handover) } }
            @if !scenario.objectives.is_empty() {
                h2 { "Objectives" }
                ol.lead { @for objective in &scenario.objectives { li { (objective) } } }
            }
            h2 { "The exercise" }
            table.facts {
                @for (name, fact) in facts { @if !fact.is_empty() { tr { th { (name) } td { (fact) } } } }
            }
            h2 { "Using this pack" }
            ul {
                @if !self.entries.is_empty() { li { "Keep the timeline to yourself." } }
                @if self.entries.iter().any(|it| it.sheet.is_none()) {
                    li { "Cut out the inject cards, and read each to the room when its time comes." }
                }
                @if self.entries.iter().any(|it| matches!(it.sheet, Some(Ok(_)))) {
                    li {
                        "Give each caller sheet to whoever plays that caller. The call-taker must not see it."
                    }
                }
                @if self.has_a_major() {
                    li {
                        "Give a role card and a log to each agency, and keep the notes and the list of \
                         casualties to yourself."
                    }
                    li {
                        "Copy the METHANE form once for each report, and the casualty sheet once for each \
                         24 casualties."
                    }
                }
                @if scenario.demand != Demand::Off {
                    li { "On the console, other calls come by themselves. They are not in this pack." }
                }
                li {
                    "The last two pages are for when the system fails. Copy the call form once for each call."
                }
            }
            p.quiet { (self.inputs.rules.table().notice) }
        }
    }

    fn timeline(&self) -> Markup {
        let times =
            |at: Span| html! { td.time { (self.wall_clock(at, "%H:%M:%S")) } td.time.n { (at.clock()) } };
        let line = |entry: &Entry| {
            let inject = &entry.cue.inject;
            let (what, paper) = match &entry.sheet {
                Some(Ok(sheet)) => (format!("{}, in {}", sheet.title, sheet.place), "Sheet"),
                Some(Err(why)) => (why.clone(), ""),
                None => (self.scenario.describe(inject), "Card"),
            };
            let waits = matches!(inject, Inject::Call { interrupts: false, .. });
            html! {
                tr {
                    (times(entry.cue.at))
                    td.time { b { (inject.kind()) } @if waits { " *" } }
                    td { (what) }
                    td.time { @if !paper.is_empty() { (paper) " " (entry.number) } }
                }
            }
        };
        let landmark = |at, what| (at, html! { tr { (times(at)) td colspan="3" { b { (what) } } } });
        let landmarks = [
            self.scenario.take_over.as_ref().map(|it| landmark(it.at, "The trainees take over")),
            self.scenario.lasts.map(|at| landmark(at, "The exercise ends, if it has not already")),
        ];
        let mut lines: Vec<_> = self.entries.iter().map(|it| (it.cue.at, line(it))).collect();
        lines.extend(landmarks.into_iter().flatten());
        lines.sort_by_key(|(at, _)| *at);
        html! {
            section.sheet {
                (sheet_head("Timeline"))
                table {
                    thead {
                        tr {
                            th { "Clock" }
                            th.n { "Elapsed" }
                            th { "Inject" }
                            th { "What happens" }
                            th { "Use" }
                        }
                    }
                    @for (_, line) in lines { (line) }
                }
                @if self.entries.iter().any(|it| matches!(it.cue.inject, Inject::Call { interrupts: false, .. })) {
                    p.quiet { "* If the call-taker is busy then, this call waits until they are free." }
                }
            }
        }
    }
}
