//! `test`, `info` and `-l`.

use crate::failure::{Failure, print, remark};
use crate::input::Input;
use crate::names::escaped;
use crate::saved;
use crate::unpack::{Reading, Start, Unpacked};
use huffziv::{Format, GzipHeader};
use std::path::Path;

pub const LIST_HEADING: &str = "     compressed    uncompressed    ratio  format    name";

fn open(path: &Path, reading: &Reading<'_>) -> Result<(Input, Start), Failure> {
    let mut input = Input::open(path, reading.common)?;
    input.refuse_terminal()?;
    let start = input.detect(path, reading)?;
    Ok((input, start))
}

/// The packed length and what it holds. No header is trusted for lengths: gzip's wraps at 4 GiB.
fn measure(
    mut input: Input,
    start: &Start,
    reading: &Reading<'_>,
) -> Result<(u64, Unpacked), Failure> {
    let unpacked = input.decompress(start, reading, |_| Ok(()))?;
    Ok((input.position(), unpacked))
}

/// Where a test says that a file is sound.
#[derive(Clone, Copy)]
pub enum Verdict {
    Silent,
    /// On standard output.
    Printed,
    /// On standard error, as with `gzip -tv`.
    Remarked,
}

pub fn test(path: &Path, reading: &Reading<'_>, verdict: Verdict) -> Result<(), Failure> {
    let (input, start) = open(path, reading)?;
    let format = start.codec(&input)?.name();
    let (name, (_, Unpacked { len, .. })) = (input.name.clone(), measure(input, &start, reading)?);
    let caveat = if matches!(format, "compress" | "deflate") {
        ", but this format has no checksum"
    } else {
        ""
    };
    let line = format!("{name}: OK, {len} bytes{caveat}");
    match verdict {
        Verdict::Silent => {}
        Verdict::Printed => print(line)?,
        Verdict::Remarked => remark(line),
    }
    Ok(())
}

pub fn list(path: &Path, reading: &Reading<'_>) -> Result<(), Failure> {
    let (input, start) = open(path, reading)?;
    let format = start.codec(&input)?.name();
    let name = input.name.clone();
    let (packed, unpacked) = measure(input, &start, reading)?;
    let (raw, format) = (unpacked.len, unpacked.format(format));
    print(format_args!(
        "{packed:15} {raw:15} {:8.3}  {format:8}  {name}",
        raw as f64 / packed as f64
    ))
}

pub fn info(path: &Path, reading: &Reading<'_>) -> Result<(), Failure> {
    let (mut input, mut start) = open(path, reading)?;
    if start.is_foreign()
        && let Some(describe) = saved::describer(Format::sniff(&start.prefix))
    {
        input.read_more(&mut start.prefix, u32::MAX as usize)?;
        let fields = describe(&start.prefix).map_err(|error| Failure::new(&input.name, error))?;
        print(&input.name)?;
        return fields.iter().try_for_each(|(label, value)| print_field(label, value));
    }
    let format = start.codec(&input)?.name();
    print(format_args!("{}\n  format        {format}", input.name))?;
    input.gzip_header(&mut start)?.as_ref().map_or(Ok(()), print_header)?;
    let (packed, Unpacked { len: raw, other_codecs, .. }) = measure(input, &start, reading)?;
    if !other_codecs.is_empty() {
        print_field("later frames", &other_codecs.join(", "))?;
    }
    print(format_args!(
        "  compressed    {packed} bytes\n  uncompressed  {raw} bytes\n  ratio         {:.3}",
        raw as f64 / packed as f64
    ))
}

fn print_field(label: &str, value: &str) -> Result<(), Failure> {
    print(format_args!("  {label:14}{value}"))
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
    fields
        .into_iter()
        .try_for_each(|(label, value)| value.map_or(Ok(()), |value| print_field(label, &value)))
}
