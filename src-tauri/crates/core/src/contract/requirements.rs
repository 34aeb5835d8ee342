//! What a contract demands: its tokens and other credentials, and which each operation needs.

use std::sync::Arc;

use serde::Serialize;

use super::credential::{Credential, CredentialKind};
use super::diagnostic::Diagnostic;
use super::interface::QName;
use super::token::TokenRequirement;
use crate::base::text::dedupe;

/// A caller needs every token of one alternative. Numbers index [`Requirements::tokens`].
pub type Alternatives = Vec<Vec<usize>>;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Requirements {
    /// Every issued token of every file, referenced or not.
    pub tokens: Vec<TokenRequirement>,
    /// The other credentials that some policy demands.
    pub credentials: Vec<Credential>,
    pub operations: Vec<Operation>,
    /// For a contract with no operations, such as a standalone policy: the tokens of any call.
    pub general: Alternatives,
    /// An error here means that the requirements are not fully known.
    pub diagnostics: Vec<Diagnostic>,
    #[serde(skip)]
    pub(super) general_policy: Policy,
}

/// One way to meet a policy: all that a caller must then bring.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Alternative {
    /// Indices into [`Requirements::tokens`].
    pub tokens: Vec<usize>,
    /// Indices into [`Requirements::credentials`].
    pub credentials: Vec<usize>,
}

/// An operation, a port and the policy there. Both names are empty in a contract with no operations.
pub(crate) type PolicyAt<'a> = (&'a str, &'a str, &'a [Alternative]);

/// Most operations of a port have the same, and share it.
pub(super) type Policy = Arc<[Alternative]>;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Operation {
    /// Its name as an action: `PortType.operation` where several operations share a name.
    pub name: String,
    pub ports: Vec<PortPolicy>,
    #[serde(skip)]
    pub(crate) identity: OperationId,
}

/// An operation's effective policy on one port.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PortPolicy {
    /// The port; the binding or port type in a contract that has no port.
    pub port: String,
    /// The tokens of each of [`policy`](Self::policy).
    pub alternatives: Alternatives,
    #[serde(skip)]
    policy: Policy,
}

impl Alternative {
    pub fn is_empty(&self) -> bool {
        self.tokens.is_empty() && self.credentials.is_empty()
    }
}

pub(super) fn tokens_of(policy: &[Alternative]) -> Alternatives {
    policy.iter().map(|alternative| alternative.tokens.clone()).collect()
}

impl PortPolicy {
    pub(crate) fn new(port: String, policy: Policy) -> Self {
        Self { port, alternatives: tokens_of(&policy), policy }
    }

    /// A caller must meet one of these.
    pub fn policy(&self) -> &[Alternative] {
        &self.policy
    }
}

impl Operation {
    /// The tokens of its alternatives, over all its ports.
    pub fn alternatives(&self) -> Alternatives {
        let mut alternatives = tokens_of(&self.policy());
        dedupe(&mut alternatives);
        alternatives
    }

    /// Its alternatives, over all its ports.
    pub fn policy(&self) -> Vec<Alternative> {
        let mut all = Vec::from_iter(self.ports.iter().flat_map(|it| it.policy()).cloned());
        dedupe(&mut all);
        all
    }

    /// Whether a rule that says `name` means it: by its own name, or one that it shares.
    pub(crate) fn answers_to(&self, name: &str) -> bool {
        self.name == name || self.identity.answers_to(name)
    }
}

impl Requirements {
    /// The tokens of an action's alternatives, over all its ports.
    pub fn alternatives_of(&self, action: &str) -> Alternatives {
        let mut alternatives = tokens_of(&self.policy_of(action));
        dedupe(&mut alternatives);
        alternatives
    }

    /// The alternatives of an action, over all its ports. A name that several operations share
    /// has none: each of those is an action of its own.
    pub fn policy_of(&self, action: &str) -> Vec<Alternative> {
        if self.operations.is_empty() {
            return self.general_policy.to_vec();
        }
        let operation = self.operations.iter().find(|operation| operation.name == action);
        operation.map(Operation::policy).unwrap_or_default()
    }

    pub(crate) fn policies(&self) -> impl Iterator<Item = PolicyAt<'_>> {
        let general = self.operations.is_empty().then_some(("", "", &*self.general_policy));
        let of_operations = self.operations.iter().flat_map(|operation| {
            operation.ports.iter().map(|port| (&*operation.name, &*port.port, port.policy()))
        });
        of_operations.chain(general)
    }

    /// The kinds of credential in an alternative, each once.
    pub fn kinds_of(&self, alternative: &Alternative) -> Vec<CredentialKind> {
        let issued = alternative.tokens.first().map(|_| CredentialKind::Issued);
        let others = alternative.credentials.iter().map(|&index| self.credentials[index].kind);
        let mut kinds = Vec::from_iter(issued.into_iter().chain(others));
        kinds.sort_unstable();
        kinds.dedup();
        kinds
    }

    /// Whether a caller can meet the policy with no credential at all. That is never said of a
    /// contract which is only partly known.
    pub fn needs_nothing(&self, policy: &[Alternative]) -> bool {
        self.is_complete() && policy.iter().any(Alternative::is_empty)
    }

    /// False if a policy, binding or port type is missing, or is not understood.
    pub(crate) fn is_complete(&self) -> bool {
        !self.diagnostics.iter().any(Diagnostic::blocks)
    }

    /// Its own diagnostics, then those of each token.
    pub fn all_diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().chain(self.tokens.iter().flat_map(|token| &token.doubts))
    }
}

/// What makes an operation the same one on every port.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct OperationId {
    pub(super) port_type: Arc<QName>,
    /// As the contract spells it.
    pub name: String,
    /// Among overloads: its input's name, or else its number.
    pub(super) overload: Option<String>,
}

impl OperationId {
    /// Whether it is `operation` or `PortType.operation`.
    pub(super) fn answers_to(&self, name: &str) -> bool {
        let own = name.strip_prefix(&*self.port_type.1).and_then(|rest| rest.strip_prefix('.'));
        self.name == name || own == Some(&*self.name)
    }
}
