//! The `huffziv` command.

mod args;
mod compare;
mod convert;
mod durability;
mod examine;
mod failure;
mod files;
mod input;
mod mixed;
mod names;
mod output;
mod preset;
mod protected;
mod saved;
mod system;
mod temporary;
mod train;
mod unpack;
mod window;

use args::{Cli, Command, Common, Habits, Inputs, Source, Target};
use clap::CommandFactory;
use convert::Writing;
use examine::Verdict;
use failure::Failure;
use files::Files;
use huffziv::{AnyCodec, Level, Lz77, LzHuff};
use preset::Preset;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;
use unpack::Reading;
use window::Windows;

fn main() -> ExitCode {
    let Cli { command, habits, common, level } = &Cli::read();
    let outcome = match command {
        None => follow_habits(habits, *level, common),
        Some(Command::Compress { inputs, target, .. }) => {
            compress(inputs, Lz77::default().into(), *level, target, common)
        }
        Some(Command::Decompress { source, target }) => {
            read_each(source, common, |path, reading| {
                convert::decompress(path, reading, target, false)
            })
        }
        Some(Command::Test { source }) => {
            let verdict = if common.quiet { Verdict::Silent } else { Verdict::Printed };
            read_each(source, common, |path, reading| examine::test(path, reading, verdict))
        }
        Some(Command::Info { source }) => read_each(source, common, examine::info),
        Some(Command::Compare { file, all }) => Ok(Files::find(file.as_slice(), false, |_| true)
            .for_each(|path| compare::compare(path, *all, common))),
        Some(Command::Train(training)) => train::train(training, common),
    };
    outcome.unwrap_or_else(|failure| match failure {
        Failure::PipeClosed => ExitCode::SUCCESS,
        Failure::Error(message) => {
            failure::complain(message);
            ExitCode::FAILURE
        }
    })
}

fn follow_habits(
    habits: &Habits,
    level: Option<Level>,
    common: &Common,
) -> Result<ExitCode, Failure> {
    let Habits { source, target, .. } = habits;
    let mut page = Vec::new();
    if let Some(shell) = habits.completions {
        clap_complete::generate(shell, &mut Cli::command(), "huffziv", &mut page);
    } else if habits.man {
        clap_mangen::Man::new(Cli::command()).render(&mut page).expect("a vector takes all");
    } else if habits.list {
        failure::print(examine::LIST_HEADING)?;
        return read_each(source, common, examine::list);
    } else if habits.test {
        let verdict = if common.verbose { Verdict::Remarked } else { Verdict::Silent };
        return read_each(source, common, |path, reading| examine::test(path, reading, verdict));
    } else if habits.decompress {
        return read_each(source, common, |path, reading| {
            convert::decompress(path, reading, target, target.force)
        });
    } else if std::env::args_os().len() == 1
        && io::stdin().is_terminal()
        && io::stdout().is_terminal()
    {
        page = Cli::command().render_help().to_string().into();
    } else {
        return compress(&source.inputs, LzHuff::default().into(), level, target, common);
    }
    failure::print(String::from_utf8_lossy(&page).trim_end()).map(|()| ExitCode::SUCCESS)
}

/// `native` is the codec if neither `--codec` nor the suffix of `-o` or `-S` names another.
fn compress(
    inputs: &Inputs,
    native: AnyCodec,
    level: Option<Level>,
    target: &Target,
    common: &Common,
) -> Result<ExitCode, Failure> {
    let suffix = inputs.suffix.as_deref();
    let example = suffix.map(|ending| names::compressed(Path::new("FILE"), ending));
    let named = target.output.as_deref().or(example.as_deref());
    let by_suffix = || names::codec_for(named?).filter(|codec| !names::is_native(codec));
    let mut codec = inputs.codec.clone().or_else(by_suffix).unwrap_or(native);
    let name = codec.name();
    let refuse = |what: &str| -> ! { args::refuse(format_args!("the codec {name} {what}")) };
    if let Some(level) = level {
        codec = format!("{name}:{level}").parse().unwrap_or_else(|_| refuse("has no levels"));
    }
    let preset = inputs.dictionary.as_deref().map(Preset::load).transpose()?;
    let mut windows = Windows::new(&codec, preset, target.long).unwrap_or_else(|what| refuse(what));
    if target.name && codec.name() != "gzip" {
        failure::complain("warning: -N stores a name and a time only with --codec gzip");
    }
    let ending = names::ending(&codec, suffix);
    let files =
        Files::find(&inputs.files, inputs.recursive, |path| names::stem(path, &ending).is_none());
    let writing = Writing { codec, ending, all: &files.paths, target, common };
    Ok(files.for_each(|path| convert::compress(path, &writing, &mut windows)))
}

/// Runs `action` on each compressed file.
fn read_each(
    source: &Source,
    common: &Common,
    action: impl Fn(&Path, &Reading<'_>) -> Result<(), Failure>,
) -> Result<ExitCode, Failure> {
    let Inputs { files, recursive, dictionary, suffix, .. } = &source.inputs;
    let preset = dictionary.as_deref().map(Preset::load).transpose()?.map(Arc::new);
    let files = Files::find(files, *recursive, |path| {
        names::decompressed(path, suffix.as_deref()).is_some()
    });
    let reading = Reading { source, preset, all: &files.paths, common };
    Ok(files.for_each(|path| action(path, &reading)))
}
