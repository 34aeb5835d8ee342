//! A member leaves, and the next bundle tells the others.

use serde_json::json;

use super::*;
use crate::support::each;

#[test]
fn the_preview_says_who_loses_what_and_the_next_bundle_takes_it_from_the_others() {
    let sandbox = federation_and_partner();
    let shown = sandbox.json("leave fed.entente IUG --dry-run", 0);
    assert_eq!(shown["withdrawn"], json!(["version 1 of IUG/HelloService"]));
    assert_has(
        &sandbox.run("leave fed.entente IUG --dry-run", 0).stdout,
        "Partner/claire loses hello",
    );
    assert_eq!(hand_on(&sandbox)["changes"], json!([]));

    sandbox.run("leave fed.entente IUG", 0);
    let changes = hand_on(&sandbox)["changes"].clone();
    assert_eq!(each(&changes, "what"), json!(["service IUG/HelloService", "domain IUG"]));
    assert_eq!(each(&changes, "effect"), json!(["remove", "remove"]));
    assert_eq!(changes[1]["detail"], "it has left the federation");

    sandbox.run("undo fed.entente", 0);
    let changes = hand_on(&sandbox)["changes"].clone();
    assert_eq!(each(&changes, "what"), json!(["domain IUG", "service IUG/HelloService"]));
}

#[test]
fn a_bundle_takes_nothing_from_the_workspace_of_the_member_that_left() {
    let sandbox = federation_and_partner();
    sandbox.run("leave fed.entente Partner", 0);
    let imported = hand_on(&sandbox);
    assert_eq!(imported["changes"], json!([]));
    assert_has(&imported["warnings"].to_string(), "Partner has left the federation. It stays here");
}

#[test]
fn its_old_files_cannot_count_again_however_it_goes() {
    for is_deleted in [false, true] {
        let sandbox = federation_and_partner();
        let offer = "propose fed.entente --contracts IUG --offer HelloService";
        sandbox.run(&format!("{offer} --key member/key.pem --out offer.xml"), 0);
        sandbox.run("init host.entente --from member.toml", 0);
        let signer =
            entente_core::io::files::read_signer(&sandbox.path("member/key.pem"), None, None);
        let accept = format!(
            "accept host.entente offer.xml --trust {} --key federation/key.pem --out answer.xml",
            signer.unwrap().facts().unwrap().fingerprint
        );
        sandbox.run(&accept, 0);
        if is_deleted {
            let path = sandbox.path("host.entente");
            let mut workspace = entente_core::io::workspace::Workspace::open(&path).unwrap();
            let id = workspace.federation().find_domain("IUG").unwrap();
            workspace.apply(entente_core::changes::Edit::Remove { id, cascade: true }).unwrap();
        } else {
            sandbox.run("leave host.entente IUG", 0);
        }
        assert_has(&sandbox.run(&accept, 1).stderr, "closed when IUG left");
        sandbox.run("undo host.entente --to 1", 0);
        assert_has(&sandbox.run(&accept, 1).stderr, "closed when IUG left");
    }
}
