# Keeps the files of a release as artifacts of the run. Publishing them is left to a person.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  release:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: cargo test --locked
      - if: runner.os == 'Linux'
        run: |
          rustup target add wasm32-unknown-unknown x86_64-pc-windows-gnu
          sudo bash .ci/install x86_64-w64-mingw32-gcc:gcc-mingw-w64-x86-64-win32
          bash .ci/release
      - if: runner.os == 'macOS'
        run: bash .ci/release native
      - if: runner.os != 'Windows'
        uses: actions/upload-artifact@v4
        with:
          name: sdtc-${{ runner.os }}
          path: target/dist
