use jiff::Timestamp;

use super::talks::Talks;
use crate::support::assert_has;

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
