//! Compresses a file to a temporary one, reads that back, and prints sizes and speeds.
//!
//! `cargo run --release --example round_trip -- FILE`

use huffziv::{HuffmanReader, HuffmanWriter};
use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

/// Passes data on, and keeps its checksum.
struct Summing<W>(W, crc32fast::Hasher);

impl<W: Write> Write for Summing<W> {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        let len = self.0.write(buf)?;
        self.1.update(&buf[..len]);
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

fn round_trip(path: &Path) -> io::Result<()> {
    let mut input = io::BufReader::with_capacity(1 << 16, File::open(path)?);

    let start = Instant::now();
    let mut writer = Summing(HuffmanWriter::new(tempfile::tempfile()?), Default::default());
    let raw_len = io::copy(&mut input, &mut writer)?;
    let mut packed = writer.0.finish()?;
    let encode_time = start.elapsed();
    let packed_len = packed.stream_position()?;
    packed.rewind()?;

    let start = Instant::now();
    let mut unpacked = Summing(io::sink(), Default::default());
    io::copy(&mut HuffmanReader::new(packed), &mut unpacked)?;
    let decode_time = start.elapsed();
    if unpacked.1.finalize() != writer.1.finalize() {
        return Err(io::Error::other("the data came back changed"));
    }

    let megabytes = raw_len as f64 / 1e6;
    println!(
        "{raw_len} bytes -> {packed_len} bytes (ratio {:.3}), and back unchanged",
        raw_len as f64 / packed_len as f64
    );
    println!("compress   {:6.0} MB/s, file IO included", megabytes / encode_time.as_secs_f64());
    println!("decompress {:6.0} MB/s, file IO included", megabytes / decode_time.as_secs_f64());
    Ok(())
}

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: round_trip FILE");
        return ExitCode::FAILURE;
    };
    if let Err(error) = round_trip(path.as_ref()) {
        eprintln!("{}: {error}", path.display());
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
