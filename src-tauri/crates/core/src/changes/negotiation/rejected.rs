//! What was rejected or countered, and must then be in force on neither side. One side may have it
//! already, as when it proposes all that it has in force.

use rustc_hash::FxHashMap;

use super::change::terms_of;
use super::indexes::{drop_stray_comments, rows_by_key};
use super::token_services;
use crate::base::Result;
use crate::changes::definitions::definitions;
use crate::model::*;

/// Something that was turned down under a change's number, and is in force in this workspace.
pub(super) struct Leftover {
    pub number: u32,
    pub text: String,
    undoing: Option<Undoing>,
}

enum Undoing {
    Remove(Id),
    Distrust(Id),
    Terms(Terms),
}

impl Leftover {
    /// Whether closing the proposal ends it.
    pub fn ends(&self) -> bool {
        self.undoing.is_some()
    }
}

impl ProposalItem {
    /// Notes that the present form counters `earlier`, which was the other side's.
    pub(super) fn counter(&mut self, earlier: Amendment) {
        self.superseded.extend(self.counters.replace(earlier));
    }
}

pub(super) fn leftovers(fed: &Federation, proposal: &Proposal) -> Vec<Leftover> {
    let subject = proposal.subject;
    let agreement = subject.agreement(fed);
    let mut rows = rows_by_key(fed, subject);
    let mut entrusted: FxHashMap<&str, Id> = (agreement.iter().flat_map(|(_, it)| &it.entrusts))
        .filter_map(|&id| Some((fed.get::<Service>(id)?.name.as_str(), id)))
        .collect();
    let mut terms = Some(terms_of(fed, subject)).filter(|_| agreement.is_some());
    let mut attributes = definitions(fed);
    let mut trusted = token_services::in_force(fed, subject.domain);
    // What a change that is left asks for stays, whatever was turned down under another number.
    for item in proposal.live_items() {
        match &item.change {
            Amendment::Row { after: Some(row), .. } => _ = rows.remove(&row.key()),
            Amendment::Entrust { service, entrusted: true } => {
                _ = entrusted.remove(service.as_str())
            }
            Amendment::Terms { after, .. } => _ = terms.take_if(|terms| terms == after),
            Amendment::Attribute { after: Some(after), .. } => attributes.retain(|it| it != after),
            change => trusted.retain(|it| it != change),
        }
    }
    let mut leftover = |form: &Amendment| match form {
        Amendment::Row { after: Some(row), .. } => {
            let id = rows.remove(&row.key())?;
            Some((format!("the row {}", fed.row_text(fed.get(id)?)), Some(Undoing::Remove(id))))
        }
        Amendment::Entrust { service, entrusted: true } => {
            let id = entrusted.remove(service.as_str())?;
            Some((format!("the entrusting of {service}"), Some(Undoing::Distrust(id))))
        }
        // Terms hold callers back, so they go only by an acceptance of both sides.
        Amendment::Terms { before, after } if before != after => {
            let terms = terms.take_if(|terms| terms == after)?;
            let undoing = proposal.live_items().next().map(|_| Undoing::Terms(before.clone()));
            Some((format!("the terms ({terms})"), undoing))
        }
        // Other members rely on a federated attribute too, and by itself it lets nobody in.
        Amendment::Attribute { after: Some(after), .. } => {
            let index = attributes.iter().position(|it| it == after)?;
            Some((format!("the attribute {}", attributes.swap_remove(index).name), None))
        }
        // The domain's own contracts and users rely on these.
        Amendment::TokenService { address, .. } if trusted.contains(form) => {
            Some((format!("the token service {address}"), None))
        }
        Amendment::Scope { scope, .. } if trusted.contains(form) => {
            Some((format!("the scope {scope}"), None))
        }
        Amendment::Certificate { .. } if trusted.contains(form) => {
            Some(("this certificate".to_owned(), None))
        }
        _ => None,
    };
    let forms = proposal.items.iter().flat_map(|it| it.turned_down().map(|form| (it.number, form)));
    forms
        .filter_map(|(number, form)| {
            leftover(form).map(|(text, undoing)| Leftover { number, text, undoing })
        })
        .collect()
}

pub(super) fn end_leftovers(fed: &mut Federation, proposal: &Proposal) -> Result<()> {
    let agreement = proposal.subject.agreement(fed).map(|(id, _)| id);
    for undoing in leftovers(fed, proposal).into_iter().filter_map(|it| it.undoing) {
        match (undoing, agreement) {
            (Undoing::Remove(id), _) => drop(fed.records.remove(&id)),
            (Undoing::Distrust(service), Some(id)) => {
                fed.change::<Agreement>(id, |own| own.entrusts.retain(|&it| it != service))?
            }
            (Undoing::Terms(terms), Some(id)) => {
                fed.change::<Agreement>(id, |own| own.terms = terms)?
            }
            (_, None) => {}
        }
    }
    drop_stray_comments(fed);
    Ok(())
}
