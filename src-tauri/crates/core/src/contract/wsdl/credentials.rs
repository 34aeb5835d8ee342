//! Tells which assertions demand a password, a certificate or the like.

use crate::base::xml::Element;
use crate::base::xml::namespaces::{WEBLOGIC, is_policy, is_security_policy};
use crate::contract::credential::CredentialKind;

/// What stands beside supporting tokens and says what they protect.
const BESIDE_TOKENS: [&str; 7] = [
    "AlgorithmSuite",
    "SignedParts",
    "SignedElements",
    "EncryptedParts",
    "EncryptedElements",
    "ContentEncryptedElements",
    "RequestSecurityTokenTemplate",
];

/// Outside a token's place, these words tell a vendor's own way of asking who calls.
const VENDOR_WORDS: [&str; 8] =
    ["token", "authenticat", "credential", "saml", "kerberos", "basic", "http-security", "apikey"];

/// What an element inside a policy demands of the caller, by itself. A secure conversation or TLS
/// demands only what is nested in it.
pub(super) fn demanded_by(element: Element) -> Option<CredentialKind> {
    use CredentialKind::{Certificate, Kerberos, Other, Password};
    match element.name() {
        "UsernameToken"
        | "HttpBasicAuthentication"
        | "HttpDigestAuthentication"
        | "BasicAuthentication"
        | "DigestAuthentication" => Some(Password),
        "KerberosToken"
        | "SpnegoContextToken"
        | "NegotiateAuthentication"
        | "NtlmAuthentication"
        | "WindowsTransportSecurity" => Some(Kerberos),
        "RequireClientCertificate" => Some(Certificate),
        "X509Token" | "KeyValueToken" | "RsaToken" => (!is_servers(element)).then_some(Certificate),
        "HttpsToken" | "HttpToken" | "SslContextToken" | "SslTransportSecurity" => {
            let required = element.attributes().find(|it| it.is_named("RequireClientCertificate"));
            required.filter(|it| !matches!(it.value().trim(), "false" | "0")).map(|_| Certificate)
        }
        "SecureConversationToken" => {
            (!element.subtree().any(|it| it.is_named("BootstrapPolicy"))).then_some(Other)
        }
        "SecurityContextToken" | "RelToken" => Some(Other),
        "SecurityToken" => (!is_servers(element)).then(|| of_older_draft(element)),
        _ => is_unknown_token(element).then_some(Other),
    }
}

/// WebLogic's tokens say what they are in `TokenType`.
pub(super) fn of_older_draft(token: Element) -> CredentialKind {
    let named = token.get("TokenType").filter(|_| token.namespace() == WEBLOGIC);
    match named.unwrap_or_default().to_ascii_lowercase() {
        named if named.contains("saml") => CredentialKind::Issued,
        named if named.contains("username") => CredentialKind::Password,
        named if named.contains("x509") => CredentialKind::Certificate,
        _ => CredentialKind::Other,
    }
}

/// The assertion that an element is nested in, past policy operators.
fn holder(element: Element) -> Option<Element> {
    element.lineage().skip(1).find(|&above| !is_operator(above))
}

fn is_operator(element: Element) -> bool {
    is_policy(element.namespace()) || element.is_named("Policy")
}

/// Whether a certificate stands where the server's does: callers encrypt for it.
fn is_servers(token: Element) -> bool {
    let name = holder(token).map_or("", Element::name);
    name.starts_with("Recipient")
        || matches!(name, "ProtectionToken" | "SignatureToken" | "EncryptionToken")
        || token.lineage().any(|above| above.name() == "Confidentiality")
}

fn is_token_place(element: Element) -> bool {
    let name = element.name();
    let roles = ["Initiator", "Recipient", "Protection", "Signature", "Encryption", "Transport"];
    let is_slot = || roles.iter().any(|role| name.starts_with(role));
    name.ends_with("SupportingTokens")
        || name == "SupportedTokens"
        || (name.ends_with("Token") && is_slot())
}

fn is_unknown_token(element: Element) -> bool {
    let (name, namespace) = (element.name(), element.namespace());
    if is_operator(element) || BESIDE_TOKENS.contains(&name) || is_token_place(element) {
        return false;
    }
    let holder = holder(element);
    if holder.is_some_and(is_token_place) {
        return true;
    }
    // What is nested in another assertion only qualifies that one.
    let is_outermost = || holder.is_none_or(|it| !it.lineage().any(|up| is_policy(up.namespace())));
    let is_about_callers = || {
        let name = name.to_ascii_lowercase();
        VENDOR_WORDS.iter().any(|word| name.contains(word))
    };
    !is_security_policy(namespace) && is_outermost() && is_about_callers()
}
