//! `compare`.

use crate::args::Common;
use crate::failure::{Failure, print, remark};
use crate::input::Input;
use huffziv::{AnyCodec, Codec, GifLzw, PdfLzw, TiffLzw};
use std::io::Read;
use std::path::Path;
use std::time::{Duration, Instant};

/// Of a longer file only the start is used, so that the table comes within a minute or so.
const MAX_SAMPLE_LEN: u64 = 64 << 20;
/// Each measurement is repeated for this long, and the best is kept.
const TRIAL: Duration = Duration::from_millis(30);
const NAMES: [&str; 12] = [
    "huffman",
    "lz77:1",
    "lz77:6",
    "lz77:9",
    "lzw",
    "lz78",
    "deflate:6",
    "zlib:6",
    "gzip:1",
    "gzip:6",
    "gzip:9",
    "compress",
];

/// Scripts may count on the rows above being all, so these have to be asked for.
const FURTHER_NAMES: [&str; 7] =
    ["lzhuff:1", "lzhuff:3", "lzhuff:6", "lzhuff:9", "lzhuff:ultra", "lz77:ultra", "gzip:ultra"];

pub fn compare(path: &Path, all: bool, common: &Common) -> Result<(), Failure> {
    let mut input = Input::open(path, common)?;
    let (name, mut data) = (input.name.clone(), Vec::new());
    (&mut input)
        .take(MAX_SAMPLE_LEN + 1)
        .read_to_end(&mut data)
        .map_err(|error| Failure::new(&name, error))?;
    drop(input);
    let part = if data.len() as u64 > MAX_SAMPLE_LEN { "the first " } else { "" };
    data.truncate(MAX_SAMPLE_LEN as usize);
    print(format_args!("{name}: {part}{} bytes", data.len()))?;
    print(format_args!(
        "{:12} {:>12} {:>8} {:>14} {:>16}",
        "codec", "bytes", "ratio", "compress MB/s", "decompress MB/s"
    ))?;
    let dialects = [
        GifLzw::new(8).map(AnyCodec::from),
        Ok(TiffLzw::default().into()),
        Ok(PdfLzw::default().into()),
    ];
    let further = FURTHER_NAMES.into_iter().filter(|_| all).map(str::parse);
    for codec in NAMES.into_iter().map(str::parse).chain(dialects).chain(further) {
        let row = codec.map_err(Box::<dyn std::error::Error>::from).and_then(|codec| {
            let figures = common
                .threaded(&codec)
                .map_or_else(|| measure(&codec, &data), |codec| measure(&codec, &data))?;
            Ok(format!("{codec:12} {figures}"))
        });
        print(row.map_err(|error| Failure::new(&name, error))?)?;
    }
    if !all && !common.quiet {
        remark("--all adds lzhuff, the codec for general data");
    }
    Ok(())
}

fn measure(codec: &impl Codec, data: &[u8]) -> Result<String, Box<dyn std::error::Error>> {
    // Not zeros, so that every page is touched before the clock runs.
    let (mut packed, mut unpacked) =
        (vec![1; codec.max_compressed_len(data.len())], vec![1; data.len()]);
    let (len, encode) = best_time(|| codec.compress_into(data, &mut packed))?;
    let (_, decode) = best_time(|| codec.decompress_into(&packed[..len], &mut unpacked))?;
    if unpacked != data {
        return Err("the data came back changed".into());
    }
    let speed = |time: Duration| data.len() as f64 / time.as_secs_f64().max(1e-9) / 1e6;
    Ok(format!(
        "{len:12} {:8.3} {:14.0} {:16.0}",
        data.len() as f64 / len as f64,
        speed(encode),
        speed(decode)
    ))
}

fn best_time(
    mut work: impl FnMut() -> huffziv::Result<usize>,
) -> huffziv::Result<(usize, Duration)> {
    let (first, mut best) = (Instant::now(), Duration::MAX);
    loop {
        let start = Instant::now();
        let len = work()?;
        best = best.min(start.elapsed());
        if first.elapsed() > TRIAL {
            return Ok((len, best));
        }
    }
}
