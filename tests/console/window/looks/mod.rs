//! Pictures of the window, on the bundled data.
//! `UPDATE_SNAPSHOTS=1 cargo test snapshots` keeps new ones.

mod flaws;
mod tour;

use std::path::{Path, PathBuf};

use image::RgbImage;

use super::Window;

impl Window {
    fn picture(&mut self) -> RgbImage {
        self.harness.event(egui::Event::PointerGone);
        let size = self.settle().harness.ctx.content_rect().size() * self.harness.ctx.pixels_per_point();
        self.textures.draw(
            &self.harness.ctx,
            self.harness.output(),
            [size.x.round() as u32, size.y.round() as u32],
        )
    }

    fn on_the_first_call() -> Self {
        let mut window = Self::playing("first-call");
        window.pass(1.1).press("F2").commands("wait 4s; ask address; wait 3s; address Naas; ask problem; wait 3s; words chest pain; complaint 10");
        window
    }
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[test]
fn snapshots_have_not_changed() {
    // The clock, a caret and rounding may differ. A control that has moved changes far more.
    const MAX_CHANGED: usize = 2500;
    let mut home = Window::bundled(None);
    home.wait_for("Tabletop");
    for (name, mut window) in [
        ("home", home),
        ("call", Window::on_the_first_call()),
        ("debrief", Window::after_a_poor_first_call()),
    ] {
        let (path, picture) =
            (in_project("tests/data/snapshots").join(name).with_extension("png"), window.picture());
        if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
            picture.save(&path).unwrap();
        }
        let kept = image::open(&path).unwrap().into_rgb8();
        let changed = kept
            .pixels()
            .zip(picture.pixels())
            .filter(|(a, b)| a.0.iter().zip(b.0).any(|(a, b)| a.abs_diff(b) > 24))
            .count();
        if changed > MAX_CHANGED || kept.dimensions() != picture.dimensions() {
            let new = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).with_extension("png");
            picture.save(&new).unwrap();
            panic!("{changed} pixels of {} have changed: see {}", path.display(), new.display());
        }
    }
}
