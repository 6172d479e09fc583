//! How an incident gets its priority: answers, codes, overrides and the arrest latch (CT4-CT7).

use dispatch_rules::Protocol;
use dispatch_rules::call_taking::clocks::{Stamp, response_clock};
use dispatch_rules::patient::answers_rule_out_arrest;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::look_up::Found;
use dispatch_rules::table::{EventType, Row};
use dispatch_rules::terms::Priority;
use dispatch_rules::text::excerpt;

use super::{Decided, Draft};
use crate::room::call_taking::{interview, transfer};
use crate::room::dispatch::targets;
use crate::room::incident::{CallKind, Change, Fact, Trigger};
use crate::room::triage::{case, picture, priority};
use crate::room::{Reason, Refusal, Role};

const MAX_PATIENTS: u8 = 99;

impl Draft<'_> {
    /// Brings the priority and its clock into line with what has just changed.
    pub(super) fn regrade(&mut self) {
        self.raise_to_the_picture();
        let (centre, incident) = (self.centre, &self.incident);
        let Some(priority) = priority::due(centre, incident) else { return };
        let spells = incident.spells_with(priority, self.now);
        let clock =
            response_clock(&centre.rules, incident.call.connected(), incident.triage.first_triaged, &spells);
        let Some(clock) = clock.filter(|clock| !incident.triage.is_graded(priority, *clock)) else { return };
        let left = incident.triage.priority().filter(|old| *old != priority);
        if let Some(old) = left.filter(|_| targets::is_late(centre, incident)) {
            self.emit(Change::TargetMissed(old));
        }
        self.emit(Change::Graded { priority, clock });
        if self.incident.response.held && left.is_some_and(|old| priority.outranks(old)) {
            self.emit(Change::Held(false));
        }
        if left.is_some() {
            self.match_lights_to_priority();
        }
        // A person who has sent an ambulance has more to send now, and is marked on that.
        let is_under_way = left.is_some() && self.incident.response.attending().next().is_some();
        if priority == RuleSet::ARREST && is_under_way && !centre.state.is_automatic(Role::Dispatcher) {
            self.record_recommendation();
        }
    }

    /// Raises a priority that is lower than the picture allows. A call with none yet waits for its code (CT5).
    fn raise_to_the_picture(&mut self) {
        if let Some(due) = priority::due(self.centre, &self.incident)
            && due.index() > self.centre.rules.stood_down_priority().index()
            && let Some((least, why)) = picture::least_priority(self.centre, &self.incident)
            && least.outranks(due)
        {
            self.emit(Change::Raised(least, why));
        }
    }

    /// Starts the arrest response (CT4). If it has started already, this only clears any doubt.
    pub(super) fn suspect_arrest(&mut self, trigger: Trigger) {
        if self.incident.triage.arrest.is_none() {
            self.emit(Change::ArrestSuspected(trigger));
            self.stamp(Stamp::Arrest);
            self.call_off_meeting();
            self.regrade();
            self.offer_a_defibrillator();
        } else if self.incident.patient.doubt.is_some() {
            self.emit(Change::Doubt(None));
        }
    }

    /// Starts the arrest response on someone's own judgement.
    pub(super) fn arrest_by_hand(&mut self, reason: Option<&Reason>) -> Decided {
        if self.incident.triage.arrest.is_some() {
            refuse!("{} is already {}.", self.incident.id, self.centre.rules.arrest_name());
        }
        self.suspect_arrest(Trigger::ByHand(reason.cloned()));
        if !answers_rule_out_arrest(self.incident.patient.awake, self.incident.patient.breathing) {
            self.learn_arrest_wording("", false);
        }
        Ok(())
    }

    /// Records a fact about the patient or the scene, and what follows from it.
    pub(super) fn record(&mut self, fact: Fact) -> Decided {
        match fact {
            Fact::Patients(1..=MAX_PATIENTS) => {
                self.emit(Change::Recorded(fact));
                self.wind_down();
            }
            Fact::Patients(_) => refuse!("The number of patients is from 1 to {MAX_PATIENTS}."),
            Fact::Awake(_) | Fact::Breathing(_) => self.take_answer(fact),
            _ => self.emit(Change::Recorded(fact)),
        }
        Ok(())
    }

    /// Sets the chief complaint that someone chose. The transfer protocol makes the call a transfer.
    pub(super) fn complaint(&mut self, protocol: Protocol) -> Decided {
        if self.centre.rules.table().complaint(protocol).is_none() {
            refuse!("There is no protocol {protocol} in this table.");
        }
        if self.centre.rules.is_transfer_protocol(protocol) {
            return self.take_as(CallKind::Transfer);
        }
        self.take_complaint(protocol);
        Ok(())
    }

    /// Records a chief complaint with no checks, makes the kind of call match it, and stamps T4.
    pub(super) fn take_complaint(&mut self, protocol: Protocol) {
        let is_transfer = self.centre.rules.is_transfer_protocol(protocol);
        if is_transfer != (self.incident.kind() == CallKind::Transfer) {
            self.emit(Change::TakenAs(if is_transfer { CallKind::Transfer } else { CallKind::Emergency }));
        }
        // D10: an injured patient who arrests is recoded under protocol 9, and is injured still.
        if protocol == Protocol::ARREST
            && !self.incident.patient.trauma
            && case::is_trauma(self.centre, &self.incident)
        {
            self.emit(Change::Recorded(Fact::Trauma(true)));
        }
        if self.incident.triage.complaint != Some(protocol) {
            self.emit(Change::Complaint(protocol));
        }
        self.stamp(Stamp::Complaint);
    }

    /// Codes the incident with a code as it was typed, in any spelling.
    pub(super) fn code(&mut self, typed: &str, reason: Option<&Reason>) -> Decided {
        self.code_as(self.centre.rules.table().look_up(typed).map_err(|why| Refusal::new(why))?, reason)
    }

    /// Codes the incident with a code exactly as the table has it.
    pub(super) fn choose(&mut self, code: &EventType) -> Decided {
        match self.centre.rules.table().row(code) {
            Some(row) => self.code_as(Found { row, note: None }, None),
            None => refuse!("{code} is not in the table."),
        }
    }

    fn code_as(&mut self, found: Found<'_>, reason: Option<&Reason>) -> Decided {
        let (centre, rules) = (self.centre, &self.centre.rules);
        let row = rules.in_place_of(found.row).unwrap_or(found.row);
        let unchanged = self.incident.triage.code.as_ref() == Some(&row.code)
            && self.incident.call.stamp(Stamp::Code).is_some();
        if unchanged
            && (reason.is_none()
                || self.incident.triage.overridden.is_none() && self.incident.triage.raised.is_none())
        {
            refuse!("{} is already coded {}.", self.incident.id, row.code);
        }
        if rules.is_transfer(row) {
            self.check_transfer_code(row)?;
        }
        if reason.is_none() && priority::recode_needs_reason(centre, &self.incident, row) {
            if priority::death_needs_reason(centre, &self.incident, row) {
                let warning = priority::death_warning(centre, &self.incident, row);
                refuse!("{warning} If it is beyond question, give the reason.");
            }
            refuse!("Give a reason for changing the code.");
        }
        let is_a_change = self.incident.has_chosen_code();
        self.settle_all()?;
        // A danger at the scene does not go away because the patient's code changed.
        for hazard in centre.row(&self.incident).iter().flat_map(|old| &old.hazards) {
            if !row.hazards.contains(hazard) && !self.incident.patient.hazards.contains(hazard) {
                self.emit(Change::Recorded(Fact::Hazard(*hazard, true)));
            }
        }
        match row.code.protocol() {
            Some(protocol) => self.take_complaint(protocol),
            None => self.stamp(Stamp::Complaint),
        }
        for note in [found.note, rules.switched_off_note(found.row)].into_iter().flatten() {
            self.emit(Change::Remark(note));
        }
        self.emit(Change::Coded(row.code.clone(), reason.cloned()));
        self.stamp(Stamp::Code);
        self.learn_code(row, is_a_change);
        if rules.confirms_death(row) && self.incident.triage.arrest.is_some() {
            self.emit(Change::StoodDown(
                Reason::new(&excerpt(&row.description)).unwrap_or(Reason::ours("Death confirmed")),
            ));
            self.forget_arrest();
        }
        self.regrade();
        Ok(())
    }

    /// Refuses a transfer code unless the request qualifies, is complete and has that code's timeframe (X4).
    fn check_transfer_code(&self, row: &Row) -> Decided {
        match (
            transfer::problem(self.centre, &self.incident),
            interview::suggestion(self.centre, &self.incident),
        ) {
            (Some(problem), _) => refuse!("{problem}"),
            // A centre's own transfer codes stand for no timeframe.
            (_, Some(due))
                if due.row.code != row.code && self.centre.rules.transfer_due_within(row).is_some() =>
            {
                refuse!("The timeframe given makes it {}.", due.row.code)
            }
            _ => Ok(()),
        }
    }

    /// Ends the arrest response, unless the code itself is an arrest code (CT6).
    pub(super) fn stand_down(&mut self, reason: &Reason) -> Decided {
        let (rules, id) = (&self.centre.rules, self.incident.id);
        let arrest = rules.arrest_name();
        if self.incident.triage.arrest.is_none() {
            refuse!("{id} is not {arrest}, so there is nothing to stand down.");
        }
        if let Some(row) = self.centre.row(&self.incident).filter(|row| rules.is_an_arrest_code(row)) {
            refuse!("{} is a {arrest} code. Change the code first, then stand it down.", row.code);
        }
        self.emit(Change::StoodDown(reason.clone()));
        self.forget_arrest();
        self.regrade();
        Ok(())
    }

    /// Raises the priority by hand (CT7), or sets one where no code fits (C10).
    pub(super) fn override_to(&mut self, to: Priority, reason: &Reason) -> Decided {
        let rules = &self.centre.rules;
        if !rules.has_priority(to) {
            refuse!("This rule set has no such priority.");
        }
        // Agreeing with a priority that the picture has already raised is no error.
        let agrees = self.incident.triage.raised.as_ref().is_some_and(|(it, _)| *it == to);
        if let Some(current) =
            self.incident.triage.priority().filter(|it| it.outranks(to) || *it == to && !agrees)
        {
            refuse!(
                "{} is {}, and an override only goes up. To lower it, question the caller again and recode.",
                self.incident.id,
                rules.name(current)
            );
        }
        if to == RuleSet::ARREST {
            return self.arrest_by_hand(Some(reason));
        }
        self.emit(Change::Overridden(to, reason.clone()));
        self.regrade();
        Ok(())
    }
}
