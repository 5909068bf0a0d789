// Binary glTF 2.0. The arrays are streamed: a glTF library would want its own copy of the mesh.
#include <limits>

#include <glm/common.hpp>
#include <nlohmann/json.hpp>

#include "core/failure.hpp"
#include "io/mesh_formats.hpp"

namespace patchloom {
namespace {

using Json = nlohmann::json;

constexpr int gl_unsigned_int = 5125;
constexpr int gl_float = 5126;
constexpr int gl_array_buffer = 34962;
constexpr int gl_element_array_buffer = 34963;

template <class Vector>
Json triple(const Vector& v) {
    return {v.x, v.y, v.z};
}

/// The scene, and how many bytes its arrays take.
std::pair<Json, std::uint64_t> describe(const Mesh& mesh, const JoinedVertices& vertices) {
    Json views;
    Json accessors;
    std::uint64_t bytes = 0;
    const auto add_array = [&](std::uint64_t count, unsigned width, int type, int target) {
        const std::uint64_t length = count * width * 4;
        accessors.push_back({{"bufferView", views.size()},
                             {"componentType", type},
                             {"count", count},
                             {"type", width == 1 ? "SCALAR" : fmt::format("VEC{}", width)}});
        views.push_back(
            {{"buffer", 0}, {"byteOffset", bytes}, {"byteLength", length}, {"target", target}});
        bytes += length;
        return accessors.size() - 1;
    };

    Json primitive{{"material", 0}};
    primitive["attributes"]["POSITION"] = add_array(vertices.count(), 3, gl_float, gl_array_buffer);
    primitive["attributes"]["NORMAL"] = add_array(vertices.count(), 3, gl_float, gl_array_buffer);
    if (!mesh.uvs.empty()) {
        primitive["attributes"]["TEXCOORD_0"] =
            add_array(vertices.count(), 2, gl_float, gl_array_buffer);
    }
    primitive["indices"] =
        add_array(3 * mesh.triangles.size(), 1, gl_unsigned_int, gl_element_array_buffer);

    glm::vec3 low(std::numeric_limits<float>::max());
    glm::vec3 high = -low;
    vertices.for_each([&](std::uint32_t vertex) {
        low = glm::min(low, mesh.positions[vertex]);
        high = glm::max(high, mesh.positions[vertex]);
    });
    accessors[0]["min"] = triple(low);
    accessors[0]["max"] = triple(high);

    Json scene{{"accessors", accessors}, {"bufferViews", views}, {"scene", 0}};
    scene["asset"] = {{"version", "2.0"}, {"generator", "Patchloom"}};
    scene["buffers"][0]["byteLength"] = bytes;
    scene["materials"][0] = {
        {"doubleSided", true},
        {"pbrMetallicRoughness", {{"metallicFactor", 0}, {"roughnessFactor", 0.5}}}};
    scene["meshes"][0]["primitives"][0] = primitive;
    scene["nodes"][0] = {{"mesh", 0}, {"translation", triple(mesh.origin)}};
    scene["scenes"][0]["nodes"][0] = 0;
    return {scene, bytes};
}

}  // namespace

void write_glb(OutputFile& file, const Mesh& mesh, const Progress& progress) {
    const JoinedVertices vertices(mesh);
    const auto [scene, array_bytes] = describe(mesh, vertices);
    std::string json = scene.dump();
    json.resize((json.size() + 3) / 4 * 4, ' ');
    const std::uint64_t total = 12 + 8 + json.size() + 8 + array_bytes;
    if (total > std::numeric_limits<std::uint32_t>::max()) {
        fail(ErrorCode::limit_exceeded, "a GLB file holds at most 4 GiB; write .ply instead");
    }

    file.put_text("glTF");
    file.put(std::uint32_t{2});
    file.put(static_cast<std::uint32_t>(total));
    file.put(static_cast<std::uint32_t>(json.size()));
    file.put_text("JSON");
    file.put_text(json);
    file.put(static_cast<std::uint32_t>(array_bytes));
    file.put_text({"BIN\0", 4});

    const std::size_t vertex_arrays = mesh.uvs.empty() ? 2 : 3;
    Ticker ticker(progress, vertex_arrays * vertices.count() + mesh.triangles.size());
    const auto put_array = [&](const auto& array) {
        vertices.for_each([&](std::uint32_t vertex) {
            file.put(array[vertex]);
            ticker.tick();
        });
    };
    put_array(mesh.positions);
    put_array(mesh.normals);
    if (!mesh.uvs.empty()) {
        put_array(mesh.uvs);
    }
    for (const glm::uvec3& triangle : mesh.triangles) {
        file.put(vertices.renumber(triangle));
        ticker.tick();
    }
}

}  // namespace patchloom
