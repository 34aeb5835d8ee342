name: Test on Linux

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  make:
    strategy:
      fail-fast: false
      matrix:
        target: [test, licences]
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          # The released commit's programs are compiled against this one's core.
          fetch-depth: 0
      - run: make ${{ matrix.target }}
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: window-failures-${{ matrix.target }}
          path: target/window-failures
          if-no-files-found: ignore
