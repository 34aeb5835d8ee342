//! Past each limit of `docs/limits.md` there is an error that states it, never a partial answer.

use entente_core::contract::Contract;
use entente_core::io::files;
use entente_core::{Error, ErrorCode, Result};

use crate::finding::{find, find_in_zip, zipped};
use crate::support::*;

const MIB: usize = 1 << 20;

#[track_caller]
fn check(error: Error, limit: &str) {
    assert_eq!(error.code, ErrorCode::TooLarge, "{error}");
    assert_has(&error.message, limit);
    assert!(error.place.is_some() && error.hint.is_some());
}

/// Policies in the files `0`, `1`, …, of which the first is the root.
fn numbered(count: usize, body: impl Fn(usize) -> String) -> Result<usize> {
    let files = (0..count).map(|n| (n.to_string(), policy(&body(n)).into_bytes())).collect();
    let contract = Contract::from_files(files)?;
    contract.requirements().map(|requirements| requirements.diagnostics.len())
}

fn references(to: std::ops::Range<usize>) -> String {
    to.map(|n| reference(&n.to_string())).collect()
}

#[test]
fn size_of_a_file() {
    let large = tempfile::NamedTempFile::new().unwrap();
    large.as_file().set_len(64 * MIB as u64 + 1).unwrap();
    check(files::read_contract(large.path()).unwrap_err(), "64 MiB");
    check(files::read_federation(large.path()).unwrap_err(), "64 MiB");
}

#[test]
fn size_files_and_depth_of_a_contract() {
    let chain = |count| numbered(count, |n| references(n + 1..count.min(n + 2)));
    assert_eq!(chain(101), Ok(0));
    check(chain(102).unwrap_err(), "100 levels");
    let fan =
        |count| numbered(count, |n| if n == 0 { references(1..count) } else { String::new() });
    assert_eq!(fan(2_000), Ok(0));
    check(fan(2_001).unwrap_err(), "2000 files");
    let padded = |n| references(n + 1..3) + &format!("<!--{}-->", "x".repeat(43 * MIB));
    check(numbered(3, padded).unwrap_err(), "128 MiB");
}

#[test]
fn depth_and_attributes_of_elements() {
    let nested = |depth: usize| policy(&("<a>".repeat(depth - 1) + &"</a>".repeat(depth - 1)));
    assert_eq!(read(nested(200)).diagnostics, []);
    check(refusal(nested(201)), "200 deep");
    let wide = |count| {
        policy(&format!("<a{}/>", (0..count).map(|n| format!(" a{n}=''")).collect::<String>()))
    };
    assert_eq!(read(wide(1_000)).diagnostics, []);
    check(refusal(wide(1_001)), "1000 attributes");
}

#[test]
fn number_of_elements() {
    check(refusal(policy(&"<a/>".repeat(2_000_000))), "2000000 elements");
}

#[test]
fn expansion_of_entities() {
    let expanding = |levels: usize, times: usize| {
        let declare =
            |n: usize| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(times));
        let entities: String = (2..=levels).map(declare).collect();
        format!("<!DOCTYPE p [<!ENTITY e1 'text'>{entities}]>{}", policy(&format!("&e{levels};")))
    };
    assert_eq!(read(expanding(8, 1)).diagnostics, []);
    check(refusal(expanding(9, 1)), "8 levels");
    check(refusal(expanding(5, 100)), "1 MiB");
}

#[test]
fn alternatives_and_depth_of_a_policy() {
    let optional = |count| "<sp:IssuedToken wsp:Optional='true'/>".repeat(count);
    assert_eq!(read(policy(&optional(12))).general.len(), 4_096);
    assert_eq!(PLAIN.codes(&optional(13)), ["too-complex@1"]);
    let chain: String = (0..300)
        .map(|n| named_policy(&format!("p{n}"), &reference(&format!("#p{}", n + 1))))
        .collect();
    let deep = PLAIN.promote(shop(&(chain + &named_policy("p300", "")), &reference("#p0")));
    assert!(deep.is_blocked());
    assert_has(&deep.diagnostics[0].message, "256 levels");
}

#[test]
fn minimal_sets_for_one_claim() {
    let ways = |n| format!("function={n} -> role=a; country={n} -> land=a; grade={n} -> roles=a;");
    let inbound: String = (0..40).map(ways).collect();
    let setup = Setup { inbound: &inbound, derive: "role & land & roles -> rank=a", ..PLAIN };
    let promotion = setup.promote(policy(&token("rank")));
    assert!(promotion.is_blocked());
    assert_has(&promotion.diagnostics[0].message, "more than 50000 sets");
}

#[test]
fn files_of_a_folder_or_an_archive() {
    let names: Vec<String> = (0..=50_000).map(|n| n.to_string()).collect();
    let crowded = tempfile::tempdir().unwrap();
    names.iter().for_each(|name| drop(std::fs::File::create(crowded.path().join(name)).unwrap()));
    check(find(crowded.path()).unwrap_err(), "50000 files");
    let entries: Vec<_> = names.iter().map(|name| (name.as_str(), "")).collect();
    check(find_in_zip(&zipped(&entries)).unwrap_err(), "50000 files");
}

#[test]
fn size_of_an_archive() {
    let large = vec![b'<'; 64 * MIB + 1];
    check(find_in_zip(&zipped(&[("a", &large)])).unwrap_err(), "64 MiB in one");
    let several = ["a", "b", "c", "d", "e"].map(|name| (name, &large[..52 * MIB]));
    check(find_in_zip(&zipped(&several)).unwrap_err(), "256 MiB in all");
}

#[test]
fn values_of_toml_and_json() {
    let tables = format!("a = [{}]", "{},".repeat(400_000));
    check(describe(&tables).unwrap_err(), "400000 tables");
    check(describe(&"\n".repeat(4_000_001)).unwrap_err(), "4000000 tokens");
    let realm = |user: &str, count| {
        let text = format!(r#"{{"realm": "a", "users": [{}0]}}"#, user.repeat(count));
        entente_core::formats::import::ImportFile::read("realm.json", text.as_bytes()).unwrap_err()
    };
    check(realm("{},", 500_000), "500000 objects");
    check(realm("0,", 4_000_000), "4000000 values");
}

#[test]
fn length_of_a_name() {
    let named = |length| {
        describe(&format!("[federation]\nname = '{}'\ntoken_service = 's'", "é".repeat(length)))
    };
    assert!(named(200).is_ok());
    assert_has(&named(201).unwrap_err().message, "200 characters");
}
