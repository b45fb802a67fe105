//! The level `ULTRA` on long matches, which it takes without a search, and with a dictionary, whose
//! tree it builds once.

use crate::support::data::{noise, text};
use crate::support::kinds::every_kind;
use huffziv::lz77::{Token, Tokenizer, detokenize};
use huffziv::{Codec, Compress, Deflate, Flush, Level, Lz77, LzHuff};

fn packed_len(codec: &impl Codec, data: &[u8]) -> usize {
    let packed = codec.compress(data).unwrap();
    assert!(codec.decompress(&packed).unwrap() == data);
    packed.len()
}

/// The nearest long match in the Thue–Morse sequence is far shorter than the longest.
#[test]
fn the_longest_of_many_long_matches_is_taken() {
    let data: Vec<u8> = (0..1u32 << 20).map(|index| b'a' + index.count_ones() as u8 % 2).collect();
    let [best, ultra] = [Level::BEST, Level::ULTRA].map(|level| {
        [packed_len(&LzHuff::new(level), &data), packed_len(&Lz77::new(level), &data)]
    });
    assert!(ultra[0] <= best[0] && ultra[1] <= best[1], "{ultra:?} against {best:?}");
}

#[test]
fn long_matches_are_split_to_any_greatest_length() {
    let (_, image) = every_kind(60_000).find(|(name, _)| *name == "flat image").unwrap();
    let data = [image, vec![0; 1_033], noise(700, 1).repeat(3), vec![7; 520]].concat();
    for max_length in [4, 5, 257, 258, 259, 1_000, usize::MAX] {
        let tokenizer = Tokenizer::new(Level::ULTRA).with_max_length(max_length).unwrap();
        let tokens: Vec<Token> = tokenizer.tokens(&data).collect();
        assert!(tokens.iter().all(|token| match token {
            Token::Match(found) => (4..=max_length).contains(&found.length),
            Token::Literal(_) => true,
        }));
        assert!(detokenize(tokens).unwrap() == data, "{max_length}");
    }
}

#[test]
fn a_kept_compressor_with_a_dictionary_writes_what_a_new_one_does() {
    fn check(codec: &impl Codec, dictionary: &[u8]) {
        let quote = &dictionary[dictionary.len() - 900..][..600];
        assert!(packed_len(codec, quote) < 50);
        let (mut compressor, mut packed) = (codec.compressor(), vec![0; 100_000]);
        // The long message outgrows the dictionary, which is then indexed with it.
        for message in [&text(200, 2)[..], &text(90_000, 3), quote, &[], &noise(3_000, 4), b"a"] {
            let len = compressor.compress_message(message, &mut packed).unwrap();
            assert!(packed[..len] == codec.compress(message).unwrap());
            assert!(codec.decompress(&packed[..len]).unwrap() == message);
        }
    }
    let (dictionary, level) = (text(40_000, 1), Level::ULTRA);
    check(&LzHuff::new(level).with_dictionary(&dictionary), &dictionary);
    check(
        &LzHuff::new(level).with_window(1 << 10).unwrap().with_dictionary(&dictionary),
        &dictionary,
    );
    check(&Lz77::new(level).with_dictionary(&dictionary), &dictionary);
    check(&Deflate::new(level).with_dictionary(&dictionary), &dictionary);
    check(
        &Deflate::new(level).with_window(1 << 10).unwrap().with_dictionary(&dictionary),
        &dictionary,
    );
}

#[test]
fn a_full_flush_detaches_the_dictionary() {
    let dictionary = text(5_000, 1);
    let mut compressor = Deflate::new(Level::ULTRA).with_dictionary(&dictionary).compressor();
    let mut packed = vec![0; 10_000];
    compressor.full_flush(&dictionary[..300], &mut packed).unwrap();
    let len = compressor.compress(&dictionary, &mut packed, Flush::Finish).unwrap().produced;
    assert!(Deflate::default().decompress(&packed[..len]).unwrap() == dictionary);
}

#[test]
fn long_matches_survive_a_sliding_window_and_any_write_size() {
    fn check(codec: &impl Codec, data: &[u8]) {
        let (mut compressor, mut packed, mut len) = (codec.compressor(), vec![0; data.len()], 0);
        for piece in data.chunks(7_001) {
            let progress = compressor.compress(piece, &mut packed[len..], Flush::None).unwrap();
            assert_eq!(progress.consumed, piece.len());
            len += progress.produced;
        }
        len += compressor.compress(&[], &mut packed[len..], Flush::Finish).unwrap().produced;
        assert!(packed[..len] == codec.compress(data).unwrap());
        assert!(codec.decompress(&packed[..len]).unwrap() == data);
        assert!(len < data.len() / 10, "{len}");
    }
    let section = |seed| [text(900, seed), vec![0; 3_000], noise(300, seed % 3).repeat(9)].concat();
    let (data, level): (Vec<u8>, _) = ((0..100).flat_map(section).collect(), Level::ULTRA);
    let dictionary = text(9_000, 1);
    check(&LzHuff::new(level).with_window(1 << 15).unwrap().with_dictionary(&dictionary), &data);
    check(&Lz77::new(level).with_window(1 << 15).unwrap(), &data);
    check(&Deflate::new(level).with_dictionary(&dictionary), &data);
}
