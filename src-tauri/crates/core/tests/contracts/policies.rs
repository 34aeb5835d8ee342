//! Which tokens each operation needs: references, attachments and the normal form.

use entente_core::io::files::read_contract;

use crate::support::*;

fn inline(claim: &str) -> String {
    format!("<wsp:Policy>{}</wsp:Policy>", token(claim))
}

fn choice(parts: &[String]) -> String {
    format!("<wsp:ExactlyOne>{}</wsp:ExactlyOne>", parts.concat())
}

#[test]
fn an_operation_merges_all_that_is_attached_on_its_way_in() {
    let [a, b, c, d, e, f, g, h, i, reply] =
        ["a", "b", "c", "d", "e", "f", "g", "h", "i", "reply"].map(inline);
    let requirements = read(wsdl(&format!(
        r#"<message name="In">{a}</message>
        <portType name="T">{b}
          <operation name="buy">{c}<input message="tns:In">{d}</input><output>{reply}</output></operation>
          <operation name="look"/>
        </portType>
        <binding name="B" type="tns:T">{e}
          <operation name="buy">{f}<input>{g}</input><fault name="no">{reply}</fault></operation>
          <operation name="look"/>
        </binding>
        <service name="S">{h}<port name="P" binding="tns:B">{i}</port></service>"#
    )));
    assert_eq!(needs(&requirements, "buy"), "a b c d e f g h i");
    assert_eq!(needs(&requirements, "look"), "b e h i");
}

#[test]
fn each_port_is_an_alternative() {
    let port = |name, attached| format!(r#"<port name="{name}" binding="tns:B">{attached}</port>"#);
    let ports = port("P", inline("a")) + &port("Q", String::new());
    let body = format!(r#"{PORT_TYPE}{}<service name="S">{ports}</service>"#, binding(""));
    assert_eq!(needs(&read(wsdl(&body)), "buy"), "a | none");
}

#[test]
fn choices_and_optional_assertions_are_multiplied_out() {
    let optional = |claim| token(claim).replacen('>', " wsp:Optional='true'>", 1);
    for (body, expected) in [
        (token("a") + &token("b"), "a b"),
        (choice(&[token("a"), token("b")]) + &token("c"), "a c | b c"),
        (
            choice(&[format!("<wsp:All>{}{}</wsp:All>", token("a"), token("b")), token("c")]),
            "a b | c",
        ),
        (choice(&[token("a"), "<sp:UsernameToken/>".to_owned()]), "a | none"),
        (optional("a") + &token("b"), "a b | b"),
        (
            format!("<sp:SupportingTokens wsp:Optional='1'>{}</sp:SupportingTokens>", inline("a")),
            "a | none",
        ),
        (choice(&[]), ""),
    ] {
        assert_eq!(needs(&read(policy(&body)), "call"), expected, "{body}");
    }
    assert_eq!(PLAIN.codes(&choice(&[])), ["no-alternative"]);
}

#[test]
fn a_policy_is_found_by_id_by_name_or_along_a_chain() {
    let policies = named_policy("A", &token("a"))
        + &named_policy("Chain", &reference("#Link"))
        + &named_policy("Link", &reference("#A"))
        + &format!(r#"<wsp:Policy Name="urn:named">{}</wsp:Policy>"#, token("named"))
        + &format!(r#"<wsp:Policy xml:id="X">{}</wsp:Policy>"#, token("x"));
    for (attached, expected) in [
        (reference("#A"), "a"),
        (reference("#Chain"), "a"),
        (reference("urn:named"), "named"),
        (reference("#X"), "x"),
        ("<wsp:PolicyReference wsp:URI='#A'/>".to_owned(), "a"),
        (String::new(), "none"),
    ] {
        let requirements = read(shop(&policies, &attached));
        assert_eq!(needs(&requirements, "buy"), expected, "{attached}");
        assert_eq!((requirements.tokens.len(), requirements.diagnostics.len()), (3, 0));
    }
    let listed =
        shop(&policies, "").replace("<portType ", "<portType wsp:PolicyURIs='#A  urn:named' ");
    assert_eq!(needs(&read(listed), "buy"), "a named");
}

#[test]
fn unknown_requirements_block_and_admit_nobody() {
    let looping = named_policy("A", &reference("#B")) + &named_policy("B", &reference("#A"));
    for (text, code, says) in [
        (shop("\n", &reference("#Gone")), "missing-policy@2", "#Gone"),
        (shop("\n", &reference("gone.xml#A")), "missing-policy@2", "gone.xml#A"),
        (wsdl(&format!("{PORT_TYPE}\n{SERVICE}")), "missing-binding@2", "tns:B"),
        (shop(&format!("\n{looping}"), &reference("#A")), "policy-cycle@2", "itself"),
    ] {
        let promotion = PLAIN.promote(&text);
        assert!(promotion.is_blocked());
        assert_eq!(codes(&promotion.diagnostics), [code]);
        assert_has(&promotion.diagnostics[0].message, says);
        assert_eq!(needs(&read(text), "buy"), "", "{code}");
    }
}

#[test]
fn policies_that_share_an_id_all_apply() {
    let twins = named_policy("A", &token("a")) + &named_policy("A", &token("b"));
    let requirements = read(shop(&twins, &reference("#A")));
    assert_eq!(needs(&requirements, "buy"), "a b");
    assert_eq!(codes(&requirements.diagnostics), ["duplicate-policy@1"]);
}

#[test]
fn an_attachment_applies_to_the_subject_that_it_names() {
    let uri = |pointer| format!("<wsp:URI>urn:shop#wsdl11.{pointer}</wsp:URI>");
    let endpoint =
        "<wsa:EndpointReference><wsa:Address>urn:here</wsa:Address></wsa:EndpointReference>";
    for (subject, expected, warnings) in [
        (uri("binding(B)"), ["a", "a"], 0),
        (uri("port(S/P)"), ["a", "a"], 0),
        (uri("portTypeOperation(T/buy)"), ["a", "none"], 0),
        (uri("bindingOperation(B/look)"), ["none", "a"], 0),
        (uri("bindingOperation.output(B/buy)"), ["none", "none"], 0),
        (endpoint.to_owned(), ["a", "a"], 0),
        (uri("binding(Elsewhere)"), ["a", "a"], 1),
    ] {
        let attachment = format!(
            "<wsp:PolicyAttachment><wsp:AppliesTo>{subject}</wsp:AppliesTo>{}</wsp:PolicyAttachment>",
            inline("a")
        );
        let text = shop(&attachment, "")
            .replace(
                r#"<operation name="buy"/>"#,
                r#"<operation name="buy"/><operation name="look"/>"#,
            )
            .replace(r#""tns:B"/>"#, r#""tns:B"><v:address location="urn:here"/></port>"#);
        let requirements = read(text);
        assert_eq!(
            ["buy", "look"].map(|action| needs(&requirements, action)),
            expected,
            "{subject}"
        );
        assert_eq!(codes(&requirements.diagnostics), vec!["unknown-subject@1"; warnings]);
    }
}

#[test]
fn wsdl_2_has_the_operations_that_its_interface_inherits() {
    let contract = read_contract(&repository("fixtures/contracts/wsdl2.wsdl")).unwrap();
    let requirements = contract.requirements().unwrap();
    assert_eq!(contract.operations().unwrap(), ["buy", "look"]);
    assert_eq!(["buy", "look"].map(|action| needs(requirements, action)), ["land role", "land"]);
    assert_eq!(requirements.diagnostics, []);
}

#[test]
fn the_sections_of_a_metadata_exchange_reply_import_each_other() {
    let reply = std::fs::read(repository("fixtures/contracts/reply.mex")).unwrap();
    assert_eq!(needs(&read(&reply), "buy"), "role");
    let promotion = PLAIN.promote(reply);
    assert_eq!(promotion.diagnostics, []);
    assert_eq!(crate::second_parser::tokens(&saved_text(&promotion)), ["fed-sts: fed:function"]);
}
