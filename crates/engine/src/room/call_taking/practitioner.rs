//! The 1800 line (S4): a practitioner from outside the statutory service asks for help or advice.

use dispatch_geo::{HospitalId, Pathway, Site, UnitKind, Waypoint};
use dispatch_rules::terms::Skill;
use dispatch_rules::text::Named;
use dispatch_rules::time::Span;

use super::question;
use super::question::{Offer, Question};
use crate::room::centre::Centre;
use crate::room::fleet::travel;
use crate::room::incident::{CallKind, Field, Incident, Meeting, PractitionerReply, Reply, Wants};

/// The least of the journey that has to be left at a meeting. One nearer the hospital gains the patient
/// nothing.
const WORTH_MEETING: Span = Span::minutes(5);

/// How many points along real streets are tried for a meeting.
const MEETINGS_TRIED: usize = 16;

/// The questions for a practitioner that apply so far.
pub(crate) fn questions(centre: &Centre, incident: &Incident) -> Vec<Question> {
    use PractitionerReply as R;
    let (it, reply) = (&incident.practitioner, Reply::Practitioner);
    let pick = |id, ask: &str, offers, given: Option<R>| Question::pick(id, ask, offers, given.map(reply));
    let levels = Offer::each(&[Skill::Emt, Skill::Paramedic, Skill::Advanced], |it| reply(R::Level(it)));
    let mut questions = vec![
        Question::text("pin", "What is your PHECC PIN?", Field::Pin, incident),
        pick("level", "What is your clinical level?", levels, it.level.map(R::Level)),
        Question::text("provider", "Which licensed provider are you working for?", Field::Provider, incident),
        pick(
            "arrest",
            "Is the patient in cardiac arrest?",
            Offer::yes_or_no(|it| reply(R::Arrest(it))),
            it.arrest.map(R::Arrest),
        ),
    ];
    if incident.triage.arrest.is_some() {
        return questions;
    }
    let mut wants = Wants::ALL.to_vec();
    wants.retain(|wants| wants.skill().is_none_or(|skill| Some(skill) > it.level));
    wants.retain(|wants| *wants != Wants::Advice || centre.rules.standard().clinical_desk.is_some());
    questions.extend([
        pick(
            "aboard",
            "Is the patient packaged and in your ambulance?",
            Offer::yes_or_no(|it| reply(R::Aboard(it))),
            it.aboard.map(R::Aboard),
        ),
        pick(
            "need",
            "What do you need from us?",
            Offer::each(&wants, |it| reply(R::Wants(it))),
            it.wants.map(R::Wants),
        ),
    ]);
    if it.wants == Some(Wants::Destination) {
        let mut pathways = Pathway::ALL.to_vec();
        pathways.retain(|it| *it != Pathway::Flu);
        let offers = Offer::each(&pathways, |it| reply(R::Pathway(it)));
        questions.push(pick("presentation", "What is the presentation?", offers, it.pathway.map(R::Pathway)));
    } else if it.aboard == Some(true) && it.asked_for().is_some() {
        questions.push(pick(
            "to",
            "Which hospital are you going to?",
            hospitals_by_time(centre, incident),
            it.going_to.map(R::GoingTo),
        ));
        if let Some((ask, offers)) = rendezvous_choice(centre, incident) {
            questions.push(pick("decision", &ask, offers, it.meet.map(R::Meet)));
        }
    }
    questions
}

/// How long their ambulance would take to a hospital, under lights, from where they rang.
pub(crate) fn their_journey_time(centre: &Centre, incident: &Incident, to: HospitalId) -> Option<Span> {
    centre.region.travel_time(
        &incident.location.site(&centre.region)?,
        &centre.region[to].site,
        travel::by_road(centre, true),
    )
}

fn hospitals_by_time(centre: &Centre, incident: &Incident) -> Vec<Offer> {
    let receiving = centre.region.real_hospitals().filter(|(_, it)| !it.takes.is_empty());
    let mut timed: Vec<_> = receiving.map(|(id, _)| (their_journey_time(centre, incident, id), id)).collect();
    timed.sort();
    let offer = |(time, id): (Option<Span>, HospitalId)| Offer {
        detail: time.map(Span::estimate).unwrap_or_default(),
        ..question::hospital_offer(centre, id, Reply::Practitioner(PractitionerReply::GoingTo(id)))
    };
    timed.into_iter().map(offer).collect()
}

fn rendezvous_choice(centre: &Centre, incident: &Incident) -> Option<(String, Vec<Offer>)> {
    let journey = their_journey_time(centre, incident, incident.practitioner.going_to?);
    let journey = journey.map_or("They have no road to the hospital.".into(), |it| {
        format!("They are {} from the hospital.", it.estimate())
    });
    let reply = |meet| Reply::Practitioner(PractitionerReply::Meet(meet));
    let carry_on = Offer::new("continue", "Carry on to the hospital", reply(false));
    Some(match incident.location.meeting.or_else(|| rendezvous(centre, incident)) {
        Some(it) => {
            let (unit, near) = (centre.call_sign(it.unit), &centre.region[it.near].name);
            let [until, gained] =
                [it.at.since(centre.state.now), it.reaches_hospital.since(it.at)].map(Span::estimate);
            let ask =
                format!("{journey} {unit} can meet them near {near} in {until}, with {gained} still to go.");
            (ask, vec![Offer::new("meet", format!("Rendezvous near {near}"), reply(true)), carry_on])
        }
        None => (format!("{journey} No crew can meet them in time without delaying them."), vec![carry_on]),
    })
}

/// The first point on their road that a free crew of the level asked for reaches before them.
pub(crate) fn rendezvous(centre: &Centre, incident: &Incident) -> Option<Meeting> {
    let (region, now, it) = (&centre.region, centre.state.now, &incident.practitioner);
    let journey = region.journey(
        incident.location.site(region)?,
        region[it.going_to?].site,
        travel::by_road(centre, true),
        now,
    )?;
    let skill = it.asked_for()?;
    let crews = region.fleet().filter(|(id, unit)| {
        let on_the_road = matches!(unit.kind, UnitKind::Ambulance | UnitKind::Car | UnitKind::Officer);
        on_the_road && unit.skill >= skill && centre.is_free(*id)
    });
    // A route through real streets has a waypoint every few doors.
    let step = if region.roads.is_schematic() { 1 } else { journey.via.len() / MEETINGS_TRIED + 1 };
    let mut points =
        journey.via.iter().step_by(step).take_while(|it| journey.arrives.since(it.at) >= WORTH_MEETING);
    points.find_map(|waypoint @ Waypoint { at, .. }| {
        let site = Site::of_a_waypoint(waypoint);
        let (eta, unit) =
            crews.clone().filter_map(|(id, _)| Some((travel::eta(centre, id, &site, true)?, id))).min()?;
        let near = region.nearest_place(site.point).filter(|_| now + eta <= *at)?;
        Some(Meeting { site, near, unit, at: *at, reaches_hospital: journey.arrives })
    })
}

/// The first of the three questions that verify a practitioner that has no answer yet (§7.1).
pub(crate) fn unverified(centre: &Centre, incident: &Incident) -> Option<Question> {
    if incident.kind() != CallKind::Practitioner {
        return None;
    }
    questions(centre, incident).into_iter().take(3).find(|it| it.given.is_none())
}
