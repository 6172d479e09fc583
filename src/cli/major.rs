//! The major emergencies in a debrief, as text and as JSON.

use std::io::{self, Write};

use dispatch_engine::marking::major::{measures, toll};
use dispatch_engine::room::Centre;
use dispatch_engine::room::incident::{Casualty, Major};
use dispatch_rules::text::Named;
use dispatch_rules::time::Moment;
use serde_json::{Value, json};

/// Each major emergency, with its measures and every casualty who has been triaged.
pub fn as_json(centre: &Centre) -> Vec<Value> {
    let mut all = Vec::new();
    for (incident, major) in centre.state.majors() {
        let measures = measures(centre, incident, major).into_iter();
        let measures = measures.map(|it| json!({"aim": it.aim, "found": it.found, "met": it.is_met}));
        all.push(json!({
            "incident": incident.id.to_string(),
            "what": major.outline.what,
            "began_s": seconds(major.began),
            "stage": major.stage().map(|it| it.word()),
            "measures": Vec::from_iter(measures),
            "untriaged": major.untriaged(),
            "casualties": Vec::from_iter(major.casualties.iter().map(|it| casualty(centre, major, it))),
        }));
    }
    all
}

fn casualty(centre: &Centre, major: &Major, casualty: &Casualty) -> Value {
    let (label, load) = (&casualty.label, major.load_of(casualty));
    json!({
        "number": casualty.number,
        "name": label.name,
        "age": label.age.0,
        "injury": label.injury,
        "first_category": casualty.first_category.word(),
        "category": label.category.word(),
        "triaged_s": seconds(casualty.triaged),
        "left_s": load.map(|it| seconds(it.left)),
        "arrived_s": load.and_then(|it| it.arrived).map(seconds),
        "hospital": load.map(|it| &centre.region[it.hospital].name),
        "had_no_place": casualty.had_no_place,
        "outcome": casualty.outcome.map(|it| it.word()),
    })
}

fn seconds(at: Moment) -> u64 {
    at.elapsed().as_seconds()
}

/// Prints each major emergency's measures, and what became of its casualties.
pub fn print(out: &mut impl Write, centre: &Centre) -> io::Result<()> {
    for (incident, major) in centre.state.majors() {
        writeln!(out, "{} {}: {} casualties", incident.id, major.outline.what, major.outline.casualties)?;
        for it in measures(centre, incident, major) {
            writeln!(out, "  {:<8} {}: {}", if it.is_met { "Met" } else { "Not met" }, it.aim, it.found)?;
        }
        for (what, count) in toll(major) {
            writeln!(out, "  {what}: {count}")?;
        }
        writeln!(out)?;
    }
    Ok(())
}
