# Installs, moves the result, and then uses only that.
function(run)
    execute_process(COMMAND ${ARGN} WORKING_DIRECTORY "${SCRATCH}" COMMAND_ERROR_IS_FATAL ANY)
endfunction()

file(REMOVE_RECURSE "${SCRATCH}")
file(MAKE_DIRECTORY "${SCRATCH}")
run("${CMAKE_COMMAND}" --install "${BUILD}" --prefix "${SCRATCH}/first")
set(prefix "${SCRATCH}/moved here")
file(RENAME "${SCRATCH}/first" "${prefix}")
run("${prefix}/bin/patchloom" render "${SOURCE}/demo/models/pumpkin.bpt" -o a.png --size 64x64)

run("${CMAKE_COMMAND}" -S "${SOURCE}/tests/install/consumer" -B consumer -G "${GENERATOR}"
    "-DCMAKE_PREFIX_PATH=${prefix}" "-DEXAMPLES=${SOURCE}/demo/examples"
    "-DCMAKE_CXX_COMPILER=${COMPILER}" "-DCMAKE_CXX_FLAGS=${FLAGS}")
run("${CMAKE_COMMAND}" --build consumer)
run(consumer/examples/01_mesh_a_file "${SOURCE}/demo/models/pumpkin.bpt" pumpkin.glb)
run(consumer/examples/02_loft_sections)
run(consumer/examples/03_record_commands)

foreach(written a.png pumpkin.glb vase.ply)
    file(SIZE "${SCRATCH}/${written}" bytes)
    if(bytes LESS 500)
        message(FATAL_ERROR "${written} has only ${bytes} bytes")
    endif()
endforeach()
file(REMOVE_RECURSE "${SCRATCH}")
