//! The command line.

mod level;
mod size;

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use huffziv::{AnyCodec, Level, Parallel};
use level::LevelOptions;
use size::{parse_size, parse_window};
use std::fmt::Display;
use std::path::PathBuf;

/// Compresses and decompresses files. No FILE, or -, means standard input to standard output.
///
/// With no command it has the habits of gzip and zstd: it compresses each FILE to FILE.hz with
/// lzhuff, and keeps the input. A file that is named like a command is given as ./NAME.
#[derive(Parser)]
#[command(version, args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub habits: Habits,
    #[command(flatten)]
    pub common: Common,
    /// The last level that was given.
    #[arg(skip)]
    pub level: Option<Level>,
}

impl Cli {
    /// Parses this program's arguments.
    pub fn read() -> Self {
        let words: Vec<String> =
            std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
        let command = Self::command().args_conflicts_with_subcommands(is_habit(&words));
        let cli = Self::from_arg_matches(&command.get_matches());
        let cli = cli.unwrap_or_else(|error| error.exit());
        let level = level::last_level(&Self::command(), &words);
        Self { level: level.unwrap_or_else(|cause| refuse(cause)), ..cli }
    }
}

/// Ends the program as clap does for a bad command line.
pub fn refuse(cause: impl Display) -> ! {
    Cli::command().error(ErrorKind::ValueValidation, cause).exit()
}

/// Whether `words` name no command. Only the options of [`Common`] may come before one, so that
/// `huffziv -9 test` compresses the file `test`.
fn is_habit(words: &[String]) -> bool {
    let mut words = words.iter();
    while let Some(word) = words.next() {
        let letters = word.strip_prefix('-').map(|letters| letters.trim_start_matches(['q', 'v']));
        match (&word[..], letters) {
            ("--threads", _) | (_, Some("T")) => _ = words.next(),
            ("-" | "--", _) => return true,
            ("--quiet" | "--verbose", _) | (_, Some("")) => {}
            (_, Some(rest)) if rest.starts_with('T') || rest.starts_with("-threads=") => {}
            _ => return word != "help" && !Command::has_subcommand(word),
        }
    }
    false
}

/// What the program does with no command.
#[derive(Args)]
pub struct Habits {
    /// Compress, which is the default. It undoes an earlier -d, -t or -l
    #[arg(short = 'z', long, overrides_with_all = ["decompress", "test", "list"])]
    compress: bool,
    /// Decompress. With -f, what goes to standard output and is in no known format is copied as it is
    #[arg(short, long, alias = "uncompress")]
    pub decompress: bool,
    /// Check that each FILE decompresses without an error
    #[arg(short, long, conflicts_with_all = ["list", "output", "rm"])]
    pub test: bool,
    /// List each FILE's sizes and format
    #[arg(short, long, conflicts_with_all = ["output", "rm"])]
    pub list: bool,
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub target: Target,
    #[command(flatten)]
    levels: LevelOptions,
    /// Print the completions for a shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    pub completions: Option<clap_complete::Shell>,
    /// Print the man page
    #[arg(long, exclusive = true)]
    pub man: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compress each FILE to FILE.hz, or .gz, .Z, .zz or .deflate. The default codec here is lz77
    Compress {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        target: Target,
        #[command(flatten)]
        levels: LevelOptions,
    },
    /// Decompress each FILE, whose format is detected, and drop its suffix
    Decompress {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        target: Target,
    },
    /// Check that each FILE decompresses without an error
    Test {
        #[command(flatten)]
        source: Source,
    },
    /// Show each FILE's format, sizes and header fields, or describe a saved dictionary, codebook or
    /// seek index
    Info {
        #[command(flatten)]
        source: Source,
    },
    /// Tabulate the codecs' sizes and speeds on FILE
    Compare {
        file: Option<PathBuf>,
        /// Add the rows of lzhuff, and of the level ultra
        #[arg(short, long)]
        all: bool,
    },
    /// Learn a dictionary for small files, of which each FILE is a sample
    Train(Training),
}

#[derive(Args)]
pub struct Training {
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// Write the dictionary to this file
    #[arg(short, long, value_name = "DICTIONARY")]
    pub output: PathBuf,
    /// Take the files within each folder. Links are not followed
    #[arg(short, long)]
    pub recursive: bool,
    /// Take each line as a sample
    #[arg(long)]
    pub lines: bool,
    /// The most bytes of content
    #[arg(long, value_name = "SIZE", value_parser = parse_size, default_value = "16K")]
    pub max_len: u64,
    /// Overwrite an existing file
    #[arg(short, long)]
    pub force: bool,
    /// Do not wait for the disk before a file is replaced
    #[arg(long)]
    pub no_sync: bool,
}

#[derive(Args, Clone, Copy)]
pub struct Common {
    /// Show no progress and no summary
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// Report every input, with its ratio and codec. It undoes an earlier -q
    #[arg(short, long, global = true, overrides_with = "quiet")]
    pub verbose: bool,
    /// Use this many threads; 0 means one for each core
    #[arg(short = 'T', long, global = true, default_value = "1", value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: u16,
}

impl Common {
    /// `codec` on the threads that were asked for, or `None` for just one.
    pub fn threaded(&self, codec: &AnyCodec) -> Option<Parallel> {
        let parallel = Parallel::new(codec.clone());
        match self.threads {
            0 => Some(parallel),
            1 => None,
            threads => parallel.with_threads(threads.into()).ok(),
        }
    }
}

/// Which files are read, and the codec for them.
#[derive(Args)]
pub struct Inputs {
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Take the files within each folder. Links are not followed
    #[arg(short, long)]
    pub recursive: bool,
    /// lzhuff, lz77, huffman, lzw, lz78, deflate, zlib, gzip or compress; with a level, as in
    /// gzip:9. Without it, the suffix of -o or -S may choose one, and compressed files are detected, but
    /// for raw deflate
    #[arg(long, value_name = "NAME")]
    pub codec: Option<AnyCodec>,
    /// Use this dictionary, which `train` made, or any other file as a preset, such as an older
    /// version of the input. The window widens to hold both
    #[arg(short = 'D', long, value_name = "DICTIONARY")]
    pub dictionary: Option<PathBuf>,
    /// Add this to a name when compressing, as in -S .packed, and take it off when decompressing
    #[arg(short = 'S', long, value_parser = parse_suffix, allow_hyphen_values = true)]
    pub suffix: Option<String>,
}

/// How compressed files are read.
#[derive(Args)]
pub struct Source {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Warn of other bytes after the end of a stream, and do not fail
    #[arg(long)]
    pub lenient: bool,
    /// Fail if a file holds more than this many bytes; K, M, G and T are powers of 1024
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub limit: Option<u64>,
}

/// Where output goes.
#[derive(Args)]
pub struct Target {
    /// Write to this file
    #[arg(short, long, value_name = "FILE", conflicts_with = "stdout")]
    pub output: Option<PathBuf>,
    /// Write to standard output
    #[arg(short = 'c', long, visible_alias = "to-stdout")]
    pub stdout: bool,
    /// Overwrite existing files, and allow compressed data on a terminal
    #[arg(short, long)]
    pub force: bool,
    /// Remove each input once its output file is whole and on disk
    #[arg(long)]
    pub rm: bool,
    /// Do not wait for the disk before a file is replaced or removed. A crash may then lose both
    #[arg(long)]
    pub no_sync: bool,
    /// Keep each input, which is the default
    #[arg(short, long, conflicts_with = "rm")]
    keep: bool,
    /// Find repeats up to SIZE apart, by default the largest window, 64M; 10 to 31 are exponents of
    /// two, as in zstd. Reading does not need it
    #[arg(long, value_name = "SIZE", value_parser = parse_window, num_args = 0..=1, require_equals = true, default_missing_value = "64M")]
    pub long: Option<u64>,
    /// In gzip files, store the name and the time, and restore the time
    #[arg(short = 'N', long)]
    pub name: bool,
    /// Undo -N
    #[arg(short, long, overrides_with = "name", hide = true)]
    no_name: bool,
}

fn parse_suffix(text: &str) -> Result<String, &'static str> {
    if text.is_empty() || text.contains(std::path::is_separator) {
        return Err("expected the end of a file's name, such as .hz");
    }
    Ok(text.to_owned())
}
