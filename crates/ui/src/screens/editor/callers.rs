//! The scenario's own callers: the list, and what can be done with the one that is chosen.

use dispatch_engine::room::incident::CallKind;
use dispatch_engine::room::state::{CallerId, Inject};
use dispatch_engine::scenario::{Area, Caller, LIBRARY, Manner, Patient, Place, Problem, Scenario};
use dispatch_rules::patient::Sex;
use egui::{Align, Rect, Ui};

use super::search::search;
use super::selection::Selection;
use super::{EditorContext, caller, cue};
use crate::theme::{BODY, GAP, SMALL, bold, palette, regular};
use crate::widgets::paint_text;
use crate::{theme, widgets};

const ROW: f32 = 42.0;

/// What the writer asked to do with the chosen caller.
pub enum Asked {
    Try,
    AddToTimeline,
}

fn blank() -> Caller {
    Caller {
        id: CallerId("caller".into()),
        title: String::new(),
        kind: CallKind::Emergency,
        manner: Manner::Calm,
        voice: Sex::Female,
        sex: Sex::Male,
        own_call: false,
        ages: (30, 80),
        patients: 1,
        area: Area::Anywhere,
        places: Vec::new(),
        at: None,
        background: Default::default(),
        opening: String::new(),
        problem: String::new(),
        address: None,
        patient: Patient::default(),
        extras: Default::default(),
        steps: Default::default(),
        change: None,
        abort: None,
        about: None,
        onlooker: None,
        sensitive: false,
    }
}

fn named_by(inject: &Inject) -> Option<&CallerId> {
    if let Inject::Call { caller, .. } = inject { caller.as_ref() } else { None }
}

/// Whether a caller or a cue uses an id. A deleted caller's cue counts, so it never gets another by chance.
fn is_taken(scenario: &Scenario, id: &CallerId) -> bool {
    scenario.caller(id).is_some() || scenario.timeline.iter().any(|it| named_by(&it.inject) == Some(id))
}

fn add(scenario: &mut Scenario, caller: Caller) -> usize {
    let mut ids = (1..).map(|number| CallerId(format!("{}-{number}", caller.id).into()));
    let id = ids.find(|id| !is_taken(scenario, id)).unwrap_or_default();
    scenario.callers.push(Caller { id, ..caller });
    scenario.callers.len() - 1
}

/// Draws the Callers page in `room`, and returns what was asked for the chosen caller.
pub fn show(
    ui: &mut Ui,
    room: Rect,
    scenario: &mut Scenario,
    chosen: &mut Selection,
    context: &EditorContext,
    problems: &[Problem],
) -> Option<Asked> {
    let (left, right) = room.split_left_right_at_x(room.left() + (room.width() * 0.28).max(300.0));
    chosen.keep_within(ui, scenario.callers.len());
    widgets::pane(ui, left.with_max_x(left.right() - GAP), |ui| {
        ui.horizontal(|ui| {
            let new = widgets::button(ui, "New caller", None, false).clicked().then(blank);
            let library = || LIBRARY.iter().map(|it| (it, cue::caller_label(it))).collect();
            let copy = search(ui, "Copy from the library", "Copy from the library…", library).cloned();
            if let Some(caller) = new.or(copy) {
                chosen.choose(add(scenario, caller));
            }
        });
        list(ui, &scenario.callers, chosen, problems);
    });
    widgets::pane(ui, right, |ui| {
        let Some(current) = scenario.callers.get(chosen.index) else {
            let how = "The timeline can use any caller in the library. Write your own here, or copy one and change it.";
            widgets::empty_state(ui, "No callers of your own", how);
            return None;
        };
        let (mut edited, mut asked, mut is_deleted) = (current.clone(), None, false);
        let buttons = |ui: &mut Ui| {
            is_deleted = widgets::button(ui, "Delete", None, false).clicked();
            let added = widgets::button(ui, "Add to the timeline", None, false)
                .clicked()
                .then_some(Asked::AddToTimeline);
            asked =
                widgets::button(ui, "Try this caller", None, false).clicked().then_some(Asked::Try).or(added);
        };
        widgets::split_row(ui, buttons, |ui| _ = ui.label(widgets::strong(title_of(current), theme::LARGE)));
        let is_free = |id: &CallerId| *id == current.id || !is_taken(scenario, id);
        chosen.form(ui, |ui| caller::show(ui, &mut edited, &is_free, context));
        if is_deleted {
            scenario.callers.remove(chosen.index);
            chosen.choose(chosen.index.saturating_sub(1));
        } else {
            replace(scenario, chosen.index, edited);
        }
        asked
    })
}

/// Replaces a caller. The cues follow a change of id, unless they mean an earlier caller with the same one.
fn replace(scenario: &mut Scenario, index: usize, caller: Caller) {
    let new = caller.id.clone();
    let old = std::mem::replace(&mut scenario.callers[index], caller).id;
    if old == new || scenario.callers[..index].iter().any(|it| it.id == old) {
        return;
    }
    for cue in &mut scenario.timeline {
        match &mut cue.inject {
            Inject::Call { caller: Some(id), .. } if *id == old => *id = new.clone(),
            _ => {}
        }
    }
}

fn title_of(caller: &Caller) -> &str {
    if caller.title.trim().is_empty() { "A new caller" } else { &caller.title }
}

fn list(ui: &mut Ui, callers: &[Caller], chosen: &mut Selection, problems: &[Problem]) {
    let palette = palette(ui);
    widgets::scrolling_rows(ui, "callers", ROW, callers.len(), chosen.take_reveal(), |ui, index| {
        let caller = &callers[index];
        let name = || format!("Caller: {}", title_of(caller));
        let (row, mut cells) =
            widgets::list_row(ui, ui.scope_id().with(index), ROW, index == chosen.index, name);
        if problems.iter().any(|it| it.place == Place::Caller(index)) {
            paint_text(ui, cells.right(18.0), Align::Max, "⚠", bold(BODY), palette.text);
        }
        let (upper, lower) = cells.lines();
        let code = caller.patient.codes.first().map(|code| format!("{code}  ·  ")).unwrap_or_default();
        paint_text(ui, upper.0, Align::Min, title_of(caller), bold(BODY), palette.text);
        paint_text(ui, lower.0, Align::Min, format!("{code}{}", caller.id), regular(SMALL), palette.quiet);
        if row.clicked() {
            chosen.choose(index);
        }
    });
}
