//! Who signs bundles goes on record, so that the next bundle can be checked against it.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;

use super::importer::{BundleEffect, Importer};
use crate::base::{Error, Result};
use crate::formats::bundle::{Bundle, is_for_bundles};
use crate::model::{Certificate, Federation, Id, Purpose};

fn on_record(fed: &Federation) -> Vec<(Id, Certificate)> {
    let all = fed.all::<Certificate>().filter(|(_, own)| is_for_bundles(own));
    all.map(|(id, own)| (id, own.clone())).collect()
}

/// Leaves just these two on record for bundles: `present` through the day `until`, and `next`.
pub(crate) fn announce(
    fed: &mut Federation,
    [present, next]: [&Certificate; 2],
    until: Date,
    now: Timestamp,
) -> Result<String> {
    let for_bundles = |own: &Certificate, until| Certificate {
        owner: None,
        purpose: Purpose::Bundles,
        until,
        ..own.clone()
    };
    let (present, next) = (for_bundles(present, Some(until)), for_bundles(next, None));
    if present.is_same_trust(&next) {
        return Err(Error::invalid("the next certificate is the present one")
            .hint("Make a new key (`entente keygen`), and give its certificate."));
    }
    if present.has_lapsed(now) {
        return Err(Error::invalid(format!("{until} is over"))
            .hint("Give a day by which every member will have imported the announcement."));
    }
    let facts = next.facts()?;
    if TimeZone::UTC.to_datetime(facts.expires).date() <= until {
        let message = format!("the next certificate expires on {}", facts.expires.strftime("%F"));
        return Err(Error::invalid(message).hint(format!("Give one that lasts beyond {until}.")));
    }
    put_on_record(fed, &[present, next])?;
    Ok(format!(
        "Announce {} as the signer of bundles, and the only one after {until}",
        facts.subject
    ))
}

fn put_on_record(fed: &mut Federation, signers: &[Certificate]) -> Result<()> {
    for (id, old) in on_record(fed) {
        match signers.iter().find(|new| new.is_same_trust(&old)) {
            Some(new) => fed.put(id, new.clone().into()),
            None => drop(fed.remove(id, true)?),
        }
    }
    let known = on_record(fed);
    for new in signers.iter().filter(|new| !known.iter().any(|(_, old)| old.is_same_trust(new))) {
        fed.add(new.clone());
    }
    Ok(())
}

impl Importer<'_> {
    pub(super) fn signers(&mut self, bundle: &Bundle) -> Result<()> {
        let signer = Certificate::from_der(None, Purpose::Bundles, &bundle.certificate)?;
        let known = Vec::from_iter(on_record(self.fed).into_iter().map(|(_, own)| own));
        let is_known = known.iter().any(|own| own.is_same_trust(&signer));
        let signers = match &bundle.content.signers[..] {
            // An older bundle must not take an announcement back.
            listed if is_known && (listed.is_empty() || self.report.is_older) => return Ok(()),
            [] => std::slice::from_ref(&signer),
            listed => listed,
        };
        if !is_known && !known.is_empty() {
            self.warn(
                "This bundle has another signer than the last one, and takes its place on record.",
            );
        }
        for new in signers.iter().filter(|new| !known.contains(new)) {
            let facts = new.facts()?;
            let until = new.until.map(|day| format!(", until {day}")).unwrap_or_default();
            let (effect, what, fingerprint) = match known.iter().any(|own| own.is_same_trust(new)) {
                true => (BundleEffect::Change, "the signer of bundles", None),
                false if !new.is_same_trust(&signer) => {
                    (BundleEffect::Add, "a further signer of bundles", Some(facts.fingerprint))
                }
                false if known.is_empty() => (BundleEffect::Add, "the signer of bundles", None),
                false => (BundleEffect::Change, "the signer of bundles", None),
            };
            let fingerprint = fingerprint.map(|it| format!(", SHA-256 {it}")).unwrap_or_default();
            self.tell(effect, what, format!("{}{until}{fingerprint}", facts.subject));
        }
        let is_dropped = |old: &&Certificate| !signers.iter().any(|new| new.is_same_trust(old));
        for old in known.iter().filter(|_| is_known).filter(is_dropped) {
            self.tell(BundleEffect::Remove, "a signer of bundles", old.facts()?.subject);
        }
        put_on_record(self.fed, signers)
    }
}
