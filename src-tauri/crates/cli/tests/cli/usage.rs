use crate::support::*;

#[test]
fn each_command_has_help_and_completes() {
    let sandbox = Sandbox::new();
    let completions = sandbox.run("completions bash", 0).stdout;
    for command in ["init", "add", "requirements", "promote", "export", "log", "undo", "redo"] {
        assert_has(&sandbox.run(&format!("{command} --help"), 0).stdout, "--json");
        assert_has(&completions, &format!("entente,{command})"));
    }
}

#[test]
fn a_wrong_call_exits_with_2_and_prints_no_result() {
    let sandbox = Sandbox::with_example("hello");
    for line in [
        "",
        "promote ws.entente",
        "promote ws.entente IUG/HelloService --all",
        "promote gone.entente --all",
        "init new.entente --example none",
        "export ws.entente --format none --out out",
    ] {
        assert_eq!(sandbox.run(line, 2).stdout, "");
    }
}
