//! Workspaces that know of each other only by the files that travel between them.

use std::sync::{Arc, LazyLock};

use entente_core::analysis::access::{Access, Finding};
use entente_core::base::signing::{Signer, generate_key};
use entente_core::changes::Edit;
use entente_core::changes::negotiation::{self, ChangeDraft, NegotiationStep};
use entente_core::contract::Contract;
use entente_core::formats::bundle::{self, SignedBundle};
use entente_core::formats::description;
use entente_core::formats::proposal::IncomingProposal;
use entente_core::io::files;
use entente_core::model::*;
use jiff::Timestamp;

static SIGNER: LazyLock<Signer> = LazyLock::new(|| {
    let (folder, key) =
        (tempfile::tempdir().unwrap(), generate_key("all", Timestamp::now()).unwrap());
    std::fs::write(folder.path().join("key.pem"), key.key + &key.certificate).unwrap();
    files::read_signer(&folder.path().join("key.pem"), None, None).unwrap()
});

#[derive(Clone)]
pub struct Party(pub Federation);

impl Party {
    pub fn of(text: &str) -> Self {
        let read = description::read("", text.as_bytes(), &|_| Contract::from_files(Vec::new()));
        Self(read.unwrap_or_else(|error| panic!("{error}\n{text}")))
    }

    pub fn apply(&mut self, edit: Edit) {
        self.0 = self.0.edited(edit).unwrap().0;
    }

    pub fn access(&self) -> Access {
        Access::new(Arc::new(self.0.clone())).unwrap()
    }

    pub fn findings(&self, code: FindingCode) -> Vec<Finding> {
        let all = self.access().check(Timestamp::now()).findings;
        all.into_iter().filter(|finding| finding.code == code).collect()
    }

    pub fn subject(&self, kind: SubjectKind, domain: &str) -> Subject {
        Subject { kind, domain: self.0.find_domain(domain).unwrap(), provider: None }
    }

    /// Proposes to the operator, who accepts. Gives the two files.
    pub fn agree(
        &mut self,
        operator: &mut Self,
        subject: Subject,
        changes: Vec<ChangeDraft>,
    ) -> [String; 2] {
        let step =
            NegotiationStep::Start { subject, side: Side::Domain, title: String::new(), changes };
        self.apply(Edit::Negotiate { step });
        let offer = self.send_to(operator);
        let step = NegotiationStep::Answer {
            proposal: operator.last_proposal(),
            number: None,
            answer: Answer::Accept,
        };
        operator.apply(Edit::Negotiate { step });
        [offer, operator.send_to(self)]
    }

    pub fn send_summary(&mut self, operator: &mut Self, domain: &str) -> [String; 2] {
        let subject = self.subject(SubjectKind::Border, domain);
        self.agree(operator, subject, vec![ChangeDraft::Border { admits: false }])
    }

    fn last_proposal(&self) -> Id {
        self.0.all::<Proposal>().last().unwrap().0
    }

    fn send_to(&mut self, other: &mut Self) -> String {
        let outgoing =
            negotiation::outgoing(&self.0, self.last_proposal(), Timestamp::now()).unwrap();
        let (text, sent) = outgoing.sign(&SIGNER).unwrap();
        self.apply(sent);
        let incoming = IncomingProposal::read("", text.as_bytes()).unwrap();
        let fingerprint = incoming.certificate().unwrap().fingerprint;
        other.apply(incoming.receipt(Some(&fingerprint), Timestamp::now()));
        text
    }

    pub fn bundle(&self) -> Vec<u8> {
        bundle::export(&self.0, &SIGNER, Timestamp::now(), &[]).unwrap()
    }

    pub fn import(&mut self, bundle: &[u8]) {
        let signed = SignedBundle::read("", bundle).unwrap();
        let fingerprint = signed.summary().unwrap().signer.fingerprint;
        self.apply(Edit::ImportBundle {
            bundle: Arc::new(signed.confirmed(&fingerprint).unwrap()),
        });
    }
}
