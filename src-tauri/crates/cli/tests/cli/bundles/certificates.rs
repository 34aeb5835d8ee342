//! Certificates end, and the next one is announced.

use entente_core::changes::Edit;
use entente_core::io::workspace::Workspace;
use entente_core::model::Certificate;
use jiff::ToSpan;

use super::*;

/// The hello case, with these certificates for IUG.
fn trusting(certificates: &[(&str, &str, &str)]) -> Sandbox {
    let line = |(purpose, until, text): &(&str, &str, &str)| {
        format!("{{ for = '{purpose}', {until} base64 = {text:?} }},")
    };
    let list = String::from_iter(certificates.iter().map(line));
    let named = format!("name = \"IUG\"\ncertificates = [{list}]");
    federation_with(|text| text.replace("name = \"IUG\"", &named))
}

fn in_days(days: i32) -> jiff::civil::Date {
    jiff::tz::TimeZone::UTC.to_datetime(jiff::Timestamp::now()).date() + days.days()
}

#[test]
fn a_check_warns_60_days_ahead_and_fails_once_the_last_certificate_has_ended() {
    let until = format!("until = {},", in_days(100));
    let sandbox = trusting(&[("tokens", &until, &KEYS[0].certificate)]);
    sandbox.run("export fed.entente --format toml --out again", 0);
    let on = |days, status| {
        let arguments = format!("again/federation.toml --at {}T12:00:00Z", in_days(days));
        found(&sandbox, &arguments, "certificate", status).concat()
    };
    assert_eq!(on(39, 0), "");
    assert_has(&on(41, 0), "certificate-ending");
    assert_has(&on(100, 0), &format!("of IUG for tokens (CN=federation) ends on {}", in_days(100)));
    assert_has(&on(101, 1), "certificate-ended");
}

#[test]
fn only_a_successor_for_the_same_purpose_silences_an_expired_certificate() {
    let old = generate_key("old", "2001-01-01T00:00:00Z".parse().unwrap()).unwrap().certificate;
    for (purpose, count) in [("tokens", 0), ("proposals", 1)] {
        let sandbox = trusting(&[("tokens", "", &old), (purpose, "", &KEYS[0].certificate)]);
        assert_eq!(
            found(&sandbox, "fed.entente", "certificate-ended", count).len(),
            count as usize
        );
    }
}

#[test]
fn an_accepted_ending_does_not_cover_another_certificate() {
    let old = |year| generate_key("old", format!("{year}-01-01T00:00:00Z").parse().unwrap());
    let [first, second] = [2001, 2002].map(|year| old(year).unwrap().certificate);
    let sandbox = trusting(&[("tokens", "", &first)]);
    sandbox
        .run("finding accept fed.entente --code certificate-ended --domain IUG --reason known", 0);
    sandbox.run("check fed.entente", 0);

    let mut workspace = Workspace::open(&sandbox.path("fed.entente")).unwrap();
    let next = trusting(&[("tokens", "", &second)]);
    let next = Workspace::open(&next.path("fed.entente")).unwrap();
    let (_, certificate) = next.federation().all::<Certificate>().next().unwrap();
    workspace.apply(Edit::Add { record: certificate.clone().into() }).unwrap();
    sandbox.run("check fed.entente", 1);
}

fn announce(next: &str, until: jiff::civil::Date) -> String {
    format!(
        "bundle announce fed.entente --key federation/key.pem --next-cert {next}/cert.pem --until {until}"
    )
}

#[test]
fn both_signers_count_until_the_announced_day_and_then_only_the_next() {
    let sandbox = federation_and_partner();
    let import =
        |zip: &str, status| sandbox.run(&format!("bundle import member.entente {zip}"), status);
    let by_next = "bundle export fed.entente --out new.zip --key member/key.pem";
    sandbox.run(&announce("member", in_days(30)), 0);
    sandbox.run(by_next, 0);
    assert_has(&import("new.zip", 1).stderr, "not the one on record");

    assert_has(&hand_on(&sandbox)["changes"].to_string(), "a further signer of bundles");
    for zip in ["one.zip", "new.zip", "next.zip"] {
        import(zip, 0);
    }
    assert_eq!(found(&sandbox, "member.entente", "certificate", 0), [""; 0]);

    for name in ["member.entente", "fed.entente"] {
        let mut workspace = Workspace::open(&sandbox.path(name)).unwrap();
        let fed = workspace.federation().clone();
        let (certificate, _) = fed.all::<Certificate>().find(|(_, it)| it.until.is_some()).unwrap();
        workspace.apply(Edit::EndCertificate { certificate, until: Some(in_days(-1)) }).unwrap();
    }
    for line in ["next.zip", "next.zip --cert federation/cert.pem"] {
        assert_has(&import(line, 1).stderr, "counted for bundles until");
    }
    assert_has(&sandbox.run(&export("late.zip"), 1).stderr, "counted for bundles until");
    sandbox.run(by_next, 0);
    import("new.zip", 0);
}

#[test]
fn an_announcement_that_could_not_work_is_refused() {
    let sandbox = federation();
    for (next, days, why) in [
        ("federation", 30, "is the present one"),
        ("member", -1, "is over"),
        ("member", 40_000, "the next certificate expires"),
    ] {
        assert_has(&sandbox.run(&announce(next, in_days(days)), 2).stderr, why);
    }
}

#[test]
fn metadata_that_is_imported_again_offers_to_drop_what_it_no_longer_lists() {
    let sandbox = federation();
    let first = text_of(&unzip(&sandbox, "one.zip"), "FederationMetadata.xml");
    sandbox.run("bundle export fed.entente --out two.zip --key member/key.pem", 0);
    let second = text_of(&unzip(&sandbox, "two.zip"), "FederationMetadata.xml");
    sandbox.write("first.xml", first.replace("federation-icv.org/sts", "iug.example/old"));
    sandbox.write("second.xml", second.replace("federation-icv.org/sts", "iug.example/new"));
    sandbox.run("import fed.entente IUG first.xml", 0);

    let again = "import fed.entente IUG second.xml";
    let offered = sandbox.json(again, 0);
    let gone = ["the token service http://iug.example/old", "the certificate CN=federation"];
    assert_eq!((&offered["unlisted"], &offered["removed"]), (&serde_json::json!(gone), &0.into()));
    assert_has(&offered["items"].to_string(), "stays: IUG/HelloService names it");
    assert_has(&sandbox.run(again, 0).stderr, "--drop-unlisted");
    assert_eq!(sandbox.json(&format!("{again} --drop-unlisted"), 0)["removed"], 2);
    assert_eq!(sandbox.json(again, 0)["unlisted"], serde_json::json!([]));
}
