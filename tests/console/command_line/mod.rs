//! The built program, as other programs use it.

mod assignment;
mod call_log;
pub mod class;
mod outputs;
mod pack;
mod places;
mod reports;
mod simulate;
mod tables;
mod voice;

use std::io::Write;
use std::process::{Command, Stdio};

use dispatch_testing::world;
use serde_json::{Value, json};

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// Runs the program in the tests' own region and with their own table.
pub fn run(arguments: &[&str], input: &[u8]) -> Ran {
    run_bundled(&[arguments, &world::OPTIONS].concat(), input)
}

/// Runs the program on the bundled data, or on whatever `arguments` name.
pub fn run_bundled(arguments: &[&str], input: &[u8]) -> Ran {
    let data = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_dispatch-console"));
    command.args(arguments);
    if !arguments.contains(&"--data-dir") {
        command.arg("--data-dir").arg(data.path());
    }
    for display in ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"] {
        command.env_remove(display);
    }
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { status: output.status.code().unwrap(), out, err }
}

#[test]
fn code_gives_a_line_for_each_input_and_fails_if_one_is_bad() {
    let ran = run(&["code", "--json", "10", "delta", "4", "99Z", "29A1", "--vehicle"], b"");
    let lines = ran.json();
    assert_eq!(ran.status, 1);
    for (field, value) in [("code", "10D04"), ("priority", "Red"), ("disposition", "standard")] {
        assert_eq!(lines[0][field], value);
    }
    assert_eq!(lines[1]["input"], "99Z");
    assert!(lines[1]["error"].as_str().unwrap().contains("not a code"));
    assert_eq!(lines[2]["priority"], "Yellow");
    assert!(run(&["code", "9e1"], b"").out.starts_with("09E01  Purple"));
    assert_eq!(run(&["code"], b"").status, 2);
}

#[test]
fn listen_gives_a_verdict_for_each_line_however_the_file_was_saved() {
    let text = "níl sé ag análú\r\n\r\nhe collapsed\r\nit's a dead end\r\n";
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows: Vec<u8> = text.chars().map(|c| c as u8).collect();
    for (bytes, flags) in
        [(text.as_bytes(), &["listen"][..]), (&utf16, &["listen", "--as-typed"]), (&windows, &["listen"])]
    {
        let out = run(flags, bytes).out;
        let verdicts: Vec<_> = out.lines().map(|line| line.split_once('\t').unwrap().0).collect();
        assert_eq!(verdicts, ["arrest", "no", "ask", "no"]);
    }
}

#[test]
fn run_journals_an_exercise_that_debrief_reads() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.journal");
    let path = path.to_str().unwrap();
    let script = b"# an arrest\nanswer\naddress Naas\nwords collapsed, not breathing\nsend\ncode 9E1\nend\nwait 10m\nanswer\n";
    let ran = run(&["run", "-", "--journal", path], script);
    assert_eq!(ran.status, 0, "{}", ran.err);
    let arrival = ran.out.lines().find(|line| line.ends_with("NAAS1 on scene")).unwrap();
    let seconds = arrival[..2].parse::<u64>().unwrap() * 60 + arrival[3..5].parse::<u64>().unwrap();

    let debrief = &run(&["debrief", "--json", path], b"").json()[0];
    let (purple, first, second) =
        (&debrief["priorities"][0], &debrief["incidents"][0], &debrief["incidents"][1]);
    assert_eq!((&purple["priority"], &purple["incidents"]), (&json!("Purple"), &json!(1)));
    assert_eq!(purple["transport"], json!({"n": 1, "median_s": seconds, "p90_s": seconds}));
    assert_eq!((&first["id"], &first["words"]), (&json!("0001"), &json!("collapsed, not breathing")));
    assert_eq!((&second["priority"], &second["code"]), (&Value::Null, &Value::Null));
    assert!(run(&["run", "-", "--journal", path], b"").err.contains("that file exists"));
}

#[test]
fn a_bad_script_or_file_is_named_with_the_place_and_the_cause() {
    let ran = run(&["run", "-"], b"answer\n\ncode 99Z\n");
    assert_eq!(ran.status, 1);
    assert!(ran.err.contains("line 3: \"99Z\" is not a code"), "{}", ran.err);
    let ran = run(&["debrief", "missing.journal"], b"");
    assert_eq!((ran.status, ran.err.trim()), (1, "error: missing.journal: there is no such file or folder"));
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_it_says_what_to_do() {
    let ran = run_bundled(&[], b"");
    assert_eq!(ran.status, 1);
    assert!(ran.err.contains("no display") && ran.err.contains("apt install"), "{}", ran.err);
}

#[test]
fn code_gives_table_3s_outcome_at_a_pandemic_level() {
    let lines = run(&["code", "--json", "--pandemic-level", "3", "36D1", "36C1", "36A1", "17A1"], b"").json();
    let outcomes: Vec<_> = lines.iter().map(|line| line["disposition"].as_str().unwrap()).collect();
    assert_eq!(outcomes, ["transport-to-flu-centre", "own-way-to-flu-centre", "stay-in-bed", "standard"]);
    assert_eq!(run(&["code", "--pandemic-level", "4", "36D1"], b"").status, 2);
}

#[test]
fn a_page_is_never_written_over_a_spreadsheet_or_a_journal() {
    let folder = tempfile::tempdir().unwrap();
    let text = "code,incidents,arrests,interventions,medications,pre_alerts\n10D04,100,1,1,1,1\n";
    let [outcomes, journal] = ["outcomes.csv", "a.journal"].map(|name| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name).to_str().unwrap().to_owned()
    });
    for arguments in [
        ["table", "review", &outcomes, "--report", &outcomes],
        ["scenario", "pack", "free-play", "--out", &journal],
    ] {
        let ran = run(&arguments, b"");
        assert!(ran.status == 1 && ran.err.contains("ends in .html"), "{}", ran.err);
        assert_eq!(std::fs::read_to_string(arguments[4]).unwrap(), text);
    }
}
