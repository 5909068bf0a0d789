// The text is the model: an edit changes some of its characters, and builds it again.
#include "patchloom/io/scene.hpp"

#include <algorithm>

#include <glm/matrix.hpp>

#include "core/paths.hpp"
#include "core/strings.hpp"
#include "core/text_file.hpp"
#include "io/output_file.hpp"
#include "io/scene/builder.hpp"
#include "io/sewing.hpp"
#include "patch/placing.hpp"
#include "patchloom/io/read.hpp"

namespace patchloom {

struct detail::SceneState {
    SceneState(std::string given_text, std::filesystem::path given_file, scenes::Imports& known)
        : text(std::move(given_text)), file(std::move(given_file)), root(scenes::parse_json(text)) {
        std::error_code unknown;
        known.being_read.push_back(std::filesystem::weakly_canonical(file, unknown));
        built = scenes::Builder(root, file, known).build();
        known.being_read.pop_back();
        for (const scenes::Handle& handle : built.handles) {
            handles.emplace_back(handle.frame * glm::dvec4(scenes::as_vector(*handle.numbers), 1));
        }
    }

    std::string text;
    std::filesystem::path file;
    scenes::Value root;
    scenes::Built built;
    std::vector<glm::dvec3> handles;
    scenes::Imports imports;
};

namespace scenes {
namespace {

struct Edit {
    std::size_t begin;
    std::size_t end;
    std::string text;
};

std::string edited(std::string_view text, std::vector<Edit> edits) {
    std::ranges::sort(edits, {}, &Edit::begin);
    std::string result;
    std::size_t done = 0;
    for (const Edit& edit : edits) {
        result.append(text.substr(done, edit.begin - done)).append(edit.text);
        done = edit.end;
    }
    return result.append(text.substr(done));
}

/// A word processor's quotes and dashes are made plain only if they are what breaks it.
std::string scene_text(const std::filesystem::path& path) {
    std::string exact = read_exact_text(path);
    if (std::ranges::all_of(exact, [](unsigned char c) { return c < 0x80; }) ||
        guarded<Value>([&] { return parse_json(exact); })) {
        return exact;
    }
    return read_text(path);
}

Result<Assembly> read_subdivided(const std::filesystem::path& path, SubdivisionScheme scheme,
                                 const SubdivisionOptions& options) {
    Result<CageFile> read = read_cage(path, scheme);
    std::vector<std::string> warnings = read.warnings();
    CageFile file = value_or_fail(std::move(read));
    Result<PatchSet> set = subdivision_patches(file.cage, options);
    warnings.insert(warnings.end(), set.warnings().begin(), set.warnings().end());
    const auto patches = std::make_shared<PatchSet>(value_or_fail(std::move(set)));
    return {Assembly{.parts = {{.patches = patches, .labels = std::move(file.labels)}},
                     .used_files = std::move(file.used_files)},
            std::move(warnings)};
}

}  // namespace

Result<Assembly> read_model(const std::filesystem::path& path, Imports& imports,
                            const JoinOptions& options) {
    return guarded_file<Assembly>(path, [&]() -> Result<Assembly> {
        if (cad::format_in(path) || cad::format_of(path)) {
            cad::ReadOptions reading = imports.reading;
            reading.join = options;
            return cad::read_with(path, reading);
        }
        if (lower_case(text_of_path(path.extension())) == ".json") {
            detail::SceneState state(scene_text(path), path, imports);
            return {std::move(state.built.assembly), std::move(state.built.warnings)};
        }
        if (const std::optional<SubdivisionScheme> scheme = imports.reading.subdivide;
            scheme && imports.being_read.empty() &&
            lower_case(text_of_path(path.extension())) == ".obj") {
            return read_subdivided(path, *scheme, imports.reading.subdivision);
        }
        // A scene joins its open shapes to each other, which it cannot do once they are sewn.
        Result<PatchSet> set = read_patches(
            path, options, imports.being_read.empty() ? Sewing::where_needed : Sewing::never);
        std::vector<std::string> warnings = set.warnings();
        return {Assembly{{{std::make_shared<PatchSet>(value_or_fail(std::move(set)))}}},
                std::move(warnings)};
    });
}

}  // namespace scenes

Result<Assembly> read_model(const std::filesystem::path& path, const JoinOptions& options) {
    return read_model_with(path, {.join = options});
}

Result<Assembly> read_model_with(const std::filesystem::path& path,
                                 const cad::ReadOptions& options) {
    scenes::Imports imports;
    imports.reading = options;
    return scenes::read_model(path, imports, options.join);
}

Result<Scene> Scene::read(const std::filesystem::path& path) {
    return guarded_file<Scene>(path, [&]() -> Result<Scene> {
        scenes::Imports imports;
        const auto state =
            std::make_shared<detail::SceneState>(scenes::scene_text(path), path, imports);
        state->imports = std::move(imports);
        return {Scene(state), state->built.warnings};
    });
}

const Assembly& Scene::assembly() const {
    return state_->built.assembly;
}
std::span<const Curve> Scene::curves() const {
    return state_->built.curves;
}
std::span<const glm::dvec3> Scene::handles() const {
    return state_->handles;
}

Result<Scene> Scene::with_handle_at(std::size_t handle, const glm::dvec3& to) const {
    return guarded_file<Scene>(state_->file, [&]() -> Result<Scene> {
        if (handle >= handles().size() || !std::isfinite(glm::length(to))) {
            fail(ErrorCode::invalid_argument, "there is no handle {}, or no such place", handle);
        }
        const scenes::Handle& held = state_->built.handles[handle];
        const glm::dvec3 step = glm::inverse(glm::dmat3(held.frame)) * (to - handles()[handle]);
        // No finer than a mesh could show, so that the file stays easy to read.
        const double unit =
            std::pow(10, -std::floor(std::log10(1e-7 * bounds_of(assembly()).diagonal())));
        std::vector<scenes::Edit> edits;
        for (std::size_t i = 0; i < held.numbers->items.size(); ++i) {
            const scenes::Value& old = held.numbers->items[i];
            const double moved = step[static_cast<int>(i)];
            if (std::abs(moved) * unit > 0.5) {
                edits.push_back(
                    {old.begin, old.end,
                     fmt::format("{:.15g}", std::round((old.number + moved) * unit) / unit + 0.0)});
            }
        }
        scenes::Imports imports = state_->imports;
        const auto state = std::make_shared<detail::SceneState>(scenes::edited(state_->text, edits),
                                                                state_->file, imports);
        state->imports = std::move(imports);
        return {Scene(state), state->built.warnings};
    });
}

Status Scene::write(const std::filesystem::path& path) const {
    return guarded_file<Done>(path, [&] {
        std::error_code unknown;
        const auto folder_of = [&](const std::filesystem::path& file) {
            return std::filesystem::weakly_canonical(
                std::filesystem::absolute(file, unknown).parent_path(), unknown);
        };
        const std::filesystem::path from = folder_of(state_->file);
        const std::filesystem::path to = folder_of(path);
        std::vector<scenes::Edit> edits;
        for (const scenes::Value* value : state_->built.paths) {
            const std::filesystem::path used = scenes::as_path(*value);
            if (from != to && used.is_relative()) {
                edits.push_back({value->begin, value->end,
                                 scenes::json_string(portable_text_of_path(
                                     (from / used).lexically_normal().lexically_proximate(to)))});
            }
        }
        OutputFile file(path);
        file.put_text(scenes::edited(state_->text, std::move(edits)));
        file.commit();
        return Done{};
    });
}

}  // namespace patchloom
