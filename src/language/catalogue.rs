//! Every action, with its word, its key and its label. The buttons and the help are made from this.

use crate::rules::text::named;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Verb {
    Answer, Address, Place, Words, Note, Purple, StandDown, Complaint, Code, Override, Instruct,
    Next, Back, EndCall, Abort, Park, PickUp, Awake, Breathing, Phone, Eircode, Directions, Age,
    Sex, Patients, Hazard, Trauma, Dnar, Aspirin, Queue, Select, Needs, Send, Assign, Divert,
    Recall, Hold, Release, Request, Escalate, RingBack, Close, Reopen, History, Units, Ring, Pause,
    Resume, Slower, Faster, Speed, Wait, Finish, Help, CommandLine, BothDesks, CallDesk,
    DispatchDesk, SecondWindow, Settings, Home,
}

named! {
    Group {
        Call = "call", "Taking a call";
        Patient = "patient", "The patient and the scene";
        Dispatch = "dispatch", "Dispatching";
        Room = "room", "The exercise";
        Window = "window", "The window";
    }
}

#[derive(Debug)]
pub struct Entry {
    pub verb: Verb,
    pub group: Group,
    pub word: &'static str,
    pub arguments: &'static str,
    /// One with no key of its own is reached with Tab from its neighbours.
    pub key: Option<&'static str>,
    pub label: &'static str,
    pub help: &'static str,
}

impl Entry {
    pub fn usage(&self) -> String {
        format!("{} {}", self.word, self.arguments).trim_end().to_owned()
    }
}

impl Verb {
    pub fn entry(self) -> &'static Entry {
        &CATALOGUE[self as usize]
    }
}

const fn entry(
    verb: Verb,
    group: Group,
    word: &'static str,
    arguments: &'static str,
    key: Option<&'static str>,
    label: &'static str,
    help: &'static str,
) -> Entry {
    Entry { verb, group, word, arguments, key, label, help }
}

/// In the order of [`Verb`].
#[rustfmt::skip]
pub const CATALOGUE: &[Entry] = &[
    entry(Verb::Answer, Group::Call, "answer", "", Some("F2"), "Answer", "Answers the line that has rung longest. In free play, opens a call."),
    entry(Verb::Address, Group::Call, "address", "TEXT", Some("Ctrl+L"), "Address", "Sets the address. A place named beyond doubt is taken at once."),
    entry(Verb::Place, Group::Call, "place", "NAME", None, "Choose the place", "Chooses the place where the address leaves a doubt."),
    entry(Verb::Words, Group::Call, "words", "TEXT", Some("F3"), "Caller's words", "Adds to what the caller said."),
    entry(Verb::Note, Group::Call, "note", "TEXT", Some("Shift+F3"), "Notes", "Adds to the notes."),
    entry(Verb::Purple, Group::Call, "purple", "", Some("F4"), "Purple now", "Starts the arrest response at once."),
    entry(Verb::StandDown, Group::Call, "standdown", "REASON", Some("Shift+F4"), "Stand down Purple", "Ends the arrest response."),
    entry(Verb::Complaint, Group::Call, "complaint", "NUMBER or WORDS", None, "Chief complaint", "Sets the chief complaint."),
    entry(Verb::Code, Group::Call, "code", "CODE [REASON]", Some("F5"), "Code", "Codes the call, by number or by words. Changing a code takes a reason."),
    entry(Verb::Override, Group::Call, "override", "PRIORITY REASON", Some("Ctrl+R"), "Raise priority", "Overrides upward, or sets a priority where no code fits."),
    entry(Verb::Instruct, Group::Call, "instruct", "NAME", Some("Shift+F6"), "Instructions", "Starts pre-arrival instructions."),
    entry(Verb::Next, Group::Call, "next", "[ANSWER]", Some("F6"), "Next instruction", "Goes on to the next step."),
    entry(Verb::Back, Group::Call, "back", "", Some("Ctrl+F6"), "Previous instruction", "Goes back a step."),
    entry(Verb::EndCall, Group::Call, "end", "", Some("F9"), "End call", "Ends the call."),
    entry(Verb::Abort, Group::Call, "abort", "REASON [#ORIGINAL] [confirm]", Some("Shift+F9"), "Abort", "Cuts the questions short, for one of the ten reasons."),
    entry(Verb::Park, Group::Call, "park", "[confirm]", Some("Shift+F2"), "Hold call", "Puts the caller on hold."),
    entry(Verb::PickUp, Group::Call, "pickup", "#INCIDENT", Some("Ctrl+U"), "Pick up", "Takes a call off hold, or brings an incident back to the call-taker's desk."),
    entry(Verb::Awake, Group::Patient, "awake", "yes, no or unsure", Some("Ctrl+I"), "Awake?", "Records whether the patient is awake."),
    entry(Verb::Breathing, Group::Patient, "breathing", "yes, no or unsure", None, "Breathing normally?", "Records whether the breathing is normal."),
    entry(Verb::Phone, Group::Patient, "phone", "TEXT", Some("Ctrl+T"), "Call-back number", "Sets the call-back number."),
    entry(Verb::Eircode, Group::Patient, "eircode", "TEXT", None, "Eircode", "Sets the Eircode."),
    entry(Verb::Directions, Group::Patient, "directions", "TEXT", None, "Directions", "Sets the directions for the crew."),
    entry(Verb::Age, Group::Patient, "age", "AGE", None, "Age", "Sets the age: 67, 70s, 6 months."),
    entry(Verb::Sex, Group::Patient, "sex", "female, male or unknown", None, "Sex", "Sets the sex."),
    entry(Verb::Patients, Group::Patient, "patients", "NUMBER", None, "Patients", "Sets the number of patients."),
    entry(Verb::Hazard, Group::Patient, "hazard", "KIND [no]", Some("Ctrl+G"), "Hazard", "Records a hazard, or withdraws it."),
    entry(Verb::Trauma, Group::Patient, "trauma", "yes or no", None, "Trauma", "Records that the patient is injured."),
    entry(Verb::Dnar, Group::Patient, "dnar", "yes or no", None, "DNAR", "Records a do-not-attempt-resuscitation order."),
    entry(Verb::Aspirin, Group::Patient, "aspirin", "yes or no", None, "Has aspirin", "Records whether there is aspirin to hand."),
    entry(Verb::Queue, Group::Dispatch, "queue", "", Some("F7"), "Queue", "Goes to the queue."),
    entry(Verb::Select, Group::Dispatch, "select", "#INCIDENT", None, "Select", "Selects an incident."),
    entry(Verb::Needs, Group::Dispatch, "needs", "", None, "Needs", "Shows what the incident needs, and the units for it."),
    entry(Verb::Send, Group::Dispatch, "send", "[UNIT...]", Some("F8"), "Send", "Sends all that is recommended, or the units named."),
    entry(Verb::Assign, Group::Dispatch, "assign", "UNIT", Some("Shift+F8"), "Other unit", "Sends any free unit."),
    entry(Verb::Divert, Group::Dispatch, "divert", "UNIT", Some("Ctrl+D"), "Divert", "Takes a unit that is on its way to a lower priority."),
    entry(Verb::Recall, Group::Dispatch, "recall", "UNIT", Some("Ctrl+S"), "Stand unit down", "Stands a unit down."),
    entry(Verb::Hold, Group::Dispatch, "hold", "", Some("Ctrl+J"), "Hold", "Holds a Green or Blue, to keep ambulances free."),
    entry(Verb::Release, Group::Dispatch, "release", "", Some("Ctrl+Shift+J"), "Release", "Stops holding it."),
    entry(Verb::Request, Group::Dispatch, "request", "SERVICE", Some("Ctrl+O"), "Other services", "Asks for the Fire Service, the Gardaí or another service."),
    entry(Verb::Escalate, Group::Dispatch, "escalate", "UNIT LEVEL", Some("Ctrl+E"), "Crew request", "Records a crew's request for a paramedic or an AP."),
    entry(Verb::RingBack, Group::Dispatch, "ringback", "RESULT [NOTE]", Some("Ctrl+B"), "Ring back", "Records a call back to the caller."),
    entry(Verb::Close, Group::Dispatch, "close", "[confirm] REASON", Some("Ctrl+W"), "Close", "Closes the incident and frees its units."),
    entry(Verb::Reopen, Group::Dispatch, "reopen", "#INCIDENT", Some("Ctrl+Shift+W"), "Reopen", "Reopens a closed incident, or undoes a duplicate."),
    entry(Verb::History, Group::Dispatch, "history", "", Some("Ctrl+H"), "History", "Shows all that has happened on the incident."),
    entry(Verb::Units, Group::Dispatch, "units", "[WORDS]", Some("Ctrl+F"), "Find a unit", "Lists units by call sign, kind, base or status."),
    entry(Verb::Ring, Group::Room, "ring", "", Some("Ctrl+N"), "Ring a line", "Makes a 112 line ring."),
    entry(Verb::Pause, Group::Room, "pause", "", Some("Ctrl+P"), "Pause", "Pauses the clock. Its key also resumes."),
    entry(Verb::Resume, Group::Room, "resume", "", None, "Resume", "Lets the clock run again."),
    entry(Verb::Slower, Group::Room, "slower", "", Some("F11"), "Slower", "Slows the clock."),
    entry(Verb::Faster, Group::Room, "faster", "", Some("F12"), "Faster", "Speeds the clock up. It runs at 1x while a caller is on the line."),
    entry(Verb::Speed, Group::Room, "speed", "1 to 60", None, "Speed", "Sets the clock's speed."),
    entry(Verb::Wait, Group::Room, "wait", "TIME", None, "Skip ahead", "Lets time pass: 30s, 5m, 1h."),
    entry(Verb::Finish, Group::Room, "finish", "[confirm]", None, "Finish exercise", "Ends the exercise and shows its figures."),
    entry(Verb::Help, Group::Window, "help", "", Some("F1"), "Help", "Shows the keys, the commands and the rules."),
    entry(Verb::CommandLine, Group::Window, "command", "", Some("Ctrl+K"), "Command line", "Opens the command line."),
    entry(Verb::BothDesks, Group::Window, "desks", "", Some("Ctrl+1"), "Both desks", "Shows the desks side by side."),
    entry(Verb::CallDesk, Group::Window, "calldesk", "", Some("Ctrl+2"), "Call-taker", "Fills the window with the call-taker's desk."),
    entry(Verb::DispatchDesk, Group::Window, "dispatchdesk", "", Some("Ctrl+3"), "Dispatcher", "Fills the window with the dispatcher's desk."),
    entry(Verb::SecondWindow, Group::Window, "window", "", Some("Ctrl+4"), "Two windows", "Moves the dispatcher's desk to a window of its own."),
    entry(Verb::Settings, Group::Window, "settings", "", Some("Ctrl+,"), "Settings", "Opens the settings."),
    entry(Verb::Home, Group::Window, "home", "", Some("Ctrl+Shift+Q"), "Leave", "Leaves the exercise, to resume later or to finish it."),
];
