//! Streams that other software wrote, from the folder that `HUFFZIV_VECTORS` names.
//!
//! Its `manifest.tsv` has a heading and then rows that start: file, format, parameters, expectation
//! (`ok`, `lenient` or `error`), length of the output, SHA-256 of the output.

use crate::support::decode_every_way;
use huffziv::{Deflate, Error, GifLzw, Gzip, PdfLzw, TiffLzw, UnixCompress, Zlib};
use sha2::{Digest, Sha256};
use std::path::PathBuf;

type Outcome = (Vec<u8>, Option<Error>);

/// Checks every row of `format`. `decode` gets the number in the parameters, and whether to be lenient.
fn check(format: &str, decode: impl Fn(&[u8], u8, bool) -> Outcome) {
    let folder = PathBuf::from(
        std::env::var_os("HUFFZIV_VECTORS").expect("HUFFZIV_VECTORS names the folder"),
    );
    let manifest = std::fs::read_to_string(folder.join("manifest.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = manifest
        .lines()
        .map(|line| line.split('\t').collect::<Vec<_>>())
        .filter(|row| row[1] == format)
        .collect();
    assert!(!rows.is_empty());
    for row in rows {
        let (file, expectation) = (row[0], row[3]);
        let stream = std::fs::read(folder.join(file)).unwrap();
        let parameter = row[2].split_once('=').map_or(0, |(_, value)| value.parse().unwrap());
        let (data, error) = decode(&stream, parameter, false);
        assert_eq!(error.is_none(), expectation == "ok", "{file}: {error:?}");
        if expectation != "error" {
            assert_eq!(
                [data.len().to_string(), format!("{:x}", Sha256::digest(&data))],
                row[4..6],
                "{file}"
            );
            assert!(decode(&stream, parameter, true) == (data, None), "{file}");
            assert!(error.is_none_or(|error| error.to_string().contains(".lenient()")), "{file}");
        }
    }
}

macro_rules! with_lenience {
    ($codec:expr, $stream:expr, $lenient:expr) => {
        decode_every_way(&if $lenient { $codec.lenient() } else { $codec }, $stream)
    };
}

#[test]
#[ignore = "needs HUFFZIV_VECTORS"]
fn lzw_dialects() {
    check("gif", |stream, size, lenient| {
        with_lenience!(GifLzw::new(size).unwrap(), stream, lenient)
    });
    check("tiff", |stream, _, lenient| with_lenience!(TiffLzw::default(), stream, lenient));
    check("pdf", |stream, early, lenient| {
        with_lenience!(PdfLzw::default().with_early_change(early == 1), stream, lenient)
    });
    check("z", |stream, _, _| decode_every_way(&UnixCompress::default(), stream));
}

#[test]
#[ignore = "needs HUFFZIV_VECTORS"]
fn deflate_family() {
    check("gzip", |stream, _, lenient| with_lenience!(Gzip::default(), stream, lenient));
    check("zlib", |stream, _, _| decode_every_way(&Zlib::default(), stream));
    check("deflate", |stream, _, _| decode_every_way(&Deflate::default(), stream));
}
