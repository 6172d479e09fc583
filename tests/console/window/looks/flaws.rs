//! Finds text that is cut off by an edge, or that lies on other text.

use egui::epaint::{ClippedShape, TextShape};
use egui::{Rect, Shape};

/// In points. Letters lean a little over their boxes.
const SLACK: f32 = 1.5;

struct Line {
    words: String,
    /// The part that is inside its clip.
    seen: Rect,
}

#[derive(Default)]
pub struct Survey {
    lines: Vec<Line>,
    pub flaws: Vec<String>,
    /// Ended with an ellipsis, which is right for a long name and wrong for a button.
    pub shortened: Vec<String>,
}

impl Survey {
    pub fn of(shapes: &[ClippedShape], window: Rect) -> Self {
        let mut survey = Self::default();
        for it in shapes {
            survey.add(&it.shape, it.clip_rect.intersect(window));
        }
        for (at, line) in survey.lines.iter().enumerate() {
            let overlaps = |other: &&Line| line.seen.intersect(other.seen).size().min_elem() > SLACK;
            for other in survey.lines[..at].iter().filter(overlaps) {
                survey.flaws.push(format!("{:?} lies on {:?}", line.words, other.words));
            }
        }
        survey
    }

    /// Whether these words are drawn where they can be seen.
    pub fn shows(&self, words: &str) -> bool {
        self.lines.iter().any(|it| it.words.contains(words))
    }

    fn add(&mut self, shape: &Shape, clip: Rect) {
        match shape {
            Shape::Vec(shapes) => shapes.iter().for_each(|it| self.add(it, clip)),
            // A window or a list that opens over the screen hides what is under it.
            Shape::Rect(it) if it.fill.is_opaque() && it.rect.height() > 30.0 => {
                self.lines.retain(|line| !it.rect.intersect(clip).shrink(SLACK).intersects(line.seen));
            }
            // The map's symbols are single letters, and do lie on one another.
            Shape::Text(text) if text.galley.text().chars().count() > 1 => self.add_text(text, clip),
            _ => {}
        }
    }

    fn add_text(&mut self, text: &TextShape, clip: Rect) {
        for row in &text.galley.rows {
            let (ink, words) =
                (row.visuals.mesh_bounds.translate(text.pos.to_vec2() + row.pos.to_vec2()), row.text());
            // Above or below its clip, it is only scrolled away.
            if !ink.is_positive() || !clip.y_range().contains(ink.center().y) {
                continue;
            }
            if ink.left() < clip.left() - SLACK || ink.right() > clip.right() + SLACK {
                self.flaws.push(format!("{words:?} is cut off"));
            }
            if text.galley.elided && words.ends_with('…') {
                self.shortened.push(words.clone());
            }
            self.lines.push(Line { words, seen: ink.intersect(clip) });
        }
    }
}

#[test]
fn text_that_is_cut_off_or_on_other_text_is_found() {
    let (ctx, window) =
        (egui::Context::default(), Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(200.0, 200.0)));
    let mut output = ctx.run_ui(egui::RawInput { screen_rect: Some(window), ..Default::default() }, |ui| {
        for (x, y, words) in
            [(10.0, 10.0, "under"), (15.0, 12.0, "over"), (10.0, 50.0, "clear"), (190.0, 90.0, "edge")]
        {
            let (font, ink) = (egui::FontId::proportional(14.0), egui::Color32::WHITE);
            ui.painter().text(egui::pos2(x, y), egui::Align2::LEFT_TOP, words, font, ink);
        }
    });
    output.textures_delta.clear();
    assert_eq!(
        Survey::of(&output.shapes, window).flaws,
        ["\"edge\" is cut off", "\"over\" lies on \"under\""]
    );
}
