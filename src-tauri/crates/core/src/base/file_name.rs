//! Names as file names that every system takes.

use percent_encoding::percent_encode_byte;

/// A name as a file name that every system takes. What is unsafe is written as `%XX`.
pub(crate) fn safe_name(name: &str) -> String {
    const LONGEST: usize = 200;
    let stem = name.split('.').next().unwrap_or(name).trim_end().to_uppercase();
    let is_device = ["CON", "PRN", "AUX", "NUL"].contains(&stem.as_str())
        || matches!(
            stem.as_bytes(),
            [b'C', b'O', b'M', b'0'..=b'9'] | [b'L', b'P', b'T', b'0'..=b'9']
        );
    let mut safe = String::new();
    for (at, c) in name.char_indices() {
        let is_edge =
            (at == 0 && (is_device || c == '.')) || (at + 1 == name.len() && ". ".contains(c));
        match u8::try_from(c) {
            Ok(byte) if is_edge || c.is_ascii_control() || r#"%/\:*?"<>|"#.contains(c) => {
                safe += percent_encode_byte(byte)
            }
            _ => safe.push(c),
        }
    }
    safe.truncate(safe.floor_char_boundary(LONGEST));
    safe
}

#[cfg(test)]
mod tests {
    use super::safe_name;

    #[test]
    fn no_name_leaves_its_folder_or_means_a_device() {
        let names = ["..", "a\\..\\b", "CON", "com1.txt", "a:b?", "50%", "Café au lait"];
        let safe =
            ["%2E%2E", "a%5C..%5Cb", "%43ON", "%63om1.txt", "a%3Ab%3F", "50%25", "Café au lait"];
        assert_eq!(names.map(safe_name), safe);
    }
}
