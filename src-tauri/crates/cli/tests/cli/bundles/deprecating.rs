//! A federated attribute or value is retired, and members move to its successor.

use entente_core::changes::Edit;
use entente_core::io::workspace::Workspace;
use serde_json::json;

use super::*;

fn with_successors() -> Sandbox {
    let sandbox = federation_and_partner();
    sandbox.write("more.csv", "name,values\nrank,\nnation,\n");
    sandbox.run("import fed.entente --federation more.csv", 0);
    sandbox
}

fn deprecate(sandbox: &Sandbox, term: &str, successor: &str, until: &str) {
    sandbox
        .run(&format!("deprecate fed.entente {term} --successor {successor} --until {until}"), 0);
}

#[test]
fn a_member_gets_the_new_rows_first_and_loses_the_old_ones_after_the_day() {
    let sandbox = with_successors();
    let uses = || found(&sandbox, "member.entente", "deprecated", 0).concat();
    deprecate(&sandbox, "subject-function=faculty", "rank=teacher", "2999-01-01");
    let told = hand_on(&sandbox)["changes"].to_string();
    assert_has(&told, "subject-function=faculty until 2999-01-01, then rank=teacher");
    assert_eq!(hand_on(&sandbox)["changes"], json!([]));
    assert_has(&uses(), "used by 1 row of Partner");

    let shown = sandbox.json("migrate member.entente --dry-run", 0);
    assert_eq!(
        shown["added"],
        json!(["outbound row affiliation=faculty → rank=teacher of Partner"])
    );
    assert_eq!(shown["removed"], json!([]));
    assert_eq!(sandbox.json("migrate member.entente", 0)["added"], shown["added"]);
    assert_eq!(uses(), "");

    deprecate(&sandbox, "subject-function=faculty", "rank=teacher", "2001-01-01");
    hand_on(&sandbox);
    assert_has(&uses(), "its last day was 2001-01-01");
    let removed = ["outbound row affiliation=faculty → subject-function=faculty of Partner"];
    assert_eq!(sandbox.json("migrate member.entente", 0)["removed"], json!(removed));
    assert_eq!(uses(), "");

    sandbox.run("deprecate fed.entente subject-function=faculty --clear", 0);
    assert_has(&hand_on(&sandbox)["changes"].to_string(), "is no longer deprecated");
}

#[test]
fn moving_every_table_changes_nobody_s_access_even_through_rows_that_copy() {
    let sandbox = with_successors();
    deprecate(&sandbox, "subject-country", "nation", "2001-01-01");
    deprecate(&sandbox, "subject-status=active", "rank=serving", "2001-01-01");
    sandbox.run("export fed.entente --format toml --out before", 0);
    sandbox.run("diff fed.entente before/federation.toml", 0);
    assert_eq!(found(&sandbox, "before/federation.toml", "deprecated", 0).len(), 2);

    let moved = sandbox.json("migrate fed.entente", 0);
    assert_has(&moved["added"].to_string(), "inbound row rank=serving → status=active of IUG");
    assert_has(&moved["added"].to_string(), "outbound row status=active → rank=serving of IUG");
    assert_eq!(moved["effect"]["access"]["changes"], json!([]));
    assert_eq!(found(&sandbox, "fed.entente", "deprecated", 0), [""; 0]);
}

#[test]
fn a_member_that_is_late_is_still_offered_the_successor_of_what_has_gone() {
    let sandbox = with_successors();
    deprecate(&sandbox, "subject-country", "nation", "2001-01-01");
    hand_on(&sandbox);
    let mut workspace = Workspace::open(&sandbox.path("fed.entente")).unwrap();
    let id = workspace.federation().parse_term(None, "subject-country").unwrap().attribute;
    workspace.apply(Edit::Remove { id, cascade: true }).unwrap();
    hand_on(&sandbox);
    let added = sandbox.json("migrate member.entente", 0)["added"].clone();
    assert_eq!(added, json!(["outbound row c → nation of Partner"]));
}

#[test]
fn the_mark_follows_renames_and_removals() {
    let sandbox = with_successors();
    deprecate(&sandbox, "subject-function=faculty", "subject-function=learner", "2999-01-01");
    let mut workspace = Workspace::open(&sandbox.path("fed.entente")).unwrap();
    let attribute = workspace.federation().parse_term(None, "subject-function").unwrap().attribute;
    let mut after = |edit, expected: &str| {
        workspace.apply(edit).unwrap();
        sandbox.run("export fed.entente --format toml --out now", 0);
        assert_has(&sandbox.read("now/federation.toml"), expected);
    };
    let rename =
        |from: &str, to: &str| Edit::RenameValue { attribute, from: from.into(), to: to.into() };
    after(rename("faculty", "old"), "deprecated = [{ value = \"old\"");
    after(rename("learner", "new"), "successor = \"subject-function=new\"");
    let removal = Edit::RemoveValue { attribute, value: "new".into(), cascade: true };
    after(removal, "[{ value = \"old\", until = 2999-01-01 }]");
}

#[test]
fn a_successor_that_cannot_take_its_place_is_refused() {
    let sandbox = with_successors();
    for (term, successor, why) in [
        ("rank", "nation=FR", "and a value a value"),
        ("rank", "rank", "is deprecated itself"),
        ("rank=a", "subject-status=gone", "gone"),
        ("role", "rank", "role"),
    ] {
        let line =
            format!("deprecate fed.entente {term} --successor {successor} --until 2999-01-01");
        assert_has(&sandbox.run(&line, 2).stderr, why);
    }
}
