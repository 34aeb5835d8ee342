use super::talks::{HEAD, Talks};
use crate::support::assert_has;

#[test]
fn a_proposal_cannot_be_replayed_after_an_older_description_is_applied() {
    let talks = Talks::opened();
    talks.send("host", "accept 1.xml", &[], "2.xml", 0);
    talks.0.write("bare.toml", HEAD);
    for description in ["host.toml", "bare.toml"] {
        let warnings = talks.0.run(&format!("apply host.entente {description}"), 0).stderr;
        assert_has(&warnings, "Still trusted");
        assert_eq!(
            talks.send("host", "accept 1.xml", &[], "3.xml", 1)["error"]["code"],
            "replayed"
        );
    }
}
