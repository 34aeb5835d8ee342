//! An acceptance covers a finding as it was.

use std::collections::BTreeSet;
use std::sync::Arc;

use entente_core::ErrorCode;
use entente_core::analysis::access::{AcceptanceStatus, Access, Finding, FindingChoice};
use entente_core::base::Keyword;
use entente_core::changes::Edit;
use entente_core::changes::negotiation::ProposalEffect;
use entente_core::contract::{Contract, Severity};
use entente_core::formats::description;
use entente_core::model::{Acceptance, Domain, Federation, FindingCode, FindingKeys};

use crate::equivalence::{assert_seen, on_worlds};
use crate::support::{described, federation, now, number};
use crate::world::{Token, World, parse};

const SCHOLARSHIPS: &str =
    include_str!("../../../../../fixtures/examples/scholarship/escalation.toml");
const UTS_SENDS: &str = r#"  { when = ["role=administrator"], grant = "administration="#;
const UTS_USERS: &str = "users = [\n  { name = \"fanta\"";
const UTS_TAKES: &str =
    "inbound = [{ when = ['finance=finance-assistant'], grant = 'role=financial' }]\n";
const UTS_RAISES: &str = "{ when = ['role=financial'], grant = 'finance=finance-director' },\n";

fn findings(fed: &Arc<Federation>, code: FindingCode) -> Vec<Finding> {
    let mut findings = Access::new(fed.clone()).unwrap().check(now()).findings;
    findings.retain(|finding| finding.code == code);
    findings
}

fn accept(fed: &Arc<Federation>, code: FindingCode) -> Arc<Federation> {
    let choice = FindingChoice::Named(FindingKeys::of(code));
    let (_, edit) = Access::new(fed.clone()).unwrap().accepting(&choice, "Known", now()).unwrap();
    fed.edited(edit).unwrap().0.into()
}

/// The `[[accept]]` tables of its description.
fn acceptances_of(fed: &Federation) -> String {
    let text = description::write(fed, &|_| None);
    text[text.find("\n[[accept]]").unwrap()..].to_owned()
}

fn statuses(fed: &Arc<Federation>) -> Vec<(AcceptanceStatus, bool)> {
    let all = Access::new(fed.clone()).unwrap().acceptances(now());
    all.into_iter().map(|it| (it.status, it.is_open_ended)).collect()
}

/// Texts, each with the place before which it goes.
type Additions<'a> = &'a [(&'a str, &'a str)];

fn with(text: &str, additions: Additions) -> String {
    additions.iter().fold(text.to_owned(), |text, (addition, place)| {
        assert!(text.contains(place), "{place}");
        text.replacen(place, &format!("{addition}{place}"), 1)
    })
}

#[test]
fn an_escalation_counts_again_with_another_path_or_more_people_and_only_then() {
    let accepted = acceptances_of(&accept(&described(SCHOLARSHIPS), FindingCode::Escalation));
    let cus_derives = r#"{ when = ["role=chief-accountant"], grant = "role=accounting-officer" }"#;
    let cus_values = r#""financial-officer", "accounting-officer""#;
    let through_uts = [(UTS_TAKES, UTS_USERS), (UTS_RAISES, UTS_SENDS)];
    let direct = "agreements = [{ from = 'CUS', rows = [{ when = ['role=accounting-officer'], grant = 'post=accountant' }] }]\n";
    let years = "{ name = 'years', type = 'integer' }, ";
    let cases: [(Additions, Option<&str>); 8] = [
        (&[], None),
        (&through_uts, Some("role=financial → finance=finance-director of UTS")),
        (&through_uts[..1], None),
        (&through_uts[1..], None),
        (&[(direct, "token_services = [\"https://dhe")], Some("agreement of DHE from CUS")),
        (
            &[
                ("'clerk', ", cus_values),
                ("{ when = ['role=clerk'], grant = 'role=accounting-officer' }, ", cus_derives),
            ],
            Some("whoever has role=clerk"),
        ),
        (&[("'clerk', ", cus_values)], None),
        (
            &[
                (years, r#"{ name = "role", uri = "https://cus"#),
                ("'years>=5', ", r#""role=accounting-officer"], grant = "finance"#),
            ],
            None,
        ),
    ];
    for (additions, news) in cases {
        let fed = described(&(with(SCHOLARSHIPS, additions) + &accepted));
        let found = findings(&fed, FindingCode::Escalation);
        let finding = found.iter().find(|it| it.domain.as_deref() == Some("CUS")).unwrap();
        let expected = if news.is_some() { Severity::Error } else { Severity::Note };
        assert_eq!(finding.severity, expected, "{additions:?}: {}", finding.message);
        assert!(finding.message.contains(news.unwrap_or_default()), "{}", finding.message);
        let status =
            if news.is_some() { AcceptanceStatus::Outgrown } else { AcceptanceStatus::Holds };
        assert_eq!(statuses(&fed), [(status, false)]);
    }
}

#[test]
fn the_record_that_a_finding_gives_is_bounded_too_and_a_review_tells_of_its_growth() {
    let fed = described(&with(SCHOLARSHIPS, &[(UTS_TAKES, UTS_USERS)]));
    let key = findings(&fed, FindingCode::Escalation).remove(0).key;
    let old = Arc::new(fed.edited(Edit::Add { record: key.into() }).unwrap().0);
    let uts = old.find_domain("UTS").unwrap();
    let row = serde_json::json!({
        "kind": "row", "table": { "kind": "outbound", "of": uts },
        "when": [old.parse_condition(Some(uts), "role=financial").unwrap()],
        "grant": old.parse_term(None, "finance=finance-director").unwrap(),
    });
    let (new, added) =
        old.edited(Edit::Add { record: serde_json::from_value(row).unwrap() }).unwrap();
    let opened = ProposalEffect::between(&old, &new.into(), now()).unwrap().escalations;
    assert_eq!(Vec::from_iter(opened.iter().map(|it| it.severity)), [Severity::Error]);
    assert!(opened[0].rows.iter().any(|row| row.id == added.created[0]));
}

#[test]
fn a_stored_acceptance_keeps_its_meaning_until_it_is_renewed() {
    let through_uts = with(SCHOLARSHIPS, &[(UTS_TAKES, UTS_USERS), (UTS_RAISES, UTS_SENDS)]);
    for claim in ["role=financial-officer", "role"] {
        let stored = format!("[[accept]]\ncode = 'escalation'\ndomain = 'CUS'\nclaim = '{claim}'");
        let grown = described(&format!("{through_uts}{stored}"));
        assert_eq!(statuses(&grown), [(AcceptanceStatus::Holds, true)]);

        let renewed =
            accept(&described(&format!("{SCHOLARSHIPS}{stored}")), FindingCode::Escalation);
        assert_eq!(statuses(&renewed), [(AcceptanceStatus::Holds, false)]);
        let grown = described(&format!("{through_uts}{stored}{}", acceptances_of(&renewed)));
        let expected = [(AcceptanceStatus::Replaced, true), (AcceptanceStatus::Outgrown, false)];
        assert_eq!(statuses(&grown), expected);
    }
}

#[test]
fn renames_keep_an_acceptance_and_removals_leave_it_listed() {
    let mut fed = accept(&described(SCHOLARSHIPS), FindingCode::Escalation);
    let dhe = fed.find_domain("DHE").unwrap();
    let (before, attribute) = (
        fed.require::<Domain>(dhe).unwrap().clone(),
        fed.parse_term(Some(dhe), "post").unwrap().attribute,
    );
    let mut after = before.clone();
    after.name = "Ministry".to_owned();
    let rename =
        Edit::Update { id: dhe, before: Box::new(before.into()), after: Box::new(after.into()) };
    for (edit, status) in [
        (rename, AcceptanceStatus::Holds),
        (
            Edit::RenameValue { attribute, from: "accountant".into(), to: "bursar".into() },
            AcceptanceStatus::Holds,
        ),
        (Edit::Remove { id: dhe, cascade: true }, AcceptanceStatus::Gone),
    ] {
        fed = fed.edited(edit).unwrap().0.into();
        assert_eq!(statuses(&fed), [(status, false)]);
        assert_eq!(statuses(&described(&description::write(&fed, &|_| None))), [(status, false)]);
    }
    let id = fed.all::<Acceptance>().next().unwrap().0;
    let renewal =
        Access::new(fed).unwrap().accepting(&FindingChoice::Acceptance(id), "Again", now());
    assert_eq!(renewal.unwrap_err().code, ErrorCode::Unknown);
}

#[test]
fn an_escalation_to_any_value_can_be_accepted() {
    let fed = federation(
        "attributes = [{ name = 'f' }]\n[[domains]]\nname = 'A'\nattributes = [{ name = 'a' }, { name = 'b' }]\n\
         outbound = [{ when = ['a'], grant = 'f' }]\ninbound = [{ when = ['f'], grant = 'b' }]",
    );
    let accepted = findings(&accept(&fed, FindingCode::Escalation), FindingCode::Escalation);
    assert_eq!(Vec::from_iter(accepted.iter().map(|it| it.severity)), [Severity::Note]);
}

const GROWING: &str = "
attributes = [{ name = 'f' }]
[[domains]]
name = 'A'
attributes = [{ name = 'r' }, { name = 's' }]
conflicts = [['r=pay', 'r=audit']]
users = [{ name = 'ann', holds = ['r=pay', 'r=audit'] }]
outbound = [{ when = ['r=x'], grant = 'f=x' }, { when = ['r=x', 's=1'], grant = 'f=x' }]
inbound = [{ when = ['f=none'], grant = 's=dead' }]
agreements = [{ from = 'B', terms = { until = 2027-01-01 } }, { from = 'C', terms = { until = 2027-03-10 } }]
services = [
  { name = 'ping', permit = [{ when = ['r=x'] }], calls = [{ service = 'A/pong' }] },
  { name = 'pong', calls = [{ service = 'A/ping' }] },
]
[[domains]]
name = 'B'
agreements = [{ from = 'A' }]
[[domains]]
name = 'C'
services = [{ name = 'theirs' }]
[[expect]]
user = 'A/ann'
service = 'A/ping'
decision = 'permit'
";

#[test]
fn every_finding_that_can_grow_counts_again_when_it_does() {
    use FindingCode::*;
    let again = "[[expect]]\nuser = 'A/ann'\nservice = 'A/ping'\ndecision = 'permit'\nat = 2027-01-01T00:00:00Z\n[[expect]]";
    for (code, from, to) in [
        (DutyConflict, "users = [", "users = [{ name = 'bob', holds = ['r=pay', 'r=audit'] }, "),
        (IndirectDenial, "permit = [", "permit = [{ when = ['r=y'] }, "),
        (Expectation, "[[expect]]", again),
        (
            CallCycle,
            "{ service = 'A/ping' }] },",
            "{ service = 'A/ping' }, { service = 'A/pang' }] }, { name = 'pang', calls = [{ service = 'A/ping' }] },",
        ),
        (DelegationCycle, "name = 'C'", "name = 'C'\nagreements = [{ from = 'A' }]"),
        (Ended, "2027-01-01", "2027-02-01"),
        (Ending, "2027-03-10", "2027-03-20"),
        (
            PointlessCondition,
            "outbound = [",
            "outbound = [{ when = ['r=x', 's=1', 's=2'], grant = 'f=x' }, ",
        ),
        (DeadRow, "inbound = [", "inbound = [{ when = ['f=none', 'f=x'], grant = 's=dead' }, "),
    ] {
        let accepted = acceptances_of(&accept(&federation(GROWING), code));
        let open = |text: &str| {
            let found = findings(&federation(&format!("{text}{accepted}")), code);
            found.iter().filter(|it| it.accepted.is_none() && it.outgrows.is_some()).count()
        };
        assert_eq!([open(GROWING), open(&GROWING.replace(from, to))], [0, 1], "{}", code.word());
    }
}

#[test]
fn a_finding_about_a_contract_counts_again_with_a_second_cause() {
    const SHOP: &str = include_str!("../../../../../fixtures/formats/1/shop.wsdl");
    let read = |contract: &str, more: &str| -> Arc<Federation> {
        let text = format!(
            "[federation]\nname = 'F'\ntoken_service = 'urn:sts'\n[[domains]]\nname = 'A'\n\
             services = [{{ name = 's', contract = 's', promoted = true }}]\n{more}"
        );
        let load = |_: &str| Contract::from_files(vec![("s.wsdl".to_owned(), contract.into())]);
        description::read("", text.as_bytes(), &load).unwrap().into()
    };
    let token = |claim: &str| {
        format!(
            "<sp:IssuedToken><t:Claims><ic:ClaimType Uri=\"own:{claim}\"/></t:Claims></sp:IssuedToken>"
        )
    };
    let stranger = |name: &str| {
        format!(
            "<sp:IssuedToken><sp:Issuer><a:Address xmlns:a='http://www.w3.org/2005/08/addressing'>urn:{name}</a:Address></sp:Issuer></sp:IssuedToken>"
        )
    };
    let beside = |other: &str| {
        format!(
            "{}<sp:SupportingTokens><wsp:Policy><sp:{other}/></wsp:Policy></sp:SupportingTokens>",
            token("land")
        )
    };
    for (code, on_port, at_first, later) in [
        (FindingCode::Open, String::new(), token("role"), String::new()),
        (FindingCode::Blocked, stranger("one"), String::new(), stranger("two")),
        (FindingCode::Undecided, beside("UsernameToken"), String::new(), beside("KerberosToken")),
    ] {
        let [old, new] = [at_first, later]
            .map(|on_buy| SHOP.replace(&token("land"), &on_port).replace(&token("role"), &on_buy));
        let accepted = acceptances_of(&accept(&read(&old, ""), code));
        let found = [old, new].map(|contract| statuses(&read(&contract, &accepted))[0].0);
        assert_eq!(found, [AcceptanceStatus::Holds, AcceptanceStatus::Outgrown], "{}", code.word());
    }
}

/// The holders whom the finding is about, by the reference.
fn concerned(world: &World, finding: &Finding) -> BTreeSet<Token> {
    let domain = number(finding.domain.as_ref().unwrap());
    let origin = finding.origin.as_deref().map_or(domain, number);
    let home = &world.domains[origin];
    let claims =
        parse(&finding.conflict.clone().or(finding.claim.clone().map(|it| vec![it])).unwrap());
    let is_concerned = |holder: &Token| {
        claims.is_subset(&world.gathered(origin, holder, domain))
            && (finding.conflict.is_some() || !claims.is_subset(&home.close(holder)))
    };
    home.holders().into_iter().filter(is_concerned).collect()
}

#[test]
fn whatever_rows_are_added_an_accepted_finding_concerns_nobody_new() {
    let counts = on_worlds(60, |old, maker| {
        let mut fed = old.compiled().federation().clone();
        let codes = [FindingCode::Escalation, FindingCode::DutyConflict];
        for code in codes {
            if !findings(&fed, code).is_empty() {
                fed = accept(&fed, code);
                assert!(findings(&fed, code).iter().all(|it| it.accepted.is_some()));
            }
        }
        if fed.all::<Acceptance>().count() == 0 {
            return Vec::new();
        }
        let mut new = old.clone();
        for domain in &mut new.domains {
            let (own, shared) = (domain.attributes.clone(), &old.attributes);
            match maker.0.usize(..4) {
                0 => domain.outbound.push(maker.row(&own, shared)),
                1 => domain.inbound.push(maker.row(shared, &own)),
                2 => domain.derive.push(maker.row(&own, &own)),
                _ => {}
            }
        }
        let mut seen = Vec::new();
        for finding in new.compiled_with(&acceptances_of(&fed)).check(now()).findings {
            if finding.accepted.is_some() {
                assert!(
                    concerned(&new, &finding).is_subset(&concerned(old, &finding)),
                    "{finding:?}"
                );
                seen.push("holds");
            } else if finding.outgrows.is_some() {
                let is_path = concerned(&new, &finding).is_subset(&concerned(old, &finding));
                seen.push(if is_path { "another path" } else { "more people" });
            }
        }
        seen
    });
    assert_seen(&counts, &["holds", "another path", "more people"]);
}
