//! Lists whose rows are painted cell by cell, so that they stay quick however long they are.

use dispatch_exercise::files::spreadsheet::Problem;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::terms::Priority;
use dispatch_rules::text::excerpt;
use egui::text::{LayoutJob, TextWrapping};
use egui::{Align, Color32, FontId, Id, Rect, Response, RichText, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use crate::theme;
use crate::theme::{CHIP_WIDTH, GAP, SMALL, Tone, bold, palette, regular};

/// Adds a clickable row to a list, and returns its [`Cells`] to paint on. `name` is its accessible name.
pub fn list_row(
    ui: &mut Ui,
    id: Id,
    height: f32,
    selected: bool,
    name: impl Fn() -> String,
) -> (Response, Cells) {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), height));
    let response = ui.interact(rect, id, Sense::CLICK);
    response.widget_info(|| WidgetInfo::selected(Role::ListItem, true, selected, name()));
    let palette = palette(ui);
    if selected || response.hovered() {
        ui.painter().rect_filled(
            rect,
            theme::RADIUS,
            if selected { palette.selected } else { palette.raised },
        );
    }
    (response, Cells(rect.shrink2(vec2(GAP, 0.0))))
}

/// What is left of a row, as columns are cut from either end.
#[derive(Clone, Copy)]
pub struct Cells(pub Rect);

impl Cells {
    /// Cuts a cell of this width off the left end.
    pub fn left(&mut self, width: f32) -> Rect {
        let cell = self.0.with_max_x((self.0.left() + width).min(self.0.right()));
        self.0.min.x = (cell.right() + 1.5 * GAP).min(self.0.right());
        cell
    }

    /// Cuts a cell of this width off the right end.
    pub fn right(&mut self, width: f32) -> Rect {
        let cell = self.0.with_min_x((self.0.right() - width).max(self.0.left()));
        self.0.max.x = (cell.left() - 1.5 * GAP).max(self.0.left());
        cell
    }

    /// The upper and lower lines of a two-line row.
    pub fn lines(self) -> (Self, Self) {
        let (upper, lower) = self.0.shrink2(vec2(0.0, 3.0)).split_top_bottom_at_fraction(0.52);
        (Self(upper), Self(lower))
    }
}

/// Paints one line of text in `rect`, cut short with an ellipsis, and returns the width that it took.
pub fn paint_text(
    ui: &Ui,
    rect: Rect,
    align: Align,
    text: impl ToString,
    font: FontId,
    colour: Color32,
) -> f32 {
    let mut job = LayoutJob::simple_singleline(text.to_string(), font, colour);
    job.wrap = TextWrapping::truncate_at_width(rect.width());
    let galley = ui.painter().layout_job(job);
    let size = galley.size();
    let x = rect.left() + (rect.width() - size.x) * align.to_factor();
    ui.painter().galley(pos2(x, rect.center().y - size.y / 2.0).round(), galley, colour);
    size.x
}

/// The width of `text` on one line.
pub fn text_width(ui: &Ui, text: &str, font: &FontId) -> f32 {
    ui.painter().layout_no_wrap(text.into(), font.clone(), Color32::PLACEHOLDER).size().x
}

/// The largest size of `font`, down to `least`, at which `text` fits in `width`. Sizes go by half points.
pub fn font_to_fit(ui: &Ui, text: &str, font: &FontId, width: f32, least: f32) -> Option<FontId> {
    let needed = text_width(ui, text, font);
    if needed <= width {
        return Some(font.clone());
    }
    let size = (2.0 * font.size * (width - 2.0) / needed).floor() / 2.0;
    (size >= least).then(|| FontId { size, ..font.clone() })
}

/// Like [`paint_text`], but it paints the first of `wordings` that fits, in slightly smaller type if need be.
///
/// Only if none fits is the last cut short.
pub fn paint_fitted(
    ui: &Ui,
    rect: Rect,
    align: Align,
    wordings: &[&str],
    font: FontId,
    colour: Color32,
) -> f32 {
    let least = (0.84 * font.size).max(SMALL - 1.0);
    let fitted = wordings.iter().find_map(|it| Some((*it, font_to_fit(ui, it, &font, rect.width(), least)?)));
    let (text, font) = fitted.unwrap_or((wordings.last().copied().unwrap_or_default(), font));
    paint_text(ui, rect, align, text, font, colour)
}

/// Paints a word on a rounded patch of colour that is as wide as `cell`.
pub fn paint_tag(ui: &Ui, cell: Rect, text: &str, (fill, ink): (Color32, Color32)) {
    let tag = Rect::from_center_size(cell.center(), vec2(cell.width(), 20.0));
    ui.painter().rect_filled(tag, theme::RADIUS, fill);
    paint_text(ui, tag, Align::Center, text, bold(SMALL), ink);
}

/// Paints a priority's name on its colour, since the colour must never stand alone.
pub fn paint_chip(ui: &Ui, cell: Rect, rules: &RuleSet, priority: Priority) {
    paint_tag(ui, cell, rules.name(priority), theme::priority_colours(rules, priority));
}

/// Adds a priority's chip to the layout, with its definition as the tooltip.
pub fn chip(ui: &mut Ui, rules: &RuleSet, priority: Priority) {
    let (rect, response) = ui.allocate_exact_size(vec2(CHIP_WIDTH, 20.0), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, rules.name(priority)));
    paint_chip(ui, rect, rules, priority);
    response.on_hover_text(&rules.priority(priority).definition);
}

/// Draws a bulleted list.
pub fn bullets<'a>(ui: &mut Ui, lines: impl IntoIterator<Item = &'a String>) {
    for line in lines {
        ui.horizontal_top(|ui| {
            ui.label(RichText::new("›").weak());
            ui.add(egui::Label::new(line).wrap());
        });
    }
}

/// Draws words that wrap, with their name at the left in a column of this width.
pub fn named_line(ui: &mut Ui, name: &str, width: f32, words: RichText) {
    ui.horizontal_top(|ui| {
        let (_, cell) = ui.allocate_space(vec2(width, 16.0));
        paint_text(ui, cell, Align::Min, name, regular(SMALL), palette(ui).quiet);
        let both = format!("{name}: {}", excerpt(words.text()));
        ui.add(egui::Label::new(words).wrap()).accessible_name(both);
    });
}

/// Draws a list of facts, each with its name on the left.
pub fn facts(ui: &mut Ui, facts: impl IntoIterator<Item = (impl ToString, impl AsRef<str>)>) {
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.spacing_mut().interact_size.y = 0.0;
    for (name, text) in facts {
        named_line(ui, &name.to_string(), 104.0, RichText::new(text.as_ref()).size(SMALL + 0.5));
    }
}

/// Draws a scrolling list, calling `row` only for the rows in sight. It scrolls to the row `reveal`.
pub fn scrolling_rows(
    ui: &mut Ui,
    name: &str,
    height: f32,
    rows: usize,
    reveal: Option<usize>,
    mut row: impl FnMut(&mut Ui, usize),
) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let area = egui::ScrollArea::vertical()
            .id_salt(name)
            .auto_shrink(false)
            .min_scrolled_height(height)
            .animated(false);
        area.show_rows(ui, height, rows, |ui, visible| {
            if let Some(index) = reveal {
                let top = ui.max_rect().top() + (index as f32 - visible.start as f32) * height;
                ui.scroll_to_rect(Rect::from_x_y_ranges(ui.max_rect().x_range(), top..=top + height), None);
            }
            visible.for_each(|index| row(ui, index));
        });
    });
}

/// Like [`scrolling_rows`], for rows that are as tall as their words need. It is no taller than its rows.
///
/// A row that has not yet been in sight is taken to be `usual` high.
pub fn uneven_rows(ui: &mut Ui, name: &str, usual: f32, rows: usize, mut row: impl FnMut(&mut Ui, usize)) {
    let id = ui.scope_id().with((name, "heights"));
    let mut heights: Vec<f32> = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_default();
    heights.resize(rows, usual);
    let area = egui::ScrollArea::vertical().id_salt(name).auto_shrink([false, true]);
    area.min_scrolled_height(usual).show_viewport(ui, |ui, in_sight| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let start = ui.cursor().top();
        for (index, height) in heights.iter_mut().enumerate() {
            let top = ui.cursor().top() - start;
            if top + *height < in_sight.top() || top > in_sight.bottom() {
                ui.add_space(*height);
            } else {
                row(ui, index);
                *height = ui.cursor().top() - start - top;
            }
        }
    });
    ui.data_mut(|data| data.insert_temp(id, heights));
}

/// Makes room for the headings of a list, and returns the cells to paint them on.
pub fn heading_row(ui: &mut Ui) -> Cells {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 20.0));
    ui.add_space(-GAP);
    Cells(rect.shrink2(vec2(GAP, 0.0)))
}

/// Paints a column's heading in small capitals.
pub fn paint_heading(ui: &Ui, cell: Rect, align: Align, text: &str) {
    paint_text(ui, cell, align, text.to_uppercase(), bold(SMALL - 1.5), palette(ui).quiet);
}

/// Draws a heading that is clicked to sort its list. `descending` is `None` unless the list is sorted by it.
pub fn sorting_heading(ui: &Ui, cell: Rect, name: &str, descending: Option<bool>) -> Response {
    let (palette, is_sorted) = (palette(ui), descending.is_some());
    let response = ui.interact(cell, ui.scope_id().with(name), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_sorted, format!("Sort by {name}")));
    super::focus_ring(ui, &response);
    let arrow = descending.map_or("", |descending| if descending { " ↓" } else { " ↑" });
    let ink = if is_sorted || response.hovered() { palette.text } else { palette.quiet };
    paint_text(ui, cell, Align::Min, name.to_uppercase() + arrow, bold(SMALL - 1.5), ink);
    response.on_hover_cursor(egui::CursorIcon::PointingHand)
}

/// Lists the errors and warnings of an import, each in full. The list scrolls once it is `tallest` high.
pub fn problem_rows(ui: &mut Ui, problems: &[Problem], tallest: f32) {
    const FLAG_WIDTH: f32 = 84.0;
    let row = |ui: &mut Ui, index: usize| {
        let (problem, ink) = (&problems[index], palette(ui).text);
        let width = ui.available_width() - FLAG_WIDTH - 3.5 * GAP;
        let words = ui.painter().layout(problem.to_string(), regular(SMALL + 0.5), ink, width);
        let height = theme::ROW_HEIGHT.max(words.size().y + 2.0 * GAP);
        let (_, mut cells) = list_row(ui, ui.scope_id().with(index), height, false, || problem.to_string());
        let tone = if problem.is_error { Tone::Critical } else { Tone::Warning };
        let flag = cells.left(FLAG_WIDTH);
        super::paint_flag(ui, flag.with_max_y(flag.top() + theme::ROW_HEIGHT), problem.severity(), tone);
        ui.painter().galley((cells.0.min + vec2(0.0, GAP)).round(), words, ink);
    };
    ui.allocate_ui(vec2(ui.available_width(), tallest), |ui| {
        uneven_rows(ui, "problems", theme::ROW_HEIGHT, problems.len(), row);
    });
}

/// Gives painted text an accessible name.
pub fn name_area(ui: &Ui, rect: Rect, words: String) {
    let response = ui.interact(rect, ui.scope_id().with(&words), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, &words));
}
