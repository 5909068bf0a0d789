#include <cstdlib>
#include <locale>

#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "support/checks.hpp"

std::vector<void (*)()>& patchloom::test::clean_ups() {
    static std::vector<void (*)()> list;
    return list;
}

int main(int count, char** arguments) {
    // As a host program may do. It throws if there is no such locale.
    if (const char* const locale = std::getenv("PATCHLOOM_TEST_LOCALE")) {
        std::locale::global(std::locale(locale));
    }
    const int status = doctest::Context(count, arguments).run();
    for (const auto clean_up : patchloom::test::clean_ups()) {
        clean_up();
    }
    return status;
}
