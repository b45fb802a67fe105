//! Signals, closed streams, and rights that the user lacks.

use crate::folder::{Folder, sample};
use std::io::Write;
use std::os::unix::{fs::MetadataExt, process::ExitStatusExt};
use std::process::{ExitStatus, Stdio};

/// Sends `signal` to the command while it is at work, and then ends its input.
fn signalled(folder: &Folder, before: &str, signal: &str) -> ExitStatus {
    let script = format!("ulimit -c 0; {before} $HZ compress -q -o out");
    let mut child = folder.shell(&script).stdin(Stdio::piped()).spawn().unwrap();
    // More than a pipe holds, so the program is at work once this returns.
    child.stdin.as_mut().unwrap().write_all(&sample().repeat(4)).unwrap();
    folder.succeeds(&format!("kill -{signal} {}", child.id()));
    child.wait().unwrap()
}

#[test]
fn a_fatal_signal_leaves_nothing() {
    for signal in ["HUP", "TERM", "XCPU", "QUIT", "ALRM", "USR1"] {
        let folder = Folder::new();
        assert!(
            signalled(&folder, "exec env --default-signal", signal).signal().is_some(),
            "{signal}"
        );
        assert_eq!(folder.listing(), "a", "{signal}");
    }
}

#[test]
fn a_signal_that_is_inherited_as_ignored_stays_so() {
    for signal in ["INT", "TERM", "HUP"] {
        let folder = Folder::new();
        assert!(signalled(&folder, &format!("trap '' {signal}; exec"), signal).success());
        assert!(folder.succeeds("$HZ decompress -c out").stdout == sample().repeat(4));
    }
}

#[test]
fn a_standard_stream_that_is_closed_or_the_wrong_way_round_is_an_error() {
    let folder = Folder::new();
    folder.succeeds("$HZ compress a && touch other");
    for command in ["compress -c a", "decompress -c a.hz", "info a.hz", "test a.hz"] {
        for redirection in [">&-", "1< other"] {
            folder.fails(&format!("$HZ {command} {redirection}"), "standard output: is not open");
        }
    }
    for redirection in ["<&-", "0> other"] {
        folder.fails(&format!("$HZ compress -o out {redirection}"), "standard input: is not open");
    }
    folder.succeeds("$HZ compress -f a <&- >&- 2>&- && $HZ test a.hz");
}

/// Runs `script` in the new folder `outer/inner`, after `set_up`, without the rights of root.
fn unprivileged(set_up: &str, script: &str) -> Folder {
    let folder = Folder::new();
    let is_root = folder.path("a").metadata().unwrap().uid() == 0;
    let drop_rights =
        if is_root { "setpriv --reuid=65534 --regid=65534 --clear-groups" } else { "" };
    let script = format!(
        "mkdir -p outer/inner && cp a $HZ outer/inner && cd outer/inner && chmod 777 . && \
         chmod a+r a && {set_up} && {drop_rights} sh -c '{script}'"
    );
    let output = folder.shell(&script).output().unwrap();
    folder.succeeds("chmod -R u+rwx outer");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    folder
}

#[test]
fn a_parent_of_the_working_folder_need_not_be_searchable() {
    let folder =
        unprivileged("chmod 0 ..", "./huffziv compress --rm a && ./huffziv decompress a.hz");
    assert!(folder.get("outer/inner/a") == sample());
}

#[test]
fn a_write_only_folder_takes_output() {
    let folder = unprivileged("mkdir -m 333 drop", "./huffziv compress --rm a -o drop/a.hz");
    assert!(
        folder.succeeds("cd outer/inner; test ! -e a && $HZ decompress -c drop/a.hz").stdout
            == sample()
    );
}

#[test]
fn no_thread_is_needed() {
    let folder = unprivileged(
        "for i in $(seq 30); do cat a; done > big",
        "exec prlimit --nproc=1 ./huffziv compress -T2 --codec lz77:1 big",
    );
    assert!(folder.succeeds("$HZ decompress -c outer/inner/big.hz").stdout == sample().repeat(30));
}
