//! What still depends on a deprecated attribute or value.

use jiff::Timestamp;
use rustc_hash::FxHashSet;

use super::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::analysis::retiring::{Retiring, identity};
use crate::base::text::{count, dedupe, listing};
use crate::model::{Acceptance, FindingCode, Id, Row, Service};

impl Access {
    pub(super) fn deprecated_uses(&self, now: Timestamp) -> Vec<Finding> {
        let all = Retiring::all(&self.fed, now);
        if all.is_empty() {
            return Vec::new();
        }
        let there = FxHashSet::from_iter(self.fed.all::<Row>().map(|(_, row)| identity(row)));
        all.iter().filter_map(|own| self.deprecated_use(own, &there)).collect()
    }

    /// Until the last day, an old row may stand beside its new one.
    fn deprecated_use(&self, own: &Retiring, there: &FxHashSet<Row>) -> Option<Finding> {
        let rows = self.fed.all::<Row>().filter(|(_, row)| {
            own.use_by(row).is_some_and(|it| {
                (it.names_it && own.is_over)
                    || !it.replacement.is_some_and(|new| there.contains(&identity(&new)))
            })
        });
        let rows = Vec::from_iter(rows.map(|(id, _)| id));
        let services = self.fed.all::<Service>().filter(|(_, service)| {
            let asks = |id: Option<Id>| id.is_some_and(|id| service.also_request.contains(&id));
            let next = own.successor.as_ref().map(|it| it.attribute);
            asks(own.whole()) && (own.is_over || !asks(next))
        });
        let services = Vec::from_iter(services.map(|(id, _)| id));
        let mut domains = Vec::from_iter(rows.iter().filter_map(|&id| self.fed.domain_of(id)));
        dedupe(&mut domains);
        let domains = listing(domains.into_iter().map(|id| self.fed.name_of(id)), 5);
        let tables =
            (!rows.is_empty()).then(|| format!("{} of {domains}", count(rows.len(), "row")));
        let users =
            listing(tables.into_iter().chain(services.iter().map(|&id| self.fed.name_of(id))), 5);
        if users.is_empty() {
            return None;
        }
        let successor = own.successor.as_ref().map(|it| format!("`{}`", self.fed.term_text(it)));
        let message = format!(
            "`{}` is deprecated, and its last day {} {}; {} takes its place. It is still used by {users}.",
            self.fed.term_text(&own.term),
            if own.is_over { "was" } else { "is" },
            own.until,
            successor.as_deref().unwrap_or("nothing")
        );
        let hint = match own.successor.is_some() || own.is_over {
            true => "Each domain updates its rows, under Attributes or with `entente migrate`.",
            false => "Each domain removes what uses it by that day.",
        };
        let code = FindingCode::Deprecated;
        let key = Acceptance { claim: Some(own.term.clone()), ..Acceptance::of(code) };
        Some(Finding {
            rows: self.row_refs(rows),
            records: [vec![own.term.attribute], services].concat(),
            ..self.keyed(Finding::new(code, message, hint), key)
        })
    }
}
