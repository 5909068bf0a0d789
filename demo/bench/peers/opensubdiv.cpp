// OpenSubdiv takes no Bézier patches. Each becomes the middle face of a 4×4 Catmull-Clark cage,
// which Bfr evaluates on its fastest path: as one regular B-spline patch, in floats.
#include <algorithm>
#include <array>

#include <opensubdiv/bfr/refinerSurfaceFactory.h>
#include <opensubdiv/bfr/surface.h>
#include <opensubdiv/far/topologyDescriptor.h>

#include "bench/peers/peer.hpp"

namespace patchloom::demo {
namespace {

namespace osd = OpenSubdiv;

using Cage = std::array<glm::vec3, 16>;

std::unique_ptr<osd::Far::TopologyRefiner> cage_topology() {
    std::vector<int> corners;
    for (int face = 0; face < 9; ++face) {
        const int first = face / 3 * 4 + face % 3;
        corners.insert(corners.end(), {first, first + 1, first + 5, first + 4});
    }
    const std::vector<int> sizes(9, 4);
    osd::Far::TopologyDescriptor cage;
    cage.numVertices = 16;
    cage.numFaces = 9;
    cage.numVertsPerFace = sizes.data();
    cage.vertIndicesPerFace = corners.data();
    using Factory = osd::Far::TopologyRefinerFactory<osd::Far::TopologyDescriptor>;
    return std::unique_ptr<osd::Far::TopologyRefiner>(
        Factory::Create(cage, Factory::Options(osd::Sdc::SCHEME_CATMARK)));
}

Cage to_b_spline(const std::vector<glm::dvec3>& net) {
    constexpr std::array<std::array<double, 4>, 4> q{
        {{6, -7, 2, 0}, {0, 2, -1, 0}, {0, -1, 2, 0}, {0, 2, -7, 6}}};
    Cage cage{};
    for (std::size_t to = 0; to < cage.size(); ++to) {
        glm::dvec3 sum(0);
        for (std::size_t from = 0; from < net.size(); ++from) {
            sum += q[to % 4][from % 4] * q[to / 4][from / 4] * net[from];
        }
        cage[to] = sum;
    }
    return cage;
}

class OpenSubdivPeer final : public Peer {
public:
    explicit OpenSubdivPeer(const GridWork& work) : Peer(work) {
        constexpr int middle_face = 4;
        factory_.InitVertexSurface(middle_face, &surface_);
        for (const Patch& patch : work.set.patches()) {
            cages_.push_back(to_b_spline(net_of(patch)));
        }
    }

private:
    void evaluate_patch(std::size_t patch, Output output) override {
        Cage points{};
        surface_.PreparePatchPoints(&cages_[patch][0].x, 3, &points[0].x, 3);
        glm::vec3 position(0);
        glm::vec3 su(0);
        glm::vec3 sv(0);
        for (const double v : steps()) {
            for (const double u : steps()) {
                const glm::vec2 uv(u, v);
                surface_.Evaluate(&uv.x, &points[0].x, 3, &position.x, &su.x, &sv.x);
                output.put(position, glm::cross(su, sv));
            }
        }
    }

    std::unique_ptr<osd::Far::TopologyRefiner> topology_ = cage_topology();
    osd::Bfr::RefinerSurfaceFactory<> factory_{*topology_};
    osd::Bfr::Surface<float> surface_;
    std::vector<Cage> cages_;
};

}  // namespace

std::unique_ptr<Peer> opensubdiv_peer(const GridWork& work) {
    const bool can = std::ranges::all_of(work.set.patches(), [](const Patch& patch) {
        return patch.degree_u == 3 && patch.degree_v == 3 && !patch.rational;
    });
    return can ? std::make_unique<OpenSubdivPeer>(work) : nullptr;
}

}  // namespace patchloom::demo
