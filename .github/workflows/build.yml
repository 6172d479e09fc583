# Builds and tests on each system. A tag such as v0.1.0 also attaches the packages to a release.
name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  CARGO_INCREMENTAL: 0

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        # The Linux packages need a glibc as new as the builder's, so it is an older one.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt && rustup override set 1.95
      - run: cargo fmt --check
      - run: cargo clippy --locked --all-targets -- -D warnings
      - run: cargo test --locked

      - name: Package for Linux
        if: github.ref_type == 'tag' && runner.os == 'Linux'
        run: scripts/package.sh
      - name: Package for Windows
        if: github.ref_type == 'tag' && runner.os == 'Windows'
        run: scripts/package-windows.sh
      - name: Package for macOS
        if: github.ref_type == 'tag' && runner.os == 'macOS'
        run: |
          cargo build --locked --release
          name=dispatch-console-${GITHUB_REF_NAME#v}
          python3 scripts/pack_docs.py "$(rustc --print host-tuple)" "target/$name"
          cp target/release/dispatch-console "target/$name"
          mkdir -p target/dist
          tar -C target -czf "target/dist/$name-macos-$(uname -m).tar.gz" "$name"
      - uses: actions/upload-artifact@v4
        if: github.ref_type == 'tag'
        with:
          name: packages-${{ runner.os }}
          path: target/dist/*
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: packages
          merge-multiple: true
      - run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --notes "See CHANGELOG.md."
          gh release upload "$GITHUB_REF_NAME" packages/* --clobber
