#!/bin/bash
# Usage: record.sh PATH/d2demu.dll. Has a released tool write VERSION.tar.gz, which stands for the files that its users have.
# Never record a release's archive again.
set -euo pipefail
tool=(dotnet "$(realpath "$1")")
version=$("${tool[@]}" --version)
archive=$(realpath "$(dirname "$0")")/$version.tar.gz
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

cat > s.toml <<'TOML'
run = { duration_ms = 200, warmup_ms = 50, window_ms = 50, drops = 2000 }
cell = { radius_m = 150, guard_m = 30 }
links = { density_per_m2 = 6e-5, lifetime_ms = 300 }
power = { scheme = "sddpc", update = "two-way" }
[[link]]
name = "a"
tx = [90, 0]
rx = [110, 0]
[[event]]
at_ms = 100
set = { "signaling.sidelink.delay_ms" = 4 }
TOML

record() { "${tool[@]}" run s.toml --trace "$1.sqlite" --out "$1" --no-report "${@:2}" > /dev/null; }

# Sends a signal to a sweep once it has stored some of its 16 pieces, until one is caught unfinished.
stop_sweep() {
  local name=$1 signal=$2 pieces=()
  shopt -s nullglob
  set -m
  until ((${#pieces[@]} > 0 && ${#pieces[@]} < 16)); do
    rm -rf "$name"
    "${tool[@]}" sweep s.toml --out "$name" --threads 1 --no-report "${@:3}" > /dev/null &
    until pieces=("$name"/sweep-work/*/*+*.json); ((${#pieces[@]} >= 10)); do kill -0 $!; done
    kill -"$signal" $! || true
    wait $! || true
    pieces=("$name"/sweep-work/*/*+*.json)
  done
}

record run
stop_sweep killed KILL --vary power.target_db=0,3 --set run.replications=8
stop_sweep drops KILL --vary power.target_db=0,3 --drops
if [ "$version" != 1.0.0 ]; then
  packets=(--set packets.traffic=periodic --set packets.size_bytes=100 --set packets.period_ms=2)
  record fixed "${packets[@]}" --set packets.mcs=2
  record adaptive "${packets[@]}"
  stop_sweep packets KILL --vary packets.traffic=none,periodic --set run.replications=8 --set links.count=4 --set links.max_power_dbm=0
fi
tar --create --gzip --file "$archive" --owner=0 --group=0 --numeric-owner --sort=name -- *
