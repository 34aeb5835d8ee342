//! XACML 3.0: each domain's policies, and stylesheets that restate them for a partner.

mod authorize;
mod elements;
mod expression;
mod policy;
mod stylesheet;
mod terms;

use self::expression::Writer;
pub(crate) use self::stylesheet::stylesheets;
use super::builder::ExportBuilder;
use super::checks::Logic;
use super::request::AUTHORIZE_FILE;
use crate::base::Result;

pub(super) fn policies(draft: &mut ExportBuilder, logic: &Logic) -> Result<()> {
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
