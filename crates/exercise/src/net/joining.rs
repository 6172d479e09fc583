//! Joining without holding up the window, since a trainer may take minutes to admit someone.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, TryRecvError};
use std::sync::{Arc, mpsc};

use super::{Client, Invitation};
use crate::session::Replica;

type Joined = Result<(Client, Replica), String>;

/// An attempt to join that is under way on another thread. Dropping it gives up its place in the queue.
pub struct Joining {
    is_waiting: Arc<AtomicBool>,
    joined: Receiver<Joined>,
}

impl Joining {
    /// Starts to join. `invite` gives the invitation and this console's id, and may be slow. `wake` is called
    /// whenever there is news, now and once it has joined.
    pub fn start(
        invite: impl FnOnce() -> Result<(Invitation, String), String> + Send + 'static,
        wake: impl Fn() + Clone + Send + 'static,
    ) -> Self {
        let (is_waiting, (tell, joined)) = (Arc::new(AtomicBool::new(false)), mpsc::channel());
        let watched = Arc::downgrade(&is_waiting);
        std::thread::spawn(move || {
            let keeps_waiting = || {
                let Some(is_waiting) = watched.upgrade() else { return false };
                is_waiting.store(true, Ordering::Relaxed);
                wake();
                true
            };
            let join =
                |(invitation, console)| Client::join_from(invitation, console, wake.clone(), &keeps_waiting);
            _ = tell.send(invite().and_then(join));
            wake();
        });
        Self { is_waiting, joined }
    }

    /// Whether the host has the request, and its trainer has yet to answer it.
    pub fn is_waiting_to_be_admitted(&self) -> bool {
        self.is_waiting.load(Ordering::Relaxed)
    }

    /// The seat, or why there is none, once that is known.
    pub fn finished(&self) -> Option<Joined> {
        match self.joined.try_recv() {
            Ok(joined) => Some(joined),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Err("The attempt to join broke off.".into())),
        }
    }
}
