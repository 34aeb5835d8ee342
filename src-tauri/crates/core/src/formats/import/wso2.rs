//! WSO2 Identity Server: `claim-config.xml`, and the claims in a provider's own file.
//!
//! `MappedLocalClaim` and `AttributeID` are not read: they are WSO2's own mapping.

use super::errors::malformed;
use super::importer::{Holds, Importer, Input};
use super::part::{DeclaredAttribute, ImportPart, child_text, outermost};
use crate::base::Result;
use crate::base::xml::Element;

pub(crate) const WSO2_CLAIMS: Importer = Importer {
    title: "WSO2 claim configuration",
    holds: Holds::Attributes,
    part_noun: "dialect",
    is_one_whole: true,
    advised_as: "a WSO2 claim configuration",
    listed_as: "WSO2",
    read: |input, _| if let Input::Xml(root) = input { read(root) } else { Ok(None) },
};

fn read(root: Element) -> Result<Option<Vec<ImportPart>>> {
    let mut parts: Vec<ImportPart> = Vec::new();
    let mut declare = |id: &str, claim: Element| -> Result<()> {
        let Some(uri) = child_text(claim, "ClaimURI") else {
            let hint = "Give it one, or remove the claim.";
            return Err(malformed(claim.line(), "this claim has no `ClaimURI`", hint));
        };
        if !parts.iter().any(|part| part.id == id) {
            parts.push(ImportPart::named(id));
        }
        let (label, text) = (child_text(claim, "DisplayName"), child_text(claim, "Description"));
        if let Some(part) = parts.iter_mut().find(|part| part.id == id) {
            part.declare(DeclaredAttribute::new(&uri, None).described(label, text).at(claim));
        }
        Ok(())
    };
    let is_dialect = |e: Element| e.name() == "Dialect" && e.get("dialectURI").is_some();
    for dialect in outermost(root, is_dialect) {
        let id = dialect.get("dialectURI").unwrap_or_default();
        dialect.parts("Claim").try_for_each(|claim| declare(&id, claim))?;
    }
    let is_claim = |element: Element| {
        matches!(element.name(), "Claim" | "LocalClaim" | "RemoteClaim")
            && element.lineage().any(|outer| outer.name() == "ClaimConfig")
            && !element.lineage().any(is_dialect)
            && child_text(element, "ClaimURI").is_some()
    };
    for claim in outermost(root, is_claim) {
        declare(if claim.name() == "LocalClaim" { "local" } else { "remote" }, claim)?;
    }
    Ok((!parts.is_empty()).then_some(parts))
}
