//! `class`: one table of results from a folder of journals.

use std::io::{self, Write};
use std::path::PathBuf;

use dispatch_exercise::class::{Class, CohortTable, Column, Member, Reading, Row};
use dispatch_exercise::files::output::FileKind;
use dispatch_rules::text::{Named, excerpt, fold, list};
use serde_json::{Value, json};

use super::{Failure, Shared, json_line, tell, tell_of_copy};

/// The arguments of `class`.
#[derive(clap::Args)]
pub struct Options {
    /// A folder of up to 2,000 journals, in subfolders or not. It is only read [default: your records]
    folder: Option<PathBuf>,
    /// Write the table to this file too: .csv, .tsv or .xlsx
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
    /// Write a web page with one sign-off for each person, across all that their cohort has to pass
    #[arg(long, value_name = "OUT")]
    sign_off: Option<PathBuf>,
    /// The cohort to sign off [default: the one with the most journals in the folder]
    #[arg(long, value_name = "NAME", requires = "sign_off")]
    cohort: Option<String>,
    /// Copy the journals to your records, beside your hosted sittings
    #[arg(long, requires = "folder")]
    keep: bool,
}

/// Prints the class's table, and writes it to a file if asked.
pub fn run(options: &Options, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    if let Some(path) = &options.csv {
        shared.check_output(path, FileKind::Class, [])?;
    }
    if let Some(path) = &options.sign_off {
        shared.check_output(path, FileKind::Page, [])?;
    }
    let folder = options.folder.clone().unwrap_or_else(|| shared.folder().records_path());
    let class = Class::read(&folder, &shared.folder(), &Reading::default())?;
    let cohorts = class.cohorts();
    for problem in &class.unreadable {
        tell("warning", problem);
    }
    // The records may rightly be empty, with everyone still to hand in.
    if class.rows.is_empty() && (options.folder.is_some() || cohorts.is_empty()) {
        return Err(Failure::said(format!("{}: it has no journal that can be read.", folder.display())));
    }
    if let Some(path) = &options.csv {
        tell_of_copy(&class.export(path)?);
    }
    if let Some(path) = &options.sign_off {
        let is_meant =
            |it: &&CohortTable| options.cohort.as_ref().is_none_or(|name| fold(name) == fold(&it.name));
        let cohort = cohorts
            .iter()
            .find(is_meant)
            .ok_or_else(|| Failure::said("no assignment has that cohort. `assignment list` names them."))?;
        tell_of_copy(&cohort.write_sign_offs(&cohort.members, path)?);
        tell("saved", path.display());
    }
    if options.keep {
        let journals: Vec<PathBuf> = class.rows.iter().map(|it| it.attempt.journal.clone()).collect();
        tell("journals added to your records", shared.folder().keep_records(&journals)?);
    }
    let named: Vec<&CohortTable> = cohorts.iter().filter(|it| !it.name.is_empty()).collect();
    if shared.json {
        let mut all = as_json(&class);
        all["cohorts"] = named.into_iter().map(cohort_as_json).collect();
        return Ok(json_line(out, &all)?);
    }
    print(out, &class)?;
    Ok(named.into_iter().try_for_each(|it| print_cohort(out, it))?)
}

fn cohort_as_json(cohort: &CohortTable) -> Value {
    let person = |member: &Member| {
        json!({
            "name": member.name,
            "passed": member.passed(),
            "complete": cohort.is_complete(member),
            "not_handed_in": cohort.missing(member),
            "weak_skills": member.weak_skills().iter().map(|it| it.competence.word()).collect::<Vec<_>>(),
        })
    };
    json!({
        "name": cohort.name,
        "required": cohort.requirements.iter().map(|it| &it.title).collect::<Vec<_>>(),
        "people": cohort.members.iter().map(person).collect::<Value>(),
    })
}

fn print_cohort(out: &mut impl Write, cohort: &CohortTable) -> io::Result<()> {
    writeln!(out, "\n{}", excerpt(&cohort.name))?;
    let titles = cohort.requirements.iter().map(|it| excerpt(&it.title));
    let headings = ["Name".into()].into_iter().chain(titles).chain(["Weak skills".into()]).collect();
    let rows = cohort.members.iter().map(|member| {
        let standings = (0..cohort.requirements.len()).map(|at| member.standing_in_words(at));
        let weak = list(member.weak_skills().iter().map(|it| it.competence), "and");
        [excerpt(&member.name)].into_iter().chain(standings).chain([weak]).collect()
    });
    print_columns(out, &[headings].into_iter().chain(rows).collect::<Vec<_>>())
}

fn as_json(class: &Class) -> Value {
    let row = |row: &Row| {
        let (attempt, vetting) = (&row.attempt, &row.sheet.vetting);
        json!({
            "name": row.name, "scenario": attempt.scenario, "title": attempt.title, "mode": attempt.mode.word(),
            "date": attempt.date, "score": row.score(),
            "result": if vetting.counts() { attempt.verdict.word() } else { "not-counted" },
            "record": vetting.basis.word(),
            "assignment": vetting.assignment.as_ref().map(|it| it.short()),
            "flags": vetting.flags.iter().map(|it| json!({"flag": it.kind.word(), "detail": it.detail})).collect::<Value>(),
            "overruled": row.sheet.overruled,
            "critical_findings": row.critical, "weakest_skill": row.weakest().map(Named::word),
            "second_try": attempt.second_try, "unfinished": row.unfinished, "damage": row.loss,
            "file": class.place_of(&attempt.journal),
            "copies": row.copies.iter().map(|it| class.place_of(it)).collect::<Vec<_>>(),
        })
    };
    let skills = class.weakest_skills().into_iter();
    let skills =
        skills.map(|it| json!({"skill": it.competence.word(), "right": it.right, "tested": it.tested}));
    let unreadable =
        class.unreadable.iter().map(|it| json!({"file": class.place_of(&it.path), "cause": it.cause()}));
    json!({
        "rows": class.rows.iter().map(row).collect::<Value>(),
        "weakest_skills": skills.collect::<Value>(),
        "unreadable": unreadable.collect::<Value>(),
    })
}

fn print(out: &mut impl Write, class: &Class) -> io::Result<()> {
    let weakest = class.weakest_skills();
    if !weakest.is_empty() {
        writeln!(out, "The class's weakest skills:")?;
        weakest
            .iter()
            .try_for_each(|it| writeln!(out, "  {}: {} of {} right", it.competence, it.right, it.tested))?;
        writeln!(out)?;
    }
    let headings = Column::ALL.iter().map(ToString::to_string).collect();
    let rows = class.rows.iter().map(|row| Column::ALL.iter().map(|it| excerpt(&row.text(*it))).collect());
    let lines: Vec<Vec<String>> = [headings].into_iter().chain(rows).collect();
    print_columns(out, &lines)?;
    for row in class.rows.iter().filter(|it| !it.flags().is_empty()) {
        writeln!(out, "\n{}, in {}:", excerpt(&row.name), class.place_of(&row.attempt.journal))?;
        row.flags().iter().try_for_each(|flag| writeln!(out, "  {flag}"))?;
    }
    Ok(())
}

/// Prints lines of cells, each column as wide as its widest.
fn print_columns(out: &mut impl Write, lines: &[Vec<String>]) -> io::Result<()> {
    let width = |at: usize| lines.iter().map(|line| line[at].chars().count()).max().unwrap_or_default();
    let widths: Vec<usize> = (0..lines.first().map_or(0, Vec::len)).map(width).collect();
    lines.iter().try_for_each(|line| {
        let cells: Vec<_> = line.iter().zip(&widths).map(|(text, width)| format!("{text:<width$}")).collect();
        writeln!(out, "{}", cells.join("  ").trim_end())
    })
}
