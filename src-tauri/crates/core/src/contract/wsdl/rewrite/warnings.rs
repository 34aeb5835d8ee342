//! What promotion breaks in the files: signatures, and imports by absolute address.

use crate::base::Place;
use crate::base::address::without_secrets;
use crate::base::xml::namespaces::SIGNATURE;
use crate::contract::diagnostic::{Diagnostic, DiagnosticCode};
use crate::contract::paths;
use crate::contract::reading::ParsedContract;
use crate::contract::rewrite::PromotedFile;

pub(crate) fn about_files(reading: &ParsedContract, files: &[PromotedFile]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for file in files.iter().filter(|file| file.is_changed()) {
        let Ok(parsed) = file.original.parsed() else { continue };
        for element in parsed.landmarks().filter(|it| it.is_in(SIGNATURE, "Signature")) {
            let message = "this signature no longer holds";
            let hint = "Sign the promoted contract again, or remove the signature.";
            let place = Place::line(file.original_path(), element.line());
            warnings.push(Diagnostic::new(DiagnosticCode::Signed, message, hint).at(place));
        }
    }
    let mut links = Vec::from_iter(reading.links.iter().filter(|link| {
        link.from != link.to && files[link.to].is_changed() && paths::is_absolute(&link.location)
    }));
    crate::base::text::dedupe_by(&mut links, |link| (link.from, &link.location));
    for link in links {
        let (from, target) = (&files[link.from], files[link.to].path());
        let Ok(parsed) = from.original.parsed() else { continue };
        let message = format!(
            "`{target}` is promoted too, but this still refers to it as `{}`",
            without_secrets(&link.location)
        );
        let hint = format!(
            "A partner's tools would read the original from there. Change the location to `{}` in the original, or serve the promoted file at that address.",
            paths::file_name(target)
        );
        let place = Place::line(from.original_path(), parsed.document.element(link.part).line());
        warnings.push(Diagnostic::new(DiagnosticCode::RemoteImport, message, hint).at(place));
    }
    warnings
}
