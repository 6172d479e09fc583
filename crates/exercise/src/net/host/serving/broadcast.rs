//! What each seat may know, and what the host's own screen shows.

use dispatch_engine::room::describe::summary;
use dispatch_engine::room::state::Record;
use dispatch_engine::room::{Post, SeatView};

use super::{Member, Serving};
use crate::files::hosting::Membership;
use crate::net::ToSeat;
use crate::net::host::room::opened_in;
use crate::net::host::{Pupil, Status};
use crate::net::wire::encode;

impl Serving {
    /// Queues a briefing on each live call for the member at `at`, if they play the caller.
    pub(super) fn send_briefings(&mut self, at: usize) {
        let (member, seat) = (&mut self.members[at], self.hosting.members[at].seat);
        let room = &self.rooms[member.room];
        let state = &room.exercise.centre().state;
        let calls = state.live().filter(|_| state.post_of(seat) == Post::Caller);
        member.answers.extend(calls.filter_map(|it| room.briefing(it.id)).map(ToSeat::Briefing));
    }

    /// Sends each seat in a room what it may know of the new records, and then its own answers.
    pub(super) fn broadcast(&mut self, index: usize, tells_the_time: bool) {
        let room = &mut self.rooms[index];
        let (state, records) = (&room.exercise.centre().state, &room.exercise.log()[room.sent..]);
        let has_news = !records.is_empty() || (tells_the_time && state.now > room.told_time);
        let happened = |records| encode(&ToSeat::Happened { records, now: state.now });
        let view = |seat| SeatView::new(room.exercise.centre(), seat);
        let seen_from = |seat| happened(records.iter().filter_map(|it| view(seat).news_in(it)).collect());
        // Without one, every trainee gets the same text, and it is encoded once.
        let has_a_private_message = records.iter().any(Record::has_a_private_message);
        let (mut for_trainers, mut for_trainees) = (None, None);
        let debrief = (state.finished && !room.has_results).then(|| room.exercise.debrief());
        let members = self.members.iter_mut().zip(&self.hosting.members);
        for (member, &Membership { seat, .. }) in members.filter(|(it, _)| it.room == index) {
            if let Some(debrief) = &debrief {
                member.result = Some(debrief.outcome_of(&debrief.marks.of(seat)));
            }
            let Some((_, sender)) = &member.line else { continue };
            if has_news {
                sender.send_encoded(if view(seat).has_trainers_desk() {
                    for_trainers.get_or_insert_with(|| seen_from(seat))
                } else if has_a_private_message {
                    for_trainees.insert(seen_from(seat))
                } else {
                    for_trainees.get_or_insert_with(|| seen_from(seat))
                });
            }
            let calls = opened_in(records).filter(|_| state.post_of(seat) == Post::Caller);
            let briefings = calls.filter_map(|id| room.briefing(id)).map(ToSeat::Briefing);
            briefings.chain(member.answers.drain(..)).for_each(|it| sender.send(it));
        }
        room.has_results = state.finished;
        if has_news {
            room.mark_as_sent();
        }
    }

    /// A summary of the people and the saving, for the host's own screen.
    pub fn status(&self) -> Status {
        let pupil = |(member, membership): (&Member, &Membership)| {
            let exercise = &self.rooms[member.room].exercise;
            let (centre, all) = (exercise.centre(), exercise.scenario().map_or(0, |it| it.incidents()));
            let person = centre.state.people.get(&membership.seat).filter(|_| !membership.is_removed)?;
            let to_come: usize = centre.trainer_state.coming().map(|(_, cue)| cue.inject.calls()).sum();
            Some(Pupil {
                seat: membership.seat,
                name: person.name.clone(),
                post: person.post,
                is_present: member.line.is_some(),
                doing: summary::typing_at(centre, membership.seat),
                progress: (all.saturating_sub(to_come), all),
                result: member.result.as_ref().map(|it| match it.score {
                    Some(score) => format!("{}, {score}", it.verdict),
                    None => it.verdict.clone(),
                }),
            })
        };
        Status {
            pupils: self.members.iter().zip(&self.hosting.members).filter_map(pupil).collect(),
            applicants: self.applicants(),
            absentees: self.absentees(),
            has_started: self.has_started(),
            has_ended: self.has_ended(),
            is_finished: self.is_finished(),
            is_saved: self.is_saved(),
            trouble: self.trouble().map(ToString::to_string),
            file: self.file.clone(),
            results: self.hosting.results().into(),
        }
    }
}
