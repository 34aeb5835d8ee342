//! The example federations, built into the program.

use serde::Serialize;

use super::description;
use crate::base::{Error, Result};
use crate::contract::Contract;
use crate::model::Federation;

/// An example federation, built into the program.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Example {
    /// What [`open`] takes, such as `hello`.
    pub name: &'static str,
    /// Its name for people.
    pub title: &'static str,
    /// What it shows, in a sentence.
    pub summary: &'static str,
    #[serde(skip)]
    description: &'static str,
}

macro_rules! fixture {
    ($path:literal) => {
        include_str!(concat!("../../../../../fixtures/examples/", $path))
    };
}

/// Every example, in the order to offer them.
pub const EXAMPLES: &[Example] = &[
    Example {
        name: "hello",
        title: "Hello service",
        summary: "One WSDL contract, promoted from a university into its federation.",
        description: fixture!("hello/federation.toml"),
    },
    Example {
        name: "scholarship",
        title: "Scholarships",
        summary: "Three agencies map their roles once, to shared attributes.",
        description: fixture!("scholarship/federation.toml"),
    },
    Example {
        name: "clinic",
        title: "Clinic",
        summary: "Categories delegated along a chain of four organisations.",
        description: fixture!("clinic/federation.toml"),
    },
    Example {
        name: "streaming",
        title: "Streaming",
        summary: "Conditional rows between partners, and calls made as a service.",
        description: fixture!("streaming/federation.toml"),
    },
    Example {
        name: "supply",
        title: "Supply chain",
        summary: "The buyer's domain decides; suppliers set terms; users lend rights.",
        description: fixture!("supply/federation.toml"),
    },
    Example {
        name: "region",
        title: "Region",
        summary: "Twelve organisations and a hundred services, with five faults to find.",
        description: fixture!("region/federation.toml"),
    },
];

const CONTRACTS: &[(&str, &str)] = &[
    ("HelloService.wsdl", fixture!("hello/HelloService.wsdl")),
    ("bloodBank.wsdl", fixture!("region/bloodBank.wsdl")),
    ("caseFiles.wsdl", fixture!("region/caseFiles.wsdl")),
    ("imaging.wsdl", fixture!("region/imaging.wsdl")),
    ("patientRecords.wsdl", fixture!("region/patientRecords.wsdl")),
    ("payments.wsdl", fixture!("region/payments.wsdl")),
    ("prescriptions.wsdl", fixture!("region/prescriptions.wsdl")),
    ("residents.wsdl", fixture!("region/residents.wsdl")),
    ("results.wsdl", fixture!("region/results.wsdl")),
];

/// The federation of one of the [`EXAMPLES`], by name.
pub fn open(name: &str) -> Result<Federation> {
    let example = EXAMPLES.iter().find(|example| example.name == name);
    let example = example.ok_or_else(|| {
        Error::unknown("example", name, EXAMPLES.iter().map(|example| example.name))
    })?;
    description::read(name, example.description.as_bytes(), &|path| {
        let files = CONTRACTS.iter().filter(|(known, _)| *known == path);
        Contract::from_files(files.map(|&(path, text)| (path.to_owned(), text.into())).collect())
    })
}
