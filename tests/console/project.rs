//! What holds the code and the docs in shape.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use dispatch_exercise::commands::{CATALOGUE, Group};
use dispatch_rules::rule_set::reference::CHAPTERS;
use dispatch_rules::text::Named;

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: PathBuf| match path.is_dir() {
        true => sources(&path),
        false if path.extension().is_none_or(|it| it != "rs") => Vec::new(),
        false => vec![(path.clone(), std::fs::read_to_string(path).unwrap().replace("\r\n", "\n"))],
    };
    paths.flat_map(read).collect()
}

#[test]
fn every_rule_has_a_test() {
    let tests = sources(&in_project("crates/exercise/tests/exercise/standard"));
    let names = tests.iter().flat_map(|(_, text)| text.split("#[test]\nfn ").skip(1));
    let ids: Vec<&str> = names.flat_map(|name| name.split(['_', '(']).take(3)).collect();
    for entry in CHAPTERS.iter().flat_map(|chapter| &chapter.entries) {
        let id = format!("{:?}", entry.rule).to_lowercase();
        assert!(ids.contains(&id.as_str()), "no test is named for {id}");
    }
}

/// Checks the part of a page that follows its marker, or with `UPDATE_DOCS=1` writes it.
fn assert_generated(page: &str, generated: &str) {
    const MARKER: &str = "<!-- Generated from here on: UPDATE_DOCS=1 cargo test docs -->\n";
    let text = std::fs::read_to_string(in_project(page)).unwrap().replace("\r\n", "\n");
    let (written, rest) = text.split_once(MARKER).unwrap();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(in_project(page), format!("{written}{MARKER}{generated}")).unwrap();
    }
    assert!(rest == generated, "{page} is out of date. Run: UPDATE_DOCS=1 cargo test docs");
}

#[test]
fn the_docs_have_the_consoles_rules_reference() {
    let mut page = String::new();
    for chapter in CHAPTERS.iter() {
        writeln!(page, "\n## {}", chapter.title).unwrap();
        for entry in &chapter.entries {
            writeln!(page, "\n### {:?} {} ({})\n\n{}", entry.rule, entry.title, entry.section, entry.text)
                .unwrap();
            for reading in &entry.readings {
                writeln!(page, "\n**Our reading:** {reading}").unwrap();
            }
        }
    }
    assert_generated("docs/rules.md", &page);
}

#[test]
fn the_docs_have_every_command_and_key() {
    let mut page = String::new();
    for group in Group::ALL {
        writeln!(page, "\n## {group}\n\n| Command | Key | Does |\n|---|---|---|").unwrap();
        for entry in CATALOGUE.iter().filter(|entry| entry.group == *group) {
            writeln!(
                page,
                "| `{}` | {} | {} |",
                entry.usage(),
                entry.usual_key.unwrap_or_default(),
                entry.help
            )
            .unwrap();
        }
    }
    assert_generated("docs/commands.md", &page);
}
