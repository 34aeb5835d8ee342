//! No edit of any field reads as no change, in a comparison or in history, unless it is harmless.

use std::collections::BTreeMap;
use std::sync::Arc;

use entente_core::analysis::access::{Comparison, Matching, OtherKind, compare};
use entente_core::analysis::views::{FieldChange, record_changes};
use entente_core::changes::Edit;
use entente_core::contract::Contract;
use entente_core::formats::description;
use entente_core::model::{Federation, Id, Record};
use serde_json::{Value, json};

use crate::support::{example, now};

/// As `docs/comparing.md` lists them. A whole kind of record is named alone.
const HARMLESS: &[&str] = &[
    "domain/name",
    "attribute/name",
    "attribute/label",
    "attribute/description",
    // Only one that nothing mentions can move.
    "attribute/owner",
    "user/name",
    "service/name",
    "acceptance/reason",
    "expectation",
    "comment",
];

/// These cannot change alone, since the record's other fields name the same vocabulary.
const TIED: &[&str] = &["acceptance/covers/rows/*/table/kind", "conflict/domain"];

const SHOP: &str = include_str!("../../../../../fixtures/formats/1/shop.wsdl");
const BANKS_TOKEN: &str = "<sp:IssuedToken><sp:Issuer><a:Address xmlns:a='http://www.w3.org/2005/08/addressing'>\
                           urn:bank</a:Address></sp:Issuer></sp:IssuedToken></wsp:Policy>";

fn read(text: &str, shop: &str) -> Arc<Federation> {
    let load = |name: &str| {
        let text =
            if name == "shop" { shop.to_owned() } else { SHOP.replace("shop.ex", "till.ex") };
        Contract::from_files(vec![(format!("{name}.wsdl"), text.into_bytes())])
    };
    description::read("fields.toml", text.as_bytes(), &load).unwrap().into()
}

pub fn sample() -> Arc<Federation> {
    read(include_str!("every_field.toml"), SHOP)
}

fn compared(old: &Arc<Federation>, new: &Arc<Federation>, matching: Matching) -> Comparison {
    compare(old, new, matching, now()).unwrap()
}

/// A part of a record's JSON form.
struct Part {
    id: Id,
    pointer: String,
    /// Such as `service/permit/*/when`.
    field: String,
    value: Value,
}

/// Ids are below this in the sample.
const IDS: u32 = 80;

fn records(fed: &Federation) -> impl Iterator<Item = (Id, &Record)> {
    assert!(fed.record(serde_json::from_value(json!(IDS - 1)).unwrap()).is_none());
    let ids = (0..IDS).map(|number| serde_json::from_value(json!(number)).unwrap());
    ids.filter_map(|id| Some((id, fed.record(id)?)))
}

fn parts_of(fed: &Federation) -> Vec<Part> {
    let whole = records(fed).map(|(id, record)| {
        let value = json!(record);
        Part {
            id,
            pointer: String::new(),
            field: value["kind"].as_str().unwrap().to_owned(),
            value,
        }
    });
    let (mut pending, mut parts) = (Vec::from_iter(whole), Vec::new());
    while let Some(part) = pending.pop() {
        let inner = |step: &str, name: &str, value: &Value| Part {
            id: part.id,
            pointer: format!("{}/{step}", part.pointer),
            field: format!("{}/{name}", part.field),
            value: value.clone(),
        };
        let (fields, items) = (part.value.as_object(), part.value.as_array());
        pending.extend(fields.into_iter().flatten().map(|(key, value)| inner(key, key, value)));
        let items = items.into_iter().flatten().enumerate();
        pending.extend(items.map(|(index, value)| inner(&index.to_string(), "*", value)));
        parts.extend((!["", "/kind"].contains(&&*part.pointer)).then_some(part));
    }
    parts
}

/// Values to try in a part's place; most do not fit it.
fn candidates(part: &Part, all: &[Part]) -> Vec<Value> {
    let key = |part: &Part| part.field.rsplit('/').find(|step| *step != "*").unwrap().to_owned();
    let alike = all.iter().filter(|other| key(other) == key(part)).map(|other| other.value.clone());
    let mut values = Vec::from_iter(alike.chain([Value::Null]));
    match &part.value {
        Value::Bool(flag) => values.push(json!(!flag)),
        Value::Number(_) | Value::Null => values.extend((0..IDS).map(Value::from)),
        Value::String(text) => {
            let words = ["proposal", "requester", "inbound", "dead-row", "store", "<"];
            values.extend([format!("{text}1"), text.replace("2027", "2029")].map(Value::from));
            values.extend(words.map(Value::from));
        }
        Value::Array(items) => {
            let new = values.iter().filter(|item| !items.contains(item));
            let more = new.map(|item| json!([&items[..], std::slice::from_ref(item)].concat()));
            let more = Vec::from_iter(more);
            values.extend(more.into_iter().chain(items.split_first().map(|(_, rest)| json!(rest))));
        }
        Value::Object(fields) => values.extend(fields.keys().map(|gone| {
            Value::Object(fields.clone().into_iter().filter(|(key, _)| key != gone).collect())
        })),
    }
    values
}

fn edited(fed: &Federation, part: &Part, value: Value) -> Option<Arc<Federation>> {
    let before = fed.record(part.id).unwrap().clone();
    let mut after = json!(before);
    *after.pointer_mut(&part.pointer).unwrap() = value;
    let after = Box::new(serde_json::from_value(after).ok()?);
    let (new, applied) =
        fed.edited(Edit::Update { id: part.id, before: Box::new(before), after }).ok()?;
    applied.changed.then(|| new.into())
}

fn is_harmless(field: &str) -> bool {
    HARMLESS.iter().any(|harmless| field == *harmless || field.starts_with(&format!("{harmless}/")))
}

#[test]
fn any_edit_of_any_field_is_a_verdict_or_listed_or_harmless() {
    let (old, mut random) = (sample(), fastrand::Rng::with_seed(11));
    let (parts, mut edits) = (parts_of(&old), BTreeMap::<&str, usize>::new());
    for part in parts.iter().filter(|part| !part.field.starts_with("comment")) {
        let mut values = candidates(part, &parts);
        random.shuffle(&mut values);
        let tried = edits.entry(&part.field).or_default();
        for new in values.into_iter().filter_map(|value| edited(&old, part, value)).take(2) {
            let what = format!("{} became {}", part.field, json!(new.record(part.id)));
            assert_eq!(
                compared(&old, &new, Matching::ById).is_same(),
                is_harmless(&part.field),
                "{what}"
            );
            assert!(
                is_harmless(&part.field) || !compared(&new, &old, Matching::ByName).is_same(),
                "{what}"
            );
            let fields = record_changes(&old, &new).remove(0).fields;
            assert_ne!(fields, [], "history omits that {what}");
            for FieldChange { before, after, .. } in fields {
                let [before, after] = [&before, &after].map(|it| it.split_whitespace());
                assert!(before.ne(after), "history reads the same although {what}");
            }
            *tried += 1;
        }
    }
    let was_edited = |field: &str| {
        let is_within = |own: &str| {
            own.strip_prefix(field).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        edits.iter().any(|(own, &count)| count > 0 && is_within(own))
    };
    let untried = edits.keys().copied().filter(|field| !was_edited(field) && !is_harmless(field));
    assert_eq!(Vec::from_iter(untried), TIED, "give the others a value in every_field.toml");
}

#[test]
fn no_record_comes_or_goes_unseen_unless_it_is_harmless() {
    let old = sample();
    for (id, record) in records(&old).skip(1) {
        let new = Arc::new(old.edited(Edit::Remove { id, cascade: true }).unwrap().0);
        let is_unused = matches!(record, Record::Attribute(_)) && old.uses_of(id, None).is_empty();
        let is_harmless = is_unused || is_harmless(json!(record)["kind"].as_str().unwrap());
        for (old, new) in [(&old, &new), (&new, &old)] {
            assert_eq!(compared(old, new, Matching::ByName).is_same(), is_harmless, "{record:?}");
        }
    }
}

#[test]
fn a_description_that_is_written_and_read_again_is_the_same() {
    let old = sample();
    let path = |id| Some(old.require_contract(id).ok()?.root().replace(".wsdl", ""));
    let new = read(&description::write(&old, &path), &SHOP.replace('\n', "\r\n"));
    assert_eq!(compared(&old, &new, Matching::ByName).other, []);
}

#[test]
fn a_third_partys_token_that_a_contract_gains_or_loses_is_named() {
    let with_bank =
        read(include_str!("every_field.toml"), &SHOP.replacen("</wsp:Policy>", BANKS_TOKEN, 1));
    for (old, new, words) in [(&sample(), &with_bank, "now"), (&with_bank, &sample(), "no longer")]
    {
        let found = compared(old, new, Matching::ByName);
        assert_eq!((found.changes.len(), found.other.len()), (0, 1));
        let expected = format!("{words} a third party's IssuedToken from urn:bank");
        assert!(found.other[0].message.contains(&expected), "{}", found.other[0].message);
    }
}

#[test]
fn a_row_is_listed_unless_its_table_grants_the_same_or_the_verdicts_are_its_own() {
    let version = |rows: &str| {
        crate::support::federation(&format!(
            "attributes = [{{ name = 'f', values = ['a', 'b'] }}]\n[[domains]]\nname = 'A'\n\
             attributes = [{{ name = 'r', values = ['a', 'b'] }}, {{ name = 's' }}]\noutbound = [{rows}]"
        ))
    };
    let (a, b) = ("{ when = ['r=a'], grant = 'f=a' }", "{ when = ['r=b'], grant = 'f=b' }");
    for (old, new, expected) in [
        (format!("{a}, {b}"), "{ when = ['r'], grant = 'f' }".to_owned(), None),
        (a.to_owned(), format!("{{ when = ['r=a', 's'], grant = 'f=a' }}, {a}"), None),
        (a.to_owned(), "{ when = ['r'], grant = 'f' }".to_owned(), Some("now [r → f]")),
        (a.to_owned(), b.to_owned(), Some("now [r=b → f=b]; no longer [r=a → f=a]")),
    ] {
        let found = compared(&version(&old), &version(&new), Matching::ByName).other;
        assert_eq!(found.iter().any(|it| it.kind == OtherKind::Sent), expected.is_some());
        let expected = expected.map(|words| format!("The outbound rows of A: {words}."));
        assert_eq!(
            Vec::from_iter(
                found.into_iter().filter(|it| it.kind != OtherKind::Sent).map(|it| it.message)
            ),
            Vec::from_iter(expected)
        );
    }
    let [old, new] =
        ["federation", "escalation"].map(|it| example(&format!("scholarship/{it}.toml")));
    assert_eq!(compared(&old, &new, Matching::ByName).other, []);
}

#[test]
fn publishing_is_listed_but_a_description_withdraws_nothing() {
    let old = example("hello/federation.toml");
    let services = vec![old.find_service("IUG/HelloService").unwrap()];
    let new =
        old.edited(Edit::Publish { services, author: "a".to_owned(), at: now() }).unwrap().0.into();
    let kinds = compared(&old, &new, Matching::ById).other.into_iter().map(|it| it.kind);
    assert_eq!(Vec::from_iter(kinds), [OtherKind::Publication]);
    assert!(compared(&new, &old, Matching::ByName).is_same());
}
