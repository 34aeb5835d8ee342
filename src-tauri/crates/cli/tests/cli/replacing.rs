//! What writing does to the files that are there, and what a failure to print does to the status.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::process::Command;

use crate::support::{Sandbox, assert_has};

const INTO_FOLDERS: [&str; 6] = [
    "export ws.entente --format toml",
    "export ws.entente --format csv",
    "export ws.entente --format xacml",
    "export ws.entente --format datalog",
    "promote ws.entente --all",
    "versions ws.entente IUG/HelloService",
];

fn published() -> Sandbox {
    let sandbox = Sandbox::with_example("hello");
    sandbox.run("publish ws.entente --all", 0);
    sandbox
}

#[test]
fn every_file_that_would_be_lost_is_named_and_keeps_its_mode() {
    let sandbox = published();
    for (number, line) in INTO_FOLDERS.iter().enumerate() {
        let folder = format!("out{number}");
        let at = if line.starts_with("export") { " --at 2027-01-01T00:00:00Z" } else { "" };
        let line = format!("{line}{at} --out {folder}");
        sandbox.run(&line, 0);
        let written = sandbox.files(&folder);
        sandbox.run(&format!("{line} --no-replace"), 0);
        let paths = Vec::from_iter(written.keys().map(|name| format!("{folder}/{name}")));
        for path in &paths {
            fs::write(sandbox.path(path), "Ours").unwrap();
            fs::set_permissions(sandbox.path(path), Permissions::from_mode(0o600)).unwrap();
        }
        let refusal = sandbox.run(&format!("{line} --no-replace"), 2).stderr;
        assert!(sandbox.files(&folder).values().all(|bytes| bytes == b"Ours"), "{line}");
        let note = sandbox.run(&line, 0).stderr;
        assert!(sandbox.files(&folder) == written, "{line}");
        for path in &paths {
            assert_has(&refusal, path);
            assert_has(&note, path);
            assert_eq!(sandbox.path(path).metadata().unwrap().mode() & 0o777, 0o600, "{path}");
        }
    }
}

#[test]
fn a_bundle_or_a_proposal_stays_if_it_is_not_to_be_replaced() {
    let sandbox = published();
    sandbox.run("keygen --out keys --name ICV", 0);
    for line in [
        "bundle export ws.entente --out a.zip --key keys/key.pem",
        "propose ws.entente --outbound IUG --in-force --out a.xml --key keys/key.pem",
    ] {
        sandbox.run(&format!("{line} --no-replace"), 0);
        let before = sandbox.files("");
        let refusal = sandbox.json(&format!("{line} --no-replace"), 2);
        assert_eq!(refusal["error"]["code"], "already-exists");
        assert!(sandbox.files("") == before, "{line}");
    }
}

#[test]
fn the_description_that_was_read_is_replaced_only_when_asked() {
    let sandbox = Sandbox::new();
    let ours = "format = 1\nfederation = { name = 'F', token_service = 'urn:sts' }\n";
    sandbox.write("federation.toml", ours);
    let line = "export federation.toml --format toml --out .";
    assert_has(&sandbox.run(line, 2).stderr, "--replace");
    assert_eq!(sandbox.read("federation.toml"), ours);
    sandbox.run(&format!("{line} --replace"), 0);
    assert_ne!(sandbox.read("federation.toml"), ours);
    sandbox.run(line, 0);
}

#[test]
fn a_failure_to_print_fails_only_a_command_that_does_nothing_else() {
    let sandbox = published();
    for (line, status) in [
        ("undo ws.entente", 0),
        ("redo ws.entente --json", 0),
        ("withdraw ws.entente IUG/HelloService", 0),
        ("service ws.entente IUG/HelloService --state-rules true", 0),
        ("publish ws.entente IUG/HelloService", 0),
        ("log ws.entente --why 2 Because", 0),
        ("init new.entente --example hello", 0),
        ("export ws.entente --format csv --out out", 0),
        ("promote ws.entente --all --out out", 0),
        ("promote ws.entente --all", 2),
        ("publish ws.entente --all --dry-run", 2),
        ("log ws.entente", 2),
    ] {
        let before = sandbox.files("");
        let mut command = Command::new(env!("CARGO_BIN_EXE_entente"));
        let full = File::options().write(true).open("/dev/full").unwrap();
        command.args(line.split(' ')).current_dir(sandbox.path("")).stdout(full);
        let run = command.output().unwrap();
        assert_eq!(run.status.code(), Some(status), "{line}: {run:?}");
        assert_has(&String::from_utf8_lossy(&run.stderr), "cannot write the output");
        assert_eq!(sandbox.files("") != before, status == 0, "{line}");
    }
}
