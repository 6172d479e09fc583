//! How far a result can be trusted: how it was checked, and each flag that was raised on it.

use dispatch_rules::text::named;

use crate::files::journal::AssignmentId;

named! {
    /// What stands behind a result.
    #[derive(Default)]
    Basis {
        /// It is no sitting of an assignment, so its own journal is all that there is to go on.
        #[default]
        Unassigned = "unassigned", "Not assigned";
        /// It is a sitting of an assignment that was set somewhere else.
        Unchecked = "unchecked", "Not checked";
        /// It was sat on the trainee's machine, and has been replayed against the trainer's own assignment.
        Homework = "homework", "Homework, replayed";
        /// The trainer's machine ran it and signed it.
        Hosted = "hosted", "Hosted, signed";
        /// It claims to be a sitting of the trainer's assignment, and failed the check.
        Failed = "failed", "Failed the check";
    }
}

named! {
    /// Something about a sitting that a trainer should know before relying on its result. The gravest are first.
    FlagKind {
        NotTheAssignment = "not-the-assignment", "Not the assignment";
        UnknownAssignment = "unknown-assignment", "Not set here";
        Altered = "altered", "Altered";
        OtherName = "other-name", "Name changed";
        Robot = "robot", "Played by a program";
        TooManyAttempts = "too-many-attempts", "Too many attempts";
        EndedEarly = "ended-early", "Ended early";
        TraineesCopy = "trainees-copy", "Trainee's copy";
        OtherVersion = "other-version", "Another version";
        OwnRuling = "own-ruling", "Overruled in the journal";
        OwnWeights = "own-weights", "Other weights";
        Imitation = "imitation", "Not the bundled scenario";
        SameWork = "same-work", "Same work as another";
        OthersFile = "others-file", "In another's file";
        SharedConsole = "shared-console", "Shared console";
        NotOnRoster = "not-on-roster", "Not on the roster";
        Resit = "resit", "Resit";
        Leave = "leave", "Left and came back";
        Late = "late", "Late";
    }
}

/// One flag on a result.
#[derive(Clone, Debug, PartialEq)]
pub struct Flag {
    pub kind: FlagKind,
    /// What was found, in a sentence or two.
    pub detail: String,
}

/// How one result was checked, and what was found.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Vetting {
    pub basis: Basis,
    /// The trainer's own assignment that it is a sitting of, or is passed off as one of.
    pub assignment: Option<AssignmentId>,
    /// The flags, the gravest first.
    pub flags: Vec<Flag>,
}

impl Basis {
    /// What a result with this basis does and does not prove.
    pub fn proves(self) -> &'static str {
        match self {
            Self::Unassigned => {
                "It was not set as an assignment, so nothing vouches for its calls or its marks."
            }
            Self::Unchecked => "Only the console that set the assignment can check it.",
            Self::Homework => {
                "It replays as the assignment that was set. That does not prove who sat it, or that they had no help."
            }
            Self::Hosted => "The trainer's machine ran it, and its record has not changed since.",
            Self::Failed => "It is not a sound record of the assignment that was set.",
        }
    }
}

impl FlagKind {
    /// Whether it stops a sitting from counting towards an assignment. The rest are for the trainer to weigh.
    fn voids(self) -> bool {
        self <= Self::TraineesCopy
    }
}

impl Vetting {
    /// What stands in place of the verdict, for a result that does not count.
    pub const NOT_COUNTED: &str = "Not counted";

    /// Raises a flag. Another of the same kind adds its words to the first.
    pub fn raise(&mut self, kind: FlagKind, detail: impl Into<String>) {
        match self.flags.iter_mut().find(|it| it.kind == kind) {
            Some(flag) => flag.detail = format!("{} {}", flag.detail, detail.into()),
            None => self.flags.push(Flag { kind, detail: detail.into() }),
        }
        self.flags.sort_by_key(|it| it.kind);
    }

    /// Whether a flag of this kind has been raised.
    pub fn has(&self, kind: FlagKind) -> bool {
        self.flags.iter().any(|it| it.kind == kind)
    }

    /// Whether the result counts. Work that makes no claim to be an assignment is taken as it is, flags and all.
    pub fn counts(&self) -> bool {
        self.basis == Basis::Unassigned || !self.flags.iter().any(|it| it.kind.voids())
    }
}
