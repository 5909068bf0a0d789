#include "bench/peers/opensubdiv_cage.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <opensubdiv/bfr/refinerSurfaceFactory.h>
#include <opensubdiv/bfr/surface.h>
#include <opensubdiv/bfr/tessellation.h>
#include <opensubdiv/far/patchMap.h>
#include <opensubdiv/far/patchTableFactory.h>
#include <opensubdiv/far/primvarRefiner.h>
#include <opensubdiv/far/stencilTableFactory.h>
#include <opensubdiv/far/topologyDescriptor.h>

#include "core/parallel.hpp"

namespace patchloom::demo {
namespace {

namespace bfr = OpenSubdiv::Bfr;
namespace far = OpenSubdiv::Far;
namespace sdc = OpenSubdiv::Sdc;

std::unique_ptr<far::TopologyRefiner> refiner_of(const Cage& cage) {
    const std::vector<int> sizes(cage.face_sizes.begin(), cage.face_sizes.end());
    const std::vector<int> points(cage.face_points.begin(), cage.face_points.end());
    const std::vector<int> holes(cage.holes.begin(), cage.holes.end());
    std::array<std::vector<int>, 2> sharp;
    std::array<std::vector<float>, 2> sharpness;
    for (const Crease& crease : cage.creases) {
        sharp[0].insert(sharp[0].end(),
                        {static_cast<int>(crease.from), static_cast<int>(crease.to)});
        sharpness[0].push_back(static_cast<float>(crease.sharpness));
    }
    for (const SharpCorner& corner : cage.corners) {
        sharp[1].push_back(static_cast<int>(corner.point));
        sharpness[1].push_back(static_cast<float>(corner.sharpness));
    }
    far::TopologyDescriptor given;
    given.numVertices = static_cast<int>(cage.points.size());
    given.numFaces = static_cast<int>(sizes.size());
    given.numVertsPerFace = sizes.data();
    given.vertIndicesPerFace = points.data();
    given.numCreases = static_cast<int>(cage.creases.size());
    given.creaseVertexIndexPairs = sharp[0].data();
    given.creaseWeights = sharpness[0].data();
    given.numCorners = static_cast<int>(cage.corners.size());
    given.cornerVertexIndices = sharp[1].data();
    given.cornerWeights = sharpness[1].data();
    given.numHoles = static_cast<int>(holes.size());
    given.holeIndices = holes.data();

    // Its enumerations are in the order of ours.
    sdc::Options rules;
    rules.SetVtxBoundaryInterpolation(
        static_cast<sdc::Options::VtxBoundaryInterpolation>(cage.boundary));
    rules.SetCreasingMethod(static_cast<sdc::Options::CreasingMethod>(cage.crease_method));
    rules.SetTriangleSubdivision(cage.smooth_triangles ? sdc::Options::TRI_SUB_SMOOTH
                                                       : sdc::Options::TRI_SUB_CATMARK);
    using Factory = far::TopologyRefinerFactory<far::TopologyDescriptor>;
    return std::unique_ptr<far::TopologyRefiner>(Factory::Create(
        given, Factory::Options(
                   cage.scheme == SubdivisionScheme::loop ? sdc::SCHEME_LOOP : sdc::SCHEME_CATMARK,
                   rules)));
}

/// With the two functions that Far calls.
struct Primvar {
    void Clear() { value = glm::vec3(0); }  // NOLINT(readability-identifier-naming)
    void AddWithWeight(const Primvar& other, float weight) {
        value += weight * other.value;
    }  // NOLINT(readability-identifier-naming)

    glm::vec3 value{0};
};

std::vector<Primvar> primvars_of(const Cage& cage, int room) {
    std::vector<Primvar> points(room);
    std::ranges::transform(cage.points, points.begin(),
                           [](const glm::dvec3& point) { return Primvar{point}; });
    return points;
}

/// The place of a face's k-th vertex.
glm::vec2 place_of(std::uint32_t k, int level) {
    const std::uint32_t row = (1U << level) + 1;
    return glm::vec2(glm::uvec2(k % row, k / row)) / static_cast<float>(row - 1);
}

std::uint32_t vertices_per_face(int level) {
    return ((1U << level) + 1) * ((1U << level) + 1);
}

/// `start_thread` gives a function of a face, which gives one of a vertex's number in it and its
/// (u,v), for a position and its partials.
template <class Start>
void write_vertices(Mesh& mesh, int level, const Start& start_thread) {
    std::vector<glm::vec2> places(vertices_per_face(level));
    std::ranges::generate(places, [&, k = 0U]() mutable { return place_of(k++, level); });
    const std::size_t faces = mesh.positions.size() / places.size();
    parallel_for(faces, faces / thread_count(0) + 1, 0, [&](std::size_t first, std::size_t last) {
        auto start_face = start_thread();
        for (std::size_t face = first; face < last; ++face) {
            const auto at = start_face(static_cast<int>(face));
            for (std::uint32_t k = 0; k < places.size(); ++k) {
                const glm::mat3 jet = at(k, places[k]);
                mesh.positions[face * places.size() + k] = jet[0];
                mesh.normals[face * places.size() + k] = glm::normalize(glm::cross(jet[1], jet[2]));
            }
        }
    });
}

/// With its triangles, and room for its vertices.
Mesh grids_on(std::size_t faces, int level) {
    const std::uint32_t segments = 1U << level;
    const std::uint32_t row = segments + 1;
    Mesh mesh;
    mesh.positions.resize(faces * row * row);
    mesh.normals.resize(faces * row * row);
    mesh.triangles.resize(faces * 2 * segments * segments);
    parallel_for(faces, faces / thread_count(0) + 1, 0, [&](std::size_t first, std::size_t last) {
        glm::uvec3* triangle = &mesh.triangles[first * 2 * segments * segments];
        for (std::size_t face = first; face < last; ++face) {
            for (std::uint32_t k = 0; k < segments * segments; ++k) {
                const auto vertex = static_cast<std::uint32_t>(face * row * row + k + (k >> level));
                *triangle++ = vertex + glm::uvec3(0, 1, row + 1);
                *triangle++ = vertex + glm::uvec3(0, row + 1, row);
            }
        }
    });
    return mesh;
}

/// `own` is room for the surface's points.
auto evaluator_of(const bfr::Surface<float>& surface, std::span<const glm::vec3> points,
                  std::vector<float>& own) {
    own.resize(std::size_t{3} * surface.GetNumPatchPoints());
    surface.PreparePatchPoints(&points[0].x, 3, own.data(), 3);
    return [&](std::uint32_t /*k*/, const glm::vec2& uv) {
        glm::mat3 jet;
        surface.Evaluate(&uv.x, own.data(), 3, &jet[0].x, &jet[1].x, &jet[2].x);
        return jet;
    };
}

// Its default depths of isolation are kept. A factory's cache is for one thread.
void write_by_bfr(const far::TopologyRefiner& refiner, int level, std::span<const glm::vec3> points,
                  Mesh& mesh) {
    write_vertices(mesh, level, [&] {
        return [&, factory = std::make_unique<bfr::RefinerSurfaceFactory<>>(refiner),
                surface = bfr::Surface<float>(), own = std::vector<float>()](int face) mutable {
            factory->InitVertexSurface(face, &surface);
            return evaluator_of(surface, points, own);
        };
    });
}

CageMover bfr_mover(const far::TopologyRefiner& refiner, int level) {
    const bfr::RefinerSurfaceFactory<> factory(refiner);
    const auto surfaces = std::make_shared<std::vector<bfr::Surface<float>>>(factory.GetNumFaces());
    for (int face = 0; face < factory.GetNumFaces(); ++face) {
        factory.InitVertexSurface(face, &(*surfaces)[face]);
    }
    return [=](std::span<const glm::vec3> points, Mesh& mesh) {
        write_vertices(mesh, level, [&] {
            return [&, own = std::vector<float>()](int face) mutable {
                return evaluator_of((*surfaces)[face], points, own);
            };
        });
    };
}

std::shared_ptr<far::PatchTable> patch_table_of(far::TopologyRefiner& refiner, int level) {
    far::PatchTableFactory::Options options(std::max(level, 2));
    options.useSingleCreasePatch = false;
    options.useInfSharpPatch = true;
    options.generateVaryingTables = false;
    refiner.RefineAdaptive(options.GetRefineAdaptiveOptions());
    return std::shared_ptr<far::PatchTable>(far::PatchTableFactory::Create(refiner, options));
}

CageMover patch_table_mover(const std::shared_ptr<far::TopologyRefiner>& refiner, int level) {
    const std::shared_ptr<far::PatchTable> table = patch_table_of(*refiner, level);
    const auto map = std::make_shared<far::PatchMap>(*table);
    return [=](std::span<const glm::vec3> given, Mesh& mesh) {
        std::vector<Primvar> points(refiner->GetNumVerticesTotal() + table->GetNumLocalPoints());
        std::ranges::transform(given, points.begin(),
                               [](const glm::vec3& p) { return Primvar{p}; });
        Primvar* from = points.data();
        for (int k = 1; k < refiner->GetNumLevels(); ++k) {
            Primvar* to = from + refiner->GetLevel(k - 1).GetNumVertices();
            far::PrimvarRefiner(*refiner).Interpolate(k, from, to);
            from = to;
        }
        table->ComputeLocalPointValues(points.data(), &points[0] + refiner->GetNumVerticesTotal());
        const auto start_face = [&](int face) {
            return [&, face](std::uint32_t /*k*/, const glm::vec2& uv) {
                const far::PatchTable::PatchHandle& patch = *map->FindPatch(face, uv.x, uv.y);
                std::array<std::array<float, 20>, 3> weights{};
                table->EvaluateBasis(patch, uv.x, uv.y, weights[0].data(), weights[1].data(),
                                     weights[2].data());
                const far::ConstIndexArray own = table->GetPatchVertices(patch);
                glm::mat3 jet(0);
                for (int k = 0; k < own.size(); ++k) {
                    jet +=
                        glm::outerProduct(points[own[k]].value,
                                          glm::vec3(weights[0][k], weights[1][k], weights[2][k]));
                }
                return jet;
            };
        };
        write_vertices(mesh, level, [&] { return start_face; });
    };
}

// The three sums are taken in one pass, which is quicker than the table's own two calls.
CageMover stencil_table_mover(far::TopologyRefiner& refiner, int level) {
    using Factory = far::LimitStencilTableFactoryReal<float>;
    const int faces = refiner.GetLevel(0).GetNumFaces();
    const std::uint32_t count = vertices_per_face(level);
    std::array<std::vector<float>, 2> places;
    for (std::uint32_t k = 0; k < count; ++k) {
        places[0].push_back(place_of(k, level).x);
        places[1].push_back(place_of(k, level).y);
    }
    Factory::LocationArrayVec locations(faces);
    for (int face = 0; face < faces; ++face) {
        locations[face].ptexIdx = face;
        locations[face].numLocations = static_cast<int>(count);
        locations[face].s = places[0].data();
        locations[face].t = places[1].data();
    }
    far::TopologyRefiner::AdaptiveOptions isolation(std::max(level, 2));
    isolation.useInfSharpPatch = true;
    refiner.RefineAdaptive(isolation);
    const std::shared_ptr<const far::LimitStencilTableReal<float>> table(
        Factory::Create(refiner, locations));
    return [=](std::span<const glm::vec3> points, Mesh& mesh) {
        const auto start_face = [&](int face) {
            return [&, face](std::uint32_t k, const glm::vec2& /*uv*/) {
                const far::LimitStencilReal<float> own =
                    table->GetLimitStencil(face * static_cast<int>(count) + static_cast<int>(k));
                glm::mat3 jet(0);
                for (int i = 0; i < own.GetSize(); ++i) {
                    jet += glm::outerProduct(points[own.GetVertexIndices()[i]],
                                             glm::vec3(own.GetWeights()[i], own.GetDuWeights()[i],
                                                       own.GetDvWeights()[i]));
                }
                return jet;
            };
        };
        write_vertices(mesh, level, [&] { return start_face; });
    };
}

Mesh mesh_by_refinement(const Cage& cage, far::TopologyRefiner& refiner, int level) {
    far::TopologyRefiner::UniformOptions options(level);
    options.fullTopologyInLastLevel = true;
    refiner.RefineUniform(options);
    std::vector<Primvar> points = primvars_of(cage, static_cast<int>(cage.points.size()));
    for (int k = 1; k <= level; ++k) {
        std::vector<Primvar> finer(refiner.GetLevel(k).GetNumVertices());
        far::PrimvarRefiner(refiner).Interpolate(k, points, finer);
        points = std::move(finer);
    }
    std::array<std::vector<Primvar>, 3> limit;
    limit.fill(points);
    far::PrimvarRefiner(refiner).Limit(points, limit[0], limit[1], limit[2]);
    const far::TopologyLevel& last = refiner.GetLevel(level);
    Mesh mesh;
    mesh.positions.resize(points.size());
    mesh.normals.resize(points.size());
    mesh.triangles.reserve(std::size_t{2} * last.GetNumFaces());
    for (std::size_t k = 0; k < points.size(); ++k) {
        mesh.positions[k] = limit[0][k].value;
        mesh.normals[k] = glm::normalize(glm::cross(limit[1][k].value, limit[2][k].value));
    }
    for (int face = 0; face < last.GetNumFaces(); ++face) {
        const far::ConstIndexArray own = last.GetFaceVertices(face);
        for (int k = 2; k < own.size() && !last.IsFaceHole(face); ++k) {
            mesh.triangles.emplace_back(own[0], own[k - 1], own[k]);
        }
    }
    return mesh;
}

}  // namespace

std::vector<glm::dvec3> opensubdiv_limit_points(const Cage& cage, int segments) {
    constexpr int deepest = 10;
    const std::unique_ptr<far::TopologyRefiner> refiner = refiner_of(cage);
    const bfr::RefinerSurfaceFactory<> factory(
        *refiner,
        bfr::SurfaceFactory::Options().SetApproxLevelSmooth(deepest).SetApproxLevelSharp(deepest));
    std::vector<glm::dvec3> points;
    for (int face = 0; face < factory.GetNumFaces(); ++face) {
        if (bfr::Surface<double> surface; factory.InitVertexSurface(face, &surface)) {
            std::vector<double> own(std::size_t{3} * surface.GetNumPatchPoints());
            surface.PreparePatchPoints(&cage.points[0].x, 3, own.data(), 3);
            const bfr::Tessellation grid(surface.GetParameterization(), segments);
            std::vector<glm::dvec2> places(grid.GetNumCoords());
            grid.GetCoords(&places[0].x);
            for (const glm::dvec2& uv : places) {
                surface.Evaluate(&uv.x, own.data(), 3, &points.emplace_back().x);
            }
        }
    }
    return points;
}

Mesh opensubdiv_mesh(const Cage& cage, OpenSubdivRoute route, int level) {
    const std::shared_ptr<far::TopologyRefiner> refiner = refiner_of(cage);
    if (route == OpenSubdivRoute::refinement) {
        return mesh_by_refinement(cage, *refiner, level);
    }
    const std::vector<glm::vec3> points(cage.points.begin(), cage.points.end());
    Mesh mesh = grids_on(cage.face_sizes.size(), level);
    if (route == OpenSubdivRoute::bfr) {
        write_by_bfr(*refiner, level, points, mesh);
    } else {
        patch_table_mover(refiner, level)(points, mesh);
    }
    return mesh;
}

CageMover opensubdiv_mover(const Cage& cage, MovingRoute route, int level) {
    const std::shared_ptr<far::TopologyRefiner> refiner = refiner_of(cage);
    return route == MovingRoute::bfr           ? bfr_mover(*refiner, level)
           : route == MovingRoute::patch_table ? patch_table_mover(refiner, level)
                                               : stencil_table_mover(*refiner, level);
}

}  // namespace patchloom::demo
