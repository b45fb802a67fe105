//! Loading codebooks, code lengths and trees from any bytes.
#![no_main]

use huffziv::Codebook;
use huffziv::bitvec::{order::Msb0, view::BitView};
use huffziv::huffman::Tree;
use huffziv_fuzz::Choices;

fn check(book: &Codebook, bytes: &[u8]) {
    assert_eq!(&Codebook::from_bytes(&book.to_bytes()).unwrap(), book);
    assert_eq!(&Codebook::from_tree(&book.to_tree()).unwrap(), book);
    if let Ok(symbols) = book.decode(bytes.view_bits()) {
        assert_eq!(book.encode(&symbols).unwrap(), bytes.view_bits::<Msb0>());
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut choices = Choices(input);
    let (kind, setting) = (choices.byte(), choices.byte());
    let bytes = choices.0;
    let book = match kind % 4 {
        0 => Codebook::from_bytes(bytes),
        1 => Codebook::from_lengths(bytes),
        2 => Codebook::from_counts(
            &bytes
                .iter()
                .map(|&byte| u64::from(byte).wrapping_shl(byte.into()))
                .collect::<Vec<_>>(),
            setting % 34,
        ),
        _ => {
            let bits = &bytes.view_bits::<Msb0>()
                [..(8 * bytes.len()).saturating_sub(usize::from(setting >> 5))];
            let Ok(tree) = Tree::from_bits(bits, u32::from(setting % 32)) else { return };
            assert_eq!(tree.to_bits(u32::from(setting % 32)).unwrap(), bits);
            Codebook::from_tree(&tree)
        }
    };
    book.iter().for_each(|book| check(book, bytes));
});
