//! Authorization tokens, loans and calls per day.

use entente_core::io::audit::AuditQuery;
use entente_core::runtime::AuditEvent;

use crate::support::*;

const AUTHORIZATION: &str = "<t:TokenType>urn:entente:gateway:authorization</t:TokenType>";

fn authorization(served: &Served, user: &str, service: &str) -> Result<String, String> {
    served.issue("maker", &served.first(user), service, AUTHORIZATION)
}

/// Whether it was done.
fn loan(served: &Served, verb: &str, lender: &str, borrower: &str) -> bool {
    let body = format!(
        "<{verb} xmlns='urn:entente:gateway'><To>{borrower}</To><Service>chips/orders</Service><Until>2027-03-02</Until></{verb}>"
    );
    served
        .post("/domains/maker/authorization", &served.first(lender), &body)
        .contains(&format!("{verb}Response"))
}

#[test]
fn the_token_names_nobody_is_reused_and_leads_back_to_its_user_and_loan() {
    let served = Served::of(example("supply"));
    let token = authorization(&served, "maker/paul", "steel/orders").unwrap();
    assert_eq!(
        ["paul", "planner", "buyer", "Attribute"]
            .map(|word| token.contains(&format!(">{word}")) || token.contains(&format!(":{word}"))),
        [false; 4]
    );
    assert_eq!(authorization(&served, "maker/paul", "steel/orders").unwrap(), token);
    assert_ne!(authorization(&served, "maker/bea", "steel/orders").unwrap(), token);
    assert!(served.decide("steel/orders", "place", &token).is_ok());
    assert_refused(served.decide("chips/orders", "place", &token), "is not addressed to");

    let mut query = AuditQuery::default();
    (query.token, query.event) =
        (Some(between(&token, " ID=\"", "\"").to_owned()), Some(AuditEvent::Issued));
    let issued = served.log(&query).pop().unwrap();
    assert_eq!(issued.subject, "maker/paul");
    assert!(issued.detail.contains("loan") && issued.detail.contains("bea"), "{}", issued.detail);
}

#[test]
fn both_sides_check_the_terms() {
    let served = Served::of(example("supply"));
    served.set_time("2027-03-01T16:55:00Z".parse().unwrap());
    let token = authorization(&served, "maker/bea", "steel/orders").unwrap();
    served.set_time("2027-03-01T17:05:00Z".parse().unwrap());
    assert_refused(served.decide("steel/orders", "place", &token), "08:00-18:00 only");
    assert_refused(authorization(&served, "maker/bea", "steel/orders"), "08:00-18:00 only");
}

#[test]
fn a_user_lends_and_revoking_ends_the_borrowers_token() {
    let served = Served::of(example("supply"));
    assert!(!loan(&served, "Lend", "maker/anke", "paul"));
    assert!(authorization(&served, "maker/paul", "chips/orders").is_err());
    assert!(loan(&served, "Lend", "maker/bea", "paul"));
    let token = authorization(&served, "maker/paul", "chips/orders").unwrap();
    assert!(served.decide("chips/orders", "place", &token).is_ok());
    assert!(!loan(&served, "Lend", "maker/paul", "anke"));
    assert!(!loan(&served, "Revoke", "maker/anke", "paul"));

    assert!(loan(&served, "Revoke", "maker/bea", "paul"));
    assert_refused(served.decide("chips/orders", "place", &token), "has ended");
    assert!(loan(&served, "Lend", "maker/bea", "paul"));
    assert_refused(served.decide("chips/orders", "place", &token), "has ended");
}

#[test]
fn calls_per_day_are_counted_across_restarts() {
    let mut served = Served::of(edited("supply", |text| {
        text.replace("calls_per_day = 500", "calls_per_day = 2")
    }));
    let token = authorization(&served, "maker/bea", "chips/orders").unwrap();
    for _ in 0..2 {
        assert!(served.decide("chips/orders", "place", &token).is_ok());
        served.restart();
    }
    assert_refused(served.decide("chips/orders", "place", &token), "2 calls a day are used up");
    assert_refused(
        authorization(&served, "maker/bea", "chips/orders"),
        "2 calls a day are used up",
    );

    served.set_time("2027-03-02T00:00:00Z".parse().unwrap());
    let token = authorization(&served, "maker/bea", "chips/orders").unwrap();
    assert!(served.decide("chips/orders", "place", &token).is_ok());
}
