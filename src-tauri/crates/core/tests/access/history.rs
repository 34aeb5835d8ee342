//! What a history tells: its search, the words for a change, and the colours that it keeps.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use entente_core::analysis::views::{record_changes, snapshot};
use entente_core::changes::Edit;
use entente_core::changes::negotiation::ProposalEffect;
use entente_core::contract::Contract;
use entente_core::model::{Attribute, Domain, Federation, Id, Record};
use entente_core::operations::workspace::Workspace;
use tempfile::TempDir;

use crate::support::{example, federation, now};

fn workspace(fed: &Federation) -> (TempDir, Workspace) {
    let folder = TempDir::new().unwrap();
    let workspace = Workspace::create(&folder.path().join("a.entente"), fed).unwrap();
    (folder, workspace)
}

fn with_values(fed: &Federation, values: &[impl ToString]) -> Edit {
    let (id, before) = fed.all::<Attribute>().next().unwrap();
    let mut after = before.clone();
    after.values = Some(values.iter().map(ToString::to_string).collect());
    let [before, after] = [before.clone(), after].map(|it| Box::new(Record::from(it)));
    Edit::Update { id, before, after }
}

fn with_an_optional_country(fed: &Federation) -> Edit {
    let service = fed.find_service("IUG/HelloService").unwrap();
    let (path, bytes) = fed.require_contract(service).unwrap().files().next().unwrap();
    let text =
        String::from_utf8_lossy(bytes).replace("/country\"/>", "/country\" Optional=\"true\"/>");
    let contract = Contract::from_files(vec![(path.to_owned(), text.into_bytes())]).unwrap();
    Edit::ReplaceContract { service, contract: contract.into() }
}

#[test]
fn a_search_finds_what_came_and_went_under_the_names_of_its_time() {
    let (folder, mut ws) = workspace(&example("hello/federation.toml"));
    let partner = ws.federation().find_domain("Partner").unwrap();
    for values in
        [&["faculty", "learner", "Émérite"][..], &["faculty", "learner", "Émérite", "guest"]]
    {
        ws.apply(with_values(ws.federation(), values)).unwrap();
    }
    ws.apply(with_an_optional_country(ws.federation())).unwrap();
    ws.apply(Edit::Remove { id: partner, cascade: true }).unwrap();
    ws.undo().unwrap();
    let mut ws = Workspace::open(&folder.path().join("a.entente")).unwrap();
    let mut found =
        |text| Vec::from_iter(ws.search_log(text).unwrap().iter().map(|it| it.entry.revision));
    assert_eq!(found(""), [6, 5, 4, 3, 2, 1]);
    assert_eq!(found("éMÉRITE"), [2]);
    assert_eq!(found("country optional"), [4]);
    assert_eq!(found("partner/claire c=FR"), [6, 5]);
    assert_eq!(found("undone claire"), [5]);
    assert_eq!(found("claire affiliation=student"), [0; 0]);
    let changed = ws.search_log("guest").unwrap().remove(0).changed;
    assert_eq!(changed.unwrap(), "values: guest (federated attribute subject-function)");
}

#[test]
fn a_claim_that_becomes_optional_is_said_to() {
    let old = example("hello/federation.toml");
    let new = Arc::new(old.edited(with_an_optional_country(&old)).unwrap().0);
    let fields = record_changes(&old, &new).remove(0).fields;
    assert!(fields[0].after.ends_with("/country` is now listed as optional"), "{fields:?}");
    for (old, new, words) in [(&old, &new, "country optional."), (&new, &old, "country mandatory.")]
    {
        let said = ProposalEffect::between(old, new, now()).unwrap().contracts;
        assert!(said[0].ends_with(words), "{said:?}");
    }
}

#[test]
fn lists_that_look_alike_are_told_apart() {
    let start = federation("attributes = [{ name = 'tier' }]");
    let sides = |old: &[&str], new: &[&str]| {
        let old = start.edited(with_values(&start, old)).unwrap().0;
        let new = old.edited(with_values(&old, new)).unwrap().0;
        let field = record_changes(&old, &new).remove(0).fields.remove(0);
        [field.before, field.after]
    };
    assert_eq!(sides(&["gold"], &["gold "]), ["gold", "gold␣"]);
    assert_eq!(sides(&["a b"], &["a  b"]), ["a b", "a␣␣b"]);
    assert_eq!(sides(&["ab"], &["a\u{200b}b"]), ["ab", "a‹U+200B›b"]);
    assert_eq!(sides(&["a, b"], &["a", "b"]), [r#""a, b""#, r#""a", "b""#]);
    let many = Vec::from_iter((0..100).map(|number| format!("value-{number}")));
    let many = Vec::from_iter(many.iter().map(String::as_str));
    assert_eq!(sides(&many, &many[1..]), ["value-0, 99 unchanged", "99 unchanged"]);
    let backwards = Vec::from_iter(many.iter().rev().copied());
    assert_eq!(sides(&many, &backwards), ["100 unchanged", "100 unchanged, in another order"]);
}

#[test]
fn a_domain_keeps_its_colour_and_a_few_never_share_one() {
    let (folder, mut ws) = workspace(&example("clinic/federation.toml"));
    let path = folder.path().join("a.entente");
    let hues = |ws: &Workspace| snapshot(ws.federation()).hues;
    let (mut watcher, mut random) = (Workspace::open(&path).unwrap(), fastrand::Rng::with_seed(3));
    let mut first: BTreeMap<Id, u16> = hues(&ws).into_iter().collect();
    for step in 0..60 {
        let present = hues(&ws);
        match random.u8(..6) {
            0..3 if present.len() < 10 => {
                ws.apply(Edit::Add { record: Domain::new(format!("N{step}")).into() }).unwrap();
            }
            3 if ws.steps().unwrap().undo.is_some() => drop(ws.undo().unwrap()),
            4 => drop(ws.return_to(random.u32(1..=ws.revision())).unwrap()),
            _ => {
                let Some(&(id, _)) = random.choice(&present) else { continue };
                ws.apply(Edit::Remove { id, cascade: true }).unwrap();
            }
        }
        let now = hues(&ws);
        assert!(now.iter().all(|(id, hue)| first.entry(*id).or_insert(*hue) == hue), "step {step}");
        assert_eq!(BTreeSet::from_iter(now.iter().map(|it| it.1)).len(), now.len());
        if step % 5 == 0 {
            watcher.refresh().unwrap();
            assert_eq!(
                [hues(&watcher), hues(&Workspace::open(&path).unwrap())],
                [now.clone(), now]
            );
        }
    }
    assert!(first.len() > 20);
}
