//! Exported tables read back to the same records.

use std::sync::Arc;

use entente_core::base::Keyword;
use entente_core::changes::import::{Destination, ImportRequest};
use entente_core::formats::examples;
use entente_core::formats::examples::EXAMPLES;
use entente_core::formats::import::{ImportAs, TableFormat, table_files};
use entente_core::model::{Attribute, Domain, Federation, Row, Table};
use proptest::prelude::*;

use crate::support::*;

/// All that tables carry, in words that do not depend on ids.
fn contents(fed: &Federation) -> Vec<String> {
    let attributes = fed.all::<Attribute>().map(|(id, attribute)| {
        let mut attribute = attribute.clone();
        attribute.owner = None;
        format!("{} {attribute:?}", fed.describe(id))
    });
    let rows = fed
        .all::<Row>()
        .filter(|(_, it)| matches!(it.table, Table::Outbound(_) | Table::Inbound(_)));
    let rows = rows.map(|(id, row)| format!("{} {}", fed.describe(id), row.when.len()));
    let mut all: Vec<String> = attributes.chain(rows).chain(users(fed)).collect();
    all.sort();
    all
}

fn assert_comes_back(original: &Federation) {
    for format in [TableFormat::Csv, TableFormat::Xlsx] {
        let files = table_files(original, None, format).unwrap();
        let mut fed = Arc::new(Federation::new(original.settings().clone()).unwrap());
        let mut take = |stem: &str, reading: ImportAs| {
            let names = [format!("{stem}-{}.csv", reading.word()), format!("{stem}.xlsx")];
            let (_, bytes) = files.iter().find(|(name, _)| names.contains(name)).unwrap();
            let into = match fed.find_domain(stem) {
                _ if stem == "federation" => Destination::Federation,
                Ok(id) => Destination::Domain { id },
                Err(_) => Destination::NewDomain { name: stem.to_owned() },
            };
            fed =
                import(&fed, &read(bytes).unwrap(), &ImportRequest::new(into, reading)).unwrap().0;
        };
        take("federation", ImportAs::Attributes);
        for (_, domain) in original.all::<Domain>() {
            [ImportAs::Attributes, ImportAs::Outbound, ImportAs::Inbound, ImportAs::Users]
                .into_iter()
                .for_each(|reading| take(&domain.name, reading));
        }
        assert_eq!(contents(&fed), contents(original), "{format:?}");
    }
}

fn with_value(value: &str) -> Arc<Federation> {
    let quoted = |prefix: &str| serde_json::to_string(&format!("{prefix}{value}")).unwrap();
    let [plain, open, closed, theirs, like, made] =
        ["", "open=", "closed=", "theirs=", "*", "{}"].map(quoted);
    described(&format!(
        r#"format = 1
        [federation]
        name = "F"
        token_service = "urn:sts"
        attributes = [{{ name = "theirs" }}, {{ name = "none yet", values = [] }}, {{ name = "who", scoped = true, purpose = "identity" }}]
        [[domains]]
        name = "D"
        attributes = [{{ name = "open" }}, {{ name = "closed", values = [{plain}] }}, {{ name = "n", type = "integer" }}]
        outbound = [
          {{ when = [{open}, {closed}], grant = {theirs} }}, {{ when = [], grant = {theirs} }},
          {{ when = ["n>=-5", {open}, "n<9"], grant = {theirs} }}, {{ when = ["open", "closed"], grant = "theirs" }},
          {{ when = [{{ attribute = "open", like = {like} }}, {{ attribute = "closed", like = [{like}, "b"], except = {plain}, ignore_case = true }}], grant = "who", value = {made} }},
        ]
        inbound = [{{ when = [{theirs}], grant = {closed} }}]
        users = [{{ name = "u", holds = [{open}, {closed}, "n=-7"] }}, {{ name = "=idle" }}]"#
    ))
}

#[test]
fn the_examples_come_back_whole() {
    EXAMPLES.iter().for_each(|example| assert_comes_back(&examples::open(example.name).unwrap()));
}

#[test]
fn awkward_values_come_back_exactly() {
    let values = [
        "007",
        "CN=Staff,O=X",
        "=SUM(1)",
        "'=x",
        "a; b",
        " a ",
        "\"q\"",
        "a\r\nb",
        "(none)",
        "x and closed",
        "x or closed",
        ">=5",
        "=\"7\"",
        "_x0041_",
    ];
    values.into_iter().for_each(|value| assert_comes_back(&with_value(value)));
}

#[test]
fn no_exported_cell_is_a_formula() {
    for (_, bytes) in table_files(&with_value("=SUM(1)"), None, TableFormat::Csv).unwrap() {
        let mut reader = csv::Reader::from_reader(bytes.as_slice());
        assert!(reader.records().all(|row| row.unwrap().iter().all(|cell| !cell.starts_with('='))));
    }
}

#[test]
fn an_exported_table_is_not_taken_for_the_other_direction() {
    let (fed, _) = take(fixture("mapping.csv"), ImportAs::Outbound).unwrap();
    let files = table_files(&fed, fed.find_domain("Harbour").ok(), TableFormat::Csv).unwrap();
    assert_eq!(files[1].0, "Harbour-outbound.csv");
    assert_refused(take(&files[1].1, ImportAs::Inbound), "no row is inbound");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        failure_persistence: None,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_value_comes_back(value in "[a0é ,;|&'\"=<@\t\n-]{1,6}") {
        assert_comes_back(&with_value(&value));
    }
}
