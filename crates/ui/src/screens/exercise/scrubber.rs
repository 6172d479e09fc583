//! The bar under a replay: where it is, what is worth seeing, and the way to take over.

use dispatch_engine::room::Command;
use dispatch_engine::room::state::Pace;
use dispatch_exercise::commands::Verb;
use dispatch_rules::time::{Moment, Span};
use egui::{Align, Margin, Rect, Sense, Ui, pos2, vec2};

use crate::pane::{Intent, View};
use crate::request::{Landmark, Scene};
use crate::theme::{BODY, GAP, SMALL, palette};
use crate::widgets::keymap::key_of;
use crate::{theme, widgets};

/// A landmark's words stay up for this long after it.
const LINGERS: Span = Span::seconds(20);
/// How near the pointer must be to a landmark to pick it, in points.
const REACH: f32 = 6.0;

/// Draws the scrubber for a replay that finishes at `end`, and was last moved to `watched`.
pub fn show(ui: &mut Ui, view: &mut View<'_>, landmarks: &[Landmark], watched: Option<Scene>, end: Moment) {
    let frame =
        egui::Frame::NONE.fill(ui.visuals().panel_fill).inner_margin(Margin::symmetric(GAP as i8 + 2, 4));
    egui::Panel::bottom("scrubber")
        .exact_size(66.0)
        .frame(frame)
        .show_separator_line(false)
        .resizable(false)
        .show(ui, |ui| {
            track(ui, view, landmarks, end);
            let mut intents = Vec::new();
            let ways_out = |ui: &mut Ui| {
                intents.extend(
                    widgets::button(ui, "Back to the debrief", Some("Esc"), false)
                        .clicked()
                        .then_some(Intent::Invoke(Verb::Home, None)),
                );
                intents.extend(
                    widgets::button(ui, "Try again from here", None, true)
                        .clicked()
                        .then_some(Intent::TryAgain),
                );
            };
            widgets::split_row(ui, ways_out, |ui| controls(ui, view, landmarks, watched));
            view.intents.append(&mut intents);
        });
}

fn controls(ui: &mut Ui, view: &mut View<'_>, landmarks: &[Landmark], watched: Option<Scene>) {
    let (now, speed) = (view.centre().state.now, view.exercise.speed());
    if widgets::button(
        ui,
        if speed == 0 { "Play" } else { "Pause" },
        key_of(ui, Verb::Pause).as_deref(),
        false,
    )
    .clicked()
    {
        view.ask(Intent::Invoke(Verb::Pause, None));
    }
    ui.spacing_mut().item_spacing.x = 2.0;
    for step in Pace::STEPS {
        if widgets::toggle(ui, &format!("{step}x"), step == speed, Sense::CLICK).clicked() {
            view.ask(Intent::Do(Command::Speed(step)));
        }
    }
    ui.add_space(GAP);
    let (earlier, later) =
        (landmarks.iter().rfind(|it| it.scene.at < now), landmarks.iter().find(|it| it.scene.at > now));
    for (label, name, landmark) in
        [("‹", "Previous bookmark or finding", earlier), ("›", "Next bookmark or finding", later)]
    {
        let clicked = widgets::button_if(ui, landmark.is_some(), label, None)
            .accessible_name(name)
            .on_hover_text(name)
            .clicked();
        if let Some(it) = landmark.filter(|_| clicked) {
            view.ask(Intent::Watch(it.scene));
        }
    }
    ui.add_space(GAP);
    let here = landmarks.iter().filter(|it| it.scene.at <= now && now.since(it.scene.at) < LINGERS);
    if let Some(it) = here.max_by_key(|it| Some(it.scene) == watched) {
        let words = widgets::strong(&it.words, SMALL).line_height(Some(SMALL + 1.0));
        let mut job = egui::text::LayoutJob::default();
        words.append_to(&mut job, ui.style(), egui::FontSelection::Default, Align::Center);
        job.wrap.max_rows = 2;
        ui.add(egui::Label::new(job).wrap());
    }
}

fn track(ui: &mut Ui, view: &mut View<'_>, landmarks: &[Landmark], end: Moment) {
    let (palette, now) = (palette(ui), view.centre().state.now);
    let (row, response) = ui.allocate_exact_size(vec2(ui.available_width(), 24.0), Sense::click_and_drag());
    let clock = format!("{} of {}", now.elapsed().clock(), end.elapsed().clock());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Slider, true, format!("Replay: {clock}")));
    let mut cells = widgets::Cells(row);
    widgets::paint_text(ui, cells.right(132.0), Align::Max, &clock, theme::bold(BODY), palette.text);
    let bar = Rect::from_center_size(cells.0.center(), vec2(cells.0.width() - 14.0, 6.0));
    let x = |at: Moment| {
        bar.left() + bar.width() * (at.elapsed().as_minutes() / end.elapsed().as_minutes().max(0.001)) as f32
    };
    ui.painter().rect_filled(bar, 3, palette.selected);
    ui.painter().rect_filled(bar.with_max_x(x(now)), 3, palette.quiet);
    for it in landmarks {
        ui.painter().vline(x(it.scene.at), row.top() + 1.0..=bar.top() - 1.0, (2.0, palette.text));
    }
    ui.painter().circle_filled(pos2(x(now), bar.center().y), 7.0, palette.text);
    let near = |to: f32| {
        landmarks
            .iter()
            .filter(|it| (x(it.scene.at) - to).abs() < REACH)
            .min_by(|a, b| (x(a.scene.at) - to).abs().total_cmp(&(x(b.scene.at) - to).abs()))
    };
    if let Some(pointer) = response.interact_pointer_pos() {
        let at = Moment::START
            + end.elapsed().scaled(((pointer.x - bar.left()) / bar.width()).clamp(0.0, 1.0).into());
        view.ask(Intent::Watch(
            near(pointer.x).filter(|_| response.clicked()).map_or(Scene::at(at), |it| it.scene),
        ));
    } else if let Some(landmark) = response.hover_pos().and_then(|it| near(it.x)) {
        response.on_hover_text_at_pointer(&landmark.words);
    }
}
