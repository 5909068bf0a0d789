#pragma once

#include "cli/option_values.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::demo {

inline std::string limit_names() {
    std::string names;
    for (const limits::Adjustable& limit : limits::adjustable) {
        names.append(names.empty() ? "" : ", ").append(limit.name);
    }
    return names;
}

inline void adjust_limit(std::string_view setting) {
    const std::size_t equals = setting.find('=');
    for (std::size_t i = 0; i < limits::adjustable.size() && equals != std::string_view::npos;
         ++i) {
        if (setting.substr(0, equals) == limits::adjustable[i].name) {
            const auto value = number_between<std::uint64_t>(setting.substr(equals + 1), 0, ~0ULL);
            const Status done = limits::adjust(static_cast<limits::Kind>(i), value.value_or(0));
            if (!done) {
                throw UsageError(done.error().message);
            }
            return;
        }
    }
    throw UsageError(
        fmt::format("--limit takes NAME=N, not '{}'; the names are {}", setting, limit_names()));
}

inline void add_limit_option(CLI::App& command) {
    command
        .add_option_function<std::vector<std::string>>(
            "--limit",
            [](const std::vector<std::string>& settings) {
                std::ranges::for_each(settings, adjust_limit);
            },
            "Raise or lower one of: " + limit_names())
        ->type_name("NAME=N")
        ->allow_extra_args(false);
}

}  // namespace patchloom::demo
