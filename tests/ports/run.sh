#!/usr/bin/env bash
# usage: run.sh [current|mingw|aarch64|wheel]...    All four, if none is named. docs/platforms.md says what each covers.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
[[ $# -gt 0 ]] || set -- current mingw aarch64 wheel
jobs=$(nproc)

build() {
    cmake --preset "$1" --log-level=WARNING
    cmake --build --preset "$1" --parallel "$jobs"
}

build_and_test() {
    build "$1"
    ctest --preset "$1" --parallel "$jobs"
}

current() (
    if ! command -v micromamba >/dev/null; then
        echo "The current libraries come from conda-forge: install micromamba." >&2
        exit 1
    fi
    third_party/install.sh build test
    prefix=$PWD/build-current/libraries
    [[ -d $prefix/conda-meta ]] ||
        micromamba create --quiet --yes --prefix "$prefix" --channel conda-forge --file third_party/conda-forge.txt
    # conda-forge has no stb.
    cp -r /usr/include/stb "$prefix/include"
    PATH=$prefix/bin:$PATH CMAKE_PREFIX_PATH=$prefix LDFLAGS=-Wl,-rpath,$prefix/lib build_and_test current
)

mingw() (
    third_party/install.sh build test package mingw
    third_party/cross.sh mingw build-mingw/libraries
    build mingw
    # Wine needs a display to offer Vulkan. One server stays up for all the tests.
    export WINEPREFIX=$PWD/build-mingw/wine WINEDEBUG=-all WINEDLLOVERRIDES=mscoree,mshtml= LC_ALL=C.UTF-8
    mkdir -p "$WINEPREFIX"
    trap 'wineserver --kill || true' EXIT
    xvfb-run --auto-servernum bash -ec "wineserver --persistent; wineboot --init &>/dev/null; ctest --preset mingw --parallel $jobs"
)

aarch64() {
    third_party/install.sh build test package aarch64
    third_party/cross.sh aarch64 build-aarch64/libraries
    build_and_test aarch64
}

# Built by pip from the last commit, and tested outside the checkout with nothing of the build in reach.
wheel() (
    third_party/install.sh build test
    source=$PWD
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    cd "$work"
    "$source/third_party/python.sh" venv pyvista trimesh
    venv/bin/pip wheel --quiet --no-deps "git+file://$source"
    venv/bin/pip install --quiet patchloom-*.whl
    venv/bin/patchloom --version
    package=$(venv/bin/python -c 'import patchloom; print(patchloom.__path__[0])')
    if ldd "$package"/_core*.so "$package/bin/patchloom" | grep '=>' | grep -v "=> $package/" |
        grep -Ev 'lib(c|m|dl|rt|pthread|stdc\+\+|gcc_s|z)\.so'; then
        echo "The wheel needs those libraries, and does not carry them." >&2
        exit 1
    fi
    PATCHLOOM_WHEEL=1 venv/bin/python -B -m unittest discover --start-directory "$source/tests/python"
)

for port in "$@"; do
    case $port in
        current | mingw | aarch64 | wheel) echo "Port: $port" && "$port" ;;
        *) echo "there is no port '$port'" >&2 && exit 2 ;;
    esac
done
