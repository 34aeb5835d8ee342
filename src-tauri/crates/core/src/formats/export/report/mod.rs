//! One printable page for sign-off. It needs no other file and runs no script.

mod changes;
mod page;
mod records;
mod signed;
mod verdict;

use self::page::Page;
use super::builder::ExportBuilder;
use super::checks::Logic;
use super::exporter::{ExportFormatInfo, ExportKind, Exporter};
use crate::analysis::graph;
use crate::base::Result;
use crate::formats::drawing::{GraphKind, svg_for_a_page};

pub(crate) const REPORT: Exporter = Exporter {
    info: ExportFormatInfo {
        title: "Report",
        kind: ExportKind::Report,
        purpose: "A printable page to sign",
        writes: "One printable HTML file for sign-off",
        usage: "Open the saved page in a browser, and print it or keep it as a PDF.",
        tested: None,
    },
    write,
    of_agreements: None,
};

fn write(draft: &mut ExportBuilder, _: &Logic) -> Result<()> {
    let fed = draft.fed;
    let title = match draft.domain {
        Some(domain) => format!("{} in {}", fed.name_of(domain), fed.settings().name),
        None => fed.settings().name.clone(),
    };
    let mut page = Page::titled(&format!("{title}: access report"));
    date(&mut page, draft);
    verdict::findings(&mut page, draft);
    changes::write(&mut page, draft)?;
    verdict::access(&mut page, draft)?;
    graphs(&mut page, draft);
    records::write(&mut page, draft);
    signed::write(&mut page, draft);
    page.section("Sign-off");
    let signers = draft.domain.is_none().then(|| format!("{} (federation)", fed.settings().name));
    let signers = signers.into_iter().chain(draft.domains().into_iter().map(|id| fed.name_of(id)));
    page.form(&["For", "Name", "Date", "Signature"], signers);
    draft.note("The report names users, their claims and the rules. It is not meant for partners.");
    draft.file(draft.domain, "report.html", page.finish());
    Ok(())
}

/// The day of the state, which need not be the one on which last days are judged.
fn date(page: &mut Page, draft: &ExportBuilder) {
    match draft.as_of {
        Some(moment) => page.aside(&moment.heading()),
        None => page.aside("The federation as it stood when this page was written."),
    }
    if draft.as_of.is_none_or(|moment| moment.at != draft.now) {
        let now = draft.now.strftime("%Y-%m-%d %H:%M");
        page.aside(&format!("Terms and last days are judged as if it were {now} UTC."));
    }
    draft.as_of.iter().flat_map(|moment| &moment.doubts).for_each(|doubt| page.paragraph(doubt));
}

fn graphs(page: &mut Page, draft: &ExportBuilder) {
    let (fed, access) = (draft.fed, draft.access);
    let (calls, delegations) = (graph::call_edges(access), graph::delegation_edges(fed));
    page.section("Graphs");
    for (title, kind, arrows) in [
        ("Delegations", GraphKind::Delegations, delegations.len()),
        ("Calls", GraphKind::Calls, calls.len()),
    ] {
        page.heading(title);
        if arrows == 0 {
            page.aside("There are none.");
        } else {
            page.figure(title, &svg_for_a_page(access, kind));
        }
    }
}
