//! `train`.

use crate::args::{Common, Training};
use crate::durability::Durability;
use crate::failure::{Failure, remark};
use crate::files::Files;
use crate::input::Input;
use crate::names;
use crate::output::{Naming, Output};
use huffziv::Dictionary;
use std::io::{Read, Write};
use std::process::ExitCode;

pub fn train(training: &Training, common: &Common) -> Result<ExitCode, Failure> {
    let files = Files::find(&training.files, training.recursive, |_| true);
    let name = names::printable(&training.output);
    let (mut output, mut contents) = (None, Vec::new());
    for path in &files.paths {
        let (mut input, mut bytes) = (Input::open(path, common)?, Vec::new());
        if output.is_none() {
            output = Some(match names::is_standard_stream(&training.output) {
                true => Output::standard(&input, &files.paths),
                false => Output::create(
                    &training.output,
                    Naming::Given,
                    &input,
                    &files.paths,
                    training.force,
                ),
            }?);
        }
        input.read_to_end(&mut bytes).map_err(|error| Failure::new(&input.name, error))?;
        contents.push(bytes);
    }
    let mut output =
        output.ok_or_else(|| Failure::new(&name, "there are no samples to learn from"))?;
    let is_end = |&byte: &u8| training.lines && byte == b'\n';
    let samples: Vec<&[u8]> =
        contents.iter().flat_map(|bytes| bytes.split_inclusive(is_end)).collect();
    let max_len = usize::try_from(training.max_len).unwrap_or(usize::MAX);
    let dictionary =
        Dictionary::train(&samples, max_len).map_err(|error| Failure::new(&name, error))?;

    output.write_all(&dictionary.to_bytes()).map_err(|error| Failure::writing(&name, error))?;
    output.commit(None, Durability::new(training.no_sync, false))?;
    if !common.quiet {
        let (count, len) = (samples.len(), dictionary.content().len());
        remark(format_args!("{count} samples -> {name}: {len} bytes of content"));
    }
    Ok(files.for_each(|_| Ok(())))
}
