//! Training on any samples, and loading dictionaries and seek indexes whose checksum is mended.
#![no_main]

use huffziv::{Codec, Dictionary, Level, LzHuff, SeekDecoder, SeekIndex};
use huffziv_fuzz::{Choices, TRAINED, drain};
use std::io::Cursor;
use std::sync::LazyLock;

/// Two joined frames, their data, and their saved index.
static FILE: LazyLock<[Vec<u8>; 3]> = LazyLock::new(|| {
    let data = b"joined frames ".repeat(20);
    let file = LzHuff::default().compress(&data).unwrap().repeat(2);
    let index = SeekDecoder::open(Cursor::new(&file)).unwrap().index().to_bytes();
    [file, data.repeat(2), index]
});
static DICTIONARY: LazyLock<Vec<u8>> = LazyLock::new(|| TRAINED.to_bytes());

/// `saved` with a few bytes of its body changed, and a length and a checksum to match.
fn forge(saved: &[u8], choices: &mut Choices<'_>) -> Vec<u8> {
    let mut body = saved[9..saved.len() - 4].to_vec();
    for _ in 0..choices.byte() % 8 {
        let place = choices.size() % body.len();
        body[place] = choices.byte();
    }
    body.truncate(body.len().saturating_sub(choices.size()));
    [&saved[..5], &(body.len() as u32).to_le_bytes(), &body, &crc32fast::hash(&body).to_le_bytes()]
        .concat()
}

fn check(dictionary: &Dictionary, data: &[u8]) {
    let codec = LzHuff::new(Level::FAST).with_trained(dictionary).bare();
    assert!(codec.decompress(&codec.compress(data).unwrap()).unwrap() == data);
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut choices = Choices(input);
    // Training is slow, so a checksum keeps it rare.
    if crc32fast::hash(input).is_multiple_of(64) {
        let (max_len, sample_len, data) = (choices.size(), 1 + choices.size(), choices.data(600));
        let Ok(dictionary) =
            Dictionary::train(&data.chunks(sample_len).collect::<Vec<_>>(), max_len)
        else {
            return assert!(data.is_empty());
        };
        assert!(dictionary.content().len() <= max_len);
        check(&dictionary, input);
    } else if choices.byte() < 64 {
        let loaded = Dictionary::from_bytes(&forge(&DICTIONARY, &mut choices));
        loaded.iter().for_each(|dictionary| check(dictionary, input));
    } else if let Ok(index) = SeekIndex::from_bytes(&forge(&FILE[2], &mut choices)) {
        assert_eq!(SeekIndex::from_bytes(&index.to_bytes()).as_ref(), Ok(&index));
        if let Ok(decoder) = SeekDecoder::open_with_index(Cursor::new(&FILE[0]), index) {
            assert!(FILE[1].starts_with(&drain(decoder).0));
        }
    }
});
