//! A scenario with one caller alone, so that a writer can try the call out.

use dispatch_rules::Level;
use dispatch_rules::response::pandemic::PandemicLevel;
use dispatch_rules::time::Span;

use super::{Caller, LIBRARY, Scenario};
use crate::room::Role;
use crate::room::incident::CallKind;
use crate::room::state::{Cue, Inject};

impl Scenario {
    /// A scenario in which only `caller` rings, with whatever has to happen first.
    pub fn trial_of(&self, caller: &Caller) -> Self {
        let call = |it: &Caller| Inject::Call { caller: Some(it.id.clone()), place: None, interrupts: false };

        let pandemic =
            caller.patient.has_flu().then_some(Inject::Pandemic { level: Some(PandemicLevel::One) });
        let first_call =
            caller.about.filter(|_| caller.onlooker.is_none()).and_then(|_| self.first_call_for(caller));
        let is_a_major = |it: &Inject| matches!(it, Inject::MajorEmergency { .. });
        let major =
            caller.onlooker.and_then(|_| self.timeline.iter().map(|it| it.inject.clone()).find(is_a_major));
        let injects = pandemic.into_iter().chain(major).chain(first_call.map(call)).chain([call(caller)]);
        let warning = || "This call is about a child's death or a suicide.".to_owned();
        let own_first_call = first_call.filter(|it| self.callers.contains(it));
        Self {
            format: Self::FORMAT,
            title: caller.title.clone(),
            warning: caller.sensitive.then(|| self.warning.clone().unwrap_or_else(warning)),
            seats: vec![Role::CallTaker],
            rules: self.rules.clone(),
            region: self.region.clone(),
            starts: self.starts,
            lasts: Some(Span::minutes(60)),
            callers: [caller].into_iter().chain(own_first_call).cloned().collect(),
            timeline: (0..).zip(injects).map(|(at, inject)| Cue { at: Span::seconds(at), inject }).collect(),
            ..Self::default()
        }
    }

    /// The mildest call that a second call could be about.
    fn first_call_for(&self, second: &Caller) -> Option<&Caller> {
        let suits = |it: &&Caller| {
            let is_plain = it.about.is_none() && it.abort.is_none() && it.change.is_none() && !it.sensitive;
            let complaint = it.patient.complaint();
            let matches = second.patient.complaint().map_or_else(
                || complaint.is_some_and(|it| it.is_clinical()),
                |wanted| complaint == Some(wanted),
            );
            it.id != second.id && it.kind == CallKind::Emergency && is_plain && matches
        };
        // An Ω call may get no vehicle, and so leave nothing to ring back about.
        let gravity = |it: &&Caller| {
            let level = it.patient.codes.iter().map(|code| code.level()).max();
            (level == Some(Level::Omega), level)
        };
        LIBRARY.iter().chain(&self.callers).filter(suits).min_by_key(gravity)
    }
}
