// What the C and Python interfaces have in common. Both know one kind of model, an Assembly, and
// one kind of mesh. These functions throw, and their callers turn that into their language's
// errors.
#pragma once

#include <filesystem>
#include <mutex>

#include "core/failure.hpp"
#include "mesh/flat_mesh.hpp"
#include "patchloom/cad/cad.hpp"

namespace patchloom::bindings {

/// Of one call.
struct Warnings {
    template <class T>
    T take(Result<T> result) {
        list.insert(list.end(), result.warnings().begin(), result.warnings().end());
        return value_or_fail(std::move(result));
    }

    std::vector<std::string> list;
};

/// More is surely a mistake, such as a negative number.
inline constexpr unsigned max_threads = 1024;

Assembly model_of(PatchSet set);

/// With every instance counted.
std::uint64_t patch_count(const Assembly& model);

/// From the nets of patches of one degree, end to end.
Assembly bezier_model(std::span<const glm::dvec3> points, std::span<const double> weights,
                      std::uint32_t degree_u, std::uint32_t degree_v, Warnings& warnings);

/// Unless `partial`, a face that cannot be converted is an error, as it is for the tool.
Assembly read_any_model(const std::filesystem::path& path, const cad::ReadOptions& options,
                        bool partial, Warnings& warnings);

/// STEP, or the free-form surfaces of `.bpt` or `.obj`, by the extension.
void write_any_model(const std::filesystem::path& path, const Assembly& model, Warnings& warnings);

Assembly placed_model(Assembly model, const glm::dmat4& placement);

/// The parts of them all. Models whose units are known must agree on them.
Assembly assembled(std::span<const Assembly> models);

Assembly combined(cad::Operation operation, std::span<const Assembly> operands, Warnings& warnings);
Assembly thickened(const Assembly& model, const cad::ThickenOptions& options, Warnings& warnings);

/// On the `cpu` back end, with the parts side by side, unless another mesher is given.
PartMeshes meshed(const Assembly& model, const TessellationOptions& options, bool partial,
                  Warnings& warnings, const Mesher& mesher = {});

/// Files keep instances apart, so the flat arrays are made only when they are first asked for. Any
/// thread may ask.
class MeshedModel {
public:
    explicit MeshedModel(PartMeshes parts, unsigned threads = 0)
        : parts_(std::move(parts)), threads_(threads) {}

    [[nodiscard]] const PartMeshes& parts() const { return parts_; }
    [[nodiscard]] const Mesh& flat(Seams seams) const;

private:
    PartMeshes parts_;
    unsigned threads_;
    mutable std::mutex making_;
    mutable std::array<std::shared_ptr<const Mesh>, 2> flat_;
};

}  // namespace patchloom::bindings
