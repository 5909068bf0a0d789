#include "cli/request.hpp"

#include <charconv>
#include <cmath>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "bench/workload.hpp"
#include "cli/commands.hpp"
#include "patchloom/core/limits.hpp"
#include "patchloom/core/version.hpp"

namespace patchloom::demo {
namespace {

constexpr std::uint32_t any_count = ~0U;
constexpr std::uint32_t max_threads = 1024;

constexpr const char* model_help =
    "Patches (.bpt, .bez or Newell's format), or with --method a table of sections";

/// In decimal only: CLI11 would read 010 as eight.
template <class Number>
std::optional<Number> number_between(std::string_view text, Number least, Number most) {
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool whole_text = error == std::errc() && end == text.data() + text.size();
    return whole_text && value >= least && value <= most ? std::optional(value) : std::nullopt;
}

/// `parse` gives nothing for a bad value, and `wanted` then says what a good one is.
template <class Target, class Parse>
CLI::Option* add_value(CLI::App& command, const std::string& name, Target& target, Parse parse,
                       const std::string& wanted, const std::string& help) {
    const auto store = [&target, name, parse, wanted](const std::string& text) {
        const auto value = parse(text);
        if (!value) {
            throw UsageError(fmt::format("{} takes {}, not '{}'", name, wanted, text));
        }
        target = *value;
    };
    return command.add_option_function<std::string>(name, store, help);
}

template <class Target>
CLI::Option* add_count(CLI::App& command, const std::string& name, Target& target,
                       std::uint32_t least, std::uint32_t most, const std::string& help) {
    const std::string wanted = most == any_count
                                   ? fmt::format("a whole number from {} up", least)
                                   : fmt::format("a whole number from {} to {}", least, most);
    const auto parse = [=](std::string_view text) { return number_between(text, least, most); };
    return add_value(command, name, target, parse, wanted, help)->type_name("N");
}

void add_angle(CLI::App& command, const std::string& name, double& target, double most,
               std::string_view help) {
    const auto parse = [=](std::string_view text) { return number_between(text, -most, most); };
    add_value(command, name, target, parse, fmt::format("degrees from -{0} to {0}", most),
              fmt::format("{} (default {})", help, target))
        ->type_name("DEGREES");
}

template <class Value>
using Choices = std::vector<std::pair<std::string, Value>>;

template <class Value, class Target>
CLI::Option* add_choice(CLI::App& command, const std::string& name, Target& target,
                        const Choices<Value>& choices, const std::string& help) {
    std::string words;
    for (const auto& choice : choices) {
        words.append(words.empty() ? "" : "|").append(choice.first);
    }
    const auto parse = [choices](const std::string& text) -> std::optional<Value> {
        for (const auto& [word, value] : choices) {
            if (word == CLI::detail::to_lower(text)) {
                return value;
            }
        }
        return std::nullopt;
    };
    return add_value(command, name, target, parse, words, help)->type_name(words);
}

std::optional<glm::uvec2> picture_size(std::string_view text) {
    const std::size_t by = text.find_first_of("xX");
    if (by == std::string_view::npos) {
        return std::nullopt;
    }
    const auto width = number_between(text.substr(0, by), 1U, max_picture_size);
    const auto height = number_between(text.substr(by + 1), 1U, max_picture_size);
    return width && height ? std::optional(glm::uvec2(*width, *height)) : std::nullopt;
}

class Parser {
public:
    Parser() {
        app_.set_version_flag("--version", fmt::format("patchloom {}", version()));
        app_.require_subcommand(0, 1);
        app_.get_formatter()->column_width(34);
        add_tessellate();
        add_loft();
        add_render();
        add_bench();
        add_info();
        add_command("devices", devices_command, "List the Vulkan devices");
        app_.footer(
            "Examples:\n"
            "  patchloom tessellate model.bpt -o model.ply --level 32\n"
            "  patchloom loft sections.csv -o hull.glb --method quadratic\n"
            "  patchloom render model.bpt -o model.png --wireframe --level 8\n\n"
            "'patchloom SUBCOMMAND --help' lists a command's options.\n"
            "Exit status: 0 done, 1 bad input or failure, 2 bad usage.");
    }

    std::optional<Request> parse(int count, const char* const* arguments) {
        try {
            app_.parse(count, arguments);
        } catch (const CLI::Success& answered) {
            app_.exit(answered);
            return std::nullopt;
        } catch (const CLI::ParseError& error) {
            throw UsageError(error.what());
        }
        if (request_.command == nullptr) {
            throw UsageError("name a command: tessellate, loft, render, bench, info or devices");
        }
        return request_;
    }

private:
    CLI::App& add_command(const std::string& name, Command run, const std::string& help) {
        CLI::App& command = *app_.add_subcommand(name, help);
        command.callback([this, run] { request_.command = run; });
        command.add_flag("--json", request_.json, "Print the result for programs");
        return command;
    }

    CLI::Option* add_input(CLI::App& command, const std::string& name, const std::string& help) {
        return command.add_option(name, request_.input, help)->type_name("FILE");
    }

    void add_output(CLI::App& command, const std::string& help) {
        command.add_option("-o,--output", request_.output, help)->type_name("FILE")->required();
    }

    CLI::Option* add_method(CLI::App& command) {
        return add_choice<LoftMethod>(command, "--method", request_.method,
                                      {{"quadratic", LoftMethod::quadratic}},
                                      "How to loft a table of sections");
    }

    void add_level(CLI::App& command, std::string_view otherwise = "one that looks smooth") {
        add_count(command, "--level", request_.tessellation.level, 1, any_count,
                  fmt::format("Segments along each side of each patch, up to {} (default: {})",
                              limits::max_level, otherwise));
    }

    void add_device(CLI::App& command) {
        add_count(command, "--device", request_.device, 0, any_count,
                  "The Vulkan device to use, as 'patchloom devices' numbers them");
    }

    void add_back_end(CLI::App& command, const std::string& help) {
        add_choice<BackEndChoice>(command, "--backend", request_.back_end,
                                  {{"auto", BackEndChoice::automatic},
                                   {"gpu", BackEndChoice::gpu},
                                   {"cpu", BackEndChoice::cpu},
                                   {"reference", BackEndChoice::reference}},
                                  help);
        add_device(command);
        add_count(command, "--threads", request_.tessellation.threads, 1, max_threads,
                  "Threads for cpu and reference (default: one for each core)");
    }

    void add_meshing(CLI::App& command) {
        add_output(command, "A mesh (.ply, .stl, .obj, .glb) or the patches (.bpt)");
        add_level(command);
        command.add_flag("--uv", request_.tessellation.uvs, "Write (u,v) as texture coordinates");
        add_back_end(command,
                     "auto, the default, takes a hardware GPU, else cpu; gpu takes any Vulkan "
                     "device");
    }

    void add_tessellate() {
        CLI::App& command = add_command("tessellate", mesh_command, "Mesh a file of patches");
        add_input(command, "INPUT", "Patches: .bpt, .bez or Newell's format")->required();
        add_meshing(command);
    }

    void add_loft() {
        CLI::App& command = add_command("loft", mesh_command, "Mesh a surface through sections");
        add_input(command, "SECTIONS", "A table with the columns section, x, y and z")->required();
        add_method(command)->required();
        add_meshing(command);
    }

    void add_render() {
        CLI::App& command = add_command("render", render_command, "Draw a picture, with no window");
        RenderOptions& picture = request_.picture;
        add_input(command, "INPUT", model_help)->required();
        add_output(command, "The picture (.png)");
        add_method(command);
        add_level(command);
        command.add_flag("--wireframe", picture.wireframe, "Draw the triangles' edges too");
        add_value(command, "--size", picture.size, picture_size,
                  fmt::format("WIDTHxHEIGHT, each from 1 to {}", max_picture_size),
                  fmt::format("In pixels (default {}x{})", picture.size.x, picture.size.y))
            ->type_name("WIDTHxHEIGHT");
        add_choice<UpAxis>(command, "--up", picture.viewpoint.up,
                           {{"x", UpAxis::x}, {"y", UpAxis::y}, {"z", UpAxis::z}},
                           "The model's upward axis (default z)");
        add_angle(command, "--azimuth", picture.viewpoint.azimuth, 360, "Walk round the model");
        add_angle(command, "--elevation", picture.viewpoint.elevation, 90, "Look down on it");
        add_choice<BackEndChoice>(command, "--backend", request_.back_end,
                                  {{"auto", BackEndChoice::gpu}, {"gpu", BackEndChoice::gpu}},
                                  "Either takes any Vulkan device");
        add_device(command);
    }

    void add_bench() {
        CLI::App& command = add_command("bench", bench_command, "Time each back end and check it");
        CLI::Option* input = add_input(command, "INPUT", model_help);
        add_method(command)->needs(input);
        request_.patch_count = standard_patch_count;
        add_count(command, "--patches", request_.patch_count, 9, limits::max_patches,
                  fmt::format("Without INPUT, the size of a generated bicubic torus (default {})",
                              standard_patch_count))
            ->excludes(input);
        add_level(command, std::to_string(standard_level));
        add_back_end(command, "Time only this one; auto, the default, times all three");
    }

    void add_info() {
        CLI::App& command = add_command("info", info_command, "Describe a model");
        add_input(command, "INPUT", model_help)->required();
        add_method(command);
    }

    CLI::App app_{"Patchloom turns curved surfaces into crack-free triangles.", "patchloom"};
    Request request_;
};

}  // namespace

std::optional<Request> parse_arguments(int count, const char* const* arguments) {
    return Parser().parse(count, arguments);
}

}  // namespace patchloom::demo
