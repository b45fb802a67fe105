//! ISA-L's igzip, where the system has that library.

use crate::contender::Contender;
use libloading::Library;
use std::ffi::c_int;

/// More than either of its states takes, and than level 1 wants for its tables.
const STATE_LEN: usize = 1 << 20;
const GZIP: u16 = 1;

/// The start of `struct isal_zstream`.
#[repr(C)]
struct Deflating {
    next_in: *const u8,
    avail_in: u32,
    total_in: u32,
    next_out: *mut u8,
    avail_out: u32,
    total_out: u32,
    hufftables: *const u8,
    level: u32,
    level_buf_size: u32,
    level_buf: *mut u8,
    end_of_stream: u16,
    flush: u16,
    gzip_flag: u16,
}

/// It compresses at level 1. Its output is read back by our decoder, so that column says nothing.
pub struct Igzip {
    library: Library,
    state: Vec<u64>,
    tables: Vec<u8>,
}

impl Igzip {
    pub fn load() -> Option<Self> {
        // SAFETY: loading it runs no code but its choice of kernels.
        let library = unsafe { Library::new("libisal.so.2") }.ok()?;
        Some(Self { library, state: vec![0; STATE_LEN / 8], tables: vec![0; STATE_LEN] })
    }
}

impl Contender for Igzip {
    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let state = self.state.as_mut_ptr().cast::<Deflating>();
        // SAFETY: the signatures and fields are those of `igzip_lib.h`, and every buffer is as long as
        // it is said to be.
        unsafe {
            self.library
                .get::<unsafe extern "C" fn(*mut Deflating)>(b"isal_deflate_stateless_init")
                .unwrap()(state);
            ((*state).next_in, (*state).avail_in) = (input.as_ptr(), input.len() as u32);
            ((*state).next_out, (*state).avail_out) = (output.as_mut_ptr(), output.len() as u32);
            ((*state).level_buf, (*state).level_buf_size) =
                (self.tables.as_mut_ptr(), STATE_LEN as u32);
            ((*state).level, (*state).end_of_stream, (*state).gzip_flag) = (1, 1, GZIP);
            let deflate = self
                .library
                .get::<unsafe extern "C" fn(*mut Deflating) -> c_int>(b"isal_deflate_stateless");
            assert_eq!(deflate.unwrap()(state), 0);
            (*state).total_out as usize
        }
    }

    fn decode(&mut self, input: &[u8], output: &mut [u8]) {
        huffziv::Codec::decompress_into(&huffziv::Gzip::default(), input, output).unwrap();
    }
}
