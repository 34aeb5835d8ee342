//! A contract's files, parsed, and the elements in them.

use super::document::Parsed;
use crate::base::Place;
use crate::base::xml::{Element, NodeId};
use crate::contract::reading::ImportClosure;

/// An element of one of a contract's files.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ElementRef {
    pub file: usize,
    pub node: NodeId,
}

/// A contract's files, parsed.
pub(super) struct Files<'a> {
    pub reached: &'a ImportClosure,
    pub parsed: Vec<&'a Parsed>,
}

impl<'a> Files<'a> {
    pub fn element(&self, spot: ElementRef) -> Element<'a> {
        self.parsed[spot.file].document.element(spot.node)
    }

    pub fn place(&self, spot: ElementRef) -> Place {
        Place::line(&self.reached.files[spot.file].path, self.element(spot).line())
    }

    /// The elements that may bear on requirements, in order: see [`Parsed::landmarks`].
    pub fn landmarks(&self) -> impl Iterator<Item = (ElementRef, Element<'a>)> {
        self.parsed.iter().enumerate().flat_map(|(file, &parsed)| {
            parsed.landmarks().map(move |element| (ElementRef { file, node: element.id }, element))
        })
    }
}

impl ElementRef {
    pub(super) fn with(self, element: Element) -> Self {
        Self { node: element.id, ..self }
    }
}
