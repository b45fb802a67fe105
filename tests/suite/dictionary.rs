//! Trained dictionaries.

use crate::support::data::{noise, text};
use crate::support::kinds::log_line;
use huffziv::lz77::Tokenizer;
use huffziv::{Codec, Dictionary, Error, Format, Level, Lz77, LzHuff, Zlib};

fn lines(count: usize, seed: u64) -> Vec<Vec<u8>> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..count).map(|index| log_line(&mut rng, index).into_bytes()).collect()
}

fn train(samples: &[Vec<u8>], max_len: usize) -> huffziv::Result<Dictionary> {
    Dictionary::train(&samples.iter().map(Vec::as_slice).collect::<Vec<_>>(), max_len)
}

fn total_len(codec: &impl Codec, messages: &[Vec<u8>]) -> usize {
    let len = |message: &Vec<u8>| {
        let packed = codec.compress(message).unwrap();
        assert_eq!(&codec.decompress(&packed).unwrap(), message);
        packed.len()
    };
    messages.iter().map(len).sum()
}

#[test]
fn unseen_messages_shrink_in_every_codec() {
    let (dictionary, unseen) = (train(&lines(2_000, 1), 4_096).unwrap(), lines(200, 2));
    let content = dictionary.content();
    assert!(content.len() <= 4_096 && dictionary == train(&lines(2_000, 1), 4_096).unwrap());
    let raw_len = unseen.concat().len();
    assert!(total_len(&Zlib::default().with_dictionary(content), &unseen) < raw_len / 2);
    assert!(total_len(&Lz77::default().with_dictionary(content).bare(), &unseen) < raw_len / 2);
    for level in [Level::FAST, Level::DEFAULT, Level::ULTRA] {
        let with_codes = total_len(&LzHuff::new(level).with_trained(&dictionary).bare(), &unseen);
        let without = total_len(&LzHuff::new(level).with_dictionary(content).bare(), &unseen);
        assert!(with_codes < raw_len / 4 && with_codes < without, "{with_codes} and {without}");
    }
}

#[test]
fn poor_samples_give_a_dictionary_that_codes_anything() {
    let others = [vec![], noise(3_000, 1), text(300_000, 2), vec![b'a'; 999]];
    let poor = [
        vec![vec![1]],
        vec![vec![b'a'; 50]; 900],
        vec![noise(99_000, 3)],
        vec![vec![], text(9, 1)],
    ];
    for samples in poor {
        for max_len in [0, 5, 1 << 20] {
            let dictionary = train(&samples, max_len).unwrap();
            assert!(dictionary.content().len() <= max_len);
            assert!(total_len(&LzHuff::default().with_trained(&dictionary), &others) < 150_000);
        }
    }
    for samples in [vec![], vec![vec![]]] {
        assert!(
            train(&samples, 99).unwrap_err().to_string().contains("length of the samples is 0")
        );
    }
}

#[test]
fn a_setting_with_no_upper_limit_names_only_its_lower_one() {
    assert_eq!(
        train(&[vec![]], 99).unwrap_err().to_string(),
        "bad setting: the total length of the samples is 0, but must be at least 1"
    );
    assert_eq!(
        Tokenizer::new(Level::FAST).with_max_length(1).unwrap_err().to_string(),
        "bad setting: the longest match is 1, but must be at least 4"
    );
    assert_eq!(
        train(&[vec![1]], 1 << 27).unwrap_err().to_string(),
        "bad setting: the length of a dictionary is 134217728, but must be from 0 to 67108864"
    );
}

#[test]
fn a_frame_names_the_codes_as_well_as_the_content() {
    let dictionary = train(&lines(300, 1), 1_024).unwrap();
    let (trained, message) = (LzHuff::default().with_trained(&dictionary), &lines(1, 2)[0]);
    let content_alone = LzHuff::default().with_dictionary(dictionary.content());
    let error = content_alone.decompress(&trained.compress(message).unwrap()).unwrap_err();
    assert!(
        matches!(error, Error::WrongDictionary { needed, .. } if needed == dictionary.fingerprint())
    );
    assert_eq!(
        &trained.decompress(&LzHuff::default().compress(message).unwrap()).unwrap(),
        message
    );
}

#[test]
fn the_saved_form_loads_only_if_it_is_whole() {
    let dictionary = train(&lines(300, 1), 256).unwrap();
    let saved = dictionary.to_bytes();
    assert_eq!(Dictionary::from_bytes(&saved), Ok(dictionary));
    assert_eq!(Format::sniff(&saved), Format::Dictionary);
    for place in 0..saved.len() {
        let mut bad = saved.clone();
        bad[place] ^= 1 << (place % 8);
        assert!(Dictionary::from_bytes(&bad).is_err());
        assert!(matches!(Dictionary::from_bytes(&saved[..place]), Err(Error::Truncated { .. })));
    }
    let later = [&saved[..4], &[2], &saved[5..]].concat();
    assert!(matches!(
        Dictionary::from_bytes(&later),
        Err(Error::UnsupportedVersion { version: 2, .. })
    ));
}

#[test]
fn every_level_searches_a_dictionary_beside_a_short_message() {
    let dictionary = crate::support::data::text(20_000, 1);
    let message = [&dictionary[9_000..9_100], &dictionary[300..400]].concat();
    for level in (1..=9).map(|number| huffziv::Level::new(number).unwrap()) {
        let codecs: [huffziv::AnyCodec; 2] = [
            Lz77::new(level).with_dictionary(&dictionary).into(),
            LzHuff::new(level).with_dictionary(&dictionary).into(),
        ];
        for codec in codecs {
            let packed = codec.compress(&message).unwrap();
            assert!(
                packed.len() < 150 && codec.decompress(&packed).unwrap() == message,
                "{codec:?}"
            );
        }
    }
}
