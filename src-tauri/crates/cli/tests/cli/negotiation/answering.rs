//! Accepting, countering and rejecting, row by row.

use std::collections::BTreeSet;

use entente_core::changes::Edit;
use serde_json::{Value, json};

use super::talks::{KEYS, Talks};
use crate::support::{assert_has, each};

#[test]
fn propose_counter_and_accept_end_with_equal_tables_and_send_nothing_private() {
    let talks = Talks::opened();
    let before = talks.table("host");
    assert_eq!(talks.table("uni"), before);

    let review = talks.0.json("review host.entente 1.xml", 0);
    assert_eq!(review["signer"]["trust"], "first-contact");
    assert_eq!(review["items"][1]["text"], "Add the row uni-role=chief → function=director");
    assert_eq!(review["thread"][0]["text"], "As <b>agreed</b> & \"noted\"\nby phone");
    assert_eq!(each(&review["effect"]["access"]["changes"], "service"), json!(["Bank/pay"]));
    assert_eq!(talks.workspace("host").revision(), 1);

    let flags = [
        "--reject",
        "1",
        "--counter",
        "3=uni-role=officer and years>=5 -> function=assistant",
        "--comment",
        "3=Too wide",
    ];
    assert_eq!(talks.send("host", "accept 1.xml", &flags, "2.xml", 0)["state"], "sent");
    assert_eq!([talks.table("host"), talks.table("uni")], [before.clone(), before]);

    let review = talks.0.json("review uni.entente 2.xml", 0);
    assert_eq!(each(&review["items"], "status"), json!(["struck", "agreed", "unanswered"]));
    assert_eq!(review["items"][2]["thread"][0]["text"], "Too wide");
    assert_eq!(talks.send("uni", "accept 2.xml", &[], "3.xml", 0)["state"], "in-force");
    assert_eq!(talks.0.json("accept host.entente 3.xml", 0)["state"], "in-force");

    let agreed = [
        "urn:role=chief -> urn:function=director",
        "urn:role=clerk -> urn:function=assistant",
        "urn:role=officer urn:years>=5 -> urn:function=assistant",
    ];
    assert_eq!(
        [talks.table("uni"), talks.table("host")],
        [(); 2].map(|()| BTreeSet::from(agreed.map(str::to_owned)))
    );
    for file in ["1.xml", "2.xml", "3.xml"] {
        assert!(!talks.0.read(file).to_lowercase().contains("private"), "{}", talks.0.read(file));
    }
    let secret = KEYS[0].key.lines().nth(12).unwrap().as_bytes();
    assert!(
        !std::fs::read(talks.0.path("uni.entente"))
            .unwrap()
            .windows(secret.len())
            .any(|part| part == secret)
    );
}

#[test]
fn rows_in_force_that_are_rejected_or_countered_end_on_the_proposers_side_too() {
    let talks = Talks::new();
    talks.add_row("uni", "role=chief", "function=director");
    talks.add_row("uni", "role=officer", "function=director");
    talks.send("uni", "propose", &["--outbound", "Uni", "--in-force"], "1.xml", 0);
    let flags = ["--reject", "2", "--counter", "3=uni-role=officer -> function=assistant"];
    talks.send("host", "accept 1.xml", &flags, "2.xml", 0);
    let review = talks.0.run("review uni.entente 2.xml", 0).stdout;
    assert_has(&review, "Ends here with this proposal: the row role=chief → function=director");
    talks.send("uni", "accept 2.xml", &[], "3.xml", 0);
    talks.0.run("accept host.entente 3.xml", 0);
    let agreed =
        ["clerk", "officer"].map(|role| format!("urn:role={role} -> urn:function=assistant"));
    assert_eq!([talks.table("uni"), talks.table("host")], [(); 2].map(|()| agreed.clone().into()));
}

#[test]
fn a_row_is_proposed_and_countered_with_a_value_that_holds_and_and_an_arrow() {
    let talks = Talks::new();
    let row = |function: &str| {
        format!("private-attribute=CN=Health and Safety -> Old and years>=5 -> function={function}")
    };
    talks.send("uni", "propose", &["--outbound", "Uni", "--add", &row("director")], "1.xml", 0);
    let flags = ["--counter", &format!("1={}", row("assistant"))];
    let text = talks.send("host", "accept 1.xml", &flags, "2.xml", 0)["items"][0]["text"].clone();
    let expected = "Add the row private-attribute=CN=Health and Safety -> Old and years>=5 → function=assistant";
    assert_eq!(text, expected);
    talks.send("uni", "accept 2.xml", &[], "3.xml", 0);
    assert!(talks.table("uni").iter().any(|it| it.contains("Safety -> Old urn:years>=5")));
}

#[test]
fn what_is_withdrawn_before_sending_is_in_no_file() {
    let talks = Talks::opened();
    talks.send("host", "accept 1.xml", &["--reject", "1"], "2.xml", 0);
    let mut uni = talks.workspace("uni");
    let incoming = entente_core::io::files::read_proposal(&talks.0.path("2.xml")).unwrap();
    uni.apply(incoming.receipt(Some(&talks.fingerprint("host")), jiff::Timestamp::now())).unwrap();
    let proposal = incoming.proposal(uni.federation()).unwrap();
    let mut step = |mut step: Value| {
        step["proposal"] = json!(proposal);
        uni.apply(Edit::Negotiate { step: serde_json::from_value(step).unwrap() })
    };
    let after = json!({ "when": ["role=private-value"], "grant": "function=director" });
    let change = json!({ "kind": "row", "after": after });
    for number in [json!(null), json!(2), json!(3)] {
        step(json!({ "step": "put", "number": number, "change": change })).unwrap();
    }
    step(json!({ "step": "comment", "number": 2, "text": "private-remark" })).unwrap();
    step(json!({ "step": "retract", "number": 2, "index": 1 })).unwrap();
    step(json!({ "step": "withdraw", "number": 2 })).unwrap();
    for number in [3, 4] {
        step(json!({ "step": "answer", "number": number, "answer": "reject" })).unwrap();
    }
    step(json!({ "step": "answer", "number": 3, "answer": "accept" })).unwrap();
    // What the other side has seen cannot be unsaid.
    step(json!({ "step": "withdraw", "number": 2 })).unwrap_err();
    step(json!({ "step": "retract", "index": 0 })).unwrap_err();

    assert_eq!(talks.send("uni", "accept 2.xml", &[], "3.xml", 0)["state"], "in-force");
    assert!(!talks.0.read("3.xml").contains("private"), "{}", talks.0.read("3.xml"));
    talks.0.run("accept host.entente 3.xml", 0);
    assert_eq!(talks.table("host"), talks.table("uni"));
}
