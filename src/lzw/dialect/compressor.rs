//! The state machine that writes a dialect.

use super::rules::{Dialect, Order, UNIX_BLOCK_MODE, UNIX_GROUP, Widths};
use crate::bits::{BitOrder, Lsb, Msb, Packer};
use crate::codec::{Buffers, Compress, Flush, Pending, Progress, Status};
use crate::cpu::Tier;
use crate::error::{Error, Result};
use crate::format::UNIX_MAGIC;
use crate::lzw::Numbering;
use crate::lzw::parser::{CodeSink, Parser};
use crate::phrases::WhenFull;

/// Input is coded this much at a time, which bounds the output that may have to wait.
const PIECE_LEN: usize = 16 << 10;
/// Room for a header or a padded clear code, the last codes, and a spill.
const SLACK: usize = 48;

/// Writes the LZW of GIF, TIFF, PDF or `.Z`.
#[derive(Debug)]
pub struct DialectCompressor {
    coder: Coder,
    pending: Pending,
    stage: Stage,
    consumed: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Start,
    Codes,
    Ended,
}

#[derive(Debug)]
struct Coder {
    dialect: Dialect,
    parser: Parser<u32>,
    /// The bits that do not yet make a byte; only the one for the dialect's order is used.
    packers: (Packer<Msb>, Packer<Lsb>),
    tier: Tier,
}

/// One thing to write.
#[derive(Clone, Copy)]
enum Step<'a> {
    Start,
    Data(&'a [u8]),
    End,
}

struct CodeWriter<'a, O> {
    packer: Packer<O>,
    out: &'a mut [u8],
    len: usize,
    widths: Widths,
    is_grouped: bool,
}

impl<O: BitOrder> CodeSink for CodeWriter<'_, O> {
    #[inline(always)]
    fn put(&mut self, code: u32, choices: u32) {
        self.packer.write(code.into(), self.widths.of(choices), self.out, &mut self.len);
    }

    #[inline(always)]
    fn put_clear(&mut self, code: u32, choices: u32, written: u64) {
        self.put(code, choices);
        // Each narrower width has lasted whole groups, so the count since the last clear will do.
        if self.is_grouped {
            (0..(written + 1).wrapping_neg() % UNIX_GROUP).for_each(|_| self.put(0, choices));
        }
    }
}

impl Coder {
    fn write(&mut self, step: Step<'_>, out: &mut [u8]) -> usize {
        let (dialect, (msb, lsb)) = (self.dialect, &mut self.packers);
        match dialect.order() {
            Order::Msb => self.tier.run_on(
                &mut self.parser,
                out,
                #[inline(always)]
                move |parser, out| write_step(dialect, parser, step, msb, out),
            ),
            Order::Lsb => self.tier.run_on(
                &mut self.parser,
                out,
                #[inline(always)]
                move |parser, out| write_step(dialect, parser, step, lsb, out),
            ),
        }
    }
}

#[inline(always)]
fn write_step<O: BitOrder>(
    dialect: Dialect,
    parser: &mut Parser<u32>,
    step: Step<'_>,
    packer: &mut Packer<O>,
    out: &mut [u8],
) -> usize {
    let is_grouped = matches!(dialect, Dialect::Unix { .. });
    let mut writer =
        CodeWriter { packer: *packer, out, len: 0, widths: dialect.widths(), is_grouped };
    match (step, dialect) {
        (Step::Start, Dialect::Unix { max_bits, .. }) => {
            writer.out[..3].copy_from_slice(&[
                UNIX_MAGIC[0],
                UNIX_MAGIC[1],
                UNIX_BLOCK_MODE | max_bits,
            ]);
            writer.len = 3;
        }
        (Step::Start, _) => writer.put(dialect.numbering().literals, parser.choices()),
        (Step::Data(piece), _) => parser.parse(piece, &mut writer),
        (Step::End, _) => {
            parser.cut(&mut writer);
            if let Some(code) = dialect.end_code() {
                writer.put(code, parser.choices());
            }
            writer.packer.pad();
            writer.packer.spill(writer.out, &mut writer.len);
        }
    }
    *packer = writer.packer;
    writer.len
}

impl DialectCompressor {
    pub(super) fn new(dialect: Dialect) -> Self {
        let parser = match dialect {
            Dialect::Gif { .. } => Parser::new(dialect.numbering(), WhenFull::Reset),
            // As libtiff does, so that a reader that widens early never gets to 13 bits.
            Dialect::Tiff | Dialect::Pdf { .. } => {
                Parser::new(Numbering { capacity: 4094, ..dialect.numbering() }, WhenFull::Reset)
            }
            Dialect::Unix { .. } => Parser::new(dialect.numbering(), WhenFull::Adaptive),
        };
        let coder = Coder { dialect, parser, packers: Default::default(), tier: Tier::detect() };
        Self { coder, pending: Pending::default(), stage: Stage::Start, consumed: 0 }
    }

    /// The leading bytes of `piece` that have a code, or an error if not even the first has.
    fn admit<'a>(&self, piece: &'a [u8]) -> Result<&'a [u8]> {
        let literals = self.coder.dialect.numbering().literals;
        if literals >= 256 || u32::from(piece.iter().fold(0, |bits, byte| bits | byte)) < literals {
            return Ok(piece);
        }
        match piece.iter().take_while(|&&byte| u32::from(byte) < literals).count() {
            0 => Err(Error::NoCode {
                offset: self.consumed,
                symbol: piece[0].into(),
                reason: "it is too large for the GIF minimum code size",
            }),
            len => Ok(&piece[..len]),
        }
    }

    fn run(&mut self, io: &mut Buffers<'_>, flush: Flush) -> Result<Status> {
        while self.pending.drain(io) {
            let rest = io.rest();
            let (step, len) = match self.stage {
                Stage::Start => {
                    if let Dialect::Gif { min_code_size } = self.coder.dialect {
                        Error::check_setting(
                            "the GIF minimum code size for encoding",
                            min_code_size.into(),
                            2,
                            8,
                        )?;
                    }
                    self.coder.parser.expect(4096);
                    self.stage = Stage::Codes;
                    (Step::Start, 0)
                }
                Stage::Codes if !rest.is_empty() => {
                    let piece = self.admit(&rest[..rest.len().min(PIECE_LEN)])?;
                    (Step::Data(piece), piece.len())
                }
                Stage::Codes if flush != Flush::Finish => return Ok(Status::NeedsInput),
                Stage::Codes => {
                    self.stage = Stage::Ended;
                    (Step::End, 0)
                }
                Stage::Ended if rest.is_empty() => return Ok(Status::Done),
                Stage::Ended => return Err(Error::Finished),
            };
            io.consumed += len;
            self.consumed += len as u64;
            self.pending.emit(io, 2 * len + len / 16 + SLACK, |out| self.coder.write(step, out));
        }
        Ok(Status::NeedsOutput)
    }
}

impl Compress for DialectCompressor {
    fn compress(&mut self, input: &[u8], output: &mut [u8], flush: Flush) -> Result<Progress> {
        let mut io = Buffers::new(input, output);
        let outcome = self.run(&mut io, flush);
        io.report(outcome)
    }

    fn reset(&mut self) {
        self.coder.parser.reset();
        self.coder.packers = Default::default();
        (self.stage, self.consumed) = (Stage::Start, 0);
        self.pending.clear();
    }
}
