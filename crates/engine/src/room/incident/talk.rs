//! What is said aloud on a call. It is never read for arrest wording, since hearing that is the trainee's job.

use dispatch_rules::call_taking::instructions::StepId;
use dispatch_rules::table::is_default;
use dispatch_rules::text::{Named, named};
use dispatch_rules::time::{Moment, Span};
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

named! {
    /// What any caller can be asked about, or told.
    Topic {
        Address = "address", "Address";
        ReadBack = "read-back", "Read back";
        Landmark = "landmark", "Landmark";
        Eircode = "eircode", "Eircode";
        Problem = "problem", "What happened";
        Awake = "awake", "Awake";
        Breathing = "breathing", "Breathing";
        Closer = "closer", "Watch the chest";
        Age = "age", "Age";
        Sex = "sex", "Sex";
        Patients = "patients", "How many";
        WithPatient = "with-patient", "With them";
        Safety = "safety", "Safety";
        Onset = "onset", "Since when";
        History = "history", "History";
        Medicines = "medicines", "Medicines";
        Defibrillator = "defibrillator", "Defibrillator";
        Phone = "phone", "Phone";
        CallerName = "caller-name", "Caller's name";
        PatientName = "patient-name", "Patient's name";
        HowNow = "how-now", "Any change";
        Repeat = "repeat", "Say again";
        Reassure = "reassure", "Reassure";
        Witnessed = "witnessed", "Seen to happen";
        Position = "position", "Position";
        Pain = "pain", "Pain";
        Allergies = "allergies", "Allergies";
        Drink = "drink", "Drink taken";
        Cpr = "cpr", "CPR under way";
        Floor = "floor", "On to the floor";
        Mouth = "mouth", "The mouth";
        Coach = "coach", "Keep pushing";
        Instruction = "instruction", "Keep them still";
        Helper = "helper", "Other help";
        Speaker = "speaker", "Speakerphone";
        Towel = "towel", "Towel";
        Blanket = "blanket", "Blanket";
        Aspirin = "aspirin", "Aspirin";
        Naloxone = "naloxone", "Naloxone";
        Door = "door", "The door";
        Access = "access", "Getting in";
        Dogs = "dogs", "Dogs";
        Meet = "meet", "Meeting the crew";
        Relation = "relation", "Who they are";
        Language = "language", "Language";
        Interpreter = "interpreter", "Interpreter";
        Goodbye = "goodbye", "Goodbye";
    }
}

impl Topic {
    /// Whether it asks the caller for something, and does not only tell them.
    pub fn is_a_question(self) -> bool {
        use Topic::{Coach, Goodbye, Instruction, Interpreter, Reassure};
        !matches!(self, Reassure | Coach | Instruction | Interpreter | Goodbye)
    }
}

named! {
    /// What can be heard behind a caller.
    #[derive(Default)]
    Background {
        #[default]
        Quiet = "quiet", "Nothing";
        Traffic = "traffic", "Traffic";
        Crowd = "crowd", "A pub or a crowd";
        Wind = "wind", "Wind";
        BadSignal = "bad-signal", "A bad signal";
    }
}

/// What a caller says, unasked, while they do CPR or help at a birth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Effort {
    Counting,
    Labouring,
    AskingForTheCrew,
    Slowing,
    Tiring,
    /// They have stopped pushing, because nobody has spoken to them.
    Stopped,
    /// They wonder whether anyone is there, in the middle of a birth.
    Alone,
}

named! {
    /// Who says a line on a call.
    Speaker {
        CallTaker = "call-taker", "Control";
        Caller = "caller", "Caller";
        Operator = "operator", "112 operator";
    }
}

/// What a line asks or answers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Subject {
    Topic(Topic),
    /// A question on the screen, by a key such as "10/alert" or "transfer/ward".
    Question(SmolStr),
    /// An answer that belongs to no question on the screen. It has no key, since that would give the patient's
    /// complaint away.
    OffScreen,
    /// A pre-arrival instruction.
    Step(StepId),
    /// The advice that the caller has to be given before the call ends.
    Telling,
    /// The first words of a call-back.
    RingBack,
    /// The first words of the call.
    Opening,
    /// The caller says, unasked, that the patient has changed.
    Change,
    /// The words or the silence after which there will be no more answers.
    CutShort,
    /// Panic, in place of an answer.
    Outburst,
    /// The crew is at the door.
    Arrival,
    Effort(Effort),
    /// The caller asks whether anyone is there, after a silence.
    Waiting,
    /// The caller does not know a word that was used.
    Puzzled,
    /// The caller says that the address that was read back is wrong, or is not all of it.
    Correction,
    /// Small talk that asks nothing, such as "grand, thanks".
    Remark,
    Other,
}

/// One line that is said on a call.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Speech {
    pub by: Speaker,
    pub about: Subject,
    pub text: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub timbre: Timbre,
    /// More about a line that is the call-taker's own wording, and not the console's.
    #[serde(default, skip_serializing_if = "is_default")]
    pub own: Option<Box<OwnWords>>,
}

/// How a line in the call-taker's own words was taken. The journal keeps it, so a replay needs no model.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct OwnWords {
    /// Whether it was said in the same breath as the line before.
    #[serde(skip_serializing_if = "is_default")]
    pub continues: bool,
    /// The key questions of other complaints that fit it better than its subject does. The call-taker's
    /// machine does not know which complaint is the patient's, so the caller picks from these.
    #[serde(skip_serializing_if = "is_default")]
    pub elsewhere: Vec<SmolStr>,
    /// The other keys that ask the same thing as its subject.
    #[serde(skip_serializing_if = "is_default")]
    pub alike: Vec<SmolStr>,
    /// How it was heard, if it was said aloud.
    #[serde(skip_serializing_if = "is_default")]
    pub aloud: Option<Aloud>,
}

/// A line that the console heard through a microphone, and so may have heard wrongly.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Aloud {
    /// How long the console took to make it out.
    pub took: Span,
    /// The keys of other things that it could have been.
    pub or_else: Vec<SmolStr>,
}

impl OwnWords {
    /// The most keys that a line may carry in any one list.
    pub(crate) const MAX_KEYS: usize = 64;
}

/// What anyone on the line can hear of a voice, and behind it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Timbre {
    #[serde(skip_serializing_if = "is_default")]
    pub is_female: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub is_a_child: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub is_old: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub is_hurried: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub is_slow: bool,
    /// Whether they are ringing about themselves.
    #[serde(skip_serializing_if = "is_default")]
    pub is_the_patient: bool,
    /// Whether an interpreter speaks for them.
    #[serde(skip_serializing_if = "is_default")]
    pub is_interpreted: bool,
    /// Whether the patient's agonal breaths can be heard.
    #[serde(skip_serializing_if = "is_default")]
    pub has_gasps: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub background: Background,
}

/// A line of speech, and when it was said.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spoken {
    pub at: Moment,
    pub speech: Speech,
}

impl Speech {
    /// The most bytes in one line.
    pub const LONGEST: usize = 1000;
    /// The most lines that one incident holds.
    pub(crate) const MAX_LINES: usize = 2000;

    /// Makes a line in a plain voice.
    pub fn new(by: Speaker, about: Subject, text: impl Into<String>) -> Self {
        Self { by, about, text: text.into(), timbre: Timbre::default(), own: None }
    }

    /// Makes a line for the call-taker.
    pub fn asking(about: Subject, text: impl Into<String>) -> Self {
        Self::new(Speaker::CallTaker, about, text)
    }

    /// The call-taker's first line on a call-back.
    pub fn ringing_back() -> Self {
        Self::asking(
            Subject::RingBack,
            "This is the ambulance service, ringing you back. How is the patient now?",
        )
    }

    /// How the console heard the line, if it was said aloud.
    pub fn aloud(&self) -> Option<&Aloud> {
        self.own.as_ref()?.aloud.as_ref()
    }

    /// Whether it was said in the same breath as the line before.
    pub fn continues(&self) -> bool {
        self.own.as_ref().is_some_and(|it| it.continues)
    }

    /// The key questions that the line would be under complaints that are not on the screen.
    pub(crate) fn elsewhere(&self) -> &[SmolStr] {
        self.own.as_ref().map_or(&[], |it| &it.elsewhere)
    }

    /// The other keys that ask the same thing as the line's subject.
    pub(crate) fn alike(&self) -> &[SmolStr] {
        self.own.as_ref().map_or(&[], |it| &it.alike)
    }

    /// Whether it is a call-taker's line that nobody could make anything of.
    pub fn is_not_understood(&self) -> bool {
        self.by == Speaker::CallTaker && self.about == Subject::Other && self.elsewhere().is_empty()
    }

    /// The line's words without its sounds, which are written in square brackets.
    pub fn words(&self) -> String {
        let parts = self.text.split('[').map(|part| part.split_once(']').map_or(part, |(_, after)| after));
        parts.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
    }
}

impl Subject {
    /// The subject for a key, which is a topic's word or a question's set and id.
    pub fn of_key(key: &str) -> Self {
        Topic::from_word(key).map_or_else(|| Self::Question(key.into()), Self::Topic)
    }

    /// The key of a topic or a question. Other subjects have none.
    pub fn key(&self) -> Option<&str> {
        match self {
            Self::Topic(topic) => Some(topic.word()),
            Self::Question(key) => Some(key),
            _ => None,
        }
    }
}
