//! Learns the Huffman codes of a trained dictionary from sample messages.

use super::adapt::Parser;
use super::arrays::Arrays;
use super::codes::CodeLengths;
use super::fields::{Array, COUNT_ESCAPE, Distance, LENGTH_ESCAPE, LiteralForm, MIN_MATCH};
use super::levels::params;
use super::sequences::{Parse, Sequences};
use crate::cpu::Tier;
use crate::huffman::Codebook;
use crate::huffman::lengths::LengthFinder;
use crate::level::Level;
use crate::window::Settings;

/// Distances that reach so far past the dictionary get a code, whether they were seen or not.
const MESSAGE_REACH: usize = 16 << 10;

/// The best codes for `messages` after the dictionary `content`, and the bits that they then take.
pub(crate) fn learn_codes<'a>(
    content: &[u8],
    messages: impl Iterator<Item = &'a [u8]>,
) -> (CodeLengths, u64) {
    let level = Level::new(3).expect("3 is a level");
    let settings = Settings::new(level, 1 << params(level).window_log).with_dictionary(content);
    let (mut parser, mut data) =
        (Parser::new(&settings, None, Tier::detect()), settings.preset_bytes().to_vec());
    let (start, mut sequences, mut fields) = (data.len(), Sequences::default(), Arrays::default());
    let (mut counts, mut bits) = ([[0u32; 256]; Array::COUNT], 0);
    for message in messages {
        data.truncate(start);
        data.extend_from_slice(message);
        parser.reset();
        sequences.0.clear();
        parser.parse(&data, start, false, &mut sequences);
        fields.fill(
            Parse { data: &data, start, sequences: &sequences.0 },
            LiteralForm::Plain,
            Tier::detect(),
        );
        let (_, more) = fields.estimate_bits();
        let totals = counts.as_flattened_mut().iter_mut();
        totals.zip(more.as_flattened()).for_each(|(total, count)| *total += count);
        bits += fields.uncoded_bits() as u64;
    }

    let farthest = usize::from(Distance::of((start + MESSAGE_REACH) as u32).code | 7);
    let possible = [
        0..=255,
        0..=255,
        COUNT_ESCAPE.into()..=255,
        usize::from(LENGTH_ESCAPE) + MIN_MATCH..=255,
        0..=farthest,
    ];
    let (mut lengths, mut finder) = ([[0; 256]; Array::COUNT], LengthFinder::<u32>::default());
    for ((counts, lengths), possible) in counts.iter().zip(&mut lengths).zip(possible) {
        let mut weights = *counts;
        weights[possible].iter_mut().for_each(|weight| *weight += 1);
        finder.find(&weights, Codebook::FAST_LENGTH, lengths);
        bits += counts
            .iter()
            .zip(*lengths)
            .map(|(&count, length)| u64::from(count) * u64::from(length))
            .sum::<u64>();
    }
    (lengths, bits)
}
