// What each operating system does in its own way.
#pragma once

#include <filesystem>
#include <string>
#include <system_error>
#include <vector>

namespace patchloom::demo {

/// The folder of the running program; empty if the system does not say.
std::filesystem::path program_folder();

/// Where the user's programs keep what they can make again. Empty if there is none.
std::filesystem::path user_cache_folder();

bool is_standard_error_a_terminal();

/// So that a Windows console shows the UTF-8 that the program writes.
void use_utf8_console();

/// Runs another program in this one's place, from the same folder. It returns only if it cannot.
std::error_code become_program(const std::string& name, const std::vector<std::string>& arguments);

}  // namespace patchloom::demo
