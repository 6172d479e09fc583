//! Inject cards to cut out, each with the words to read to the room.

use maud::{Markup, html};

use super::{Pack, sheet_head};
use crate::centre::Inject;
use crate::rules::TRAINING_ONLY;
use crate::rules::table::EventType;

impl Pack<'_> {
    pub(super) fn cards(&self) -> Markup {
        let cards: Vec<_> =
            self.entries.iter().filter_map(|it| Some((it, self.words_for(&it.cue.inject)?))).collect();
        html! {
            @if !cards.is_empty() {
                section.sheet {
                    (sheet_head("Inject cards"))
                    div.cards {
                        @for (entry, words) in cards {
                            div.card {
                                h3 { "Card " (entry.number) " · " (entry.cue.inject.kind()) }
                                span.quiet { (self.when(entry)) }
                                p.lead { (words) }
                                footer { (TRAINING_ONLY) }
                            }
                        }
                    }
                }
            }
        }
    }

    /// `None` for a call, which has a sheet.
    fn words_for(&self, inject: &Inject) -> Option<String> {
        let described = |code: &EventType| match self.setting.rules.table().row(code) {
            Some(row) => format!("{code}, {}", row.description),
            None => code.to_string(),
        };
        let or = |text: &str, otherwise| if text.is_empty() { otherwise } else { text.to_owned() };
        Some(match inject {
            Inject::Call { .. } => return None,
            Inject::Coded { code, place } => {
                format!("A colleague has taken a call from {place}. It is coded {}.", described(code))
            }
            Inject::Surge { calls, over } => {
                format!("The lines are lighting up. Expect {calls} more calls in the next {over}.")
            }
            Inject::Breakdown { unit: Some(unit) } => format!("{unit} has broken down, and is off the road."),
            Inject::Breakdown { unit: None } => {
                "An ambulance has broken down on its way to a patient, who is still waiting.".into()
            }
            Inject::HospitalClosed { hospital, lasts } => {
                format!("{hospital} can take no ambulances for the next {lasts}.")
            }
            Inject::HospitalSlow { hospital, lasts } => format!(
                "{hospital} is crowded. For the next {lasts}, each handover there takes {} longer.",
                Inject::SLOW_BY
            ),
            Inject::RoadClosed { from, to, lasts } => {
                format!("The quickest road from {from} to {to} is closed for the next {lasts}.")
            }
            Inject::Storm { lasts } => {
                format!("A storm has grounded the air ambulances for the next {lasts}.")
            }
            Inject::Pandemic { level: Some(level) } => {
                format!("On the Medical Director's instruction, Protocol 36 is now in force: {level}.")
            }
            Inject::Pandemic { level: None } => {
                "On the Medical Director's instruction, Protocol 36 is no longer in force.".into()
            }
            Inject::SystemFailure { lasts } => format!(
                "The dispatch system has failed, and will be down for {lasts}. Take each call on a paper form, and \
                 write each unit that you send in the dispatch log."
            ),
            Inject::MajorEmergency { place, code, patients, what, access } => format!(
                "{}, in {place}. It is coded {}.\nThe first crew there declares a major emergency. Casualties: \
                 {patients}. Access: {}.",
                what.trim_end_matches('.'),
                described(code),
                or(access.trim_end_matches('.'), "by the main road".into()),
            ),
            Inject::Discussion { question } => format!("Stop the clock, and decide together.\n{question}"),
            Inject::Message { from, text } => format!("A message from {from}:\n{text}"),
        })
    }
}
