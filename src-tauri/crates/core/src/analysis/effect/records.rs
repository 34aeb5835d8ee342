//! The records that an edit adds, changes or removes, down to single rules and calls.

use crate::analysis::views::{RecordChange, RecordChangeKind, record_changes};
use crate::base::text::listing;
use crate::model::{Agreement, Attribute, Call, CallAs, Federation, Id, Permit, Service, Source};

/// What one would least expect comes first: rules and calls, then records that change, then those
/// that go or come. Last are those that merely share the fate of their domain.
pub(super) fn changes(old: &Federation, new: &Federation) -> Vec<RecordChange> {
    let (mut parts, mut whole) = (Vec::new(), Vec::new());
    for mut change in record_changes(old, new) {
        if let Some((before, after)) = old.get::<Service>(change.id).zip(new.get(change.id)) {
            let known = parts.len();
            for (kind, fed, own, other) in [
                (RecordChangeKind::Removed, old, before, after),
                (RecordChangeKind::Added, new, after, before),
            ] {
                let rules = own.permit.iter().filter(|it| !other.permit.contains(it));
                let calls = own.calls.iter().filter(|it| !other.calls.contains(it));
                let texts = (rules.map(|it| rule_text(fed, change.id, it)))
                    .chain(calls.map(|it| call_text(fed, change.id, it)));
                let fields = Vec::new;
                parts.extend(texts.map(|text| RecordChange {
                    kind,
                    text,
                    fields: fields(),
                    ..change
                }));
            }
            if parts.len() > known {
                change.fields.retain(|it| !["permit rules", "calls"].contains(&&*it.field));
                if change.fields.is_empty() {
                    continue;
                }
            }
        }
        whole.push(change);
    }
    whole.sort_by_cached_key(|RecordChange { id, kind, .. }| {
        let (here, there) = if new.record(*id).is_some() { (new, old) } else { (old, new) };
        let domain = here.domain_of(*id).filter(|it| it != id);
        let follows_its_domain = here.get::<Agreement>(*id).is_none()
            && domain.is_some_and(|it| there.record(it).is_none());
        (follows_its_domain, *kind != RecordChangeKind::Changed, *kind == RecordChangeKind::Added)
    });
    [parts, whole].concat()
}

fn rule_text(fed: &Federation, service: Id, Permit { action, when }: &Permit) -> String {
    let who = if when.is_empty() { "anyone".to_owned() } else { fed.conditions_text(when) };
    let action = action.as_deref().unwrap_or("every action");
    format!("permit rule of {} that admits {who} to {action}", fed.name_of(service))
}

fn call_text(fed: &Federation, caller: Id, Call { on, service, action, made_as }: &Call) -> String {
    let of = |action: &Option<String>, service| match action {
        Some(action) => format!("{action} of {}", fed.name_of(service)),
        None => fed.name_of(service),
    };
    let as_itself = if *made_as == CallAs::Itself { ", made as itself" } else { "" };
    format!("call from {} to {}{as_itself}", of(on, caller), of(action, *service))
}

pub(super) fn warnings(old: &Federation, new: &Federation) -> Vec<String> {
    let staying = || {
        old.all::<Service>().filter_map(|(id, before)| Some((id, before, new.get::<Service>(id)?)))
    };
    let names = |is_so: &dyn Fn(&Service, &Service) -> bool| {
        let found = staying().filter(|(_, before, after)| is_so(before, after));
        Some(listing(found.map(|(id, ..)| new.name_of(id)), 5)).filter(|it| !it.is_empty())
    };
    let ruleless = names(&|before, after| {
        !before.permit.is_empty() && after.permit.is_empty() && after.imported.is_none()
    });
    let callers =
        names(&|before, _| before.calls.iter().any(|it| new.record(it.service).is_none()));
    let ruleless = ruleless.map(|it| {
        format!("No permit rule is left for {it}, and without one a service admits nobody.")
    });
    let callers = callers.map(|it| {
        format!("The calls to what is removed are taken off {it}, and decisions no longer count them. They fail in production until the services are changed.")
    });
    [ruleless, callers, renamed(old, new)].into_iter().flatten().collect()
}

/// Entente renames a value for the listed users, but not in the directories behind them.
fn renamed(old: &Federation, new: &Federation) -> Option<String> {
    let issued = old.renamed_values(new).into_iter().filter_map(|(id, [from, to])| {
        let own = new.get::<Attribute>(id).filter(|it| it.source == Source::User)?;
        let (domain, name) = (new.name_of(own.owner?), &own.name);
        let is_used = !new.uses_of(id, None).is_empty();
        is_used.then(|| format!("{name}={to} for {name}={from} in {domain}"))
    });
    let issued = listing(issued, 3);
    (!issued.is_empty()).then(|| {
        format!(
            "Token services must now issue {issued}. Holders of the old spelling lose what it gave."
        )
    })
}
