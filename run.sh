#!/usr/bin/env bash
# Installs what is missing, builds, and runs.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

usage() {
    cat <<'END'
usage: ./run.sh [build|test [drivers] [sanitize|threads]|test ports [PORT...]|bench [shaders|python]|package] [CMAKE OPTION...]
  (none)   open the viewer; with no display, mesh and draw a sample model into out/
  build    only build, to build/bin/patchloom
  test     run the tests; sanitize adds ASan and UBSan, and threads TSan;
           drivers runs the GPU's on two lavapipes and SwiftShader;
           ports builds and tests with current libraries, for Windows, for Arm and as a wheel
  bench    time Patchloom beside SISL, Open CASCADE and OpenSubdiv;
           shaders prints what AMD's compiler makes of every pipeline;
           python times the Python package beside cascadio and C++
  package  make build/patchloom_*.deb
END
}

job=sample
if [[ $# -gt 0 && $1 != -D* ]]; then
    job=$1
    shift
fi

if [[ $job == test && ${1:-} == ports ]]; then
    exec tests/ports/run.sh "${@:2}"
fi

if [[ $job == test && ${1:-} == drivers || $job == bench && ${1:-} =~ ^(shaders|python)$ ]]; then
    job=$1
    shift
fi

build=build
case $job in
    sample | build) groups=(build cad) options=(--preset release) targets=(patchloom_tool) ;;
    test | drivers)
        groups=(build cad package test) preset=test targets=(all)
        if [[ ${1:-} == sanitize || ${1:-} == threads ]]; then
            groups+=(clang) preset=$1 build=build-$1
            shift
        fi
        [[ $preset != threads ]] || targets=(test_{core,patch,model,mesh,cpu,io,cad,viewer})
        options=(--preset "$preset")
        [[ $preset == threads ]] || with_python=(trimesh)
        ;;
    bench) groups=(build cad peers) options=(--preset release -DPATCHLOOM_PEERS=ON) targets=(patchloom_peers patchloom_live_cad patchloom_tool) ;;
    shaders) groups=(build cad) options=(--preset release) targets=(patchloom_shaders) ;;
    python) groups=(build test) options=(--preset release) targets=(_core patchloom_calls patchloom_tool) with_python=(cascadio) ;;
    package) groups=(build cad package) options=(--preset release) targets=(package) ;;
    -h | --help | help) usage && exit 0 ;;
    *) usage >&2 && exit 2 ;;
esac

third_party/install.sh "${groups[@]}"
if [[ -n ${with_python:-} ]]; then
    third_party/python.sh "$build/venv" "${with_python[@]}"
    options+=(-DPATCHLOOM_PYTHON_PACKAGE=ON "-DPython_EXECUTABLE=$PWD/$build/venv/bin/python")
fi
cmake "${options[@]}" --log-level=WARNING "$@"
jobs=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
cmake --build "$build" --parallel "$jobs" --target "${targets[@]}"

# Afterwards it names the tests that the device could not run.
run_tests() {
    : >"$build/not_run.txt"
    ctest --preset "$preset" --parallel "$jobs" "$@"
    sort -u "$build/not_run.txt"
}

case $job in
    sample)
        if [[ -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]] && build/bin/patchloom view; then
            exit 0
        fi
        mkdir -p out
        shell=(demo/models/shell.csv --method quadratic --backend gpu)
        build/bin/patchloom loft "${shell[@]}" -o out/shell.glb
        build/bin/patchloom render "${shell[@]}" -o out/shell.png
        ;;
    test) run_tests ;;
    drivers)
        for driver in ${PATCHLOOM_DRIVERS:-lavapipe swiftshader new-lavapipe}; do
            echo "On $driver:"
            manifest=$(third_party/driver.sh "$driver" "$build/drivers")
            VK_ICD_FILENAMES=$manifest run_tests --label-regex device \
                --exclude-regex "${PATCHLOOM_WITHOUT:-^$}"
            # That one has every feature, so no test may have been left out.
            [[ $driver != new-lavapipe || ! -s $build/not_run.txt ]] || exit 1
        done
        ;;
    shaders)
        manifest=$(third_party/driver.sh radv "$build/drivers")
        VK_ICD_FILENAMES=$manifest RADV_FORCE_FAMILY=navi21 build/bin/patchloom-shaders
        ;;
    python) PYTHONPATH=build/python build/venv/bin/python -B demo/bench/python_calls.py build/bin ;;
    bench)
        for race in --growth "kinds --rounds 5" "demo/models/pumpkin.bpt --tolerance 0.001 --rounds 5" \
            "loft --growth" "booleans --rounds 3" "links --rounds 5" "subdivision --rounds 5" "deforming --rounds 5"; do
            read -ra words <<<"$race"
            build/bin/patchloom-peers "${words[@]}"
            echo
        done
        for script in commands limits; do
            python3 -B "demo/bench/$script.py" build/bin/patchloom
            echo
        done
        python3 -B demo/bench/cad_files.py build/bin --growth 200
        echo
        build/bin/patchloom-live-cad demo/models/housing.json
        echo
        build/bin/patchloom bench --pixels 0.5
        build/bin/patchloom bench --scenes
        ;;
esac
