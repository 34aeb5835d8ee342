//! Assertions as signed XML, with no white space that a client's parser might drop.

use super::assertion::{Assertion, AttributeStatement, GATEWAY, NOTES, Notes, Proof, Version};
use crate::base::Result;
use crate::base::signing::TokenSigner;
use crate::base::xml::escape;

impl Assertion {
    pub fn signed(&self, signer: &TokenSigner) -> Result<String> {
        let (before, after) = match self.version {
            Version::Two => self.as_saml_2(),
            Version::OneOne => (self.as_saml_1(), "</saml:Assertion>".to_owned()),
        };
        signer.sign(&self.id, &before, &after)
    }

    /// What goes before the signature, and after it.
    fn as_saml_2(&self) -> (String, String) {
        let head = format!(
            "<saml:Assertion xmlns:saml=\"{}\" ID=\"{}\" IssueInstant=\"{}\" Version=\"2.0\">{}",
            self.version.namespace(),
            self.id,
            self.starts,
            text("Issuer", &self.issuer)
        );
        let (method, data) = match &self.proof {
            Proof::Holder(key) => (
                "holder-of-key",
                format!(
                    "<saml:SubjectConfirmationData xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" \
                     xsi:type=\"saml:KeyInfoConfirmationDataType\">{}</saml:SubjectConfirmationData>",
                    key.key_info()
                ),
            ),
            _ => ("bearer", String::new()),
        };
        let mut rest = format!(
            "<saml:Subject>{}<saml:SubjectConfirmation Method=\"urn:oasis:names:tc:SAML:2.0:cm:{method}\">\
             {data}</saml:SubjectConfirmation></saml:Subject>{}",
            text("NameID", &self.subject),
            self.conditions_and_advice("AudienceRestriction")
        );
        let attributes = self.attributes_as(|uri| {
            format!(
                "Name=\"{}\" NameFormat=\"urn:oasis:names:tc:SAML:2.0:attrname-format:uri\"",
                escape(uri)
            )
        });
        rest += &wrapped("AttributeStatement", &attributes);
        if let Some(action) = &self.authorizes {
            rest += &format!(
                "<saml:AuthzDecisionStatement Decision=\"Permit\" Resource=\"{}\">\
                 <saml:Action Namespace=\"{GATEWAY}\">{}</saml:Action></saml:AuthzDecisionStatement>",
                escape(&self.audiences.concat().concat()),
                escape(action)
            );
        }
        (head, rest + "</saml:Assertion>")
    }

    /// All but the end tag: the signature comes last.
    fn as_saml_1(&self) -> String {
        let (method, key) = match &self.proof {
            Proof::Holder(key) => ("holder-of-key", key.key_info()),
            _ => ("bearer", String::new()),
        };
        let subject = format!(
            "<saml:Subject>{}<saml:SubjectConfirmation>{}{key}</saml:SubjectConfirmation></saml:Subject>",
            text("NameIdentifier", &self.subject),
            text("ConfirmationMethod", &format!("urn:oasis:names:tc:SAML:1.0:cm:{method}"))
        );
        let attributes = self.attributes_as(|uri| {
            let (namespace, name) = split(uri);
            format!(
                "AttributeName=\"{}\" AttributeNamespace=\"{}\"",
                escape(name),
                escape(namespace)
            )
        });
        // Only a statement can carry the subject, and one about attributes needs at least one.
        let statement = match attributes.is_empty() {
            true => format!(
                "<saml:AuthenticationStatement AuthenticationInstant=\"{}\" \
                 AuthenticationMethod=\"urn:oasis:names:tc:SAML:1.0:am:unspecified\">{subject}\
                 </saml:AuthenticationStatement>",
                self.starts
            ),
            false => wrapped("AttributeStatement", &(subject + &attributes)),
        };
        format!(
            "<saml:Assertion xmlns:saml=\"{}\" AssertionID=\"{}\" IssueInstant=\"{}\" Issuer=\"{}\" \
             MajorVersion=\"1\" MinorVersion=\"1\">{}{statement}",
            self.version.namespace(),
            self.id,
            self.starts,
            escape(&self.issuer),
            self.conditions_and_advice("AudienceRestrictionCondition")
        )
    }

    fn conditions_and_advice(&self, restriction: &str) -> String {
        let audiences = |any: &Vec<String>| {
            wrapped(
                restriction,
                &any.iter().map(|audience| text("Audience", audience)).collect::<String>(),
            )
        };
        format!(
            "<saml:Conditions NotBefore=\"{}\" NotOnOrAfter=\"{}\">{}</saml:Conditions>{}",
            self.starts,
            self.expires,
            self.audiences.iter().map(audiences).collect::<String>(),
            wrapped("Advice", &self.notes.xml())
        )
    }

    fn attributes_as(&self, naming: impl Fn(&str) -> String) -> String {
        let attribute = |AttributeStatement { uris, values }: &AttributeStatement| {
            let values: String = values.iter().map(|value| text("AttributeValue", value)).collect();
            Some(format!("<saml:Attribute {}>{values}</saml:Attribute>", naming(uris.first()?)))
        };
        self.attributes.iter().filter_map(attribute).collect()
    }
}

impl Notes {
    fn xml(&self) -> String {
        if *self == Self::default() {
            return String::new();
        }
        let keys = [("service", &self.service), ("via", &self.via), ("admitted", &self.admitted)];
        let keys = keys
            .iter()
            .filter_map(|(key, value)| Some(format!(" {key}=\"{}\"", escape(value.as_ref()?))));
        let calls = self.calls.iter().map(|(service, action)| {
            format!("<e:Call service=\"{}\" action=\"{}\"/>", escape(service), escape(action))
        });
        format!(
            "<e:Notes xmlns:e=\"{NOTES}\"{}>{}</e:Notes>",
            keys.collect::<String>(),
            calls.collect::<String>()
        )
    }
}

/// SAML 1.1 cuts a claim type at its last slash; one that cannot be cut so is given whole.
fn split(uri: &str) -> (&str, &str) {
    let is_clean = |(namespace, name): &(&str, &str)| {
        namespace.contains("://")
            && !namespace.ends_with('/')
            && !name.is_empty()
            && !name.contains([':', ' '])
    };
    uri.rsplit_once('/')
        .filter(is_clean)
        .unwrap_or(("urn:mace:shibboleth:1.0:attributeNamespace:uri", uri))
}

fn text(name: &str, text: &str) -> String {
    format!("<saml:{name}>{}</saml:{name}>", escape(text))
}

/// Nothing, if there is nothing inside.
fn wrapped(name: &str, inner: &str) -> String {
    if inner.is_empty() { String::new() } else { format!("<saml:{name}>{inner}</saml:{name}>") }
}
