// What the fuzzer drives, and what the tests replay its findings through.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace patchloom::fuzz {

/// Any bytes must give a sound model or an Error. It throws if they give neither.
using Target = void (*)(std::string_view bytes);

const std::map<std::string, Target>& targets();

/// So that each input is quick, and time is a sign of a fault.
void lower_limits();

}  // namespace patchloom::fuzz
