//! Two workspaces, each with what only its own side knows, negotiate by file.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use entente_core::base::signing::{KeyFiles, generate_key};
use entente_core::changes::Edit;
use entente_core::io::workspace::Workspace;
use entente_core::model::{Agreement, Attribute, Row, Table};
use serde_json::{Value, json};

use crate::support::{Sandbox, assert_has, each, fixture};

const HEAD: &str = r#"
[federation]
name = "Grants"
token_service = "urn:sts"
attributes = [{ name = "function", uri = "urn:function", values = ["director", "assistant"] }]
"#;

const UNIVERSITY: &str = r#"
[[domains]]
name = "Uni"
attributes = [
  { name = "role", uri = "urn:role", values = ["chief", "officer", "clerk", "private-value"], description = "private-note" },
  { name = "years", uri = "urn:years", type = "integer" },
  { name = "private-attribute" },
]
outbound = [{ when = ["role=clerk"], grant = "function=assistant" }]
inbound = [{ when = ["function=director"], grant = "private-attribute=private-inbound" }]
users = [{ name = "private-user", holds = ["role=officer", "years=9"] }]
services = [{ name = "private-service", permit = [{ when = ["private-attribute=private-rule"] }] }]
[[domains]]
name = "Bank"
attributes = [{ name = "level", uri = "urn:level", values = ["high"] }]
"#;

const HOST: &str = r#"
[[domains]]
name = "Uni"
attributes = [{ name = "uni-role", uri = "urn:role", values = ["clerk"] }]
outbound = [{ when = ["uni-role=clerk"], grant = "function=assistant" }]
[[domains]]
name = "Bank"
attributes = [{ name = "level", uri = "urn:level", values = ["high", "private-level"] }]
inbound = [{ when = ["function=director"], grant = "level=high" }]
services = [{ name = "pay", promoted = true, permit = [{ when = ["level=high"] }] }, { name = "orders" }]
"#;

static KEYS: LazyLock<[KeyFiles; 3]> = LazyLock::new(|| {
    ["uni", "host", "stranger"].map(|name| generate_key(name, jiff::Timestamp::now()).unwrap())
});

struct Talks(Sandbox);

impl Talks {
    fn new() -> Self {
        let sandbox = Sandbox::new();
        for (name, keys) in ["uni", "host", "stranger"].iter().zip(&*KEYS) {
            sandbox.write(&format!("{name}/key.pem"), &keys.key);
            sandbox.write(&format!("{name}/cert.pem"), &keys.certificate);
            sandbox.write(
                &format!("{name}.toml"),
                format!("{HEAD}{}", if *name == "host" { HOST } else { UNIVERSITY }),
            );
            sandbox.run(&format!("init {name}.entente --from {name}.toml"), 0);
        }
        Self(sandbox)
    }

    /// Runs a command as one side, with its key, confirming the sender's true fingerprint.
    #[track_caller]
    fn send(&self, side: &str, command: &str, flags: &[&str], out: &str, status: i32) -> Value {
        let (verb, file) = command.split_once(' ').unwrap_or((command, ""));
        let trust = if file.is_empty() {
            String::new()
        } else {
            format!("--trust {}", self.fingerprint(if side == "uni" { "host" } else { "uni" }))
        };
        let line =
            format!("{verb} {side}.entente {file} {trust} --key {side}/key.pem --out {out} --json");
        serde_json::from_str(&self.0.run_with(&line, flags, status).stdout).unwrap()
    }

    fn fingerprint(&self, side: &str) -> String {
        entente_core::io::files::read_signer(&self.0.path(&format!("{side}/key.pem")), None, None)
            .unwrap()
            .facts()
            .unwrap()
            .fingerprint
    }

    fn workspace(&self, side: &str) -> Workspace {
        Workspace::open(&self.0.path(&format!("{side}.entente"))).unwrap()
    }

    /// The shared rows by URI, since each side has its own names.
    fn table(&self, side: &str) -> BTreeSet<String> {
        let fed = self.workspace(side).federation().clone();
        let uri = |id| fed.get::<Attribute>(id).unwrap().uri.clone();
        let rows = fed
            .all::<Row>()
            .filter(|(_, row)| matches!(row.table, Table::Outbound(_) | Table::Agreement(_)));
        let text = |row: &Row| {
            let when: Vec<String> =
                row.when.iter().map(|own| format!("{}{}", uri(own.attribute), own.test)).collect();
            format!(
                "{} -> {}={}",
                when.join(" "),
                uri(row.grant.attribute),
                row.grant.value.clone().unwrap_or_default()
            )
        };
        rows.map(|(_, row)| text(row)).collect()
    }

    /// For each change of the one proposal, whether the workspace has departed from it.
    fn lapsed(&self, side: &str) -> Value {
        let all = self.0.json(&format!("review {side}.entente"), 0);
        let reference = all["proposals"][0]["reference"].as_str().unwrap();
        each(&self.0.json(&format!("review {side}.entente {reference}"), 0)["items"], "has_lapsed")
    }

    fn add_row(&self, side: &str, when: &str, grant: &str) {
        let mut workspace = self.workspace(side);
        let fed = workspace.federation().clone();
        let uni = fed.find_domain("Uni").unwrap();
        let row = json!({
            "kind": "row", "table": Table::Outbound(uni),
            "when": [fed.parse_condition(Some(uni), when).unwrap()], "grant": fed.parse_term(None, grant).unwrap(),
        });
        workspace.apply(Edit::Add { record: serde_json::from_value(row).unwrap() }).unwrap();
    }

    /// The university proposes three changes, as `1.xml`.
    fn opened() -> Self {
        let talks = Self::new();
        let rows = [
            ["--remove", "role=clerk -> function=assistant"],
            ["--add", "role=chief -> function=director"],
            ["--add", "role=officer and years>=5 -> function=director"],
            ["--outbound", "Uni"],
            ["--comment", "2=Chiefs sign"],
            ["--note", "As <b>agreed</b> & \"noted\"\nby phone"],
        ];
        talks.send("uni", "propose", &rows.concat(), "1.xml", 0);
        talks
    }
}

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
fn a_changed_file_is_refused_but_other_line_ends_are_not() {
    let talks = Talks::opened();
    let sent = talks.0.read("1.xml");
    let signature = &sent[sent.find("  <ds:Signature").unwrap()..sent.find("</proposal>").unwrap()];
    let changed = [
        sent.replace("at-least=\"5\"", "at-least=\"0\""),
        sent.replace("domain=\"Uni\"", "domain=\"Bank\""),
        sent.replace(signature, ""),
        sent.replace(signature, &signature.repeat(2)),
        sent.replace("</ds:KeyInfo>", "</ds:KeyInfo><ds:Object><change/></ds:Object>"),
        sent.replace("URI=\"\"", "URI=\"uni.toml\""),
    ];
    for text in changed {
        assert_ne!(text, sent);
        talks.0.write("changed.xml", text);
        assert_eq!(
            talks.send("host", "accept changed.xml", &[], "2.xml", 1)["error"]["code"],
            "signature"
        );
    }
    talks.0.write("newer.xml", sent.replace("format=\"1\"", "format=\"2\""));
    assert_eq!(talks.0.json("review host.entente newer.xml", 2)["error"]["code"], "newer");
    assert_eq!(talks.workspace("host").revision(), 1);
    talks.0.write("mailed.xml", format!("\u{FEFF}{}", sent.replace('\n', "\r\n")));
    assert_eq!(talks.send("host", "accept mailed.xml", &[], "2.xml", 0)["state"], "in-force");
    assert_eq!(talks.send("uni", "accept 2.xml", &[], "x.xml", 0)["state"], "in-force");
}

#[test]
fn no_file_counts_twice_even_after_returning_to_an_earlier_state() {
    let talks = Talks::opened();
    let before = talks.table("host");
    assert_eq!(talks.send("uni", "accept 1.xml", &[], "x.xml", 1)["error"]["code"], "replayed");
    talks.send("host", "accept 1.xml", &[], "2.xml", 0);
    talks.send("uni", "accept 2.xml", &[], "x.xml", 0);
    assert_eq!(talks.send("uni", "accept 2.xml", &[], "x.xml", 1)["error"]["code"], "replayed");
    assert_eq!(talks.0.json("review stranger.entente 2.xml", 1)["error"]["code"], "replayed");
    assert_ne!(talks.table("host"), before);
    assert_eq!(talks.lapsed("host"), json!([false, false, false]));
    talks.0.run("undo host.entente --to 1", 0);
    assert_eq!(talks.table("host"), before);
    assert_eq!(talks.lapsed("host"), json!([true, true, true]));
    assert_eq!(talks.send("host", "accept 1.xml", &[], "x.xml", 1)["error"]["code"], "replayed");
}

#[test]
fn the_signer_is_confirmed_once_and_then_held_to() {
    let talks = Talks::opened();
    let reply = "--key host/key.pem --out 2.xml";
    assert_eq!(
        talks.0.json(&format!("accept host.entente 1.xml {reply}"), 1)["error"]["code"],
        "first-contact"
    );
    let stranger = talks.fingerprint("stranger");
    talks.0.run(&format!("accept host.entente 1.xml {reply} --trust {stranger}"), 1);
    talks.0.run(
        &format!(
            "reject host.entente 1.xml {reply} --trust {}",
            talks.fingerprint("uni").replace(':', "").to_lowercase()
        ),
        0,
    );
    assert_eq!(talks.send("uni", "accept 2.xml", &[], "x.xml", 0)["state"], "rejected");
    assert_eq!(talks.table("uni"), talks.table("host"));

    let row = ["--outbound", "Uni", "--add", "role=chief -> function=director"];
    talks.send("stranger", "propose", &row, "forged.xml", 0);
    let forged = format!("accept host.entente forged.xml {reply} --trust {stranger}");
    assert_has(&talks.0.run(&forged, 1).stderr, "not signed with Uni's certificate on record");
    talks.send("uni", "propose", &row, "again.xml", 0);
    talks.0.run(&format!("accept host.entente again.xml {reply}"), 0);
    talks.0.run(&format!("{forged} --new-key"), 0);
}

#[test]
fn what_changed_meanwhile_merges_or_is_shown_as_a_collision() {
    let talks = Talks::opened();
    talks.send("host", "accept 1.xml", &[], "2.xml", 0);
    talks.add_row("uni", "role=chief", "function=assistant");
    talks.add_row("uni", "role=officer", "function=assistant");
    let items = talks.send("uni", "accept 2.xml", &[], "x.xml", 1)["items"].clone();
    assert_eq!(
        each(&items, "collision"),
        json!([null, "the row role=chief → function=assistant was added here meanwhile", null])
    );
    let merged = [
        "urn:role=chief -> urn:function=assistant",
        "urn:role=officer -> urn:function=assistant",
        "urn:role=officer urn:years>=5 -> urn:function=director",
    ];
    assert_eq!(talks.table("uni"), BTreeSet::from(merged.map(str::to_owned)));
}

#[test]
fn a_change_that_collides_cannot_be_accepted() {
    let talks = Talks::new();
    let row = |grant: &str| {
        format!("{HEAD}{}", UNIVERSITY.replacen("grant = \"function=assistant\"", grant, 1))
    };
    talks.0.write("edited.toml", row("grant = \"function=director\""));
    talks.send(
        "uni",
        "propose",
        &["--outbound", "Uni", "--from", "edited.toml", "--add", "role=chief -> function=director"],
        "1.xml",
        0,
    );
    let mut host = talks.workspace("host");
    let id = host.federation().all::<Row>().next().unwrap().0;
    host.apply(Edit::Remove { id, cascade: false }).unwrap();
    assert_eq!(talks.send("host", "accept 1.xml", &[], "2.xml", 1)["error"]["code"], "collision");
    assert_eq!(talks.send("host", "accept 1.xml", &["--reject", "1"], "2.xml", 0)["state"], "sent");
}

#[test]
fn an_agreement_is_negotiated_with_its_rows_services_and_terms() {
    let talks = Talks::new();
    let agreement = "agreements = [{ from = 'Uni', rows = [{ when = ['years>3'], grant = 'level=high' }], entrusts = ['orders'], \
                     terms = { until = 2030-01-01, days = ['mon'], hours = '08:00-18:00', calls_per_day = 5 } }]\nservices = [{ name = 'orders' }]";
    talks.0.write("edited.toml", format!("{HEAD}{UNIVERSITY}{agreement}"));
    let flags = ["--agreement", "Bank", "Uni", "--as", "Uni", "--from", "edited.toml"];
    assert_eq!(talks.send("uni", "propose", &flags, "1.xml", 0)["changes"], 3);
    assert_eq!(talks.workspace("uni").federation().all::<Agreement>().count(), 0);
    talks.send("host", "accept 1.xml", &[], "2.xml", 0);
    talks.send("uni", "accept 2.xml", &[], "x.xml", 0);
    for side in ["uni", "host"] {
        let fed = talks.workspace(side).federation().clone();
        let (_, agreed) = fed.all::<Agreement>().next().unwrap();
        assert_eq!(
            (fed.name_of(agreed.entrusts[0]), agreed.terms.to_string()),
            ("Bank/orders".into(), "until 2030-01-01, mon, 08:00-18:00, 5 calls a day".into())
        );
        assert!(talks.table(side).contains("urn:years>3 -> urn:level=high"));
        assert_eq!(talks.lapsed(side), json!([false, false, false]));
    }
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

#[test]
fn a_late_acceptance_does_not_revive_an_agreement_that_was_ended() {
    let talks = Talks::new();
    let mut host = talks.workspace("host");
    let [bank, uni] = ["Bank", "Uni"].map(|name| host.federation().find_domain(name).unwrap());
    let terms = entente_core::model::Terms::default();
    let agreement =
        json!({ "kind": "agreement", "domain": bank, "from": uni, "entrusts": [], "terms": terms });
    let added = host.apply(Edit::Add { record: serde_json::from_value(agreement).unwrap() });
    let row = "uni-role=clerk -> level=high";
    let flags = ["--agreement", "Bank", "Uni", "--as", "Bank", "--add", row];
    talks.send("host", "propose", &flags, "1.xml", 0);
    talks.send("uni", "accept 1.xml", &[], "2.xml", 0);
    host.apply(Edit::Remove { id: added.unwrap().created[0], cascade: true }).unwrap();
    let items = talks.send("host", "accept 2.xml", &[], "x.xml", 1)["items"].clone();
    assert_eq!(each(&items, "collision"), json!(["the agreement was removed here meanwhile"]));
    assert_eq!(talks.workspace("host").federation().all::<Agreement>().count(), 0);
}

#[test]
fn a_review_says_what_a_sender_gains_by_becoming_a_domain() {
    let talks = Talks::opened();
    let open_to_all = "[[domains]]\nname = 'Bank'\n\
                       services = [{ name = 'rates', promoted = true, permit = [{ when = [] }] }]";
    talks.0.write("alone.toml", format!("{HEAD}{open_to_all}"));
    talks.0.run("init alone.entente --from alone.toml", 0);
    let review = talks.0.json("review alone.entente 1.xml", 0);
    assert_eq!(review["signer"]["is_new_domain"], true);
    assert_eq!(each(&review["effect"]["access"]["changes"], "service"), json!(["Bank/rates"]));
    assert_eq!(talks.0.json("review host.entente 1.xml", 0)["signer"]["is_new_domain"], false);
}

#[test]
fn what_a_signature_overlooks_does_not_change_what_is_read() {
    let talks = Talks::opened();
    let (sent, read) = (talks.0.read("1.xml"), talks.0.json("review host.entente 1.xml", 0));
    assert_eq!(read["items"][1]["thread"][0]["text"], "Chiefs sign");
    for (plain, respelled) in [
        (">chief<", ">chi<!-- -->ef<"),
        (">chief<", "><![CDATA[chi]]>&#101;f<"),
        ("is=\"chief\"", "is = 'chi&#101;f'"),
    ] {
        assert_has(&sent, plain);
        talks.0.write("respelled.xml", sent.replace(plain, respelled));
        assert_eq!(talks.0.json("review host.entente respelled.xml", 0)["items"], read["items"]);
    }
}

#[test]
fn a_proposal_shows_its_escalations_and_changed_contracts_before_it_is_sent() {
    let sandbox = Sandbox::with_example("scholarship");
    let row = ["--add", "post=accountant -> finance=finance-director"];
    let text = sandbox.run_with("propose ws.entente --outbound DHE --dry-run", &row, 0).stdout;
    assert_has(&text, "Escalation: Someone in CUS");
    assert_has(&text, r#"<grant name="finance" is="finance-director""#);
    assert_eq!(sandbox.json("review ws.entente", 0)["proposals"], json!([]));

    let hello = Sandbox::with_example("hello");
    hello.write(
        "edited.toml",
        fixture("examples/hello/federation.toml")
            .replace("attributes/subject-country", "attributes/nation"),
    );
    let effect = &hello.json(
        "propose ws.entente --attributes IUG --as federation --from edited.toml --dry-run",
        0,
    )["effect"];
    assert_has(effect["contracts"][0].as_str().unwrap(), "attributes/nation");
}

#[test]
fn federated_attributes_merge_value_by_value() {
    let talks = Talks::new();
    let edited = HEAD.replace(
        "\"assistant\"] }",
        "\"assistant\", \"guest\"], label = 'Function' }, { name = 'unit', uri = 'urn:unit' }",
    );
    talks.0.write("edited.toml", format!("{edited}{HOST}"));
    talks.send(
        "host",
        "propose",
        &["--attributes", "Uni", "--as", "federation", "--from", "edited.toml"],
        "1.xml",
        0,
    );
    let mut uni = talks.workspace("uni");
    let attribute = uni.federation().attributes_of(None).next().unwrap().0;
    uni.apply(Edit::RenameValue { attribute, from: "assistant".into(), to: "aide".into() })
        .unwrap();
    talks.0.write(
        "other.toml",
        HEAD.replace("name = \"function\"", "name = \"job\"") + "[[domains]]\nname = 'Uni'",
    );
    talks.0.run("init other.entente --from other.toml", 0);
    assert_eq!(
        talks.0.json("review other.entente 1.xml", 0)["items"][0]["text"],
        "Change the attribute job: its label becomes \"Function\"; it gains guest"
    );
    talks.send("uni", "accept 1.xml", &[], "2.xml", 0);
    assert_eq!(talks.lapsed("uni"), json!([false, false]));
    let fed = talks.workspace("uni").federation().clone();
    let attributes: Vec<_> = fed
        .attributes_of(None)
        .map(|(_, own)| (own.values.clone().unwrap_or_default().join(" "), own.label.clone()))
        .collect();
    assert_eq!(
        attributes,
        [("director aide guest".to_owned(), Some("Function".to_owned())), (String::new(), None)]
    );
}

#[test]
fn keys_and_other_files_are_never_overwritten() {
    let talks = Talks::new();
    let made = talks.0.json("keygen --out fresh --name Uni", 0);
    assert_eq!(made["fingerprint"], talks.fingerprint("fresh"));
    talks.0.run("keygen --out fresh --name Uni", 2);
    assert_eq!(made["fingerprint"], talks.fingerprint("fresh"));
    let refused =
        talks.send("uni", "propose", &["--outbound", "Uni", "--in-force"], "uni/key.pem", 2);
    assert_eq!(
        (&refused["error"]["code"], talks.0.read("uni/key.pem")),
        (&json!("already-exists"), KEYS[0].key.clone())
    );
    let mismatched = "propose uni.entente --outbound Uni --in-force --key uni/key.pem --cert host/cert.pem --out 1.xml";
    assert_has(&talks.0.run(mismatched, 2).stderr, "the certificate is not this key's");
}

#[test]
fn history_says_why_and_compares_with_any_point() {
    let talks = Talks::opened();
    talks.send("host", "accept 1.xml", &["--note", "Board decision"], "2.xml", 0);
    talks.add_row("host", "uni-role=clerk", "function=director");
    talks.0.run("log host.entente --why 3 Temporary", 0);
    talks.0.run("log host.entente --why 3 Rewritten", 2);
    assert_eq!(
        each(&talks.0.json("log host.entente", 0)["entries"], "reason"),
        json!(["Temporary", "Board decision", null])
    );
    let since = talks.0.json("log host.entente --since 2", 0);
    assert_eq!(
        each(&since["records"], "text"),
        json!(["outbound row uni-role=clerk → function=director of Uni"])
    );
    assert_eq!(each(&since["access"]["changes"], "verdict"), json!(["wider"]));
    let now = talks.table("host");
    talks.0.run("undo host.entente --to 1", 0);
    talks.0.run("undo host.entente", 0);
    assert_eq!(talks.table("host"), now);
    talks.0.run("undo host.entente --to 99", 2);
}

/// The files in `fixtures/formats/2` stand for what users have on disk: never regenerate them.
#[test]
fn the_kept_proposal_and_workspace_still_open() {
    let (sandbox, kept) =
        (Sandbox::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/../../../fixtures/formats/2"));
    sandbox.write("ws.entente", std::fs::read(format!("{kept}/federation.entente")).unwrap());
    let mut workspace = Workspace::open(&sandbox.path("ws.entente")).unwrap();
    assert_eq!(workspace.log().unwrap()[0].reason.as_deref(), Some("For the new term"));
    let incoming =
        entente_core::io::files::read_proposal(format!("{kept}/proposal.xml").as_ref()).unwrap();
    let (fingerprint, then) =
        (incoming.certificate().unwrap().fingerprint, "2027-01-01T00:00:00Z".parse().unwrap());
    workspace.apply(incoming.receipt(Some(&fingerprint), then)).unwrap();
    let fed = workspace.federation();
    let review =
        entente_core::changes::negotiation::review(fed, incoming.proposal(fed).unwrap()).unwrap();
    assert_eq!(review.items[0].text, "Add the row post=cashier → finance=finance-assistant");
    assert_eq!(review.items[0].thread[0].text, "Directors sign payments");
    workspace.undo().unwrap();
    let expired = workspace.apply(incoming.receipt(Some(&fingerprint), jiff::Timestamp::MAX));
    assert_has(&expired.unwrap_err().message, "expired");
}
