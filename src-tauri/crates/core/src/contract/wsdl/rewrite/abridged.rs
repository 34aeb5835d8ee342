//! A promoted file as it is read again: without the types and messages that promotion left alone
//! and that no policy is attached to. They are most of a contract, and cannot change what it
//! demands. Every line keeps its number.

use std::ops::Range;
use std::sync::Arc;

use crate::base::Result;
use crate::base::xml::Element;
use crate::base::xml::namespaces::{is_schema, is_wsdl};
use crate::contract::file::{File, Source};
use crate::contract::reading::ParsedContract;
use crate::contract::rewrite::{Change, PromotedFile};

/// `changes` are this file's.
pub(crate) fn of(
    file: &PromotedFile,
    changes: &[Change],
    reading: &ParsedContract,
) -> Result<File> {
    let path = file.path().to_owned();
    if !file.is_changed() {
        return Ok(File { path, source: file.original.source.clone() });
    }
    let parsed = file.original.parsed()?;
    let (document, text) = (&parsed.document, file.text());
    let mut kept = Vec::from_iter(parsed.landmarks().map(|it| it.span().start));
    kept.extend(changes.iter().map(|change| change.before.start));
    kept.sort_unstable();
    // Attachments and imports name messages, and overloads are told apart by theirs.
    let needs_messages = reading.files.len() > 1
        || reading.requirements.operations.iter().any(|it| it.name != it.identity.name)
        || parsed.landmarks().any(|landmark| {
            landmark.is_named("PolicyAttachment")
                || landmark.lineage().any(|above| above.is(is_wsdl, "message"))
        });
    let (mut abridged, mut copied) = (String::with_capacity(text.len() / 2), 0);
    for cut in cuts(document.root(), &kept, needs_messages) {
        let last = changes[..changes.partition_point(|it| it.before.start < cut.start)].last();
        // What a change removed is gone already.
        if last.is_some_and(|change| change.before.end > cut.start) {
            continue;
        }
        let start = last.map_or(cut.start, |it| it.after.end + (cut.start - it.before.end));
        let lines = document.lines().line(cut.end) - document.lines().line(cut.start);
        abridged.extend([&text[copied..start], " "]);
        abridged.extend(std::iter::repeat_n('\n', lines as usize));
        copied = start + cut.len();
    }
    abridged.push_str(&text[copied..]);
    let file = File { path, source: Arc::new(Source::of_text(abridged, document.encoding)) };
    file.parsed()?;
    Ok(file)
}

/// In order. None holds one of the `kept` offsets.
fn cuts(root: Element, kept: &[usize], needs_messages: bool) -> Vec<Range<usize>> {
    let is_free = |span: &Range<usize>| {
        kept.get(kept.partition_point(|&at| at < span.start)).is_none_or(|&at| at >= span.end)
    };
    let mut cuts: Vec<Range<usize>> = Vec::new();
    root.walk(|element| {
        let Some(parent) = element.parent() else { return true };
        let is_idle = parent.is(is_schema, "schema")
            || (!needs_messages
                && (element.is(is_wsdl, "message") || parent.is(is_wsdl, "operation")));
        let span = element.span();
        if !(is_idle && is_free(&span)) {
            return true;
        }
        let is_gap = |gap: &Range<usize>| {
            root.document.text[gap.clone()].trim_ascii().is_empty() && is_free(gap)
        };
        match cuts.last_mut().filter(|last| is_gap(&(last.end..span.start))) {
            Some(last) => last.end = span.end,
            None => cuts.push(span),
        }
        false
    });
    cuts
}
