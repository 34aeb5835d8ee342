//! The paths, and how each request reaches the core.

use std::collections::BTreeMap;
use std::io;
use std::net::IpAddr;
use std::sync::Arc;

use axum::body::to_bytes;
use axum::extract::{Path, Query, Request, State};
use axum::http::header::{CONNECTION, CONTENT_LENGTH, CONTENT_SECURITY_POLICY, CONTENT_TYPE, HOST};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, Method, StatusCode};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::{any, get};
use axum::{Json, Router};
use entente_core::runtime::{DiscoveryQuery, Endpoint, Reply, Runtime, SoapRequest};
use entente_core::{Result, runtime};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::failures::FailureLog;
use crate::limits::Limits;
use crate::upstream;

/// The header that names a reply's entry in the log.
pub const LOG_ENTRY: &str = "entente-log-entry";

struct Shared {
    runtime: Arc<Runtime>,
    scheme: &'static str,
    limits: Limits,
    agent: ureq::Agent,
    failures: Arc<FailureLog>,
}

type Gate = State<Arc<Shared>>;

pub fn router(
    runtime: Arc<Runtime>,
    scheme: &'static str,
    limits: Limits,
    failures: Arc<FailureLog>,
) -> Router {
    let shared =
        Arc::new(Shared { runtime, scheme, limits, agent: upstream::agent(limits), failures });
    let service = |gate, Path((domain, name)), request| {
        knock(gate, Endpoint::Service { domain, name, port: None }, request)
    };
    let port = |gate, Path((domain, name, port)), request| {
        knock(gate, Endpoint::Service { domain, name, port: Some(port) }, request)
    };
    Router::new()
        .route("/sts", any(|gate, request| knock(gate, Endpoint::Tokens { domain: None }, request)))
        .route(
            "/domains/{domain}/sts",
            any(|gate, Path(name), request| {
                knock(gate, Endpoint::Tokens { domain: Some(name) }, request)
            }),
        )
        .route(
            "/domains/{domain}/authorization",
            any(|gate, Path(domain), request| {
                knock(gate, Endpoint::Authorization { domain }, request)
            }),
        )
        .route("/services/{domain}/{name}", any(service))
        .route("/services/{domain}/{name}/{port}", any(port))
        .route("/registry", get(search))
        .route("/registry/{domain}/{name}/{*path}", get(file))
        .route("/FederationMetadata/2007-06/FederationMetadata.xml", get(metadata))
        .layer(middleware::from_fn_with_state(shared.clone(), check_host))
        .with_state(shared)
}

pub fn path_of(door: &Endpoint) -> String {
    const UNSAFE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');
    let steps: Vec<&str> = match door {
        Endpoint::Tokens { domain: Some(domain) } => vec!["domains", domain, "sts"],
        Endpoint::Authorization { domain } => vec!["domains", domain, "authorization"],
        Endpoint::Service { domain, name, port } => {
            ["services", domain, name].into_iter().chain(port.as_deref()).collect()
        }
        _ => vec!["sts"],
    };
    steps.into_iter().map(|step| format!("/{}", utf8_percent_encode(step, UNSAFE))).collect()
}

fn header<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name)?.to_str().ok()
}

fn host(headers: &HeaderMap) -> Option<Authority> {
    header(headers, HOST.as_str())?.parse().ok()
}

/// Without TLS only loopback names are served, so that no web page can reach the gateway by
/// pointing its own name at this machine.
async fn check_host(State(shared): Gate, request: Request, next: Next) -> Response {
    let is_loopback = |name: &str| {
        name.eq_ignore_ascii_case("localhost")
            || name.trim_matches(['[', ']']).parse().is_ok_and(|ip: IpAddr| ip.is_loopback())
    };
    if shared.scheme == "http"
        && host(request.headers()).is_some_and(|host| !is_loopback(host.host()))
    {
        return (StatusCode::MISDIRECTED_REQUEST, "Ask for localhost or 127.0.0.1.")
            .into_response();
    }
    next.run(request).await
}

impl Shared {
    fn url(&self, headers: &HeaderMap, door: &Endpoint) -> String {
        let host = host(headers).map_or_else(|| "localhost".to_owned(), |host| host.to_string());
        format!("{}://{host}{}", self.scheme, path_of(door))
    }

    fn soap(&self, response: runtime::Response) -> Response {
        if response.entry.is_none() {
            let cause = io::Error::other("check its disk and its permissions");
            self.failures.report("the audit log cannot be written", None, &cause);
        }
        let status =
            StatusCode::from_u16(response.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let entry = response.entry.map(|number| [(LOG_ENTRY, number.to_string())]);
        (status, [(CONTENT_TYPE, response.content_type)], entry, response.body).into_response()
    }
}

/// Signing, the log and upstreams all block. The caller is not told why the work failed.
async fn apart(
    shared: Arc<Shared>,
    work: impl FnOnce(&Shared) -> Result<Response> + Send + 'static,
) -> Response {
    let failures = shared.failures.clone();
    match tokio::task::spawn_blocking(move || work(&shared)).await {
        Ok(Ok(response)) => response,
        Ok(Err(error)) => {
            failures.report(
                "a contract, a search or the metadata could not be served",
                None,
                &error,
            );
            StatusCode::SERVICE_UNAVAILABLE.into_response()
        }
        Err(panic) => {
            failures.report("a request failed inside Entente", None, &panic);
            StatusCode::INTERNAL_SERVER_ERROR.into_response()
        }
    }
}

async fn knock(State(shared): Gate, door: Endpoint, request: Request) -> Response {
    const UNREAD: &str = "a message did not arrive whole";
    let (head, body) = request.into_parts();
    if head.method == Method::GET {
        return apart(shared, move |shared| {
            shared.runtime.wsdl(&door, &shared.url(&head.headers, &door)).map(document)
        })
        .await;
    }
    // Whatever is left of a refused body is not waited for.
    let refuse = |status: StatusCode, why: &str| {
        (status, [(CONNECTION, "close")], why.to_owned()).into_response()
    };
    let content_type = header(&head.headers, CONTENT_TYPE.as_str()).unwrap_or_default().to_owned();
    let media_type = content_type.split(';').next().unwrap_or_default().trim().to_ascii_lowercase();
    if head.method != Method::POST {
        return refuse(StatusCode::METHOD_NOT_ALLOWED, "Send a POST.");
    } else if !["text/xml", "application/soap+xml", "application/xml"].contains(&&*media_type) {
        return refuse(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            "Send text/xml or application/soap+xml.",
        );
    }
    let limits = shared.limits;
    let most = if matches!(door, Endpoint::Service { .. }) {
        limits.call_bytes
    } else {
        limits.message_bytes
    };
    let too_large = || {
        refuse(StatusCode::PAYLOAD_TOO_LARGE, &format!("A message here has at most {most} bytes."))
    };
    if header(&head.headers, CONTENT_LENGTH.as_str()).and_then(|it| it.parse().ok()) > Some(most) {
        return too_large();
    }
    let body = match tokio::time::timeout(limits.patience, to_bytes(body, most)).await {
        Ok(Ok(body)) => body,
        Ok(Err(error)) => {
            shared.failures.report(UNREAD, None, &error);
            return too_large();
        }
        Err(error) => {
            shared.failures.report(UNREAD, None, &error);
            return refuse(StatusCode::REQUEST_TIMEOUT, "The message took too long to arrive.");
        }
    };
    apart(shared, move |shared| {
        let soap_action =
            head.headers.get("SOAPAction").map(|it| String::from_utf8_lossy(it.as_bytes()));
        let post = SoapRequest {
            content_type: &content_type,
            soap_action: soap_action.as_deref(),
            body: &body,
        };
        Ok(match shared.runtime.post(&door, post) {
            Reply::Response(response) => {
                tracing::info!(
                    path = path_of(&door),
                    entry = response.entry,
                    status = response.status,
                    "answered"
                );
                shared.soap(response)
            }
            Reply::Forward(call) => {
                tracing::info!(path = path_of(&door), entry = call.entry, "forwarding");
                upstream::forward(&shared.agent, &call, limits).unwrap_or_else(|error| {
                    shared.failures.report("an upstream did not answer", None, &error);
                    shared.soap(shared.runtime.not_delivered(&call, &error.to_string()))
                })
            }
        })
    })
    .await
}

/// A contract is a partner's text, so a browser must run nothing in it.
fn document(found: Option<impl Into<Vec<u8>>>) -> Response {
    let headers = [(CONTENT_TYPE, "application/xml"), (CONTENT_SECURITY_POLICY, "sandbox")];
    found.map(|bytes| (headers, bytes.into())).ok_or(StatusCode::NOT_FOUND).into_response()
}

async fn search(State(shared): Gate, Query(query): Query<DiscoveryQuery>) -> Response {
    apart(shared, move |shared| {
        Ok(Json(BTreeMap::from([("services", shared.runtime.discover(query)?)])).into_response())
    })
    .await
}

async fn file(
    State(shared): Gate,
    Path((domain, name, path)): Path<(String, String, String)>,
) -> Response {
    let service = format!("{domain}/{name}");
    apart(shared, move |shared| shared.runtime.published_file(&service, &path).map(document)).await
}

async fn metadata(State(shared): Gate) -> Response {
    apart(shared, |shared| shared.runtime.metadata().map(Some).map(document)).await
}
