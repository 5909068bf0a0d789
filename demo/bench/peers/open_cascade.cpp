// Through GeomAdaptor_Surface, which caches each patch's polynomial, as BRepMesh does.
#include <GeomAdaptor_Surface.hxx>

#include "bench/peers/occt_surface.hpp"
#include "bench/peers/peer.hpp"

namespace patchloom::demo {
namespace {

glm::dvec3 to_glm(const gp_XYZ& xyz) {
    return {xyz.X(), xyz.Y(), xyz.Z()};
}

class OpenCascadePeer final : public Peer {
public:
    explicit OpenCascadePeer(const GridWork& work) : Peer(work) {
        for (const Patch& patch : work.set.patches()) {
            surfaces_.emplace_back(occt_surface(work.set, patch));
        }
    }

private:
    void evaluate_patch(std::size_t patch, Output output) override {
        gp_Pnt position;
        gp_Vec su;
        gp_Vec sv;
        for (const double v : steps()) {
            for (const double u : steps()) {
                surfaces_[patch].D1(u, v, position, su, sv);
                output.put(to_glm(position.XYZ()), to_glm(su.Crossed(sv).XYZ()));
            }
        }
    }

    std::vector<GeomAdaptor_Surface> surfaces_;
};

}  // namespace

std::unique_ptr<Peer> open_cascade_peer(const GridWork& work) {
    return std::make_unique<OpenCascadePeer>(work);
}

}  // namespace patchloom::demo
