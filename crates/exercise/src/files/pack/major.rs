//! The sheets for a major emergency: the facilitator's notes, role cards, casualty cards and blank forms.

use dispatch_engine::patients::{Casualties, kind_described};
use dispatch_engine::room::Agency;
use dispatch_engine::room::describe::major::places;
use dispatch_engine::room::incident::{Category, Contact, Methane, Task};
use dispatch_engine::room::major::hospitals;
use dispatch_engine::room::state::{CueId, Inject};
use dispatch_geo::Travel;
use dispatch_rules::text::Named;
use dispatch_rules::time::Moment;
use maud::{Markup, html};

use super::forms::ruled;
use super::{Entry, Pack, sheet_head};

const LINES_ON_A_SHEET: usize = 24;
const HOSPITALS_LISTED: usize = 12;

/// What to write under each heading of a METHANE report.
const METHANE_PROMPTS: [&str; 7] = [
    "Standby or declared? By whom: name, rank and service",
    "Road, townland or building, and an Eircode or grid reference",
    "What has happened",
    "Those there now, and those that could arise",
    "The way in, the way out and where to meet",
    "P1, P2, P3, trapped, children and dead",
    "Which are there, and which are needed",
];

fn role_card(agency: Agency) -> Markup {
    html! {
        div.card.role {
            h2 { (agency) }
            span.quiet { (agency.principal()) }
            ul { @for duty in agency.duties() { li { (duty) } } }
            p {
                @match agency.authorised_officer() {
                    Some(officer) => { "A major emergency can be declared by " (officer) "." }
                    None => { "You activate your own plan when you hear of a declaration." }
                }
            }
            @for task in Task::ALL.iter().filter(|it| it.agency() == agency) {
                p { b { (task) } ", " (task.takes()) ". " (task.effect()) }
            }
            p.quiet { "Write each message and decision in your log, with its time." }
        }
    }
}

fn methane_form() -> Markup {
    html! {
        section.sheet {
            (sheet_head("METHANE report"))
            table.form { tr { td { "Report number" } td { "Time" } td { "From" } td { "Taken by" } } }
            table.form.methane {
                @for (heading, prompt) in Methane::HEADINGS.iter().zip(METHANE_PROMPTS) {
                    tr { th { (heading[..1]) } td { b { (heading) } ". " span.quiet { (prompt) } } }
                }
            }
            p.quiet { "Read it back. Ask for another every 15 minutes, and use a new form for each." }
        }
    }
}

fn checklist() -> Markup {
    html! {
        h2 { "Who is told" }
        table.form {
            thead {
                tr {
                    th { "Contact" }
                    th { "Within" }
                    th { "Standby: time" }
                    th { "Declared: time" }
                    th { "Stood down: time" }
                }
            }
            @for contact in Contact::ALL {
                tr.short {
                    td { (contact) } td { (contact.within()) }
                    td { @if !contact.hears_of_a_standby() { span.quiet { "Not told yet" } } } td {} td {}
                }
            }
        }
    }
}

fn casualty_sheet() -> Markup {
    let columns = [
        ("No.", 6),
        ("Name", 22),
        ("Age", 6),
        ("P1, P2, P3", 8),
        ("Trapped or walking", 10),
        ("Vehicle", 11),
        ("Hospital", 21),
        ("Left", 8),
        ("Arrived", 8),
    ];
    html! {
        section.sheet {
            (sheet_head("Casualty sheet"))
            p.quiet {
                "One line for each casualty, by the number on their label. Strike out a category that \
                 changes."
            }
            (ruled(&columns, LINES_ON_A_SHEET))
        }
    }
}

fn agency_log() -> Markup {
    html! {
        section.sheet {
            (sheet_head("Agency log"))
            p.quiet { "One copy for each agency. Write its name here:" }
            (ruled(&[("Time", 9), ("From", 15), ("To", 15), ("Message or decision, and the reason", 61)], LINES_ON_A_SHEET))
        }
    }
}

impl Pack<'_> {
    fn majors(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|it| matches!(it.cue.inject, Inject::MajorEmergency { .. }))
    }

    /// Whether the timeline has a major emergency.
    pub(super) fn has_a_major(&self) -> bool {
        self.majors().next().is_some()
    }

    /// The phases, with each question and the answer that is expected, if the scenario has any of those.
    pub(super) fn facilitators_notes(&self) -> Markup {
        let note = |entry: &Entry| {
            let (asked, expected) = match &entry.cue.inject {
                Inject::Phase { title, notes } => {
                    return Some(html! {
                        h2 { (title) span.quiet { ", from " (self.wall_clock(entry.cue.at, "%H:%M")) } }
                        p.notes { (notes) }
                    });
                }
                Inject::Discussion { question, expected } => (question.clone(), expected),
                Inject::ForAgency { to, from, text, expected } => (format!("{to}. {from}: {text}"), expected),
                _ => return None,
            };
            (!expected.is_empty()).then(|| {
                html! {
                    div.expected {
                        span.quiet { (self.wall_clock(entry.cue.at, "%H:%M")) br; "Card " (entry.number) }
                        div { b { (asked) } p.notes { (expected) } }
                    }
                }
            })
        };
        let notes: Vec<Markup> = self.entries.iter().filter_map(note).collect();
        html! {
            @if !notes.is_empty() {
                section.sheet {
                    (sheet_head("Facilitator's notes and expected answers")) @for it in notes { (it) }
                }
            }
        }
    }

    /// The role cards, each emergency's casualties and hospitals, and the blank forms.
    pub(super) fn major_sheets(&self) -> Markup {
        html! {
            @if self.has_a_major() {
                section.sheet {
                    (sheet_head("Role cards"))
                    div.cards { @for agency in Agency::ALL { (role_card(*agency)) } }
                }
                @for entry in self.majors() { (self.casualties(entry)) }
                (methane_form())
                (casualty_sheet())
                (agency_log())
            }
        }
    }

    /// The casualties that an exercise with this seed has, and the hospitals that are nearest to them.
    fn casualties(&self, entry: &Entry) -> Markup {
        let Inject::MajorEmergency { place, patients, what, kind, .. } = &entry.cue.inject else {
            return html! {};
        };
        let alike_before = self.entries[..entry.number - 1].iter().filter(|it| it.cue == entry.cue).count();
        let planned =
            (0..).zip(&self.scenario.timeline).filter(|(_, it)| **it == entry.cue).nth(alike_before);
        let call = CueId::of_planned(planned.map_or(0, |(index, _)| index)).call();
        let truth = Casualties::new(self.heading.seed, call, kind.unwrap_or_else(|| kind_described(what)));
        html! {
            section.sheet {
                (sheet_head(&format!("The casualties of card {}", entry.number)))
                p.quiet {
                    "For the facilitator. Read out what is seen, and let the players triage. The last \
                     column is with no care."
                }
                table.casualties {
                    thead {
                        tr {
                            th { "No." }
                            th { "Who" }
                            th { "What is seen" }
                            th { "Triage" }
                            th { "Injury" }
                            th { "Left waiting" }
                        }
                    }
                    @for number in 1..=*patients {
                        @let label = truth.label(number, Moment::START, Moment::START);
                        tr {
                            td.n { (number) }
                            td { (label.name) ", " (label.age.0) }
                            td { @if label.is_trapped { b { "Trapped. " } } (truth.signs(number)) }
                            td { b { (label.category.short()) } }
                            td { (label.injury) }
                            td.time {
                                @if let Some((after, category)) = truth.first_turn(number) {
                                    (category.short()) " at " (self.wall_clock(entry.cue.at + after, "%H:%M"))
                                }
                            }
                        }
                    }
                }
            }
            section.sheet {
                (sheet_head(&format!("Hospital board for card {}", entry.number))) (self.hospital_board(place)) (checklist())
            }
        }
    }

    fn hospital_board(&self, place: &str) -> Markup {
        let region = &self.inputs.region;
        let Some(scene) = region.sure_spot(place).map(|it| it.site(region)) else { return html! {} };
        let receiving = region.hospitals().map(|(_, it)| it).filter(|it| hospitals::receives(it));
        let mut nearest: Vec<_> =
            receiving.map(|it| (region.travel_time(&scene, &it.site, Travel::ROAD), it)).collect();
        nearest.sort_by_key(|(drive, _)| (drive.is_none(), *drive));
        html! {
            p.quiet {
                "Tally each casualty as they leave. The drive is with no lights. The places are made up \
                 for training."
            }
            table.form {
                thead { tr {
                    th style="width:30%" { "Hospital" }
                    th style="width:8%" { "Drive" }
                    th style="width:26%" { "Places" }
                    @for category in Category::LIVING { th { (category.short()) " sent" } }
                } }
                @for (drive, it) in nearest.into_iter().take(HOSPITALS_LISTED) {
                    tr.rule {
                        td {
                            (it.name) @if let Some(only) = hospitals::only_for(it) {
                                br; span.quiet { (only) }
                            }
                        }
                        td { @if let Some(drive) = drive { (drive.estimate()) } }
                        td {
                            "Usually " (places(hospitals::usual_places(it, false))) br; "Once told " (places(hospitals::usual_places(it, true)))
                        }
                        td {} td {} td {}
                    }
                }
            }
        }
    }
}
