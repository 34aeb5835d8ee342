//! Rules 2 and 4, as markup: `Claims` in the federation's attributes and dialect.

use super::markup::{Gain, Markup, Prefix, Tag};
use crate::base::xml::namespaces::{
    SECURITY_POLICY_1_1, TRUST_1_3, TRUST_2005, claim_namespace, is_security_policy, is_trust,
};
use crate::base::xml::{Attribute, Element, escape};
use crate::contract::restated::{ClaimOutcome, FederatedClaim, RestatedToken};
use crate::contract::rewrite::{ChangeKind, Splice, TokenIssuer};
use crate::contract::token::{TokenRequirement, short_name};

pub(super) fn rewrite(
    markup: &Markup,
    element: Element,
    token: &TokenRequirement,
    restated: &RestatedToken,
    federated: &TokenIssuer,
    gained: &mut Vec<Gain>,
) -> Vec<Splice> {
    let rewriter = Rewriter { markup, token, restated, dialect: federated.dialect };
    if token.lists.is_empty() && !restated.claims.is_empty() {
        return rewriter.new_list(element, gained).into_iter().collect();
    }
    token.lists.iter().flat_map(|&list| rewriter.list(markup.document.element(list))).collect()
}

struct Rewriter<'a> {
    markup: &'a Markup<'a>,
    token: &'a TokenRequirement,
    restated: &'a RestatedToken,
    dialect: &'a str,
}

impl Rewriter<'_> {
    fn namespace(&self) -> &str {
        claim_namespace(self.dialect)
    }

    fn list(&self, list: Element) -> Vec<Splice> {
        let element_of = |index: usize| list.document.element(self.token.claims[index].part);
        let is_inside = |&(index, _): &(usize, &ClaimOutcome)| {
            element_of(index).parent().is_some_and(|parent| parent.id == list.id)
        };
        let outcomes: Vec<(usize, &ClaimOutcome)> =
            self.restated.outcomes.iter().enumerate().filter(is_inside).collect();
        let listed: Vec<&FederatedClaim> =
            self.restated.claims.iter().filter(|claim| claim.list == Some(list.id)).collect();
        let keeps_some = !self.token.doubts.is_empty()
            || outcomes.iter().any(|(_, outcome)| **outcome == ClaimOutcome::Blocks);
        if listed.is_empty() && !keeps_some {
            let rows = outcomes.iter().flat_map(|(_, outcome)| outcome.rows()).collect();
            let (summary, edit) =
                ("Claims is left empty, and goes", self.markup.remove(list.span()));
            return vec![Splice { rows, ..Splice::new(ChangeKind::Claim, summary, edit) }];
        }
        let (prefix, mut splices) = self.start_tag(list, keeps_some);
        let quote = quote_of(list.children().flat_map(Element::attributes).next());
        let tags_for = |index| -> Vec<Tag> {
            let own = listed.iter().filter(|claim| claim.stands_for == index);
            own.map(|claim| claim_tag(&prefix, claim, quote)).collect()
        };
        for (index, outcome) in
            outcomes.into_iter().filter(|(_, outcome)| **outcome != ClaimOutcome::Blocks)
        {
            let edit = self.markup.replace(element_of(index), &tags_for(Some(index)));
            let splice =
                Splice::new(ChangeKind::Claim, self.summary(index, outcome, &listed), edit);
            splices.push(Splice { rows: outcome.rows(), ..splice });
        }
        let extra = tags_for(None);
        if !extra.is_empty() {
            let edit = self.markup.append(list, &extra);
            splices.push(Splice::new(ChangeKind::Claim, self.also_requested(), edit));
        }
        splices
    }

    /// Sets the dialect and declares its namespace. Returns the prefix for claims.
    fn start_tag(&self, list: Element, keeps_some: bool) -> (String, Vec<Splice>) {
        let namespace = self.namespace();
        let end = list.attributes_end()..list.attributes_end();
        let quote = quote_of(list.attributes().next());
        let splice = |summary: String, edit| Splice::new(ChangeKind::Dialect, summary, edit);
        let mut splices = vec![match list.attribute("Dialect") {
            Some(old) => splice(
                format!("Dialect {} becomes {}", old.value(), self.dialect),
                (old.value_span(), escape(self.dialect).into()),
            ),
            None => splice(
                format!("Claims gains the dialect {}", self.dialect),
                (end.clone(), format!(" Dialect={quote}{}{quote}", escape(self.dialect))),
            ),
        }];
        let old_dialect = list.get("Dialect").unwrap_or_default();
        let is_old = |uri: &str| {
            let of_dialect = !uri.is_empty()
                && old_dialect
                    .strip_prefix(uri)
                    .is_some_and(|rest| ["", "/", "/authclaims"].contains(&rest));
            uri != namespace
                && (of_dialect || list.children().any(|claim| claim.namespace() == uri))
        };
        let is_needed = |prefix: &str| {
            prefix == list.prefix()
                || (!prefix.is_empty() && list.attributes().any(|found| found.prefix() == prefix))
        };
        let mut stale = list.attributes().filter(|found| {
            !keeps_some
                && found.declares().is_some_and(|prefix| !is_needed(prefix))
                && is_old(found.value().trim())
        });
        let mut prefix = Prefix::within(list, namespace, "fed");
        if !prefix.is_declared() {
            let edit = match stale.next() {
                Some(reused) => {
                    prefix.name = reused.declares().unwrap_or_default().to_owned();
                    (reused.value_span(), escape(namespace).into())
                }
                None => {
                    (end, format!(" xmlns:{}={quote}{}{quote}", prefix.name, escape(namespace)))
                }
            };
            splices.push(splice(format!("ClaimType moves to the namespace {namespace}"), edit));
        }
        splices.extend(stale.map(|old| {
            let edit = self.markup.remove_attribute(old.span());
            splice(format!("The old namespace {} goes", old.value()), edit)
        }));
        (prefix.name, splices)
    }

    /// For a token that has no `Claims` to list what the service also requests.
    fn new_list(&self, token: Element, gained: &mut Vec<Gain>) -> Option<Splice> {
        let template = token.child("RequestSecurityTokenTemplate");
        let in_use = template.and_then(|template| {
            template.children().map(Element::namespace).find(|uri| is_trust(uri))
        });
        let is_older = token.namespace() == SECURITY_POLICY_1_1;
        let trust = in_use.unwrap_or(if is_older { TRUST_2005 } else { TRUST_1_3 });
        let scope = template.unwrap_or(token);
        let prefix = Prefix::within(scope, self.namespace(), "fed");
        let list = Prefix::within(scope, trust, "wst").outer("Claims");
        let list = list.attribute("Dialect", self.dialect, "\"");
        let tag = prefix.declare_on(list).children(
            self.restated.claims.iter().map(|claim| claim_tag(&prefix.name, claim, "\"")),
        );
        let issuer = (token.children().find(|child| child.is(is_security_policy, "Issuer")))
            .or_else(|| token.children().find(|child| child.is_issuer_name()));
        let edit = match (template, issuer) {
            (Some(template), _) => self.markup.append(template, &[tag]),
            (None, Some(issuer)) => self.markup.insert_after(issuer, &[tag]),
            (None, None) => {
                gained.push(Gain { kind: ChangeKind::Claim, summary: self.also_requested(), tag });
                return None;
            }
        };
        Some(Splice::new(ChangeKind::Claim, self.also_requested(), edit))
    }

    fn summary(&self, index: usize, outcome: &ClaimOutcome, listed: &[&FederatedClaim]) -> String {
        let demand = &self.token.claims[index];
        let local = format!("{}{}", short_name(&demand.uri), demand.condition());
        let ClaimOutcome::Yielded { attributes, .. } = outcome else {
            return format!("Optional {local} is dropped: nothing yields it");
        };
        let mine: Vec<_> =
            listed.iter().filter(|claim| attributes.contains(&claim.attribute)).collect();
        let names = Vec::from_iter(mine.iter().map(|claim| words(claim))).join(", ");
        match mine.iter().any(|claim| claim.stands_for == Some(index)) {
            true => format!("{local} becomes {names}"),
            false if mine.is_empty() => {
                format!("{local} goes: every federated caller is granted it")
            }
            false => format!("{local} goes: {names} is listed already"),
        }
    }

    fn also_requested(&self) -> String {
        let extra = self.restated.claims.iter().filter(|claim| claim.stands_for.is_none());
        let (stated, requested): (Vec<_>, Vec<_>) = extra.partition(|claim| claim.is_stated);
        let stated = Vec::from_iter(stated.into_iter().map(words)).join(", ");
        let requested = Vec::from_iter(requested.iter().map(|it| it.name.as_str())).join(", ");
        let parts =
            [("Needed by the permit rules", stated), ("Also requested, as optional", requested)];
        let parts = parts.iter().filter(|(_, names)| !names.is_empty());
        Vec::from_iter(parts.map(|(why, names)| format!("{why}: {names}"))).join("; ")
    }
}

/// New attributes are quoted as the first one near them is.
fn quote_of(first: Option<Attribute<'_>>) -> &str {
    first.map_or("\"", Attribute::quote)
}

fn words(claim: &FederatedClaim) -> String {
    let value = claim.value.as_ref().map(|value| format!("={value}")).unwrap_or_default();
    format!("{}{value}{}", claim.name, if claim.optional { " (optional)" } else { "" })
}

fn claim_tag(prefix: &str, claim: &FederatedClaim, quote: &str) -> Tag {
    let tag = Tag::new(prefix, "ClaimType").attribute("Uri", &claim.uri, quote);
    let tag = if claim.optional { tag.attribute("Optional", "true", quote) } else { tag };
    tag.children(claim.value.as_ref().map(|value| Tag::new(prefix, "Value").text(value)))
}
