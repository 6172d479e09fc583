//! Text fields whose text lives in the incident: each change is sent as an edit.

use std::ops::Range;

use dispatch_engine::room::Action;
use dispatch_engine::room::incident::{Edit, Field, Incident};
use dispatch_rules::rule_set::RuleSet;
use egui::text::LayoutJob;
use egui::{Color32, Key, Margin, Response, TextBuffer, TextEdit, TextFormat, Ui};

use crate::pane::{Focus, View};
use crate::theme::{BODY, palette, regular};
use crate::{theme, widgets};

/// The width of the column of names to the left of the fields.
pub const LABEL_WIDTH: f32 = 66.0;

/// A text field that has been drawn.
pub struct Shown {
    pub response: Response,
    /// Whether Enter was pressed in it.
    pub entered: bool,
}

/// Draws a field's name in the left column.
pub fn label(ui: &mut Ui, text: &str) {
    let (_, rect) = ui.allocate_space(egui::vec2(LABEL_WIDTH, ui.spacing().interact_size.y));
    widgets::paint_text(ui, rect, egui::Align::Min, text, regular(theme::SMALL + 0.5), palette(ui).quiet);
}

/// Draws a field with its name beside it.
pub fn labelled(ui: &mut Ui, view: &mut View<'_>, call: &Incident, field: Field, hint: &str) -> Shown {
    let name = match field {
        Field::Words => "Words".to_owned(),
        Field::Phone => "Phone".to_owned(),
        _ => field.to_string(),
    };
    let row = ui.horizontal_top(|ui| {
        label(ui, &name);
        bare(ui, view, call, field, hint, f32::INFINITY)
    });
    row.inner
}

/// Draws a field without its name.
pub fn bare(
    ui: &mut Ui,
    view: &mut View<'_>,
    call: &Incident,
    field: Field,
    hint: &str,
    width: f32,
) -> Shown {
    bare_at(ui, view, call, field, Focus::Field(field), hint, width)
}

/// Draws a field without its name, as the control `focus`, so that a question can offer the same field.
pub fn bare_at(
    ui: &mut Ui,
    view: &mut View<'_>,
    call: &Incident,
    field: Field,
    focus: Focus,
    hint: &str,
    width: f32,
) -> Shown {
    let (id, typed) = (focus.id(), call.call.typed(field));
    let entered = widgets::has_focus(ui, id) && widgets::take_key(ui, Key::Enter);
    let mut text = typed.text.clone();
    let response = if field.is_listened_to() {
        let marks = theme::priority_colours(&view.centre().rules, RuleSet::ARREST);
        let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
            // For the one frame in which the text is ahead of the incident, the marks follow it.
            let mut ahead = typed.clone();
            ahead.apply(&Edit::between(&typed.text, text.as_str()));
            ui.painter().layout_job(marked(text.as_str(), &ahead.fired, palette(ui).text, marks, width))
        };
        let edit = TextEdit::multiline(&mut text)
            .id(id)
            .desired_rows(2)
            .desired_width(width)
            .margin(Margin::symmetric(8, 5));
        let area = egui::ScrollArea::vertical().id_salt(field).max_height(62.0).min_scrolled_height(62.0);
        area.show(ui, |ui| ui.add(edit.hint_text(hint).layouter(&mut layouter))).inner
    } else {
        ui.add(widgets::text_field(&mut text, id).hint_text(hint).desired_width(width))
    };
    if text != typed.text {
        view.act(call, Action::Edit(field, Edit::between(&typed.text, &text)));
    }
    Shown { response: response.accessible_name(field.to_string()), entered }
}

/// Lays out the text, with the words that fired an arrest response on the arrest priority's colour.
fn marked(
    text: &str,
    fired: &[Range<usize>],
    ink: Color32,
    (mark, marked_ink): (Color32, Color32),
    width: f32,
) -> LayoutJob {
    let plain = TextFormat::simple(regular(BODY), ink);
    let mut job = LayoutJob::default();
    let mut at = 0;
    for span in fired {
        if let (Some(before), Some(words)) = (text.get(at..span.start), text.get(span.clone())) {
            job.append(before, 0.0, plain.clone());
            job.append(words, 0.0, TextFormat { background: mark, color: marked_ink, ..plain.clone() });
            at = span.end;
        }
    }
    job.append(&text[at..], 0.0, plain);
    job.wrap.max_width = width;
    job
}
