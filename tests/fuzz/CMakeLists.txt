add_library(fuzz_targets OBJECT targets.cpp)
target_include_directories(fuzz_targets PUBLIC ..)
target_link_libraries(fuzz_targets PUBLIC patchloom)

# Without PATCHLOOM_FUZZ it is only compiled, for the warnings and the linter.
add_library(fuzz_entry OBJECT fuzzer.cpp)
target_link_libraries(fuzz_entry PUBLIC fuzz_targets)
if(PATCHLOOM_FUZZ)
    add_executable(patchloom-fuzz)
    target_link_libraries(patchloom-fuzz PRIVATE fuzz_entry fuzz_targets)
    target_link_options(patchloom-fuzz PRIVATE -fsanitize=fuzzer)
endif()
