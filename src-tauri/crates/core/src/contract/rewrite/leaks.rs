//! Leaks: what is the domain's own and still shows in the result.

use aho_corasick::{AhoCorasick, MatchKind};
use rustc_hash::FxHashSet;

use super::file::PromotedFile;
use super::splice::Change;
use crate::base::Place;
use crate::base::xml::escape;
use crate::contract::diagnostic::{Diagnostic, DiagnosticCode};
use crate::contract::restated::RestatedToken;
use crate::contract::token::TokenRequirement;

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
        tokens: &'a [TokenRequirement],
        restated: &[RestatedToken],
        is_kept: impl Fn(&TokenRequirement) -> bool,
    ) -> Self {
        let mut demanded = Self::default();
        for (token, restated) in tokens.iter().zip(restated) {
            let uris = token.claims.iter().map(|claim| claim.uri.as_str());
            if restated.is_promoted {
                demanded.local.extend(uris);
                demanded.blocked.extend(restated.blocking().map(|at| &*token.claims[at].uri));
            } else if !is_kept(token) {
                demanded.blocked.extend(uris);
            }
        }
        demanded
    }
}

const CLAIM: &str = "local claim";

impl LocalNames {
    /// What is `shared` is no secret.
    pub fn new<'a>(
        claims: impl Iterator<Item = &'a String>,
        issuers: &'a [String],
        shared: impl Iterator<Item = &'a String>,
    ) -> Self {
        let (mut known, mut names) = (FxHashSet::from_iter(shared.cloned()), Vec::new());
        let issuers = issuers.iter().filter(|issuer| !crate::base::address::is_anonymous(issuer));
        let issuers = issuers.map(|uri| (uri, "local token service"));
        for (name, what) in claims.map(|uri| (uri, CLAIM)).chain(issuers) {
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
            let message = format!("the {what} `{name}` is still in the promoted contract");
            let place = Place::line(file.path(), file.lines().line(start));
            Diagnostic::new(DiagnosticCode::Leak, message, hint).at(place)
        };
        found.into_iter().map(warn).collect()
    }
}

/// `…/role` inside `…/roles` is another name. With a path after it, it still gives itself away.
fn stands_alone(text: &str, start: usize, end: usize) -> bool {
    let continues = |rest: &str| {
        rest.strip_prefix(['-', '_', '.']).unwrap_or(rest).starts_with(char::is_alphanumeric)
    };
    let is_open_ended = text[start..end].ends_with(char::is_alphanumeric);
    !(text[..start].ends_with(char::is_alphanumeric) || (is_open_ended && continues(&text[end..])))
}
