//! Files that belong to a contract without being where it says: attachments, and stray imports.

use std::ops::ControlFlow;
use std::path::Path;

use entente_core::contract::Contract;
use entente_core::io::files;
use entente_core::io::files::find_contracts;

use crate::credentials::kinds;
use crate::support::*;

fn attachments(subjects: &[(&str, &str)]) -> String {
    let attachment = |(subject, assertion): &(&str, &str)| {
        format!(
            "<wsp:PolicyAttachment><wsp:AppliesTo><wsp:URI>{subject}</wsp:URI></wsp:AppliesTo>\
             <wsp:Policy><sp:{assertion}/></wsp:Policy></wsp:PolicyAttachment>"
        )
    };
    format!("<all {NAMESPACES}>{}</all>", String::from_iter(subjects.iter().map(attachment)))
}

fn addressed() -> String {
    shop("", "").replace(
        "binding=\"tns:B\"/>",
        "binding=\"tns:B\"><v:address location='https://a.example/x/shop'/></port>",
    )
}

fn needs_beside(list: &str) -> String {
    let folder = folder(&[("shop.wsdl", addressed().as_str()), ("policies.xml", list)]);
    kinds(
        files::read_contract(&folder.path().join("shop.wsdl")).unwrap().requirements().unwrap(),
        "buy",
    )
}

fn found(folder: &Path) -> Vec<std::sync::Arc<Contract>> {
    let found = find_contracts(&[folder.to_owned()], &|_, _| ControlFlow::Continue(())).unwrap();
    found.contracts.into_iter().map(|it| it.contract).collect()
}

#[test]
fn an_attachment_beside_a_contract_belongs_to_it_if_it_names_its_parts() {
    for (subject, needs) in [
        ("urn:shop#wsdl11.binding(B)", "password"),
        ("urn:shop#wsdl11.port(S/P)", "password"),
        ("urn:shop#wsdl11.definitions()", "password"),
        ("https://a.example/x/shop", "password"),
        ("/shop", "password"),
        ("urn:other#wsdl11.binding(B)", "none"),
        ("urn:shop#wsdl11.binding(Other)", "none"),
        ("https://a.example/x/shopping", "none"),
    ] {
        assert_eq!(needs_beside(&attachments(&[(subject, "UsernameToken")])), needs, "{subject}");
    }
    let shared = [("urn:other#wsdl11.binding(B)", "UsernameToken"), ("/shop", "X509Token")];
    assert_eq!(needs_beside(&attachments(&shared)), "certificate");
}

#[test]
fn a_broken_attachment_for_the_contract_is_never_passed_over() {
    let broken =
        attachments(&[("urn:shop#wsdl11.binding(B)", "UsernameToken")]).replace("</all>", "");
    let folder = folder(&[("shop.wsdl", addressed()), ("policies.xml", broken)]);
    assert_has(
        &files::read_contract(&folder.path().join("shop.wsdl")).unwrap_err().to_string(),
        "policies.xml:1",
    );
}

#[test]
fn in_a_chosen_folder_an_attachment_joins_the_nearest_contract_that_it_names() {
    let list = attachments(&[("https://a.example/x/shop", "UsernameToken")]);
    let copy = addressed() + "\n";
    let folder = folder(&[
        ("a/conf/list.xml", list),
        ("a/src/shop.wsdl", addressed()),
        ("b/shop.wsdl", copy),
    ]);
    let needs = found(folder.path()).into_iter().map(|it| kinds(it.requirements().unwrap(), "buy"));
    assert_eq!(Vec::from_iter(needs), ["password", "none"]);
}

#[test]
fn in_a_chosen_folder_an_import_is_found_from_the_projects_folder() {
    let import = "<import namespace='urn:shop' location='src/wsdl/logical.wsdl'/>";
    let types = "<types><xs:schema><xs:import namespace='urn:t' schemaLocation='t/a.xsd'/></xs:schema></types>";
    let folder = folder(&[
        ("src/wsdl/org/shop.wsdl", wsdl(&format!("{import}{}{SERVICE}", binding("")))),
        ("src/wsdl/logical.wsdl", wsdl(&format!("{types}{PORT_TYPE}"))),
        ("src/wsdl/t/a.xsd", schema("urn:t", "")),
    ]);
    let [only] = &found(folder.path())[..] else { panic!("one contract") };
    assert_eq!(codes(&only.requirements().unwrap().diagnostics), [""; 0]);
    let paths = Vec::from_iter(only.files().map(|(path, _)| path));
    assert_eq!(paths, ["shop.wsdl", "src/wsdl/logical.wsdl", "src/wsdl/t/a.xsd"]);
}

/// Each promoted file's path, with the locations that it imports.
fn written(files: &[(&str, String)]) -> Vec<String> {
    let folder = folder(files);
    let taken = files::read_contract(&folder.path().join(files[0].0)).unwrap();
    let promotion = PLAIN.promote_files(&Vec::from_iter(taken.files()));
    let spell = |file: &entente_core::contract::PromotedFile| {
        let locations = file.text().split("schemaLocation='").skip(1);
        locations.fold(file.path().to_owned(), |all, it| {
            format!("{all} {}", it.split('\'').next().unwrap())
        })
    };
    promotion.checked().unwrap().files().iter().map(spell).collect()
}

#[test]
fn written_imports_resolve_on_a_case_sensitive_disk() {
    let import = |location| format!("<xs:import namespace='urn:t' schemaLocation='{location}'/>");
    let root = |imports: String| {
        ("shop.wsdl", shop(&format!("<types><xs:schema>{imports}</xs:schema></types>"), ""))
    };
    let types = |path| (path, schema("urn:t", ""));
    assert_eq!(
        written(&[root(import("Types.xsd")), types("types.xsd")]),
        ["shop.wsdl Types.xsd", "Types.xsd"]
    );
    assert_eq!(
        written(&[root(import("XSD/a.xsd")), types("xsd/A.xsd")]),
        ["shop.wsdl XSD/a.xsd", "XSD/a.xsd"]
    );
    assert_eq!(
        written(&[root(import("lib/a.xsd")), types("a.xsd")]),
        ["shop.wsdl lib/a.xsd", "lib/a.xsd"]
    );
    // No place can make these resolve, so the import changes.
    assert_eq!(
        written(&[root(import("xsd\\a.xsd")), types("xsd/a.xsd")]),
        ["shop.wsdl xsd/a.xsd", "xsd/a.xsd"]
    );
    assert_eq!(
        written(&[root(import("../up/a.xsd")), types("a.xsd")]),
        ["shop.wsdl a.xsd", "a.xsd"]
    );
    assert_eq!(
        written(&[root(import("shop?xsd=1")), types("a.xsd")]),
        ["shop.wsdl a.xsd", "a.xsd"]
    );
    assert_eq!(
        written(&[root(import("a.xsd") + &import("A.xsd")), types("a.xsd")]),
        ["shop.wsdl a.xsd a.xsd", "a.xsd"]
    );
}
