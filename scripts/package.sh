#!/usr/bin/env bash
# Makes a .deb and a tarball for this machine's architecture. It needs cargo, Python 3 and dpkg-dev, and no root.
# Usage: scripts/package.sh [BINARY]    With no binary, it builds a release one.
# Environment: OUT_DIR [default: target/dist], DEBFULLNAME and DEBEMAIL (the maintainer), SOURCE_DATE_EPOCH.
set -euo pipefail
umask 022

fail() {
  echo "error: $1" >&2
  exit 1
}

[[ $# -le 1 && ${1:-} != -* ]] || fail "usage: scripts/package.sh [BINARY]"
[[ $# -eq 0 || (-f $1 && -x $1) ]] || fail "$1 is not a program"
for tool in cargo dpkg-deb dpkg-shlibdeps python3 strip; do
  command -v $tool >/dev/null || fail "$tool is missing. This needs Rust, Python 3 and Debian's dpkg-dev"
done

name=dispatch-console
project=$(realpath "$(dirname "$0")/..")
binary=${1:+$(realpath "$1")}
out=$(realpath -m "${OUT_DIR:-$project/target/dist}")
maintainer="${DEBFULLNAME:-Dispatch Console project} <${DEBEMAIL:-dispatch-console@example.invalid}>"
# The window loads these as it starts, so dpkg-shlibdeps cannot see them.
loaded="libwayland-client0, libx11-6, libx11-xcb1, libxcb1, libxcursor1, libxi6,"
loaded+=" libxkbcommon0, libxkbcommon-x11-0, libxrender1"
recommends="libegl1, libgl1, libwayland-egl1, libfontconfig1, fonts-noto-core, libpulse0 | libasound2, libdbus-1-3, xdg-desktop-portal | zenity"

cd "$project"
version=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml | head -1)
export SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}
if [[ -z $binary ]]; then
  cargo build --locked --release --target-dir target
  binary=$project/target/release/$name
fi
[[ $("$binary" --version) == "$name $version" ]] || fail "$binary is not $name $version"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# What both packages hold.
tree=$work/$name-$version
docs=$tree/share/doc/$name
install -D "$binary" "$tree/bin/$name"
strip --remove-section=.comment "$tree/bin/$name"
install -D -m 644 packaging/$name.desktop "$tree/share/applications/$name.desktop"
install -D -m 644 assets/icon.png "$tree/share/icons/hicolor/128x128/apps/$name.png"
mkdir -p "$docs" "$out"
python3 scripts/pack_docs.py "$(rustc --print host-tuple)" "$docs"

root=$work/deb
mkdir -p "$root/DEBIAN" "$work/debian"
cp -R "$tree" "$root/usr"
{
  cat LICENSE
  printf '\nThe bundled data and fonts keep their own terms: see CREDITS.md in this folder. The coast is under\n'
  printf '/usr/share/common-licenses/LGPL-3. The terms of the Rust crates are in crate-licences.txt.\n'
} >"$root/usr/share/doc/$name/copyright"
printf '%s (%s) unstable; urgency=medium\n\n  * Version %s.\n\n -- %s  %s\n' \
  $name "$version" "$version" "$maintainer" "$(date -uR -d "@$SOURCE_DATE_EPOCH")" |
  gzip -9n >"$root/usr/share/doc/$name/changelog.gz"
(cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)

# dpkg-shlibdeps insists on a control file, even an empty one.
touch "$work/debian/control"
linked=$(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/$name")
architecture=$(dpkg --print-architecture)
cat >"$root/DEBIAN/control" <<END
Package: $name
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk --apparent-size "$root/usr" | cut -f1)
Depends: ${linked#shlibs:Depends=}, $loaded
Recommends: $recommends
Section: education
Priority: optional
Description: training console for taking 112 calls and dispatching ambulances
 It teaches the work of a call-taker and a dispatcher, after Ireland's PHECC
 Priority Dispatch Standard, with scenarios, a map and a debrief.
 .
 It is for training only, and not for live emergency calls.
END
deb=$out/${name}_${version}_$architecture.deb
dpkg-deb --root-owner-group -Zxz --build "$root" "$deb" >/dev/null

install packaging/install.sh "$tree"
tarball=$out/$name-$version-linux-$(uname -m).tar.gz
tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner --mtime="@$SOURCE_DATE_EPOCH" \
  -czf "$tarball" "$name-$version"
printf '%s\n' "$deb" "$tarball"
