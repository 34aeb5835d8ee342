//! What a promoted token is made to say: stated rules, constrained values, and whose token it is.

use crate::second_parser;
use crate::support::*;

fn stated(inbound: &str, permit: &str, token: &str) -> Vec<String> {
    let service = &format!("state_rules = true\nactions = ['a', 'b']\npermit = [{permit}]");
    Setup { inbound, service, ..VALUED }.tokens(token)
}

#[test]
fn a_stated_attribute_is_mandatory_where_every_rule_needs_it() {
    let rows = PLAIN.inbound;
    for (permit, claims) in [
        ("{ when = ['role=x'] }", " fed:function=x"),
        ("{ when = ['role=x', 'land'] }, { when = ['role=y'] }", " fed:function fed:country?"),
        ("{ action = 'a', when = ['role'] }, { action = 'b', when = [] }", " fed:function?"),
        // No federated token meets the second rule, so it lets nobody off.
        ("{ when = ['role'] }, { when = ['rank'] }", " fed:function"),
        ("", ""),
    ] {
        assert_eq!(stated(rows, permit, &issued("")), [format!("fed-sts:{claims}")], "{permit}");
    }
    let either = "function -> role; grade -> role";
    assert_eq!(
        stated(either, "{ when = ['role'] }", &issued("")),
        ["fed-sts: fed:function? fed:grade?"]
    );
    assert_eq!(
        stated(rows, "{ when = ['role'] }", &token("role? land")),
        ["fed-sts: fed:function fed:country"]
    );
}

#[test]
fn only_the_rules_of_operations_under_a_token_are_stated_in_it() {
    let operation = |name: &str| {
        format!("<operation name='{name}'><wsp:Policy>{}</wsp:Policy></operation>", issued(""))
    };
    let text = wsdl(&format!("<portType name='T'>{}{}</portType>", operation("a"), operation("b")));
    let service = "state_rules = true\npermit = [{ action = 'a', when = ['role'] }, { action = 'b', when = ['land'] }]";
    let promoted = saved_text(&Setup { service, ..PLAIN }.promote(text));
    assert_eq!(second_parser::tokens(&promoted), ["fed-sts: fed:function", "fed-sts: fed:country"]);
}

#[test]
fn a_saml_token_gains_its_issuer_and_claims_in_the_schemas_order() {
    let setup = Setup { service: "state_rules = true\npermit = [{ when = ['role'] }]", ..PLAIN };
    for first in
        [String::new(), issuer("own-sts"), "<sp:IssuerName>own-sts</sp:IssuerName>".to_owned()]
    {
        let text = saved_text(
            &setup.promote(policy(&format!("<sp:SamlToken>{first}<wsp:Policy/></sp:SamlToken>"))),
        );
        let document = second_parser::parse(&text);
        let children = second_parser::token_nodes(&document)[0].children();
        assert_eq!(
            Vec::from_iter(children.map(|it| it.tag_name().name())),
            ["Issuer", "Claims", "Policy"]
        );
    }
}

fn constrained(name: &str, test: &str) -> String {
    issued(&format!(
        "<t:Claims><ic:ClaimType Uri='own:{name}'><ic:ConstrainedValue>{test}</ic:ConstrainedValue></ic:ClaimType></t:Claims>"
    ))
}

#[test]
fn constrained_values_are_conditions() {
    let value =
        |name: &str, text: &str| format!("<ic:{name}><ic:Value>{text}</ic:Value></ic:{name}>");
    let range = format!(
        "<ic:ValueInRange>{}{}</ic:ValueInRange>",
        value("ValueUpperBound", "9"),
        value("ValueLowerBound", "3")
    );
    for (test, condition) in [
        (value("ValueLessThan", "18"), " (at most 17)"),
        (value("ValueLessThanOrEqual", "18"), " (at most 18)"),
        (value("ValueGreaterThan", "-1"), " (at least 0)"),
        (value("ValueGreaterThanOrEqual", " 5 "), " (at least 5)"),
        (range, " (from 3 to 9)"),
    ] {
        assert_eq!(
            read(policy(&constrained("rank", &test))).tokens[0].claims[0].condition(),
            condition
        );
    }
    let no_number = constrained("rank", &value("ValueLessThan", "noon"));
    assert_eq!(PLAIN.codes(&no_number)[0], "not-understood@1");
    assert_eq!(
        PLAIN.codes(&constrained("role", &value("ValueLessThan", "3"))),
        ["unmapped-claim@1"]
    );
    let one_of = constrained(
        "role",
        "<ic:ValueOneOf><ic:Value>x</ic:Value><ic:Value>y</ic:Value></ic:ValueOneOf>",
    );
    let promoted = |inbound| Setup { inbound, ..VALUED }.tokens(&one_of);
    assert_eq!(promoted("function=a -> role=y; grade -> role=z"), ["fed-sts: fed:function=a"]);
    assert_eq!(
        promoted("function=a -> role=x; grade -> role=y"),
        ["fed-sts: fed:function=a? fed:grade?"]
    );
}

#[test]
fn an_anonymous_issuer_is_judged_by_its_metadata() {
    let anonymous = |address: &str| {
        issued(&format!(
            "<sp:Issuer><wsa:Address>http://www.w3.org/2005/08/addressing/anonymous</wsa:Address>\
             <wsa:Metadata><v:Reference><wsa:Address>{address}</wsa:Address></v:Reference></wsa:Metadata></sp:Issuer>"
        ))
    };
    assert_eq!(PLAIN.tokens(&anonymous("own-sts/mex")), ["fed-sts:"]);
    for stranger in ["bank/mex", "own-sts.bank/mex", "own-sts/../bank"] {
        assert_eq!(PLAIN.codes(&anonymous(stranger))[0], "foreign-issuer@1", "{stranger}");
    }
    let kept = anonymous("bank/mex");
    assert_eq!(Setup { service: "keep_issuers = ['bank']", ..PLAIN }.rewrite(&kept), kept);
}

#[test]
fn a_claim_uri_that_is_no_uri_never_reaches_a_result() {
    for uri in ["phone number", "{urn:a}b"] {
        let text = written(&PLAIN.federation(&[("root.xml", policy("").as_bytes())]))
            .replace("fed:function", uri);
        let text = text.replace("name = \"S\"", "name = \"S\"\ncontract = 'root'");
        let load = |_: &str| Ok(contract(&[("root.xml", policy(&token("role")))]));
        let fed =
            entente_core::formats::description::read("test.toml", text.as_bytes(), &load).unwrap();
        assert_eq!(codes(&promote(&fed, "D/S").diagnostics), ["invalid-uri@1"], "{uri}");
    }
}
