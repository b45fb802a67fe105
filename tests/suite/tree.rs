//! Huffman trees and their serialisation.

use crate::codebook::counts;
use crate::support::check_law;
use huffziv::bits::BitString;
use huffziv::huffman::Tree;
use huffziv::{Codebook, Corruption, Error, Histogram};

fn bit_string(text: &str) -> BitString {
    text.bytes().filter(|&digit| digit != b' ').map(|digit| digit == b'1').collect()
}

#[test]
fn the_serialisation_is_pre_order() {
    let tree = Tree::from_counts(Histogram::of(b"AAAABBC").counts()).unwrap();
    assert_eq!(tree.to_bits(8).unwrap(), bit_string("0 0 1 01000011 1 01000010 1 01000001"));
    assert_eq!(tree.path(b'B'.into()), Some(bit_string("01")));
    assert_eq!(tree.path(b'D'.into()), None);
    assert!(matches!(tree.to_bits(6), Err(Error::BadSetting { min: 7, .. })));
}

#[test]
fn loading_inverts_saving_and_every_cut_is_refused() {
    check_law(
        (|raw, cut| {
            let tree = Tree::from_counts(&counts(&raw)).unwrap();
            let bits = tree.to_bits(9).unwrap();
            assert_eq!(Tree::from_bits(&bits, 9).unwrap(), tree);
            assert!(tree.leaves().all(|(symbol, depth)| tree.path(symbol).unwrap().len() == depth));
            if !bits.is_empty() {
                assert!(matches!(
                    Tree::from_bits(&bits[..1 + cut % (bits.len() - 1)], 9),
                    Err(Error::Truncated { .. })
                ));
            }
        }) as fn(Vec<(u32, u8)>, usize),
    );
}

#[test]
fn invalid_trees_are_refused() {
    let load = |text: &str| Tree::from_bits(&bit_string(text), 2).unwrap_err();
    assert!(matches!(
        load("0 1 10 1 10"),
        Error::Corrupt { cause: Corruption::DuplicateSymbol { symbol: 2 }, .. }
    ));
    assert!(load("0 1 10 1 11 0").to_string().contains("follow the end"));
    assert!(load(&"0".repeat(1_000)).to_string().contains("more nodes"));
}

#[test]
fn the_deepest_tree_needs_no_stack() {
    let spine: String = (0..u16::MAX).map(|symbol| format!("01{symbol:016b}")).collect();
    let tree = Tree::from_bits(&bit_string(&(spine + &"1".repeat(17))), 16).unwrap();
    assert_eq!(tree.path(u16::MAX).unwrap().len(), 65_535);
    assert!(matches!(Codebook::from_tree(&tree), Err(Error::BadSetting { value: 33, .. })));
}
