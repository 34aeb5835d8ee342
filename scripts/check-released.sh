#!/usr/bin/env bash
# Compiles the released commit's programs, tests, benchmarks and fuzz targets against the core and
# the gateway of the working tree, so that no released path is lost. Today's fuzz targets are
# compiled with them, since no other quick build has the core's `fuzzing` feature.
set -euo pipefail
cd "$(dirname "$0")/.."

released=df0573e4e6e57c6470ddc5f5d4c2869e253a60ea
if ! git cat-file -e "$released" 2>/dev/null; then
  why="the released commit ${released:0:7} is not here. Use a clone with its history: in a shallow one, run 'git fetch --unshallow'."
  if [ "${1:-}" = --if-present ]; then
    echo "SKIPPED: $why" >&2
    exit
  fi
  echo "error: $why" >&2
  exit 2
fi

# The libraries' builds are shared with the main one.
CARGO_TARGET_DIR=$(realpath -m "${CARGO_TARGET_DIR:-target}")
export CARGO_TARGET_DIR
rm -rf target/released
mkdir -p target/released/{target/ui,today}
git archive "$released" Cargo.toml assets fixtures fuzz src-tauri | tar -x -C target/released
tar -c --exclude fuzz/target fixtures fuzz | tar -x -C target/released/today
cp Cargo.lock target/released
cd target/released
# The shell embeds a page, and any will do.
touch target/ui/index.html

# Under other names, Cargo cannot take these packages' builds for today's, and `entente_core` and
# `entente_gateway` mean today's everywhere, also in the released crates' own tests.
crates=src-tauri/crates
sed -i 's/^name = "entente-/name = "released-/' {src-tauri,fuzz,$crates/*}/Cargo.toml
sed -i 's|path = "src-tauri|path = "../../src-tauri|; s|^members = \[|&"fuzz", "today/fuzz", |' Cargo.toml
rm -r $crates/core/src
sed -i '/^\[dev-dependencies\]/a entente-core.workspace = true' $crates/core/Cargo.toml
sed -i '/^\[dev-dependencies\]/a entente-gateway.workspace = true' $crates/gateway/Cargo.toml
# The fuzz targets join the workspace. Nothing is linked, so libFuzzer's C++ need not be built.
sed -i -e '/^\[workspace\]/d' -e '/^\[profile/,/^$/d' \
  -e 's|path = "../src-tauri/crates/core"|workspace = true|' \
  -e 's|^libfuzzer-sys = \(".*"\)|libfuzzer-sys = { version = \1, default-features = false }|' \
  {.,today}/fuzz/Cargo.toml
printf '\n[lib]\nname = "entente_fuzz"\n' >>fuzz/Cargo.toml

${CARGO:-cargo} check --workspace --all-targets --keep-going
echo "What was released at ${released:0:7} compiles against the working tree."
