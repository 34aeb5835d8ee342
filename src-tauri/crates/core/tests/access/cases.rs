//! The five case studies, and findings on small federations written for the purpose.

use entente_core::analysis::access;
use entente_core::analysis::access::{Access, Matching, OtherKind, Verdict};
use entente_core::base::Keyword;
use entente_core::changes::Edit;
use entente_core::contract::Severity;
use entente_core::formats::drawing;
use entente_core::formats::drawing::GraphKind;
use entente_core::model::{Agreement, Domain, FindingCode};

use crate::support::{example, federation, now};

fn findings(fed: std::sync::Arc<entente_core::model::Federation>) -> Vec<String> {
    let findings = Access::new(fed).unwrap().check(now()).findings;
    let line = |f: access::Finding| {
        [Some(f.code.word().to_owned()), f.domain, f.origin, f.service, f.action, f.claim]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" ")
    };
    findings.into_iter().map(line).collect()
}

#[test]
fn the_region_has_the_findings_of_its_planted_faults_and_no_other() {
    let region = std::sync::Arc::new(entente_core::formats::examples::open("region").unwrap());
    let (denials, others): (Vec<_>, Vec<_>) =
        findings(region).into_iter().partition(|it| it.starts_with("indirect-denial"));
    let expected = [
        "escalation Schools staffType=counsellor",
        "escalation University affiliation=student-adviser",
        "duty-conflict City Insurer",
        "duty-conflict Treasury Insurer",
        "unmapped Laboratory/bloodBank ward",
        "unreachable Laboratory/bloodBank reserve",
        "unreachable Welfare/fosterPlaces search",
    ];
    assert_eq!(others, expected);
    let at = |service| denials.iter().filter(|it| it.contains(service)).count();
    assert_eq!([at("dischargeLetters"), at("fosterPlaces"), denials.len()], [7, 7, 14]);
}

#[test]
fn the_cases_pass_their_tests_and_have_their_known_findings() {
    let payment_card = "indirect-denial UTS UTS/paymentCard build";
    let clinic = [
        "indirect-denial wp cm/careOrders read",
        "indirect-denial wp cm/caseReview read",
        "indirect-denial cm cm/careOrders read",
        "indirect-denial cm cm/caseReview read",
        "indirect-denial cm la/testResults read",
    ];
    let cases: [(&str, usize, &[&str]); 6] = [
        ("hello/federation.toml", 4, &[]),
        (
            "scholarship/federation.toml",
            6,
            &[payment_card, "unreachable CUS/scholarshipService allocate"],
        ),
        (
            "scholarship/escalation.toml",
            6,
            &["escalation CUS role=financial-officer", payment_card],
        ),
        ("clinic/federation.toml", 7, &clinic),
        ("streaming/federation.toml", 6, &["indirect-denial mobile mobile/portal watchPremium"]),
        ("supply/federation.toml", 7, &[]),
    ];
    for (file, tests, expected) in cases {
        assert_eq!(findings(example(file)), expected, "{file}");
        let report = Access::new(example(file)).unwrap().check(now());
        assert_eq!(
            report.tests.iter().map(|test| test.passed).collect::<Vec<_>>(),
            vec![true; tests],
            "{file}"
        );
    }
}

#[test]
fn the_extra_row_widens_allocate_and_is_blamed() {
    let (before, after) =
        (example("scholarship/federation.toml"), example("scholarship/escalation.toml"));
    let changes = access::compare(&before, &after, Matching::ByName, now()).unwrap().changes;
    assert_eq!(
        changes.iter().map(|c| (&*c.origin, &*c.action, c.verdict)).collect::<Vec<_>>(),
        [("DHE", "allocate", Verdict::Wider)]
    );
    let rows = Access::new(after).unwrap().escalations().remove(0).rows;
    assert_eq!(&*rows[2].text, "outbound row post=accountant → finance=finance-director of DHE");
    assert_eq!(rows.len(), 4);
}

#[test]
fn a_rule_is_restated_in_the_partners_attributes() {
    let fed = example("streaming/federation.toml");
    let agreement = fed.all::<Agreement>().next().unwrap().0;
    let rules = Access::new(fed.clone()).unwrap().restated_rules(agreement).unwrap();
    assert_eq!(
        (&rules[0].needs.sets, &rules[0].request),
        (&vec![vec!["status".to_owned()]], &vec!["load<80".to_owned()])
    );
    assert_eq!(rules[1].needs.sets, [["status=gold", "payment=made", "age>=18"]]);
}

#[test]
fn a_composite_needs_what_its_whole_chain_does() {
    let fed = example("clinic/federation.toml");
    let audience = Access::new(fed.clone())
        .unwrap()
        .audience(fed.find_service("cm/caseReview").unwrap(), None, now())
        .unwrap();
    assert!(audience.domains[0].permitted.sets.is_empty());
    assert_eq!(audience.domains[0].admitted.as_ref().unwrap().sets, [["role=doctor"]]);
    assert_eq!(
        audience.domains[1].permitted.sets,
        [["diploma=medicine", "experience>=5"], ["speciality=physician", "experience>=5"]]
    );
    assert_eq!(audience.domains[1].users, [fed.find_user("cm/david").unwrap()]);
}

const TROUBLED: &str = r#"
attributes = [{ name = "f", values = ["admin", "clerk", "spare"] }]
[[domains]]
name = "A"
attributes = [{ name = "role", values = ["Admin", "ad min", "clerk", "audit"] }]
outbound = [{ when = ["role=clerk"], grant = "f=clerk" }]
inbound = [{ when = ["f=clerk"], grant = "role=audit" }, { when = ["f=spare"], grant = "role=Admin" }]
conflicts = [["role=clerk", "role=audit"]]
users = [{ name = "ann", holds = ["role=clerk"] }]
agreements = [{ from = "B" }]
services = [
  { name = "ping", permit = [{ when = [] }], calls = [{ service = "A/pong" }] },
  { name = "pong", permit = [{ when = [] }], calls = [{ service = "A/ping" }] },
]
[[domains]]
name = "B"
agreements = [{ from = "A" }]
[[expect]]
user = "A/ann"
service = "A/ping"
decision = "deny"
"#;

#[test]
fn each_kind_of_finding_has_its_keys_and_can_be_accepted_alone() {
    let fed = federation(TROUBLED);
    let expected = [
        "escalation A role=audit",
        "duty-conflict A A",
        "expectation A A/ping call",
        "call-cycle A/ping",
        "delegation-cycle A",
        "dead-row A role=Admin",
        "near-miss A role=ad min",
    ];
    assert_eq!(findings(fed.clone()), expected);
    for finding in Access::new(fed.clone()).unwrap().check(now()).findings {
        let accepted = fed.edited(Edit::Add { record: finding.key.into() }).unwrap().0;
        let report = Access::new(accepted.into()).unwrap().check(now());
        let accepted: Vec<_> = report
            .findings
            .iter()
            .filter(|f| f.accepted.is_some())
            .map(|f| (f.code, f.severity))
            .collect();
        assert_eq!(
            (accepted, report.findings.len()),
            (vec![(finding.code, Severity::Note)], expected.len())
        );
    }
}

#[test]
fn accepting_another_claim_accepts_nothing() {
    let fed = federation(&format!(
        "{TROUBLED}[[accept]]\ncode = 'escalation'\ndomain = 'A'\nclaim = 'role=clerk'\nreason = 'agreed'"
    ));
    assert_eq!(Access::new(fed).unwrap().escalations()[0].severity, Severity::Error);
}

#[test]
fn a_search_past_its_limit_is_an_error_and_decisions_still_work() {
    // Twenty pairs of alternatives, beside a second row, make a million minimal sets.
    let each = |spell: &dyn Fn(usize) -> String| (0..20).map(spell).collect::<Vec<_>>().join(", ");
    let fed = federation(&format!(
        "[[domains]]\nname = 'A'\nattributes = [{{ name = 'x' }}, {{ name = 'k', source = 'derived' }}]\nderive = [{}]\n\
         users = [{{ name = 'all', holds = [{}] }}, {{ name = 'none' }}]\n\
         [[domains]]\nname = 'B'\nattributes = [{{ name = 'ok' }}]\n\
         agreements = [{{ from = 'A', rows = [{{ when = [{}], grant = 'ok=yes' }}, {{ when = ['x=z'], grant = 'ok=yes' }}] }}]\n\
         services = [{{ name = 's', promoted = true, permit = [{{ when = ['ok'] }}] }}]",
        each(&|n| format!(
            "{{ when = ['x=a{n}'], grant = 'k={n}' }}, {{ when = ['x=b{n}'], grant = 'k={n}' }}"
        )),
        each(&|n| format!("'x=a{n}'")),
        each(&|n| format!("'k={n}'")),
    ));
    let access = Access::new(fed).unwrap();
    let report = access.check(now());
    assert!(
        report.findings.iter().any(|finding| (finding.code, finding.severity)
            == (FindingCode::Incomplete, Severity::Error))
    );
    assert!(report.findings.iter().all(|finding| finding.code != FindingCode::Unreachable));
    assert_eq!(access.matrix(now()).unwrap().count(), 1);
}

#[test]
fn thousands_of_copied_values_are_checked_exactly() {
    let values = format!("{:?}", (0..5_000).map(|n| format!("g{n}")).collect::<Vec<_>>());
    let domain = |name: &str, extra: &str| {
        format!(
            "[[domains]]\nname = '{name}'\nattributes = [{{ name = 'group', values = {values} }}]\n\
             outbound = [{{ when = ['group'], grant = 'f' }}{extra}]\ninbound = [{{ when = ['f'], grant = 'group' }}]\n"
        )
    };
    let extra = ", { when = ['group=g17'], grant = 'f=g4000' }";
    let fed = federation(&format!(
        "attributes = [{{ name = 'f' }}]\n{}{}",
        domain("A", ""),
        domain("B", extra)
    ));
    assert_eq!(findings(fed), ["escalation A group=g4000", "escalation B group=g4000"]);
}

#[test]
fn edits_that_verdicts_cannot_see_are_listed() {
    let version = |terms: &str, rules: &str, holds: &str, until: &str| {
        federation(&format!(
            "[[domains]]\nname = 'A'\nattributes = [{{ name = 'r' }}]\nusers = [{{ name = 'u', holds = ['{holds}'] }}, {{ name = 'v' }}]\n\
             loans = [{{ from = 'u', to = 'v', service = 'B/s', until = {until} }}]\n\
             [[domains]]\nname = 'B'\nattributes = [{{ name = 'load', type = 'integer', source = 'request' }}]\n\
             agreements = [{{ from = 'A', terms = {{ {terms} }} }}]\nservices = [{{ name = 's', permit = [{rules}] }}]"
        ))
    };
    let (rule, day) = ("{ when = ['load<80'] }", "2027-01-01");
    let old = version("", rule, "r=1", day);
    let edits = [
        (version("hours = '08:00-18:00'", rule, "r=1", day), OtherKind::Terms),
        (version("", "{ when = ['load<90'] }", "r=1", day), OtherKind::Request),
        (version("", "{ when = ['load<80'] }, { when = [] }", "r=1", day), OtherKind::Conditional),
        (version("", rule, "r=2", day), OtherKind::User),
        (version("", rule, "r=1", "2028-01-01"), OtherKind::Loan),
    ];
    for (new, kind) in edits {
        let comparison = access::compare(&old, &new, Matching::ByName, now()).unwrap();
        assert!(comparison.changes.is_empty() && !comparison.is_same());
        assert_eq!(comparison.other.iter().map(|other| other.kind).collect::<Vec<_>>(), [kind]);
    }
}

#[test]
fn a_rename_in_one_workspace_changes_nothing() {
    let fed = example("supply/federation.toml");
    let (id, before) = fed.all::<Domain>().next().unwrap();
    let mut after = before.clone();
    after.name = "builder".to_owned();
    let renamed = fed
        .edited(Edit::Update {
            id,
            before: Box::new(before.clone().into()),
            after: Box::new(after.into()),
        })
        .unwrap()
        .0;
    assert_eq!(
        access::compare(&fed, &renamed.into(), Matching::ById, now()).unwrap().summary,
        "Nobody gains or loses access."
    );
}

#[test]
fn names_stay_text_in_graphs() {
    let name = r#"<img onerror="x">&\"#;
    let access = Access::new(federation(&format!(
        "[[domains]]\nname = '{name}'\nagreements = [{{ from = 'B' }}]\n\
         services = [{{ name = 's', calls = [{{ service = '{name}/s' }}, {{ service = 'B/t' }}] }}]\n\
         [[domains]]\nname = 'B'\nservices = [{{ name = 't', calls = [{{ service = '{name}/s' }}] }}]"
    )))
    .unwrap();
    for kind in [GraphKind::Calls, GraphKind::Delegations] {
        let svg = drawing::svg(&access, kind);
        assert!(
            roxmltree::Document::parse(&svg)
                .unwrap()
                .descendants()
                .any(|node| node.is_text() && node.text().unwrap().starts_with(name))
        );
        assert!(drawing::dot(&access, kind).contains(r#"label="<img onerror=\"x\">&amp;\\""#));
        roxmltree::Document::parse(&drawing::svg(&Access::new(federation("")).unwrap(), kind))
            .unwrap();
    }
}
