//! Tables of attributes, rows and users, as text and as workbooks.

#![no_main]

use entente_core::formats::import::{TableFormat, table_files};
use entente_fuzz::{HELLO, files, import, seed};

fn seeds() -> Vec<Vec<u8>> {
    let exported = [TableFormat::Csv, TableFormat::Xlsx]
        .into_iter()
        .flat_map(|format| table_files(&HELLO, None, format).unwrap());
    exported.map(|(_, bytes)| bytes).chain(files("fixtures/intake", &["csv"])).collect()
}

libfuzzer_sys::fuzz_target!(init: seed(seeds()), |input: &[u8]| import(input));
