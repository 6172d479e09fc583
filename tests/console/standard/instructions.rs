use dispatch_console::rules::instructions::{SCRIPTS, ScriptId, StepId};

use crate::transcript::check;

#[test]
fn t9_each_is_offered_the_moment_it_applies_with_no_unit_sent() {
    for (heard, title) in [
        ("words not breathing", "CPR"),
        ("words he's choking on a sweet", "Choking"),
        ("complaint 11", "Choking"),
        ("words the baby is coming", "Childbirth"),
        ("complaint 24; reply stage cord", "Childbirth"),
        ("words blood is spurting from his arm", "Bleeding"),
        ("code 30B2", "Bleeding"),
        ("code 10D4", "Aspirin"),
        ("awake no; breathing yes", "Unconscious but breathing"),
        ("words she is having a fit", "A fit"),
        ("complaint 7", "Burns"),
        ("code 2D1", "Adrenaline pen"),
        ("code 17A1", "Closing advice"),
    ] {
        check(&format!("answer; address Naas; {heard}; reply\n> Instructions that apply: {title}"));
    }
    for heard in ["words he is not choking", "words she was choking earlier", "code 26O2"] {
        check(&format!("answer; address Naas; {heard}; reply\nnot> Instructions that apply"));
    }
    for heard in ["age 9; code 10C1", "awake no; breathing yes; code 10D1; instruct unconscious"] {
        check(&format!("answer; address Naas; {heard}; reply\nnot> Aspirin"));
    }
}

#[test]
fn t9_a_choking_child_who_may_be_awake_gets_back_blows_and_cpr_only_on_collapse() {
    for heard in
        ["code 11E1", "words choking, not breathing", "words choking; purple", "awake yes; code 11E1"]
    {
        check(&format!(
            "answer; address Naas; age 4; {heard}; reply
             > Purple in the queue
             > Instructions that apply: Choking
             instruct choking; next; next; reply
             > shoulder blades
             next unconscious
             > Unresponsive and not breathing normally
             next; next
             > Compressions started
             reply
             not> Instructions that apply: CPR"
        ));
    }
    check("answer; awake yes; instruct cpr\nrefused> never for someone awake");
}

#[test]
fn t9_cpr_branches_by_age_and_says_where_breaths_are_added() {
    for (age, answer, step) in [
        ("60", "", "adult-position"),
        ("6", "", "child-breaths"),
        ("3 months", "", "infant-breaths"),
        ("30", "drowning; next adult", "drowning-breaths"),
    ] {
        let room = check(&format!("answer; age {age}; instruct cpr; next {answer}"));
        assert_eq!(room.incident(1).steps.last().unwrap().step, step);
    }
    let steps = &ScriptId::CPR.script().unwrap().steps;
    for id in ["child-breaths", "infant-breaths", "drowning"] {
        let step = steps.iter().find(|step| step.id == id).unwrap();
        assert!(step.note.contains("compression-only"), "{id}: {}", step.note);
    }
    check("answer; instruct cpr; next; next; next; next aed; next here; next; reply\n> pad");
}

#[test]
fn t9_aspirin_is_given_only_after_every_check_and_none_to_hand_brings_a_cfr() {
    let reached = |answers: &str| {
        let steps: Vec<_> = answers.split(' ').map(|answer| format!("next {answer}")).collect();
        let room = check(&format!("answer; instruct aspirin; {}", steps.join("; ")));
        room.incident(1).steps.last().unwrap().step.to_string()
    };
    assert_eq!(reached("yes over no no no no yes"), "give");
    for unsafe_to_give in ["no", "yes under", "yes over yes", "yes over no yes"] {
        assert_eq!(reached(unsafe_to_give), "withhold", "{unsafe_to_give}");
    }
    check(
        "answer; address Castlerea; code 10C4; instruct aspirin; next yes; next over; next no; next no; next no
         next no; next none; needs
         > send CFR-Castlerea",
    );
}

#[test]
fn t9_c8_childbirth_has_breech_and_cord_and_uncontrolled_bleeding_calls_for_an_override() {
    check(
        "answer; instruct childbirth; next problem; next cord; reply\n> cord\nback; next breech; reply\n> Instruction:",
    );
    let mut room = check("answer; address Naas; code 21B2; instruct bleeding; next; next no");
    assert!(room.centre().needs_haemorrhage_override(room.incident(1)));
    room.check("override red Uncontrolled bleeding");
    assert!(!room.centre().needs_haemorrhage_override(room.incident(1)));
}

#[test]
fn t9_cpr_waits_for_no_unit_and_the_first_compression_is_timed() {
    let room = check(
        "answer; address Naas; words not breathing; wait 20s; instruct cpr; next; next; wait 15s; next
         > Compressions started",
    );
    assert_eq!(room.debrief().incidents[0].first_compression_s, Some(35));
    assert!(room.incident(1).is_giving_cpr());
}

#[test]
fn t9_every_step_is_reached_and_every_choice_leads_to_a_step() {
    let mut reached: Vec<StepId> = SCRIPTS.iter().filter_map(|script| script.id.first_step()).collect();
    let mut next = 0;
    while let Some(id) = reached.get(next).cloned() {
        let step = id.step().unwrap_or_else(|| panic!("there is no step {id:?}"));
        for after in step.choices.iter().map(|choice| id.after(choice)) {
            if !reached.contains(&after) {
                reached.push(after);
            }
        }
        next += 1;
    }
    assert_eq!(reached.len(), SCRIPTS.iter().map(|script| script.steps.len()).sum::<usize>());
}
