//! Running the open workspace as a gateway, on loopback.

use std::path::PathBuf;
use std::sync::Arc;

use entente_core::model::{Caller, Domain, Id, Service};
use entente_core::operations::gateway::{AuditQuery, search_log};
use entente_core::runtime::{
    AuditEntry, Endpoint, HomeTokenRequest, RuntimeOptions, TokenSubject, TrialCall,
};
use entente_core::{Error, ErrorCode};
use entente_gateway::{Config, Gateway, path_of};
use serde::Serialize;
use ts_rs::TS;

use super::access::Trial;
use crate::failure::Outcome;
use crate::job::Job;
use crate::state::lock;

#[derive(Serialize, TS)]
pub struct GatewayStatus {
    /// `None` while it is stopped.
    url: Option<String>,
    keys: PathBuf,
    warnings: Vec<String>,
    doors: Vec<GatewayDoor>,
}

#[derive(Serialize, TS)]
pub struct GatewayDoor {
    /// The federation's settings, a domain or a service.
    of: Id,
    what: &'static str,
    port: Option<String>,
    path: String,
}

/// Beside the workspace, so that `entente token issue` can be pointed at them.
fn keys(job: &Job) -> Outcome<PathBuf> {
    Ok(job.state().path()?.with_extension("entente-keys"))
}

fn running(job: &Job) -> Outcome<Arc<Gateway>> {
    let stopped =
        || Error::new(ErrorCode::Unknown, "the gateway is stopped").hint("Start it first.");
    Ok(lock(&job.state().gateway).clone().ok_or_else(stopped)?)
}

pub fn gateway_status(job: &Job, (): ()) -> Outcome<GatewayStatus> {
    let (fed, gateway) = (job.state().federation()?, running(job).ok());
    let door = |of, what, door: Endpoint| {
        let port = if let Endpoint::Service { port, .. } = &door { port.clone() } else { None };
        GatewayDoor { of, what, port, path: path_of(&door) }
    };
    let mut doors = vec![door(Id::SETTINGS, "Token service", Endpoint::Tokens { domain: None })];
    for (id, Domain { name, .. }) in fed.all() {
        doors.push(door(id, "Token service", Endpoint::Tokens { domain: Some(name.clone()) }));
        doors.push(door(
            id,
            "Decisions and loans",
            Endpoint::Authorization { domain: name.clone() },
        ));
    }
    for (id, service) in fed.all::<Service>().filter(|(_, service)| service.imported.is_none()) {
        let ports = fed.contract_of(service).map(|it| it.ports()).filter(|ports| ports.len() > 1);
        for port in ports.map_or(vec![None], |all| all.iter().map(|&it| Some(it.into())).collect())
        {
            let (domain, name) = (fed.name_of(service.domain), service.name.clone());
            doors.push(door(id, "Enforcement point", Endpoint::Service { domain, name, port }));
        }
    }
    Ok(GatewayStatus {
        url: gateway.as_ref().map(|it| it.url()),
        keys: keys(job)?,
        warnings: gateway.map(|it| it.runtime().warnings()).transpose()?.unwrap_or_default(),
        doors,
    })
}

/// On the usual port, or on any other if that one is taken.
pub fn start_gateway(job: &Job, (): ()) -> Outcome<()> {
    job.commit("Starting the gateway")?;
    if running(job).is_ok() {
        return Ok(());
    }
    let (path, mut config) = (job.state().path()?, Config::new(RuntimeOptions::new(keys(job)?)));
    let gateway = Gateway::start(&path, config.clone()).or_else(|_| {
        config.listen.set_port(0);
        Gateway::start(&path, config)
    })?;
    // Making the keys takes a while, in which another workspace may have been opened.
    let open = lock(&job.state().workspace);
    if open.as_ref().is_some_and(|open| open.path() == path) {
        *lock(&job.state().gateway) = Some(Arc::new(gateway));
    }
    Ok(())
}

pub fn stop_gateway(job: &Job, (): ()) -> Outcome<()> {
    *lock(&job.state().gateway) = None;
    Ok(())
}

pub fn audit(job: &Job, query: AuditQuery) -> Outcome<Vec<AuditEntry>> {
    Ok(search_log(&job.state().path()?, &query)?)
}

pub fn home_token(job: &Job, caller: Caller) -> Outcome<String> {
    Ok(running(job)?.runtime().first_token(&HomeTokenRequest::new(TokenSubject::Person(caller)))?)
}

pub fn run_for_real(job: &Job, trial: Trial) -> Outcome<TrialCall> {
    job.commit("Exchanging tokens")?;
    Ok(running(job)?.rehearse(&trial.question)?)
}
