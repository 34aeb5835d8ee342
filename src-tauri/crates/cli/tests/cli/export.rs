//! Where exports go, what they refuse, and the report. Their meaning is tested in `tests/peers`.

use serde_json::json;

use crate::support::{Sandbox, assert_has, each, fixture};

const HEAD: &str = "format = 1\n[federation]\nname = 'F'\ntoken_service = 'urn:sts'\n";

/// B maps A's `group`, under these further lines of their agreement.
fn pair(agreement: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let domains = "[[domains]]\nname = 'A'\nattributes = [{ name = 'group' }, { name = 'unit' }]\n\
        [[domains]]\nname = 'B'\nattributes = [{ name = 'role' }]\n[[domains.agreements]]\nfrom = 'A'\n";
    sandbox.write("f.toml", format!("{HEAD}{domains}{agreement}"));
    sandbox
}

#[track_caller]
fn assert_refused(sandbox: &Sandbox, format: &str, parts: &[&str]) {
    let run = sandbox.run(&format!("export f.toml --format {format} --out out"), 1);
    parts.iter().for_each(|part| assert_has(&run.stderr, part));
    assert!(!sandbox.path("out").exists(), "{format} wrote something");
}

#[test]
fn no_name_leaves_the_folder_or_names_a_device() {
    let sandbox = Sandbox::new();
    let domain = |name: &str, partner: &str| {
        format!(
            "[[domains]]\nname = '{name}'\nattributes = [{{ name = 'a' }}]\n[[domains.agreements]]\n\
             from = '{partner}'\nrows = [{{ when = ['a'], grant = 'a' }}]\n"
        )
    };
    let domains =
        [domain("..", "..\\x"), domain("..\\x", "CON"), domain("CON", "con"), domain("con", "..")];
    sandbox.write("f.toml", HEAD.to_owned() + &domains.concat());
    let files = &sandbox.json("export f.toml --format xslt --out out", 0)["files"];
    let expected = [
        "out/%2E%2E/from-%2E.%5Cx.xsl",
        "out/%2E.%5Cx/from-%43ON.xsl",
        "out/%43ON/from-%63on.xsl",
        "out/%63on/from-%2E%2E.xsl",
    ];
    assert_eq!(*files, json!(expected));
    for format in ["xacml", "cxf", "adfs", "keycloak", "report"] {
        let answer =
            sandbox.json(&format!("export f.toml --format {format} --out out --domain .."), 0);
        let files = answer["files"].as_array().unwrap();
        let is_inside = |path: &str| path.starts_with("out/%2E%2E/") && !path.contains('\\');
        assert!(!files.is_empty() && files.iter().all(|it| is_inside(it.as_str().unwrap())));
    }
}

#[test]
fn terms_are_refused_until_something_else_enforces_them() {
    let sandbox =
        pair("rows = [{ when = ['group=x'], grant = 'role=y' }]\nterms = { until = 2027-01-31 }");
    for format in ["cxf", "adfs", "keycloak"] {
        assert_refused(
            &sandbox,
            format,
            &["agreement of B from A", "until 2027-01-31", "--terms-elsewhere"],
        );
    }
    sandbox.run("export f.toml --format adfs --out out --domain A", 0);
    let run = sandbox.run("export f.toml --format adfs --out out --terms-elsewhere", 0);
    assert_has(&run.stderr, "do not enforce the terms of the agreement of B from A");
    let rule = r#"c:[Type == "urn:entente:A:group", Value == "x"] => issue(Type = "urn:entente:B:role", Value = "y");"#;
    assert_has(&sandbox.read("out/B/from-A.rules"), rule);
}

#[test]
fn each_format_names_all_that_it_cannot_express() {
    let sandbox = pair(
        "rows = [{ when = ['group=x'], grant = 'role=say \"no\"' }, { when = ['group', 'unit=hr'], grant = 'role' },\
         { when = ['unit=it'], grant = \"role=two\\nlines\" }]",
    );
    assert_refused(
        &sandbox,
        "adfs",
        &["adfs cannot express 2 things", "group=x → role=say \"no\""],
    );
    assert_refused(
        &sandbox,
        "keycloak",
        &["row group and unit=hr → role in the agreement of B from A"],
    );
    let error = &sandbox.json("export f.toml --format keycloak --out out", 1)["error"];
    assert_eq!(
        (&error["code"], each(&error["uses"], "noun")),
        (&json!("inexpressible"), json!(["row"]))
    );

    let merging =
        pair("rows = [{ when = ['group'], grant = 'role' }, { when = ['unit'], grant = 'role' }]");
    assert_refused(&merging, "keycloak", &["unit → role", "overwrite"]);
    let long = pair(&format!("rows = [{{ when = [], grant = 'role={}' }}]", "x".repeat(251)));
    assert_refused(&long, "keycloak", &["255 characters"]);

    let odd = "[[domains]]\nname = '#{1+1}'\nattributes = [{ name = 'share', uri = '50%' }]\n\
        [[domains.services]]\nname = \"s\\uFFFF\"\npermit = [{ when = ['share'] }]";
    sandbox.write("f.toml", HEAD.to_owned() + odd);
    assert_refused(&sandbox, "xacml", &["attribute share of #{1+1}", "XML cannot carry"]);
    assert_refused(&sandbox, "cxf", &["domain #{1+1}: Spring would evaluate"]);
}

#[test]
fn a_file_that_cannot_be_written_leaves_the_others_as_they_were() {
    let sandbox = pair("");
    sandbox.write("out/A/policy.xml/in the way", "");
    sandbox.write("out/B/policy.xml", "earlier");
    assert_has(
        &sandbox.run("export f.toml --format xacml --out out", 2).stderr,
        "out/A/policy.xml",
    );
    assert_eq!(sandbox.read("out/B/policy.xml"), "earlier");
}

#[test]
fn the_file_of_an_agreement_that_is_gone_is_named() {
    let sandbox = pair("rows = [{ when = ['group'], grant = 'role' }]");
    let export = "export f.toml --format cxf --out out";
    assert_eq!(sandbox.json(export, 0)["left_over"], json!([]));
    sandbox.write("f.toml", pair("").read("f.toml"));
    assert_eq!(sandbox.json(export, 0)["left_over"], json!(["out/B/from-A.jexl"]));
    assert_eq!(sandbox.json("export f.toml --format adfs --out out", 0)["left_over"], json!([]));
}

#[test]
fn the_report_has_findings_changes_access_graphs_and_tables() {
    let sandbox = Sandbox::new();
    sandbox.write("old.toml", fixture("examples/scholarship/federation.toml"));
    sandbox.write("new.toml", fixture("examples/scholarship/escalation.toml"));
    sandbox.run("export new.toml --format report --out out --since old.toml --at 2027-03-01", 0);
    let page = sandbox.read("out/report.html");
    for part in [
        "judged as if it were 2027-03-01 00:00 UTC",
        "class=\"verdict error\"",
        "<td>error</td><td>escalation</td>",
        "Changes since old.toml",
        "<td>DHE</td><td>CUS/scholarshipService</td><td>allocate</td><td>wider</td>",
        "<td>UTS/yearlyTotals</td><td>read</td><td>UTS/sira</td>",
        "<td>post=accountant</td><td>finance=finance-director</td>",
        "Signature",
    ] {
        assert_has(&page, part);
    }
    assert_eq!(page.matches("<svg").count(), 2);

    sandbox.run("export new.toml --format report --out out --domain CUS", 0);
    let page = sandbox.read("out/CUS/report.html");
    assert_has(&page, "No earlier version was given");
    assert!(page.contains("Domain CUS") && !page.contains("Domain DHE"));
    sandbox.run("export new.toml --format xacml --out out --since old.toml", 2);
}

#[test]
fn a_workspace_reports_its_history_and_markup_stays_text() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.write("users.csv", "name,c\n<script>alert(1),<img src=x>\n");
    sandbox.run("import ws.entente Partner users.csv --as users", 0);
    sandbox.run("export ws.entente --format report --out out", 0);
    let page = sandbox.read("out/report.html");
    for part in [
        "Changes since entry 1,",
        "<td>tester</td>",
        "&lt;script&gt;alert(1)",
        "c=&lt;img src=x&gt;",
    ] {
        assert_has(&page, part);
    }
    assert!(!page.contains("<script") && !page.contains("<img"));
    sandbox.run("export ws.entente --format report --out out --since 2", 0);
    assert!(!sandbox.read("out/report.html").contains("<td>tester</td>"));
    assert_has(
        &sandbox.run("export ws.entente --format report --out out --since 9", 2).stderr,
        "no entry 9",
    );
}
