//! Prints sizes, speeds and ratios of huffziv's codecs beside their peers, on the given files.

mod arrays;
mod contender;
mod equal_size;
mod huff0;
mod igzip;
mod libraries;
mod matches;
mod measure;
mod plot;
mod program;
mod report;
mod streams;
mod trained;
mod zstd;

use clap::Parser;
use plot::Point;
use std::error::Error;
use std::path::{Path, PathBuf};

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
    /// Cut the files into lines, each compressed on its own.
    #[arg(long, conflicts_with = "message")]
    lines: bool,
    /// How many times each file is run.
    #[arg(long, default_value = "7")]
    rounds: std::num::NonZeroUsize,
    /// Print a row for each file too.
    #[arg(long)]
    each: bool,
    /// Print, for each row, the files with the worst size, encoding speed and decoding speed.
    #[arg(long, conflicts_with = "each")]
    worst: bool,
    /// Draw ratio against speed for the rows of whole files, in this SVG file.
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print another table than that of level beside level.
    #[arg(long, conflicts_with_all = ["message", "lines", "worst", "plot"])]
    table: Option<Table>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Table {
    /// Arrays of numbers. Name each as FILE:TYPE, with a type such as i16, u64, f32 or f32be.
    Arrays,
    /// Encoding speed beside the peer's least time for the same size.
    EqualSize,
    /// Our adapters beside those of the `zstd` and `flate2` crates.
    Streams,
}

struct Input {
    name: String,
    /// Empty unless the file is named as an array.
    number_type: String,
    data: Vec<u8>,
}

impl Input {
    fn read(argument: &Path, is_array: bool) -> Result<Self, String> {
        let typed = argument.to_str().filter(|_| is_array).and_then(|text| text.rsplit_once(':'));
        let (path, number_type) = typed.map_or((argument, ""), |(path, ty)| (Path::new(path), ty));
        Ok(Self {
            name: path.file_name().unwrap_or_default().to_string_lossy().into(),
            number_type: number_type.into(),
            data: std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?,
        })
    }
}

impl Options {
    fn wants(&self, title: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|text| title.contains(text))
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let options = Options::parse();
    let is_array = options.table == Some(Table::Arrays);
    let inputs = options.files.iter().map(|path| Input::read(path, is_array));
    let inputs = inputs.collect::<Result<Vec<_>, _>>()?;
    let (rounds, is_wanted) = (options.rounds.get(), |title: &str| options.wants(title));
    print!("CPU tier: {}. ", report::tier());
    match options.table {
        None => print_levels(&options, &inputs)?,
        Some(Table::Arrays) => arrays::print_table(&inputs, rounds)?,
        Some(Table::EqualSize) => equal_size::print_table(&inputs, rounds, options.each, is_wanted),
        Some(Table::Streams) => streams::print_table(&inputs, rounds, options.each, is_wanted),
    }
    Ok(())
}

/// Prints each of our levels beside the peer's level that it is paired with.
fn print_levels(options: &Options, inputs: &[Input]) -> Result<(), Box<dyn Error>> {
    report::print_heading(options.worst);
    let mut points: Vec<Point> = Vec::new();
    let in_messages = options.lines || options.message.is_some();
    for mut row in if in_messages { matches::for_messages() } else { matches::all() } {
        let title = format!("{}, {}", row.codec_name, row.mode);
        if !options.wants(&title) {
            continue;
        }
        let mut totals = [measure::Score::default(); 2];
        let mut by_file = Vec::new();
        for Input { name, data, .. } in inputs {
            let mut messages: Vec<&[u8]> = match options.message {
                Some(len) => data.chunks(len.get()).collect(),
                None if options.lines => data.split_inclusive(|&byte| byte == b'\n').collect(),
                None => vec![data],
            };
            if row.mode == matches::TRAINED {
                let samples: Vec<&[u8]> = messages.iter().copied().step_by(2).collect();
                row.ours.train(&samples);
                row.peer.train(&samples);
                messages = messages.into_iter().skip(1).step_by(2).collect();
            }
            let scores =
                measure::race([&mut *row.ours, &mut *row.peer], &messages, options.rounds.get());
            if options.each {
                report::print_row(&format!("{title} on {name}"), row.peer_name, scores);
            }
            by_file.push((&name[..], scores));
            totals = [totals[0] + scores[0], totals[1] + scores[1]];
        }
        if options.worst {
            report::print_worst(&title, row.peer_name, &by_file);
        } else {
            report::print_row(&title, row.peer_name, totals);
        }
        for (name, is_ours, score) in
            [(row.codec_name, true, totals[0]), (row.peer_name, false, totals[1])]
        {
            let is_new = !points.iter().any(|point| (point.name, point.is_ours) == (name, is_ours));
            if row.mode == matches::WHOLE && is_new {
                points.push(Point { name, is_ours, score });
            }
        }
    }
    options.plot.as_ref().map_or(Ok(()), |path| plot::draw(path, &points))
}
