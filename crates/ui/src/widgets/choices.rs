//! Controls for choices that several screens offer: one of a few values, the rule set and the marking scheme.

use std::sync::Arc;

use dispatch_engine::marking::Grade;
use dispatch_engine::room::state::Scheme;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::Named;
use egui::{DragValue, RichText, Sense, Ui};

use super::{drop_down, toggle};
use crate::theme::SMALL;

/// Draws a button for each value of `T`, with the `chosen` one on.
pub fn choose<T: Named>(ui: &mut Ui, chosen: &mut T) {
    for it in T::ALL {
        if toggle(ui, it.label(), chosen == it, Sense::click()).clicked() {
            *chosen = *it;
        }
    }
}

/// Draws a drop-down list of rule sets, and returns the one that was chosen.
pub fn choose_rule_set(
    ui: &mut Ui,
    name: &str,
    current: &str,
    library: &[Arc<RuleSet>],
) -> Option<Arc<RuleSet>> {
    let names: Vec<String> = library.iter().map(|rules| rules.describe()).collect();
    drop_down(ui, name, current, &names, 320.0).map(|index| Arc::clone(&library[index]))
}

/// Draws the fields of a marking scheme: the points for each grade of finding, and the pass mark.
pub fn scheme_fields(ui: &mut Ui, scheme: &mut Scheme) {
    let weights = Grade::ALL.iter().map(|it| it.label()).zip(&mut scheme.weights);
    ui.horizontal_top(|ui| {
        for (label, figure) in weights.chain([("Pass mark", &mut scheme.pass_mark)]) {
            ui.vertical(|ui| {
                ui.set_width(66.0);
                ui.spacing_mut().item_spacing.y = 2.0;
                ui.label(RichText::new(label).size(SMALL));
                ui.add(DragValue::new(figure).range(0..=100)).accessible_name(format!("{label}: points"));
            });
        }
    });
}
