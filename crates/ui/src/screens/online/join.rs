//! Joining an exercise that someone else is hosting.

use std::net::SocketAddr;

use dispatch_engine::room::Post;
use dispatch_exercise::files::DataFolder;
use dispatch_exercise::net::{
    Client, Invitation, Joining, PORT, look_for_hosts, parse_address, places_to_look,
};
use dispatch_exercise::session::Replica;
use dispatch_rules::text::Named;
use egui::{Key, Sense, Ui};

use crate::request::Request;
use crate::task::Task;
use crate::theme::GAP;
use crate::{theme, widgets};

/// What each seat does, in the order of `Post::TO_JOIN`.
const ABOUT: [&str; Post::TO_JOIN.len()] = [
    "You answer the 112 calls.",
    "You send the units.",
    "You do Hear and Treat, and give advice.",
    "You play the callers, from their hidden truth.",
    "You watch.",
    "You work the plan at a major emergency, while a colleague dispatches.",
    "You are Garda control at a major emergency.",
    "You are fire control at a major emergency.",
    "You speak for the hospitals at a major emergency.",
];

/// The form for joining a hosted exercise.
pub struct Join {
    /// Where this console looks for hosts.
    bind: SocketAddr,
    folder: DataFolder,
    address: String,
    code: String,
    name: String,
    post: Post,
    found: Vec<SocketAddr>,
    looking: Task<Vec<SocketAddr>>,
    joining: Option<Joining>,
    problem: Option<String>,
}

impl Join {
    fn blank(bind: SocketAddr, folder: DataFolder) -> Self {
        Self {
            bind,
            folder,
            address: String::new(),
            code: String::new(),
            name: String::new(),
            post: Post::CallTaker,
            found: Vec::new(),
            looking: Task::default(),
            joining: None,
            problem: None,
        }
    }

    /// Makes the form, and starts looking for hosts on the network.
    pub fn new(
        ctx: &egui::Context,
        bind: SocketAddr,
        folder: DataFolder,
        name: String,
        problem: Option<String>,
    ) -> Self {
        Self { name, problem, looking: look(ctx, bind), ..Self::blank(bind, folder) }
    }

    /// Makes the form from an invitation. It joins at once if the invitation has a name.
    pub fn invited(
        ctx: &egui::Context,
        bind: SocketAddr,
        folder: DataFolder,
        invitation: Invitation,
    ) -> Self {
        let Invitation { address, code, name, post } = invitation;
        let mut join = Self { address: address.to_string(), code, name, post, ..Self::blank(bind, folder) };
        if !join.name.is_empty() {
            join.knock(ctx);
        }
        join
    }

    fn knock(&mut self, ctx: &egui::Context) {
        let (address, code, name, post, window) =
            (self.address.clone(), self.code.clone(), self.name.clone(), self.post, ctx.clone());
        self.problem = None;
        let folder = self.folder.clone();
        let invite = move || {
            // A console that cannot keep its id can still join. The trainer is then asked again if it has to
            // come back.
            let console = folder.console_id().unwrap_or_default();
            Ok((Invitation { address: parse_address(&address)?, code, name, post }, console))
        };
        self.joining = Some(Joining::start(invite, move || window.request_repaint()));
    }

    /// Draws the form, and returns the connection and the exercise once the host has given a seat.
    pub fn show(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) -> Option<(Client, Replica)> {
        if let Some(found) = self.looking.finished() {
            if let ([only], "") = (&found[..], self.address.as_str()) {
                self.address = shown(*only);
            }
            self.found = found;
        }
        widgets::page(ui, 640.0, |ui| {
            ui.add_space(((ui.available_height() - 520.0) / 2.0).max(0.0));
            requests.extend(widgets::screen_title(ui, "Join an exercise").then_some(Request::Home));

            if let Some(problem) = &self.problem {
                widgets::alert(ui, problem);
            }
            if self.joining.as_ref().is_some_and(Joining::is_waiting_to_be_admitted) {
                return self.waiting(ui);
            }
            ui.weak("The trainer's screen shows the address and the code.");
            let entered = ui.text_edit_focused() && widgets::take_key(ui, Key::Enter);
            widgets::card(ui, theme::palette(ui).pane, |ui| self.form(ui));
            let is_ready = [&self.address, &self.code, &self.name].iter().all(|it| !it.trim().is_empty())
                && self.joining.is_none();
            let label = if self.joining.is_some() { "Joining…" } else { "Join" };
            let clicked = ui
                .add_enabled_ui(is_ready, |ui| widgets::button(ui, label, Some("Enter"), true))
                .inner
                .clicked();
            if is_ready && (entered || clicked) {
                self.knock(ui);
            }
            ui.add_space(GAP);
            ui.label(widgets::quiet(
                "The code also encrypts all that passes between this console and the host.",
            ));
        });
        let joined = self.joining.as_ref()?.finished()?;
        self.joining = None;
        joined.map_err(|problem| self.problem = Some(problem)).ok()
    }

    fn waiting(&mut self, ui: &mut Ui) {
        widgets::card(ui, theme::palette(ui).pane, |ui| {
            ui.label(widgets::strong("Waiting for the trainer to admit you", theme::HEADING));
            ui.label(format!("You have asked to sit as {}.", self.name.trim()));
        });
        if widgets::button(ui, "Stop waiting", None, false).clicked() {
            self.joining = None;
        }
    }

    fn form(&mut self, ui: &mut Ui) {
        field(ui, "Address", &mut self.address, "Such as 192.168.1.20", false);
        ui.horizontal_wrapped(|ui| {
            ui.label(widgets::quiet(match self.found.len() {
                _ if self.looking.is_running() => "Looking on this network…",
                0 => "No host was found on this network.",
                _ => "Found:",
            }));
            for host in self.found.iter().map(|it| shown(*it)) {
                if widgets::toggle(ui, &host, host == self.address, Sense::click()).clicked() {
                    self.address = host;
                }
            }
            if !self.looking.is_running()
                && widgets::toggle(ui, "Look again", false, Sense::click()).clicked()
            {
                self.looking = look(ui, self.bind);
            }
        });
        let wants_a_name = !self.code.is_empty();
        field(ui, "Code", &mut self.code, "Six letters and digits", !wants_a_name);
        field(ui, "Your name", &mut self.name, "As the debrief should show it", wants_a_name);
        ui.label(widgets::caption("Your seat"));
        ui.horizontal_wrapped(|ui| {
            for post in Post::TO_JOIN {
                if widgets::toggle(ui, post.label(), self.post == post, Sense::click()).clicked() {
                    self.post = post;
                }
            }
        });
        let about = Post::TO_JOIN
            .iter()
            .zip(ABOUT)
            .find(|(post, _)| **post == self.post)
            .map_or("", |(_, about)| about);
        ui.label(widgets::quiet(format!("{about} In a class assessment, the trainer has chosen the seat.")));
    }
}

fn look(ctx: &egui::Context, bind: SocketAddr) -> Task<Vec<SocketAddr>> {
    Task::start(ctx, move || look_for_hosts(&places_to_look(bind)))
}

/// Writes an address as a person would type it, without the port if that is the usual one.
pub(super) fn shown(address: SocketAddr) -> String {
    if address.port() == PORT { address.ip().to_string() } else { address.to_string() }
}

fn field(ui: &mut Ui, name: &str, text: &mut String, hint: &str, takes_the_keyboard: bool) {
    ui.label(widgets::caption(name));
    let field = ui
        .add(widgets::text_field(text, ui.scope_id().with(name)).hint_text(hint).char_limit(100))
        .accessible_name(name);
    if takes_the_keyboard && widgets::keyboard_is_free(ui) {
        field.request_focus();
    }
}
