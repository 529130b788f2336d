# shellcheck shell=bash
# Sourced by the scripts in ci/. Stops at the first error, and moves to the project's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

say() { echo "${0##*/}: $*" >&2; }

# need PACKAGE...: on Debian and its kin, installs those that are missing. Elsewhere, lists them.
need() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    say "this needs your system's equivalents of these Debian packages: $*"
    return
  fi
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || { say "as root, run: apt-get install ${missing[*]}"; exit 2; }
    as_root=(sudo)
  fi
  say "installing ${missing[*]}${as_root[*]:+ with sudo}"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update || say "could not update the package lists; trying the old ones"
  quietly "${apt[@]}" install -y --no-install-recommends "${missing[@]}"
}

# These take further packages, so that all are installed in one go.
need_to_build() {
  need g++ cmake ninja-build libgmp-dev librandom123-dev libcli11-dev nlohmann-json3-dev libfast-float-dev "$@"
}
need_to_test() {
  need_to_build libgtest-dev python3 python3-ezdxf git pkgconf dpkg-dev file libglm-dev libeigen3-dev clang-19 \
    libgeos-dev libpolyclipping-dev librapidcheck-dev libclang-rt-19-dev gappa nodejs singular-ui "$@"
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
  local output status=0
  output=$("$@" 2>&1) || status=$?
  ((status == 0)) || echo "$output" >&2
  return "$status"
}

cores() { echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}"; }

# Most of a file's compile time goes into headers, so these builds compile a target's files as one. The checked
# and sanitizer presets do not, and so find a missing include.
joined=(-DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0)

# configure NAME [CMAKE_ARGUMENT...]: prepares the folder build-NAME.
configure() { quietly cmake -S . -B "build-$1" -G Ninja "${@:2}"; }

# build NAME [TARGET...]: builds in that folder. Ninja's output goes to standard error.
build() { ninja -C "build-$1" -j "$(cores)" "${@:2}" >&2; }

# The build that ci/verify, ci/test and ci/lint share. Warnings are errors only under GCC 12, which CI uses,
# so that a newer compiler's new warning stops nobody.
configure_release() {
  local strict=OFF
  [[ $("${CXX:-c++}" -dumpfullversion 2>/dev/null) != 12.* ]] || strict=ON
  configure release -DPERTURB_WERROR=$strict "${joined[@]}" "$@"
}
