//! Token services and certificates by proposal, and a side's next key.

use entente_core::changes::negotiation::differences;
use entente_core::model::{Certificate, Domain, Purpose, Subject, SubjectKind};
use entente_core::operations::proposals;
use jiff::civil::{Date, date};
use jiff::tz::TimeZone;

use super::talks::Talks;
use crate::support::assert_has;

const LAST_DAY: Date = date(2999, 1, 1);

/// The university's token services, and its certificates for one purpose.
fn known(
    talks: &Talks,
    side: &str,
    purpose: Purpose,
) -> (Vec<String>, Vec<(String, Option<Date>)>) {
    let fed = talks.workspace(side).federation().clone();
    let uni = fed.find_domain("Uni").unwrap();
    let all =
        fed.all::<Certificate>().filter(|(_, it)| (it.owner, it.purpose) == (Some(uni), purpose));
    let all = all.map(|(_, it)| (it.facts().unwrap().fingerprint, it.until));
    (fed.get::<Domain>(uni).unwrap().token_services.clone(), all.collect())
}

fn settle(talks: &Talks, flags: &str, name: &str) {
    let (offer, answer) = (format!("{name}1.xml"), format!("{name}2.xml"));
    talks.send("uni", "propose", &Vec::from_iter(flags.split(' ')), &offer, 0);
    talks.send("host", &format!("accept {offer}"), &[], &answer, 0);
    assert_eq!(
        talks.send("uni", &format!("accept {answer}"), &[], "x.xml", 0)["state"],
        "in-force"
    );
}

#[test]
fn token_services_and_their_certificates_come_and_go_on_both_sides() {
    let (talks, subject) = (Talks::new(), "--token-services Uni");
    let (empty, fingerprint) =
        (talks.workspace("uni").federation().clone(), talks.fingerprint("stranger"));
    settle(&talks, &format!("{subject} --add urn:uni --add-cert stranger/cert.pem"), "a");
    for side in ["uni", "host"] {
        let expected = (vec!["urn:uni".to_owned()], vec![(fingerprint.clone(), None)]);
        assert_eq!(known(&talks, side, Purpose::Tokens), expected);
    }
    let full = talks.workspace("uni").federation().clone();
    let about = Subject {
        kind: SubjectKind::TokenServices,
        domain: full.find_domain("Uni").unwrap(),
        provider: None,
    };
    for (old, new, changes) in [(&empty, &full, 2), (&full, &empty, 2), (&full, &full, 0)] {
        assert_eq!(differences(old, about, new).unwrap().len(), changes);
    }

    // A member cannot take on another's address.
    talks.send(
        "stranger",
        "propose",
        &["--token-services", "Bank", "--add", "urn:uni"],
        "bank.xml",
        0,
    );
    let review = talks.0.json("review host.entente bank.xml", 0);
    assert_eq!(review["items"][0]["collision"], "urn:uni is the token service of Uni");

    settle(&talks, &format!("{subject} --remove urn:uni --remove-cert {fingerprint}"), "b");
    for side in ["uni", "host"] {
        assert_eq!(known(&talks, side, Purpose::Tokens), (vec![], vec![]));
    }
}

#[test]
fn both_keys_count_until_the_stated_day_and_the_old_one_announces_no_other() {
    let talks = Talks::new();
    let today = TimeZone::UTC.to_datetime(jiff::Timestamp::now()).date();
    let until = today.checked_add(jiff::Span::new().days(30)).unwrap();
    let announce =
        |next: &str, day| format!("--rollover Uni --next-cert {next}/cert.pem --until {day}");
    let propose = |flags: &str, key: &str, out: &str, status| {
        talks
            .0
            .run(&format!("propose uni.entente {flags} --key {key}/key.pem --out {out}"), status)
            .stderr
    };
    assert_has(
        &propose(&announce("uni", until), "uni", "x.xml", 2),
        "the certificate that signs it",
    );
    assert_has(
        &propose(&announce("stranger", date(2020, 1, 1)), "uni", "x.xml", 2),
        "no day from today on",
    );
    settle(&talks, &announce("stranger", until), "a");
    let expected = [(talks.fingerprint("uni"), Some(until)), (talks.fingerprint("stranger"), None)];
    assert_eq!(known(&talks, "host", Purpose::Proposals).1, expected);

    let host = talks.workspace("host").federation().clone();
    let take_in = |name: &str, day: Date| {
        let late = TimeZone::UTC.to_timestamp(day.at(23, 59, 0, 0)).unwrap();
        host.edited(proposals::read(&talks.0.path(name)).unwrap().receipt(None, late)).map(drop)
    };
    propose("--outbound Uni --in-force", "uni", "old.xml", 0);
    propose("--outbound Uni --in-force", "stranger", "new.xml", 0);
    for (name, day) in
        [("old.xml", until), ("new.xml", today), ("new.xml", until.tomorrow().unwrap())]
    {
        take_in(name, day).unwrap();
    }
    assert_has(
        &take_in("old.xml", until.tomorrow().unwrap()).unwrap_err().message,
        "counted only until",
    );
    propose(&announce("host", LAST_DAY), "uni", "usurping.xml", 0);
    assert_has(&take_in("usurping.xml", today).unwrap_err().message, "has a successor already");
}

#[test]
fn the_federation_and_a_provider_announce_their_keys_too() {
    for (sides, owner) in [("--as federation", None), ("--with Bank --as Bank", Some("Bank"))] {
        let talks = Talks::new();
        let flags =
            format!("--rollover Uni {sides} --next-cert stranger/cert.pem --until {LAST_DAY}");
        talks.send("host", "propose", &Vec::from_iter(flags.split(' ')), "1.xml", 0);
        talks.send("uni", "accept 1.xml", &[], "2.xml", 0);
        let fed = talks.workspace("uni").federation().clone();
        let owner = owner.map(|name| fed.find_domain(name).unwrap());
        let all = Vec::from_iter(fed.all::<Certificate>().map(|(_, it)| (it.owner, it.until)));
        assert_eq!(all, [(owner, Some(LAST_DAY)), (owner, None)]);
    }
}
