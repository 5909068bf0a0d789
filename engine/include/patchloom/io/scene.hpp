// A model described by curves and shapes, in JSON. docs/scenes.md is the reference.
#pragma once

#include <filesystem>
#include <memory>
#include <span>

#include "patchloom/patch/parts.hpp"
#include "patchloom/spline/curve.hpp"

namespace patchloom {

namespace detail {
struct SceneState;
}

/// A file's text, and the model that it gives. It never changes, and is cheap to copy.
class Scene {
public:
    /// Errors name the file, the line, and the curve or shape.
    PATCHLOOM_API static Result<Scene> read(const std::filesystem::path& path);

    /// The shapes that no other uses. Those that are open are joined where they meet.
    [[nodiscard]] PATCHLOOM_API const Assembly& assembly() const;

    /// Every curve of this file.
    [[nodiscard]] PATCHLOOM_API std::span<const Curve> curves() const;

    /// The points that this file lists, and the ends of its tangents' arms.
    [[nodiscard]] PATCHLOOM_API std::span<const glm::dvec3> handles() const;

    /// The scene with that handle's numbers changed, and nothing else in its text. A point of two
    /// numbers stays in its plane.
    [[nodiscard]] PATCHLOOM_API Result<Scene> with_handle_at(std::size_t handle,
                                                             const glm::dvec3& to) const;

    /// As UTF-8. In another folder, its paths are changed so that they lead to the same files.
    [[nodiscard]] PATCHLOOM_API Status write(const std::filesystem::path& path) const;

private:
    explicit Scene(std::shared_ptr<const detail::SceneState> state) : state_(std::move(state)) {}

    std::shared_ptr<const detail::SceneState> state_;
};

}  // namespace patchloom
