use entente_core::model::Certificate;

use super::talks::{HEAD, Talks};
use crate::support::assert_has;

#[test]
fn a_proposal_cannot_be_replayed_after_an_older_description_is_applied() {
    let talks = Talks::opened();
    talks.send("host", "accept 1.xml", &[], "2.xml", 0);
    talks.0.write("bare.toml", HEAD);
    for description in ["host.toml", "bare.toml"] {
        let warnings = talks.0.run(&format!("apply host.entente {description}"), 0).stderr;
        assert_has(&warnings, "Still trusted");
        assert_eq!(
            talks.send("host", "accept 1.xml", &[], "3.xml", 1)["error"]["code"],
            "replayed"
        );
    }
}

#[test]
fn an_older_description_does_not_trust_a_replaced_key_again() {
    let talks = Talks::opened();
    talks.send("host", "accept 1.xml", &[], "2.xml", 0);
    talks.0.run("export host.entente --format toml --out old", 0);
    let propose =
        "propose stranger.entente --outbound Uni --in-force --key stranger/key.pem --out new.xml";
    talks.0.run(propose, 0);
    let trust = talks.fingerprint("stranger");
    let accept = format!(
        "accept host.entente new.xml --trust {trust} --new-key --key host/key.pem --out 3.xml"
    );
    talks.0.run(&accept, 0);
    let trusted = || talks.workspace("host").federation().all::<Certificate>().count();
    assert_eq!(trusted(), 1);
    let warnings = talks.0.run("apply host.entente old/federation.toml", 0).stderr;
    assert_has(&warnings, "Not trusted again");
    assert_eq!(trusted(), 1);
}

#[test]
fn the_effect_of_proposing_what_is_made_already_says_what_it_leaves_out() {
    let shown = Talks::new().0.run("propose uni.entente --outbound Uni --in-force --dry-run", 0);
    assert_has(&shown.stdout, "This leaves out 1 change already made in this workspace");
}

#[test]
fn a_description_still_knows_which_members_are_kept_elsewhere() {
    let talks = Talks::opened();
    talks.send("host", "accept 1.xml", &[], "2.xml", 0);
    talks.send("uni", "accept 2.xml", &[], "3.xml", 0);
    talks.send("uni", "propose", &["--border", "Uni"], "4.xml", 0);
    talks.send("host", "accept 4.xml", &[], "5.xml", 0);
    let notes = talks.0.run("export host.entente --format toml --out git", 0).stderr;
    assert_has(&notes, "holds no border summaries");
    talks.0.run("export git/federation.toml --format adfs --out rules --domain Uni", 1);
    assert_has(&talks.0.run("check git/federation.toml", 0).stdout, "unseen");
}
