//! What the checks found, and who gets in.

use super::page::{Page, lines};
use crate::analysis::access::{Cause, Effort, Finding, LikeCauses, Target, Unlisted, leading};
use crate::base::limits::{REPORT_CAUSES, REPORT_FINDINGS, REPORT_NAMES};
use crate::base::text::{count, listing};
use crate::base::{Keyword, Result};
use crate::contract::Severity;
use crate::formats::export::builder::ExportBuilder;
use crate::model::Id;

/// A domain's report has the others' too, since a finding anywhere may let someone in here.
pub(super) fn findings(page: &mut Page, draft: &ExportBuilder) {
    let checkup = draft.access.checkup(draft.now);
    let report = draft.access.shortlist_of(&checkup, REPORT_FINDINGS, draft.domain);
    let accepted = report.findings.iter().filter(|it| it.accepted.is_some()).count();
    let (errors, warnings) = (report.count(Severity::Error), report.count(Severity::Warning));
    let tests = match report.tests.iter().filter(|test| test.passed).count() {
        _ if report.tests.is_empty() => "No test is saved.".to_owned(),
        passed => format!("Saved tests: {passed} of {} pass.", report.tests.len()),
    };
    let others =
        [(report.count(Severity::Note) - accepted, "note"), (accepted, "accepted finding")];
    let counts = [(errors, "error"), (warnings, "warning")]
        .into_iter()
        .chain(others.into_iter().filter(|&(number, _)| number > 0))
        .map(|(number, noun)| count(number, noun));
    let class = match (errors, warnings + accepted) {
        (0, 0) => "clear",
        (0, _) => "warning",
        _ => "error",
    };
    page.verdict(class, &format!("The federation has {}. {tests}", listing(counts, 4)));
    draft.fed.checked_elsewhere().iter().for_each(|text| page.aside(text));
    causes(page, &draft.access.causes(&checkup, Effort::Bounded));
    page.section("Findings");
    if report.findings.is_empty() {
        page.aside("The checks found nothing.");
    }
    page.table("", ["Severity", "Finding", "What was found"], report.findings.iter().map(finding));
    for Unlisted { severity, code, count: left } in &report.unlisted {
        let left = count(*left, &format!("further {severity}"));
        page.paragraph(&format!("Not listed: {left} of the kind {}.", code.word()));
    }
    let tests = report.tests.into_iter().map(|test| {
        let result = if test.passed { "passes" } else { "FAILS" };
        [result.to_owned(), test.expected.word().to_owned(), test.summary]
    });
    page.table("Saved tests", ["Result", "Expects", "Decision"], tests);
}

fn causes(page: &mut Page, causes: &[Cause]) {
    if causes.is_empty() {
        return;
    }
    page.section("What to fix first");
    page.aside(&format!(
        "The errors and warnings have {}. Each change below was tried alone, on a copy.",
        count(causes.len(), "cause")
    ));
    let (shown, folded) = leading(causes, REPORT_CAUSES);
    page.table("", ["Severity", "Cause", "What to do"], shown.into_iter().map(cause));
    for LikeCauses { severity, code, causes, findings } in folded {
        let (causes, findings) = (count(causes, "further cause"), count(findings, "finding"));
        let code = code.word();
        page.paragraph(&format!(
            "Not listed: {causes} of the kind {code} ({severity}), behind {findings}."
        ));
    }
}

fn cause(cause: &Cause) -> [String; 3] {
    let advice = match &cause.change {
        Some(it) => vec![format!("{}.", it.text), it.result.clone(), it.access.clone()],
        None => {
            let findings = count(cause.findings, "finding");
            vec![cause.hint.clone(), format!("It stands for {findings}; no change is offered.")]
        }
    };
    let said = [cause.message.clone()].into_iter().chain(cause.example.clone());
    [cause.severity.to_string(), lines(said), lines(advice)]
}

fn finding(finding: &Finding) -> [String; 3] {
    let (state, last) = match &finding.accepted {
        Some(reason) => ("accepted".to_owned(), format!("Accepted: {reason}")),
        None => (finding.severity.to_string(), finding.hint.to_string()),
    };
    let blamed = finding.rows.iter().filter(|_| finding.witness.is_some());
    let blamed = blamed.map(|row| format!("• {}", row.text));
    let words = [finding.message.clone()].into_iter().chain(blamed).chain([last]);
    [state, finding.code.word().to_owned(), lines(words)]
}

pub(super) fn access(page: &mut Page, draft: &ExportBuilder) -> Result<()> {
    let (fed, targets) = (draft.fed, draft.access.targets());
    let matrix = draft.access.matrix(draft.now)?;
    let by_action = |cells: &mut dyn Iterator<Item = (Id, usize)>| {
        let mut users = vec![Vec::new(); targets.len()];
        for (user, action) in cells {
            let is_own = fed.domain_of(user).is_some_and(|home| draft.covers(home));
            users[action]
                .extend((is_own || draft.covers(targets[action].domain_id)).then_some(user));
        }
        users
    };
    let (permitted, unknown) =
        (by_action(&mut matrix.permits()), by_action(&mut matrix.unknowns()));
    let names = |users: &[Id]| listing(users.iter().map(|&user| fed.name_of(user)), REPORT_NAMES);
    let row = |(action, target): (usize, &Target)| {
        let (permitted, unknown) = (&permitted[action], &unknown[action]);
        let is_shown = draft.covers(target.domain_id) || permitted.len() + unknown.len() > 0;
        let certain = if permitted.is_empty() { "none".to_owned() } else { names(permitted) };
        is_shown.then(|| [target.service.clone(), target.action.clone(), certain, names(unknown)])
    };
    page.section("Who gets in");
    page.aside(
        "The listed users who are permitted each action, with every call that it makes. Agreements that \
         have ended are left out; other terms and request conditions are taken as met. Anyone else with the same claims gets in too.",
    );
    if let Some(domain) = draft.domain.map(|domain| fed.name_of(domain)) {
        page.aside(&format!("For other domains' services, only the users of {domain} are shown."));
    }
    let columns = ["Service", "Action", "Permitted", "Not known"];
    page.table("", columns, targets.iter().enumerate().filter_map(row));
    Ok(())
}
