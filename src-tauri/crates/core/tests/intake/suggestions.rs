//! Each kind of evidence, and what accepting does.

use std::sync::Arc;

use entente_core::analysis::suggest::{Suggestion, suggest};
use entente_core::changes::accept_suggestion;
use entente_core::model::Federation;

use crate::support::*;

fn federation(federated: &str, domain: &str) -> Arc<Federation> {
    described(&format!(
        "format = 1\n[federation]\nname = 'F'\ntoken_service = 'urn:sts'\nattributes = [{federated}]\n\
         [[domains]]\nname = 'D'\n{domain}"
    ))
}

fn suggested(fed: &Arc<Federation>) -> Vec<Suggestion> {
    suggest(fed, fed.find_domain("D").unwrap()).unwrap()
}

fn accepted(fed: &Federation, suggestion: &Suggestion) -> Arc<Federation> {
    Arc::new(fed.edited(accept_suggestion(fed, &suggestion.lines)).unwrap().0)
}

#[test]
fn each_kind_of_evidence_finds_its_pair_and_says_so() {
    let claim = "http://schemas.xmlsoap.org/ws/2005/05/identity/claims/givenname";
    let partner = "\n[[domains]]\nname = 'P'\nattributes = [{ name = 'z', uri = 'urn:p:1' }]\n\
        outbound = [{ when = ['z'], grant = 'wanted' }]";
    for (federated, local, rest, reason) in [
        ("name = 'wanted', uri = 'urn:a:1'", "name = 'x', uri = 'urn:a:1'", "", "the same URI"),
        (
            &*format!("name = 'wanted', uri = '{claim}'"),
            "name = 'x', uri = 'urn:oid:2.5.4.42'",
            "",
            "standard attribute givenName",
        ),
        ("name = 'wanted', uri = 'urn:a:costCentre'", "name = 'cost_center'", "", "are alike"),
        ("name = 'wanted', label = 'Berth'", "name = 'x', label = 'berth'", "", "both are “Berth”"),
        (
            "name = 'wanted', values = ['p', 'q']",
            "name = 'x', values = ['P', 'q']",
            "",
            "have P and q",
        ),
        ("name = 'wanted'", "name = 'x', uri = 'urn:p:1'", partner, "P mapped z to it"),
    ] {
        let federated = format!("{{ name = 'decoy' }}, {{ {federated} }}");
        let fed = federation(&federated, &format!("attributes = [{{ {local} }}]{rest}"));
        let found = suggested(&fed);
        assert_eq!(
            Vec::from_iter(found.iter().map(|it| fed.name_of(it.federated_id))),
            ["wanted"],
            "{reason}"
        );
        assert!(found[0].reasons[0].contains(reason), "{:?}", found[0].reasons);
    }
}

#[test]
fn listed_values_are_paired_one_by_one_and_nothing_is_suggested_twice() {
    let fed = federation(
        "{ name = 'role', values = ['head-nurse', 'doctor', '1'] }",
        "attributes = [{ name = 'role', values = ['Head Nurse', 'porter', '-1'] }]",
    );
    let found = suggested(&fed);
    assert_eq!(found[0].note.as_deref(), Some("No counterpart was found for porter and -1."));
    let fed = accepted(&fed, &found[0]);
    assert_eq!(
        rows(&fed),
        ["role=Head Nurse → role=head-nurse", "role=head-nurse → role=Head Nurse"]
    );
    assert_eq!(suggested(&fed), []);
}

#[test]
fn only_the_suggestion_that_opens_an_escalation_says_so() {
    let fed = federation(
        "{ name = 'role', values = ['admin'] }, { name = 'country' }",
        "attributes = [{ name = 'role', values = ['admin'] }, { name = 'guest' }, { name = 'country' }]\n\
         outbound = [{ when = ['guest'], grant = 'role=admin' }]",
    );
    let found = suggested(&fed);
    assert_eq!(found.len(), 2);
    for suggestion in found {
        let access =
            entente_core::analysis::access::Access::new(accepted(&fed, &suggestion)).unwrap();
        let real = Vec::from_iter(access.escalations().into_iter().map(|finding| finding.message));
        assert_eq!(real.is_empty(), fed.name_of(suggestion.local_id) == "country");
        assert_eq!(suggestion.escalations, real);
    }
}
