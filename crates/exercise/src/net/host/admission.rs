//! Who is let in: the names and the seats that a host allows, and the making of its secrets.

use dispatch_engine::room::Post;
use dispatch_engine::room::state::Mode;
use dispatch_rules::text::fold;

use crate::files::hosting::Hosting;
use crate::net::Hello;
use crate::net::encryption::Access;
use crate::net::protocol::ANOTHER_EXERCISE;

/// The characters that codes are made of. None is easily taken for another.
const LETTERS: &[u8; 25] = b"ACDEFHJKMNPQRTUVWXY234679";
const MAX_SEATS: usize = 40;
/// The most people who can ever join, counting those who have left or been removed.
const MAX_MEMBERS: usize = 200;
const LONGEST_NAME: usize = 40;

/// What a person is told when the trainer has removed them.
pub(super) const REMOVED: &str = "The trainer has taken you out of this exercise.";

/// What a person is told when the trainer does not let them sit.
pub(super) const NOT_ADMITTED: &str = "The trainer has not admitted you. Ask them why.";

/// What a latecomer is told.
pub(super) const FINISHED: &str = "That exercise has finished.";

/// A random code or token of `length` characters.
pub(super) fn secret(length: usize) -> Result<String, String> {
    let letter = |_| getrandom::u32().map(|it| char::from(LETTERS[it as usize % LETTERS.len()]));
    (0..length)
        .map(letter)
        .collect::<Result<_, _>>()
        .map_err(|error| format!("This machine could not make a code: {error}."))
}

/// Someone who has been let in.
pub(super) enum Admitted {
    /// A member who is coming back, by their index among the members.
    Back(usize),
    /// A newcomer, by their tidied name.
    New(String),
}

/// Lets someone in, or says why not. `is_seated` says whether the member at an index has a live
/// connection.
pub(super) fn admit(
    access: Access,
    hello: &Hello,
    hosting: &Hosting,
    mode: Mode,
    is_seated: impl Fn(usize) -> bool,
) -> Result<Admitted, String> {
    let members = &hosting.members;
    if let Some(at) = members.iter().position(|it| Some(&it.token) == hello.token.as_ref()) {
        return if members[at].is_removed { Err(REMOVED.into()) } else { Ok(Admitted::Back(at)) };
    } else if hello.token.is_some() {
        return Err(ANOTHER_EXERCISE.into());
    }
    let is_a_trainer = access == Access::Trainer;
    if is_a_trainer && hosting.class.is_some() {
        return Err("A class has no trainer's seat.".into());
    }
    let name = hello.name.split_whitespace().collect::<Vec<_>>().join(" ").replace(char::is_control, "");
    let is_offered =
        Post::TO_JOIN.contains(&hello.post) && !(hello.post == Post::Caller && mode == Mode::Assessment);
    if fold(&name).is_empty() || name.chars().count() > LONGEST_NAME {
        return Err(format!("Give a name of up to {LONGEST_NAME} letters."));
    }
    if !is_a_trainer && !is_offered && hosting.class.is_none() {
        return Err(format!("Only the trainer can give that seat: {}.", hello.post));
    }
    match members.iter().position(|it| fold(&it.name) == fold(&name)) {
        Some(at) if members[at].is_removed => Err(REMOVED.into()),
        Some(at) if is_seated(at) || members[at].is_a_trainer != is_a_trainer => {
            Err(format!("Someone here is called {name} already. Add a surname."))
        }
        Some(at) => Ok(Admitted::Back(at)),
        None if (0..members.len()).filter(|at| is_seated(*at)).count() >= MAX_SEATS
            || members.len() >= MAX_MEMBERS =>
        {
            Err(format!("The room is full: it has {MAX_SEATS} seats."))
        }
        None => Ok(Admitted::New(name)),
    }
}
