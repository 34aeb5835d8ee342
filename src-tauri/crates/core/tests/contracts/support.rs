//! Small contracts and one small federation, and results as text that reads well in a test.

use std::path::{Path, PathBuf};

use entente_core::analysis::promotion::{Promoter, Promotion};
use entente_core::changes::Edit;
use entente_core::contract::{Alternatives, Contract, Diagnostic, Requirements};
use entente_core::formats::{description, examples};
use entente_core::io::workspace::Workspace;
use entente_core::model::{Federation, Id, RecordKind};
use entente_core::{Error, Result};
use proptest::test_runner::{Config, RngSeed};
use tempfile::TempDir;

use crate::second_parser;

pub const IDENTITY: &str = "http://schemas.xmlsoap.org/ws/2005/05/identity";
pub const SP: &str = "http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702";

/// On one line, so that a body's lines are its file's.
pub const NAMESPACES: &str = concat!(
    r#"xmlns:wsp="http://www.w3.org/ns/ws-policy" xmlns:wsu="urn:utility" xmlns:tns="urn:shop" "#,
    r#"xmlns:sp="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702" "#,
    r#"xmlns:t="http://docs.oasis-open.org/ws-sx/ws-trust/200512" "#,
    r#"xmlns:wsa="http://www.w3.org/2005/08/addressing" xmlns:v="urn:vendor" "#,
    r#"xmlns:ic="http://schemas.xmlsoap.org/ws/2005/05/identity" "#,
    r#"xmlns:xs="http://www.w3.org/2001/XMLSchema""#,
);

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..").join(path)
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn policy(body: &str) -> String {
    format!("<wsp:Policy {NAMESPACES}>{body}</wsp:Policy>")
}

pub fn wsdl(body: &str) -> String {
    let own = r#"xmlns="http://schemas.xmlsoap.org/wsdl/" targetNamespace="urn:shop""#;
    format!("<definitions {own} {NAMESPACES}>{body}</definitions>")
}

pub fn schema(namespace: &str, body: &str) -> String {
    format!(r#"<xs:schema targetNamespace="{namespace}" {NAMESPACES}>{body}</xs:schema>"#)
}

pub fn issued(body: &str) -> String {
    format!("<sp:IssuedToken>{body}</sp:IssuedToken>")
}

pub fn issuer(address: &str) -> String {
    format!("<sp:Issuer><wsa:Address>{address}</wsa:Address></sp:Issuer>")
}

/// `Claims` from words such as `role`, `role=chief` and, for an optional one, `role?`.
pub fn claims(words: &str) -> String {
    let claim = |word: &str| {
        let optional = if word.ends_with('?') { r#" Optional="true""# } else { "" };
        let word = word.trim_end_matches('?');
        match word.split_once('=') {
            None => format!(r#"<ic:ClaimType Uri="own:{word}"{optional}/>"#),
            Some((name, value)) => format!(
                r#"<ic:ClaimType Uri="own:{name}"{optional}><ic:Value>{value}</ic:Value></ic:ClaimType>"#
            ),
        }
    };
    let list: String = words.split_whitespace().map(claim).collect();
    format!(r#"<t:Claims Dialect="{IDENTITY}">{list}</t:Claims>"#)
}

/// A token with no issuer and these claims.
pub fn token(words: &str) -> String {
    issued(&claims(words))
}

pub fn named_policy(id: &str, body: &str) -> String {
    format!(r#"<wsp:Policy wsu:Id="{id}">{body}</wsp:Policy>"#)
}

pub fn reference(uri: &str) -> String {
    format!(r#"<wsp:PolicyReference URI="{uri}"/>"#)
}

pub const PORT_TYPE: &str = r#"<portType name="T"><operation name="buy"/></portType>"#;
pub const SERVICE: &str = r#"<service name="S"><port name="P" binding="tns:B"/></service>"#;

pub fn binding(attached: &str) -> String {
    format!(r#"<binding name="B" type="tns:T">{attached}<operation name="buy"/></binding>"#)
}

/// A whole service with the operation `buy`, with `before` it and `attached` to its binding.
pub fn shop(before: &str, attached: &str) -> String {
    wsdl(&format!("{before}{PORT_TYPE}{}{SERVICE}", binding(attached)))
}

pub fn contract<B: AsRef<[u8]>>(files: &[(&str, B)]) -> Contract {
    let own = |(path, bytes): &(&str, B)| (path.to_string(), bytes.as_ref().to_vec());
    Contract::from_files(files.iter().map(own).collect()).unwrap()
}

pub fn read(root: impl AsRef<[u8]>) -> Requirements {
    contract(&[("root.xml", root)]).requirements().unwrap().clone()
}

pub fn refusal(root: impl AsRef<[u8]>) -> Error {
    contract(&[("root.xml", root)]).requirements().unwrap_err()
}

pub fn folder<B: AsRef<[u8]>>(files: &[(&str, B)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (path, bytes) in files {
        entente_core::io::files::write_file(&folder.path().join(path), bytes.as_ref()).unwrap();
    }
    folder
}

/// Each token as `issuer: claim claim=value optional?`, with `-` for no issuer.
pub fn tokens(requirements: &Requirements) -> Vec<String> {
    let spell = |token: &entente_core::contract::TokenRequirement| {
        let claims =
            token.claims.iter().map(|c| spell_claim(&c.uri, c.value.as_deref(), c.optional));
        spell_token(token.issuer.as_deref(), claims)
    };
    requirements.tokens.iter().map(spell).collect()
}

pub fn spell_claim(uri: &str, value: Option<&str>, optional: bool) -> String {
    let value = value.map(|value| format!("={value}")).unwrap_or_default();
    format!("{uri}{value}{}", if optional { "?" } else { "" })
}

pub fn spell_token(issuer: Option<&str>, claims: impl Iterator<Item = String>) -> String {
    claims.fold(format!("{}:", issuer.unwrap_or("-")), |text, claim| format!("{text} {claim}"))
}

/// What an action needs, as `a b | c`: each token by its first claim, and `none` for no token.
pub fn needs(requirements: &Requirements, action: &str) -> String {
    let alternatives: Alternatives = requirements.alternatives_of(action);
    let name = |&token: &usize| requirements.tokens[token].claims[0].uri.replace("own:", "");
    let spell = |tokens: &Vec<usize>| {
        let mut names: Vec<String> = tokens.iter().map(name).collect();
        names.sort();
        if names.is_empty() { "none".to_owned() } else { names.join(" ") }
    };
    let mut spelled: Vec<String> = alternatives.iter().map(spell).collect();
    spelled.sort();
    spelled.join(" | ")
}

/// Each as `code` or `code@line`.
pub fn codes<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<String> {
    let spell = |diagnostic: &Diagnostic| {
        let code = serde_json::to_value(diagnostic.code).unwrap();
        let line = diagnostic.place.as_ref().and_then(|place| place.line);
        format!("{}{}", code.as_str().unwrap(), line.map(|n| format!("@{n}")).unwrap_or_default())
    };
    diagnostics.into_iter().map(spell).collect()
}

/// The parts of the federation that a test may vary, as TOML.
#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub settings: &'a str,
    /// Rows as `a & b -> c`, divided by `;`.
    pub inbound: &'a str,
    pub derive: &'a str,
    pub service: &'a str,
}

pub const PLAIN: Setup =
    Setup { settings: "", inbound: "function -> role; country -> land", derive: "", service: "" };

/// Its dialect can express values.
pub const VALUED: Setup = Setup { settings: r#"dialect = "urn:dialect""#, ..PLAIN };

impl Setup<'_> {
    pub fn federation(self, files: &[(&str, &[u8])]) -> Federation {
        let declare = |owner: &str, names: &[&str]| -> String {
            names
                .iter()
                .map(|name| format!("{{ name = '{name}', uri = '{owner}:{name}' }},"))
                .collect()
        };
        let text = format!(
            "[federation]\nname = 'F'\ntoken_service = 'fed-sts'\n{}\n\
             attributes = [{}{{ name = 'age', uri = 'fed:age', type = 'integer' }}]\n\
             [[domains]]\nname = 'D'\ntoken_services = ['own-sts', 'http://host:${{port}}/sts']\n\
             attributes = [{}]\ninbound = [{}]\nderive = [{}]\n\
             [[domains.services]]\nname = 'S'\ncontract = 'root'\n{}",
            self.settings,
            declare("fed", &["function", "country", "grade"]),
            declare("own", &["role", "roles", "land", "rank"]),
            rows(self.inbound),
            rows(self.derive),
            self.service,
        );
        description::read("test.toml", text.as_bytes(), &|_| Ok(contract(files))).unwrap()
    }

    pub fn promote_files(self, files: &[(&str, &[u8])]) -> Promotion {
        promote(&self.federation(files), "D/S")
    }

    pub fn promote(self, root: impl AsRef<[u8]>) -> Promotion {
        self.promote_files(&[("root.xml", root.as_ref())])
    }

    /// The tokens that a second parser finds in the promoted form of a policy with this body.
    #[track_caller]
    pub fn tokens(self, body: &str) -> Vec<String> {
        second_parser::tokens(&saved_text(&self.promote(policy(body))))
    }

    /// What becomes of a policy's body.
    #[track_caller]
    pub fn rewrite(self, body: &str) -> String {
        let text = saved_text(&self.promote(policy(body)));
        second_parser::parse(&text);
        let inner = text.strip_prefix(&format!("<wsp:Policy {NAMESPACES}>")).unwrap();
        inner.strip_suffix("</wsp:Policy>").unwrap().to_owned()
    }

    pub fn codes(self, body: &str) -> Vec<String> {
        codes(&self.promote(policy(body)).diagnostics)
    }
}

fn rows(rows: &str) -> String {
    let row = |(when, grant): (&str, &str)| {
        let when: Vec<&str> = when.split('&').map(str::trim).filter(|c| !c.is_empty()).collect();
        format!("{{ when = {when:?}, grant = {:?} }},", grant.trim())
    };
    rows.split(';').filter_map(|row| row.split_once("->")).map(row).collect()
}

pub fn promote(fed: &Federation, service: &str) -> Promotion {
    Promoter::new(fed).promote(fed.find_service(service).unwrap()).unwrap()
}

/// The root file of a promotion that must not be blocked.
#[track_caller]
pub fn saved_text(promotion: &Promotion) -> String {
    String::from_utf8(promotion.checked().unwrap().files()[0].bytes()).unwrap()
}

pub fn hello() -> (TempDir, PathBuf, Workspace) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("a.entente");
    let workspace = Workspace::create(&path, &examples::open("hello").unwrap()).unwrap();
    (folder, path, workspace)
}

pub fn update<K: RecordKind>(fed: &Federation, id: Id, change: impl FnOnce(&mut K)) -> Edit {
    let before = fed.require::<K>(id).unwrap().clone();
    let mut after = before.clone();
    change(&mut after);
    Edit::Update { id, before: Box::new(before.into()), after: Box::new(after.into()) }
}

/// Reads a description that names no contract.
pub fn describe(text: &str) -> Result<Federation> {
    description::read("test.toml", text.as_bytes(), &|path| panic!("asked for {path}"))
}

pub fn written(fed: &Federation) -> String {
    description::write(fed, &|_| None)
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}
