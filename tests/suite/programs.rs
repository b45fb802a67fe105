//! Other programs read what we write, and we read what they write. `.ci/run` installs them.

use crate::support::data::{letters, mixed, noise, text};
use huffziv::{Codec, Deflate, Gzip, Level, PdfLzw, TiffLzw, UnixCompress, Zlib};
use std::fmt::Write;
use std::process::Command;

/// Runs `command` in a folder where `input` is the file `in` and also standard input. Returns the
/// file `out` if it makes one, or else standard output.
fn run(command: &[&str], input: &[u8]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in"), input).unwrap();
    let stdin = std::fs::File::open(folder.path().join("in")).unwrap();
    let output = Command::new(command[0])
        .args(&command[1..])
        .current_dir(&folder)
        .stdin(stdin)
        .output()
        .expect(command[0]);
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    std::fs::read(folder.path().join("out")).unwrap_or(output.stdout)
}

/// The last changes its character often enough to clear a dictionary of any size.
fn inputs() -> [Vec<u8>; 4] {
    let changing = [text(900_000, 1), noise(200_000, 1), letters(900_000, 5, 1), mixed(900_000, 1)];
    [vec![7], (0..254).collect(), vec![0; 300_000], changing.concat()]
}

#[test]
#[ignore = "needs compress and gzip"]
fn unix_compress() {
    for data in inputs().into_iter().chain([vec![]]) {
        for bits in 10..=16 {
            let codec = UnixCompress::default().with_max_bits(bits).unwrap();
            let ours = codec.compress(&data).unwrap();
            assert!(
                run(&["compress", "-d", "-c"], &ours) == data
                    && run(&["gzip", "-d"], &ours) == data
            );
            assert!(
                codec
                    .decompress(&run(&["compress", "-c", "-f", &format!("-b{bits}")], &data))
                    .unwrap()
                    == data
            );
        }
    }
}

/// A grey image of one row, in one strip that follows the eight bytes of the header.
fn tiff_file(width: usize, compression: u32, strip: &[u8]) -> Vec<u8> {
    let padded = strip.len().next_multiple_of(2);
    let mut file = [&b"II*\0"[..], &(8 + padded as u32).to_le_bytes(), strip].concat();
    file.resize(8 + padded, 0);
    let fields = [
        (256u16, width as u32),
        (257, 1),
        (258, 8),
        (259, compression),
        (262, 1),
        (273, 8),
        (278, 1),
        (279, strip.len() as u32),
    ];
    file.extend((fields.len() as u16).to_le_bytes());
    for (tag, value) in fields {
        file.extend([&tag.to_le_bytes()[..], &[4, 0, 1, 0, 0, 0], &value.to_le_bytes()].concat());
    }
    file.extend([0; 4]);
    file
}

#[test]
#[ignore = "needs tiffcp"]
fn libtiff() {
    for data in inputs() {
        let ours = tiff_file(data.len(), 5, &TiffLzw::default().compress(&data).unwrap());
        assert!(run(&["tiffcp", "-c", "none", "in", "out"], &ours)[8..].starts_with(&data));
        let theirs = run(&["tiffcp", "-c", "lzw", "in", "out"], &tiff_file(data.len(), 1, &data));
        assert!(TiffLzw::default().decompress(&theirs[8..]).unwrap() == data);
    }
}

/// A document with no pages, whose object 3 is the stream.
fn pdf_file(stream: &[u8], early_change: u8) -> Vec<u8> {
    let head = format!(
        "<</Length {}/Filter/LZWDecode/DecodeParms<</EarlyChange {early_change}>>>>\nstream\n",
        stream.len()
    );
    let objects = [
        &b"<</Type/Catalog/Pages 2 0 R>>"[..],
        b"<</Type/Pages/Kids[]/Count 0>>",
        &[head.as_bytes(), stream, b"\nendstream"].concat(),
    ];
    let (mut file, mut table) =
        (b"%PDF-1.4\n".to_vec(), "xref\n0 4\n0000000000 65535 f \n".to_owned());
    for (number, object) in (1..).zip(objects) {
        writeln!(table, "{:010} 00000 n ", file.len()).unwrap();
        file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    write!(table, "trailer\n<</Size 4/Root 1 0 R>>\nstartxref\n{}\n%%EOF\n", file.len()).unwrap();
    [file, table.into_bytes()].concat()
}

#[test]
#[ignore = "needs qpdf"]
fn qpdf() {
    for data in inputs() {
        for early_change in [0, 1] {
            let stream =
                PdfLzw::default().with_early_change(early_change == 1).compress(&data).unwrap();
            assert!(
                run(
                    &["qpdf", "--show-object=3", "--filtered-stream-data", "in"],
                    &pdf_file(&stream, early_change)
                ) == data
            );
        }
    }
}

#[test]
#[ignore = "needs gzip"]
fn gzip() {
    for data in inputs().into_iter().chain([vec![]]) {
        for level in 1..=9 {
            let codec = Gzip::new(Level::new(level).unwrap())
                .with_header(crate::deflate::full_header())
                .unwrap();
            assert!(run(&["gzip", "-d"], &codec.compress(&data).unwrap()) == data);
            assert!(
                codec.decompress(&run(&["gzip", "-c", &format!("-{level}"), "in"], &data)).unwrap()
                    == data
            );
        }
    }
}

#[test]
#[ignore = "needs python3"]
fn python_zlib() {
    fn exchange(codec: impl Codec, level: u32, options: &str, data: &[u8]) {
        let python = |object: String, method: &str, input: &[u8]| {
            let script = format!(
                "import sys, zlib; z = zlib.{object}; sys.stdout.buffer.write(z.{method}(sys.stdin.buffer.read()) + z.flush()); assert getattr(z, 'eof', True)"
            );
            run(&["python3", "-c", &script], input)
        };
        assert!(
            python(
                format!("decompressobj({options})"),
                "decompress",
                &codec.compress(data).unwrap()
            ) == data
        );
        assert!(
            codec
                .decompress(&python(format!("compressobj({level}, {options})"), "compress", data))
                .unwrap()
                == data
        );
    }
    let data = [&b"the dictionary"[..], &mixed(600_000, 2)].concat();
    for number in 1..=9 {
        let level = Level::new(number).unwrap();
        exchange(Deflate::new(level), number, "wbits=-15", &data);
        exchange(Zlib::new(level), number, "wbits=15", &data);
        exchange(
            Zlib::new(level).with_dictionary(b"in the dictionary"),
            number,
            "zdict=b'in the dictionary'",
            &data,
        );
    }
}

/// A reader that gives one byte at a time has nothing but its window to copy from.
#[test]
#[ignore = "needs python3"]
fn python_zlib_with_small_windows() {
    let data = [mixed(60_000, 3), text(40_000, 3)].concat();
    let inflate = |options: String, packed: &[u8]| {
        let script = format!(
            "import sys, zlib\nz = zlib.decompressobj({options}); rest = sys.stdin.buffer.read()\n\
             while not z.eof: sys.stdout.buffer.write(z.decompress(rest, 1)); rest = z.unconsumed_tail"
        );
        run(&["python3", "-c", &script], packed)
    };
    for (bits, level) in
        (9..=15).zip([Level::FAST, Level::DEFAULT, Level::ULTRA].into_iter().cycle())
    {
        let zlib = Zlib::new(level).with_window(1 << bits).unwrap();
        assert!(inflate(format!("{bits}"), &zlib.compress(&data).unwrap()) == data);
        let raw = Deflate::new(level).with_window(1 << bits).unwrap().with_dictionary(b"e te ate");
        assert!(inflate(format!("-{bits}, b'e te ate'"), &raw.compress(&data).unwrap()) == data);
    }
}
