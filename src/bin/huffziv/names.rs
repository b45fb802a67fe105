//! File names: their suffixes, and how to print them safely.

use crate::system;
use huffziv::AnyCodec;
use std::path::{Path, PathBuf};

struct Suffix {
    packed: &'static str,
    /// What takes its place.
    unpacked: &'static str,
    /// The name of the codec that it stands for.
    codec: &'static str,
}

/// The first that names a codec is the one that it writes. All native codecs share `NATIVE`.
const SUFFIXES: [Suffix; 11] = [
    Suffix { packed: NATIVE, unpacked: "", codec: "lz77" },
    Suffix { packed: "gz", unpacked: "", codec: "gzip" },
    Suffix { packed: "tgz", unpacked: "tar", codec: "gzip" },
    Suffix { packed: "svgz", unpacked: "svg", codec: "gzip" },
    Suffix { packed: "gzip", unpacked: "", codec: "gzip" },
    Suffix { packed: "bgz", unpacked: "", codec: "gzip" },
    Suffix { packed: "Z", unpacked: "", codec: "compress" },
    Suffix { packed: "taz", unpacked: "tar", codec: "compress" },
    Suffix { packed: "zz", unpacked: "", codec: "zlib" },
    Suffix { packed: "zlib", unpacked: "", codec: "zlib" },
    Suffix { packed: "deflate", unpacked: "", codec: "deflate" },
];
const NATIVE: &str = "hz";
/// The suffixes of compressed formats that this program does not write.
const FOREIGN: [&str; 16] = [
    "zst", "zstd", "tzst", "xz", "txz", "lzma", "lz", "zip", "7z", "bz2", "tbz", "tbz2", "lz4",
    "lzo", "br", "rar",
];

/// What to do when the name of an output cannot be derived.
pub const ADVICE: &str = "name the output with -o, or use -c";

fn suffix(codec: &AnyCodec) -> &'static str {
    SUFFIXES
        .iter()
        .find(|suffix| suffix.codec == codec.name())
        .map_or(NATIVE, |suffix| suffix.packed)
}

pub fn is_native(codec: &AnyCodec) -> bool {
    suffix(codec) == NATIVE
}

pub fn has_suffix(path: &Path, suffix: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(suffix))
}

fn known_suffix(path: &Path) -> Option<&'static Suffix> {
    SUFFIXES.iter().find(|suffix| has_suffix(path, suffix.packed))
}

/// The codec that a file of this name is expected to be in.
pub fn codec_for(path: &Path) -> Option<AnyCodec> {
    known_suffix(path)?.codec.parse().ok()
}

/// Whether the suffix of `path` promises another format than `codec` writes.
pub fn misleads(path: &Path, codec: &AnyCodec) -> bool {
    codec_for(path).is_some_and(|expected| suffix(&expected) != suffix(codec))
        || FOREIGN.iter().any(|foreign| has_suffix(path, foreign))
}

/// Whether `path` is a device or stands for an open file, as with a shell's `<(command)`. No output
/// belongs beside it.
pub fn is_system_name(path: &Path) -> bool {
    path.parent().is_some_and(|folder| {
        folder == Path::new("/dev") || folder == Path::new("/dev/fd") || folder.starts_with("/proc")
    })
}

/// What the names of `codec`'s files end with, unless `-S` has `given` another ending.
pub fn ending(codec: &AnyCodec, given: Option<&str>) -> String {
    given.map_or_else(|| format!(".{}", suffix(codec)), str::to_owned)
}

pub fn compressed(path: &Path, ending: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(ending);
    name.into()
}

/// The name of the file at `path` less its `ending`, if it has that in any letter case and more.
pub fn stem<'a>(path: &'a Path, ending: &str) -> Option<&'a [u8]> {
    let name = path.file_name()?.as_encoded_bytes();
    let (stem, end) = name.split_at(name.len().checked_sub(ending.len())?);
    (!stem.is_empty() && end.eq_ignore_ascii_case(ending.as_bytes())).then_some(stem)
}

/// As in gzip, the ending that `-S` has `given` is tried first, and then the known suffixes.
pub fn decompressed(path: &Path, given: Option<&str>) -> Option<PathBuf> {
    match given.and_then(|ending| stem(path, ending)) {
        Some(stem) => Some(path.with_file_name(system::name_from(stem)?)),
        None => Some(path.with_extension(known_suffix(path)?.unpacked)),
    }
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
