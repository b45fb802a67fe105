//! Prints sizes, speeds and ratios of huffziv's codecs beside their peers, on the given files.

mod contender;
mod huff0;
mod libraries;
mod matches;
mod measure;
mod program;
mod report;

use clap::Parser;
use std::error::Error;
use std::path::PathBuf;

/// Measures huffziv beside its peers: one thread, runs alternating, the best of each kept.
#[derive(Parser)]
struct Options {
    /// The files to compress. Figures are total bytes over total time.
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Run only the rows whose name contains this text. May be repeated.
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
    /// Cut the files into messages of this many bytes, each compressed on its own.
    #[arg(long, value_name = "BYTES")]
    message: Option<std::num::NonZeroUsize>,
    /// How many times each file is run.
    #[arg(long, default_value = "7")]
    rounds: std::num::NonZeroUsize,
    /// Print a row for each file too.
    #[arg(long)]
    each: bool,
}

fn main() -> Result<(), Box<dyn Error>> {
    let options = Options::parse();
    let mut files = Vec::new();
    for path in &options.files {
        let data = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        files.push((path.file_name().unwrap_or_default().to_string_lossy(), data));
    }
    report::print_heading();
    for mut row in matches::all() {
        if !options.only.is_empty() && !options.only.iter().any(|text| row.name.contains(text)) {
            continue;
        }
        let mut totals = [measure::Score::default(); 2];
        for (name, data) in &files {
            let message_len = options.message.map_or(data.len().max(1), usize::from);
            let scores = measure::race(
                [&mut *row.ours, &mut *row.peer],
                data,
                message_len,
                options.rounds.get(),
            );
            if options.each {
                report::print_row(&format!("{} on {name}", row.name), row.peer_name, scores);
            }
            totals = [totals[0] + scores[0], totals[1] + scores[1]];
        }
        report::print_row(&row.name, row.peer_name, totals);
    }
    Ok(())
}
