//! Unix `compress`, which is a program and no library: its time is that of a whole process.

use crate::contender::Contender;
use std::io::{Read, Seek, Write};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

#[derive(Default)]
pub struct Compress {
    staging: Duration,
}

impl Compress {
    pub fn is_installed() -> bool {
        Command::new("compress").arg("-V").stdin(Stdio::null()).output().is_ok()
    }

    /// Runs it from one temporary file to another, and returns the length of the output.
    fn run(&mut self, arguments: &[&str], input: &[u8], output: &mut [u8]) -> usize {
        let start = Instant::now();
        let (mut source, mut target) =
            (tempfile::tempfile().unwrap(), tempfile::tempfile().unwrap());
        source.write_all(input).and_then(|()| source.rewind()).unwrap();
        let launch = Instant::now();
        Command::new("compress")
            .args(arguments)
            .stdin(source)
            .stdout(target.try_clone().unwrap())
            .status()
            .unwrap();
        let running = launch.elapsed();
        let len = target.stream_position().unwrap() as usize;
        target.rewind().and_then(|()| target.read_exact(&mut output[..len])).unwrap();
        drop(target);
        self.staging += start.elapsed() - running;
        len
    }
}

impl Contender for Compress {
    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        self.run(&["-c", "-f"], input, output)
    }

    fn decode(&mut self, input: &[u8], output: &mut [u8]) {
        self.run(&["-d", "-c"], input, output);
    }

    fn take_untimed(&mut self) -> Duration {
        std::mem::take(&mut self.staging)
    }
}
