//! The first page: the result, and the three things most worth practising.

use dispatch_engine::marking::{Debrief, Marks, Verdict};
use dispatch_engine::room::state::Mode;
use dispatch_engine::scenario::{SCENARIOS, Scenario, Shelf};
use dispatch_exercise::files::reports::vetting::Vetting;
use dispatch_exercise::session::{Live, Start};
use dispatch_rules::text::list;
use egui::{Align, Label, RichText, Sense, Ui, vec2};

use super::findings::{expected, grade_tag};
use super::{Tab, Wish, section, table};
use crate::request::{Request, Scene};
use crate::theme::{BODY, GAP, SMALL, palette, regular};
use crate::widgets::{Cells, paint_text};
use crate::{theme, widgets};

/// Draws the Result tab. An exercise with no score shows its figures instead of findings and skills.
pub(super) fn show(
    ui: &mut Ui,
    exercise: &Live,
    debrief: &Debrief,
    vetting: Option<&Vetting>,
    wishes: &mut Vec<Wish>,
) {
    let marks = &debrief.marks;
    if let Some(vetting) = vetting {
        checked(ui, vetting);
    }
    widgets::card(ui, palette(ui).pane, |ui| headline(ui, exercise, marks, wishes));
    if marks.standing().score.is_none() {
        room(ui, exercise, debrief);
        return super::figures::show(ui, exercise.centre(), debrief);
    }
    let width = ui.available_width();
    ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(vec2(width * 0.64, 0.0), egui::Layout::top_down(Align::Min), |ui| {
            section(ui, "Most worth practising", |ui| to_practise(ui, exercise, marks, wishes));
            room(ui, exercise, debrief);
        });
        ui.vertical(|ui| {
            section(ui, "By skill", |ui| skills(ui, marks));
            let objectives = exercise.scenario().map_or(&[][..], |it| &it.objectives);
            if !objectives.is_empty() {
                section(ui, "The objectives were", |ui| {
                    ui.spacing_mut().interact_size.y = 0.0;
                    widgets::bullets(ui, objectives);
                });
            }
        });
    });
}

/// Draws how the result was checked, and each of its flags.
fn checked(ui: &mut Ui, vetting: &Vetting) {
    if !vetting.counts() {
        widgets::alert(ui, "This result does not count.");
    }
    widgets::card(ui, palette(ui).raised, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.spacing_mut().interact_size.y = 0.0;
        let flags = vetting.flags.iter().map(|it| (format!("⚠ {}.", it.kind), it.detail.as_str()));
        for (heading, words) in
            [(format!("{}.", vetting.basis), vetting.basis.proves())].into_iter().chain(flags)
        {
            ui.horizontal_top(|ui| {
                ui.label(widgets::strong(heading, BODY));
                ui.add(Label::new(words).wrap());
            });
        }
    });
}

fn headline(ui: &mut Ui, exercise: &Live, marks: &Marks, wishes: &mut Vec<Wish>) {
    let (standing, state) = (marks.standing(), &exercise.centre().state);
    ui.horizontal_top(|ui| {
        if let Some(score) = standing.score {
            ui.label(widgets::strong(score.to_string(), 2.2 * theme::DISPLAY))
                .accessible_name(format!("Score: {score}"));
            ui.add_space(2.0 * GAP);
        }
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            let verdict = standing.verdict.for_the_record(state.finished);
            let mark = if verdict == Verdict::Passed { "✓ " } else { "" };
            let named =
                marks.seats().into_iter().filter_map(|seat| state.people.get(&seat)).map(|it| &it.name);
            let whose = Some(list(named, "and"))
                .filter(|it| !it.is_empty())
                .map(|it| format!("  ·  {it}"))
                .unwrap_or_default();
            ui.label(widgets::strong(format!("{mark}{verdict}{whose}"), theme::DISPLAY - 6.0));
            ui.label(&standing.why);
            let parts = standing.parts();
            let about = [
                state.control.mode.to_string(),
                format!("Length {}", state.now.elapsed().clock()),
                exercise.centre().rules.describe(),
            ];
            ui.label(widgets::quiet(parts.chain(about).collect::<Vec<_>>().join("  ·  ")));
            let ours =
                standing.score.map(|_| "The score is this console's own. It is not a PHECC or IAED score.");
            if let Some(it) = marks.caveat() {
                ui.label(widgets::strong(it, SMALL + 0.5));
            }
            if let Some(it) = ours {
                ui.label(widgets::quiet(it));
            }
        });
    });
    // A trainer's scenario is not for the trainee to open, play again or edit.
    if exercise.heading.sitting.is_none() && exercise.heading.copy_for.is_none() {
        ui.horizontal(|ui| onward(ui, exercise, standing.verdict, wishes));
    }
}

fn onward(ui: &mut Ui, exercise: &Live, verdict: Verdict, wishes: &mut Vec<Wish>) {
    let Some(scenario) = exercise.scenario().filter(|it| it.shelf != Shelf::Free) else {
        return;
    };
    let mut later = SCENARIOS.iter().skip_while(|it| it.name != scenario.name).skip(1);
    let next = later.next().filter(|it| matches!(it.shelf, Shelf::First | Shelf::Course));
    let browse = |it: &Scenario| Wish::Ask(Request::Browse(it.shelf, Some(Box::new(it.clone()))));
    if let Some(next) = next
        && widgets::button(ui, &format!("Next: {}", next.title), None, verdict == Verdict::Passed).clicked()
    {
        wishes.push(browse(next));
    }
    if widgets::button(ui, "Do it again", None, verdict == Verdict::NotPassed).clicked() {
        let is_plain = exercise.centre().state.control.mode == Mode::Practice && scenario.guided;
        wishes.push(if is_plain {
            Wish::Ask(Request::Start(Box::new(Start::of(scenario))))
        } else {
            browse(scenario)
        });
    }
}

fn to_practise(ui: &mut Ui, exercise: &Live, marks: &Marks, wishes: &mut Vec<Wish>) {
    let (worst, all) = (marks.to_practise(), marks.findings());
    if worst.is_empty() {
        ui.label("Nothing was found to fault.");
    }
    for (finding, count) in &worst {
        widgets::card(ui, palette(ui).raised, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            let scene = all.iter().find(|(_, it)| it.id == finding.id).map(|(work, it)| Scene::of(work, it));
            let show = |ui: &mut Ui| {
                let clicked = widgets::button(ui, "Show me", None, false)
                    .accessible_name(format!("Show me: {}", finding.fault))
                    .clicked();
                wishes.extend(scene.filter(|_| clicked).map(|it| Wish::Ask(Request::Replay(it))));
            };
            widgets::split_row(ui, show, |ui| {
                grade_tag(ui, finding);
                ui.label(widgets::strong(finding.fault.to_string(), BODY + 1.0));
                ui.label(widgets::quiet(if *count > 1 { format!("{count} times") } else { String::new() }));
            });
            ui.add(Label::new(&finding.happened).wrap());
            wishes.extend(
                expected(ui, exercise.centre(), finding.fault).map(|rule| Wish::Ask(Request::Explain(rule))),
            );
        });
    }
    if all.len() > worst.len()
        && widgets::button(ui, &format!("All {} findings", all.len()), None, false).clicked()
    {
        wishes.push(Wish::Turn(Tab::Findings));
    }
}

fn skills(ui: &mut Ui, marks: &Marks) {
    let palette = palette(ui);
    for skill in marks.skills() {
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 28.0), Sense::hover());
        let (name, count) =
            (skill.competence.to_string(), format!("{} of {} right", skill.right, skill.tested));
        response
            .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, format!("{name}: {count}")));
        let (words, track) = rect.split_top_bottom_at_y(rect.bottom() - 5.0);
        let mut cells = Cells(words);
        paint_text(ui, cells.right(100.0), Align::Max, &count, regular(SMALL), palette.quiet);
        paint_text(ui, cells.0, Align::Min, &name, regular(BODY), palette.text);
        ui.painter().rect_filled(track, 2, palette.line);
        ui.painter().rect_filled(
            track.with_max_x(track.left() + track.width() * skill.right as f32 / skill.tested as f32),
            2,
            palette.text,
        );
    }
}

/// Draws what the room decided and noted, and how calls passed between its people.
fn room(ui: &mut Ui, exercise: &Live, debrief: &Debrief) {
    const MAX_HAND_OVERS: usize = 12;
    let (centre, time) = (exercise.centre(), |at| exercise.local_time(at).format("%H:%M").to_string());
    let decisions = centre.state.control.discussions.iter().map(|it| {
        (
            it.at,
            format!(
                "{}\nDecided: {}",
                it.question,
                it.decision.as_ref().map_or("nothing".into(), ToString::to_string)
            ),
        )
    });
    let mut noted: Vec<_> = centre
        .trainer_state
        .bookmarks
        .iter()
        .map(|(at, note)| (*at, note.to_string()))
        .chain(decisions)
        .collect();
    noted.sort();
    if !noted.is_empty() {
        section(ui, "Bookmarks and decisions", |ui| {
            widgets::facts(ui, noted.into_iter().map(|(at, words)| (time(at), words)))
        });
    }
    let mut hand_overs: Vec<_> = debrief.hand_overs.iter().filter_map(|it| Some((it, it.to?))).collect();
    hand_overs.sort_by_key(|(it, (_, sent))| std::cmp::Reverse(sent.since(it.queued)));
    if !hand_overs.is_empty() {
        section(ui, "Hand-overs, slowest first", |ui| {
            table(ui, "hand-overs", &["Call", "Queued", "By", "Sent by", "After"], |ui| {
                for (it, (to, sent)) in hand_overs.into_iter().take(MAX_HAND_OVERS) {
                    let names = [it.from, to].map(|seat| centre.state.name_of(seat).to_owned());
                    let cells = [it.incident.to_string(), time(it.queued)]
                        .into_iter()
                        .chain(names)
                        .chain([sent.since(it.queued).clock()]);
                    cells.for_each(|text| _ = ui.label(RichText::new(text)));
                    ui.end_row();
                }
            });
        });
    }
}
