//! Operations of one name are different actions, and the bare name stands for all of them.

use std::sync::Arc;

use entente_core::analysis::access::{Access, DecisionRequest};
use entente_core::model::{Caller, Outcome};

use crate::credentials::kinds;
use crate::support::*;

fn twins() -> String {
    let guard = format!("<wsp:Policy>{}</wsp:Policy>", token("role"));
    let part = |name: &str, attached: &str| {
        format!(
            "<portType name='{name}'><operation name='get'/></portType>\
             <binding name='{name}' type='tns:{name}'>{attached}<operation name='get'/></binding>"
        )
    };
    wsdl(&(part("Public", "") + &part("Admin", &guard)))
}

fn access(service: &str) -> Access {
    Access::new(Arc::new(Setup { service, ..PLAIN }.federation(&[("a.wsdl", twins().as_bytes())])))
        .unwrap()
}

fn decide(access: &Access, service: &str, action: Option<&str>, holds: &[&str]) -> Outcome {
    let fed = access.federation();
    let domain = fed.find_domain("D").unwrap();
    let holds = holds.iter().map(|claim| fed.parse_claim(Some(domain), claim).unwrap()).collect();
    let (caller, service) = (Caller::Holder { domain, holds }, fed.find_service(service).unwrap());
    let question = DecisionRequest::new(caller, service, action.map(str::to_owned));
    access.outcome(&question, jiff::Timestamp::UNIX_EPOCH).unwrap()
}

#[test]
fn the_open_twin_admits_nobody_to_the_other() {
    let access = access("permit = [{ action = 'get', when = [] }]");
    let asked = [Some("Public.get"), Some("Admin.get"), Some("get"), None];
    let [permit, deny] = [Outcome::Permit, Outcome::Deny];
    assert_eq!(asked.map(|action| decide(&access, "D/S", action, &[])), [permit, deny, deny, deny]);
    assert_eq!(asked.map(|action| decide(&access, "D/S", action, &["role=a"])), [permit; 4]);
}

#[test]
fn a_rule_for_one_twin_is_not_for_the_other() {
    let access = access("actions = ['get']\npermit = [{ action = 'Admin.get', when = [] }]");
    assert_eq!(access.targets().len(), 2);
    assert_eq!(decide(&access, "D/S", Some("Public.get"), &["role=a"]), Outcome::Deny);
}

#[test]
fn a_call_and_a_test_by_the_bare_name_are_for_both() {
    let access = access(
        "permit = [{ when = [] }]\n\
         [[domains.services]]\nname = 'Front'\npermit = [{ when = [] }]\ncalls = [{ service = 'D/S' }]\n\
         [[expect]]\ndomain = 'D'\nservice = 'D/S'\naction = 'get'\ndecision = 'deny'\n\
         [[expect]]\ndomain = 'D'\nservice = 'D/S'\naction = 'get'\ndecision = 'permit'\n\
         [[expect]]\ndomain = 'D'\nholds = ['role=a']\nservice = 'D/S'\ndecision = 'permit'",
    );
    assert_eq!(decide(&access, "D/Front", None, &[]), Outcome::Deny);
    assert_eq!(decide(&access, "D/Front", None, &["role=a"]), Outcome::Permit);
    let tests = access.check(jiff::Timestamp::UNIX_EPOCH).tests;
    assert_eq!(Vec::from_iter(tests.iter().map(|test| test.passed)), [false, false, true]);
}

#[test]
fn overloads_are_told_apart_by_their_inputs() {
    let operation = |input: &str, attached: &str| {
        format!("<operation name='buy'>{attached}<input {input}/></operation>")
    };
    let password = "<wsp:Policy><sp:UsernameToken/></wsp:Policy>";
    let overloaded = |first, second| {
        let declared = operation(first, "") + &operation(second, "");
        let bound = operation(second, password) + &operation(first, "");
        read(wsdl(&format!(
            "<portType name='T'>{declared}</portType><binding name='B' type='tns:T'>{bound}</binding>"
        )))
    };
    let named = overloaded("name='one'", "name='many'");
    assert_eq!(["T.buy.one", "T.buy.many"].map(|it| kinds(&named, it)), ["none", "password"]);
    // Nothing says which is which, so each demands what either does.
    let unnamed = overloaded("", "");
    assert_eq!(["T.buy.1", "T.buy.2"].map(|it| kinds(&unnamed, it)), ["password"; 2]);
}

#[test]
fn one_operation_on_two_ports_keeps_its_name() {
    let second = "<binding name='C' type='tns:T'><operation name='buy'/></binding>";
    let text = wsdl(&format!("{PORT_TYPE}{}{second}", binding("")));
    assert_eq!(contract(&[("a.wsdl", text)]).operations().unwrap(), ["buy"]);
}
