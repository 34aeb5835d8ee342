use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex};

use entente_core::base::signing::{KeyFiles, generate_key};
use entente_core::changes::Edit;
use entente_core::io::audit::{AuditLog, AuditQuery};
use entente_core::io::workspace::Workspace;
use entente_core::model::{Caller, Domain, Federation, Id, Record};
use entente_core::runtime::{AuditEntry, HomeTokenRequest, RuntimeOptions, TokenSubject};
use entente_gateway::{Config, Gateway};
use jiff::Timestamp;
use tempfile::TempDir;

pub const TRUST: &str = "http://docs.oasis-open.org/ws-sx/ws-trust/200512";
/// A Monday, within everyone's hours.
pub const MORNING: &str = "2027-03-01T10:00:00Z";

/// Made once, since making keys takes longer than all the rest.
static KEYS: LazyLock<Vec<KeyFiles>> = LazyLock::new(|| {
    (0..5).map(|n| generate_key(&format!("key {n}"), Timestamp::now()).unwrap()).collect()
});

pub struct Served {
    pub gateway: Gateway,
    pub fed: Arc<Federation>,
    config: Config,
    clock: Arc<Mutex<Timestamp>>,
    folder: TempDir,
}

pub fn example(name: &str) -> Arc<Federation> {
    let path =
        format!("{}/../../../fixtures/examples/{name}/federation.toml", env!("CARGO_MANIFEST_DIR"));
    entente_core::io::files::read_federation(path.as_ref()).unwrap()
}

/// An example after `edit` has changed its description.
pub fn edited(name: &str, edit: impl Fn(String) -> String) -> Arc<Federation> {
    let path =
        format!("{}/../../../fixtures/examples/{name}/federation.toml", env!("CARGO_MANIFEST_DIR"));
    described(&edit(std::fs::read_to_string(path).unwrap()))
}

pub fn described(text: &str) -> Arc<Federation> {
    let no_contract = |_: &str| entente_core::contract::Contract::from_files(Vec::new());
    Arc::new(
        entente_core::formats::description::read("test.toml", text.as_bytes(), &no_contract)
            .unwrap(),
    )
}

impl Served {
    pub fn of(fed: Arc<Federation>) -> Self {
        Self::with(fed, |_| {})
    }

    pub fn with(fed: Arc<Federation>, configure: impl FnOnce(&mut Config)) -> Self {
        let folder = TempDir::new().unwrap();
        let domains = fed.all::<Domain>().map(|(_, domain)| format!("domains/{}", domain.name));
        for (party, keys) in domains.chain(["federation".to_owned()]).zip(&*KEYS) {
            for (file, text) in [("key.pem", &keys.key), ("cert.pem", &keys.certificate)] {
                entente_core::io::files::write_file(
                    &folder.path().join(&party).join(file),
                    text.as_bytes(),
                )
                .unwrap();
            }
        }
        let clock = Arc::new(Mutex::new(MORNING.parse().unwrap()));
        let (mut config, time) = (Config::new(RuntimeOptions::new(folder.path())), clock.clone());
        config.options.clock = Arc::new(move || *time.lock().unwrap());
        config.listen.set_port(0);
        configure(&mut config);
        Workspace::create(&workspace_in(folder.path()), &fed).unwrap();
        let gateway = Gateway::start(&workspace_in(folder.path()), config.clone()).unwrap();
        Self { gateway, fed, config, clock, folder }
    }

    pub fn restart(&mut self) {
        self.gateway =
            Gateway::start(&workspace_in(self.folder.path()), self.config.clone()).unwrap();
    }

    pub fn set_time(&self, time: Timestamp) {
        *self.clock.lock().unwrap() = time;
    }

    pub fn workspace(&self) -> PathBuf {
        workspace_in(self.folder.path())
    }

    /// As another program would.
    pub fn edit(&self, edit: Edit) {
        Workspace::open(&workspace_in(self.folder.path())).unwrap().apply(edit).unwrap();
    }

    /// Changes one record, as it is now.
    pub fn update(&self, id: Id, change: impl FnOnce(&mut Record)) {
        let workspace = Workspace::open(&workspace_in(self.folder.path())).unwrap();
        let before = Box::new(workspace.federation().record(id).unwrap().clone());
        let mut after = before.clone();
        change(&mut after);
        self.edit(Edit::Update { id, before, after });
    }

    /// The folder of the keys.
    pub fn keys(&self) -> &Path {
        self.folder.path()
    }

    pub fn log(&self, query: &AuditQuery) -> Vec<AuditEntry> {
        AuditLog::search(&workspace_in(self.folder.path()), query).unwrap()
    }

    /// The home token of a user, or the credential of a service.
    pub fn first(&self, name: &str) -> String {
        let user = self.fed.find_user(name).map(|user| TokenSubject::Person(Caller::User { user }));
        let holder =
            user.unwrap_or_else(|_| TokenSubject::Service(self.fed.find_service(name).unwrap()));
        self.gateway.runtime().first_token(&HomeTokenRequest::new(holder)).unwrap()
    }

    pub fn post(&self, path: &str, token: &str, body: &str) -> String {
        let envelope = envelope(token, body);
        let agent = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .proxy(None)
            .build()
            .new_agent();
        let response =
            agent.post(self.gateway.url() + path).content_type("text/xml").send(envelope);
        response.unwrap().body_mut().read_to_string().unwrap()
    }

    /// The token, or else what the log says. `domain` is empty for the federation.
    pub fn issue(
        &self,
        domain: &str,
        token: &str,
        target: &str,
        further: &str,
    ) -> Result<String, String> {
        let path =
            if domain.is_empty() { "/sts".to_owned() } else { format!("/domains/{domain}/sts") };
        let body = format!(
            "<t:RequestSecurityToken xmlns:t='{TRUST}'><t:RequestType>{TRUST}/Issue</t:RequestType>\
             <AppliesTo>{target}</AppliesTo>{further}</t:RequestSecurityToken>"
        );
        self.token_in(&self.post(&path, token, &body))
    }

    /// The requester's token for the service, or else what the log says.
    pub fn decide(&self, service: &str, action: &str, token: &str) -> Result<String, String> {
        let body = format!(
            "<AuthorizationDecision xmlns='urn:entente:gateway'><Service action='{action}'>{service}</Service>\
             <Credential>{token}</Credential></AuthorizationDecision>"
        );
        let path = format!("/domains/{}/authorization", service.split('/').next().unwrap());
        self.token_in(&self.post(&path, &self.first(service), &body))
    }

    pub fn token_in(&self, reply: &str) -> Result<String, String> {
        const END: &str = "</saml:Assertion>";
        let span = reply.find("<saml:Assertion").zip(reply.find(END));
        span.map(|(start, end)| reply[start..end + END.len()].to_owned())
            .ok_or_else(|| self.log(&AuditQuery::default())[0].detail.clone())
    }
}

/// `token` is all that the `Security` header holds.
pub fn envelope(token: &str, body: &str) -> String {
    format!(
        "<s:Envelope xmlns:s='http://schemas.xmlsoap.org/soap/envelope/'><s:Header><o:Security \
             xmlns:o='http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd'>\
             {token}</o:Security></s:Header><s:Body>{body}</s:Body></s:Envelope>"
    )
}

fn workspace_in(folder: &Path) -> PathBuf {
    folder.join("served.entente")
}

/// The text between two marks.
pub fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).unwrap().1.split_once(end).unwrap().0
}

#[track_caller]
pub fn assert_refused(answer: Result<String, String>, why: &str) {
    let logged = answer.unwrap_err();
    assert!(logged.contains(why), "`{why}` is not in: {logged}");
}
