//! The gateway's keys: `federation/` and `domains/NAME/`, each with `key.pem` and `cert.pem`.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use rayon::prelude::*;

use super::key_folders::KeyFolders;
use super::keys::{create_key, read_certificate, read_signer};
use crate::base::Result;
use crate::base::signing::TokenSigner;
use crate::io::workspace::Workspace;
use crate::model::{Certificate, Federation, Id, Purpose};
use crate::runtime::{Keyring, PartyKeys};

/// Makes the keys that are missing. The history of `fed`'s workspace tells of renamed domains.
pub(crate) fn read_keyring(
    folder: &Path,
    fed: &Federation,
    workspace: &mut Workspace,
    now: Timestamp,
) -> Result<Keyring> {
    // Two programs that start together must end up with the same keys.
    let lock = fs::create_dir_all(folder).and_then(|()| File::create(folder.join(".lock")));
    let _held = lock.and_then(|file| file.lock().map(|()| file)).ok();
    let domains = KeyFolders::settle(folder.join("domains"), fed, workspace)?;
    let parties: Vec<(Id, PathBuf)> =
        domains.paths().chain([(Id::SETTINGS, folder.join("federation"))]).collect();
    let read = |(id, folder): (Id, PathBuf)| {
        let [key, certificate] = ["key.pem", "cert.pem"].map(|file| folder.join(file));
        if !key.exists() && !certificate.exists() {
            create_key(&folder, &format!("{} token service", fed.name_of(id)), now)?;
        }
        if !key.exists() {
            let certificate = read_certificate(&certificate, None, Purpose::Tokens)?;
            return Ok((id, PartyKeys { certificate, signer: None }));
        }
        let password = std::env::var("ENTENTE_KEY_PASSWORD").ok();
        let signer = read_signer(&key, Some(&certificate), password.as_deref())?;
        // Of a chain, only the key's own certificate is trusted.
        let certificate = Certificate::from_der(None, Purpose::Tokens, signer.certificate())?;
        Ok((id, PartyKeys { certificate, signer: Some(TokenSigner::of(&signer)) }))
    };
    let parties = parties.into_par_iter().map(read).collect::<Result<_>>();
    domains.label();
    Ok(Keyring { parties: parties?, unused: domains.unused() })
}
