//! The time to open a large file with `SeekDecoder`, and to read at random positions in it.

use clap::Parser;
use huffziv::{Codec, Level, LzHuff, SeekDecoder, SeekIndex};
use std::error::Error;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::time::Instant;

/// Measures seeking in a temporary file, which is then in the page cache.
#[derive(Parser)]
struct Options {
    /// The data is these files, over and over. They should be longer than a segment.
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The lengths of the data, in MB.
    #[arg(long, default_values = ["400", "4400"])]
    megabytes: Vec<u64>,
}

const SEEKS: u32 = 300;
const READ_LEN: usize = 4 << 10;

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64() * 1e3)
}

fn main() -> Result<(), Box<dyn Error>> {
    let options = Options::parse();
    let data = options.files.iter().map(std::fs::read).collect::<Result<Vec<_>, _>>()?.concat();
    println!(
        "| MB | Segments | Ratio | Open, ms | Saved index, KB | Open with it, ms | Seek and read, ms |"
    );
    println!("|---|---|---|---|---|---|---|");
    for (megabytes, segment_len) in
        options.megabytes.iter().flat_map(|size| [(size, 4 << 20), (size, 64 << 10)])
    {
        let (len, codec) =
            (megabytes * 1_000_000, LzHuff::new(Level::FAST).with_segment_len(segment_len)?);
        let mut encoder = codec.encoder(tempfile::tempfile()?);
        while encoder.total_in() < len {
            encoder.write_all(&data[..data.len().min((len - encoder.total_in()) as usize)])?;
        }
        let file = encoder.finish()?;
        let (decoder, scanning) = timed(|| SeekDecoder::open(&file));
        let saved = decoder?.index().to_bytes();
        let (decoder, loading) =
            timed(|| SeekDecoder::open_with_index(&file, SeekIndex::from_bytes(&saved)?));
        let (mut decoder, mut rng, mut page) =
            (decoder?, fastrand::Rng::with_seed(1), [0; READ_LEN]);
        let ((), seeking) = timed(|| {
            for _ in 0..SEEKS {
                let position = rng.u64(..len - READ_LEN as u64);
                decoder
                    .seek(SeekFrom::Start(position))
                    .and_then(|_| decoder.read_exact(&mut page))
                    .unwrap();
                let expected = data.iter().cycle().skip((position % data.len() as u64) as usize);
                assert!(expected.zip(&page).all(|(a, b)| a == b), "a seek gave other data");
            }
        });
        println!(
            "| {megabytes} | {} KiB | {:.2} | {scanning:.0} | {} | {loading:.2} | {:.2} |",
            segment_len >> 10,
            len as f64 / decoder.index().packed_len() as f64,
            saved.len().div_ceil(1_000),
            seeking / f64::from(SEEKS),
        );
    }
    Ok(())
}
