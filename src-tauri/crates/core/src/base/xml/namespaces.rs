//! The vocabularies that contracts use, in all their generations.

use std::sync::LazyLock;

use super::document::Element;

pub(crate) const WSDL_1: &str = "http://schemas.xmlsoap.org/wsdl/";
const WSDL_2: [&str; 2] = ["http://www.w3.org/ns/wsdl", "http://www.w3.org/2006/01/wsdl"];
const SCHEMA: [&str; 3] = [
    "http://www.w3.org/2001/XMLSchema",
    "http://www.w3.org/2000/10/XMLSchema",
    "http://www.w3.org/1999/XMLSchema",
];
const POLICY: [&str; 4] = [
    "http://schemas.xmlsoap.org/ws/2004/09/policy",
    "http://www.w3.org/ns/ws-policy",
    "http://www.w3.org/2006/07/ws-policy",
    "http://schemas.xmlsoap.org/ws/2002/12/policy",
];
pub(crate) const SECURITY_POLICY_1_1: &str = "http://schemas.xmlsoap.org/ws/2005/07/securitypolicy";
pub(crate) const SECURITY_POLICY_1_2: &str =
    "http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702";
pub(crate) const TRUST_2005: &str = "http://schemas.xmlsoap.org/ws/2005/02/trust";
pub(crate) const TRUST_1_3: &str = "http://docs.oasis-open.org/ws-sx/ws-trust/200512";
pub(crate) const ADDRESSING: &str = "http://www.w3.org/2005/08/addressing";
pub(crate) const METADATA_EXCHANGE: &str = "http://schemas.xmlsoap.org/ws/2004/09/mex";
pub(crate) const SIGNATURE: &str = "http://www.w3.org/2000/09/xmldsig#";
pub(crate) const WEBLOGIC: &str = "http://www.bea.com/wls90/security/policy";
const METRO_CONFIGURATION: [&str; 4] = [
    "http://schemas.sun.com/2006/03/wss/server",
    "http://schemas.sun.com/2006/03/wss/client",
    "http://schemas.sun.com/ws/2006/05/trust/server",
    "http://schemas.sun.com/ws/2006/05/trust/client",
];

pub(crate) fn is_wsdl(namespace: &str) -> bool {
    namespace == WSDL_1 || WSDL_2.contains(&namespace)
}

pub(crate) fn is_schema(namespace: &str) -> bool {
    SCHEMA.contains(&namespace)
}

pub(crate) fn is_policy(namespace: &str) -> bool {
    POLICY.contains(&namespace)
}

/// Drafts of the OASIS version are in use too.
pub(crate) fn is_security_policy(namespace: &str) -> bool {
    namespace.trim_end_matches('/') == SECURITY_POLICY_1_1
        || namespace.starts_with("http://docs.oasis-open.org/ws-sx/ws-securitypolicy/")
}

pub(crate) fn is_trust(namespace: &str) -> bool {
    namespace.trim_end_matches('/') == TRUST_2005
        || namespace.starts_with("http://docs.oasis-open.org/ws-sx/ws-trust/")
}

/// The namespace that this one respells: with `https://`, other capitals, or a slash more or less.
pub(crate) fn respelled(namespace: &str) -> Option<&'static str> {
    fn core(namespace: &str) -> &str {
        let rest = namespace.trim_ascii().split_once('/').map_or("", |(_, rest)| rest);
        let rest = rest.trim_matches(['/', '#']);
        rest.strip_prefix("www.").unwrap_or(rest)
    }
    static KNOWN: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
        let security = [SECURITY_POLICY_1_1, SECURITY_POLICY_1_2, TRUST_2005, TRUST_1_3];
        let all = [WSDL_1].into_iter().chain(WSDL_2).chain(POLICY).chain(security).chain(SCHEMA);
        all.map(|known| (core(known), known)).collect()
    });
    let is_read = [is_wsdl, is_policy, is_security_policy, is_trust, is_schema];
    let own = (!is_read.iter().any(|is| is(namespace))).then(|| core(namespace))?;
    KNOWN.iter().find(|(known, _)| known.eq_ignore_ascii_case(own)).map(|&(_, known)| known)
}

impl Element<'_> {
    /// The product whose own settings this assertion holds. They ask nothing of callers.
    pub(crate) fn configures(self) -> Option<&'static str> {
        match METRO_CONFIGURATION.contains(&self.namespace()) {
            true => Some("Metro"),
            false => self.is_named("RampartConfig").then_some("Rampart"),
        }
    }

    #[inline]
    pub(crate) fn is(self, vocabulary: fn(&str) -> bool, name: &str) -> bool {
        self.is_named(name) && vocabulary(self.namespace())
    }

    pub(crate) fn is_in(self, namespace: &str, name: &str) -> bool {
        self.is_named(name) && self.namespace() == namespace
    }

    pub(crate) fn is_policy_expression(self) -> bool {
        self.is(is_policy, "Policy") || self.is(is_policy, "PolicyReference")
    }

    /// Whether a caller needs to meet only one of its children.
    pub(crate) fn is_choice(self) -> bool {
        self.is(is_policy, "ExactlyOne")
            || self.is(is_policy, "OneOrMore")
            || (self.is_in(WEBLOGIC, "SupportedTokens") && self.children().next().is_some())
    }

    /// Whether what is inside speaks of something else than this service: prose, or an issuer's
    /// own metadata.
    pub(crate) fn is_aside(self) -> bool {
        self.is(is_wsdl, "documentation")
            || self.is(is_schema, "annotation")
            || self.is(is_security_policy, "Issuer")
    }
}

/// WS-Federation's dialect is the only one whose namespace is not the dialect itself.
pub(crate) fn claim_namespace(dialect: &str) -> &str {
    dialect.strip_suffix("/authclaims").filter(|rest| rest.ends_with("/200706")).unwrap_or(dialect)
}
