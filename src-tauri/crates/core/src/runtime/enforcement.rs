//! The enforcement point: from a SOAP call to its operation, and on to the upstream.

use super::admission::Call;
use super::message::{Forward, SoapRequest};
use super::refusal::{Answer, Refusal};
use super::session::Session;
use super::soap::{Message, SECURITY, Soap};
use crate::contract::Dispatch;
use crate::model::{Id, Service};

impl Session<'_> {
    pub(super) fn enforce(
        &mut self,
        name: &str,
        port: Option<&str>,
        message: &Message,
        post: SoapRequest,
    ) -> Answer<Forward> {
        let service = self.directory.names.qualified::<Service>(self.fed, name);
        let service = service
            .map_err(|error| Refusal::invalid("There is no such service.").because(error))?;
        name.clone_into(&mut self.entry.service);
        let token = self.caller(message)?;
        let port = self.port(service, port)?;
        let named = named_actions(message, post)?;
        let action = self.operation(service, port.as_deref(), message, &named)?;
        self.entry.action.clone_from(&action);
        let own = self.own_service(service)?;
        // With several ports, one upstream for all would let the weakest port's callers reach the others'.
        let has_one_port = self.port(service, None).is_ok();
        let upstream =
            own.upstreams.iter().find(|it| it.port == port || (it.port.is_none() && has_one_port));
        let upstream = upstream.ok_or_else(|| {
            Refusal::unavailable("no upstream is set for this port of the service")
        })?;
        let address = upstream.address.clone();
        let conditions = &self.directory.conditions;
        let call = Call {
            service,
            action: &action,
            port: port.as_deref(),
            request: conditions,
            is_self_enforced: false,
        };
        self.spend(message, &token)?;
        let requester = self.admit(call, &token)?;
        let action = named.first().map_or("", String::as_str);
        let parameter = if message.soap == Soap::OneTwo && !action.is_empty() {
            format!("; action=\"{action}\"")
        } else {
            String::new()
        };
        Ok(Forward {
            address,
            content_type: message.soap.content_type().to_owned() + &parameter,
            soap_action: (message.soap == Soap::OneOne).then(|| format!("\"{action}\"")),
            body: with_token(message, &requester),
            entry: 0,
        })
    }

    /// The port in the path, or else the contract's only one.
    fn port(&self, service: Id, given: Option<&str>) -> Answer<Option<String>> {
        let ports =
            self.fed.require_contract(service).map(|contract| contract.ports()).unwrap_or_default();
        match (given, &ports[..]) {
            (None, []) => Ok(None),
            (None, [only]) => Ok(Some((*only).to_owned())),
            (Some(port), _) if ports.contains(&port) => Ok(Some(port.to_owned())),
            _ => Err(Refusal::invalid("The address must end in a port of the service's contract.")),
        }
    }

    /// The body decides. Whatever else names an operation must agree with it.
    fn operation(
        &self,
        service: Id,
        port: Option<&str>,
        message: &Message,
        named: &[String],
    ) -> Answer<String> {
        let element = message.payload.map(|it| (it.namespace().to_owned(), it.name().to_owned()));
        let unknown =
            || Refusal::invalid("The body is that of no single operation of the service.");
        let operations = self.fed.require_contract(service).and_then(|it| it.operations());
        let has_operations = operations.is_ok_and(|it| !it.is_empty());
        let (operation, agrees) = if has_operations {
            let on_port =
                self.directory.dispatches(service).iter().filter(|it| Some(&*it.port) == port);
            let [Dispatch { operation, actions, .. }] =
                Vec::from_iter(on_port.filter(|it| it.element == element))[..]
            else {
                return Err(unknown());
            };
            (operation.clone(), named.iter().all(|action| actions.contains(action)))
        } else {
            let (_, operation) = element.ok_or_else(unknown)?;
            let agrees = named
                .iter()
                .all(|action| action.rsplit(['/', ':', '#']).next() == Some(&operation));
            (operation, agrees)
        };
        if !agrees {
            let why = format!(
                "the body is for `{operation}`, and the action says {}",
                crate::base::text::quoted_list(named)
            );
            return Err(Refusal::invalid("The SOAPAction disagrees with the body.").because(why));
        }
        self.fed.action_of(service, Some(&operation)).map_err(|error| unknown().because(error))?;
        Ok(operation)
    }
}

/// What `SOAPAction`, the content type's `action` and WS-Addressing say, where they say anything.
fn named_actions(message: &Message, post: SoapRequest) -> Answer<Vec<String>> {
    let parameters = post.content_type.split(';').filter_map(|parameter| parameter.split_once('='));
    let of_type = parameters
        .filter(|(key, _)| key.trim().eq_ignore_ascii_case("action"))
        .map(|(_, value)| value);
    let of_http = post.soap_action.into_iter().chain(of_type).map(str::to_owned);
    let all = of_http.chain(message.addressing("Action").map(|it| it.text()));
    let all: Vec<String> =
        all.map(|it| it.trim().trim_matches('"').to_owned()).filter(|it| !it.is_empty()).collect();
    if all.iter().any(|action| action.contains(|c: char| c.is_control() || "\"\\".contains(c))) {
        return Err(Refusal::invalid("The SOAPAction is no URI."));
    }
    Ok(all)
}

/// The envelope as it was read, with the requester's token in place of the `Security` header.
fn with_token(message: &Message, token: &str) -> String {
    let document = message.body.document;
    let (envelope, security) =
        (document.root().span(), message.security.map_or(0..0, |it| it.span()));
    let before = &document.text[envelope.start..security.start];
    let after = &document.text[security.end..envelope.end];
    format!("{before}<wsse:Security xmlns:wsse=\"{SECURITY}\">{token}</wsse:Security>{after}")
}
