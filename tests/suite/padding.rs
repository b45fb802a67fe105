//! Zeros after a stream, as `bsdtar` and tapes add them to fill a record.

use crate::support::data::text;
use crate::support::decode_every_way;
use huffziv::{AnyCodec, Codec, Error, GifLzw, Gzip, PdfLzw, TiffLzw, UnixCompress};

fn padded(stream: &[u8], zeros: usize) -> Vec<u8> {
    [stream, &vec![0; zeros]].concat()
}

#[test]
fn whole_zero_codes_of_a_z_file_decode_and_the_rest_is_no_truncation() {
    let codec = UnixCompress::default();
    for zeros in 0..20 {
        let file = padded(&codec.compress(b"a").unwrap(), zeros);
        let codes = (file.len() - 3) * 8 / 9;
        assert_eq!(decode_every_way(&codec, &file), (padded(b"a", codes - 1), None));
    }
    for len in (500..60_000).step_by(4_999) {
        let data = text(len, 1);
        let packed = codec.compress(&data).unwrap();
        let (read, error) = decode_every_way(&codec, &padded(&packed, 512 - packed.len() % 512));
        assert_eq!((&read, error), (&padded(&data, read.len() - len), None));
    }
}

#[test]
fn formats_with_an_end_mark_ignore_zeros_after_it() {
    let data = text(2_000, 2);
    let dialects: [AnyCodec; 3] =
        [GifLzw::new(8).unwrap().into(), TiffLzw::default().into(), PdfLzw::default().into()];
    for codec in
        ["deflate", "zlib", "gzip"].map(|name| name.parse().unwrap()).iter().chain(&dialects)
    {
        for zeros in [1, 2, 3, 10_000] {
            let file = padded(&codec.compress(&data).unwrap(), zeros);
            assert_eq!(decode_every_way(codec, &file), (data.clone(), None), "{codec}");
        }
    }
}

#[test]
fn padded_gzip_files_can_be_joined() {
    let member = Gzip::default().compress(b"part ").unwrap();
    for zeros in [1, 2, 700, 70_000] {
        let file = padded(&member, zeros).repeat(2);
        for codec in [Gzip::default(), Gzip::default().lenient()] {
            assert_eq!(decode_every_way(&codec, &file), (b"part part ".to_vec(), None));
        }
        let cut = member.len() + zeros + 5;
        let error = decode_every_way(&Gzip::default(), &file[..cut]).1;
        assert!(matches!(error, Some(Error::Truncated { offset, .. }) if offset == cut as u64));
    }
}
