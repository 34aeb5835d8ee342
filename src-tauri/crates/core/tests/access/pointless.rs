//! Rows that make another's condition pointless.

use entente_core::analysis::access::{Access, Finding, Matching, compare};
use entente_core::changes::Edit;
use entente_core::model::FindingCode;

use crate::equivalence::{assert_seen, on_worlds};
use crate::support::{federation, now};

fn pointless(access: &Access) -> Vec<Finding> {
    let mut findings = access.check(now()).findings;
    findings.retain(|finding| finding.code == FindingCode::PointlessCondition);
    findings
}

#[test]
fn a_condition_is_pointless_beside_a_row_that_does_without_it() {
    let row = |text: &str| {
        let (when, grant) = text.split_once("->").unwrap();
        format!(
            "{{ when = {:?}, grant = {:?} }}",
            Vec::from_iter(when.split_whitespace()),
            grant.trim()
        )
    };
    for (narrow, other, in_vain) in [
        ("role=chief years>=5 -> f=a", "role=chief -> f=a", Some("years>=5")),
        ("role=chief years>=5 -> f=a", "-> f=a", Some("role=chief and years>=5")),
        ("role=chief -> f=a", "role -> f=a", Some("role=chief")),
        ("role=chief years>=5 -> f=a", "years>2 role=chief -> f=a", Some("years>=5")),
        ("role years>=5 -> f", "role -> f", Some("years>=5")),
        ("role=chief years>=5 -> f=chief", "role -> f", Some("years>=5")),
        ("role=chief years>=5 -> f=a", "role=officer -> f=a", Some("years>=5")),
        ("role=officer years>=5 -> f=a", "role=chief -> f=a", None),
        ("role=chief -> f=a", "role=officer -> f=a", None),
        ("role=chief -> f=chief", "role -> f", None),
        ("role=chief years>=5 -> f=a", "role -> f", None),
        ("role=chief years>=5 -> f=a", "role=chief -> f=b", None),
        ("role=chief years>=5 -> f=a", "role=chief years<9 -> f=a", None),
        ("years>=5 -> f=a", "years>4 -> f=a", None),
        ("role unit -> f", "unit -> f", None),
    ] {
        let fed = federation(&format!(
            "attributes = [{{ name = 'f' }}]\n[[domains]]\nname = 'A'\n\
             attributes = [{{ name = 'role' }}, {{ name = 'unit' }}, {{ name = 'years', type = 'integer' }}]\n\
             derive = [{}]\noutbound = [{}, {}]",
            row("role=chief -> role=officer"),
            row(narrow),
            row(other)
        ));
        let found = pointless(&Access::new(fed).unwrap());
        let named = found.iter().map(|it| {
            it.message.split_once(" asks for ").unwrap().1.split_once(" in vain").unwrap().0
        });
        assert_eq!(Vec::from_iter(named), Vec::from_iter(in_vain), "{narrow} beside {other}");
    }
}

#[test]
fn without_a_row_whose_condition_is_pointless_nobody_loses_access() {
    let counts = on_worlds(60, |world, _| {
        let access = world.compiled();
        let (fed, found) = (access.federation(), pointless(&access));
        for finding in &found {
            let removal = Edit::Remove { id: finding.rows[1].id, cascade: false };
            let without = fed.edited(removal).unwrap().0.into();
            let changes = compare(fed, &without, Matching::ById, now()).unwrap().changes;
            assert_eq!(changes, [], "{}", finding.message);
        }
        found.iter().map(|_| "pointless").collect()
    });
    assert_seen(&counts, &["pointless"]);
}
