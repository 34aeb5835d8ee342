use std::path::PathBuf;

use entente_core::Result;
use entente_core::operations::keys::KeyPaths;
use serde_json::json;

use crate::output::{Answer, Output};

/// Make a key and a certificate to sign proposals with; never overwrites
#[derive(clap::Args)]
pub struct Keygen {
    /// The folder for key.pem and cert.pem
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Who will sign, such as the domain's name
    #[arg(long)]
    name: String,
}

impl Keygen {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        output.acts();
        let paths = KeyPaths::create(&self.out, &self.name)?;
        let fingerprint = paths.facts(None)?.fingerprint;
        let [key, certificate] =
            [paths.key, paths.certificate.unwrap_or_default()].map(|it| it.display().to_string());
        output.line(format!("Wrote {key}, which you must keep to yourself, and {certificate}."));
        output.line(format!("Tell partners its fingerprint:\n  {fingerprint}"));
        output.json(&json!({ "key": key, "certificate": certificate, "fingerprint": fingerprint }));
        Ok(Answer::Yes)
    }
}
