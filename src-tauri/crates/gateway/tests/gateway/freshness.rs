//! Timestamps and replays. `tests/peers/` replays what xmlsec1 has signed with a holder's key.

use crate::support::*;

const UTILITY: &str =
    "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd";

fn stamp(created: &str, expires: &str) -> String {
    let parts =
        [("Created", created), ("Expires", expires)].into_iter().filter(|it| !it.1.is_empty());
    let parts: String = parts.map(|(name, at)| format!("<{name}>{at}</{name}>")).collect();
    format!("<Timestamp xmlns='{UTILITY}'>{parts}</Timestamp>")
}

#[test]
fn a_timestamp_beside_a_bearer_token_must_be_current() {
    let served = Served::of(example("scholarship"));
    let home = served.first("UTS/fanta");
    let ask = |created, expires| served.issue("", &(stamp(created, expires) + &home), "CUS", "");
    for (created, expires) in [
        (MORNING, "2027-03-01T10:05:00Z"),
        ("2027-03-01T09:55:00Z", ""),
        ("2027-03-01T11:00:59.500+01:00", ""),
        ("", "2027-03-01T10:00:01Z"),
    ] {
        ask(created, expires).unwrap();
    }
    for (created, expires) in [
        ("2001-01-01T00:00:00Z", "2001-01-01T00:05:00Z"),
        ("", "2001-01-01T00:05:00Z"),
        (MORNING, MORNING),
        ("2027-03-01T09:54:59Z", "2027-03-01T11:00:00Z"),
        ("2027-03-01T10:01:01Z", ""),
        (MORNING, "soon"),
    ] {
        assert_refused(ask(created, expires), "timestamp is not current");
    }
}

#[test]
fn every_door_checks_every_timestamp() {
    let served = Served::of(example("supply"));
    let header =
        stamp(MORNING, "") + &stamp("", "2001-01-01T00:00:00Z") + &served.first("maker/bea");
    let validate = format!(
        "<RequestSecurityToken xmlns='{TRUST}'><RequestType>{TRUST}/Validate</RequestType></RequestSecurityToken>"
    );
    for (path, body) in [
        ("/domains/maker/sts", &*validate),
        ("/domains/maker/authorization", "<Lend xmlns='urn:entente:gateway'/>"),
        ("/services/maker/purchasing", "<order/>"),
    ] {
        assert_refused(served.token_in(&served.post(path, &header, body)), "expired at 2001");
    }
}

#[test]
fn a_signed_message_counts_once_even_across_a_restart() {
    let mut served = Served::of(example("scholarship"));
    let home = served.first("UTS/fanta");
    let signed = |value| {
        format!(
            "{}{home}<Signature xmlns='http://www.w3.org/2000/09/xmldsig#'><SignatureValue>{value}</SignatureValue></Signature>",
            stamp(MORNING, "")
        )
    };
    served.issue("", &signed("AAAA"), "CUS", "").unwrap();
    assert_refused(served.issue("", &signed("AA AA"), "CUS", ""), "replay");
    served.restart();
    served.set_time("2027-03-01T10:05:00Z".parse().unwrap());
    assert_refused(served.issue("", &signed("AAAA"), "CUS", ""), "replay");
    served.issue("", &signed("BBBB"), "CUS", "").unwrap();
}
