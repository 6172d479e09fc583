#!/usr/bin/env bash
# Takes the screenshots in docs/images from the real window, on a virtual display.
# Needs: apt install xvfb xauth xdotool x11-apps netpbm  libxkbcommon-x11-0 libxcursor1 libxi6
set -euo pipefail
cd "$(dirname "$0")/.."
if [ -z "${ON_VIRTUAL_DISPLAY:-}" ]; then
  cargo build --release
  ON_VIRTUAL_DISPLAY=1 exec xvfb-run -a -s '-screen 0 1600x900x24 -noreset' "$0"
fi

data=$(mktemp -d)
trap 'kill $!; rm -r "$data"' EXIT
open() {
  folder=$(mktemp -d -p "$data")
  echo '(format: 1, sound: false)' >"$folder/settings.ron"
  target/release/dispatch-console --data-dir "$folder" --seed 1 --bind 127.0.0.1:41112 "$@" &
  window=$(xdotool search --sync --onlyvisible --name '^Dispatch Console$')
  xdotool windowfocus --sync "$window" mousemove 1599 899
  sleep 1
}
close() { kill $!; wait $! || true; sleep 0.5; }
click() { xdotool mousemove --window "$window" "$1" "$2" sleep 0.2 mousedown 1 sleep 0.2 mouseup 1 sleep 0.2 mousemove 1599 899; }
press() { for key in "$@"; do xdotool key "$key"; sleep 0.2; done; }
enter() { xdotool type --delay 20 "$1"; press Return; }
commands() { for line in "$@"; do press ctrl+k; enter "$line"; done; }
shoot() { sleep 1; xwd -id "$window" -silent | xwdtopnm -quiet | pnmtopng >"docs/images/$1.png"; }

mkdir -p docs/images
open
shoot home
click 433 543
shoot assignment
press Escape
click 188 543
click 300 150
press Return
sleep 3
shoot host
close

open --scenario first-call
sleep 3
press F2
sleep 4
press ctrl+Return
sleep 5
shoot call
close

open --scenario dispatch-shift
sleep 8
press F7
shoot dispatch
close

open --scenario free-play
commands answer "address Swords" "code 28C1U" end "wait 13m" answer "address Athy" "code 17A1" end hold
commands answer "address Tallaght" "code 10D4" end send "wait 3m" answer "address Navan" "code 26O2" end
press F2
enter "14 Main Street, Naas"
enter "my husband collapsed, not breathing"
press Return Return Return
shoot console
close

open --scenario watch
commands "wait 2h"
sleep 8
commands cover
shoot map
press ctrl+8
shoot wall
close

open --scenario tabletop-crash
commands "wait 14m"
sleep 1
enter "Two more ambulances and an officer, and tell the hospital"
commands "wait 10m" trainer
shoot trainer
close

open --scenario watch
commands "inject major sallins 29D01D 80 A commuter train has derailed" "wait 50m"
sleep 2
press shift+F7
shoot major-desk
press ctrl+8
shoot major-wall
close

open --scenario first-call
sleep 1
commands answer "wait 5s" "address Tralee" "awake y" "code 26A01" end "wait 2h"
sleep 2
click 98 56
shoot debrief
close

open
press ctrl+comma
click 475 162
shoot keys
click 566 162
click 912 217
shoot voice
close

open --scenario is-it-an-arrest
commands answer "wait 70s" "ask address" "wait 20s" purple "instruct cpr" "next adult" next next "wait 15m" "finish confirm"
sleep 4
click 98 56
xdotool mousemove --window "$window" 600 500 click --repeat 40 --delay 20 5 mousemove 1599 899
shoot patients
close

open
click 648 548
click 260 160
enter Kilcock
click 166 260
click 41 705
sleep 20
shoot what-if
