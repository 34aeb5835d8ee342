//! What is a domain's own and still shows in a published contract.

use crate::analysis::promotion::Promotion;
use crate::base::text::{dedupe, listing};
use crate::base::{Error, ErrorCode, Result};
use crate::contract::{Diagnostic, DiagnosticCode};
use crate::model::{Leak, Publication};

/// The same for any contracts, each given by its service's name.
pub(crate) fn check_named_leaks<'a>(
    contracts: impl IntoIterator<Item = (String, &'a [Leak])>,
    accepted: &[String],
) -> Result<()> {
    let mut open = Vec::new();
    for (service, leaks) in contracts {
        let leaks = leaks.iter().filter(|leak| !accepted.contains(&leak.name));
        open.extend(
            leaks.map(|leak| format!("`{}` in {service} ({}:{})", leak.name, leak.file, leak.line)),
        );
    }
    dedupe(&mut open);
    if open.is_empty() {
        return Ok(());
    }
    let message = format!("partners would see what is a domain's own: {}", listing(open, 10));
    Err(Error::new(ErrorCode::Blocked, message)
        .hint("Remove each from the original (and publish again), or accept it by name (`--accept-leak`)."))
}

pub fn leaks_of(promotion: &Promotion) -> Vec<Leak> {
    promotion.diagnostics.iter().filter_map(of).collect()
}

pub(super) fn of(diagnostic: &Diagnostic) -> Option<Leak> {
    let message = &diagnostic.message;
    let name = match diagnostic.code {
        DiagnosticCode::Password => "password",
        DiagnosticCode::Leak => {
            let quoted = message.split_once('`').and_then(|(_, rest)| rest.rsplit_once('`'));
            quoted.map_or(message.as_str(), |(name, _)| name)
        }
        _ => return None,
    };
    let place = diagnostic.place.as_ref();
    Some(Leak {
        name: name.to_owned(),
        message: message.clone(),
        file: place.map(|place| place.file.clone()).unwrap_or_default(),
        line: place.and_then(|place| place.line).unwrap_or(1),
    })
}

pub(super) fn unknown_to<'a>(
    published: &'a Publication,
    leaks: &'a [Leak],
) -> impl Iterator<Item = &'a Leak> {
    leaks.iter().filter(|leak| !published.leaks.iter().any(|known| known.name == leak.name))
}
