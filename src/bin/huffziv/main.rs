//! The `huffziv` command.

mod args;
mod compare;
mod convert;
mod examine;
mod failure;
mod input;
mod names;
mod output;
mod system;
mod temporary;
mod unpack;

use args::{Cli, Command};
use clap::Parser;
use failure::Failure;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Runs `action` on each file, or on standard input if there is none, and goes on after failures.
fn for_each(files: &[PathBuf], action: impl Fn(&Path) -> Result<(), Failure>) -> ExitCode {
    let standard_input = [PathBuf::from("-")];
    let mut code = ExitCode::SUCCESS;
    for file in if files.is_empty() { &standard_input } else { files } {
        match action(file) {
            Ok(()) => {}
            Err(Failure::PipeClosed) => break,
            Err(Failure::Error(message)) => {
                failure::complain(message);
                code = ExitCode::FAILURE;
            }
        }
    }
    code
}

fn main() -> ExitCode {
    let Cli { command, common } = Cli::parse();
    match &command {
        Command::Compress { codec, files, target } => {
            let codec = codec
                .clone()
                .or_else(|| names::codec_for(target.output.as_deref()?))
                .unwrap_or_else(|| huffziv::Lz77::default().into());
            for_each(files, |file| convert::compress(file, files, &codec, target, &common))
        }
        Command::Decompress { source, target } => {
            for_each(&source.files, |file| convert::decompress(file, source, target, &common))
        }
        Command::Test { source } => {
            for_each(&source.files, |file| examine::test(file, source, &common))
        }
        Command::Info { source } => {
            for_each(&source.files, |file| examine::info(file, source, &common))
        }
        Command::Compare { file } => {
            for_each(file.as_slice(), |file| compare::compare(file, &common))
        }
    }
}
