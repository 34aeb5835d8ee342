//! XACML 3.0: each domain's policies, and stylesheets that restate them for a partner.

mod authorize;
mod elements;
mod expression;
mod policy;
mod stylesheet;
mod terms;

use self::authorize::AUTHORIZE_FILE;
use self::expression::Writer;
pub(crate) use self::stylesheet::XSLT;
use super::builder::ExportBuilder;
use super::checks::Logic;
use super::exporter::{ExportFormatInfo, ExportKind, Exporter};
use crate::base::Result;

pub(crate) const XACML: Exporter = Exporter {
    info: ExportFormatInfo {
        title: "XACML 3.0",
        kind: ExportKind::Policies,
        purpose: "Policies for a decision point",
        writes: "XACML 3.0 policies for each domain's services",
        usage: "Load policy.xml as the root policy of the domain's decision point. If partners \
            entrust services to the domain, authorize.xml says whom it sends to them.",
        tested: Some("the OASIS schema and an evaluator of our own, not a real decision point."),
    },
    write: policies,
    of_agreements: Some((AUTHORIZE_FILE, AUTHORIZE_FILE)),
};

fn policies(draft: &mut ExportBuilder, logic: &Logic) -> Result<()> {
    let guards = draft.access.guards();
    draft.note(
        "Each request must say by which route the caller came (urn:entente:xacml:route), and \
         under an agreement from which domain (urn:entente:xacml:origin). One that does not is denied.",
    );
    for domain in draft.domains() {
        let mut writer = Writer::new(draft, logic);
        let own = policy::policy_set(&mut writer, domain, &guards)?;
        let entrusted = authorize::policy_set(&mut writer, domain, &guards)?;
        draft.xml_file(domain, "policy.xml", own.document());
        if let Some(entrusted) = entrusted {
            draft.xml_file(domain, AUTHORIZE_FILE, entrusted.document());
        }
    }
    Ok(())
}
