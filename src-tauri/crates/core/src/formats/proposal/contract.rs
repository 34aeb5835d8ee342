//! A promoted contract inside a proposal's file.

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::base::text::is_xml_character;
use crate::base::xml::Element;
use crate::base::xml::strict::{fault, known, needed, parsed};
use crate::base::xml::write::{element, given, text};
use crate::base::{Error, Result};
use crate::model::*;

impl PortableFile {
    pub(crate) fn of(path: &str, bytes: Vec<u8>) -> Self {
        let text = std::str::from_utf8(&bytes).ok().filter(|it| it.chars().all(is_xml_character));
        Self {
            path: path.to_owned(),
            content: text.map_or_else(|| BASE64_STANDARD.encode(&bytes), str::to_owned),
            is_base64: text.is_none(),
        }
    }

    pub(crate) fn bytes(&self) -> Result<Vec<u8>> {
        if !self.is_base64 {
            return Ok(self.content.clone().into_bytes());
        }
        BASE64_STANDARD.decode(&self.content).map_err(|_| {
            Error::invalid(format!("the file {} is not in base64", self.path))
                .hint("Ask its sender to export it again.")
        })
    }
}

/// A line to an element, so that the other side can read the contract in the file itself.
pub(super) fn write_contract(service: &str, contract: Option<&PortableContract>) -> String {
    let Some(contract) = contract else {
        return element("before", vec![("service", given(service))], String::new());
    };
    let file = |file: &PortableFile| {
        let lines = file.content.split('\n').map(|line| text("line", Vec::new(), line));
        let attributes = vec![("path", given(&file.path)), ("base64", given(file.is_base64))];
        element("file", attributes, lines.collect())
    };
    let actions = contract.actions.iter().map(|action| text("action", Vec::new(), action));
    let attributes = vec![
        ("service", given(service)),
        ("issuer", given(&contract.issuer)),
        ("dialect", given(&contract.dialect)),
    ];
    element("after", attributes, actions.chain(contract.files.iter().map(file)).collect())
}

pub(super) fn read_contract(own: Element) -> Result<PortableContract> {
    known(own, &["service", "issuer", "dialect"], &["action", "file"])?;
    let file = |file| {
        let lines = known(file, &["path", "base64"], &["line"])?.parts("line");
        let lines = lines.map(|line| known(line, &[], &[]).map(Element::text));
        Ok(PortableFile {
            path: parsed(file, "path")?,
            content: lines.collect::<Result<Vec<_>>>()?.join("\n"),
            is_base64: needed(file, "base64", |word| word.parse().ok())?,
        })
    };
    let files: Vec<_> = own.parts("file").map(file).collect::<Result<_>>()?;
    if files.is_empty() {
        return Err(fault(own, "this contract has no file".to_owned()));
    }
    Ok(PortableContract {
        issuer: parsed(own, "issuer")?,
        dialect: parsed(own, "dialect")?,
        actions: own.parts("action").map(Element::text).collect(),
        files,
    })
}
