//! Files that are cut short or still growing.

use super::{error_of, flushed, log_lines};
use crate::support::drain;
use huffziv::{Codec, Error, Gzip, Huffman, LzHuff, SeekDecoder, SeekIndex};
use std::fs::File;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};

#[test]
fn every_cut_serves_the_whole_blocks() {
    let codec = LzHuff::default();
    let last = codec.compress(b"the last frame").unwrap();
    let file = [flushed(&codec, &log_lines(4)), codec.compress(b"").unwrap(), last].concat();
    for len in 0..=file.len() {
        let cut = &file[..len];
        let (expected, truncation) = drain(codec.decoder(cut));
        let mut decoder = SeekDecoder::open_unfinished(Cursor::new(cut)).unwrap();
        assert_eq!(decoder.is_finished(), truncation.is_none(), "{len}");
        assert_eq!(decoder.seek(SeekFrom::End(0)).unwrap(), expected.len() as u64);
        assert_eq!(decoder.read(&mut [0]).unwrap(), 0);
        decoder.rewind().unwrap();
        assert_eq!(drain(&mut decoder), (expected, None));

        let index = SeekIndex::from_bytes(&decoder.index().to_bytes()).unwrap();
        assert_eq!(&index, decoder.index());
        let reopened = SeekDecoder::open_with_index(Cursor::new(cut), index);
        if truncation.is_some() {
            assert!(matches!(error_of(reopened), Error::Truncated { .. }), "{len}");
        } else {
            assert!(reopened.unwrap().is_finished());
        }
    }
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "there is no temporary folder")]
fn a_growing_file_is_read_as_it_was_when_opened() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let open = || SeekDecoder::open_unfinished(File::open(file.path()).unwrap()).unwrap();
    let mut log = LzHuff::default().with_segment_len(64 << 10).unwrap().encoder(file.as_file());
    let mut written = Vec::new();
    for lines in log_lines(2_000).chunks(400) {
        let earlier = open();
        log.write_all(lines.concat().as_bytes()).and_then(|()| log.flush()).unwrap();
        assert!(!earlier.is_finished());
        assert!(drain(earlier) == (written.clone(), None));
        written.extend(lines.concat().bytes());
    }
    log.finish().unwrap();
    assert!(open().is_finished());
    assert!(drain(open()) == (written, None));
}

#[test]
fn damage_is_not_taken_for_a_cut() {
    let open = |file: &[u8]| SeekDecoder::open_unfinished(Cursor::new(file.to_vec()));
    let good = flushed(&Huffman::default(), &["one,", "two,"]);
    let gzip = Gzip::default().compress(b"").unwrap();
    assert!(matches!(error_of(open(&gzip)), Error::WrongFormat { .. }));
    assert!(matches!(error_of(open(&[&good[..], b"?"].concat())), Error::TrailingData { .. }));
    assert!(matches!(error_of(open(&[&good[..21], &good[31..]].concat())), Error::Checksum { .. }));

    let mut cut = good[..31].to_vec();
    cut[30] ^= 1;
    let (delivered, error) = drain(open(&cut).unwrap());
    assert_eq!(delivered, b"one,");
    assert!(matches!(error, Some(Error::Checksum { offset: 21, .. })));
}
