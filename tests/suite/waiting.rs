//! What is delivered while the source stalls or fails.

use crate::support::data::text;
use crate::support::io::{Trickle, Untouchable};
use huffziv::bits::{BitReader, BitWriter, Msb};
use huffziv::{Codebook, Codec, Lz77};
use std::io::{self, ErrorKind, Read};

/// Fails once, and then ends.
struct Failure(Option<ErrorKind>);

impl Read for Failure {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), |kind| Err(kind.into()))
    }
}

/// How much `codec` delivers before a failure at `place`. A retry must then deliver the rest.
fn delivered_before(
    codec: &impl Codec,
    packed: &[u8],
    data: &[u8],
    place: usize,
    kind: ErrorKind,
) -> usize {
    let (before, after) = packed.split_at(place);
    let mut decoder = codec.decoder(before.chain(Failure(Some(kind))).chain(after));
    let mut read = Vec::new();
    assert_eq!(decoder.read_to_end(&mut read).unwrap_err().kind(), kind);
    let delivered = read.len();
    decoder.read_to_end(&mut read).unwrap();
    assert!(read == data);
    delivered
}

#[test]
fn good_data_comes_before_an_io_error_which_can_be_retried() {
    let (codec, data) = (Lz77::new(huffziv::Level::FAST), text(5_000_000, 1));
    let packed = codec.compress(&data).unwrap();
    for place in [5, 13, packed.len() / 3, packed.len() - 100] {
        for kind in [ErrorKind::ConnectionReset, ErrorKind::WouldBlock] {
            let alone = delivered_before(&codec, &packed, &data, place, kind);
            assert!(place < packed.len() - 100 || alone > 4_900_000);
            #[cfg(feature = "parallel")]
            {
                let threaded = huffziv::Parallel::new(codec.clone()).with_threads(2).unwrap();
                assert_eq!(delivered_before(&threaded, &packed, &data, place, kind), alone);
            }
        }
    }
}

#[test]
fn a_symbol_is_read_as_soon_as_its_code_has_arrived() {
    let lengths: Vec<u8> = (1..=24).chain([24]).collect();
    let book = Codebook::from_lengths(&lengths).unwrap();
    for first in 0..25u16 {
        for second in 0..25u16 {
            let mut writer = BitWriter::<Msb, _>::new();
            book.write_symbol(first, &mut writer).unwrap();
            book.write_symbol(second, &mut writer).unwrap();
            let bytes = writer.into_bytes();
            let mut reader = BitReader::from_reader(Trickle::new(bytes.chain(Untouchable), 1));
            assert_eq!([(); 2].map(|()| book.read_symbol(&mut reader).unwrap()), [first, second]);
        }
    }
}

/// Gives the bytes that have arrived, and then would block, as a socket does.
#[cfg(feature = "parallel")]
struct Socket<'a> {
    arrived: &'a [u8],
    is_closed: bool,
    refusals: usize,
}

#[cfg(feature = "parallel")]
impl Read for Socket<'_> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        if self.arrived.is_empty() && !self.is_closed {
            self.refusals += 1;
            return Err(ErrorKind::WouldBlock.into());
        }
        self.arrived.read(buf)
    }
}

/// A caller that waits for readiness after `WouldBlock` would hang if the event has already come.
#[test]
#[cfg(feature = "parallel")]
fn would_block_is_never_older_than_the_call_that_reports_it() {
    let codec = huffziv::Parallel::new(huffziv::Lzw::default()).with_threads(2).unwrap();
    let data = text(900_000, 2);
    let packed = codec.compress(&data).unwrap();
    let (early, late) = packed.split_at(packed.len() - 100);
    // Short reads go through the decoder's buffer, and long ones do not.
    for first_len in [1, 10_000] {
        let start = || {
            let socket = Socket { arrived: early, is_closed: false, refusals: 0 };
            let (mut decoder, mut read) = (codec.decoder(socket), vec![0; first_len]);
            decoder.read_exact(&mut read).unwrap();
            assert_eq!(
                decoder.get_ref().refusals,
                1,
                "the decoder reads ahead until it is refused"
            );
            (decoder, read)
        };

        let (mut decoder, mut read) = start();
        (decoder.get_mut().arrived, decoder.get_mut().is_closed) = (late, true);
        decoder.read_to_end(&mut read).unwrap();
        assert!(read == data);

        let (mut decoder, mut read) = start();
        assert_eq!(decoder.read_to_end(&mut read).unwrap_err().kind(), ErrorKind::WouldBlock);
        assert_eq!(decoder.get_ref().refusals, 2);
    }
}

/// A reader may report a lasting failure only once, so asking again would lose it.
#[test]
#[cfg(feature = "parallel")]
fn any_other_error_is_held_until_the_data_that_was_read_ahead_is_delivered() {
    let (codec, data) = (huffziv::Lzw::default(), text(900_000, 2));
    let packed = codec.compress(&data).unwrap();
    let threaded = huffziv::Parallel::new(codec).with_threads(2).unwrap();
    for kind in [ErrorKind::ConnectionReset, ErrorKind::TimedOut] {
        let alone = delivered_before(&codec, &packed, &data, packed.len() - 100, kind);
        assert!(alone > 0);
        assert_eq!(delivered_before(&threaded, &packed, &data, packed.len() - 100, kind), alone);
    }
}
