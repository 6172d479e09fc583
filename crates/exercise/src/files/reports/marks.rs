//! The marks on paper: the result, what to practise, skills, findings and weights.

use dispatch_engine::marking::{Fault, Finding, Grade, Marks, SkillMark, Work};
use dispatch_engine::room::state::{Ruling, Scheme};
use dispatch_rules::text::Named;
use maud::{Markup, html};

use super::Subject;
use super::vetting::Vetting;
use crate::ranking;

/// How many faults are picked out as most worth practising.
const MAX_TO_PRACTISE: usize = 3;

/// The box that gives the score, the verdict and the reason for it.
pub(super) fn result(marks: &Marks, is_finished: bool, vetting: &Vetting) -> Markup {
    if !vetting.counts() {
        return html! { div.box.result { div.verdict { (Vetting::NOT_COUNTED) } } };
    }
    let standing = marks.standing();
    let parts: Vec<_> = standing.parts().collect();
    html! {
        div.box.result {
            @if let Some(score) = standing.score { div.score { (score) small { " of 100" } } }
            div {
                div.verdict { (standing.verdict.for_the_record(is_finished)) }
                p { (standing.why) }
                @if !parts.is_empty() { p.quiet { (parts.join(" · ")) } }
                @if let Some(caveat) = marks.caveat() { p { b { (caveat) } } }
            }
        }
    }
}

/// A table of skills, each with a bar for how often it was right.
pub(super) fn skills(skills: &[SkillMark]) -> Markup {
    html! {
        table.skills {
            @for it in skills {
                tr {
                    td { (it.competence) }
                    td.n { (it.right) " of " (it.tested) " right" }
                    td { div.bar { div style={ "width:" (100 * it.right / it.tested.max(1)) "%" } {} } }
                }
            }
        }
    }
}

/// The section that explains the marking, with each grade's weight and the pass mark.
pub(super) fn weights(scheme: Scheme) -> Markup {
    html! {
        section.whole {
            h2 { "How it was marked" }
            p {
                "Each call taken and each incident dispatched starts with 100, and each finding that stands takes "
                "its weight off. Call-taking and dispatching are each the mean of their marks, and the score is the "
                "mean of the two. To pass, each must reach the pass mark, with no critical finding."
            }
            table.weights {
                tr { @for grade in Grade::ALL { th { (grade) } } th { "Pass mark" } }
                tr { @for weight in scheme.weights { td { "−" (weight) } } td { (scheme.pass_mark) } }
            }
        }
    }
}

/// A trainer's ruling as a phrase: "Aoife overruled it: the line was bad".
pub(super) fn ruling_in_words(ruling: &Ruling) -> String {
    format!(
        "{} {}: {}",
        ruling.by,
        if ruling.overruled { "overruled it" } else { "commented" },
        ruling.comment
    )
}

fn grade_tag(finding: &Finding) -> Markup {
    html! {
        @if finding.stands() {
            span.tag.(finding.grade.word()) { (finding.grade) }
        } @else {
            span.tag.overruled { "Overruled" }
        }
    }
}

impl Subject<'_> {
    fn expected(&self, fault: Fault) -> Markup {
        html! { "Expected: " (fault.expected()) " (" (self.centre.rules.cite(fault.rule()).section()) ")" }
    }

    /// The faults that are most worth practising, each with an example.
    pub(super) fn to_practise(&self, marks: &Marks) -> Markup {
        let groups = ranking::by_fault(self.centre, self.programme, marks);
        let counted = groups.iter().map(|it| (it[0].finding, ranking::standing(it)));
        let worst: Vec<_> = counted.filter(|(_, count)| *count > 0).take(MAX_TO_PRACTISE).collect();
        html! {
            @if worst.is_empty() { p { "Nothing was found to fault." } }
            @for (finding, count) in worst {
                div.practise {
                    div { (grade_tag(finding)) }
                    div {
                        b { (finding.fault) }
                        @if count > 1 { span.quiet { " · " (count) " times" } }
                        p { (finding.happened) }
                        p.quiet { (self.expected(finding.fault)) }
                    }
                }
            }
        }
    }

    /// Every finding. Those of a kind go together, so that what is expected is said once.
    pub(super) fn findings(&self) -> Markup {
        let groups = ranking::by_fault(self.centre, self.programme, &self.debrief.marks);
        let count: usize = groups.iter().map(Vec::len).sum();
        let is_a_team = self.debrief.marks.seats().len() > 1;
        html! {
            @if count > 0 { h2 { "Every finding (" (count) ")" } }
            @for group in &groups {
                @let fault = group[0].finding.fault;
                table.findings {
                    thead { tr { th colspan="4" { b { (fault) } p.quiet { (self.expected(fault)) } } } }
                    @for it in group { (self.finding(it.work, it.finding, is_a_team)) }
                }
            }
        }
    }

    fn finding(&self, work: &Work, finding: &Finding, is_a_team: bool) -> Markup {
        let rulings = self.centre.trainer_state.notes.rulings.iter().filter(|it| it.finding == finding.id);
        html! {
            tr {
                td.tight { (grade_tag(finding)) }
                td.tight { (self.wall_clock(finding.at, "%H:%M")) }
                td.tight.call { @if let Some(id) = work.incident { "Call " (id) } @else { "No call" } }
                td {
                    @if is_a_team { b { (self.name(work.seat)) ": " } }
                    (finding.happened)
                    @if !finding.stands() { " It was graded " (finding.grade.word()) "." }
                    @for ruling in rulings { p.ruling { (ruling_in_words(ruling)) } }
                }
            }
        }
    }
}
