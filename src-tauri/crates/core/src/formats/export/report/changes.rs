//! What has changed since an earlier version, and who has gained or lost access by it.

use super::page::{Page, lines};
use crate::analysis::access::{Witness, compare};
use crate::base::{Keyword, Result};
use crate::formats::export::builder::ExportBuilder;
use crate::model::HistoryAction;

pub(super) fn write(page: &mut Page, draft: &ExportBuilder) -> Result<()> {
    let Some(baseline) = draft.baseline else {
        page.section("Changes");
        page.aside("No earlier version was given to compare with.");
        return Ok(());
    };
    let found = compare(&baseline.federation, draft.fed, baseline.matching, draft.now)?;
    page.section(&format!("Changes since {}", baseline.name));
    page.paragraph(&found.summary);
    let holder = |witness: Option<Witness>| witness.map(|it| it.text).unwrap_or_default();
    page.table(
        "Access",
        ["Callers from", "Service", "Action", "Verdict", "Now permitted", "Now denied"],
        found.changes.into_iter().map(|it| {
            let verdict = it.verdict.word().to_owned();
            [it.origin, it.service, it.action, verdict, holder(it.gained), holder(it.lost)]
        }),
    );
    let users = found.users.chunk_by(|a, b| a.user == b.user).map(|changes| {
        let [gains, loses] = [true, false].map(|gained| {
            let alike = changes.iter().filter(|change| change.gained == gained);
            lines(alike.map(|change| format!("{} of {}", change.action, change.service)))
        });
        [changes[0].user.clone(), gains, loses]
    });
    page.table("Listed users", ["User", "Gains", "Loses"], users);
    let other = found.other.into_iter().map(|change| [change.message]);
    page.table("Changes beside the verdicts", ["Change"], other);
    let entries = baseline.entries.iter().map(|entry| {
        [
            entry.revision.to_string(),
            entry.at.strftime("%Y-%m-%d %H:%M").to_string(),
            entry.author.clone(),
            match entry.action {
                HistoryAction::Edit if entry.undone => format!("{} (undone)", entry.summary),
                HistoryAction::Edit => entry.summary.clone(),
                action => format!("{}: {}", action.word(), entry.summary),
            },
            entry.reason.clone().unwrap_or_default(),
        ]
    });
    page.table("History", ["Entry", "When (UTC)", "Who", "What", "Why"], entries);
    Ok(())
}
