//! `AuthorizationDecision`, for services that enforce for themselves.

use super::admission::Call;
use super::audit::AuditEvent;
use super::presented::PresentedToken;
use super::refusal::{Answer, Refusal};
use super::session::Session;
use super::soap::{Message, child};
use crate::base::signing::decoded;
use crate::base::xml::Element;
use crate::formats::saml::{Assertion, GATEWAY, HolderKey, Proof};
use crate::model::{Attribute, Claim, Id, Source};

impl Session<'_> {
    /// The reply's action and body.
    pub(super) fn authorization_request(&mut self, message: &Message) -> Answer<(String, String)> {
        let unknown =
            || Refusal::invalid("The body must be AuthorizationDecision, Lend or Revoke.");
        let request = message.payload.filter(|it| it.namespace() == GATEWAY).ok_or_else(unknown)?;
        let caller = self.caller(message)?;
        self.check_exchangeable(&caller)?;
        self.spend(message, &caller)?;
        let inner = match request.name() {
            "AuthorizationDecision" => self.decide(&caller, request, message)?,
            "Lend" => self.lend(&caller, request).map(|()| String::new())?,
            "Revoke" => self.revoke(&caller, request).map(|()| String::new())?,
            _ => return Err(unknown()),
        };
        let name = format!("{}Response", request.name());
        let body = format!("<e:{name} xmlns:e=\"{GATEWAY}\">{inner}</e:{name}>");
        Ok((format!("{GATEWAY}:{name}"), body))
    }

    /// Only the service itself may ask: to anyone else the answers would give its rules away.
    fn decide(
        &mut self,
        caller: &PresentedToken,
        request: Element,
        message: &Message,
    ) -> Answer<String> {
        let target = child(request, "Service")?
            .ok_or_else(|| Refusal::invalid("The request needs a Service."))?;
        let service = self.addressee(target.text().trim())?;
        self.own_service(service)?;
        self.entry.service = self.fed.name_of(service);
        if self.service_of(caller)? != Some(service) {
            return Err(Refusal::denied(
                "only the service, with its own credential, may ask about its callers",
            ));
        }
        let (action, port) = (target.get("action"), target.get("port"));
        let action = self.fed.one_action_of(service, action.as_deref());
        let action = action.map_err(|error| {
            Refusal::invalid("Service must name an action of the service.").because(error)
        })?;
        action.clone_into(&mut self.entry.action);
        let conditions = request
            .parts("Condition")
            .map(|it| self.condition(&it.text()))
            .collect::<Answer<Vec<_>>>()?;
        let call = Call {
            service,
            action,
            port: port.as_deref(),
            request: &conditions,
            is_self_enforced: true,
        };
        let admitted = self.credential(request, message).and_then(|mut token| {
            token.end_with(caller);
            self.admit(call, &token)
        });
        match admitted {
            Ok(token) => Ok(format!(
                "<e:Decision>Permit</e:Decision><e:RequesterToken>{token}</e:RequesterToken>"
            )),
            Err(refusal) if refusal.code.is_none() => Err(refusal),
            Err(refusal) => {
                self.entry.event = AuditEvent::Deny;
                self.entry.token.clear();
                self.entry.tell(refusal.why);
                Ok("<e:Decision>Deny</e:Decision>".to_owned())
            }
        }
    }

    /// Nothing signs a condition, so it can only be of a `request` attribute.
    fn condition(&self, text: &str) -> Answer<Claim> {
        let public = "A Condition must be a request attribute with a value, such as load=40.";
        let refuse = |why: String| Refusal::invalid(public).because(why);
        let claim = self.directory.names.claim(self.fed, Some(self.party), text.trim());
        let claim = claim.map_err(|error| refuse(error.message))?;
        let is_request =
            |id: Id| self.fed.get::<Attribute>(id).is_some_and(|it| it.source == Source::Request);
        if is_request(claim.attribute) {
            Ok(claim)
        } else {
            Err(refuse(format!("`{text}` is of no request attribute")))
        }
    }

    /// The requester's token, with the claims of a signed profile added.
    fn credential(&mut self, request: Element, message: &Message) -> Answer<PresentedToken> {
        let credential = child(request, "Credential")?
            .ok_or_else(|| Refusal::unauthenticated("there is no Credential"))?;
        let mut token = self.token_in(credential, message)?;
        self.note_subject(&token);
        // The service has seen the requester use this certificate's key.
        let shown =
            child(request, "Certificate")?.and_then(|it| HolderKey::of_certificate(decoded(it)?));
        match &token.assertion.proof {
            Proof::Bearer => {}
            Proof::Holder(holder) if shown.is_some_and(|shown| shown.key == holder.key) => {}
            _ => {
                return Err(Refusal::unauthenticated(
                    "the token is bound to another key than the Certificate's",
                ));
            }
        }
        if let Some(profile) =
            child(request, "Profile")?.filter(|it| it.children().next().is_some())
        {
            let profile = self.token_in(profile, message)?;
            let about = |it: &PresentedToken| {
                let Assertion { subject, audiences, notes, .. } = &it.assertion;
                (it.issuer, subject.clone(), audiences.clone(), notes.clone())
            };
            // Two tokens of the gateway's are two routes or two moments, which are never merged.
            if about(&profile) != about(&token)
                || profile.assertion.notes.via.is_some()
                || token.issuer == Id::SETTINGS
            {
                return Err(Refusal::unauthenticated(
                    "the Profile is not the domain's own word about the Credential's subject",
                ));
            }
            token.end_with(&profile);
            token.claims.extend(profile.claims);
        }
        Ok(token)
    }
}
