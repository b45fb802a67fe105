//! Seeded data of kinds that people compress, and that are unlike text.

use fastrand::Rng;

/// Adds the record with this index. The number is state that is kept between records.
type Record = fn(&mut Vec<u8>, &mut Rng, usize, &mut u64);

const KINDS: [(&str, Record); 9] = [
    ("sorted ids", |data, rng, _, id| {
        *id += 1 + rng.u64(..5).saturating_sub(2);
        data.extend((*id as u32).to_le_bytes());
    }),
    ("counting floats", |data, _, index, _| data.extend((index as f32).to_le_bytes())),
    ("timestamps", |data, rng, _, time| {
        *time += 1_000 * (rng.u64(..200) >> rng.u32(..4));
        data.extend((*time + (1 << 50)).to_le_bytes());
    }),
    ("prices", |data, rng, _, cents| {
        *cents = *cents + rng.u64(..19) - 9;
        data.extend((*cents as f64 / 100.0).to_le_bytes());
    }),
    ("log lines", |data, rng, index, _| data.extend(log_line(rng, index).bytes())),
    ("table", |data, rng, index, _| {
        let (side, value) =
            (rng.choice(["N", "E", "S", "W"]).unwrap(), rng.u32(..999) + rng.u32(..999));
        data.extend(format!("{index},2026-03-{:02},{side},{value}\r\n", index / 300).bytes());
    }),
    ("flat image", |data, rng, index, _| {
        const ROW: usize = 1_500;
        match index {
            0 => data.extend([0xF0, 0xF4, 0xF8].repeat(ROW / 3)),
            _ => data.extend_from_within(data.len() - ROW..),
        }
        if rng.u8(..5) == 0 {
            let (start, colour) =
                (data.len() - ROW + 3 * rng.usize(..400), rng.u32(..).to_le_bytes());
            let stroke = &mut data[start..][..3 * rng.usize(..100)];
            stroke.chunks_mut(3).for_each(|pixel| pixel.copy_from_slice(&colour[..3]));
        }
    }),
    ("small differences", |data, rng, _, _| {
        data.push((0..5).fold(251, |sum: u8, _| sum.wrapping_add(rng.u8(..3))));
    }),
    ("sparse pages", |data, rng, index, _| {
        data.extend((0..rng.usize(..300)).map(|_| rng.u8(..)));
        data.resize(4_096 * (index + 1), 0);
    }),
];

pub fn log_line(rng: &mut Rng, index: usize) -> String {
    let path =
        rng.choice(["orders/list", "orders/get", "carts/put", "items/get", "search"]).unwrap();
    let (level, status) = if rng.u8(..10) == 0 { ("warn", 404) } else { ("info", 200) };
    format!(
        "{{\"time\":\"12:{:02}:{:02}.{:03}\",\"level\":\"{level}\",\"path\":\"/api/{path}\",\"status\":{status},\"trace\":\"{:08x}\"}}\n",
        index / 600 % 60,
        index / 10 % 60,
        rng.u32(..1_000),
        rng.u32(..),
    )
}

/// `len` bytes of each kind, with its name.
pub fn every_kind(len: usize) -> impl Iterator<Item = (&'static str, Vec<u8>)> {
    let generated = KINDS.into_iter().map(move |(name, record)| {
        let (mut data, mut rng, mut state, mut index) = (Vec::new(), Rng::with_seed(1), 1 << 20, 0);
        while data.len() < len {
            record(&mut data, &mut rng, index, &mut state);
            index += 1;
        }
        data.truncate(len);
        (name, data)
    });
    generated.chain([("text", super::data::text(len, 1))])
}
