//! A workspace run as token services and enforcement points: bytes in, bytes out. It knows no
//! network; the gateway carries its requests and replies.
//!
//! `docs/gateway.md` gives the protocol and the threat model.

mod admission;
mod authorization;
mod decision;
mod directory;
mod discovery;
mod enforcement;
mod first_tokens;
mod freshness;
mod issuing;
mod loans;
mod presented;
mod refusal;
mod rehearsal;
mod requester;
mod soap;
mod trust;
mod warnings;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use jiff::Timestamp;

use self::directory::Directory;
pub use self::discovery::{Discovered, DiscoveryQuery};
pub use self::enforcement::Forward;
pub use self::first_tokens::{FirstToken, Holder};
use self::refusal::{Answer, Refusal};
pub use self::rehearsal::{Exchange, Rehearsal};
use self::soap::{Message, Soap};
use crate::audit::{AuditEntry, AuditEvent, AuditLog};
use crate::model::{Claim, Federation, Id};
use crate::store::Workspace;
use crate::xml::Document;
use crate::{Error, ErrorCode, Result};

#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The folder of the keys.
    pub keys: PathBuf,
    /// Claims such as `load=40`, which the enforcement points take as coming with every request.
    pub conditions: Vec<String>,
    /// The leaks that a published contract may have and still be served, by name.
    pub accepted_leaks: Vec<String>,
    pub clock: Arc<dyn Fn() -> Timestamp + Send + Sync>,
}

impl Options {
    pub fn new(keys: impl Into<PathBuf>) -> Self {
        Self {
            keys: keys.into(),
            conditions: Vec::new(),
            accepted_leaks: Vec::new(),
            clock: Arc::new(Timestamp::now),
        }
    }
}

/// Where a SOAP message was sent.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Door {
    /// A domain's token service, or the federation's.
    Tokens { domain: Option<String> },
    /// A domain's decisions and loans.
    Authorization { domain: String },
    /// The enforcement point in front of a service.
    Service { domain: String, name: String, port: Option<String> },
}

/// A SOAP message, with the HTTP headers that bear on it.
#[derive(Debug, Clone, Copy)]
pub struct Post<'a> {
    pub content_type: &'a str,
    pub soap_action: Option<&'a str>,
    pub body: &'a [u8],
}

#[derive(Debug)]
pub enum Reply {
    Response(Response),
    /// The call is permitted, and goes on to the service.
    Forward(Forward),
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Response {
    pub status: u16,
    pub content_type: &'static str,
    pub body: String,
    /// Its entry in the log; `None` if the log could not be written.
    pub entry: Option<i64>,
}

/// Can be asked from several threads. Each request sees the workspace as it is then.
pub struct Runtime {
    options: Options,
    state: Mutex<(Workspace, Arc<Directory>)>,
    log: Mutex<AuditLog>,
}

/// One request, and the entry that it will leave in the log.
struct Session<'a> {
    runtime: &'a Runtime,
    directory: &'a Directory,
    fed: &'a Federation,
    /// Who answers: a domain, or [`Id::SETTINGS`] for the federation.
    party: Id,
    now: Timestamp,
    entry: AuditEntry,
    logged: Logged,
}

/// A request that changes the workspace is logged before it takes effect; others, at their end.
#[derive(Clone, Copy)]
enum Logged {
    NotYet,
    As(i64),
    Failed,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Runtime {
    /// Makes the keys that are missing, and the log if there is none.
    pub fn open(workspace: &Path, options: Options) -> Result<Self> {
        let mut workspace = Workspace::open(workspace)?;
        let directory = Directory::of(&mut workspace, &options)?;
        let log = Mutex::new(AuditLog::open(workspace.path())?);
        Ok(Self { options, state: Mutex::new((workspace, Arc::new(directory))), log })
    }

    /// Fails rather than answer from a state that is out of date.
    fn directory(&self) -> Result<Arc<Directory>> {
        let (workspace, directory) = &mut *lock(&self.state);
        workspace.refresh()?;
        if !Arc::ptr_eq(workspace.federation(), directory.access.federation()) {
            *directory = Arc::new(Directory::of(workspace, &self.options)?);
        }
        Ok(directory.clone())
    }

    fn session<'a>(&'a self, directory: &'a Directory, party: Id) -> Session<'a> {
        let (fed, now) = (directory.access.federation(), (self.options.clock)());
        let entry = AuditEntry { at: now, party: fed.name_of(party), ..AuditEntry::default() };
        Session { runtime: self, directory, fed, party, now, entry, logged: Logged::NotYet }
    }

    /// Nothing is issued or permitted unless the log has it.
    pub fn post(&self, door: &Door, post: Post) -> Reply {
        let mut soap = Soap::of_content_type(post.content_type);
        let mut entry = AuditEntry { at: (self.options.clock)(), ..AuditEntry::default() };
        let mut logged = Logged::NotYet;
        let mut answer = || {
            let directory = self.directory()?;
            let mut session = self.session(&directory, directory.keeper(door)?);
            let answer = session.answer(door, post, &mut soap);
            (entry, logged) = (session.entry, session.logged);
            answer
        };
        let answer = answer();
        if let Err(refusal) = &answer {
            let is_call = matches!(door, Door::Service { .. });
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
            (_, Err(error)) => Reply::Response(soap.fault(&error.into(), None)),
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
    /// Claims as the log tells them.
    fn told(&self, claims: &[Claim]) -> String {
        if claims.is_empty() { "no claims".into() } else { self.fed.claims_text(claims) }
    }

    /// `soap` becomes the message's own version, once that is known.
    fn answer(&mut self, door: &Door, post: Post, soap: &mut Soap) -> Answer<Reply> {
        let document = Document::parse(post.body).map_err(|error| {
            Refusal::invalid("The message is not well-formed XML.").because(error)
        })?;
        let message = Message::of(&document)?;
        *soap = message.soap;
        let (action, body) = match door {
            Door::Service { domain, name, port } => {
                let forward =
                    self.enforce(&format!("{domain}/{name}"), port.as_deref(), &message, post);
                return forward.map(Reply::Forward);
            }
            Door::Tokens { .. } => self.token_request(message.understood()?)?,
            Door::Authorization { .. } => self.authorization_request(message.understood()?)?,
        };
        Ok(Reply::Response(message.reply(&action, &body)))
    }
}

impl AuditEntry {
    /// Adds a clause to the detail.
    fn tell(&mut self, clause: impl AsRef<str>) {
        if !self.detail.is_empty() {
            self.detail += "; ";
        }
        self.detail += clause.as_ref();
    }
}
