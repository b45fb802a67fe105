//! Runs the `huffziv` command.
#![cfg(unix)]

use huffziv::{Codec, Gzip, GzipHeader, Lz77, Zlib};
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::{ffi::OsStrExt, fs::PermissionsExt, process::ExitStatusExt};
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};
use std::time::{Duration, SystemTime};

fn sample() -> Vec<u8> {
    (0..60_000u64)
        .flat_map(|number| format!("{} ", number * number % 99_991).into_bytes())
        .collect()
}

/// A folder that starts with the file `a`.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.put("a", &sample());
        folder
    }

    fn path(&self, name: impl AsRef<OsStr>) -> PathBuf {
        self.0.path().join(name.as_ref())
    }

    fn put(&self, name: impl AsRef<OsStr>, data: &[u8]) {
        fs::write(self.path(name), data).unwrap();
    }

    fn get(&self, name: impl AsRef<OsStr>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn listing(&self) -> String {
        let mut names: Vec<String> = fs::read_dir(&self.0)
            .unwrap()
            .map(|entry| entry.unwrap().file_name().to_string_lossy().into())
            .collect();
        names.sort();
        names.join(" ")
    }

    /// A shell that runs `script` here, where `$HZ` is the program.
    fn shell(&self, script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", script]).env("HZ", env!("CARGO_BIN_EXE_huffziv")).current_dir(&self.0);
        command
    }

    fn succeeds(&self, script: &str) -> Output {
        let output = self.shell(script).output().unwrap();
        assert!(output.status.success(), "{script}: {}", String::from_utf8_lossy(&output.stderr));
        output
    }

    /// It must fail with one line that starts with `message`, and leave the folder as it was.
    fn fails(&self, script: &str, message: &str) {
        let before = self.listing();
        let output = self.shell(script).output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert_eq!(
            (output.status.code(), errors.lines().count()),
            (Some(1), 1),
            "{script}: {errors}"
        );
        assert!(errors.starts_with(&format!("huffziv: {message}")), "{errors}");
        assert_eq!(self.listing(), before);
    }
}

#[test]
fn every_codec_goes_there_and_back_under_its_suffix() {
    let suffixes = [
        ("huffman", "hz"),
        ("lz77:9", "hz"),
        ("lzw", "hz"),
        ("LZ78", "hz"),
        ("gzip", "gz"),
        ("compress", "Z"),
        ("zlib", "zz"),
        ("deflate", "deflate"),
    ];
    for (codec, suffix) in suffixes {
        let folder = Folder::new();
        folder.succeeds(&format!("$HZ compress a --codec {codec} --rm -T2"));
        assert_eq!(folder.listing(), format!("a.{suffix}"));
        assert!(
            folder
                .succeeds(&format!("$HZ test -q a.{suffix} && $HZ decompress -q -T0 a.{suffix}"))
                .stderr
                .is_empty()
        );
        assert_eq!(folder.listing(), format!("a a.{suffix}"));
        assert!(folder.get("a") == sample());
    }
}

#[test]
fn pipes_work_and_several_inputs_join() {
    let folder = Folder::new();
    assert!(folder.succeeds("$HZ compress < a | $HZ decompress -").stdout == sample());
    assert!(
        folder.succeeds("$HZ compress --rm -c a a --codec gzip | $HZ decompress").stdout
            == sample().repeat(2)
    );
    for codec in ["compress", "zlib", "deflate"] {
        let script = format!(
            "! $HZ compress -c a a --codec {codec} && ! $HZ compress -o - a a --codec {codec}"
        );
        let output = folder.succeeds(&script);
        assert!(output.stdout.is_empty());
        assert!(String::from_utf8_lossy(&output.stderr).contains("cannot be joined"));
    }
    assert_eq!(folder.listing(), "a");
}

#[test]
fn nothing_is_overwritten_without_force_and_never_an_input() {
    let folder = Folder::new();
    folder.put("a.hz", b"precious");
    folder.succeeds("ln a hard && ln -s a soft && ln -s nowhere dangling");
    folder.fails("$HZ compress a", "a.hz: already exists");
    folder.fails("$HZ compress a -o dangling", "dangling: already exists");
    for output in ["a", "./a", "hard", "soft"] {
        folder.fails(
            &format!("$HZ compress -f --rm a -o {output}"),
            &format!("{output}: is also an input"),
        );
    }
    folder.fails("$HZ compress -f -o a < a", "a: is also an input");
    folder.fails("$HZ compress -c a >> a", "standard output: is also an input");
    for inputs in ["a.hz a", "a.hz - < a"] {
        folder.succeeds(&format!("! $HZ compress -c {inputs} >> a 2> /dev/null"));
    }
    assert!(folder.get("a") == sample() && folder.get("a.hz") == b"precious");
    folder.succeeds("$HZ compress -f a");
    assert!(Lz77::default().decompress(&folder.get("a.hz")).unwrap() == sample());
}

#[test]
fn a_link_to_standard_output_is_written_through() {
    let folder = Folder::new();
    folder
        .succeeds("ln -s /dev/fd/1 out && (printf x; $HZ compress -f a -o out) > b && test -L out");
    assert!(Lz77::default().decompress(&folder.get("b")[1..]).unwrap() == sample());
    folder.fails("$HZ compress a -o out >> a", "out: is also an input");
    folder.fails("$HZ compress a -o nowhere/b", "nowhere/b: its folder does not exist");
}

#[test]
fn the_suffix_of_the_output_chooses_the_codec_unless_one_is_named() {
    let folder = Folder::new();
    folder.succeeds("$HZ compress a -o b.tgz && $HZ compress a -o c.gz --codec lz77");
    assert!(Gzip::default().decompress(&folder.get("b.tgz")).unwrap() == sample());
    assert!(Lz77::default().decompress(&folder.get("c.gz")).unwrap() == sample());
    folder.succeeds("$HZ compress a -o D.DEFLATE && $HZ decompress D.DEFLATE && cmp a D");
}

#[test]
fn permissions_and_times_carry_over() {
    let (folder, time) =
        (Folder::new(), SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000));
    File::open(folder.path("a")).unwrap().set_modified(time).unwrap();
    folder.succeeds("chmod 640 a && $HZ compress a && $HZ decompress a.hz -o b && umask 022 && $HZ compress -o piped < a");
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o7777;
    assert_eq!([mode("a.hz"), mode("b"), mode("piped")], [0o640, 0o640, 0o644]);
    assert_eq!(fs::metadata(folder.path("b")).unwrap().modified().unwrap(), time);
}

#[test]
fn bad_input_is_one_line_and_leaves_nothing() {
    let folder = Folder::new();
    let mut packed = Gzip::default().compress(&sample()).unwrap();
    folder.put("whole.gz", &packed);
    folder.put("odd", &packed);
    folder.put("cut.gz", &packed[..packed.len() - 9]);
    folder.put("more.zz", &[Zlib::default().compress(b"x").unwrap(), b"more".to_vec()].concat());
    *packed.iter_mut().nth_back(5).unwrap() ^= 1;
    folder.put("bad.gz", &packed);
    folder.fails("$HZ decompress --rm cut.gz", "cut.gz: truncated");
    folder.fails("$HZ decompress -f bad.gz -o a", "bad.gz: checksum mismatch");
    folder.fails("$HZ test bad.gz whole.gz", "bad.gz: checksum mismatch");
    folder.fails("$HZ decompress --rm more.zz", "more.zz: unexpected data");
    folder.fails(
        "$HZ decompress --limit 1K whole.gz",
        "whole.gz: holds more than the --limit of 1024",
    );
    folder.fails("$HZ decompress odd", "odd: has no known suffix");
    folder.fails("$HZ decompress a", "a: wrong format");
    folder.fails("$HZ compress missing", "missing: No such file");
    folder.fails("$HZ compress .", ".: is a directory");
    folder.fails("$HZ compress a -o missing/a.hz", "missing/a.hz: ");
    assert!(folder.get("a") == sample());
}

#[test]
fn a_full_disk_leaves_nothing() {
    let folder = Folder::new();
    folder.fails("ulimit -f 8; $HZ compress --rm a", "a.hz: File too large");
    if cfg!(target_os = "linux") {
        folder.fails("$HZ compress --rm -c a > /dev/full", "standard output: No space left");
    }
}

#[test]
fn a_named_pipe_is_written_to_and_not_replaced() {
    let output = Folder::new().succeeds("mkfifo pipe; $HZ compress -f --rm a -o pipe & $HZ decompress -c pipe && wait && test -p pipe -a -f a");
    assert!(output.stdout == sample());
}

#[test]
fn an_interrupt_leaves_nothing() {
    let folder = Folder::new();
    let mut child = folder.shell("exec $HZ compress -o out").stdin(Stdio::piped()).spawn().unwrap();
    // More than a pipe holds, so the program is at work once this returns.
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(&sample().repeat(4)).unwrap();
    assert!(folder.listing().contains(".huffziv-"));
    folder.succeeds(&format!("kill -INT {}", child.id()));
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    assert_eq!(folder.listing(), "a");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    folder.put("big.hz", &Lz77::default().compress(&vec![0; 9 << 20]).unwrap());
    let mut child = folder
        .shell("$HZ decompress -c big.hz")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
#[cfg(target_os = "linux")]
fn names_need_not_be_utf8_and_are_printed_escaped() {
    let (folder, name) = (Folder::new(), OsStr::from_bytes(b"odd\xFF\n"));
    folder.put(name, b"data");
    let output = folder.succeeds("$HZ compress --rm odd* && $HZ decompress --rm odd*");
    assert!(output.stderr.starts_with(b"odd\\xff\\n: 4 bytes"));
    assert_eq!(folder.get(name), b"data");
}

#[test]
fn a_name_inside_a_file_is_escaped_and_chooses_nothing() {
    let (folder, mut header) = (Folder::new(), GzipHeader::new());
    header.name = Some(b"b\x1B[2J".to_vec());
    folder.put("x.tgz", &Gzip::default().with_header(header).unwrap().compress(b"12345").unwrap());
    let report =
        String::from_utf8(folder.succeeds("$HZ info x.tgz && $HZ decompress x.tgz").stdout)
            .unwrap();
    assert!(
        report.contains("gzip")
            && report.contains("b\\u{1b}[2J")
            && report.contains("uncompressed  5 bytes")
    );
    assert_eq!(folder.listing(), "a x.tar x.tgz");
}

#[test]
fn compare_has_a_row_for_every_codec() {
    let table = String::from_utf8(Folder::new().succeeds("$HZ compare a").stdout).unwrap();
    assert_eq!(table.lines().count(), 2 + 15);
    let row = table.lines().find(|line| line.starts_with("gzip:6")).unwrap();
    assert_eq!(
        row.split_whitespace().nth(1).unwrap(),
        Gzip::default().compress(&sample()).unwrap().len().to_string()
    );
}

#[test]
#[ignore = "needs script, of util-linux"]
fn a_terminal_gets_a_progress_bar_and_no_compressed_bytes() {
    let folder = Folder::new();
    let on_terminal = |script: &str| {
        let output =
            folder.shell(&format!("TERM=xterm script -qec '{script}' /dev/null")).output().unwrap();
        (output.status.success(), String::from_utf8(output.stdout).unwrap())
    };
    let (succeeded, screen) = on_terminal("$HZ compress -c a");
    assert!(!succeeded && screen.starts_with("huffziv: standard output: is a terminal"));
    assert!(on_terminal("(cat a; sleep 1; cat a) | $HZ compress -o slow").1.contains("iB/s"));
    assert_eq!(
        on_terminal("(cat a; sleep 1; cat a) | $HZ compress -q -o quiet"),
        (true, String::new())
    );
}
