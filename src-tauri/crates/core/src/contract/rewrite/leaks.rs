//! Rule 7: what is the domain's own and still shows in the result.

use aho_corasick::{AhoCorasick, MatchKind};
use rustc_hash::FxHashSet;

use super::file::PromotedFile;
use super::secrets;
use super::splice::Change;
use crate::base::xml::escape;
use crate::base::{Id, Place, Result};
use crate::contract::diagnostic::{Diagnostic, DiagnosticCode};
use crate::contract::file::File;
use crate::contract::restated::RestatedToken;
use crate::contract::token::TokenRequirement;
use crate::contract::whole::Contract;
use crate::contract::wsdl::rewrite::addresses;
use crate::model::{Domain, Federation, Service, Settings};

/// A domain's claim URIs and token-service addresses, unless the federation has them too.
pub(crate) struct LocalNames {
    /// As XML may spell them, each with what it is.
    names: Vec<(String, &'static str)>,
    finder: Option<AhoCorasick>,
    known: FxHashSet<String>,
}

/// The claim URIs of one contract, those of kept issuers aside.
#[derive(Default)]
pub(crate) struct Demanded<'a> {
    /// Whether or not the domain declares them.
    local: FxHashSet<&'a str>,
    /// Still in the text because they block, which is reported already.
    blocked: FxHashSet<&'a str>,
}

impl<'a> Demanded<'a> {
    pub fn of(
        service: &Service,
        tokens: &'a [TokenRequirement],
        restated: &[RestatedToken],
    ) -> Self {
        let mut demanded = Self::default();
        for (token, restated) in tokens.iter().zip(restated) {
            let uris = token.claims.iter().map(|claim| claim.uri.as_str());
            if restated.is_promoted {
                demanded.local.extend(uris);
                demanded.blocked.extend(restated.blocking().map(|at| &*token.claims[at].uri));
            } else if !service.keeps(token) {
                demanded.blocked.extend(uris);
            }
        }
        demanded
    }
}

const CLAIM: &str = "local claim";

impl LocalNames {
    pub fn of(fed: &Federation, domain: Id) -> Self {
        let uris = |owner| fed.attributes_of(owner).map(|(_, attribute)| &attribute.uri);
        let mut known: FxHashSet<String> =
            uris(None).chain([&fed.settings().token_service]).cloned().collect();
        let issuers =
            fed.get::<Domain>(domain).into_iter().flat_map(|domain| &domain.token_services);
        let issuers = issuers.filter(|issuer| !crate::base::address::is_anonymous(issuer));
        let mut names = Vec::new();
        for (name, what) in uris(Some(domain))
            .map(|uri| (uri, CLAIM))
            .chain(issuers.map(|uri| (uri, "local token service")))
        {
            if known.insert(name.clone()) {
                names.extend([(name.clone(), what), (escape(name).into_owned(), what)]);
            }
        }
        names.dedup();
        let finder = AhoCorasick::builder()
            .match_kind(MatchKind::LeftmostLongest)
            .build(names.iter().map(|(name, _)| name));
        Self { finder: finder.ok(), names, known }
    }

    pub fn leaks(
        &self,
        file: &PromotedFile,
        changes: &[Change],
        demanded: &Demanded,
    ) -> Vec<Diagnostic> {
        let text = file.text();
        let declared = self.finder.iter().flat_map(|finder| finder.find_iter(text)).map(|found| {
            let (name, what) = &self.names[found.pattern().as_usize()];
            (found.start(), name.as_str(), *what)
        });
        let mut found: Vec<_> = declared.collect();
        for &uri in demanded.local.iter().filter(|&&uri| !self.known.contains(uri)) {
            found.extend(text.match_indices(uri).map(|(start, _)| (start, uri, CLAIM)));
        }
        found.retain(|&(start, name, _)| {
            let written = changes.get(changes.partition_point(|change| change.after.end <= start));
            stands_alone(text, start, start + name.len())
                && !demanded.blocked.contains(name)
                && !written.is_some_and(|change| change.after.contains(&start))
        });
        found.sort_unstable();
        let warn = |(start, name, what)| {
            let hint = "Partners will see it. Remove it from the original if they should not.";
            Diagnostic::new(
                DiagnosticCode::Leak,
                format!("the {what} `{name}` is still in the promoted contract"),
                hint,
            )
            .at(Place::line(file.path(), file.lines().line(start)))
        };
        found.into_iter().map(warn).collect()
    }
}

/// What is the domain's own today in a contract that was promoted earlier.
pub(crate) fn leaks_in(
    fed: &Federation,
    domain: Id,
    contract: &Contract,
) -> Result<Vec<Diagnostic>> {
    let names = LocalNames::of(fed, domain);
    let of_file = |file: &File| {
        let as_it_is = PromotedFile::of(file, &file.path, None);
        let own = names.leaks(&as_it_is, &[], &Demanded::default());
        [own, of_any_owner(&as_it_is, file, fed.settings())].concat()
    };
    Ok(contract.reading()?.files.iter().flat_map(of_file).collect())
}

/// What must not leave, whichever domain's it is: secrets, file paths and inner hosts.
/// `read` is the same file, parsed.
pub(crate) fn of_any_owner(
    file: &PromotedFile,
    read: &File,
    settings: &Settings,
) -> Vec<Diagnostic> {
    let mut leaks = secrets::find(file, read);
    leaks.extend(addresses::leaks(read, settings));
    leaks
}

/// `…/role` inside `…/roles` is another name. With a path after it, it still gives itself away.
fn stands_alone(text: &str, start: usize, end: usize) -> bool {
    let continues = |rest: &str| {
        rest.strip_prefix(['-', '_', '.']).unwrap_or(rest).starts_with(char::is_alphanumeric)
    };
    let is_open_ended = text[start..end].ends_with(char::is_alphanumeric);
    !(text[..start].ends_with(char::is_alphanumeric) || (is_open_ended && continues(&text[end..])))
}
