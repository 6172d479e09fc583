#!/usr/bin/env bash
# Runs cargo on Linux to build for Windows, with MinGW. Programs and tests that it builds run under Wine.
# Usage: scripts/windows-cargo.sh build|check|run|test [ARGUMENTS]
# It needs Debian's gcc-mingw-w64-x86-64, and wine to run anything.
set -euo pipefail
cd "$(dirname "$0")/.."

fail() {
  echo "error: $1" >&2
  exit 1
}

[[ $# -ge 1 && $1 != -* ]] || fail "usage: scripts/windows-cargo.sh build|check|run|test [ARGUMENTS]"
command -v x86_64-w64-mingw32-gcc >/dev/null || fail "MinGW is missing. Install gcc-mingw-w64-x86-64"
target=x86_64-pc-windows-gnu
options=(--locked --target "$target")
export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine WINEDEBUG=${WINEDEBUG:--all}

# Without rustup's standard library for Windows, it is compiled from conda-forge's copy of its source.
if [[ ! -d $(rustc --print target-libdir --target $target) ]]; then
  version=$(rustc --version | cut -d' ' -f2)
  home=$(realpath -m "target/rust-src-$version")
  library=$home/lib/rustlib/src/rust/library
  if [[ ! -d $library ]]; then
    command -v micromamba >/dev/null || fail "Rust's library for Windows is missing. Run: rustup target add $target"
    micromamba create -q -y -p "$home" -c conda-forge --no-deps "rust-src=$version"
  fi
  export RUSTC_BOOTSTRAP=1 __CARGO_TESTS_ONLY_SRC_ROOT=$library
  # Every program is linked with these two objects, which cargo does not build.
  for object in rsbegin rsend; do
    [[ -f $home/$object.o ]] ||
      rustc --target $target --emit=obj -o "$home/$object.o" "$library/rtstartup/$object.rs"
  done
  export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUSTFLAGS="-L native=$home"
  options+=(-Zbuild-std)
fi

# Rust's programs get their random numbers from a library that Debian 12's Wine does not have. This stands in for it.
stand_in=$(realpath -m target/wine)
if [[ ! -f $stand_in/bcryptprimitives.dll ]]; then
  mkdir -p "$stand_in"
  x86_64-w64-mingw32-gcc -shared -x c -o "$stand_in/bcryptprimitives.dll" - <<'END'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T length) { return RtlGenRandom(data, length); }
END
fi
export WINEPATH=$stand_in
exec cargo "$1" "${options[@]}" "${@:2}"
