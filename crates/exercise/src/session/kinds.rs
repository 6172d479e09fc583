//! The exercise that the desks are showing, of whichever kind.

use std::ops::Deref;
use std::time::Duration;

use dispatch_engine::room::{Command, Refusal};
use dispatch_rules::time::Span;

use super::{Exercise, Live, Replay, Replica, Wait};

/// An exercise with a person in front of it.
#[derive(Debug)]
pub enum Session {
    Live(Box<Live>),
    Replay(Box<Replay>),
    Replica(Box<Replica>),
}

impl Deref for Session {
    type Target = Exercise;

    fn deref(&self) -> &Exercise {
        match self {
            Self::Live(it) => it,
            Self::Replay(it) => it,
            Self::Replica(it) => it,
        }
    }
}

impl Session {
    /// The exercise, if it runs on this machine. Only that kind has marks and a journal.
    pub fn live(&self) -> Option<&Live> {
        if let Self::Live(live) = self { Some(live) } else { None }
    }

    /// Carries out a command from the person at this machine. A replay takes only a change of speed.
    pub fn submit(&mut self, command: &Command) -> Result<(), Refusal> {
        match (self, command) {
            (Self::Live(live), _) => live.submit(live.seat, command),
            (Self::Replica(replica), _) => replica.submit(command),
            (Self::Replay(replay), Command::Speed(speed)) => {
                replay.speed = *speed;
                Ok(())
            }
            (Self::Replay(_), _) => {
                Err(Refusal::new("This is a replay. To take over, choose Try again from here."))
            }
        }
    }

    /// Exercise seconds for each real second.
    pub fn speed(&self) -> u8 {
        match self {
            Self::Replay(replay) => replay.speed,
            Self::Live(_) | Self::Replica(_) => self.centre.state.speed(),
        }
    }

    /// Lets real time pass. A replica leaves the clock to its host.
    pub fn tick(&mut self, real: Duration) {
        match self {
            Self::Live(live) => live.tick(real),
            Self::Replay(replay) => replay.tick(real),
            Self::Replica(_) => {}
        }
    }

    /// Begins to let `span` pass, or with none to skip to the next event. A replica only asks its host.
    pub fn begin_wait(&mut self, span: Option<Span>) -> Option<Wait> {
        if let Self::Replica(replica) = self {
            replica.ask_to_skip(span);
            return None;
        }
        Some(Wait::new(self, span))
    }

    /// Takes one short step of a wait, and says whether there are more. A new arrest to dispatch ends it.
    pub fn go_on_waiting(&mut self, wait: Wait) -> bool {
        match self {
            Self::Live(live) => {
                let was_interrupted = std::mem::take(&mut live.is_interrupted);
                let goes_on = wait.step(&mut **live, Live::advance) && !live.is_interrupted;
                live.is_interrupted |= was_interrupted;
                goes_on
            }
            Self::Replay(replay) => wait.step(&mut **replay, |it, span| it.seek(it.centre.state.now + span)),
            Self::Replica(_) => false,
        }
    }

    /// Whether the person here may see the trainer's desk. A replay hides nothing.
    pub fn has_trainers_desk(&self) -> bool {
        matches!(self, Self::Replay(_)) || self.seat_view().has_trainers_desk()
    }
}
