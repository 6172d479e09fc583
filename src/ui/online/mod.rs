//! The screens of an exercise on several machines.

pub mod caller;
pub mod class;
pub mod join;
pub mod people;
pub mod result;

use egui::Ui;

use super::theme;
use super::widgets;
use crate::net::{Guest, Host, addresses_of};

/// A seat's connection, with the host if it is on this machine.
pub struct Online {
    pub guest: Guest,
    pub hosted: Option<Hosted>,
}

pub struct Hosted {
    pub host: Host,
    /// What others type.
    addresses: String,
}

impl Hosted {
    pub fn new(host: Host) -> Self {
        let addresses: Vec<_> =
            addresses_of(host.hosting.address).into_iter().take(3).map(join::shown).collect();
        Self { addresses: addresses.join(" or "), host }
    }

    /// Large enough to read out across a room.
    pub fn invitation(&self, ui: &mut Ui) {
        let (first, second) =
            self.host.hosting.code.split_at_checked(3).unwrap_or((&self.host.hosting.code, ""));
        ui.label("Others choose Join, at");
        ui.label(widgets::strong(&self.addresses, theme::HEADING))
            .accessible_name(format!("Address: {}", self.addresses));
        ui.label("with the code");
        ui.label(widgets::strong(format!("{first} {second}"), theme::HEADING).extra_letter_spacing(1.5))
            .accessible_name(format!("Code: {first}{second}"));
    }
}
