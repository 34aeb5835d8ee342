//! From a message to its reply, and its entry in the log.

use super::audit::{AuditEntry, AuditEvent};
use super::message::{Endpoint, Forward, Reply, Response, SoapRequest};
use super::refusal::{Answer, Refusal};
use super::session::{Logged, Runtime, Session};
use super::soap::{Message, Soap};
use crate::base::xml::Document;
use crate::base::{Error, ErrorCode, lock};

impl Runtime {
    /// Answers one SOAP message. Nothing is issued or permitted unless the log has it.
    pub fn post(&self, endpoint: &Endpoint, post: SoapRequest) -> Reply {
        let mut soap = Soap::of_content_type(post.content_type);
        let mut entry = AuditEntry { at: (self.options.clock)(), ..AuditEntry::default() };
        let mut logged = Logged::NotYet;
        let mut answer = || {
            let directory = self.directory()?;
            let mut session = self.session(&directory, directory.party_at(endpoint)?);
            let answer = session.answer(endpoint, post, &mut soap);
            (entry, logged) = (session.entry, session.logged);
            answer
        };
        let answer = answer();
        if let Err(refusal) = &answer {
            let is_call = matches!(endpoint, Endpoint::Service { .. });
            entry.event = if is_call { AuditEvent::Deny } else { AuditEvent::Refused };
            entry.token.clear();
            entry.tell(&refusal.why);
        }
        let logged = match logged {
            Logged::NotYet => lock(&self.log).append(&entry),
            Logged::As(number) => Ok(number),
            Logged::Failed => Err(Error::new(ErrorCode::Io, "the log cannot be written")),
        };
        match (answer, logged) {
            (Ok(Reply::Response(response)), Ok(number)) => {
                Reply::Response(Response { entry: Some(number), ..response })
            }
            (Ok(Reply::Forward(forward)), Ok(number)) => {
                Reply::Forward(Forward { entry: number, ..forward })
            }
            (Err(refusal), Ok(number)) => Reply::Response(soap.fault(&refusal, Some(number))),
            (_, Err(error)) => {
                tracing::info!(%error, "the audit log refused an entry");
                Reply::Response(soap.fault(&error.into(), None))
            }
        }
    }

    /// The fault for a permitted call that its service did not answer.
    pub fn not_delivered(&self, forward: &Forward, why: &str) -> Response {
        let refusal = Refusal::unavailable(format!(
            "entry {}: {} did not answer: {why}",
            forward.entry, forward.address
        ));
        let entry = AuditEntry {
            at: (self.options.clock)(),
            detail: refusal.why.clone(),
            ..AuditEntry::default()
        };
        Soap::of_content_type(&forward.content_type)
            .fault(&refusal, lock(&self.log).append(&entry).ok())
    }
}

impl Session<'_> {
    /// `soap` becomes the message's own version, once that is known.
    fn answer(&mut self, endpoint: &Endpoint, post: SoapRequest, soap: &mut Soap) -> Answer<Reply> {
        let document = Document::parse(post.body).map_err(|error| {
            Refusal::invalid("The message is not well-formed XML.").because(error)
        })?;
        let message = Message::of(&document)?;
        *soap = message.soap;
        let (action, body) = match endpoint {
            Endpoint::Service { domain, name, port } => {
                let forward =
                    self.enforce(&format!("{domain}/{name}"), port.as_deref(), &message, post);
                return forward.map(Reply::Forward);
            }
            Endpoint::Tokens { .. } => self.token_request(message.understood()?)?,
            Endpoint::Authorization { .. } => self.authorization_request(message.understood()?)?,
        };
        Ok(Reply::Response(message.reply(&action, &body)))
    }
}
