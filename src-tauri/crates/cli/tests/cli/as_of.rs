use jiff::Timestamp;
use serde_json::json;

use crate::support::*;

/// The example, which is later published and then loses every rule; and a time before that.
fn changed_since() -> (Sandbox, Timestamp) {
    let sandbox = Sandbox::with_example("hello");
    let then = Timestamp::now();
    sandbox.run("export ws.entente --format toml --out then", 0);
    sandbox.run("publish ws.entente --all", 0);
    sandbox.write("none.toml", "[federation]\nname = 'Later'\ntoken_service = 'urn:sts'");
    sandbox.run("apply ws.entente none.toml", 0);
    (sandbox, then)
}

#[test]
fn every_reading_command_answers_as_it_did_then() {
    let (sandbox, then) = changed_since();
    sandbox.run("init then.entente --example hello", 0);
    for command in [
        "decide WS --user Partner/claire --service IUG/HelloService",
        "matrix WS",
        "check WS",
        "finding list WS",
        "graph WS calls",
        "promote WS --all",
        "suggest WS Partner",
        "search WS --in all",
        "versions WS",
        "review WS",
        "diff WS then/federation.toml",
    ] {
        let past = sandbox.run(&command.replace("WS", &format!("ws.entente --as-of {then}")), 0);
        assert_eq!(past.stdout, sandbox.run(&command.replace("WS", "then.entente"), 0).stdout);
        assert_has(&past.stderr, "after entry 1 of the history");
    }
    let entries = &sandbox.json(&format!("log ws.entente --as-of {then}"), 0)["entries"];
    assert_eq!(each(entries, "revision"), json!([1]));
    let since = |start: &str| sandbox.json(&format!("log ws.entente --since {start}"), 0);
    assert_eq!(since(&then.to_string()), since("1"));
}

#[test]
fn a_report_is_headed_with_the_day_of_its_state() {
    let (sandbox, then) = changed_since();
    let report = |flags: &str| {
        sandbox.run(&format!("export ws.entente --format report --out r --replace {flags}"), 0);
        sandbox.read("r/report.html")
    };
    let past = report(&format!("--as-of {then}"));
    assert_has(&past, &format!("As of {} UTC, after entry 1", then.strftime("%Y-%m-%d %H:%M")));
    assert_has(&past, "claire");
    assert!(!past.contains("none.toml") && !past.contains("Later"));
    assert!(!report("--at 2020-03-01").contains("As of"));
    assert_has(&report(""), "As of");
    sandbox.run(&format!("export ws.entente --format report --out r --as-of {then} --since 2"), 2);
}

#[test]
fn a_time_that_the_history_does_not_cover_is_refused() {
    let (sandbox, then) = changed_since();
    for (line, refusal) in [
        ("check ws.entente --as-of 2001-01-01".to_owned(), "the history begins at"),
        ("check ws.entente --as-of 9000-01-01".to_owned(), "still to come"),
        ("log ws.entente --since March".to_owned(), "an entry's number, or a time"),
        (format!("log ws.entente --since 2 --as-of {then}"), "later than"),
        (format!("check none.toml --as-of {then}"), "a description has no history"),
    ] {
        assert_has(&sandbox.run(&line, 2).stderr, refusal);
    }
}

#[test]
fn the_gateways_log_ends_at_that_time() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.run("token issue ws.entente --user Partner/claire --keys keys", 0);
    let then = Timestamp::now();
    sandbox.run("token issue ws.entente --user Partner/hugo --keys keys", 0);
    let subjects = |flags: &str| {
        each(&sandbox.json(&format!("audit ws.entente {flags}"), 0)["entries"], "subject")
    };
    assert_eq!(subjects(""), json!(["Partner/hugo", "Partner/claire"]));
    assert_eq!(subjects(&format!("--as-of {then}")), json!(["Partner/claire"]));
    let backwards = format!("audit ws.entente --since {} --as-of {then}", Timestamp::now());
    assert_has(&sandbox.run(&backwards, 2).stderr, "later than");
}
