//! A federation exports a bundle, and a member who has only their own data works from it.

mod certificates;
mod deprecating;
mod importing;
mod leaving;
mod offering;
mod verifying;

use std::collections::BTreeMap;
use std::io::{Cursor, Write};
use std::sync::LazyLock;

use entente_core::base::signing::{KeyFiles, generate_key};

use crate::support::{Sandbox, assert_has, fixture, hello_wsdl, unzipped};

type Files = BTreeMap<String, Vec<u8>>;

const WSDL: &str = "contracts/IUG/HelloService/HelloService.wsdl";
const ROLE: &str = "http://schemas.iug.net/authorizations/attributes/role";

static KEYS: LazyLock<[KeyFiles; 2]> = LazyLock::new(|| {
    ["federation", "member"].map(|name| generate_key(name, jiff::Timestamp::now()).unwrap())
});

/// The hello case as `fed.entente`, after `edit` has changed its description and its contract.
fn federation_with(edit: impl Fn(String) -> String) -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, keys) in ["federation", "member"].iter().zip(&*KEYS) {
        sandbox.write(&format!("{name}/key.pem"), &keys.key);
        sandbox.write(&format!("{name}/cert.pem"), &keys.certificate);
    }
    sandbox.write("fed.toml", edit(fixture("examples/hello/federation.toml")));
    sandbox.write("HelloService.wsdl", edit(hello_wsdl()));
    sandbox.run("init fed.entente --from fed.toml", 0);
    sandbox.run("publish fed.entente --all", 0);
    sandbox
}

/// With its bundle as `one.zip`.
fn federation() -> Sandbox {
    let sandbox = federation_with(|same| same);
    sandbox.run(&export("one.zip"), 0);
    sandbox
}

fn export(zip: &str) -> String {
    format!(
        "bundle export fed.entente --out {zip} --key federation/key.pem --cert federation/cert.pem"
    )
}

/// The hello case's Partner, alone in `member.entente`, after it has imported `one.zip`.
fn federation_and_partner() -> Sandbox {
    let sandbox = federation();
    let whole = sandbox.read("fed.toml");
    let (head, rest) = whole.split_once("[[domains]]").unwrap();
    let partner =
        &rest[rest.find("[[domains]]").unwrap()..rest.find("# Promotion changes").unwrap()];
    sandbox.write("member.toml", [head, partner].concat());
    sandbox.run("init member.entente --from member.toml", 0);
    sandbox.run("bundle import member.entente one.zip --cert federation/cert.pem", 0);
    sandbox
}

/// Exports the federation's bundle, and gives what the member's import of it says.
fn hand_on(sandbox: &Sandbox) -> serde_json::Value {
    sandbox.run(&export("next.zip"), 0);
    sandbox.json("bundle import member.entente next.zip", 0)
}

/// The messages of a check's findings whose code begins so.
fn found(sandbox: &Sandbox, arguments: &str, code: &str, status: i32) -> Vec<String> {
    let report = sandbox.json(&format!("check {arguments}"), status);
    let findings = report["findings"].as_array().unwrap().iter();
    let findings = findings.filter(|it| it["code"].as_str().unwrap().starts_with(code));
    findings.map(|it| format!("{} {}", it["code"], it["message"])).collect()
}

fn unzip(sandbox: &Sandbox, zip: &str) -> Files {
    unzipped(&std::fs::read(sandbox.path(zip)).unwrap())
}

fn zipped(files: &Files) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in files {
        zip.start_file(path, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn text_of(files: &Files, path: &str) -> String {
    String::from_utf8(files[path].clone()).unwrap()
}

#[test]
fn the_same_content_key_and_date_give_the_same_bytes() {
    let [first, second] = [federation(), federation()];
    first.run(&export("again.zip"), 0);
    let bytes = |sandbox: &Sandbox, zip| std::fs::read(sandbox.path(zip)).unwrap();
    assert!(bytes(&first, "one.zip") == bytes(&first, "again.zip"));

    for sandbox in [&first, &second] {
        sandbox.run(&format!("{} --date 2027-03-01T10:00:00Z", export("dated.zip")), 0);
    }
    assert!(bytes(&first, "dated.zip") == bytes(&second, "dated.zip"));
    assert!(bytes(&first, "dated.zip") != bytes(&first, "one.zip"));
}

#[test]
fn it_holds_the_promoted_contracts_and_nothing_of_a_domain() {
    let sandbox = federation();
    let files = unzip(&sandbox, "one.zip");
    let expected = [
        "FederationMetadata.xml",
        "attributes.xml",
        WSDL,
        "dialect.xsd",
        "index.html",
        "manifest.xml",
        "members.xml",
        "uddi/save_business.xml",
        "uddi/save_tModel.xml",
    ];
    assert_eq!(Vec::from_iter(files.keys()), expected);
    sandbox.run("promote fed.entente --all --out promoted", 0);
    assert_eq!(text_of(&files, WSDL), sandbox.read("promoted/IUG/HelloService/HelloService.wsdl"));
    for path in files.keys() {
        let private =
            ["schemas.iug.net", "iugSTS", "teacher", "aminata", "affiliation", "tester", "PRIVATE"];
        assert_eq!(
            private.iter().find(|word| text_of(&files, path).contains(**word)),
            None,
            "{path}"
        );
    }
    assert_has(&text_of(&files, "index.html"), "with subject-country, subject-function");

    sandbox.write("metadata.xml", &files["FederationMetadata.xml"]);
    let declared = sandbox.json("attributes metadata.xml", 0);
    assert_eq!(declared["attributes"].as_array().unwrap().len(), 3);
}

#[test]
fn a_leak_stops_the_export_until_it_is_accepted_by_name() {
    let sandbox =
        federation_with(|text| text.replacen("?>", &format!("?><!-- needs {ROLE} -->"), 1));
    assert_has(&sandbox.run(&export("one.zip"), 1).stderr, ROLE);
    sandbox.run(&format!("{} --accept-leak role", export("one.zip")), 1);
    assert!(!sandbox.path("one.zip").exists());
    sandbox.run(&format!("{} --accept-leak {ROLE}", export("one.zip")), 0);
}

#[test]
fn a_stale_version_is_searched_for_what_has_become_local_since() {
    let sandbox = federation_with(|text| text.replacen("?>", "?><!-- see urn:later -->", 1));
    sandbox.write("more.csv", "name,uri\nlater,urn:later\n");
    sandbox.run("import fed.entente IUG more.csv --as attributes", 0);
    assert_has(&sandbox.run(&export("one.zip"), 1).stderr, "urn:later");
    let accepted = sandbox.run(&format!("{} --accept-leak urn:later", export("one.zip")), 0);
    assert_has(&accepted.stderr, "Stale, and included as last published: IUG/HelloService");
}

#[test]
fn names_stay_text_in_paths_and_in_the_catalogue() {
    let sandbox = federation_with(|text| {
        let named = text.replace("name = \"IUG\"", "name = \"..\"").replace("IUG/", "../");
        named.replace("name = \"ICV\"", "name = \"<img onerror=x>\"").replace("suspended", "a&b<c>")
    });
    sandbox.run(&export("one.zip"), 0);
    let files = unzip(&sandbox, "one.zip");
    assert!(files.contains_key("contracts/%2E%2E/HelloService/HelloService.wsdl"));
    let page = text_of(&files, "index.html");
    assert!(!page.contains("<img") && !page.contains("<c>"), "{page}");
    assert_has(&page, "href=\"contracts/%252E%252E/HelloService/HelloService.wsdl\"");
}

#[test]
fn an_export_replaces_only_a_bundle() {
    let sandbox = federation();
    sandbox.run(&export("one.zip"), 0);
    assert_has(&sandbox.run(&export("fed.entente"), 2).stderr, "is no bundle");
}
