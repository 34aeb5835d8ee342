//! The signed files behind a day's rows, listed in the report and saved beside it.

use rustc_hash::FxHashMap;

use super::page::Page;
use crate::base::Keyword;
use crate::formats::export::builder::ExportBuilder;
use crate::model::Proposal;

pub(super) fn write(page: &mut Page, draft: &mut ExportBuilder) {
    let Some(kept) = draft.signed_files else { return };
    let kept = FxHashMap::from_iter(kept.iter().map(|it| ((&it.0.reference, it.0.round), it)));
    let (fed, mut rows) = (draft.fed, Vec::new());
    for (id, proposal) in fed.all::<Proposal>() {
        let mut parties = proposal.subject.provider.into_iter().chain([proposal.subject.domain]);
        if !parties.any(|domain| draft.covers(domain)) {
            continue;
        }
        for round in 1..=proposal.round {
            let [signer, at, path] = match kept.get(&(&proposal.reference, round)) {
                Some((file, text)) => {
                    // A reference is a partner's text, and so makes no safe name.
                    let name = format!("signed/proposal-{}-round-{round}.xml", id.number());
                    draft.file(draft.domain, &name, text.clone());
                    let at = file.at.strftime("%Y-%m-%d %H:%M").to_string();
                    [format!("{} {}", file.sender, file.stance.word()), at, name]
                }
                None => [String::new(), String::new(), "Not kept".to_owned()],
            };
            let state = proposal.state.word().to_owned();
            rows.push([fed.describe(id), state, round.to_string(), signer, at, path]);
        }
    }
    page.section("Signed files");
    if rows.is_empty() {
        page.aside("None had been exchanged.");
    }
    page.table("", ["Proposal", "State", "Round", "Signer", "Signed (UTC)", "File"], rows);
}
