//! Contracts, from reading to promotion. A promoted contract must be readable in its turn.

#![no_main]

use std::sync::Arc;

use entente_core::analysis::promotion::Promoter;
use entente_core::changes::Edit;
use entente_core::contract::Contract;
use entente_fuzz::{HELLO, file, files, seed};

/// An input is one file, or the files of `fixtures/contracts/split` with this between them.
const BETWEEN: u8 = 0x1C;
const SPLIT: [&str; 5] = [
    "service/shop.wsdl",
    "binding.wsdl",
    "access policy.xml",
    "types/order.xsd",
    "types/money.xsd",
];

fn seeds() -> Vec<Vec<u8>> {
    let split = SPLIT.map(|path| file(&format!("fixtures/contracts/split/{path}"))).join(&BETWEEN);
    let mut seeds = files("fixtures", &["wsdl", "mex"]);
    seeds.extend([split, file("fixtures/contracts/split/access policy.xml")]);
    seeds
}

fn promote(input: &[u8]) -> entente_core::Result<()> {
    let parts = SPLIT.iter().zip(input.split(|&byte| byte == BETWEEN));
    let files = parts.map(|(path, bytes)| (path.to_string(), bytes.to_vec()));
    let contract = Arc::new(Contract::from_files(files.collect())?);
    contract.requirements()?;
    let (domain, name) = (HELLO.find_domain("IUG")?, "Input".to_owned());
    let add =
        Edit::AddContract { domain, name, contract, promoted: true, declare: Default::default() };
    let (fed, _) = HELLO.edited(add)?;
    let promotion = Promoter::new(&fed).promote(fed.find_service("IUG/Input")?)?;
    let files = promotion.checked()?.files().iter().map(|it| (it.path().to_owned(), it.bytes()));
    Contract::from_files(files.collect()).unwrap().requirements().unwrap();
    Ok(())
}

libfuzzer_sys::fuzz_target!(init: seed(seeds()), |input: &[u8]| {
    let _ = promote(input);
});
