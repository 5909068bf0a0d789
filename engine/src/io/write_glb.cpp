// Binary glTF 2.0. The arrays are streamed: a glTF library would want its own copy of the mesh.
#include <algorithm>
#include <limits>
#include <map>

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

float linear_light(float srgb) {
    return srgb < 0.04045F ? srgb / 12.92F : std::pow((srgb + 0.055F) / 1.055F, 2.4F);
}

/// A mesh's arrays are stored once, however many nodes show it.
class GltfScene {
public:
    struct Stored {
        const Mesh* mesh;
        JoinedVertices vertices;
        Json attributes{};
        std::size_t index_view = 0;
    };

    /// Each name becomes a node, and each colour within it a primitive.
    void add(const PlacedMesh& placed, double scale) {
        const auto [known, is_new] = numbers_.try_emplace(placed.mesh, stored.size());
        if (is_new) {
            store(*placed.mesh);
        }
        glm::dmat4 matrix = placed.placement;
        matrix[3] = placed.placement * glm::dvec4(placed.mesh->origin, 1);
        matrix = glm::dmat4(glm::dmat3(scale)) * matrix;
        for (auto run = placed.runs.begin(); run != placed.runs.end();) {
            const std::string& name = run->name;
            Json shape;
            for (; run != placed.runs.end() && run->name == name; ++run) {
                shape["primitives"].push_back(primitive_of(stored[known->second], *run));
            }
            Json node{{"mesh", number_of("meshes", shape)}};
            if (!name.empty()) {
                node["name"] = name;
            }
            if (glm::dmat3(matrix) == glm::dmat3(1)) {
                node["translation"] = triple(matrix[3]);
            } else {
                node["matrix"] = std::vector(&matrix[0].x, &matrix[0].x + 16);
            }
            json["scenes"][0]["nodes"].push_back(json["nodes"].size());
            json["nodes"].push_back(std::move(node));
        }
    }

    Json json{{"scene", 0}, {"asset", {{"version", "2.0"}, {"generator", "Patchloom"}}}};
    std::vector<Stored> stored;
    std::uint64_t bytes = 0;

private:
    /// Its place in a list, to which it is added if it is new.
    std::size_t number_of(const char* list, const Json& thing) {
        const auto [known, is_new] = listed_.try_emplace(list + thing.dump(), json[list].size());
        if (is_new) {
            json[list].push_back(thing);
        }
        return known->second;
    }

    std::size_t add_view(std::uint64_t length, int target) {
        return number_of("bufferViews", {{"buffer", 0},
                                         {"byteOffset", std::exchange(bytes, bytes + length)},
                                         {"byteLength", length},
                                         {"target", target}});
    }

    void store(const Mesh& mesh) {
        Stored& own = stored.emplace_back(Stored{&mesh, JoinedVertices(mesh)});
        const auto add_array = [&](const char* name, unsigned width, Json accessor) {
            accessor.update(
                {{"bufferView",
                  add_view(std::uint64_t{4} * width * own.vertices.count(), gl_array_buffer)},
                 {"componentType", gl_float},
                 {"count", own.vertices.count()},
                 {"type", fmt::format("VEC{}", width)}});
            own.attributes[name] = number_of("accessors", accessor);
        };
        glm::vec3 low(std::numeric_limits<float>::max());
        glm::vec3 high = -low;
        own.vertices.for_each([&](std::uint32_t vertex) {
            low = glm::min(low, mesh.positions[vertex]);
            high = glm::max(high, mesh.positions[vertex]);
        });
        add_array("POSITION", 3, {{"min", triple(low)}, {"max", triple(high)}});
        add_array("NORMAL", 3, Json::object());
        if (!mesh.uvs.empty()) {
            add_array("TEXCOORD_0", 2, Json::object());
        }
        own.index_view =
            add_view(mesh.triangles.size() * sizeof(glm::uvec3), gl_element_array_buffer);
    }

    Json primitive_of(const Stored& own, const Run& run) {
        Json material{{"doubleSided", true},
                      {"pbrMetallicRoughness", {{"metallicFactor", 0}, {"roughnessFactor", 0.5}}}};
        if (const std::optional<glm::vec4>& c = run.colour) {
            material["pbrMetallicRoughness"]["baseColorFactor"] = {
                linear_light(c->r), linear_light(c->g), linear_light(c->b), c->a};
            material["alphaMode"] = c->a < 1 ? "BLEND" : "OPAQUE";
        }
        const Json indices{{"bufferView", own.index_view},
                           {"byteOffset", run.first * sizeof(glm::uvec3)},
                           {"componentType", gl_unsigned_int},
                           {"count", std::uint64_t{3} * run.count},
                           {"type", "SCALAR"}};
        return {{"attributes", own.attributes},
                {"indices", number_of("accessors", indices)},
                {"material", number_of("materials", material)}};
    }

    std::map<const Mesh*, std::size_t> numbers_;
    std::map<std::string, std::size_t> listed_;
};

void put_arrays(OutputFile& file, const Mesh& mesh, const JoinedVertices& vertices,
                Ticker& ticker) {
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

}  // namespace

void write_glb(OutputFile& file, std::span<const PlacedMesh> placed, double scale,
               const Progress& progress) {
    GltfScene scene;
    std::ranges::for_each(placed, [&](const PlacedMesh& one) { scene.add(one, scale); });
    const std::uint64_t array_bytes = scene.bytes;
    scene.json["buffers"][0]["byteLength"] = array_bytes;
    std::string json = scene.json.dump(-1, ' ', false, Json::error_handler_t::replace);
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

    std::size_t items = 0;
    for (const GltfScene::Stored& own : scene.stored) {
        items += std::size_t{own.mesh->uvs.empty() ? 2U : 3U} * own.vertices.count() +
                 own.mesh->triangles.size();
    }
    Ticker ticker(progress, items);
    for (const GltfScene::Stored& own : scene.stored) {
        put_arrays(file, *own.mesh, own.vertices, ticker);
    }
}

}  // namespace patchloom
