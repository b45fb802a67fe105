//! One stream out of pieces that are compressed apart.
//!
//! Each piece is raw DEFLATE with the end of the one before as its dictionary, and all but the last
//! end in a sync flush. Put end to end, they are ordinary DEFLATE.

use super::super::encode::Tuning;
use super::super::symbols::WINDOW;
use super::{Checksum, DeflateCompressor, Dictionary, Wrapper};
use crate::codec::Cancellation;
use alloc::vec::Vec;

pub(crate) struct Pieces {
    wrapper: Wrapper,
    tuning: Tuning,
    checksum: Checksum,
    /// At least the last window of the data, if there is so much.
    history: Vec<u8>,
}

impl Pieces {
    pub(in super::super) fn new(wrapper: Wrapper, tuning: Tuning) -> Self {
        Self { checksum: wrapper.checksum(), wrapper, tuning, history: Vec::new() }
    }

    /// Starts a stream.
    pub fn header(&mut self) -> Vec<u8> {
        self.checksum = self.wrapper.checksum();
        self.history = self.wrapper.dictionary().to_vec();
        self.wrapper.header(self.tuning)
    }

    pub fn record(&mut self, data: &[u8]) {
        self.checksum.update(data);
        if self.history.len() > 2 * WINDOW {
            self.history.drain(..self.history.len() - WINDOW);
        }
        self.history.extend_from_slice(&data[data.len().saturating_sub(WINDOW)..]);
    }

    pub fn next_compressor(&self, cancellation: Cancellation) -> DeflateCompressor {
        let history = &self.history[self.history.len().saturating_sub(WINDOW)..];
        let mut compressor =
            DeflateCompressor::new(Wrapper::Raw(Some(Dictionary::new(history))), self.tuning);
        compressor.cancellation = cancellation;
        compressor
    }

    pub fn trailer(&self) -> Vec<u8> {
        self.checksum.trailer()[..self.wrapper.trailer_len()].to_vec()
    }
}
