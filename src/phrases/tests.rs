//! The trie under collisions and eviction.

use super::{Phrase, Trie};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

#[test]
fn a_crowded_trie_agrees_with_a_map_through_growth_and_replacement() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut trie = Trie::<u32>::default();
    let mut known = BTreeMap::new();
    let mut keys = Vec::from([(0, 0)]);
    for _ in 0..60_000 {
        trie.reserve(keys.len() + 1);
        let key = (rng.u8(..), rng.u8(..64));
        let mut edges = trie.edges();
        match edges.child(Phrase::literal(key.0), key.1) {
            Ok(phrase) => assert_eq!(known.get(&key), Some(&phrase.code)),
            Err(vacancy) => {
                let code = if keys.len() < 4_095 { keys.len() } else { rng.usize(1..keys.len()) };
                if code == keys.len() {
                    edges.insert(vacancy, code as u32);
                    keys.push(key);
                } else {
                    edges.replace(vacancy, code as u32);
                    known.remove(&core::mem::replace(&mut keys[code], key));
                }
                assert_eq!(known.insert(key, code as u32), None);
            }
        }
    }
}
