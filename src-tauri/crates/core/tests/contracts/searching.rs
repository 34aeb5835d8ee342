//! Finding services in the registries.

use entente_core::analysis::access::Access;
use entente_core::analysis::registry;
use entente_core::analysis::registry::{Registry, SearchQuery};
use entente_core::changes::Edit;
use entente_core::io::workspace::Workspace;
use entente_core::model::Row;

use crate::support::*;

fn found(workspace: &Workspace, ask: impl FnOnce(&mut SearchQuery)) -> Vec<Registry> {
    let mut query = SearchQuery::default();
    ask(&mut query);
    let hits = registry::search(&Access::new(workspace.federation().clone()).unwrap(), &query);
    hits.unwrap().iter().map(|hit| hit.registry).collect()
}

#[test]
fn each_registry_is_searched_in_its_own_attributes() {
    use Registry::{Domain, Federation};
    let (_folder, _, mut workspace) = hello();
    let fed = workspace.federation().clone();
    assert_eq!(found(&workspace, |_| {}), [Domain]);
    workspace.publish(&registry::marked_for_publishing(&fed)).unwrap();
    assert_eq!(found(&workspace, |it| it.text = "iug HELLO".into()), [Federation, Domain]);
    assert_eq!(found(&workspace, |it| it.name = "iug".into()), []);
    assert_eq!(found(&workspace, |it| it.operation = "bye".into()), []);
    assert_eq!(found(&workspace, |it| it.attribute = "role".into()), [Domain]);
    assert_eq!(found(&workspace, |it| it.attribute = "subject-function".into()), [Federation]);
    assert_eq!(found(&workspace, |it| it.attribute = "authorizations".into()), []);
    assert_eq!(found(&workspace, |it| it.domain = fed.find_domain("Partner").ok()), []);
    assert_eq!(found(&workspace, |it| it.registry = Some(Domain)), [Domain]);
}

#[test]
fn callable_means_permitted_and_not_only_that_the_contract_is_met() {
    let (_folder, _, mut workspace) = hello();
    let fed = workspace.federation().clone();
    let callable = |it: &Workspace, name| {
        found(it, |query| query.callable_by = fed.find_domain(name).ok()).len()
    };
    assert_eq!(callable(&workspace, "Partner"), 1);
    let is_faculty = |row: &Row| fed.row_text(row).starts_with("affiliation=faculty");
    let (id, _) = fed.all::<Row>().find(|(_, row)| is_faculty(row)).unwrap();
    workspace.apply(Edit::Remove { id, cascade: true }).unwrap();
    assert_eq!((callable(&workspace, "Partner"), callable(&workspace, "IUG")), (0, 1));
}

#[test]
fn where_a_provider_decides_a_hit_is_uncertain() {
    let text = "[federation]\nname = 'F'\ntoken_service = 'sts'\n[[domains]]\nname = 'Home'\n\
        [[domains]]\nname = 'D'\n[[domains.services]]\nname = 'S'\ncontract = 'root'\n\
        promoted = true\nimported = { from = 'bundle', version = 1 }";
    let load = |_: &str| Ok(contract(&[("root.xml", policy(&issued(&issuer("sts"))))]));
    let fed =
        entente_core::formats::description::read("test.toml", text.as_bytes(), &load).unwrap();
    let mut query = SearchQuery::default();
    query.callable_by = fed.find_domain("Home").ok();
    assert!(registry::search(&Access::new(fed.into()).unwrap(), &query).unwrap()[0].uncertain);
}
