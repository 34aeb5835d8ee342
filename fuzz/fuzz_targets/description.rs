//! Descriptions. What is read must be written so that it reads the same.

#![no_main]

use entente_core::contract::Contract;
use entente_core::formats::description;
use entente_core::model::{Federation, Service};
use entente_fuzz::{files, seed};

const WSDL: &[u8] = include_bytes!("../../fixtures/examples/hello/HelloService.wsdl");

fn read(bytes: &[u8]) -> entente_core::Result<Federation> {
    description::read("input", bytes, &|_| {
        Contract::from_files(vec![("a.wsdl".to_owned(), WSDL.to_vec())])
    })
}

fn written(fed: &Federation) -> String {
    description::write(fed, &|id| fed.get::<Service>(id)?.contract.map(|_| "a.wsdl".to_owned()))
}

libfuzzer_sys::fuzz_target!(init: seed(files("fixtures", &["toml"])), |input: &[u8]| {
    if let Ok(fed) = read(input) {
        let text = written(&fed);
        assert_eq!(written(&read(text.as_bytes()).unwrap()), text);
    }
});
