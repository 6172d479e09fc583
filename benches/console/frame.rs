//! Building a frame of the dispatcher's desk and the map, as far as the triangles.

use std::num::NonZeroU32;
use std::sync::Arc;

use dispatch_engine::rng::Seed;
use dispatch_engine::room::Role;
use dispatch_engine::room::dispatch::queue;
use dispatch_engine::room::state::{Cue, Inject};
use dispatch_engine::scenario::{Scenario, TakeOver};
use dispatch_exercise::files::DataFolder;
use dispatch_geo::Region;
use dispatch_rules::time::Span;
use dispatch_ui::shell::App;
use dispatch_ui::shell::rasteriser::{Picture, Rasteriser};
use dispatch_ui::{Console, Launch};

use crate::{report, timed};

const FRAMES: usize = 1500;
const CODES: [&str; 6] = ["10D04", "17B01", "10C04", "26A01", "06D02", "31D02"];

pub fn launch(folder: &std::path::Path, scenario: Option<Scenario>, region: Option<Arc<Region>>) -> Launch {
    let (folder, bind) = (DataFolder::new(Some(folder.into())), Some(([127, 0, 0, 1], 0).into()));
    Launch {
        folder,
        scenario,
        seed: Some(Seed(1)),
        rules: None,
        region,
        silent: true,
        problem: None,
        bind,
        invitation: None,
    }
}

pub fn key(key: egui::Key, modifiers: egui::Modifiers) -> egui::Event {
    egui::Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers }
}

pub fn command(line: &str) -> Vec<egui::Event> {
    vec![
        key(egui::Key::K, egui::Modifiers::COMMAND),
        egui::Event::Text(line.into()),
        key(egui::Key::Enter, egui::Modifiers::NONE),
    ]
}

pub fn run() {
    let ireland = |percent| Arc::new(Region::ireland().with_fleet(percent, &[]).expect("the fleet can grow"));
    measure(500, ireland(100));
    // Only the emergency ambulances are multiplied, so it takes this many to pass 3,000 units.
    measure(5000, ireland(1450));
}

pub fn measure(incidents: usize, region: Arc<Region>) {
    let places: Vec<String> = region
        .places()
        .map(|(_, it)| it.with_county())
        .filter(|it| region.sure_place(it).is_some())
        .collect();
    let cue = |number: usize| Cue {
        at: Span::millis((number * 240_000 / incidents) as u64),
        inject: Inject::Coded {
            code: CODES[number % CODES.len()].parse().expect("a code"),
            place: places[number * 7 % places.len()].clone(),
        },
    };
    // The colleagues send what they can, and the rest wait.
    let take_over = Some(TakeOver { at: Span::minutes(8), ..TakeOver::default() });
    let scenario = Scenario {
        seats: vec![Role::Dispatcher],
        take_over,
        timeline: (0..incidents).map(cue).collect(),
        ..Scenario::default()
    };
    let (folder, ctx) = (tempfile::tempdir().expect("a folder"), egui::Context::default());
    let mut console = Console::new(&ctx, launch(folder.path(), Some(scenario), Some(Arc::clone(&region))));
    let mut time = 0.0;
    let (mut rasteriser, mut pixels, mut drawing) = (Rasteriser::default(), vec![0; 1920 * 1080], Vec::new());
    let mut frame = |console: &mut Console, events| {
        time += 1.0 / 60.0;
        let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1920.0, 1080.0)));
        let mut input = egui::RawInput { time: Some(time), screen_rect, events, ..Default::default() };
        let mut made = None;
        let making = timed(|| {
            console.filter_input(&ctx, &mut input);
            let output = ctx.run_ui(input, |ui| console.show(ui));
            made = Some((ctx.tessellate(output.shapes, output.pixels_per_point), output.textures_delta));
        });
        let (triangles, mut textures) = made.expect("a frame was made");
        rasteriser.update(&mut textures);
        let size = [1920, 1080].map(|it| NonZeroU32::new(it).expect("it is not zero"));
        let picture =
            Picture { size, pixels_per_point: 1.0, ground: egui::Color32::BLACK, triangles: &triangles };
        drawing.push(timed(|| rasteriser.draw(&picture, &mut pixels)));
        making
    };
    while console.is_waiting() {
        frame(&mut console, Vec::new());
    }
    // One frame in fifty selects another incident, anywhere in the queue. In between, the pointer aims at the
    // queue, and then zooms the map.
    let (over_queue, over_map) = (egui::pos2(1400.0, 250.0), egui::pos2(500.0, 500.0));
    let events = |number: usize| match number % 50 {
        0 => command(&format!("select #{}", 1 + number * 37 % incidents)),
        step @ 10..20 => vec![egui::Event::PointerMoved(over_queue + egui::Vec2::splat(step as f32))],
        30 => vec![egui::Event::PointerMoved(over_map)],
        // A street map is zoomed farther in each time, as far as its house numbers, and then out again.
        31..37 if region.roads.has_streets() => {
            vec![egui::Event::Zoom(if (number / 400).is_multiple_of(2) { 1.15 } else { 1.0 / 1.15 })]
        }
        31..34 => vec![egui::Event::Zoom(1.25)],
        34..37 => vec![egui::Event::Zoom(0.8)],
        40 => vec![egui::Event::PointerGone],
        _ => Vec::new(),
    };
    let times = (0..FRAMES + 100).map(|number| (number, frame(&mut console, events(number)))).skip(100);
    let (zooming, still): (Vec<_>, Vec<_>) = times.partition(|(number, _)| (31..37).contains(&(number % 50)));
    let centre = console.exercise().expect("it is at the desks").centre();
    let waiting = centre.state.live().filter(|it| queue::is_waiting(centre, it)).count();
    let room = format!(
        "{} live incidents ({waiting} waiting), {} units",
        centre.state.live_count(),
        region.fleet().count()
    );
    for (name, frames) in [("every frame", [&still[..], &zooming].concat()), ("those zooming", zooming)] {
        report(&format!("{name}, {room}"), frames.into_iter().map(|(_, time)| time).collect());
    }
    report(&format!("drawing a frame without OpenGL, {room}"), drawing.split_off(drawing.len() - FRAMES));
}
