# Builds both programs for the systems that the tests do not run on.
name: Build for macOS and Windows

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        system: [macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    env:
      # The Windows runner has no assembler for the cryptography library.
      AWS_LC_SYS_PREBUILT_NASM: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - name: Install Rust
        run: |
          version=$(sed -n 's/^rust-version = "\(.*\)".*/\1/p' Cargo.toml)
          rustup toolchain install "$version" --profile minimal --no-self-update
          rustup override set "$version"
      - run: cargo build --locked --release --workspace --bins
      - name: Promote and check an example
        run: |
          target/release/entente init hello.entente --example hello
          target/release/entente promote hello.entente --all --out promoted
          target/release/entente check hello.entente
      - uses: actions/upload-artifact@v4
        with:
          name: entente-${{ runner.os }}-${{ runner.arch }}
          if-no-files-found: error
          path: |
            target/release/entente
            target/release/entente-desktop
            target/release/entente*.exe
