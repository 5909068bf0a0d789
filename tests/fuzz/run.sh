#!/usr/bin/env bash
# usage: run.sh SECONDS [TARGET...]    fuzzes each target, by default all of those in targets.cpp
# Findings go to build-fuzz/found/. Once one is fixed, move it to tests/fuzz/found/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
seconds=$1
shift
[[ $# -gt 0 ]] || set -- patches obj cage scene step iges table airfoil loft links trims

third_party/install.sh build clang
cmake --preset fuzz --log-level=WARNING
cmake --build build-fuzz
mkdir -p build-fuzz/found
for target in "$@"; do
    corpus=build-fuzz/corpus/$target
    mkdir -p "$corpus"
    length=2048
    case $target in
        patches) seeds=(demo/models/*.bpt) ;;
        obj) seeds=(demo/models/*.obj) ;;
        scene) seeds=(tests/samples/scene-1/*.json) ;;
        table) seeds=(demo/models/{hull,wing}.csv tests/samples/scene-1/*.csv) ;;
        airfoil) seeds=() ;;
        step | iges) seeds=() length=12000 ;;
        *) seeds=() length=128 ;;
    esac
    shopt -s nullglob
    for seed in "${seeds[@]}" tests/fuzz/{seeds,found}/"$target"-*; do
        cp "$seed" "$corpus"
    done
    # A finding ends the process, so it starts again for the time that is left.
    end=$((SECONDS + seconds))
    while ((SECONDS < end)); do
        PATCHLOOM_FUZZ_TARGET=$target build-fuzz/bin/patchloom-fuzz "$corpus" \
            -max_total_time=$((end - SECONDS + 1)) -max_len=$length -len_control=0 -timeout=20 \
            -print_funcs=0 -dict=tests/fuzz/words.dict -artifact_prefix="build-fuzz/found/$target-" || true
    done
done
[[ -z $(ls build-fuzz/found) ]]
