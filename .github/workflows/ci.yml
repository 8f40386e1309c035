name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # Debian 12 with rustup, which is what the script expects.
    container: rust:1.95-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # The checks build the released commits, and use this clone as a git dependency.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run

  semver:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    strategy:
      matrix:
        release: [a970d1b, 3017c2f, 67fc0e2] # As in xtask/src/ci/released/mod.rs.
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - run: rustup update stable
      - uses: taiki-e/install-action@v2
        with:
          tool: cargo-semver-checks
      # Only additions pass.
      - run: cargo semver-checks --package display-chips --all-features --baseline-rev ${{ matrix.release }} --release-type minor

  streaming:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v7
      - run: rustup update stable
      - run: sudo apt-get update && sudo apt-get install --yes --no-install-recommends sigrok-cli
      - run: cargo bench --locked --package display-chips-cli --bench streaming
