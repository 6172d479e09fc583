//! Each kind of mistake: its name, what was expected instead, and where the standard says so.

use dispatch_rules::rule_set::reference::Rule;
use dispatch_rules::text::named;

use crate::scenario::Competence;

named! {
    /// How serious a finding is. The worst sorts first.
    Grade {
        Critical = "critical", "Critical";
        Major = "major", "Major";
        Moderate = "moderate", "Moderate";
        Minor = "minor", "Minor";
    }
}

/// Makes [`Fault`] and all that describes each kind from one list.
macro_rules! faults {
    ($($fault:ident, $word:literal, $label:literal, $competence:ident, $rule:ident, $expected:literal;)+) => {
        named! {
            /// A kind of mistake that marking can find.
            Fault { $($fault = $word, $label;)+ }
        }

        impl Fault {
            /// The skill that the mistake counts against.
            pub fn competence(self) -> Competence {
                match self { $(Self::$fault => Competence::$competence),+ }
            }

            /// The rule that the mistake breaks.
            pub fn rule(self) -> Rule {
                match self { $(Self::$fault => Rule::$rule),+ }
            }

            /// What should have been done, in words for the trainee.
            pub fn expected(self) -> &'static str {
                match self { $(Self::$fault => $expected),+ }
            }
        }
    };
}

faults! {
    NotAnswered, "not-answered", "A call was not answered", Speed, CT2, "A call's limits run from the moment that it connects, so answer at once.";
    Abandoned, "abandoned", "A call was left unfinished", Speed, CT5, "The dispatcher sees a call only once it is coded. Code it, or abort it with a reason.";
    WrongAddress, "wrong-address", "Wrong address", Address, CT1, "The address is verified before anything else, since no unit can help at the wrong one.";
    WrongPhone, "wrong-phone", "No good call-back number", Address, CT1,
        "If the line drops or the crew is lost, the number is the only way back to the patient.";
    NotChecked, "not-checked", "The patient was not checked", Arrest, CT4,
        "Ask on every call whether the patient is awake and breathing normally. Never assume it.";
    MissedPatient, "missed-patient", "A patient was missed", Coding, D2,
        "Ask how many people need help. Each of them needs an ambulance.";
    MissedHazard, "missed-hazard", "A danger was not passed on", Coding, D12,
        "Ask about the scene, record any danger, and warn the crews of it.";
    WrongBranch, "wrong-branch", "The wrong answer picked in the instructions", Instructions, CT9,
        "Each step follows from the caller's answer and the patient's age. Pick what was said.";
    NotTold, "not-told", "The caller was not told", Instructions, D6,
        "Before the call ends, tell the caller of any delay, of their rating, and of what happens next.";
    NotVerified, "not-verified", "A practitioner was not verified", Transfers, S4,
        "Take the PHECC PIN, the clinical level and the licensed provider, as they are given.";
    MissingService, "missing-service", "Another service was not asked for", Dispatch, D12,
        "Ask for the Fire Service, the Gardaí or the Coast Guard as soon as the incident needs them.";
    RadioIgnored, "radio-ignored", "A crew was not answered", Dispatch, D2,
        "A crew that calls needs something for its patient. Answer it.";
    NoReadBack, "no-read-back", "The address was not read back", Address, CT1, "T2 is the address verified. Read it back, and let the caller correct it.";
    MissedArrest, "missed-arrest", "Missed arrest", Arrest, CT4, "Someone who is not awake and not breathing normally gets an arrest response at once. Snoring and gasping are not normal breathing.";
    LateArrest, "late-arrest", "Arrest recognised late", Arrest, CT2, "A possible arrest is identified within 60 seconds, before any code.";
    LateCheck, "late-check", "Arrest check late", Speed, CT2, "An arrest is identified or ruled out within 60 seconds, on every call.";
    NotStoodDown, "not-stood-down", "Arrest response not stood down", Arrest, CT6, "Once it is clear that it is not an arrest, stand the response down with a reason.";
    WrongComplaint, "wrong-complaint", "Wrong chief complaint", Coding, C1, "The chief complaint is the most serious thing that the caller describes. It decides the questions.";
    NotAsked, "not-asked", "Key questions not asked", Coding, O1, "Ask about the scene's safety, and enough of the rest to be sure of the code.";
    Misheard, "misheard", "An answer was recorded wrongly", Coding, O1, "Record what the caller said. If you are not sure, ask them to say it again.";
    OtherCode, "other-code", "Another code of the same priority", Coding, C4, "The code decides the prompts and the extra resources, as well as the priority.";
    OverTriaged, "over-triaged", "Over-triaged", Coding, C4, "A priority that is too high takes an ambulance from someone sicker.";
    UnderTriaged, "under-triaged", "Under-triaged", Coding, C4, "The code has to match the worst thing that the answers show.";
    LateCode, "late-code", "Coded late", Speed, CT2, "A code is selected within 180 seconds.";
    MissedInstructions, "missed-instructions", "Instructions not given", Instructions, CT9, "Give the instructions that fit the patient's state, without waiting for a unit to be sent.";
    WrongInstructions, "wrong-instructions", "Instructions that could do harm", Instructions, CT9, "Instructions follow the patient's state, never the colour or the complaint alone.";
    LateCompressions, "late-compressions", "Compressions started late", Instructions, CT9, "CPR comes before questions and coding. Our aim is the first compression within 150 seconds.";
    LateInstructions, "late-instructions", "Life-saving instructions came late", Instructions, CT9,
        "A blocked airway, a bleed or a birth cannot wait. Give each step as soon as the caller is ready.";
    LeftDuringCpr, "left-during-cpr", "Hung up on a patient in danger", Instructions, CT9, "Stay on the line during CPR, choking, a birth, a fit or heavy bleeding, and with anyone who is unconscious, until a crew is there. If another line rings, hold this one.";
    LeftInSilence, "left-in-silence", "The caller was left in silence", Instructions, CT9,
        "A caller who is doing CPR or helping at a birth needs your voice. Count with them, praise them, and say that help is coming.";
    NoClosingAdvice, "no-closing-advice", "No closing advice", Instructions, CT9, "Before you end the call, tell the caller how to get ready for the crew, and to ring again if anything changes.";
    WrongAbort, "wrong-abort", "Wrong abort", Aborts, CT8, "Abort only for one of the ten reasons, and for the one that fits. Some close the incident, and nobody is sent.";
    MissedAbort, "missed-abort", "The call should have been aborted", Aborts, CT8, "A call that needs no ambulance is aborted with its reason, so that none is sent.";
    WrongJoin, "wrong-join", "A repeat call was mishandled", Aborts, CT8, "A second call about a patient is joined to their incident. A call about anyone else is a new one.";
    LostCaller, "lost-caller", "A lost caller was not rung back", Aborts, CT8, "Ring a caller who was cut off three times. With no address, ask the operator and then tell the supervisor.";
    FluOutcome, "flu-outcome", "Wrong Protocol 36 outcome", Pandemic, P2, "Ask whether they can get to a flu centre, and send transport if they cannot.";
    TransferDecision, "transfer-decision", "Wrong decision on a transfer", Transfers, X2, "A transfer is accepted if the right grade asks, it is time-critical, and it goes to a model 3 or 4 hospital. Otherwise it is declined.";
    TransferDetails, "transfer-details", "A request was recorded wrongly", Transfers, X3, "The hospitals, the timeframe and the level needed decide who is sent, and where.";
    NeverSent, "never-sent", "No ambulance was sent", Dispatch, D2, "Each incident gets the nearest available ambulance. Only the lowest priorities may be held.";
    SlowDispatch, "slow-dispatch", "Slow to dispatch", Dispatch, D2, "Send as soon as an incident is in the queue. The response clock is already running.";
    NearerUnit, "nearer-unit", "A nearer unit was passed over", Dispatch, D2, "The nearest available unit of the right level goes. Nearest is by travel time.";
    WrongLevel, "wrong-level", "Wrong crew level", Dispatch, D5, "An EMT ambulance takes only the lower priorities, and not a code marked paramedic required.";
    MissingAp, "missing-ap", "No advanced paramedic", Dispatch, D9, "An advanced paramedic goes to every arrest, and where the code advises one if one is available.";
    MissingResponder, "missing-responder", "No first responder", Dispatch, D10, "Cardiac first responders go to an arrest, and to some chest pains, unless there is a hazard, trauma or a DNAR.";
    TooFewHands, "too-few-hands", "Too few people for an arrest", Dispatch, D1, "An arrest needs three or four responders on scene.";
    OutOfOrder, "out-of-order", "A lower priority was served first", Dispatch, D2, "The queue is served in order of priority.";
    ClockStopper, "clock-stopper", "A unit was sent only to stop a clock", Dispatch, D8, "A unit is sent because it can help the patient, never in place of the ambulance that they need.";
    MissedCallBack, "missed-call-back", "Missed call-back", CallBacks, D7, "When nobody is on scene after 20 minutes, ring back, check the patient and review the priority.";
    MissedChange, "missed-change", "A change in the patient was missed", CallBacks, D7, "If the patient is worse on a call-back, question the caller again and recode.";
    DeskNotRung, "desk-not-rung", "A patient was left waiting for the desk", HearAndTreat, S1,
        "Nobody has seen a patient who waits for the desk. Ring each in turn, and reach an outcome.";
    DeskNotAsked, "desk-not-asked", "The dangers were not ruled out", HearAndTreat, S1,
        "A mild code rules nothing out. Ask about each danger before you decide that no crew is needed.";
    DeskMissedDanger, "desk-missed-danger", "A serious illness was missed at the desk", HearAndTreat, S1,
        "When an answer shows a danger, send the call to dispatch at the priority that the danger calls for.";
    DeskWrongCare, "desk-wrong-care", "The wrong care was advised", HearAndTreat, S1,
        "Send the patient to the least care that is enough for what they have told you.";
    DeskNeedlessCrew, "desk-needless-crew", "A crew was sent that was not needed", HearAndTreat, S1,
        "A patient who can safely go elsewhere leaves an ambulance free for someone who cannot.";
}
