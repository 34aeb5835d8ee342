//! What to say of a key that cannot sign as it is: what it is, and the command that mends it.

use crate::base::error::{Error, ErrorCode};

/// A file's name, for commands that can be pasted into a shell.
#[derive(Clone, Copy)]
pub(super) struct Advice<'a>(pub &'a str);

const KEYGEN: &str = "`entente keygen --out new-key --name NAME`";

impl Advice<'_> {
    /// The name with an ending added, as one word of a command.
    fn word(self, ending: &str) -> String {
        let name = format!("{}{}{ending}", if self.0.starts_with('-') { "./" } else { "" }, self.0);
        if name.chars().all(|c| c.is_alphanumeric() || "/._-:".contains(c)) {
            name
        } else if cfg!(windows) {
            format!("\"{name}\"")
        } else {
            format!("'{}'", name.replace('\'', r"'\''"))
        }
    }

    /// In `command`, `{in}` is the file and `{out}` a new one beside it.
    fn convert(self, what: &str, command: &str, kind: &str) -> Error {
        let out = self.word(&format!(".converted.{kind}"));
        let pieces = Vec::from_iter(command.split("{in}").map(|it| it.replace("{out}", &out)));
        let command = pieces.join(&self.word(""));
        Error::new(ErrorCode::WrongKind, what)
            .hint(format!("Convert it with `{command}`, and give the new file."))
    }

    /// `is_legacy` for a cipher that OpenSSL 3 has only on request.
    pub fn cipher(self, what: &str, is_legacy: bool) -> Error {
        let providers = if is_legacy { " -provider legacy -provider default" } else { "" };
        let command = format!("openssl pkey -aes256{providers} -in {{in}} -out {{out}}");
        self.convert(what, &command, "pem")
    }

    pub fn pkcs12(self, what: &str) -> Error {
        self.convert(what, "openssl pkcs12 -legacy -in {in} -out {out}", "pem")
    }

    pub fn pkcs12_for_certificate(self) -> Error {
        let command = "openssl pkcs12 -legacy -nokeys -in {in} -out {out}";
        self.convert("this is a PKCS#12 store, and no certificate", command, "pem")
    }

    pub fn pkcs7(self, is_pem: bool) -> Error {
        let form = form(is_pem);
        let command = format!("openssl pkcs7 -print_certs -inform {form} -in {{in}} -out {{out}}");
        let what = "this is a PKCS#7 file (.p7b) whose certificates cannot be read";
        self.convert(what, &command, "pem")
    }

    /// Prints the certificates of a PKCS#7 file.
    pub fn pkcs7_command(self, is_pem: bool) -> String {
        format!("openssl pkcs7 -print_certs -inform {} -in {}", form(is_pem), self.word(""))
    }

    /// `kind` is the store's type, as keytool names it.
    pub fn java(self, kind: &str) -> Error {
        let command = format!(
            "keytool -importkeystore -srckeystore {{in}} -srcstoretype {kind} -destkeystore {{out}} -deststoretype PKCS12"
        );
        self.convert(&format!("this is a Java keystore ({kind})"), &command, "p12")
    }

    pub fn java_for_certificate(self, kind: &str) -> Error {
        let command = format!(
            "keytool -exportcert -rfc -keystore {{in}} -storetype {kind} -alias ALIAS -file {{out}}"
        );
        let what = format!("this is a Java keystore ({kind}), and no certificate");
        self.convert(&what, &command, "pem")
    }

    pub fn openssh(self) -> Error {
        let command = "cp {in} {out} && ssh-keygen -p -m PKCS8 -f {out}";
        self.convert("this is an OpenSSH private key", command, "pem")
    }

    pub fn putty(self) -> Error {
        let command = "puttygen {in} -O private-openssh -o {out}";
        self.convert("this is a PuTTY private key", command, "pem")
    }

    pub fn pvk(self) -> Error {
        let command = "openssl rsa -aes256 -provider legacy -provider default -inform PVK -in {in} -out {out}";
        self.convert("this is a Microsoft PVK key", command, "pem")
    }

    /// Its certificate spells the curve as the key does, so both are made anew.
    pub fn curve_form(self) -> Error {
        let command = "openssl pkey -ec_param_enc named_curve -in {in} -out {out} \
                       && openssl req -new -x509 -days 3650 -subj /CN=NAME -key {out} >> {out}";
        let what = "this EC key, or its certificate, has explicit curve parameters";
        self.convert(what, command, "pem")
    }

    pub fn no_certificate(self) -> Error {
        Error::new(ErrorCode::NoCertificate, "the key's certificate is missing").hint(format!(
            "Give the certificate's file too. If there is none, make one with `{}`.",
            self.self_signing()
        ))
    }

    pub fn loose_certificate(self) -> Error {
        let message = "the key's certificate departs from RFC 5280, so that partners could not check a signature";
        Error::new(ErrorCode::WrongKind, message)
            .hint(format!("Give another for this key, or make one with `{}`.", self.self_signing()))
    }

    fn self_signing(self) -> String {
        let (key, out) = (self.word(""), self.word(".self-signed.pem"));
        format!("openssl req -new -x509 -days 3650 -subj /CN=NAME -key {key} -out {out}")
    }

    /// `alias` is that of one of them, if the file is a store that names its keys.
    pub fn several_keys(self, listed: &str, alias: Option<&str>) -> Error {
        let export = alias.map(|alias| {
            format!(
                " For the first, `keytool -exportcert -rfc -keystore {} -alias {} -file {}` writes it.",
                self.word(""),
                Advice(alias).word(""),
                self.word(".chosen.pem")
            )
        });
        Error::new(ErrorCode::NoCertificate, format!("there are several keys here: {listed}"))
            .hint(format!(
                "Choose one by giving its certificate alone; on the command line, with --cert.{}",
                export.unwrap_or_default()
            ))
            .on("certificate")
    }
}

fn form(is_pem: bool) -> &'static str {
    if is_pem { "PEM" } else { "DER" }
}

pub(super) fn unusable(message: impl Into<String>) -> Error {
    Error::new(ErrorCode::WrongKind, message).hint(format!(
        "Give a private key and its certificate, as PEM, DER or PKCS#12, or make a new key: {KEYGEN}."
    ))
}

/// No command turns one kind of key into another.
pub(super) fn unsupported(what: &str) -> Error {
    Error::new(ErrorCode::WrongKind, format!("this is {what}, which Entente cannot sign with"))
        .hint(format!(
            "It cannot be converted. Give an RSA key of 2,048 to 8,192 bits or an EC key on P-256, \
         P-384 or P-521, or make a new key: {KEYGEN}."
        ))
}

pub(super) fn locked(password: Option<&str>) -> Error {
    let message = match password {
        Some(_) => "the password is wrong, or the file is damaged",
        None => "the key needs a password",
    };
    Error::new(ErrorCode::Password, message)
        .hint("Give its password; on the command line, in the variable ENTENTE_KEY_PASSWORD.")
}
