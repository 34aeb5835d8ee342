//! A domain that is in two federations: what is the same in both, and what is each one's own.

use crate::base::{Error, Result};
use crate::model::edit::{Target, removal};
use crate::model::{Attribute, Call, Federation, Id, Record, Service, Table};

/// The domain of this name, if `source` holds its rules.
pub(super) fn find(source: &Federation, name: &str) -> Result<Id> {
    let domain = source.find_domain(name)?;
    if source.domains_kept_elsewhere().contains(&domain) {
        return Err(Error::invalid(format!("this file knows {name} only as a partner"))
            .hint("Choose the workspace that holds its users and rules."));
    }
    Ok(domain)
}

/// Whether a record is one of those that the domain has alike in every federation.
pub(super) fn is_shared(fed: &Federation, domain: Id, id: Id) -> bool {
    match fed.record(id) {
        Some(Record::Comment(comment)) => is_shared(fed, domain, comment.about),
        Some(Record::Row(row)) => row.table == Table::Derive(domain),
        Some(
            Record::Domain(_)
            | Record::Attribute(_)
            | Record::User(_)
            | Record::Conflict(_)
            | Record::Service(_),
        ) => fed.domain_of(id) == Some(domain),
        _ => false,
    }
}

fn leaves(fed: &Federation, service: &Service, call: &Call) -> bool {
    fed.domain_of(call.service) != Some(service.domain)
}

/// Takes out of the domain's services what is about the source's federation. Names the calls
/// among that which `now` does not have either.
pub(super) fn detach(source: &mut Federation, domain: Id, now: &Federation) -> Vec<String> {
    let (whole, mut notes) = (source.clone(), Vec::new());
    for (id, service) in whole.all::<Service>().filter(|(_, it)| it.domain == domain) {
        let (outer, calls): (Vec<_>, _) =
            service.calls.iter().cloned().partition(|call| leaves(&whole, service, call));
        let name = whole.name_of(id);
        let known = now.find_service(&name).ok().and_then(|id| now.get::<Service>(id));
        for callee in outer.iter().map(|call| whole.name_of(call.service)) {
            if !known.is_some_and(|it| it.calls.iter().any(|it| now.name_of(it.service) == callee))
            {
                notes.push(format!(
                    "{name} also calls {callee} in {}. Decisions here do not see that call.",
                    whole.settings().name
                ));
            }
        }
        let detached = Service {
            calls,
            promoted: false,
            state_rules: false,
            also_request: Vec::new(),
            partners_have: Default::default(),
            ..service.clone()
        };
        source.put(id, detached.into());
    }
    crate::base::text::dedupe(&mut notes);
    notes
}

/// Gives a record that is taken over what is this federation's own.
pub(super) fn attach(now: &Federation, own: &Record, wanted: &mut Record) {
    if let (Record::Domain(own), Record::Domain(wanted)) = (own, &mut *wanted) {
        wanted.name.clone_from(&own.name);
        wanted.kept_here |= own.kept_here;
    }
    if let (Record::Service(own), Record::Service(wanted)) = (own, wanted) {
        wanted.calls.extend(own.calls.iter().filter(|call| leaves(now, own, call)).cloned());
        // The same calls in another order are no change.
        wanted
            .calls
            .sort_by_key(|call| own.calls.iter().position(|it| it == call).unwrap_or(usize::MAX));
        (wanted.promoted, wanted.state_rules) = (own.promoted, own.state_rules);
        wanted.also_request.clone_from(&own.also_request);
        wanted.partners_have.clone_from(&own.partners_have);
        if !own.public_addresses.is_empty() {
            wanted.public_addresses.clone_from(&own.public_addresses);
        }
    }
}

/// Removes, with this federation's rows that use them, the values that an attribute is to lose.
pub(super) fn drop_values(next: &mut Federation, id: Id, wanted: &Record) -> Result<()> {
    let (Some(own), Record::Attribute(wanted)) = (next.get::<Attribute>(id), wanted) else {
        return Ok(());
    };
    let gone = Vec::from_iter(own.values.iter().flatten().filter(|it| !wanted.allows(it)).cloned());
    gone.iter().try_for_each(|it| removal::remove(next, Target::Value(id, it), true).map(drop))
}
