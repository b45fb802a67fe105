//! File names: their suffixes, and how to print them safely.

use huffziv::AnyCodec;
use std::path::{Path, PathBuf};

/// Each suffix of a compressed file, and what takes its place.
const SUFFIXES: [(&str, &str); 8] = [
    ("hz", ""),
    ("gz", ""),
    ("Z", ""),
    ("z", ""),
    ("zz", ""),
    ("deflate", ""),
    ("tgz", "tar"),
    ("taz", "tar"),
];

pub fn suffix(codec: &AnyCodec) -> &'static str {
    match codec.name() {
        "gzip" => "gz",
        "compress" => "Z",
        "zlib" => "zz",
        "deflate" => "deflate",
        _ => "hz",
    }
}

pub fn has_suffix(path: &Path, suffix: &str) -> bool {
    path.extension().is_some_and(|extension| extension == suffix)
}

pub fn compressed(path: &Path, codec: &AnyCodec) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(".");
    name.push(suffix(codec));
    name.into()
}

pub fn decompressed(path: &Path) -> Option<PathBuf> {
    let extension = path.extension()?;
    let (_, replacement) =
        SUFFIXES.iter().find(|(suffix, _)| extension.eq_ignore_ascii_case(suffix))?;
    Some(path.with_extension(replacement))
}

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// `bytes` as text that cannot steer a terminal or break a line.
pub fn escaped(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for letter in chunk.valid().chars() {
            let reorders = matches!(letter, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
            if letter.is_control() || reorders {
                text.extend(letter.escape_default())
            } else {
                text.push(letter)
            }
        }
        text.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    text
}

pub fn printable(path: &Path) -> String {
    escaped(path.as_os_str().as_encoded_bytes())
}
