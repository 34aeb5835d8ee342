//! What a decision tells its reader, and the edges of terms and loans.

use entente_core::analysis::access::Route;
use entente_core::model::Outcome;

use crate::support::{decide, example, federation, now};

#[test]
fn a_denial_names_the_hop_what_is_missing_and_a_mend() {
    let decision = decide(&example("clinic/federation.toml"), "wp/nina", "cm/careOrders", now());
    let (first, denial) = (&decision.hops[0].routes[0], decision.denial.unwrap());
    assert_eq!(
        (first.route, first.rule.as_deref()),
        (Route::Direct, Some("permit when category=cm_nurse"))
    );
    assert_eq!([&first.token, &first.dropped], [&["category=cm_nurse"], &["role=nurse"]]);
    assert_eq!(decision.hops[denial.hop].target.service, "la/testOrders");
    assert_eq!(denial.missing, ["category=la_clinician"]);
    let mends: Vec<_> =
        denial.mends.iter().map(|mend| (mend.text.as_str(), mend.permits)).collect();
    let row =
        "Add the row category=cm_nurse → category=la_clinician in the agreement of la from cm.";
    assert_eq!(mends, [("Give wp/nina role=doctor.", true), (row, true)]);
}

#[test]
fn the_federated_route_shows_the_token_at_each_stage() {
    let decision =
        decide(&example("hello/federation.toml"), "Partner/claire", "IUG/HelloService", now());
    let route = &decision.hops[0].routes[0];
    assert_eq!(decision.hops[0].token, ["affiliation=faculty", "c=FR"]);
    assert_eq!(
        route.federated.as_ref().unwrap(),
        &["subject-function=faculty", "subject-country=FR", "subject-status=active"]
    );
    assert_eq!(route.token, ["role=teacher", "country=FR", "status=active"]);
    assert_eq!(route.rows.len(), 6);
}

#[test]
fn a_near_miss_is_pointed_out_even_where_a_copy_dropped_it() {
    let fed = federation(
        "[[domains]]\nname = 'A'\nattributes = [{ name = 'group' }]\nusers = [{ name = 'u', holds = ['group=Admin'] }]\n\
         [[domains]]\nname = 'B'\nattributes = [{ name = 'role', values = ['admin'] }]\n\
         agreements = [{ from = 'A', rows = [{ when = ['group'], grant = 'role' }] }]\n\
         services = [{ name = 's', permit = [{ when = ['role=admin'] }] }]",
    );
    let decision = decide(&fed, "A/u", "B/s", now());
    assert_eq!(decision.hops[0].routes[0].dropped, ["group=Admin"]);
    assert_eq!(
        decision.denial.unwrap().near_misses,
        ["`group=Admin` is not `role=admin`: values are exact."]
    );
}

#[test]
fn tokens_from_two_routes_are_never_merged() {
    let fed = federation(
        "attributes = [{ name = 'f' }]\n\
         [[domains]]\nname = 'A'\noutbound = [{ when = [], grant = 'f=1' }]\nusers = [{ name = 'u' }]\n\
         [[domains]]\nname = 'B'\nattributes = [{ name = 'r' }]\ninbound = [{ when = ['f'], grant = 'r' }]\n\
         agreements = [{ from = 'A', rows = [{ when = [], grant = 'r=2' }] }]\n\
         services = [{ name = 's', promoted = true, permit = [{ when = ['r=1', 'r=2'] }] }]",
    );
    let routes = decide(&fed, "A/u", "B/s", now()).hops.remove(0).routes;
    assert_eq!(
        routes.iter().map(|route| (route.admitted, route.missing.concat())).collect::<Vec<_>>(),
        [(false, "r=2".into()), (false, "r=1".into())]
    );
}

#[test]
fn terms_are_read_in_their_zone_and_loans_in_utc() {
    let cases = [
        ("until = 2027-03-01, zone = 'Asia/Tokyo'", "2027-03-01T14:59:59Z", true),
        ("until = 2027-03-01, zone = 'Asia/Tokyo'", "2027-03-01T15:00:00Z", false),
        ("days = ['mon', 'fri']", "2027-03-03T10:00:00Z", false),
        ("days = ['mon'], zone = 'America/New_York'", "2027-03-02T01:00:00Z", true),
        ("hours = '08:00-18:00'", "2027-03-01T08:00:00Z", true),
        ("hours = '08:00-18:00'", "2027-03-01T17:59:59Z", true),
        ("hours = '08:00-18:00'", "2027-03-01T18:00:00Z", false),
        ("hours = '08:00-18:00', zone = 'Europe/Berlin'", "2027-06-01T16:30:00Z", false),
        ("hours = '22:00-06:00'", "2027-03-01T05:00:00Z", true),
        ("hours = '22:00-06:00'", "2027-03-01T06:00:00Z", false),
        ("calls_per_day = 0", "2027-03-01T10:00:00Z", false),
        ("zone = 'Asia/Tokyo'", "2027-06-30T23:59:59Z", true),
        ("", "2027-07-01T00:00:00Z", false),
    ];
    for (terms, at, permitted) in cases {
        let fed = federation(&format!(
            "[[domains]]\nname = 'A'\nattributes = [{{ name = 'r' }}]\n\
             users = [{{ name = 'boss', holds = ['r=1'] }}, {{ name = 'aide' }}, {{ name = 'third' }}]\n\
             authorize = [{{ service = 'B/s', when = ['r'] }}]\n\
             loans = [{{ from = 'boss', to = 'aide', service = 'B/s', until = 2027-06-30 }},\n\
                      {{ from = 'aide', to = 'third', service = 'B/s', until = 2027-06-30 }}]\n\
             [[domains]]\nname = 'B'\nagreements = [{{ from = 'A', entrusts = ['s'], terms = {{ {terms} }} }}]\nservices = [{{ name = 's' }}]"
        ));
        let may = |user| decide(&fed, user, "B/s", at.parse().unwrap()).decision == Outcome::Permit;
        assert_eq!(may("A/aide"), permitted, "{terms} at {at}");
        assert!(!may("A/third"), "a loan is not lent on");
    }
}
