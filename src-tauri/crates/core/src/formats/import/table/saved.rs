//! What exporting programs leave in a cell in place of its value.

use super::cell::{BINARY, LOST_LIST, has_hex, hex_digits, is_type_name};
use crate::formats::import::sheet::Cell;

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

fn decoded(digits: &str) -> Option<String> {
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).ok();
    let bytes = (0..digits.len()).step_by(2).map(byte).collect::<Option<_>>()?;
    String::from_utf8(bytes).ok().filter(|text| !text.contains(char::is_control))
}
