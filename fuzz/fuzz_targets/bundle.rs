//! Bundles, as far as their import. An input is a zip, or else a manifest and its files, which
//! are given their digests and a signature.

#![no_main]

use std::io::{Cursor, Write, read_to_string};
use std::sync::Arc;

use aws_lc_rs::digest::{SHA256, digest};
use entente_core::changes::bundle::preview;
use entente_core::formats::bundle::SignedBundle;
use entente_core::fuzzing::signed_document;
use entente_core::model::{Federation, Settings};
use entente_fuzz::{HELLO, NOW, SIGNER, file, seed, unsigned};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

/// Comes before each file, in the manifest's order.
const BETWEEN: &str = "\x1C";
const PATH: &str = "<file path=\"";

fn seeds() -> [Vec<u8>; 2] {
    let kept = file("fixtures/formats/3/bundle.zip");
    let mut zip = ZipArchive::new(Cursor::new(kept.clone())).unwrap();
    let mut text = |path: &str| read_to_string(zip.by_name(path).unwrap()).unwrap();
    let read = ["attributes.xml", "contracts/IUG/HelloService/HelloService.wsdl"];
    let manifest = unsigned(&text("manifest.xml"), "");
    let lines = manifest.lines().filter_map(|line| match line.split_once(" sha256=") {
        Some((start, _)) => read.iter().any(|it| line.contains(it)).then(|| format!("{start}/>")),
        None => Some(line.to_owned()),
    });
    [[lines.collect(), text(read[0]), text(read[1])].join(BETWEEN).into(), kept]
}

fn packed(input: &[u8]) -> Option<Vec<u8>> {
    let mut parts = str::from_utf8(input).ok()?.split(BETWEEN);
    let mut listed = parts.next()?.split(PATH);
    let (mut manifest, mut files) = (listed.next()?.to_owned(), Vec::new());
    for entry in listed {
        let ((path, rest), content) = (entry.split_once('"')?, parts.next().unwrap_or_default());
        let hash = digest(&SHA256, content.as_bytes());
        let hash: String = hash.as_ref().iter().map(|byte| format!("{byte:02x}")).collect();
        manifest += &format!("{PATH}{path}\" sha256=\"{hash}\"{rest}");
        files.push((path, content));
    }
    let manifest = signed_document(&SIGNER, &manifest)?;
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Stored);
    for (path, content) in files.into_iter().chain([("manifest.xml", &*manifest)]) {
        zip.start_file(path, stored).ok()?;
        zip.write_all(content.as_bytes()).ok()?;
    }
    Some(zip.finish().ok()?.into_inner())
}

fn import(zip: &[u8]) -> entente_core::Result<()> {
    let signed = SignedBundle::read("input", zip)?;
    let signer = signed.summary()?.signer;
    let bundle = Arc::new(signed.confirmed(&signer.fingerprint)?);
    let _ = preview(&HELLO, &bundle, *NOW);
    preview(&Federation::new(Settings::new("Member", "urn:sts"))?, &bundle, *NOW).map(drop)
}

fn start() {
    let seeds = seeds();
    // Else nothing behind the signature would be fuzzed.
    import(&packed(&seeds[0]).unwrap()).unwrap();
    seed(seeds);
}

libfuzzer_sys::fuzz_target!(init: start(), |input: &[u8]| {
    let _ = import(packed(input).as_deref().unwrap_or(input));
});
