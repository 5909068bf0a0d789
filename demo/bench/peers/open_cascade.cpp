// Through GeomAdaptor_Surface, which caches each patch's polynomial, as BRepMesh does.
#include <GeomAdaptor_Surface.hxx>
#include <Geom_BezierSurface.hxx>
#include <TColgp_Array2OfPnt.hxx>

#include "bench/peers/peer.hpp"

namespace patchloom::demo {
namespace {

glm::dvec3 to_glm(const gp_XYZ& xyz) {
    return {xyz.X(), xyz.Y(), xyz.Z()};
}

class OpenCascadePeer final : public Peer {
public:
    explicit OpenCascadePeer(const Workload& work) : Peer(work) {
        for (const Patch& patch : work.set.patches()) {
            TColgp_Array2OfPnt poles(1, 4, 1, 4);
            int place = 0;
            for (const glm::dvec3& point : net_of(patch)) {
                poles.SetValue(place % 4 + 1, place / 4 + 1, {point.x, point.y, point.z});
                ++place;
            }
            surfaces_.emplace_back(new Geom_BezierSurface(poles));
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

std::unique_ptr<Peer> open_cascade_peer(const Workload& work) {
    return std::make_unique<OpenCascadePeer>(work);
}

}  // namespace patchloom::demo
