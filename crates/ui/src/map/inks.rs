//! The colours and the widths of the ground. They are all but grey, since colour means priority.

use dispatch_geo::map::RoadClass;
use egui::Color32;

/// The ground's colours in one theme.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Inks {
    pub water: Color32,
    pub land: Color32,
    pub park: Color32,
    /// A road that no free ambulance could reach in time.
    pub gap: Color32,
    /// The colours of the greatest roads and of the least.
    roads: [Color32; 2],
}

/// How one class of road is drawn.
#[derive(Clone, Copy)]
pub struct RoadStyle {
    pub class: RoadClass,
    /// The scales from which it is drawn, and from which it is named.
    pub shown_from: f32,
    pub named_from: f32,
    /// Its least width in points, and its real width in metres.
    widths: (f32, f32),
    /// How far its colour is from the greatest road's to the least's.
    faintness: f32,
}

const fn style(
    class: RoadClass,
    shown_from: f32,
    named_from: f32,
    widths: (f32, f32),
    faintness: f32,
) -> RoadStyle {
    RoadStyle { class, shown_from, named_from, widths, faintness }
}

/// Every class of road, in the order of drawing.
pub const ROADS: [RoadStyle; 8] = [
    style(RoadClass::Ferry, 2.5, f32::INFINITY, (0.7, 1.0), 0.5),
    style(RoadClass::Walk, 250.0, 900.0, (0.4, 2.5), 1.0),
    style(RoadClass::Service, 130.0, 900.0, (0.4, 3.5), 0.92),
    style(RoadClass::Street, 28.0, 380.0, (0.55, 7.0), 0.72),
    style(RoadClass::Tertiary, 6.0, 170.0, (0.75, 9.0), 0.55),
    style(RoadClass::Secondary, 2.5, 90.0, (0.9, 10.0), 0.42),
    style(RoadClass::Primary, 0.0, 50.0, (1.1, 12.0), 0.25),
    style(RoadClass::Motorway, 0.0, 12.0, (1.7, 14.0), 0.0),
];

impl RoadStyle {
    /// The style of a class of road.
    pub fn of(class: RoadClass) -> Self {
        ROADS.into_iter().find(|it| it.class == class).unwrap_or(ROADS[0])
    }

    /// Its width in points at a scale. It grows slowly, until the real road is the wider.
    pub fn width(self, scale: f32) -> f32 {
        (self.widths.0 * (scale / 8.0).max(1.0).powf(0.26)).max(self.widths.1 * scale / 1000.0)
    }
}

impl Inks {
    /// The inks of the dark theme, or of the light one.
    pub fn of(is_dark: bool) -> Self {
        let rgb = Color32::from_rgb;
        if is_dark {
            let roads = [rgb(98, 109, 127), rgb(41, 48, 59)];
            Self {
                water: rgb(13, 22, 36),
                land: rgb(27, 32, 41),
                park: rgb(28, 39, 40),
                gap: rgb(214, 220, 230),
                roads,
            }
        } else {
            let roads = [rgb(156, 165, 181), rgb(228, 231, 236)];
            Self {
                water: rgb(208, 221, 234),
                land: rgb(249, 250, 251),
                park: rgb(231, 240, 232),
                gap: rgb(52, 61, 76),
                roads,
            }
        }
    }

    /// The colour of a road.
    pub fn road(self, style: RoadStyle) -> Color32 {
        self.roads[0].lerp_to_gamma(self.roads[1], style.faintness)
    }

    /// The colour of a shore, a border or a railway.
    pub fn line(self) -> Color32 {
        self.roads[0].lerp_to_gamma(self.roads[1], 0.6)
    }
}
