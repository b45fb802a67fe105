//! Streams past 4 GiB: `cargo test --release --all-features --test suite -- --ignored huge::`

use crate::support::data::mixed;
use huffziv::{AnyCodec, Codec, GifLzw, Gzip, Level, LzHuff, PdfLzw, TiffLzw};
use std::io::{self, Read, Write};

const LEN: u64 = (4 << 30) + (3 << 20);

/// Pipes the data through an encoder on one thread and a decoder on this one.
fn stream(codec: &(impl Codec + Sync)) {
    // Mostly long repeats, for speed. The odd length keeps it out of step with blocks and windows.
    let piece = [mixed(60_000, 1), mixed(701, 2).repeat(1_400)].concat();
    let pieces = LEN.div_ceil(piece.len() as u64);
    let (reader, writer) = io::pipe().unwrap();
    std::thread::scope(|scope| {
        let writing = scope.spawn(|| {
            let mut encoder = codec.encoder(writer);
            (0..pieces).for_each(|_| encoder.write_all(&piece).unwrap());
            encoder.try_finish().unwrap();
            (encoder.total_in(), encoder.total_out())
        });
        let (mut decoder, mut buffer) = (codec.decoder(reader), vec![0; piece.len()]);
        for _ in 0..pieces {
            decoder.read_exact(&mut buffer).unwrap();
            assert!(buffer == piece);
        }
        decoder.verify_end().unwrap();
        assert_eq!(decoder.total_out(), pieces * piece.len() as u64);
        assert_eq!(writing.join().unwrap(), (decoder.total_out(), decoder.total_in()));
    });
}

#[test]
#[ignore = "takes minutes"]
fn every_codec() {
    crate::any::NAMES.into_iter().for_each(|name| stream(&name.parse::<AnyCodec>().unwrap()));
    stream(&GifLzw::new(8).unwrap());
    stream(&TiffLzw::default());
    stream(&PdfLzw::default().with_early_change(false));
}

#[test]
#[ignore = "takes minutes"]
#[cfg(feature = "parallel")]
fn on_threads() {
    ["huffman", "gzip:1"]
        .into_iter()
        .for_each(|name| stream(&huffziv::Parallel::new(name.parse::<AnyCodec>().unwrap())));
}

#[test]
#[ignore = "needs over 4 GiB of memory"]
#[cfg(target_pointer_width = "64")]
fn decompress_stops_at_four_gib() {
    use huffziv::{Error, Huffman};
    let bomb = Huffman::default().compress(&vec![0; 1 << 20]).unwrap().repeat(4097);
    assert_eq!(Huffman::default().decompress(&bomb).err(), Some(Error::Limit { limit: 1 << 32 }));
}

/// An endless stream of `piece`, which can be read, and which checks what is written to it.
struct Cycle<'a> {
    piece: &'a [u8],
    position: usize,
}

impl Write for Cycle<'_> {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        let len = buf.len().min(self.piece.len() - self.position);
        assert!(buf[..len] == self.piece[self.position..][..len]);
        self.position = (self.position + len) % self.piece.len();
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Cycle<'_> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        let len = (&self.piece[self.position..]).read(buf)?;
        self.position = (self.position + len) % self.piece.len();
        Ok(len)
    }
}

#[test]
#[ignore = "takes minutes"]
fn the_other_adapters_and_bare_messages() {
    fn check(codec: impl Codec) {
        let piece = &[mixed(9_000, 1), mixed(701, 2).repeat(1_400)].concat();
        let mut encoder = codec.read_encoder(Cycle { piece, position: 0 }.take(LEN));
        let mut decoder = codec.write_decoder(Cycle { piece, position: 0 });
        io::copy(&mut encoder, &mut decoder).and_then(|_| decoder.try_finish()).unwrap();
        assert_eq!((decoder.total_in(), decoder.total_out()), (encoder.total_out(), LEN));
    }
    check(LzHuff::default());
    check(LzHuff::new(Level::FAST).bare());
    check(Gzip::new(Level::STORED));
}
