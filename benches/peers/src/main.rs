//! Prints sizes, speeds and ratios of huffziv's codecs beside their peers, on the given files.

mod contender;
mod huff0;
mod libraries;
mod matches;
mod measure;
mod plot;
mod program;
mod report;

use clap::Parser;
use plot::Point;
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
    /// Draw ratio against speed for the one-shot rows, in this SVG file.
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let options = Options::parse();
    let mut files = Vec::new();
    for path in &options.files {
        let data = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        files.push((path.file_name().unwrap_or_default().to_string_lossy(), data));
    }
    report::print_heading();
    let mut points: Vec<Point> = Vec::new();
    for mut row in matches::all() {
        let title = format!("{}, {}", row.codec_name, row.mode);
        if !options.only.is_empty() && !options.only.iter().any(|text| title.contains(text)) {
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
                report::print_row(&format!("{title} on {name}"), row.peer_name, scores);
            }
            totals = [totals[0] + scores[0], totals[1] + scores[1]];
        }
        report::print_row(&title, row.peer_name, totals);
        for (name, is_ours, score) in
            [(row.codec_name, true, totals[0]), (row.peer_name, false, totals[1])]
        {
            let is_new = !points.iter().any(|point| (point.name, point.is_ours) == (name, is_ours));
            if row.mode == matches::ONE_SHOT && is_new {
                points.push(Point { name, is_ours, score });
            }
        }
    }
    options.plot.map_or(Ok(()), |path| plot::draw(&path, &points))
}
