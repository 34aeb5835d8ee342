//! Finding the contracts in folders and archives.

use std::io::{Cursor, Write};
use std::ops::ControlFlow;
use std::path::Path;

use entente_core::contract::FoundContracts;
use entente_core::io::files::find_contracts;
use entente_core::{ErrorCode, Result};
use zip::write::SimpleFileOptions;

use crate::support::*;

pub fn find(path: &Path) -> Result<FoundContracts> {
    find_contracts(&[path.to_owned()], &|_, _| ControlFlow::Continue(()))
}

pub fn zipped<B: AsRef<[u8]>>(files: &[(&str, B)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in files {
        archive.start_file(*name, stored).unwrap();
        archive.write_all(bytes.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn find_in_zip(bytes: &[u8]) -> Result<FoundContracts> {
    find(&folder(&[("a.zip", bytes)]).path().join("a.zip"))
}

#[test]
fn a_folder_and_its_zip_give_the_roots_and_name_what_is_broken() {
    let files = [
        (
            "a/shop.wsdl",
            wsdl(&format!(r#"<import namespace="urn:shop" location="part.wsdl"/>{SERVICE}"#)),
        ),
        ("a/part.wsdl", wsdl(&format!("{PORT_TYPE}{}", binding("")))),
        ("b/alone.xml", policy("")),
        ("b/types.xsd", schema("urn:a", "")),
        ("broken.wsdl", wsdl("\n<a></b>")),
        ("build.xml", "<target dir='etc/wsdl'/><target/>".to_owned()),
        ("notes.txt", "notes".to_owned()),
        ("__MACOSX/a/._shop.wsdl", "\0\u{5}".to_owned()),
    ];
    for found in [find(folder(&files).path()), find_in_zip(&zipped(&files))].map(Result::unwrap) {
        let roots: Vec<_> =
            found.contracts.iter().map(|c| (&*c.name, c.contract.files().count())).collect();
        assert_eq!(roots, [("S", 2), ("alone", 1)]);
        assert_eq!(found.failures.len(), 1);
        assert_has(&found.failures[0].to_string(), "broken.wsdl:2:");
    }
}

#[test]
fn a_zip_may_use_backslashes_but_not_leave_itself() {
    let text = policy("");
    assert_eq!(find_in_zip(&zipped(&[("a\\b.xml", &text)])).unwrap().contracts[0].name, "b");
    assert_has(&find_in_zip(&zipped(&[("../b.xml", &text)])).unwrap_err().message, "leaves it");
}

#[test]
fn a_damaged_zip_is_refused_or_gives_the_same_bytes() {
    let text = "<Policy xmlns='http://www.w3.org/ns/ws-policy'/>";
    let whole = zipped(&[("a.xml", text)]);
    for position in 0..whole.len() {
        assert_has(&find_in_zip(&whole[..position]).unwrap_err().to_string(), "a.zip");
        let mut damaged = whole.clone();
        damaged[position] ^= 1;
        match find_in_zip(&damaged) {
            Ok(found) => {
                assert_eq!(found.contracts[0].contract.files().next().unwrap().1, text.as_bytes())
            }
            Err(error) => assert_has(&error.to_string(), "a.zip"),
        }
    }
}

#[test]
fn finding_nothing_and_being_cancelled_are_errors() {
    assert_eq!(find(folder(&[("notes.txt", "")]).path()).unwrap_err().code, ErrorCode::WrongKind);
    let some = folder(&[("a.xml", policy(""))]);
    let cancelled = find_contracts(&[some.path().to_owned()], &|_, _| ControlFlow::Break(()));
    assert_eq!(cancelled.unwrap_err().code, ErrorCode::Cancelled);
}
