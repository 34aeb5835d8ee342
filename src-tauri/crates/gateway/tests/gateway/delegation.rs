//! Who may exchange a token, for what, and what crosses.

use entente_core::changes::Edit;
use entente_core::io::audit::AuditQuery;

use crate::support::*;

fn acting_for(token: &str) -> String {
    format!("<ActAs xmlns='http://docs.oasis-open.org/ws-sx/ws-trust/200802'>{token}</ActAs>")
}

/// A portal user's token for a service of clinical management.
fn at_management(clinic: &Served, user: &str, service: &str) -> String {
    let for_partner = clinic.issue("wp", &clinic.first(user), "cm", "").unwrap();
    clinic.issue("cm", &for_partner, service, "").unwrap()
}

#[test]
fn bob_cannot_walk_into_the_laboratory_by_way_of_clinical_management() {
    let clinic = Served::of(example("clinic"));
    let (home, token) = (clinic.first("wp/bob"), at_management(&clinic, "wp/bob", "cm/careOrders"));
    for domain in ["cm", "la", ""] {
        assert_refused(clinic.issue(domain, &token, "la/testOrders", ""), "is not addressed to");
    }
    assert_refused(clinic.issue("wp", &home, "la/testOrders", ""), "la has no agreement");
    assert_refused(
        clinic.issue("wp", &home, "la/testOrders", &acting_for(&token)),
        "only a service",
    );
    let for_partner = clinic.issue("wp", &home, "cm", "").unwrap();
    assert_refused(
        clinic.issue("cm", &for_partner, "la/testOrders", ""),
        "only for this domain's services",
    );
    assert_refused(clinic.decide("la/testOrders", "read", &token), "is not addressed to");
}

#[test]
fn only_the_addressed_service_acts_and_only_for_a_declared_call() {
    let clinic = Served::of(example("clinic"));
    let bob = acting_for(&at_management(&clinic, "wp/bob", "cm/careOrders"));
    let care_orders = clinic.first("cm/careOrders");
    assert_refused(
        clinic.issue("cm", &clinic.first("cm/caseReview"), "la/testResults", &bob),
        "is not addressed to",
    );
    assert_refused(clinic.issue("cm", &care_orders, "la/testResults", &bob), "no declared call");
    assert_refused(clinic.issue("cm", &care_orders, "la/testOrders", ""), "may make as itself");
    let remy = acting_for(&at_management(&clinic, "wp/remy", "cm/careOrders"));
    assert_refused(
        clinic.issue("cm", &care_orders, "la/testOrders", &remy),
        "may make for this requester",
    );

    // A token for the whole partner is still good only for what was declared.
    let for_laboratory = clinic.issue("cm", &care_orders, "la", &bob).unwrap();
    assert_refused(clinic.issue("la", &for_laboratory, "la/testResults", ""), "no declared call");
    let token = clinic.issue("la", &for_laboratory, "la/testOrders", "").unwrap();
    let admitted = clinic.decide("la/testOrders", "read", &token).unwrap();
    assert_refused(clinic.decide("la/testOrders", "read", &admitted), "a service's own");
}

#[test]
fn a_declared_call_covers_its_action_only() {
    let served = Served::of(edited("scholarship", |text| {
        text.replace(
            r#"action = "allocate", when = ["role=financial-officer"]"#,
            r#"action = "allocate", when = ["role"]"#,
        )
    }));
    let federated =
        served.issue("", &served.first("UTS/yearlyTotals"), "https://cus.example/sts", "").unwrap();
    assert!(served.decide("CUS/scholarshipService", "getCodes", &federated).is_ok());
    assert_refused(
        served.decide("CUS/scholarshipService", "allocate", &federated),
        "another declared call",
    );
}

#[test]
fn nothing_local_crosses_and_each_provider_sees_another_pseudonym() {
    let served = Served::of(example("scholarship"));
    let federated = |user, provider| served.issue("", &served.first(user), provider, "").unwrap();
    let subject =
        |user, provider| between(&federated(user, provider), "<saml:NameID>", "<").to_owned();
    let token = federated("UTS/fanta", "CUS");
    assert_eq!(
        ["fanta", "uts.example", ">financial<"].map(|word| token.contains(word)),
        [false; 3]
    );
    assert_eq!(subject("UTS/fanta", "CUS"), subject("UTS/fanta", "CUS"));
    assert_ne!(subject("UTS/fanta", "CUS"), subject("UTS/fanta", "DHE"));
    assert_ne!(subject("UTS/fanta", "CUS"), subject("UTS/oumar", "CUS"));

    assert_refused(
        served.issue("DHE", &token, "DHE/disabled-grantService", ""),
        "is not addressed to DHE",
    );
    assert_refused(served.issue("", &token, "DHE", ""), "is not addressed to");
    assert_refused(served.issue("", &served.first("CUS/moussa"), "CUS", ""), "for another domain");
}

#[test]
fn no_exchange_prolongs_a_token_and_an_edit_counts_at_once() {
    let served = Served::of(example("scholarship"));
    let (home, service) = (served.first("UTS/fanta"), "CUS/scholarshipService");
    served.set_time("2027-03-01T10:14:00Z".parse().unwrap());
    let token =
        served.issue("CUS", &served.issue("", &home, service, "").unwrap(), service, "").unwrap();
    assert_eq!(between(&token, "NotOnOrAfter=\"", "\""), "2027-03-01T10:15:00Z");
    assert!(served.decide(service, "getCodes", &token).is_ok());

    served.edit(Edit::Withdraw { service: served.fed.find_service(service).unwrap() });
    assert_refused(served.decide(service, "getCodes", &token), "is not promoted");
    for (time, why) in
        [("2027-03-01T10:15:00Z", "expired"), ("2027-03-01T09:58:00Z", "not valid before")]
    {
        served.set_time(time.parse().unwrap());
        assert_refused(served.issue("", &home, "DHE", ""), why);
    }
}

#[test]
fn a_users_name_finds_the_decisions_that_were_made_under_a_pseudonym() {
    let clinic = Served::of(example("clinic"));
    for user in ["wp/bob", "wp/nina"] {
        let token = at_management(&clinic, user, "cm/careOrders");
        assert!(clinic.decide("cm/careOrders", "read", &token).is_ok());
    }
    let found = |text: &str, user: Option<&str>| {
        let mut query = AuditQuery::default();
        (query.text, query.subject) = (text.to_owned(), user.map(str::to_owned));
        clinic.log(&query)
    };
    let bobs = found("BOB permitted", None);
    assert_eq!(Vec::from_iter(bobs.iter().map(|it| &it.user)), ["wp/bob"]);
    assert!(!bobs[0].subject.contains("bob"));
    for name in ["wp/bob", "bob"] {
        let all = found("", Some(name));
        assert_eq!((all.len(), &all[0]), (4, &bobs[0]));
    }
    assert_eq!(found("", Some(&bobs[0].subject)), bobs);
}
