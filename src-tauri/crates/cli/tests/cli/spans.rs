//! What `-v` tells of operations, and what it keeps to itself.

use crate::support::{Sandbox, assert_has};

/// The lines of the log begin with their time; messages to the user do not.
fn log(sandbox: &Sandbox, line: &str, status: i32) -> String {
    let stderr = sandbox.run(&format!("{line} -vv"), status).stderr;
    Vec::from_iter(stderr.lines().filter(|line| line.starts_with(char::is_numeric))).join("\n")
}

#[test]
fn operations_and_their_writes_are_named() {
    let sandbox = Sandbox::with_example("hello");
    let published = log(&sandbox, "publish ws.entente --all", 0);
    assert_has(&published, "publish{services=1}");
    assert_has(&published, "committed workspace=\"ws.entente\" revision=2");
}

#[test]
fn claims_stay_out_of_the_log_even_when_an_error_quotes_them() {
    let sandbox = Sandbox::with_example("hello");
    let decide = "decide ws.entente --domain IUG --service IUG/HelloService --holds";
    for (claim, status, told) in [("country=Ruritania", 1, "deny"), ("role=Ruritania", 2, "failed")]
    {
        let log = log(&sandbox, &format!("{decide} {claim}"), status);
        assert!(log.contains(told) && !log.contains("Ruritania"), "{log}");
    }
}
