//! Edits that could do more than they say: renames, lines, mends and saved tests.

use std::sync::Arc;

use entente_core::ErrorCode;
use entente_core::analysis::access::{Access, DecisionRequest};
use entente_core::changes::Edit;
use entente_core::contract::Severity;
use entente_core::model::{
    Agreement, AtCopies, Attribute, Caller, Direction, Expectation, Federation, Id, Outcome, Row,
    Term,
};
use entente_core::operations::access;
use entente_core::operations::editing::try_edit;
use entente_core::operations::workspace::Workspace;

use crate::effects::builtin;
use crate::random::{Maker, seeds};
use crate::support::{described, federation, now};

fn term(fed: &Federation, domain: Option<&str>, text: &str) -> Term {
    fed.parse_term(domain.map(|name| fed.find_domain(name).unwrap()), text).unwrap()
}

fn rename(attribute: Id, from: &str, at_copies: AtCopies) -> Edit {
    Edit::RenameCopiedValue { attribute, from: from.into(), to: "enabled".into(), at_copies }
}

fn rows(fed: &Federation) -> Vec<String> {
    fed.all::<Row>().map(|(_, row)| fed.row_text(row)).collect()
}

#[test]
fn renaming_a_copied_value_locks_claire_out_unless_it_is_followed_or_translated() {
    let fed = builtin("hello");
    let [attribute, status] = [(None, "subject-status"), (Some("IUG"), "status")]
        .map(|(domain, name)| term(&fed, domain, name).attribute);
    let alone = Edit::RenameValue { attribute, from: "active".into(), to: "enabled".into() };
    let effect = try_edit(&fed, alone, now()).unwrap();
    assert!(effect.needs_confirming && effect.summary.contains("Partner/claire"));
    assert_eq!(fed.copied_value(attribute, "active", "enabled").following, [status]);

    let followed = try_edit(&fed, rename(attribute, "active", AtCopies::Follow), now()).unwrap();
    assert_eq!((followed.access.users.len(), followed.opened.errors), (0, 0));
    assert!(followed.warnings[0].contains("status=enabled for status=active in IUG"));

    let translating = rename(attribute, "active", AtCopies::Translate);
    let translated = try_edit(&fed, translating.clone(), now()).unwrap();
    assert_eq!((translated.access.changes.len(), translated.access.users.len()), (0, 0));
    let rows = rows(&fed.edited(translating).unwrap().0);
    assert!(rows.contains(&"subject-status=enabled → status=active".to_owned()), "{rows:?}");
}

/// Contracts, open attributes, chains of copies and copies with conditions all occur in these.
#[test]
fn a_followed_or_translated_rename_changes_no_listed_users_access() {
    let (mut followed, mut kept) = (0, 0);
    for seed in seeds(30) {
        let fed = Maker::seeded(seed).world().compiled().federation().clone();
        let permits = |fed: Federation| {
            Vec::from_iter(Access::new(fed.into()).unwrap().matrix(now()).unwrap().permits())
        };
        let before = permits((*fed).clone());
        let (attribute, own) = fed.attributes_of(None).next().unwrap();
        for from in own.values.iter().flatten() {
            let copied = fed.copied_value(attribute, from, "enabled");
            (followed, kept) = (followed + copied.following.len(), kept + copied.keeping.len());
            for way in [AtCopies::Follow, AtCopies::Translate] {
                let after = fed.edited(rename(attribute, from, way)).unwrap().0;
                assert_eq!(permits(after), before, "seed {seed}: {from} by {way:?}");
            }
        }
    }
    assert!(followed > 20 && kept > 0, "{followed} followed and {kept} kept tell too little");
}

#[test]
fn another_uri_asks_first_and_another_name_does_not() {
    let fed = builtin("hello");
    let id = term(&fed, Some("IUG"), "status").attribute;
    let own = fed.get::<Attribute>(id).unwrap();
    let tried = |change: fn(&mut Attribute)| {
        let mut after = own.clone();
        change(&mut after);
        let (before, after) = (Box::new(own.clone().into()), Box::new(after.into()));
        try_edit(&fed, Edit::Update { id, before, after }, now()).unwrap()
    };
    let moved = tried(|it| it.uri = "urn:elsewhere".into());
    assert!(moved.needs_confirming && moved.summary.contains("claire"), "{}", moved.summary);
    assert!(!tried(|it| it.name = "standing".into()).needs_confirming);
}

const PAIR: &str = "
attributes = [{ name = 'function', values = ['staff', 'boss'] }]
[[domains]]
name = 'A'
attributes = [{ name = 'role', values = ['clerk', 'chief'] }, { name = 'years', type = 'integer' }]
outbound = [{ when = ['role=chief', 'years>=5'], grant = 'function=boss' },
  { when = ['role=clerk'], grant = 'function=staff' }]
inbound = [{ when = ['function=boss'], grant = 'role=chief' }]
users = [{ name = 'ann', holds = ['role=clerk'] }]
[[domains]]
name = 'B'
attributes = [{ name = 'rank', values = ['head'] }]
outbound = [{ when = ['rank=head'], grant = 'function=boss' }]
services = [{ name = 's', promoted = true, permit = [{ when = ['rank=head'] }] }]
";

#[test]
fn a_line_never_gains_a_row_that_makes_its_condition_pointless() {
    let fed = federation(PAIR);
    let draw = |fed: &Federation, direction| {
        let (local, other) = (term(fed, Some("A"), "role=chief"), term(fed, None, "function=boss"));
        fed.edited(Edit::DrawLine { local, other, direction }).map(|it| it.0)
    };
    for direction in [None, Some(Direction::Both)] {
        let refusal = draw(&fed, direction).unwrap_err();
        assert_eq!(refusal.code, ErrorCode::AlreadyExists);
        assert!(refusal.message.contains("role=chief and years>=5"), "{}", refusal.message);
    }
    let outbound = draw(&fed, Some(Direction::Outbound)).unwrap();
    assert_eq!(rows(&outbound).len(), rows(&fed).len() - 1);
    assert!(draw(&outbound, None).is_err());
    let again = draw(&outbound, Some(Direction::Both)).unwrap();
    assert_eq!(rows(&again).last().unwrap(), "function=boss → role=chief");
    assert_eq!(rows(&again).len(), rows(&fed).len());
}

#[test]
fn an_agreement_that_a_line_made_goes_with_the_line() {
    let fed = federation(PAIR);
    let draw = |fed: &Federation, direction| {
        let (local, other) =
            (term(fed, Some("A"), "role=chief"), term(fed, Some("B"), "rank=head"));
        fed.edited(Edit::DrawLine { local, other, direction: Some(direction) }).unwrap()
    };
    let agreements = |fed: &Federation| fed.all::<Agreement>().count();
    let (both, made) = draw(&fed, Direction::Both);
    assert_eq!(agreements(&both), 2);
    assert_eq!(agreements(&draw(&both, Direction::Inbound).0), 1);

    let (id, own) = both.all::<Agreement>().next().unwrap();
    let mut limited = own.clone();
    limited.terms.calls_per_day = Some(5);
    let (before, after) = (Box::new(own.clone().into()), Box::new(limited.into()));
    let limited = both.edited(Edit::Update { id, before, after }).unwrap().0;
    let rows = Vec::from_iter(made.created.into_iter().filter(|&id| both.get::<Row>(id).is_some()));
    for (fed, left) in [(both, 0), (limited, 1)] {
        assert_eq!(
            agreements(&fed.edited(Edit::EraseLine { rows: rows.clone() }).unwrap().0),
            left
        );
    }
}

#[test]
fn a_mend_says_which_escalation_it_would_open() {
    let fed = federation(PAIR);
    let caller = Caller::User { user: fed.find_user("A/ann").unwrap() };
    let question = DecisionRequest::new(caller, fed.find_service("B/s").unwrap(), None);
    let decision = access::decide(&Access::new(fed).unwrap(), &question, now()).unwrap();
    let mends = decision.denial.unwrap().mends;
    let adding = mends.iter().find(|it| !it.rows.is_empty()).unwrap();
    assert!(adding.opens[0].contains("come home with role=chief"), "{adding:?}");
}

#[test]
fn a_call_has_one_saved_test() {
    let fed = builtin("hello");
    let caller = Caller::User { user: fed.find_user("Partner/claire").unwrap() };
    // The example names the action, and this leaves it to be the only one.
    let question =
        DecisionRequest::new(caller, fed.find_service("IUG/HelloService").unwrap(), None);
    let save = |decision, at| {
        fed.edited(Edit::Add { record: question.clone().expecting(decision, at).into() }).unwrap()
    };
    let decisions =
        |fed: &Federation| Vec::from_iter(fed.all::<Expectation>().map(|it| it.1.decision));
    use Outcome::{Deny, Permit};
    assert!(!save(Permit, None).1.changed);
    assert_eq!(decisions(&save(Deny, None).0), [Permit, Deny, Deny, Deny]);
    assert_eq!(decisions(&save(Deny, Some(now())).0), [Permit, Permit, Deny, Deny, Deny]);
}

#[test]
fn a_call_from_any_member_can_be_a_saved_test() {
    let test =
        "[[expect]]\ndomain = '*'\nholds = ['function=boss']\nservice = 'B/s'\ndecision = 'permit'";
    let fed = federation(&format!("{PAIR}{test}"));
    let passes =
        |fed: &Arc<Federation>| Access::new(fed.clone()).unwrap().check(now()).tests[0].passed;
    assert!(!passes(&fed));
    let (local, other) = (term(&fed, Some("B"), "rank=head"), term(&fed, None, "function=boss"));
    let attribute = other.attribute;
    let folder = tempfile::TempDir::new().unwrap();
    let path = folder.path().join("a.entente");
    let mut workspace = Workspace::create(&path, &fed).unwrap();

    let failing = Access::new(fed.clone()).unwrap();
    let key = failing.check(now()).findings.remove(0).key;
    let choice = entente_core::analysis::access::FindingChoice::Key(key);
    let accepted = fed.edited(failing.accepting(&choice, "Soon", now()).unwrap().1).unwrap().0;
    let accepted = described(&entente_core::formats::description::write(&accepted, &|_| None));
    assert_eq!(Access::new(accepted).unwrap().check(now()).count(Severity::Error), 0);

    workspace.apply(Edit::DrawLine { local, other, direction: None }).unwrap();
    workspace
        .apply(Edit::RenameValue { attribute, from: "boss".into(), to: "lead".into() })
        .unwrap();
    assert!(passes(Workspace::open(&path).unwrap().federation()));
}
