#include <glm/gtc/type_ptr.hpp>

#include "c/handles.hpp"
#include "patchloom/io/write.hpp"

using namespace patchloom;
using namespace patchloom::c;

patchloom_status patchloom_tessellate(const patchloom_model* model,
                                      const patchloom_tessellation_options* options,
                                      patchloom_mesh** made) {
    return make(made, [&](Warnings& warnings) {
        const patchloom_tessellation_options asked = options_in(options);
        const ProgressWatch watch(asked.progress, asked.user);
        const TessellationOptions own{
            static_cast<std::uint32_t>(std::min<std::size_t>(asked.level, ~0U)),
            number_in(asked.tolerance, "tolerance"),
            number_in(asked.angle, "angle"),
            asked.uvs != 0,
            threads_in(asked.threads),
            watch.progress()};
        PartMeshes parts = bindings::meshed(model_in(model), own, asked.partial != 0, warnings);
        return patchloom_mesh(std::move(parts), own.threads);
    });
}

patchloom_status patchloom_mesh_get_arrays(const patchloom_mesh* mesh,
                                           patchloom_mesh_arrays* arrays) {
    return call([&](Warnings&) {
        const Mesh& flat = not_null(mesh, "mesh")->flat(Seams::split);
        const auto numbers = [](const auto& array) {
            return array.empty() ? nullptr : glm::value_ptr(array[0]);
        };
        struct_out({.vertex_count = flat.positions.size(),
                    .triangle_count = flat.triangles.size(),
                    .positions = numbers(flat.positions),
                    .normals = numbers(flat.normals),
                    .uvs = numbers(flat.uvs),
                    .triangles = numbers(flat.triangles),
                    .origin = {flat.origin.x, flat.origin.y, flat.origin.z}},
                   arrays, "arrays");
    });
}

patchloom_status patchloom_mesh_write(const patchloom_mesh* mesh, const char* path) {
    return call([&](Warnings& warnings) {
        warnings.take(write_parts(path_in(path), not_null(mesh, "mesh")->parts()));
    });
}

void patchloom_mesh_destroy(patchloom_mesh* mesh) {
    delete mesh;
}
