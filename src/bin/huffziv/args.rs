//! The command line.

use clap::{Args, Parser, Subcommand};
use huffziv::{AnyCodec, Parallel};
use std::path::PathBuf;

/// Compresses and decompresses files. No FILE, or -, means standard input to standard output.
#[derive(Parser)]
#[command(version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compress each FILE to FILE.hz, or .gz, .Z, .zz or .deflate
    Compress {
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
        /// huffman, lz77, lzw, lz78, deflate, zlib, gzip or compress; with a level, as in gzip:9.
        /// The default is lz77, unless the suffix of -o says another
        #[arg(long, value_name = "NAME")]
        codec: Option<AnyCodec>,
        #[command(flatten)]
        target: Target,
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
    /// Show each FILE's format, sizes and header fields
    Info {
        #[command(flatten)]
        source: Source,
    },
    /// Tabulate every codec's size and speed on FILE
    Compare { file: Option<PathBuf> },
}

#[derive(Args)]
pub struct Common {
    /// Show no progress and no summary
    #[arg(short, long, global = true)]
    pub quiet: bool,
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

/// How compressed files are read.
#[derive(Args)]
pub struct Source {
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Read as this format, and do not detect it. Raw deflate cannot be detected
    #[arg(long, value_name = "NAME")]
    pub codec: Option<AnyCodec>,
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
    #[arg(short = 'c', long)]
    pub stdout: bool,
    /// Overwrite existing files, and allow compressed data on a terminal
    #[arg(short, long)]
    pub force: bool,
    /// Remove each input once its output file is whole and on disk
    #[arg(long)]
    pub rm: bool,
    /// Keep each input, which is the default
    #[arg(short, long, conflicts_with = "rm")]
    keep: bool,
}

fn parse_size(text: &str) -> Result<u64, &'static str> {
    let (digits, unit) =
        text.split_at(text.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(text.len()));
    let unit = unit.to_ascii_lowercase();
    let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(&unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == prefix);
    let size = digits
        .parse::<u64>()
        .ok()
        .zip(power)
        .and_then(|(number, power)| number.checked_mul(1 << (10 * power)));
    size.ok_or("expected a whole number of bytes, such as 4096, 64K or 2G")
}
