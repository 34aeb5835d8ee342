//! All that passes from one domain to another, as one link with a weight.

use std::collections::BTreeMap;

use serde::Serialize;

use super::edges::{CallEdge, DelegationEdge};
use crate::base::text::count;
use crate::model::{CallAs, Federation, Id};

/// The calls, or the rows and entrusted services, from one domain to another or to itself.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct DomainLink {
    /// The domain that calls, or whose claims are taken. `None` is the federation.
    pub from: Option<Id>,
    /// The domain that is called, or that accepts them.
    pub to: Option<Id>,
    /// How many it stands for.
    pub count: usize,
    /// Such as `3 calls, 1 with no route`.
    pub text: String,
    /// Whether all its calls are made as the service itself, or it has no rows.
    pub is_dashed: bool,
    /// Whether one of its calls has no route, and so always fails.
    pub is_broken: bool,
}

/// Counts that are drawn alike: as lines of one width, or cells of one shade.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Weight {
    /// The highest of them.
    pub most: usize,
    /// For the key, such as `3–5`.
    pub text: String,
}

impl Weight {
    /// Up to four, lightest first. They grow by a factor, so that one busy pair does not make all
    /// the others look alike.
    pub(super) fn scale(counts: impl Iterator<Item = usize> + Clone) -> Vec<Self> {
        let (Some(mut least), Some(highest)) = (counts.clone().min(), counts.max()) else {
            return Vec::new();
        };
        let (low, high) = (least.max(1) as f64, highest as f64);
        let between = [0.25, 0.5, 0.75].map(|part| (low * (high / low).powf(part)) as usize);
        let mut scale = Vec::new();
        for most in between.into_iter().chain([highest]) {
            if (least..=highest).contains(&most) {
                let text =
                    if least == most { most.to_string() } else { format!("{least}–{most}") };
                scale.push(Self { most, text });
                least = most + 1;
            }
        }
        scale
    }

    /// The place of a count on a scale.
    pub(crate) fn rank(scale: &[Self], count: usize) -> usize {
        scale.partition_point(|weight| weight.most < count).min(scale.len().saturating_sub(1))
    }
}

pub(super) fn of_calls(fed: &Federation, edges: &[CallEdge]) -> Vec<DomainLink> {
    let mut pairs: BTreeMap<_, Vec<&CallEdge>> = BTreeMap::new();
    for edge in edges {
        pairs.entry((fed.domain_of(edge.from), fed.domain_of(edge.to))).or_default().push(edge);
    }
    let link = |((from, to), calls): (_, Vec<&CallEdge>)| {
        let broken = calls.iter().filter(|call| call.routes.is_empty()).count();
        let all = count(calls.len(), "call");
        DomainLink {
            from,
            to,
            count: calls.len(),
            text: match broken {
                0 => all,
                _ if broken == calls.len() => format!("{all} with no route"),
                _ => format!("{all}, {broken} with no route"),
            },
            is_dashed: calls.iter().all(|call| call.made_as == CallAs::Itself),
            is_broken: broken > 0,
        }
    };
    pairs.into_iter().map(link).collect()
}

pub(super) fn of_delegation(edge: &DelegationEdge) -> DomainLink {
    let (rows, entrusted) = (edge.rows.len(), edge.entrusts.len());
    let parts = [
        (rows > 0 || entrusted == 0).then(|| count(rows, "row")),
        (entrusted > 0).then(|| count(entrusted, "entrusted service")),
    ];
    DomainLink {
        from: edge.from,
        to: edge.to,
        count: rows + entrusted,
        text: Vec::from_iter(parts.into_iter().flatten()).join(", "),
        is_dashed: rows == 0,
        is_broken: false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scale_covers_every_count_once() {
        let texts = |counts: &[usize]| {
            Vec::from_iter(Weight::scale(counts.iter().copied()).into_iter().map(|it| it.text))
        };
        assert_eq!(texts(&[0]), ["0"]);
        assert_eq!(texts(&[7, 7]), ["7"]);
        assert_eq!(texts(&[1, 7]), ["1", "2", "3–4", "5–7"]);
        assert_eq!(texts(&[0, 100]), ["0–3", "4–10", "11–31", "32–100"]);
    }
}
