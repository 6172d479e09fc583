//! The key to the map's marks and lines.

use dispatch_engine::room::Centre;
use dispatch_geo::map::RoadClass;
use dispatch_rules::rule_set::RuleSet;
use egui::{Align2, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, vec2};

use super::inks::{Inks, RoadStyle};
use super::labels::Labels;
use super::symbols::Symbols;
use crate::theme::{RADIUS, SMALL, regular};

const ROW: f32 = 19.0;
const WIDTH: f32 = 150.0;

/// Something that the key explains.
#[derive(Clone, Copy)]
enum Entry {
    Incident,
    Ambulance,
    OtherUnit,
    Station,
    Hospital,
    Road(RoadClass),
    Gap,
}

/// The key, and where on the map it goes.
pub struct Legend {
    entries: Vec<(Entry, &'static str)>,
    rect: Rect,
}

impl Legend {
    /// Takes room for the key in the bottom corner.
    pub fn place(labels: &mut Labels, centre: &Centre, shows_cover: bool) -> Self {
        let least = if centre.region.roads.is_schematic() {
            (RoadClass::Tertiary, "Other road")
        } else {
            (RoadClass::Street, "Street")
        };
        let mut entries = vec![
            (Entry::Incident, "Incident, by priority"),
            (Entry::Ambulance, "Free ambulance"),
            (Entry::OtherUnit, "Other free unit"),
            (Entry::Station, "Station"),
            (Entry::Hospital, "Hospital"),
            (Entry::Road(RoadClass::Motorway), "Motorway"),
            (Entry::Road(RoadClass::Primary), "Main road"),
            (Entry::Road(least.0), least.1),
        ];
        entries.extend(shows_cover.then_some((Entry::Gap, "Not covered")));
        let size = vec2(WIDTH, ROW * entries.len() as f32 + 12.0);
        let rect = Align2::LEFT_BOTTOM.anchor_size(labels.camera.frame.left_bottom() + vec2(6.0, -6.0), size);
        labels.taken.add(rect);
        Self { entries, rect }
    }

    /// Paints the key, over whatever is there.
    pub fn paint(&self, Labels { painter, palette, .. }: &Labels, rules: &RuleSet, inks: Inks) {
        let (symbols, mut shapes) = (Symbols::new(painter, rules, *palette), Vec::new());
        painter.rect(self.rect, RADIUS, inks.land, (1.0, palette.line), StrokeKind::Inside);
        for (row, (entry, name)) in (0_u8..).zip(&self.entries) {
            let at: Pos2 = self.rect.min + vec2(18.0, 7.0 + ROW * (f32::from(row) + 0.5));
            let line = [at - vec2(10.0, 0.0), at + vec2(10.0, 0.0)];
            match *entry {
                Entry::Incident => _ = symbols.pin(&mut shapes, at - vec2(0.0, 2.0), RuleSet::ARREST),
                Entry::Ambulance => shapes.push(Shape::circle_filled(at, 4.2, palette.text)),
                Entry::OtherUnit => shapes.push(Shape::circle_stroke(at, 3.6, (1.6, palette.text))),
                Entry::Station => shapes.push(Shape::rect_stroke(
                    Rect::from_center_size(at, Vec2::splat(13.0)),
                    0,
                    (1.0, palette.quiet),
                    StrokeKind::Inside,
                )),
                Entry::Hospital => _ = symbols.hospital(&mut shapes, at, false),
                Entry::Road(class) => {
                    let style = RoadStyle::of(class);
                    shapes.push(Shape::line_segment(line, (style.width(100.0), inks.road(style))));
                }
                Entry::Gap => shapes.extend(Shape::dashed_line(&line, Stroke::new(1.3, inks.gap), 2.5, 2.5)),
            }
            painter.text(
                at + vec2(17.0, 0.0),
                Align2::LEFT_CENTER,
                name,
                regular(SMALL - 1.0),
                palette.quiet,
            );
        }
        painter.extend(shapes);
    }
}
