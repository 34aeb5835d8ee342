//! Addresses in the result: public ones for inner ones, imports that resolve, and what is left.

use std::ops::Range;

use crate::base::Place;
use crate::base::address::{inner_host, origin, without_secrets};
use crate::base::xml::{Element, escape};
use crate::contract::diagnostic::{Diagnostic, DiagnosticCode, Remedy};
use crate::contract::file::File;
use crate::contract::paths;
use crate::contract::reading::ParsedContract;
use crate::contract::rewrite::{ChangeKind, Rewrite, Splice, TokenIssuer, is_file_name};

/// The splices for one file. A third party's token is left whole.
pub(crate) fn rewrite(
    reading: &ParsedContract,
    rewrite: &Rewrite,
    placed: &[String],
    file: usize,
) -> Vec<Splice> {
    let Ok(parsed) = reading.files[file].parsed() else { return Vec::new() };
    let links = Vec::from_iter(reading.links.iter().filter(|link| link.from == file));
    if links.is_empty() && rewrite.public_addresses.is_none() {
        return Vec::new();
    }
    let tokens = reading.requirements.tokens.iter().zip(rewrite.tokens);
    let kept = tokens.filter(|(token, restated)| token.file == file && !restated.is_promoted);
    let kept = Vec::from_iter(kept.map(|(token, _)| token.part));
    let respelled = |element: Element, written: &str| {
        let (location, fragment) = written.split_at(written.find('#').unwrap_or(written.len()));
        let own = &links[links.partition_point(|link| link.part < element.id)..];
        let mut own = own.iter().take_while(|link| link.part == element.id);
        let link = own.find(|link| link.location == location && link.to != file)?;
        let (from, to) = (&placed[file], &placed[link.to]);
        let resolves = paths::leads_to(from, location, to) && !location.contains('\\');
        let is_name = || element.is_named("PolicyReference") && !is_file_name(location);
        let is_right = resolves || location.is_empty() || paths::is_absolute(location) || is_name();
        (!is_right).then(|| paths::relative(from, to) + fragment)
    };
    let mut splices = Vec::new();
    for element in parsed.landmarks() {
        let Some((written, range)) = element.address_or_locations() else {
            continue;
        };
        if element.lineage().any(|above| kept.contains(&above.id)) {
            continue;
        }
        let is_list = element.attributes().any(|found| found.is_named("PolicyURIs"));
        let mut changes = Vec::new();
        let mut new = |old: &str| match (
            respelled(element, old),
            rewrite.public_addresses.and_then(|public| public(old)),
        ) {
            (Some(new), _) => {
                changes.push((ChangeKind::Import, format!("The import {old} becomes {new}")));
                new
            }
            (_, Some(new)) => {
                let old = without_secrets(old);
                changes.push((ChangeKind::Address, format!("The address {old} becomes {new}")));
                new
            }
            _ => old.to_owned(),
        };
        let text = match is_list {
            true => Vec::from_iter(written.split_whitespace().map(new)).join(" "),
            false => new(&written),
        };
        splices.extend(changes.into_iter().next().map(|change| splice(change, range, &text)));
    }
    splices
}

fn splice((kind, summary): (ChangeKind, String), range: Range<usize>, text: &str) -> Splice {
    Splice::new(kind, summary, (range, escape(text).into_owned()))
}

/// The inner hosts in a promoted file. The federation's own addresses are not the domain's to hide.
pub(crate) fn address_leaks(file: &File, federated: &TokenIssuer) -> Vec<Diagnostic> {
    let Ok(parsed) = file.parsed() else { return Vec::new() };
    let mut leaks = Vec::new();
    let mut look_at = |element: Element, can_be_replaced: bool| {
        let Some((written, _)) = element.address_or_locations() else { return };
        let is_federations =
            written == federated.token_service || federated.metadata == Some(&written);
        for address in written.split_whitespace().filter(|_| !is_federations) {
            let Some(host) = inner_host(address) else { continue };
            let way_out = match can_be_replaced {
                true => "Give the service a public address to show in its place.",
                false => "Change it in the original.",
            };
            let hint = format!("Partners would see it, and could not reach it. {way_out}");
            let message = format!("the inner host `{host}` is in the promoted contract");
            let leak = Diagnostic::new(DiagnosticCode::Leak, message, hint);
            let remedy = origin(address).filter(|_| can_be_replaced);
            leaks.push(Diagnostic {
                remedy: remedy.map(|inner| Remedy::PublicAddress { inner }),
                ..leak.at(Place::line(&file.path, element.line()))
            });
        }
    };
    for element in parsed.landmarks() {
        match element.is_aside() {
            false => look_at(element, true),
            true => element.subtree().for_each(|inner| look_at(inner, false)),
        }
    }
    crate::base::text::dedupe_by(&mut leaks, |leak| (leak.message.clone(), leak.remedy.clone()));
    leaks
}

/// The remedy for a password on this line, if it stands in an address that can be replaced.
pub(crate) fn password_remedy(file: &File, line: u32) -> Option<Remedy> {
    let mut elements = file.parsed().ok()?.landmarks().filter(|element| element.line() == line);
    elements.find_map(|element| {
        let (address, _) = element.address_or_locations()?;
        let inner = origin(&address).filter(|_| without_secrets(&address) != address)?;
        Some(Remedy::PublicAddress { inner })
    })
}
