//! One parsed file of a contract, and the WSDL, schema and policy documents that it holds.

use crate::base::xml::namespaces::{is_policy, is_schema, is_wsdl, respelled};
use crate::base::xml::{Document, Element, NodeId};
use crate::base::{Error, ErrorCode, Place, Result};
use crate::contract::file::{File, Source};
use crate::contract::interface::QName;

pub(super) const RESPELLED: &str = "namespace";

#[derive(Debug)]
pub(super) struct Parsed {
    pub document: Document,
    /// One for a plain file; several for a metadata-exchange reply or a list of policies.
    pub sections: Vec<Section>,
    /// Whether it has a `service`.
    pub serves: bool,
    landmarks: Vec<NodeId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum SectionKind {
    Wsdl,
    Schema,
    Policy,
}

impl SectionKind {
    /// The target namespace, or a policy's `Name`.
    pub fn namespace_of(self, element: Element) -> String {
        let key = if self == Self::Policy { "Name" } else { "targetNamespace" };
        element.get(key).unwrap_or_default()
    }
}

#[derive(Debug)]
pub(super) struct Section {
    pub kind: SectionKind,
    pub node: NodeId,
    /// The target namespace, or a policy's `Name`.
    pub namespace: String,
}

impl Source {
    /// For a file that cannot be parsed: whether it was meant as a WSDL or a policy.
    pub(super) fn mentions_contracts(&self) -> bool {
        let text: Vec<u8> =
            self.bytes().iter().copied().filter(|&byte| byte != 0).take(1 << 14).collect();
        ["xmlsoap.org/wsdl/", "w3.org/ns/wsdl", "/2004/09/policy", "/ws-policy"]
            .iter()
            .any(|hint| memchr::memmem::find(&text, hint.as_bytes()).is_some())
    }

    /// Whether it may hold a `PolicyAttachment`, which is quicker to tell than to parse it.
    pub(super) fn mentions_attachments(&self) -> bool {
        self.mentions("PolicyAttachment")
    }

    /// `path` is what an error calls the file.
    pub(super) fn parsed(&self, path: &str) -> Result<&Parsed> {
        self.parsed_by(path, |text| {
            Document::parse_sharing(self.bytes(), text).and_then(Parsed::of)
        })
    }
}

impl File {
    pub(super) fn parsed(&self) -> Result<&Parsed> {
        self.source.parsed(&self.path)
    }
}

impl Parsed {
    fn of(document: Document) -> Result<Self> {
        let root = document.root();
        let mut sections = Vec::new();
        root.walk(|element| {
            let Some(kind) = kind_of(element) else { return true };
            sections.push(Section {
                kind,
                node: element.id,
                namespace: kind.namespace_of(element),
            });
            false
        });
        if sections.is_empty() || !holds_only_metadata(root, &sections) {
            return Err(no_contract(root));
        }
        let has_lists = memchr::memmem::find(document.text.as_bytes(), b"PolicyURIs").is_some();
        let mut landmarks = Vec::new();
        root.walk(|element| {
            landmarks.extend(is_landmark(element, has_lists).then_some(element.id));
            !element.is_aside()
        });
        let parsed = Self { document, sections, serves: false, landmarks };
        let serves = parsed.services().next().is_some();
        Ok(Self { serves, ..parsed })
    }

    /// Its imports, policies, tokens, claims and addresses, in order. Most of a file is types and
    /// messages, which no later pass then has to walk through.
    pub fn landmarks(&self) -> impl Iterator<Item = Element<'_>> {
        self.landmarks.iter().map(|&node| self.document.element(node))
    }

    pub fn sections_of(&self, kind: SectionKind) -> impl Iterator<Item = Element<'_>> {
        let sections = self.sections.iter().filter(move |section| section.kind == kind);
        sections.map(|section| self.document.element(section.node))
    }

    /// The top-level parts of its WSDL documents, each with its name.
    pub fn components(&self) -> impl Iterator<Item = (QName, Element<'_>)> {
        self.sections_of(SectionKind::Wsdl).flat_map(|wsdl| {
            let namespace = wsdl.get("targetNamespace").unwrap_or_default();
            let parts = wsdl.children().filter(move |part| part.namespace() == wsdl.namespace());
            parts.map(move |part| ((namespace.clone(), part.get("name").unwrap_or_default()), part))
        })
    }

    pub fn is_schema_only(&self) -> bool {
        self.sections.iter().all(|section| section.kind == SectionKind::Schema)
    }

    pub fn services(&self) -> impl Iterator<Item = Element<'_>> {
        self.sections_of(SectionKind::Wsdl).flat_map(|wsdl| wsdl.parts("service"))
    }
}

fn is_landmark(element: Element, has_lists: bool) -> bool {
    let name = element.name();
    matches!(name, "import" | "include" | "redefine" | "override" | "Signature")
        || matches!(name, "address" | "endpoint" | "Address" | "Location" | "URI" | "Issuer")
        || matches!(name, "Policy" | "PolicyReference" | "PolicyAttachment" | "Claims")
        || name.ends_with("Token")
        || (has_lists && element.attributes().any(|found| found.is_named("PolicyURIs")))
}

/// A document in a respelled namespace was meant as a contract, which the error's field says.
fn no_contract(root: Element) -> Error {
    let (name, namespace) = (root.qualified_name(), root.namespace());
    let mut message = format!("this is not a contract: its root element is `{name}`");
    if matches!(root.name(), "definitions" | "description" | "schema" | "Policy") {
        message += &format!(", in {}", crate::base::text::namespace_words(namespace));
    }
    let mut slip = None;
    root.walk(|element| {
        let own = element.namespace();
        slip = slip.or_else(|| respelled(own).map(|meant| (own, meant, element.line())));
        slip.is_none() && element.lineage().count() < 5
    });
    let Some((written, meant, line)) = slip else {
        return Error::new(ErrorCode::WrongKind, message)
            .hint("Choose a WSDL, a WS-Policy document or a saved metadata-exchange reply.");
    };
    Error::new(ErrorCode::WrongKind, format!("the namespace `{written}` is not `{meant}`"))
        .hint("A namespace is compared letter by letter. Write the second in its place.")
        .at(Place::line("", line))
        .on(RESPELLED)
}

/// Configuration files embed policies too, beside settings that must never be published. So the
/// file must be one document, a plain list of them, or a metadata-exchange reply.
fn holds_only_metadata(root: Element, sections: &[Section]) -> bool {
    let is_list = root.children().all(|child| kind_of(child).is_some());
    sections.iter().all(|section| {
        root.document.element(section.node).parent().is_none_or(|parent| match parent.name() {
            "MetadataSection" | "Body" | "GetWSDLResponse" => true,
            _ => parent.id == root.id && is_list,
        })
    })
}

fn kind_of(element: Element) -> Option<SectionKind> {
    let namespace = element.namespace();
    match element.name() {
        "definitions" | "description" if is_wsdl(namespace) => Some(SectionKind::Wsdl),
        "schema" if is_schema(namespace) => Some(SectionKind::Schema),
        "Policy" | "PolicyAttachment" if is_policy(namespace) => Some(SectionKind::Policy),
        _ => None,
    }
}
