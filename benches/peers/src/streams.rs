//! Our `Read` and `Write` adapters beside the peers' adapters, with a new stream each time.

use crate::Input;
use crate::contender::Contender;
use crate::measure::{Score, race};
use crate::report;
use huffziv::{AnyCodec, Codec};
use std::io::{Read, Write};

/// How a program calls an adapter.
#[derive(Clone, Copy)]
struct Calls {
    name: &'static str,
    /// The bytes of each write, and of each read.
    len: usize,
    flushes: bool,
}

const USES: [Calls; 3] = [
    Calls { name: "calls of 8 KiB", len: 8 << 10, flushes: false },
    Calls { name: "a flush after each 4 KiB", len: 4 << 10, flushes: true },
    Calls { name: "a flush after each 200 bytes", len: 200, flushes: true },
];

impl Calls {
    fn write<W: Write>(self, mut writer: W, input: &[u8]) -> W {
        for piece in input.chunks(self.len) {
            writer.write_all(piece).unwrap();
            if self.flushes {
                writer.flush().unwrap();
            }
        }
        writer
    }

    /// Reads on to end-of-file, so that any trailer is checked.
    fn read(self, mut reader: impl Read, output: &mut [u8]) {
        output.chunks_mut(self.len).for_each(|piece| reader.read_exact(piece).unwrap());
        assert_eq!(reader.read(&mut [0]).unwrap(), 0);
    }
}

#[derive(Clone)]
enum Library {
    Huffziv(AnyCodec),
    Zstd(i32),
    Flate2(u32),
}

struct Adapters(Library, Calls);

impl Contender for Adapters {
    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let (capacity, calls) = (output.len(), self.1);
        let rest = match self.0 {
            Library::Huffziv(ref codec) => {
                calls.write(codec.encoder(output), input).finish().unwrap()
            }
            Library::Zstd(level) => {
                let mut encoder = ::zstd::Encoder::new(output, level).unwrap();
                encoder.include_checksum(true).unwrap();
                calls.write(encoder, input).finish().unwrap()
            }
            Library::Flate2(level) => {
                let encoder =
                    flate2::write::GzEncoder::new(output, flate2::Compression::new(level));
                calls.write(encoder, input).finish().unwrap()
            }
        };
        capacity - rest.len()
    }

    fn decode(&mut self, input: &[u8], output: &mut [u8]) {
        match &self.0 {
            Library::Huffziv(codec) => self.1.read(codec.decoder(input), output),
            Library::Zstd(_) => self.1.read(::zstd::Decoder::new(input).unwrap(), output),
            Library::Flate2(_) => self.1.read(flate2::read::GzDecoder::new(input), output),
        }
    }
}

pub fn print_table(inputs: &[Input], rounds: usize, each: bool, is_wanted: impl Fn(&str) -> bool) {
    report::print_heading(false);
    for (name, peer_name, peer) in [
        ("lzhuff:3", "`zstd` 3", Library::Zstd(3)),
        ("gzip:6", "`flate2` 6, zlib-rs", Library::Flate2(6)),
    ] {
        for calls in USES {
            let title = format!("{name}, {}", calls.name);
            if !is_wanted(&title) {
                continue;
            }
            let mut ours = Adapters(Library::Huffziv(name.parse().unwrap()), calls);
            let mut peer = Adapters(peer.clone(), calls);
            let mut totals = [Score::default(); 2];
            for input in inputs {
                let scores = race([&mut ours, &mut peer], &[&input.data], rounds);
                if each {
                    report::print_row(&format!("{title} on {}", input.name), peer_name, scores);
                }
                totals = [totals[0] + scores[0], totals[1] + scores[1]];
            }
            report::print_row(&title, peer_name, totals);
        }
    }
}
