//! The peak heap of our writers beside the peers' writers. It is a program of its own, because counting
//! allocations would distort the timings of the others.

use clap::Parser;
use huffziv::{Codec, Gzip, Level, LzHuff};
use peak_alloc::PeakAlloc;
use std::error::Error;
use std::io::{Write, sink};
use std::path::PathBuf;

/// Measures the most heap that a writer holds, from its creation to the end of its stream.
#[derive(Parser)]
struct Options {
    /// Each file is a stream, repeated or cut to length. The highest peak counts.
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The length of each stream, in MB.
    #[arg(long, default_value = "6")]
    megabytes: usize,
}

const WRITE_LEN: usize = 8 << 10;
const SMALL_WINDOW: usize = 32 << 10;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn write<W: Write>(mut writer: W, data: &[u8]) -> W {
    data.chunks(WRITE_LEN).for_each(|piece| writer.write_all(piece).unwrap());
    writer
}

/// The most bytes that `work` adds to the Rust heap.
fn peak_of<T>(work: impl FnOnce() -> T) -> usize {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    work();
    HEAP.peak_usage() - before
}

fn huffziv_peak(codec: &impl Codec, data: &[u8]) -> usize {
    peak_of(|| write(codec.encoder(sink()), data).finish().unwrap())
}

/// The C library allocates past the counter, but reports the size of its context.
fn zstd_peak(level: u32, window: Option<usize>, data: &[u8]) -> usize {
    let mut context = zstd_safe::CCtx::create();
    let buffers = peak_of(|| {
        let mut encoder = zstd::Encoder::with_context(sink(), &mut context);
        encoder.set_parameter(zstd_safe::CParameter::CompressionLevel(level as i32)).unwrap();
        if let Some(window) = window {
            encoder.window_log(window.ilog2()).unwrap();
        }
        write(encoder, data).finish().unwrap()
    });
    buffers + context.sizeof()
}

fn flate2_peak(level: u32, data: &[u8]) -> usize {
    let level = flate2::Compression::new(level);
    peak_of(|| write(flate2::write::GzEncoder::new(sink(), level), data).finish().unwrap())
}

fn main() -> Result<(), Box<dyn Error>> {
    let options = Options::parse();
    let mut streams: Vec<Vec<u8>> = Vec::new();
    for path in &options.files {
        let data = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        streams.push(data.into_iter().cycle().take(options.megabytes * 1_000_000).collect());
    }
    let mebibytes = |peak: &dyn Fn(&[u8]) -> usize| {
        streams.iter().map(|data| peak(data)).max().unwrap_or(0) as f64 / f64::from(1 << 20)
    };
    println!("| Codec | Window | Heap, MiB | Peer | Its heap, MiB |\n|---|---|---|---|---|");
    for (window_name, window) in [("default", None), ("32 KiB", Some(SMALL_WINDOW))] {
        for level in [1, 6] {
            let codec = LzHuff::new(Level::new(level)?);
            let codec = window.map_or(Ok(codec.clone()), |bytes| codec.with_window(bytes))?;
            println!(
                "| lzhuff:{level} | {window_name} | {:.2} | `zstd` {level} | {:.2} |",
                mebibytes(&|data| huffziv_peak(&codec, data)),
                mebibytes(&|data| zstd_peak(level, window, data)),
            );
        }
    }
    for level in [1, 6] {
        let codec = Gzip::new(Level::new(level)?);
        println!(
            "| gzip:{level} | 32 KiB | {:.2} | `flate2` {level}, zlib-rs | {:.2} |",
            mebibytes(&|data| huffziv_peak(&codec, data)),
            mebibytes(&|data| flate2_peak(level, data)),
        );
    }
    Ok(())
}
