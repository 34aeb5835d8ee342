//! What a contract demands: its tokens, and which of them each operation needs.

use serde::Serialize;

use super::imports::Reached;
use super::policy::Policies;
use super::source::Parsed;
use super::{operations, tokens};
use crate::xml::{Element, NodeId};
use crate::{Diagnostic, Place, Result};

/// A caller needs every token of one alternative. Numbers index [`Requirements::tokens`].
pub type Alternatives = Vec<Vec<usize>>;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Requirements {
    /// Every requirement of every file, referenced or not.
    pub tokens: Vec<Token>,
    pub operations: Vec<Operation>,
    /// For a contract with no operations, such as a standalone policy: what any call needs.
    pub general: Alternatives,
    /// An error here means that the requirements are not fully known.
    pub diagnostics: Vec<Diagnostic>,
}

/// An `IssuedToken`, or another token assertion that has `Claims`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Token {
    /// The assertion's name.
    pub kind: String,
    pub issuer: Option<String>,
    pub claims: Vec<Demand>,
    pub place: Place,
    /// What in it is not understood.
    pub doubts: Vec<Diagnostic>,
    #[serde(skip)]
    pub(crate) at: Spot,
    /// Its `Claims` elements.
    #[serde(skip)]
    pub(crate) lists: Vec<NodeId>,
}

/// A claim that a token must or may carry.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Demand {
    pub uri: String,
    pub value: Option<String>,
    pub optional: bool,
    pub line: u32,
    #[serde(skip)]
    pub(crate) node: NodeId,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Operation {
    pub name: String,
    pub ports: Vec<PortPolicy>,
}

/// An operation's effective policy on one port.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PortPolicy {
    /// The port; the binding or port type in a contract that has no port.
    pub port: String,
    pub alternatives: Alternatives,
}

impl Token {
    /// Its issuer, unless it names none or the anonymous one.
    pub(crate) fn named_issuer(&self) -> Option<&str> {
        self.issuer.as_deref().filter(|issuer| !super::namespaces::is_anonymous(issuer))
    }
}

impl Operation {
    /// Over all its ports.
    pub fn alternatives(&self) -> Alternatives {
        let mut alternatives: Alternatives =
            self.ports.iter().flat_map(|port| port.alternatives.clone()).collect();
        crate::text::dedupe(&mut alternatives);
        alternatives
    }
}

impl Requirements {
    /// The alternatives of an action over all its ports.
    pub fn alternatives_of(&self, action: &str) -> Alternatives {
        if self.operations.is_empty() {
            return self.general.clone();
        }
        self.operations
            .iter()
            .find(|operation| operation.name == action)
            .map(Operation::alternatives)
            .unwrap_or_default()
    }

    /// Its own diagnostics, then those of each token.
    pub fn all_diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().chain(self.tokens.iter().flat_map(|token| &token.doubts))
    }
}

/// An element of one of a contract's files.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Spot {
    pub file: usize,
    pub node: NodeId,
}

/// A contract's files, parsed.
pub(super) struct Files<'a> {
    pub reached: &'a Reached,
    pub parsed: Vec<&'a Parsed>,
}

impl<'a> Files<'a> {
    pub fn element(&self, spot: Spot) -> Element<'a> {
        self.parsed[spot.file].document.element(spot.node)
    }

    pub fn place(&self, spot: Spot) -> Place {
        Place::line(&self.reached.files[spot.file].path, self.element(spot).line())
    }

    /// Visits each element that speaks of the service itself.
    pub(crate) fn walk(&self, mut visit: impl FnMut(Spot, Element<'a>)) {
        for (file, parsed) in self.parsed.iter().enumerate() {
            parsed.document.root().walk(|element| {
                visit(Spot { file, node: element.id }, element);
                !element.is_aside()
            });
        }
    }
}

impl Spot {
    pub(super) fn with(self, element: Element) -> Self {
        Self { node: element.id, ..self }
    }
}

pub(super) fn read(reached: &Reached) -> Result<Requirements> {
    let parsed = reached.files.iter().map(|file| file.parsed()).collect::<Result<_>>()?;
    let files = Files { reached, parsed };
    let mut diagnostics = reached.warnings.clone();
    let tokens = tokens::read(&files, &mut diagnostics);
    let mut policies = Policies::index(&files, &tokens);
    let (operations, general) = operations::read(&files, &mut policies, &mut diagnostics);
    diagnostics.extend(policies.finish());
    Ok(Requirements { tokens, operations, general, diagnostics })
}
