//! Which tokens, issuers and claims a contract is read to have.

use entente_core::ErrorCode;

use crate::support::*;

#[track_caller]
fn check(body: &str, expected: &[&str]) {
    let requirements = read(policy(body));
    assert_eq!(tokens(&requirements), expected, "{body}");
    assert_eq!(codes(requirements.all_diagnostics()), [""; 0], "{body}");
}

fn list(attributes: &str, body: &str) -> String {
    issued(&format!("<t:Claims {attributes}>{body}</t:Claims>"))
}

#[test]
fn issued_tokens_saml_tokens_and_any_token_with_claims_are_issued() {
    check("<sp:IssuedToken/>", &["-:"]);
    for kind in ["SamlToken", "UsernameToken", "X509Token"] {
        check(&format!("<sp:{kind}>{}</sp:{kind}>", claims("role")), &["-: own:role"]);
        let without_claims: &[&str] = if kind == "SamlToken" { &["ca:"] } else { &[] };
        check(&format!("<sp:{kind}>{}</sp:{kind}>", issuer("ca")), without_claims);
    }
}

#[test]
fn comments_prose_and_vendor_elements_are_no_requirements() {
    check(&format!("<!-- {} -->", token("role")), &[]);
    check("<v:Config><v:Issuer>other</v:Issuer></v:Config>", &[]);
    check(&issued("<v:Issuer>other</v:Issuer>"), &["-:"]);
    check(r#"<sp:IssuedToken xmlns:sp="urn:something-else"/>"#, &[]);
    let prose = format!("<documentation>{}</documentation>", token("role"));
    assert_eq!(tokens(&read(shop(&prose, ""))), [""; 0]);
}

#[test]
fn claims_sit_under_the_token_or_in_its_template_and_tokens_nest() {
    let template = format!(
        "<sp:RequestSecurityTokenTemplate>{}</sp:RequestSecurityTokenTemplate>",
        claims("land")
    );
    check(&issued(&(claims("role") + &template)), &["-: own:role own:land"]);
    let nested = format!(
        "<sp:SecureConversationToken><wsp:Policy><sp:BootstrapPolicy><wsp:Policy>{}\
         </wsp:Policy></sp:BootstrapPolicy></wsp:Policy></sp:SecureConversationToken>",
        token("role")
    );
    check(&nested, &["-: own:role"]);
    assert_eq!(needs(&read(policy(&nested)), "call"), "role");
}

#[test]
fn every_mix_of_generations_reads_the_same() {
    let older = [
        ("http://www.w3.org/ns/ws-policy", "http://schemas.xmlsoap.org/ws/2004/09/policy"),
        (SP, "http://schemas.xmlsoap.org/ws/2005/07/securitypolicy"),
        (
            "http://docs.oasis-open.org/ws-sx/ws-trust/200512",
            "http://schemas.xmlsoap.org/ws/2005/02/trust",
        ),
    ];
    let newest =
        shop(&named_policy("A", &issued(&(issuer("sts") + &claims("role")))), &reference("#A"));
    for mix in 0..8 {
        let chosen = older.iter().enumerate().filter(|(bit, _)| mix >> bit & 1 == 1);
        let requirements =
            read(chosen.fold(newest.clone(), |text, (_, (new, old))| text.replace(new, old)));
        assert_eq!(tokens(&requirements), ["sts: own:role"]);
        assert_eq!(needs(&requirements, "buy"), "role");
    }
}

#[test]
fn the_dialect_does_not_fix_how_claims_are_written() {
    check(&list("", r#"<v:ClaimType Uri="a"/>"#), &["-: a"]);
    check(
        &list(r#"Dialect="urn:x""#, r#"<ic:ClaimType Uri=" a:b "/><v:ClaimType Uri="a:bc"/>"#),
        &["-: a:b a:bc"],
    );
    for element in ["ClaimType", "ClaimValue"] {
        let claim = format!(
            r#"<v:{element} Uri="a"><v:Value>x, &amp;<![CDATA[<y>]]></v:Value></v:{element}>"#
        );
        check(&list("", &claim), &["-: a=x, &<y>"]);
    }
    check(&list("", "<v:ClaimType Uri='a'><v:Value>\n  x\n</v:Value></v:ClaimType>"), &["-: a=x"]);
}

#[test]
fn optional_has_several_spellings_on_a_claim_or_its_list() {
    for (mark, read_as) in [
        ("Optional='true'", "-: a?"),
        ("Optional='1'", "-: a?"),
        ("wsp:optional='true'", "-: a?"),
        ("wsp:Optional='1'", "-: a?"),
        ("Optional='false'", "-: a"),
        ("Optional='0'", "-: a"),
    ] {
        check(&list("", &format!("<ic:ClaimType Uri='a' {mark}/>")), &[read_as]);
        check(&list(mark, "<ic:ClaimType Uri='a'/>"), &[read_as]);
    }
}

#[test]
fn an_issuer_has_many_forms_and_places() {
    let address = |namespace| {
        format!("<sp:Issuer><Address xmlns='{namespace}'>\n sts\t</Address></sp:Issuer>")
    };
    for form in [
        address("http://www.w3.org/2005/08/addressing"),
        address("http://schemas.xmlsoap.org/ws/2004/08/addressing"),
        address("http://www.w3.org/2006/05/addressing/wsdl"),
        format!("<Issuer xmlns='{SP}'><wsa:Address>sts</wsa:Address></Issuer>"),
        "<sp:Issuer><wsa:Address>sts</wsa:Address><wsa:Metadata><wsa:Address>mex</wsa:Address></wsa:Metadata></sp:Issuer>".to_owned(),
        "<sp:Issuer> sts </sp:Issuer>".to_owned(),
        "<sp:IssuerName>sts</sp:IssuerName>".to_owned(),
    ] {
        for place in 0..3 {
            let mut parts = vec![claims("role"), "<wsp:Policy/>".to_owned()];
            parts.insert(place, form.clone());
            check(&issued(&parts.concat()), &["sts: own:role"]);
        }
    }
    check(&(issued(&issuer("a")) + &issued(&issuer("b"))), &["a:", "b:"]);
}

#[test]
fn what_is_not_understood_blocks_with_its_line() {
    for body in [
        list("", "\n<v:Either/>"),
        list("", "\n<ic:ClaimType/>"),
        list("", "\n<ic:ClaimType Uri='a' Optional='yes'/>"),
        list("", "\n<ic:ClaimType Uri='a' Optional='1' wsp:optional='0'/>"),
        list("", "\n<ic:ClaimType Uri='a' MinValue='3'/>"),
        list("", "\n<ic:ClaimType Uri='a'>admin</ic:ClaimType>"),
        list("", "<ic:ClaimType Uri='a'>\n<v:ConstrainedValue/></ic:ClaimType>"),
        list("", "<ic:ClaimType Uri='a'><v:Value>x</v:Value>\n<v:Value>y</v:Value></ic:ClaimType>"),
        issued("\n<t:Claims>role=admin</t:Claims>"),
        issued("\n<v:Claims/>"),
        issued("<wsp:Policy>\n<t:Claims/></wsp:Policy>"),
        issued("<wsp:Policy>\n<sp:Claims/></wsp:Policy>"),
        issued(&format!("{}\n{}", issuer("own-sts"), issuer("other"))),
        issued("\n<sp:Issuer><wsa:Metadata/></sp:Issuer>"),
        issued("\n<Issuer><wsa:Address>other</wsa:Address></Issuer>"),
        issued("\n<t:Issuer><wsa:Address>other</wsa:Address></t:Issuer>"),
    ] {
        let promotion = PLAIN.promote(policy(&body));
        assert_eq!(codes(&promotion.diagnostics), ["not-understood@2"], "{body}");
        assert_eq!(promotion.checked().unwrap_err().code, ErrorCode::Blocked);
    }
}

#[test]
fn malformed_xml_is_an_error_with_file_and_line() {
    for (body, says) in [
        ("\n<a></b>", "does not close"),
        ("\n<undeclared:a/>", "prefix `undeclared`"),
        ("\n<a b='1' b='2'/>", "given twice"),
        ("\n<a b=1/>", "attribute"),
        ("\n<a>&nbsp;</a>", "&nbsp;"),
        ("\n<a>\u{1}</a>", "control character"),
        ("</wsp:Policy>\n<wsp:Policy>", "second root"),
    ] {
        let error = refusal(policy(body));
        assert_eq!(error.code, ErrorCode::Malformed);
        assert_has(&error.to_string(), "root.xml:2:");
        assert_has(&error.message, says);
    }
}

#[test]
fn no_cut_off_file_is_read() {
    let whole = shop(&named_policy("A", &token("role=é")), &reference("#A")).into_bytes();
    for length in 0..whole.len() {
        assert!(refusal(&whole[..length]).hint.is_some(), "{length}");
    }
}

#[test]
fn other_kinds_of_file_are_named_as_such() {
    let embedded = policy(&token("role"));
    for (text, says) in [
        (String::new(), "empty"),
        ("{}".to_owned(), "not an XML file"),
        ("<!DOCTYPE html><html><br></html>".to_owned(), "HTML page"),
        (schema("urn:a", ""), "schema"),
        (format!("<server><password>x</password>{embedded}</server>"), "not a contract"),
        (format!("<beans><bean password='x'>{embedded}</bean></beans>"), "not a contract"),
    ] {
        let error = refusal(&text);
        assert_eq!(error.code, ErrorCode::WrongKind, "{text}");
        assert_has(&error.message, says);
    }
}

#[test]
fn external_entities_are_never_resolved() {
    let outside = folder(&[("value.txt", "admin"), ("outer.dtd", "<!ENTITY e 'admin'>")]);
    let at = |name| format!("'file://{}'", outside.path().join(name).display());
    for doctype in [
        format!("[<!ENTITY e SYSTEM {}>]", at("value.txt")),
        format!("SYSTEM {}", at("outer.dtd")),
        format!("[<!ENTITY % outer SYSTEM {}> %outer;]", at("outer.dtd")),
    ] {
        let error = refusal(format!("<!DOCTYPE p {doctype}>\n{}", policy(&token("role=&e;"))));
        assert_has(&error.to_string(), "root.xml:2:");
        assert_has(&error.message, "&e;");
    }
}

#[test]
fn a_doctype_may_abbreviate_text_but_not_hide_markup() {
    let with = |subset: &str, body: &str| format!("<!DOCTYPE p [{subset}]>{}", policy(body));
    assert_eq!(tokens(&read(with("<!ENTITY e 'role'>", &token("&e;")))), ["-: own:role"]);
    for markup in ["<sp:IssuedToken/>", "&#60;sp:IssuedToken/>"] {
        assert_has(
            &refusal(with(&format!("<!ENTITY e '{markup}'>"), "&e;")).message,
            "holds markup",
        );
    }
    let defaults = with("<!ATTLIST ic:ClaimType Optional CDATA 'true'>", &token("role"));
    assert_has(&refusal(defaults).message, "default values");
}
