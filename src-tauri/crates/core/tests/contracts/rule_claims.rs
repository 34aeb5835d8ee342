//! Rules 2 to 4: claims, claims that nothing yields, and the dialect.

use entente_core::contract::Remedy;
use entente_core::formats::examples;

use crate::second_parser;
use crate::support::*;

#[track_caller]
fn check(setup: Setup, local: &str, federated: &str) {
    let expected = format!("fed-sts: {federated}");
    assert_eq!(setup.tokens(&token(local)), [expected.trim_end()], "{}", setup.inbound);
}

fn inbound(inbound: &str) -> Setup<'_> {
    Setup { inbound, ..VALUED }
}

#[test]
fn hello_service_promotes_as_in_its_paper() {
    let promotion = promote(&examples::open("hello").unwrap(), "IUG/HelloService");
    let attributes = "http://federation-icv.org/ac/ws/authorizations/attributes";
    let expected = (promotion.files[0].original_text())
        .replace("http://iug.net/ss-services/sts/iugSTS", "http://federation-icv.org/sts")
        .replace("http://schemas.iug.net/authorizations/attributes", attributes)
        .replace("attributes/role", "attributes/subject-function")
        .replace("attributes/country", "attributes/subject-country")
        .replace("attributes/status", "attributes/subject-status");
    assert_eq!(saved_text(&promotion), expected);
    assert_eq!(codes(&promotion.diagnostics), ["dialect"]);
}

#[test]
fn one_row_per_attribute_is_a_rename_and_optional_stays_optional() {
    check(PLAIN, "role land?", "fed:function fed:country?");
}

#[test]
fn an_attribute_in_every_set_is_mandatory_and_one_in_some_is_optional() {
    check(inbound("function & country -> role"), "role", "fed:function fed:country");
    check(inbound("function -> role; grade -> role"), "role", "fed:function? fed:grade?");
    check(
        inbound("function & country -> role=a; function & grade -> role=b"),
        "role",
        "fed:function fed:country? fed:grade?",
    );
    check(inbound("function & country -> role"), "role?", "fed:function? fed:country?");
}

#[test]
fn only_minimal_sets_and_rows_for_the_demanded_value_count() {
    check(inbound("function -> role=a; function & grade -> role=a"), "role", "fed:function");
    check(inbound("function -> role=a; grade -> role=b"), "role=b", "fed:grade");
}

#[test]
fn claims_are_traced_back_through_derive_rows_and_their_cycles() {
    let derive = "role=chief & land -> rank=high; rank=high -> role=chief";
    check(Setup { derive, ..VALUED }, "rank", "fed:function=chief fed:country");
}

#[test]
fn a_value_is_carried_if_all_sets_agree_and_the_dialect_can_express_it() {
    check(inbound("function=boss -> role=chief"), "role", "fed:function=boss");
    check(inbound("function=boss -> role=a; function=clerk -> role=b"), "role", "fed:function");
    check(
        inbound("function=boss & grade=1 -> role=a; function=boss & grade=2 -> role=a"),
        "role",
        "fed:function=boss fed:grade",
    );
    check(inbound("age>=18 -> role=adult"), "role", "fed:age");
    check(VALUED, "role=a&amp;b", "fed:function=a&b");
    check(PLAIN, "role=chief", "fed:function");
}

#[test]
fn an_attribute_is_listed_once_where_mandatory_wins_and_values_must_agree() {
    let setup = inbound("function -> role; function -> rank");
    check(setup, "role? rank", "fed:function");
    check(setup, "role? rank?", "fed:function?");
    check(setup, "role=a rank=a", "fed:function=a");
    check(setup, "role=a rank=b role=a", "fed:function");
    check(setup, "role=a? rank", "fed:function");
    assert_eq!(
        setup.tokens(&issued(&(claims("role") + &claims("rank")))),
        ["fed-sts: fed:function fed:function"]
    );
}

#[test]
fn claims_left_empty_are_removed() {
    for (setup, local) in [(PLAIN, "rank?"), (inbound("-> role=guest"), "role")] {
        assert_eq!(setup.rewrite(&token(local)), issued(&issuer("fed-sts")));
    }
}

#[test]
fn what_permit_rules_need_is_offered_as_optional_claims() {
    let ruled = Setup { service: "permit = [{ when = ['land=ML'] }]", ..PLAIN };
    let fed = ruled.federation(&[("root.xml", policy(&token("role")).as_bytes())]);
    let diagnostics = promote(&fed, "D/S").diagnostics;
    assert_eq!(codes(&diagnostics), ["not-requested"]);
    let country = fed.parse_term(None, "country").unwrap().attribute;
    assert_eq!(diagnostics[0].remedy, Some(Remedy::AlsoRequest { attributes: vec![country] }));

    let service = format!("{}\nalso_request = ['country']", ruled.service);
    let mended = Setup { service: &service, ..PLAIN };
    check(mended, "role", "fed:function fed:country?");
    check(mended, "land", "fed:country");
    check(mended, "rank?", "fed:country?");
    for body in [
        "",
        "<sp:RequestSecurityTokenTemplate/>",
        &issuer("own-sts"),
        "<t:Claims/>",
        "<sp:IssuerName>own-sts</sp:IssuerName>",
    ] {
        assert_eq!(mended.tokens(&issued(body)), ["fed-sts: fed:country?"], "{body}");
        assert_eq!(mended.codes(&issued(body)), [""; 0]);
    }
}

#[test]
fn a_rule_for_one_operation_is_held_against_that_operation_alone() {
    let attached = format!("<wsp:Policy>{}</wsp:Policy>", token("role"));
    let asks_for_land = format!(
        "<operation name='look'><wsp:Policy>{}</wsp:Policy></operation></binding>",
        token("land")
    );
    let text = shop("", &attached).replace("</binding>", &asks_for_land);
    for (action, expected) in [("look", 0), ("buy", 1)] {
        let service = format!("permit = [{{ action = '{action}', when = ['land'] }}]");
        let promotion = Setup { service: &service, ..PLAIN }.promote(&text);
        assert_eq!(codes(&promotion.diagnostics), vec!["not-requested"; expected]);
    }
}

#[test]
fn a_mandatory_claim_that_nothing_yields_blocks_and_an_optional_one_is_dropped() {
    let setup = Setup { inbound: "function -> role=a; country -> land", ..PLAIN };
    for claim in ["rank", "undeclared", "roles", "role=b"] {
        let promotion =
            setup.promote(policy(&token(claim).replace("<ic:ClaimType", "\n<ic:ClaimType")));
        assert!(promotion.is_blocked());
        assert_eq!(codes(&promotion.diagnostics), ["unmapped-claim@2"]);
        assert_has(
            &promotion.diagnostics[0].message,
            &format!("`own:{}`", claim.replace("=b", "")),
        );
        let optional = format!("{claim}? land");
        check(setup, &optional, "fed:country");
        assert_eq!(setup.codes(&token(&optional)), ["dropped-claim@1"]);
    }
}

#[test]
fn claim_types_move_to_the_namespace_of_the_federations_dialect() {
    let authorization = "http://docs.oasis-open.org/wsfed/authorization/200706";
    let authclaims = format!("{authorization}/authclaims");
    for (dialect, namespace) in
        [(IDENTITY, IDENTITY), ("urn:new", "urn:new"), (&authclaims, authorization)]
    {
        for list in [
            "<t:Claims Dialect='urn:old' xmlns:o='urn:old'><o:ClaimType Uri='own:role'/></t:Claims>",
            "<t:Claims xmlns='urn:old' xmlns:o='urn:old'><ClaimType Uri='own:role'/></t:Claims>",
            "<t:Claims Dialect='urn:old'><ClaimType xmlns='urn:old' Uri='own:role'/></t:Claims>",
            "<t:Claims xmlns:ic='urn:old' xmlns:fed='urn:taken'><ic:ClaimValue Uri='own:role'/></t:Claims>",
        ] {
            let settings = format!("dialect = '{dialect}'");
            let promotion = Setup { settings: &settings, ..PLAIN }.promote(policy(&issued(list)));
            let text = saved_text(&promotion);
            let document = second_parser::parse(&text);
            let list = second_parser::claim_lists(second_parser::token_nodes(&document)[0])[0];
            assert_eq!(list.attribute("Dialect"), Some(dialect));
            assert!(list.first_child().unwrap().has_tag_name((namespace, "ClaimType")), "{text}");
            assert!(!text.contains("urn:old"), "{text}");
            assert_eq!(
                codes(&promotion.diagnostics),
                vec!["dialect"; usize::from(dialect != IDENTITY)]
            );
        }
    }
}
