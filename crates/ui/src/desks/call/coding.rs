//! The chief complaint and the code, by number or by words.

use dispatch_engine::room::Action;
use dispatch_engine::room::call_taking::interview;
use dispatch_engine::room::describe::summary;
use dispatch_engine::room::guidance::caller_advice;
use dispatch_engine::room::incident::{CallKind, Incident};
use dispatch_engine::room::triage::{picture, priority};
use dispatch_exercise::commands::{Given, Verb};
use dispatch_rules::response::pandemic::Disposition;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::search::Match;
use dispatch_rules::table::{EventType, Row};
use dispatch_rules::text::capitalised;
use dispatch_rules::{Code, Protocol};
use egui::{Align, Key, RichText, Ui};

use crate::pane::{Focus, Intent, View};
use crate::theme::{BODY, CHIP_WIDTH, ROW_HEIGHT, SMALL, bold, palette, regular};
use crate::widgets::keymap::key_of;
use crate::{theme, widgets};

const PREVIEW_HEIGHT: f32 = 112.0;

/// The Code tab: a search of the table for a chief complaint or a code.
#[derive(Default)]
pub struct CodeSearch {
    query: String,
    /// The query, the complaint and the codes ruled out that `results` are for.
    searched: Option<(String, Option<Protocol>, Vec<Code>)>,
    suggested: Option<EventType>,
    results: Vec<Found>,
    highlight: usize,
    /// Whether the query was begun elsewhere, so that the cursor has yet to go to its end.
    is_carried_over: bool,
    /// Whether the query is only part of a code, such as "9B1", and no row has been picked since.
    is_unpicked: bool,
}

/// The digits just typed where the keys choose answers, in case they turn out to be the start of a code.
///
/// Without it, "9B1" and Enter on the Questions tab would take the suggested code and not the typed one.
#[derive(Default)]
pub struct StrayCode {
    digits: String,
    /// The window's time at the last of them.
    at: f64,
}

impl StrayCode {
    /// The longest wait between two keys of one code, in seconds.
    const LONGEST_GAP: f64 = 1.5;

    /// Follows this frame's typing, and returns the start of a code once a level's letter follows digits.
    pub fn follow(&mut self, ui: &Ui, is_listening: bool) -> Option<String> {
        let (typed, now) = (widgets::typed_text(ui), ui.input(|input| input.time));
        if !is_listening || now - self.at > Self::LONGEST_GAP {
            self.digits.clear();
        }
        if !is_listening || typed.is_empty() {
            return None;
        }
        let digits = std::mem::take(&mut self.digits);
        if typed.chars().all(|it| it.is_ascii_digit()) {
            // A protocol's number has two digits at most.
            (self.digits, self.at) = (format!("{}{typed}", &digits[digits.len().saturating_sub(1)..]), now);
            return None;
        }
        (!digits.is_empty() && typed.starts_with(['o', 'a', 'b', 'c', 'd', 'e']))
            .then(|| digits + &typed.to_uppercase())
    }
}

/// A search result, kept so that the table is not searched on every frame.
enum Found {
    Complaint(Protocol, String),
    Row(Row),
    /// A group of rows: their code without its suffix, how many they are, and the most urgent of them.
    Family(String, usize, Row),
}

impl Found {
    fn new(rules: &RuleSet, found: &Match<'_>) -> Option<Self> {
        Some(match found {
            Match::Complaint(complaint) => Self::Complaint(complaint.number, complaint.name.clone()),
            Match::Row(row) => Self::Row((*row).clone()),
            Match::Family(code, rows) => {
                let mut row = (*rows.iter().min_by_key(|row| rules.priority_of(row))?).clone();
                if row.code.code() != Some(*code) {
                    row.description.truncate(row.description.rfind(" (").unwrap_or(row.description.len()));
                }
                Self::Family(code.to_string(), rows.len(), row)
            }
        })
    }

    fn code_and_words(&self) -> (String, &str) {
        match self {
            Self::Complaint(number, name) => (number.to_string(), name),
            Self::Row(row) => (row.code.to_string(), &row.description),
            Self::Family(code, _, row) => (code.clone(), &row.description),
        }
    }

    fn row(&self) -> Option<&Row> {
        match self {
            Self::Complaint(..) => None,
            Self::Row(row) | Self::Family(_, _, row) => Some(row),
        }
    }
}

impl CodeSearch {
    /// A search that has `query` typed in it already.
    pub fn starting_with(query: String) -> Self {
        Self { query, is_carried_over: true, ..Self::default() }
    }

    /// Brings the results up to date, and returns whether it had to search again.
    ///
    /// With nothing typed, the caller's answers narrow the list and put their suggestion first.
    fn search(&mut self, view: &View<'_>, call: &Incident) -> bool {
        let centre = view.centre();
        let (rules, listing) = (&centre.rules, self.query.is_empty() && view.seat().has_aids());
        let suggested = view.seat().suggestion(call).map(|it| it.row).filter(|_| listing);
        let ruled_out = if listing { interview::codes_ruled_out(centre, call) } else { Vec::new() };
        let wanted = Some((self.query.clone(), call.triage.complaint, ruled_out.clone()));
        if self.searched == wanted && self.suggested.as_ref() == suggested.map(|row| &row.code) {
            return false;
        }
        // A declined transfer that carries on as an emergency needs another complaint.
        let complaint = call
            .triage
            .complaint
            .filter(|it| call.kind() == CallKind::Transfer || !rules.is_transfer_protocol(*it));
        let matches = rules.table().search(&self.query, complaint);
        let others = matches.iter().filter_map(|it| Found::new(rules, it)).filter(|found| match found {
            Found::Row(row) if Some(row) == suggested => false,
            found => {
                found.row().and_then(|row| row.code.code()).is_none_or(|code| !ruled_out.contains(&code))
            }
        });
        self.results = suggested.cloned().map(Found::Row).into_iter().chain(others).collect();
        // The rows of one family can differ in priority, so Enter must not take the first for the trainee.
        self.is_unpicked = self.query.trim_start().starts_with(|it: char| it.is_ascii_digit())
            && matches!(&self.results[..], [Found::Row(first), _, ..] if rules.table().look_up(&self.query).map_or(true, |it| it.row != first));
        (self.searched, self.suggested, self.highlight) = (wanted, suggested.map(|row| row.code.clone()), 0);
        true
    }

    /// Draws the search field, and under it the results or the code that was chosen.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View<'_>, call: &Incident) {
        let (centre, id) = (view.centre(), Focus::Code.id());
        let coded =
            centre.row(call).filter(|_| self.query.is_empty() && !interview::needs_a_code(centre, call));
        if std::mem::take(&mut self.is_carried_over) {
            widgets::move_cursor_to_end(ui, id, &self.query);
        }
        let focused = widgets::has_focus(ui, id);
        let moved = focused && widgets::arrow_through(ui, &mut self.highlight, self.results.len());
        if moved && std::mem::take(&mut self.is_unpicked) {
            self.highlight = 0;
        }
        let entered = focused && widgets::take_key(ui, Key::Enter);
        let complaint = call.triage.complaint.and_then(|protocol| centre.rules.table().complaint(protocol));
        let hint = match complaint {
            _ if coded.is_some() => "To recode, type a number or words".to_owned(),
            Some(complaint) if !view.seat().has_aids() => format!("The codes of {}", complaint.name),
            Some(complaint) => format!("Codes that fit the answers. Type {} for all", complaint.number),
            None => "Complaint or code: 10, 10D4, chest clammy".to_owned(),
        };
        ui.add(widgets::text_field(&mut self.query, id).hint_text(hint).char_limit(200))
            .accessible_name("Complaint or code");
        let changed = self.search(view, call);

        if let Some(row) = coded.filter(|_| self.query.is_empty()) {
            if entered {
                view.ask(Intent::NextStep);
            }
            return chosen_code(ui, view, call, row);
        }
        if self.results.is_empty() {
            return nothing_found(ui, view, call, &self.query);
        }
        if self.is_unpicked {
            widgets::aside(ui, "More than one code begins so. Type the rest, or choose with ↓ and Enter.");
        }
        let room = ui.available_rect_before_wrap();
        let previewed = self.results.get(self.highlight).and_then(Found::row);
        let has_preview = !self.is_unpicked
            && room.height() >= 1.5 * PREVIEW_HEIGHT
            && self.results.iter().any(|found| found.row().is_some());
        let (list, preview) = room.split_top_bottom_at_y(
            room.bottom() - if has_preview { PREVIEW_HEIGHT.max(room.height() * 0.34) } else { 0.0 },
        );
        let clicked = widgets::within(ui, list.with_max_y(list.bottom() - 4.0), |ui| {
            self.list(ui, view, call, moved || changed)
        });
        if has_preview {
            widgets::within(ui, preview, |ui| self::preview(ui, view, call, previewed));
        }
        // A first click shows a code's priority and prompts. A second takes it.
        let chosen = clicked.filter(|index| {
            *index == self.highlight && !self.is_unpicked || !matches!(self.results[*index], Found::Row(_))
        });
        self.highlight = clicked.unwrap_or(self.highlight);
        if clicked.is_some() {
            self.is_unpicked = false;
            view.ask(Intent::Focus(Focus::Code));
        }
        if entered && !self.is_unpicked || chosen.is_some() {
            self.choose(ui, view, call);
        }
    }

    fn choose(&mut self, ui: &Ui, view: &mut View<'_>, call: &Incident) {
        match self.results.get(self.highlight) {
            Some(Found::Complaint(protocol, _))
                if call.has_chosen_code() && call.triage.complaint == Some(*protocol) =>
            {
                self.query = protocol.to_string();
            }
            Some(Found::Row(row))
                if view.centre().rules.is_transfer(row) && call.kind() != CallKind::Transfer =>
            {
                view.ask(Intent::Invoke(Verb::Transfer, Some(call.id)));
                self.query.clear();
            }
            Some(Found::Complaint(protocol, _)) => {
                view.act(call, Action::Complaint(*protocol));
                self.query.clear();
            }
            Some(Found::Family(code, ..)) => self.query.clone_from(code),
            Some(Found::Row(row)) => view.begin(Verb::Code, Some(call), Given::Code(row.code.clone())),
            None => {}
        }
        widgets::move_cursor_to_end(ui, Focus::Code.id(), &self.query);
    }

    fn list(&self, ui: &mut Ui, view: &View<'_>, call: &Incident, reveal: bool) -> Option<usize> {
        let (palette, rules, mut clicked) = (palette(ui), &view.centre().rules, None);
        widgets::scrolling_rows(
            ui,
            "codes",
            ROW_HEIGHT - 2.0,
            self.results.len(),
            reveal.then_some(self.highlight),
            |ui, index| {
                let found = &self.results[index];
                let (code, words) = found.code_and_words();
                let id = ui.scope_id().with(index);
                let (row, mut cells) = widgets::list_row(
                    ui,
                    id,
                    ROW_HEIGHT - 2.0,
                    index == self.highlight && !self.is_unpicked,
                    || format!("{code} {words}"),
                );
                let mut words = words;
                if let Some(row) = found.row() {
                    widgets::paint_chip(
                        ui,
                        cells.left(CHIP_WIDTH),
                        rules,
                        priority::if_coded(view.centre(), call, row),
                    );
                    // The complaint's name is in the field above, and the room is better spent.
                    let own = row.code.protocol() == call.triage.complaint
                        || self.query.starts_with(|c: char| c.is_ascii_digit());
                    words =
                        words.split_once(": ").filter(|_| own).map_or(words, |(_, determinant)| determinant);
                }
                let code_width = if found.row().is_some() { 54.0 } else { 22.0 };
                widgets::paint_text(
                    ui,
                    cells.left(code_width),
                    Align::Min,
                    &code,
                    bold(BODY - 0.5),
                    palette.text,
                );
                let aside = match found {
                    Found::Family(_, rows, _) => format!("{rows} ›"),
                    Found::Complaint(..) => "›".into(),
                    Found::Row(row) if self.suggested.as_ref() == Some(&row.code) => "Suggested".into(),
                    Found::Row(_) => String::new(),
                };
                let used = widgets::paint_text(ui, cells.0, Align::Max, aside, regular(SMALL), palette.quiet);
                cells.right(used);
                let determinant = words.split_once(": ").map_or(words, |(_, it)| it);
                let wordings: [&str; 2] = [&capitalised(words), &capitalised(determinant)];
                widgets::paint_fitted(ui, cells.0, Align::Min, &wordings, regular(BODY - 0.5), palette.text);
                clicked = clicked.or(row.clicked().then_some(index));
            },
        );
        clicked
    }
}

/// Draws what coding the call with `row` would mean: the priority, any exceptions, and the row's prompts.
pub(super) fn prompts(ui: &mut Ui, view: &View<'_>, call: &Incident, row: &Row) {
    let centre = view.centre();
    let priority = priority::if_coded(view.centre(), call, row);
    let mut notes: Vec<String> = centre.rules.switched_off_note(row).into_iter().collect();
    if notes.is_empty() && priority == RuleSet::ARREST && priority != centre.rules.priority_of(row) {
        notes.push(format!(
            "{} in the table, but {} until normal breathing is confirmed.",
            row.priority,
            centre.rules.name(priority)
        ));
    }
    let disposition = centre.rules.disposition(row, priority, centre.state.pandemic);
    notes.extend(
        (disposition != Disposition::Standard).then(|| format!("At this pandemic level: {disposition}.")),
    );
    let lowers =
        priority != RuleSet::ARREST && call.triage.arrest.is_some() && !centre.rules.confirms_death(row);
    notes.extend(
        lowers.then(|| format!("The call stays {} until it is stood down.", centre.rules.arrest_name())),
    );
    // A priority's definition describes a living patient, so it is left out for a death.
    if !row.is_a_death() {
        ui.label(widgets::quiet(format!(
            "{}. {}",
            centre.rules.name(priority),
            centre.rules.priority(priority).definition
        )));
    }
    // A milder code's prompts, such as to sit the patient up, could harm someone who has collapsed.
    let picture = picture::of(centre, call);
    let is_outdated = (picture.is_unresponsive() || picture.needs_resuscitation())
        && !row.is_a_death()
        && call.triage.priority().is_some_and(|it| it.outranks(centre.rules.priority_of(row)));
    notes.extend(
        is_outdated.then(|| "The patient is worse than this code says. Follow the instructions.".into()),
    );
    for note in notes {
        ui.label(widgets::strong(note, SMALL + 0.5));
    }
    if !is_outdated {
        widgets::bullets(ui, &row.call_taker_notes());
    }
}

fn preview(ui: &mut Ui, view: &View<'_>, call: &Incident, row: Option<&Row>) {
    widgets::card(ui, palette(ui).raised, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().interact_size.y = 0.0;
        ui.style_mut().override_font_id = Some(regular(SMALL + 0.5));
        egui::ScrollArea::vertical().id_salt("preview").auto_shrink(false).min_scrolled_height(20.0).show(
            ui,
            |ui| match row {
                Some(row) => {
                    ui.label(widgets::strong(&row.description, SMALL + 0.5));
                    prompts(ui, view, call, row);
                }
                None => {
                    _ = ui.label(
                        RichText::new("Enter takes this complaint, and goes on to its key questions.").weak(),
                    )
                }
            },
        );
    });
}

fn chosen_code(ui: &mut Ui, view: &mut View<'_>, call: &Incident, row: &Row) {
    let centre = view.centre();
    egui::ScrollArea::vertical().id_salt("chosen").auto_shrink(false).show(ui, |ui| {
        widgets::card(ui, palette(ui).raised, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            ui.spacing_mut().interact_size.y = 0.0;
            ui.horizontal_top(|ui| {
                widgets::chip(ui, &centre.rules, centre.rules.priority_of(row));
                ui.add(egui::Label::new(widgets::strong(summary::headline(centre, call), BODY + 0.5)).wrap());
            });
            prompts(ui, view, call, row);
        });
        if let Some(say) = &caller_advice::to_say(centre, call) {
            view.say(ui, say);
        }
        if call.triage.arrest.is_none() {
            view.verb_button(ui, Verb::Override, Some(call), false);
        }
    });
}

/// Says that nothing matches and offers a priority by hand, so that a call always has a way forward (C10).
fn nothing_found(ui: &mut Ui, view: &mut View<'_>, call: &Incident, query: &str) {
    let error = view
        .centre()
        .rules
        .table()
        .look_up(query)
        .err()
        .filter(|_| query.starts_with(|c: char| c.is_ascii_digit()));
    ui.label(
        error.map_or("No complaint or code has those words. Try fewer.".into(), |error| error.to_string()),
    );
    ui.add_space(theme::GAP);
    if widgets::button(ui, "Set a priority by hand", key_of(ui, Verb::Override).as_deref(), false).clicked() {
        view.ask(Intent::Invoke(Verb::Override, Some(call.id)));
    }
}
