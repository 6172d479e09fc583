//! What each seat of a shared room may do.

use super::{Action, Command, Decided};
use crate::room::incident::Incident;
use crate::room::{Agency, Centre, Post, Role, Seat, SeatView};

const LONGEST_MESSAGE: usize = 2000;

/// Who, in a shared room, may take an action on an incident.
pub(super) enum Permit<'a> {
    /// Only an automatic colleague, or someone working alone.
    NoSeat,
    Dispatcher,
    Clinician,
    /// Any call-taker, dispatcher or clinician, even while someone else has the caller.
    AnyDesk,
    /// The trainer, or someone who plays the callers.
    CallersVoice,
    /// A dispatcher, or whoever has the caller.
    DispatcherOrOnTheCall,
    /// Whoever has the caller, and nobody else.
    OnlyOnTheCall,
    /// Whoever has the caller, or any call-taker if no person has.
    OnTheCall,
    /// Whoever has the caller, or anyone at a desk if no person has.
    OnTheCallOrAnyDesk,
    /// As [`Self::OnTheCall`], and also a dispatcher who has rung the caller back.
    PickingUp,
    /// Whoever acts for this agency.
    Agency(Agency),
    /// Whoever acts for any agency.
    AnyAgency,
    /// This agency, or ambulance control on its officer's word while it has no player.
    OnTheWordOf(Agency),
    /// Anyone at a desk who may take each of these.
    Each(&'a [Action]),
}

fn works_as(centre: &Centre, seat: Seat, role: Role) -> bool {
    match centre.state.post_of(seat) {
        Post::Trainer => true,
        Post::Manager => role == Role::Dispatcher,
        Post::Alone => !centre.state.is_automatic(role),
        post => post.role() == Some(role),
    }
}

/// Refuses a command that is not for `seat` to give. Someone working alone at this machine may give any.
pub fn permit(centre: &Centre, seat: Seat, command: &Command) -> Decided {
    if seat == Seat::LOCAL {
        return Ok(());
    }
    let (state, post) = (&centre.state, centre.state.post_of(seat));
    let (is_the_trainer, has_the_clock) =
        (post == Post::Trainer, SeatView::new(centre, seat).has_the_clock());
    let is_allowed = match command {
        Command::Incident(id, action) => {
            let Some(incident) = state.incident(*id) else { return Ok(()) };
            return permit_action(centre, seat, incident, action);
        }
        Command::Answer => {
            let takes_calls = works_as(centre, seat, Role::CallTaker);
            if takes_calls && state.ringing.is_empty() {
                refuse!("No line is ringing now. If one was, a colleague answered it first.");
            }
            takes_calls
        }
        Command::Standby(..) => works_as(centre, seat, Role::Dispatcher),
        Command::Notice(it) => {
            let is_their_own = it.from == state.name_of(seat)
                && it.about.is_none()
                && it.from_agency.is_none_or(|it| post.agency() == Some(it));
            is_the_trainer || (is_their_own && it.text.len() <= LONGEST_MESSAGE)
        }
        Command::Pressure(..) | Command::Places(..) => is_the_trainer || post == Post::Hospital,
        Command::Ring(_, None) => post == Post::Caller || has_the_clock,
        Command::Pause(_) | Command::Speed(_) | Command::Finish | Command::Decide(_) => has_the_clock,
        Command::Stop => centre.anyone_may_stop || has_the_clock,
        Command::Trainer(events, with) => {
            let only_speaks =
                |it: &Command| matches!(it, Command::Notice(_) | Command::Incident(_, Action::Speak(_)));
            is_the_trainer
                && events.iter().all(|it| it.fits(&centre.region))
                && with.as_deref().is_none_or(only_speaks)
        }
        Command::Ring(_, Some(_))
        | Command::SetUp(_)
        | Command::Phase(_)
        | Command::Pandemic(..)
        | Command::Define { .. }
        | Command::Automatic(..)
        | Command::Seat(..)
        | Command::Note(_)
        | Command::Discuss(_) => is_the_trainer,
        Command::Take(..)
        | Command::Crew(..)
        | Command::Hand(..)
        | Command::Mode(_)
        | Command::Disrupt(..)
        | Command::Conditions(_) => false,
    };
    refuse_unless(centre, is_allowed, seat)
}

fn refuse_unless(centre: &Centre, is_allowed: bool, seat: Seat) -> Decided {
    if !is_allowed {
        let post = centre.state.post_of(seat).to_string().to_lowercase();
        refuse!("That is not for your seat ({post}) to do. Message whoever has that job.");
    }
    Ok(())
}

fn permit_action(centre: &Centre, seat: Seat, incident: &Incident, action: &Action) -> Decided {
    let [takes_calls, dispatches, is_a_clinician] =
        [Role::CallTaker, Role::Dispatcher, Role::Clinician].map(|role| works_as(centre, seat, role));
    let is_at_a_desk = takes_calls || dispatches || is_a_clinician;
    let has_the_caller = incident.call.taken_by == Some(seat);
    let on_the_call = |otherwise: bool| -> Decided<bool> {
        if let Some(other) = incident.call.taken_by.filter(|it| *it != seat && *it != Seat::AUTOMATIC)
            && is_at_a_desk
        {
            refuse!("{} has the call for {}.", centre.state.name_of(other), incident.id);
        }
        Ok(has_the_caller || otherwise)
    };
    let acts_for = |agency| SeatView::new(centre, seat).acts_for(agency);
    let is_allowed = match action.permit() {
        Permit::Agency(agency) => acts_for(agency),
        Permit::AnyAgency => is_at_a_desk || centre.state.post_of(seat).agency().is_some(),
        Permit::OnTheWordOf(agency) => {
            if !acts_for(agency) && acts_for(Agency::Ambulance) && centre.state.has_someone_for(agency) {
                refuse!("That is for {agency} to do, and they have a seat. Ask them.");
            }
            acts_for(agency) || acts_for(Agency::Ambulance)
        }
        Permit::NoSeat => false,
        Permit::Dispatcher => dispatches,
        Permit::Clinician => is_a_clinician,
        Permit::AnyDesk => is_at_a_desk,
        Permit::CallersVoice => matches!(centre.state.post_of(seat), Post::Caller | Post::Trainer),
        Permit::DispatcherOrOnTheCall => dispatches || has_the_caller,
        Permit::OnlyOnTheCall => on_the_call(false)?,
        Permit::OnTheCall => on_the_call(takes_calls)?,
        Permit::OnTheCallOrAnyDesk => on_the_call(is_at_a_desk)?,
        Permit::PickingUp => {
            on_the_call(takes_calls || (dispatches && !incident.call.ring_backs.is_empty()))?
        }
        Permit::Each(actions) => {
            refuse_unless(centre, is_at_a_desk, seat)?;
            return actions.iter().try_for_each(|it| permit_action(centre, seat, incident, it));
        }
    };
    refuse_unless(centre, is_allowed, seat)
}
