// Binary glTF 2.0. The arrays are streamed: a glTF library would want its own copy of the mesh.
#include <cmath>
#include <map>

#include <nlohmann/json.hpp>

#include "io/glb_arrays.hpp"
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
    explicit GltfScene(const GlbArrays& arrays) : arrays_(arrays) {
        json["buffers"][0]["byteLength"] = arrays.bytes();
    }

    /// Each name becomes a node, and each colour within it a primitive.
    void add(const PlacedMesh& placed, double scale) {
        const auto [known, is_new] = stored_.try_emplace(placed.mesh);
        if (is_new) {
            known->second = describe(arrays_.of(placed.mesh));
        }
        glm::dmat4 matrix = placed.placement;
        matrix[3] = placed.placement * glm::dvec4(placed.mesh->origin, 1);
        matrix = glm::dmat4(glm::dmat3(scale)) * matrix;
        for (auto run = placed.runs.begin(); run != placed.runs.end();) {
            const std::string& name = run->name;
            Json shape;
            for (; run != placed.runs.end() && run->name == name; ++run) {
                shape["primitives"].push_back(primitive_of(known->second, *run));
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

private:
    struct Stored {
        Json attributes{};
        std::size_t index_view = 0;
    };

    /// Its place in a list, to which it is added if it is new.
    std::size_t number_of(const char* list, const Json& thing) {
        const auto [known, is_new] = listed_.try_emplace(list + thing.dump(), json[list].size());
        if (is_new) {
            json[list].push_back(thing);
        }
        return known->second;
    }

    std::size_t add_view(std::uint64_t offset, std::uint64_t length, int target) {
        return number_of(
            "bufferViews",
            {{"buffer", 0}, {"byteOffset", offset}, {"byteLength", length}, {"target", target}});
    }

    Stored describe(const GlbRange& mesh) {
        Stored own;
        const auto add_array = [&](const char* name, std::uint64_t start, std::uint64_t width,
                                   Json accessor) {
            accessor.update({{"bufferView", add_view(start + 4 * width * mesh.first_vertex,
                                                     4 * width * mesh.vertices, gl_array_buffer)},
                             {"componentType", gl_float},
                             {"count", mesh.vertices},
                             {"type", fmt::format("VEC{}", width)}});
            own.attributes[name] = number_of("accessors", accessor);
        };
        add_array("POSITION", 0, 3, {{"min", triple(mesh.low)}, {"max", triple(mesh.high)}});
        add_array("NORMAL", arrays_.normals_start(), 3, Json::object());
        if (arrays_.indices_start() > arrays_.uvs_start()) {
            add_array("TEXCOORD_0", arrays_.uvs_start(), 2, Json::object());
        }
        own.index_view =
            add_view(arrays_.indices_start() + mesh.first_triangle * sizeof(glm::uvec3),
                     mesh.triangles * sizeof(glm::uvec3), gl_element_array_buffer);
        return own;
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

    const GlbArrays& arrays_;
    std::map<const Mesh*, Stored> stored_;
    std::map<std::string, std::size_t> listed_;
};

}  // namespace

void write_glb(const std::filesystem::path& path, MeshFeed& feed) {
    GlbArrays arrays(path, feed);
    GltfScene scene(arrays);
    for (const PlacedMesh& part : feed.parts()) {
        scene.add(part, feed.metres_per_unit());
    }
    std::string json = scene.json.dump(-1, ' ', false, Json::error_handler_t::replace);
    json.resize((json.size() + 3) / 4 * 4, ' ');
    const std::uint64_t total = 12 + 8 + json.size() + 8 + arrays.bytes();
    check_glb_size(total);

    OutputFile file(path);
    file.put_text("glTF");
    file.put(std::uint32_t{2});
    file.put(static_cast<std::uint32_t>(total));
    file.put(static_cast<std::uint32_t>(json.size()));
    file.put_text("JSON");
    file.put_text(json);
    file.put(static_cast<std::uint32_t>(arrays.bytes()));
    file.put_text({"BIN\0", 4});
    arrays.move_to(file);
    file.commit();
}

}  // namespace patchloom
