use std::path::{Path, PathBuf};

use entente_core::changes::negotiation::{ChangeDraft, RowDraft};
use entente_core::model::{Federation, Purpose, Side, Subject, SubjectKind};
use entente_core::operations::keys::read_certificate;
use entente_core::operations::members::changes_not_agreed;
use entente_core::operations::proposals::{Round, differences};
use entente_core::operations::workspace::read_federation;
use entente_core::{Error, ErrorCode, Result};

use super::sending::Sending;
use crate::output::{Answer, Output};

const EXAMPLE: &str = "\
Examples:
  entente propose iug.entente --border IUG --admits --key keys/key.pem --out proposal.xml
  entente propose iug.entente --contracts IUG --offer HelloService \\
    --key keys/key.pem --out proposal.xml
  entente propose cus.entente --outbound CUS --add 'role=chief -> function=director' \\
    --key keys/key.pem --out proposal.xml";

/// Propose changes to the other side, as a signed file; what is in force stays as it is
///
/// The file holds only the changes, the attributes that they mention and your comments.
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
#[command(group = clap::ArgGroup::new("subject").required(true).args(["outbound", "agreement", "attributes", "contracts", "border", "token_services", "rollover"]))]
#[command(group = clap::ArgGroup::new("changes").required(true).multiple(true).args(["add", "remove", "from", "in_force", "not_agreed", "offer", "withdraw", "border", "add_scope", "remove_scope", "add_cert", "remove_cert", "next_cert"]))]
pub struct Propose {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// About this domain's outbound table, between it and the federation
    #[arg(long, value_name = "DOMAIN")]
    outbound: Option<String>,
    /// About what the provider accepts from the partner
    #[arg(long, num_args = 2, value_names = ["PROVIDER", "PARTNER"], requires = "side")]
    agreement: Vec<String>,
    /// About the federated attributes, between this domain and the federation
    #[arg(long, value_name = "DOMAIN")]
    attributes: Option<String>,
    /// About this domain's promoted contracts, for the federation to publish
    #[arg(long, value_name = "DOMAIN")]
    contracts: Option<String>,
    /// This domain's border summary: what its tables do as a whole, in federated attributes alone
    #[arg(long, value_name = "DOMAIN", conflicts_with_all = ["add", "remove", "from", "in_force"])]
    border: Option<String>,
    /// With --border: also say whom the domain's published actions admit
    #[arg(long, conflicts_with_all = ["outbound", "agreement", "attributes", "contracts", "token_services", "rollover"])]
    admits: bool,
    /// About this domain's token services and their certificates; --add and --remove take addresses
    #[arg(long, value_name = "DOMAIN")]
    token_services: Option<String>,
    /// With --token-services: a scope of the domain, such as north.example
    #[arg(long, value_name = "SCOPE")]
    add_scope: Vec<String>,
    /// With --token-services: one that is no longer its own
    #[arg(long, value_name = "SCOPE")]
    remove_scope: Vec<String>,
    /// With --token-services: a certificate that signs the domain's tokens
    #[arg(long, value_name = "FILE")]
    add_cert: Vec<PathBuf>,
    /// With --token-services: one that no longer does
    #[arg(long, value_name = "FILE|FINGERPRINT")]
    remove_cert: Vec<PathBuf>,
    /// Announce the key that you will sign with next, between this domain and the federation
    #[arg(long, value_name = "DOMAIN", requires = "next_cert")]
    rollover: Option<String>,
    /// With --rollover: the domain that is the other side, in the federation's place
    #[arg(long, value_name = "DOMAIN", conflicts_with_all = ["outbound", "agreement", "attributes", "contracts", "border", "token_services"])]
    with: Option<String>,
    /// With --rollover: the certificate of your next key. Sign with the present one
    #[arg(long, value_name = "FILE", requires = "until")]
    next_cert: Option<PathBuf>,
    /// With --next-cert: the last day, in UTC, on which the present certificate counts too
    #[arg(long, value_name = "DAY", requires = "next_cert")]
    until: Option<String>,
    /// Whom you speak for: a domain, or `federation` [default: DOMAIN]
    #[arg(long = "as", value_name = "NAME")]
    side: Option<String>,
    /// A row to add, such as 'role=officer and years>=5 -> function=director'
    #[arg(long, value_name = "ROW")]
    add: Vec<String>,
    /// A row to remove
    #[arg(long, value_name = "ROW")]
    remove: Vec<String>,
    /// With --contracts: a service whose contract to send, as it promotes now
    #[arg(long, value_name = "NAME", requires = "contracts")]
    offer: Vec<String>,
    /// With --contracts: a service that the federation should no longer offer
    #[arg(long, value_name = "NAME", requires = "contracts")]
    withdraw: Vec<String>,
    /// Let a contract go although this local name shows in it
    #[arg(long, value_name = "NAME", requires = "offer")]
    accept_leak: Vec<String>,
    /// Whatever differs on the subject in this edited description: rows, attributes, terms
    #[arg(long, value_name = "FED")]
    from: Option<PathBuf>,
    /// All that this workspace has in force on the subject, for a side that lacks it. What they
    /// reject or counter then ends here too
    #[arg(long)]
    in_force: bool,
    /// How the table differs here from what was last agreed
    #[arg(long, conflicts_with_all = ["in_force", "attributes", "contracts", "border", "token_services", "rollover"])]
    not_agreed: bool,
    #[arg(long, default_value = "", hide_default_value = true)]
    title: String,
    #[command(flatten)]
    sending: Sending,
}

impl Propose {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut workspace = self.sending.open(&self.workspace, output)?;
        let (fed, subject) = (workspace.federation(), self.subject(workspace.federation())?);
        let (side, changes) = (self.side(fed, subject)?, self.changes(fed, subject)?);
        let round = Round::propose(fed, subject, side, &self.title, changes)?;
        self.sending.send(output, &mut workspace, round)
    }

    fn subject(&self, fed: &Federation) -> Result<Subject> {
        let (kind, domain, provider) = match (&self.outbound, self.agreement.as_slice()) {
            (_, [provider, partner, ..]) => {
                (SubjectKind::Agreement, partner.as_str(), Some(fed.find_domain(provider)?))
            }
            (Some(domain), _) => (SubjectKind::Outbound, domain.as_str(), None),
            _ if let Some(domain) = &self.contracts => {
                (SubjectKind::Contracts, domain.as_str(), None)
            }
            _ if let Some(domain) = &self.border => (SubjectKind::Border, domain.as_str(), None),
            _ if let Some(domain) = &self.token_services => {
                (SubjectKind::TokenServices, domain.as_str(), None)
            }
            _ if let Some(domain) = &self.rollover => {
                let other = self.with.as_ref().map(|name| fed.find_domain(name)).transpose()?;
                (SubjectKind::Rollover, domain.as_str(), other)
            }
            _ => (SubjectKind::Attributes, self.attributes.as_deref().unwrap_or_default(), None),
        };
        Ok(Subject { kind, domain: fed.find_domain(domain)?, provider })
    }

    fn side(&self, fed: &Federation, subject: Subject) -> Result<Side> {
        let (domain, host) =
            (fed.name_of(subject.domain), subject.provider.map(|provider| fed.name_of(provider)));
        let is_federation = |name| name == "federation" || name == fed.settings().name;
        match self.side.as_deref().unwrap_or(&domain) {
            name if name == domain => Ok(Side::Domain),
            name if host.as_ref().map_or(is_federation(name), |it| it == name) => Ok(Side::Host),
            name => {
                let host = host.as_deref().unwrap_or("federation");
                Err(Error::new(ErrorCode::Unknown, format!("`{name}` is no side of this proposal"))
                    .hint(format!("Choose `{domain}` or `{host}`.")))
            }
        }
    }

    fn changes(&self, fed: &Federation, subject: Subject) -> Result<Vec<ChangeDraft>> {
        let mut changes = Vec::from_iter(self.in_force.then_some(ChangeDraft::InForce));
        changes.extend(self.border.as_ref().map(|_| ChangeDraft::Border { admits: self.admits }));
        if self.not_agreed {
            changes.extend(changes_not_agreed(fed, subject)?);
        }
        if let Some(edited) = &self.from {
            changes.extend(differences(fed, subject, &*read_federation(edited)?)?);
        }
        for (texts, listed) in [(&self.remove, false), (&self.add, true)] {
            for text in texts {
                changes.push(listing(fed, subject, text, listed)?);
            }
        }
        for (scopes, listed) in [(&self.remove_scope, false), (&self.add_scope, true)] {
            changes
                .extend(scopes.iter().cloned().map(|scope| ChangeDraft::Scope { scope, listed }));
        }
        changes.extend(self.certificates()?);
        let prefix = format!("{}/", fed.name_of(subject.domain));
        let own_name = |name: &String| name.strip_prefix(&prefix).unwrap_or(name).to_owned();
        changes.extend(
            self.withdraw.iter().map(own_name).map(|service| ChangeDraft::Withdrawal { service }),
        );
        for service in self.offer.iter().map(own_name) {
            changes.push(ChangeDraft::Contract { service, accepted: self.accept_leak.clone() });
        }
        Ok(changes)
    }

    fn certificates(&self) -> Result<Vec<ChangeDraft>> {
        let read = |path: &Path| read_certificate(path, None, Purpose::Tokens).map(|it| it.base64);
        let mut changes = Vec::new();
        for path in &self.add_cert {
            changes.push(ChangeDraft::Certificate { certificate: read(path)?, listed: true });
        }
        for named in &self.remove_cert {
            let certificate =
                if named.exists() { read(named)? } else { named.display().to_string() };
            changes.push(ChangeDraft::Certificate { certificate, listed: false });
        }
        if let Some((path, until)) = self.next_cert.as_ref().zip(self.until.clone()) {
            changes.push(ChangeDraft::Rollover { next: read(path)?, until });
        }
        Ok(changes)
    }
}

/// The change that `--add` asks for, or `--remove`.
fn listing(fed: &Federation, subject: Subject, text: &str, listed: bool) -> Result<ChangeDraft> {
    if subject.kind == SubjectKind::TokenServices {
        return Ok(ChangeDraft::TokenService { address: text.to_owned(), listed });
    }
    let row = Some(RowDraft::read(fed, subject, text)?);
    let (before, after) = if listed { (None, row) } else { (row, None) };
    Ok(ChangeDraft::Row { before, after })
}
