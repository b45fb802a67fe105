//! Every shape of adapter on sound and damaged streams: each gives what `Decoder` and `compress` give.
#![no_main]

use huffziv::{Codec, Error, SeekDecoder};
use huffziv_fuzz::{Choices, LIMIT, Trickle, decode, drain};
use std::io::{BufReader, Cursor, Read, Seek, SeekFrom, Write};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut choices = Choices(input);
    let (codec, mode, step) = (choices.codec(), choices.byte(), 1 + usize::from(choices.byte()));
    let (place, mask) = (choices.size(), choices.byte());
    let data = choices.data(300);
    let mut packed = drain(codec.read_encoder(Trickle(&data[..], step))).0;
    assert!(mode < 224 || packed == codec.compress(&data).unwrap());
    packed = packed.repeat(1 + usize::from(mode / 3 % 2));
    let len = packed.len();
    packed[place % len] ^= mask;
    packed.truncate(len.saturating_sub(usize::from(mode / 6 % 4 / 3) * step));
    let (expected, error) = decode(&codec, &packed, usize::MAX);

    match mode % 3 {
        0 => {
            let mut decoder =
                codec.buf_decoder(BufReader::with_capacity(step, &packed[..])).with_limit(LIMIT);
            assert!(drain(&mut decoder) == (expected, error.clone()));
            let used = decoder.total_in() as usize;
            let (reader, overrun) = decoder.into_parts();
            assert!(error.is_some() || [overrun, drain(reader).0].concat() == packed[used..]);
        }
        1 => {
            let mut decoder = codec.write_decoder(Vec::new()).with_limit(LIMIT);
            let outcome = packed.chunks(step).try_for_each(|piece| decoder.write_all(piece));
            let ours = outcome.and_then(|()| decoder.try_finish()).err();
            let ours = ours.map(|error| Error::from_io(&error).unwrap().clone());
            assert!(
                ours == error
                    || error.is_none() && matches!(ours, Some(Error::TrailingData { .. }))
            );
            assert!(decoder.abort() == expected);
        }
        _ => {
            let Ok(decoder) = SeekDecoder::open(Cursor::new(&packed)) else { return };
            let mut decoder = decoder.with_codec(codec);
            let whole = drain((&mut decoder).take(LIMIT)).0;
            assert!(data.repeat(2).starts_with(&whole) && (error.is_some() || whole == expected));
            let start = place % (whole.len() + 1);
            decoder.seek(SeekFrom::Start(start as u64)).unwrap();
            assert!(drain(decoder.take(LIMIT)).0.starts_with(&whole[start..]));
        }
    }
});
