//! The command with no subcommand, and the options that came with that.

use crate::folder::{Folder, sample};
use huffziv::{Codec, Gzip, GzipReader, Level, LzHuff};

#[test]
fn files_go_there_and_back_and_are_kept() {
    let folder = Folder::new();
    folder.succeeds("$HZ a && $HZ -t a.hz && mv a old && $HZ -dk a.hz && cmp a old");
    assert!(
        folder.listing() == "a a.hz old"
            && folder.get("a.hz") == LzHuff::default().compress(&sample()).unwrap()
    );
    folder.fails("$HZ a", "a.hz: already exists");
    folder.fails("$HZ -t a", "a: wrong format");
    let list = String::from_utf8(folder.succeeds("$HZ -l a.hz").stdout).unwrap();
    let row: Vec<&str> = list.lines().nth(1).unwrap().split_whitespace().collect();
    assert_eq!(
        [row[0], row[1]],
        [folder.get("a.hz").len(), sample().len()].map(|len| len.to_string())
    );
    assert_eq!(row[3..], ["lzhuff", "a.hz"]);
}

#[test]
fn the_last_level_counts_and_a_suffix_chooses_the_codec() {
    let folder = Folder::new();
    let packed = |script| folder.succeeds(script).stdout;
    assert!(packed("$HZ -9 -1c a") == LzHuff::new(Level::FAST).compress(&sample()).unwrap());
    assert!(
        packed("$HZ compress --ultra --codec gzip:1 <a")
            == Gzip::new(Level::ULTRA).compress(&sample()).unwrap()
    );
    assert!(
        packed("$HZ -3 -o b.gz a && cat b.gz")
            == Gzip::new(Level::new(3).unwrap()).compress(&sample()).unwrap()
    );
    assert!(packed("$HZ -o b.hz a && cat b.hz") == LzHuff::default().compress(&sample()).unwrap());
    assert_eq!(folder.shell("$HZ -9 --codec huffman a").output().unwrap().status.code(), Some(2));
}

#[test]
fn a_subcommand_comes_first_or_is_a_file() {
    let folder = Folder::new();
    folder.succeeds(
        "cp a test && $HZ -9 test && $HZ -q -T 2 test test.hz && $HZ -qT2 --threads=1 info test.hz",
    );
    folder.succeeds("cp a info && $HZ -q -- info");
    assert_eq!(folder.listing(), "a info info.hz test test.hz");
}

#[test]
fn tar_can_use_it_both_ways() {
    let folder = Folder::new();
    for options in ["", " -9", " --codec gzip"] {
        folder.succeeds(&format!("tar -I \"$HZ{options}\" -cf t a && mv a old && tar -I \"$HZ{options}\" -xf t && cmp a old && $HZ -t t"));
    }
}

#[test]
fn dcf_passes_plain_data_but_not_damage() {
    let folder = Folder::new();
    folder.succeeds("$HZ a && : >empty && echo 'x^2 + y^2' >math && head -c 5 a.hz >cut");
    let output = folder.succeeds("printf '\\037' | $HZ -dcf a.hz empty math - a").stdout;
    assert!(output == [&sample()[..], b"x^2 + y^2\n\x1F", &sample()].concat());
    folder.fails("$HZ -dcf cut", "cut: truncated");
    folder.fails("$HZ -dc a", "a: wrong format");
    folder.fails("$HZ -df a -o b", "a: wrong format");
    folder.fails("$HZ decompress -cf a", "a: wrong format");
}

#[test]
fn recursion_takes_regular_files_and_follows_no_link() {
    let folder = Folder::new();
    folder.succeeds("mkdir -p d/e out && cp a d/x && cp a d/e/y && cp a out/z && mkfifo d/pipe");
    folder.succeeds("ln -s ../a d/file && ln -s ../out d/folder && ln -s out top");
    let tree = |script| {
        String::from_utf8(
            folder.succeeds(&format!("{script} && find . -type f | sort | xargs")).stdout,
        )
        .unwrap()
    };
    assert_eq!(
        tree("$HZ -r --rm d top top/ && $HZ compress -r d"),
        "./a ./d/e/y.hz ./d/x.hz ./out/z\n"
    );
    assert_eq!(
        tree("cp a d/w && $HZ test -qr d && $HZ -dr --rm d && cmp a d/e/y"),
        "./a ./d/e/y ./d/w ./d/x ./out/z\n"
    );
    folder.fails("$HZ d", "d: is a directory");
}

#[test]
fn lenient_warns_and_keeps_the_input() {
    let folder = Folder::new();
    for (codec, tail) in [("gzip", "signature"), ("gzip", "\\037"), ("lzhuff", "signature")] {
        folder.succeeds(&format!("rm -f b && ($HZ -c --codec {codec} a && printf '{tail}') >b.gz"));
        assert!(!folder.shell("$HZ -d b.gz").output().unwrap().status.success());
        let warning = folder.succeeds("$HZ -dq --rm --lenient b.gz && cmp a b").stderr;
        assert!(warning.starts_with(b"huffziv: warning: b.gz: unexpected data at byte"));
        assert_eq!(folder.listing(), "a b b.gz");
    }
}

#[test]
fn gzip_keeps_the_name_and_gives_back_the_time() {
    let folder = Folder::new();
    folder.succeeds(
        "touch -d @1500000000 a && $HZ -Nc --codec gzip ./a >b.gz && $HZ -c --codec gzip a >c.gz",
    );
    let header = |name| GzipReader::new(&folder.get(name)[..]).header().unwrap().clone();
    assert_eq!(
        (header("b.gz").name, header("b.gz").modified),
        (Some(b"a".to_vec()), 1_500_000_000)
    );
    assert_eq!((header("c.gz").name, header("c.gz").modified), (None, 0));
    assert_ne!(folder.succeeds("$HZ -d b.gz && stat -c %Y b").stdout, b"1500000000\n");
    assert_eq!(folder.succeeds("$HZ -dfN b.gz && cmp a b && stat -c %Y b").stdout, b"1500000000\n");
}

#[test]
fn a_trained_dictionary_shrinks_small_files() {
    let folder = Folder::new();
    let line = |id: u32| {
        format!("{{\"id\":{},\"status\":\"delivered\",\"carrier\":\"pigeon\"}}\n", id * 7919)
    };
    folder.put("lines", (0..500).map(line).collect::<String>().as_bytes());
    folder.put("m", line(777).as_bytes());
    folder.succeeds("$HZ train --lines lines --max-len 1K -o dict");
    folder.fails("$HZ train lines -o dict", "dict: already exists");
    folder.fails("$HZ train lines -fo lines", "lines: is also an input");
    folder.fails(
        "$HZ train /dev/null -o none",
        "none: bad setting: the total length of the samples is 0",
    );
    for (codec, dictionary) in
        [("lzhuff", "dict"), ("lzhuff", "lines"), ("lz77", "dict"), ("zlib", "dict")]
    {
        folder.succeeds(&format!(
            "$HZ -c --codec {codec} -D {dictionary} m >p && $HZ -dc -D {dictionary} p | cmp - m"
        ));
        assert!(folder.get("p").len() < 42);
        folder.fails("$HZ -t p", "p: the stream at byte 0 needs the preset dictionary");
    }
    assert_eq!(folder.shell("$HZ --codec gzip -D dict m").output().unwrap().status.code(), Some(2));
}

#[test]
fn completions_and_the_man_page_know_the_options() {
    let folder = Folder::new();
    for script in ["$HZ --completions bash", "$HZ --completions zsh", "$HZ --man"] {
        let page = String::from_utf8(folder.succeeds(script).stdout).unwrap();
        assert!(page.contains("lenient") && page.contains("train"), "{script}");
    }
    folder.succeeds(
        "$HZ --completions bash | bash -n && head -c 9999 a | $HZ compare --all - | grep lzhuff:6",
    );
}

#[test]
fn neither_the_dictionary_nor_an_earlier_output_is_lost() {
    let folder = Folder::new();
    folder.succeeds("mkdir d && cp a d/x && head -c 999 a >d/dict && $HZ -r --rm -D d/dict d");
    folder.fails("$HZ -f --rm -D d/dict -o d/dict a", "d/dict: is the dictionary");
    folder.succeeds("$HZ -dc -D d/dict d/x.hz | cmp - a");

    folder.succeeds("echo one | $HZ -o b.gz && echo two | $HZ -o b.hz");
    assert!(!folder.shell("$HZ -df --rm b.gz b.hz").output().unwrap().status.success());
    assert!(folder.get("b") == b"one\n" && folder.listing() == "a b b.hz d");
}
