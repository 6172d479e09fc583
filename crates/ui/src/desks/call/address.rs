//! The address, with type-ahead over the region's streets and places.

use dispatch_engine::room::Action;
use dispatch_engine::room::describe::summary;
use dispatch_engine::room::dispatch::queue;
use dispatch_engine::room::incident::{CallKind, Edit, Field, Incident};
use dispatch_exercise::commands::Verb;
use dispatch_geo::{Match, Region};
use egui::{Align, Key, Rect, Sense, Ui, vec2};

use super::fields;
use crate::pane::{Focus, Intent, View};
use crate::theme::{BODY, ROW_HEIGHT, SMALL, bold, palette, regular};
use crate::widgets;

/// An address that could be farther than this from the patient is flagged.
const VAGUE_M: u32 = 100;

/// The address field, with the places that match what has been typed.
#[derive(Default)]
pub struct AddressField {
    /// The address and Eircode that `matches` are for.
    searched: (String, String),
    matches: Vec<Match>,
    highlight: Option<usize>,
    pointer_on_list: bool,
}

impl AddressField {
    fn search(&mut self, region: &Region, call: &Incident) {
        let (address, eircode) = (call.call.text(Field::Address), call.call.text(Field::Eircode));
        if self.searched.0 == address && self.searched.1 == eircode {
            return;
        }
        self.searched = (address.to_owned(), eircode.to_owned());
        let found = region.look_up(address, eircode);
        (self.highlight, self.matches) = (found.likely().map(|_| 0), found.matches);
    }

    /// What the address could mean, while none of it has been taken.
    pub fn offered(&self, call: &Incident) -> &[Match] {
        if is_settled(call) || self.matches.iter().any(|it| call.location.is_at(it)) {
            &[]
        } else {
            &self.matches
        }
    }

    /// Draws the field, the place that was taken, and the list of matches while one is being chosen.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View<'_>, call: &Incident) {
        let region = &view.centre().region;
        self.search(region, call);
        let focused = widgets::has_focus(ui, Focus::Field(Field::Address).id());

        let listing = (focused || std::mem::take(&mut self.pointer_on_list))
            && !is_settled(call)
            && !self.matches.is_empty();
        if listing {
            widgets::arrow_from_none(ui, &mut self.highlight, self.matches.len());
        }
        // Tab goes on to the caller's words, past any buttons under the field.
        if focused && widgets::take_key(ui, Key::Tab) {
            view.ask(Intent::Focus(Focus::Field(Field::Words)));
        }
        let shown = fields::labelled(
            ui,
            view,
            call,
            Field::Address,
            if region.roads.has_streets() {
                "House and street, a junction or a landmark"
            } else {
                "Street and town"
            },
        );
        let mut chosen = self.place_line(ui, view, call);
        if listing {
            chosen = chosen.or(self.list(ui, region, shown.response.rect));
        }
        if shown.entered && listing {
            chosen = self.highlight.replace(0);
        }
        if let Some(found) = chosen.and_then(|index| self.matches.get(index)) {
            choose(view, call, found);
        }
        if chosen.is_some() || (shown.entered && !listing) {
            let words_next = call.call.text(Field::Words).is_empty() && call.kind() == CallKind::Emergency;
            view.ask(if words_next { Intent::Focus(Focus::Field(Field::Words)) } else { Intent::NextStep });
        }
    }

    /// Draws the place that has been taken, or those that it could be. It returns the match that was clicked.
    fn place_line(&self, ui: &mut Ui, view: &mut View<'_>, call: &Incident) -> Option<usize> {
        let (centre, mut chosen) = (view.centre(), None);
        ui.add_space(-3.0);
        ui.allocate_ui_with_layout(
            vec2(ui.available_width(), 20.0),
            egui::Layout::left_to_right(Align::Center),
            |ui| {
                ui.set_height(20.0);
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
                ui.spacing_mut().interact_size.y = 18.0;
                ui.spacing_mut().button_padding = vec2(6.0, 1.0);
                ui.add_space(fields::LABEL_WIDTH + ui.spacing().item_spacing.x);
                match call.location.describe(&centre.region) {
                    Some(taken) => {
                        let (mark, doubt) = match &call.location.address {
                            _ if !is_settled(call)
                                && !self.matches.iter().any(|it| call.location.is_at(it)) =>
                            {
                                ("⚠", " no longer fits the address")
                            }
                            None if centre.region.roads.has_streets() => ("⚠", ": the town only"),
                            Some(it) if it.within_m > VAGUE_M => ("⚠", ": not a door"),
                            _ => ("✓", ""),
                        };
                        ui.label(widgets::strong(format!("{mark} {taken}{doubt}"), SMALL + 0.5));
                        if let Some(other) = queue::at_same_place(centre, call).last() {
                            let warning = widgets::toggle(
                                ui,
                                &format!("⚠ {} is live here too", other.id),
                                true,
                                Sense::CLICK,
                            );
                            if warning
                                .on_hover_text(format!(
                                    "{}. If it is the same patient, click to join this call to it.",
                                    summary::headline(centre, other)
                                ))
                                .clicked()
                            {
                                view.ask(Intent::Invoke(Verb::Join, Some(call.id)));
                            }
                        }
                    }
                    None if call.call.text(Field::Address).trim().is_empty() => {
                        _ = ui.label(widgets::quiet("“What is the address of the emergency?”"))
                    }
                    None if self.matches.is_empty() => {
                        _ = ui.label(widgets::quiet(if centre.region.roads.has_streets() {
                            "Not on the map yet. Ask for the street, or what they can see."
                        } else {
                            "No town in that yet. Ask for the nearest one."
                        }))
                    }
                    None => {
                        ui.label(widgets::strong("Which?", SMALL + 0.5));
                        for (index, found) in self.matches.iter().enumerate().take(3) {
                            let name = found.address.as_ref().map_or_else(
                                || centre.region.place_name(found.place).replace(", Co.", ","),
                                |_| found.describe(&centre.region),
                            );
                            if ui.available_width() > (7.0 * name.chars().count() as f32).max(110.0)
                                && widgets::toggle(ui, &name, false, Sense::CLICK).clicked()
                            {
                                chosen = Some(index);
                            }
                        }
                    }
                }
            },
        );
        ui.add_space(-3.0);
        chosen
    }

    fn list(&mut self, ui: &Ui, region: &Region, field: Rect) -> Option<usize> {
        let (palette, mut clicked) = (palette(ui), None);
        let area = egui::Area::new(ui.scope_id().with("places")).order(egui::Order::Foreground);
        let outdent = fields::LABEL_WIDTH + ui.spacing().item_spacing.x;
        let shown = area.fixed_pos(field.left_bottom() + vec2(-outdent, 2.0)).show(ui, |ui| {
            egui::Frame::popup(ui.style()).inner_margin(3).show(ui, |ui| {
                // A street and its town need more room than the field has, so the list starts under the label.
                ui.set_width((field.width() + outdent - 8.0).max(0.0));
                ui.spacing_mut().item_spacing.y = 0.0;
                for (index, found) in self.matches.iter().enumerate() {
                    let (id, on) = (ui.scope_id().with(index), self.highlight == Some(index));
                    let (row, mut cells) =
                        widgets::list_row(ui, id, ROW_HEIGHT, on, || found.describe(region));
                    let (name, within) = match (&found.address, &region[found.place]) {
                        (Some(address), _) => (address.name.as_str(), region.place_name(found.place)),
                        (None, place) => (place.name.as_str(), place.county_as_written()),
                    };
                    if region.roads.has_streets() {
                        widgets::paint_text(
                            ui,
                            cells.left(8.0),
                            Align::Min,
                            index + 1,
                            regular(SMALL),
                            palette.quiet,
                        );
                    }
                    let aside = if found.remark.is_empty() && on { "Enter" } else { found.remark };
                    let used =
                        widgets::paint_text(ui, cells.0, Align::Max, aside, regular(SMALL), palette.quiet);
                    cells.right(used);
                    let used = widgets::paint_text(ui, cells.0, Align::Min, name, bold(BODY), palette.text);
                    cells.left(used);
                    widgets::paint_text(ui, cells.0, Align::Min, within, regular(BODY), palette.quiet);
                    clicked = clicked.or(row.clicked().then_some(index));
                }
            });
        });
        self.pointer_on_list =
            shown.response.contains_pointer() && ui.input(|input| input.pointer.any_down());
        clicked
    }
}

/// Whether the incident was put where it is with the address reading as it does now.
fn is_settled(call: &Incident) -> bool {
    call.location.found_from.as_deref() == Some(call.call.text(Field::Address))
}

/// Mends what is half typed or mistyped in the address, and leaves the rest as it was.
fn choose(view: &mut View<'_>, call: &Incident, found: &Match) {
    if let Some((span, insert)) = found.mend.clone() {
        view.act(call, Action::Edit(Field::Address, Edit { at: span.start, remove: span.len(), insert }));
    }
    view.act(call, found.clone().into());
}
