//! The key of a holder-of-key token.

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::base::signing::{PublicKey, decoded};
use crate::base::xml::Element;
use crate::base::xml::namespaces::SIGNATURE;

#[derive(Debug, Clone)]
pub(crate) struct HolderKey {
    pub key: PublicKey,
    /// In DER, if the key came with one. It is a wrapper only, and is never trusted.
    certificate: Option<Vec<u8>>,
}

impl HolderKey {
    pub fn of_certificate(der: Vec<u8>) -> Option<Self> {
        Some(Self { key: PublicKey::of_certificate(&der)?, certificate: Some(der) })
    }

    /// From a `KeyInfo` or `UseKey`: its first certificate or RSA key.
    pub fn inside(element: Element) -> Option<Self> {
        match element.name() {
            "X509Certificate" | "BinarySecurityToken" => Self::of_certificate(decoded(element)?),
            "RSAKeyValue" => {
                let [modulus, exponent] =
                    ["Modulus", "Exponent"].map(|it| decoded(element.parts(it).next()?));
                Some(Self { key: PublicKey::rsa(&modulus?, &exponent?), certificate: None })
            }
            // What is in there is the recipient's key, not the holder's.
            "EncryptedKey" => None,
            _ => element.children().find_map(Self::inside),
        }
    }

    pub(super) fn key_info(&self) -> String {
        let base64 = |bytes: &Vec<u8>| BASE64_STANDARD.encode(bytes);
        let inner = match (&self.certificate, &self.key) {
            (None, PublicKey::Rsa { modulus, exponent }) => format!(
                "<ds:KeyValue><ds:RSAKeyValue><ds:Modulus>{}</ds:Modulus><ds:Exponent>{}</ds:Exponent>\
                 </ds:RSAKeyValue></ds:KeyValue>",
                base64(modulus),
                base64(exponent)
            ),
            (certificate, _) => format!(
                "<ds:X509Data><ds:X509Certificate>{}</ds:X509Certificate></ds:X509Data>",
                certificate.iter().map(base64).collect::<String>()
            ),
        };
        format!("<ds:KeyInfo xmlns:ds=\"{SIGNATURE}\">{inner}</ds:KeyInfo>")
    }
}
