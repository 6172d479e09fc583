//! `debrief`: the marks and figures of a journalled exercise, and its reports.

use std::io;
use std::io::Write;
use std::path::{Path, PathBuf};

use dispatch_engine::marking::{Debrief, Marks, describe_target};
use dispatch_engine::patients::{ABOUT_THE_ESTIMATES, Story};
use dispatch_engine::room::incident::Gravity;
use dispatch_engine::room::state::Note;
use dispatch_exercise::assessment::{Checked, check};
use dispatch_exercise::files::FileError;
use dispatch_exercise::files::journal::Journal;
use dispatch_exercise::files::output::is_same_place;
use dispatch_exercise::files::reports::{Kind, Reports};
use dispatch_exercise::ranking::Ranked;
use dispatch_exercise::session::Live;
use dispatch_rules::TRAINING_ONLY;
use dispatch_rules::text::Named;
use dispatch_rules::time::Span;

use super::{Failure, Shared, assignment, json_line, major, tell, tell_of_copy};

/// The arguments of `debrief`.
#[derive(clap::Args)]
pub struct Options {
    /// An exercise's .journal file
    journal: PathBuf,
    /// Write the whole debrief as one web page, to print on A4
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    /// Write a row per incident, with names, marks, findings and what was typed, to a .csv file
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
    /// Write the same rows to an .xlsx file
    #[arg(long, value_name = "OUT")]
    xlsx: Option<PathBuf>,
    /// Write the de-identified return, as .csv or .xlsx: codes, times, counties and age bands, and no typed text
    #[arg(long, value_name = "OUT")]
    phecc: Option<PathBuf>,
    /// Write a web page with a sheet of A4 for each person: their result and skills, with lines to sign
    #[arg(long, value_name = "OUT")]
    sign_off: Option<PathBuf>,
    /// Mark the work as this version would, in place of the marks that were given. The journal is not changed
    #[arg(long)]
    afresh: bool,
}

/// The JSON of `debrief --json`.
#[derive(serde::Serialize)]
struct WholeDebrief {
    #[serde(flatten)]
    debrief: Debrief,
    major_emergencies: Vec<serde_json::Value>,
}

impl Options {
    /// The reports that were asked for. One bad name stops them all.
    fn wanted(&self, shared: &Shared) -> Result<Vec<(Kind, &Path)>, FileError> {
        let all = [
            (Kind::Report, &self.html),
            (Kind::SignOff, &self.sign_off),
            (Kind::Incidents, &self.csv),
            (Kind::Incidents, &self.xlsx),
            (Kind::Phecc, &self.phecc),
        ];
        let wanted: Vec<_> =
            all.into_iter().filter_map(|(kind, path)| Some((kind, path.as_deref()?))).collect();
        for (index, (kind, path)) in wanted.iter().enumerate() {
            shared.check_output(path, kind.file_kind(), [])?;
            if wanted[..index].iter().any(|(_, other)| is_same_place(other, path)) {
                return Err(FileError::new(
                    path,
                    "two reports cannot go in one file. Give each its own name",
                ));
            }
        }
        Ok(wanted)
    }
}

/// Reads the journal, writes the reports that were asked for, and prints the debrief.
pub fn run(options: &Options, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    let wanted = options.wanted(shared)?;
    // A region that is named is opened first, so that the journal finds its street map there.
    let _region = shared.region.is_some().then(|| shared.region()).transpose()?;
    let journal = Journal::read(&options.journal)?;
    if let Some(loss) = &journal.loss {
        tell("warning", loss);
    }
    let assignments = assignment::own_assignments(shared);
    let Checked { mut exercise, is_withheld, .. } = check(&journal, &options.journal, &assignments)?;
    if is_withheld {
        return Err(FileError::new(&options.journal, Checked::WITHHELD).into());
    }
    if options.afresh {
        if exercise.lacks_its_map().is_some() {
            tell(
                "warning",
                "This machine lacks the journal's street map, so drives that were not made are estimated.",
            );
        }
        exercise.mark_afresh();
    }
    if options.html.is_some() && exercise.lacks_a_baseline() {
        exercise.note_unsaved(Note::Baseline(exercise.colleagues_outcome()));
    }
    let patients = exercise.patients();
    for (kind, path) in wanted {
        tell_of_copy(&Reports { patients: patients.clone(), ..exercise.reports(None) }.write(kind, path)?);
        tell("saved", path.display());
    }
    show_with(&exercise, patients, shared, out)
}

/// Prints an exercise's debrief, as text or JSON.
pub fn show(exercise: &Live, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    show_with(exercise, exercise.patients(), shared, out)
}

fn show_with(
    exercise: &Live,
    patients: Vec<Story>,
    shared: &Shared,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let (mut debrief, vetting) = (Debrief { patients, ..exercise.debrief() }, exercise.vetting());
    if vetting.assignment.is_some() {
        vetting.flags.iter().for_each(|it| tell("flag", format!("{}. {}", it.kind, it.detail)));
    }
    if !vetting.counts() {
        (debrief.score, debrief.result) = (None, "not-counted");
    }
    if !shared.json {
        return Ok(print(out, exercise, &debrief)?);
    }
    Ok(json_line(out, &WholeDebrief { debrief, major_emergencies: major::as_json(exercise.centre()) })?)
}

fn print(out: &mut impl Write, exercise: &Live, debrief: &Debrief) -> io::Result<()> {
    let rules = &exercise.centre().rules;
    let clock = |seconds: Option<u64>| seconds.map_or("-".into(), |seconds| Span::seconds(seconds).clock());
    let (title, length) = (&exercise.heading.title, clock(Some(debrief.duration_s)));
    writeln!(out, "{title}, {length}. {}.\n{TRAINING_ONLY}.\n", rules.describe())?;
    print_result(out, exercise, &debrief.marks)?;
    print_findings(out, exercise, &debrief.marks)?;
    major::print(out, exercise.centre())?;
    print_patients(out, &debrief.patients)?;
    for figures in debrief.priorities.iter().filter(|it| it.incidents + it.missed > 0) {
        let (priority, incidents, waiting, missed) =
            (&figures.priority, figures.incidents, figures.waiting, figures.missed);
        writeln!(
            out,
            "{priority}: {incidents} in all, {waiting} still waiting, {missed} past the target{}",
            if missed > incidents { " before being upgraded" } else { "" }
        )?;
        let targets = rules.priority(figures.rank);
        for (name, times, target) in [
            ("First help", &figures.first_help, &targets.first_help),
            ("Transport", &figures.transport, &targets.transport),
        ] {
            let target =
                describe_target(target).map(|target| format!(" (target: {target})")).unwrap_or_default();
            writeln!(out, "  {name:<11} {}{target}", times.describe().unwrap_or("no arrivals".into()))?;
        }
    }
    debrief.transfers.describe().iter().try_for_each(|line| writeln!(out, "{line}"))?;
    writeln!(out, "EMT escalations: {}\n", debrief.emt_escalations)?;
    writeln!(out, "Call  Priority  Code    T3       T5       First help  Transport  Place")?;
    for it in &debrief.incidents {
        let [priority, code, place] =
            [&it.priority, &it.code, &it.place].map(|text| text.as_deref().unwrap_or("-"));
        let [t3, t5, help, transport] =
            [it.stamps_s[3], it.stamps_s[5], it.first_help_s, it.transport_s].map(clock);
        writeln!(
            out,
            "{}  {priority:<9} {code:<7} {t3:<8} {t5:<8} {help:<11} {transport:<10} {place}",
            it.id
        )?;
    }
    Ok(())
}

fn print_result(out: &mut impl Write, exercise: &Live, marks: &Marks) -> io::Result<()> {
    if !exercise.vetting().counts() {
        return writeln!(out, "This result does not count.");
    }
    let (standing, is_finished) = (marks.standing(), exercise.centre().state.finished);
    let score = standing.score.map(|it| format!(", {it} of 100")).unwrap_or_default();
    writeln!(out, "{}{score}. {}", standing.verdict.for_the_record(is_finished), standing.why)?;
    marks.caveat().iter().try_for_each(|caveat| writeln!(out, "{caveat}"))
}

/// Prints the findings by fault, the most harmful first, so that what is expected is said once.
fn print_findings(out: &mut impl Write, exercise: &Live, marks: &Marks) -> io::Result<()> {
    for group in exercise.ranked(marks) {
        let fault = group[0].finding.fault;
        let section = exercise.centre().rules.cite(fault.rule()).section();
        writeln!(out, "\n{fault}\n  {} ({section})", fault.expected())?;
        for Ranked { work, finding, .. } in group {
            let (at, call) =
                (finding.at.elapsed().clock(), work.incident.map_or("-".into(), |id| id.to_string()));
            let grade = if finding.stands() { finding.grade.word() } else { "overruled" };
            writeln!(out, "  {at} {call} ({grade}) {}", finding.happened)?;
            if let Some(ruling) = &finding.ruling {
                writeln!(out, "    Trainer: {}", ruling.comment.replace(char::is_control, " "))?;
            }
        }
    }
    writeln!(out)
}

/// Prints the story of each patient whose life was in danger, or who has an estimate.
fn print_patients(out: &mut impl Write, patients: &[Story]) -> io::Result<()> {
    let mut stories =
        patients.iter().filter(|it| it.gravity >= Gravity::Critical || it.chance.is_some()).peekable();
    if stories.peek().is_some() {
        writeln!(out, "{ABOUT_THE_ESTIMATES}\n")?;
    }
    for story in stories {
        writeln!(out, "{} {}\n  {}", story.incident, story.name, story.times())?;
        if let Some((estimate, chances)) = story.estimate.zip(story.chances()) {
            writeln!(out, "  {estimate}: {chances}")?;
        }
        story.words.iter().try_for_each(|it| writeln!(out, "  {it}"))?;
        writeln!(out)?;
    }
    Ok(())
}
