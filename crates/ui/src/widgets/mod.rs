//! The parts that every screen is built from.

mod choices;
pub mod divider;
pub mod file_field;
pub mod keymap;
pub mod keys;
mod lists;
pub mod rescue;
pub mod saver;
mod tones;

use dispatch_exercise::commands::Verb;
use dispatch_rules::rule_set::reference::Rule;
use egui::{
    Align, Button, Color32, Frame, Id, Key, Layout, Margin, Modifiers, Rect, Response, RichText, Role, Sense,
    Stroke, StrokeKind, TextEdit, Ui, WidgetInfo, vec2,
};

pub use self::choices::{choose, choose_rule_set, scheme_fields};
use self::keymap::key_of;
pub use self::lists::*;
pub use self::tones::*;
use crate::theme;
use crate::theme::{BODY, GAP, SMALL, bold, palette, regular};

/// Bold text at `size`.
pub fn strong(text: impl Into<String>, size: f32) -> RichText {
    RichText::new(text).font(bold(size))
}

/// Small grey text, for hints and details.
pub fn quiet(text: impl Into<String>) -> RichText {
    RichText::new(text).size(SMALL).weak()
}

/// Draws a remark at the end of a row of controls. It wraps rather than being cut short.
pub fn aside(ui: &mut Ui, text: &str) {
    ui.add(egui::Label::new(quiet(text).line_height(Some(SMALL + 1.0))).wrap());
}

/// A small heading in capitals.
pub fn caption(text: &str) -> RichText {
    strong(text.to_uppercase(), SMALL - 1.5).extra_letter_spacing(0.6).weak()
}

/// Draws a pane that fills `rect`, with `contents` inside its padding.
#[track_caller]
pub fn pane<R>(ui: &mut Ui, rect: Rect, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let palette = palette(ui);
    ui.painter().rect(
        rect,
        theme::PANE_RADIUS,
        palette.pane,
        Stroke::new(1.0, palette.line),
        StrokeKind::Inside,
    );
    within(ui, rect.shrink(theme::PADDING.into()), contents)
}

/// Lays `contents` out in `rect`, without moving what comes after. Each place that calls this has
/// its own widget ids, so two lists never share one.
#[track_caller]
pub fn within<R>(ui: &mut Ui, rect: Rect, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let rect = Rect::from_min_size(rect.min, rect.size().max(vec2(1.0, 1.0)));
    let mut child = ui.new_child(
        egui::UiBuilder::new()
            .id_salt(std::panic::Location::caller())
            .max_rect(rect)
            .layout(Layout::top_down(Align::Min)),
    );
    child.shrink_clip_rect(rect.expand(4.0));
    contents(&mut child)
}

/// Draws `contents` on a rounded card that takes the full width.
pub fn card<R>(ui: &mut Ui, fill: Color32, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = Frame::NONE.fill(fill).corner_radius(theme::RADIUS).inner_margin(Margin::symmetric(10, 7));
    let shown = frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        contents(ui)
    });
    shown.inner
}

/// Fills an empty pane with a title, and with what will appear there and how.
pub fn empty_state(ui: &mut Ui, title: &str, how: &str) {
    ui.add_space((ui.available_height() * 0.4 - 30.0).clamp(0.0, 160.0));
    ui.vertical_centered(|ui| {
        ui.set_max_width(ui.available_width().min(400.0));
        ui.label(strong(title, theme::LARGE));
        ui.label(RichText::new(how).weak());
    });
}

/// Draws one line with `right` at its right edge, and `left` in the room that remains.
pub fn split_row(ui: &mut Ui, right: impl FnOnce(&mut Ui), left: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            right(ui);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
                left(ui);
            });
        });
    });
}

/// Draws a button with its key beside its label. A prominent button is the thing to do next.
pub fn button(ui: &mut Ui, label: &str, key: Option<&str>, prominent: bool) -> Response {
    // In reverse, a button that is greyed out could not be read.
    let (palette, prominent) = (palette(ui), prominent && ui.is_enabled());
    let (text, hint) =
        if prominent { (palette.ground, palette.selected) } else { (palette.text, palette.quiet) };
    let font = if prominent { bold(BODY) } else { regular(BODY) };
    let mut button =
        Button::new(RichText::new(label).font(font).color(text)).wrap_mode(egui::TextWrapMode::Extend);
    if let Some(key) = key {
        button = button.right_text(RichText::new(key).size(SMALL - 1.0).color(hint));
    }
    let response = ui.add(if prominent { button.fill(palette.text) } else { button });
    focus_ring(ui, &response);
    response.accessible_name(label)
}

/// Draws a plain button that is greyed out unless `enabled`.
pub fn button_if(ui: &mut Ui, enabled: bool, label: &str, key: Option<&str>) -> Response {
    ui.add_enabled_ui(enabled, |ui| button(ui, label, key, false)).inner
}

/// Draws a drop-down list, and returns the index of the choice that was clicked.
pub fn drop_down(ui: &mut Ui, name: &str, current: &str, choices: &[String], width: f32) -> Option<usize> {
    let list =
        egui::ComboBox::from_id_salt(name).selected_text(current).width(width).height(420.0).truncate();
    let shown = ui.scope(|ui| {
        ui.set_max_width(width);
        list.show_ui(ui, |ui| {
            (0..choices.len())
                .filter(|at| ui.selectable_label(choices[*at] == current, &choices[*at]).clicked())
                .min()
        })
    });
    shown.inner.response.accessible_name(name);
    shown.inner.inner.flatten()
}

/// Fills the window with `contents`, above the notice that the console is for training only.
pub fn screen(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    egui::Panel::bottom("notice").show_separator_line(false).resizable(false).exact_size(30.0).show(
        ui,
        |ui| {
            ui.centered_and_justified(|ui| ui.label(strong(dispatch_rules::TRAINING_ONLY, SMALL)));
        },
    );
    egui::CentralPanel::default().show(ui, contents);
}

/// Draws a screen that is never wider than `widest`, in the middle of the window.
#[track_caller]
pub fn centred_screen(ui: &mut Ui, widest: f32, contents: impl FnOnce(&mut Ui)) {
    let caller = std::panic::Location::caller();
    screen(ui, |ui| {
        let room = ui.max_rect().shrink2(vec2(GAP, 0.0));
        let column = Rect::from_center_size(room.center(), vec2(room.width().min(widest), room.height()));
        ui.push_id(caller, |ui| within(ui, column, contents));
    });
}

/// Draws a screen that is one scrolling column in the middle of the window.
pub fn page(ui: &mut Ui, widest: f32, contents: impl FnOnce(&mut Ui)) {
    centred_screen(ui, widest, |ui| scrolled(ui, contents));
}

/// Draws `contents` in a vertical scroll area, with room at its edges for focus rings.
#[track_caller]
pub fn scrolled(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let area = egui::ScrollArea::vertical().id_salt(std::panic::Location::caller()).auto_shrink(false);
    area.show(ui, |ui| Frame::NONE.inner_margin(4).show(ui, contents));
}

/// Draws `footer` at the bottom of the free room, as tall as it needs, and returns the room above it.
pub fn above_footer(ui: &mut Ui, name: &str, footer: impl FnOnce(&mut Ui)) -> Rect {
    let (room, id) = (ui.available_rect_before_wrap(), ui.scope_id().with(name));
    let height = ui.data(|data| data.get_temp(id)).unwrap_or(theme::CONTROL_HEIGHT);
    let mut child =
        ui.new_child(egui::UiBuilder::new().id_salt(name).max_rect(room.with_min_y(room.bottom() - height)));
    footer(&mut child);
    let needed = child.min_rect().height().round();
    if needed != height {
        ui.data_mut(|data| data.insert_temp(id, needed));
        ui.request_repaint();
    }
    room.with_max_y((room.bottom() - height - 1.5 * GAP).max(room.top()))
}

/// Draws a name at a set width, so that the controls beside a column of names line up.
pub fn name_cell(ui: &mut Ui, name: &str, width: f32) {
    let (_, cell) = ui.allocate_space(vec2(width, theme::CONTROL_HEIGHT));
    paint_text(ui, cell, Align::Min, name, regular(BODY), palette(ui).quiet);
}

/// Draws a screen's title and a Home button. It returns whether that button or Escape was pressed.
pub fn screen_title(ui: &mut Ui, title: &str) -> bool {
    title_and_way_back(ui, title, "Home")
}

/// Like [`screen_title`], but the button is labelled `way_back`.
pub fn title_and_way_back(ui: &mut Ui, title: &str, way_back: &str) -> bool {
    let mut leaves = false;
    split_row(
        ui,
        |ui| leaves = button(ui, way_back, Some("Esc"), false).clicked(),
        |ui| _ = ui.label(strong(title, theme::DISPLAY - 6.0)),
    );
    leaves || take_key(ui, Key::Escape)
}

/// Draws a rule's section of the standard as a link, and returns whether it was clicked.
pub fn rule_link(ui: &mut Ui, rule: Rule) -> bool {
    let text = RichText::new(rule.section()).size(SMALL).weak().underline();
    let link = ui.add(egui::Label::new(text).extend().sense(Sense::CLICK));
    link.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text("Read the rule").clicked()
}

/// Draws a button with a verb's label, key and help from the command catalogue.
pub fn verb_button(ui: &mut Ui, verb: Verb, prominent: bool) -> Response {
    let entry = verb.entry();
    button(ui, entry.label, key_of(ui, entry.verb).as_deref(), prominent).on_hover_text(entry.help)
}

/// Outlines a control while it has the keyboard's focus.
pub fn focus_ring(ui: &Ui, response: &Response) {
    if ui.memory(|memory| memory.has_focus(response.id)) {
        let stroke = Stroke::new(1.5, palette(ui).text);
        ui.painter().rect_stroke(response.rect.expand(2.0), theme::RADIUS, stroke, StrokeKind::Outside);
    }
}

/// Draws a button for a choice that is on or off. When it is on it is lit, outlined and underlined.
pub fn toggle(ui: &mut Ui, label: &str, on: bool, sense: Sense) -> Response {
    let palette = palette(ui);
    let text = RichText::new(label).size(SMALL + 0.5).color(palette.text);
    let button = Button::new(text).sense(sense).wrap_mode(egui::TextWrapMode::Extend);
    let response =
        ui.add(if on { button.fill(palette.selected).stroke((1.0, palette.text)) } else { button });
    if on {
        let foot = response.rect.with_min_y(response.rect.bottom() - 4.0);
        ui.painter().with_clip_rect(foot).rect_filled(response.rect, theme::RADIUS, palette.text);
    }
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, on, label));
    focus_ring(ui, &response);
    response
}

/// A one-line text field in the console's style, as wide as there is room for.
pub fn text_field(text: &mut String, id: Id) -> TextEdit<'_> {
    TextEdit::singleline(text)
        .id(id)
        .margin(Margin::symmetric(8, 5))
        .desired_width(f32::INFINITY)
        .char_limit(keys::LONGEST_PASTE)
}

/// Puts the cursor of the text field `id` after the last character of `text`.
pub fn move_cursor_to_end(ctx: &egui::Context, id: Id, text: &str) {
    let mut state = TextEdit::load_state(ctx, id).unwrap_or_default();
    let end = egui::text::CCursor::new(text.chars().count());
    state.cursor.set_char_range(Some(egui::text::CCursorRange::one(end)));
    state.store(ctx, id);
}

/// Whether the control `id` has the keyboard's focus.
pub fn has_focus(ui: &Ui, id: Id) -> bool {
    ui.memory(|memory| memory.has_focus(id))
}

/// Whether nothing has the focus, and no click is about to take it.
pub fn keyboard_is_free(ui: &Ui) -> bool {
    ui.memory(|memory| memory.focused().is_none()) && !ui.input(|input| input.pointer.any_down())
}

/// Whether `key` was pressed with no modifier. The press is used up, so it moves no focus and types nothing.
pub fn take_key(ui: &Ui, key: Key) -> bool {
    let taken = ui.input_mut(|input| input.modifiers.is_none() && input.consume_key(Modifiers::NONE, key));
    if taken {
        ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
    }
    taken
}

/// Moves a highlight with the arrow keys, and says whether it moved.
pub fn arrow_through(ui: &Ui, highlight: &mut usize, rows: usize) -> bool {
    let (down, up) = (take_key(ui, Key::ArrowDown), take_key(ui, Key::ArrowUp));
    *highlight = (*highlight + usize::from(down)).saturating_sub(up.into()).min(rows.saturating_sub(1));
    down || up
}

/// Like [`arrow_through`], for a list in which nothing is highlighted at first.
pub fn arrow_from_none(ui: &Ui, highlight: &mut Option<usize>, rows: usize) -> bool {
    let mut row = highlight.unwrap_or(0);
    let moved = arrow_through(ui, &mut row, rows) && rows > 0;
    if moved {
        *highlight = Some(highlight.map_or(0, |_| row));
    }
    moved
}

/// Makes the rows and buttons that follow no taller than their text.
pub fn compact(ui: &mut Ui) {
    ui.spacing_mut().interact_size.y = 20.0;
    ui.spacing_mut().button_padding.y = 1.0;
}

/// The characters typed in this frame, in lower case, for a control that is not a text field.
pub fn typed_text(ui: &Ui) -> String {
    let text = |event: &egui::Event| {
        if let egui::Event::Text(text) = event { Some(text.to_lowercase()) } else { None }
    };
    ui.input(|input| input.events.iter().filter_map(text).collect())
}

/// Makes an area take the keyboard's focus as one control.
pub fn focusable(ui: &Ui, rect: Rect, id: Id, name: &str) -> Response {
    let response = ui.interact(rect, id, Sense::focusable_noninteractive());
    response.widget_info(|| WidgetInfo::labeled(Role::Group, true, name));
    focus_ring(ui, &response);
    response
}
