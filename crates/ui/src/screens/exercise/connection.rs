//! The desks as one seat of a hosted exercise.

use dispatch_engine::room::{Command, Post};
use dispatch_exercise::net::Link;
use dispatch_exercise::session::{Exercise, Live, Replica, Session};
use egui::{Label, Ui};

use super::Desks;
use super::banners::strip;
use super::layout::Layout;
use crate::pane::{Desk, Intent, View};
use crate::screens::online::{Hosted, Online};
use crate::theme::{BODY, palette};
use crate::widgets;

impl Desks {
    /// Shows one seat of a hosted exercise.
    pub fn online(replica: Replica, online: Online, warning: Option<String>) -> Self {
        let mut desks = Self {
            online: Some(online),
            ..Self::showing(Session::Replica(Box::new(replica)), warning, None)
        };
        desks.pump();
        desks
    }

    /// The connection to the host, if the exercise is hosted.
    pub fn connection(&self) -> Option<&Online> {
        self.online.as_ref()
    }

    /// Whether this is a trainee's seat that has finished, and has yet to be sent its debrief.
    pub fn awaits_its_debrief(&self) -> bool {
        self.exercise.centre().state.finished && self.online.as_ref().is_some_and(|it| it.hosted.is_none())
    }

    /// Leaves the host, and gives the whole exercise that it sent. `None` if it sent none that makes sense.
    pub fn into_copy(mut self) -> Option<Live> {
        self.online.take()?.client.debrief.take()?.open(&self.exercise)
    }

    /// Trades news with the host, and turns to the right desk when the trainer has moved this seat.
    pub(super) fn pump(&mut self) {
        let (Some(online), Session::Replica(replica)) = (&mut self.online, &mut self.exercise) else {
            return;
        };
        let own_call = |exercise: &Exercise| exercise.centre().state.call_of(exercise.seat).map(|it| it.id);
        let had = own_call(replica);
        if let Some(refusal) = online.client.pump(replica).pop() {
            self.notice = Some((refusal, None));
        }
        if let Some(news) = online.hosted.as_mut().and_then(Hosted::take_news) {
            self.notice = Some((news, None));
        }
        if own_call(&self.exercise).is_some_and(|it| Some(it) != had) {
            self.call = Default::default();
            self.go_to_next_step();
        }
        let post = self.exercise.centre().state.post_of(self.exercise.seat);
        if std::mem::replace(&mut self.post, post) != post {
            self.chooser = None;
            (self.layout, self.active) = match post {
                Post::CallTaker => (Layout::BothDesks, Desk::Call),
                Post::Dispatcher | Post::Observer | Post::Alone => (Layout::DispatchDesk, Desk::Dispatch),
                Post::Manager | Post::Garda | Post::Fire | Post::Hospital => (Layout::MajorDesk, Desk::Major),
                Post::Clinician => (Layout::ClinicalDesk, Desk::Clinical),
                Post::Caller | Post::Trainer => (Layout::TrainersDesk, Desk::Trainer),
            };
        }
    }
}

/// Draws the banners of a hosted exercise: a lost link, trouble saving, and the invitation or the briefing.
pub fn show(ui: &mut Ui, view: &mut View<'_>, online: &mut Online) {
    let state = &view.centre().state;
    if online.client.link == Link::Down {
        strip(ui, "link", |ui| {
            widgets::alert(
                ui,
                "The host cannot be reached. Carry on: what you do is kept, and sent when it is back.",
            )
        });
    }
    if let Some(hosted) = &mut online.hosted
        && let Some(trouble) = hosted.host.trouble()
    {
        strip(ui, "host's trouble", |ui| hosted.offer_another_folder(ui, &trouble));
    }
    match (&online.hosted, view.exercise.scenario()) {
        (Some(hosted), _) => strip(ui, "invitation", |ui| {
            let start = |ui: &mut Ui| {
                if state.pace.paused && widgets::button(ui, "Start the clock", None, true).clicked() {
                    view.ask(Intent::Do(Command::Pause(false)));
                }
            };
            widgets::card(ui, palette(ui).pane, |ui| {
                widgets::split_row(ui, start, |ui| hosted.invitation(ui))
            });
        }),
        (None, Some(scenario)) if state.pace.paused => strip(ui, "briefing", |ui| {
            widgets::card(ui, palette(ui).selected, |ui| {
                let (name, post) = (state.name_of(view.exercise.seat), state.post_of(view.exercise.seat));
                ui.label(widgets::strong(
                    format!("The clock is stopped. {name}: {}.", post.to_string().to_lowercase()),
                    BODY,
                ));
                ui.add(Label::new(&scenario.briefing).wrap());
                if let Some(it) = &scenario.warning {
                    ui.label(widgets::strong(format!("⚠ {it} You can stop it at any time."), BODY));
                }
            });
        }),
        _ => {}
    }
}
