//! `test` and `info`.

use crate::args::{Common, Source};
use crate::failure::{Failure, print};
use crate::input::Input;
use crate::names::escaped;
use huffziv::{AnyCodec, GzipHeader, GzipReader};
use std::io::Read;
use std::path::Path;

fn open(
    path: &Path,
    source: &Source,
    common: &Common,
) -> Result<(Input, AnyCodec, Vec<u8>), Failure> {
    let mut input = Input::open(path, common)?;
    input.refuse_terminal()?;
    let (codec, prefix) = input.detect(path, source)?;
    Ok((input, codec, prefix))
}

pub fn test(path: &Path, source: &Source, common: &Common) -> Result<(), Failure> {
    let (mut input, codec, prefix) = open(path, source, common)?;
    let len = input.decompress(&codec, &prefix, source.limit, common, |_| Ok(()))?;
    let caveat = if matches!(codec.name(), "compress" | "deflate") {
        ", but this format has no checksum"
    } else {
        ""
    };
    let line = format!("{}: OK, {len} bytes{caveat}", input.name);
    drop(input);
    if common.quiet { Ok(()) } else { print(line) }
}

pub fn info(path: &Path, source: &Source, common: &Common) -> Result<(), Failure> {
    let (mut input, codec, mut prefix) = open(path, source, common)?;
    print(format_args!("{}\n  format        {}", input.name, codec.name()))?;
    if codec.name() == "gzip" {
        let longest_header = 4 * GzipHeader::MAX_FIELD_LEN as u64;
        (&mut input)
            .take(longest_header)
            .read_to_end(&mut prefix)
            .map_err(|error| Failure::new(&input.name, error))?;
        // If the header is damaged, decoding says so below.
        GzipReader::new(&prefix[..]).header().map_or(Ok(()), print_header)?;
    }
    let raw = input.decompress(&codec, &prefix, source.limit, common, |_| Ok(()))?;
    let packed = input.position();
    drop(input);
    print(format_args!(
        "  compressed    {packed} bytes\n  uncompressed  {raw} bytes\n  ratio         {:.3}",
        raw as f64 / packed as f64
    ))
}

fn print_header(header: &GzipHeader) -> Result<(), Failure> {
    let fields = [
        ("name", header.name.as_deref().map(escaped)),
        ("comment", header.comment.as_deref().map(escaped)),
        ("extra field", header.extra.as_ref().map(|extra| format!("{} bytes", extra.len()))),
        (
            "modified",
            (header.modified > 0).then(|| format!("{} seconds after 1970", header.modified)),
        ),
    ];
    fields.into_iter().try_for_each(|(label, value)| {
        value.map_or(Ok(()), |value| print(format_args!("  {label:14}{value}")))
    })
}
