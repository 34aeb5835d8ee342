//! A token in a message: whether it is genuine, current, and in its holder's hands.

use super::refusal::{Answer, Refusal};
use super::session::Session;
use super::soap::{Message, UTILITY, child, text_of};
use crate::base::xml::Element;
use crate::base::xml::namespaces::SIGNATURE;
use crate::formats::saml::{Assertion, HolderKey, Proof, is_assertion, issuer_of};
use crate::model::{Attribute, Claim, Id, ValueType, integer};

/// A token that its issuer's key on record has signed, and that has not expired.
pub(super) struct PresentedToken {
    pub issuer: Id,
    pub assertion: Assertion,
    /// Those that its issuer's vocabulary has.
    pub claims: Vec<Claim>,
    /// Whether the gateway's own key signed it.
    pub is_ours: bool,
}

impl PresentedToken {
    pub fn key(&self) -> Option<&HolderKey> {
        if let Proof::Holder(key) = &self.assertion.proof { Some(key) } else { None }
    }

    /// For a token that counts only together with another: what is issued outlives neither.
    pub fn end_with(&mut self, other: &Self) {
        self.assertion.expires = self.assertion.expires.min(other.assertion.expires);
    }
}

/// The one assertion inside. A second one, signed or not and however deep, spoils the first.
fn only_assertion(container: Element) -> Answer<Element> {
    let found = Vec::from_iter(container.subtree().filter(|&element| is_assertion(element)));
    let what = match found[..] {
        [only] => return Ok(only),
        [] => "is no SAML assertion",
        _ => "are several assertions",
    };
    Err(Refusal::unauthenticated(format!("there {what} in `{}`", container.name())))
}

impl Session<'_> {
    /// The token in the `Security` header. A holder-of-key one must have signed the message,
    /// which is to be [spent](Self::spend) before it has any effect.
    pub(super) fn caller(&mut self, message: &Message) -> Answer<PresentedToken> {
        let none = || Refusal::unauthenticated("the message has no Security header");
        let (header, security) = message.header.zip(message.security).ok_or_else(none)?;
        if only_assertion(header)?.parent().is_none_or(|parent| parent.id != security.id) {
            return Err(Refusal::unauthenticated(
                "the assertion is not directly in the Security header",
            ));
        }
        let token = self.token_in(security, message)?;
        self.note_subject(&token);
        self.check_timestamps(message)?;
        match &token.assertion.proof {
            Proof::Bearer => Ok(token),
            Proof::Holder(key) => self.check_possession(message, security, key).map(|()| token),
            Proof::Unsupported => Err(Refusal::unauthenticated(
                "the token is neither bearer nor bound to a public key",
            )),
        }
    }

    pub(super) fn note_subject(&mut self, token: &PresentedToken) {
        self.entry.subject =
            format!("{}/{}", self.fed.name_of(token.issuer), token.assertion.subject);
        self.entry.presented.clone_from(&token.assertion.id);
    }

    /// Neither its audience nor its holder is checked yet.
    pub(super) fn token_in(&self, container: Element, message: &Message) -> Answer<PresentedToken> {
        let element = only_assertion(container)?;
        let named = issuer_of(element);
        let (mut signed, mut lapsed) = (Vec::new(), None);
        for &issuer in self.directory.all_at(&named) {
            let Ok(party) = self.directory.party(issuer) else { continue };
            let by = |key| {
                let assertion = Assertion::signed_with(element, &message.signatures, key)?;
                Some((issuer, party, key, assertion))
            };
            let keys = |has_lapsed| {
                party.keys.iter().filter(move |(_, own)| own.has_lapsed(self.now) == has_lapsed)
            };
            match keys(false).find_map(|(key, _)| by(key)) {
                Some(found) => signed.push(found),
                None => {
                    lapsed = lapsed.or(keys(true).find_map(|(key, own)| by(key).and(own.until)))
                }
            }
        }
        if let Some(day) = lapsed.filter(|_| signed.is_empty()) {
            return Err(Refusal::unauthenticated(format!(
                "the token is signed with a certificate of `{named}` that counted until {day}"
            )));
        }
        let (Some((issuer, party, key, assertion)), None) = (signed.pop(), signed.pop()) else {
            return Err(Refusal::unauthenticated(format!(
                "the token is not as one issuer on record signed it: it is changed, unsigned or a stranger's, and says that it is from `{named}`"
            )));
        };
        let assertion = assertion.map_err(Refusal::unauthenticated)?;
        assertion.check_window(self.now).map_err(|why| {
            let issuer = self.fed.name_of(issuer);
            Refusal::unauthenticated(format!("{why} ({} of {issuer})", assertion.id))
        })?;
        let mut claims = Vec::new();
        for stated in &assertion.attributes {
            let attribute = stated.uris.iter().find_map(|uri| party.attributes.get(uri));
            claims.extend(attribute.into_iter().flat_map(|&id| {
                stated.values.iter().filter_map(move |value| self.claim(id, value))
            }));
        }
        let is_ours = party.signer.as_ref().is_some_and(|signer| signer.public == *key);
        Ok(PresentedToken { issuer, assertion, claims, is_ours })
    }

    /// A value that the attribute cannot have is no claim.
    pub(super) fn claim(&self, id: Id, value: &str) -> Option<Claim> {
        let attribute = self.fed.get::<Attribute>(id)?;
        let value = if attribute.value_type == ValueType::Integer {
            integer(value).ok()?.to_string()
        } else {
            value.to_owned()
        };
        (attribute.check_form(&value).is_ok() && attribute.allows(&value))
            .then_some(Claim { attribute: id, value })
    }

    pub(super) fn is_addressed(&self, token: &PresentedToken, to: Id) -> bool {
        let audiences = &token.assertion.audiences;
        !audiences.is_empty()
            && audiences.iter().all(|any| any.iter().any(|it| self.directory.at(it) == Some(to)))
    }

    pub(super) fn check_addressed(&self, token: &PresentedToken, to: Id) -> Answer<()> {
        if self.is_addressed(token, to) {
            return Ok(());
        }
        let audience = crate::base::text::quoted_list(token.assertion.audiences.concat());
        let why =
            format!("the token is not addressed to {}, but to [{audience}]", self.fed.name_of(to));
        Err(Refusal::unauthenticated(why))
    }

    fn check_possession(
        &self,
        message: &Message,
        security: Element,
        holder: &HolderKey,
    ) -> Answer<()> {
        let refuse =
            |why: &str| Refusal::unauthenticated(format!("the token is bound to a key, and {why}"));
        let stamp = child(security, "Timestamp")?.filter(|it| it.namespace() == UTILITY);
        let stamp = stamp.ok_or_else(|| refuse("the message has no timestamp"))?;
        let signature = child(security, "Signature")?.filter(|it| it.namespace() == SIGNATURE);
        let valid =
            signature.and_then(|signature| message.signatures.made_by(signature, &holder.key));
        let valid = valid.ok_or_else(|| refuse("that key has not signed the message"))?;
        for part in [message.body, stamp] {
            let mut ids = part.attributes().filter(|it| it.name().eq_ignore_ascii_case("id"));
            if !ids.any(|id| valid.covers(part, &id.value()).is_some()) {
                return Err(refuse(&format!("its signature does not cover the {}", part.name())));
            }
        }
        let created = text_of(stamp, "Created")?;
        created.map(drop).ok_or_else(|| refuse("a timestamp without Created is not current"))
    }
}
