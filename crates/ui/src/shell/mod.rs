//! Runs the console in the desktop's windows.
//!
//! It takes the place of eframe, which cannot draw without a graphics driver, and which gives a screen
//! reader only the first window.

mod graphics;
mod opengl;
mod placing;
pub mod rasteriser;
mod software;
mod windows;

use std::cell::RefCell;
use std::error::Error;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{RawInput, Ui, ViewportCommand, ViewportId};
use egui_winit::accesskit_winit;
use winit::application::ApplicationHandler;
use winit::error::EventLoopError;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::WindowId;

use self::windows::Windows;

/// The least time from the start of one frame to the next. Nothing waits for the screen's refresh, since on
/// Wayland that would stop the clock while a window is covered.
const BETWEEN_FRAMES: Duration = Duration::from_millis(15);

/// What the windows show.
pub trait App {
    /// Changes the main window's input before egui sees it.
    fn filter_input(&mut self, ctx: &egui::Context, input: &mut RawInput);
    /// Makes one frame. It is called while the window is hidden too.
    fn show(&mut self, ui: &mut Ui);
    /// Saves what needs saving, as the program ends.
    fn close(&mut self);
}

/// What turns the frames into pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Drawing {
    /// OpenGL, or the processor where there is none.
    Best,
    /// The processor, whatever the machine has.
    Software,
}

/// Why the main window did not open, or did not stay open.
#[derive(Debug, thiserror::Error)]
pub enum NoWindow {
    #[error("{0}")]
    Desktop(#[from] EventLoopError),
    #[error("{0}")]
    Graphics(Box<dyn Error>),
}

impl NoWindow {
    /// Whether the window had been open, and the desktop's server then went away.
    pub fn is_a_lost_desktop(&self) -> bool {
        matches!(self, Self::Desktop(EventLoopError::ExitFailure(_)))
    }
}

/// A reason for the event loop to wake, from any thread.
enum Wake {
    Repaint(Instant),
    ScreenReader(accesskit_winit::Event),
}

impl From<accesskit_winit::Event> for Wake {
    fn from(event: accesskit_winit::Event) -> Self {
        Self::ScreenReader(event)
    }
}

/// Opens the main window on the app that `make` gives, and returns when it is closed.
pub fn run<A: App>(drawing: Drawing, make: impl FnOnce(&egui::Context) -> A) -> Result<(), NoWindow> {
    let event_loop = EventLoop::with_user_event().build()?;
    let (ctx, proxy) = (egui::Context::default(), event_loop.create_proxy());
    ctx.set_embed_viewports(false);
    // Our own font has Latin, Greek and Cyrillic letters. A name in another script takes one of the system's.
    ctx.add_font_provider(Arc::new(egui_system_font_provider::SystemFontProvider::new()));
    let waker = proxy.clone();
    ctx.set_request_repaint_callback(move |request| {
        if let Some(at) = Instant::now().checked_add(request.delay) {
            // It fails only once the windows have closed.
            _ = waker.send_event(Wake::Repaint(at));
        }
    });
    let mut shell = Shell { ctx, proxy, drawing, make: Some(make), running: None, failure: None };
    event_loop.run_app(&mut shell)?;
    shell.failure.map_or(Ok(()), |error| Err(NoWindow::Graphics(error)))
}

/// The event loop's state. A window can be opened only once the loop has started.
struct Shell<A, Make> {
    ctx: egui::Context,
    proxy: EventLoopProxy<Wake>,
    drawing: Drawing,
    make: Option<Make>,
    running: Option<Running<A>>,
    failure: Option<Box<dyn Error>>,
}

/// An app in its windows.
struct Running<A> {
    app: A,
    /// Shared with egui, which draws the other windows in the middle of the main one's frame.
    windows: Rc<RefCell<Windows>>,
    last_frame: Instant,
    next_frame: Option<Instant>,
}

impl<A: App> Running<A> {
    fn new(app: A, windows: Windows) -> Self {
        let windows = Rc::new(RefCell::new(windows));
        let shared = Rc::downgrade(&windows);
        egui::Context::set_immediate_viewport_renderer(move |ctx, viewport| {
            let Some(windows) = shared.upgrade() else { return };
            let input = windows.borrow_mut().take_input(viewport.ids.this);
            let output = ctx.run_ui(input, viewport.viewport_ui_cb);
            windows.borrow_mut().present(viewport.ids.this, output);
        });
        Self { app, windows, last_frame: Instant::now(), next_frame: None }
    }

    fn repaint_at(&mut self, at: Instant) {
        let at = at.max(self.last_frame + BETWEEN_FRAMES);
        self.next_frame = Some(self.next_frame.map_or(at, |next| next.min(at)));
    }

    /// Makes a frame of every window.
    fn frame(&mut self, ctx: &egui::Context, event_loop: &ActiveEventLoop) {
        if event_loop.exiting() {
            return;
        }
        (self.last_frame, self.next_frame) = (Instant::now(), None);
        let mut input = self.windows.borrow_mut().take_input(ViewportId::ROOT);
        let is_closing = input.viewport().close_requested();
        self.app.filter_input(ctx, &mut input);
        let mut output = ctx.run_ui(input, |ui| self.app.show(ui));
        let wanted = std::mem::take(&mut output.viewport_output);
        let stays = wanted
            .get(&ViewportId::ROOT)
            .is_some_and(|it| it.commands.contains(&ViewportCommand::CancelClose));
        if is_closing && !stays {
            event_loop.exit();
        }
        let mut windows = self.windows.borrow_mut();
        windows.present(ViewportId::ROOT, output);
        windows.arrange(event_loop, wanted);
    }
}

impl<A: App, Make: FnOnce(&egui::Context) -> A> ApplicationHandler<Wake> for Shell<A, Make> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let Some(make) = self.make.take() else { return };
        match Windows::open(&self.ctx, event_loop, self.proxy.clone(), self.drawing) {
            Ok(windows) => {
                self.running.insert(Running::new(make(&self.ctx), windows)).frame(&self.ctx, event_loop);
            }
            Err(error) => {
                self.failure = Some(error);
                event_loop.exit();
            }
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, wake: Wake) {
        let Some(running) = &mut self.running else { return };
        match wake {
            Wake::Repaint(at) => running.repaint_at(at),
            Wake::ScreenReader(event) => {
                running.windows.borrow_mut().hear_screen_reader(event);
                running.repaint_at(Instant::now());
            }
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, window: WindowId, event: WindowEvent) {
        let Some(running) = &mut self.running else { return };
        if event == WindowEvent::RedrawRequested {
            return running.frame(&self.ctx, event_loop);
        }
        let needs_a_frame = running.windows.borrow_mut().hear(window, &event);
        if needs_a_frame {
            running.repaint_at(Instant::now());
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(running) = &mut self.running else { return };
        if running.next_frame.is_some_and(|at| at <= Instant::now()) {
            running.frame(&self.ctx, event_loop);
        }
        event_loop.set_control_flow(running.next_frame.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    // The windows have to go before the event loop does, and on macOS it never returns.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(mut running) = self.running.take() {
            running.app.close();
        }
    }
}
