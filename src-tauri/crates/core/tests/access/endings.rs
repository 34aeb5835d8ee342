//! Agreements and loans that end.

use entente_core::analysis::access::Access;
use entente_core::base::Keyword;

use crate::support::federation;

const LENT: &str = "
[[domains]]
name = 'A'
attributes = [{ name = 'role' }]
users = [{ name = 'lender', holds = ['role=buyer'] }, { name = 'borrower' }]
authorize = [{ service = 'B/orders', when = ['role=buyer'] }]
loans = [{ from = 'lender', to = 'borrower', service = 'B/orders', until = 2027-03-31 }]
[[domains]]
name = 'B'
agreements = [{ from = 'A', entrusts = ['orders'], terms = { until = 2027-06-30, zone = 'Asia/Tokyo', days = ['sun'] } }]
services = [{ name = 'orders' }]";

#[test]
fn the_matrix_and_the_warnings_follow_the_last_day_in_its_own_zone() {
    let access = Access::new(federation(LENT)).unwrap();
    for (at, permits, warnings) in [
        ("2027-03-01T23:59:59Z", 2, ""),
        ("2027-03-02T00:00:00Z", 2, "ending A"),
        ("2027-03-31T23:59:59Z", 2, "ending A"),
        ("2027-04-01T00:00:00Z", 1, "ended A"),
        ("2027-06-30T14:59:59Z", 1, "ended A, ending B"),
        ("2027-06-30T15:00:00Z", 0, "ended B, ended A"),
        ("9999-12-30T00:00:00Z", 0, "ended B, ended A"),
        ("2027-01-01T00:00:00Z", 2, ""),
    ] {
        let at = at.parse().unwrap();
        let findings = access.check(at).findings.into_iter();
        let found = findings.map(|it| format!("{} {}", it.code.word(), it.domain.unwrap()));
        assert_eq!(Vec::from_iter(found).join(", "), warnings, "{at}");
        assert_eq!(access.matrix(at).unwrap().count(), permits, "{at}");
    }
}
