//! Other people's contracts, read in place from `../shared/corpus`.

use std::collections::BTreeSet;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use entente_core::ErrorCode;
use entente_core::analysis::promotion::Promoter;
use entente_core::changes::Edit;
use entente_core::contract::{DiagnosticCode, PromotedFile, Remedy};
use entente_core::formats::description;
use entente_core::io::files;
use entente_core::model::{Declarations, Federation};
use entente_core::operations::contracts::Provider;
use entente_core::operations::{adding, promotion};

use crate::second_parser::{self as second, claim_lists, token_nodes};
use crate::support::{promote, repository};

const DIALECT: &str = "urn:federation:dialect";
const TOKEN_SERVICE: &str = "https://federation.example/sts";

/// The files that are not promoted when each is read by itself, and why. Every other one must be.
const EXCEPTIONS: [(&str, &str); 5] = [
    ("secureroundtrip/server/EchoService.wsdl", "malformed at line 145"),
    ("correspondence.wsdl", "malformed at line 3810"),
    ("sample06/services.xml", "not a contract"),
    ("sp12/SamlToken.xml", "claims not understood at line 7"),
    ("Soap11MtomUtf8.svc.xml", NO_PORT_TYPE),
];
const NO_PORT_TYPE: &str = "a port type is missing";
/// Apache CXF's tests import their port type from the project's folder.
const FROM_PROJECT: &str = "location=\"src/test/resources/DoubleItLogical.wsdl\"";

fn corpus() -> Option<PathBuf> {
    let corpus = repository("../shared/corpus");
    if !corpus.is_dir() {
        assert!(
            std::env::var_os("ENTENTE_NEEDS_CORPUS").is_none(),
            "no corpus at {}",
            corpus.display()
        );
        // Unlike `eprintln!`, this is not captured.
        _ = writeln!(std::io::stderr(), "SKIPPED: no corpus at {}", corpus.display());
        return None;
    }
    Some(corpus)
}

#[test]
fn every_contract_is_promoted_or_blocked_for_a_stated_reason() {
    let Some(corpus) = corpus() else { return };
    let (mut roots, mut exceptions, mut totals) = (0, 0, Totals::default());
    let folders = ["contracts", "tokens"]
        .map(|it| walkdir::WalkDir::new(corpus.join(it)).sort_by_file_name());
    for entry in folders.into_iter().flatten() {
        let path = entry.unwrap().into_path();
        if !path.is_file() || path.extension().is_some_and(|extension| extension == "xsd") {
            continue;
        }
        println!("{}", path.display());
        let expected = EXCEPTIONS.iter().find(|(end, _)| path.ends_with(end));
        let is_partial = text_of(&std::fs::read(&path).unwrap()).contains(FROM_PROJECT);
        let why = expected.map(|(_, why)| *why).or(is_partial.then_some(NO_PORT_TYPE));
        assert_eq!(check(&path, &mut totals).err().as_deref(), why);
        totals.promoted += usize::from(why.is_none());
        roots += 1;
        exceptions += usize::from(expected.is_some());
    }
    assert_eq!(exceptions, EXCEPTIONS.len());
    assert!(totals.tokens > 0 && totals.claims > 0 && totals.passwords > 0, "{totals:?}");
    println!("of {roots}: {totals:?}");
}

#[test]
fn the_whole_folder_is_told_apart_and_its_mends_do_what_they_say() {
    let Some(corpus) = corpus() else { return };
    let (_folder, _, mut workspace) = crate::support::hello();
    let found =
        files::find_contracts(&[corpus.join("contracts")], &|_, _| ControlFlow::Continue(()));
    let (fed, found) = (workspace.federation().clone(), found.unwrap());
    let domain = fed.find_domain("Partner").unwrap();
    let mut choices = adding::Choices::new(Provider::Existing(domain));
    choices.promoted = true;
    let addition = adding::addition(&fed, &adding::plan(&fed, Some(domain), &found), choices);
    let seen = workspace.version();
    let ids = adding::add(&mut workspace, &addition.unwrap(), seen).unwrap();

    let fed = workspace.federation();
    let sources = BTreeSet::from_iter(ids.iter().flat_map(|&id| fed.source_of(fed.get(id)?)));
    assert_eq!(sources.len(), found.contracts.len());
    assert!(sources.iter().all(|it| it.starts_with("contracts/") && corpus.join(it).is_file()));
    let again = adding::plan(fed, Some(domain), &found);
    assert!(again.iter().all(|it| it.novelty == adding::Novelty::Here));
    assert_eq!(Vec::from_iter(again.iter().flat_map(|it| it.service)), ids);

    let free = |fed: &Federation| {
        let promoter = Promoter::new(fed);
        BTreeSet::from_iter(
            ids.iter().copied().filter(|&id| !promoter.promote(id).unwrap().is_blocked()),
        )
    };
    let (before, mends) = (free(fed), promotion::mends_for(fed, &ids).unwrap());
    assert!(mends[0].unblocks_if_kept.as_ref().is_some_and(|it| it.len() > 1), "{:?}", mends[0]);
    for mend in mends.iter() {
        let Some(Remedy::ChooseIssuer { issuer }) = mend.diagnostic.remedy.clone() else {
            continue;
        };
        let mut declare = Declarations::default();
        declare.issuers.push(issuer);
        let after = free(&fed.edited(Edit::Declare { domain, declare }).unwrap().0);
        assert_eq!(Some(Vec::from_iter(after.difference(&before).copied())), mend.unblocks);
    }
}

/// What the folders of `tokens` demand: the kinds of credential of each alternative, over all
/// operations. These pin the reader's own results, and are no independent labels.
const DEMANDS: [(&str, &str); 24] = [
    ("amazon-queue", "certificate, none"),
    ("client-service", "issued+certificate, none"),
    ("saml2-policy", "issued+certificate"),
    ("query-business-user", "certificate, password"),
    ("encrypt-anonymous", "none"),
    ("wso2-carbon-identity/kerberos", "kerberos"),
    ("oasis-21x", "password, password+certificate"),
    ("oasis-23x", "issued, issued+certificate"),
    ("multi-auth", "certificate, kerberos, password"),
    ("sts-username-or-saml", "issued, password"),
    ("coheigea-testcases/kerberos", "kerberos"),
    ("audit-view", "certificate"),
    ("broker", "certificate"),
    ("doc-query", "issued+certificate"),
    ("holder-of-key-policy", "issued"),
    ("ehbox-consultation", "certificate, issued"),
    ("peppol-start", "issued+certificate"),
    ("aanleveren", "certificate"),
    ("attachment", "issued"),
    ("local-idp", "issued"),
    ("saml-attachments", "issued, issued+certificate"),
    ("saml-token", "issued, issued+certificate"),
    (
        "adfs-usystech",
        "certificate, issued, issued+certificate, kerberos, password, password+certificate",
    ),
    ("resource-management", "issued+kerberos, kerberos, none"),
];

#[test]
fn each_folder_of_tokens_is_one_contract_with_all_its_credentials() {
    let Some(corpus) = corpus() else { return };
    let entries = walkdir::WalkDir::new(corpus.join("tokens")).min_depth(2).max_depth(2);
    let folders = Vec::from_iter(entries.into_iter().map(|entry| entry.unwrap().into_path()));
    for (name, expected) in DEMANDS {
        let folder = folders.iter().find(|folder| folder.ends_with(name)).unwrap();
        let found =
            files::find_contracts(std::slice::from_ref(folder), &|_, _| ControlFlow::Continue(()));
        let [only] = &found.unwrap().contracts[..] else { panic!("{name} is not one contract") };
        let (all, mut kinds) = (only.contract.requirements().unwrap(), BTreeSet::new());
        assert!(!all.all_diagnostics().any(|it| it.blocks()), "{name}");
        let general = all.operations.is_empty().then_some("call");
        for action in only.contract.operations().unwrap().into_iter().chain(general) {
            kinds.extend(crate::credentials::kinds(all, action).split(" | ").map(str::to_owned));
        }
        assert_eq!(Vec::from_iter(kinds).join(", "), expected, "{name}");
    }
}

#[derive(Debug, Default)]
struct Totals {
    promoted: usize,
    tokens: usize,
    claims: usize,
    /// Files that held a key-store password.
    passwords: usize,
}

fn check(path: &Path, totals: &mut Totals) -> Result<(), String> {
    let contract = files::read_contract(path).map_err(|error| match error.code {
        ErrorCode::Malformed => format!("malformed at line {}", error.place.unwrap().line.unwrap()),
        ErrorCode::WrongKind => "not a contract".to_owned(),
        _ => error.to_string(),
    })?;
    let originals: Vec<String> = contract.files().map(|(_, bytes)| text_of(bytes)).collect();
    let description = one_to_one(&originals);
    let fed = description::read("corpus", description.as_bytes(), &|_| files::read_contract(path));
    let promotion = promote(&fed.unwrap(), "D/S");
    if let Some(block) = promotion.diagnostics.iter().find(|diagnostic| diagnostic.blocks()) {
        if block.code == DiagnosticCode::MissingPortType {
            return Err(NO_PORT_TYPE.to_owned());
        }
        assert_eq!(block.code, DiagnosticCode::NotUnderstood, "{block}");
        let line = block.place.as_ref().unwrap().line.unwrap();
        return Err(format!("claims not understood at line {line}"));
    }
    assert_eq!(promotion.files[0].original_bytes(), std::fs::read(path).unwrap());
    assert_eq!(promotion.files.len(), originals.len());
    promotion.files.iter().for_each(|file| check_file(file, totals));
    Ok(())
}

fn check_file(file: &PromotedFile, totals: &mut Totals) {
    let (original, promoted) = (text_of(file.original_bytes()), text_of(&file.bytes()));
    let (before, after) = (second::parse(&original), second::parse(&promoted));
    let (old_tokens, new_tokens) = (token_nodes(&before), token_nodes(&after));
    assert_eq!(old_tokens.len(), new_tokens.len());
    for (old, new) in old_tokens.into_iter().zip(new_tokens) {
        assert_eq!(second::issuer(new).as_deref(), Some(TOKEN_SERVICE));
        let addresses =
            new.children().filter(|child| child.tag_name().name().starts_with("Issuer"));
        assert_eq!(addresses.flat_map(|i| i.descendants()).filter(|n| n.is_element()).count(), 2);
        let mut expected = second::claims(old);
        expected.iter_mut().for_each(|(uri, ..)| *uri = federated(uri));
        assert_eq!(second::claims(new), expected);
        for list in claim_lists(new) {
            assert_eq!(list.attribute("Dialect"), Some(DIALECT));
            let mut claims = list.children().filter(|child| child.is_element());
            assert!(claims.all(|claim| claim.has_tag_name((DIALECT, "ClaimType"))));
        }
        totals.tokens += 1;
        totals.claims += expected.len();
    }
    totals.passwords += usize::from(second::holds_password(&original));
    assert!(!second::holds_password(&promoted));
    assert!(!after.descendants().any(|node| second::is_secret(&node)));
    assert!(second::keeps_the_rest(&original, &promoted));
}

/// Where it is not UTF-8, one character for each byte, so that equal texts mean equal bytes.
fn text_of(bytes: &[u8]) -> String {
    String::from_utf8(bytes.to_vec())
        .unwrap_or_else(|_| bytes.iter().map(|&b| char::from(b)).collect())
}

fn federated(uri: &str) -> String {
    format!("urn:federated:{}", uri.chars().rev().collect::<String>())
}

/// A domain that owns each issuer and claim that the second parser finds, and maps each claim.
fn one_to_one(texts: &[String]) -> String {
    let (mut issuers, mut uris) = (BTreeSet::new(), BTreeSet::new());
    for text in texts {
        for token in token_nodes(&second::parse(text)) {
            issuers.extend(second::issuer(token).filter(|issuer| !issuer.is_empty()));
            uris.extend(second::claims(token).into_iter().map(|(uri, ..)| uri));
        }
    }
    let (mut shared, mut own, mut rows) = (String::new(), String::new(), String::new());
    for (n, uri) in uris.iter().enumerate() {
        shared += &format!("{{ name = 'f{n}', uri = {:?} }},", federated(uri));
        own += &format!("{{ name = 'c{n}', uri = {uri:?} }},");
        rows += &format!("{{ when = ['f{n}'], grant = 'c{n}' }},");
    }
    format!(
        "[federation]\nname = 'F'\ntoken_service = '{TOKEN_SERVICE}'\ndialect = '{DIALECT}'\n\
         attributes = [{shared}]\n[[domains]]\nname = 'D'\ntoken_services = {:?}\n\
         attributes = [{own}]\ninbound = [{rows}]\n[[domains.services]]\nname = 'S'\ncontract = 'c'",
        Vec::from_iter(issuers)
    )
}
