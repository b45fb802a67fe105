//! The streaming contract of `docs/guarantees.md`, checked on every codec.

pub mod messages;
pub mod one_shot;
pub mod reading;
pub mod shapes;
pub mod writing;

use huffziv::Codec;

/// A codec under test, and what its format can do.
pub struct Subject<C> {
    pub codec: C,
    /// The same codec, set to stop at the end of one stream. `None` if the format marks no end.
    pub delimited: Option<C>,
    /// After a flush, all that was written decodes.
    pub syncs: bool,
    /// Every change to the data is caught.
    pub checksummed: bool,
}

impl<C: Codec + Clone> Subject<C> {
    /// A format with a checksum and sync points, which reads on after a stream unless `delimited`.
    pub fn checked(codec: C, delimited: impl FnOnce(C) -> C) -> Self {
        Self { delimited: Some(delimited(codec.clone())), codec, syncs: true, checksummed: true }
    }
}

/// Makes a module of tests for each subject.
macro_rules! contract {
    ($($name:ident: $subject:expr;)+) => {$(
        mod $name {
            use super::*;

            $crate::contract::contract!(@tests $subject;
                writing::write_never_returns_zero,
                writing::calls_can_be_retried,
                writing::flush_reaches_the_reader,
                writing::finish_ends_the_stream_once,
                writing::drop_finishes_unless_unwinding,
                writing::output_does_not_depend_on_splits,
                writing::encoder_reset_forgets_everything,
                reading::empty_input_is_a_stream_and_zero_bytes_are_not,
                reading::truncation_is_an_error_after_good_data,
                reading::damage_is_caught_or_harmless,
                reading::input_does_not_depend_on_splits,
                reading::bytes_after_the_end_are_kept,
                reading::decoder_reset_forgets_everything,
                reading::limits_are_exact,
                reading::the_end_can_be_verified,
                one_shot::exact_buffers_are_enough,
                one_shot::round_trips_stay_within_the_bound,
                one_shot::machines_resume_at_any_byte,
                one_shot::a_small_stack_is_enough,
                messages::kept_machines_give_the_one_shot_bytes,
                messages::appending_puts_off_no_error,
                shapes::every_shape_gives_the_same_bytes_through_failures,
                shapes::a_source_that_fails_gives_no_whole_stream,
                shapes::writing_judges_a_stream_as_reading_does,
                shapes::written_data_arrives_at_a_flush_and_at_a_drop,
                shapes::no_byte_past_the_stream_is_consumed
            );
        }
    )+};
    (@tests $subject:expr; $($module:ident::$test:ident),+) => {$(
        #[test]
        fn $test() {
            $crate::contract::$module::$test(&$subject);
        }
    )+};
}
pub(crate) use contract;
