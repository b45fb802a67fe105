//! Seeking in native frames, and the index for it.

use crate::support::data::{mixed, noise, text};
use crate::support::drain;
use crate::support::io::{Flaky, retry};
use huffziv::{
    AnyCodec, Codec, Error, Format, Gzip, Huffman, Lz77, Lz78, LzHuff, Lzw, SeekDecoder, SeekIndex,
};
use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};

const SEGMENT_LEN: usize = 64 << 10;

fn codecs() -> [AnyCodec; 5] {
    [
        Huffman::default().with_segment_len(SEGMENT_LEN).unwrap().into(),
        Lz77::default().with_segment_len(SEGMENT_LEN).unwrap().into(),
        LzHuff::default().with_segment_len(SEGMENT_LEN + 99).unwrap().into(),
        Lzw::default().with_segment_len(SEGMENT_LEN).unwrap().into(),
        Lz78::default().with_segment_len(SEGMENT_LEN).unwrap().into(),
    ]
}

/// Joined frames of every codec, some empty and some flushed, and their data.
fn joined() -> (Vec<u8>, Vec<u8>) {
    let (mut file, mut data) = (Vec::new(), Vec::new());
    for (seed, codec) in (0..).zip(codecs()) {
        for len in [150_000, 0, 2 * SEGMENT_LEN, 1] {
            let (piece, mut encoder) = (mixed(len, seed), codec.encoder(&mut file));
            piece
                .chunks(40_000)
                .for_each(|part| encoder.write_all(part).and_then(|()| encoder.flush()).unwrap());
            data.extend(piece);
        }
    }
    (file, data)
}

fn cause<T>(outcome: io::Result<T>) -> Error {
    Error::from_io(&outcome.err().unwrap()).unwrap().clone()
}

fn read_at(decoder: &mut (impl Read + Seek), position: usize, len: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    decoder.seek(SeekFrom::Start(position as u64))?;
    decoder.take(len as u64).read_to_end(&mut bytes).map(|_| bytes)
}

#[test]
fn it_behaves_as_a_cursor_over_the_data() {
    let (file, data) = joined();
    let (mut decoder, mut cursor) =
        (SeekDecoder::open(Cursor::new(&file)).unwrap(), Cursor::new(&data));
    assert!(drain(&mut decoder) == drain(&mut cursor));
    let (mut rng, len) = (fastrand::Rng::with_seed(1), data.len() as i64);
    for _ in 0..300 {
        let step = rng.i64(-len - 9_999..len / 4) >> rng.u32(..12);
        let target =
            [SeekFrom::Start(step.unsigned_abs()), SeekFrom::Current(step), SeekFrom::End(step)]
                [rng.usize(..3)];
        assert_eq!(
            decoder.seek(target).map_err(|error| error.kind()),
            cursor.seek(target).map_err(|error| error.kind())
        );
        let wanted = 1 << rng.u32(..18);
        assert!(drain((&mut decoder).take(wanted)) == drain((&mut cursor).take(wanted)));
    }
    decoder.verify_frame_lengths().unwrap();
}

#[test]
fn released_frames_open() {
    for name in ["huffman", "huffman-empty", "lz77-9", "lzw", "lz78", "lz78-9-evict"] {
        let file =
            std::fs::read(format!("{}/tests/fixtures/v1/{name}.hz", env!("CARGO_MANIFEST_DIR")))
                .unwrap();
        let data = AnyCodec::detect(&file).unwrap().decompress(&file).unwrap();
        let (mut decoder, tail) =
            (SeekDecoder::open(Cursor::new(&file)).unwrap(), data.len().saturating_sub(700));
        assert!(read_at(&mut decoder, tail, 999).unwrap() == data[tail..]);
        assert!(read_at(&mut decoder, 0, usize::MAX).unwrap() == data, "{name}");
    }
}

/// Counts the bytes that are read.
struct Counted<'a>(Cursor<&'a [u8]>, usize);

impl Read for Counted<'_> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        self.0.read(buf).inspect(|len| self.1 += len)
    }
}

impl Seek for Counted<'_> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.0.seek(target)
    }
}

#[test]
fn opening_reads_headers_and_a_seek_reads_one_segment() {
    let data = noise(100 * SEGMENT_LEN, 2);
    let file = codecs()[2].compress(&data).unwrap();
    let decoder = SeekDecoder::open(Counted(Cursor::new(&file), 0)).unwrap();
    assert!(decoder.get_ref().1 < file.len() / 200);
    let mut decoder =
        SeekDecoder::open_with_index(Counted(Cursor::new(&file), 0), decoder.index().clone())
            .unwrap();
    assert!(decoder.get_ref().1 < 500);
    for position in [5_000_000, 4_990_000, 5_010_000] {
        assert_eq!(read_at(&mut decoder, position, 99).unwrap(), data[position..][..99]);
        assert!(decoder.get_ref().1 < SEGMENT_LEN + 600);
    }
}

impl<T: Seek> Seek for Flaky<T> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.inner.seek(target)
    }
}

#[test]
fn a_read_can_be_repeated_after_the_source_fails() {
    let data = b"short frames, ".repeat(20_000);
    let file = codecs()[1].compress(&data).unwrap();
    let mut seeds = 0..;
    let mut decoder =
        retry(|| SeekDecoder::open(Flaky::new(Cursor::new(&file), seeds.next().unwrap())));
    let mut unpacked = Vec::new();
    retry(|| decoder.read_to_end(&mut unpacked));
    assert!(unpacked == data);
}

#[test]
fn damage_fails_its_own_segment_and_never_gives_wrong_bytes() {
    let data = text(999, 3).repeat(200);
    let good = codecs()[1].compress(&data).unwrap();
    let index = SeekDecoder::open(Cursor::new(&good)).unwrap().index().clone();
    for place in (0..good.len()).filter(|&place| place % 5 == 0 || place < 40) {
        let mut bad = good.clone();
        bad[place] ^= 1 << (place % 8);
        let Ok(mut decoder) = SeekDecoder::open(Cursor::new(&bad)) else { continue };
        for segment in index.segments() {
            let (start, end) = (segment.raw().start as usize, segment.raw().end as usize);
            match read_at(&mut decoder, start, end - start) {
                Ok(bytes) => assert!(bytes == data[start..end], "byte {place}"),
                Err(_) => {
                    assert!(segment.packed().contains(&(place as u64)) || *decoder.index() != index)
                }
            }
        }
    }
}

#[test]
fn a_false_length_of_an_earlier_frame_can_be_found() {
    let mut file = Huffman::default().compress(&[7; 100]).unwrap().repeat(2);
    file[12] += 1;
    let mut decoder = SeekDecoder::open(Cursor::new(&file)).unwrap();
    assert!(matches!(cause(decoder.verify_frame_lengths()), Error::Checksum { offset: 11, .. }));
}

#[test]
fn only_whole_native_frames_open() {
    let open = |file: &[u8]| cause(SeekDecoder::open(Cursor::new(file)));
    let good = Lz77::default().compress(&text(99, 4)).unwrap();
    assert!((0..good.len()).all(
        |len| matches!(open(&good[..len]), Error::Truncated { offset, .. } if offset == len as u64)
    ));
    assert!(matches!(open(&[&good[..], b"?"].concat()), Error::TrailingData { .. }));
    assert!(matches!(
        open(&Gzip::default().compress(b"").unwrap()),
        Error::WrongFormat { found: Format::Gzip, .. }
    ));
    let mut decoder = SeekDecoder::open(Cursor::new(&good)).unwrap();
    assert_eq!(decoder.seek(SeekFrom::End(-100)).unwrap_err().kind(), ErrorKind::InvalidInput);
    assert!(
        [SEGMENT_LEN - 1, (256 << 20) + 1]
            .into_iter()
            .all(|len| Lzw::default().with_segment_len(len).is_err())
    );
}

#[test]
fn frames_with_a_dictionary_need_their_codec() {
    let (data, codec) = (text(200_000, 5), LzHuff::default().with_dictionary(&text(9_000, 5)));
    let file = codec.clone().with_segment_len(SEGMENT_LEN).unwrap().compress(&data).unwrap();
    let mut decoder = SeekDecoder::open(Cursor::new(&file)).unwrap();
    assert!(matches!(cause(read_at(&mut decoder, 150_000, 9)), Error::MissingDictionary { .. }));
    assert!(read_at(&mut decoder.with_codec(codec), 150_000, 99_999).unwrap() == data[150_000..]);
}

#[test]
fn a_saved_index_serves_workers_and_only_its_own_file() {
    let (file, data) = joined();
    let saved = SeekDecoder::open(Cursor::new(&file)).unwrap().index().to_bytes();
    let index = SeekIndex::from_bytes(&saved).unwrap();
    assert_eq!((index.raw_len(), index.packed_len()), (data.len() as u64, file.len() as u64));
    let packed = |segment: &huffziv::Segment| {
        &file[segment.packed().start as usize..segment.packed().end as usize]
    };
    let parts = index.segments().iter().map(|segment| segment.decompress(packed(segment)).unwrap());
    assert!(parts.collect::<Vec<_>>().concat() == data);
    assert!(matches!(
        index.segments()[0].decompress(packed(&index.segments()[1])),
        Err(Error::WrongIndex { .. })
    ));
    for place in 0..saved.len() {
        let mut bad = saved.clone();
        bad[place] ^= 1 << (place % 8);
        assert!(
            SeekIndex::from_bytes(&bad).is_err() && SeekIndex::from_bytes(&saved[..place]).is_err()
        );
    }

    // Stored frames of one length have their segments in the same places.
    let file_with = |place: usize| {
        let mut data = noise(3 * SEGMENT_LEN, 6);
        data[place] ^= 1;
        codecs()[0].compress(&data).unwrap()
    };
    let index = SeekDecoder::open(Cursor::new(file_with(SEGMENT_LEN))).unwrap().index().clone();
    let open = |file| SeekDecoder::open_with_index(Cursor::new(file), index.clone());
    for other in [file_with(0), file_with(2 * SEGMENT_LEN), file] {
        assert!(matches!(cause(open(other)), Error::WrongIndex { .. }));
    }
    let mut decoder = open(file_with(SEGMENT_LEN + 1)).unwrap();
    assert!(matches!(cause(read_at(&mut decoder, SEGMENT_LEN, 1)), Error::WrongIndex { .. }));
}

#[test]
#[cfg(feature = "parallel")]
fn threads_write_and_read_short_segments_alike() {
    let data = mixed(1_500_000, 7);
    for codec in codecs() {
        let threaded = huffziv::Parallel::new(codec.clone()).with_threads(2).unwrap();
        let packed = threaded.compress(&data).unwrap();
        assert!(
            packed == codec.compress(&data).unwrap()
                && threaded.decompress(&packed).unwrap() == data
        );
        assert!(
            codec.compress(&noise(700_000, 8)).unwrap().len() <= codec.max_compressed_len(700_000)
        );
    }
}
