# For this project's folders only; nothing here reaches a project that uses Patchloom.
if(MSVC)
    add_compile_options(/W4 /utf-8 $<$<BOOL:${PATCHLOOM_WARNINGS_AS_ERRORS}>:/WX>)
else()
    # Designated initialisers leave out, on purpose, the members that are to be zero.
    add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                        -Wno-missing-field-initializers
                        $<$<BOOL:${PATCHLOOM_WARNINGS_AS_ERRORS}>:-Werror>)
endif()
