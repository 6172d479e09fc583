//! Every colour, size and typeface. Colour means priority and nothing else, so the rest is grey.
//! Reverse means "do this next", and every other meaning has a [`Tone`] with its own icon and border.

use std::sync::{Arc, LazyLock};

use dispatch_engine::room::incident::Category;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::terms::Priority;
use egui::style::ScrollStyle;
use egui::{
    Color32, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Shadow, Stroke, Style, TextStyle,
    Ui, vec2,
};

/// The greys of one theme, named by what they are for.
#[derive(Clone, Copy, Debug)]
pub struct Palette {
    /// The colour behind the panes, and of text shown in reverse.
    pub ground: Color32,
    /// The fill of a pane.
    pub pane: Color32,
    /// The fill of a card or a button on a pane.
    pub raised: Color32,
    /// The fill of a selected row.
    pub selected: Color32,
    /// The colour of a divider or a pane's outline.
    pub line: Color32,
    /// The edge of something that takes input.
    pub edge: Color32,
    pub text: Color32,
    /// The colour of less important text.
    pub quiet: Color32,
}

/// The dark theme's palette.
pub const DARK: Palette = Palette {
    ground: Color32::from_rgb(12, 15, 20),
    pane: Color32::from_rgb(22, 27, 35),
    raised: Color32::from_rgb(33, 40, 51),
    selected: Color32::from_rgb(49, 59, 75),
    line: Color32::from_rgb(41, 49, 62),
    edge: Color32::from_rgb(76, 88, 107),
    text: Color32::from_rgb(236, 240, 246),
    quiet: Color32::from_rgb(163, 174, 191),
};

/// The light theme's palette.
pub const LIGHT: Palette = Palette {
    ground: Color32::from_rgb(232, 235, 240),
    pane: Color32::from_rgb(255, 255, 255),
    raised: Color32::from_rgb(241, 243, 247),
    selected: Color32::from_rgb(218, 224, 234),
    line: Color32::from_rgb(219, 224, 232),
    edge: Color32::from_rgb(160, 169, 184),
    text: Color32::from_rgb(20, 25, 34),
    quiet: Color32::from_rgb(80, 91, 108),
};

/// The palette of the theme in use.
pub fn palette(ui: &Ui) -> Palette {
    if ui.visuals().dark_mode { DARK } else { LIGHT }
}

/// What a callout or a flag means. Each is told by its icon and its border, never by a colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tone {
    /// Something is wrong or was refused: a triangle, and a bar down the left.
    Warning,
    /// A danger to the crew: a diamond, and stripes.
    Hazard,
    /// A time limit has passed: a clock, and a broken line.
    Overdue,
    /// A life may depend on it: an octagon, and a heavy line.
    Critical,
    /// Advice or a question for a learner: a speech bubble, and no line.
    Coach,
    /// Something is right, or has got better: a tick, and a thin line.
    Good,
}

/// The product's name, as the title bar and the home screen show it.
pub const TITLE: &str = "Dispatch Console";

/// The type size of hints and details. Like every size here, it is in points.
pub const SMALL: f32 = 12.0;
/// The type size of ordinary text.
pub const BODY: f32 = 13.5;
/// The type size of a section's title.
pub const LARGE: f32 = 16.0;
/// The type size of a pane's title or a clock.
pub const HEADING: f32 = 19.0;
/// The type size of a screen's title or a score.
pub const DISPLAY: f32 = 30.0;

/// The usual space between controls, and between panes.
pub const GAP: f32 = 6.0;
/// The space inside a pane's edge.
pub const PADDING: i8 = 12;
/// The corner radius of controls and cards.
pub const RADIUS: CornerRadius = CornerRadius::same(5);
/// The corner radius of panes and windows.
pub const PANE_RADIUS: CornerRadius = CornerRadius::same(8);
/// The height of a button or a text field.
pub const CONTROL_HEIGHT: f32 = 26.0;
/// The height of a one-line row in a list.
pub const ROW_HEIGHT: f32 = 28.0;
/// The width of a chip, which is a priority's name on its colour.
pub const CHIP_WIDTH: f32 = 58.0;

/// The regular font at `size`.
pub fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

/// The bold font at `size`.
pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

/// The contrast ratio of two colours as WCAG 2 defines it, from 1 to 21.
pub fn contrast(a: Color32, b: Color32) -> f32 {
    // This is a table because every mark on the map needs a contrast in every frame.
    static LINEAR: LazyLock<[f32; 256]> =
        LazyLock::new(|| std::array::from_fn(|it| egui::ecolor::linear_f32_from_gamma_u8(it as u8)));
    let luminance = |colour: Color32| {
        let [red, green, blue, _] = colour.to_array().map(|it| LINEAR[usize::from(it)]);
        0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05
    };
    (luminance(a) / luminance(b)).max(luminance(b) / luminance(a))
}

/// A priority's colour, and whichever of black and white reads better on it.
pub fn priority_colours(rules: &RuleSet, priority: Priority) -> (Color32, Color32) {
    let (red, green, blue) = rules.priority(priority).colour;
    let fill = Color32::from_rgb(red, green, blue);
    // The two contrasts multiply to 21, so the better is the one over its square root.
    let white_is_better = contrast(fill, Color32::WHITE).powi(2) >= 21.0;
    (fill, if white_is_better { Color32::WHITE } else { Color32::BLACK })
}

/// Gives egui the console's fonts, and its styles for both themes.
pub fn install(ctx: &egui::Context) {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    let faces: [(&str, &[u8], _); 2] = [
        ("Inter", include_bytes!("../../../assets/fonts/Inter-Regular.otf"), regular(BODY)),
        ("Inter SemiBold", include_bytes!("../../../assets/fonts/Inter-SemiBold.otf"), bold(BODY)),
    ];
    for (name, bytes, font) in faces {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
        fonts.families.insert(font.family, [vec![name.into()], fallbacks.clone()].concat());
    }
    ctx.set_fonts(fonts);
    ctx.style_mut_of(egui::Theme::Dark, |style| restyle(style, DARK));
    ctx.style_mut_of(egui::Theme::Light, |style| restyle(style, LIGHT));
}

fn restyle(style: &mut Style, palette: Palette) {
    style.text_styles.extend([
        (TextStyle::Small, regular(SMALL)),
        (TextStyle::Body, regular(BODY)),
        (TextStyle::Button, regular(BODY)),
        (TextStyle::Heading, bold(LARGE)),
    ]);
    style.animation_time = 0.0;
    style.interaction.selectable_labels = false;
    style.spacing.item_spacing = vec2(GAP, GAP);
    style.spacing.button_padding = vec2(9.0, 4.0);
    style.spacing.interact_size.y = CONTROL_HEIGHT;
    style.spacing.window_margin = PADDING.into();
    // The bar is all that says there is more, so it is in the text's colour.
    style.spacing.scroll = ScrollStyle {
        foreground_color: true,
        floating_width: 3.0,
        dormant_handle_opacity: 0.35,
        active_handle_opacity: 0.45,
        interact_handle_opacity: 0.7,
        ..ScrollStyle::thin()
    };

    let visuals = &mut style.visuals;
    visuals.panel_fill = palette.ground;
    visuals.window_fill = palette.pane;
    visuals.window_stroke = Stroke::new(1.0, palette.edge);
    visuals.window_corner_radius = PANE_RADIUS;
    visuals.window_shadow =
        Shadow { offset: [0, 8], blur: 28, spread: 0, color: Color32::from_black_alpha(90) };
    visuals.popup_shadow = visuals.window_shadow;
    visuals.extreme_bg_color = palette.ground;
    visuals.text_edit_bg_color = Some(if visuals.dark_mode { palette.ground } else { palette.pane });
    visuals.faint_bg_color = palette.raised;
    visuals.weak_text_color = Some(palette.quiet);
    visuals.hyperlink_color = palette.quiet;
    visuals.selection.bg_fill = palette.selected;
    visuals.selection.stroke = Stroke::new(1.5, palette.text);
    visuals.text_cursor.stroke = Stroke::new(1.5, palette.text);
    let widgets = &mut visuals.widgets;
    for (state, fill, edge) in [
        (&mut widgets.noninteractive, palette.pane, palette.line),
        (&mut widgets.inactive, palette.raised, palette.edge),
        (&mut widgets.hovered, palette.selected, palette.quiet),
        (&mut widgets.active, palette.selected, palette.text),
        (&mut widgets.open, palette.raised, palette.edge),
    ] {
        (state.bg_fill, state.weak_bg_fill) = (fill, fill);
        state.bg_stroke = Stroke::new(1.0, edge);
        state.fg_stroke = Stroke::new(1.0, palette.text);
        state.corner_radius = RADIUS;
        state.expansion = 0.0;
    }
}

/// A triage category's colour, as on a casualty's label, and the colour of text on it.
pub fn category_colours(category: Category) -> (Color32, Color32) {
    match category {
        Category::Immediate => (Color32::from_rgb(200, 32, 44), Color32::WHITE),
        Category::Urgent => (Color32::from_rgb(245, 208, 51), Color32::BLACK),
        Category::Delayed => (Color32::from_rgb(22, 122, 66), Color32::WHITE),
        Category::Dead => (Color32::from_rgb(96, 104, 116), Color32::WHITE),
    }
}
