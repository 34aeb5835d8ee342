//! Other people's files, read in place from `../shared/corpus/attributes`, and compared with what
//! a second XML parser finds in them.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use entente_core::analysis::suggest::suggest;
use entente_core::changes::import::{Destination, ImportRequest};
use entente_core::formats::import::{ImportAs, ImportFile};
use entente_core::model::{Federation, Settings, User};
use roxmltree::{Document, Node};

use crate::support::*;

const LOCAL_DIALECT: &str = "http://wso2.org/claims";

fn corpus() -> Option<PathBuf> {
    let corpus = repository("../shared/corpus/attributes");
    if !corpus.is_dir() {
        assert!(
            std::env::var_os("ENTENTE_NEEDS_CORPUS").is_none(),
            "no corpus at {}",
            corpus.display()
        );
        // Unlike `eprintln!`, this is not captured.
        #[allow(clippy::explicit_write)]
        writeln!(std::io::stderr(), "SKIPPED: no corpus at {}", corpus.display()).unwrap();
    }
    Some(corpus).filter(|corpus| corpus.is_dir())
}

fn empty() -> Arc<Federation> {
    Arc::new(Federation::new(Settings::new("F", "urn:sts")).unwrap())
}

fn into_domain(reading: ImportAs) -> ImportRequest {
    ImportRequest::new(Destination::NewDomain { name: "D".into() }, reading)
}

/// The URI that an element declares, or at least how it ends.
fn declared_by<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let is_about_entity = node.ancestors().any(|it| it.tag_name().name() == "EntityAttributes");
    let found = match node.tag_name().name() {
        "ClaimType" => node.attribute("Uri"),
        "Attribute" | "RequestedAttribute" if !is_about_entity => {
            ["Name", "AttributeName", "name"].into_iter().find_map(|key| node.attribute(key))
        }
        "ClaimURI" | "ClaimUri" => node.text(),
        "prop" if node.attribute("key") == Some("saml2.name") => node.text(),
        _ => None,
    };
    found.map(str::trim)
}

#[test]
fn every_sample_that_declares_attributes_is_read_whole() {
    let Some(corpus) = corpus() else { return };
    let (mut files, mut total) = (0, 0);
    for entry in
        walkdir::WalkDir::new(corpus).into_iter().flatten().filter(|it| it.path().is_file())
    {
        let (path, text) = (entry.path(), std::fs::read_to_string(entry.path()).unwrap());
        let foreign = ImportFile::open(path);
        // These are mapping scripts and their wiring, and declare nothing.
        if path.parent().unwrap().ends_with("cxf-sts") {
            assert_refused(foreign, &path.display().to_string());
            continue;
        }
        let foreign = foreign.unwrap();
        let (fed, _) = import(&empty(), &foreign, &into_domain(ImportAs::Attributes)).unwrap();
        let found = Vec::from_iter(fed.attributes_of(fed.find_domain("D").ok()).map(|(_, it)| it));
        let xml = Document::parse(text.trim_start_matches('\u{FEFF}'));
        let expected: BTreeSet<&str> = match &xml {
            Ok(xml) => xml.descendants().filter_map(declared_by).collect(),
            Err(_) => (text.split("olcAttributeTypes:").skip(1))
                .map(|definition| definition.split('\'').nth(1).unwrap())
                .collect(),
        };
        assert_eq!(found.len(), expected.len(), "{}", path.display());
        for wanted in expected {
            assert!(
                found.iter().any(|it| it.uri.ends_with(wanted) || it.name == wanted),
                "{wanted}"
            );
        }
        if foreign.readings().contains(&ImportAs::Users) {
            let (fed, _) = import(&empty(), &foreign, &into_domain(ImportAs::Users)).unwrap();
            let held = fed.all::<User>().flat_map(|(_, it)| &it.holds).map(|it| it.value.as_str());
            let xml = xml.as_ref().unwrap();
            let values = xml.descendants().filter(|it| it.tag_name().name() == "AttributeValue");
            assert_eq!(Vec::from_iter(held), Vec::from_iter(values.filter_map(|it| it.text())));
        }
        (files, total) = (files + 1, total + found.len());
    }
    println!("{total} attributes in {files} files");
    assert!(files >= 19);
}

fn child<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.children().find(|it| it.tag_name().name() == name)?.text().map(str::trim)
}

/// WSO2's own dialect is the federation, and each other dialect in turn its only domain.
#[test]
fn suggestions_find_the_pairs_that_wso2_maps() {
    let Some(corpus) = corpus() else { return };
    let names = ["claim-config-2016.xml", "claim-config-migration-5.6.0.xml"];
    let texts =
        names.map(|name| std::fs::read_to_string(corpus.join("wso2-claims").join(name)).unwrap());
    let hidden = texts.each_ref().map(|text| {
        let is_shown =
            |line: &&str| !line.contains("MappedLocalClaim") && !line.contains("AttributeID");
        read(text.lines().filter(is_shown).collect::<Vec<_>>().join("\n")).unwrap()
    });
    // The migration file adds to the full configuration, and maps to claims of both.
    let mut federation = empty();
    let (mut pairs, mut answerable, mut right, mut silent) = (0, 0, 0, 0);
    for (text, foreign) in texts.iter().zip(&hidden) {
        let mut request = ImportRequest::new(Destination::Federation, ImportAs::Attributes);
        request.parts = vec![LOCAL_DIALECT.into()];
        federation = import(&federation, foreign, &request).unwrap().0;
        let xml = Document::parse(text).unwrap();
        for dialect in xml.descendants().filter(|it| it.has_attribute("dialectURI")) {
            let pair = |claim| child(claim, "ClaimURI").zip(child(claim, "MappedLocalClaim"));
            let truth: BTreeMap<&str, &str> = dialect.children().filter_map(pair).collect();
            let mut request = into_domain(ImportAs::Attributes);
            request.parts = vec![dialect.attribute("dialectURI").unwrap().into()];
            let (fed, _) = import(&federation, foreign, &request).unwrap();
            let suggestions = suggest(&fed, fed.find_domain("D").unwrap()).unwrap();
            for (local, mapped) in truth {
                let first = suggestions.iter().find(|it| it.local == local);
                pairs += 1;
                answerable += usize::from(fed.attributes_of(None).any(|(_, it)| it.uri == mapped));
                right += usize::from(first.is_some_and(|it| it.federated == mapped));
                silent += usize::from(first.is_none());
            }
        }
    }
    println!(
        "top-1: {right} of {pairs} pairs; {answerable} map to a declared claim; {silent} get no suggestion"
    );
    assert_eq!((right, pairs), (90, 133), "docs/suggestions.md states this figure");
}
