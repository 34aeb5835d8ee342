//! The gateway's keys: `federation/` and `domains/NAME/`, each with `key.pem` and `cert.pem`.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use rayon::prelude::*;

use super::{create_key, read_certificate, read_signer, safe_name};
use crate::model::{Certificate, Domain, Federation, Id, Purpose};
use crate::signing::TokenSigner;
use crate::{Error, Result};

pub(crate) struct PartyKeys {
    pub certificate: Certificate,
    /// `None` for a folder with only a certificate: that of a real token service.
    pub signer: Option<TokenSigner>,
}

/// The keys of the federation, under [`Id::SETTINGS`], and of each domain. Missing ones are made.
pub(crate) fn read_keyring(
    folder: &Path,
    fed: &Federation,
    now: Timestamp,
) -> Result<Vec<(Id, PartyKeys)>> {
    // Two programs that start together must end up with the same keys.
    let lock = fs::create_dir_all(folder).and_then(|()| File::create(folder.join(".lock")));
    let _held = lock.and_then(|file| file.lock().map(|()| file)).ok();
    let domains = fed
        .all::<Domain>()
        .map(|(id, own)| (id, folder.join("domains").join(safe_name(&own.name))));
    let parties: Vec<(Id, PathBuf)> =
        domains.chain([(Id::SETTINGS, folder.join("federation"))]).collect();
    let read = |(id, folder): (Id, PathBuf)| {
        let [key, certificate] = ["key.pem", "cert.pem"].map(|file| folder.join(file));
        if !key.exists() && !certificate.exists() {
            create_key(&folder, &format!("{} token service", fed.name_of(id)), now)?;
        }
        let signer = || {
            let password = std::env::var("ENTENTE_KEY_PASSWORD").ok();
            let signer = read_signer(&key, Some(&certificate), password.as_deref())?;
            TokenSigner::of(&signer).map_err(|error: Error| error.in_file(&key))
        };
        let signer = key.exists().then(signer).transpose()?;
        Ok((
            id,
            PartyKeys {
                certificate: read_certificate(&certificate, None, Purpose::Tokens)?,
                signer,
            },
        ))
    };
    parties.into_par_iter().map(read).collect()
}
