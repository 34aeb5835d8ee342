//! What the targets share: seeds, examples, a key and a fixed time.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use entente_core::base::signing::{KeyFiles, Signer, generate_key};
use entente_core::changes::import::{Destination, ImportRequest};
use entente_core::formats::examples;
use entente_core::formats::import::ImportFile;
use entente_core::model::Federation;
use jiff::Timestamp;

/// A weekday's morning, within the examples' terms.
pub static NOW: LazyLock<Timestamp> = LazyLock::new(|| "2027-03-01T10:00:00Z".parse().unwrap());
pub static KEY: LazyLock<KeyFiles> = LazyLock::new(|| generate_key("fuzz", *NOW).unwrap());
pub static SIGNER: LazyLock<Signer> = LazyLock::new(|| {
    let pair = format!("{}{}", KEY.key, KEY.certificate);
    Signer::from_files(&[("key.pem".to_owned(), pair.into())], None).unwrap()
});
pub static HELLO: LazyLock<Arc<Federation>> =
    LazyLock::new(|| Arc::new(examples::open("hello").unwrap()));
pub static EXAMPLES: LazyLock<Vec<Federation>> = LazyLock::new(|| {
    examples::EXAMPLES.iter().map(|it| examples::open(it.name).unwrap()).collect()
});

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

pub fn file(path: &str) -> Vec<u8> {
    fs::read(repository(path)).unwrap()
}

/// The files in and below a folder of the repository that have one of these extensions.
pub fn files(folder: &str, extensions: &[&str]) -> Vec<Vec<u8>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(repository(folder)).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            found.extend(files(path.to_str().unwrap(), extensions));
        } else if extensions.iter().any(|wanted| path.extension().is_some_and(|it| it == *wanted)) {
            found.push(fs::read(path).unwrap());
        }
    }
    found
}

/// Writes first inputs into the folder that `FUZZ_CORPUS` names, if it is set.
pub fn seed(inputs: impl IntoIterator<Item = impl AsRef<[u8]>>) {
    let Some(corpus) = std::env::var_os("FUZZ_CORPUS").map(PathBuf::from) else { return };
    for (number, input) in inputs.into_iter().enumerate() {
        fs::write(corpus.join(format!("seed-{number}")), input).unwrap();
    }
}

/// The text with each signature replaced by `mark`.
pub fn unsigned(text: &str, mark: &str) -> String {
    let mut parts = text.split("<ds:Signature ");
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |all, part| all + mark + part.split_once("</ds:Signature>").unwrap().1)
}

/// Reads a file to import. Whatever plan it gives must apply.
pub fn import(bytes: &[u8]) {
    let Ok(foreign) = ImportFile::read("input", bytes) else { return };
    let _ = foreign.attributes(&[]);
    let domain = Destination::Domain { id: HELLO.find_domain("IUG").unwrap() };
    for reading in foreign.readings() {
        let mut request = ImportRequest::new(domain.clone(), reading);
        request.declare = true;
        if let Ok(plan) = foreign.plan(&HELLO, &request, *NOW) {
            HELLO.edited(plan.edit()).unwrap();
        }
    }
}
