//! Splices restated requirements into a contract of any kind, and checks the result.

use super::diagnostic::Diagnostic;
use super::file::File;
use super::rewrite::{
    Change, Demanded, LocalNames, PromotedFile, Rewrite, TokenIssuer, placing, reread, secrets,
    splice,
};
use super::whole::Contract;
use crate::base::Result;

impl Contract {
    /// Adds to the three lists, which keep what can be shown if it fails. The result is read
    /// again unless something in `diagnostics` blocks.
    pub(crate) fn splice(
        &self,
        rewrite: &Rewrite,
        files: &mut Vec<PromotedFile>,
        changes: &mut Vec<Change>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let (kind, reading) = (self.kind(), self.reading()?);
        let placed = match rewrite.is_own {
            true => placing::paths(reading),
            false => reading.files.iter().map(|file| file.path.clone()).collect(),
        };
        diagnostics.extend(placing::notes(reading, &placed));
        let mut results = Vec::new();
        for (index, file) in reading.files.iter().enumerate() {
            let splices = kind.splices(reading, rewrite, &placed, index, diagnostics)?;
            let first = changes.len();
            let text = splice::apply(self.open(file)?.text, splices, index, changes);
            let promoted = PromotedFile::of(kind, file, &placed[index], text);
            let (own, demanded) = (&changes[first..], &rewrite.demanded);
            let result = kind.to_reread(reading, &promoted, own)?;
            diagnostics.extend(rewrite.local_names.leaks(&promoted, own, demanded));
            diagnostics.extend(self.leaks_of_any_owner(&promoted, &result, &rewrite.issuer));
            files.push(promoted);
            results.push(result);
        }
        let differs =
            |file: &PromotedFile| file.is_changed() || file.path() != file.original_path();
        if files.iter().any(differs) && !diagnostics.iter().any(Diagnostic::blocks) {
            let result = Self::of_kind(kind, results)?;
            let original = &reading.requirements;
            diagnostics.extend(reread::check(original, rewrite, result.requirements()));
        }
        Ok(())
    }

    /// What promotion has broken in its files, such as a signature.
    pub(crate) fn broken_by(&self, files: &[PromotedFile]) -> Result<Vec<Diagnostic>> {
        Ok(self.kind().broken_by(self.reading()?, files))
    }

    /// What is a domain's own in a contract that was promoted earlier.
    pub(crate) fn leaks(
        &self,
        names: &LocalNames,
        issuer: &TokenIssuer,
    ) -> Result<Vec<Diagnostic>> {
        let of_file = |file: &File| {
            let as_it_is = PromotedFile::of(self.kind(), file, &file.path, None);
            let own = names.leaks(&as_it_is, &[], &Demanded::default());
            [own, self.leaks_of_any_owner(&as_it_is, file, issuer)].concat()
        };
        Ok(self.reading()?.files.iter().flat_map(of_file).collect())
    }

    /// Secrets, file paths and inner hosts. `read` is the same file, parsed.
    fn leaks_of_any_owner(
        &self,
        file: &PromotedFile,
        read: &File,
        issuer: &TokenIssuer,
    ) -> Vec<Diagnostic> {
        let mut leaks = secrets::find(file, |line| self.kind().password_remedy(read, line));
        leaks.extend(self.kind().address_leaks(read, issuer));
        leaks
    }
}
