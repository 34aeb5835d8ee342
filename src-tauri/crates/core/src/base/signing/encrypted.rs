//! Opens what is under a password. A cipher that is not read is never called a wrong password.

use p12_keystore::Pkcs12Archive;
use p12_keystore::error::Error as StoreError;
use pkcs8::EncryptedPrivateKeyInfoRef;
use pkcs8::pkcs5::EncryptionScheme;
use pkcs8::pkcs5::pbes2::Kdf;

use super::advice::{Advice, locked};
use super::der::{self, FIRST_FIELD, INTEGER, OCTETS, SEQUENCE};
use crate::base::error::{Error, Result};
use crate::base::limits::{KEY_ITERATIONS, KEY_SCRYPT_BYTES};

/// The PKCS#8 inside an `EncryptedPrivateKeyInfo`.
pub(super) fn open_key(bytes: &[u8], password: Option<&str>, advice: Advice) -> Result<Vec<u8>> {
    let info = EncryptedPrivateKeyInfoRef::try_from(bytes);
    if let Ok(info) = &info
        && let EncryptionScheme::Pbes2(parameters) = &info.encryption_algorithm
    {
        if is_too_costly(&parameters.kdf) {
            return Err(advice.cipher("this key's password takes too much work to check", false));
        }
        let key = info.decrypt(password.unwrap_or_default()).map_err(|_| locked(password))?;
        return Ok(key.as_bytes().to_vec());
    }
    let unread = || {
        let what =
            "this PKCS#8 key is encrypted with a cipher or a digest that Entente does not read";
        advice.cipher(what, true)
    };
    let store = as_store(bytes).ok_or_else(unread)?;
    match Pkcs12Archive::from_pkcs12(&store, password.unwrap_or_default()) {
        Ok(store) => store.keys.first().map(|bag| bag.key.as_der().to_vec()).ok_or_else(unread),
        Err(error) => Err(if is_of_password(&error) { locked(password) } else { unread() }),
    }
}

pub(super) fn open_store(
    bytes: &[u8],
    password: Option<&str>,
    advice: Advice,
) -> Result<Pkcs12Archive> {
    let has_mac = der::parts(bytes).len() > 2;
    let explain = |error: StoreError| -> Error {
        match error {
            StoreError::MacError(_) => locked(password),
            _ if !is_of_password(&error) => advice.pkcs12(
                "this PKCS#12 store has a cipher, an encoding or a number of iterations that Entente does not read",
            ),
            _ if has_mac => advice.pkcs12(
                "the password opens this PKCS#12 store, but not what is in it, which may have another",
            ),
            _ => locked(password),
        }
    };
    // A store without a password also opens while one is set for other keys.
    let open = |password| Pkcs12Archive::from_pkcs12(bytes, password);
    open(password.unwrap_or_default()).or_else(|error| open("").map_err(|_| explain(error)))
}

fn is_of_password(error: &StoreError) -> bool {
    matches!(
        error,
        StoreError::UnpadError | StoreError::Pkcs5Error(_) | StoreError::InvalidPrivateKey
    )
}

fn is_too_costly(kdf: &Kdf) -> bool {
    match kdf {
        Kdf::Pbkdf2(it) => u64::from(it.iteration_count) > KEY_ITERATIONS,
        Kdf::Scrypt(it) => {
            let blocks = 128 * u64::from(it.block_size) * u64::from(it.parallelization);
            blocks.saturating_mul(it.cost_parameter) > KEY_SCRYPT_BYTES
        }
        _ => false,
    }
}

/// A PKCS#12 store of just this key. Older OpenSSL and Java encrypt lone keys with PKCS#12's own
/// ciphers, which the library offers for nothing but a store.
fn as_store(key: &[u8]) -> Option<Vec<u8>> {
    const DATA: &str = "1.2.840.113549.1.7.1";
    const SHROUDED_KEY: &str = "1.2.840.113549.1.12.10.1.2";
    let typed = |oid, content: &[u8]| {
        der::value(SEQUENCE, &[&der::oid(oid)?, &der::value(FIRST_FIELD, &[content])?])
    };
    let list = |only: &[u8]| typed(DATA, &der::value(OCTETS, &[&der::value(SEQUENCE, &[only])?])?);
    der::value(SEQUENCE, &[&[INTEGER, 1, 3], &list(&list(&typed(SHROUDED_KEY, key)?)?)?])
}
