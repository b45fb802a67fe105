//! What the names of inputs and outputs decide.

use crate::folder::{Folder, sample};
use huffziv::{Codec, Format, Zlib};

#[test]
fn a_pipe_or_device_at_a_derived_name_is_in_the_way() {
    for obstacle in ["mkfifo a.hz", "ln -s /dev/null a.hz", "ln -s /dev/stdout a.hz"] {
        let folder = Folder::new();
        folder.succeeds(&format!("{obstacle} && touch out"));
        folder.fails("$HZ compress a > out", "a.hz: already exists");
        folder.succeeds("$HZ compress -f a > out && test ! -s out -a ! -L a.hz && $HZ test a.hz");
    }
}

#[test]
fn a_bad_name_is_refused_before_a_pipe_is_read() {
    let (folder, long) = (Folder::new(), "n".repeat(300));
    folder.succeeds("$HZ compress a");
    for (name, cause) in [
        (&long[..], "File name too long"),
        ("new/", "is not the name of a file"),
        ("new/.", "is not the name of a file"),
        ("a/b", "Not a directory"),
        ("a", "already exists"),
    ] {
        for verb in ["compress", "decompress"] {
            let output = folder.succeeds(&format!("cat a.hz | (! $HZ {verb} -o {name} && cat)"));
            assert!(output.stdout == folder.get("a.hz"), "{verb} -o {name}");
            assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{verb} -o {name}");
        }
    }
}

#[test]
fn other_suffixes_of_gzip_and_zlib_are_known() {
    for (packed, format, unpacked) in [
        ("x.svgz", Format::Gzip, "x.svg"),
        ("x.gzip", Format::Gzip, "x"),
        ("x.bgz", Format::Gzip, "x"),
        ("x.zlib", Format::Zlib, "x"),
    ] {
        let folder = Folder::new();
        let script = format!("$HZ compress -q a -o {packed} && $HZ decompress -q {packed}");
        assert!(folder.succeeds(&script).stderr.is_empty());
        assert_eq!(Format::sniff(&folder.get(packed)), format);
        assert!(folder.get(unpacked) == sample());
    }
}

#[test]
fn a_misleading_suffix_gets_a_warning_even_when_quiet() {
    let folder = Folder::new();
    let warning = |options: &str| {
        String::from_utf8(folder.succeeds(&format!("$HZ compress -qf a -o {options}")).stderr)
            .unwrap()
    };
    for options in
        ["x.zst", "x.xz", "x.ZIP", "x.bz2", "x.lz4", "x.gz --codec zlib", "x.hz --codec gzip"]
    {
        assert!(warning(options).starts_with("huffziv: warning: x."), "{options}");
    }
    for options in ["x.hz --codec huffman", "x.tgz --codec gzip:9", "x.bin --codec gzip"] {
        assert_eq!(warning(options), "");
    }
}

#[test]
fn no_name_is_derived_from_that_of_an_open_file() {
    let folder = Folder::new();
    for name in ["/dev/fd/0", "/dev/stdin", "/proc/self/fd/0"] {
        let message = format!("{name}: is no ordinary file; name the output with -o, or use -c");
        folder.fails(&format!("echo text | $HZ compress {name}"), &message);
    }
}

#[test]
fn text_that_starts_like_zlib_is_of_the_wrong_format() {
    let folder = Folder::new();
    for text in ["x^2 + y^2 = z^2, as is well known\n", "HKEY_LOCAL_MACHINE\\Software\\Classes\n"] {
        folder.put("text", text.repeat(20).as_bytes());
        folder.fails("$HZ decompress -c text", "text: wrong format");
        assert!(folder.succeeds("! cat text | $HZ decompress").stdout.is_empty());
    }
    let mut packed = Zlib::default().compress(&sample()).unwrap();
    packed[1] = b'^';
    folder.put("real", &packed);
    assert!(folder.succeeds("$HZ decompress < real").stdout == sample());
}
