use entente_core::model::{Attribute, Domain, Row};

use super::talks::{HEAD, Talks};
use crate::support::assert_has;

fn with_scoped_names() -> Talks {
    let head = HEAD.replace(
        "attributes = [",
        "attributes = [{ name = 'eppn', scoped = true, purpose = 'identity' }, ",
    );
    let talks = Talks::new();
    let uni = "[[domains]]\nname = 'Uni'\nscopes = ['uni.example']\nattributes = [{ name = 'uid' }, { name = 'group' }]";
    talks.start_anew("uni", &format!("{head}{uni}"));
    talks.start_anew(
        "host",
        &format!("{head}[[domains]]\nname = 'City'\nscopes = ['city.example']"),
    );
    talks
}

fn agree(talks: &Talks, flags: &[&str], name: &str) {
    talks.send("uni", "propose", flags, &format!("{name}1.xml"), 0);
    talks.send("host", &format!("accept {name}1.xml"), &[], &format!("{name}2.xml"), 0);
    talks.send("uni", &format!("accept {name}2.xml"), &[], &format!("{name}3.xml"), 0);
}

#[test]
fn patterns_templates_and_scopes_are_the_same_on_both_sides() {
    let talks = with_scoped_names();
    let row = r#"uid like u* except "u and v", "root" ignoring case and group like CN=* -> eppn as {*}@uni.example"#;
    agree(&talks, &["--outbound", "Uni", "--add", row], "rows");
    for side in ["uni", "host"] {
        let fed = talks.workspace(side).federation().clone();
        assert_eq!(
            Vec::from_iter(fed.all::<Row>().map(|(_, it)| fed.row_text(it))),
            [row.replace("->", "→")]
        );
    }
    assert_has(&talks.0.run("check host.entente", 1).stdout, "foreign-scope");
    agree(&talks, &["--token-services", "Uni", "--in-force"], "scopes");
    talks.0.run("check host.entente", 0);

    talks.send(
        "uni",
        "propose",
        &["--token-services", "Uni", "--add-scope", "city.example"],
        "1.xml",
        0,
    );
    assert_has(
        &talks.0.run("review host.entente 1.xml", 0).stdout,
        "city.example is a scope of City",
    );
    let host = talks.workspace("host").federation().clone();
    assert_eq!(
        host.get::<Domain>(host.find_domain("Uni").unwrap()).unwrap().scopes,
        ["uni.example"]
    );
    let refused = talks.0.run("propose uni.entente --border Uni --dry-run", 1).stderr;
    assert_has(&refused, "a border summary cannot say what the outbound row uid like");
}

#[test]
fn a_bundle_says_which_attributes_are_scoped_and_which_are_identities() {
    let talks = with_scoped_names();
    talks.0.run("bundle export host.entente --key host/key.pem --out b.zip", 0);
    talks.0.run("bundle import stranger.entente b.zip --cert host/cert.pem", 0);
    let fed = talks.workspace("stranger").federation().clone();
    let (_, eppn) = fed.all::<Attribute>().find(|(_, it)| it.name == "eppn").unwrap();
    assert!(eppn.scoped && eppn.purpose.is_some());
}

#[test]
fn an_export_that_would_rest_on_a_pattern_names_it() {
    let talks = with_scoped_names();
    let text = talks.0.read("uni.toml")
        + "\noutbound = [{ when = ['uid'], grant = 'eppn' }]\n[[domains]]\nname = 'Plain'\n";
    talks.0.write("f.toml", text.clone() + "services = [{ name = 's' }]");
    for format in ["cxf", "adfs", "keycloak", "datalog"] {
        let refused = talks.0.run(&format!("export f.toml --format {format} --out {format}"), 1);
        assert_has(&refused.stderr, "uid → eppn of Uni: it sends a scoped attribute");
    }
    talks.0.run("export f.toml --format adfs --out plain --domain Plain", 0);
    talks.0.run("export f.toml --format xacml --out xacml", 0);
    let rule = "attributes = [{ name = 'a' }]\nservices = [{ name = 's', permit = [{ when = ['a like x*'] }] }]";
    talks.0.write("f.toml", text + rule);
    assert_has(
        &talks.0.run("export f.toml --format xacml --out other", 1).stderr,
        "service Plain/s: it has a pattern",
    );
}
