//! Previews print all that an edit does.

use crate::support::{Sandbox, assert_has};

#[test]
fn leaving_names_the_calls_that_go_and_who_gains() {
    let sandbox = Sandbox::with_example("clinic");
    let shown = sandbox.run("leave ws.entente la --dry-run", 0);
    assert_eq!(shown.stdout.matches("- call from ").count(), 2, "{}", shown.stdout);
    assert_has(&shown.stdout, "wp/nina gains read of cm/careOrders");
    assert_has(&shown.stdout, "A saved test expects deny");
    assert_has(&shown.stderr, "fail in production");
}

#[test]
fn an_imports_dry_run_says_who_gains_and_which_test_breaks() {
    let sandbox = Sandbox::with_example("hello");
    let header = "local attribute,local value,federated attribute,federated value";
    sandbox.write("rows.csv", format!("{header}\naffiliation,student,subject-function,faculty\n"));
    let line = "import ws.entente Partner rows.csv --as outbound --dry-run";
    assert_has(&sandbox.run(line, 0).stdout, "Partner/hugo gains hello");
    let shown = sandbox.json(line, 0);
    assert_eq!(shown["added"], 1);
    assert_eq!(shown["effect"]["opened"]["listed"][0]["code"], "expectation");
}
