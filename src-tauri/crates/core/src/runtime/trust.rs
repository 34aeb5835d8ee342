//! WS-Trust 1.3: what a request asks for, and the replies to Issue and Validate.

use super::audit::AuditEvent;
use super::presented::PresentedToken;
use super::refusal::{Answer, Refusal};
use super::session::Session;
use super::soap::{Message, SECURITY, UTILITY, at_most_one, child, text_of};
use crate::base::xml::namespaces::{ADDRESSING, TRUST_1_3};
use crate::base::xml::{Element, escape};
use crate::formats::saml::{Assertion, HolderKey, Proof, Version};

/// The token type that asks a domain for an authorization token.
pub(super) const AUTHORIZATION: &str = "urn:entente:gateway:authorization";
pub(super) const POLICY: &str = "http://schemas.xmlsoap.org/ws/2004/09/policy";

/// What an Issue request wants.
pub(super) struct IssueRequest {
    pub applies_to: String,
    pub version: Version,
    pub proof: Proof,
}

/// A token, and the XML that it was signed as.
pub(super) struct Issued {
    pub assertion: Assertion,
    pub xml: String,
}

impl Session<'_> {
    /// The reply's action and body.
    pub(super) fn token_request(&mut self, message: &Message) -> Answer<(String, String)> {
        let request = message.payload.filter(|it| it.is_in(TRUST_1_3, "RequestSecurityToken"));
        let request = request.ok_or_else(|| {
            Refusal::invalid("The body must be a RequestSecurityToken of WS-Trust 1.3.")
        })?;
        let context = request
            .get("Context")
            .map(|it| format!(" Context=\"{}\"", escape(&it)))
            .unwrap_or_default();
        let response = |inner: String| {
            format!(
                "<wst:RequestSecurityTokenResponse xmlns:wst=\"{TRUST_1_3}\"{context}>{inner}</wst:RequestSecurityTokenResponse>"
            )
        };
        let request_type = text_of(request, "RequestType")?;
        match request_type.as_deref().and_then(|uri| uri.strip_prefix(TRUST_1_3)) {
            Some("/Issue") => {
                let name = "wst:RequestSecurityTokenResponseCollection";
                let inner = response(self.issue(message, request)?);
                let body = format!("<{name} xmlns:wst=\"{TRUST_1_3}\">{inner}</{name}>");
                Ok((format!("{TRUST_1_3}/RSTRC/IssueFinal"), body))
            }
            Some("/Validate") => {
                let body = response(self.validate(message, request)?);
                Ok((format!("{TRUST_1_3}/RSTR/ValidateFinal"), body))
            }
            _ => Err(Refusal::invalid("The RequestType must be Issue or Validate.")),
        }
    }

    fn issue(&mut self, message: &Message, request: Element) -> Answer<String> {
        let caller = self.caller(message)?;
        self.spend(message, &caller)?;
        let others = request.children().filter(|it| ["ActAs", "OnBehalfOf"].contains(&it.name()));
        let other = at_most_one(others, "Give ActAs or OnBehalfOf, once.")?;
        let acted_for = other.map(|element| self.token_in(element, message)).transpose()?;
        let requester = self.requester(&caller, acted_for)?;
        let applies_to = applies_to(request)?
            .ok_or_else(|| Refusal::invalid("The request needs an AppliesTo."))?;
        let token_type = parameter(request, "TokenType")?;
        let proof = proof(message, request, &caller)?;
        let issued = if token_type.as_deref() == Some(AUTHORIZATION) {
            let action = text_of(request, "Action")?;
            self.authorize(&requester, &applies_to, action.as_deref(), proof)?
        } else {
            let version = token_type.map_or(Some(Version::Two), |uri| Version::named(&uri));
            let version = version
                .ok_or_else(|| Refusal::invalid("Only SAML 2.0 and 1.1 assertions are issued."))?;
            let wanted = IssueRequest { applies_to: applies_to.clone(), version, proof };
            self.exchange(&requester, wanted)?
        };
        Ok(issued.response(&applies_to))
    }

    /// Valid is what this party issued or is addressed by, and what fits `AppliesTo` if that is given.
    fn validate(&mut self, message: &Message, request: Element) -> Answer<String> {
        self.check_timestamps(message)?;
        let target = child(request, "ValidateTarget")?.or(message.security);
        let target =
            target.ok_or_else(|| Refusal::invalid("The request needs a ValidateTarget."))?;
        let audience = applies_to(request)?;
        let verdict = self.token_in(target, message).and_then(|token| {
            self.note_subject(&token);
            if token.issuer != self.party
                && !self.is_addressed(&token, self.party)
                && self.addressed_service(&token).is_none()
            {
                self.check_addressed(&token, self.party)?;
            }
            audience
                .iter()
                .try_for_each(|address| self.check_addressed(&token, self.addressee(address)?))?;
            self.check_not_ended(&token)
        });
        self.entry.event = AuditEvent::Validated;
        match &verdict {
            Ok(()) => self.entry.tell("valid"),
            Err(refusal) => self.entry.tell(format!("invalid: {}", refusal.why)),
        }
        Ok(format!(
            "<wst:TokenType>{TRUST_1_3}/RSTR/Status</wst:TokenType><wst:Status><wst:Code>{TRUST_1_3}/status/{}</wst:Code></wst:Status>",
            if verdict.is_ok() { "valid" } else { "invalid" }
        ))
    }

    /// The service of this party that the token is addressed to.
    fn addressed_service(&self, token: &PresentedToken) -> Option<crate::model::Id> {
        let audiences = token.assertion.audiences.iter().flatten();
        let named = audiences.filter_map(|address| self.directory.at(address));
        named
            .filter(|&id| self.is_addressed(token, id))
            .find(|&id| self.fed.domain_of(id) == Some(self.party))
    }
}

/// A client may pass on what the contract's template says as secondary parameters.
fn parameter(request: Element, name: &str) -> Answer<Option<String>> {
    match (text_of(request, name)?, child(request, "SecondaryParameters")?) {
        (None, Some(secondary)) => text_of(secondary, name),
        (given, _) => Ok(given),
    }
}

fn applies_to(request: Element) -> Answer<Option<String>> {
    let Some(scope) = child(request, "AppliesTo")? else { return Ok(None) };
    let inner = at_most_one(scope.children(), "AppliesTo must name one address.")?;
    let address = match inner {
        Some(reference) if reference.name() == "EndpointReference" => child(reference, "Address")?,
        other => other.or(Some(scope)),
    };
    Ok(address.map(|address| address.text().trim().to_owned()))
}

/// With no key type, the new token is bound as the caller's is.
fn proof(message: &Message, request: Element, caller: &PresentedToken) -> Answer<Proof> {
    let given = child(request, "UseKey")?.map(|element| {
        let key = HolderKey::inside(element)
            .or_else(|| HolderKey::inside(referred_to(element, message)?));
        key.filter(|it| !it.key.is_weak()).ok_or_else(|| {
            Refusal::invalid("UseKey must hold a certificate, or an RSA key of 2,048 bits or more.")
        })
    });
    let key = given.transpose()?.or_else(|| caller.key().cloned());
    match parameter(request, "KeyType")?.as_deref().map(crate::contract::short_name) {
        None => Ok(key.map_or(Proof::Bearer, Proof::Holder)),
        Some("Bearer" | "NoProofKey") => Ok(Proof::Bearer),
        Some("PublicKey") => key
            .map(Proof::Holder)
            .ok_or_else(|| Refusal::invalid("The key type PublicKey needs a UseKey.")),
        Some("SymmetricKey") => Err(Refusal::invalid(
            "The key type SymmetricKey is not supported. Only Bearer and PublicKey tokens are issued.",
        )),
        Some(_) => Err(Refusal::invalid("The KeyType must be Bearer or PublicKey.")),
    }
}

/// The token in the `Security` header that a `SecurityTokenReference` points to.
fn referred_to<'a>(use_key: Element, message: &Message<'a>) -> Option<Element<'a>> {
    let uri = use_key.children().find_map(|it| it.child("Reference"))?.get("URI")?;
    let has_id = |token: &Element| {
        token.attributes().any(|it| it.name() == "Id" && uri.strip_prefix('#') == Some(&it.value()))
    };
    message.security?.parts("BinarySecurityToken").find(has_id)
}

impl Issued {
    fn response(&self, applies_to: &str) -> String {
        let Assertion { id, version, starts, expires, proof, .. } = &self.assertion;
        let kind = match version {
            Version::Two => {
                "http://docs.oasis-open.org/wss/oasis-wss-saml-token-profile-1.1#SAMLID"
            }
            Version::OneOne => {
                "http://docs.oasis-open.org/wss/oasis-wss-saml-token-profile-1.0#SAMLAssertionID"
            }
        };
        let token_type = version.token_type();
        let reference = format!(
            "<o:SecurityTokenReference xmlns:o=\"{SECURITY}\" \
             xmlns:k=\"http://docs.oasis-open.org/wss/oasis-wss-wssecurity-secext-1.1.xsd\" k:TokenType=\"{token_type}\">\
             <o:KeyIdentifier ValueType=\"{kind}\">{id}</o:KeyIdentifier></o:SecurityTokenReference>"
        );
        format!(
            "<wst:TokenType>{token_type}</wst:TokenType>\
             <wst:RequestedSecurityToken>{}</wst:RequestedSecurityToken>\
             <wst:RequestedAttachedReference>{reference}</wst:RequestedAttachedReference>\
             <wst:RequestedUnattachedReference>{reference}</wst:RequestedUnattachedReference>{}\
             <wst:Lifetime xmlns:u=\"{UTILITY}\"><u:Created>{starts}</u:Created><u:Expires>{expires}</u:Expires></wst:Lifetime>\
             <wst:KeyType>{TRUST_1_3}/{}</wst:KeyType>",
            self.xml,
            scope(applies_to),
            if matches!(proof, Proof::Bearer) { "Bearer" } else { "PublicKey" }
        )
    }
}

pub(super) fn scope(address: &str) -> String {
    format!(
        "<p:AppliesTo xmlns:p=\"{POLICY}\"><a:EndpointReference xmlns:a=\"{ADDRESSING}\">\
         <a:Address>{}</a:Address></a:EndpointReference></p:AppliesTo>",
        escape(address)
    )
}
