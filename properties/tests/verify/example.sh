#!/usr/bin/env bash
# Installs a build, then builds and tests examples/new-predicate against the installed package.
# usage: example.sh BUILD_FOLDER [CMAKE_ARGUMENT...]
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cmake --install "$1" --prefix "$scratch/prefix" >/dev/null
cmake -S "$(dirname "$0")/../../../examples/new-predicate" -B "$scratch/build" -DCMAKE_PREFIX_PATH="$scratch/prefix" "${@:2}"
cmake --build "$scratch/build"
cd "$scratch/build"
ctest --output-on-failure --no-tests=error

if [[ -x diametral_bench ]]; then
  ./diametral_bench --benchmark_filter=careful --benchmark_min_time=0.01 | tee timings
  grep -Eq '^careful/degenerate +[0-9.]+ ns' timings
fi

# The fuzzer must find the bug, and the plain program must fail on the file that it saves.
if [[ -x diametral_fuzz ]]; then
  ./diametral_fuzz -seed=1 -max_total_time=120 -exact_artifact_path=crash 2>fuzz.log || true
  ./diametral crash | tee replay || true
  grep -q 'FAILED hasty: the candidate is wrong' replay
fi
