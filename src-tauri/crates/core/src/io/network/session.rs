//! Requests to one host, within one allowance of time and bytes.

use std::io::Read;
use std::time::{Duration, Instant};

use url::{Host, Url};

use crate::base::cancel::Progress;
use crate::base::limits::{
    CONTRACT_BYTES, FETCH_REDIRECTS, FETCH_REQUESTS, FETCH_SECONDS, FILE_BYTES,
};
use crate::base::{Error, ErrorCode, Result};

/// What one fetch may take, over all its requests.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct FetchLimits {
    pub time: Duration,
    pub bytes: u64,
}

impl Default for FetchLimits {
    fn default() -> Self {
        Self { time: Duration::from_secs(FETCH_SECONDS), bytes: CONTRACT_BYTES }
    }
}

pub(super) struct Session<'a> {
    agent: ureq::Agent,
    home: Url,
    limits: FetchLimits,
    started: Instant,
    received: u64,
    file_bytes: u64,
    requests: usize,
    is_spent: bool,
    progress: Progress<'a>,
}

pub(super) fn is_local(url: &Url) -> bool {
    match url.host() {
        Some(Host::Ipv4(ip)) => ip.is_loopback(),
        Some(Host::Ipv6(ip)) => ip.is_loopback(),
        name => name == Some(Host::Domain("localhost")),
    }
}

/// It follows no redirect, and takes every status as an answer.
pub(super) fn agent_for(home: &Url) -> ureq::Agent {
    ureq::Agent::config_builder()
        .max_redirects(0)
        .http_status_as_error(false)
        .proxy(ureq::Proxy::try_from_env().filter(|_| !is_local(home)))
        .user_agent(concat!("Entente/", env!("CARGO_PKG_VERSION")))
        .build()
        .new_agent()
}

impl<'a> Session<'a> {
    pub fn open(address: &str, limits: FetchLimits, progress: Progress<'a>) -> Result<(Self, Url)> {
        let home = Url::parse(address.trim()).ok().filter(|_| is_address(address));
        let Some(home) = home else {
            return Err(Error::invalid(format!("`{address}` is not a web address"))
                .hint("Give one that begins with https:// or http://."));
        };
        if !home.username().is_empty() || home.password().is_some() {
            return Err(Error::invalid("the address holds a user name or password")
                .hint("History would keep it. Download the file yourself, and bring that in."));
        }
        let session = Self {
            agent: agent_for(&home),
            home: home.clone(),
            limits,
            started: Instant::now(),
            received: 0,
            file_bytes: FILE_BYTES,
            requests: 0,
            is_spent: false,
            progress,
        };
        Ok((session, home))
    }

    /// The same scheme, host and port; or the same host, going from plain HTTP up to HTTPS.
    pub fn may_visit(&self, url: &Url) -> bool {
        let is_upgrade = url.scheme() == "https"
            && url.host() == self.home.host()
            && (url.port(), self.home.port()) == (None, None);
        url.origin() == self.home.origin() || is_upgrade
    }

    /// Whether a limit was reached or the user cancelled, so that nothing more can be fetched.
    pub fn is_spent(&self) -> bool {
        self.is_spent
    }

    /// The body, and the address that it came from in the end.
    pub fn get(&mut self, url: &Url) -> Result<(Url, Vec<u8>)> {
        self.follow(url, None).map_err(|error| error.named(url.as_str()))
    }

    /// The reply to a SOAP 1.1 request, which may be a fault.
    pub fn post(&mut self, url: &Url, action: &str, envelope: &str) -> Result<Vec<u8>> {
        let reply = self.follow(url, Some((action, envelope)));
        reply.map(|(_, body)| body).map_err(|error| error.named(url.as_str()))
    }

    fn follow(&mut self, url: &Url, soap: Option<(&str, &str)>) -> Result<(Url, Vec<u8>)> {
        let mut url = url.clone();
        for _ in 0..=FETCH_REDIRECTS {
            url.set_fragment(None);
            if !self.may_visit(&url) {
                return Err(Error::invalid(format!(
                    "`{url}` is on another host, and was not fetched"
                ))
                .hint("If you trust it, give that address yourself."));
            }
            let response = self.send(&url, soap)?;
            let status = response.status();
            let location = response.headers().get("location").and_then(|to| to.to_str().ok());
            match location.filter(|_| status.is_redirection()).and_then(|to| url.join(to).ok()) {
                Some(next) => url = next,
                None if status.is_success() || (soap.is_some() && status == 500) => {
                    return Ok((url, self.read(response.into_body().into_reader())?));
                }
                None => {
                    return Err(Error::new(ErrorCode::Io, format!("the server answered {status}"))
                        .hint(
                            "Check the address. If it needs a sign-in, download the file yourself.",
                        ));
                }
            }
        }
        Err(Error::new(ErrorCode::Io, format!("more than {FETCH_REDIRECTS} redirects"))
            .hint("Give the address at which a browser ends up."))
    }

    /// An aggregate of metadata may take all that the fetch is allowed.
    pub fn allow_large_file(&mut self) {
        self.file_bytes = self.limits.bytes;
    }

    fn send(
        &mut self,
        url: &Url,
        soap: Option<(&str, &str)>,
    ) -> Result<ureq::http::Response<ureq::Body>> {
        self.check_wanted()?;
        self.requests += 1;
        if self.requests > FETCH_REQUESTS {
            return Err(self.past(&format!("{FETCH_REQUESTS} requests")));
        }
        let left = self.limits.time.saturating_sub(self.started.elapsed());
        let sent = match soap {
            _ if left.is_zero() => return Err(self.past_time()),
            None => self.agent.get(url.as_str()).config().timeout_global(Some(left)).build().call(),
            Some((action, envelope)) => (self.agent.post(url.as_str()))
                .header("Content-Type", "text/xml; charset=utf-8")
                .header("SOAPAction", format!("\"{action}\""))
                .config()
                .timeout_global(Some(left))
                .build()
                .send(envelope),
        };
        sent.map_err(|error| self.failed(error))
    }

    fn read(&mut self, mut body: impl Read) -> Result<Vec<u8>> {
        const CHUNK: u64 = 1 << 16;
        let mut bytes = Vec::new();
        loop {
            self.check_wanted()?;
            let read = body.by_ref().take(CHUNK).read_to_end(&mut bytes);
            let length = read.map_err(|error| self.failed(error.into()))? as u64;
            self.received += length;
            if self.received > self.limits.bytes {
                return Err(self.past(&format!("{} bytes in all", self.limits.bytes)));
            } else if bytes.len() as u64 > self.file_bytes {
                return Err(self.past(&format!("{} bytes in one file", self.file_bytes)));
            } else if length == 0 {
                return Ok(bytes);
            }
        }
    }

    fn check_wanted(&mut self) -> Result<()> {
        // How many requests there will be is not known beforehand.
        if (self.progress)(self.requests, self.requests + 1).is_break() {
            self.is_spent = true;
            return Err(Error::cancelled());
        }
        Ok(())
    }

    fn failed(&mut self, error: ureq::Error) -> Error {
        if matches!(error, ureq::Error::Timeout(_)) {
            return self.past_time();
        }
        Error::new(ErrorCode::Io, format!("cannot fetch it: {error}")).hint(
            "Check the address and the network. If the server's certificate is from your own \
             authority, download the file with a browser.",
        )
    }

    fn past_time(&mut self) -> Error {
        self.past(&format!("{} seconds", self.limits.time.as_secs_f32()))
    }

    fn past(&mut self, limit: &str) -> Error {
        self.is_spent = true;
        Error::new(ErrorCode::TooLarge, format!("fetching went past its limit of {limit}"))
            .hint("Try again, or download the files yourself and bring those in.")
    }
}

pub fn is_address(text: &str) -> bool {
    let scheme = text.trim_start().split_once("://").map(|(scheme, _)| scheme.to_ascii_lowercase());
    matches!(scheme.as_deref(), Some("http" | "https"))
}
