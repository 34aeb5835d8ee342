//! `attributes`, `import`, `suggest`, tables from `export`, and `add` by address.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

use serde_json::json;

use crate::support::*;

fn ports() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["federation.toml", "federation-metadata.xml", "aggregate.xml", "mapping.csv"] {
        sandbox.write(name, fixture(&format!("intake/{name}")));
    }
    sandbox.run("init ws.entente --from federation.toml", 0);
    sandbox
}

#[test]
fn attributes_lists_uris_and_names() {
    let sandbox = ports();
    let listed = &sandbox.json("attributes federation-metadata.xml", 0)["attributes"];
    assert_eq!(each(listed, "name"), json!(["givenname", "country", "status"]));
    assert_eq!(listed[2]["uri"], "https://harbour.example/claims/status");
    assert_eq!(sandbox.json("attributes federation.toml", 2)["error"]["code"], "wrong-kind");
}

#[test]
fn an_import_is_previewed_applied_once_and_undone_whole() {
    let sandbox = ports();
    let import = "import ws.entente Quay federation-metadata.xml --as attributes";
    assert_has(&sandbox.run(&format!("{import} --dry-run"), 0).stdout, "Would add 7");
    assert_eq!(sandbox.json(import, 0)["added"], 7);
    assert_eq!(sandbox.json(import, 0)["applied"], false);
    let undone = "Import 2 token services, 1 certificate and 3 attributes into Quay from federation-metadata.xml";
    assert_eq!(sandbox.json("undo ws.entente", 0)["undone"], undone);
    sandbox.run("undo ws.entente", 1);
}

#[test]
fn an_unusable_import_names_the_flag_that_mends_it() {
    let sandbox = ports();
    sandbox.write("new.csv", fixture("intake/mapping.csv").replace("group", "team"));
    for (arguments, says) in [
        ("Harbour aggregate.xml", "--part ID"),
        ("Harbour mapping.csv", "--as"),
        ("Harbor mapping.csv --as outbound", "Did you mean `Harbour`?"),
        ("Harbour new.csv --as outbound", "--declare"),
        ("--federation mapping.csv --as outbound", "Choose the domain"),
        ("mapping.csv", "--federation"),
    ] {
        assert_has(&sandbox.run(&format!("import ws.entente {arguments}"), 2).stderr, says);
    }
    sandbox.run("undo ws.entente", 1);
}

#[test]
fn exported_tables_import_again() {
    let sandbox = ports();
    sandbox.run("import ws.entente Harbour mapping.csv --as outbound", 0);
    for (format, file) in [("csv", "Harbour-outbound.csv"), ("xlsx", "Harbour.xlsx")] {
        sandbox.run(&format!("export ws.entente --format {format} --out out --domain Harbour"), 0);
        let plan = sandbox.json(&format!("import ws.entente Harbour out/{file} --as outbound"), 0);
        assert_eq!(each(&plan["items"], "effect"), json!(["skip", "skip", "skip"]));
    }
}

#[test]
fn suggestions_are_by_uri_and_best_first() {
    let sandbox = ports();
    sandbox.run("import ws.entente --federation builtin:ldap --as attributes", 0);
    sandbox.run("import ws.entente Quay federation-metadata.xml", 0);
    let suggestions = &sandbox.json("suggest ws.entente Quay", 0)["suggestions"];
    assert_has(suggestions[0]["local"].as_str().unwrap(), "/identity/claims/");
    assert_has(&each(suggestions, "federated").to_string(), "urn:oid:2.5.4.42");
    let scores: Vec<f64> = serde_json::from_value(each(suggestions, "score")).unwrap();
    assert!(scores.is_sorted_by(|a, b| a >= b));
}

#[test]
fn add_takes_a_contract_by_address() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}/hello?wsdl", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        let (mut stream, body) = (listener.accept().unwrap().0, hello_wsdl());
        BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
        write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    });
    let added = &ports().json(&format!("add ws.entente Harbour {address}"), 0)["services"][0];
    assert_eq!(
        (&added["service"], &added["source"]),
        (&json!("Harbour/HelloService"), &json!(address))
    );
}

#[test]
fn the_user_says_which_column_is_which() {
    let sandbox = ports();
    sandbox.write("own.csv", "Konto;Gruppe\nzoe;staff");
    let import = "import ws.entente Harbour own.csv --as users";
    assert_has(&sandbox.run(import, 2).stderr, "--column");
    let plan = sandbox.json(&format!("{import} --column Konto=user --column B=group"), 0);
    assert_eq!(plan["items"][0]["detail"], "holds group=staff");
}
