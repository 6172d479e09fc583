//! Keeps the exercise's clock going, and lets long stretches pass without holding up the window.

use std::time::{Duration, Instant};

use dispatch_exercise::session::{Live, Session, Wait};
use dispatch_rules::time::Span;
use egui::{Key, Ui};

use super::Desks;
use super::banners::strip;
use crate::pane::{Intent, View};
use crate::theme::{BODY, palette};
use crate::widgets;

/// How many seconds a word that could start a harmless phrase waits for the next one.
const TYPING_PAUSE: f64 = 1.0;
/// How much of each frame is spent on letting time pass.
const SLICE: Duration = Duration::from_millis(25);
/// The most steps of a wait in one frame, so that it can be seen and stopped on the fastest machine too.
const MAX_STEPS: usize = 720;

impl Desks {
    /// Moves the exercise on by the real time since the last tick, and asks for the next repaint.
    pub fn tick(&mut self, ctx: &egui::Context) {
        let (now, revision) = (ctx.input(|input| input.time), self.exercise.revision());
        self.pump();
        if let Session::Live(live) = &mut self.exercise
            && let Some(news) = self.rescue.hand_over(live)
        {
            self.notice = Some((news, None));
        }
        let passed = self.time.replace(now).map_or(0.0, |before| now - before);
        if self.is_letting_time_pass() {
            self.go_on_waiting();
            return ctx.request_repaint();
        }
        if !self.exercise.live().is_some_and(Live::waits_for_the_trainee) {
            self.exercise.tick(Duration::try_from_secs_f64(passed).unwrap_or_default());
        }
        match self.unsettled.map(|(_, _, at)| at + TYPING_PAUSE - now) {
            Some(left) if left > 0.0 => ctx.request_repaint_after_secs(left as f32),
            Some(_) => self.settle(),
            None => {}
        }
        // A list or a banner finds its size in the frame after it changes.
        if self.exercise.revision() != revision {
            ctx.request_repaint();
        }
        let millis = self.exercise.centre().state.now.elapsed().as_millis();
        match self.exercise.speed() {
            // The host's news wakes the window.
            _ if self.online.is_some() => ctx.request_repaint_after_secs(0.5),
            0 => {}
            // On the half second of the exercise's clock, so that its digits change evenly.
            1 => ctx.request_repaint_after(Duration::from_millis(520 - millis % 500)),
            _ => ctx.request_repaint_after(Duration::from_millis(100)),
        }
    }

    /// Skips ahead by `span`, or with `None` until something happens.
    pub(super) fn let_time_pass(&mut self, span: Option<Span>) {
        self.wait = self.exercise.begin_wait(span);
        self.go_on_waiting();
    }

    fn go_on_waiting(&mut self) {
        let began = Instant::now();
        for _ in 0..MAX_STEPS {
            let Some(wait) = self.wait.filter(|_| began.elapsed() < SLICE) else { return };
            self.wait = self.exercise.go_on_waiting(wait).then_some(wait);
        }
    }

    /// Whether the exercise is skipping ahead.
    pub fn is_letting_time_pass(&self) -> bool {
        self.wait.is_some()
    }
}

/// Draws the banner that says time is being skipped, with a button to stop.
pub fn banner(ui: &mut Ui, view: &mut View<'_>, wait: Wait) {
    let words = if wait.ends_on_news {
        "Skipping to the next thing that happens…".into()
    } else {
        format!("Letting time pass until {}…", view.exercise.local_time(wait.until).format("%H:%M"))
    };
    let stop = |ui: &mut Ui| {
        if widgets::button(ui, "Stop here", Some("Esc"), false).clicked()
            || widgets::take_key(ui, Key::Escape)
        {
            view.ask(Intent::StopWaiting);
        }
    };
    strip(ui, "waiting", |ui| {
        widgets::card(ui, palette(ui).selected, |ui| {
            widgets::split_row(ui, stop, |ui| _ = ui.label(widgets::strong(words, BODY)));
        });
    });
}
