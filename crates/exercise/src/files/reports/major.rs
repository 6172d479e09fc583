//! A major emergency in the debrief report: how it went, where its casualties went, and what was decided.

use dispatch_engine::marking::major::{measures, toll};
use dispatch_engine::room::describe::major::{self, decider};
use dispatch_engine::room::incident::{CasualtyOutcome, Category, Decision, Incident, Major};
use dispatch_engine::room::major::{checklist, hospitals};
use dispatch_rules::text::Named;
use dispatch_rules::time::Moment;
use maud::{Markup, html};

use super::Subject;

const ABOUT_THE_OUTCOMES: &str = "The casualties, the hospitals' places and the outcomes come from this \
                                  console's own model. They are not a forecast.";

impl Subject<'_> {
    /// A time on the room's clock.
    pub(super) fn time(&self, at: Moment) -> String {
        self.wall_clock(at, "%H:%M")
    }

    /// The account of each major emergency.
    pub(super) fn majors(&self) -> Markup {
        html! {
            @for (incident, record) in self.centre.state.majors() {
                h2 { (record.outline.what) ": " (record.outline.casualties) " casualties" }
                p.lead-in {
                    (major::standing(record)) ". It began at " (self.time(record.began)) ", as incident " (incident.id) "."
                }
                table.small.whole {
                    thead { tr { th { "Measure" } th { "Found" } th { "Result" } } }
                    @for it in measures(self.centre, incident, record) {
                        tr {
                            td { (it.aim) }
                            td { (it.found) }
                            td.tight { @if it.is_met { "Met" } @else { b { "Not met" } } }
                        }
                    }
                }
                h3 { "What became of them" }
                p {
                    @for (index, (what, count)) in toll(record).into_iter().enumerate() {
                        @if index > 0 { " · " } (what) ": " b { (count) }
                    }
                }
                (self.by_hospital(incident, record))
                p.quiet.small { (ABOUT_THE_OUTCOMES) }
                (self.notifications(record))
                (self.orders(record))
            }
        }
    }

    fn by_hospital(&self, incident: &Incident, record: &Major) -> Markup {
        let sent_to = |id| {
            record.casualties.iter().filter(move |it| record.load_of(it).is_some_and(|it| it.hospital == id))
        };
        let mut board = hospitals::board(self.centre, incident);
        board.retain(|it| sent_to(it.id).next().is_some());
        html! {
            @if !board.is_empty() {
                h3 { "Patients by hospital" }
                table.small.whole.by-hospital {
                    thead { tr {
                        th { "Hospital" }
                        @for it in Category::LIVING { th.n { (it.short()) } }
                        th.n { "Had no place" }
                        @for it in CasualtyOutcome::ALL { th.n { (it) } }
                    } }
                    @for line in board {
                        tr {
                            td { (self.centre.region[line.id].name) }
                            @for category in Category::LIVING {
                                td.n {
                                    (sent_to(line.id).filter(|it| it.label.category == category).count()) span.quiet {
                                        "/" (line.places.of(category))
                                    }
                                }
                            }
                            td.n { (sent_to(line.id).filter(|it| it.had_no_place).count()) }
                            @for outcome in CasualtyOutcome::ALL {
                                td.n { (sent_to(line.id).filter(|it| it.outcome == Some(*outcome)).count()) }
                            }
                        }
                    }
                }
            }
        }
    }

    fn notifications(&self, record: &Major) -> Markup {
        let calls = checklist::all(record);
        html! {
            @if !calls.is_empty() {
                h3 { "Who was told" }
                table.small {
                    thead { tr { th { "Stage" } th { "Contact" } th { "Due" } th { "Told" } th { "By" } } }
                    @for it in calls {
                        tr {
                            td { (it.stage) } td { (it.contact) } td { (self.time(it.due)) }
                            td {
                                (it.told.map_or("Not told".into(), |told| self.time(told.at)))
                                @if it.told.is_some() && it.is_late(self.centre.state.now) { b { ", late" } }
                            }
                            td { @if let Some(told) = &it.told { (decider(self.centre, told)) } }
                        }
                    }
                }
            }
        }
    }

    fn orders(&self, record: &Major) -> Markup {
        let mut orders =
            record.decisions.iter().filter(|it| !matches!(it.decision, Decision::Notify(_))).peekable();
        html! {
            @if orders.peek().is_some() {
                h3 { "Decisions at the emergency" }
                table.small {
                    @for it in orders {
                        tr {
                            td.tight { (self.time(it.at)) }
                            td { (major::decision(self.centre, it.decision)) }
                            td.tight { (decider(self.centre, it)) }
                        }
                    }
                }
            }
        }
    }

    /// A line for every casualty.
    pub(super) fn casualty_lists(&self) -> Markup {
        html! {
            @for (incident, record) in self.centre.state.majors().filter(|(_, it)| !it.casualties.is_empty()) {
                h2 { "The casualties of " (incident.id) }
                table.calls {
                    thead {
                        tr {
                            th { "No." }
                            th { "Who" }
                            th { "Triage" }
                            th { "Injury" }
                            th { "Left" }
                            th { "Where" }
                            th { "Outcome" }
                        }
                    }
                    @for it in &record.casualties {
                        tr {
                            td.tight { (it.number) } td { (major::who(it)) }
                            td.tight {
                                (it.first_category.short()) @if it.first_category != it.label.category {
                                    " → " (it.label.category.short())
                                }
                            }
                            td { (it.label.injury) }
                            td.tight { @if let Some(load) = record.load_of(it) { (self.time(load.left)) } }
                            td {
                                (major::whereabouts(self.centre, record, it)) @if it.had_no_place {
                                    b { ". No place" }
                                }
                            }
                            td { @if let Some(outcome) = it.outcome { (outcome) } }
                        }
                    }
                }
            }
        }
    }
}
