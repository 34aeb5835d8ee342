use std::net::{SocketAddr, ToSocketAddrs};
use std::path::PathBuf;

use entente_core::Result;
use entente_core::runtime::RuntimeOptions;
use entente_gateway::{Config, Gateway};
use serde_json::json;

use crate::output::{Answer, Output};

const PATHS: &str = "\
Paths (add ?wsdl to the first three for their WSDL):
  /sts                         the federation's token service
  /domains/NAME/sts            a domain's
  /domains/NAME/authorization  AuthorizationDecision, Lend and Revoke
  /services/DOMAIN/NAME[/PORT] the enforcement point in front of a service
  /registry                    the published contracts
  /FederationMetadata/2007-06/FederationMetadata.xml";

/// Run a workspace's token services and enforcement points, until interrupted
///
/// It follows edits without a restart, and logs every token and decision (see `entente audit`).
#[derive(clap::Args)]
#[command(after_help = PATHS)]
pub struct Serve {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// Holds federation/ and domains/NAME/, each with key.pem and cert.pem; missing ones are made
    #[arg(long, value_name = "DIR")]
    keys: PathBuf,
    /// Port 0 takes any free one. An address that is not loopback needs TLS [default: 127.0.0.1:8470]
    #[arg(long, value_name = "HOST:PORT", value_parser = socket_address)]
    listen: Option<SocketAddr>,
    /// The gateway's TLS certificate chain
    #[arg(long, value_name = "PEM", requires = "tls_key")]
    tls_cert: Option<PathBuf>,
    /// Its private key
    #[arg(long, value_name = "PEM", requires = "tls_cert")]
    tls_key: Option<PathBuf>,
    /// Claims such as load=40, which the enforcement points take as coming with every request
    #[arg(long, value_name = "CLAIM", num_args = 1..)]
    with: Vec<String>,
    /// Serve a published contract although this local name shows in it
    #[arg(long, value_name = "NAME")]
    accept_leak: Vec<String>,
}

fn socket_address(text: &str) -> Result<SocketAddr, String> {
    let found = text.to_socket_addrs().ok().and_then(|all| all.min_by_key(SocketAddr::is_ipv6));
    found.ok_or_else(|| "write it as in 127.0.0.1:8470".to_owned())
}

impl Serve {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut options = RuntimeOptions::new(self.keys);
        (options.conditions, options.accepted_leaks) = (self.with, self.accept_leak);
        let mut config = Config::new(options);
        config.listen = self.listen.unwrap_or(config.listen);
        config.tls = self.tls_cert.zip(self.tls_key).map(Into::into);
        let gateway = Gateway::start(&self.workspace, config)?;
        let warnings = gateway.runtime().warnings()?;
        warnings.iter().for_each(|warning| output.message("warning", warning, None));
        output.line(format!("Listening on {}", gateway.url()));
        output.json(&json!({ "url": gateway.url(), "warnings": warnings }));
        output.flush();
        // Each entry is in the log before its reply leaves, so an interrupt loses nothing.
        loop {
            std::thread::park();
        }
    }
}
