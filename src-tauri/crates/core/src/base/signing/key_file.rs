//! The keys and certificates in a file, whose kind is told by its content.

use base64::prelude::{BASE64_STANDARD, Engine};
use pem::Pem;

use super::advice::{Advice, unsupported, unusable};
use super::certificate::CertificateFacts;
use super::der::{BITS, FIRST_FIELD, INTEGER, OCTETS, OID, SEQUENCE};
use super::encrypted::{open_key, open_store};
use super::private_key::PrivateKey;
use super::{chain, der};
use crate::base::encoding::Encoding;
use crate::base::error::{Error, ErrorCode, Result};
use crate::base::limits::{KEY_FILE_BYTES, KEYS_IN_FILE, MIB};

pub(super) struct KeyFile<'a> {
    pub name: &'a str,
    /// Each with its alias, if a store gives it one.
    pub keys: Vec<(PrivateKey, Option<String>)>,
    /// In DER.
    pub certificates: Vec<Vec<u8>>,
    /// Why a part was not read. It matters only if what is wanted is not among the rest.
    pub obstacle: Option<Error>,
    /// What it holds that neither signs nor certifies, such as `a public key`.
    pub other: Option<&'static str>,
    pub store: Option<Store>,
    pub is_pem: bool,
    password: Option<&'a str>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Store {
    Pkcs7,
    Pkcs12,
    Java(&'static str),
}

impl<'a> KeyFile<'a> {
    pub fn read(name: &'a str, bytes: &[u8], password: Option<&'a str>) -> Self {
        let mut file = Self {
            name,
            keys: Vec::new(),
            certificates: Vec::new(),
            obstacle: None,
            other: None,
            store: None,
            password,
            is_pem: false,
        };
        let read = file.read_bytes(bytes);
        file.note(read);
        file
    }

    fn note(&mut self, read: Result<()>) {
        self.obstacle = self.obstacle.take().or(read.err());
    }

    fn read_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        if bytes.len() as u64 > KEY_FILE_BYTES {
            let message = format!("a file of keys may have {} MiB", KEY_FILE_BYTES / MIB);
            return Err(
                Error::new(ErrorCode::TooLarge, message).hint("Check that this is the right file.")
            );
        }
        let java = match bytes {
            [0xFE, 0xED, 0xFE, 0xED, ..] => "JKS",
            [0xCE, 0xCE, 0xCE, 0xCE, ..] => "JCEKS",
            [0x1E, 0xF1, 0xB5, 0xB0, ..] => return Err(Advice(self.name).pvk()),
            // No text has such a length after a `0`.
            [SEQUENCE, 0x80..=0x84, ..] => return self.read_der(bytes),
            _ if der::first(bytes) == Some(bytes) && bytes.get(2) == Some(&INTEGER) => {
                return self.read_der(bytes);
            }
            _ => return self.read_text(bytes),
        };
        self.store = Some(Store::Java(java));
        Err(Advice(self.name).java(java))
    }

    fn read_text(&mut self, bytes: &[u8]) -> Result<()> {
        // The remarks around PEM blocks may be in any encoding.
        let text = Encoding::of_text(bytes).decode(bytes);
        let text = text.unwrap_or_else(|_| String::from_utf8_lossy(bytes).into_owned());
        let start = text.trim_start();
        if let Some(header) = start.strip_prefix("PuTTY-User-Key-File-") {
            let algorithm = header.lines().next().unwrap_or_default();
            return Err(ssh_refusal(algorithm, Advice(self.name).putty()));
        } else if text.contains("-----BEGIN PGP ") {
            self.other = Some("an OpenPGP key or message");
        } else if text.contains("-----BEGIN ") {
            return self.read_pem(&text);
        } else if ["ssh-", "ecdsa-sha2-", "---- BEGIN SSH2 PUBLIC"]
            .iter()
            .any(|it| start.starts_with(it))
        {
            self.other = Some("an SSH public key");
        } else if start.starts_with('{') && text.contains("\"kty\"") {
            self.other = Some("a JSON Web Key, which is not read");
        } else {
            let bare = BASE64_STANDARD.decode(text.split_whitespace().collect::<String>());
            // What is neither may still be a short value in DER.
            return self.read_der(bare.as_deref().unwrap_or(bytes));
        }
        Ok(())
    }

    fn read_pem(&mut self, text: &str) -> Result<()> {
        let damaged = |why: String| unusable(format!("this PEM file is damaged ({why})"));
        // Pasting indents lines, and a variable or a JSON string spells their ends out.
        let text = text.replace("\\r\\n", "\n").replace("\\n", "\n");
        let lines = text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
        let spaced = |line: &str| if line.starts_with("DEK-Info:") { "\n\n" } else { "\n" };
        let text: String = lines.flat_map(|line| [line, spaced(line)]).collect();
        let blocks = pem::parse_many(&text).map_err(|error| damaged(error.to_string()))?;
        if blocks.iter().filter(|it| !it.tag().ends_with("CERTIFICATE")).count() > KEYS_IN_FILE {
            let message = format!("there are more than {KEYS_IN_FILE} keys here");
            return Err(Error::new(ErrorCode::TooLarge, message)
                .hint("Give a file with just the one that signs."));
        }
        self.is_pem = true;
        for block in &blocks {
            let read = self.read_block(block);
            self.note(read);
        }
        if blocks.len() < text.matches("-----BEGIN ").count() {
            return Err(damaged("a block has no END line".to_owned()));
        }
        Ok(())
    }

    fn read_block(&mut self, block: &Pem) -> Result<()> {
        let (bytes, advice) = (block.contents(), Advice(self.name));
        if let Some(cipher) = block.headers().get("DEK-Info") {
            let is_current = ["AES", "DES-EDE3"].iter().any(|it| cipher.starts_with(it));
            return Err(advice.cipher("this key is encrypted in OpenSSL's old way", !is_current));
        }
        match block.tag() {
            "OPENSSH PRIVATE KEY" => {
                let head = String::from_utf8_lossy(bytes.get(..128).unwrap_or(bytes));
                return Err(ssh_refusal(&head, advice.openssh()));
            }
            // Windows' certificate services give PKCS#7 this label too.
            tag if tag.ends_with("CERTIFICATE") && der::oid_at(bytes, &[0]).is_none() => {
                // After a trusted one comes what it is trusted for.
                self.certificates.push(der::first(bytes).unwrap_or(bytes).to_vec());
            }
            tag if tag.ends_with("PARAMETERS") => {}
            // The label is often another format's, so the content decides.
            _ => return self.read_der(bytes),
        }
        Ok(())
    }

    fn read_der(&mut self, bytes: &[u8]) -> Result<()> {
        let advice = Advice(self.name);
        let value = der::first(bytes).filter(|it| it.starts_with(&[SEQUENCE])).unwrap_or_default();
        let tags = Vec::from_iter(der::parts(value).iter().filter_map(|it| it.first().copied()));
        let key = match (&tags[..], bytes) {
            ([INTEGER, SEQUENCE, OCTETS, ..], _) => PrivateKey::from_pkcs8(value, advice)?,
            ([SEQUENCE, OCTETS], _) => {
                PrivateKey::from_pkcs8(&open_key(value, self.password, advice)?, advice)?
            }
            ([INTEGER, OCTETS, ..], _) => PrivateKey::from_sec1(value, advice)?,
            ([INTEGER, INTEGER, _, _, _, _], _) => return Err(unsupported("a DSA key")),
            ([INTEGER, INTEGER, _, ..], _) => PrivateKey::from_pkcs1(value)?,
            // 0x80 is BER's open length, which DER does not have.
            ([INTEGER, SEQUENCE, ..], _) => return self.read_pkcs12(value),
            (_, [SEQUENCE, 0x80, INTEGER, 1, 3, ..]) => return self.read_pkcs12(bytes),
            ([OID, FIRST_FIELD], _) | (_, [SEQUENCE, 0x80, OID, ..]) => {
                return self.read_pkcs7(value);
            }
            ([SEQUENCE, SEQUENCE, BITS], _) if CertificateFacts::of(value).is_ok() => {
                self.certificates.push(value.to_vec());
                return Ok(());
            }
            ([SEQUENCE, SEQUENCE, BITS], _) => {
                self.other = Some("a certificate request or a revocation list");
                return Ok(());
            }
            ([SEQUENCE, BITS] | [INTEGER, INTEGER], _) => {
                self.other = Some("a public key");
                return Ok(());
            }
            ([], [SEQUENCE, 0x81..=0x84, ..]) => {
                return Err(unusable("this file is damaged or cut short"));
            }
            _ => return Err(unusable("this is no key or certificate in PEM, DER or PKCS#12")),
        };
        self.keys.push((key, None));
        Ok(())
    }

    fn read_pkcs12(&mut self, bytes: &[u8]) -> Result<()> {
        self.store = Some(Store::Pkcs12);
        let store = open_store(bytes, self.password, Advice(self.name))?;
        self.certificates.extend(store.certs.iter().map(|bag| bag.cert.as_der().to_vec()));
        for bag in store.keys {
            let key = PrivateKey::from_pkcs8(bag.key.as_der(), Advice(self.name));
            let read = key.map(|key| self.keys.push((key, bag.friendly_name)));
            self.note(read);
        }
        Ok(())
    }

    fn read_pkcs7(&mut self, bytes: &[u8]) -> Result<()> {
        self.store = Some(Store::Pkcs7);
        // The fourth field of the signed data.
        let list = der::at(bytes, &[1, 0, 3]).filter(|it| it.starts_with(&[FIRST_FIELD]));
        let list = list.ok_or_else(|| Advice(self.name).pkcs7(self.is_pem))?;
        self.certificates.extend(der::parts(list).into_iter().map(<[u8]>::to_vec));
        Ok(())
    }
}

/// `head` names the key's algorithm. Converting one that cannot sign would lead nowhere.
fn ssh_refusal(head: &str, convert: Error) -> Error {
    let kinds = [("ed25519", "an Ed25519"), ("ed448", "an Ed448"), ("ssh-dss", "a DSA")];
    let kind = kinds.iter().find(|(mark, _)| head.contains(mark));
    kind.map_or(convert, |(_, kind)| unsupported(&format!("{kind} key for OpenSSH or PuTTY")))
}

/// The signer's certificate in a PKCS#7 file, in DER, or how to get one out of another store.
/// `None` for a file that is no store.
pub(crate) fn certificate_in(name: &str, bytes: &[u8]) -> Option<Result<Vec<u8>>> {
    let file = KeyFile::read(name, bytes, None);
    Some(match (file.store?, &file.obstacle) {
        (Store::Pkcs12, _) => Err(Advice(name).pkcs12_for_certificate()),
        (Store::Java(kind), _) => Err(Advice(name).java_for_certificate(kind)),
        (Store::Pkcs7, Some(error)) => Err(error.clone()),
        (Store::Pkcs7, None) => only_signer(file),
    })
}

/// The order in PKCS#7 means nothing, so of several signers none is the first.
fn only_signer(mut file: KeyFile) -> Result<Vec<u8>> {
    crate::base::text::dedupe(&mut file.certificates);
    let all = Vec::from_iter(file.certificates.iter().map(Vec::as_slice));
    let whole = Vec::from_iter(file.certificates.iter().cloned().map(Some));
    let signers = Vec::from_iter(all.iter().filter(|der| !chain::is_authority(der, &whole, &all)));
    let message = match signers[..] {
        [only] => return Ok(only.to_vec()),
        [] => "this PKCS#7 file has no signer's certificate".to_owned(),
        _ => {
            let facts = signers.iter().filter_map(|der| CertificateFacts::of(der).ok());
            let subjects = crate::base::text::listing(facts.map(|it| it.subject), 5);
            format!("this PKCS#7 file has several unrelated certificates: {subjects}")
        }
    };
    let command = Advice(file.name).pkcs7_command(file.is_pem);
    Err(unusable(message).hint(format!("Copy the one that you mean from what `{command}` prints.")))
}
