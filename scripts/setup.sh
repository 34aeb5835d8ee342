#!/usr/bin/env bash
# Installs what building the app (`app`), also checking it (`lint`) or testing it (`tests`), the
# benchmarks (`bench`), the fuzzers (`fuzz`) or the check of licences (`licences`) need, and skips
# what is there. Tools that need no root go under target/tools, which the Makefile puts on the PATH.
set -euo pipefail
cd "$(dirname "$0")/.."

purpose=${1:?usage: setup.sh app|lint|tests|bench|fuzz|licences}
tools=$PWD/target/tools
node_version=22.12.0
rust_version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)

app_packages=(build-essential ca-certificates curl libdbus-1-dev libwebkit2gtk-4.1-dev pkg-config python3)
lint_packages=(python3-venv shellcheck)
test_packages=(dbus-x11 imagemagick openbox openssl webkit2gtk-driver xauth xclip xdotool xmlsec1 xvfb)
peer_packages=(default-jdk-headless gringo libcommons-jexl2-java libcommons-jexl3-java libxml2-utils openssh-client putty-tools tzdata xsltproc)
bench_packages=(build-essential ca-certificates curl default-jdk-headless gringo openssl python3 time)

has() { command -v "$1" >/dev/null; }
download() { curl --proto '=https' --fail --silent --show-error --location "$@"; }
at_least() { [ "$(printf '%s\n' "$1" "$2" | sort -V | head -n 1)" = "$2" ]; }
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

system_packages() {
  # Elsewhere than on Debian and Ubuntu, the README says what to install.
  has apt-get || return 0
  local package missing=()
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
      missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing ${missing[*]}"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

rust_toolchain() {
  if has rustc && at_least "$(rustc --version | cut -d ' ' -f 2)" "$rust_version"; then
    return
  fi
  echo "Installing Rust $rust_version"
  if has rustup; then
    # An override for this folder leaves the default toolchain as it is.
    rustup toolchain install "$rust_version" --profile minimal
    rustup override set "$rust_version"
  else
    download https://sh.rustup.rs |
      sh -s -- -y --no-modify-path --profile minimal --default-toolchain "$rust_version"
  fi
}

rust_linters() {
  cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
  cargo clippy --version >/dev/null 2>&1 || rustup component add clippy
}

# Vite runs on Node 20.19 and later 20s, and on 22.12 and later.
node_is_recent() {
  has node && has npm || return 1
  local found
  found=$(node --version | tr -d v)
  at_least "$found" 22.12 || { [[ $found == 20.* ]] && at_least "$found" 20.19; }
}

node_runtime() {
  node_is_recent && return
  echo "Installing Node.js $node_version in target/tools"
  local system processor archive
  system=$(uname -s | tr '[:upper:]' '[:lower:]')
  processor=$(uname -m | sed 's/x86_64/x64/; s/aarch64/arm64/')
  archive=node-v$node_version-$system-$processor.tar.gz
  mkdir -p "$tools/node"
  (
    cd "$tools"
    download --remote-name "https://nodejs.org/dist/v$node_version/$archive"
    download "https://nodejs.org/dist/v$node_version/SHASUMS256.txt" | grep " $archive\$" |
      sha256sum --check --quiet
    tar -xzf "$archive" -C node --strip-components 1
    rm "$archive"
  )
  hash -r
}

npm_packages() {
  [ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --no-audit --no-fund
}

cargo_tool() {
  has "$1" || cargo install "$1" --version "$2" --locked --debug --root "$tools"
}

python_tools() {
  cmp -s scripts/requirements.txt "$tools/venv/requirements.txt" && return
  python3 -m venv --clear "$tools/venv"
  "$tools/venv/bin/pip" install --quiet --requirement scripts/requirements.txt
  cp scripts/requirements.txt "$tools/venv"
}

if [ "$purpose" = licences ]; then
  system_packages build-essential ca-certificates curl
  rust_toolchain
  cargo_tool cargo-deny 0.19.0
  exit
fi

if [ "$purpose" = bench ]; then
  system_packages "${bench_packages[@]}"
  rust_toolchain
  exit
fi

system_packages "${app_packages[@]}"
rust_toolchain
node_runtime
npm_packages

if [ "$purpose" = lint ] || [ "$purpose" = tests ]; then
  system_packages "${lint_packages[@]}"
  rust_linters
  python_tools
fi

if [ "$purpose" = tests ]; then
  system_packages "${test_packages[@]}" "${peer_packages[@]}"
  cargo_tool tauri-driver 2.1.0
fi

if [ "$purpose" = fuzz ]; then
  cargo_tool cargo-fuzz 0.13.2
fi
