# cmake -DSOURCE=file -DINCLUDE=folder -DOUTPUT=file -P FlattenGlsl.cmake
#
# Writes the shader's bytes as C characters, with its includes in place and without its #version.
function(flatten file result)
    file(READ "${file}" text)
    cmake_path(GET file PARENT_PATH folder)
    while(text MATCHES "#include \"([^\"]+)\"")
        set(directive "${CMAKE_MATCH_0}")
        set(path "${folder}/${CMAKE_MATCH_1}")
        if(NOT EXISTS "${path}")
            set(path "${INCLUDE}/${CMAKE_MATCH_1}")
        endif()
        flatten("${path}" included)
        string(REPLACE "${directive}" "${included}" text "${text}")
    endwhile()
    set(${result} "${text}" PARENT_SCOPE)
endfunction()

flatten("${SOURCE}" text)
string(REGEX REPLACE "#version [0-9]+|//[^\n]*" "" text "${text}")
string(HEX "${text}" text)
string(REGEX REPLACE "(..)" "0x\\1," text "${text}")
file(WRITE "${OUTPUT}" "${text}0\n")
