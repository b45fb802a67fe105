//! When the command waits for the disk.

use crate::folder::{Folder, sample};

#[test]
fn no_sync_still_replaces_and_removes() {
    let folder = Folder::new();
    folder.succeeds(
        "echo old >a.hz && $HZ -f --rm --no-sync a && $HZ decompress --rm --no-sync a.hz",
    );
    assert!(folder.listing() == "a" && folder.get("a") == sample());
}

#[test]
#[ignore = "needs strace"]
fn only_data_that_could_be_lost_is_synced() {
    for (set_up, arguments, syncs) in [
        ("true", "a", 0),
        ("true", "-f a", 0),
        ("touch a.hz", "-f a", 0),
        ("echo old >a.hz", "-f a", 1),
        ("echo old >a.hz", "-f --no-sync a", 0),
        // The file, and then the folder that has its name.
        ("true", "--rm a", 2),
        ("true", "--rm --no-sync a", 0),
        ("true", "--rm -o b <a", 0),
        ("$HZ a", "-df a.hz", 1),
        ("$HZ a", "-df a.hz -o b", 0),
        ("true", "train -f a -o b", 0),
        ("echo old >b", "train -f a -o b", 1),
        ("echo old >b", "train -f --no-sync a -o b", 0),
    ] {
        let folder = Folder::new();
        folder.put("a", &sample()[..2_000]);
        folder.succeeds(&format!(
            "{set_up} && strace -o calls -e trace=fsync,fdatasync $HZ {arguments}"
        ));
        let calls = String::from_utf8(folder.get("calls")).unwrap();
        assert_eq!(calls.matches("sync(").count(), syncs, "{set_up}; {arguments}");
    }
}
