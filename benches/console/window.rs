//! The real window beside an empty one: the time to the first frame, idle repaints, and memory after a shift.
//! Each is a process of its own. It needs a display, and reads memory the Linux way.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use dispatch_engine::scenario::Scenario;
use dispatch_ui::Console;
use dispatch_ui::shell::{self, App, Drawing};

use crate::frame::{command, launch};
use crate::report;

pub const CHILD: &str = "--window";
const STARTS: usize = 9;
/// For the window to settle, and then to be watched.
const WAIT: Duration = Duration::from_secs(4);

pub fn run() {
    if std::env::var_os("DISPLAY").or(std::env::var_os("WAYLAND_DISPLAY")).is_none() {
        return println!("window: not measured, since there is no display. Try xvfb-run cargo bench");
    }
    for kind in ["empty", "home"] {
        report(
            &format!("start to first frame, {kind} window"),
            (0..STARTS).map(|_| watch(kind, false).0).collect(),
        );
    }
    for kind in ["empty", "home", "shift"] {
        println!("{kind} window: {}", watch(kind, true).1);
    }
}

/// The time to its first frame, and if it is let run, its last word.
fn watch(kind: &str, to_the_end: bool) -> (Duration, String) {
    let (began, own) = (Instant::now(), std::env::current_exe().expect("this program"));
    let mut child = Command::new(own).args([CHILD, kind]).stdout(Stdio::piped()).spawn().expect("it starts");
    let mut lines = BufReader::new(child.stdout.take().expect("it is piped")).lines().map_while(Result::ok);
    let first_frame = lines.next().map(|_| began.elapsed()).expect("it draws");
    let last = to_the_end.then(|| lines.next()).flatten().unwrap_or_default();
    _ = child.kill().and_then(|()| child.wait());
    (first_frame, last)
}

struct Watched {
    console: Option<Console>,
    frames: usize,
    to_type: Vec<egui::Event>,
    /// When the watching starts, and the frames by then.
    settled: Option<(Instant, usize)>,
}

pub fn child(kind: &str) {
    let folder = std::env::temp_dir().join("dispatch-console-bench");
    _ = std::fs::remove_dir_all(&folder);
    let scenario = (kind == "shift").then(|| Scenario::bundled("watch").cloned()).flatten();
    let to_type = if scenario.is_some() { command("wait 12h") } else { Vec::new() };
    let app = |ctx: &egui::Context| {
        let console = (kind != "empty").then(|| Console::new(ctx, launch(&folder, scenario, None)));
        Watched { console, frames: 0, to_type, settled: None }
    };
    shell::run(Drawing::Best, app).expect("the window opens");
}

impl App for Watched {
    fn filter_input(&mut self, ctx: &egui::Context, input: &mut egui::RawInput) {
        input.events.append(&mut self.to_type);
        if let Some(it) = &mut self.console {
            it.filter_input(ctx, input);
        }
    }

    fn close(&mut self) {}

    fn show(&mut self, ui: &mut egui::Ui) {
        self.frames += 1;
        match self.frames {
            1 => ui.request_repaint(),
            2 => println!("drawn"),
            _ => {}
        }
        if let Some(it) = &mut self.console {
            it.show(ui);
        }
        if self.console.as_ref().is_some_and(Console::is_waiting) {
            self.settled = None;
        }
        let (start, frames) = self.settled.get_or_insert((Instant::now() + WAIT, 0));
        if Instant::now() < *start {
            *frames = self.frames;
        } else if start.elapsed() >= WAIT {
            let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
            let resident = status
                .lines()
                .find_map(|it| it.strip_prefix("VmRSS:")?.trim().strip_suffix(" kB")?.parse::<u64>().ok());
            let hours = self
                .console
                .as_ref()
                .and_then(Console::exercise)
                .map_or(0, |it| it.centre().state.now.elapsed().as_seconds() / 3600);
            println!(
                "{} MB resident after {hours} h, {} frames in {WAIT:?} left alone",
                resident.unwrap_or(0) / 1000,
                self.frames - *frames - 1
            );
        }
        ui.request_repaint_after(
            (*start + WAIT + Duration::from_millis(50)).saturating_duration_since(Instant::now()),
        );
    }
}
