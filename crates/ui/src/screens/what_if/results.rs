//! A what-if beside its baseline: the difference and whether it is real, by priority and by county.

use std::path::Path;
use std::sync::Arc;

use dispatch_exercise::simulation::{
    Comparison, Difference, Estimate, Figures, Paired, SimulationResult, Verdict,
};
use dispatch_geo::Region;
use dispatch_rules::text::{grouped, named};
use dispatch_rules::time::Span;
use egui::{Align, Align2, Color32, Rect, Sense, Stroke, Ui, vec2};

use super::crews;
use crate::map::camera::Camera;
use crate::map::counties::IRISH_COUNTIES;
use crate::theme::{BODY, GAP, SMALL, Tone, bold, palette, priority_colours, regular};
use crate::widgets::saver::Saver;
use crate::widgets::{Cells, paint_heading, paint_text};
use crate::{theme, widgets};

const BAR: f32 = 17.0;
const ROOM_FOR_INTERVALS: f32 = 420.0;
const DIFFERENCE_WIDTH: f32 = 200.0;
const VERDICT_WIDTH: f32 = 140.0;
/// Under this width, a verdict goes below its difference, and the map below its table.
const WIDE: f32 = 780.0;
const MAP_HEIGHT: f32 = 360.0;
/// The least size of a page. In a window too small for that, it scrolls along with the conclusion.
const PAGE: egui::Vec2 = vec2(460.0, 300.0);

named! {
    Page {
        Priorities = "priorities", "By priority";
        Counties = "counties", "By county";
        Crews = "crews", "How busy the crews are";
    }
}

named! {
    Measure {
        InTime = "in-time", "In time";
        FirstHelp = "first-help", "First help, median";
        Median = "median", "Ambulance, median";
        Ninetieth = "p90", "Ambulance, 90%";
    }
}

impl Measure {
    fn of(self, figures: &Figures) -> Option<Estimate> {
        let (seconds, interval) = match self {
            Self::InTime => return figures.in_time_percent,
            Self::FirstHelp => (figures.first_help.median_s, figures.first_help.median_interval_s),
            Self::Median => (figures.transport.median_s, figures.transport.median_interval_s),
            Self::Ninetieth => (figures.transport.p90_s, figures.transport.p90_interval_s),
        };
        Some(Estimate { mean: seconds? as f64, interval })
    }

    fn difference(self, of: &Difference) -> Option<Paired> {
        match self {
            Self::InTime => of.in_time_percent,
            Self::FirstHelp => of.first_help_median_s,
            Self::Median => of.transport_median_s,
            Self::Ninetieth => of.transport_p90_s,
        }
    }

    fn short(self, value: f64) -> String {
        if self == Self::InTime { format!("{value:.0}%") } else { Span::seconds(value as u64).clock() }
    }

    fn long(self, estimate: Option<Estimate>) -> String {
        match estimate {
            None => "No figure".into(),
            Some(it) if self == Self::InTime => it.as_percent(),
            Some(it) => {
                self.short(it.mean)
                    + &it
                        .interval
                        .map(|[low, high]| format!(" ({} to {})", self.short(low), self.short(high)))
                        .unwrap_or_default()
            }
        }
    }

    /// What a full bar stands for.
    fn full(self, estimates: impl Iterator<Item = Estimate>) -> f64 {
        if self == Self::InTime { 100.0 } else { estimates.map(|it| it.mean).fold(1.0, f64::max) }
    }
}

/// The results of a what-if, with the measure and the priority that are on show.
pub struct Results {
    outcomes: Arc<[SimulationResult]>,
    comparison: Option<Comparison>,
    page: Page,
    measure: Measure,
    /// The index of the priority that the counties show.
    rank: usize,
    export: Saver,
}

impl Results {
    /// Takes the results of the baseline, followed by those of the change if there was one.
    pub fn new(outcomes: Vec<SimulationResult>) -> Self {
        Self {
            comparison: Comparison::of(&outcomes),
            page: Page::Priorities,
            outcomes: outcomes.into(),
            measure: Measure::InTime,
            rank: 0,
            export: Saver::default(),
        }
    }

    /// Draws the conclusion, and under it the page that was chosen.
    pub fn show(&mut self, ui: &mut Ui, region: &Region) {
        let outcomes = Arc::clone(&self.outcomes);
        let room = widgets::above_footer(ui, "export", |ui| {
            self.export.show(ui, "Export", "what-if.xlsx", || {
                move |path: &Path| SimulationResult::export(&outcomes, path)
            });
        });
        widgets::within(ui, room, |ui| {
            egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| {
                self.conclusion(ui);
                self.tabs(ui);
                let left = room.height() - ui.min_rect().height() - 2.0 * GAP;
                let (_, page) = ui.allocate_space(vec2(ui.available_width(), left).max(PAGE));
                widgets::within(ui, page, |ui| match self.page {
                    Page::Priorities => widgets::scrolled(ui, |ui| self.priorities(ui)),
                    Page::Counties => self.counties(ui, region),
                    Page::Crews => crews::show(ui, &self.outcomes),
                });
            });
        });
    }

    fn tabs(&mut self, ui: &mut Ui) {
        ui.horizontal_wrapped(|ui| {
            widgets::choose(ui, &mut self.page);
            if self.page != Page::Crews {
                ui.add_space(4.0 * GAP);
                widgets::choose(ui, &mut self.measure);
            }
        });
    }

    /// Draws what was run, what it comes to, and any warning.
    fn conclusion(&self, ui: &mut Ui) {
        let Some(last) = self.outcomes.last() else { return };
        let SimulationResult { days, runs, calls, seed, demand, .. } = last;
        widgets::card(ui, palette(ui).raised, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            ui.label(widgets::strong(
                last.change.as_deref().unwrap_or("As things are, with no change"),
                theme::LARGE,
            ));
            if let Some(it) = &self.comparison {
                ui.label([vec![it.conclusion.clone()], it.county_findings()].concat().join(" "));
            }
            let calls = grouped(*calls);
            ui.label(widgets::quiet(format!(
                "Days: {days}. Runs: {runs}. Calls in each: {calls}. Seed: {seed}. {demand}."
            )));
        });
        for (outcome, name) in self.outcomes.iter().zip(SimulationResult::NAMES) {
            if let Some(warning) = &outcome.warning {
                widgets::alert(ui, &format!("{name}: {warning}"));
            }
        }
    }

    /// The difference in the measure that is on show, for a county or the whole region.
    fn difference(&self, county: Option<&str>, rank: usize) -> Option<Paired> {
        let priority = &self.outcomes.last()?.priorities.get(rank)?.priority;
        self.measure.difference(self.comparison.as_ref()?.find(county, priority)?)
    }

    /// Cuts the columns of the difference and its verdict off a row, if there was a change.
    fn difference_cells(&self, cells: &mut Cells) -> Option<[Rect; 2]> {
        self.comparison.as_ref()?;
        if cells.0.width() < WIDE {
            let (upper, lower) = cells.right(DIFFERENCE_WIDTH).split_top_bottom_at_fraction(0.45);
            return Some([upper, lower]);
        }
        let verdict = cells.right(VERDICT_WIDTH);
        Some([cells.right(DIFFERENCE_WIDTH), verdict])
    }

    fn priorities(&self, ui: &mut Ui) {
        let is_wide = ui.available_width() >= WIDE;
        let row = vec2(ui.available_width(), if is_wide { BAR } else { 2.0 * BAR });
        let mut cells = Cells(ui.allocate_space(row).1);
        if let Some([difference, verdict]) = self.difference_cells(&mut cells) {
            let heading =
                if self.measure == Measure::InTime { "Difference, in points" } else { "Difference" };
            paint_heading(ui, difference, Align::Min, heading);
            paint_heading(ui, verdict, Align::Min, "Is it real?");
        }
        paint_heading(ui, cells.0, Align::Min, &format!("{}, with 95% intervals", self.measure));
        for rank in 0..self.outcomes.iter().map(|it| it.priorities.len()).max().unwrap_or(0) {
            let mut cells = Cells(ui.available_rect_before_wrap());
            cells.0.set_height(2.0 * BAR);
            let columns = self.difference_cells(&mut cells);
            self.bars(ui, rank, cells.0.width());
            let name = self.outcomes.last().and_then(|it| it.priorities.get(rank)).map(|it| &it.priority);
            if let (Some(columns), Some(paired), Some(name)) = (columns, self.difference(None, rank), name) {
                paint_difference(ui, columns, name, &paired);
            }
        }
        ui.add_space(GAP);
        ui.label(widgets::caption("Crews and patients"));
        let Some(comparison) = &self.comparison else {
            let Some(only) = self.outcomes.first() else { return };
            for (name, figure) in
                [("Crews busy", only.crews.describe())].into_iter().chain(only.describe_patients())
            {
                ui.label(egui::RichText::new(format!("{name}: {figure}")).size(SMALL + 0.5));
            }
            return;
        };
        for (name, paired) in comparison.others.named() {
            let mut cells = Cells(ui.allocate_space(row).1);
            if let Some(columns) = self.difference_cells(&mut cells) {
                paint_difference(ui, columns, name, &paired);
            }
            let [before, after] = [paired.baseline, paired.what_if].map(|it| paired.scale.figure(it));
            let (figures, ink) = (format!("{before} → {after}"), palette(ui).text);
            let (name_cell, figures_cell) = if is_wide {
                cells.0.split_left_right_at_x(cells.0.right() - 170.0)
            } else {
                cells.0.split_top_bottom_at_fraction(0.5)
            };
            paint_text(ui, name_cell, Align::Min, name, bold(SMALL), ink);
            paint_text(ui, figures_cell, Align::Min, figures, regular(SMALL), ink);
        }
    }

    fn counties(&mut self, ui: &mut Ui, region: &Region) {
        let Some(rules) = self.outcomes.last().map(|it| Arc::clone(&it.rules)) else { return };
        let is_wide = ui.available_width() >= WIDE;
        let (left, right) = ui.max_rect().split_left_right_at_fraction(if is_wide { 0.62 } else { 1.0 });
        widgets::within(ui, left.with_max_x(left.right() - 2.0 * GAP), |ui| {
            ui.horizontal_wrapped(|ui| {
                for priority in rules.priorities() {
                    if widgets::toggle(
                        ui,
                        rules.name(priority),
                        self.rank == priority.index(),
                        Sense::click(),
                    )
                    .clicked()
                    {
                        self.rank = priority.index();
                    }
                }
            });
            widgets::scrolled(ui, |ui| {
                self.county_table(ui);
                if !is_wide {
                    let (_, below) = ui.allocate_space(vec2(ui.available_width(), MAP_HEIGHT));
                    widgets::within(ui, below, |ui| self.county_map(ui, region));
                }
            });
        });
        if is_wide {
            widgets::within(ui, right, |ui| self.county_map(ui, region));
        }
    }

    /// Draws one priority's bars. A what-if with other rules may have other priorities, so each bar names its
    /// own.
    fn bars(&self, ui: &mut Ui, rank: usize, width: f32) {
        let (palette, measure) = (palette(ui), self.measure);
        let full =
            measure.full(self.outcomes.iter().flat_map(|it| &it.priorities).filter_map(|it| measure.of(it)));
        let shown = ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            for (at, (outcome, name)) in self.outcomes.iter().zip(SimulationResult::NAMES).enumerate() {
                let Some(figures) = outcome.priorities.get(rank) else { continue };
                let (estimate, priority) = (measure.of(figures), outcome.rules.name(figures.rank));
                let words = if measure == Measure::InTime
                    && outcome.rules.priority(figures.rank).due_within().is_none()
                {
                    "No target".into()
                } else {
                    measure.long(estimate)
                };
                let (rect, response) = ui.allocate_exact_size(vec2(width, BAR), Sense::hover());
                response.widget_info(|| {
                    egui::WidgetInfo::labeled(egui::Role::Label, true, format!("{name}, {priority}: {words}"))
                });
                let mut cells = Cells(rect);
                paint_text(ui, cells.left(52.0), Align::Min, priority, bold(SMALL), palette.text);
                paint_text(ui, cells.left(54.0), Align::Min, name, regular(SMALL), palette.quiet);
                // The bar's whiskers show the interval, where there is no room to write it.
                let (shown, width) = match words.split_once(" (") {
                    _ if rect.width() >= ROOM_FOR_INTERVALS => (words.as_str(), 170.0),
                    Some((figure, _)) => (figure, 58.0),
                    None => (words.as_str(), 58.0),
                };
                paint_text(ui, cells.right(width), Align::Min, shown, regular(SMALL), palette.text);
                let (track, Some(estimate)) = (cells.0.shrink2(vec2(0.0, 2.0)), estimate) else { continue };
                let x = |value: f64| track.left() + track.width() * (value / full).min(1.0) as f32;
                let strength = if at + 1 < self.outcomes.len() { 0.45 } else { 1.0 };
                ui.painter().rect_filled(track, 2, palette.raised);
                ui.painter().rect_filled(
                    track.with_max_x(x(estimate.mean)),
                    2,
                    priority_colours(&outcome.rules, figures.rank).0.gamma_multiply(strength),
                );
                if let Some([low, high]) = estimate.interval {
                    let stroke = Stroke::new(1.5, palette.text);
                    ui.painter().hline(x(low)..=x(high), track.center().y, stroke);
                    for end in [low, high] {
                        ui.painter().vline(x(end), track.y_range().shrink(3.0), stroke);
                    }
                }
            }
        });
        shown.response.on_hover_text(
            self.outcomes
                .iter()
                .filter_map(|it| it.priorities.get(rank))
                .map(|it| format!("{} incidents, {} still waiting", it.incidents, it.waiting))
                .collect::<Vec<_>>()
                .join("\n"),
        );
    }

    fn in_county(&self, outcome: &SimulationResult, county: &str) -> Option<Estimate> {
        self.measure.of(outcome.counties.iter().find(|it| it.county == county)?.priorities.get(self.rank)?)
    }

    fn county_table(&self, ui: &mut Ui) {
        let Some(outcome) = self.outcomes.last() else { return };
        let grid = egui::Grid::new("counties").striped(true).min_row_height(18.0).spacing([18.0, 2.0]);
        grid.show(ui, |ui| {
            let headings: &[&str] = match self.comparison {
                Some(_) => &["County", "Baseline", "What-if", "Difference", "Is it real?"],
                None => &["County", "Baseline"],
            };
            headings.iter().for_each(|it| _ = ui.label(widgets::caption(it)));
            ui.end_row();
            let small = |text: String| egui::RichText::new(text).size(SMALL);
            for county in outcome.counties.iter().map(|it| &it.county) {
                ui.label(county);
                for estimate in self.outcomes.iter().map(|it| self.in_county(it, county)) {
                    // Beside a difference, there is room for only its interval.
                    let shown = estimate.map(|it| Estimate {
                        interval: it.interval.filter(|_| self.comparison.is_none()),
                        ..it
                    });
                    ui.label(small(self.measure.long(shown))).on_hover_text(self.measure.long(estimate));
                }
                if let Some(paired) = self.difference(Some(county), self.rank) {
                    ui.label(small(paired.describe()));
                    let is_real = paired.verdict == Verdict::Real;
                    ui.label(if is_real {
                        widgets::strong(paired.words(), SMALL)
                    } else {
                        widgets::quiet(paired.words())
                    });
                }
                ui.end_row();
            }
        });
    }

    fn county_map(&self, ui: &mut Ui, region: &Region) {
        let (palette, Some(outcome)) = (palette(ui), self.outcomes.last()) else { return };
        // Only Ireland's counties have outlines, and a street map may be a small part of one.
        let Some(figures) = outcome.priorities.get(self.rank).filter(|_| region.roads.is_schematic()) else {
            return;
        };
        ui.label(widgets::quiet(format!(
            "{}. A stronger colour is worse.",
            SimulationResult::NAMES[self.outcomes.len() - 1]
        )));
        let frame = ui.available_rect_before_wrap();
        let (camera, painter) = (Camera::showing(region, frame), ui.painter_at(frame));
        let full =
            self.measure.full(outcome.counties.iter().filter_map(|it| self.in_county(outcome, &it.county)));
        let colour = priority_colours(&outcome.rules, figures.rank).0;
        let counties = IRISH_COUNTIES.iter();
        let mut mesh = egui::Mesh::default();
        for county in counties.clone() {
            let share = self.in_county(outcome, &county.name).map(|it| (it.mean / full) as f32);
            let badness = share
                .map_or(0.0, |it| 0.12 + 0.7 * if self.measure == Measure::InTime { 1.0 - it } else { it });
            county.fill(&mut mesh, &camera, palette.raised.lerp_to_gamma(colour, badness));
        }
        for county in counties.clone() {
            county.trace(&mut mesh, &camera, Stroke::new(1.0, palette.pane), painter.pixels_per_point());
        }
        painter.add(mesh);
        for name in outcome.counties.iter().map(|it| &it.county) {
            let mainland = counties
                .clone()
                .filter(|it| it.name == *name)
                .map(|it| it.rect(&camera))
                .max_by(|a: &Rect, b| a.area().total_cmp(&b.area()));
            let Some((bounds, estimate)) = mainland.zip(self.in_county(outcome, name)) else { continue };
            let size = if camera.scale > 2.0 { BODY } else { SMALL - 1.5 };
            let galley =
                painter.layout_no_wrap(self.measure.short(estimate.mean), bold(size), Color32::PLACEHOLDER);
            let tag = Align2::CENTER_CENTER.anchor_size(bounds.center(), galley.size());
            painter.rect_filled(tag.expand(1.5), theme::RADIUS, palette.pane.gamma_multiply(0.75));
            painter.galley(tag.min.round(), galley, palette.text);
        }
    }
}

/// Paints a difference and its verdict in their columns. One that is real stands out.
fn paint_difference(ui: &Ui, [difference, verdict]: [Rect; 2], name: &str, paired: &Paired) {
    let palette = palette(ui);
    paint_text(ui, difference, Align::Min, paired.describe(), regular(SMALL + 0.5), palette.text);
    match paired.verdict {
        Verdict::Real => {
            let tone = if paired.is_better() { Tone::Good } else { Tone::Warning };
            widgets::paint_flag(ui, verdict, paired.words(), tone);
        }
        Verdict::Perhaps => widgets::paint_tag(ui, verdict, paired.words(), (palette.selected, palette.text)),
        _ => widgets::paint_tag(ui, verdict, paired.words(), (palette.raised, palette.quiet)),
    }
    let words = || format!("Difference, {name}: {}. {}", paired.describe(), paired.words());
    ui.interact(difference.union(verdict), ui.scope_id().with(name), Sense::hover())
        .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, words()));
}
