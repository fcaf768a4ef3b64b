//! Names of files that mean the same on every system.

use std::path::Path;

/// `text` as the start of a file name that is safe on every system. Texts that differ keep apart, if they differ in their
/// last 40 characters or are short.
pub fn file_stem(text: &str) -> String {
    const MOST_BYTES: usize = 160;
    const END: usize = 40;
    let safe: Vec<_> = text.chars().map(|c| if c.is_alphanumeric() || "-+_".contains(c) { c } else { '_' }).collect();
    let mut stem = String::from_iter(&safe);
    if safe.len() > 2 * END || stem.len() > MOST_BYTES {
        let (start, end) = safe.split_at(safe.len() - END);
        stem = start.iter().take(END / 2).chain(end).collect();
    }
    if stem.starts_with(char::is_alphanumeric) && !is_device_name(&stem) { stem } else { format!("_{stem}") }
}

/// Whether Windows takes a file of this name for a device, whatever its extension.
#[doc(hidden)]
pub fn is_device_name(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim().to_ascii_uppercase();
    matches!(stem.trim_end_matches(char::is_numeric), "CON" | "PRN" | "AUX" | "NUL" | "COM" | "LPT")
}

/// Whether a path ends in one of these extensions, in any letter case.
pub fn has_extension(path: impl AsRef<Path>, extensions: &[&str]) -> bool {
    path.as_ref().extension().is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use super::file_stem;

    #[test]
    fn a_stem_stays_in_its_folder_and_fits_every_system() {
        for (text, stem) in [("../../x", "_______x"), (r"C:\x", "C__x"), ("con", "_con"), ("LPT1", "_LPT1"), ("", "_")]
        {
            assert_eq!(file_stem(text), stem);
        }
        assert!((1..200).all(|count| file_stem(&"𠮷".repeat(count)).len() <= 241));
    }
}
