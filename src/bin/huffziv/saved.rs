//! What `info` says of a saved dictionary, codebook or seek index.

use huffziv::{Codebook, Dictionary, Format, Result, SeekIndex};

/// Labels and their values.
pub type Fields = Vec<(&'static str, String)>;

type Describer = fn(&[u8]) -> Result<Fields>;

/// What describes a whole file of `format`, if that is a saved object's.
pub fn describer(format: Format) -> Option<Describer> {
    match format {
        Format::Dictionary => Some(dictionary),
        Format::Codebook => Some(codebook),
        Format::SeekIndex => Some(index),
        _ => None,
    }
}

/// As errors print a fingerprint, so that one can be searched for.
fn hex(fingerprint: u32) -> String {
    format!("{fingerprint:#010x}")
}

fn dictionary(bytes: &[u8]) -> Result<Fields> {
    let dictionary = Dictionary::from_bytes(bytes)?;
    let content = dictionary.content();
    Ok(vec![
        ("format", "dictionary".to_owned()),
        ("fingerprint", hex(dictionary.fingerprint())),
        // These codecs use the content alone, and so their streams name it by another number.
        ("with lz77", hex(crc32fast::hash(content))),
        ("with zlib", hex(simd_adler32::adler32(&content))),
        ("content", format!("{} bytes", content.len())),
    ])
}

fn codebook(bytes: &[u8]) -> Result<Fields> {
    let codebook = Codebook::from_bytes(bytes)?;
    Ok(vec![
        ("format", "codebook".to_owned()),
        ("fingerprint", hex(codebook.fingerprint())),
        ("symbols", codebook.iter().count().to_string()),
        ("longest code", format!("{} bits", codebook.lengths().iter().max().unwrap_or(&0))),
    ])
}

fn index(bytes: &[u8]) -> Result<Fields> {
    let index = SeekIndex::from_bytes(bytes)?;
    // Every saved object ends with the CRC-32 of its body, which is the fingerprint of the others.
    let crc = bytes.last_chunk().expect("a whole index ends with its CRC");
    Ok(vec![
        ("format", "seek index".to_owned()),
        ("fingerprint", hex(u32::from_le_bytes(*crc))),
        ("segments", index.segments().len().to_string()),
        ("compressed", format!("{} bytes", index.packed_len())),
        ("uncompressed", format!("{} bytes", index.raw_len())),
    ])
}
