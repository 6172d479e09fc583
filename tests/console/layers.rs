//! Reads the sources, and holds them to the shape that `docs/architecture.md` describes.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::project::{in_project, sources};

const CRATES: [&str; 8] = ["rules", "geo", "osm", "engine", "exercise", "speech", "voice", "ui"];

/// A module's path within its crate.
type Module = Vec<String>;

fn sources_of(name: &str) -> Vec<(PathBuf, String)> {
    let without_tests = |(path, text): (PathBuf, String)| {
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap_or_default();
        let lines = code.lines().map(|line| if line.trim_start().starts_with("//") { "" } else { line });
        (path, lines.collect::<Vec<_>>().join("\n"))
    };
    let all = sources(&in_project(&format!("crates/{name}/src")));
    let is_a_test =
        |path: &Path| path.ends_with("tests.rs") || path.parent().is_some_and(|it| it.ends_with("tests"));
    all.into_iter().filter(|(path, _)| !is_a_test(path)).map(without_tests).collect()
}

#[track_caller]
fn assert_never_says(files: &[(PathBuf, String)], banned: &[&str]) {
    assert!(!files.is_empty());
    for (path, text) in files {
        for (number, line) in (1..).zip(text.lines()) {
            assert!(!banned.iter().any(|it| line.contains(it)), "{}:{number}: {line}", path.display());
        }
    }
}

#[test]
fn the_core_touches_no_file_socket_or_wall_clock() {
    for name in ["rules", "geo", "engine"] {
        assert_never_says(&sources_of(name), &["std::fs", "std::net", "Instant", "SystemTime", "::now()"]);
    }
}

#[test]
fn applying_a_change_reads_no_rule_set() {
    let mut recorded = sources_of("engine");
    recorded.retain(|(path, _)| path.parent().is_some_and(|it| it.ends_with("room/incident")));
    assert_never_says(&recorded, &["RuleSet", "Centre", ".parse()"]);
}

#[test]
fn panes_and_commands_get_their_aids_from_the_seats_view() {
    let mut commands = sources_of("exercise");
    commands.retain(|(path, _)| path.components().any(|it| it.as_os_str() == "commands"));
    let aids = ["recommendation::of(", "interview::suggestion(", "case::services_to_ask("];
    assert_never_says(&[sources_of("ui"), commands].concat(), &aids);
}

/// Each path in a `use` tree such as `a::{b, c::D}`.
fn paths_in(tree: &str) -> Vec<Module> {
    let (mut paths, mut path, mut opened) = (Vec::new(), Vec::new(), Vec::new());
    for piece in tree.split_inclusive(['{', '}', ',']) {
        let names = piece.trim_end_matches(['{', '}', ',']).split(" as ").next().unwrap_or_default();
        let names: Module =
            names.split("::").map(str::trim).filter(|it| !it.is_empty()).map(String::from).collect();
        if piece.ends_with('{') {
            opened.push(path.len());
            path.extend(names);
            continue;
        }
        if !names.is_empty() {
            paths.push([path.clone(), names].concat());
        }
        if piece.ends_with('}') {
            path.truncate(opened.pop().unwrap_or_default());
        }
    }
    paths
}

/// What a file imports, as paths from the root of its crate.
fn imports(module: &Module, text: &str) -> Vec<Module> {
    let trees = text
        .split(';')
        .filter_map(|it| Some(it.split_once("use ").filter(|(before, _)| !before.contains('"'))?.1));
    let from_the_root = |path: Module| {
        let ups = path.iter().take_while(|it| *it == "super").count();
        match path[0].as_str() {
            "crate" => path[1..].to_vec(),
            "self" => [module, &path[1..]].concat(),
            _ => [&module[..module.len().saturating_sub(ups)], &path[ups..]].concat(),
        }
    };
    trees.flat_map(paths_in).map(from_the_root).collect()
}

/// Each pair of neighbouring modules of which the first imports from the second.
fn imports_between_neighbours(files: &BTreeMap<Module, Vec<Module>>) -> BTreeSet<(Module, Module)> {
    let mut edges = BTreeSet::new();
    for (module, paths) in files {
        for path in paths {
            let depth = module.iter().zip(path).take_while(|(a, b)| a == b).count();
            if depth == module.len() || depth == path.len() {
                continue;
            }
            // A name that their parent only passes on belongs to the module that it came from.
            let passed_on = files.get(&path[..depth]).into_iter().flatten().find(|it| {
                it.len() > depth + 1 && it.starts_with(&path[..depth]) && it.last() == Some(&path[depth])
            });
            let target = [Some(path), passed_on]
                .into_iter()
                .flatten()
                .map(|it| &it[..=depth])
                .find(|it| files.contains_key(*it));
            if let Some(target) = target.filter(|it| **it != module[..=depth]) {
                edges.insert((module[..=depth].to_vec(), target.to_vec()));
            }
        }
    }
    edges
}

/// The modules that import themselves by way of their neighbours. Files within one folder may.
fn circles(files: &BTreeMap<Module, Vec<Module>>) -> Vec<String> {
    let edges = imports_between_neighbours(files);
    let is_a_folder =
        |module: &Module| files.keys().any(|it| it.len() > module.len() && it.starts_with(module));
    let reaches_itself = |start: &Module| {
        let (mut seen, mut next) = (BTreeSet::new(), vec![start]);
        while let Some(at) = next.pop() {
            next.extend(edges.iter().filter(|(from, to)| from == at && seen.insert(to)).map(|(_, to)| to));
        }
        seen.contains(start)
    };
    let held = files.keys().filter(|it| it.len() == 1 || is_a_folder(it));
    held.filter(|it| reaches_itself(it)).map(|it| it.join("::")).collect()
}

#[test]
fn imports_run_one_way_between_folders() {
    for name in CRATES {
        let root = in_project(&format!("crates/{name}/src"));
        let read = |(path, text): (PathBuf, String)| {
            let parts = path.strip_prefix(&root).unwrap().with_extension("");
            let parts = parts.iter().map(|it| it.to_string_lossy().into_owned());
            let module: Module = parts.filter(|it| it != "mod" && it != "lib").collect();
            let imports = imports(&module, &text);
            (module, imports)
        };
        assert_eq!(circles(&sources_of(name).into_iter().map(read).collect()), [""; 0], "in {name}");
    }
}

#[test]
fn a_circle_is_found_even_through_a_name_that_a_parent_passes_on() {
    let file = |module: &str, text: &str| {
        let module: Module = module.split_terminator('/').map(String::from).collect();
        (module.clone(), imports(&module, text))
    };
    let files = [
        file("", "pub use a::Thing;"),
        file("a", "use crate::{b::inner::{X, Y}, c};"),
        file("b", ""),
        file("b/inner", "use super::super::Thing;"),
        file("c", "use std::fmt;"),
    ];
    assert_eq!(circles(&files.into()), ["a", "b"]);
}
