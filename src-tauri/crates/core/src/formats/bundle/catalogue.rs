//! `index.html`: the bundle for a partner who has only a browser. It runs and loads nothing.

use super::content::{Content, Published, link};
use super::{uddi, vocabulary};
use crate::analysis::views::needs_in_words;
use crate::base::xml::escape;
use crate::base::{Keyword, Result};
use crate::model::{AttributeDefinition, Federation};

pub(super) const PATH: &str = "index.html";

pub(super) fn page<'a>(
    fed: &Federation,
    content: &Content,
    for_members: impl Iterator<Item = &'a String>,
) -> Result<String> {
    let (settings, day) = (&content.settings, content.date.strftime("%Y-%m-%d %H:%M UTC"));
    let name = escape(&settings.name);
    let mut contents = String::new();
    let mut services = String::new();
    for (number, published) in content.services.iter().enumerate() {
        let title = escape(&published.qualified_name()).into_owned();
        contents += &format!("<li><a href=\"#service-{number}\">{title}</a></li>\n");
        services += &format!(
            "<section id=\"service-{number}\">\n<h3>{title} <small>version {}</small></h3>\n{}</section>\n",
            published.version,
            service(fed, published)?
        );
    }
    if services.is_empty() {
        services += "<p>No service is published yet.</p>\n";
    }
    let files = [
        (
            super::metadata::PATH,
            "WS-Federation metadata: the token service, its certificate and its claim types",
        ),
        (vocabulary::SCHEMA, "The schema of the claim dialect"),
        (vocabulary::ATTRIBUTES, "The federated attributes, with their values"),
        (uddi::PATHS[0], "UDDI v3 entries for the port types and bindings"),
        (uddi::PATHS[1], "UDDI v3 entries for the domains, services and ports"),
        (super::manifest::MANIFEST, "The signed list of all these files"),
    ];
    let files =
        files.iter().filter(|(path, _)| !content.services.is_empty() || *path != uddi::PATHS[1]);
    let files = table(
        &["File", "Holds"],
        files.map(|(path, what)| vec![file(path, path), (*what).to_owned()]),
    );
    let for_members = Vec::from_iter(for_members.map(|path| file(path, path))).join(", ");
    let attributes = table(
        &["Attribute", "Claim type", "Values", "Meaning"],
        content.attributes.iter().map(attribute),
    );
    Ok(format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{name}: published services</title>
<style>
{style}</style>
</head>
<body>
<h1>{name}</h1>
<p>Published services, as of {day}. To call one, get a token from {token_service} with the claims that its operation needs. Meeting a contract is not a promise of access: its provider decides.</p>
<h2>Services</h2>
<ul class="contents">
{contents}</ul>
{services}<h2>Federated attributes</h2>
<p>Contracts name them in the dialect {dialect}.</p>
{attributes}<h2>For your tools</h2>
{files}<p>For members' workspaces: {for_members}</p>
</body>
</html>
"#,
        style = include_str!("catalogue.css"),
        token_service = code(&settings.token_service),
        dialect = code(&settings.dialect),
    ))
}

/// Endpoints are shown as text: they are no pages to visit.
fn service(fed: &Federation, published: &Published) -> Result<String> {
    let contract = &published.contract;
    let files = contract.files().map(|(path, _)| file(&published.path_of(path), path));
    let mut text = format!("<p>Contract: {}</p>\n", files.collect::<Vec<_>>().join(", "));
    for port in contract.components()?.services.iter().flat_map(|(_, ports)| ports) {
        let Some(address) = &port.address else { continue };
        text += &format!("<p>Endpoint {}: {}</p>\n", escape(&port.name), code(address));
    }
    let row = |group: crate::analysis::views::OperationPreview| {
        let names = if group.names.is_empty() { &published.actions } else { &group.names };
        let names = if names.is_empty() { "any call".to_owned() } else { names.join(", ") };
        vec![escape(&names).into_owned(), escape(&group.before).into_owned()]
    };
    let groups = needs_in_words(fed, contract.requirements()?);
    Ok(text + &table(&["Operations", "Need"], groups.into_iter().map(row)))
}

fn attribute(own: &AttributeDefinition) -> Vec<String> {
    let values = match &own.values {
        Some(values) => values.iter().map(|value| code(value)).collect::<Vec<_>>().join(", "),
        None => format!("any {}", own.value_type.word()),
    };
    let meaning: Vec<&str> = own.label.iter().chain(&own.description).map(String::as_str).collect();
    vec![
        escape(&own.name).into_owned(),
        code(&own.uri),
        values,
        escape(&meaning.join(": ")).into_owned(),
    ]
}

fn code(text: &str) -> String {
    format!("<code>{}</code>", escape(text))
}

fn file(path: &str, name: &str) -> String {
    format!("<a href=\"{}\">{}</a>", link(path), escape(name))
}

/// The cells are markup already.
fn table(heads: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let heads: String = heads.iter().map(|head| format!("<th>{head}</th>")).collect();
    let rows: String =
        rows.map(|cells| format!("<tr><td>{}</td></tr>\n", cells.join("</td><td>"))).collect();
    format!("<table>\n<tr>{heads}</tr>\n{rows}</table>\n")
}
