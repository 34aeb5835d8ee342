//! The vocabularies that contracts use, in all their generations.

use crate::xml::Element;

pub(super) const WSDL_1: &str = "http://schemas.xmlsoap.org/wsdl/";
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
const ANONYMOUS: [&str; 3] = [
    "http://www.w3.org/2005/08/addressing/anonymous",
    "http://schemas.xmlsoap.org/ws/2004/08/addressing/role/anonymous",
    // What WCF writes for the same thing.
    "http://schemas.microsoft.com/2005/12/ServiceModel/Addressing/Anonymous",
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

pub(crate) fn is_anonymous(address: &str) -> bool {
    ANONYMOUS.contains(&address)
}

impl Element<'_> {
    #[inline]
    pub(crate) fn is(self, vocabulary: fn(&str) -> bool, name: &str) -> bool {
        self.is_named(name) && vocabulary(self.namespace())
    }

    pub(super) fn is_policy_expression(self) -> bool {
        self.is(is_policy, "Policy") || self.is(is_policy, "PolicyReference")
    }

    /// Whether what is inside speaks of something else than this service: prose, or an issuer's
    /// own metadata.
    pub(crate) fn is_aside(self) -> bool {
        self.is(is_wsdl, "documentation")
            || self.is(is_schema, "annotation")
            || self.is(is_security_policy, "Issuer")
    }
}
