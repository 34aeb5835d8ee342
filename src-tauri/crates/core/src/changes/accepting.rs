//! Accepting findings as they are, and suggestions.

use std::collections::BTreeMap;

use jiff::Timestamp;
use rayon::prelude::*;

use super::edit::Edit;
use crate::analysis::access::{Access, Finding, FindingChoice};
use crate::analysis::suggest::SuggestedLine;
use crate::base::text::count;
use crate::base::{Error, Keyword, Result};
use crate::model::edit::Direction;
use crate::model::{Acceptance, Federation, Id, Term};

impl Access {
    /// The chosen findings, and the edit that accepts them as they are now. It replaces the
    /// acceptances that name no others.
    #[tracing::instrument(skip_all)]
    pub fn accepting(
        &self,
        choice: &FindingChoice,
        reason: &str,
        now: Timestamp,
    ) -> Result<(Vec<Finding>, Edit)> {
        let reason = reason.trim();
        if reason.is_empty() {
            return Err(Error::invalid("the reason is empty").hint("Write why it is acceptable."));
        }
        let (chosen, others) = self.chosen(choice, now)?;
        let mut replaced: Vec<(Id, &Acceptance)> = self.fed.all().collect();
        replaced.retain(|(_, old)| {
            let names = |all: &[Finding]| all.iter().any(|it| it.is_named_by(old));
            names(&chosen) && !names(&others)
        });
        let mut twins: BTreeMap<String, Vec<&Finding>> = BTreeMap::new();
        for finding in &chosen {
            let about = finding.key.keys_text(&|id| self.fed.name_of(id));
            twins.entry(about).or_default().push(finding);
        }
        let accepted = twins.par_iter().map(|(_, twins)| {
            let covers = self.scope_of(twins, now)?;
            Ok(Acceptance { reason: reason.to_owned(), covers, ..twins[0].key.clone() })
        });
        let mut edits = Vec::new();
        for new in accepted.collect::<Result<Vec<_>>>()? {
            let same = replaced.iter().position(|(_, old)| old.has_the_keys_of(&new));
            edits.push(match same.map(|index| replaced.swap_remove(index)) {
                Some((id, old)) => Edit::Update {
                    id,
                    before: Box::new(old.clone().into()),
                    after: Box::new(new.into()),
                },
                None => Edit::Add { record: new.into() },
            });
        }
        edits.extend(replaced.into_iter().map(|(id, _)| Edit::Remove { id, cascade: false }));
        let what = format!("{} finding", chosen[0].code.word());
        let summary = match Vec::from_iter(twins.keys()).as_slice() {
            [about] => format!("Accept the {what} for {about}"),
            _ => format!("Accept {}", count(chosen.len(), &what)),
        };
        Ok((chosen, Edit::Batch { summary, edits }))
    }
}

/// The one edit that draws a suggestion's lines.
pub fn accept_suggestion(fed: &Federation, lines: &[SuggestedLine]) -> Edit {
    let draw = |line: &SuggestedLine| Edit::DrawLine {
        local: line.local.clone(),
        other: line.federated.clone(),
        direction: Some(Direction::Both),
    };
    let name = |term: &Term| fed.name_of(term.attribute);
    let ends = lines.first().map(|it| format!(" {} ↔ {}", name(&it.local), name(&it.federated)));
    let summary = format!("Accept the suggestion{}", ends.unwrap_or_default());
    Edit::Batch { summary, edits: lines.iter().map(draw).collect() }
}
