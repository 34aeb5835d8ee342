//! Everything that a policy can ask a caller to show, and what only looks like it.

use entente_core::analysis::views::preview;
use entente_core::base::Keyword;
use entente_core::contract::Requirements;

use crate::support::*;

const MICROSOFT: &str = "xmlns:m='http://schemas.microsoft.com/ws/06/2004/policy/http'";
const WEBLOGIC: &str = "xmlns:w='http://www.bea.com/wls90/security/policy'";

/// `assertion` nested in the others, outermost first, with a policy between each two.
fn within(holders: &str, assertion: &str) -> String {
    holders.split_whitespace().rev().fold(assertion.to_owned(), |inner, name| {
        format!("<sp:{name}><wsp:Policy>{inner}</wsp:Policy></sp:{name}>")
    })
}

/// As `issued+password | certificate`, with `none` for an alternative that asks for nothing.
pub fn kinds(all: &Requirements, action: &str) -> String {
    let spell = |alternative| {
        let kinds = Vec::from_iter(all.kinds_of(alternative).into_iter().map(Keyword::word));
        if kinds.is_empty() { "none".to_owned() } else { kinds.join("+") }
    };
    Vec::from_iter(all.policy_of(action).iter().map(spell)).join(" | ")
}

#[track_caller]
fn check(body: &str, expected: &str) {
    let all = read(policy(body));
    assert_eq!(codes(all.all_diagnostics()), [""; 0], "{body}");
    assert_eq!(kinds(&all, "call"), expected, "{body}");
}

#[test]
fn each_kind_is_told_by_its_assertion() {
    for (assertion, kind) in [
        ("<sp:SamlToken/>", "issued"),
        (
            "<sp:UsernameToken><wsp:Policy><sp:WssUsernameToken10/></wsp:Policy></sp:UsernameToken>",
            "password",
        ),
        ("<sp:X509Token/>", "certificate"),
        ("<sp:KeyValueToken wsp:Optional='true'/>", "certificate | none"),
        ("<sp:KerberosToken/>", "kerberos"),
        ("<sp:SpnegoContextToken/>", "kerberos"),
        ("<sp:RelToken/>", "other"),
        ("<v:Badge/>", "other"),
        ("<sp:SecureConversationToken/>", "other"),
        ("<sp:SignedParts><sp:Body/></sp:SignedParts>", "none"),
    ] {
        check(&within("SignedSupportingTokens", assertion), kind);
    }
}

#[test]
fn the_transport_may_demand_a_login_or_a_certificate() {
    let https = |inner| within("TransportBinding TransportToken HttpsToken", inner);
    let token = |inner| within("TransportBinding TransportToken", inner);
    check(&https(""), "none");
    check(&https("<sp:HttpDigestAuthentication/>"), "password");
    check(&https("<sp:RequireClientCertificate/>"), "certificate");
    check(&token("<sp:HttpsToken RequireClientCertificate='true'/>"), "certificate");
    check(&token("<sp:HttpsToken RequireClientCertificate='false'/>"), "none");
    check(&token("<v:WindowsTransportSecurity/>"), "kerberos");
    check(&format!("<m:BasicAuthentication {MICROSOFT}/>"), "password");
    check(&format!("<m:NtlmAuthentication {MICROSOFT}/>"), "kerberos");
}

#[test]
fn the_servers_certificate_is_no_credential() {
    for (holders, kind) in [
        ("AsymmetricBinding RecipientToken", "none"),
        ("AsymmetricBinding RecipientSignatureToken", "none"),
        ("SymmetricBinding ProtectionToken", "none"),
        ("AsymmetricBinding InitiatorToken", "certificate"),
        ("EndorsingSupportingTokens", "certificate"),
    ] {
        check(&within(holders, "<sp:X509Token/>"), kind);
    }
}

#[test]
fn a_secure_conversation_demands_what_its_bootstrap_policy_does() {
    let outer = "SymmetricBinding ProtectionToken SecureConversationToken BootstrapPolicy";
    let server = within("SymmetricBinding ProtectionToken", "<sp:X509Token/>");
    check(&within(outer, &server), "none");
    check(
        &within(outer, &(server + &within("SupportingTokens", "<sp:UsernameToken/>"))),
        "password",
    );
}

#[test]
fn older_drafts_and_vendors_are_never_taken_as_open() {
    let weblogic = |kind| format!("<w:SecurityToken TokenType='urn:{kind}'/>");
    let identity = |tokens| {
        format!(
            "<w:Identity {WEBLOGIC}><w:SupportedTokens>{tokens}</w:SupportedTokens></w:Identity>"
        )
    };
    check(&identity(weblogic("UsernameToken") + &weblogic("X509v3")), "password | certificate");
    check(&identity(weblogic("SAMLAssertionID")), "issued");
    let key = format!(
        "<w:Confidentiality {WEBLOGIC}><w:KeyInfo>{}</w:KeyInfo></w:Confidentiality>",
        weblogic("X509v3")
    );
    check(&key, "none");
    check(
        "<v:SecurityToken><v:Claims><v:SubjectName>a</v:SubjectName></v:Claims></v:SecurityToken>",
        "other",
    );
    check("<v:wss-username-token/>", "other");
    check(
        "<v:OptimizedMimeSerialization/><sp:Trust13><wsp:Policy><sp:MustSupportIssuedTokens/></wsp:Policy></sp:Trust13>",
        "none",
    );
}

#[test]
fn what_is_asked_only_of_replies_is_not_the_callers() {
    let password = "<wsp:Policy><sp:UsernameToken/></wsp:Policy>";
    let bound = |message| {
        let operation =
            format!("<operation name='buy'><{message}>{password}</{message}></operation>");
        wsdl(&format!("{PORT_TYPE}<binding name='B' type='tns:T'>{operation}</binding>{SERVICE}"))
    };
    assert_eq!(
        ["input", "output", "fault"].map(|it| kinds(&read(bound(it)), "buy")),
        ["password", "none", "none"]
    );
}

#[test]
fn what_looks_like_policy_and_is_not_read_is_named() {
    for (attached, named) in [
        (
            "<p:Policy xmlns:p='https://www.w3.org/ns/ws-policy'/>",
            "https://www.w3.org/ns/ws-policy",
        ),
        ("<p:PolicyReference xmlns:p='http://www.w3.org/ns/ws-policy/' URI='#P'/>", "ws-policy/`"),
        ("<v:Policy><v:Login/></v:Policy>", "urn:vendor"),
        (
            "<wsp:Policy><s:Wss10 xmlns:s='https://schemas.xmlsoap.org/ws/2005/07/securitypolicy'/></wsp:Policy>",
            "https://schemas",
        ),
    ] {
        let all = read(shop("", attached));
        assert_eq!(codes(&all.diagnostics), ["not-understood@1"], "{attached}");
        assert_has(&all.diagnostics[0].message, named);
        assert!(!all.needs_nothing(&all.policy_of("buy")));
    }
    let unused = shop("", "<v:Hint xmlns:p='https://www.w3.org/ns/ws-policy'/>");
    assert_eq!(codes(&read(unused).diagnostics), [""; 0]);
}

#[test]
fn the_preview_names_all_that_a_caller_must_bring() {
    let body = format!(
        "<wsp:ExactlyOne><wsp:All>{}<sp:X509Token/></wsp:All><sp:UsernameToken/></wsp:ExactlyOne>",
        token("role")
    );
    let words = |service| {
        let fed = Setup { service, ..PLAIN }.federation(&[("root.xml", policy(&body).as_bytes())]);
        preview(&fed, fed.find_service("D/S").unwrap()).unwrap().operations.remove(0)
    };
    assert_eq!(words("").before, "a token with role and a client certificate; or a password");
    assert_eq!(
        words("").after,
        "a token from fed-sts with function and a client certificate (not said whether partners have that); or a password (closed to partners)"
    );
    assert_eq!(
        words("partners_have = { certificate = false, password = true }").after,
        "a token from fed-sts with function and a client certificate (closed to partners); or a password"
    );
}
