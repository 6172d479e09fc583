//! The first page: the result, and the three things most worth practising.

use dispatch_engine::marking::{Debrief, Marks, Verdict};
use dispatch_engine::room::state::{Attainment, Mode};
use dispatch_engine::scenario::Shelf;
use dispatch_exercise::feedback::{self, Achieved, taken_over_at};
use dispatch_exercise::files::profiles::Profile;
use dispatch_exercise::files::reports::vetting::Vetting;
use dispatch_exercise::practice::PracticeKind;
use dispatch_exercise::progress::Activity;
use dispatch_exercise::session::{Live, Start};
use dispatch_rules::text::list;
use egui::{Align, Label, RichText, Sense, Ui, vec2};

use super::{Reading, Tab, Wish, card, section, table};
use crate::request::Request;
use crate::theme::{BODY, GAP, SMALL, palette, regular};
use crate::widgets::{Cells, paint_text};
use crate::{theme, widgets};

/// Draws the Result tab. An exercise with no score shows its figures instead of findings and skills.
pub(super) fn show(
    ui: &mut Ui,
    reading: &Reading<'_>,
    vetting: Option<&Vetting>,
    history: &Profile,
    wishes: &mut Vec<Wish>,
) {
    let (exercise, debrief, marks) = (reading.exercise, reading.debrief, &reading.debrief.marks);
    if let Some(vetting) = vetting {
        checked(ui, vetting);
    }
    widgets::card(ui, palette(ui).pane, |ui| headline(ui, exercise, marks, history, wishes));
    if marks.standing().score.is_none() {
        room(ui, exercise, debrief);
        return super::figures::show(ui, exercise, debrief);
    }
    let width = ui.available_width();
    ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(vec2(width * 0.64, 0.0), egui::Layout::top_down(Align::Min), |ui| {
            section(ui, "Most worth practising", |ui| to_practise(ui, reading, wishes));
            room(ui, exercise, debrief);
        });
        ui.vertical(|ui| {
            let all = feedback::objectives(exercise, marks);
            if !all.is_empty() {
                section(ui, "Objectives", |ui| {
                    all.iter().for_each(|(words, how)| objective(ui, words, *how))
                });
            }
            section(ui, "By skill", |ui| skills(ui, marks));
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

fn headline(ui: &mut Ui, exercise: &Live, marks: &Marks, history: &Profile, wishes: &mut Vec<Wish>) {
    let (standing, state) = (marks.standing(), &exercise.centre().state);
    ui.horizontal_top(|ui| {
        let score =
            standing.score.filter(|_| matches!(standing.verdict, Verdict::Passed | Verdict::NotPassed));
        if let Some(score) = score {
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
            let parts = standing.parts().filter(|_| standing.verdict != Verdict::Practised);
            let about = [
                state.control.mode.to_string(),
                format!("Length {}", state.now.since(taken_over_at(exercise)).clock()),
                exercise.centre().rules.describe(),
            ];
            ui.label(widgets::quiet(parts.chain(about).collect::<Vec<_>>().join("  ·  ")));
            let ours = score.map(|_| "The score is this console's own. It is not a PHECC or IAED score.");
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
        ui.horizontal(|ui| onward(ui, exercise, standing.verdict, history, wishes));
    }
}

fn onward(ui: &mut Ui, exercise: &Live, verdict: Verdict, history: &Profile, wishes: &mut Vec<Wish>) {
    let Some(scenario) = exercise.scenario() else { return };
    if let Some(kind) = PracticeKind::of(scenario)
        && widgets::button(ui, "More of this kind", None, true).clicked()
    {
        wishes.push(Wish::Ask(Request::Practise(Some(kind))));
    }
    if scenario.shelf == Shelf::Free {
        return;
    }
    let is_done = matches!(verdict, Verdict::Passed | Verdict::Practised);
    if let Some(next) = Activity::after(scenario, history)
        && widgets::button(ui, &format!("Next: {next}"), None, is_done).clicked()
    {
        wishes.push(Wish::Ask(next.into()));
    }
    if widgets::button(ui, "Do it again", None, verdict == Verdict::NotPassed).clicked() {
        let is_plain = exercise.centre().state.control.mode == Mode::Practice && scenario.guided;
        let again = if is_plain {
            Request::Start(Box::new(Start::of(scenario)))
        } else {
            Request::briefing(scenario)
        };
        wishes.push(Wish::Ask(again));
    }
}

/// Draws the most harmful finding of each of the most harmful faults.
fn to_practise(ui: &mut Ui, reading: &Reading<'_>, wishes: &mut Vec<Wish>) {
    const MAX_SHOWN: usize = 3;
    let centre = reading.exercise.centre();
    let worst: Vec<_> = reading.groups.iter().filter(|it| it.standing() > 0).take(MAX_SHOWN).collect();
    if worst.is_empty() {
        ui.label("Nothing was found to fault.");
    }
    for group in &worst {
        widgets::card(ui, palette(ui).raised, |ui| {
            ui.spacing_mut().item_spacing.y = 4.0;
            let others = if group.standing() > 1 {
                format!("and {} more like it", group.standing() - 1)
            } else {
                String::new()
            };
            card::heading(ui, group.worst(), wishes);
            card::call(ui, centre, group.worst(), &others, wishes);
            card::body(ui, centre, group.worst(), wishes);
        });
    }
    ui.horizontal(|ui| {
        if widgets::button(ui, "Go through each call", None, false).clicked() {
            wishes.push(Wish::Turn(Tab::Calls));
        }
        let all = reading.findings().count();
        if all > worst.len() && widgets::button(ui, &format!("All {all} findings"), None, false).clicked() {
            wishes.push(Wish::Turn(Tab::Findings));
        }
    });
}

/// Draws an objective, with a tick or a cross and a word on how it went.
fn objective(ui: &mut Ui, words: &str, how: Achieved) {
    let (mark, note) = match how {
        Achieved::Met | Achieved::Judged(Attainment::Met) => ("✓", "Met".into()),
        Achieved::Missed(1) => ("×", "Missed on one call".into()),
        Achieved::Missed(calls) => ("×", format!("Missed on {calls} calls")),
        Achieved::Judged(how) => ("×", how.to_string()),
        Achieved::NotShown => ("–", "Not shown in this run".into()),
        Achieved::ForTheTrainer => ("–", "For you and your trainer to judge".into()),
    };
    ui.horizontal_top(|ui| {
        let (_, cell) = ui.allocate_space(vec2(16.0, 17.0));
        paint_text(ui, cell, Align::Center, mark, theme::bold(theme::LARGE), palette(ui).text);
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            ui.add(Label::new(words).wrap()).accessible_name(format!("{words}: {note}"));
            ui.label(widgets::quiet(note));
        });
    });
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
