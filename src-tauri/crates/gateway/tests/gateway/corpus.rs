//! Real issuers' tokens, at their own dates. They are read in place, and are not part of Entente.

use std::io::Write;
use std::path::Path;

use jiff::Timestamp;

use crate::support::{Served, TRUST, between, described};

/// The outermost assertion, and the declarations that it may inherit.
fn assertion(text: &str) -> (&str, String) {
    let name = text
        .split('<')
        .filter_map(|tag| tag.split_once(' '))
        .find(|(name, _)| name.ends_with("Assertion"))
        .unwrap()
        .0;
    let (start, end) = (text.find(&format!("<{name} ")).unwrap(), format!("</{name}>"));
    let inherited = text[..start]
        .split_once(" xmlns:wsse=")
        .map(|(_, rest)| format!("xmlns:wsse={}", rest.split(' ').next().unwrap()));
    (&text[start..text.find(&end).unwrap() + end.len()], inherited.unwrap_or_default())
}

#[test]
fn each_verifies_at_its_own_date_and_not_changed_or_later() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../../../shared/corpus/attributes/saml-tokens/valid");
    let Ok(files) = folder.read_dir() else {
        assert!(
            std::env::var_os("ENTENTE_NEEDS_CORPUS").is_none(),
            "no corpus at {}",
            folder.display()
        );
        // Unlike `eprintln!`, this is not captured.
        return std::io::stderr().write_all(b"SKIPPED: the corpus is absent\n").unwrap();
    };
    let mut count = 0;
    for path in files.map(|file| file.unwrap().path()) {
        let text = std::fs::read_to_string(&path).unwrap();
        let (token, inherited) = assertion(&text);
        let issuer = if token.contains(" Issuer=\"") {
            between(token, " Issuer=\"", "\"")
        } else {
            between(token, "Issuer>", "<")
        };
        let certificate: String = between(token, "X509Certificate>", "<")
            .replace("&#13;", "")
            .split_whitespace()
            .collect();
        let served = Served::of(described(&format!(
            "[federation]\nname = 'F'\ntoken_service = 'urn:sts'\n[[domains]]\nname = 'D'\ntoken_services = ['{issuer}']\n\
             certificates = [{{ for = 'tokens', base64 = '{certificate}' }}]"
        )));
        let is_valid = |token: &str, at: Timestamp| {
            served.set_time(at);
            let body = format!(
                "<t:RequestSecurityToken xmlns:t='{TRUST}'><t:RequestType>{TRUST}/Validate</t:RequestType>\
                 <t:ValidateTarget {inherited}>{token}</t:ValidateTarget></t:RequestSecurityToken>"
            );
            between(&served.post("/domains/D/sts", "", &body), "/status/", "<") == "valid"
        };
        let [issued, expires] = ["IssueInstant=\"", "NotOnOrAfter=\""]
            .map(|key| between(token, key, "\"").parse().unwrap());
        assert!(
            is_valid(token, issued),
            "{}: {:?}",
            path.display(),
            served.log(&Default::default())
        );
        assert!(!is_valid(token, expires));
        assert!(!is_valid(
            &token.replacen("</saml", "x</saml", 3).replacen(">John<", ">Jane<", 1),
            issued
        ));
        count += 1;
    }
    assert!(count >= 4);
}
