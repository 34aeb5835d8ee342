//! Writes that are killed, run out of room, are forbidden or meet each other.
//!
//! A limit on file size stops a write at a known byte: its signal kills the program there, and with
//! the signal ignored the write fails as on a full disk.

use std::collections::BTreeMap;
use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Output, Stdio};

use crate::support::{Sandbox, assert_has, each, hello_wsdl};

const ENTENTE: &str = env!("CARGO_BIN_EXE_entente");

#[derive(Clone, Copy, PartialEq)]
enum Stop {
    Killed,
    Full,
}

/// Whether it succeeded although no file may grow past `blocks` of 512 bytes.
fn limited(sandbox: &Sandbox, stop: Stop, blocks: usize, line: &str) -> bool {
    let trap = if stop == Stop::Full { "trap '' XFSZ;" } else { "" };
    let script = format!("ulimit -c 0; ulimit -f {blocks}; {trap} exec \"$0\" {line}");
    let mut shell = Command::new("sh");
    let run = shell.args(["-c", &script, ENTENTE]).current_dir(sandbox.path("")).output().unwrap();
    if !run.status.success() {
        assert_eq!(run.status.code(), (stop == Stop::Full).then_some(2), "{line}: {run:?}");
    }
    run.status.success()
}

fn files(sandbox: &Sandbox, stop: Stop) -> BTreeMap<String, Vec<u8>> {
    let mut all = sandbox.files("");
    // Only a program that is killed leaves its hidden drafts behind.
    all.retain(|path, _| stop == Stop::Full || !path.contains(".entente-"));
    all
}

#[test]
fn an_edit_that_is_stopped_anywhere_is_not_made() {
    for stop in [Stop::Killed, Stop::Full] {
        let sandbox = Sandbox::with_example("hello");
        let padding = format!("<!--{}-->", "x".repeat(20_000));
        sandbox.write("large.wsdl", hello_wsdl() + &padding);
        for line in ["add ws.entente IUG large.wsdl", "publish ws.entente --all", "undo ws.entente"]
        {
            let state = || sandbox.json("log ws.entente --since 1", 0)["records"].clone();
            let entries = || sandbox.json("log ws.entente", 0)["entries"].as_array().unwrap().len();
            let (before, mut blocks) = ((state(), entries()), 1);
            while !limited(&sandbox, stop, blocks, line) {
                assert_eq!((state(), entries()), before, "{line}, at {blocks} blocks");
                blocks += 23;
            }
            assert!(blocks > 1 && entries() == before.1 + 1, "{line}");
        }
    }
}

#[test]
fn what_is_written_appears_whole_or_not_at_all() {
    for stop in [Stop::Killed, Stop::Full] {
        let sandbox = Sandbox::with_example("hello");
        sandbox.run("publish ws.entente --all", 0);
        sandbox.write("out/federation.toml", "An earlier export");
        for line in [
            "init new.entente --example hello",
            "keygen --out keys --name ICV",
            "export ws.entente --format toml --out out",
            "export ws.entente --format xlsx --out out",
            "export ws.entente --format xacml --out out",
            "export ws.entente --format report --out out",
            "promote ws.entente --all --out out",
            "versions ws.entente IUG/HelloService --out out",
            "bundle export ws.entente --out out/a.zip --key keys/key.pem --cert keys/cert.pem",
        ] {
            let (before, mut blocks) = (files(&sandbox, stop), 1);
            while !limited(&sandbox, stop, blocks, line) {
                assert!(files(&sandbox, stop) == before, "{line}, at {blocks} blocks");
                blocks = blocks * 3 + 1;
            }
            assert!(blocks > 1 && files(&sandbox, stop) != before, "{line}");
        }
    }
}

/// Permissions do not bind root, who therefore runs it as nobody.
fn unprivileged(sandbox: &Sandbox, line: &str) -> Output {
    let program = sandbox.path("entente");
    if !program.exists() {
        let copy = Command::new("cp").arg(ENTENTE).arg(&program).status();
        assert!(copy.unwrap().success());
    }
    let mut command = Command::new(&program);
    if program.metadata().unwrap().uid() == 0 {
        command.uid(65_534).gid(65_534);
    }
    command.args(line.split(' ')).current_dir(sandbox.path("")).output().unwrap()
}

#[test]
fn a_read_only_workspace_is_read_and_not_changed() {
    let sandbox = Sandbox::new();
    fs::set_permissions(sandbox.path(""), Permissions::from_mode(0o777)).unwrap();
    for (format, status) in [(2, 2), (3, 0), (4, 0), (5, 0)] {
        let (name, fixtures) = (format!("{format}.entente"), env!("CARGO_MANIFEST_DIR"));
        let kept = format!("{fixtures}/../../../fixtures/formats/{format}/federation.entente");
        let kept = fs::read(kept).unwrap();
        sandbox.write(&name, &kept);
        fs::set_permissions(sandbox.path(&name), Permissions::from_mode(0o444)).unwrap();
        let read = unprivileged(&sandbox, &format!("matrix {name}"));
        assert_eq!(read.status.code(), Some(status), "{read:?}");
        let written = unprivileged(&sandbox, &format!("undo {name}"));
        assert_eq!(written.status.code(), Some(2), "{written:?}");
        assert_has(&String::from_utf8_lossy(&written.stderr), &name);
        assert!(fs::read(sandbox.path(&name)).unwrap() == kept);
    }
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.write("out/IUG-users.csv", "Ours");
    fs::set_permissions(sandbox.path("out/IUG-users.csv"), Permissions::from_mode(0o444)).unwrap();
    let refusal = sandbox.run("export ws.entente --format csv --out out", 2).stderr;
    assert_has(&refusal, "IUG-users.csv: this file is read-only");
    assert_eq!(Vec::from_iter(sandbox.files("out").into_values()), [b"Ours"]);
}

#[test]
fn programs_that_write_at_once_each_get_their_turn() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.write("a.wsdl", hello_wsdl());
    sandbox.write("a.csv", "name,uri\nroom,urn:room\n");
    let lines = (0..6).flat_map(|n| {
        [
            format!("add ws.entente D{n} a.wsdl --new-domain"),
            format!("import ws.entente E{n} a.csv --as attributes --new-domain"),
            format!("service ws.entente IUG/HelloService --keep-issuer urn:issuer:{n}"),
            "add ws.entente Same a.wsdl --new-domain".to_owned(),
            "publish ws.entente --all".to_owned(),
        ]
    });
    let children = Vec::from_iter(lines.map(|line| start(&sandbox, &line)));
    for run in children.into_iter().map(|child| child.wait_with_output().unwrap()) {
        assert!(run.status.success(), "{run:?}");
    }
    let summaries = each(&sandbox.json("log ws.entente", 0)["entries"], "summary").to_string();
    assert_eq!(summaries.matches("to Same").count(), 1);
    sandbox.run("export ws.entente --format toml --out out", 0);
    let description = sandbox.read("out/federation.toml");
    for n in 0..6 {
        for name in [format!("D{n}"), format!("E{n}"), format!("urn:issuer:{n}")] {
            assert_has(&description, &format!("\"{name}\""));
        }
    }
}

fn start(sandbox: &Sandbox, line: &str) -> Child {
    let mut command = Command::new(ENTENTE);
    command.args(line.split(' ')).current_dir(sandbox.path(""));
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The contract is larger than SQLite's cache, so the file is written to before the commit.
#[test]
fn an_edit_that_runs_out_of_room_leaves_the_file_as_it_was_and_no_journal() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.write("large.wsdl", hello_wsdl() + &format!("<!--{}-->", "x".repeat(4_000_000)));
    let before = sandbox.files("");
    let length = before["ws.entente"].len() / 512;
    for blocks in [length / 2, length - 1, length, length + 50, 5_000] {
        assert!(!limited(&sandbox, Stop::Full, blocks, "add ws.entente IUG large.wsdl"));
        assert!(sandbox.files("") == before, "at {blocks} blocks");
    }
}

fn drafts(sandbox: &Sandbox) -> Vec<String> {
    sandbox.files("").into_keys().filter(|path| path.contains(".entente-draft-")).collect()
}

#[test]
fn the_next_run_clears_the_drafts_of_a_killed_one_and_nothing_else() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.write("there/.entente-backup", "Ours");
    for line in [
        "init new.entente --example hello",
        "export ws.entente --format toml --out new",
        "export ws.entente --format toml --out there",
        "promote ws.entente --all --out there",
    ] {
        assert!(!limited(&sandbox, Stop::Killed, 1, line) && !drafts(&sandbox).is_empty());
        sandbox.run(line, 0);
        assert_eq!(drafts(&sandbox), [""; 0], "{line}");
    }
    assert_eq!(sandbox.read("there/.entente-backup"), "Ours");
}

#[test]
fn a_program_that_is_told_to_stop_leaves_no_draft() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.write("large.wsdl", hello_wsdl() + &format!("<!--{}-->", "x".repeat(8_000_000)));
    sandbox.run("add ws.entente IUG large.wsdl", 0);
    for signal in ["INT", "TERM"] {
        let mut child = start(&sandbox, &format!("init {signal}/new.entente --from ws.entente"));
        let entries = || fs::read_dir(sandbox.path(signal)).map_or(0, Iterator::count);
        while entries() == 0 && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        if child.try_wait().unwrap().is_none() {
            let line = format!("kill -{signal} {}", child.id());
            assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
        }
        child.wait().unwrap();
        assert_eq!(Vec::from_iter(sandbox.files(signal).into_keys()), ["new.entente"]);
    }
}

#[test]
fn a_new_folder_appears_with_all_its_files_or_not_at_all() {
    for stop in [Stop::Killed, Stop::Full] {
        let sandbox = Sandbox::with_example("hello");
        fs::create_dir(sandbox.path("there")).unwrap();
        for format in ["toml", "xlsx"] {
            let folder = format!("new/{format}");
            let (line, mut blocks) = (format!("export ws.entente --format {format} --out"), 1);
            while !limited(&sandbox, stop, blocks, &format!("{line} {folder}")) {
                assert!(!sandbox.path(&folder).exists(), "{format}, at {blocks} blocks");
                blocks = blocks * 3 + 1;
            }
            sandbox.run(&format!("{line} there/{format}"), 0);
            sandbox.run(&format!("{line} there/{format}"), 0);
            let names = |folder: &str| Vec::from_iter(sandbox.files(folder).into_keys());
            assert!(blocks > 1 && names(&folder).len() > 1, "{format}");
            assert_eq!(names(&folder), names(&format!("there/{format}")));
            let mode = |folder: &str| sandbox.path(folder).metadata().unwrap().mode();
            assert_eq!(mode(&folder), mode("there"));
        }
    }
}
