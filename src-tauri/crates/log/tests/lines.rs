//! What reaches a log, and what never does.

#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

use std::io::read_to_string;
use std::sync::Mutex;

use tracing::{Level, debug, info, info_span};

fn logged(work: impl FnOnce()) -> String {
    let (reader, writer) = std::io::pipe().unwrap();
    let subscriber = entente_log::subscriber(module_path!(), Level::INFO, Mutex::new(writer));
    tracing::subscriber::with_default(subscriber, work);
    read_to_string(reader).unwrap()
}

/// As a message, as both forms of a field, and in a span, which also ends with a line.
fn logged_everywhere(text: &str) -> String {
    logged(|| info_span!("step", text).in_scope(|| info!(shown = %text, quoted = ?text, "{text}")))
}

#[test]
fn a_quoted_secret_is_left_out() {
    for text in [
        "https://ann:hunter2@host.example/a.wsdl",
        "https://hunter2@host.example/",
        "https://ann:a/b?c#d @hunter2@host.example/",
        "ann:hunter2@host.example/a.wsdl",
        "ann:hunter2=@host.example/a.wsdl",
        "https://host.example/a?wsdl&sig=hunter2",
        "https://host.example/a?hunter2",
        "https://host.example/a?q=two words&k=hunter2",
        "https://host.example/a?mail=ann@b.example&k=hunter2",
        "https://host.example/a#access=hunter2",
        "https://host.example/a;session=hunter2",
        "https://ann:hunter2token=a@host.example/",
        "<?xml version=1?><Assertion ID=a> hunter2",
        "Authorization: Digest response=hunter2",
        "Bearer hunter2",
        "eyJhbGciOiJub25lIn0.hunter2.",
        r#"{"password": "a hunter2"}"#,
        "-----BEGIN PRIVATE KEY-----\nhunter2",
        "<saml:Assertion ID='a'>\nhunter2</saml:Assertion>",
        "<o:UsernameToken>hunter2",
    ] {
        let log = logged_everywhere(&format!("cannot use {text}"));
        assert!(log.contains("cannot use") && !log.contains("hunter2"), "{log}");
    }
    let log = logged(|| info!(key_password = "hunter2", token = "hunter2", key = "key.pem"));
    assert!(log.ends_with("key_password=… token=… key=\"key.pem\"\n"), "{log}");
}

#[test]
fn what_helps_is_kept() {
    let kept = "http://host.example:81/a.wsdl:3:1: unknown `rôle`. Did you mean `role`? Ask Ann";
    assert!(logged(|| info!("{kept}")).ends_with(&format!(" INFO {kept}\n")));
    let log = logged(|| info!("cannot fetch https://ann:pw@host.example/a?wsdl because of this"));
    assert!(log.ends_with("cannot fetch https://…host.example/a?… because of this\n"), "{log}");
}

#[test]
fn no_text_begins_a_line_or_runs_on_for_ever() {
    let log = logged_everywhere("a\nERROR b\r\u{1B}[2J\u{85}\u{2028}\u{202E}");
    assert_eq!(log.lines().count(), 2, "{log}");
    assert!(log.chars().all(|c| c == '\n' || c == 'µ' || matches!(c, ' '..='~')), "{log}");
    assert!(logged(|| info!("{}", "é".repeat(20_000))).len() < 9_000);
}

#[test]
fn other_crates_and_finer_levels_are_left_out() {
    assert_eq!(logged(|| info!(target: "hyper", "a header")) + &logged(|| debug!("more")), "");
}
