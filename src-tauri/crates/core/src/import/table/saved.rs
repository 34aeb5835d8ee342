//! What exporting programs leave in a cell in place of its value.

use super::Cell;

pub(super) const LOST_LIST: &str = "the name of a type: the export lost the list that was there";
const BINARY: &str = "binary data";

impl Cell {
    /// A cell of a file, and whether it had to be decoded.
    pub(super) fn saved(text: &str) -> (Self, bool) {
        let doubtful = |doubt| (Self { doubt: Some(doubt), ..Self::of(text) }, false);
        if is_type_name(text.trim()) {
            return doubtful(LOST_LIST);
        } else if !has_hex(text) {
            return (Self::of(text), false);
        }
        let piece = |piece: &str| match hex_digits(piece) {
            Some(digits) => decoded(digits),
            None => Some(piece.to_owned()),
        };
        match text.split(';').map(piece).collect::<Option<Vec<_>>>() {
            Some(pieces) => (Self::of(pieces.join(";")), true),
            None => doubtful(BINARY),
        }
    }
}

/// Whether the text would be read as something else than itself.
pub(super) fn is_special(text: &str) -> bool {
    has_hex(text) || is_type_name(text.trim())
}

fn has_hex(text: &str) -> bool {
    text.contains("X'") && text.split(';').any(|piece| hex_digits(piece).is_some())
}

/// `csvde` writes each value that is not ASCII as `X'…'`.
fn hex_digits(piece: &str) -> Option<&str> {
    let digits = piece.trim().strip_prefix("X'")?.strip_suffix('\'')?;
    let is_hex = digits.len() % 2 == 0 && digits.bytes().all(|it| it.is_ascii_hexdigit());
    (is_hex && !digits.is_empty()).then_some(digits)
}

fn decoded(digits: &str) -> Option<String> {
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).ok();
    let bytes = (0..digits.len()).step_by(2).map(byte).collect::<Option<_>>()?;
    String::from_utf8(bytes).ok().filter(|text| !text.contains(char::is_control))
}

/// What PowerShell, Java and JavaScript print for a list or an object.
fn is_type_name(text: &str) -> bool {
    const SPACES: [&str; 7] = [
        "System.Collections.",
        "Microsoft.ActiveDirectory.Management.",
        "Microsoft.Exchange.Data.",
        "Microsoft.Graph.PowerShell.Models.",
        "Microsoft.Open.AzureAD.Model.",
        "Microsoft.Online.Administration.",
        "System.DirectoryServices.",
    ];
    let name = text.strip_prefix("Deserialized.").unwrap_or(text);
    let is_dotnet = name.starts_with("System.") || name.starts_with("Microsoft.");
    (is_dotnet && (name.ends_with("[]") || name.contains("`1[") || name == "System.__ComObject"))
        || SPACES.iter().any(|space| name.starts_with(space))
        || text.starts_with("[Ljava.")
        || text.starts_with("[object Object]")
}
