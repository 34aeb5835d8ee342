//! A workspace after `apply` exports as the description does, and its own export changes nothing.

use std::sync::Arc;

use entente_core::formats::description;
use entente_core::model::{Attribute, Federation, Id, Row, Service, User};
use entente_core::operations::apply::{self, ApplyPlan, ApplySource};
use entente_core::operations::workspace::Workspace;
use tempfile::TempDir;

use crate::equivalence::{assert_seen, on_worlds};
use crate::support::{described, federation};

fn workspace(fed: &Federation) -> (TempDir, Workspace) {
    let folder = TempDir::new().unwrap();
    let workspace = Workspace::create(&folder.path().join("a.entente"), fed).unwrap();
    (folder, workspace)
}

fn applied(to: &mut Workspace, source: &Arc<Federation>, domain: Option<&str>) -> Arc<ApplyPlan> {
    let plan = apply::plan(to, &ApplySource::new("b.toml", source.clone()), domain).unwrap();
    let changed = apply::apply(to, plan.clone(), to.version(), None).unwrap().changed;
    assert_eq!(changed, plan.changes_anything());
    plan
}

/// Each line with its domain, section and list, sorted: a record that stays keeps its place.
fn exported(fed: &Federation) -> Vec<String> {
    let contract = |id: Id| {
        let (_, root) = fed.contract_of(fed.get::<Service>(id)?)?.files().next()?;
        Some(String::from_utf8_lossy(root).replace('\n', " "))
    };
    let (mut lines, mut domain) = (Vec::new(), String::new());
    for section in description::write(fed, &contract).split("\n\n") {
        let head = String::from_iter(section.lines().take(2));
        if head.starts_with("[[domains]]") {
            domain.clone_from(&head);
        } else if !head.starts_with("[[domains.") {
            domain.clear();
        }
        let mut list = "";
        for line in section.lines() {
            list = if line.starts_with(' ') { list } else { line };
            lines.push(format!("{domain} {head} {list} {line}"));
        }
    }
    lines.sort();
    lines
}

#[test]
fn the_result_exports_as_the_description_does() {
    let counts = on_worlds(60, |world, maker| {
        let is_related = maker.0.bool();
        let mut other = if is_related { world.clone() } else { maker.world() };
        (0..3).for_each(|_| maker.edit(&mut other));
        let [old, new] = [world, &other].map(|it| it.compiled().federation().clone());
        let (_folder, mut workspace) = workspace(&old);
        assert!(!applied(&mut workspace, &old, None).changes_anything());

        let plan = applied(&mut workspace, &new, None);
        assert_eq!(plan.notes(), [""; 0]);
        let result = Workspace::open(workspace.path()).unwrap().federation().clone();
        assert_eq!(exported(&result), exported(&new));
        assert!(!applied(&mut workspace, &new, None).changes_anything());
        for (id, _) in result.all::<User>() {
            assert!(old.find_user(&result.name_of(id)).ok().is_none_or(|was| was == id));
        }
        for (id, row) in result.all::<Row>() {
            assert!(old.all::<Row>().all(|(was, same)| same != row || was == id));
        }
        if !plan.changes_anything() {
            return Vec::new();
        }
        workspace.undo().unwrap();
        assert_eq!(exported(workspace.federation()), exported(&old));
        vec![if is_related { "edited" } else { "unrelated" }]
    });
    assert_seen(&counts, &["edited", "unrelated"]);
}

#[test]
fn every_field_is_carried() {
    let all = crate::every_field::sample();
    let (_folder, mut workspace) = workspace(&federation("[[domains]]\nname = 'South'"));
    applied(&mut workspace, &all, None);
    assert_eq!(exported(workspace.federation()), exported(&all));
    assert!(!applied(&mut workspace, &all, None).changes_anything());
}

#[test]
fn what_is_renamed_keeps_its_id_and_so_do_its_rows() {
    let named = |domain: &str, attribute: &str| {
        federation(&format!(
            "attributes = [{{ name = 'f' }}]
            [[domains]]
            name = '{domain}'
            token_services = ['urn:a']
            attributes = [{{ name = '{attribute}', uri = 'urn:role' }}]
            outbound = [{{ when = ['{attribute}'], grant = 'f' }}]"
        ))
    };
    let old = named("A", "role");
    let (_folder, mut workspace) = workspace(&old);
    applied(&mut workspace, &named("B", "post"), None);
    let new = workspace.federation();
    assert!(old.all::<Row>().eq(new.all::<Row>()));
    let id = old.all::<Attribute>().last().unwrap().0;
    assert_eq!(new.get::<Attribute>(id).unwrap().name, "post");
    assert_eq!(new.find_domain("B"), old.find_domain("A"));
}

#[test]
fn a_plan_is_refused_once_the_workspace_has_moved_on() {
    let (_folder, mut workspace) = workspace(&federation(""));
    let source = ApplySource::new("a", federation("[[domains]]\nname = 'A'"));
    let plan = apply::plan(&mut workspace, &source, None).unwrap();
    applied(&mut workspace, &federation("[[domains]]\nname = 'B'"), None);
    let seen = workspace.version();
    let refusal = apply::apply(&mut workspace, plan, seen, None).unwrap_err();
    assert_eq!(refusal.code, entente_core::ErrorCode::Stale);
}

#[test]
fn a_domain_is_taken_from_its_other_federation_and_the_tables_stay() {
    let ours = |values: &str, rows: &str, rest: &str| {
        federation(&format!(
            "attributes = [{{ name = 'f' }}]
            [[domains]]
            name = 'Uni'
            attributes = [{{ name = 'role', values = [{values}] }}]
            outbound = [{{ when = ['role=a'], grant = 'f=1' }}, {rows}]
            {rest}
            [[domains]]
            name = 'City'
            services = [{{ name = 'tax' }}]"
        ))
    };
    let theirs = described(
        "[federation]
        name = 'Other'
        token_service = 'urn:other'
        attributes = [{ name = 'g' }]
        [[domains]]
        name = 'Bank'
        services = [{ name = 'pay' }]
        [[domains]]
        name = 'Uni'
        attributes = [{ name = 'role', values = ['a', 'c'] }]
        derive = [{ when = ['role=c'], grant = 'role=a' }]
        inbound = [{ when = ['g'], grant = 'role=c' }]
        users = [{ name = 'new', holds = ['role=c'] }]
        services = [
          { name = 'web', permit = [{ when = ['role=c'] }], calls = [{ service = 'Bank/pay' }] },
          { name = 'mail', promoted = true, also_request = ['g'] },
        ]",
    );
    let (_folder, mut workspace) = workspace(&ours(
        "'a', 'b'",
        "{ when = ['role=b'], grant = 'f=2' }",
        "users = [{ name = 'old' }]
        services = [{ name = 'web', promoted = true, calls = [{ service = 'City/tax' }] }]",
    ));
    let plan = applied(&mut workspace, &theirs, Some("Uni"));
    let expected = ours(
        "'a', 'c'",
        "",
        "derive = [{ when = ['role=c'], grant = 'role=a' }]
        users = [{ name = 'new', holds = ['role=c'] }]
        services = [
          { name = 'web', promoted = true, permit = [{ when = ['role=c'] }], calls = [{ service = 'City/tax' }] },
          { name = 'mail' },
        ]",
    );
    assert_eq!(exported(workspace.federation()), exported(&expected));
    assert_eq!(
        plan.notes(),
        ["Uni/web also calls Bank/pay in Other. Decisions here do not see that call."]
    );
    assert!(!applied(&mut workspace, &theirs, Some("Uni")).changes_anything());
}
