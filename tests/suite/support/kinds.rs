//! Seeded data of kinds that people compress, and that are unlike text.

use fastrand::Rng;

/// Adds the record with this index. The number is state that is kept between records.
type Record = fn(&mut Vec<u8>, &mut Rng, usize, &mut u64);

const KINDS: [(&str, Record); 13] = [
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
    ("numbered lines", |data, _, index, _| data.extend(format!("{index}\n").bytes())),
    ("structs", |data, rng, index, time| {
        *time += 250 + rng.u64(..9);
        data.extend((index as u32).to_le_bytes());
        data.extend([rng.u8(..4), 0, 7, 0]);
        data.extend((20.0 + rng.f32()).to_le_bytes());
        data.extend(time.to_le_bytes());
    }),
    ("gene reads", |data, rng, index, _| {
        data.extend(format!("@read.{index}\n").bytes());
        data.extend((0..100).map(|_| b"ACGT"[rng.usize(..4)]));
        data.extend(b"\n+\n");
        data.extend((0..100).map(|_| b"FFFFFFFF:,"[rng.usize(..10)]));
        data.push(b'\n');
    }),
    ("sound", |data, rng, _, state| {
        // A spring that noise drives: its position and its speed.
        let (position, speed) = (*state as i32, (*state >> 32) as i32);
        let speed = speed - speed / 256 - position / 512 + rng.i32(-2_000..=2_000);
        *state = u64::from((position + speed) as u32) | u64::from(speed as u32) << 32;
        data.extend((((position + speed) >> 8) as i16 + rng.i16(0..20)).to_le_bytes());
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
