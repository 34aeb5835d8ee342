//! An open workspace whose file is moved over, copied over or taken away.

use std::fs;
use std::path::{Path, PathBuf};

use entente_core::ErrorCode;
use entente_core::changes::Edit;
use entente_core::io::workspace::Workspace;
use entente_core::model::{Domain, Federation, Settings};
use tempfile::TempDir;

fn add(name: &str) -> Edit {
    Edit::Add { record: Domain::new(name).into() }
}

fn names(workspace: &Workspace) -> Vec<&str> {
    workspace.federation().all::<Domain>().map(|(_, domain)| domain.name.as_str()).collect()
}

/// A workspace with the domain `ours`, and a copy from before that which got `theirs` instead.
fn diverged(theirs: &[&str]) -> (TempDir, Workspace, PathBuf) {
    let folder = TempDir::new().unwrap();
    let (path, copy) = (folder.path().join("a.entente"), folder.path().join("b.entente"));
    let empty = Federation::new(Settings::new("F", "urn:sts")).unwrap();
    let mut workspace = Workspace::create(&path, &empty).unwrap();
    fs::copy(&path, &copy).unwrap();
    workspace.apply(add("ours")).unwrap();
    assert_eq!(workspace.refresh(), Ok(false));
    for name in theirs {
        Workspace::open(&copy).unwrap().apply(add(name)).unwrap();
    }
    (folder, workspace, copy)
}

const WAYS: [fn(&Path, &Path); 2] =
    [|from, to| fs::rename(from, to).unwrap(), |from, to| fs::copy(from, to).map(drop).unwrap()];

#[test]
fn the_other_file_is_read_whether_its_history_is_shorter_as_long_or_longer() {
    for put in WAYS {
        for theirs in [&[][..], &["mine"], &["a", "b", "c"]] {
            let (_folder, mut workspace, copy) = diverged(theirs);
            let version = workspace.version();
            put(&copy, workspace.path());
            assert_eq!((workspace.refresh(), workspace.refresh()), (Ok(true), Ok(false)));
            assert_eq!((names(&workspace), workspace.replacements()), (theirs.to_vec(), 1));
            assert!(workspace.version() > version);
            workspace.apply(add("later")).unwrap();
            assert_eq!(names(&Workspace::open(workspace.path()).unwrap()), names(&workspace));
        }
    }
}

#[test]
fn a_change_that_was_meant_for_the_old_file_is_refused() {
    for put in WAYS {
        let (_folder, mut workspace, copy) = diverged(&["mine"]);
        let id = workspace.federation().find_domain("ours").unwrap();
        put(&copy, workspace.path());
        let refusal = workspace.apply(Edit::Remove { id, cascade: true }).unwrap_err();
        assert_eq!((refusal.code, names(&workspace)), (ErrorCode::Stale, vec!["mine"]));
    }
}

#[test]
fn what_is_no_workspace_is_an_error_until_one_is_back() {
    for put in WAYS {
        let (_folder, mut workspace, copy) = diverged(&[]);
        let whole = fs::read(workspace.path()).unwrap();
        for bytes in [&b""[..], b"<<<<<<< ours", &whole[..whole.len() / 2]] {
            fs::write(&copy, bytes).unwrap();
            put(&copy, workspace.path());
            assert!(workspace.refresh().is_err() && workspace.apply(add("x")).is_err());
            assert!(fs::read(workspace.path()).unwrap() == bytes);
        }
        fs::remove_file(workspace.path()).unwrap();
        assert_eq!(workspace.refresh().unwrap_err().code, ErrorCode::Io);
        fs::write(workspace.path(), whole).unwrap();
        assert_eq!((workspace.refresh(), workspace.replacements()), (Ok(false), 0));
    }
}
