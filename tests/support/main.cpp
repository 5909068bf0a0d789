#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "support/checks.hpp"

std::vector<void (*)()>& patchloom::test::clean_ups() {
    static std::vector<void (*)()> list;
    return list;
}

int main(int count, char** arguments) {
    const int status = doctest::Context(count, arguments).run();
    for (const auto clean_up : patchloom::test::clean_ups()) {
        clean_up();
    }
    return status;
}
