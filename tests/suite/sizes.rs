//! The compressed size of every generated kind at every level, so that a change to an encoder shows
//! as a diff of `sizes.txt`.

use crate::support::kinds::every_kind;
use huffziv::{AnyCodec, Codec};
use std::fmt::Write;
use std::path::Path;

const CODECS: [&str; 3] = ["lzhuff", "lz77", "deflate"];
const LEVELS: [&str; 10] = ["1", "2", "3", "4", "5", "6", "7", "8", "9", "ultra"];
/// The bytes of each kind. They fill several blocks, so that what an encoder learns from one counts.
const LEN: usize = 400_000;

const UPDATE_VARIABLE: &str = "HUFFZIV_UPDATE_SIZES";
const UPDATE_COMMAND: &str = "cargo test --test suite -- --ignored sizes::";

fn measure() -> Result<String, std::fmt::Error> {
    let kinds: Vec<_> = every_kind(LEN).collect();
    let mut table = String::new();
    writeln!(table, "# Compressed bytes for {LEN} bytes of each generated kind, by level.")?;
    writeln!(table, "# To rewrite this file: {UPDATE_VARIABLE}=1 {UPDATE_COMMAND}")?;
    for codec in CODECS {
        writeln!(table, "\n{codec:<26}{}", LEVELS.map(|level| format!("{level:>8}")).concat())?;
        for (kind, data) in &kinds {
            write!(table, "{codec:<8}{kind:<18}")?;
            for level in LEVELS {
                let codec: AnyCodec = format!("{codec}:{level}").parse().unwrap();
                let packed = codec.compress(data).unwrap();
                assert!(codec.decompress(&packed).unwrap() == *data, "{kind}, {codec:?}");
                write!(table, "{:>8}", packed.len())?;
            }
            writeln!(table)?;
        }
    }
    Ok(table)
}

#[test]
#[ignore = "takes seconds"]
fn sizes_are_as_recorded() {
    let measured = measure().unwrap();
    if std::env::var_os(UPDATE_VARIABLE).is_some() {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/suite/sizes.txt");
        return std::fs::write(path, measured).unwrap();
    }
    let recorded = include_str!("sizes.txt");
    let changes: Vec<String> = (recorded.lines().zip(measured.lines()))
        .filter(|(old, new)| old != new)
        .map(|(old, new)| format!("-{old}\n+{new}\n"))
        .collect();
    assert!(
        recorded.lines().eq(measured.lines()),
        "The sizes differ from tests/suite/sizes.txt:\n{}\
         If that is intended, run `{UPDATE_VARIABLE}=1 {UPDATE_COMMAND}` and commit the file.",
        changes.concat()
    );
}
