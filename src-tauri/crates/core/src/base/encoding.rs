//! From a file's bytes to text and back, so that untouched text gives the same bytes.

use std::borrow::Cow;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::error::{Error, ErrorCode, Place, Result};
use super::text::Lines;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Charset {
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    /// One byte per character, up to this one. The web's tables read both ASCII and Latin-1 as
    /// Windows-1252, which XML parsers do not.
    Direct {
        last: u8,
    },
    Legacy(&'static encoding_rs::Encoding),
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Encoding {
    charset: Charset,
    bom: bool,
}

impl Encoding {
    /// UTF-8, unless the first bytes show UTF-16.
    pub fn of_text(bytes: &[u8]) -> Self {
        let (charset, bom) = match bytes {
            [0xEF, 0xBB, 0xBF, ..] => (Charset::Utf8, true),
            [0xFE, 0xFF, ..] => (Charset::Utf16 { big_endian: true }, true),
            [0xFF, 0xFE, ..] => (Charset::Utf16 { big_endian: false }, true),
            [0, 1..=127, ..] => (Charset::Utf16 { big_endian: true }, false),
            [1..=127, 0, ..] => (Charset::Utf16 { big_endian: false }, false),
            _ => (Charset::Utf8, false),
        };
        Self { charset, bom }
    }

    /// What the first bytes show, else what the XML declaration says.
    pub fn of_xml(bytes: &[u8]) -> Result<Self> {
        let shown = Self::of_text(bytes);
        let Some(label) = declared(bytes).filter(|_| !shown.bom) else { return Ok(shown) };
        let charset = match label.to_ascii_lowercase().replace(['-', '_'], "").as_str() {
            "usascii" | "ascii" => Charset::Direct { last: 0x7F },
            "iso88591" | "latin1" | "l1" | "88591" => Charset::Direct { last: 0xFF },
            _ => match encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()) {
                // .NET writes `utf-16` into text that is then saved as UTF-8.
                Some(known) if [UTF_8, UTF_16LE, UTF_16BE].contains(&known) => Charset::Utf8,
                Some(known) => Charset::Legacy(known),
                None => {
                    let message = format!("unknown encoding `{label}`");
                    return Err(Error::new(ErrorCode::Malformed, message)
                        .hint("Save the file as UTF-8, and say so in its first line.")
                        .at(Place::line("", 1)));
                }
            },
        };
        Ok(Self { charset, bom: false })
    }

    /// The nearest encoding that can be decoded piece by piece.
    pub fn for_streams(self) -> &'static encoding_rs::Encoding {
        match self.charset {
            Charset::Utf8 => UTF_8,
            Charset::Utf16 { big_endian: true } => UTF_16BE,
            Charset::Utf16 { big_endian: false } => UTF_16LE,
            Charset::Direct { .. } => encoding_rs::WINDOWS_1252,
            Charset::Legacy(legacy) => legacy,
        }
    }

    /// Whether bytes in it are their own text.
    pub fn is_plain_utf8(self) -> bool {
        self.charset == Charset::Utf8 && !self.bom
    }

    /// The text, without its byte order mark. An error's place has a line but no file.
    pub fn decode(self, bytes: &[u8]) -> Result<String> {
        let bytes = bytes.get(self.mark().len()..).unwrap_or_default();
        let decoded = match self.charset {
            Charset::Utf8 => std::str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
                String::from_utf8_lossy(&bytes[..error.valid_up_to()]).into_owned()
            }),
            Charset::Direct { last } => {
                let text: String =
                    bytes.iter().take_while(|&&b| b <= last).map(|&b| char::from(b)).collect();
                if bytes.iter().all(|&byte| byte <= last) { Ok(text) } else { Err(text) }
            }
            Charset::Utf16 { big_endian } => {
                strictly(if big_endian { UTF_16BE } else { UTF_16LE }, bytes)
            }
            // A few legacy encodings have two spellings for one character.
            Charset::Legacy(legacy) => strictly(legacy, bytes).and_then(|text| {
                if legacy.encode(&text).0 == bytes { Ok(text) } else { Err(String::new()) }
            }),
        };
        decoded.map_err(|readable| {
            Error::new(ErrorCode::Malformed, format!("this is not valid {} text", self.name()))
                .hint("Save the file as UTF-8. An XML file's first line must name the encoding that it has.")
                .at(Place::line("", Lines::of(&readable).line(readable.len())))
        })
    }

    /// What the encoding lacks becomes an XML character reference.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let mut bytes = self.mark().to_vec();
        match self.charset {
            Charset::Utf8 => bytes.extend_from_slice(text.as_bytes()),
            Charset::Utf16 { big_endian } => {
                let order = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                bytes.extend(text.encode_utf16().flat_map(order));
            }
            Charset::Direct { last } => {
                for c in text.chars() {
                    match u8::try_from(c) {
                        Ok(byte) if byte <= last => bytes.push(byte),
                        _ => bytes.extend(format!("&#{};", u32::from(c)).bytes()),
                    }
                }
            }
            Charset::Legacy(legacy) => bytes.extend_from_slice(&legacy.encode(text).0),
        }
        bytes
    }

    fn mark(self) -> &'static [u8] {
        match (self.bom, self.charset) {
            (false, _) => &[],
            (_, Charset::Utf16 { big_endian: true }) => &[0xFE, 0xFF],
            (_, Charset::Utf16 { big_endian: false }) => &[0xFF, 0xFE],
            _ => &[0xEF, 0xBB, 0xBF],
        }
    }

    fn name(self) -> &'static str {
        match self.charset {
            Charset::Utf8 => "UTF-8",
            Charset::Utf16 { .. } => "UTF-16",
            Charset::Direct { .. } => "ASCII",
            Charset::Legacy(legacy) => legacy.name(),
        }
    }
}

/// The text, or else as much of it as could be read.
fn strictly(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> Result<String, String> {
    encoding
        .decode_without_bom_handling_and_without_replacement(bytes)
        .map(Cow::into_owned)
        .ok_or_else(|| {
            let lossy = encoding.decode_without_bom_handling(bytes).0;
            lossy.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default().to_owned()
        })
}

/// The same XML, for a reader that will get it as UTF-8.
pub(crate) fn declaring_utf8(text: &str) -> String {
    match declared(text.as_bytes()).filter(|label| !label.eq_ignore_ascii_case("utf-8")) {
        Some(label) => {
            let start = label.as_ptr().addr() - text.as_ptr().addr();
            [&text[..start], "UTF-8", &text[start + label.len()..]].concat()
        }
        None => text.to_owned(),
    }
}

fn declared(bytes: &[u8]) -> Option<&str> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration =
        std::str::from_utf8(&declaration[..memchr::memchr(b'>', declaration)?]).ok()?;
    let value = declaration.split_once("encoding")?.1.trim_start().strip_prefix('=')?;
    value.split(['"', '\'']).nth(1)
}
