//! The review of a tabletop in the debrief report: attendance, objectives, actions, the time line and the
//! logs.

use dispatch_rules::time::Moment;
use maud::{Markup, html};

use super::{LONG_DATE, Subject};

/// How many empty lines are left for actions, where none has been recorded.
const BLANK_ACTIONS: usize = 3;

impl Subject<'_> {
    /// Who took part, how far each objective was met, and what is to be done.
    pub(super) fn review(&self, objectives: &[String]) -> Markup {
        let review = &self.centre.trainer_state.notes.review;
        let seated = self.centre.state.people.values().filter(|it| !it.name.is_empty());
        let present: Vec<String> = seated
            .map(|it| format!("{} ({})", it.name, it.post))
            .chain(review.attendees.iter().cloned())
            .collect();
        html! {
            h2 { "Attendance" }
            p { @if present.is_empty() { "Nobody was recorded." } @else { (present.join("; ")) "." } }
            @if !objectives.is_empty() {
                h2 { "Objectives" }
                table.whole {
                    @for (index, objective) in (0..).zip(objectives) {
                        tr {
                            td { (objective) }
                            td.tight {
                                @match review.objectives.get(&index) {
                                    Some(it) => b { (it) }, None => span.quiet { "Not judged" }
                                }
                            }
                        }
                    }
                }
            }
            h2 { "Actions" }
            table.whole {
                thead { tr { th style="width:56%" { "What is to be done" } th { "Owner" } th { "By" } } }
                @for it in &review.actions {
                    tr { td { (it.what) } td { (it.owner) } td.tight { (it.by.format(LONG_DATE)) } }
                }
                @if review.actions.is_empty() {
                    @for _ in 0..BLANK_ACTIONS { tr.blank { td {} td {} td {} } }
                }
            }
        }
    }

    /// What happened, in order.
    pub(super) fn time_line(&self, lines: &[(Moment, String)]) -> Markup {
        html! {
            @if !lines.is_empty() {
                h2 { "Time line" }
                table.small {
                    @for (at, what) in lines { tr { td.tight { (self.time(*at)) } td { (what) } } }
                }
            }
        }
    }

    /// The messages to and from the agencies, and the entries in their logs.
    pub(super) fn agency_logs(&self) -> Markup {
        let all = self.centre.state.control.notices.iter();
        let mut theirs = all.filter(|(_, it)| it.from_agency.or(it.to_agency).is_some()).peekable();
        html! {
            @if theirs.peek().is_some() {
                h2 { "The agencies' messages and logs" }
                table.small {
                    @for (at, it) in theirs {
                        tr {
                            td.tight { (self.time(*at)) }
                            td style="width:30%" { (it.heading()) }
                            td { (it.text) }
                        }
                    }
                }
            }
        }
    }
}
