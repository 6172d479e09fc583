//! No subcommand: opens the console, or says what this machine lacks.

use std::panic;
use std::panic::AssertUnwindSafe;

use dispatch_engine::rng::Seed;
use dispatch_engine::room::Post;
use dispatch_exercise::files::scenarios;
use dispatch_exercise::net::{Invitation, parse_address};
use dispatch_ui::shell::{self, Drawing};
use dispatch_ui::{Console, Launch};

use super::{Failure, Shared, one_of};
use crate::cli::tell;

/// The arguments for opening the window.
#[derive(clap::Args)]
#[group(id = "window")]
pub struct Options {
    /// Open straight into an exercise: a name from `scenario list`, or a file
    #[arg(long, value_name = "NAME")]
    scenario: Option<String>,
    /// Decides the calls and the crews' times [default: different each time]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Draw the window without OpenGL, if the graphics driver draws it wrongly
    #[arg(long)]
    software: bool,
}

/// The arguments of `join`.
#[derive(clap::Args)]
pub struct Joining {
    /// As the host shows it
    address: String,
    #[arg(long)]
    code: String,
    /// Without one, the window asks
    #[arg(long)]
    name: Option<String>,
    /// call-taker, dispatcher, clinician, caller or observer
    #[arg(long, default_value = "call-taker", value_parser = one_of::<Post>)]
    seat: Post,
}

impl Joining {
    /// The invitation that these arguments make, unless the address cannot be read.
    pub fn invitation(self) -> Result<Invitation, Failure> {
        let address = parse_address(&self.address).map_err(Failure::said)?;
        Ok(Invitation { address, code: self.code, name: self.name.unwrap_or_default(), post: self.seat })
    }
}

const WINDOW_LIBRARIES: &str = "a system library that it needs is missing. Install them with one of:
  Debian, Ubuntu:  sudo apt install libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1
  Fedora:          sudo dnf install libxkbcommon-x11 libXcursor libXi libX11-xcb";
const DISPLAY: &str = "there is no display to open it on. Start it from a desktop, or connect with ssh -X.
For a virtual display, install xvfb (sudo apt install xvfb xauth) and run: xvfb-run dispatch-console
The commands in dispatch-console --help need no display.";

/// Opens the window, at a hosted seat if there is an invitation, and returns when it is closed.
pub fn run(options: &Options, shared: &Shared, invitation: Option<Invitation>) -> Result<(), Failure> {
    let rules = (shared.rules.is_some() || shared.table.is_some()).then(|| shared.rule_set()).transpose()?;
    let load =
        |name: &str| Ok::<_, Failure>(scenarios::load(name, &*shared.rule_set()?, &*shared.region()?)?);
    let scenario = options.scenario.as_deref().map(load).transpose()?;
    let region = shared.region.is_some().then(|| shared.region()).transpose()?;
    let folder = shared.folder();
    let unmoved = folder.move_out_of_roaming().err();
    let launch = Launch {
        region,
        folder,
        problem: unmoved.map(|it| format!("Some older files are not listed until they can be moved. {it}")),
        scenario,
        seed: options.seed.map(Seed),
        rules,
        silent: false,
        bind: shared.bind,
        invitation,
    };

    if let Err(error) = launch.folder.start_log() {
        tell("warning", format!("No log is being kept. {error}"));
    }
    launch.folder.log_panics();
    // The keyboard library panics when it is missing, where the others return an error.
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !info.payload_as_str().is_some_and(is_missing_library) {
            usual_hook(info);
        }
    }));
    let drawing = if options.software { Drawing::Software } else { Drawing::Best };
    let open = || shell::run(drawing, |ctx| Console::new(ctx, launch));
    let detail = match panic::catch_unwind(AssertUnwindSafe(open)) {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(error)) if error.is_a_lost_desktop() => {
            return Err(Failure::said("the desktop has closed the window. Any exercise is saved."));
        }
        Ok(Err(error)) => format!("{error:?}"),
        Err(payload) => {
            let text = payload
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(payload.downcast_ref::<&str>().copied());
            match text.filter(|text| is_missing_library(text)) {
                Some(text) => text.to_owned(),
                None => panic::resume_unwind(payload),
            }
        }
    };
    Err(Failure::said(format!("the window cannot open: {}", advice(&detail))))
}

fn is_missing_library(message: &str) -> bool {
    message.contains("could not be loaded")
}

/// What to do about a failure. Only Linux and its like have a display or libraries that can be missing.
fn advice(detail: &str) -> &str {
    let mentions = |signs: &[&str]| signs.iter().any(|sign| detail.contains(sign));
    if cfg!(any(windows, target_os = "macos")) {
        detail
    } else if mentions(&["DISPLAY", "XOpenDisplayFailed", "NoCompositor"]) {
        DISPLAY
    } else if is_missing_library(detail) || mentions(&["XNotSupported", "NoWaylandLib"]) {
        WINDOW_LIBRARIES
    } else {
        detail
    }
}
