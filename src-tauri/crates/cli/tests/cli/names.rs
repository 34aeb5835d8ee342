//! Awkward names stay names in every path, page, graph and export.

use std::collections::BTreeMap;

use crate::support::{Sandbox, assert_has, hello_wsdl, unzipped};

const MARKUP: &str = "<img src=x onerror=alert(1)>";
/// No name may have a slash, so `../x` is a value and `..` a name.
const NAMES: [&str; 6] = ["..", "..\\x", "CON", "=1+1", MARKUP, "a\" ]; b -> c ["];

/// Each name is a domain, its user and its service, which calls the next.
fn federation() -> Sandbox {
    let values = format!("['../x', '=1+1', '{MARKUP}']");
    let mut text = format!(
        "[federation]\nname = '{MARKUP}'\ntoken_service = 'urn:sts'\n\
         attributes = [{{ name = '@SUM(1)', label = '=1+1', description = '{MARKUP}', values = {values} }}]\n"
    );
    for (number, name) in NAMES.iter().enumerate() {
        let next = NAMES.get(number + 1).map(|next| format!("{{ service = '{next}/{next}' }}"));
        let partner = NAMES[(number + 1) % NAMES.len()];
        let claims = ["role", "country", "status"].map(|claim| {
            format!("{{ name = '+{claim}', uri = 'http://schemas.iug.net/authorizations/attributes/{claim}' }}")
        });
        let inbound = ["role", "country", "status"]
            .map(|claim| format!("{{ when = ['@SUM(1)==1+1'], grant = '+{claim}={MARKUP}' }}"));
        text += &format!(
            "[[domains]]\nname = '{name}'\nattributes = [{}]\ninbound = [{}]\n\
             token_services = ['http://iug.net/ss-services/sts/iugSTS']\n\
             outbound = [{{ when = ['+role=../x'], grant = '@SUM(1)==1+1' }}]\n\
             agreements = [{{ from = '{partner}', rows = [{{ when = ['+role=../x'], grant = '+role={MARKUP}' }}] }}]\n\
             users = [{{ name = '{name}', holds = ['+role=../x'] }}]\n\
             services = [{{ name = '{name}', contract = 'a.wsdl', promoted = true, permit = [{{ when = [] }}], calls = [{}] }}]\n",
            claims.join(", "),
            inbound.join(", "),
            next.unwrap_or_default()
        );
    }
    let sandbox = Sandbox::new();
    sandbox.write("a.wsdl", hello_wsdl());
    sandbox.write("a.toml", text);
    sandbox.run("init ws.entente --from a.toml", 0);
    sandbox
}

fn check(files: &BTreeMap<String, Vec<u8>>) {
    for (path, bytes) in files {
        for step in path.split('/') {
            let stem = step.split('.').next().unwrap();
            assert!(!step.contains(['\\', '<', '>', '"']) && stem != "CON", "{path}");
            assert!(!stem.is_empty() && !step.ends_with(['.', ' ']), "{path}");
        }
        let text = String::from_utf8_lossy(bytes);
        if text.starts_with('<') {
            assert!(!text.contains("<img"), "{path}");
        }
        if path.ends_with(".csv") {
            let mut cells = text.split([',', '\n']).map(|cell| cell.trim_start_matches('"'));
            assert!(!cells.any(|cell| cell.starts_with(['=', '+', '@'])), "{path}");
        }
    }
}

#[test]
fn in_exports() {
    let sandbox = federation();
    for format in "toml csv xlsx xacml xslt datalog cxf adfs keycloak report".split(' ') {
        sandbox.run(&format!("export ws.entente --format {format} --out out/{format}"), 0);
        check(&sandbox.files(&format!("out/{format}")));
    }
    sandbox.run("promote ws.entente --all --out out/promoted", 0);
    assert_eq!(sandbox.files("out/promoted").len(), NAMES.len());
    check(&sandbox.files("out"));
    assert_eq!(sandbox.files("").len(), sandbox.files("out").len() + 3);
    for sheet in sandbox.files("out/xlsx").values().flat_map(|it| unzipped(it).into_values()) {
        assert!(!String::from_utf8_lossy(&sheet).contains("<f>"));
    }
    sandbox.run("diff ws.entente out/toml/federation.toml", 0);
}

#[test]
fn in_graphs() {
    let sandbox = federation();
    for kind in ["calls", "delegations"] {
        let svg = sandbox.run(&format!("graph ws.entente {kind} --format svg"), 0).stdout;
        assert_has(&svg, "&lt;img");
        assert!(!svg.contains("<img"));
        let dot = sandbox.run(&format!("graph ws.entente {kind} --format dot"), 0).stdout;
        assert_has(&dot, r#"a\" ]; b"#);
        assert!(!dot.contains("a\" ]; b"));
    }
}

#[test]
fn in_bundles() {
    let sandbox = federation();
    sandbox.run("publish ws.entente --all", 0);
    sandbox.run_with("keygen --out keys --name", &[MARKUP], 0);
    sandbox.run("bundle export ws.entente --out a.zip --key keys/key.pem --cert keys/cert.pem", 0);
    let files = unzipped(&std::fs::read(sandbox.path("a.zip")).unwrap());
    check(&files);
    assert_has(&String::from_utf8_lossy(&files["index.html"]), "&lt;img");
    sandbox.run("init member.entente", 0);
    sandbox.run("bundle import member.entente a.zip --cert keys/cert.pem", 0);
    for name in NAMES {
        sandbox.run_with("versions ws.entente --out out", &[&format!("{name}/{name}")], 0);
    }
    assert_eq!(sandbox.files("out").len(), NAMES.len());
    check(&sandbox.files("out"));
}

#[test]
fn values_that_look_alike_are_told_apart_in_text_and_stay_exact_in_data() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.toml",
        "[federation]\nname = 'F'\ntoken_service = 'urn:sts'\n[[domains]]\nname = 'D'\n\
         attributes = [{ name = 'tier', values = ['gold', 'gold '] }]\n\
         users = [{ name = 'ann', holds = ['tier=gold '] }]\n\
         services = [{ name = 's', actions = ['a'], permit = [{ when = ['tier=gold'] }] }]\n",
    );
    sandbox.run("init ws.entente --from a.toml", 0);
    let decide = "decide ws.entente --user D/ann --service D/s";
    assert_has(&sandbox.run(decide, 1).stdout, "`tier=gold␣` is not `tier=gold`");
    assert!(!sandbox.run(decide, 1).stdout.contains("tier=gold \n"));
    assert_eq!(sandbox.json(decide, 1)["holds"][0], "tier=gold ");
    assert_has(&sandbox.run("check ws.entente", 0).stdout, "`gold␣`");

    sandbox.write("users.csv", "user,tier\nbob,go\u{200B}ld\n");
    let import = "import ws.entente D users.csv --as users";
    assert_has(&sandbox.run(import, 2).stderr, "`go‹U+200B›ld`");
    let declared = sandbox.run(&format!("{import} --declare"), 0).stderr;
    assert_has(&declared, "`go‹U+200B›ld` would be a value of tier beside `gold`");

    sandbox.run("export ws.entente --format toml --out out", 0);
    assert_has(&sandbox.read("out/federation.toml"), "\"tier=gold \"");
}
