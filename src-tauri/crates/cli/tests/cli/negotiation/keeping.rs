//! What was exchanged stays so.

use super::talks::Talks;
use crate::support::assert_has;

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
