//! Inject cards to cut out, each with the words to read to the room.

use dispatch_engine::room::state::Inject;
use dispatch_rules::TRAINING_ONLY;
use dispatch_rules::table::EventType;
use maud::{Markup, html};

use super::{Entry, Pack, sheet_head};

struct Card {
    title: String,
    when: String,
    words: String,
}

/// The first crew's report of a major emergency. It has its own card, since nobody knows the casualties
/// before.
fn first_crews_report(entry: &Entry) -> Option<Card> {
    let Inject::MajorEmergency { patients, access, .. } = &entry.cue.inject else { return None };
    let access = Some(access.trim_end_matches('.')).filter(|it| !it.is_empty()).unwrap_or("by the main road");
    Some(Card {
        title: format!("{}b · The first crew's report", entry.number),
        when: format!("Once the first crew sent to card {} is on scene", entry.number),
        words: format!("This needs the major emergency plan. Casualties: {patients}. Access: {access}."),
    })
}

impl Pack<'_> {
    /// The sheet of inject cards, if the timeline has any.
    pub(super) fn cards(&self) -> Markup {
        let cards: Vec<_> = self.entries.iter().flat_map(|it| self.cards_for(it)).flatten().collect();
        html! {
            @if !cards.is_empty() {
                section.sheet {
                    (sheet_head("Inject cards"))
                    div.cards {
                        @for Card { title, when, words } in cards {
                            div.card {
                                h3 { "Card " (title) }
                                span.quiet { (when) }
                                p.lead { (words) }
                                footer { (TRAINING_ONLY) }
                            }
                        }
                    }
                }
            }
        }
    }

    fn cards_for(&self, entry: &Entry) -> [Option<Card>; 2] {
        let card = self.words_for(&entry.cue.inject).map(|words| Card {
            title: format!("{} · {}", entry.number, entry.cue.inject.kind()),
            when: self.when(entry),
            words,
        });
        [card, first_crews_report(entry)]
    }

    /// The words on an inject's card. `None` for a call, which has a sheet.
    fn words_for(&self, inject: &Inject) -> Option<String> {
        let described = |code: &EventType| match self.inputs.rules.table().row(code) {
            Some(row) => format!("{code}, {}", row.description),
            None => code.to_string(),
        };
        inject.card(described)
    }
}
