name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  everything:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # One check builds the examples of earlier releases.
          fetch-depth: 0
      - uses: mamba-org/setup-micromamba@v2
      # The tests of error messages hold rustc's own wording, which changes between versions.
      - run: rustup default 1.95.0 && rustup component add clippy rustfmt
      - run: .ci/run
        env:
          # The thesis's grammar is someone else's text, and is not in the repository.
          WITHOUT_CHECKS: inr-thesis

  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup default 1.95.0
      - run: cargo test --workspace
