//! What is signed for: attributes, tables, agreements, services and users.

use super::page::{Page, lines};
use crate::base::Keyword;
use crate::base::limits::REPORT_NAMES;
use crate::base::text::{dedupe, listing};
use crate::formats::export::builder::ExportBuilder;
use crate::formats::held::NotHeld;
use crate::model::*;

pub(super) fn write(page: &mut Page, draft: &ExportBuilder) {
    let fed = &**draft.fed;
    page.section("The federation");
    page.paragraph(&format!("Token service: {}", fed.settings().token_service));
    attributes(page, fed, None);
    let not_held = NotHeld::among(fed, draft.domain);
    for domain in draft.domains() {
        page.section(&format!("Domain {}", fed.name_of(domain)));
        if not_held.has(domain) {
            page.paragraph(
                "Kept in another workspace. This is only what it has shown: its inbound table, its rules and its users are not known here.",
            );
        }
        let issuers = fed.get::<Domain>(domain).into_iter().flat_map(|it| &it.token_services);
        issuers.for_each(|issuer| page.paragraph(&format!("Token service: {issuer}")));
        attributes(page, fed, Some(domain));
        rows(page, fed, "Categories and hierarchies", Table::Derive(domain));
        rows(page, fed, "Outbound, to the federation", Table::Outbound(domain));
        rows(page, fed, "Inbound, from the federation", Table::Inbound(domain));
        agreements(page, fed, domain);
        let services = own::<Service>(fed, domain).map(|(_, it)| service(fed, it));
        page.table("Services", ["Service", "Permits, by any one rule", "Calls", "Holds"], services);
        people(page, fed, domain);
    }
}

fn own<K: RecordKind>(fed: &Federation, domain: Id) -> impl Iterator<Item = (Id, &K)> {
    fed.all::<K>().filter(move |(id, _)| fed.domain_of(*id) == Some(domain))
}

fn attributes(page: &mut Page, fed: &Federation, owner: Option<Id>) {
    let rows = fed.attributes_of(owner).map(|(_, it)| {
        let source = (it.source != Source::User).then(|| format!(" ({})", it.source.word()));
        let values = match &it.values {
            Some(values) => {
                let rest = values.len().saturating_sub(REPORT_NAMES);
                let rest = (rest > 0).then(|| format!("(and {rest} more)"));
                lines(values.iter().take(REPORT_NAMES).cloned().chain(rest))
            }
            None => format!("any {}", it.value_type.word()),
        };
        [it.name.clone() + &source.unwrap_or_default(), it.uri.clone(), values]
    });
    page.table("Attributes", ["Name", "URI", "Values"], rows);
}

fn rows(page: &mut Page, fed: &Federation, title: &str, table: Table) {
    let rows = fed.all::<Row>().filter(|(_, row)| row.table == table).map(|(_, row)| {
        let copy = if row.grant.value.is_none() && row.value.is_none() {
            ", with the same values"
        } else {
            ""
        };
        [fed.conditions_text(&row.when), fed.grant_words(row) + copy]
    });
    page.table(title, ["When", "Grants"], rows);
}

fn agreements(page: &mut Page, fed: &Federation, domain: Id) {
    for (id, agreement) in own::<Agreement>(fed, domain) {
        let partner = fed.name_of(agreement.from);
        page.heading(&format!("Agreement from {partner}"));
        page.paragraph(&format!("Terms: {}.", agreement.terms));
        if !agreement.entrusts.is_empty() {
            let services = agreement.entrusts.iter().map(|&service| fed.name_of(service));
            let services = listing(services, usize::MAX - 1);
            page.paragraph(&format!("{partner} decides for {services}."));
        }
        rows(page, fed, "", Table::Agreement(id));
    }
}

fn action_at(fed: &Federation, service: Id, action: &Option<String>) -> String {
    let action = fed.action_of(service, action.as_deref()).unwrap_or_default();
    format!("{action} of {}", fed.name_of(service))
}

fn service(fed: &Federation, service: &Service) -> [String; 4] {
    let on =
        |action: &Option<String>| action.as_ref().map(|it| format!("{it}: ")).unwrap_or_default();
    let marks = [(service.promoted, "promoted"), (service.contract.is_some(), "with a contract")];
    let marks: Vec<&str> =
        marks.iter().filter(|(is_so, _)| *is_so).map(|(_, mark)| *mark).collect();
    let marks = (!marks.is_empty()).then(|| format!("({})", marks.join(", ")));
    let permits = match service.permit.as_slice() {
        _ if service.imported.is_some() => "not known: it is imported".to_owned(),
        [] => "no rule".to_owned(),
        rules => lines(rules.iter().map(|it| on(&it.action) + &fed.conditions_text(&it.when))),
    };
    let demands = fed.contract_of(service).and_then(|it| it.requirements().ok());
    let mut besides =
        Vec::from_iter(demands.iter().flat_map(|it| &it.credentials).map(|it| it.words()));
    dedupe(&mut besides);
    let besides =
        (!besides.is_empty()).then(|| format!("Its contract names {}.", listing(besides, 6)));
    let said = (!service.partners_have.is_empty())
        .then(|| format!("Partners have {}.", service.partners_have_text()));
    let permits = lines([permits].into_iter().chain(besides).chain(said));
    let calls = service.calls.iter().map(|call| {
        let made_as = if call.made_as == CallAs::Itself { ", as itself" } else { "" };
        on(&call.on) + &action_at(fed, call.service, &call.action) + made_as
    });
    let name = lines([service.name.clone()].into_iter().chain(marks));
    [name, permits, lines(calls), fed.claims_text(&service.holds)]
}

fn people(page: &mut Page, fed: &Federation, domain: Id) {
    let conflicts = own::<Conflict>(fed, domain).map(|(_, it)| [fed.claims_text(&it.claims)]);
    page.table("Conflicts", ["Nobody may hold"], conflicts);
    let rules = own::<Authorization>(fed, domain)
        .map(|(_, it)| [action_at(fed, it.service, &it.action), fed.conditions_text(&it.when)]);
    page.table("Authorized at partners", ["Action", "When"], rules);
    let loans = own::<Loan>(fed, domain).map(|(_, it)| {
        let lent = action_at(fed, it.service, &it.action);
        [lent, fed.name_of(it.from), fed.name_of(it.to), it.until.to_string()]
    });
    page.table("Loans", ["Action", "From", "To", "Until"], loans);
    let users =
        own::<User>(fed, domain).map(|(_, it)| [it.name.clone(), fed.claims_text(&it.holds)]);
    page.table("Users", ["User", "Holds"], users);
}
