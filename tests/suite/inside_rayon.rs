//! `Parallel`, called from the tasks of another pool.

use crate::support::data::text;
use huffziv::{Codec, Huffman, Parallel};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};
use std::sync::Mutex;

#[test]
fn the_callers_other_tasks_do_not_run_while_it_waits() {
    let data = text(3 << 20, 1);
    let codec = Parallel::new(Huffman::default()).with_threads(2).unwrap();
    let (packed, output) = (codec.compress(&data).unwrap(), Mutex::new(vec![0; data.len()]));
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| {
        (0..4).into_par_iter().with_max_len(1).for_each(|_| {
            let mut output = output.try_lock().expect("one task runs inside another");
            assert_eq!(codec.decompress_into(&packed, &mut output), Ok(data.len()));
            assert!(*output == data && codec.decompress(&packed).unwrap() == data);
            assert!(codec.compress(&data).unwrap() == packed);
        });
    });
}
