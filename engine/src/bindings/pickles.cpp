// A pickle is its kind and its format's number, a byte each; the value; and the CRC-32 of all that.
#include "bindings/pickles.hpp"

#include <zlib.h>

#include "brep/archive.hpp"
#include "patchloom/core/version.hpp"

namespace patchloom {

static void pass(Archive& archive, Fineness& fineness) {
    archive(fineness.level, fineness.tolerance, fineness.angle);
}

static void pass(Archive& archive, MeshPatch& part) {
    archive(part.patch, part.piece, part.first_vertex, part.vertex_count,
            part.boundary_vertex_count, part.first_triangle, part.triangle_count);
}

/// Without its plan, which only serves to evaluate the vertices again.
static void pass(Archive& archive, Mesh& mesh) {
    archive(mesh.origin, mesh.positions, mesh.normals, mesh.uvs, mesh.triangles, mesh.patches,
            mesh.fineness);
}

static void pass(Archive& archive, PartMeshes& meshes) {
    archive(meshes.assembly, meshes.meshes, meshes.fineness);
}

namespace bindings {
namespace {

enum class PickleKind : char { model = 'A', meshes = 'M', curve = 'C' };

constexpr std::uint8_t pickle_format = 1;
constexpr std::string_view damaged_pickle = "the pickle is damaged";

std::uint32_t checksum_of(std::string_view bytes) {
    return static_cast<std::uint32_t>(
        crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

template <class Write>
std::string sealed(PickleKind kind, const Write& write) {
    Archive archive;
    std::uint8_t format = pickle_format;
    archive(kind, format);
    write(archive);
    std::uint32_t checksum = checksum_of(archive.written());
    archive(checksum);
    return std::move(archive.written());
}

Archive unsealed(std::string_view bytes, PickleKind wanted) {
    std::uint32_t checksum = 0;
    const std::string_view body =
        bytes.substr(0, bytes.size() - std::min(bytes.size(), sizeof checksum));
    Archive(bytes.substr(body.size()), damaged_pickle)(checksum);
    Archive archive(body, damaged_pickle);
    PickleKind kind{};
    std::uint8_t format = 0;
    archive(kind, format);
    if (checksum != checksum_of(body) || kind != wanted) {
        fail(ErrorCode::invalid_input, "{}", damaged_pickle);
    }
    if (format > pickle_format) {
        fail(ErrorCode::unsupported, "the pickle was made by a later release than Patchloom {}",
             version());
    }
    return archive;
}

}  // namespace

std::string pickled(const Assembly& model) {
    return sealed(PickleKind::model,
                  [&](Archive& archive) { archive(const_cast<Assembly&>(model)); });
}

std::string pickled(const PartMeshes& meshes) {
    return sealed(PickleKind::meshes,
                  [&](Archive& archive) { archive(const_cast<PartMeshes&>(meshes)); });
}

std::string pickled(const Curve& curve) {
    return sealed(PickleKind::curve, [&](Archive& archive) { pass_curve(archive, &curve); });
}

Assembly unpickled_model(std::string_view bytes) {
    Assembly model;
    unsealed(bytes, PickleKind::model)(model);
    return model;
}

PartMeshes unpickled_meshes(std::string_view bytes) {
    PartMeshes meshes;
    unsealed(bytes, PickleKind::meshes)(meshes);
    return meshes;
}

Curve unpickled_curve(std::string_view bytes) {
    Archive archive = unsealed(bytes, PickleKind::curve);
    return pass_curve(archive, nullptr).value();
}

}  // namespace bindings
}  // namespace patchloom
