#!/usr/bin/env bash
# OSS-Fuzz's contract: run from the project's root, leaves self-contained targets and their seeds in $OUT.
set -euo pipefail

# GMP is linked statically, because the targets run in another container. Its C++ classes are packaged for libstdc++,
# so that replaces the container's libc++.
flags=${CXXFLAGS:-}
# Tracing comparisons slows the geometry down and guides only the readers, for which fuzz/CMakeLists.txt restores it.
[[ $flags != *-fsanitize=fuzzer-no-link* ]] || flags+=' -fno-sanitize-coverage=trace-cmp'
mkdir -p "$OUT"
out=$(realpath "$OUT")

# Every target is built as the code ships. Those that ask for signs are built again with every rung checked.
for suffix in '' _checked; do
  cmake -S . -B "$WORK/perturb$suffix" -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_COMPILER="$CXX" \
    -DCMAKE_CXX_FLAGS="${flags//-stdlib=libc++/}" -DGMP_LIBRARY="$("$CXX" -print-file-name=libgmp.a)" \
    -DPERTURB_CHECKED="${suffix:+ON}" -DPERTURB_BUILD_FUZZERS=ON -DPERTURB_BUILD_CLI=OFF \
    -DPERTURB_FUZZING_ENGINE="$LIB_FUZZING_ENGINE"
  grep '^[a-z]' fuzz/targets.txt | while read -r name group longest _ seeds; do
    [[ -z $suffix || $group != readers ]] || continue
    target=$out/fuzz_$name$suffix
    read -ra folders <<<"fuzz/$name $seeds"
    cmake --build "$WORK/perturb$suffix" --target "fuzz_$name" --parallel "$(nproc)" </dev/null
    cp "$WORK/perturb$suffix/fuzz_$name" "$target"
    # ClusterFuzzLite gives a finding 30 s to fail again, and drops it otherwise. So a hang must time out sooner.
    printf '[libfuzzer]\nmax_len = %s\ntimeout = 25\n' "$longest" >"$target.options"
    rm -f "${target}_seed_corpus.zip"
    (cd corpus && zip -qr "${target}_seed_corpus.zip" "${folders[@]}")
  done
done
