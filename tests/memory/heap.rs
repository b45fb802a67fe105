//! Under an allocator that refuses to go past a cap. To overrun it with no check aborts the test.

use crate::data::mixed;
use huffziv::{Codec, Error, Level, Lz77, Lz78, LzHuff, Lzw, UnixCompress};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::{self, Read, Write};

const MIB: usize = 1 << 20;

thread_local! {
    /// How many more bytes this thread may allocate.
    static ALLOWANCE: Cell<usize> = const { Cell::new(usize::MAX) };
}

struct Capped;

// SAFETY: every request goes to the system's allocator as it is, or is refused.
unsafe impl GlobalAlloc for Capped {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(left) = ALLOWANCE.get().checked_sub(layout.size()) else {
            return std::ptr::null_mut();
        };
        ALLOWANCE.set(left);
        // SAFETY: the caller's promises are those that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        ALLOWANCE.set(ALLOWANCE.get().saturating_add(layout.size()));
        // SAFETY: the pointer came from `System`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static HEAP: Capped = Capped;

pub fn with_cap<R>(bytes: usize, work: impl FnOnce() -> R) -> R {
    ALLOWANCE.set(bytes);
    let result = work();
    ALLOWANCE.set(usize::MAX);
    result
}

#[test]
fn streams_keep_to_their_heap_limits() {
    let data = [mixed(5 * MIB, 1), b"abc".repeat(3 * MIB)].concat();
    for codec in crate::codecs() {
        let cap = match codec.name() {
            "huffman" => MIB,
            "deflate" | "zlib" | "gzip" => 2 * MIB,
            "lzhuff" => 32 * MIB,
            _ => 16 * MIB,
        };
        let mut packed = Vec::with_capacity(codec.max_compressed_len(data.len()));
        let unpacked_len = with_cap(cap, || {
            let mut encoder = codec.encoder(&mut packed);
            data.chunks(50_000).try_for_each(|piece| encoder.write_all(piece))?;
            encoder.finish()?;
            io::copy(&mut codec.decoder(&packed[..]), &mut io::sink())
        });
        assert_eq!(unpacked_len.unwrap(), data.len() as u64);
    }
}

#[test]
fn lzhuff_writers_keep_to_the_heap_that_their_window_suggests() {
    let data = mixed(6 * MIB, 2);
    for (level, window, cap) in [
        (1, None, 3 * MIB),
        (6, None, 10 * MIB),
        (1, Some(32 << 10), MIB / 2),
        (6, Some(32 << 10), 3 * MIB / 2),
    ] {
        let codec = LzHuff::new(Level::new(level).unwrap());
        let codec = window.map_or(codec.clone(), |window| codec.with_window(window).unwrap());
        let written = with_cap(cap, || {
            let mut encoder = codec.encoder(io::sink());
            data.chunks(8 << 10).try_for_each(|piece| encoder.write_all(piece))?;
            encoder.finish()
        });
        assert!(written.is_ok(), "{codec:?}");
    }
}

#[test]
fn a_header_that_claims_the_largest_sizes_costs_nothing() {
    fn check(codec: impl Codec) {
        let packed = codec.compress(&b"tiny ".repeat(20)).unwrap();
        assert_eq!(with_cap(64 << 10, || codec.decompress(&packed)).unwrap().len(), 100);
    }
    check(Lz77::default().with_window(64 * MIB).unwrap());
    check(LzHuff::default().with_window(64 * MIB).unwrap());
    check(Lzw::default().with_max_bits(24).unwrap());
    check(Lz78::default().with_max_bits(24).unwrap());
    check(UnixCompress::default());

    // A block of 256 KiB, of which nothing arrives.
    let claim =
        [&Lz77::default().compress(b"").unwrap()[..11], &[0x72, 0, 0, 4, 0, 0, 4, 0, 0, 0, 0]]
            .concat();
    assert!(matches!(
        with_cap(16 << 10, || Lz77::default().decompress(&claim)),
        Err(Error::Truncated { .. })
    ));
}

#[test]
fn seeking_allocates_for_data_and_not_for_claims() {
    let codec = Lz77::default().with_segment_len(256 * MIB).unwrap();
    let mut packed = codec.compress(&vec![7; 24 * MIB]).unwrap();
    let read_one =
        |packed: &[u8]| huffziv::SeekDecoder::open(io::Cursor::new(packed))?.read(&mut [0]);
    assert_eq!(read_one(&packed).unwrap(), 1);
    let first_checksum = 11 + 4;
    packed[first_checksum] ^= 1;
    let error = with_cap(5 * MIB, || read_one(&packed)).unwrap_err();
    assert!(matches!(Error::from_io(&error), Some(Error::Checksum { .. })));
}

/// One segment is one job, which runs on this thread and so under its cap.
#[test]
#[cfg(feature = "parallel")]
fn threads_allocate_for_data_and_not_for_claims() {
    let codec = Lz77::default().with_window(64 * MIB).unwrap();
    let mut packed = codec.compress(&vec![0; 24 * MIB]).unwrap();
    let threaded = huffziv::Parallel::new(codec).with_threads(2).unwrap();
    assert_eq!(threaded.decompress(&packed).unwrap().len(), 24 * MIB);
    let first_checksum = 11 + 4;
    packed[first_checksum] ^= 1;
    assert!(matches!(with_cap(MIB, || threaded.decompress(&packed)), Err(Error::Checksum { .. })));
}

#[test]
fn bombs_are_refused_at_once() {
    let zeros = vec![0; 48 * MIB];
    for codec in crate::codecs() {
        let bomb = codec.compress(&zeros).unwrap();
        let (error, taken) = with_cap(MIB, || {
            assert_eq!(
                codec.decompress_with_limit(&bomb, 1_000),
                Err(Error::Limit { limit: 1_000 })
            );
            let mut decoder = codec.decoder(&bomb[..]).with_limit(1_000);
            (decoder.read_to_end(&mut Vec::new()).unwrap_err(), decoder.total_in())
        });
        assert_eq!(Error::from_io(&error), Some(&Error::Limit { limit: 1_000 }));
        assert!(taken < bomb.len() as u64 / 20, "{codec}");
        assert!(matches!(
            with_cap(32 * MIB, || codec.decompress(&bomb)),
            Err(Error::OutOfMemory { .. })
        ));
    }
}
