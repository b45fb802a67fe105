//! Writes and reads `.tar.gz` archives, with the `tar` crate.
//!
//! `cargo run --release --example tar_gz -- create ARCHIVE FOLDER`
//! `cargo run --release --example tar_gz -- list ARCHIVE`

use huffziv::{GzipReader, GzipWriter};
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

fn create(archive: impl Write, folder: &Path) -> io::Result<()> {
    let mut builder = tar::Builder::new(GzipWriter::new(archive));
    builder.append_dir_all(".", folder)?;
    builder.into_inner()?.finish().map(drop)
}

fn list(archive: impl Read, mut out: impl Write) -> io::Result<()> {
    let mut archive = tar::Archive::new(GzipReader::new(archive));
    for entry in archive.entries()? {
        let entry = entry?;
        writeln!(out, "{:>12} {:?}", entry.size(), entry.path()?)?;
    }
    // `tar` stops at its own end mark. Reading on has the gzip checksum checked.
    io::copy(&mut archive.into_inner(), &mut io::sink()).map(drop)
}

fn main() -> ExitCode {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let outcome = match &arguments[..] {
        [verb, archive, folder] if verb.as_os_str() == "create" => {
            File::create_new(archive).and_then(|file| create(file, folder))
        }
        [verb, archive] if verb.as_os_str() == "list" => {
            File::open(archive).and_then(|file| list(file, io::stdout()))
        }
        _ => Err(io::Error::other("usage: tar_gz create ARCHIVE FOLDER | tar_gz list ARCHIVE")),
    };
    outcome
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn an_archive_lists_its_files_unless_its_checksum_is_wrong() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("notes.txt"), "12345").unwrap();
    let (mut archive, mut listing) = (Vec::new(), Vec::new());
    create(&mut archive, folder.path()).unwrap();
    list(&archive[..], &mut listing).unwrap();
    assert!(String::from_utf8(listing).unwrap().contains("5 \"notes.txt\""));

    *archive.iter_mut().nth_back(7).unwrap() ^= 1;
    assert!(list(&archive[..], io::sink()).is_err());
}
