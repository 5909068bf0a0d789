// Binary glTF 2.0. The arrays are streamed: a glTF library would want its own copy of the mesh.
#include <cmath>
#include <map>
#include <numbers>

#include <glm/matrix.hpp>
#include <nlohmann/json.hpp>

#include "io/glb_arrays.hpp"
#include "io/mesh_formats.hpp"
#include "patch/placing.hpp"

namespace patchloom {
namespace {

using Json = nlohmann::json;

constexpr int gl_lines = 1;
constexpr int gl_unsigned_short = 5123;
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

std::string text_of_json(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// A mesh's arrays are stored once, however many nodes show it.
class GltfScene {
public:
    GltfScene(GlbArrays& arrays, const MeshFeed& feed, const GltfOptions& options)
        : arrays_(arrays),
          options_(options),
          to_metres_(glm::dmat3(feed.metres_per_unit())),
          splits_names_(!feed.has_tree()) {
        if (options.up != GltfOptions::Up::y) {
            // A quarter turn, as a quaternion.
            const double half = std::numbers::sqrt2 / 2;
            root_.node =
                add_node({{"rotation", options.up == GltfOptions::Up::z ? Json{-half, 0, 0, half}
                                                                        : Json{0, 0, half, half}}},
                         root_, "", glm::dmat4(1))
                    .node;
        }
    }

    /// Each name becomes a node, and each colour within it a primitive.
    void add(const PlacedMesh& placed) {
        glm::dmat4 matrix = placed.placement;
        matrix[3] = placed.placement * glm::dvec4(placed.mesh->origin, 1);
        std::vector<std::string> names;
        std::map<std::string, std::vector<const Run*>> named;
        for (const Run& run : placed.runs) {
            std::vector<const Run*>& runs = named[run.name];
            names.insert(names.end(), runs.empty() ? 1 : 0, run.name);
            runs.push_back(&run);
        }
        for (const std::string& path : names) {
            Json shape = shape_of(placed, named[path]);
            if (const GlbRange& range = arrays_.of(placed.mesh);
                range.lines > 0 && &path == names.data()) {
                shape["primitives"].push_back(lines_of(placed.mesh, range));
            }
            Branch branch = branch_of(placed.parent);
            std::string name = own_name(path, placed.parent);
            for (std::size_t end = 0; splits_names_ && (end = name.find('/')) != std::string::npos;
                 name.erase(0, end + 1)) {
                const auto [known, is_new] =
                    named_branches_.try_emplace({branch.node, name.substr(0, end)});
                branch = is_new ? known->second = add_node(Json::object(), branch,
                                                           name.substr(0, end), branch.placement)
                                : known->second;
            }
            add_node({{"mesh", number_of("meshes", shape)}}, branch, name, to_metres_ * matrix);
        }
    }

    Json json{{"scene", 0}, {"asset", {{"version", "2.0"}, {"generator", "Patchloom"}}}};

private:
    struct Branch {
        std::optional<std::size_t> node{};  // Nothing for the scene itself.
        glm::dmat4 placement{1};            // In the whole model, in metres.
    };

    Branch add_node(Json node, const Branch& parent, const std::string& name,
                    const glm::dmat4& placement) {
        const glm::dmat4 own = parent.placement == placement
                                   ? glm::dmat4(1)
                                   : glm::inverse(parent.placement) * placement;
        if (!name.empty()) {
            node["name"] = name;
        }
        if (glm::dmat3(own) == glm::dmat3(1)) {
            node["translation"] = triple(own[3]);
        } else {
            node["matrix"] = std::vector(&own[0].x, &own[0].x + 16);
            node["matrix"][15] = 1;  // Inverting may leave it a rounding off.
        }
        (parent.node ? json["nodes"][*parent.node]["children"] : json["scenes"][0]["nodes"])
            .push_back(json["nodes"].size());
        json["nodes"].push_back(std::move(node));
        return {json["nodes"].size() - 1, placement};
    }

    Branch branch_of(const Subassembly* own) {
        if (own == nullptr) {
            return root_;
        }
        if (const auto known = branches_.find(own); known != branches_.end()) {
            return known->second;
        }
        // A node can only turn, move and scale, so any other branch leaves that to its parts.
        const Branch parent = branch_of(own->parent.get());
        return branches_[own] = add_node(
                   Json::object(), parent, own->name,
                   even_scale(own->placement) ? to_metres_ * own->placement : parent.placement);
    }

    /// Its place in a list, to which it is added if it is new.
    std::size_t number_of(const char* list, const Json& thing) {
        const auto [known, is_new] =
            listed_.try_emplace(list + text_of_json(thing), json[list].size());
        if (is_new) {
            json[list].push_back(thing);
        }
        return known->second;
    }

    std::size_t add_accessor(Json accessor, std::uint64_t offset, std::uint64_t length,
                             int target) {
        accessor["bufferView"] = number_of(
            "bufferViews",
            {{"buffer", 0}, {"byteOffset", offset}, {"byteLength", length}, {"target", target}});
        return number_of("accessors", accessor);
    }

    const Json& attributes_of(const Mesh* mesh) {
        Json& own = attributes_[mesh];
        const GlbRange& range = arrays_.of(mesh);
        const auto add_array = [&](const char* name, std::uint64_t start, std::uint64_t end,
                                   std::uint64_t width, Json accessor) {
            accessor.update({{"componentType", gl_float},
                             {"count", range.vertices},
                             {"type", width > 1 ? fmt::format("VEC{}", width) : "SCALAR"}});
            if (end > start) {
                own[name] = add_accessor(accessor, start + 4 * width * range.first_vertex,
                                         4 * width * range.vertices, gl_array_buffer);
            }
        };
        if (own.is_null()) {
            add_array("POSITION", 0, arrays_.normals_start(), 3,
                      {{"min", triple(range.low)}, {"max", triple(range.high)}});
            add_array("NORMAL", arrays_.normals_start(), arrays_.uvs_start(), 3, Json::object());
            add_array("TEXCOORD_0", arrays_.uvs_start(), arrays_.faces_start(), 2, Json::object());
            add_array("_FEATURE_ID_0", arrays_.faces_start(), arrays_.indices_start(), 1,
                      Json::object());
        }
        return own;
    }

    std::size_t indices_of(const Mesh* mesh, GlbArrays::Stretches stretches) {
        const std::uint64_t size = arrays_.of(mesh).index_size();
        std::uint64_t count = 0;
        std::ranges::for_each(stretches, [&](const auto& stretch) { count += stretch.second; });
        return add_accessor({{"componentType", size == 2 ? gl_unsigned_short : gl_unsigned_int},
                             {"count", count},
                             {"type", "SCALAR"}},
                            arrays_.gather(mesh, std::move(stretches)), size * count,
                            gl_element_array_buffer);
    }

    std::size_t material_of(const std::optional<glm::vec4>& c, const std::string& name = {}) {
        const auto [known, is_new] = materials_.try_emplace(
            {c ? std::array{c->r, c->g, c->b, c->a} : std::array{-1.0F, 0.0F, 0.0F, 0.0F}, name});
        if (is_new) {
            Json material{
                {"doubleSided", true},
                {"pbrMetallicRoughness", {{"metallicFactor", 0}, {"roughnessFactor", 0.5}}}};
            if (c) {
                material["pbrMetallicRoughness"]["baseColorFactor"] = {
                    linear_light(c->r), linear_light(c->g), linear_light(c->b), c->a};
                material["alphaMode"] = c->a < 1 ? "BLEND" : "OPAQUE";
            }
            if (!name.empty()) {
                material["name"] = name;
            }
            known->second = number_of("materials", material);
        }
        return known->second;
    }

    Json shape_of(const PlacedMesh& placed, std::span<const Run* const> runs) {
        std::map<std::size_t, GlbArrays::Stretches> by_material;
        for (const Run* run : runs) {
            by_material[material_of(run->colour, run->material)].emplace_back(
                std::uint64_t{3} * run->first, std::uint64_t{3} * run->count);
        }
        Json shape;
        for (auto& [material, stretches] : by_material) {
            Json primitive{{"attributes", attributes_of(placed.mesh)},
                           {"indices", indices_of(placed.mesh, std::move(stretches))},
                           {"material", material}};
            if (options_.face_ids) {
                json["extensionsUsed"] = {"EXT_mesh_features"};
                primitive["extensions"]["EXT_mesh_features"]["featureIds"][0] = {
                    {"featureCount", face_count(*placed.set)}, {"attribute", 0}, {"label", "face"}};
            }
            shape["primitives"].push_back(std::move(primitive));
        }
        return shape;
    }

    Json lines_of(const Mesh* mesh, const GlbRange& range) {
        return {{"mode", gl_lines},
                {"attributes", {{"POSITION", attributes_of(mesh)["POSITION"]}}},
                {"indices", indices_of(mesh, {{3 * range.triangles, 2 * range.lines}})},
                {"material", material_of(glm::vec4(0, 0, 0, 1))}};
    }

    GlbArrays& arrays_;
    GltfOptions options_;
    glm::dmat4 to_metres_;
    bool splits_names_;
    Branch root_;
    std::map<const Subassembly*, Branch> branches_;
    std::map<std::pair<std::optional<std::size_t>, std::string>, Branch> named_branches_;
    std::map<const Mesh*, Json> attributes_;
    std::map<std::pair<std::array<float, 4>, std::string>, std::size_t> materials_;
    std::map<std::string, std::size_t> listed_;
};

}  // namespace

void write_glb(const std::filesystem::path& path, MeshFeed& feed, const GltfOptions& options) {
    GlbArrays arrays(path, feed, options);
    GltfScene scene(arrays, feed, options);
    for (const PlacedMesh& part : feed.parts()) {
        scene.add(part);
    }
    scene.json["buffers"][0]["byteLength"] = arrays.bytes();
    std::string json = text_of_json(scene.json);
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
