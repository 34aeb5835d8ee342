//! Which files and signers are believed, and which files are never overwritten.

use serde_json::json;

use super::talks::{KEYS, Talks};
use crate::support::assert_has;

#[test]
fn a_changed_file_is_refused_but_other_line_ends_are_not() {
    let talks = Talks::opened();
    let sent = talks.0.read("1.xml");
    let signature = &sent[sent.find("  <ds:Signature").unwrap()..sent.find("</proposal>").unwrap()];
    let changed = [
        sent.replace("at-least=\"5\"", "at-least=\"0\""),
        sent.replace("domain=\"Uni\"", "domain=\"Bank\""),
        sent.replace(signature, ""),
        sent.replace(signature, &signature.repeat(2)),
        sent.replace("</ds:KeyInfo>", "</ds:KeyInfo><ds:Object><change/></ds:Object>"),
        sent.replace("URI=\"\"", "URI=\"uni.toml\""),
    ];
    for text in changed {
        assert_ne!(text, sent);
        talks.0.write("changed.xml", text);
        assert_eq!(
            talks.send("host", "accept changed.xml", &[], "2.xml", 1)["error"]["code"],
            "signature"
        );
    }
    talks.0.write("newer.xml", sent.replace("format=\"1\"", "format=\"3\""));
    assert_eq!(talks.0.json("review host.entente newer.xml", 2)["error"]["code"], "newer");
    assert_eq!(talks.workspace("host").revision(), 1);
    talks.0.write("mailed.xml", format!("\u{FEFF}{}", sent.replace('\n', "\r\n")));
    assert_eq!(talks.send("host", "accept mailed.xml", &[], "2.xml", 0)["state"], "in-force");
    assert_eq!(talks.send("uni", "accept 2.xml", &[], "x.xml", 0)["state"], "in-force");
}

#[test]
fn no_file_counts_twice_even_after_returning_to_an_earlier_state() {
    let talks = Talks::opened();
    let before = talks.table("host");
    assert_eq!(talks.send("uni", "accept 1.xml", &[], "x.xml", 1)["error"]["code"], "replayed");
    talks.send("host", "accept 1.xml", &[], "2.xml", 0);
    talks.send("uni", "accept 2.xml", &[], "x.xml", 0);
    assert_eq!(talks.send("uni", "accept 2.xml", &[], "x.xml", 1)["error"]["code"], "replayed");
    assert_eq!(talks.0.json("review stranger.entente 2.xml", 1)["error"]["code"], "replayed");
    assert_ne!(talks.table("host"), before);
    assert_eq!(talks.lapsed("host"), json!([false, false, false]));
    talks.0.run("undo host.entente --to 1", 0);
    assert_eq!(talks.table("host"), before);
    assert_eq!(talks.lapsed("host"), json!([true, true, true]));
    assert_eq!(talks.send("host", "accept 1.xml", &[], "x.xml", 1)["error"]["code"], "replayed");
}

#[test]
fn the_signer_is_confirmed_once_and_then_held_to() {
    let talks = Talks::opened();
    let reply = "--key host/key.pem --out 2.xml";
    assert_eq!(
        talks.0.json(&format!("accept host.entente 1.xml {reply}"), 1)["error"]["code"],
        "first-contact"
    );
    let stranger = talks.fingerprint("stranger");
    talks.0.run(&format!("accept host.entente 1.xml {reply} --trust {stranger}"), 1);
    talks.0.run(
        &format!(
            "reject host.entente 1.xml {reply} --trust {}",
            talks.fingerprint("uni").replace(':', "").to_lowercase()
        ),
        0,
    );
    assert_eq!(talks.send("uni", "accept 2.xml", &[], "x.xml", 0)["state"], "rejected");
    assert_eq!(talks.table("uni"), talks.table("host"));

    let row = ["--outbound", "Uni", "--add", "role=chief -> function=director"];
    talks.send("stranger", "propose", &row, "forged.xml", 0);
    let forged = format!("accept host.entente forged.xml {reply} --trust {stranger}");
    assert_has(&talks.0.run(&forged, 1).stderr, "not signed with Uni's certificate on record");
    talks.send("uni", "propose", &row, "again.xml", 0);
    talks.0.run(&format!("accept host.entente again.xml {reply}"), 0);
    talks.0.run(&format!("{forged} --new-key"), 0);
}

#[test]
fn what_a_signature_overlooks_does_not_change_what_is_read() {
    let talks = Talks::opened();
    let (sent, read) = (talks.0.read("1.xml"), talks.0.json("review host.entente 1.xml", 0));
    assert_eq!(read["items"][1]["thread"][0]["text"], "Chiefs sign");
    for (plain, respelled) in [
        (">chief<", ">chi<!-- -->ef<"),
        (">chief<", "><![CDATA[chi]]>&#101;f<"),
        ("is=\"chief\"", "is = 'chi&#101;f'"),
    ] {
        assert_has(&sent, plain);
        talks.0.write("respelled.xml", sent.replace(plain, respelled));
        assert_eq!(talks.0.json("review host.entente respelled.xml", 0)["items"], read["items"]);
    }
}

#[test]
fn keys_and_other_files_are_never_overwritten() {
    let talks = Talks::new();
    let made = talks.0.json("keygen --out fresh --name Uni", 0);
    assert_eq!(made["fingerprint"], talks.fingerprint("fresh"));
    talks.0.run("keygen --out fresh --name Uni", 2);
    assert_eq!(made["fingerprint"], talks.fingerprint("fresh"));
    let refused =
        talks.send("uni", "propose", &["--outbound", "Uni", "--in-force"], "uni/key.pem", 2);
    assert_eq!(
        (&refused["error"]["code"], talks.0.read("uni/key.pem")),
        (&json!("already-exists"), KEYS[0].key.clone())
    );
    let mismatched = "propose uni.entente --outbound Uni --in-force --key uni/key.pem --cert host/cert.pem --out 1.xml";
    assert_has(&talks.0.run(mismatched, 2).stderr, "the certificate is not this key's");
}
