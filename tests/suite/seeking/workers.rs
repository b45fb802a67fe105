//! Segments that are decoded from their own byte range alone.

use super::index_of;
use crate::support::data::text;
use huffziv::{Codec, Error, Gzip, Huffman, LzHuff, Segment};

fn range_of<'a>(file: &'a [u8], segment: &Segment) -> &'a [u8] {
    &file[segment.packed().start as usize..segment.packed().end as usize]
}

#[test]
fn one_codec_serves_every_segment_of_joined_frames() {
    let (data, codec) = (text(150_000, 1), LzHuff::default().with_dictionary(&text(9_000, 1)));
    let file = [
        codec.clone().with_segment_len(64 << 10).unwrap().compress(&data).unwrap(),
        Huffman::default().compress(b"another codec").unwrap(),
        LzHuff::default().compress(b"no dictionary").unwrap(),
    ]
    .concat();
    let index = index_of(&file);
    let unpack = |segment: &Segment| {
        segment.decompress_with(codec.clone(), range_of(&file, segment)).unwrap()
    };
    let unpacked: Vec<u8> = index.segments().iter().flat_map(unpack).collect();
    assert!(unpacked == [&data[..], b"another codec", b"no dictionary"].concat());
}

#[test]
fn a_wrong_codec_or_range_is_named() {
    let codec = LzHuff::default().with_dictionary(b"the right one");
    let file = codec.compress(b"the right one, again").unwrap();
    let segment = index_of(&file).segments()[0].clone();
    let packed = range_of(&file, &segment);
    let other = LzHuff::default().with_dictionary(b"another");
    assert!(matches!(segment.decompress_with(other, packed), Err(Error::WrongDictionary { .. })));
    for outcome in [segment.decompress(packed), segment.decompress_with(Gzip::default(), packed)] {
        assert!(matches!(outcome, Err(Error::MissingDictionary { .. })));
    }
    for range in [&packed[1..], &packed[..packed.len() - 1], &file, &[]] {
        let outcome = segment.decompress_with(codec.clone(), range);
        assert!(matches!(outcome, Err(Error::WrongIndex { .. })));
    }
}
