//! What the room noted and decided, and how calls passed between its people.

use maud::{Markup, html};

use super::Subject;

impl Subject<'_> {
    /// The trainer's bookmarks and the room's decisions, in the order of time.
    pub(super) fn notes(&self) -> Markup {
        let bookmarks =
            self.centre.trainer_state.bookmarks.iter().map(|(at, it)| (*at, "Bookmark", html! { (it) }));
        let decisions = self.centre.state.control.discussions.iter().map(|it| {
            let decision = it.decision.as_ref().map_or("nothing".into(), ToString::to_string);
            (it.at, "Discussion", html! { (it.question) p { b { "Decided: " } (decision) }
                @if let Some(expected) = self.centre.trainer_state.guidance(&it.question) { p.quiet.small { "Expected: " (expected) } } })
        });
        let mut notes: Vec<_> = bookmarks.chain(decisions).collect();
        notes.sort_by_key(|(at, ..)| *at);
        html! {
            @if !notes.is_empty() {
                h2 { "Bookmarks and decisions" }
                table {
                    @for (at, kind, words) in notes {
                        tr {
                            td.tight { (self.wall_clock(at, "%H:%M")) }
                            td.tight.quiet { (kind) }
                            td { (words) }
                        }
                    }
                }
            }
        }
    }

    /// The calls that one person queued and another dispatched, the slowest first.
    pub(super) fn hand_overs(&self) -> Markup {
        let all = self.debrief.hand_overs.iter().filter_map(|it| Some((it, it.to?)));
        let mut shown: Vec<_> = all
            .filter(|(it, (to, _))| self.person.is_none_or(|seat| [it.from, *to].contains(&seat)))
            .collect();
        shown.sort_by_key(|(it, (_, sent))| std::cmp::Reverse(sent.since(it.queued)));
        html! {
            @if !shown.is_empty() {
                h2 { "Hand-overs, slowest first" }
                table.small {
                    thead { tr { th { "Call" } th { "Queued" } th { "By" } th { "Sent by" } th { "After" } } }
                    @for (it, (to, sent)) in shown {
                        tr {
                            td { (it.incident) }
                            td { (self.wall_clock(it.queued, "%H:%M")) }
                            td { (self.name(it.from)) }
                            td { (self.name(to)) }
                            td { (sent.since(it.queued).clock()) }
                        }
                    }
                }
            }
        }
    }
}
