//! `LzHuff` and zstd, each with a dictionary of its own training.

use crate::contender::{Contender, Kept};
use crate::zstd::Zstd;
use huffziv::{Bare, Dictionary, Level, LzHuff};

const DICTIONARY_LEN: usize = 16 << 10;
const LEVEL: u32 = 3;

#[derive(Default)]
pub struct TrainedLzHuff(Option<Kept<Bare<LzHuff>>>);

impl Contender for TrainedLzHuff {
    fn train(&mut self, samples: &[&[u8]]) {
        let dictionary = Dictionary::train(samples, DICTIONARY_LEN).unwrap();
        self.0 = Some(Kept::new(
            LzHuff::new(Level::new(LEVEL).unwrap()).with_trained(&dictionary).bare(),
        ));
    }

    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        self.0.as_mut().unwrap().encode(input, output)
    }

    fn decode(&mut self, input: &[u8], output: &mut [u8]) {
        self.0.as_mut().unwrap().decode(input, output);
    }
}

#[derive(Default)]
pub struct TrainedZstd(Option<Zstd>);

impl Contender for TrainedZstd {
    fn train(&mut self, samples: &[&[u8]]) {
        let sizes: Vec<usize> = samples.iter().map(|sample| sample.len()).collect();
        let mut dictionary = Vec::with_capacity(DICTIONARY_LEN);
        // It refuses too few samples, and then goes without.
        let _ = zstd_safe::train_from_buffer(&mut dictionary, &samples.concat(), &sizes);
        self.0 = Some(Zstd::unchecked(LEVEL as i32).with_dictionary(&dictionary));
    }

    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        self.0.as_mut().unwrap().encode(input, output)
    }

    fn decode(&mut self, input: &[u8], output: &mut [u8]) {
        self.0.as_mut().unwrap().decode(input, output);
    }
}
