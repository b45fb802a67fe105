//! The laws of canonical codebooks.

use crate::support::check_law;
use huffziv::huffman::Tree;
use huffziv::{Codebook, Corruption, Error};

/// Counts of very different sizes, some of them zero.
pub fn counts(raw: &[(u32, u8)]) -> Vec<u64> {
    raw.iter().map(|&(count, shift)| u64::from(count) >> (shift % 34)).collect()
}

fn cost(counts: &[u64], lengths: &[u8]) -> u64 {
    counts.iter().zip(lengths).map(|(count, &length)| count * u64::from(length)).sum()
}

/// The least cost of falling `counts` with lengths from `length` to `limit`, given so many `free`
/// codes of `length` bits, by trying everything.
fn least_cost(counts: &[u64], length: u8, limit: u8, free: usize) -> Option<u64> {
    let Some((first, rest)) = counts.split_first() else { return Some(0) };
    let here = (free > 0).then(|| least_cost(rest, length, limit, free - 1)).flatten();
    let deeper =
        (length < limit).then(|| least_cost(counts, length + 1, limit, 2 * free)).flatten();
    here.map(|cost| cost + first * u64::from(length)).into_iter().chain(deeper).min()
}

#[test]
fn codes_are_prefix_free_complete_and_limited() {
    check_law(
        (|raw, limit| {
            let (counts, limit) = (counts(&raw), 7 + limit % 26);
            let book = Codebook::from_counts(&counts, limit).unwrap();
            for (symbol, &count) in counts.iter().enumerate() {
                assert_eq!(book.codeword(symbol as u16).is_some(), count > 0);
            }
            let codes: Vec<String> = book.iter().map(|(_, code)| code.to_string()).collect();
            assert!(
                codes.windows(2).all(|pair| pair[0] < pair[1] && !pair[1].starts_with(&pair[0]))
            );
            let kraft: u64 = codes.iter().map(|code| 1 << (usize::from(limit) - code.len())).sum();
            assert!(codes.len() < 2 || kraft == 1 << limit);
        }) as fn(Vec<(u32, u8)>, u8),
    );
}

#[test]
fn limited_codes_are_optimal() {
    check_law(
        (|raw, limit| {
            let mut counts: Vec<u64> =
                counts(&raw).into_iter().filter(|&count| count > 0).take(8).collect();
            counts.sort_by(|a, b| b.cmp(a));
            let limit = 3 + limit % 5;
            let book = Codebook::from_counts(&counts, limit).unwrap();
            assert_eq!(Some(cost(&counts, book.lengths())), least_cost(&counts, 1, limit, 2));
        }) as fn(Vec<(u32, u8)>, u8),
    );
}

#[test]
fn with_room_to_spare_codes_cost_what_huffmans_tree_does() {
    check_law(
        (|raw| {
            let counts: Vec<u64> = raw.iter().map(|&count| count.into()).collect();
            let from_tree = Codebook::from_tree(&Tree::from_counts(&counts).unwrap()).unwrap();
            assert_eq!(
                cost(&counts, from_tree.lengths()),
                cost(&counts, Codebook::from_counts(&counts, 32).unwrap().lengths())
            );
        }) as fn(Vec<u16>),
    );
}

#[test]
fn decoding_inverts_encoding_and_loading_inverts_saving() {
    check_law(
        (|raw, picks| {
            let book = Codebook::from_counts(&counts(&raw), 32).unwrap();
            let alphabet = book.tables().symbols();
            let symbols: Vec<u16> = picks
                .iter()
                .filter_map(|pick| alphabet.get(pick % alphabet.len().max(1)).copied())
                .collect();
            let mut bits = book.encode(&symbols).unwrap();
            bits.insert(0, true);
            let loaded = Codebook::from_bytes(&book.to_bytes()).unwrap();
            assert_eq!(loaded, book);
            assert_eq!(loaded.decode(&bits[1..]).unwrap(), symbols);
            assert_eq!(Codebook::from_tree(&book.to_tree()).unwrap(), book);
            assert!(
                book.iter()
                    .all(|(symbol, code)| book.to_tree().path(symbol) == Some(code.to_bitvec()))
            );
        }) as fn(Vec<(u32, u8)>, Vec<usize>),
    );
}

#[test]
fn absent_lengths_borrow_from_the_next() {
    let book = Codebook::from_lengths(&[5, 2, 5, 2, 2, 5, 5, 5, 5, 5, 5]).unwrap();
    let tables = book.tables();
    let rows: Vec<_> = (1..=5)
        .map(|length| (tables.first_index(length).unwrap(), tables.first_code(length).unwrap()))
        .collect();
    assert_eq!(rows, [(0, 0), (0, 0), (3, 0b110), (3, 0b1100), (3, 0b11000)]);
    assert_eq!(tables.symbols(), [1, 3, 4, 0, 2, 5, 6, 7, 8, 9, 10]);
    assert_eq!((tables.first_index(0), tables.first_code(6)), (None, None));
    assert_eq!(
        (tables.decode(0b10111), tables.decode(0b11001), tables.decode(32)),
        (Some((4, 2)), Some((2, 5)), None)
    );
}

#[test]
fn the_largest_alphabet_and_counts_work() {
    let counts: Vec<u64> = (0..1 << 16).map(|symbol| u64::MAX >> (symbol % 64)).collect();
    let symbols: Vec<u16> = (0..=u16::MAX).collect();
    for limit in [16, 32] {
        let book = Codebook::from_counts(&counts, limit).unwrap();
        assert_eq!(book.decode(&book.encode(&symbols).unwrap()).unwrap(), symbols);
    }
    assert!(matches!(Codebook::from_counts(&counts, 15), Err(Error::BadSetting { min: 16, .. })));
    assert!(matches!(Codebook::from_counts(&[1; 65_537], 32), Err(Error::BadSetting { .. })));
}

#[test]
fn invalid_lengths_are_refused() {
    let cause = |lengths: &[u8]| match Codebook::from_lengths(lengths) {
        Err(Error::Corrupt { cause, .. }) => cause,
        other => panic!("{other:?}"),
    };
    assert_eq!(cause(&[1, 1, 1]), Corruption::OversubscribedCode);
    assert_eq!(cause(&[1, 1, 32]), Corruption::OversubscribedCode);
    assert_eq!(cause(&[1, 2]), Corruption::IncompleteCode);
    assert_eq!(cause(&[2]), Corruption::IncompleteCode);
    assert!(matches!(cause(&[1, 33]), Corruption::OutOfRange { value: 33, .. }));
}

#[test]
fn bad_symbols_and_bits_are_refused() {
    let book = Codebook::from_lengths(&[1, 0, 2, 2]).unwrap();
    assert!(matches!(book.encode(&[0u8, 1]), Err(Error::NoCode { offset: 1, symbol: 1, .. })));
    let bits = book.encode(&[0u8, 2]).unwrap();
    assert!(matches!(book.decode(&bits[..2]), Err(Error::Truncated { .. })));
    for lengths in [&[][..], &[1]] {
        let error = Codebook::from_lengths(lengths).unwrap().decode(&bits).unwrap_err();
        assert!(matches!(error, Error::Corrupt { cause: Corruption::UnassignedCode, .. }));
    }
}

#[test]
fn every_damage_to_a_saved_book_is_refused() {
    let saved = Codebook::from_lengths(&[1, 0, 2, 2]).unwrap().to_bytes();
    for bit in 0..saved.len() * 8 {
        let mut bad = saved.clone();
        bad[bit / 8] ^= 1 << (bit % 8);
        assert!(Codebook::from_bytes(&bad).is_err());
        assert!(matches!(Codebook::from_bytes(&saved[..bit / 8]), Err(Error::Truncated { .. })));
    }
    assert!(matches!(
        Codebook::from_bytes(&[&saved[..], &[0]].concat()),
        Err(Error::TrailingData { .. })
    ));
}

#[test]
#[cfg(target_pointer_width = "32")]
fn more_bits_than_a_bit_string_holds_are_an_error() {
    let lengths: Vec<u8> = (1..=32).chain([32]).collect();
    let outcome = Codebook::from_lengths(&lengths).unwrap().encode(&vec![32u8; 16 << 20]);
    assert!(matches!(outcome, Err(Error::Limit { .. })));
}
