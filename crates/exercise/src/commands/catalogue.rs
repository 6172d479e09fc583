//! Everything that a person can ask for, with its word, key, label and parser.
//!
//! The buttons, the keys, the command line and the help are all made from this one list.

use dispatch_engine::room::decide::MajorAction;
use dispatch_engine::room::incident::{CallKind, Decision, Fact, Field, Incident, Speech};
use dispatch_engine::room::{Action, Centre, Command, DeskAction};
use dispatch_rules::text::named;

use self::Parser::{About, Act, Always, Do, Other, Record, Show, Text, View};
use super::args::Args;
use super::verbs::{call, desk, dispatch, fleet, major, patient, room, trainer};
use super::{Problem, Report, Scope, Step};

named! {
    /// The heading that a verb is listed under.
    Group {
        Call = "call", "Taking a call";
        Patient = "patient", "The patient and the scene";
        Dispatch = "dispatch", "Dispatching";
        Clinical = "clinical", "The Clinical Support Desk";
        Major = "major", "A major emergency";
        Room = "room", "The exercise";
        Trainer = "trainer", "The trainer's desk";
        Window = "window", "The window";
    }
}

/// One verb, as the window, the command line and the help know it.
#[derive(Debug)]
pub struct Entry {
    pub verb: Verb,
    pub group: Group,
    /// The word that names it on the command line.
    pub word: &'static str,
    /// Its arguments, as the help shows them.
    pub arguments: &'static str,
    /// Its key, unless the settings change that. A verb with none is reached with Tab from its neighbours.
    pub usual_key: Option<&'static str>,
    pub label: &'static str,
    pub help: &'static str,
    pub(super) parser: Parser,
}

/// How a verb's arguments are read. The first five kinds are about one incident, named or in hand.
#[derive(Debug)]
pub(super) enum Parser {
    /// It takes no arguments, and always means this action.
    Always(Action),
    /// The rest of the line goes in a text field.
    Text(Field),
    /// The arguments give a fact to record about the patient or the scene.
    Record(fn(&mut Args<'_>, &Incident) -> Result<Fact, Problem>),
    /// The arguments give an action on the incident.
    Act(fn(&mut Args<'_>, &Centre, &Incident) -> Result<Action, Problem>),
    /// The step depends on who is asking, or may only show something.
    About(fn(&mut Args<'_>, Scope<'_>, &Incident) -> Result<Step, Problem>),
    /// The arguments give a whole command, with no incident assumed.
    Do(fn(&mut Args<'_>, Scope<'_>) -> Result<Command, Problem>),
    /// The arguments give any kind of step, with no incident assumed.
    Other(fn(&mut Args<'_>, Scope<'_>) -> Result<Step, Problem>),
    /// It takes no arguments, and always shows this report.
    Show(Report),
    /// It changes only what the window shows.
    View,
}

impl Entry {
    /// The word and its arguments, such as "recall UNIT".
    pub fn usage(&self) -> String {
        format!("{} {}", self.word, self.arguments).trim_end().to_owned()
    }
}

impl Verb {
    /// This verb's entry in the catalogue.
    pub fn entry(self) -> &'static Entry {
        &CATALOGUE[self as usize]
    }

    /// The text field that it fills, if it is that kind of verb.
    pub fn field(self) -> Option<Field> {
        if let Text(field) = self.entry().parser { Some(field) } else { None }
    }
}

macro_rules! catalogue {
    ($($verb:ident, $group:ident, $word:literal, $arguments:literal, $key:expr, $label:literal, $help:literal, $parser:expr;)+) => {
        /// Something that a person can ask for, by a key, a button or a word.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Verb { $($verb),+ }

        /// Every verb's entry, in the order of [`Verb`].
        pub static CATALOGUE: &[Entry] = &[$(Entry {
            verb: Verb::$verb,
            group: Group::$group,
            word: $word,
            arguments: $arguments,
            usual_key: $key,
            label: $label,
            help: $help,
            parser: $parser,
        }),+];
    };
}

catalogue! {
    Answer, Call, "answer", "", Some("F2"), "Answer", "Answers the line that has rung longest, 112 first. In free play, opens a call.",
        Do(|_, _| Ok(Command::Answer));
    Address, Call, "address", "TEXT", Some("Ctrl+L"), "Address", "Sets the address. A place named beyond doubt is taken at once.",
        Text(Field::Address);
    Place, Call, "place", "NAME", None, "Choose the place", "Chooses the place where the address leaves a doubt.",
        Act(call::place);
    Words, Call, "words", "TEXT", Some("F3"), "Caller's words", "Adds to what the caller said.",
        Text(Field::Words);
    Note, Call, "note", "TEXT", Some("Shift+F3"), "Notes", "Adds to the notes.",
        Text(Field::Notes);
    Ask, Call, "ask", "QUESTION", Some("Ctrl+Enter"), "Ask", "Asks a written caller anything. Its key asks the question that the keyboard is at.",
        Act(call::ask);
    OwnQuestion, Call, "own", "", Some("Ctrl+Shift+Enter"), "Your own question", "Goes to the field for picking a question, or typing your own.",
        About(|_, _, _| Ok(Step::View(Verb::OwnQuestion)));
    Reassure, Call, "reassure", "", Some("Ctrl+."), "Reassure", "Calms a caller who is panicking.",
        Act(call::reassure);
    Interpreter, Call, "interpreter", "", Some("Ctrl+Shift+O"), "Interpreter", "Brings an interpreter on to the line, for a caller with little English.",
        Act(call::interpreter);
    Purple, Call, "purple", "", Some("F4"), "Purple now", "Starts the arrest response at once.",
        Always(Action::SuspectArrest);
    StandDown, Call, "standdown", "REASON", Some("Shift+F4"), "Stand down Purple", "Ends the arrest response.",
        Act(call::stand_down);
    Complaint, Call, "complaint", "NUMBER or WORDS", None, "Chief complaint", "Sets the chief complaint.",
        Act(call::complaint);
    Reply, Call, "reply", "[QUESTION ANSWER]", Some("Shift+F5"), "Questions", "Records an answer. Alone, it shows the questions and what they suggest.",
        About(call::questions);
    Code, Call, "code", "CODE [REASON]", Some("F5"), "Code", "Codes the call, by number or by words. Changing a code takes a reason.",
        Act(call::code);
    Override, Call, "override", "PRIORITY REASON", Some("Ctrl+R"), "Raise priority", "Overrides upward, or sets a priority where no code fits.",
        Act(call::override_to);
    Instruct, Call, "instruct", "NAME", Some("Shift+F6"), "Instructions", "Starts pre-arrival instructions.",
        Act(call::instruct);
    Next, Call, "next", "[ANSWER]", Some("F6"), "Next instruction", "Goes on to the next step.",
        Act(call::next);
    Back, Call, "back", "", Some("Ctrl+F6"), "Previous instruction", "Goes back a step.",
        Always(Action::StepBack);
    Told, Call, "told", "", None, "Told the caller", "Records that the advice, the delay or the decision has been read out.",
        Always(Action::Tell);
    EndCall, Call, "end", "[confirm]", Some("F9"), "End call", "Ends the call.",
        Act(call::end);
    Abort, Call, "abort", "REASON [#ORIGINAL] [confirm]", Some("Shift+F9"), "Abort", "Cuts the questions short, for one of the ten reasons.",
        Act(call::abort);
    Park, Call, "park", "[confirm]", Some("Shift+F2"), "Hold call", "Puts the caller on hold.",
        Act(call::park);
    PickUp, Call, "pickup", "#INCIDENT", Some("Ctrl+U"), "Pick up", "Takes a call off hold, or brings an incident back to the call-taker's desk.",
        Do(call::pick_up);
    Join, Call, "join", "WHY #ORIGINAL", Some("Ctrl+M"), "Join to an incident", "Joins a caller who is chasing or cancelling to their incident.",
        Act(call::join);
    Transfer, Call, "transfer", "", Some("Ctrl+Shift+T"), "Transfer", "Takes the call as a Protocol 37 transfer.",
        Always(Action::TakeAs(CallKind::Transfer));
    Practitioner, Call, "practitioner", "", Some("Ctrl+Shift+P"), "1800 line", "Takes the call as an outside practitioner on the 1800 line.",
        Always(Action::TakeAs(CallKind::Practitioner));
    Emergency, Call, "emergency", "", Some("Ctrl+Shift+E"), "Emergency call", "Carries on as an ordinary emergency call.",
        Always(Action::TakeAs(CallKind::Emergency));
    Consult, Call, "consult", "WHO QUESTION", Some("Ctrl+Shift+A"), "Ask the clinical desk", "Asks the clinical desk for advice, for yourself or a crew.",
        Act(desk::consult);
    Awake, Patient, "awake", "yes, no or unsure", Some("Ctrl+I"), "Awake?", "Records whether the patient is awake.",
        Record(|args, _| args.named("Is the patient awake?").map(Fact::Awake));
    Breathing, Patient, "breathing", "yes, no or unsure", None, "Breathing normally?", "Records whether the breathing is normal.",
        Record(|args, _| args.named("Is the patient breathing normally?").map(Fact::Breathing));
    Phone, Patient, "phone", "TEXT", Some("Ctrl+T"), "Call-back number", "Sets the call-back number.",
        Text(Field::Phone);
    Eircode, Patient, "eircode", "TEXT", None, "Eircode", "Sets the Eircode.",
        Text(Field::Eircode);
    Directions, Patient, "directions", "TEXT", None, "Directions", "Sets the directions for the crew.",
        Text(Field::Directions);
    CallerName, Patient, "caller-name", "TEXT", None, "Caller's name", "Sets the caller's name.",
        Text(Field::CallerName);
    PatientName, Patient, "patient-name", "TEXT", None, "Patient's name", "Sets the patient's name.",
        Text(Field::PatientName);
    Age, Patient, "age", "AGE", None, "Age", "Sets the age: 67, 70s, 6 months.",
        Text(Field::Age);
    Sex, Patient, "sex", "female, male or unknown", None, "Sex", "Sets the sex.",
        Record(patient::sex);
    Patients, Patient, "patients", "NUMBER", None, "Patients", "Sets the number of patients.",
        Record(patient::count);
    Hazard, Patient, "hazard", "KIND [no]", Some("Ctrl+G"), "Hazard", "Records a hazard, or withdraws it.",
        Record(patient::hazard);
    Trauma, Patient, "trauma", "yes or no", None, "Trauma", "Records that the patient is injured.",
        Record(|args, _| args.yes_or_no("Is the patient injured?").map(Fact::Trauma));
    Dnar, Patient, "dnar", "yes or no", None, "DNAR", "Records a do-not-attempt-resuscitation order.",
        Record(|args, _| args.yes_or_no("Is there a DNAR?").map(Fact::Dnar));
    Aspirin, Patient, "aspirin", "yes or no", None, "Has aspirin", "Records whether there is aspirin to hand.",
        Record(|args, _| args.yes_or_no("Do they have aspirin?").map(Fact::HasAspirin));
    Queue, Dispatch, "queue", "", Some("F7"), "Queue", "Goes to the queue.",
        Show(Report::Queue);
    Select, Dispatch, "select", "#INCIDENT", None, "Select", "Selects an incident.",
        Other(dispatch::select);
    Needs, Dispatch, "needs", "", None, "Needs", "Shows what the incident needs, and the units for it.",
        About(dispatch::needs);
    Send, Dispatch, "send", "[UNIT...] [WARNING]", Some("F8"), "Send", "Sends all that is recommended, or the units named. A hazard needs warned or standoff.",
        About(dispatch::send);
    Assign, Dispatch, "assign", "UNIT [WARNING]", Some("Shift+F8"), "Other unit", "Sends any free unit.",
        About(|args, scope, incident| dispatch::send_one(args, scope, incident, false));
    Divert, Dispatch, "divert", "UNIT [WARNING]", Some("Ctrl+D"), "Divert", "Takes a unit that is on its way to a lower priority.",
        About(|args, scope, incident| dispatch::send_one(args, scope, incident, true));
    Recall, Dispatch, "recall", "UNIT", Some("Ctrl+S"), "Stand unit down", "Stands a unit down.",
        Act(dispatch::recall);
    Hold, Dispatch, "hold", "", Some("Ctrl+J"), "Hold", "Holds a Green or Blue, to keep ambulances free.",
        Always(Action::Hold(true));
    Release, Dispatch, "release", "", Some("Ctrl+Shift+J"), "Release", "Stops holding it.",
        Always(Action::Hold(false));
    Request, Dispatch, "request", "SERVICE", Some("Ctrl+O"), "Other services", "Asks for the Fire Service, the Gardaí or another service.",
        About(dispatch::request);
    Warn, Dispatch, "warn", "standoff or warned", Some("Ctrl+Shift+G"), "Warn crews", "Passes the hazards on, and can stand the crews off.",
        About(dispatch::warn);
    Safe, Dispatch, "safe", "", Some("Ctrl+Shift+S"), "Scene safe", "Lets crews who are standing off go in.",
        Always(Action::SceneSafe);
    Escalate, Dispatch, "escalate", "UNIT LEVEL", Some("Ctrl+E"), "Crew request", "Records a crew's request for a paramedic or an AP.",
        Act(dispatch::escalate);
    RingBack, Dispatch, "ringback", "RESULT [NOTE]", Some("Ctrl+B"), "Ring back", "Records a call back to the caller.",
        Act(dispatch::ring_back);
    Dial, Dispatch, "dial", "", None, "Dial the caller", "Rings a written caller and asks how the patient is. Ring back does this for you.",
        Act(|_, _, _| Ok(Action::Speak(Speech::ringing_back())));
    Close, Dispatch, "close", "[confirm] REASON", Some("Ctrl+W"), "Close", "Closes the incident and frees its units.",
        Act(dispatch::close);
    Reopen, Dispatch, "reopen", "#INCIDENT", Some("Ctrl+Shift+W"), "Reopen", "Reopens a closed incident, or undoes a duplicate.",
        Do(dispatch::reopen);
    Roger, Dispatch, "roger", "", Some("Ctrl+Shift+R"), "Answer the radio", "Answers a crew's radio message, or passes on its pre-alert.",
        Do(dispatch::roger);
    TellCrew, Dispatch, "relay", "TEXT", Some("Ctrl+F8"), "Tell the crew", "Passes something on to the incident's crews.",
        Act(dispatch::tell_crews);
    CallCrew, Dispatch, "crew", "UNIT", Some("Ctrl+Shift+U"), "Call the crew", "Calls a crew that is overdue, and hears how they are getting on.",
        Act(dispatch::call_crew);
    Convey, Dispatch, "convey", "[UNIT] HOSPITAL", Some("Ctrl+Shift+H"), "Destination", "Changes the hospital that the patient goes to. With several ambulances, name one, or all.",
        Act(fleet::convey);
    Cover, Dispatch, "cover", "", Some("Ctrl+Shift+K"), "Cover", "Shows where no ambulance could arrive in 19 minutes, and a standby move.",
        Show(Report::Cover);
    Standby, Dispatch, "standby", "UNIT PLACE or home", Some("Ctrl+Shift+B"), "Standby move", "Sends a free unit to wait somewhere, or back to its base.",
        Do(fleet::standby);
    History, Dispatch, "history", "", Some("Ctrl+H"), "History", "Shows all that has happened on the incident.",
        About(|_, _, incident| Ok(Step::Show(Report::History(incident.id))));
    Units, Dispatch, "units", "[WORDS]", Some("Ctrl+F"), "Find a unit", "Lists units by call sign, kind, base or status.",
        Other(|args, _| Ok(Step::Show(Report::Units(args.optional_rest().into()))));
    Assess, Clinical, "assess", "", Some("F10"), "Ring and assess", "Starts Hear and Treat.",
        Always(Action::Desk(DeskAction::Assess));
    Question, Clinical, "question", "TOPIC", Some("Ctrl+Shift+Y"), "Ask the patient", "Puts one of the Hear and Treat questions to the patient.",
        Act(desk::question);
    Treat, Clinical, "treat", "OUTCOME", Some("Shift+F10"), "Outcome", "Ends Hear and Treat with advice or a referral, and no vehicle.",
        Act(desk::treat);
    Triage, Clinical, "triage", "PRIORITY REASON", Some("Ctrl+F10"), "Set priority", "Sends it to dispatch at a stated priority, higher or lower.",
        Act(desk::triage);
    Screen, Clinical, "screen", "RESOURCE or ok", Some("Ctrl+Shift+F"), "Screen", "Screens a live incident, and can add a clinical resource.",
        Act(desk::screen);
    Advise, Clinical, "advise", "HEAD [yes yes] ADVICE", Some("Ctrl+Shift+D"), "Give advice", "Answers the oldest request. Beyond scope asks two more questions.",
        Act(desk::advise);
    Stage, Major, "major", "STAGE [AGENCY] [confirm]", None, "Standby, declare or stand down",
        "Moves the plan to standby, declare or stand-down. A declaration names whose officer made it.",
        About(major::stage);
    Lead, Major, "lead", "AGENCY", None, "Change the lead",
        "Hands the lead to another agency.",
        Act(major::lead);
    Notify, Major, "notify", "CONTACT", None, "Tell someone on the checklist",
        "Records that a contact has been told how things stand.",
        Act(major::notify);
    Methane, Major, "methane", "", None, "Ask for an update",
        "Has the scene send a METHANE report now.",
        Always(Action::Major(MajorAction::Report));
    Ambulances, Major, "ambulances", "NUMBER or auto", None, "Limit the ambulances",
        "Sets the most ambulances that the emergency may have at once.",
        Act(major::ambulances);
    Bus, Major, "bus", "", None, "Send for a bus",
        "Sends for a bus, which takes 20 of the walking wounded.",
        Always(Action::Major(MajorAction::Decide(Decision::Bus)));
    Direct, Major, "direct", "CATEGORY HOSPITAL or auto", None, "Direct a category",
        "Sends every p1, p2 or p3 to one hospital, until it is full.",
        About(major::direct);
    Task, Major, "order", "TASK", None, "Order an agency's work",
        "Orders a cordon, a casualty bureau, a rescue or a medical team.",
        Act(major::task);
    Places, Major, "places", "HOSPITAL P1 P2 P3", None, "Set places",
        "Says how many casualties of each category a hospital can take.",
        About(major::places);
    Boards, Major, "boards", "", None, "The boards",
        "Shows the checklist, every casualty and the hospitals.",
        About(|_, _, incident| Ok(Step::Show(Report::Boards(incident.id))));
    Tell, Major, "tell", "AGENCY TEXT", None, "Message an agency",
        "Sends a message to another agency, or to all.",
        Do(major::tell);
    Log, Major, "log", "TEXT", None, "Write in the log",
        "Adds an entry to your own agency's log.",
        Do(major::log);

    Ring, Room, "ring", "[1800]", Some("Ctrl+N"), "Ring a line", "Makes a 112 line ring, or the 1800 line.",
        Do(room::ring);
    Pandemic, Room, "pandemic", "LEVEL INSTRUCTION", Some("Ctrl+Shift+L"), "Pandemic level", "Declares, changes or lifts it, on the Medical Director's instruction.",
        Do(room::pandemic);
    Definition, Room, "definition", "NAME on or off", None, "Special definitions", "Switches a special definition for this exercise.",
        Do(room::definition);
    Auto, Room, "auto", "SEAT on or off", None, "Automatic colleagues", "Gives a seat to an automatic colleague, or takes it back.",
        Do(room::automatic);
    Demand, Room, "demand", "CALLS A DAY", None, "Demand", "Makes calls come by themselves. 0 stops them.",
        Do(fleet::demand);
    Living, Room, "living", "on or off", None, "Living fleet", "Switches rosters, breaks, breakdowns, traffic, weather and hospital delays.",
        Do(fleet::living);
    Hospital, Room, "hospital", "HOSPITAL STATE", None, "Hospital pressure", "Makes a hospital divert or slow for four hours, or puts it back to normal.",
        Do(fleet::pressure);
    Pause, Room, "pause", "", Some("Ctrl+P"), "Pause", "Pauses the clock. Its key also resumes.",
        Do(|_, _| Ok(Command::Pause(true)));
    Resume, Room, "resume", "", None, "Resume", "Lets the clock run again.",
        Do(|_, _| Ok(Command::Pause(false)));
    Slower, Room, "slower", "", Some("F11"), "Slower", "Slows the clock.",
        Do(room::slower);
    Faster, Room, "faster", "", Some("F12"), "Faster", "Speeds the clock up. It runs at 1x while a caller is on the line.",
        Do(room::faster);
    Speed, Room, "speed", "1 to 60", None, "Speed", "Sets the clock's speed.",
        Do(room::speed);
    Wait, Room, "wait", "TIME", None, "Skip ahead", "Lets time pass: 30s, 5m, 1h.",
        Other(room::wait);
    Message, Room, "message", "WHO TEXT", Some("Ctrl+Y"), "Message", "Sends a message to another seat, or to all of them.",
        Do(room::message);
    Skip, Room, "skip", "", Some("Ctrl+Shift+N"), "Skip to next event", "Lets time pass until a line rings, an incident comes or an inject happens.",
        Other(room::skip);
    Decide, Room, "decide", "DECISION", None, "Record the decision", "Ends a discussion, and lets the clock run.",
        Do(|args, _| args.reason("What has the room decided?", &[]).map(Command::Decide));
    Stop, Room, "stop", "confirm", None, "Stop, unmarked", "Ends the exercise at once. It is not marked.",
        Do(room::stop);
    Finish, Room, "finish", "[confirm]", None, "Finish exercise", "Ends the exercise and shows its debrief.",
        Do(room::finish);
    Inject, Trainer, "inject", "[in TIME] KIND ...", Some("Ctrl+Shift+I"), "Inject", "Makes something happen, now or later.",
        Do(trainer::inject);
    Unplan, Trainer, "unplan", "NUMBER", None, "Drop an inject", "Takes something off the timeline.",
        Do(trainer::unplan);
    Voice, Trainer, "voice", "#INCIDENT TEXT", None, "Speak as a caller", "Says something as a caller, who then waits for you to speak for them.",
        Do(trainer::voice);
    Unvoice, Trainer, "unvoice", "#INCIDENT", None, "Hand a caller back", "Lets a written caller answer by themselves again.",
        Do(trainer::unvoice);
    Radio, Trainer, "radio", "UNIT TEXT", None, "Speak as a crew", "Says something on the radio, as a crew.",
        Do(trainer::radio);
    SpeakAs, Trainer, "as", "AGENCY WHO TEXT", None, "Speak as an agency",
        "Sends a message as the Gardaí, the fire service, the hospitals or ambulance control.",
        Do(major::speak_as);
    Seat, Trainer, "seat", "WHO SEAT", None, "Move someone", "Moves a person to another seat, or with out removes them.",
        Do(trainer::seat);
    Worsening, Trainer, "worsening", "on or off", None, "Patients worsen", "Stops patients from getting worse, or lets them again.",
        Do(trainer::worsening);
    Bookmark, Trainer, "bookmark", "NOTE", Some("Ctrl+Shift+M"), "Bookmark", "Marks this moment for the debrief.",
        Do(trainer::bookmark);
    Help, Window, "help", "", Some("F1"), "Help", "Shows the keys, the commands and the rules.",
        Show(Report::Help);
    CommandLine, Window, "command", "", Some("Ctrl+K"), "Command line", "Opens the command line.", View;
    BothDesks, Window, "desks", "", Some("Ctrl+1"), "Both desks", "Shows the desks side by side.", View;
    CallDesk, Window, "calldesk", "", Some("Ctrl+2"), "Call-taker", "Fills the window with the call-taker's desk.", View;
    DispatchDesk, Window, "dispatchdesk", "", Some("Ctrl+3"), "Dispatcher", "Fills the window with the dispatcher's desk.", View;
    ClinicalDesk, Window, "clinicaldesk", "", Some("Ctrl+4"), "Clinical", "Fills the window with the Clinical Support Desk.", View;
    SecondWindow, Window, "window", "", Some("Ctrl+5"), "Two windows", "Moves the dispatcher's desk to a window of its own.", View;
    Map, Window, "map", "", Some("Ctrl+6"), "Map", "Fills the window with the map.", View;
    MajorDesk, Window, "majordesk", "", Some("Shift+F7"), "Major",
        "Shows a major emergency's plan, boards and messages.",
        View;
    TrainersDesk, Window, "trainer", "", Some("Ctrl+7"), "Trainer", "Shows the truth, what is coming, and the injects.", View;
    Wall, Window, "wall", "", Some("Ctrl+8"), "Wall view", "Shows the map, the queues, cover and targets, large enough for a projector.", View;
    Figures, Window, "figures", "", Some("Ctrl+9"), "Figures so far", "Shows the response times against their targets, with charts.", View;
    Settings, Window, "settings", "", Some("Ctrl+,"), "Settings", "Opens the settings.", View;
    Home, Window, "home", "", Some("Ctrl+Shift+Q"), "Leave", "Leaves the exercise, to resume later or to finish it.", View;
}
