//! No token outlives what it rests on: the tokens shown for it, and the rule behind it.

use entente_core::changes::Edit;
use entente_core::model::{Authorization, Caller, Record, Service, Upstream};
use entente_core::runtime::{Endpoint, HomeTokenRequest, Reply, SoapRequest, TokenSubject};

use crate::support::*;

const AUTHORIZATION: &str = "<t:TokenType>urn:entente:gateway:authorization</t:TokenType>";
const SOON: &str = "2027-03-01T10:02:00Z";

fn end(token: &str) -> &str {
    between(token, "NotOnOrAfter=\"", "\"")
}

/// A first token that ends [`SOON`].
fn brief(served: &Served, name: &str, audience: Option<&str>) -> String {
    let user = served.fed.find_user(name).map(|user| TokenSubject::Person(Caller::User { user }));
    let holder =
        user.unwrap_or_else(|_| TokenSubject::Service(served.fed.find_service(name).unwrap()));
    let mut wanted = HomeTokenRequest::new(holder);
    (wanted.minutes, wanted.audience) = (2, audience.map(str::to_owned));
    served.gateway.runtime().first_token(&wanted).unwrap()
}

fn acting_for(token: &str) -> String {
    format!("<ActAs xmlns='http://docs.oasis-open.org/ws-sx/ws-trust/200802'>{token}</ActAs>")
}

#[test]
fn every_token_down_a_chain_ends_with_the_first() {
    let clinic = Served::of(example("clinic"));
    let for_partner = clinic.issue("wp", &brief(&clinic, "wp/bob", None), "cm", "").unwrap();
    let for_service = clinic.issue("cm", &for_partner, "cm/careOrders", "").unwrap();
    let admitted = clinic.decide("cm/careOrders", "read", &for_service).unwrap();
    let credential = clinic.first("cm/careOrders");
    let onward = clinic.issue("cm", &credential, "la", &acting_for(&admitted)).unwrap();
    let there = clinic.issue("la", &onward, "la/testOrders", "").unwrap();
    let last = clinic.decide("la/testOrders", "read", &there).unwrap();
    for token in [for_partner, for_service, admitted, onward, there, last] {
        assert_eq!(end(&token), SOON);
    }
}

#[test]
fn a_federated_token_and_a_service_s_own_calls_end_with_the_first() {
    let served = Served::of(example("scholarship"));
    for caller in ["UTS/fanta", "UTS/yearlyTotals"] {
        let federated = served.issue("", &brief(&served, caller, None), "CUS", "").unwrap();
        let admitted = served.decide("CUS/scholarshipService", "getCodes", &federated).unwrap();
        assert_eq!([end(&federated), end(&admitted)], [SOON; 2]);
    }
}

#[test]
fn a_permit_ends_with_the_profile_and_with_the_credential_of_the_service() {
    let (served, service) = (Served::of(example("supply")), "maker/purchasing");
    let mut wanted = HomeTokenRequest::new(TokenSubject::Person(Caller::User {
        user: served.fed.find_user("maker/bea").unwrap(),
    }));
    wanted.audience = Some(service.to_owned());
    let token = served.gateway.runtime().first_token(&wanted).unwrap();
    for (credential, profile, ends) in [
        (served.first(service), String::new(), "2027-03-01T10:05:00Z"),
        (served.first(service), brief(&served, "maker/bea", Some(service)), SOON),
        (brief(&served, service, None), String::new(), SOON),
    ] {
        let body = format!(
            "<AuthorizationDecision xmlns='urn:entente:gateway'><Service>{service}</Service>\
             <Credential>{token}</Credential><Profile>{profile}</Profile></AuthorizationDecision>"
        );
        assert_eq!(end(&served.post("/domains/maker/authorization", &credential, &body)), ends);
    }
}

#[test]
fn the_token_that_an_upstream_gets_ends_with_the_caller_s() {
    let served = Served::of(example("supply"));
    served.update(served.fed.find_service("maker/purchasing").unwrap(), |record| {
        let Record::Service(service) = record else { return };
        service.upstreams.push(Upstream { port: None, address: "http://upstream.invalid/".into() });
    });
    let token = brief(&served, "maker/bea", Some("maker/purchasing"));
    let (domain, name) = ("maker".to_owned(), "purchasing".to_owned());
    let body = envelope(&token, "<order/>");
    let post = SoapRequest { content_type: "text/xml", soap_action: None, body: body.as_bytes() };
    // Asked directly, the runtime says what to forward and calls nobody.
    let reply =
        served.gateway.runtime().post(&Endpoint::Service { domain, name, port: None }, post);
    assert!(matches!(&reply, Reply::Forward(it) if end(&it.body) == SOON), "{reply:?}");
}

#[test]
fn an_authorization_ends_with_the_home_token_even_if_a_longer_one_is_kept() {
    let served = Served::of(example("supply"));
    for user in ["maker/bea", "maker/paul"] {
        let ask = |home: &str| served.issue("maker", home, "steel/orders", AUTHORIZATION).unwrap();
        assert_eq!(end(&ask(&served.first(user))), "2027-03-01T10:15:00Z");
        let token = ask(&brief(&served, user, None));
        let admitted = served.decide("steel/orders", "place", &token).unwrap();
        assert_eq!([end(&token), end(&admitted)], [SOON; 2]);
        assert_eq!(ask(&brief(&served, user, None)), token);
    }
}

#[test]
fn narrowing_a_rule_ends_the_tokens_of_those_whom_it_no_longer_covers() {
    let mut served = Served::of(edited("supply", |text| {
        text.replace(
            r#"action = "place", when = ["role=buyer"]"#,
            r#"action = "place", when = ["role"]"#,
        )
    }));
    let steel = served.fed.find_service("steel/orders").unwrap();
    let rule = served.fed.all::<Authorization>().find(|(_, it)| it.service == steel).unwrap().0;
    let [bea, anke] = ["maker/bea", "maker/anke"].map(|user| {
        served.issue("maker", &served.first(user), "steel/orders", AUTHORIZATION).unwrap()
    });
    assert!(served.decide("steel/orders", "place", &anke).is_ok());

    let purchasing = served.fed.find_service("maker/purchasing").unwrap();
    let buyers = served.fed.get::<Service>(purchasing).unwrap().permit[0].when.clone();
    served.update(rule, |record| {
        let Record::Authorization(rule) = record else { return };
        rule.when = buyers;
    });
    served.restart();
    assert_refused(served.decide("steel/orders", "place", &anke), "no authorize rule of maker");
    assert!(served.decide("steel/orders", "place", &bea).is_ok());
    let body = format!(
        "<RequestSecurityToken xmlns='{TRUST}'><RequestType>{TRUST}/Validate</RequestType></RequestSecurityToken>"
    );
    let status = |token| {
        between(&served.post("/domains/steel/sts", token, &body), "/status/", "<").to_owned()
    };
    assert_eq!([status(&bea), status(&anke)], ["valid", "invalid"]);

    served.edit(Edit::Remove { id: rule, cascade: true });
    assert_refused(served.decide("steel/orders", "place", &bea), "has ended");
}
