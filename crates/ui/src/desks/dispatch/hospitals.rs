//! The hospitals: what each takes, and the ambulances that are there or on their way.

use dispatch_engine::room::state::Status;
use dispatch_engine::room::{Action, Centre};
use dispatch_geo::{Hospital, HospitalId, Pathway};
use dispatch_rules::time::Span;
use egui::{Align, Popup, Ui};

use crate::pane::View;
use crate::theme::{BODY, SMALL, Tone, bold, palette, regular};
use crate::widgets;
use crate::widgets::paint_text;

const ROW: f32 = 54.0;

/// The ambulances that one hospital has.
#[derive(Clone, Copy, Default)]
struct Line {
    handing_over: usize,
    /// How long the first of those has been there.
    longest: Span,
    on_the_way: usize,
}

impl Line {
    /// Each hospital's, by the hospital's index.
    fn of_each(centre: &Centre) -> Vec<Self> {
        let mut lines = vec![Self::default(); centre.region.hospitals().count()];
        for unit in centre.region.fleet().map(|(id, _)| centre.state.unit(id)) {
            match unit.status {
                Status::Conveying(_, hospital, _) => lines[hospital.index()].on_the_way += 1,
                Status::AtHospital(_, hospital) => {
                    let line = &mut lines[hospital.index()];
                    line.handing_over += 1;
                    line.longest = line.longest.max(centre.state.now.since(unit.since));
                }
                _ => {}
            }
        }
        lines
    }

    fn words(self) -> String {
        let there = match self.handing_over {
            0 => "No queue".into(),
            count => format!("{count} handing over, longest {}", self.longest.estimate()),
        };
        match self.on_the_way {
            0 => there,
            count => format!("{there}  ·  {count} on the way"),
        }
    }
}

/// Lists the hospitals, from the nearest to the selected incident or to the middle of the region.
///
/// Those that take no emergencies come last. Nearness is by a straight line, since on a street map each
/// travel time would be a search.
pub fn show(ui: &mut Ui, view: &mut View<'_>) {
    let centre = view.centre();
    let scene = view.selected_incident().and_then(|it| centre.site(it)).map(|it| it.point);
    let from = scene.unwrap_or_else(|| centre.region.bounds().middle());
    let mut hospitals: Vec<_> =
        centre.region.real_hospitals().map(|(id, it)| (id, from.km_to(it.site.point))).collect();
    let takes_nobody = |id: HospitalId| centre.region[id].takes.is_empty();
    hospitals.sort_by(|a, b| takes_nobody(a.0).cmp(&takes_nobody(b.0)).then(a.1.total_cmp(&b.1)));
    if hospitals.is_empty() {
        ui.label(widgets::quiet("This region has no hospital."));
    }
    let lines = Line::of_each(centre);
    widgets::scrolling_rows(ui, "hospitals", ROW, hospitals.len(), None, |ui, index| {
        let (id, km) = hospitals[index];
        row(ui, view, id, lines[id.index()], scene.map(|_| km));
    });
}

/// The patients that a hospital takes, in a few words.
fn takes(hospital: &Hospital) -> String {
    let names = [
        (Pathway::Adult, "Adults"),
        (Pathway::Child, "Children"),
        (Pathway::HeartAttack, "PCI"),
        (Pathway::Stroke, "Stroke"),
        (Pathway::MajorTrauma, "Major trauma"),
        (Pathway::Maternity, "Maternity"),
    ];
    let mut taken: Vec<_> =
        names.iter().filter(|(it, _)| hospital.takes.contains(it)).map(|it| it.1).collect();
    if taken.is_empty() {
        return "No emergency department".into();
    }
    taken.extend(hospital.trauma_bypass.then_some("no trauma"));
    taken.join(", ")
}

fn row(ui: &mut Ui, view: &mut View<'_>, id: HospitalId, line: Line, km: Option<f64>) {
    let (centre, palette) = (view.centre(), palette(ui));
    let hospital = &centre.region[id];
    let trouble =
        centre.state.pressure(id, centre.state.now).map(|it| if it.diverting { "DIVERTING" } else { "SLOW" });
    let name = || {
        let trouble = trouble.map(|it| format!(", {}", it.to_lowercase())).unwrap_or_default();
        format!("{}: {}. {}{trouble}", hospital.name, takes(hospital), line.words())
    };
    let (response, cells) = widgets::list_row(ui, ui.scope_id().with(id), ROW, false, name);
    let (upper, rest) = cells.0.shrink2(egui::vec2(0.0, 3.0)).split_top_bottom_at_fraction(0.36);
    let (middle, lower) = rest.split_top_bottom_at_fraction(0.5);
    let mut upper = widgets::Cells(upper);
    if let Some(km) = km {
        upper.right(paint_text(
            ui,
            upper.0,
            Align::Max,
            format!("{km:.0} km"),
            regular(SMALL),
            palette.quiet,
        ));
    }
    paint_text(ui, upper.0, Align::Min, &hospital.name, bold(BODY - 0.5), palette.text);
    paint_text(ui, middle, Align::Min, takes(hospital), regular(SMALL), palette.quiet);
    let mut lower = widgets::Cells(lower);
    if let Some(trouble) = trouble {
        widgets::paint_flag(ui, lower.right(widgets::flag_width(ui, trouble)), trouble, Tone::Warning);
    }
    let ink = if line.handing_over > 0 { palette.text } else { palette.quiet };
    paint_text(ui, lower.0, Align::Min, line.words(), regular(SMALL), ink);

    if let Some(incident) = view.selected_incident().filter(|it| it.ending.is_none()) {
        Popup::menu(&response).show(|ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            if ui.button(format!("Take the patient of {} here", incident.id)).clicked() {
                view.act(incident, Action::ConveyTo(None, id));
            }
        });
    }
}
