//! Reading descriptions: what is refused, where, and with what advice.

use entente_core::ErrorCode;
use entente_core::formats::{description, examples};
use entente_core::io::files;
use entente_core::model::Row;

use crate::support::*;

/// Seven lines, so that what a test adds is on line 8.
const HEAD: &str = "[federation]
name = 'F'
token_service = 'sts'
attributes = [{ name = 'function', values = ['director'] }]
[[domains]]
name = 'D'
attributes = [{ name = 'role', values = ['chief'] }, { name = 'years', type = 'integer' }]
";

#[test]
fn an_error_has_its_line_and_a_way_out() {
    let user = |claim| format!("users = [{{ name = 'a', holds = ['{claim}'] }}]");
    let row = |when, grant| format!("inbound = [{{ when = ['{when}'], grant = '{grant}' }}]");
    for (line, says, advises) in [
        ("inbuond = []".to_owned(), "`inbuond`", "Did you mean `inbound`?"),
        (user("rloe=chief"), "`rloe`", "Did you mean `role`?"),
        (user("role=Chief"), "`Chief`", "Did you mean `chief`?"),
        (user("role = chief"), "spaces", "`role=chief`"),
        (user("role!=chief"), "`role!`", "no negation"),
        (user("role"), "no value", "`role=value`"),
        (user("years=many"), "whole number", "digits"),
        (user("years>3"), "comparison", "attribute=value"),
        (row("role=chief", "role=chief"), "federated attribute `role`", "`function`"),
        (row("function=director", "role"), "no values to copy", "`role=value`"),
        (row("function", "years"), "cannot be copied", "same type"),
        (row("function>3", "role=chief"), "is text", "integer"),
        ("inbound = [{ grant = 'role=chief' }]".to_owned(), "`when` is missing", "when = []"),
        ("users = [{ name = 'a' }, { name = 'a' }]".to_owned(), "exists already", "another name"),
        ("token_services = 'sts'".to_owned(), "a list", "[ … ]"),
        ("agreements = [{ from = 'd' }]".to_owned(), "domain `d`", "Did you mean `D`?"),
        (
            "services = [{ name = 's', promoted = 'yes' }]".to_owned(),
            "true or false",
            "without quotes",
        ),
        (
            "services = [{ name = 's', calls = [{ service = 's' }] }]".to_owned(),
            "lacks its domain",
            "`D/s`",
        ),
        ("token_services = [“sts”]".to_owned(), "not valid TOML", "straight quotes"),
        ("users\u{A0}= []".to_owned(), "not valid TOML", "no-break"),
        ("```".to_owned(), "not valid TOML", "Markdown"),
    ] {
        let error = describe(&format!("{HEAD}{line}\n")).unwrap_err();
        assert_has(&error.to_string(), "test.toml:8:");
        assert_has(&error.message, says);
        assert_has(&error.hint.unwrap(), advises);
    }
}

#[test]
fn a_file_of_another_kind_or_format_says_so() {
    assert_eq!(
        describe(&format!("format = 2\nnovelty = 1\n{HEAD}")).unwrap_err().code,
        ErrorCode::Newer
    );
    for (text, advises) in [
        (String::new(), "[federation]"),
        (policy(""), "looks like XML"),
        (HEAD.replace('\n', "\r"), "carriage return"),
    ] {
        assert_has(&describe(&text).unwrap_err().hint.unwrap(), advises);
    }
}

#[test]
fn a_description_may_be_saved_as_windows_editors_do() {
    let text = format!("\u{FEFF}# Société\n{HEAD}").replace('\n', "\r\n");
    let expected = written(&describe(&format!("# Société\n{HEAD}")).unwrap());
    for bytes in [text.encode_utf16().flat_map(u16::to_le_bytes).collect(), text.into_bytes()] {
        let fed = description::read("test.toml", &bytes, &|_| panic!("no contract")).unwrap();
        assert_eq!(written(&fed), expected);
    }
}

#[test]
fn a_repeated_row_is_kept_once() {
    let rows = "derive = [{ when = ['role', 'years>1'], grant = 'role=chief' }, { when = ['years>1', 'role'], grant = 'role=chief' }]";
    assert_eq!(describe(&format!("{HEAD}{rows}")).unwrap().all::<Row>().count(), 1);
}

#[test]
fn an_unreadable_contract_blocks_only_its_own_service() {
    let services = "services = [{ name = 'lost', contract = 'lost.wsdl' }, { name = 'fine', contract = 'sub\\fine.xml' }]";
    let home = folder(&[("f.toml", format!("{HEAD}{services}")), ("sub/fine.xml", policy(""))]);
    let fed = files::read_federation(&home.path().join("f.toml")).unwrap();
    assert_eq!(codes(&promote(&fed, "D/lost").diagnostics), ["unreadable"]);
    assert!(!promote(&fed, "D/fine").is_blocked());
}

#[test]
fn each_example_is_the_same_after_export() {
    for example in examples::EXAMPLES {
        let (fed, out) = (examples::open(example.name).unwrap(), tempfile::tempdir().unwrap());
        let again = files::read_federation(&files::export_description(&fed, out.path()).unwrap());
        assert_eq!(written(&again.unwrap()), written(&fed));
    }
}
