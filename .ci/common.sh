# What the scripts of this folder share. Each starts by reading this file.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Each of these has its own manifest and lock file.
packages=(. benches/codecs benches/peers benches/wasm tests/emulated tests/fuzz)

# step COMMAND...: names a command and runs it.
step() {
    printf '\n== %s\n' "$*"
    # A test interrupts the command, which would inherit an ignored SIGINT from a background job.
    # Only GNU's env can undo that.
    if env --default-signal=INT true 2>/dev/null; then env --default-signal=INT "$@"; else "$@"; fi
}

# skipped WHAT WHY: says that a step did not run. `.ci/run` repeats these lines at its end.
skipped() {
    printf '\n== skipped %s: %s\n' "$1" "$2" | tee -a "${SKIPPED_STEPS:-/dev/null}"
}

# thorough_test ARGUMENT...: `cargo test` in the one build that serves the long tests, every CPU tier
# and the released tests. Its flags would make cargo rebuild the usual target folder.
thorough_folder=$PWD/target/thorough
thorough_test() {
    RUSTFLAGS='--cfg huffziv_cpu="env"' CARGO_TARGET_DIR=$thorough_folder CARGO_INCREMENTAL=0 \
        step cargo test --all-features "$@"
}

# choose_long_tests: sets `long_tests` to the arguments that add the ignored tests, but for those past
# 4 GiB and those whose data is missing.
choose_long_tests() {
    export HUFFZIV_VECTORS="${HUFFZIV_VECTORS:-$PWD/../shared/vectors}"
    long_tests=(--include-ignored --skip huge::)
    if [ ! -d "$HUFFZIV_VECTORS" ]; then
        skipped "the streams of other software" "HUFFZIV_VECTORS names no folder"
        long_tests+=(--skip vectors::)
    fi
}
