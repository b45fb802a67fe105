//! `--long`, and the window that `-D` widens.

use crate::folder::{Folder, sample};
use huffziv::{Codec, Dictionary, LzHuff};

/// More than the default window of either codec at the default level.
const FAR: usize = 3 << 20;

fn noise(len: usize, seed: u64) -> Vec<u8> {
    let mut bytes = vec![0; len];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

/// The exponent of the window in the frame that `script` writes, and its warnings.
fn window_log(folder: &Folder, script: &str) -> (u8, String) {
    let output = folder.succeeds(script);
    (output.stdout[7], String::from_utf8(output.stderr).unwrap())
}

#[test]
fn an_old_version_beyond_the_default_window_gives_a_small_patch() {
    let (folder, old) = (Folder::new(), noise(FAR, 1));
    folder.put("old", &old);
    folder.put("new", &[&old[FAR / 2..], b"moved and changed", &old[..FAR / 2]].concat());
    for command in ["$HZ", "$HZ compress"] {
        let output =
            folder.succeeds(&format!("{command} -cD old new >p && $HZ -dcD old p | cmp - new"));
        assert!(output.stderr.is_empty());
        assert!(folder.get("p").len() < FAR / 500, "{command}: {}", folder.get("p").len());
    }
    folder.succeeds("cat new | $HZ compress -T2 -D old | cmp - p");
}

#[test]
fn long_finds_a_repeat_beyond_the_default_window() {
    let folder = Folder::new();
    folder.put("twice", &noise(FAR, 2).repeat(2));
    for command in ["$HZ --long", "$HZ --long=3M -T2", "$HZ compress --long"] {
        folder.succeeds(&format!("{command} <twice >p && $HZ -dc p | cmp - twice"));
        assert!(folder.get("p").len() < FAR + FAR / 500, "{command}: {}", folder.get("p").len());
    }
}

/// Unlike noise, text has short matches everywhere, which fill the tables.
#[test]
fn far_repeats_of_text_are_found_too() {
    let (folder, mut rng) = (Folder::new(), fastrand::Rng::with_seed(3));
    let word = |_| format!("{:x} ", rng.u32(..3_000).wrapping_mul(2_654_435_761) >> 8);
    let old: String = (0..FAR / 7).map(word).collect();
    folder.put("old", old.as_bytes());
    folder.put("new", [&old[FAR / 2..], "moved and changed", &old[..FAR / 2]].concat().as_bytes());
    for command in ["$HZ", "$HZ compress"] {
        folder.succeeds(&format!("{command} -cD old new >p && $HZ -dcD old p | cmp - new"));
        assert!(folder.get("p").len() < FAR / 500, "{command}: {}", folder.get("p").len());
        folder.succeeds(&format!(
            "{command} -c --long old >one; cat old new | {command} --long >two"
        ));
        assert!(folder.get("two").len() < folder.get("one").len() + FAR / 100, "{command}");
    }
}

#[test]
fn long_takes_a_size_or_an_exponent() {
    let folder = Folder::new();
    folder.put("a", b"short");
    for (option, log) in
        [("", 26), ("=64M", 26), ("=5M", 23), ("=256", 8), ("=10", 10), ("=24", 24)]
    {
        assert_eq!(window_log(&folder, &format!("$HZ -c --long{option} a")), (log, String::new()));
    }
    let (log, warning) = window_log(&folder, "$HZ -c --long=27 a");
    assert!(log == 26 && warning.starts_with("huffziv: warning: --long gets the largest"));
    assert_eq!(folder.succeeds("$HZ -c --long a | $HZ -d --long=31").stdout, b"short");
    for options in ["=65M", "=0", "=32", "=20b", "=far", " --codec gzip", " --codec lzw"] {
        let status = folder.shell(&format!("$HZ --long{options} a")).output().unwrap().status;
        assert_eq!(status.code(), Some(2), "{options}");
    }
}

#[test]
fn the_window_follows_the_length_of_each_input_however_it_comes() {
    let folder = Folder::new();
    folder.put("old", &sample()[..40_000]);
    folder.put("short", &sample()[..20_000]);
    for (input, log) in [("short", 16), ("a", 19)] {
        for script in ["$PACK -c $IN", "$PACK <$IN", "cat $IN | $PACK"] {
            let script = script.replace("$PACK", "$HZ compress -1 -D old").replace("$IN", input);
            assert_eq!(window_log(&folder, &script), (log, String::new()), "{script}");
            folder.succeeds(&format!("{script} | $HZ -dD old | cmp - {input}"));
        }
    }
    folder.succeeds("$HZ compress -1 -D old short a");
    assert_eq!([folder.get("short.hz")[7], folder.get("a.hz")[7]], [16, 19]);
}

#[test]
fn a_dictionary_that_fits_leaves_the_window_alone() {
    let (folder, sample) = (Folder::new(), sample());
    folder.put("old", &sample[..9_999]);
    let expected = LzHuff::default().with_dictionary(&sample[..9_999]).compress(&sample).unwrap();
    assert!(folder.succeeds("$HZ -cD old a").stdout == expected);

    let samples: Vec<&[u8]> = sample.chunks(200).take(50).collect();
    folder.put("trained", &Dictionary::train(&samples, 1_000).unwrap().to_bytes());
    assert_eq!(window_log(&folder, "cat a | $HZ compress -1 -D trained"), (16, String::new()));
}

#[test]
fn a_window_that_cannot_hold_both_gets_a_warning() {
    let folder = Folder::new();
    folder.succeeds("head -c 40000 a >old && truncate -s 64M huge");
    for (options, window) in [
        ("-D old --codec zlib", 32 << 10),
        ("-D old --long=64K", 64 << 10),
        ("-D huge --codec lzhuff:stored", 64 << 20),
    ] {
        let script = format!("cat a | $HZ -q {options} | $HZ -d {options} | cmp - a");
        let warning = String::from_utf8(folder.succeeds(&script).stderr).unwrap();
        let start = format!("huffziv: warning: standard input: a window of {window} bytes cannot");
        assert!(warning.starts_with(&start) && warning.lines().count() == 1, "{warning}");
    }
}
