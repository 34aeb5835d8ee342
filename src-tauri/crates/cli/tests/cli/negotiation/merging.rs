//! Proposals that meet what has changed meanwhile, on each subject.

use std::collections::BTreeSet;

use entente_core::changes::Edit;
use entente_core::model::{Agreement, Row};
use serde_json::json;

use super::talks::{HEAD, HOST, Talks, UNIVERSITY};
use crate::support::each;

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
fn a_long_table_travels_whole_and_one_past_the_limit_is_refused() {
    let talks = Talks::new();
    let propose = |rows: usize, status| {
        let values = Vec::from_iter((0..rows).map(|it| format!("'g{it}'"))).join(",");
        let row = |it| format!("{{ when = ['group=g{it}'], grant = 'function=assistant' }},\n");
        let rows = String::from_iter((0..rows).map(row));
        let domain = format!(
            "[[domains]]\nname = 'Uni'\nattributes = [{{ name = 'group', values = [{values}] }}]\noutbound = [{rows}]"
        );
        talks.0.write("long.toml", format!("{}{domain}", super::talks::HEAD));
        talks.send("uni", "propose", &["--outbound", "Uni", "--from", "long.toml"], "1.xml", status)
    };
    assert_eq!(propose(5_001, 2)["error"]["code"], "too-large");
    propose(300, 0);
    talks.send("host", "accept 1.xml", &[], "2.xml", 0);
    talks.send("uni", "accept 2.xml", &[], "x.xml", 0);
    assert_eq!((talks.table("host").len(), talks.table("host")), (300, talks.table("uni")));
}
