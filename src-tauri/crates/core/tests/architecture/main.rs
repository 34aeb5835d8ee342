//! Keeps `docs/architecture.md` true.

#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

mod imports;
mod layers;

use std::path::Path;

use imports::Crate;

const NONE: [&str; 0] = [];

/// The core, the gateway, the log, the command line and the shell, in that order.
fn crates() -> [Crate; 5] {
    ["src", "../gateway/src", "../log/src", "../cli/src", "../../src"]
        .map(|folder| Crate::at(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)))
}

#[test]
fn no_files_or_folders_import_each_other() {
    for each in crates() {
        assert!(each.sources.len() > 1);
        assert_eq!(each.loops(layers::is_released), NONE);
    }
}

#[test]
fn each_layer_of_the_core_knows_only_what_it_may() {
    let [core, ..] = crates();
    assert!(layers::LAYERS.iter().all(|layer| core.sources.contains_key(&vec![layer.to_string()])));
    assert_eq!(layers::faults(&core), NONE);
}

#[test]
fn the_programs_reach_files_only_through_operations_and_use_no_former_path() {
    let is_allowed = |first: &str| {
        (layers::LAYERS.contains(&first) && first != "io")
            || ["Error", "ErrorCode", "Place", "Result"].contains(&first)
    };
    let mut faults = Vec::new();
    for each in &crates()[1..] {
        for file in each.sources.keys() {
            let mut paths = each.paths_in(file);
            paths.retain(|path| path[0] == "entente_core" && !is_allowed(&path[1]));
            faults.extend(paths.iter().map(|it| format!("{}: {}", file.join("/"), it.join("::"))));
        }
    }
    assert_eq!(faults, NONE);
}

#[test]
fn a_loop_is_found_however_it_is_written() {
    let loops = |first: &str, second: &str| {
        let folders = [("lib.rs", ""), ("a/mod.rs", "pub use x::X;"), ("b/mod.rs", "")];
        let files = [("a/x.rs", first), ("a/y.rs", second), ("b/z.rs", "use crate::a::y::Y;")];
        Crate::of(folders.into_iter().chain(files)).loops(|_| false)
    };
    assert_eq!(loops("use super::y::Y;", "pub(in crate::a) mod tests { use super::*; }"), NONE);
    for back in [
        "use super::x::X;",
        "use crate::{a::{x::{self, X}}};",
        r#"fn f() { format!("{}", crate::a::x::X); }"#,
        "mod inner { use super::super::x::*; }",
    ] {
        assert_eq!(loops("use super::y::Y;", back), ["a/x, a/y import each other"], "{back}");
    }
    assert_eq!(loops("use crate::b::z::Z;", ""), ["a, b import each other"]);
    assert_eq!(loops("", "use super::X;"), ["a/y imports from its parent"]);
}

#[test]
fn a_layer_that_knows_too_much_is_found() {
    let faults = |file: &str, text: &str| {
        let model = ("model/mod.rs", "struct Federation;");
        let io = ("io/mod.rs", "impl Federation { fn save(&self) {} }");
        layers::faults(&Crate::of([model, io, (file, text)]))
    };
    assert_eq!(faults("operations/a.rs", "use crate::io::X; fn f() { fed.save() }"), NONE);
    assert_eq!(faults("analysis/a.rs", "use crate::io::X;"), ["analysis/a imports io"]);
    assert_eq!(faults("formats/a.rs", "use std::{fmt, fs};"), ["formats/a knows std::fs"]);
    assert_eq!(faults("helpers.rs", ""), ["helpers is in no layer"]);
    let call = faults("changes/a.rs", "fn f() { fed.save() }");
    assert_eq!(call, ["changes calls Federation::save of a higher layer"]);
}
