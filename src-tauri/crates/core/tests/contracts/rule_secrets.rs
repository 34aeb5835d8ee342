//! Rules 6 and 7, and the warnings about a contract as a whole.

use entente_core::contract::ChangeKind;

use crate::support::*;

#[test]
fn each_deployment_secret_goes_as_a_listed_change() {
    let metro = |path| {
        format!(
            "<m:KeyStore xmlns:m='http://schemas.sun.com/{path}' storepass='x'><m:Key/></m:KeyStore>"
        )
    };
    for secret in [
        "<v:Store v:visibility='private' secret='x'/>".to_owned(),
        "<v:Store visibility='private'><v:Inner visibility='private'/></v:Store>".to_owned(),
        metro("2006/03/wss/server"),
        metro("2006/03/wss/client"),
        metro("ws/2006/05/trust/server"),
        metro("ws/2006/05/trust/client"),
        "<r:RampartConfig xmlns:r='http://ws.apache.org/rampart/policy'><r:user>x</r:user></r:RampartConfig>".to_owned(),
        "<!-- <KeyStore storepass='x'/> -->".to_owned(),
    ] {
        let body = format!("\n  <v:Kept visibility='public'/>\n  {secret}\n");
        assert_eq!(PLAIN.rewrite(&body), "\n  <v:Kept visibility='public'/>\n");
        let changes = PLAIN.promote(policy(&body)).changes;
        assert_eq!(changes.iter().map(|change| change.kind).collect::<Vec<_>>(), [ChangeKind::Secret]);
    }
}

#[test]
fn removing_a_secret_closes_no_alternative_and_breaks_no_reference() {
    let choice = |body| format!("<wsp:ExactlyOne>{body}</wsp:ExactlyOne>");
    assert_eq!(PLAIN.rewrite(&choice("<v:A visibility='private'/>")), choice("<wsp:All/>"));
    let private = |body| format!("<wsp:Policy wsu:Id='A' visibility='private'>{body}</wsp:Policy>");
    assert_eq!(PLAIN.rewrite(&private("<v:A/>")), private(""));
}

#[test]
fn a_requirement_that_would_go_with_a_private_assertion_blocks() {
    let private = |inner: &str| {
        format!("<sp:SupportingTokens visibility='private'>\n{inner}</sp:SupportingTokens>")
    };
    assert_eq!(PLAIN.codes(&private(&token("role"))), ["altered@2", "no-requirement@2"]);
    assert_eq!(PLAIN.codes(&private("<sp:UsernameToken/>"))[0], "altered@2");
    let unused = PLAIN.promote(shop(&named_policy("Unused", &private(&token("role"))), ""));
    assert!(!saved_text(&unused).contains("IssuedToken"));
}

#[test]
fn a_private_reference_stays_and_so_does_its_policy() {
    let reference = "<wsp:PolicyReference URI='#P' visibility='private'/>";
    let promoted = saved_text(&PLAIN.promote(shop(&named_policy("P", &token("role")), reference)));
    assert_eq!(needs(&read(promoted), "buy"), "fed:function");
}

#[test]
fn a_private_mark_takes_no_issuer_or_claim_out_of_a_token() {
    let whole = issued(&(issuer("own-sts") + &claims("role")));
    for start in ["<sp:Issuer", "<wsa:Address", "<t:Claims"] {
        let name_end = whole.rfind(start).unwrap() + start.len();
        let marked = format!("{} visibility='private'{}", &whole[..name_end], &whole[name_end..]);
        assert_eq!(PLAIN.tokens(&marked), ["fed-sts: fed:function"], "{start}");
    }
}

#[test]
fn a_password_that_no_rule_removes_is_a_warning() {
    for (body, warnings) in [
        ("<v:Store storepass='x'/>", 1),
        ("<v:Store keyPassword='x'/>", 1),
        ("<v:address location='jms:queue:a?user=u&amp;password=x'/>", 1),
        ("<v:Store password=''/><v:Part name='password'/><sp:HashPassword/>", 0),
    ] {
        assert_eq!(
            PLAIN.codes(&format!("{}\n{body}", token("role"))),
            vec!["password@2"; warnings],
            "{body}"
        );
    }
}

#[test]
fn a_local_name_that_is_left_is_a_warning_with_its_line_in_the_result() {
    for (prose, warnings) in [
        ("<!-- needs own:role. -->", 1),
        ("<v:Note>ask own-sts/mex</v:Note>", 1),
        ("<!-- own:rank, which this contract does not demand -->", 1),
        ("<!-- own:roles -->", 1),
        ("<!-- own:roleplay at down-sts -->", 0),
    ] {
        let body = format!("{}\n<v:A visibility='private'/>\n{prose}", token("role"));
        assert_eq!(PLAIN.codes(&body), vec!["leak@2"; warnings], "{prose}");
    }
    assert_eq!(
        PLAIN.codes(&(token("role new?") + "\n<!-- own:new -->")),
        ["dropped-claim@1", "leak@2"]
    );
}

#[test]
fn a_contract_with_no_requirement_is_promoted_as_it_is_with_a_warning() {
    let text = shop("", "<wsp:Policy><sp:HttpsToken/></wsp:Policy>");
    let promotion = PLAIN.promote(&text);
    assert_eq!(saved_text(&promotion), text);
    assert_eq!(codes(&promotion.diagnostics), ["no-requirement"]);
    assert_has(&promotion.diagnostics[0].message, "will not be asked for a token");
}

#[test]
fn a_requirement_that_nothing_refers_to_is_treated_but_protects_nothing() {
    let promotion = PLAIN.promote(shop(&named_policy("Unused", &token("role")), ""));
    assert_eq!(crate::second_parser::tokens(&saved_text(&promotion)), ["fed-sts: fed:function"]);
    assert_eq!(codes(&promotion.diagnostics), ["no-requirement"]);
    assert!(PLAIN.promote(shop(&named_policy("Unused", &token("rank")), "")).is_blocked());
}

#[test]
fn a_signed_contract_warns_that_its_signature_no_longer_holds() {
    let signature = "\n<Signature xmlns='http://www.w3.org/2000/09/xmldsig#'/>";
    assert_eq!(PLAIN.codes(&(token("role") + signature)), ["signed@2"]);
}
