//! The three operations of Apicurio's REST API that a push needs.

use std::fmt;
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Deserialize;
use serde_json::Value;
use ureq::http::{HeaderValue, Request, StatusCode, header};
use url::Url;

use crate::base::limits::{FETCH_SECONDS, PUSH_REPLY_BYTES};
use crate::base::{Error, ErrorCode, Result};
use crate::io::network::session::{agent_for, is_address, is_local};

const API: &str = "/apis/registry/v3";
const CHECK_ADDRESS: &str = "Give the address of the registry's API, not that of its web console.";

/// Sent to the given address only, and never stored.
#[derive(Clone, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "PushCredentials"))]
#[non_exhaustive]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Credentials {
    Token { token: String },
    Basic { user: String, password: String },
}

impl fmt::Debug for Credentials {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Credentials")
    }
}

#[derive(Clone, Copy)]
pub(super) enum IfExists {
    Create,
    FindOrCreate,
}

pub(super) struct Client<'a> {
    agent: ureq::Agent,
    api: Url,
    group: &'a str,
    authorization: Option<HeaderValue>,
    is_usable: bool,
}

impl<'a> Client<'a> {
    /// Sends nothing yet.
    pub fn new(address: &str, group: &'a str, credentials: Option<&Credentials>) -> Result<Self> {
        let Some(mut api) = Url::parse(address.trim()).ok().filter(|_| is_address(address)) else {
            return Err(Error::invalid("the registry's address is not a web address")
                .hint("Give one that begins with https:// or http://."));
        };
        if !api.username().is_empty() || api.password().is_some() {
            return Err(Error::invalid("the address holds a user name or password")
                .hint("Give those apart from the address."));
        }
        if credentials.is_some() && api.scheme() != "https" && !is_local(&api) {
            return Err(Error::invalid("a token or password is not sent over plain HTTP")
                .hint("Use the registry's https:// address."));
        }
        let path = api.path().trim_end_matches('/');
        let path = format!("{}{API}", path.strip_suffix(API).unwrap_or(path));
        api.set_path(&path);
        api.set_query(None);
        api.set_fragment(None);
        let authorization = credentials.map(authorization).transpose()?;
        Ok(Self { agent: agent_for(&api), api, group, authorization, is_usable: true })
    }

    pub fn group(&self) -> &str {
        self.group
    }

    /// False once the registry has failed to answer, or has refused the sign-in.
    pub fn is_usable(&self) -> bool {
        self.is_usable
    }

    /// Makes sure that this is a registry before any contract goes to it.
    pub fn greet(&mut self) -> Result<()> {
        let (status, reply) = self.send(self.url(&["system", "info"]), None)?;
        if status == StatusCode::OK && reply["version"].is_string() {
            Ok(())
        } else if status == StatusCode::OK || status == StatusCode::NOT_FOUND {
            let message = format!("no Apicurio Registry 3 answers at `{}`", self.api);
            Err(Error::new(ErrorCode::WrongKind, message).hint(CHECK_ADDRESS))
        } else {
            Err(refusal(status, &reply))
        }
    }

    /// A version's metadata, if there is such a version.
    pub fn version(&mut self, artifact: &str, version: &str) -> Result<Option<Value>> {
        let url = self.url(&["groups", self.group, "artifacts", artifact, "versions", version]);
        match self.send(url, None)? {
            (StatusCode::OK, reply) if reply.is_object() => Ok(Some(reply)),
            (StatusCode::NOT_FOUND, _) => Ok(None),
            (status, reply) => Err(refusal(status, &reply)),
        }
    }

    /// Gives the version that the registry made or found.
    pub fn create(&mut self, artifact: &Value, if_exists: IfExists) -> Result<String> {
        let mut url = self.url(&["groups", self.group, "artifacts"]);
        url.set_query(Some(match if_exists {
            IfExists::Create => "ifExists=CREATE_VERSION",
            IfExists::FindOrCreate => "ifExists=FIND_OR_CREATE_VERSION",
        }));
        let (status, reply) = self.send(url, Some(artifact))?;
        let version = reply["version"]["version"].as_str().filter(|_| status == StatusCode::OK);
        version.map(str::to_owned).ok_or_else(|| refusal(status, &reply))
    }

    fn url(&self, steps: &[&str]) -> Url {
        let mut url = self.api.clone();
        if let Ok(mut path) = url.path_segments_mut() {
            path.extend(steps);
        }
        url
    }

    /// A reply that is no JSON is given as null.
    fn send(&mut self, url: Url, body: Option<&Value>) -> Result<(StatusCode, Value)> {
        let exchanged = self.exchange(&url, body);
        self.is_usable =
            exchanged.as_ref().is_ok_and(|(status, _)| *status != StatusCode::UNAUTHORIZED);
        let (status, bytes) = exchanged.map_err(|error| {
            Error::new(ErrorCode::Io, format!("no answer from `{}`: {error}", self.api))
                .hint("Check the address and the network, then push again. Nothing is sent twice.")
        })?;
        Ok((status, serde_json::from_slice(&bytes).unwrap_or_default()))
    }

    fn exchange(
        &self,
        url: &Url,
        body: Option<&Value>,
    ) -> Result<(StatusCode, Vec<u8>), ureq::Error> {
        let mut request =
            Request::builder().uri(url.as_str()).header(header::ACCEPT, "application/json");
        if let Some(authorization) = &self.authorization {
            request = request.header(header::AUTHORIZATION, authorization);
        }
        let mut response = match body {
            None => self.run(request.body(())?),
            Some(body) => {
                let request =
                    request.method("POST").header(header::CONTENT_TYPE, "application/json");
                self.run(request.body(body.to_string())?)
            }
        }?;
        let bytes = response.body_mut().with_config().limit(PUSH_REPLY_BYTES).read_to_vec()?;
        Ok((response.status(), bytes))
    }

    fn run(
        &self,
        request: Request<impl ureq::AsSendBody>,
    ) -> Result<ureq::http::Response<ureq::Body>, ureq::Error> {
        let patience = Some(Duration::from_secs(FETCH_SECONDS));
        self.agent.run(self.agent.configure_request(request).timeout_global(patience).build())
    }
}

fn authorization(credentials: &Credentials) -> Result<HeaderValue> {
    let text = match credentials {
        Credentials::Token { token } => format!("Bearer {}", token.trim()),
        Credentials::Basic { user, password } => {
            format!("Basic {}", BASE64_STANDARD.encode(format!("{user}:{password}")))
        }
    };
    let mut value = HeaderValue::from_str(&text).map_err(|_| {
        Error::invalid("the token holds a line break or a control character")
            .hint("Copy it again, as one line.")
    })?;
    value.set_sensitive(true);
    Ok(value)
}

/// In the registry's own words, where it sent problem details.
fn refusal(status: StatusCode, reply: &Value) -> Error {
    const LONGEST: usize = 500;
    let causes = reply["causes"].as_array().into_iter().flatten();
    let words = std::iter::once(&reply["title"]).chain(causes.map(|cause| &cause["description"]));
    let mut words = Vec::from_iter(words.filter_map(Value::as_str)).join("; ");
    words.truncate(words.floor_char_boundary(LONGEST));
    let message = match words.as_str() {
        _ if status.is_success() => "the answer is not that of an Apicurio Registry 3".to_owned(),
        "" => format!("the registry answered {status}"),
        words => format!("the registry answered {status}: {words}"),
    };
    Error::new(ErrorCode::Io, message).hint(match status.as_u16() {
        200..=299 => CHECK_ADDRESS,
        300..=399 => "A push follows no redirect. Give the address that it leads to.",
        401 | 403 => "Sign in with a token or a user who may write to the group.",
        404 => "Create the group in the registry, then push again.",
        400..=499 => "Look at the rules that the registry has for this group and artifact.",
        _ => "Push again later. Nothing is sent twice.",
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Making a client sends nothing.
    #[test]
    fn credentials_go_only_over_https_or_to_this_machine() {
        let token = Credentials::Token { token: "abc".to_owned() };
        let is_taken = |address| Client::new(address, "group", Some(&token)).is_ok();
        assert!(is_taken("https://registry.example") && is_taken("http://localhost:8080"));
        assert!(!is_taken("http://registry.example") && !is_taken("https://a:b@registry.example"));
    }
}
