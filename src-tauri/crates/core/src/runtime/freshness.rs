//! Whether a message is of now, and has not been seen before.

use jiff::SignedDuration;

use super::audit::ReplayCheck;
use super::presented::PresentedToken;
use super::refusal::{Answer, Refusal};
use super::session::Session;
use super::soap::{Message, text_of};
use crate::base::limits::REMEMBERED_MESSAGES;
use crate::base::lock;
use crate::base::signing::{decoded, digest_of};
use crate::base::xml::Element;
use crate::base::xml::namespaces::SIGNATURE;
use crate::formats::saml::Assertion;
use crate::model::parse_moment;

/// How long after its `Created` a message counts.
const LONGEST: SignedDuration = SignedDuration::from_mins(5);

impl Session<'_> {
    /// Every timestamp that a message has must be current, signed or not.
    pub(super) fn check_timestamps(&self, message: &Message) -> Answer<()> {
        let is_stamp = |it: &Element| it.name() == "Timestamp";
        let inside = message.security.into_iter().flat_map(Element::children).filter(is_stamp);
        // The drafts of WS-Security have it as a header of its own.
        let beside = message.headers().filter(is_stamp);
        let mut stamps = inside.chain(beside.filter(|it| it.namespace().contains("utility")));
        stamps.try_for_each(|stamp| self.check_timestamp(stamp))
    }

    fn check_timestamp(&self, stamp: Element) -> Answer<()> {
        let refuse = |why: String| {
            Refusal::stale("The message's timestamp is not current.")
                .because(format!("the message's timestamp is not current: {why}"))
        };
        let moment = |name| {
            let moment = text_of(stamp, name)?.map(|text| parse_moment(&text));
            moment.transpose().map_err(|error| refuse(error.message))
        };
        if let Some(expires) = moment("Expires")?.filter(|&expires| expires <= self.now) {
            return Err(refuse(format!("it expired at {expires}")));
        }
        let is_recent =
            |&at: &_| (-Assertion::SKEW..=LONGEST).contains(&self.now.duration_since(at));
        match moment("Created")?.filter(|created| !is_recent(created)) {
            Some(created) => Err(refuse(format!("it was created at {created}"))),
            None => Ok(()),
        }
    }

    /// Uses up a signed message, whatever is then decided. Nothing tells an unsigned one from
    /// the next that its sender means.
    pub(super) fn spend(&self, message: &Message, caller: &PresentedToken) -> Answer<()> {
        let parts = message.security.into_iter().flat_map(Element::children);
        let mut signatures = parts.filter(|it| it.is_in(SIGNATURE, "Signature"));
        let Some(signature) = signatures.next() else { return Ok(()) };
        let identity = match caller.key() {
            // Not its value: anyone can turn an ECDSA signature into another valid one.
            Some(holder) => (message.signatures.signed_info(signature))
                .map(|signed| [holder.key.bytes(), signed].concat()),
            None => signature.parts("SignatureValue").next().and_then(decoded),
        };
        let identity =
            identity.ok_or_else(|| Refusal::invalid("The message's signature cannot be read."))?;
        let until = self.ends(LONGEST + Assertion::SKEW + SignedDuration::from_secs(1));
        let log = lock(&self.runtime.log);
        match log.remember(&digest_of(&identity), self.now, until, REMEMBERED_MESSAGES)? {
            ReplayCheck::First => Ok(()),
            ReplayCheck::Again => Err(Refusal::stale("The message has been received before.")
                .because("the signed message is a replay: it has been received before")),
            ReplayCheck::NoRoom => Err(Refusal::unavailable(format!(
                "the replay cache is full, with {REMEMBERED_MESSAGES} signed messages of the last minutes"
            ))),
        }
    }
}
