//! Planning the token service that metadata describes, and its certificates.

use jiff::Timestamp;

use super::builder::{PlanBuilder, THERE_ALREADY};
use super::request::PlanEffect;
use crate::base::Result;
use crate::base::signing::chain;
use crate::formats::import::{ImportPart, host_of};
use crate::model::{Certificate, Domain, Purpose};

impl PlanBuilder {
    /// Trust is given to one issuer at a time, and only in a domain.
    pub(super) fn take_token_service(
        &mut self,
        part: &ImportPart,
        is_alone: bool,
        now: Timestamp,
    ) -> Result<()> {
        if let Some(end) = part.valid_until.filter(|&end| end < now) {
            let day = end.strftime("%F");
            self.notes.push(format!("The metadata of {} expired on {day}.", part.title));
        }
        for (name, why) in part.left_out.iter().filter(|_| is_alone) {
            self.skip("token service", name, why);
        }
        let Some(domain) = self.owner.filter(|_| is_alone) else {
            for address in &part.token_services {
                let reason = "is taken only from one entity, into a domain";
                self.skip("token service", address, reason);
            }
            return Ok(());
        };
        let own = self.fed.require::<Domain>(domain)?;
        if let Some(other) = part.other_tenant(own) {
            self.notes.push(format!(
                "{} has the token service {other}, also on {}. If this is another tenant, import it as a new domain: otherwise its users count as {0}'s.",
                own.name,
                host_of(other)
            ));
        }
        for address in &part.token_services {
            if self.fed.require::<Domain>(domain)?.token_services.contains(address) {
                self.skip("token service", address, THERE_ALREADY);
            } else {
                self.fed.change::<Domain>(domain, |it| it.token_services.push(address.clone()))?;
                self.report(PlanEffect::Add, "token service", address, "");
                let others = self.fed.all::<Domain>().filter(|(id, _)| *id != domain);
                let sharing = others.filter(|(_, other)| other.token_services.contains(address));
                let note =
                    |(_, it): (_, &Domain)| format!("{} has this token service too.", it.name);
                self.notes.extend(sharing.map(note));
            }
        }
        self.take_certificates(part, now)
    }

    fn take_certificates(&mut self, part: &ImportPart, now: Timestamp) -> Result<()> {
        const KIND: &str = "certificate";
        let keys = Vec::from_iter(part.keys.iter().map(|text| chain::certificates(text)));
        let all = Vec::from_iter(keys.iter().flatten().flatten().map(Vec::as_slice));
        for key in &keys {
            if key.is_empty() || key.contains(&None) {
                self.skip(KIND, "unreadable", "is not an X.509 certificate");
                self.notes
                    .push("A signing certificate cannot be read, and is left out.".to_owned());
            }
            for der in key.iter().flatten() {
                let certificate = Certificate::from_der(self.owner, Purpose::Tokens, der)?;
                let facts = certificate.facts()?;
                if chain::is_authority(der, key, &all) {
                    self.skip(KIND, &facts.subject, "is an authority, and not the signer");
                } else if self
                    .fed
                    .all::<Certificate>()
                    .any(|(_, known)| known.is_same_trust(&certificate))
                {
                    self.skip(KIND, &facts.subject, THERE_ALREADY);
                } else {
                    let tense = if facts.expires < now { "expired" } else { "expires" };
                    let day = facts.expires.strftime("%F");
                    let detail = format!("{tense} {day}, SHA-256 {}", facts.fingerprint);
                    self.add(certificate, None);
                    self.report(PlanEffect::Add, KIND, &facts.subject, detail);
                    self.notes.push(
                        "The metadata's signature is not checked: confirm each fingerprint with its owner."
                            .to_owned(),
                    );
                }
            }
        }
        Ok(())
    }
}
