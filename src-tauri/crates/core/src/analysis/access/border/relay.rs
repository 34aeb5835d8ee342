//! The outbound table, of the closure, of the inbound table: as one table of federated rows.

use std::collections::BTreeMap;

use super::cells::{Cells, ends};
use crate::analysis::logic::{Atom, Exchange, OTHER_TEXT, Set, TooComplex};
use crate::model::{Id, RelayRow};

pub(super) fn rows(cells: &Cells) -> Result<Vec<RelayRow>, TooComplex> {
    let mut rows = Vec::new();
    // By what is granted, what is copied and the other conditions: the values that pass.
    let mut copies: BTreeMap<(Id, Id, Set), Vec<Atom>> = BTreeMap::new();
    for goal in cells.goals(Exchange::Inbound(cells.domain))? {
        let to = goal.cell.attribute;
        for set in goal.needs.sets() {
            let mut rest = set.clone();
            match set.iter().position(|&atom| cells.is_copied(atom, &goal)) {
                Some(index) => {
                    let attribute = rest.remove(index).attribute;
                    copies.entry((to, attribute, rest)).or_default().push(goal.cell.of(attribute));
                }
                None => {
                    let value = Some(cells.value(goal.claim()));
                    rows.push(RelayRow {
                        when: cells.conditions(set),
                        grant: cells.uri(to),
                        value,
                    });
                }
            }
        }
    }
    for ((to, from, rest), mut passing) in copies {
        // With no negation, a copy that takes text which nothing mentions takes all text.
        if !cells.access.program.is_integer(from) && ends(passing[0]).0 == OTHER_TEXT {
            passing = vec![Atom::any(from)];
        }
        for copied in cells.spelled(&passing) {
            let when = [vec![copied], cells.conditions(&rest)].concat();
            rows.push(RelayRow { when, grant: cells.uri(to), value: None });
        }
    }
    rows.sort_unstable();
    Ok(rows)
}
