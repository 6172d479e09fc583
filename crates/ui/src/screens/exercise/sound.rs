//! Passes what happens at the desks to the headset, and what the trainee says to the exercise.

use dispatch_engine::room::Role;
use dispatch_exercise::files::{Settings, Talking};
use dispatch_voice::Headset;

use super::Desks;
use crate::pane::{Focus, Hearing};

impl Desks {
    /// Whether this seat takes calls, and so has a use for the microphone.
    pub fn takes_calls(&self) -> bool {
        let state = &self.exercise.centre().state;
        !self.is_replay()
            && (self.own_call().is_some() || state.working(Role::CallTaker).contains(&self.exercise.seat))
    }

    /// Whether a caller would hear the trainee speak now.
    pub fn can_be_heard(&self) -> bool {
        !self.is_replay() && self.exercise.speed() > 0 && Headset::on_the_line(&self.exercise).is_some()
    }

    /// Takes the words that have just been typed for the caller.
    pub fn take_typed(&mut self) -> Option<String> {
        self.typed.take()
    }

    /// Says to the caller whatever the headset has made out.
    ///
    /// It goes past the desks' own handling of commands, since speech must never move the keyboard.
    pub fn speak(&mut self, headset: &mut Headset) {
        while let Some(command) = headset.next_command(&self.exercise) {
            let steps_read = |desks: &Self| desks.own_call().map(|it| it.first_aid.steps.len());
            let before = steps_read(self);
            if let Err(refusal) = self.exercise.submit(&command) {
                self.refuse(refusal);
            }
            // The instructions share a pane with the code and the questions, so they wait if those are in use.
            if steps_read(self) != before
                && !matches!(self.call.last_focus, Some(Focus::Code | Focus::Questions))
            {
                self.call.make_room_for(Focus::Instructions);
            }
        }
    }

    /// Plays what has happened since the last call, and decides whether captions are needed.
    pub fn sound_on(&mut self, headset: &Headset, settings: &Settings) {
        if self.is_letting_time_pass() {
            return;
        }
        let log = self.exercise.log();
        let news = log.get(std::mem::replace(&mut self.sounded, log.len())..).unwrap_or_default();
        let has_voice = headset.has_voice();
        self.hearing = Hearing {
            has_voice,
            has_failed: headset.has_failed(),
            captions: settings.captions || !has_voice,
            microphone: headset.microphone(),
            talk_key: Some(settings.voice.talk_key).filter(|_| settings.voice.talking == Talking::WithAKey),
        };
        headset.play(&self.exercise, self.exercise.speed() > 0, news);
        if self.notice.is_none() {
            self.notice = headset.take_trouble().map(|trouble| (trouble, None));
        }
    }
}
