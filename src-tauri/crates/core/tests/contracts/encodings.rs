//! A promoted file keeps its encoding and its byte order mark.

use crate::support::*;

#[derive(Debug, Clone, Copy)]
pub enum Saved {
    Utf8 { bom: bool },
    Utf16 { bom: bool, big_endian: bool },
    Latin1,
    Windows1252,
}

pub const ALL: [Saved; 8] = [
    Saved::Utf8 { bom: false },
    Saved::Utf8 { bom: true },
    Saved::Utf16 { bom: true, big_endian: false },
    Saved::Utf16 { bom: true, big_endian: true },
    Saved::Utf16 { bom: false, big_endian: false },
    Saved::Utf16 { bom: false, big_endian: true },
    Saved::Latin1,
    Saved::Windows1252,
];

impl Saved {
    /// The document with an XML declaration, as an editor saves it.
    pub fn bytes(self, document: &str) -> Vec<u8> {
        let declared = |bom: bool, label: &str| {
            let mark = if bom { "\u{FEFF}" } else { "" };
            format!("{mark}<?xml version='1.0' encoding='{label}'?>{document}")
        };
        match self {
            Self::Utf8 { bom } => declared(bom, "utf-8").into_bytes(),
            Self::Utf16 { bom, big_endian } => {
                let order = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                declared(bom, "UTF-16").encode_utf16().flat_map(order).collect()
            }
            Self::Latin1 => {
                declared(false, "ISO-8859-1").chars().map(|c| u8::try_from(c).unwrap()).collect()
            }
            Self::Windows1252 => {
                encoding_rs::WINDOWS_1252.encode(&declared(false, "windows-1252")).0.into()
            }
        }
    }
}

#[test]
fn every_byte_outside_the_changes_stays_in_each_encoding() {
    let with = |address| policy(&format!("\r\n<!-- Société ÿ -->{}\r\n", issued(&issuer(address))));
    for saved in ALL {
        let promotion = PLAIN.promote(saved.bytes(&with("own-sts")));
        assert_eq!(promotion.files[0].bytes(), saved.bytes(&with("fed-sts")), "{saved:?}");
    }
}

#[test]
fn latin_1_and_windows_1252_are_told_apart() {
    for (saved, value) in [(Saved::Latin1, "\u{80}"), (Saved::Windows1252, "€")] {
        let bytes = saved.bytes(&policy(&token(&format!("role={value}"))));
        assert!(bytes.contains(&0x80));
        assert_eq!(tokens(&read(bytes)), [format!("-: own:role={value}")]);
    }
}

#[test]
fn what_the_encoding_lacks_is_written_as_a_character_reference() {
    let setup = Setup { inbound: "function=é€長 -> role=a", ..VALUED };
    for saved in ALL {
        let promoted = setup.promote(saved.bytes(&policy(&token("role")))).files[0].bytes();
        assert_eq!(tokens(&read(promoted)), ["fed-sts: fed:function=é€長"], "{saved:?}");
    }
}

#[test]
fn utf_8_that_calls_itself_utf_16_is_read() {
    let text = format!("<?xml version='1.0' encoding='utf-16'?>{}", policy(&token("rôle")));
    assert_eq!(tokens(&read(text)), ["-: own:rôle"]);
}

#[test]
fn an_encoding_is_never_guessed() {
    let undeclared: Vec<u8> = policy("\n<!-- é -->").chars().map(|c| c as u8).collect();
    assert_eq!(refusal(undeclared).to_string(), "root.xml:2: this is not valid UTF-8 text");
    let unknown = format!("<?xml version='1.0' encoding='x-none'?>{}", policy(""));
    assert_eq!(refusal(unknown).to_string(), "root.xml:1: unknown encoding `x-none`");
}
