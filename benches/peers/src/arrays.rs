//! Arrays of numbers: `LzHuff`, which finds their layout, beside peers that are given it.

use crate::Input;
use crate::contender::{Contender, Kept};
use crate::measure::{Score, race};
use crate::zstd::Zstd;
use huffziv::{Level, LzHuff};
use pco::standalone::{simple_compress_into, simple_decompress_into};
use std::time::{Duration, Instant};

const LEVEL: u32 = 3;

pub fn print_table(inputs: &[Input], rounds: usize) -> Result<(), String> {
    let typed_peers = inputs.iter().map(typed_peers).collect::<Result<Vec<_>, _>>()?;
    println!("zstd has its ratio and MB/s; the others have size, encode and decode over zstd's.\n");
    println!("| File | Type | zstd {LEVEL} | lzhuff:{LEVEL} | zstd {LEVEL}, shuffled | pco |");
    println!("|---|---|---|---|---|---|");
    for (input, [mut shuffled, mut pco]) in inputs.iter().zip(typed_peers) {
        let mut ours = Kept::new(LzHuff::new(Level::new(LEVEL).unwrap()));
        let [zstd, others @ ..] = race(
            [&mut Zstd::new(LEVEL as i32), &mut ours, &mut *shuffled, &mut *pco],
            &[&input.data],
            rounds,
        );
        let cell = |score: Score| {
            format!(
                "{:.3}, {:.2}×, {:.2}×",
                score.packed as f64 / zstd.packed as f64,
                score.encode_speed() / zstd.encode_speed(),
                score.decode_speed() / zstd.decode_speed(),
            )
        };
        println!(
            "| `{}` | {} | {:.2}, {:.0}, {:.0} | {} |",
            input.name,
            input.number_type,
            zstd.ratio(),
            zstd.encode_speed(),
            zstd.decode_speed(),
            others.map(cell).join(" | "),
        );
    }
    Ok(())
}

/// zstd on shuffled bytes, and pco, for the type of `input`.
fn typed_peers(input: &Input) -> Result<[Box<dyn Contender>; 2], String> {
    let name = input.number_type.trim_end_matches("be");
    let is_big_endian = name != input.number_type;
    macro_rules! choose {
        ($($number:ident)*) => {
            match name {
                $(stringify!($number) => Ok([
                    Box::new(Shuffled::<{ size_of::<$number>() }>::new()),
                    Box::new(match is_big_endian {
                        true => Pco::new($number::from_be_bytes, $number::to_be_bytes),
                        false => Pco::new($number::from_le_bytes, $number::to_le_bytes),
                    }),
                ]),)*
                _ => Err(format!("{}: give one of {:?} after a colon", input.name, [$(stringify!($number)),*])),
            }
        };
    }
    choose!(u16 i16 u32 i32 f32 u64 i64 f64)
}

/// zstd behind the shuffle filter of HDF5 and Parquet: the first bytes of all numbers, then the second
/// bytes, and so on. The byte order only changes the order of those planes, so it is not needed.
struct Shuffled<const WIDTH: usize> {
    zstd: Zstd,
    planes: Vec<u8>,
}

impl<const WIDTH: usize> Shuffled<WIDTH> {
    fn new() -> Self {
        Self { zstd: Zstd::new(LEVEL as i32), planes: Vec::new() }
    }
}

impl<const WIDTH: usize> Contender for Shuffled<WIDTH> {
    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let (numbers, tail) = input.as_chunks::<WIDTH>();
        self.planes.clear();
        for plane in 0..WIDTH {
            // A shift of the whole number vectorises, where a load of one byte does not.
            self.planes.extend(numbers.iter().map(|number| {
                let mut word = [0; 8];
                word[..WIDTH].copy_from_slice(number);
                (u64::from_le_bytes(word) >> (8 * plane)) as u8
            }));
        }
        self.planes.extend_from_slice(tail);
        self.zstd.encode(&self.planes, output)
    }

    fn decode(&mut self, input: &[u8], output: &mut [u8]) {
        self.planes.resize(output.len(), 0);
        self.zstd.decode(input, &mut self.planes);
        let (numbers, tail) = output.as_chunks_mut::<WIDTH>();
        let count = numbers.len();
        let planes: [&[u8]; WIDTH] =
            std::array::from_fn(|plane| &self.planes[plane * count..][..count]);
        for (index, number) in numbers.iter_mut().enumerate() {
            *number = std::array::from_fn(|plane| planes[plane][index]);
        }
        tail.copy_from_slice(&self.planes[WIDTH * count..]);
    }
}

/// pco at its default level, which has no checksum. Bytes after the last whole number are stored.
struct Pco<T, const WIDTH: usize> {
    from_bytes: fn([u8; WIDTH]) -> T,
    to_bytes: fn(T) -> [u8; WIDTH],
    numbers: Vec<T>,
    /// Its users hold typed slices, so the conversion from and to bytes does not count.
    conversion_time: Duration,
}

impl<T, const WIDTH: usize> Pco<T, WIDTH> {
    fn new(from_bytes: fn([u8; WIDTH]) -> T, to_bytes: fn(T) -> [u8; WIDTH]) -> Self {
        Self { from_bytes, to_bytes, numbers: Vec::new(), conversion_time: Duration::ZERO }
    }
}

impl<T: pco::data_types::Number, const WIDTH: usize> Contender for Pco<T, WIDTH> {
    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let (start, capacity) = (Instant::now(), output.len());
        let (numbers, tail) = input.as_chunks::<WIDTH>();
        self.numbers.clear();
        self.numbers.extend(numbers.iter().copied().map(self.from_bytes));
        self.conversion_time += start.elapsed();
        let rest = simple_compress_into(&self.numbers, &Default::default(), output).unwrap();
        rest[..tail.len()].copy_from_slice(tail);
        capacity - rest.len() + tail.len()
    }

    fn decode(&mut self, input: &[u8], output: &mut [u8]) {
        let (numbers, tail) = output.as_chunks_mut::<WIDTH>();
        let (packed, stored) = input.split_at(input.len() - tail.len());
        tail.copy_from_slice(stored);
        self.numbers.resize(numbers.len(), T::default());
        simple_decompress_into(packed, &mut self.numbers).unwrap();
        let start = Instant::now();
        for (bytes, number) in numbers.iter_mut().zip(&mut self.numbers) {
            *bytes = (self.to_bytes)(std::mem::take(number));
        }
        self.conversion_time += start.elapsed();
    }

    fn take_untimed(&mut self) -> Duration {
        std::mem::take(&mut self.conversion_time)
    }
}
