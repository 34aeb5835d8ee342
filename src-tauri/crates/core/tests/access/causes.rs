//! Causes: every count is held against the real edit and a whole new check.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::sync::Arc;

use entente_core::analysis::access::{
    Access, Cause, Checkup, Effort, Finding, FindingQuery, Matching, OfferedChange, compare,
    leading,
};
use entente_core::contract::Severity;
use entente_core::model::{Federation, FindingCode};

use crate::equivalence::{assert_seen, on_worlds};
use crate::scale::description;
use crate::support::{example, federation, now};

fn identity(finding: &Finding) -> String {
    let narrow = finding.rows.get(1).filter(|_| finding.code == FindingCode::PointlessCondition);
    let is_cycle = matches!(finding.code, FindingCode::CallCycle | FindingCode::DelegationCycle);
    let records = if is_cycle { &[][..] } else { &finding.records };
    format!("{:?} {records:?} {:?}", finding.key, narrow.map(|row| row.id))
}

fn counting(access: &Access) -> BTreeMap<String, Severity> {
    let findings = access.check(now()).findings;
    let counting = findings.iter().filter(|it| it.severity != Severity::Note);
    counting.map(|it| (identity(it), it.severity)).collect()
}

fn search(
    access: &Access,
    checkup: &Checkup,
    mut query: FindingQuery,
    cause: Option<&Cause>,
) -> Vec<Finding> {
    let mut all = Vec::new();
    loop {
        let page = access.search_findings(checkup, &query, cause);
        assert_eq!(page.skipped, all.len());
        all.extend(page.findings);
        if all.len() >= page.matches {
            return all;
        }
        query.page = Some(page.page + 1);
    }
}

/// Gives the findings that the edit ends.
fn assert_as_tried(
    access: &Access,
    before: &BTreeMap<String, Severity>,
    change: &OfferedChange,
) -> BTreeSet<String> {
    let old = access.federation();
    let new = Arc::new(old.edited(change.edit()).unwrap().0);
    let after = counting(&Access::new(new.clone()).unwrap());
    let only = |here: &BTreeMap<String, Severity>, there: &BTreeMap<_, _>| {
        let only = || here.iter().filter(|(key, _)| !there.contains_key(*key));
        let errors = only().filter(|(_, severity)| **severity == Severity::Error).count();
        (errors, only().count() - errors)
    };
    assert_eq!(only(before, &after), (change.ends.errors, change.ends.warnings), "{change:#?}");
    assert_eq!(only(&after, before), (change.opens.errors, change.opens.warnings), "{change:#?}");

    let compared = compare(old, &new, Matching::ById, now()).unwrap();
    let of_domains = || compared.changes.iter().filter(|it| it.origin != "*");
    let loses =
        of_domains().any(|it| it.lost.is_some()) || compared.users.iter().any(|it| !it.gained);
    let gains =
        of_domains().any(|it| it.gained.is_some()) || compared.users.iter().any(|it| it.gained);
    // Without a derive row other holders are possible, which a comparison tells apart more finely.
    if !change.text.contains("derive row") && !change.text.ends_with(" rows") {
        let said = ["callers lose", "callers gain"].map(|words| change.access.contains(words));
        assert_eq!(said, [loses, gains], "{change:#?}\n{compared:#?}");
    }
    before.keys().filter(|key| !after.contains_key(*key)).cloned().collect()
}

/// Every `stride`th change is made for real.
fn assert_sound(access: &Access, stride: usize) -> Vec<Cause> {
    let (checkup, before) = (access.checkup(now()), counting(access));
    let causes = access.causes(&checkup, Effort::Bounded);
    let mut explained = BTreeSet::new();
    for (index, cause) in causes.iter().enumerate() {
        let own = search(access, &checkup, FindingQuery::default(), Some(cause));
        assert_eq!(own.len(), cause.findings);
        assert_eq!(own.iter().map(|it| it.severity).min(), Some(cause.severity));
        let own = BTreeSet::from_iter(own.iter().map(identity));
        if let Some(change) = cause.change.as_ref().filter(|_| index % stride == 0) {
            assert_eq!(assert_as_tried(access, &before, change), own, "{cause:#?}");
        }
        explained.extend(own);
    }
    assert_eq!(explained, before.into_keys().collect());
    assert!(causes.is_sorted_by_key(|cause| cause.severity));
    assert_eq!(BTreeSet::from_iter(causes.iter().map(|it| &it.key)).len(), causes.len());
    causes
}

fn causes_of(fed: Arc<Federation>) -> Vec<Cause> {
    assert_sound(&Access::new(fed).unwrap(), 1)
}

fn kind_of(cause: &Cause) -> &'static str {
    let kinds = ["Permit", "Promote", "Let", "Add", "Stop", "Remove the call", "Remove the"];
    match &cause.change {
        None => "none",
        Some(_) if cause.is_joint => "joint",
        Some(change) => kinds.into_iter().find(|it| change.text.starts_with(it)).unwrap(),
    }
}

#[test]
fn each_offered_change_ends_and_opens_exactly_what_it_says() {
    let counts = on_worlds(100, |world, _| {
        let causes = assert_sound(&world.compiled(), 1);
        let opens = causes.iter().flat_map(|it| &it.change).filter(|it| it.opens.total() > 0);
        causes.iter().map(kind_of).chain(opens.map(|_| "opens")).collect()
    });
    let kinds =
        ["Permit", "Let", "Stop", "Remove the call", "Remove the", "joint", "none", "opens"];
    assert_seen(&counts, &kinds);
}

#[test]
fn so_it_does_where_some_findings_are_accepted() {
    let counts = on_worlds(60, |world, maker| {
        let mut access = world.compiled();
        let mut findings = access.check(now()).findings;
        maker.0.shuffle(&mut findings);
        for finding in findings.iter().take(3) {
            let choice = entente_core::analysis::access::FindingChoice::Key(finding.key.clone());
            let (_, edit) = access.accepting(&choice, "Known", now()).unwrap();
            access = Access::new(Arc::new(access.federation().edited(edit).unwrap().0)).unwrap();
        }
        assert_sound(&access, 1).iter().map(kind_of).collect()
    });
    assert_seen(&counts, &["Remove the", "none"]);
}

#[test]
fn the_examples_have_fewer_causes_than_findings() {
    for name in ["hello", "scholarship", "streaming", "supply"] {
        causes_of(example(&format!("{name}/federation.toml")));
    }
    let clinic = causes_of(example("clinic/federation.toml"));
    assert_eq!((clinic.len(), clinic.iter().map(|it| it.findings).sum()), (3, 5));
    let first = &causes_of(example("scholarship/escalation.toml"))[0];
    assert_eq!(
        first.message,
        "The outbound row post=accountant → finance=finance-director of DHE is behind 1 error."
    );
}

#[test]
fn the_planted_faults_of_the_region_are_its_causes() {
    let causes = causes_of(example("region/federation.toml"));
    let offered = causes.iter().map(|it| it.change.as_ref().map_or(&*it.message, |it| &it.text));
    assert_eq!(
        Vec::from_iter(offered),
        [
            "Remove the inbound row function=student → post=caseworker of Welfare",
            "Remove the outbound row position=auditor → function=auditor of Insurer",
            "The contract of Laboratory/bloodBank demands ward, which no federated token can yield.",
            "Promote City/emergencyFlats, which Welfare/fosterPlaces calls",
            "Permit Hospital/dischargeLetters only when role=doctor and login=smartcard",
        ]
    );
}

#[test]
fn a_failing_test_leads_to_the_row_that_is_lacking_or_one_too_many() {
    let with = |rows: &str, decision: &str| {
        let fed = federation(&format!(
            "attributes = [{{ name = 'f', values = ['x'] }}]
            [[domains]]
            name = 'A'
            attributes = [{{ name = 'a', values = ['x'] }}]
            outbound = [{{ when = ['a=x'], grant = 'f=x' }}]
            users = [{{ name = 'u', holds = ['a=x'] }}]
            [[domains]]
            name = 'B'
            attributes = [{{ name = 'b', values = ['x'] }}]
            inbound = [{rows}]
            services = [{{ name = 's', promoted = true, permit = [{{ when = ['b=x'] }}] }}]
            [[expect]]
            user = 'A/u'
            service = 'B/s'
            decision = '{decision}'"
        ));
        causes_of(fed).remove(0).change.unwrap().text
    };
    assert_eq!(with("", "permit"), "Add the inbound row f=x → b=x of B");
    assert!(with("{ when = ['f=x'], grant = 'b=x' }", "deny").starts_with("Remove the"));
}

#[test]
fn services_that_repeat_a_fault_for_every_caller_are_one_cause_each_and_fold() {
    let causes = assert_sound(&Access::new(federation(&description(3, None))).unwrap(), 9);
    assert!(causes.len() <= 3 * 12 && causes.iter().all(|it| it.change.is_some()), "{causes:#?}");
    let (shown, folded) = leading(&causes, 5);
    assert_eq!(shown.len() + folded.iter().map(|it| it.causes).sum::<usize>(), causes.len());
    assert_eq!(shown.iter().filter(|it| it.code == FindingCode::IndirectDenial).count(), 5);
}

#[test]
fn the_first_cause_is_the_row_whose_removal_ends_the_most_errors() {
    let access = Access::new(federation(&description(3, Some(10)))).unwrap();
    let (fed, before) = (access.federation(), access.escalations());
    let first = &assert_sound(&access, 9)[0];
    let ended_by = |id| {
        let edit = entente_core::changes::Edit::Remove { id, cascade: false };
        let after = Access::new(Arc::new(fed.edited(edit).unwrap().0)).unwrap().escalations();
        before.iter().filter(|old| after.iter().all(|it| it.key != old.key)).count()
    };
    let blamed = BTreeSet::from_iter(before.iter().flat_map(|it| &it.rows).map(|row| row.id));
    let most = blamed.into_iter().map(ended_by).max();
    assert_eq!(Some(first.change.as_ref().unwrap().ends.errors), most);
}

/// Each domain's portal admits everyone, and calls a vault that is not promoted.
fn crowd(domains: usize) -> Access {
    let mut text = String::new();
    for domain in 0..domains {
        let call = format!("calls = [{{ service = 'D{}/vault' }}]", (domain + 1) % domains);
        let portal =
            format!("{{ name = 'portal', promoted = true, permit = [{{ when = [] }}], {call} }}");
        writeln!(
            text,
            "[[domains]]\nname = 'D{domain}'\nservices = [{{ name = 'vault' }}, {portal}]"
        )
        .unwrap();
    }
    Access::new(federation(&text)).unwrap()
}

#[test]
fn what_the_allowance_does_not_reach_is_marked_as_untried_and_can_be_tried_later() {
    let access = crowd(180);
    let checkup = access.checkup(now());
    let causes = access.causes(&checkup, Effort::Bounded);
    let untried = Vec::from_iter(causes.iter().filter(|it| it.is_untried));
    assert!(causes.len() == 180 && (1..180).contains(&untried.len()));
    assert!(causes.iter().all(|it| it.is_untried == it.change.is_none()));
    assert_eq!(access.try_cause(&checkup, untried[0]).unwrap().ends.warnings, 181);
    assert!(access.causes(&checkup, Effort::Unbounded).iter().all(|it| it.change.is_some()));
}

#[test]
fn a_search_reaches_every_finding_a_page_at_a_time() {
    let access = crowd(21);
    let (checkup, report) = (access.checkup(now()), access.check(now()));
    let found = |set: &dyn Fn(&mut FindingQuery)| {
        let mut query = FindingQuery::default();
        set(&mut query);
        search(&access, &checkup, query, None)
    };
    assert_eq!((report.findings.len(), &found(&|_| ())), (21 * 22, &report.findings));
    assert_eq!(found(&|it| it.text = Some("d20/PORTAL".into())).len(), 22);
    assert_eq!(found(&|it| it.text = Some(" D20/portal  fails ".into())).len(), 21);
    assert_eq!(found(&|it| it.text = Some("nowhere".into())), []);
    assert_eq!(found(&|it| it.code = Some(FindingCode::Unreachable)).len(), 21);
    assert_eq!(found(&|it| it.severity = Some(Severity::Error)), []);
    let last = access.federation().find_domain("D20").ok();
    assert_eq!(found(&|it| it.domain = last).len(), 22 + 20);
    let late = &report.findings[400];
    assert_eq!(found(&|it| it.key = Some(late.key.clone())), std::slice::from_ref(late));

    let mut beyond = FindingQuery::default();
    beyond.page = Some(usize::MAX);
    assert_eq!(access.search_findings(&checkup, &beyond, None).page, 2);
    let again = access.checkup_of(&report, now());
    assert_eq!(access.causes(&again, Effort::Bounded), access.causes(&checkup, Effort::Bounded));
}
