#!/usr/bin/env bash
# Builds dispatch-console.exe, and zips it with the manual and the licences. It needs Python 3.
# It runs in Git Bash on Windows, or on Linux with what scripts/windows-cargo.sh needs.
# Environment: OUT_DIR [default: target/dist].
set -euo pipefail
cd "$(dirname "$0")/.."

name=dispatch-console
version=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml | head -1)
out=${OUT_DIR:-target/dist}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tree=$work/$name-$version
mkdir -p "$tree" "$out"

if [[ ${OS:-} == Windows_NT ]]; then
  target=$(rustc --print host-tuple) python=python
  cargo build --locked --release --target-dir target
  cp target/release/$name.exe "$tree"
else
  target=x86_64-pc-windows-gnu python=python3
  scripts/windows-cargo.sh build --release --target-dir target
  x86_64-w64-mingw32-strip -o "$tree/$name.exe" target/$target/release/$name.exe
  # Part of MinGW's runtime is linked in, and its licence asks for this notice.
  cp /usr/share/doc/mingw-w64-common/copyright "$tree/mingw-w64-licence.txt"
fi
$python scripts/pack_docs.py "$target" "$tree"

zip=$out/$name-$version-windows-${target%%-*}.zip
$python -m zipfile --create "$zip" "$tree"
echo "$zip"
