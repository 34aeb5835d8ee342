//! A domain sends its promoted contract to a federation that knows nothing else of it.

use serde_json::json;

use super::*;
use crate::support::each;

const OFFER: &str =
    "propose fed.entente --contracts IUG --offer HelloService --key member/key.pem --out offer.xml";

/// `fed.entente` is the domain's workspace here, and `host.entente` the federation's.
fn with_host(sandbox: &Sandbox, edit: impl Fn(&str) -> String) {
    let whole = sandbox.read("fed.toml");
    let (head, rest) = whole.split_once("[[domains]]").unwrap();
    let partner = &rest[rest.find("[[domains]]\nname = \"Partner\"").unwrap()
        ..rest.find("# Promotion changes").unwrap()];
    sandbox.write("host.toml", edit(head) + partner);
    sandbox.run("init host.entente --from host.toml", 0);
}

fn accept(sandbox: &Sandbox, workspace: &str, file: &str, sender: &str) -> String {
    let signer = entente_core::io::files::read_signer(
        &sandbox.path(&format!("{sender}/key.pem")),
        None,
        None,
    );
    format!("accept {workspace} {file} --trust {}", signer.unwrap().facts().unwrap().fingerprint)
}

fn host_accepts(sandbox: &Sandbox) -> String {
    accept(sandbox, "host.entente", "offer.xml", "member")
        + " --key federation/key.pem --out answer.xml"
}

#[test]
fn the_federation_publishes_the_very_bytes_that_the_domain_promoted() {
    let windows =
        |text: String| if text.starts_with("<?xml") { text.replace('\n', "\r\n") } else { text };
    let sandbox = federation_with(windows);
    sandbox.run(&export("own.zip"), 0);
    with_host(&sandbox, str::to_owned);
    sandbox.run(OFFER, 0);
    let sent = sandbox.read("offer.xml");
    assert_eq!(
        ["schemas.iug.net", "teacher", "aminata"].map(|word| sent.contains(word)),
        [false; 3]
    );

    assert_has(&sandbox.run("review host.entente offer.xml", 0).stdout, "is new, and asks for");
    sandbox.run(&host_accepts(&sandbox), 0);
    sandbox.run(&accept(&sandbox, "fed.entente", "answer.xml", "federation"), 0);
    assert_eq!(
        each(&sandbox.json("review fed.entente", 0)["proposals"], "state"),
        json!(["in-force"])
    );
    let decided =
        sandbox.json("decide host.entente --user Partner/hugo --service IUG/HelloService", 1);
    assert_eq!(decided["decision"], "unknown");

    sandbox.run("publish host.entente --all", 0);
    sandbox.run("bundle export host.entente --out host.zip --key federation/key.pem", 0);
    assert!(unzip(&sandbox, "host.zip")[WSDL] == unzip(&sandbox, "own.zip")[WSDL]);
}

#[test]
fn a_contract_that_does_not_fit_the_federation_collides() {
    for (ours, theirs, why) in [
        ("federation-icv.org/sts", "elsewhere.example/sts", "promoted for the token service"),
        ("attributes/subject-status", "attributes/standing", "is not one of the federation's"),
    ] {
        let sandbox = federation_with(|same| same);
        with_host(&sandbox, |head| head.replace(ours, theirs));
        sandbox.run(OFFER, 0);
        assert_has(&sandbox.run(&host_accepts(&sandbox), 1).stderr, why);
    }
}

#[test]
fn a_leak_leaves_only_once_it_is_accepted() {
    let sandbox =
        federation_with(|text| text.replacen("?>", &format!("?><!-- needs {ROLE} -->"), 1));
    assert_has(&sandbox.run(OFFER, 1).stderr, ROLE);
    assert!(!sandbox.path("offer.xml").exists());
    sandbox.run(&format!("{OFFER} --accept-leak {ROLE}"), 0);
}
