//! Native frames of several codecs in one stream.

use crate::folder::{Folder, sample};
use huffziv::{AnyCodec, Auto, Codec, Decompress, Error, Input, Status};

const NATIVE: [&str; 5] = ["lzhuff", "lz77", "huffman", "lzw", "lz78"];

fn frame(codec: &str, data: &[u8]) -> Vec<u8> {
    codec.parse::<AnyCodec>().unwrap().compress(data).unwrap()
}

/// Frames in which each codec follows each, and their data. Some are empty.
fn every_pair() -> (Vec<u8>, Vec<u8>) {
    let (sample, mut packed, mut data) = (sample(), Vec::new(), Vec::new());
    let codecs = NATIVE.into_iter().flat_map(|first| NATIVE.map(|second| [first, second]));
    for (index, codec) in codecs.flatten().enumerate() {
        let part = &sample[100 * index..][..index % 7 * 50];
        packed.extend(frame(codec, part));
        data.extend(part);
    }
    (packed, data)
}

#[test]
fn the_two_default_codecs_join() {
    let folder = Folder::new();
    folder.succeeds("($HZ -c a && $HZ compress -c a) >b.hz && $HZ -d b.hz");
    assert!(folder.get("b") == sample().repeat(2));
    let report = String::from_utf8(folder.succeeds("$HZ -l b.hz && $HZ info b.hz").stdout).unwrap();
    assert!(report.contains("mixed") && report.contains("later frames  lz77\n"), "{report}");
    folder.fails("$HZ -t --codec lzhuff b.hz", "b.hz: wrong format");
    folder.fails("$HZ -t --limit 400K b.hz", "b.hz: holds more than the --limit of 409600");
}

#[test]
fn any_codec_may_follow_any_on_any_number_of_threads() {
    let (folder, (packed, data)) = (Folder::new(), every_pair());
    let long = sample().repeat(2);
    folder.put("b.hz", &[frame("lzw", &long), frame("lzw", &long), packed].concat());
    let data = [long.repeat(2), data].concat();
    for script in ["$HZ -dc b.hz", "$HZ -dcT2 b.hz", "cat b.hz | $HZ decompress -T2"] {
        assert!(folder.succeeds(script).stdout == data, "{script}");
    }
}

#[test]
fn the_dictionary_serves_every_frame_that_needs_it() {
    let folder = Folder::new();
    folder.succeeds("head -c 9999 a >m && $HZ -c --codec lzw m >b.hz && $HZ -cD m m >>b.hz");
    folder.succeeds("$HZ compress -cD m m >>b.hz && $HZ -cD m m >>b.hz");
    assert!(folder.succeeds("$HZ -dcD m b.hz").stdout == folder.get("m").repeat(4));
    let start = frame("lzw", &folder.get("m")).len();
    folder.fails("$HZ -t b.hz", &format!("b.hz: the stream at byte {start} needs"));
}

#[test]
fn errors_count_from_the_start_of_the_file() {
    let (folder, (packed, _)) = (Folder::new(), every_pair());
    let (last, end) = (frame("lz77", b"last"), packed.len());
    let mut damaged = last.clone();
    *damaged.last_mut().unwrap() ^= 1;
    for (tail, message) in [
        (&last[..8], format!("truncated input: it ends at byte {}", end + 8)),
        (&last[..13], format!("truncated input: it ends at byte {}", end + 13)),
        (&damaged[..], format!("checksum mismatch at byte {}", end + 11)),
        (&b"signature"[..], format!("unexpected data at byte {end}")),
    ] {
        folder.put("b.hz", &[&packed, tail].concat());
        for threads in [1, 2] {
            folder.fails(&format!("$HZ -d -T{threads} b.hz"), &format!("b.hz: {message}"));
        }
    }
}

#[test]
fn auto_reads_a_mix_in_pieces_of_any_length() {
    let (packed, data) = every_pair();
    let mut machine = Auto::default().decompressor();
    for len in [1, 7, 11, packed.len()] {
        let mut output = Vec::new();
        for piece in packed.chunks(len) {
            machine.decompress_to_vec(piece, &mut output, Input::Partial, u64::MAX).unwrap();
        }
        let last = machine.decompress_to_vec(&[], &mut output, Input::Last, u64::MAX).unwrap();
        assert!(last.status == Status::Done && output == data, "{len}");
        machine.reset();
    }
    assert_eq!(machine.decompress_message(&packed, &mut vec![0; data.len()]), Ok(data.len()));
    let error = Auto::default().decompress(&[packed.clone(), frame("gzip", b"")].concat());
    assert!(
        matches!(error, Err(Error::TrailingData { offset, .. }) if offset == packed.len() as u64)
    );
}
