#!/usr/bin/env bash
# Runs each named target, or all, for so many seconds on one core. The corpus is kept in
# target/fuzz/corpus, and an input that fails in target/fuzz/finds.
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:?usage: run.sh SECONDS [TARGET...]}
shift
work=$PWD/target/fuzz
# The versions of the libraries are those that the programs are built with.
cp Cargo.lock fuzz/
# With no sanitizer, stable Rust will do; the code that we wrote has no `unsafe`.
cargo fuzz build --sanitizer none --codegen-units 16 --target-dir "$work/build"

TMPDIR=$(mktemp -d)
export TMPDIR
trap 'rm -rf "$TMPDIR"' EXIT
programs=$work/build/$(rustc --print host-tuple)/release
failed=()
[ $# -gt 0 ] || mapfile -t all < <(cargo fuzz list)
for target in "$@" "${all[@]}"; do
  mkdir -p "$work/corpus/$target" "$work/finds"
  FUZZ_CORPUS=$work/corpus/$target RAYON_NUM_THREADS=1 nice "$programs/$target" \
    -max_total_time="$seconds" -timeout=20 -rss_limit_mb=1024 -print_final_stats=1 -verbosity=0 \
    -artifact_prefix="$work/finds/$target-" "$work/corpus/$target" || failed+=("$target")
done
if [ ${#failed[@]} -gt 0 ]; then
  echo "Failed: ${failed[*]}. To see one again: $programs/TARGET $work/finds/FILE" >&2
  exit 1
fi
