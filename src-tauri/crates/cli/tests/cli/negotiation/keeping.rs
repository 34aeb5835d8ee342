//! What was exchanged stays so.

use entente_core::changes::Edit;
use entente_core::operations::proposals::{self, Round};
use serde_json::json;

use super::talks::Talks;
use crate::support::{assert_has, each};

#[test]
fn undo_stops_at_a_file_that_was_signed_or_that_closed_the_proposal() {
    let talks = Talks::opened();
    let refuses_undo = |side: &str| {
        assert_eq!(talks.workspace(side).steps().unwrap().undo, None);
        assert_has(
            &talks.0.run(&format!("undo {side}.entente"), 1).stderr,
            "cannot be called back",
        );
    };
    refuses_undo("uni");
    talks.add_row("uni", "role=officer", "function=assistant");
    talks.0.run("undo uni.entente", 0);
    refuses_undo("uni");
    talks.0.run("undo uni.entente --to 1", 0);
    talks.send("host", "accept 1.xml", &[], "2.xml", 0);
    refuses_undo("host");
    assert_eq!(talks.send("uni", "accept 2.xml", &[], "x.xml", 0)["state"], "in-force");
    refuses_undo("uni");
    assert_eq!(talks.table("uni"), talks.table("host"));
}

#[test]
fn either_side_saves_every_file_again_even_once_the_other_has_left() {
    let talks = Talks::opened();
    talks.0.write("1.xml", talks.0.read("1.xml").replace('\n', "\r\n"));
    talks.send("host", "accept 1.xml", &["--reject", "3"], "2.xml", 0);
    talks.send("uni", "accept 2.xml", &[], "3.xml", 0);
    talks.send("host", "accept 3.xml", &[], "x.xml", 0);
    let id = talks.workspace("host").federation().find_domain("Uni").unwrap();
    talks.workspace("host").apply(Edit::Remove { id, cascade: true }).unwrap();
    for (side, rounds) in [("host", 1..=3), ("uni", 2..=3)] {
        let files = &talks.0.json(&format!("review {side}.entente --files"), 0)["files"];
        assert_eq!(each(files, "sender"), json!(["Uni", "Grants", "Uni"]));
        assert_eq!(each(files, "is_ours"), json!([side == "uni", side == "host", side == "uni"]));
        let review =
            format!("review {side}.entente {:.8}", files[0]["reference"].as_str().unwrap());
        for round in rounds {
            talks.0.run(&format!("{review} --round {round} --out {side}{round}.xml"), 0);
            let [saved, sent] = [side, ""].map(|it| talks.0.read(&format!("{it}{round}.xml")));
            assert_eq!(saved, sent);
        }
        assert_has(
            &talks.0.run(&format!("{review} --round 4 --out y.xml"), 2).stderr,
            "no file of round 4",
        );
        talks.0.run(&format!("{review} --round 1 --out {side}/key.pem"), 2);
    }
}

#[test]
fn a_file_whose_taking_in_was_undone_is_listed_once_it_is_in_again() {
    let talks = Talks::opened();
    let (mut host, incoming) =
        (talks.workspace("host"), proposals::read(&talks.0.path("1.xml")).unwrap());
    for _ in 0..2 {
        let round =
            Round::receive(host.federation(), &incoming, Some(&talks.fingerprint("uni")), false);
        let seen = host.version();
        round.unwrap().record(&mut host, seen, None).unwrap();
        let entries = Vec::from_iter(host.signed_files().unwrap().iter().map(|it| it.entry));
        assert_eq!(entries, [Some(host.revision())]);
        host.undo().unwrap();
        assert_eq!(host.signed_files().unwrap(), []);
    }
}
