//! Rows as the lines of the mapping canvas.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use crate::base::pattern::TextSet;
use crate::model::edit::Direction;
use crate::model::{
    Attribute, Condition, Federation, Id, Pattern, Row, Source, Subject, Term, Test,
};

/// A line of the mapping canvas: one row, or two that mirror each other. Several conditions on a
/// side join at an "and" node; none means "always".
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Line {
    /// In the domain's own attributes.
    pub local: Vec<Condition>,
    /// In the federation's, or the partner's.
    pub other: Vec<Condition>,
    /// Seen from the domain: outbound is from `local` to `other`.
    pub direction: Direction,
    /// The outbound row comes first.
    pub rows: Vec<Id>,
    /// The two ends, if [`Edit::DrawLine`](crate::changes::Edit::DrawLine) can redirect this line.
    pub ends: Option<(Term, Term)>,
    /// What a copy silently drops.
    pub note: Option<String>,
    /// Whether one of its rows differs from what was last agreed with the other side.
    pub is_not_agreed: bool,
}

/// The rows between a domain and the federation or a partner, and what they leave out.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct MappingView {
    /// Those with an outbound row come first.
    pub lines: Vec<Line>,
    /// On both sides: each attribute that no line touches, and each listed value that no line
    /// carries. A value that a copy drops is not carried.
    pub unmapped: Vec<Term>,
    /// Each table between the two that is not as agreed, with a sentence that says how.
    pub not_agreed: Vec<(Subject, String)>,
}

/// The mapping between a domain and the federation, or between it and a partner.
pub fn mapping_view(fed: &Federation, domain: Id, partner: Option<Id>) -> MappingView {
    let mut lines = lines(fed, domain, partner);
    let mut tables = fed.not_agreed_of(Some(domain));
    tables.retain(|it| {
        let ends = [Some(it.subject.domain), it.subject.provider];
        ends == [Some(domain), partner] || ends == [partner, Some(domain)]
    });
    let added = FxHashSet::from_iter(tables.iter().flat_map(|table| &table.added));
    lines.iter_mut().for_each(|it| it.is_not_agreed = it.rows.iter().any(|id| added.contains(id)));
    let not_agreed = tables.iter().map(|table| (table.subject, table.text(fed))).collect();
    let rows = lines.iter().flat_map(|line| &line.rows).filter_map(|&id| fed.get::<Row>(id));
    let listed = |id| Some(fed.get::<Attribute>(id)?.values.as_ref()?.iter().map(String::as_str));
    let mut carried: FxHashSet<(Id, Option<&str>)> = FxHashSet::default();
    for row in rows {
        let target = row.grant.attribute;
        carried.extend([(target, None), (target, row.grant.value.as_deref())]);
        for (position, condition) in row.when.iter().enumerate() {
            let source = condition.attribute;
            carried.extend([(source, None), (source, condition.test.value())]);
            let values = listed(source).filter(|_| condition.test.value().is_none());
            let mut passing: Option<FxHashSet<&str>> =
                values.map(|all| all.filter(|value| condition.test.passes(value)).collect());
            if let Some(template) = row.value.as_ref().filter(|_| position == 0) {
                let rewrite = template.rewrite(condition.test.pattern()).unwrap_or_default();
                let made = passing
                    .as_ref()
                    .map(|all| FxHashSet::from_iter(all.iter().filter_map(|it| rewrite.apply(it))));
                let taken = condition.test.pattern().map(Pattern::texts).unwrap_or_default();
                let is_made = |value: &&str| match &made {
                    Some(made) => made.contains(*value),
                    None => {
                        !rewrite.sources(&TextSet::of_texts([value])).and(&taken).is_plainly_empty()
                    }
                };
                carried.extend(
                    listed(target)
                        .into_iter()
                        .flatten()
                        .filter(is_made)
                        .map(|it| (target, Some(it))),
                );
            } else if position == 0 && row.grant.value.is_none() {
                if let Some(allowed) = listed(target) {
                    let passes = |value: &&str| {
                        passing
                            .as_ref()
                            .map_or(condition.test.passes(value), |it| it.contains(value))
                    };
                    passing = Some(allowed.filter(passes).collect());
                }
                carried.extend(passing.iter().flatten().map(|&value| (target, Some(value))));
            }
            carried.extend(passing.iter().flatten().map(|&value| (source, Some(value))));
        }
    }
    let attributes = fed.attributes_of(Some(domain)).chain(fed.attributes_of(partner));
    let terms = attributes.filter(|(_, attribute)| attribute.source != Source::Request).flat_map(
        |(id, attribute)| {
            let values = attribute.values.iter().flatten().map(|value| Some(value.as_str()));
            std::iter::once(None).chain(values).map(move |value| (id, value))
        },
    );
    let unmapped = terms
        .filter(|term| !carried.contains(term))
        .map(|(attribute, value)| Term { attribute, value: value.map(str::to_owned) });
    MappingView { unmapped: unmapped.collect(), lines, not_agreed }
}

fn lines(fed: &Federation, domain: Id, partner: Option<Id>) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    let mut by_ends: FxHashMap<(Term, Term), usize> = FxHashMap::default();
    for (direction, sides) in [
        (Direction::Outbound, (Some(domain), partner)),
        (Direction::Inbound, (partner, Some(domain))),
    ] {
        let joins_them = |row: &Row| fed.vocabularies(row.table).is_ok_and(|own| own == sides);
        for (id, row) in fed.all::<Row>().filter(|(_, row)| joins_them(row)) {
            let (when, grant) = (row.when.clone(), vec![Condition::from(row.grant.clone())]);
            let (local, other) =
                if direction == Direction::Outbound { (when, grant) } else { (grant, when) };
            let ends = match (local.as_slice(), other.as_slice()) {
                ([local], [other]) if row.value.is_none() => local.as_term().zip(other.as_term()),
                _ => None,
            };
            let note = dropped_values(fed, row);
            let position = ends
                .clone()
                .map_or(lines.len(), |ends| *by_ends.entry(ends).or_insert(lines.len()));
            match lines.get_mut(position) {
                Some(line) => {
                    line.direction = Direction::Both;
                    line.rows.push(id);
                    line.note = line.note.take().or(note);
                }
                None => lines.push(Line {
                    local,
                    other,
                    direction,
                    rows: vec![id],
                    ends,
                    note,
                    is_not_agreed: false,
                }),
            }
        }
    }
    lines
}

fn dropped_values(fed: &Federation, row: &Row) -> Option<String> {
    const LISTED: usize = 5;
    let is_plain = |first: &&Condition| first.test == Test::Any && row.value.is_none();
    let first = row.when.first().filter(is_plain).filter(|_| row.grant.value.is_none())?;
    let from = fed.get::<Attribute>(first.attribute)?;
    let to = fed.get::<Attribute>(row.grant.attribute)?;
    let allowed: FxHashSet<&String> = to.values.as_ref()?.iter().collect();
    let values = from.values.as_ref()?;
    let dropped =
        Vec::from_iter(values.iter().filter(|it| !allowed.contains(it)).map(String::as_str));
    match dropped.len() {
        0 => None,
        all if all == values.len() => Some(format!(
            "{} and {} have no value in common, so nothing crosses. Map them value by value.",
            from.name, to.name
        )),
        some => {
            let names = dropped[..some.min(LISTED)].join(", ");
            let more =
                if some > LISTED { format!(" and {} more", some - LISTED) } else { String::new() };
            Some(format!("{} lacks {names}{more}, which this line does not carry.", to.name))
        }
    }
}
