//! `info` on saved dictionaries, codebooks and seek indexes.

use crate::folder::{Folder, sample};
use huffziv::{Codebook, Codec, Dictionary, LzHuff, SeekDecoder};
use std::io::Cursor;

/// What `info` says of `bytes`. It must refuse them if they are cut short, damaged or lengthened.
fn described(folder: &Folder, bytes: &[u8]) -> String {
    let mut damaged = bytes.to_vec();
    damaged[10] ^= 1;
    for (bad, message) in [
        (&bytes[..bytes.len() - 1], "saved: truncated"),
        (&damaged, "saved: checksum mismatch"),
        (&[bytes, b"!"].concat(), "saved: unexpected data"),
    ] {
        folder.put("saved", bad);
        folder.fails("$HZ info saved", message);
    }
    folder.put("saved", bytes);
    folder.fails("$HZ -t saved", "saved: wrong format");
    String::from_utf8(folder.succeeds("$HZ info saved").stdout).unwrap()
}

#[test]
fn a_dictionary_shows_each_fingerprint_that_a_stream_may_ask_for() {
    let (folder, sample) = (Folder::new(), sample());
    let samples: Vec<&[u8]> = sample.chunks(200).take(50).collect();
    let dictionary = Dictionary::train(&samples, 1_000).unwrap();
    let report = described(&folder, &dictionary.to_bytes());
    assert!(report.starts_with("saved\n  format        dictionary\n"), "{report}");
    assert!(report.ends_with(&format!("content       {} bytes\n", dictionary.content().len())));
    for (codec, label) in [("lzhuff", "fingerprint"), ("lz77", "with lz77"), ("zlib", "with zlib")]
    {
        let fingerprint = report.lines().find_map(|line| line.trim().strip_prefix(label)).unwrap();
        folder.fails(
            &format!("echo text | $HZ --codec {codec} -D saved | $HZ -t"),
            &format!("standard input: the stream at byte 0 needs the preset dictionary with fingerprint {}", fingerprint.trim()),
        );
    }
}

#[test]
fn a_codebook_shows_its_fingerprint_and_its_codes() {
    let codebook = Codebook::from_lengths(&[1, 0, 2, 2]).unwrap();
    let lines = [
        "saved",
        "  format        codebook",
        &format!("  fingerprint   {:#010x}", codebook.fingerprint()),
        "  symbols       3",
        "  longest code  2 bits\n",
    ];
    assert_eq!(described(&Folder::new(), &codebook.to_bytes()), lines.join("\n"));
}

#[test]
fn an_index_shows_the_file_that_it_is_for() {
    let file =
        LzHuff::default().with_segment_len(64 << 10).unwrap().compress(&[7; 200_000]).unwrap();
    let saved = SeekDecoder::open(Cursor::new(&file)).unwrap().index().to_bytes();
    let lines = [
        "saved",
        "  format        seek index",
        &format!("  fingerprint   {:#010x}", crc32fast::hash(&saved[9..saved.len() - 4])),
        "  segments      4",
        &format!("  compressed    {} bytes", file.len()),
        "  uncompressed  200000 bytes\n",
    ];
    assert_eq!(described(&Folder::new(), &saved), lines.join("\n"));
}
