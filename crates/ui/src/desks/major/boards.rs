//! The casualty board, the hospital board and the METHANE reports. The wall draws the first two as well.

use dispatch_engine::room::describe::major::{self as words, BOARDS_DOWN};
use dispatch_engine::room::incident::{
    Casualty, Category, Incident, IncidentId, Major, Methane, Whereabouts,
};
use dispatch_engine::room::major::hospitals::{self, Receiving};
use dispatch_engine::room::{Agency, Centre};
use dispatch_exercise::commands::Verb;
use dispatch_exercise::session::Exercise;
use dispatch_rules::text::{Named, capitalised, named};
use dispatch_rules::time::{Moment, Span};
use egui::{Align, Rect, Sense, Ui, vec2};

use crate::pane::View;
use crate::theme::{self, BODY, GAP, ROW_HEIGHT, SMALL, Tone, bold, palette, regular};
use crate::widgets::{self, Cells, name_area, paint_text};

const CASUALTY_HEIGHT: f32 = 40.0;
/// The columns of the casualty board, for the living.
const COLUMNS: [Whereabouts; 4] =
    [Whereabouts::Trapped, Whereabouts::Waiting, Whereabouts::OnTheWay, Whereabouts::AtHospital];
/// How many lines the casualty board has: its headings, each living category and its foot.
pub const CASUALTY_BOARD_LINES: f32 = 5.0;

named! {
    Tab {
        Casualties = "casualties", "Casualties";
        Hospitals = "hospitals", "Hospitals";
        Methane = "methane", "METHANE";
    }
}

/// The hospital board, kept from frame to frame, since it takes a route to every hospital.
#[derive(Default)]
pub struct KeptBoard {
    lines: Vec<Receiving>,
    /// The emergency, the exercise's revision and the time that `lines` are for.
    made_for: Option<(IncidentId, u64, Moment)>,
}

impl KeptBoard {
    /// How long it is kept while nothing happens. Only the traffic and the end of a delay can change it then.
    const FRESH_FOR: Span = Span::seconds(10);

    /// The board for an emergency, which is worked out again if it is stale.
    pub fn of(&mut self, exercise: &Exercise, incident: &Incident) -> &[Receiving] {
        let centre = exercise.centre();
        let now = (incident.id, exercise.revision(), centre.state.now.floor(Self::FRESH_FOR));
        if self.made_for.replace(now) != Some(now) {
            self.lines = hospitals::board(centre, incident);
        }
        &self.lines
    }
}

/// The boards pane, with the tab that has been chosen.
#[derive(Default)]
pub(super) struct Boards {
    tab: Option<Tab>,
    hospitals: KeptBoard,
}

impl Boards {
    /// Draws the counts, and under them one tab. Until one is chosen, it is the one that suits the agency.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        view: &mut View<'_>,
        incident: &Incident,
        major: &Major,
        agency: Agency,
    ) {
        let is_working = view.seat().has_map();
        if is_working {
            let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 24.0 * CASUALTY_BOARD_LINES));
            casualty_board(ui, rect, BODY, major);
        } else {
            widgets::alert(ui, BOARDS_DOWN);
        }
        let usual = match agency {
            _ if !is_working => Tab::Methane,
            Agency::Hospital => Tab::Hospitals,
            _ if major.casualties.is_empty() => Tab::Methane,
            _ => Tab::Casualties,
        };
        let tab = self.tab.filter(|_| is_working).unwrap_or(usual);
        widgets::split_row(
            ui,
            |ui| {
                if major.at_the_scene() > 0 {
                    view.verb_button(ui, Verb::Methane, Some(incident), false);
                }
            },
            |ui| {
                for it in Tab::ALL.iter().filter(|it| is_working || **it == Tab::Methane) {
                    if widgets::toggle(ui, it.label(), *it == tab, Sense::click())
                        .accessible_name(format!("{it} tab"))
                        .clicked()
                    {
                        self.tab = Some(*it);
                    }
                }
            },
        );
        match tab {
            Tab::Casualties => casualties(ui, view.centre(), major),
            Tab::Hospitals => {
                hospital_list(ui, view.centre(), incident, self.hospitals.of(view.exercise, incident))
            }
            Tab::Methane => reports(ui, view, major),
        }
    }
}

/// Paints a category's name on its colour, filling `cell`.
fn category_tag(ui: &Ui, cell: Rect, text: &str, size: f32, category: Category) {
    let (fill, ink) = theme::category_colours(category);
    ui.painter().rect_filled(cell, theme::RADIUS, fill);
    paint_text(ui, cell, Align::Center, text, bold(size), ink);
}

/// Paints how many casualties of each category have got how far, in type of this size.
pub fn casualty_board(ui: &Ui, rect: Rect, size: f32, major: &Major) {
    let (palette, height) = (palette(ui), rect.height() / CASUALTY_BOARD_LINES);
    let line = |index: usize| {
        Rect::from_min_size(rect.min + vec2(0.0, height * index as f32), vec2(rect.width(), height))
    };
    let first = rect.width() * 0.26;
    let cell = |row: usize, column: usize| {
        let width = (rect.width() - first) / COLUMNS.len() as f32;
        Rect::from_min_size(line(row).min + vec2(first + width * column as f32, 0.0), vec2(width, height))
    };
    paint_text(
        ui,
        line(0).with_max_x(rect.left() + first),
        Align::Min,
        "CASUALTIES",
        bold(0.8 * size),
        palette.quiet,
    );
    for (column, whereabouts) in COLUMNS.iter().enumerate() {
        paint_text(ui, cell(0, column), Align::Center, whereabouts, regular(0.85 * size), palette.quiet);
    }
    for (row, category) in (1..).zip(Category::LIVING) {
        let tag = line(row).with_max_x(rect.left() + first).shrink2(vec2(0.0, 0.07 * height));
        category_tag(ui, tag, category.label(), 0.9 * size, category);
        let counts = COLUMNS.map(|it| major.count(category, it));
        for (column, count) in counts.into_iter().enumerate() {
            let (font, ink) =
                if count > 0 { (bold(1.2 * size), palette.text) } else { (regular(size), palette.quiet) };
            paint_text(ui, cell(row, column), Align::Center, count, font, ink);
        }
        let each: Vec<String> = counts
            .iter()
            .zip(COLUMNS)
            .map(|(count, it)| format!("{count} {}", it.label().to_lowercase()))
            .collect();
        name_area(ui, line(row), format!("{category}: {}", each.join(", ")));
    }
    let foot = if major.reports.is_empty() {
        "No report from the scene yet".into()
    } else {
        let dead = major.count(Category::Dead, Whereabouts::DeadAtScene);
        format!(
            "{} in all  ·  {} not yet triaged  ·  {dead} dead at the scene",
            major.outline.casualties,
            major.untriaged()
        )
    };
    paint_text(ui, line(4), Align::Min, &foot, regular(0.9 * size), palette.text);
    name_area(ui, line(4), foot);
}

/// Lists every casualty: those at the scene first, and the gravest of them first.
fn casualties(ui: &mut Ui, centre: &Centre, major: &Major) {
    if major.casualties.is_empty() {
        return widgets::empty_state(
            ui,
            "Nobody has been triaged",
            "Each casualty appears here once a crew has seen them.",
        );
    }
    let mut rows: Vec<&Casualty> = major.casualties.iter().collect();
    rows.sort_by_key(|it| (major.whereabouts(it).max(Whereabouts::Waiting), it.label.category));
    let palette = palette(ui);
    widgets::scrolling_rows(ui, "casualties", CASUALTY_HEIGHT, rows.len(), None, |ui, index| {
        let (it, place) = (rows[index], words::whereabouts(centre, major, rows[index]));
        let (category, who) = (it.label.category, words::who(it));
        let name = || format!("Casualty {}, {}: {who}. {place}", it.number, category.short());
        let (_, mut cells) =
            widgets::list_row(ui, ui.scope_id().with(it.number), CASUALTY_HEIGHT, false, name);
        widgets::paint_tag(ui, cells.left(42.0), category.short(), theme::category_colours(category));
        paint_text(ui, cells.left(28.0), Align::Max, it.number, regular(BODY), palette.quiet);
        let (mut upper, lower) = cells.lines();
        let used = paint_text(ui, upper.0, Align::Min, who, bold(BODY), palette.text);
        upper.left(used);
        let was = if it.first_category == category {
            String::new()
        } else {
            format!(", was {}", it.first_category.short())
        };
        paint_text(
            ui,
            upper.0,
            Align::Max,
            format!("{}{was}", it.label.injury),
            regular(SMALL),
            palette.quiet,
        );
        let no_place = if it.had_no_place { "No place. " } else { "" };
        let ink = if it.is_waiting() || it.had_no_place { palette.text } else { palette.quiet };
        paint_text(ui, lower.0, Align::Min, format!("{no_place}{place}"), regular(SMALL), ink);
    });
}

/// The columns of the hospital board.
struct Columns {
    name: Rect,
    drive: Rect,
    places: [Rect; 3],
}

impl Columns {
    fn of(rect: Rect, size: f32) -> Self {
        let mut cells = Cells(rect);
        let mut places = [(); 3].map(|()| cells.right(3.9 * size));
        places.reverse();
        Self { drive: cells.right(7.8 * size), name: cells.0, places }
    }
}

/// Paints the headings of the hospital board.
pub fn hospital_headings(ui: &Ui, rect: Rect, size: f32) {
    let (columns, quiet) = (Columns::of(rect, size), palette(ui).quiet);
    paint_text(ui, columns.name, Align::Min, "HOSPITALS: SENT / PLACES", bold(0.8 * size), quiet);
    paint_text(ui, columns.drive, Align::Center, "Drive", regular(0.85 * size), quiet);
    for (cell, category) in columns.places.into_iter().zip(Category::LIVING) {
        category_tag(
            ui,
            cell.shrink2(vec2(0.0, 0.1 * rect.height())),
            category.short(),
            0.85 * size,
            category,
        );
    }
}

/// Paints one hospital's line. Places that are all taken are shaded, and too many casualties are critical.
pub fn hospital_line(ui: &Ui, rect: Rect, size: f32, centre: &Centre, line: &Receiving) {
    let (columns, palette, hospital) = (Columns::of(rect, size), palette(ui), &centre.region[line.id]);
    let patch = |cell: Rect| cell.shrink2(vec2(0.0, 0.08 * rect.height()));
    widgets::paint_fitted(ui, columns.name, Align::Min, &[&hospital.name], regular(size), palette.text);
    if line.is_diverting || line.delay > Span::ZERO {
        let state = if line.is_diverting { "DIVERTING" } else { "SLOW" };
        widgets::paint_large_flag(ui, patch(columns.drive), state, Tone::Warning);
    } else {
        let drive = line.drive.map_or("No road".into(), Span::estimate);
        paint_text(ui, columns.drive, Align::Center, drive, regular(0.9 * size), palette.quiet);
    }
    for (cell, category) in columns.places.into_iter().zip(Category::LIVING) {
        let (sent, places) = (line.sent.of(category), line.places.of(category));
        let (font, ink) = if sent > places {
            widgets::paint_patch(ui, patch(cell), Tone::Critical);
            (bold(size), palette.text)
        } else if sent == 0 {
            (regular(size), palette.quiet)
        } else {
            if sent == places {
                ui.painter().rect_filled(patch(cell), theme::RADIUS, palette.selected);
            }
            (bold(size), palette.text)
        };
        paint_text(ui, cell, Align::Center, format!("{sent}/{places}"), font, ink);
    }
    let taken = Category::LIVING.map(|it| format!("{} {}", it.short(), words::taken(line, it)));
    let notes =
        [hospitals::only_for(hospital), line.trouble()].into_iter().flatten().map(|it| format!(". {it}"));
    name_area(ui, rect, format!("{}: {}{}", hospital.name, taken.join(", "), notes.collect::<String>()));
}

fn hospital_list(ui: &mut Ui, centre: &Centre, incident: &Incident, board: &[Receiving]) {
    if !hospitals::are_activated(centre, incident) {
        widgets::aside(
            ui,
            "These are everyday places. The hospitals make more once they are told of a declaration.",
        );
    }
    let row = |ui: &mut Ui| ui.allocate_space(vec2(ui.available_width() - GAP, ROW_HEIGHT - 2.0)).1;
    let headings = row(ui);
    hospital_headings(ui, headings, SMALL + 0.5);
    widgets::scrolling_rows(ui, "hospitals", ROW_HEIGHT - 2.0, board.len(), None, |ui, index| {
        let rect = row(ui);
        hospital_line(ui, rect, SMALL + 0.5, centre, &board[index]);
    });
}

/// Lists the METHANE reports, the latest first.
fn reports(ui: &mut Ui, view: &View<'_>, major: &Major) {
    const SHOWN: usize = 20;
    if major.reports.is_empty() {
        return widgets::empty_state(
            ui,
            "No report yet",
            "The first crew sends a METHANE report two minutes after it arrives.",
        );
    }
    widgets::scrolled(ui, |ui| {
        for (index, report) in major.reports.iter().enumerate().rev().take(SHOWN) {
            widgets::card(ui, palette(ui).raised, |ui| {
                let (at, from) = (
                    view.exercise.local_time(report.at).format("%H:%M"),
                    view.centre().call_sign(report.from),
                );
                ui.label(widgets::strong(format!("Report {}, at {at}, from {from}", index + 1), BODY));
                ui.spacing_mut().item_spacing.y = 3.0;
                ui.spacing_mut().interact_size.y = 0.0;
                for (heading, line) in Methane::HEADINGS.iter().zip(&report.lines) {
                    widgets::named_line(ui, heading, 132.0, capitalised(line).into());
                }
            });
        }
    });
}
