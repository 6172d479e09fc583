//! One control room, the world around it, and the marking of its work.
//!
//! Nothing here touches a file, a socket, the wall clock or the window, so the same engine runs a live
//! exercise, a replay and a simulation.
//!
//! Each module imports only those before it in this list:
//!
//! 1. [`room`] is the control room: its state, its rules, and the commands that change it.
//! 2. [`scenario`] holds written callers and timelines as data.
//! 3. [`rng`] makes every draw from the seed.
//! 4. [`calendar`] brings the night, the traffic and the weather, and `service` holds the figures for the load.
//! 5. [`patients`] has the hidden patient behind each call, and what time does to them.
//! 6. [`callers`] says when people ring, who they are and what they say.
//! 7. `crews` and `injects` say what each crew does, and what each inject comes to.
//! 8. [`bots`] are the automatic colleagues.
//! 9. [`world`] gives all of those their turns.
//! 10. [`marking`] turns the records into marks and figures.

pub mod bots;
pub mod calendar;
pub mod callers;
mod crews;
pub mod experiment;
mod injects;
pub mod marking;
pub mod patients;
pub mod rng;
pub mod room;
pub mod scenario;
mod service;
pub mod world;
