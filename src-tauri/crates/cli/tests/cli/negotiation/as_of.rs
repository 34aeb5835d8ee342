use jiff::Timestamp;
use serde_json::json;

use super::talks::Talks;
use crate::support::{assert_has, each};

#[test]
fn the_report_of_a_day_comes_with_the_files_that_had_been_signed() {
    let talks = Talks::opened();
    talks.send("host", "accept 1.xml", &[], "2.xml", 0);
    let sent = Timestamp::now();
    talks.0.run("log uni.entente", 0);
    talks.send("uni", "accept 2.xml", &[], "3.xml", 0);
    for (at, folder, rounds) in [(sent, "sent", 1), (Timestamp::now(), "agreed", 2)] {
        talks.0.run(&format!("export uni.entente --format report --out {folder} --as-of {at}"), 0);
        let files = talks.0.files(&format!("{folder}/signed"));
        let signed = (1..=rounds).map(|round| talks.0.read(&format!("{round}.xml")).into_bytes());
        assert!(files.values().cloned().eq(signed));
        files
            .keys()
            .for_each(|name| assert_has(&talks.0.read(&format!("{folder}/report.html")), name));
    }
}

#[test]
fn the_signed_files_of_a_day_are_those_that_had_been_exchanged() {
    let talks = Talks::opened();
    let sent = Timestamp::now();
    talks.send("host", "accept 1.xml", &[], "2.xml", 0);
    talks.send("uni", "accept 2.xml", &[], "3.xml", 0);
    let files = &talks.0.json(&format!("review uni.entente --files --as-of {sent}"), 0)["files"];
    assert_eq!(each(files, "round"), json!([1]));
    let save =
        format!("review uni.entente {} --out again.xml", files[0]["reference"].as_str().unwrap());
    assert_has(
        &talks.0.run(&format!("{save} --round 2 --as-of {sent}"), 2).stderr,
        "no file of round 2",
    );
    talks.0.run(&format!("{save} --round 1 --as-of {sent}"), 0);
    assert_eq!(talks.0.read("again.xml"), talks.0.read("1.xml"));
}
