#include "patchloom/model/trimmed.hpp"

#include <algorithm>

#include "brep/end_pairs.hpp"
#include "brep/loops.hpp"
#include "brep/projection.hpp"
#include "core/parallel.hpp"
#include "core/size_checks.hpp"
#include "model/trim/domain_loops.hpp"
#include "model/trim/join_faces.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/fitter.hpp"

namespace patchloom {
namespace trimming {
namespace {

/// Puts a face's coedges in order round their loops, with the face on their left.
std::vector<brep::Loop> loops_of(brep::Loop coedges, const brep::Window& domain,
                                 const brep::Brep& body) {
    constexpr double negligible = 1e-8;
    constexpr double widest_break = 0.05;
    std::erase_if(coedges, [&](const brep::Coedge& coedge) {
        const Extent extent = coedge.trim().extent();
        return glm::distance(in_unit_square(domain, extent.min),
                             in_unit_square(domain, extent.max)) < negligible;
    });
    std::vector<glm::dvec3> ends;
    std::vector<std::uint32_t> vertices;
    for (const brep::Coedge& coedge : coedges) {
        ends.insert(ends.end(), {in_unit_square(domain, coedge.start()),
                                 in_unit_square(domain, coedge.finish())});
        vertices.insert(vertices.end(), {body.tail(coedge), body.head(coedge)});
    }
    // An end meets one at the same vertex, however far off in (u,v), as beside a pole.
    const auto share_vertex = [&](std::uint32_t a, std::uint32_t b) {
        return vertices[a] == vertices[b];
    };
    std::vector<std::uint32_t> partners = brep::pair_ends(ends, widest_break, share_vertex);
    partners = brep::pair_ends(
        ends, widest_break, [](std::uint32_t, std::uint32_t) { return true; }, std::move(partners));
    partners = brep::pair_ends(ends, 2, share_vertex, std::move(partners));
    if (std::ranges::find(partners, brep::unpaired) != partners.end()) {
        fail(ErrorCode::invalid_input, "its trims do not close");
    }
    std::vector<brep::Loop> loops = brep::loops_through(std::move(coedges), partners);
    brep::put_face_on_left(loops);
    return loops;
}

/// Gives each trim an edge, so that the faces can be sewn like those of any file.
class FaceJoiner {
public:
    FaceJoiner(std::span<const TrimmedFace> faces, const Topology& topology)
        : faces_(faces), shared_edges_(topology.edges.size()), faults_(faces.size()) {
        check_points(topology.vertices, "a vertex");
        body_.vertices = topology.vertices;
        for (const Topology::Edge& edge : topology.edges) {
            if (std::max(edge.vertices[0], edge.vertices[1]) >= topology.vertices.size()) {
                fail(ErrorCode::invalid_argument, "an edge names a vertex that the topology lacks");
            }
            body_.add_edge(TrimmedCurve(edge.curve), edge.vertices);
        }
        body_.faces.resize(faces.size());
        body_.add_shell(brep::Brep::ShellRole::sheet);
    }

    brep::Built join(const JoinOptions& options) && {
        std::vector<std::optional<brep::SurfaceMap>> maps(faces_.size());
        for_each_face([&](std::size_t i) {
            check_points(faces_[i].surface.points, "the surface");
            body_.faces[i] = {brep::make_surface(cropped(faces_[i])), {}, faces_[i].reversed};
            body_.faces[i].entity.number = i + 1;
            maps[i].emplace(*body_.faces[i].surface);
        });
        const double size = size_of_all(maps);
        const double reach = std::max(options.distance.value_or(brep::default_sewing_share * size),
                                      limits::min_tolerance * size);
        std::vector<std::vector<FreeTrim>> loose(faces_.size());
        for_each_face(
            [&](std::size_t i) { loose[i] = free_trims(faces_[i], *maps[i], reach, size); });
        std::vector<brep::Loop> coedges(faces_.size());
        for (std::size_t i = 0; i < faces_.size(); ++i) {
            for (FreeTrim& trim : loose[i]) {
                coedges[i].push_back(
                    {body_.add_loose_edge(std::move(trim.curve)), false, trim.pcurve});
            }
        }
        for_each_face([&](std::size_t i) {
            for (const Trim& trim : faces_[i].trims) {
                if (trim.edge) {
                    coedges[i].push_back({*trim.edge, false, TrimmedCurve(trim.uv)});
                }
            }
            body_.faces[i].loops = loops_of(std::move(coedges[i]), maps[i]->domain(), body_);
        });
        for (std::uint32_t i = 0; i < faults_.size(); ++i) {
            if (const std::optional<Error>& fault = faults_[i]) {
                return {.faults = {{i, {i + 1}, *fault}}};
            }
        }
        join_ends();
        return build_patches(std::move(body_), {{reach, options.unify_orientation}, {}, false});
    }

private:
    struct FreeTrim {
        TrimmedCurve pcurve;
        TrimmedCurve curve;
    };

    /// In parallel. Failures are gathered, and later steps pass those faces over.
    void for_each_face(const std::function<void(std::size_t)>& work) {
        parallel_for(faces_.size(), 8, 0, [&](std::size_t first, std::size_t last) {
            for (std::size_t i = first; i < last; ++i) {
                try {
                    if (!faults_[i]) {
                        work(i);
                    }
                } catch (const Failure& failure) {
                    faults_[i] = failure.error;
                }
            }
        });
    }

    static double size_of_all(std::span<const std::optional<brep::SurfaceMap>> maps) {
        Extent extent;
        for (const std::optional<brep::SurfaceMap>& map : maps) {
            if (map) {
                brep::add_samples(*map, extent);
            }
        }
        return extent.size();
    }

    [[nodiscard]] std::vector<FreeTrim> free_trims(const TrimmedFace& face,
                                                   const brep::SurfaceMap& map, double reach,
                                                   double size) const {
        std::vector<Curve> curves;
        for (const Trim& trim : face.trims) {
            if (!trim.edge) {
                curves.push_back(trim.uv);
            } else if (*trim.edge >= shared_edges_) {
                fail(ErrorCode::invalid_argument, "a trim names an edge that the topology lacks");
            }
        }
        const bool keeps_boundary = face.keeps_boundary || face.trims.empty();
        if (curves.size() == face.trims.size() || keeps_boundary) {
            curves = closed_in_domain(map, std::move(curves), keeps_boundary, reach);
        }
        std::vector<FreeTrim> trims;
        for (Curve& curve : curves) {
            const TrimmedCurve pcurve(std::move(curve));
            trims.push_back({pcurve, image_of(pcurve, map, fit_share * size)});
        }
        return trims;
    }

    void join_ends() {
        DisjointSets same(body_.vertices.size());
        for (const brep::Face& face : body_.faces) {
            for (const brep::Loop& loop : face.loops) {
                for (std::size_t i = 0; i < loop.size(); ++i) {
                    same.join(body_.head(loop[i]), body_.tail(loop[(i + 1) % loop.size()]));
                }
            }
        }
        body_.merge_vertices(same);
    }

    std::span<const TrimmedFace> faces_;
    std::size_t shared_edges_;
    std::vector<std::optional<Error>> faults_;
    brep::Brep body_;
};

}  // namespace

brep::Built join_faces(std::span<const TrimmedFace> faces, const JoinOptions& options,
                       const Topology& topology) {
    if (faces.empty()) {
        fail(ErrorCode::invalid_input, "there are no faces");
    }
    brep::check_join_options(options);
    std::uint64_t patches = 0;
    for (const TrimmedFace& face : faces) {
        check_model_size(patches += face.surface.points.size() / 16, 0);
    }
    brep::Built built = FaceJoiner(faces, topology).join(options);
    if (!built.set && built.faults.empty()) {
        built.faults.push_back({0, {1}, {.message = "its surface is a point"}});
    }
    if (!built.faults.empty()) {
        built.set.reset();
    }
    return built;
}

brep::Built sewn_faces(std::span<const TrimmedFace> faces, const JoinOptions& options,
                       const Topology& topology) {
    brep::Built built = join_faces(faces, options, topology);
    if (!built.set) {
        const auto& fault = built.faults[0];
        fail(fault.error.code, "face {}: {}", fault.face + 1, fault.error.message);
    }
    return built;
}

}  // namespace trimming

Result<PatchSet> trimmed_patches(std::span<const TrimmedFace> faces, const JoinOptions& options,
                                 const Topology& topology) {
    return guarded<PatchSet>([&] { return *trimming::sewn_faces(faces, options, topology).set; });
}

}  // namespace patchloom
