//! What `promote` says to mend first.

use std::path::Path;

use entente_core::base::Keyword;
use entente_core::contract::Remedy;
use entente_core::model::{Federation, Id};
use entente_core::operations::promotion::Mend;
use serde_json::{Value, json};

use crate::output::{Output, count};

const NAMES_SHOWN: usize = 3;
const WARNINGS_SHOWN: usize = 10;

fn names(fed: &Federation, services: &[Id]) -> Vec<String> {
    services.iter().map(|&id| fed.name_of(id)).collect()
}

pub fn json(fed: &Federation, mends: &[Mend]) -> Vec<Value> {
    let one = |mend: &Mend| {
        json!({
            "domain": fed.name_of(mend.domain), "need": mend.need,
            "severity": mend.diagnostic.severity, "code": mend.diagnostic.code,
            "remedy": mend.diagnostic.remedy, "services": names(fed, &mend.services),
            "unblocks": mend.unblocks.as_ref().map(|it| names(fed, it)),
            "unblocks_if_kept": mend.unblocks_if_kept.as_ref().map(|it| names(fed, it)),
        })
    };
    mends.iter().map(one).collect()
}

/// `file` is the workspace or description, in whose terms the way out is given.
pub fn print(output: &mut Output, fed: &Federation, file: &Path, mends: &[Mend]) {
    if !mends.is_empty() {
        output.line("\nTo mend, with what unblocks most first:");
    }
    let is_description = file.extension().is_some_and(|it| it.eq_ignore_ascii_case("toml"));
    let blocks = mends.iter().filter(|it| it.diagnostic.blocks()).count();
    let (listed, rest) = mends.split_at(mends.len().min(blocks + WARNINGS_SHOWN));
    for mend in listed {
        let mut shown =
            names(fed, &mend.services[..mend.services.len().min(NAMES_SHOWN)]).join(", ");
        if mend.services.len() > NAMES_SHOWN {
            shown += &format!(" and {} more", mend.services.len() - NAMES_SHOWN);
        }
        let severity = mend.diagnostic.severity;
        output.line(format!(
            "  {severity}: {}, for {}: {shown}",
            mend.need,
            count(mend.services.len(), "service")
        ));
        let unblocks = |tried: &Option<Vec<Id>>| {
            tried.as_ref().map(|it| format!(": unblocks {}", it.len())).unwrap_or_default()
        };
        let ways = ways(mend, is_description).into_iter();
        for (way, tried) in ways.zip([&mend.unblocks, &mend.unblocks_if_kept]) {
            output.line(format!("    {way}{}", unblocks(tried)));
        }
    }
    if !rest.is_empty() {
        output.line(format!("  and {} more for warnings, which --json lists", rest.len()));
    }
}

/// The ways out, as flags of `entente service` or as keys of a description.
fn ways(mend: &Mend, is_description: bool) -> Vec<String> {
    let either = |key: &str, flag: &str| match is_description {
        true => format!("`{key}`"),
        false if mend.services.len() > 1 && flag != "--own-issuer" => {
            format!("`service {flag} --all-alike`")
        }
        false => format!("`service {flag}`"),
    };
    match &mend.diagnostic.remedy {
        Some(Remedy::ChooseIssuer { .. }) => vec![
            format!("as the domain's own, {}", either("token_services", "--own-issuer")),
            format!("as a third party's, {}", either("keep_issuers", "--keep-issuer")),
        ],
        Some(Remedy::MapClaim { uri, .. }) => vec![format!("an inbound row that grants {uri}")],
        Some(Remedy::PartnersHave { credential }) => {
            let kind = credential.word();
            let key = format!("partners_have = {{ {kind} = true }}");
            vec![format!("{}, or false", either(&key, &format!("--partners-have {kind}=true")))]
        }
        Some(Remedy::PublicAddress { .. }) => vec![either("public_addresses", "--public-address")],
        Some(Remedy::AlsoRequest { .. }) => vec![either("state_rules", "--state-rules true")],
        Some(Remedy::SupplyFile { .. }) if is_description => {
            vec!["save it where its import says".to_owned()]
        }
        Some(Remedy::SupplyFile { .. }) => vec!["`add` it to the domain".to_owned()],
        Some(Remedy::ChangeUri { .. }) => vec!["another `uri` for it".to_owned()],
        _ => vec![mend.diagnostic.message.clone()],
    }
}
