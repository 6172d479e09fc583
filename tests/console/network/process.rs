//! `host`, as a process of its own.

use std::io::{BufRead, BufReader, read_to_string};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use dispatch_engine::room::Post;
use dispatch_exercise::net::Invitation;
use dispatch_testing::{town, world};

use super::Person;

pub struct Process {
    child: Child,
    pub told: serde_json::Value,
}

impl Process {
    pub fn program() -> Command {
        Command::new(env!("CARGO_BIN_EXE_dispatch-console"))
    }

    pub fn host(mut program: Command, folder: &Path, arguments: &[&str]) -> Self {
        program.args(["host", "--json", "--bind", "127.0.0.1:0", "--data-dir"]).arg(folder).args(arguments);
        program.args(if arguments.contains(&"--region") { &[][..] } else { &world::OPTIONS });
        let child = program.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut process = Self { child, told: serde_json::Value::Null };
        let line = BufReader::new(process.child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        process.told = serde_json::from_str(&line).unwrap();
        process
    }

    pub fn text(&self, name: &str) -> String {
        self.told[name].as_str().unwrap().into()
    }

    pub fn call_taker(&self) -> Person {
        let (address, code) = (self.text("address").parse().unwrap(), self.text("code"));
        Person::join(Invitation { address, code, name: "Aoife".into(), post: Post::CallTaker }).unwrap()
    }

    /// Its exit status, and what it wrote to standard error.
    pub fn end(mut self) -> (Option<i32>, String) {
        let said = read_to_string(self.child.stderr.take().unwrap()).unwrap();
        (self.child.wait().unwrap().code(), said)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn a_seat_that_lacks_the_street_map_gets_it_from_the_host() {
    // Another process imports a town of its own, so that this one has never had the map.
    let folder = tempfile::tempdir().unwrap();
    let (extract, region) =
        (town::extract_in(folder.path(), dispatch_geo::Point(12.0, 30.0)), folder.path().join("town"));
    let mut import = Process::program();
    assert!(
        import
            .args(["region", "import"])
            .arg(extract)
            .arg("--out")
            .arg(&region)
            .output()
            .unwrap()
            .status
            .success()
    );
    let host = Process::host(
        Process::program(),
        folder.path(),
        &["--scenario", "free-play", "--region", region.to_str().unwrap()],
    );
    let aoife = host.call_taker();
    let found = aoife.exercise.centre().region.look_up("30 mill ln", "");
    assert_eq!(found.sure().unwrap().address.as_ref().unwrap().name, "30 Mill Lane");
}
