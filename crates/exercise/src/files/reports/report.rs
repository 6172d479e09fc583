//! The debrief as one page to print, and what stands at its head.

use std::path::Path;

use dispatch_rules::text::list;
use dispatch_rules::time::Moment;
use maud::{Markup, html};

use super::{LONG_DATE, OUR_OWN_SCORE, Subject, Tabletop, marks};
use crate::files::FileError;
use crate::files::output::Written;
use crate::files::page::{Page, Paper};

impl Subject<'_> {
    /// Writes the whole debrief as one web page.
    pub(super) fn write_report(
        &self,
        path: &Path,
        tabletop: Option<&Tabletop>,
    ) -> Result<Written, FileError> {
        let (title, all) = (format!("{}: debrief", self.heading.title), &self.debrief.marks);
        let body = html! {
            h1 { (title) }
            (self.facts())
            @if let Some(it) = tabletop {
                (self.review(&it.objectives))
                (self.majors())
                (self.time_line(&it.time_line))
                (self.notes())
                (self.agency_logs())
                (self.casualty_lists())
                h1 { "The rest of the room's work" }
            }
            @if tabletop.is_none() || self.debrief.score.is_some() {
                (marks::result(all, self.centre.state.finished, self.vetting))
            }
            @if self.debrief.score.is_some() { p.quiet { (OUR_OWN_SCORE) }
            }
            (self.second_try())
            (self.flags())
            @if self.debrief.score.is_some() {
                h2 { "Most worth practising" }
                (self.to_practise(all))
                section.whole { h2 { "Skills" } (marks::skills(&all.skills())) }
                (self.people())
                (self.findings())
            }
            (self.patients())
            (self.response_times())
            (self.charts())
            (self.escalations())
            @if tabletop.is_none() { (self.notes()) }
            (self.hand_overs())
            @if self.debrief.score.is_some() { (marks::weights(all.scheme)) }
            (self.table_of_calls())
        };
        Page { title: &title, paper: Paper::Portrait, style: include_str!("reports.css"), body }.write(path)
    }

    fn facts(&self) -> Markup {
        let (state, seats) = (&self.centre.state, self.debrief.marks.seats());
        let starts = self.wall_clock(Moment::START, "%H:%M");
        let unfinished = if state.finished { "" } else { ", and not yet finished" };
        let facts = [
            (
                if seats.len() > 1 { "Team" } else { "Trainee" },
                list(seats.iter().map(|it| self.name(*it)), "and"),
            ),
            ("Date", self.date.map(|it| it.format(LONG_DATE).to_string()).unwrap_or_default()),
            ("Mode", state.control.mode.to_string()),
            (
                "Length",
                format!("{}, from {starts} on the room's clock{unfinished}", state.now.elapsed().clock()),
            ),
            ("Rule set", self.centre.rules.describe()),
        ];
        html! {
            table.facts {
                @for (name, fact) in facts.iter().filter(|(_, it)| !it.is_empty()) {
                    tr { th { (name) } td { (fact) } }
                }
            }
        }
    }

    fn flags(&self) -> Markup {
        html! {
            @if !self.vetting.flags.is_empty() {
                div.box {
                    @if !self.vetting.counts() { p { b { "This result does not count." } } }
                    @for flag in &self.vetting.flags { p { b { (flag.kind) ". " } (flag.detail) } }
                }
            }
        }
    }

    fn second_try(&self) -> Markup {
        html! {
            @if let Some((at, first)) = &self.centre.trainer_state.notes.first_try {
                p.box {
                    b { "This is a second try." }
                    " It is the same as the first until " (at.elapsed().clock()) " in. The first try: "
                    (first.verdict)
                    @if let Some(score) = first.score { ", " (score) " of 100" }
                    "."
                }
            }
        }
    }

    fn people(&self) -> Markup {
        let all = &self.debrief.marks;
        let seats = Some(all.seats()).filter(|it| it.len() > 1).unwrap_or_default();
        html! {
            @for seat in seats {
                @let own = all.of(seat);
                section.whole.person {
                    h2 { (self.name(seat)) }
                    (marks::result(&own, self.centre.state.finished, self.vetting))
                    h3 { "Most worth practising" }
                    (self.to_practise(&own))
                    h3 { "Skills" }
                    (marks::skills(&own.skills()))
                }
            }
        }
    }
}
