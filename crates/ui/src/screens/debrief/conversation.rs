//! A call's transcript with its findings in place, the same call as a model takes it, and the call played aloud.

use dispatch_engine::marking::Finding;
use dispatch_engine::room::incident::{Incident, Speaker, Spoken};
use dispatch_voice::{Headset, Recordings};
use egui::{Align, Label, RichText, Sense, Ui};

use super::card::grade_tag;
use crate::theme::{self, GAP, palette, regular};
use crate::widgets::{self, paint_text};

/// What the debrief plays a call through.
pub struct Playback<'a> {
    pub headset: &'a Headset,
    /// Where the trainee's own voice is, if they kept it.
    pub recordings: Recordings,
}

/// The transcript's pane, with the line that it is at.
#[derive(Default)]
pub(super) struct Conversation {
    /// Whether it shows the model call, in place of the trainee's own.
    shows_the_model: bool,
    /// The line that is being played.
    playing: Option<usize>,
    /// Whether the line has moved, and should be scrolled into sight.
    has_moved: bool,
    /// Whether the trainee's voice was kept. It is looked up once, since that asks the disk.
    has_recordings: Option<bool>,
    problem: Option<String>,
}

impl Conversation {
    fn play(&mut self, call: &Incident, line: usize, playback: &Playback<'_>) {
        self.playing = Some(line);
        playback.headset.play_back(call, line, &playback.recordings);
    }

    /// Stops the call that is being played.
    pub fn stop(&mut self, playback: &Playback<'_>) {
        if self.playing.take().is_some() {
            playback.headset.hush();
        }
    }

    /// Draws a call's transcript with `findings` in it, or the transcript of its `model`.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        call: &Incident,
        model: Option<&Incident>,
        mut findings: Vec<&Finding>,
        playback: &Playback<'_>,
    ) {
        if let Some(was_at) = self.playing {
            let line = playback.headset.follow_playback(call).unwrap_or(was_at);
            self.has_moved |= line != was_at;
            self.playing = Some(line).filter(|_| playback.headset.is_speaking());
            ui.request_repaint_after_secs(0.1);
        }
        let model = model.filter(|it| !it.call.talk().is_empty());
        self.controls(ui, call, model.is_some(), playback);
        findings.sort_by_key(|it| it.at);
        let model = model.filter(|_| self.shows_the_model);
        ui.push_id((call.id, model.is_some()), |ui| {
            widgets::scrolled(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                ui.spacing_mut().interact_size.y = 0.0;
                match model {
                    Some(model) => model.call.talk().iter().for_each(|line| _ = said(ui, model, line, false)),
                    None => self.transcript(ui, call, &findings, playback),
                }
            });
        });
    }

    fn controls(&mut self, ui: &mut Ui, call: &Incident, has_a_model: bool, playback: &Playback<'_>) {
        let has_recordings = *self.has_recordings.get_or_insert_with(|| playback.recordings.exist());
        let can_play = playback.headset.has_voice() || has_recordings;
        let shows_the_model = self.shows_the_model && has_a_model;
        ui.horizontal_wrapped(|ui| {
            for (label, is_the_model) in [("Your call", false), ("A model call", true)] {
                let is_offered = has_a_model || !is_the_model;
                if is_offered
                    && widgets::toggle(ui, label, shows_the_model == is_the_model, Sense::click()).clicked()
                {
                    self.shows_the_model = is_the_model;
                    self.stop(playback);
                }
            }
            if self.playing.is_some() {
                if widgets::button(ui, "Stop", None, true).clicked() {
                    self.stop(playback);
                }
            } else if can_play
                && !shows_the_model
                && widgets::button(ui, "Play the call", None, false).clicked()
            {
                self.play(call, 0, playback);
            }
            if has_recordings && widgets::button(ui, "Delete my voice", None, false).clicked() {
                self.stop(playback);
                (self.problem, self.has_recordings) =
                    (playback.recordings.delete().err().map(|it| it.to_string()), None);
            }
        });
        ui.label(widgets::quiet(match (can_play, has_recordings) {
            _ if shows_the_model => "The same caller, taken by the book.",
            (false, _) => "To hear it, turn on voice in Settings.",
            (true, false) => {
                "Click a line to play from there. Your own voice was not kept, so another reads your side."
            }
            (true, true) => "Click a line to play from there.",
        }));
        self.problem = playback.headset.take_sound_trouble().or(self.problem.take());
        if let Some(problem) = &self.problem {
            widgets::alert(ui, problem);
        }
    }

    fn transcript(
        &mut self,
        ui: &mut Ui,
        call: &Incident,
        mut findings: &[&Finding],
        playback: &Playback<'_>,
    ) {
        let talk = call.call.talk();
        for (at, line) in talk.iter().enumerate() {
            let row = said(ui, call, line, self.playing == Some(at));
            let row =
                row.interact(Sense::click()).accessible_name(format!("Play from: {}", line.speech.text));
            if self.playing == Some(at) && std::mem::take(&mut self.has_moved) {
                row.scroll_to_me(Some(Align::Center));
            }
            if row.clicked() {
                self.play(call, at, playback);
            }
            let due = findings.partition_point(|it| talk.get(at + 1).is_none_or(|next| it.at < next.at));
            for finding in findings.split_off(..due).unwrap_or_default() {
                widgets::card(ui, palette(ui).raised, |ui| {
                    ui.horizontal(|ui| {
                        grade_tag(ui, finding);
                        ui.add(Label::new(finding.fault.to_string()).wrap());
                    });
                });
            }
        }
    }
}

/// Draws a line of a call, with its time and its speaker.
fn said(ui: &mut Ui, call: &Incident, Spoken { at, speech }: &Spoken, is_current: bool) -> egui::Response {
    let palette = palette(ui);
    let fill = if is_current { palette.selected } else { palette.pane };
    let row = egui::Frame::NONE.fill(fill).corner_radius(theme::RADIUS).inner_margin(4).show(ui, |ui| {
        ui.set_width(ui.available_width() - GAP);
        ui.horizontal_top(|ui| {
            let (rect, _) = ui.allocate_exact_size(egui::vec2(124.0, 17.0), Sense::hover());
            let (time, who) = rect.split_left_right_at_x(rect.left() + 44.0);
            paint_text(
                ui,
                time,
                Align::Min,
                at.since(call.call.connected()).clock(),
                regular(theme::SMALL),
                palette.quiet,
            );
            paint_text(ui, who, Align::Min, speech.by, regular(theme::SMALL), palette.quiet);
            let ink = if speech.by == Speaker::CallTaker { palette.quiet } else { palette.text };
            ui.add(Label::new(RichText::new(&speech.text).color(ink)).wrap().selectable(false));
        });
    });
    row.response
}
