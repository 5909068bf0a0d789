# For this project's folders only, as the warnings are.
if(WIN32)
    add_compile_definitions(NOMINMAX WIN32_LEAN_AND_MEAN _CRT_SECURE_NO_WARNINGS)
    # Windows gives a thread 1 or 2 MiB of stack, and the limit on nesting was chosen for Linux's 8.
    add_link_options($<IF:$<BOOL:${MSVC}>,/STACK:8388608,LINKER:--stack=8388608>)
endif()
if(MSVC)
    add_compile_options(/bigobj /permissive- /Zc:preprocessor /Zc:__cplusplus)
elseif(MINGW)
    # GCC does not align the stack for AVX on Windows, so its aligned moves of locals would fault.
    add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:-Wa,-mbig-obj,-muse-unaligned-vector-move>")
endif()
if(NOT MSVC AND NOT CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
    # Where every processor can fuse a multiply and an add, compilers do so at will. The same point could
    # then round differently on two routes, and the exact predicates would no longer be exact.
    add_compile_options(-ffp-contract=off)
endif()
