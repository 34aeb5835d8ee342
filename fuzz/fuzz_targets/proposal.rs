//! Proposals, as far as their review. An input that has no signature is given one.

#![no_main]

use entente_core::changes::negotiation::review;
use entente_core::formats::proposal::IncomingProposal;
use entente_core::fuzzing::signed_document;
use entente_fuzz::{EXAMPLES, NOW, SIGNER, file, files, seed, unsigned};

fn seeds() -> Vec<Vec<u8>> {
    let kept = String::from_utf8(file("fixtures/formats/2/proposal.xml")).unwrap();
    let mut seeds = files("fuzz/proposals", &["xml"]);
    seeds.extend([unsigned(&kept, "").into_bytes(), kept.into_bytes()]);
    seeds
}

fn take_in(input: &[u8]) {
    let text = str::from_utf8(input).ok().filter(|text| !text.contains("Signature"));
    let signed = text.and_then(|text| signed_document(&SIGNER, text));
    let bytes = signed.as_ref().map_or(input, String::as_bytes);
    let Ok(incoming) = IncomingProposal::read("input", bytes) else { return };
    for (fed, id) in EXAMPLES.iter().filter_map(|fed| incoming.preview(fed, *NOW).ok()) {
        review(&fed, id).unwrap();
    }
}

libfuzzer_sys::fuzz_target!(init: seed(seeds()), |input: &[u8]| take_in(input));
