//! The first screen: start, resume, or look back at an exercise.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use egui::{Align, Key, Rect, RichText, Role, Sense, Ui, WidgetInfo, vec2};

use super::app::Request;
use super::theme::{self, BODY, GAP, SMALL, bold, palette, regular};
use super::widgets::{self, Cells, paint_text};
use super::{TITLE, TRAINING_ONLY};
use crate::exercise::Scenario;
use crate::language::Verb;
use crate::rules::rule_set::RuleSet;
use crate::store::{DataFolder, Saved};

const WIDTH: f32 = 680.0;
const MOST_RECENT: usize = 5;

pub struct Home {
    recent: Vec<Saved>,
    exercises: PathBuf,
    problem: Option<String>,
    typed_path: String,
    dialog: Option<Receiver<Option<PathBuf>>>,
}

impl Home {
    pub fn new(folder: &DataFolder, problem: Option<String>) -> Self {
        Self {
            recent: folder.recent(MOST_RECENT),
            exercises: folder.exercises_path(),
            problem,
            typed_path: String::new(),
            dialog: None,
        }
    }

    pub fn show(&mut self, ui: &mut Ui, verbs: &[Verb], requests: &mut Vec<Request>) {
        if verbs.contains(&Verb::Answer) {
            requests.push(Request::Start(Scenario::FREE_PLAY));
        }
        requests.extend(self.chosen_file(ui).map(Request::Open));
        page(ui, WIDTH, |ui| {
            ui.add_space(((ui.available_height() - 620.0) / 2.0).max(0.0));
            masthead(ui);
            self.problem.iter().for_each(|problem| widgets::alert(ui, problem));
            if let Some(saved) = self.recent.first().filter(|saved| !saved.finished) {
                let detail = format!(
                    "{}, {} in. Last used {}.",
                    saved.title,
                    saved.reached.elapsed().clock(),
                    last_used(saved)
                );
                if big_button(ui, "Resume", &detail) {
                    requests.push(Request::Open(saved.path.clone()));
                }
            }
            if big_button(
                ui,
                "Free play",
                "Take calls from a colleague or make them up, then send the units. All of Ireland.",
            ) {
                requests.push(Request::Start(Scenario::FREE_PLAY));
            }
            ui.add_space(2.0 * GAP);
            self.earlier(ui, requests);
            ui.add_space(2.0 * GAP);
            ui.horizontal(|ui| {
                for (verb, request) in [(Verb::Help, Request::Help), (Verb::Settings, Request::Settings)] {
                    requests.extend(widgets::verb_button(ui, verb, false).clicked().then_some(request));
                }
            });
        });
    }

    fn earlier(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        ui.label(widgets::caption("Earlier exercises"));
        if self.recent.is_empty() {
            ui.label(RichText::new("Each exercise is saved as it happens, and will be listed here.").weak());
        }
        for saved in &self.recent {
            let state = if saved.finished { "See the figures" } else { "Carry on" };
            let label =
                format!("{}    {}    {}", last_used(saved), saved.title, saved.reached.elapsed().clock());
            let row = egui::Button::new(label)
                .right_text(widgets::quiet(state))
                .min_size(vec2(ui.available_width(), 0.0));
            if ui.add(row.frame_when_inactive(false)).clicked() {
                requests.push(Request::Open(saved.path.clone()));
            }
        }
        let mut browse = false;
        widgets::split_row(
            ui,
            |ui| browse = widgets::button(ui, "Open a journal…", None, false).clicked(),
            |ui| {
                let id = ui.scope_id().with("path");
                if widgets::has_focus(ui, id)
                    && widgets::take_key(ui, Key::Enter)
                    && !self.typed_path.trim().is_empty()
                {
                    requests.push(Request::Open(self.typed_path.trim().trim_matches('"').into()));
                }
                let field = widgets::text_field(&mut self.typed_path, id).char_limit(4096);
                ui.add(field.hint_text("Type a journal's path, or drop the file on this window"))
                    .accessible_name("Journal's path");
            },
        );
        if browse && self.dialog.is_none() {
            self.browse(ui.ctx().clone());
        }
    }

    /// The dialog is made here, as macOS insists, and waited for on another thread.
    fn browse(&mut self, ctx: egui::Context) {
        let dialog = rfd::AsyncFileDialog::new()
            .set_directory(&self.exercises)
            .add_filter("Journals", &["journal"])
            .pick_file();
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || {
            _ = sender.send(pollster::block_on(dialog).map(|file| file.path().to_owned()));
            ctx.request_repaint();
        });
        self.dialog = Some(receiver);
    }

    fn chosen_file(&mut self, ui: &Ui) -> Option<PathBuf> {
        let dropped = ui.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()));
        let picked = match self.dialog.as_ref().map(Receiver::try_recv) {
            None | Some(Err(TryRecvError::Empty)) => return dropped,
            Some(answer) => answer.ok().flatten(),
        };
        // A desktop with no file dialog looks the same as Cancel.
        self.problem = picked
            .is_none()
            .then(|| "No file was chosen. If no dialog appeared, type the path instead.".into());
        self.dialog = None;
        picked
    }
}

fn last_used(saved: &Saved) -> String {
    saved.last_used.format("%a %-d %b, %H:%M").to_string()
}

/// A scrolling column in the middle of the window, with the training notice under it.
pub fn page(ui: &mut Ui, width: f32, contents: impl FnOnce(&mut Ui)) {
    egui::Panel::bottom("notice").show_separator_line(false).resizable(false).exact_size(34.0).show(
        ui,
        |ui| {
            ui.centered_and_justified(|ui| ui.label(widgets::strong(TRAINING_ONLY, SMALL)));
        },
    );
    egui::CentralPanel::default().show(ui, |ui| {
        let room = ui.max_rect().shrink(2.0 * GAP);
        let column = Rect::from_center_size(room.center(), vec2(width.min(room.width()), room.height()));
        widgets::within(ui, column, |ui| {
            egui::ScrollArea::vertical()
                .auto_shrink(false)
                .show(ui, |ui| egui::Frame::NONE.inner_margin(4).show(ui, contents));
        });
    });
}

fn masthead(ui: &mut Ui) {
    let rules = RuleSet::phecc_v5();
    ui.label(widgets::strong(TITLE, theme::DISPLAY));
    ui.label(
        RichText::new(
            "Learn to take 112 calls and dispatch ambulances, by Ireland's PHECC Priority Dispatch Standard.",
        )
        .weak(),
    );
    ui.add_space(GAP);
    ui.horizontal(|ui| rules.priorities().for_each(|priority| widgets::chip(ui, &rules, priority)));
    ui.add_space(4.0 * GAP);
}

/// The first one drawn takes the focus, so Enter alone gets started.
fn big_button(ui: &mut Ui, title: &str, detail: &str) -> bool {
    let palette = palette(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 72.0), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, title));
    if ui.memory(|memory| memory.focused().is_none()) && !ui.input(|input| input.pointer.any_down()) {
        response.request_focus();
    }
    let fill = if response.hovered() { palette.raised } else { palette.pane };
    ui.painter().rect(rect, theme::PANE_RADIUS, fill, (1.0, palette.edge), egui::StrokeKind::Inside);
    widgets::focus_ring(ui, &response);
    let mut cells = Cells(rect.shrink2(vec2(18.0, 10.0)));
    let key = if widgets::has_focus(ui, response.id) { "Enter" } else { "" };
    paint_text(ui, cells.right(44.0), Align::Max, key, regular(SMALL), palette.quiet);
    let (upper, lower) = cells.lines();
    paint_text(ui, upper.0, Align::Min, title, bold(theme::HEADING), palette.text);
    paint_text(ui, lower.0, Align::Min, detail, regular(BODY), palette.quiet);
    ui.add_space(GAP / 2.0);
    response.clicked()
}
