//! Graphs and audiences that are too large to list: what is summed up, and that nothing is lost.

use entente_core::analysis::access::Access;
use entente_core::analysis::graph::{GraphKind, domain_graph};
use entente_core::operations::views;

use crate::support::{example, federation, now};

/// Each domain's portal calls the next `reach` domains' vaults. Only `D0/vault` has no route.
fn ring(domains: usize, reach: usize) -> Access {
    let domain = |number: usize| {
        let calls = (1..=reach)
            .map(|step| format!("{{ service = 'D{}/vault' }}", (number + step) % domains));
        format!(
            "[[domains]]\nname = 'D{number}'\nattributes = [{{ name = 'r' }}]\n\
             outbound = [{{ when = ['r'], grant = 'f' }}]\ninbound = [{{ when = ['f'], grant = 'r' }}]\n\
             services = [{{ name = 'vault', promoted = {}, permit = [{{ when = ['r'] }}] }}, \
                         {{ name = 'portal', calls = [{}] }}]\n",
            number > 0,
            Vec::from_iter(calls).join(", ")
        )
    };
    let all = String::from_iter((0..domains).map(domain));
    Access::new(federation(&format!("attributes = [{{ name = 'f' }}]\n{all}"))).unwrap()
}

fn texts(svg: &str) -> Vec<String> {
    let picture = roxmltree::Document::parse(svg).unwrap();
    let texts = picture.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().to_owned()).collect()
}

#[test]
fn a_graph_is_whole_then_by_domain_then_a_matrix() {
    let form = |access: &Access| {
        let graph = domain_graph(access, GraphKind::Calls, 100);
        (graph.is_small, graph.matrix.is_some())
    };
    assert_eq!(
        [ring(3, 1), ring(21, 0), ring(8, 3)].each_ref().map(form),
        [(true, false), (false, false), (false, true)]
    );
    assert_eq!(texts(&views::svg(&ring(21, 0), GraphKind::Calls)), ["No service calls another."]);
}

#[test]
fn a_matrix_counts_every_call_once_however_many_domains_it_names() {
    let access = ring(12, 3);
    for (most, rows, last) in [(12, 12, "D11"), (5, 5, "8 others")] {
        let matrix = domain_graph(&access, GraphKind::Calls, most).matrix.unwrap();
        assert_eq!((matrix.rows.len(), &*matrix.rows[rows - 1].label), (rows, last));
        assert_eq!(matrix.cells.iter().map(|cell| cell.count).sum::<usize>(), 36);
        assert!(matrix.cells.iter().all(|cell| cell.is_broken == (cell.column == 0)));
    }
    let matrix = domain_graph(&access, GraphKind::Calls, 12).matrix.unwrap();
    let of_first = matrix.cells.iter().filter(|cell| cell.row == 0);
    assert_eq!(
        Vec::from_iter(of_first.map(|it| &matrix.columns[it.column].label)),
        ["D1", "D2", "D3"]
    );
}

#[test]
fn the_federation_is_the_middle_of_a_star_or_else_two_columns() {
    assert!(domain_graph(&ring(20, 0), GraphKind::Delegations, 100).is_star);
    let matrix = domain_graph(&ring(30, 0), GraphKind::Delegations, 100).matrix.unwrap();
    assert_eq!(Vec::from_iter(matrix.columns.iter().map(|it| &it.label)), ["Outbound", "Inbound"]);
    assert_eq!((matrix.rows.len(), matrix.cells.len()), (30, 60));
}

#[test]
fn two_hundred_domains_are_all_named_in_a_picture_of_bounded_size() {
    let access = ring(200, 5);
    for kind in [GraphKind::Calls, GraphKind::Delegations] {
        let svg = views::svg(&access, kind);
        let picture = roxmltree::Document::parse(&svg).unwrap();
        for side in ["width", "height"] {
            assert!(picture.root_element().attribute(side).unwrap().parse::<u32>().unwrap() < 6000);
        }
        let texts = texts(&svg);
        assert!((0..200).all(|number| texts.contains(&format!("D{number}"))));
    }
}

#[test]
fn a_focus_shows_what_leads_to_it_and_from_it() {
    let access = ring(12, 2);
    let named = |focus| {
        let all = texts(&views::svg_around(&access, GraphKind::Calls, focus).unwrap());
        Vec::from_iter(all.into_iter().filter(|text| text.starts_with('D')))
    };
    assert_eq!(named("D5"), ["D5", "D3", "D4", "D6", "D7"]);
    assert_eq!(named("D5/vault"), ["D5/vault", "D3/portal", "D4/portal"]);
    assert_eq!(
        views::dot_around(&access, GraphKind::Calls, "D5").unwrap().matches(" -> ").count(),
        4
    );
    let refusal = |kind, focus| views::svg_around(&access, kind, focus).unwrap_err().message;
    assert!(refusal(GraphKind::Calls, "D55").contains("unknown domain"));
    assert!(refusal(GraphKind::Delegations, "D5/vault").contains("has no service"));
}

#[test]
fn who_reaches_it_is_summed_up() {
    let summary = |access: &Access, service| {
        let service = access.federation().find_service(service).unwrap();
        access.audience(service, None, now()).unwrap().summary
    };
    let (many, hello) = (ring(12, 1), Access::new(example("hello/federation.toml")).unwrap());
    assert_eq!(summary(&many, "D1/vault"), "Callers of all 12 domains can reach it.");
    assert_eq!(summary(&many, "D0/vault"), "Only callers of D0 can reach it.");
    assert_eq!(summary(&many, "D0/portal"), "Nobody can reach it.");
    assert_eq!(
        summary(&hello, "IUG/HelloService"),
        "Callers of both domains can reach it. Of 4 listed users, 2 are permitted."
    );
}
