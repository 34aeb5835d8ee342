//! A border summary on its way from a domain to the federation.

use entente_core::changes::Edit;
use entente_core::changes::negotiation::{ChangeDraft, NegotiationStep};
use entente_core::model::{Border, Side, Subject, SubjectKind};
use entente_core::operations::proposals;
use serde_json::json;

use super::talks::{HEAD, Talks};
use crate::support::assert_has;

const BORDER: [&str; 2] = ["--border", "Uni"];

/// The university makes directors of assistants, and the bank trusts directors.
fn talks() -> Talks {
    let talks = Talks::new();
    let domain = |name: &str, inbound: &str, outbound: &str| {
        format!(
            "{HEAD}[[domains]]\nname = '{name}'\n\
             attributes = [{{ name = 'private', values = ['low', 'high'] }}]\n\
             inbound = [{inbound}]\noutbound = [{outbound}]\n\
             services = [{{ name = 'pay', promoted = true, permit = [{{ when = ['private=high'] }}] }}]\n"
        )
    };
    let row = |when: &str, grant: &str| format!("{{ when = ['{when}'], grant = '{grant}' }}");
    let (assistant, director) = ("function=assistant", "function=director");
    for (side, text) in [
        ("uni", domain("Uni", &row(assistant, "private=high"), &row("private=high", director))),
        ("host", domain("Bank", &row(director, "private=high"), &row("private=low", assistant))),
    ] {
        talks.start_anew(side, &text);
    }
    talks
}

fn border(talks: &Talks, side: &str) -> Option<Border> {
    talks.workspace(side).federation().all::<Border>().next().map(|(_, border)| border.clone())
}

#[test]
fn a_summary_travels_and_its_review_shows_the_escalation_that_it_opens() {
    let talks = talks();
    talks.send("uni", "propose", &["--border", "Uni", "--admits"], "1.xml", 0);
    let sent = talks.0.read("1.xml");
    assert_has(&sent, "format=\"2\"");
    assert!(!sent.contains("private"), "{sent}");
    let shown = talks.0.run("review host.entente 1.xml", 0).stdout;
    assert_has(&shown, "Relays function=assistant → function=director");
    assert_has(&shown, "Admits to pay.");
    assert_has(&shown, "Opens an escalation: ");
    let counter = ["--counter", "1=always -> function=director"];
    talks.send("host", "accept 1.xml", &counter, "2.xml", 2);
    assert_eq!(border(&talks, "uni"), None);
    talks.send("host", "accept 1.xml", &[], "2.xml", 0);
    assert_eq!(talks.send("uni", "accept 2.xml", &[], "x.xml", 0)["state"], "in-force");
    let checked = talks.0.run("check host.entente", 1).stdout;
    assert_has(&checked, "Not checked here: escalations and duty conflicts in Uni.");
    let [ours, theirs] = ["uni", "host"].map(|side| border(&talks, side).unwrap());
    assert_eq!((ours.is_own, theirs.is_own, ours.summary), (true, false, theirs.summary));

    let refused =
        talks.send("host", "propose", &[&BORDER[..], &["--as", "federation"]].concat(), "x.xml", 2);
    assert_eq!(refused["error"]["message"], "only Uni can propose its border summary");
    talks.send("host", "propose", &BORDER, "x.xml", 2);
    talks.send("uni", "propose", &["--outbound", "Uni", "--in-force"], "3.xml", 0);
    assert_has(&talks.0.read("3.xml"), "format=\"1\"");
}

#[test]
fn a_summary_for_other_attributes_collides_and_so_does_an_earlier_one() {
    let talks = talks();
    talks.send("uni", "propose", &BORDER, "early.xml", 0);
    talks.add_row("uni", "private=low", "function=assistant");
    talks.send("uni", "propose", &BORDER, "late.xml", 0);
    talks.send("host", "accept late.xml", &[], "2.xml", 0);
    let collision =
        || talks.0.json("review host.entente early.xml", 0)["items"][0]["collision"].clone();
    assert_eq!(collision(), json!("a later summary is in force here already"));
    talks.start_anew("host", &HEAD.replace("\"assistant\"", "\"assistant\", \"clerk\""));
    assert_has(collision().as_str().unwrap(), "Uni must import the newest bundle");
}

#[test]
fn a_summary_is_not_signed_once_the_tables_have_moved_on() {
    let talks = talks();
    let step = |step| talks.workspace("uni").apply(Edit::Negotiate { step }).unwrap();
    let domain = talks.workspace("uni").federation().find_domain("Uni").unwrap();
    let subject = Subject { kind: SubjectKind::Border, domain, provider: None };
    let change = ChangeDraft::Border { admits: false };
    let (title, changes) = (String::new(), vec![change.clone()]);
    let proposal =
        step(NegotiationStep::Start { subject, side: Side::Domain, title, changes }).created[0];
    let outgoing = || {
        proposals::outgoing(talks.workspace("uni").federation(), proposal, jiff::Timestamp::now())
    };
    talks.add_row("uni", "private=low", "function=assistant");
    assert_has(&outgoing().unwrap_err().message, "the tables have changed");
    step(NegotiationStep::Put { proposal, number: None, change });
    assert_eq!(outgoing().unwrap().text().matches("<summary").count(), 1);
}
