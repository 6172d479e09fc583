//! Blank forms, for when the system fails.

use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::patient::{Answer, Sex};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::Named;
use maud::{Markup, html};

use super::sheet_head;

const UNITS_ON_A_FORM: usize = 4;
const LINES_IN_THE_LOG: usize = 24;

fn ticks(choices: impl IntoIterator<Item = impl ToString>) -> Markup {
    html! { span.ticks { @for choice in choices { span { (choice.to_string()) } } } }
}

/// A table of empty lines. Each column has a heading and a share of the width.
pub(super) fn ruled(columns: &[(&str, u8)], lines: usize) -> Markup {
    html! {
        table.form {
            thead {
                tr {
                    @for (heading, percent) in columns {
                        th style=(format!("width:{percent}%")) { (heading) }
                    }
                }
            }
            @for _ in 0..lines { tr.rule { @for _ in columns { td {} } } }
        }
    }
}

/// The form that a call-taker fills in for one call.
pub(super) fn call_form(rules: &RuleSet) -> Markup {
    let limit = |stamp| match (stamp, rules.standard().call_limits?) {
        (Stamp::Arrest, limits) => Some(limits.arrest),
        (Stamp::Code, limits) => Some(limits.code),
        _ => None,
    };
    let unit_columns =
        [("Unit", 20), ("Sent", 16), ("Mobile", 16), ("On scene", 16), ("At hospital", 16), ("Clear", 16)];
    html! {
        section.sheet {
            (sheet_head("Call form"))
            table.form {
                tr { td { "Incident number" } td { "Date" } td colspan="2" { "Call-taker" } }
                tr { td colspan="3" { "Address of the emergency" } td { "Eircode" } }
                tr { td colspan="2" { "Phone" } td colspan="2" { "Caller's name" } }
                tr.tall { td colspan="4" { "What has happened, in the caller's words" } }
                tr {
                    td colspan="2" { "Is the patient awake?" (ticks(Answer::ALL)) }
                    td colspan="2" { "Is the patient breathing normally?" (ticks(Answer::ALL)) }
                }
            }
            p.box {
                b { "Not awake, and not breathing normally or not sure: " (rules.arrest_name()) ". " }
                "Tell the dispatcher now, before any code, and start CPR instructions."
            }
            table.form {
                tr {
                    td { "Age" }
                    td colspan="2" { "Sex" (ticks(Sex::ALL)) }
                    td { "Patients" }
                    td colspan="2" { "Hazards" }
                }
                tr { td colspan="4" { "Chief complaint" } td colspan="2" { "Code" } }
                tr { td colspan="6" { "Priority" (ticks(rules.priorities().map(|it| rules.name(it)))) } }
                tr { td colspan="6" { "Instructions given, and notes" } }
            }
            table.form {
                tr {
                    @for stamp in Stamp::ALL {
                        th {
                            (stamp.word()) " " span.quiet {
                                (stamp.meaning()) @if let Some(limit) = limit(*stamp) { ", by " (limit) }
                            }
                        }
                    }
                }
                tr.rule { @for _ in Stamp::ALL { td {} } }
            }
            (ruled(&unit_columns, UNITS_ON_A_FORM))
        }
    }
}

/// The form on which a dispatcher logs each unit that is sent.
pub(super) fn dispatch_log() -> Markup {
    let columns = [
        ("Incident", 9),
        ("Address", 21),
        ("Code", 9),
        ("Priority", 9),
        ("Unit", 10),
        ("Call (T0)", 7),
        ("Sent", 7),
        ("Mobile", 7),
        ("On scene", 7),
        ("Rang back", 7),
        ("Clear", 7),
    ];
    html! {
        section.sheet {
            (sheet_head("Dispatch log"))
            p.quiet { "One line for each unit that is sent. Write times by the room's clock." }
            (ruled(&columns, LINES_IN_THE_LOG))
        }
    }
}
