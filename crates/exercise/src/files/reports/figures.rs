//! The figures on paper: Table 2, the charts, the EMT escalation audit and the calls.

use dispatch_engine::marking::{Times, describe_target};
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::rule_set::standard::Target;
use dispatch_rules::terms::Priority;
use dispatch_rules::time::Span;
use maud::{Markup, html};

use super::{Subject, svg};

/// The width of the paper between its margins, in CSS pixels.
const CHART_WIDTH: f32 = 680.0;
const NOTHING: &str = "–";

fn median_and_p90(times: Option<(Span, Span)>) -> Markup {
    html! {
        @match times {
            Some((median, p90)) if median == p90 => td.n colspan="2" { (median.clock()) },
            Some((median, p90)) => { td.n { (median.clock()) } td.n { (p90.clock()) } },
            None => td.n colspan="2" { "no arrivals" },
        }
    }
}

/// A row of times against a target. `colleagues` is `None` with no baseline, and `Some(None)` with no
/// arrivals.
fn times(
    name: &str,
    (times, is_met): (&Times, Option<bool>),
    target: &Target,
    colleagues: Option<Option<(Span, Span)>>,
) -> Markup {
    html! {
        tr {
            td.tight { (name) }
            td.quiet { (describe_target(target).unwrap_or("no target".into())) }
            td.tight { b { (is_met.map_or("", |met| if met { "Met" } else { "Not met" })) } }
            @match times.few() {
                Some(each) => td.n.each colspan="2" { (each) },
                None => (median_and_p90(times.median.zip(times.p90))),
            }
            @if let Some(theirs) = colleagues { (median_and_p90(theirs)) }
        }
    }
}

fn time(seconds: Option<u64>, limit: Option<Span>) -> Markup {
    html! {
        td.tight {
            @match seconds.map(Span::seconds) {
                Some(time) if limit.is_some_and(|limit| time > limit) => b { (time.clock()) " late" },
                Some(time) => (time.clock()),
                None => (NOTHING),
            }
        }
    }
}

impl Subject<'_> {
    fn chip(&self, priority: Priority) -> Markup {
        let rules = &self.centre.rules;
        html! { span.chip style={ "background:" (svg::colour(rules, priority)) } {} (rules.name(priority)) }
    }

    /// The table of each priority's response times against its targets.
    pub(super) fn response_times(&self) -> Markup {
        let baseline = self.centre.trainer_state.notes.baseline.as_ref();
        let rows: Vec<_> = (self.debrief.priorities.iter())
            .map(|it| (it, baseline.and_then(|theirs| theirs.priorities.get(it.rank.index()))))
            .filter(|(it, theirs)| it.incidents + it.missed + theirs.map_or(0, |it| it.incidents) > 0)
            .collect();
        html! {
            section.whole {
                h2 { "Response times" }
                @if rows.is_empty() {
                    p { "No incident counts towards a priority's targets." }
                } @else {
                    table.small.times {
                        thead {
                            @if baseline.is_some() {
                                tr.group { th colspan="3" {} th.n colspan="2" { "This room" } th.n colspan="2" { "Colleagues" } }
                            }
                            tr {
                                th { "Priority" } th colspan="2" { "Target" } th.n { "Median" } th.n { "90%" }
                                @if baseline.is_some() { th.n { "Median" } th.n { "90%" } }
                            }
                        }
                        @for (it, theirs) in &rows {
                            @let targets = self.centre.rules.priority(it.rank);
                            @let [first_help, transport] = it.meet(&targets.first_help, &targets.transport);
                            tbody {
                                tr {
                                    th.tight { (self.chip(it.rank)) }
                                    td colspan="2" { (it.incidents) " in all, " (it.waiting) " not reached" }
                                    td.n colspan="2" { b { (it.missed) " missed" } }
                                    @if let Some(it) = theirs { td.n colspan="2" { (it.missed) " missed of " (it.incidents.max(it.missed)) } }
                                }
                                (times("First help", (&it.first_help, first_help), &targets.first_help, theirs.map(|it| it.first_help)))
                                (times("Transport", (&it.transport, transport), &targets.transport, theirs.map(|it| it.transport)))
                            }
                        }
                    }
                    p.quiet.small {
                        "The times, and whether they met the target, cover arrivals only. "
                        "Up to four are listed, in place of their median. "
                        "A target missed before an upgrade counts under the earlier priority."
                        @if baseline.is_some() { " The colleagues are the automatic ones, on the same calls." }
                    }
                }
                @if let Some(transfers) = self.debrief.transfers.describe() { p { (transfers) } }
                @if self.person.is_some() { p.quiet { "These figures, the charts and the audit are the whole room's." } }
            }
        }
    }

    /// The debrief's charts, each with its title and key.
    pub(super) fn charts(&self) -> Markup {
        let (rules, baseline) = (&self.centre.rules, self.centre.trainer_state.notes.baseline.as_ref());
        html! {
            @for chart in self.debrief.charts(rules, baseline, CHART_WIDTH) {
                figure { h3 { (chart.title) } (svg::draw(&chart, rules)) figcaption.quiet { (chart.key) } }
            }
        }
    }

    /// The audit of the times that an EMT crew asked for a higher level.
    pub(super) fn escalations(&self) -> Markup {
        let escalations = &self.debrief.escalations;
        html! {
            h2 { "EMT escalation audit" }
            p {
                "Times that an EMT crew asked for a higher level: " (escalations.len()) "."
                @if let Some(it) = &self.centre.trainer_state.notes.baseline { " Colleagues: " (it.emt_escalations) "." }
            }
            @if !escalations.is_empty() {
                table.small {
                    thead { tr { th { "Call" } th { "Code" } th { "Unit" } th { "Asked for" } } }
                    @for it in escalations {
                        tr { td { (it.incident) } td { (it.code.as_deref().unwrap_or(NOTHING)) } td { (it.unit) } td { (it.asked_for) } }
                    }
                }
            }
        }
    }

    /// A table with a row for each call.
    pub(super) fn table_of_calls(&self) -> Markup {
        const HEADINGS: [&str; 10] =
            ["Call", "Priority", "Code", "Place", "T3", "T5", "First help", "Transport", "Mark", "Outcome"];
        let (calls, limits) = (self.calls().collect::<Vec<_>>(), self.centre.rules.standard().call_limits);
        html! {
            h2 { "Calls (" (calls.len()) ")" }
            @if calls.is_empty() {
                p { "No calls were taken." }
            } @else {
                p.quiet.small.lead-in {
                    "T3 (arrest identified or ruled out), T5 (code selected) and each unit's times count from the call's connection. "
                    "First help and transport count from the start of the response clock."
                }
                table.calls {
                    thead { tr { @for heading in HEADINGS { th { (heading) } } } }
                    @for call in &calls {
                        @let it = call.figures;
                        tr {
                            td.tight { (it.id) }
                            td.tight { @if let Some(rank) = it.rank { (self.chip(rank)) } @else { (NOTHING) } }
                            td.tight { (it.code.as_deref().unwrap_or(NOTHING)) }
                            td {
                                (it.place.as_deref().unwrap_or(NOTHING))
                                @for unit in &it.units { br; span.quiet.small { (unit.describe()) } }
                            }
                            (time(it.stamps_s[Stamp::Arrest as usize], limits.map(|it| it.arrest)))
                            (time(it.stamps_s[Stamp::Code as usize], limits.map(|it| it.code)))
                            (time(it.first_help_s, None))
                            (time(it.transport_s, None))
                            td.tight { @if let Some(mark) = call.mark { (mark) } @else { (NOTHING) } }
                            td { @if it.missed_target { b { "Target missed, " } } (call.outcome()) }
                        }
                    }
                }
            }
        }
    }
}
