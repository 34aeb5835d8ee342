//! "Run for real": plays the caller and each service of a chain against a running gateway.
//!
//! Each service asks `AuthorizationDecision`, so no upstream is ever called.

use std::cell::OnceCell;

use serde::Serialize;

use super::audit::AuditEntry;
use super::home_tokens::{HomeTokenRequest, TokenSubject};
use super::message::Endpoint;
use super::session::{Runtime, Session};
use super::soap::{SECURITY, Soap};
use super::trust::{AUTHORIZATION, scope};
use crate::analysis::access::{DecisionRequest, Route};
use crate::base::xml::namespaces::TRUST_1_3;
use crate::base::xml::{Document, escape};
use crate::base::{Error, ErrorCode, Result, lock};
use crate::formats::saml::{GATEWAY, is_assertion};
use crate::model::{CallAs, Certificate, Claim, Id, Outcome, Purpose, Service};

/// Takes a SOAP 1.1 message to an endpoint, and gives the reply with the number of its log entry.
type Send<'a> = &'a dyn Fn(&Endpoint, &str) -> Result<(String, i64)>;

/// A call that was played against a running gateway, with real tokens.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TrialCall {
    /// `Permit` if the whole chain of calls was admitted, and else `Deny`.
    pub decision: Outcome,
    /// In the order in which they happened, with those of routes that failed.
    pub exchanges: Vec<TrialMessage>,
}

/// One request of a trial call, with its reply.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TrialMessage {
    /// How many services have called on before it.
    pub depth: usize,
    /// Who asks whom for what.
    pub title: String,
    /// The SOAP request; empty for a home token, which is issued from the keys.
    pub request: String,
    /// The SOAP reply; empty where `request` is.
    pub response: String,
    /// The token that it gave; `None` for a no.
    pub token: Option<String>,
    /// What the log says of it.
    pub entry: Option<AuditEntry>,
}

/// Who makes a call, and with what.
struct Client {
    name: String,
    domain: Id,
    token: String,
    acts_for: Option<String>,
}

struct Player<'a> {
    session: &'a Session<'a>,
    question: &'a DecisionRequest,
    send: Send<'a>,
    exchanges: Vec<TrialMessage>,
    /// The calls in progress, each with the attributes of its requester's token.
    open: Vec<(Id, String, String)>,
    /// Stands for the key of a caller who needs one.
    certificate: OnceCell<Result<String>>,
}

impl Runtime {
    /// The tokens are real, and so the calls are logged and count against calls per day.
    pub fn rehearse(&self, question: &DecisionRequest, send: Send) -> Result<TrialCall> {
        let directory = self.directory()?;
        let session = self.session(&directory, Id::SETTINGS);
        let (fed, caller) = (session.fed, &question.caller);
        fed.check_call(caller, &question.with)?;
        let action = fed.one_action_of(question.service, question.action.as_deref())?;
        let mut player = Player {
            session: &session,
            question,
            send,
            exchanges: Vec::new(),
            open: Vec::new(),
            certificate: OnceCell::new(),
        };
        let holder = TokenSubject::Person(caller.clone());
        let client = player.client(fed.caller_text(caller), fed.home_of(caller)?, holder)?;
        let is_admitted = player.call(&client, question.service, action)?;
        let decision = if is_admitted { Outcome::Permit } else { Outcome::Deny };
        Ok(TrialCall { decision, exchanges: player.exchanges })
    }
}

impl Player<'_> {
    fn client(&mut self, name: String, domain: Id, holder: TokenSubject) -> Result<Client> {
        let what = match holder {
            TokenSubject::Service(_) => "its credential",
            TokenSubject::Person(_) => "a home token",
        };
        let token = self.session.runtime.first_token(&HomeTokenRequest::new(holder))?;
        self.exchanges.push(TrialMessage {
            depth: self.open.len(),
            title: format!("{name} gets {what}"),
            request: String::new(),
            response: String::new(),
            token: Some(token.clone()),
            entry: None,
        });
        Ok(Client { name, domain, token, acts_for: None })
    }

    /// Tries each route in turn, as a decision does.
    fn call(&mut self, client: &Client, service: Id, action: &str) -> Result<bool> {
        let session = self.session;
        let (own, name) = (session.fed.require::<Service>(service)?, session.fed.name_of(service));
        if own.imported.is_some() {
            return Err(Error::invalid(format!(
                "{name} is imported, so only its provider can run this call"
            ))
            .hint("Try a call that stays within the services described here."));
        }
        let mut routes = session.access.routes(client.domain, service);
        // With no route the gateway's own refusal is what there is to see.
        routes.extend(routes.is_empty().then_some(Route::Federated));
        for route in routes {
            let Some(token) = self.token(client, route, service, action)? else { continue };
            let server = self.client(name.clone(), own.domain, TokenSubject::Service(service))?;
            for port in session.ports_of(service, action) {
                let Some(requester) = self.decision(&server, &token, (service, action, port))?
                else {
                    continue;
                };
                if self.onward(&server, service, action, requester)? {
                    return Ok(true);
                }
                break;
            }
        }
        Ok(false)
    }

    fn onward(
        &mut self,
        server: &Client,
        service: Id,
        action: &str,
        requester: String,
    ) -> Result<bool> {
        let attributes =
            requester.split_once("<saml:AttributeStatement>").map_or("", |(_, rest)| rest);
        let call = (service, action.to_owned(), attributes.to_owned());
        if self.open.contains(&call) {
            return Ok(true);
        }
        self.open.push(call);
        let (session, mut succeeds) = (self.session, true);
        for (callee, action, made_as) in session.access.calls_of(service, action) {
            let acts_for = (made_as == CallAs::Requester).then(|| requester.clone());
            let client = Client {
                name: server.name.clone(),
                token: server.token.clone(),
                acts_for,
                ..*server
            };
            succeeds = succeeds && self.call(&client, callee, action)?;
        }
        self.open.pop();
        Ok(succeeds)
    }

    /// The token with which to call the service by this route.
    fn token(
        &mut self,
        client: &Client,
        route: Route,
        service: Id,
        action: &str,
    ) -> Result<Option<String>> {
        let fed = self.session.fed;
        let provider = fed.require::<Service>(service)?.domain;
        let key = self.holder_certificate(service)?.map(|certificate| {
            format!(
                "<t:KeyType>{TRUST_1_3}/PublicKey</t:KeyType><t:UseKey><o:BinarySecurityToken xmlns:o=\"{SECURITY}\">\
                 {certificate}</o:BinarySecurityToken></t:UseKey>"
            )
        });
        let key = key.unwrap_or_default();
        let first = match route {
            Route::Local => return self.issue(client, client.domain, service, &key),
            Route::Entrusted => {
                let wanted = format!(
                    "<t:TokenType>{AUTHORIZATION}</t:TokenType><Action xmlns=\"{GATEWAY}\">{}</Action>{key}",
                    escape(action)
                );
                return self.issue(client, client.domain, service, &wanted);
            }
            Route::Federated => Id::SETTINGS,
            Route::Direct => client.domain,
        };
        let Some(token) = self.issue(client, first, service, "")? else { return Ok(None) };
        let client = Client { name: client.name.clone(), token, acts_for: None, ..*client };
        self.issue(&client, provider, service, &key)
    }

    /// In base64, if the service's contract demands a token that is bound to a key.
    fn holder_certificate(&self, service: Id) -> Result<Option<String>> {
        let Ok(contract) = self.session.fed.require_contract(service) else { return Ok(None) };
        let is_needed = contract.demands_public_key();
        let make = || {
            let files = crate::base::signing::generate_key("A caller", self.session.now)?;
            Ok(Certificate::new(None, Purpose::Tokens, &files.certificate)?.base64)
        };
        is_needed.then(|| self.certificate.get_or_init(make).clone()).transpose()
    }

    fn issue(
        &mut self,
        client: &Client,
        issuer: Id,
        service: Id,
        further: &str,
    ) -> Result<Option<String>> {
        let fed = self.session.fed;
        let acts_for = client.acts_for.iter().map(|token| {
            format!(
                "<ActAs xmlns=\"http://docs.oasis-open.org/ws-sx/ws-trust/200802\">{token}</ActAs>"
            )
        });
        let body = format!(
            "<t:RequestSecurityToken xmlns:t=\"{TRUST_1_3}\"><t:RequestType>{TRUST_1_3}/Issue</t:RequestType>\
             {}{further}{}</t:RequestSecurityToken>",
            scope(&fed.name_of(service)),
            acts_for.collect::<String>()
        );
        let domain = (issuer != Id::SETTINGS).then(|| fed.name_of(issuer));
        let title = format!(
            "{}{} asks {} for {} for {}",
            client.name,
            if client.acts_for.is_some() { ", acting for the requester," } else { "" },
            domain.as_deref().unwrap_or("the federation"),
            if further.contains(AUTHORIZATION) { "an authorization" } else { "a token" },
            fed.name_of(service)
        );
        self.ask(title, &Endpoint::Tokens { domain }, &client.token, &body)
    }

    /// On a permit, the requester's token for the service to act with.
    fn decision(
        &mut self,
        server: &Client,
        token: &str,
        (service, action, port): (Id, &str, Option<&str>),
    ) -> Result<Option<String>> {
        let fed = self.session.fed;
        let on_port = port.map(|port| format!(" port=\"{}\"", escape(port))).unwrap_or_default();
        let certificate =
            self.holder_certificate(service)?.map(|it| format!("<Certificate>{it}</Certificate>"));
        let is_own = |claim: &&Claim| fed.domain_of(claim.attribute) == Some(server.domain);
        let own = self.question.with.iter().filter(is_own);
        let conditions: String = own
            .map(|claim| format!("<Condition>{}</Condition>", escape(&fed.claim_text(claim))))
            .collect();
        let body = format!(
            "<AuthorizationDecision xmlns=\"{GATEWAY}\"><Service action=\"{}\"{on_port}>{}</Service>{}\
             <Credential>{token}</Credential>{conditions}</AuthorizationDecision>",
            escape(action),
            escape(&server.name),
            certificate.unwrap_or_default()
        );
        let domain = fed.name_of(server.domain);
        let title =
            format!("{} asks {domain} whether to admit the caller to {action}", server.name);
        self.ask(title, &Endpoint::Authorization { domain }, &server.token, &body)
    }

    fn ask(
        &mut self,
        title: String,
        endpoint: &Endpoint,
        token: &str,
        body: &str,
    ) -> Result<Option<String>> {
        const MOST: usize = 1_000;
        if self.exchanges.len() >= MOST {
            let message = format!("this call takes more than {MOST} exchanges");
            return Err(
                Error::new(ErrorCode::TooLarge, message).hint("Run a call further down its chain.")
            );
        }
        let request = Soap::OneOne
            .envelope(&format!("<o:Security xmlns:o=\"{SECURITY}\">{token}</o:Security>"), body);
        let (response, number) = (self.send)(endpoint, &request)?;
        let document = Document::parse(response.as_bytes())?;
        let assertion = document.root().subtree().find(|&element| is_assertion(element));
        let token = assertion.map(|it| document.text[it.span()].to_owned());
        let entry = lock(&self.session.runtime.log).entry(number)?;
        self.exchanges.push(TrialMessage {
            depth: self.open.len(),
            title,
            request,
            response,
            token: token.clone(),
            entry,
        });
        Ok(token)
    }
}
