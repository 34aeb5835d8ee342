//! Laws, on seeded random inputs.

use entente_core::formats::description;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use crate::encodings;
use crate::support::*;

/// Text that trips careless quoting and splitting.
fn awkward(extra: &str) -> impl Strategy<Value = String> + use<> {
    let pattern =
        format!(r#"[a-zé"'\\#][a-zA-Z0-9 ,.:;"'\\#&%{{}}\[\]é長😀{extra}]{{0,8}}[a-z"'\\]"#);
    proptest::string::string_regex(&pattern).unwrap()
}

/// Adds awkward text to each string that starts with one of the markers.
fn respell(value: &mut toml::Value, additions: &[(&str, String)]) {
    match value {
        toml::Value::String(text) => {
            for (marker, addition) in additions {
                *text = text.replace(marker, &format!("{marker}{addition}"));
            }
        }
        toml::Value::Array(items) => items.iter_mut().for_each(|item| respell(item, additions)),
        toml::Value::Table(table) => {
            table.iter_mut().for_each(|(_, item)| respell(item, additions))
        }
        _ => {}
    }
}

/// The format-1 description, which has every kind of record and every key.
fn complete_description() -> String {
    std::fs::read_to_string(repository("fixtures/formats/1/federation.toml")).unwrap()
}

fn rewritten(text: &str) -> String {
    let root = repository("fixtures/formats/1/shop.wsdl");
    let load = |_: &str| entente_core::io::files::read_contract(&root);
    let fed = description::read("test.toml", text.as_bytes(), &load).unwrap();
    let contract_path = |id| fed.require_contract(id).ok().map(|_| "shop.wsdl".to_owned());
    description::write(&fed, &contract_path)
}

fn row() -> impl Strategy<Value = String> {
    let conditions = vec!["function=a", "function=b", "country", "grade=1", "age>=18", "age<65"];
    let grants = vec!["role=x", "role=y", "land=x", "rank=x"];
    (subsequence(conditions, 1..3), select(grants))
        .prop_map(|(when, grant)| format!("{} -> {grant}", when.join(" & ")))
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn writing_a_description_loses_no_key_or_value(
        names in prop::collection::vec(awkward(""), 6),
        values in prop::collection::vec(awkward("=<>/\t\n"), 3),
    ) {
        let markers = ["North", "South", "rank", "first-user", "archive", "fetch", "chief", "director", "Free text"];
        let additions: Vec<_> = markers.into_iter().zip(names.into_iter().chain(values)).collect();
        let mut given = toml::Value::Table(complete_description().parse().unwrap());
        respell(&mut given, &additions);
        let text = rewritten(&toml::to_string(&given).unwrap());
        prop_assert_eq!(toml::Value::Table(text.parse().unwrap()), given);
    }

    #[test]
    fn writing_a_description_loses_no_comment(
        comments in prop::collection::vec((any::<prop::sample::Index>(), any::<bool>(), awkward("=")), 1..12),
    ) {
        let mut lines: Vec<String> = complete_description().lines().map(str::to_owned).collect();
        for (number, (index, is_beside, text)) in comments.iter().enumerate() {
            let line = index.get_mut(&mut lines);
            *line += &format!("{}# ({number}) {text}", if *is_beside { " " } else { "\n" });
        }
        let once = rewritten(&lines.join("\n"));
        for (number, (.., text)) in comments.iter().enumerate() {
            prop_assert_eq!(once.matches(&format!("# ({number}) {text}")).count(), 1);
        }
        prop_assert_eq!(rewritten(&once), once);
    }

    #[test]
    fn prefixes_line_ends_and_encoding_do_not_change_the_requirements(
        prefixes in Just(vec!["wsp", "sp", "t", "wsa", "ic", "wsu", "tns", "v"]).prop_shuffle(),
        line_end in select(vec!["\n", "\r\n", "\r"]),
        saved in select(encodings::ALL.to_vec()),
        demanded in subsequence(vec!["role", "rôle=é", "land?", "rank=a?"], 1..4),
    ) {
        let tokens = issued(&(issuer("\nsts\n") + &claims(&demanded.join(" ")))) + &token("other");
        let choice = format!("<wsp:ExactlyOne>{tokens}</wsp:ExactlyOne>");
        let plain = shop(&named_policy("A", &choice), &reference("#A")).replace("><", ">\n<");
        let mut varied = plain.replace('\n', line_end);
        // Each prefix takes another's name, by way of a mark that keeps it from changing twice.
        for (old, new) in ["wsp", "sp", "t", "wsa", "ic", "wsu", "tns", "v"].into_iter().zip(prefixes) {
            for before in ["<", "</", " ", "\""] {
                varied = varied.replace(&format!("{before}{old}:"), &format!("{before}~{new}:"));
            }
            varied = varied.replace(&format!("xmlns:{old}="), &format!("xmlns:~{new}="));
        }
        let expected = read(&plain);
        prop_assert_eq!(expected.alternatives_of("buy").len(), 2);
        prop_assert_eq!(read(saved.bytes(&varied.replace('~', ""))), expected);
    }

    #[test]
    fn row_order_does_not_change_a_promotion(
        (rows, shuffled) in prop::collection::vec(row(), 2..9)
            .prop_flat_map(|rows| (Just(rows.clone()), Just(rows).prop_shuffle())),
        derive in Just(vec!["role=x & land -> rank=x", "rank -> role=y", "role=y -> land=x"]).prop_shuffle(),
    ) {
        let promoted = |inbound: &[String], derive: &[&str]| {
            let setup = Setup { inbound: &inbound.join(";"), derive: &derive.join(";"), ..VALUED };
            let promotion = setup.promote(policy(&token("role rank? land=x")));
            (promotion.files[0].bytes(), promotion.diagnostics)
        };
        let mut sorted = derive.clone();
        sorted.sort_unstable();
        prop_assert_eq!(promoted(&shuffled, &derive), promoted(&rows, &sorted));
    }
}
