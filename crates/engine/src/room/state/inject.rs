//! What a trainer or a timeline can make happen. Scenarios store these, so places go by name.

use std::ops::RangeInclusive;

use dispatch_rules::response::pandemic::PandemicLevel;
use dispatch_rules::table::{EventType, is_default};
use dispatch_rules::text::named;
use dispatch_rules::time::{Moment, Span};
use serde::{Deserialize, Serialize};

use super::trainer_state::CallerId;
use crate::room::incident::EmergencyKind;
use crate::room::people::Agency;

/// An inject, and when it is to happen.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cue {
    /// How long after the start of the exercise it happens.
    pub at: Span,
    pub inject: Inject,
}

impl Cue {
    /// The moment at which the cue is due.
    pub fn due(&self) -> Moment {
        Moment::START + self.at
    }
}

/// One of an inject's values, as the editor, the command line and the scenario checker all meet it.
pub struct InjectField<'a> {
    /// Its name in the editor.
    pub label: &'static str,
    /// What the editor shows beside it.
    pub hint: &'static str,
    /// What the command line asks. With no question, it keeps its starting value there.
    pub question: &'static str,
    /// The answers that the command line suggests.
    pub usual: &'static [&'static str],
    pub value: InjectValue<'a>,
}

/// What sort of thing a field holds, which decides how it is asked for and checked.
pub enum InjectValue<'a> {
    Caller(&'a mut Option<CallerId>),
    Place(&'a mut String),
    OptionalPlace(&'a mut Option<String>),
    Hospital(&'a mut String),
    Unit(&'a mut Option<String>),
    Code(&'a mut EventType),
    /// A code, with those for several patients offered first.
    MajorCode(&'a mut EventType),
    Level(&'a mut Option<PandemicLevel>),
    Time(&'a mut Span),
    Calls(&'a mut u16),
    Patients(&'a mut u16),
    /// A kind of major emergency. With none, its description decides.
    Emergency(&'a mut Option<EmergencyKind>),
    Agency(&'a mut Agency),
    Flag(&'a mut bool),
    /// Who something is from. On the command line it is one word, with hyphens for spaces.
    Name(&'a mut String),
    Line(&'a mut String),
    OptionalLine(&'a mut String),
    Paragraphs(&'a mut String),
    /// Words for the facilitator alone, which may be left out.
    Guidance(&'a mut String),
}

const A_PLACE: &str = "A town such as Naas, or an address on a street map";
const A_WHILE: Span = Span::minutes(30);
const WHILES: &[&str] = &["30m", "1h", "2h", "4h", "10m"];

/// Makes [`Inject`], [`InjectKind`] and all that describes them from one list, so that they cannot drift
/// apart.
///
/// A field reads `name: Type = starting value => Sort(label, hint, question, usual answers)`.
macro_rules! injects {
    ($title_of:ident, $described:ident; $(
        $(#[$doc:meta])*
        $name:ident($word:literal, $kind:literal, $button:literal) {
            $($(#[$meta:meta])* $field:ident: $type:ty = $start:expr
                => $sort:ident($label:expr, $hint:expr, $question:expr, $usual:expr),)+
        }
        calls: $calls:expr, summary: $summary:expr, card: $card:expr;
    )+) => {
        /// Something that a trainer or a timeline makes happen.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        pub enum Inject {
            $($(#[$doc])* $name { $($(#[$meta])* $field: $type),+ }),+
        }

        named! {
            /// A kind of inject, with its word on the command line and its button on the trainer's desk.
            InjectKind { $($name = $word, $button;)+ }
        }

        impl InjectKind {
            /// An inject of this kind, to be filled in.
            pub fn starter(self) -> Inject {
                match self { $(Self::$name => Inject::$name { $($field: $start),+ }),+ }
            }
        }

        #[expect(unused_variables, reason = "each wording uses only some of the fields")]
        impl Inject {
            /// Its kind, as a heading.
            pub fn kind(&self) -> &'static str {
                match self { $(Self::$name { .. } => $kind),+ }
            }

            /// Its values, in the order in which they are asked for.
            pub fn fields(&mut self) -> Vec<InjectField<'_>> {
                match self {
                    $(Self::$name { $($field),+ } => vec![$(InjectField {
                        label: $label,
                        hint: $hint,
                        question: $question,
                        usual: $usual,
                        value: InjectValue::$sort($field),
                    }),+]),+
                }
            }

            /// How many incidents it brings.
            pub fn calls(&self) -> usize {
                match self { $(Self::$name { $($field),+ } => $calls),+ }
            }

            /// Its values in a few words, for a timeline. The function gives a written caller's title.
            pub fn summary(&self, $title_of: impl Fn(&CallerId) -> String) -> String {
                match self { $(Self::$name { $($field),+ } => $summary),+ }
            }

            /// What a facilitator reads out for it at a tabletop, if anything. The function words a code.
            pub fn card(&self, $described: impl Fn(&EventType) -> String) -> Option<String> {
                match self { $(Self::$name { $($field),+ } => $card.into()),+ }
            }
        }
    };
}

injects! {
    title_of, described;

    /// A written caller rings. The seed chooses what is left out.
    Call("call", "Call", "A call") {
        #[serde(default, skip_serializing_if = "is_default")]
        caller: Option<CallerId> = None => Caller("Caller", "", "Which caller?", &[]),
        #[serde(default, skip_serializing_if = "is_default")]
        place: Option<String> = None => OptionalPlace("Place", "Empty: the seed chooses", "Where?", &[]),
        #[serde(default, skip_serializing_if = "is_default")]
        interrupts: bool = false => Flag("Interrupts", "It rings on time, even if the call-taker is busy", "", &[]),
    }
    calls: 1,
    summary: caller.as_ref().map_or("Any caller".into(), title_of)
        + &place.as_ref().map(|it| format!(", in {it}")).unwrap_or_default(),
    card: None;

    /// A colleague has taken a call and coded it.
    Coded("coded", "Coded incident", "A coded incident") {
        code: EventType = code("10D04") => Code("Code", "", "Which code?", &[]),
        place: String = String::new() => Place("Place", A_PLACE, "Where?", &[]),
    }
    calls: 1,
    summary: format!("{code} in {place}"),
    card: format!("A colleague has taken a call from {place}. It is coded {}.", described(code));

    /// Many calls come in a short time.
    Surge("surge", "Surge", "A surge") {
        calls: u16 = 10 => Calls("Calls", "", "How many calls?", &["5", "10", "20", "40"]),
        over: Span = Span::minutes(10) => Time("Over", "", "Over how long?", &["10m", "5m", "30m", "1h"]),
    }
    calls: usize::from(*calls),
    summary: format!("{calls} calls in {over}"),
    card: format!("The lines are lighting up. Expect {calls} more calls in the next {over}.");

    /// A unit breaks down. With none named, it is an ambulance on its way to a patient.
    Breakdown("breakdown", "Breakdown", "A breakdown") {
        #[serde(default, skip_serializing_if = "is_default")]
        unit: Option<String> = None => Unit("Unit", "", "Which unit?", &[]),
    }
    calls: 0,
    summary: unit.clone().unwrap_or(Self::ANY_UNIT.into()),
    card: match unit {
        Some(unit) => format!("{unit} has broken down, and is off the road."),
        None => "An ambulance has broken down on its way to a patient, who is still waiting.".into(),
    };

    /// A hospital takes no ambulances.
    HospitalClosed("closed", "Hospital closed", "Hospital closed") {
        hospital: String = String::new() => Hospital("Hospital", "", "Which hospital?", &[]),
        lasts: Span = A_WHILE => Time("For", "", "For how long?", WHILES),
    }
    calls: 0,
    summary: format!("{hospital}, for {lasts}"),
    card: format!("{hospital} can take no ambulances for the next {lasts}.");

    /// Each handover at a hospital takes longer.
    HospitalSlow("slow", "Hospital slow", "Hospital slow") {
        hospital: String = String::new() => Hospital("Hospital", "", "Which hospital?", &[]),
        lasts: Span = A_WHILE => Time("For", "", "For how long?", WHILES),
    }
    calls: 0,
    summary: format!("{hospital}, for {lasts}"),
    card: format!("{hospital} is crowded. For the next {lasts}, each handover there takes {} longer.", Self::SLOW_BY);

    /// The quickest road between two places is closed.
    RoadClosed("road", "Road closed", "Road closed") {
        from: String = String::new() => Place("From", A_PLACE, "The road from where?", &[]),
        to: String = String::new() => Place("To", "The quickest road between the two is closed", "To where?", &[]),
        lasts: Span = A_WHILE => Time("For", "", "For how long?", WHILES),
    }
    calls: 0,
    summary: format!("{from} to {to}, for {lasts}"),
    card: if from == to {
        format!("The road at {from} is closed for the next {lasts}.")
    } else {
        format!("The quickest road from {from} to {to} is closed for the next {lasts}.")
    };

    /// The air ambulances are grounded.
    Storm("storm", "Storm", "Weather") {
        lasts: Span = A_WHILE => Time("For", "", "For how long?", WHILES),
    }
    calls: 0,
    summary: format!("Air ambulances grounded for {lasts}"),
    card: format!("A storm has grounded the air ambulances for the next {lasts}.");

    /// A pandemic level is declared, changed or lifted.
    Pandemic("pandemic", "Pandemic level", "Pandemic level") {
        #[serde(default)]
        level: Option<PandemicLevel> = Some(PandemicLevel::One) => Level("Level", "Lifted", "Which level?", &[]),
    }
    calls: 0,
    summary: level.map_or("Lifted".into(), |it| it.to_string()),
    card: match level {
        Some(level) => format!("On the Medical Director's instruction, Protocol 36 is now in force: {level}."),
        None => "On the Medical Director's instruction, Protocol 36 is no longer in force.".into(),
    };

    /// The map, the suggestions and the recommendations are lost.
    SystemFailure("failure", "System failure", "System failure") {
        lasts: Span = Span::minutes(5) => Time("For", "", "For how long?", WHILES),
    }
    calls: 0,
    summary: format!("Down for {lasts}"),
    card: format!(
        "The dispatch system has failed, and will be down for {lasts}. Take each call on a paper form, and \
         write each unit that you send in the dispatch log."
    );

    /// An incident with many casualties, which is worked by the major emergency plan.
    MajorEmergency("major", "Major emergency", "Major emergency") {
        place: String = String::new() => Place("Place", A_PLACE, "Where?", &[]),
        code: EventType = code("29D01B") => MajorCode("Code", "", "Which code?", &[]),
        patients: u16 = 12 => Patients("Patients", "", "How many patients?", &["12", "25", "80", "200"]),
        what: String = String::new() => Line(
            "What happened", "Such as: a bus has overturned", "What has happened?",
            &["A coach has overturned", "A building has collapsed", "An explosion and fire"]
        ),
        #[serde(default, skip_serializing_if = "is_default")]
        access: String = String::new()
            => OptionalLine("Access", "For the METHANE report. Empty: by the main road", "", &[]),
        #[serde(default, skip_serializing_if = "is_default")]
        kind: Option<EmergencyKind> = None => Emergency("Kind", "As its description suggests", "", &[]),
    }
    calls: 1,
    summary: format!("{what}, in {place}: {patients} patients"),
    card: format!("{}, in {place}. It is coded {}.", what.trim_end_matches('.'), described(code));

    /// The clock stops until the room records a decision.
    Discussion("discussion", "Discussion", "Discussion point") {
        question: String = String::new() => Paragraphs(
            "Question", "The clock stops while the room discusses it", "What should the room decide?",
            &["What is our biggest risk now, and what do we do about it?", "Who needs to be told, and what do we tell them?"]
        ),
        #[serde(default, skip_serializing_if = "is_default")]
        expected: String = String::new()
            => Guidance("Expected", "A good answer. Only the trainer sees it", "", &[]),
    }
    calls: 0,
    summary: question.clone(),
    card: format!("Stop the clock, and decide together.\n{question}");

    /// Someone outside the room sends it a message.
    Message("message", "Message", "A message") {
        from: String = "Duty manager".into()
            => Name("From", "Who it is from", "Who is it from?", &["Duty manager", "Garda control", "Fire control"]),
        text: String = String::new() => Paragraphs("Text", "What they say", "What do they say?", &[]),
    }
    calls: 0,
    summary: format!("{from}: {text}"),
    card: format!("A message from {from}:\n{text}");

    /// Someone sends a message to one agency's seat alone.
    ForAgency("agency", "For an agency", "For an agency") {
        to: Agency = Agency::Garda => Agency("For", "", "For which agency?", &[]),
        from: String = "The site".into()
            => Name("From", "Who it is from", "Who is it from?", &["The site", "A journalist", "Headquarters"]),
        text: String = String::new() => Paragraphs("Text", "What they say", "What do they say?", &[]),
        #[serde(default, skip_serializing_if = "is_default")]
        expected: String = String::new()
            => Guidance("Expected", "What they should do. Only the trainer sees it", "", &[]),
    }
    calls: 0,
    summary: format!("{to}. {from}: {text}"),
    card: format!("Hand this to: {to}\nFrom: {from}\n{text}");

    /// The exercise moves on to its next phase.
    Phase("phase", "Phase", "A new phase") {
        title: String = String::new()
            => Line("Title", "Such as: The first hour", "What is the phase called?", &["Response", "Recovery"]),
        #[serde(default, skip_serializing_if = "is_default")]
        notes: String = String::new()
            => Guidance("Notes", "How to run it. Only the trainer sees them", "", &[]),
    }
    calls: 0,
    summary: title.clone(),
    card: format!("A new phase begins: {title}.");
}

fn code(text: &str) -> EventType {
    text.parse().unwrap_or_else(|never| match never {})
}

impl Inject {
    /// The most calls that a timeline or a surge may bring in a minute.
    pub(crate) const MAX_CALLS_A_MINUTE: usize = 60;
    /// The most calls in one surge.
    pub const MAX_SURGE: u16 = 2000;
    /// What `is_too_big_a_surge` holds a surge to, in words.
    pub(crate) const SURGE_LIMIT: &str = "at most 2,000 calls, and 60 in a minute";
    /// How many patients a major emergency can have.
    pub const PATIENTS: RangeInclusive<u16> = 2..=500;
    /// The same, in words.
    pub(crate) const PATIENTS_LIMIT: &str = "from 2 to 500 patients";
    /// What a slow hospital adds to each handover.
    pub const SLOW_BY: Span = Span::minutes(45);
    /// The words for the unit that breaks down when none is named.
    pub const ANY_UNIT: &str = "An ambulance on its way to a patient";

    /// Whether this is a surge with too many calls, in all or in a minute.
    pub(crate) fn is_too_big_a_surge(&self) -> bool {
        let Self::Surge { calls, over } = self else { return false };
        *calls > Self::MAX_SURGE
            || f64::from(*calls) > over.as_minutes().max(1.0) * Self::MAX_CALLS_A_MINUTE as f64
    }

    /// How long it goes on for. Most injects take no time.
    pub fn lasts(&self) -> Span {
        let mut copy = self.clone();
        let time =
            |it: InjectField<'_>| if let InjectValue::Time(span) = it.value { Some(*span) } else { None };
        copy.fields().into_iter().find_map(time).unwrap_or_default()
    }
}
