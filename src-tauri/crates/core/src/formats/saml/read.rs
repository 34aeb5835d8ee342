//! Verifies an assertion, then reads it from the very bytes that were signed.

use jiff::{SignedDuration, Timestamp};

use super::assertion::{
    Assertion, AttributeStatement, NOTES, Notes, Proof, SAML_1, SAML_2, Version,
};
use super::holder::HolderKey;
use crate::base::signing::{PublicKey, Signatures};
use crate::base::xml::namespaces::SIGNATURE;
use crate::base::xml::{Document, Element};

/// Why a token does not count, for the log.
type Why = String;

pub(crate) fn is_assertion(element: Element) -> bool {
    element.name() == "Assertion" && [SAML_2, SAML_1].contains(&element.namespace())
}

/// Whom it claims to be from, which says what keys to try.
pub(crate) fn issuer_of(assertion: Element) -> String {
    let of_saml_2 = || Some(assertion.parts("Issuer").next()?.text().trim().to_owned());
    if assertion.namespace() == SAML_2 { of_saml_2() } else { assertion.get("Issuer") }
        .unwrap_or_default()
}

fn id_of(assertion: Element) -> Option<String> {
    assertion.get(if assertion.namespace() == SAML_2 { "ID" } else { "AssertionID" })
}

impl Assertion {
    /// How far another machine's clock may be ahead.
    pub const SKEW: SignedDuration = SignedDuration::from_secs(60);

    /// `None` unless this key signed the element as it is.
    pub fn signed_with(
        element: Element,
        signatures: &Signatures,
        key: &PublicKey,
    ) -> Option<Result<Self, Why>> {
        let is_signature = |it: &Element| (it.name(), it.namespace()) == ("Signature", SIGNATURE);
        let signed = signatures
            .made_by(element.children().find(is_signature)?, key)?
            .covers(element, &id_of(element)?)?;
        Some(Self::read(Document::parse(&signed).ok()?.root()))
    }

    pub fn check_window(&self, now: Timestamp) -> Result<(), Why> {
        if now >= self.expires {
            return Err(format!("the token expired at {}", self.expires));
        }
        if self.starts.duration_since(now) > Self::SKEW {
            return Err(format!("the token is not valid before {}", self.starts));
        }
        Ok(())
    }

    fn read(root: Element) -> Result<Self, Why> {
        let version = if root.namespace() == SAML_2 { Version::Two } else { Version::OneOne };
        let conditions = Vec::from_iter(root.parts("Conditions"));
        let [conditions] = conditions[..] else { return Err("the token has no conditions".into()) };
        let mut assertion = Self {
            id: id_of(root).unwrap_or_default(),
            version,
            issuer: issuer_of(root),
            starts: moment(conditions, "NotBefore")?.unwrap_or(Timestamp::UNIX_EPOCH),
            expires: moment(conditions, "NotOnOrAfter")?.ok_or("the token never expires")?,
            notes: root
                .parts("Advice")
                .flat_map(Element::children)
                .find_map(notes)
                .unwrap_or_default(),
            authorizes: root.parts("AuthzDecisionStatement").map(authorized).next(),
            ..Self::default()
        };
        for condition in conditions.children() {
            // SAML says that a condition which is not understood makes the assertion void.
            if !condition.name().starts_with("AudienceRestriction") {
                let name = condition.name();
                return Err(format!("the token's condition `{name}` is not supported"));
            }
            assertion
                .audiences
                .push(condition.parts("Audience").map(|it| it.text().trim().to_owned()).collect());
        }
        assertion.read_subject(root)?;
        for attribute in root.parts("AttributeStatement").flat_map(|it| it.parts("Attribute")) {
            let uris =
                crate::formats::import::claim_types(attribute).map_err(|error| error.message)?;
            assertion.attributes.push(AttributeStatement {
                uris,
                values: attribute.parts("AttributeValue").filter_map(value).collect(),
            });
        }
        Ok(assertion)
    }

    /// In SAML 1.1 each statement has its own subject.
    fn read_subject(&mut self, root: Element) -> Result<(), Why> {
        let holders = std::iter::once(root)
            .chain(root.children().filter(|it| it.name().ends_with("Statement")));
        let subjects: Vec<Element> = holders.flat_map(|it| it.parts("Subject")).collect();
        let name = |subject: &Element| {
            let name = subject.parts("NameID").chain(subject.parts("NameIdentifier")).next();
            name.map(|it| it.text().trim().to_owned()).unwrap_or_default()
        };
        self.subject = subjects.first().map(name).ok_or("the token has no subject")?;
        if subjects.iter().any(|other| name(other) != self.subject) {
            return Err("the token is about several subjects".into());
        }
        let mut proofs = Vec::new();
        for confirmation in subjects.iter().flat_map(|it| it.parts("SubjectConfirmation")) {
            for data in confirmation.parts("SubjectConfirmationData") {
                self.expires =
                    self.expires.min(moment(data, "NotOnOrAfter")?.unwrap_or(self.expires));
                self.starts = self.starts.max(moment(data, "NotBefore")?.unwrap_or(self.starts));
            }
            proofs.push(proof(confirmation));
        }
        // Of several, the strictest counts.
        let strictness = |proof: &Proof| match proof {
            Proof::Bearer => 0,
            Proof::Holder(_) => 1,
            Proof::Unsupported => 2,
        };
        self.proof = proofs.into_iter().max_by_key(strictness).unwrap_or(Proof::Unsupported);
        Ok(())
    }
}

fn proof(confirmation: Element) -> Proof {
    let of_saml_1 = || Some(confirmation.parts("ConfirmationMethod").next()?.text());
    let method = confirmation.get("Method").or_else(of_saml_1).unwrap_or_default();
    let kind = ["2.0", "1.0"]
        .iter()
        .find_map(|it| method.trim().strip_prefix(&format!("urn:oasis:names:tc:SAML:{it}:cm:")));
    match kind {
        Some("bearer") => Proof::Bearer,
        Some("holder-of-key") => {
            HolderKey::inside(confirmation).map_or(Proof::Unsupported, Proof::Holder)
        }
        _ => Proof::Unsupported,
    }
}

fn moment(element: Element, key: &str) -> Result<Option<Timestamp>, Why> {
    element
        .get(key)
        .map(|text| crate::model::parse_moment(&text).map_err(|error| error.message))
        .transpose()
}

/// Exactly as it stands. A structured value is no claim.
fn value(element: Element) -> Option<String> {
    let scope = element.get("Scope").map(|scope| format!("@{scope}")).unwrap_or_default();
    element.children().next().is_none().then(|| element.text() + &scope)
}

/// Empty, which is no action's name, unless the statement permits one.
fn authorized(statement: Element) -> String {
    let action = statement
        .parts("Action")
        .next()
        .filter(|_| statement.get("Decision").as_deref() == Some("Permit"));
    action.map(Element::text).unwrap_or_default()
}

fn notes(element: Element) -> Option<Notes> {
    let call = |call: Element| {
        (call.get("service").unwrap_or_default(), call.get("action").unwrap_or_default())
    };
    ((element.name(), element.namespace()) == ("Notes", NOTES)).then(|| Notes {
        service: element.get("service"),
        via: element.get("via"),
        admitted: element.get("admitted"),
        calls: element.parts("Call").map(call).collect(),
    })
}
