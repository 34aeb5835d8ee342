//! Forwarding a permitted call, to the one address that the administrator set.

use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use entente_core::runtime::Forward;

use crate::limits::Limits;

/// It follows no redirect and uses no proxy, since either would be another address.
pub fn agent(limits: Limits) -> ureq::Agent {
    let config = ureq::Agent::config_builder()
        .max_redirects(0)
        .proxy(None)
        .http_status_as_error(false)
        .timeout_global(Some(limits.upstream_patience))
        .user_agent(concat!("Entente/", env!("CARGO_PKG_VERSION")));
    config.build().new_agent()
}

/// No header of the caller's goes with it, and of the answer's only the content type comes back.
pub fn forward(
    agent: &ureq::Agent,
    call: &Forward,
    limits: Limits,
) -> Result<Response, ureq::Error> {
    let mut request = agent.post(&call.address).content_type(&call.content_type);
    if let Some(action) = &call.soap_action {
        request = request.header("SOAPAction", action);
    }
    let mut answer = request.send(&call.body)?;
    let body = answer.body_mut().with_config().limit(limits.call_bytes as u64).read_to_vec()?;
    let mut response = (answer.status(), body).into_response();
    if let Some(content_type) = answer.headers().get(CONTENT_TYPE) {
        response.headers_mut().insert(CONTENT_TYPE, content_type.clone());
    }
    Ok(response)
}
