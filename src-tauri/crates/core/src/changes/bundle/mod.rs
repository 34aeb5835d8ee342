//! Brings a workspace up to a bundle. What the workspace's own records use is never taken away.

mod attributes;
mod deprecations;
mod importer;
mod members;
mod services;
mod signers;

use std::sync::Arc;

use jiff::Timestamp;

use self::importer::Importer;
pub use self::importer::{BundleChange, BundleEffect, BundleImport};
pub(crate) use self::signers::announce;
use crate::base::text::listing;
use crate::base::{Error, Result};
use crate::formats::bundle::{Bundle, check_counts};
use crate::model::{Federation, Id, Settings};

/// The federation after [`Edit::ImportBundle`](crate::changes::Edit::ImportBundle), and what that
/// does. Fails where the edit would.
pub fn preview(
    fed: &Federation,
    bundle: &Arc<Bundle>,
    now: Timestamp,
) -> Result<(Federation, BundleImport)> {
    let (next, _) = fed.changed_by(|next| import(next, bundle).map(|it| it.summary))?;
    [fed, &next].into_iter().try_for_each(|fed| check_counts(fed, &bundle.certificate, now))?;
    let mut report = import(&mut fed.clone(), bundle)?;
    report.warnings.extend(report.bundle.expiry(now));
    Ok((next, report))
}

pub(crate) fn import(fed: &mut Federation, bundle: &Bundle) -> Result<BundleImport> {
    let (content, summary) = (&bundle.content, bundle.summary()?);
    let report = BundleImport {
        summary: format!("Import the bundle of {} from {:.0}", summary.federation, summary.date),
        bundle: summary,
        is_older: false,
        changes: Vec::new(),
        warnings: Vec::new(),
    };
    let mut importer = Importer { fed, report };
    importer.settings(&content.settings, content.date)?;
    importer.signers(bundle)?;
    let deprecated = importer.take_deprecations()?;
    importer.attributes(&content.attributes)?;
    importer.deprecations(content, deprecated)?;
    let received = importer.domains_from_bundles();
    importer.members(content.present_members());
    importer.services(&content.services)?;
    importer.summaries(content.present_members());
    content.members.iter().try_for_each(|members| importer.departures(members, &received))?;
    Ok(importer.report)
}

impl Importer<'_> {
    fn tell(&mut self, effect: BundleEffect, what: impl Into<String>, detail: impl Into<String>) {
        self.report.changes.push(BundleChange { effect, what: what.into(), detail: detail.into() });
    }

    fn changed(&mut self, what: String, detail: impl Into<String>) {
        self.tell(BundleEffect::Change, what, detail);
    }

    fn warn(&mut self, warning: impl Into<String>) {
        self.report.warnings.push(warning.into());
    }

    fn settings(&mut self, theirs: &Settings, date: Timestamp) -> Result<()> {
        let ours = self.fed.settings().clone();
        let is_bound = ours.bundle_date.is_some() || self.fed.publications().next().is_some();
        if is_bound && ours.name != theirs.name {
            let message = format!("this is a bundle of {}, not of {}", theirs.name, ours.name);
            return Err(Error::invalid(message).hint(
                "Open that federation's workspace. If it was renamed, rename it here first.",
            ));
        }
        if let Some(later) = ours.bundle_date.filter(|&known| known > date) {
            self.report.is_older = true;
            self.warn(format!(
                "This bundle, of {date}, is older than the last one imported, of {later}."
            ));
        }
        let metadata = |own: &Settings| own.metadata.clone().unwrap_or_else(|| "none".to_owned());
        for (what, old, new) in [
            ("name", &ours.name, &theirs.name),
            ("token service", &ours.token_service, &theirs.token_service),
            ("metadata address", &metadata(&ours), &metadata(theirs)),
            ("dialect", &ours.dialect, &theirs.dialect),
        ] {
            if old != new {
                self.changed(format!("the federation's {what}"), format!("{old} → {new}"));
            }
        }
        let settings = Settings { bundle_date: Some(date), ..theirs.clone() };
        self.fed.change::<Settings>(Id::SETTINGS, |own| *own = settings)
    }

    /// Removes what the bundle lacks, unless something here uses it. Says whether it is gone.
    fn retire(&mut self, id: Id) -> Result<bool> {
        let (what, uses) = (self.fed.describe(id), self.fed.uses_of(id, None));
        if uses.is_empty() {
            self.tell(BundleEffect::Remove, what, "not in the bundle");
            return self.fed.remove(id, false).map(|_| true);
        }
        let users = listing(uses.iter().map(|user| format!("the {}", user.text)), 3);
        self.warn(format!("The {what} is not in the bundle. It stays, as it is used by {users}."));
        Ok(false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::access::Access;
    use crate::base::signing::{Signer, generate_key};
    use crate::formats::bundle::{SignedBundle, export, plan};
    use crate::formats::description;
    use crate::model::Border;

    const HOSPITAL: &str = r#"
        [federation]
        name = "Region"
        token_service = "urn:region"
        attributes = [{ name = "function", values = ["staff", "head"] }]
        [[domains]]
        name = "Hospital"
        attributes = [{ name = "role", values = ["nurse", "admin"] }]
        outbound = [{ when = ["role=nurse"], grant = "function=staff" }]
        inbound = [{ when = ["function=head"], grant = "role=admin" }]
    "#;

    /// The city turns any member's staff into heads.
    const OTHERS: &str = r#"
        [[domains]]
        name = "City"
        attributes = [{ name = "grade", values = ["caseworker"] }]
        outbound = [{ when = ["grade=caseworker"], grant = "function=head" }]
        inbound = [{ when = ["function=staff"], grant = "grade=caseworker" }]
        [[domains]]
        name = "School"
    "#;

    fn described(text: &str) -> Federation {
        description::read("f.toml", text.as_bytes(), &|_| Err(Error::invalid("none"))).unwrap()
    }

    fn host_with_summaries(domains: &[&str]) -> Federation {
        let mut host = described(&[HOSPITAL, OTHERS].concat());
        let access = Access::new(host.clone().into()).unwrap();
        for name in domains {
            let domain = host.find_domain(name).unwrap();
            let summary = access.border_summary(domain, false).unwrap();
            host.put_border(Border::new(domain, false, summary.into()));
        }
        host
    }

    fn imported(member: &Federation, host: &Federation) -> (Federation, Vec<String>) {
        let now = Timestamp::now();
        let keys = generate_key("Region", now).unwrap();
        let file = ("key.pem".to_owned(), (keys.key + &keys.certificate).into_bytes());
        let signer = Signer::from_files(&[file], None).unwrap();
        let zip = export(host, &signer, now, &[]).unwrap();
        let signed = SignedBundle::read("b.zip", &zip).unwrap();
        let bundle = signed.confirmed(&signer.facts().unwrap().fingerprint).unwrap();
        let (after, report) = preview(member, &bundle.into(), now).unwrap();
        let changes = report.changes.iter().filter(|it| !it.what.contains("signer"));
        (after, changes.map(|it| format!("{:?} {}", it.effect, it.what)).collect())
    }

    fn escalations(fed: &Federation) -> usize {
        Access::new(fed.clone().into()).unwrap().escalations().len()
    }

    #[test]
    fn a_partner_whose_attributes_were_typed_in_is_still_kept_elsewhere() {
        let city = "[[domains]]\nname = 'City'\nattributes = [{ name = 'post' }]";
        let typed = described(&[HOSPITAL, city].concat());
        let (member, _) = imported(&typed, &host_with_summaries(&[]));
        assert!(member.domains_not_summed_up().contains(&member.find_domain("City").unwrap()));
        assert_eq!(escalations(&imported(&member, &host_with_summaries(&["City"])).0), 1);
    }

    #[test]
    fn summaries_come_and_go_with_the_bundle_but_never_over_a_domain_kept_here() {
        let (alone, host) = (described(HOSPITAL), host_with_summaries(&["Hospital", "City"]));
        assert_eq!(plan(&host).unwrap().warnings[1], "Listed without a border summary: School.");
        let (member, changes) = imported(&alone, &host);
        let expected = [
            "Add domain City",
            "Add domain School",
            "Add border summary of City",
            "Skip border summary of Hospital",
        ];
        assert_eq!(changes, expected);
        let summary = |fed: &Federation| {
            fed.border_of(fed.find_domain("City").unwrap()).unwrap().1.summary.clone()
        };
        assert_eq!(summary(&member), summary(&host));
        assert_eq!(imported(&member, &host).1, ["Skip border summary of Hospital"]);

        let (later, changes) = imported(&member, &host_with_summaries(&[]));
        assert_eq!(changes, ["Remove border summary of City"]);
        assert_eq!([&alone, &member, &later].map(escalations), [0, 1, 0]);
    }
}
