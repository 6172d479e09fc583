//! The help: a first call, every key and command, the rules, and the credits.

use dispatch_exercise::commands::{CATALOGUE, Group, Verb};
use dispatch_rules::rule_set::reference::{CHAPTERS, Entry, Rule};
use dispatch_rules::text::{Named, named};
use egui::{Align, Key, RichText, Sense, Ui};

use crate::theme::{BODY, GAP, palette};
use crate::widgets::keymap::{key_of, spell_keys};
use crate::{theme, widgets};

named! {
    Page {
        Start = "start", "A call, key by key";
        Keys = "keys", "Keys and commands";
        Rules = "rules", "The rules";
        About = "about", "About";
    }
}

const FIRST_CALL: [(Verb, &str); 9] = [
    (Verb::Answer, "Answer. Type the address, such as Naas, and press Enter."),
    (
        Verb::Ask,
        "With a written caller, ask the question that the keyboard is at. Then record what you hear.",
    ),
    (
        Verb::Words,
        "Type what the caller says. Try “collapsed, not breathing”: a Purple goes to the dispatcher as you type. On any other call, Enter takes you to the two questions, which take y, n or ?.",
    ),
    (
        Verb::Next,
        "Start the instructions and read each step out. Enter goes on, and 2 to 4 take the other answers.",
    ),
    (Verb::Send, "Send all that is recommended. You can do this while the call goes on."),
    (
        Verb::Code,
        "Type the complaint, such as “chest pain”, and answer its key questions by number: they suggest a code. Or go straight to one: “10D4”, “chest clammy”.",
    ),
    (Verb::EndCall, "End the call."),
    (Verb::Faster, "Speed the clock up, and watch the crews arrive, convey and clear."),
    (Verb::CommandLine, "Every action is also a command. Tab completes it."),
];

const ABOUT: [&str; 5] = [
    "It follows PHECC's EMS Priority Dispatch Standard, STN001 version 5. PHECC, Ambulance Victoria and the makers of MPDS have not endorsed it.",
    "The training table's wording and prompts, the key questions, the instructions, the arrest vocabulary, the callers and the scenarios are model-written and not clinically approved. The codes come from Ambulance Victoria's 2018 dispatch grid.",
    "Place names and routing keys from GeoNames (geonames.org), CC BY 4.0, modified. Population: Central Statistics Office, Census 2022. Roads, stations, hospitals and the fleet are model-written and schematic.",
    "The coast is from GSHHG, by Paul Wessel and Walter Smith, simplified, under the LGPL 3.0 or later. County outlines are from Natural Earth.",
    "The typeface is Inter, by the Inter Project Authors, under the SIL Open Font License 1.1. The program is under the MIT licence.",
];

/// The help window, which is closed while it has no page.
#[derive(Default)]
pub struct Help {
    page: Option<Page>,
    /// The rule that a "why" pointed to, and whether it has been scrolled to.
    rule: Option<(Rule, bool)>,
}

/// Draws a window over the middle of the screen, and returns whether it stays open.
///
/// It blocks nothing, so a call can go on behind it.
pub fn window(ui: &Ui, title: &str, size: egui::Vec2, contents: impl FnOnce(&mut Ui)) -> bool {
    let size = size.min(ui.content_rect().size() - egui::vec2(60.0, 110.0)).max(egui::vec2(100.0, 100.0));
    let mut open = true;
    let window = egui::Window::new(title)
        .title_bar(false)
        .fixed_size(size)
        .anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]);
    window.order(egui::Order::Foreground).show(ui, |ui| {
        widgets::split_row(
            ui,
            |ui| {
                open = !widgets::button(ui, &format!("Close {}", title.to_lowercase()), Some("Esc"), false)
                    .clicked()
            },
            |ui| {
                ui.label(widgets::strong(title, theme::HEADING));
            },
        );
        contents(ui);
    });
    open
}

impl Help {
    /// Whether the help is showing.
    pub fn is_open(&self) -> bool {
        self.page.is_some()
    }

    /// Closes the help.
    pub fn close(&mut self) {
        *self = Self::default();
    }

    /// Opens the help or turns to its next page, as its key does. After the last page it closes.
    pub fn toggle(&mut self) {
        let next = self.page.map_or(0, |page| page as usize + 1);
        *self = Self { page: Page::ALL.get(next).copied(), rule: None };
    }

    /// Opens the help at a rule.
    pub fn explain(&mut self, rule: Rule) {
        *self = Self { page: Some(Page::Rules), rule: Some((rule, false)) };
    }

    /// Draws the help, if it is open.
    pub fn show(&mut self, ui: &Ui) {
        let Some(page) = self.page else { return };
        let open = window(ui, "Help", egui::vec2(860.0, 760.0), |ui| {
            ui.horizontal(|ui| {
                for other in Page::ALL {
                    if widgets::toggle(ui, other.label(), *other == page, Sense::click()).clicked() {
                        self.page = Some(*other);
                    }
                }
                ui.label(widgets::quiet(spell_keys(
                    ui,
                    "{help} turns the page. Page Up and Page Down scroll.",
                )));
            });
            ui.separator();
            egui::ScrollArea::vertical().id_salt(page).auto_shrink(false).animated(false).show(ui, |ui| {
                let pages = f32::from(widgets::take_key(ui, Key::PageUp))
                    - f32::from(widgets::take_key(ui, Key::PageDown));
                ui.scroll_with_delta(egui::vec2(0.0, pages * ui.clip_rect().height() * 0.9));
                ui.spacing_mut().interact_size.y = 0.0;
                match page {
                    Page::Start => first_call(ui),
                    Page::Keys => keys(ui),
                    Page::Rules => self.rules(ui),
                    Page::About => about(ui),
                }
            });
        });
        if !open {
            self.close();
        }
    }

    fn rules(&mut self, ui: &mut Ui) {
        ui.weak("PHECC STN001 version 5, in our own words. Where it is silent or unclear, our reading is marked as ours.");
        for chapter in CHAPTERS.iter() {
            ui.add_space(GAP);
            ui.label(widgets::strong(&chapter.title, theme::LARGE));
            for entry in &chapter.entries {
                let wanted = self.rule.as_mut().filter(|(rule, _)| *rule == entry.rule);
                let fill = if wanted.is_some() { palette(ui).selected } else { palette(ui).raised };
                let card = ui.scope(|ui| widgets::card(ui, fill, |ui| rule(ui, entry))).response;
                if let Some((_, scrolled @ false)) = wanted.filter(|_| !ui.is_sizing_pass()) {
                    card.scroll_to_me(Some(Align::Center));
                    *scrolled = true;
                }
            }
        }
    }
}

fn rule(ui: &mut Ui, entry: &Entry) {
    ui.horizontal(|ui| {
        ui.label(widgets::strong(&entry.title, BODY));
        ui.label(widgets::quiet(format!("{}  ·  {:?}", entry.section, entry.rule)));
    });
    ui.label(&entry.text);
    for reading in &entry.readings {
        ui.label(RichText::new(format!("Our reading: {reading}")).weak());
    }
}

fn column(ui: &mut Ui, width: f32, text: RichText) {
    ui.vertical(|ui| {
        ui.set_width(width);
        ui.add(egui::Label::new(text).wrap());
    });
}

fn first_call(ui: &mut Ui) {
    for (verb, what) in FIRST_CALL {
        widgets::card(ui, palette(ui).raised, |ui| {
            ui.horizontal_top(|ui| {
                column(
                    ui,
                    80.0,
                    widgets::strong(key_of(ui, verb).as_deref().unwrap_or_default(), BODY + 1.0),
                );
                ui.add(egui::Label::new(RichText::new(what).size(BODY + 1.0)).wrap());
            });
        });
    }
    ui.weak("The line beside the call's number always says what comes next. An underlined section of the standard opens its rule.");
}

fn keys(ui: &mut Ui) {
    ui.weak(
        "A command acts on the call in hand or the selected incident. Name another straight after the word: \
         hold #12. Tab reaches whatever has no key. In the queue, ↑ and ↓ select and Enter sends. Keys are changed \
         in Settings.",
    );
    for group in Group::ALL {
        ui.add_space(GAP);
        ui.label(widgets::strong(group.label(), theme::LARGE));
        for entry in CATALOGUE.iter().filter(|entry| entry.group == *group) {
            ui.horizontal_top(|ui| {
                column(
                    ui,
                    118.0,
                    widgets::strong(key_of(ui, entry.verb).as_deref().unwrap_or_default(), BODY),
                );
                column(ui, 230.0, RichText::new(entry.usage()).weak());
                ui.add(egui::Label::new(entry.help).wrap());
            });
        }
    }
}

fn about(ui: &mut Ui) {
    ui.label(widgets::strong(format!("{} {}", theme::TITLE, env!("CARGO_PKG_VERSION")), theme::LARGE));
    for paragraph in ABOUT {
        ui.label(paragraph);
    }
}
