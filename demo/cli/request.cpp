#include "cli/request.hpp"

#include "bench/workload.hpp"
#include "cli/commands.hpp"
#include "cli/export_options.hpp"
#include "cli/limit_option.hpp"
#include "cli/loft_options.hpp"
#include "patchloom/core/limits.hpp"
#include "patchloom/core/version.hpp"
#include "support/paths.hpp"

namespace patchloom::demo {
namespace {

constexpr std::uint32_t max_threads = 1024;

constexpr const char* model_help =
    "A scene (.json), STEP, IGES, surfaces (.obj, .bpt, .bez, Newell's) or a table of sections";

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
        add_view();
        add_bench();
        add_info();
        add_check();
        add_command("devices", devices_command, "List the Vulkan devices");
        app_.footer(
            "Examples:\n"
            "  patchloom tessellate model.bpt -o model.ply --tolerance 0.01\n"
            "  patchloom tessellate parts/ --out-dir meshes --format glb --tolerance 0.01%\n"
            "  patchloom loft sections.csv -o hull.glb --solid\n"
            "  patchloom render model.bpt -o model.png --wireframe --level 8\n\n"
            "'patchloom SUBCOMMAND --help' lists a command's options.\n"
            "Exit status: 0 done, 1 bad input or failure, 2 bad usage, 3 done without some faces.");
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
            throw UsageError(
                "name a command: tessellate, loft, render, view, bench, check, info or devices");
        }
        request_.arguments.assign(arguments + 1, arguments + count);
        check_live_fineness();
        if (!request_.inputs.empty()) {
            check_batch_options(request_);
        }
        if (request_.fractional && request_.pipeline != gpu::Pipeline::tessellation) {
            throw UsageError("--fractional needs --pipeline tessellation");
        }
        request_.is_loft |= (request_.output_folder.empty() && is_table(request_.input)) ||
                            !request_.loft.more_files.empty();
        check_loft_options(request_);
        if (request_.output_folder.empty() && is_scene_file(request_.input) &&
            (request_.is_loft || request_.joining.distance || request_.joining.unify_orientation)) {
            throw UsageError(
                "a scene holds its own options: give it to 'tessellate', with none for lofting or "
                "joining");
        }
        check_cage_options();
        return request_;
    }

private:
    void check_cage_options() const {
        if (request_.subdivide && request_.output_folder.empty() &&
            extension_of(request_.input) != ".obj") {
            throw UsageError(
                "--subdivide needs an .obj of polygons; a scene has the shape 'subdivision'");
        }
        if (request_.subdivide &&
            (request_.joining.distance || request_.joining.unify_orientation)) {
            throw UsageError(
                "a cage is joined by the numbers of its points, so --subdivide takes no --join or "
                "--orient");
        }
    }

    void check_live_fineness() const {
        if (request_.has_fineness() &&
            (request_.pixels || (request_.is_live() && request_.command == bench_command))) {
            throw UsageError(
                "cutting for a view takes --pixels, and no --level, --tolerance or --angle");
        }
        const TessellationOptions& asked = request_.tessellation;
        if ((request_.is_live() || request_.command == view_command) &&
            (asked.angle > 0 || asked.level > gpu::max_live_level)) {
            throw UsageError(
                fmt::format("the viewer, --edges, --section, --net and the tessellation and mesh "
                            "pipelines take no --angle, and a --level up to {}",
                            gpu::max_live_level));
        }
    }

    CLI::App& add_command(const std::string& name, Command run, const std::string& help) {
        CLI::App& command = *app_.add_subcommand(name, help);
        command.callback([this, run] { request_.command = run; });
        command.add_flag("--json", request_.json, "Print the result for programs");
        if (run != devices_command) {
            add_limit_option(command);
        }
        return command;
    }

    void add_output(CLI::App& command, const std::string& help) {
        add_path(command, "-o,--output", request_.output, help)->type_name("FILE")->required();
    }

    /// A loft may come as one file for each section.
    CLI::Option* add_model(CLI::App& command, const std::string& name, const std::string& help) {
        add_loft_options(command, request_);
        const auto store = [this](const std::vector<std::string>& files) {
            request_.input = path_of_text(files.front());
            request_.loft.more_files = paths_of_texts(std::span(files).subspan(1));
        };
        return command.add_option_function<std::vector<std::string>>(name, store, help)
            ->type_name("FILE");
    }

    void add_fineness(CLI::App& command,
                      std::string_view otherwise = "a tolerance and an angle that look smooth") {
        TessellationOptions& options = request_.tessellation;
        const auto distance = [this,
                               takes_share = command.get_name() == "tessellate" ||
                                             command.get_name() == "loft"](std::string_view text) {
            const bool is_share = takes_share && text.ends_with('%');
            const std::optional<double> number =
                number_between(text.substr(0, text.size() - (is_share ? 1 : 0)), 1e-300, 1e300);
            request_.tolerance_share = is_share ? number.value_or(0) / 100 : 0;
            return number;
        };
        CLI::Option* tolerance =
            add_value(command, "--tolerance", options.tolerance, distance, "a positive distance",
                      fmt::format("The farthest that mesh and surface may be apart (default: {})",
                                  otherwise))
                ->type_name("T");
        CLI::Option* angle =
            add_number(command, "--angle", options.angle, 0.01, 180.0, "degrees from 0.01 to 180",
                       "The most that the normal may turn across a triangle")
                ->type_name("DEGREES");
        add_count(
            command, "--level", options.level, 1, any_count,
            fmt::format("Segments along each side of each patch, up to {}", limits::max_level))
            ->excludes(tolerance, angle);
    }

    void add_view_dependence(CLI::App& command, const std::string& help) {
        add_number(command, "--pixels", request_.pixels, 0.001F, 1000.0F,
                   "pixels from 0.001 to 1000", help)
            ->type_name("P");
        add_choice<gpu::Pipeline>(command, "--pipeline", request_.pipeline,
                                  {{"compute", gpu::Pipeline::compute},
                                   {"tessellation", gpu::Pipeline::tessellation},
                                   {"mesh", gpu::Pipeline::mesh}},
                                  "Which shaders do that; alone, to half a pixel");
        command.add_flag("--fractional", request_.fractional,
                         "Fractional spacing, for the tessellation pipeline");
    }

    void add_check() {
        add_device(add_command("check", check_command, "Test the engine's promises on your GPU"));
    }

    void add_joining(CLI::App& command) {
        add_number(
            command, "--join", request_.joining.distance, 0.0, 1e300, "a distance of 0 or more",
            "Join open edges this close (default: 1e-5 of the model's size, or 1e-4 for trims)")
            ->type_name("DISTANCE");
        command.add_flag("--orient", request_.joining.unify_orientation,
                         "Turn patches over to agree with their neighbours");
        add_choice(
            command, "--reader", request_.reader, numbered<CadReader>(reader_names),
            "For STEP and IGES: auto, the default, is native, and then occt if that falls short");
        add_choice(command, "--subdivide", request_.subdivide,
                   Choices<SubdivisionScheme>{{"catmull-clark", SubdivisionScheme::catmull_clark},
                                              {"loop", SubdivisionScheme::loop}},
                   "Take the polygons of an .obj as the cage of a subdivision surface");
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
                  "Threads for meshing, and for reading STEP and IGES (default: one a core)");
    }

    void add_meshing(CLI::App& command) {
        add_output(command, "A mesh (.ply, .stl, .obj, .glb, .3mf), or the surfaces (.bpt, .step)");
        add_fineness(command, "what looks smooth; 0.01% is a share of the model's diagonal");
        add_gltf_options(command, request_.gltf);
        command.add_flag("--freeform", request_.free_form,
                         "Write .obj as curved surfaces, not triangles");
        command.add_flag("--uv", request_.tessellation.uvs, "Write (u,v) as texture coordinates");
        command.add_flag("--strict", request_.strict,
                         "Fail if a solid is open or inside out, or the tolerance is not held");
        add_back_end(command,
                     "auto, the default, takes a hardware GPU, else cpu; gpu takes any Vulkan "
                     "device");
    }

    void add_tessellate() {
        CLI::App& command =
            add_command("tessellate", mesh_command, "Mesh a scene, or a file of surfaces");
        const auto store = [this](const std::vector<std::string>& files) {
            request_.input = path_of_text(files.front());
            request_.inputs = paths_of_texts(files);
        };
        command.add_option_function<std::vector<std::string>>("INPUT", store, model_help)
            ->type_name("FILE")
            ->required();
        command.add_flag("--partial", request_.partial,
                         "Write the rest if some faces cannot be converted");
        add_joining(command);
        add_meshing(command);
        add_batch_options(command, request_);
    }

    void add_loft() {
        CLI::App& command = add_command("loft", mesh_command, "Mesh a surface through sections");
        command.preparse_callback([this](std::size_t /*left*/) { request_.is_loft = true; });
        add_model(command, "SECTIONS",
                  "A table of points or of a wing's stations, or one file for each section")
            ->required();
        add_meshing(command);
    }

    void add_render() {
        CLI::App& command = add_command("render", render_command, "Draw a picture, with no window");
        add_model(command, "INPUT", model_help)->required();
        add_output(command, "The picture (.png)");
        add_fineness(command);
        add_picture(command, RenderOptions{}.size);
        add_shot(command);
        command.add_flag("--no-cull", request_.keeps_unseen, "Cut what is out of view too");
        add_count(command, "--frames", request_.picture.frames, 1, 100'000,
                  "Draw it this many times, and give the median time after the first");
        add_path(command, "--mesh", request_.mesh_output, "Write the triangles that were drawn too")
            ->type_name("FILE");
    }

    void add_shot(CLI::App& command) {
        Shot& shot = request_.picture.shot;
        const auto add_point = [&](const std::string& name, std::optional<glm::dvec3>& point,
                                   const std::string& help) {
            return add_value(command, name, point, three_numbers, "a point, as in 1,2.5,0", help)
                ->type_name("X,Y,Z");
        };
        CLI::Option* const eye =
            add_point("--eye", shot.eye, "Look from here, and do not fit the model")
                ->excludes("--azimuth", "--elevation");
        add_point("--target", shot.target, "Look at this (default: the model's middle)")
            ->needs(eye);
        add_number(command, "--fov", shot.fov, 0.01, 170.0, "degrees from 0.01 to 170",
                   fmt::format("The vertical angle of view (default with --eye: {})", default_fov))
            ->type_name("DEGREES");
        command.add_flag("--ortho", shot.orthographic, "Draw without perspective");
    }

    void add_view() {
        CLI::App& command =
            add_command("view", view_command, "Explore and edit a model in a window");
        add_model(command, "INPUT", fmt::format("{} (default: the gallery)", model_help));
        add_fineness(command, "half a pixel");
        command.remove_option(command.get_option("--angle"));
        command.remove_option(command.get_option("--json"));
        add_picture(command, {1280, 820});
    }

    void add_picture(CLI::App& command, glm::uvec2 size) {
        RenderOptions& picture = request_.picture;
        command.preparse_callback([&picture, size](std::size_t /*left*/) { picture.size = size; });
        add_view_dependence(command, "Instead, cut for this view to this error on screen");
        add_joining(command);
        add_choice(command, "--mode", picture.look.mode, numbered<Mode>(mode_names),
                   "What the colours show");
        command.add_flag("--wireframe", picture.look.wireframe, "Draw the triangles' edges too");
        command.add_flag("--open-edges", picture.look.open_edges, "Mark edges with only one patch");
        command.add_flag_callback(
            "--edges", [&picture] { picture.look.edges = picture.look.ambient_occlusion = true; },
            "Draw edges, silhouettes and ambient occlusion, as for a CAD model");
        add_value(command, "--section", request_.section, section_of,
                  "an axis, as x, -y or z=12.5, or a normal, as 1,1,0 or 1,1,0=4",
                  "Cut away the side that this axis points to, and cap the solids")
            ->type_name("AXIS[=PLACE]");
        command.add_flag("--net", picture.net, "Draw the control points too");
        add_value(command, "--size", picture.size, picture_size,
                  fmt::format("WIDTHxHEIGHT, each from 1 to {}", max_picture_size),
                  fmt::format("In pixels (default {}x{})", size.x, size.y))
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
        CLI::Option* input = add_model(command, "INPUT", model_help);
        for (CLI::Option* option : command.get_options(
                 [](const CLI::Option* known) { return known->get_group() == "Lofting"; })) {
            option->needs(input);
        }
        add_count(
            command, "--patches", request_.patch_count, 9, limits::max_patches,
            fmt::format(
                "The size of the torus used without INPUT (default {}), or of the camera's scene",
                standard_patch_count));
        add_fineness(command, fmt::format("level {}", standard_level));
        add_view_dependence(
            command,
            "Fly a camera over 10 thousand to 1 million patches, cut to this error on screen");
        command
            .add_flag("--scenes", request_.compares_scenes,
                      "Time a live scene beside a fixed mesh, and with 5,000 prototypes")
            ->excludes(input);
        add_joining(command);
        add_back_end(command, "Time only this one; auto, the default, times all three");
    }

    void add_info() {
        CLI::App& command = add_command("info", info_command, "Describe a model");
        add_model(command, "INPUT", model_help)->required();
        add_joining(command);
    }

    CLI::App app_{"Patchloom turns curved surfaces into crack-free triangles.", "patchloom"};
    Request request_;
};

}  // namespace

std::optional<Request> parse_arguments(int count, const char* const* arguments) {
    return Parser().parse(count, arguments);
}

}  // namespace patchloom::demo
