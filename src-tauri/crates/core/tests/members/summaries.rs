//! With the other members' border summaries, a member finds what one workspace with everything does.

use std::collections::{BTreeMap, BTreeSet};

use entente_core::analysis::access::{Finding, FindingChoice};
use entente_core::base::Keyword;
use entente_core::changes::Edit;
use entente_core::formats::export::{ExportFormat, ExportRequest, export};
use entente_core::model::*;
use entente_core::operations::members::changes_not_agreed;
use jiff::Timestamp;

use crate::random;
use crate::support::Party;

/// What tells the findings on a domain's own claims apart.
fn keys(findings: &[Finding], domain: &str) -> BTreeSet<String> {
    let codes = [FindingCode::Escalation, FindingCode::DutyConflict, FindingCode::Incomplete];
    let own = findings
        .iter()
        .filter(|it| codes.contains(&it.code) && it.domain.as_deref() == Some(domain));
    own.map(|it| format!("{} {:?} {:?} {:?}", it.code.word(), it.origin, it.claim, it.conflict))
        .collect()
}

#[test]
fn each_member_finds_the_merged_workspaces_escalations_and_duty_conflicts() {
    let mut seen = BTreeMap::<_, usize>::new();
    for seed in 0..std::env::var("ENTENTE_SEEDS").map_or(120, |count| count.parse().unwrap()) {
        let described = random::federation(seed, 2 + seed as usize % 3);
        let whole = described.federation.clone() + &described.domains.concat();
        let merged = Party::of(&whole).access().check(Timestamp::now()).findings;
        let (mut operator, mut members) = (Party::of(&described.federation), Vec::new());
        for (index, own) in described.domains.iter().enumerate() {
            let mut member = Party::of(&(described.federation.clone() + own));
            for file in member.send_summary(&mut operator, &format!("M{index}")) {
                assert!(!file.contains("private"), "seed {seed}: {file}");
            }
            members.push(member);
        }
        let bundle = operator.bundle();
        // Its files are stored, not compressed.
        let text = String::from_utf8_lossy(&bundle);
        assert!(text.contains("<sends") && !text.contains("private"), "seed {seed}");
        for (index, mut member) in members.into_iter().enumerate() {
            let name = format!("M{index}");
            let alone = keys(&member.access().check(Timestamp::now()).findings, &name);
            member.import(&bundle);
            let findings = member.access().check(Timestamp::now()).findings;
            let found = keys(&findings, &name);
            assert_eq!(found, keys(&merged, &name), "{name} of seed {seed}:\n{whole}");
            for key in found.difference(&alone) {
                *seen.entry(key.split(' ').next().unwrap().to_owned()).or_default() += 1;
            }
            for finding in findings {
                assert!(
                    ![FindingCode::Unseen, FindingCode::StaleSummary].contains(&finding.code),
                    "{finding:?}"
                );
                assert!(finding.rows.iter().all(|row| member.0.record(row.id).is_some()));
                assert!(!serde_json::to_string(&finding).unwrap().contains('#'), "{finding:?}");
            }
        }
    }
    // Those that only the summaries showed.
    assert!(seen["escalation"] > 50 && seen["duty-conflict"] > 10, "{seen:?}");
}

const FEDERATION: &str = "[federation]\nname = 'F'\ntoken_service = 'urn:sts'\n\
    attributes = [{ name = 'function', values = ['nurse', 'caseworker', 'director', 'student'] }]\n";
const HOSPITAL: &str = "[[domains]]\nname = 'Hospital'\n\
    attributes = [{ name = 'role', values = ['nurse', 'admin'] }]\n\
    outbound = [{ when = ['role=nurse'], grant = 'function=nurse' }]\n\
    inbound = [{ when = ['function=director'], grant = 'role=admin' }]\n";
const CITY: &str = "[[domains]]\nname = 'City'\n\
    attributes = [{ name = 'post', values = ['carer', 'head'] }]\n\
    inbound = [{ when = ['function=nurse'], grant = 'post=carer' }]\n\
    derive = [{ when = ['post=carer'], grant = 'post=head' }]\n\
    outbound = [{ when = ['post=head'], grant = 'function=director' }]\n";

/// The operator, the hospital and the city, once the city's summary has gone round.
fn with_the_citys_summary(more: &str) -> [Party; 3] {
    let [mut operator, mut hospital, mut city] = ["", HOSPITAL, &(CITY.to_owned() + more)]
        .map(|own| Party::of(&(FEDERATION.to_owned() + own)));
    city.send_summary(&mut operator, "City");
    hospital.import(&operator.bundle());
    [operator, hospital, city]
}

fn add_row(party: &mut Party, table: fn(Id) -> Table, domain: &str, when: &str, grant: &str) {
    let (fed, domain) = (&party.0, party.0.find_domain(domain).unwrap());
    let owners = if table(domain) == Table::Inbound(domain) {
        [None, Some(domain)]
    } else {
        [Some(domain), None]
    };
    let when = vec![fed.parse_condition(owners[0], when).unwrap()];
    let grant = fed.parse_term(owners[1], grant).unwrap();
    let row = serde_json::json!({ "table": table(domain), "when": when, "grant": grant });
    let row: Row = serde_json::from_value(row).unwrap();
    party.apply(Edit::Add { record: row.into() });
}

#[test]
fn an_escalation_through_another_member_names_its_relay_and_none_of_its_attributes() {
    let [_, hospital, _] = with_the_citys_summary("");
    let [found] = &hospital.findings(FindingCode::Escalation)[..] else { panic!() };
    assert_eq!(
        found.message,
        "Someone in Hospital with role=nurse can go through City and come home with role=admin."
    );
    let relay = "relay function=nurse → function=director in the border summary of City";
    assert!(found.rows.iter().any(|row| &*row.text == relay), "{:?}", found.rows);
    assert!(found.paths[0][0].is_summed_up && found.paths[0][0].token.is_empty());
}

#[test]
fn a_summary_is_stale_only_when_it_would_say_something_else() {
    let [_, _, mut city] = with_the_citys_summary("");
    add_row(&mut city, Table::Inbound, "City", "function=nurse", "post=head");
    assert_eq!(city.findings(FindingCode::StaleSummary), []);
    add_row(&mut city, Table::Inbound, "City", "function=student", "post=head");
    assert_eq!(city.findings(FindingCode::StaleSummary).len(), 1);
}

#[test]
fn an_accepted_escalation_returns_when_a_summary_opens_another_way() {
    let [mut operator, mut hospital, mut city] = with_the_citys_summary("");
    add_row(&mut hospital, Table::Outbound, "Hospital", "role=nurse", "function=student");
    let key = hospital.findings(FindingCode::Escalation).remove(0).key;
    let accepting =
        hospital.access().accepting(&FindingChoice::Key(key), "known", Timestamp::now());
    hospital.apply(accepting.unwrap().1);
    assert!(hospital.findings(FindingCode::Escalation)[0].accepted.is_some());
    add_row(&mut city, Table::Inbound, "City", "function=student", "post=head");
    city.send_summary(&mut operator, "City");
    hospital.import(&operator.bundle());
    let found = hospital.findings(FindingCode::Escalation).remove(0);
    assert!(
        found.accepted.is_none() && found.message.contains("relay function=student"),
        "{found:?}"
    );
}

#[test]
fn unseen_names_just_missing_or_outdated_summaries_and_agreements() {
    let unseen = |party: &Party| {
        Vec::from_iter(party.findings(FindingCode::Unseen).into_iter().map(|it| it.message))
    };
    let [mut operator, mut hospital, _] = with_the_citys_summary("");
    assert_eq!(unseen(&hospital), [""; 0]);

    operator.apply(Edit::Add { record: Domain::new("University").into() });
    hospital.import(&operator.bundle());
    assert!(unseen(&hospital)[0].contains("pass through University, for which"));

    operator.apply(Edit::Add { record: Attribute::new(None, "unit").into() });
    hospital.import(&operator.bundle());
    assert!(unseen(&hospital)[0].contains("pass through City and University,"));

    let agreement = "[[domains.agreements]]\nfrom = 'Police'\nrows = [{ when = ['rank'], grant = 'post=head' }]\n\
        [[domains]]\nname = 'Police'\nattributes = [{ name = 'rank' }]\n";
    let [_, hospital, _] = with_the_citys_summary(agreement);
    assert_eq!(
        unseen(&hospital),
        ["The check could not see all that the agreements between City and Police can lead to."]
    );
}

#[test]
fn a_row_is_not_agreed_until_the_difference_is_accepted_on_both_sides() {
    let [mut operator, mut hospital, _] = with_the_citys_summary("");
    let texts = |party: &Party| {
        Vec::from_iter(party.findings(FindingCode::NotAgreed).into_iter().map(|it| it.message))
    };
    let subject = hospital.subject(SubjectKind::Outbound, "Hospital");
    let mut settle = |hospital: &mut Party| {
        let changes = changes_not_agreed(&hospital.0, subject).unwrap();
        hospital.agree(&mut operator, subject, changes);
        assert_eq!([texts(hospital), texts(&operator)], [[""; 0]; 2]);
        Vec::from_iter(operator.0.all::<Row>().map(|(_, row)| operator.0.row_text(row)))
    };
    let start = "Unlike what was agreed with F, Hospital's outbound table";
    let unproposed = "No proposal here shows that F has agreed to Hospital's outbound table, which";
    assert_eq!(texts(&hospital), [format!("{unproposed} has role=nurse → function=nurse.")]);
    assert_eq!(settle(&mut hospital), ["role=nurse → function=nurse"]);

    let id =
        hospital.0.all::<Row>().find(|(_, row)| matches!(row.table, Table::Outbound(_))).unwrap().0;
    hospital.apply(Edit::Remove { id, cascade: false });
    add_row(&mut hospital, Table::Outbound, "Hospital", "role=admin", "function=student");
    let said = format!(
        "{start} has role=admin → function=student, and lacks role=nurse → function=nurse."
    );
    assert_eq!(texts(&hospital), [said.as_str()]);
    let request = ExportRequest::new(ExportFormat::Adfs, Some(subject.domain), Timestamp::now());
    assert!(export(&hospital.access(), &request).unwrap().notes.contains(&said));
    assert_eq!(settle(&mut hospital), ["role=admin → function=student"]);
}
