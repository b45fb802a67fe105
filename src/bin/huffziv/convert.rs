//! `compress` and `decompress`.

use crate::args::{Common, Target};
use crate::durability::Durability;
use crate::failure::{Failure, complain, remark};
use crate::input::{Input, pump};
use crate::output::{Naming, Output};
use crate::preset::IS_DICTIONARY;
use crate::unpack::Reading;
use crate::window::Windows;
use crate::{names, protected};
use huffziv::{AnyCodec, Codec, Gzip, GzipHeader};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

/// How the files of one run are compressed.
pub struct Writing<'a> {
    /// Without its dictionary and window, which depend on the input.
    pub codec: AnyCodec,
    /// What is added to the name of an input.
    pub ending: String,
    pub all: &'a [PathBuf],
    pub target: &'a Target,
    pub common: &'a Common,
}

pub fn compress(path: &Path, writing: &Writing<'_>, windows: &mut Windows) -> Result<(), Failure> {
    let &Writing { ref codec, ref ending, all, target, common } = writing;
    let mut input = Input::open(path, common)?;
    let shares_output = |path: &PathBuf| {
        target.stdout || target.output.is_some() || names::is_standard_stream(path)
    };
    let can_join = !matches!(codec.name(), "compress" | "zlib" | "deflate");
    if !can_join && all.iter().filter(|path| shares_output(path)).count() > 1 {
        let cause =
            format!("{} streams cannot be joined; give each input its own output", codec.name());
        return Err(Failure::new(&input.name, cause));
    }
    let mut output = open_output(path, &input, all, target, || {
        if names::stem(path, ending).is_some() && !target.force {
            return Err("already has the suffix; -f compresses it again".to_owned());
        }
        Ok(names::compressed(path, ending))
    })?;
    if output.is_terminal && !target.force {
        return Err(Failure::new(
            &output.name,
            "is a terminal, and gets no compressed data; redirect it, or use -o",
        ));
    }
    let derived = output.is_file().then(|| names::compressed(path, ending));
    if target.output.as_ref().or(derived.as_ref()).is_some_and(|name| names::misleads(name, codec))
    {
        let (name, codec) = (&output.name, codec.name());
        complain(format_args!(
            "warning: {name}: gets {codec} data, which is not what its suffix says"
        ));
    }
    let codec = windows.codec_for(&mut input)?;
    let named = (target.name && codec.name() == "gzip")
        .then(|| with_name(codec, path, &input))
        .transpose()?;
    let codec = named.as_ref().unwrap_or(codec);
    let written = match common.threaded(codec) {
        Some(codec) => encode(&codec, &mut input, &mut output),
        None => encode(codec, &mut input, &mut output),
    }?;
    let ratio = input.position() as f64 / written as f64;
    let summary = Summary { written, ratio, format: codec.to_string() };
    conclude(path, input, output, summary, target.rm, target, common)
}

/// `gzip` with a header that has the name and the time of the file at `path`, if it is one.
fn with_name(gzip: &AnyCodec, path: &Path, input: &Input) -> Result<AnyCodec, Failure> {
    let mut header = GzipHeader::new();
    if let Some(metadata) = &input.metadata {
        header.name = path.file_name().map(|name| name.as_encoded_bytes().to_vec());
        let age = metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        header.modified = age.and_then(|age| age.as_secs().try_into().ok()).unwrap_or(0);
    }
    let codec = Gzip::new(gzip.level().unwrap_or_default()).with_header(header);
    codec.map(AnyCodec::from).map_err(|error| Failure::new(&input.name, error))
}

fn encode(codec: &impl Codec, input: &mut Input, output: &mut Output) -> Result<u64, Failure> {
    let (input_name, output_name) = (input.name.clone(), output.name.clone());
    let fail = |error| Failure::writing(&output_name, error);
    let mut encoder = codec.encoder(output);
    let outcome = pump(input, &input_name, |data| encoder.write_all(data).map_err(fail))
        .and_then(|_| encoder.try_finish().map_err(fail));
    let written = encoder.total_out();
    // Dropping it would finish the stream, and after a failed read that would look whole.
    encoder.abort();
    outcome.map(|()| written)
}

/// If it `passes_foreign`, input in no known format is copied to standard output.
pub fn decompress(
    path: &Path,
    reading: &Reading<'_>,
    target: &Target,
    passes_foreign: bool,
) -> Result<(), Failure> {
    let mut input = Input::open(path, reading.common)?;
    if !target.force {
        input.refuse_terminal()?;
    }
    let passes_foreign = passes_foreign
        && target
            .output
            .as_deref()
            .map_or(target.stdout || names::is_standard_stream(path), names::is_standard_stream);
    // Of a file, its format is the likelier fault. Of a pipe, nothing is read until the output is open.
    let early = input.metadata.is_some().then(|| input.detect(path, reading)).transpose()?;
    early.as_ref().filter(|_| !passes_foreign).map(|start| start.codec(&input)).transpose()?;
    let mut output = open_output(path, &input, reading.all, target, || {
        names::decompressed(path, reading.source.inputs.suffix.as_deref())
            .ok_or_else(|| format!("has no known suffix; {}", names::ADVICE))
    })?;
    let mut start = early.map_or_else(|| input.detect(path, reading), Ok)?;
    if output.is_terminal {
        input.hide_progress();
    }
    if target.name
        && let Some(GzipHeader { modified: seconds @ 1.., .. }) = input.gzip_header(&mut start)?
    {
        output.modified = Some(UNIX_EPOCH + Duration::from_secs(seconds.into()));
    }
    let name = input.name.clone();
    let write =
        |data: &[u8]| output.write_all(data).map_err(|error| Failure::writing(&output.name, error));
    let (len, leaves_bytes, format) = if passes_foreign && start.is_foreign() {
        (pump(&mut start.prefix.chain(&mut input), &name, write)?, false, "copied")
    } else {
        let unpacked = input.decompress(&start, reading, write)?;
        (unpacked.len, unpacked.leaves_bytes, unpacked.format(start.codec(&input)?.name()))
    };
    if leaves_bytes && target.rm {
        complain(format_args!("warning: {name}: is kept, as the output does not have all of it"));
    }
    let ratio = len as f64 / input.position().max(1) as f64;
    let summary = Summary { written: len, ratio, format: format.to_owned() };
    conclude(path, input, output, summary, target.rm && !leaves_bytes, target, reading.common)
}

/// The output for the input at `path`. Only the command line and that path have a say in it.
fn open_output(
    path: &Path,
    input: &Input,
    all: &[PathBuf],
    target: &Target,
    derive: impl FnOnce() -> Result<PathBuf, String>,
) -> Result<Output, Failure> {
    match &target.output {
        Some(named) if names::is_standard_stream(named) => Output::standard(input, all),
        Some(_) if all.len() > 1 => {
            Err(Failure::new(&input.name, "-o takes one input; -c joins several"))
        }
        Some(named) => Output::create(named, Naming::Given, input, all, target.force),
        None if target.stdout || names::is_standard_stream(path) => Output::standard(input, all),
        None if names::is_system_name(path) => {
            Err(Failure::new(&input.name, format_args!("is no ordinary file; {}", names::ADVICE)))
        }
        None => Output::create(
            &derive().map_err(|cause| Failure::new(&input.name, cause))?,
            Naming::Derived,
            input,
            all,
            target.force,
        ),
    }
}

/// What is reported of one input.
struct Summary {
    written: u64,
    /// The length of the data over that of the compressed stream.
    ratio: f64,
    format: String,
}

/// Puts the output in place, reports, and removes the input if that was asked for and is safe.
fn conclude(
    path: &Path,
    input: Input,
    output: Output,
    Summary { written, ratio, format }: Summary,
    removes: bool,
    target: &Target,
    common: &Common,
) -> Result<(), Failure> {
    let (name, metadata, is_file) = (input.name.clone(), input.metadata.clone(), output.is_file());
    let summary = format!("{name}: {} bytes -> {}: {written} bytes", input.position(), output.name);
    drop(input);
    let removes = removes && is_file && metadata.is_some();
    output.commit(metadata.as_ref(), Durability::new(target.no_sync, removes))?;
    if common.verbose {
        remark(format_args!("{summary}, ratio {ratio:.3}, {format}"));
    } else if is_file && !common.quiet {
        remark(summary);
    }
    let Some(before) = metadata.filter(|_| removes) else { return Ok(()) };
    if protected::reason(path) == Some(IS_DICTIONARY) {
        complain(format_args!("warning: {name}: {IS_DICTIONARY}"));
        return Ok(());
    }
    let now = path.metadata().map_err(|error| Failure::new(&name, error))?;
    if (now.len(), now.modified().ok()) != (before.len(), before.modified().ok()) {
        return Err(Failure::new(&name, "changed while it was read, and so is kept"));
    }
    std::fs::remove_file(path)
        .map_err(|error| Failure::new(&name, format_args!("cannot be removed: {error}")))
}
