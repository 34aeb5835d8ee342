//! Carries HTTP to and from the core's [`Runtime`], which decides everything.

mod failures;
mod limits;
mod listener;
mod routes;
mod tls;
mod upstream;

use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use entente_core::analysis::access::DecisionRequest;
use entente_core::runtime::{Endpoint, Runtime, RuntimeOptions, TrialCall};
use entente_core::{Error, ErrorCode, Result};

use self::failures::FailureLog;
pub use self::limits::Limits;
pub use self::routes::path_of;

#[derive(Clone)]
#[non_exhaustive]
pub struct Config {
    pub listen: SocketAddr,
    /// The PEM files of a certificate chain and its key. Needed for any address but loopback.
    pub tls: Option<[PathBuf; 2]>,
    pub limits: Limits,
    pub options: RuntimeOptions,
}

impl Config {
    pub const DEFAULT_PORT: u16 = 8470;

    pub fn new(options: RuntimeOptions) -> Self {
        let listen = SocketAddr::from(([127, 0, 0, 1], Self::DEFAULT_PORT));
        Self { listen, tls: None, limits: Limits::default(), options }
    }
}

/// Serves on threads of its own, until it is dropped.
pub struct Gateway {
    runtime: Arc<Runtime>,
    address: SocketAddr,
    scheme: &'static str,
    threads: Option<tokio::runtime::Runtime>,
}

impl Gateway {
    pub fn start(workspace: &Path, config: Config) -> Result<Self> {
        let Config { listen, tls, limits, options } = config;
        if tls.is_none() && !listen.ip().is_loopback() {
            return Err(Error::new(
                ErrorCode::Invalid,
                format!("{listen} is no loopback address, and so needs TLS"),
            )
            .hint("Give --tls-cert and --tls-key, or listen on 127.0.0.1."));
        }
        let tls = tls.map(|[certificate, key]| tls::acceptor(&certificate, &key)).transpose()?;
        let clock = options.clock.clone();
        // Whoever can connect can be answered, so the keys come first.
        let runtime = Arc::new(Runtime::open(workspace, options)?);
        let cannot = |error: std::io::Error| {
            Error::new(ErrorCode::Io, format!("cannot listen on {listen}: {error}"))
                .hint("Choose another port, or stop the program that has this one.")
        };
        let threads =
            tokio::runtime::Builder::new_multi_thread().enable_all().build().map_err(cannot)?;
        let listener = std::net::TcpListener::bind(listen).map_err(cannot)?;
        let address =
            listener.set_nonblocking(true).and_then(|()| listener.local_addr()).map_err(cannot)?;
        let listener = {
            let _inside = threads.enter();
            tokio::net::TcpListener::from_std(listener).map_err(cannot)?
        };
        let scheme = if tls.is_some() { "https" } else { "http" };
        let failures = Arc::new(FailureLog::new(address, move || clock().as_second()));
        let router = routes::router(runtime.clone(), scheme, limits, failures.clone());
        threads.spawn(listener::serve(listener, tls, router, limits, failures));
        tracing::info!(%address, scheme, "the gateway listens");
        Ok(Self { runtime, address, scheme, threads: Some(threads) })
    }

    /// Such as `http://127.0.0.1:8470`.
    pub fn url(&self) -> String {
        format!("{}://{}", self.scheme, self.address)
    }

    pub fn runtime(&self) -> &Runtime {
        &self.runtime
    }

    /// Plays a call's whole chain against this gateway, over HTTP.
    pub fn rehearse(&self, question: &DecisionRequest) -> Result<TrialCall> {
        let agent = upstream::agent(Limits::default());
        let send = |door: &Endpoint, body: &str| {
            let ask = || -> Result<_, ureq::Error> {
                let mut response =
                    agent.post(self.url() + &path_of(door)).content_type("text/xml").send(body)?;
                let entry = response
                    .headers()
                    .get(routes::LOG_ENTRY)
                    .and_then(|it| it.to_str().ok()?.parse().ok());
                Ok((response.body_mut().read_to_string()?, entry.unwrap_or(0)))
            };
            ask().map_err(|error| {
                Error::new(ErrorCode::Io, format!("the gateway did not answer: {error}"))
                    .hint("Stop it, and start it again.")
            })
        };
        self.runtime.rehearse(question, &send)
    }
}

impl Drop for Gateway {
    /// Waits long enough for the port to be free again, but not for a slow upstream.
    fn drop(&mut self) {
        if let Some(threads) = self.threads.take() {
            threads.shutdown_timeout(std::time::Duration::from_secs(1));
        }
    }
}
