//! Trained preset dictionaries.

mod saved;
mod select;

use crate::error::{Error, Result};
use crate::lzhuff::{CodeLengths, Codes, learn_codes};
use crate::matching::MAX_WINDOW;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use select::Selector;

/// A longer sample counts as several. A dictionary matters little further into a message.
const MAX_MESSAGE_LEN: usize = 16 << 10;
/// Training reads about this many bytes of the samples, spread evenly, and at most `MAX_MESSAGES`.
const MAX_READ_LEN: usize = 24 << 20;
const MAX_MESSAGES: usize = 1 << 18;
/// Training compresses this many bytes to judge a dictionary.
const JUDGED_LEN: usize = 1 << 20;
/// Each of these lengths of a piece is tried.
const PIECE_LENS: [usize; 4] = [32, 96, 320, 1024];

/// A preset dictionary for small messages, trained on samples of them.
///
/// It has *content*, strings that matches can refer to, and Huffman *codes* for [`LzHuff`](crate::LzHuff).
/// The reader needs the same dictionary as the writer, so keep it with the data, by
/// [`to_bytes`](Self::to_bytes).
///
/// ```
/// use huffziv::{Codec, Dictionary, LzHuff, Zlib};
///
/// let line = |id: u32| format!(r#"{{"id":{id},"status":"delivered","carrier":"pigeon"}}"#);
/// let lines: Vec<String> = (0..500).map(line).collect();
/// let samples: Vec<&[u8]> = lines.iter().map(|line| line.as_bytes()).collect();
/// let dictionary = Dictionary::train(&samples, 4096)?;
///
/// let codec = LzHuff::default().with_trained(&dictionary).bare();
/// let packed = codec.compress(line(777).as_bytes())?;
/// assert!(packed.len() < 16);
/// assert_eq!(codec.decompress(&packed)?, line(777).as_bytes());
///
/// // The content alone suits any codec that takes a preset.
/// let zlib = Zlib::default().with_dictionary(dictionary.content());
/// # Ok::<(), huffziv::Error>(())
/// ```
#[doc(alias("CDict", "DDict", "EncoderDictionary", "DecoderDictionary"))]
#[derive(Clone, PartialEq, Eq)]
pub struct Dictionary {
    pub(crate) content: Arc<[u8]>,
    lengths: Arc<CodeLengths>,
    pub(crate) codes: Arc<Codes>,
}

impl Dictionary {
    /// Learns a dictionary with up to `max_len` bytes of content. The same samples give the same one.
    ///
    /// Each sample is one message. A hundred times as many bytes as `max_len` are plenty, and 16 KiB is
    /// a good length; `Zlib` uses only the last 32 KiB. Few or uniform samples give shorter content. Of
    /// more than 24 MiB an even spread is read, so that it takes seconds and under 64 MiB of memory,
    /// besides the content.
    ///
    /// # Errors
    ///
    /// Fails if the samples have no bytes, or `max_len` is above 64 MiB.
    #[doc(alias = "from_samples")]
    pub fn train(samples: &[&[u8]], max_len: usize) -> Result<Self> {
        Error::check_setting("the length of a dictionary", max_len as u64, 0, MAX_WINDOW as u64)?;
        let all = || samples.iter().flat_map(|sample| sample.chunks(MAX_MESSAGE_LEN));
        let (count, len) = all()
            .fold((0usize, 0u64), |(count, len), message| (count + 1, len + message.len() as u64));
        Error::check_setting("the total length of the samples", len, 1, u64::MAX)?;
        let step = (len.div_ceil(MAX_READ_LEN as u64) as usize).max(count.div_ceil(MAX_MESSAGES));
        let messages: Vec<&[u8]> = spread(all(), step).collect();

        // Messages that the content was cut from would flatter it, so one in eight is kept to judge by.
        let (mut taught, mut judged) = (Vec::new(), Vec::new());
        for (index, &message) in messages.iter().enumerate() {
            if scrambled(index).is_multiple_of(8) && messages.len() >= 64 {
                &mut judged
            } else {
                &mut taught
            }
            .push(message);
        }
        let judged = if judged.is_empty() { &taught } else { &judged };
        let step = judged.iter().map(|message| message.len()).sum::<usize>().div_ceil(JUDGED_LEN);
        let selector = Selector::new(&taught);
        let trials = PIECE_LENS.into_iter().map(|piece_len| {
            let content = selector.select(piece_len, max_len);
            (learn_codes(&content, spread(judged.iter().copied(), step)), content)
        });
        let ((lengths, _), content) =
            trials.min_by_key(|((_, bits), _)| *bits).expect("there are several trials");
        Ok(Self::new(&content, lengths).expect("learned codes are complete"))
    }

    fn new(content: &[u8], lengths: CodeLengths) -> Option<Self> {
        Some(Self {
            content: content.into(),
            codes: Arc::new(Codes::new(&lengths)?),
            lengths: Arc::new(lengths),
        })
    }

    /// The strings, the most useful last. They suit the `with_dictionary` of any codec.
    pub fn content(&self) -> &[u8] {
        &self.content
    }
}

/// A number that falls into no rhythm with samples that take turns.
fn scrambled(index: usize) -> usize {
    ((index as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 33) as usize
}

/// The first of the `items`, and about one in `step` of the others.
fn spread<T>(items: impl Iterator<Item = T>, step: usize) -> impl Iterator<Item = T> {
    items
        .enumerate()
        .filter_map(move |(index, item)| scrambled(index).is_multiple_of(step).then_some(item))
}

impl fmt::Debug for Dictionary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dictionary")
            .field("content_len", &self.content.len())
            .finish_non_exhaustive()
    }
}
