//! Conditions and claims as people type them. What is read must be shown so that it reads the same.

#![no_main]

use entente_core::model::{Domain, Row, parse_moment};
use entente_fuzz::{EXAMPLES, seed};

fn seeds() -> Vec<String> {
    let used = EXAMPLES.iter().flat_map(|fed| {
        fed.all::<Row>().flat_map(|(_, row)| &row.when).map(|it| fed.condition_text(it))
    });
    used.chain(["2027-03-01T11:00:00+01:00".to_owned()]).collect()
}

fn read(text: &str) {
    let _ = parse_moment(text);
    for fed in EXAMPLES.iter() {
        let _ = fed.parse_request(text);
        for owner in fed.all::<Domain>().map(|(id, _)| Some(id)).chain([None]) {
            let _ = (fed.parse_term(owner, text), fed.parse_claim(owner, text));
            if let Ok(condition) = fed.parse_condition(owner, text) {
                let shown = fed.condition_text(&condition);
                assert_eq!(fed.parse_condition(owner, &shown), Ok(condition));
            }
        }
    }
}

libfuzzer_sys::fuzz_target!(init: seed(seeds()), |text: &str| read(text));
