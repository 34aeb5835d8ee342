//! Rules 1 and 5: whose token it is, and its new issuer.

use entente_core::contract::Remedy;

use crate::support::*;

#[test]
fn a_token_with_no_issuer_the_anonymous_one_or_the_domains_is_promoted() {
    for form in [
        String::new(),
        "<sp:Issuer/>".to_owned(),
        "<sp:Issuer><wsa:Address/></sp:Issuer>".to_owned(),
        issuer("http://www.w3.org/2005/08/addressing/anonymous"),
        issuer("http://schemas.xmlsoap.org/ws/2004/08/addressing/role/anonymous"),
        issuer("\n  own-sts "),
        issuer("http://host:${port}/sts"),
        "<sp:Issuer>own-sts</sp:Issuer>".to_owned(),
        "<sp:IssuerName>own-sts</sp:IssuerName>".to_owned(),
        issuer("own-sts") + "<sp:IssuerName>Our STS</sp:IssuerName>",
        issuer("own-sts")
            .replace("</sp:Issuer>", "<wsa:Metadata>mex</wsa:Metadata><v:Identity/></sp:Issuer>"),
    ] {
        assert_eq!(PLAIN.rewrite(&issued(&form)), issued(&issuer("fed-sts")), "{form}");
    }
}

#[test]
fn a_kept_issuers_token_is_left_whole() {
    let keeping = Setup { service: "keep_issuers = ['bank']", ..PLAIN };
    let kept =
        issued(&format!("{}<t:Claims><v:Unknown/></t:Claims>{}", issuer(" bank "), claims("iban")));
    assert_eq!(
        keeping.rewrite(&(kept.clone() + &issued(""))),
        kept.clone() + &issued(&issuer("fed-sts"))
    );
    assert_eq!(keeping.codes(&kept), ["no-requirement"]);
}

#[test]
fn any_other_issuer_blocks_and_offers_both_choices() {
    for (foreign, expected) in [
        ("bank", &["foreign-issuer@2"][..]),
        ("OWN-STS", &["foreign-issuer@2"]),
        ("own-sts/", &["foreign-issuer@2", "leak@2"]),
    ] {
        let promotion =
            PLAIN.promote(policy(&format!("\n{}", issued(&(issuer(foreign) + &claims("role"))))));
        assert!(promotion.is_blocked());
        assert_eq!(codes(&promotion.diagnostics), expected);
        let block = &promotion.diagnostics[0];
        assert_eq!(block.remedy, Some(Remedy::ChooseIssuer { issuer: foreign.to_owned() }));
        assert_has(block.hint.as_ref().unwrap(), "declare it as one");
        assert_has(block.hint.as_ref().unwrap(), "have the service keep it");
    }
}

#[test]
fn a_gained_issuer_is_the_first_child_and_declares_what_it_needs() {
    assert_eq!(PLAIN.rewrite("<sp:IssuedToken/>"), issued(&issuer("fed-sts")));
    assert_eq!(
        PLAIN.rewrite(&issued("<wsp:Policy/>")),
        issued(&(issuer("fed-sts") + "<wsp:Policy/>"))
    );
    let older = "http://schemas.xmlsoap.org/ws/2005/07/securitypolicy";
    let start = format!("<IssuedToken xmlns='{older}' xmlns:wsa='urn:taken'");
    assert_eq!(
        PLAIN.rewrite(&format!("{start}/>")),
        format!(
            "{start}><Issuer xmlns:wsa-2=\"http://www.w3.org/2005/08/addressing\">\
             <wsa-2:Address>fed-sts</wsa-2:Address></Issuer></IssuedToken>"
        )
    );
}

#[test]
fn the_federations_metadata_reference_replaces_the_old_one() {
    let setup = Setup { settings: "metadata = 'fed-mex?a&b'", ..PLAIN };
    let old = issuer("own-sts")
        .replace("</sp:Issuer>", "<wsa:Metadata>old-mex</wsa:Metadata></sp:Issuer>");
    let expected = issued(concat!(
        "<sp:Issuer><wsa:Address>fed-sts</wsa:Address><wsa:Metadata>",
        r#"<mex:Metadata xmlns:mex="http://schemas.xmlsoap.org/ws/2004/09/mex">"#,
        r#"<mex:MetadataSection Dialect="http://schemas.xmlsoap.org/ws/2004/09/mex">"#,
        "<mex:MetadataReference><wsa:Address>fed-mex?a&amp;b</wsa:Address></mex:MetadataReference>",
        "</mex:MetadataSection></mex:Metadata></wsa:Metadata></sp:Issuer>",
    ));
    for form in ["", &old, "<sp:Issuer>own-sts</sp:Issuer>"] {
        assert_eq!(setup.rewrite(&issued(form)), expected);
    }
}
