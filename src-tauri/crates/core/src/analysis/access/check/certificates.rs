//! Parties whose certificates have ended, or soon will.

use std::collections::BTreeMap;

use jiff::{SignedDuration, Timestamp};

use super::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::base::Keyword;
use crate::model::{Acceptance, Certificate, FindingCode, Id, Purpose};

const NOTICE: SignedDuration = SignedDuration::from_hours(60 * 24);

impl Access {
    /// Of a party's certificates for one purpose, only the one that lasts longest matters.
    pub(super) fn certificate_endings(&self, now: Timestamp) -> Vec<Finding> {
        let mut longest = BTreeMap::new();
        for (id, own) in self.fed.all::<Certificate>() {
            let Ok(end) = own.last_moment() else { continue };
            let known = longest.entry((own.owner, own.purpose.word())).or_insert((end, id, own));
            if end > known.0 {
                *known = (end, id, own);
            }
        }
        let soon = now.checked_add(NOTICE).unwrap_or(Timestamp::MAX);
        let ending = longest.into_values().filter(|&(end, ..)| end <= soon);
        ending.map(|(end, id, own)| self.certificate_ending(id, own, end, now)).collect()
    }

    fn certificate_ending(
        &self,
        id: Id,
        own: &Certificate,
        end: Timestamp,
        now: Timestamp,
    ) -> Finding {
        let (code, tense) = match end < now {
            true => (FindingCode::CertificateEnded, "ended"),
            false => (FindingCode::CertificateEnding, "ends"),
        };
        let message = format!(
            "The {} ({}) {tense} on {}, and none on record lasts longer.",
            self.fed.describe(id),
            own.facts().map(|facts| facts.subject).unwrap_or_default(),
            end.strftime("%F")
        );
        let hint = match own.purpose {
            Purpose::Tokens => {
                "Put the next one on record, such as by importing the token service's metadata again."
            }
            Purpose::Proposals => "Have its owner announce the next one, or confirm a new key.",
            Purpose::Bundles => {
                "The federation announces the next one (`entente bundle announce`), and members import that bundle."
            }
        };
        let key = Acceptance { domain: own.owner, ..Acceptance::of(code) };
        Finding { records: vec![id], ..self.keyed(Finding::new(code, message, hint), key) }
    }
}
