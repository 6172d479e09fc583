//! What a call-taker should do and say next.

pub mod caller_advice;
pub mod defibrillator;
pub mod first_aid;
pub mod next_step;
