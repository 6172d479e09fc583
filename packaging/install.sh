#!/bin/sh
# Installs this unpacked tarball for one user, with no administrator rights.
# Usage: install.sh [--remove] [PREFIX]    PREFIX is ~/.local unless given. Exercises and settings are left alone.
set -eu
name=dispatch-console
here=$(cd "$(dirname "$0")" && pwd -P)

fail() {
  echo "error: $1" >&2
  exit 1
}

action=install
if [ "${1:-}" = --remove ]; then
  action=remove
  shift
fi
case $#:${1:-} in
  0: | 1:[!-]*) prefix=$(realpath -m "${1:-$HOME/.local}") ;;
  *) fail "usage: install.sh [--remove] [PREFIX]" ;;
esac
[ "$prefix" != "$here" ] || fail "$prefix is the unpacked folder itself. Choose another"
program=$prefix/bin/$name
entry=share/applications/$name.desktop
icon=share/icons/hicolor/128x128/apps/$name.png

if [ $action = remove ]; then
  [ -e "$program" ] || fail "it is not installed in $prefix"
  rm -rf "$program" "${prefix:?}/$entry" "${prefix:?}/$icon" "$prefix/share/doc/$name"
  echo "Removed from $prefix."
  exit
fi

case $prefix in
  *[\"\`\$\\%]*) fail "a menu entry cannot name $prefix. Choose a folder with none of \" \` \$ \\ %" ;;
esac
install -D "$here/bin/$name" "$program"
install -D -m 644 "$here/$icon" "$prefix/$icon"
mkdir -p "$prefix/share/applications" "$prefix/share/doc"
cp -R "$here/share/doc/$name" "$prefix/share/doc/"
# The menu may not have this prefix on its PATH.
{
  grep -v '^Exec=' "$here/$entry"
  printf 'Exec="%s"\n' "$program"
} >"$prefix/$entry"
echo "Installed $program."
