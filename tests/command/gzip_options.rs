//! `-v`, `-z`, `-S` and `--to-stdout`.

use crate::folder::{Folder, sample};
use huffziv::{Codec, Format, LzHuff};

#[test]
fn verbose_reports_every_input_on_standard_error() {
    let folder = Folder::new();
    let report = |script| String::from_utf8(folder.succeeds(script).stderr).unwrap();
    let packing = report("$HZ -v9c a >b.hz");
    let (raw, packed) = (sample().len(), folder.get("b.hz").len());
    let ratio = format!("ratio {:.3}", raw as f64 / packed as f64);
    assert_eq!(
        packing,
        format!("a: {raw} bytes -> standard output: {packed} bytes, {ratio}, lzhuff:9\n")
    );
    assert_eq!(
        report("$HZ -qv decompress b.hz"),
        format!("b.hz: {packed} bytes -> b: {raw} bytes, {ratio}, lzhuff\n")
    );
    assert_eq!(report("$HZ -tvv b.hz"), format!("b.hz: OK, {raw} bytes\n"));
    assert_eq!(report("$HZ -vq a && $HZ -t a.hz"), "");
}

#[test]
fn the_later_of_z_and_d_counts() {
    let folder = Folder::new();
    let packed = LzHuff::default().compress(&sample()).unwrap();
    for options in
        ["-zc", "-dzc", "-t --compress --to-stdout", "compress --codec lzhuff --to-stdout"]
    {
        assert!(folder.succeeds(&format!("$HZ {options} a")).stdout == packed, "{options}");
    }
    assert!(folder.succeeds("$HZ -z <a | $HZ -zd --to-stdout").stdout == sample());
}

#[test]
fn a_given_suffix_is_added_and_taken_off_as_it_is() {
    let folder = Folder::new();
    for suffix in [".packed", "_z", "-99", ".tar.hz", ".é"] {
        folder.succeeds(&format!("$HZ --rm -S {suffix} a"));
        assert_eq!(folder.listing(), format!("a{suffix}"));
        folder.fails(
            &format!("$HZ -S {suffix} a{suffix}"),
            &format!("a{suffix}: already has the suffix"),
        );
        folder.succeeds(&format!("$HZ decompress --rm --suffix {suffix} a{suffix}"));
        assert!(folder.listing() == "a" && folder.get("a") == sample());
    }
    folder.succeeds("$HZ a -o b.hz && $HZ -dS .x b.hz && cmp a b && cp b.hz .x");
    folder.fails("$HZ -dS .x .x", ".x: has no known suffix");
    folder.succeeds("n=$(printf 'odd\\377') && cp b.hz $n.X && $HZ -dS .x $n.X && cmp a $n");
    for suffix in ["''", "/x", ".d/../x"] {
        let status = folder.shell(&format!("$HZ -f -S {suffix} a")).output().unwrap().status;
        assert_eq!(status.code(), Some(2), "{suffix}");
    }
}

#[test]
fn recursion_follows_a_given_suffix() {
    let folder = Folder::new();
    folder.succeeds("$HZ -r --rm -S .x . && $HZ -r --rm -S .x .");
    assert_eq!(folder.listing(), "a.x");
    folder.succeeds("$HZ -lr -S .x . | grep a.x && $HZ -dr --rm -S .x .");
    assert!(folder.listing() == "a" && folder.get("a") == sample());
}

#[test]
fn a_given_suffix_chooses_the_codec_or_gets_a_warning() {
    let folder = Folder::new();
    assert!(folder.succeeds("$HZ -qS .gz a").stderr.is_empty());
    assert_eq!(Format::sniff(&folder.get("a.gz")), Format::Gzip);
    assert!(folder.succeeds("$HZ -qS .zst a").stderr.starts_with(b"huffziv: warning: a.zst: gets"));
}
