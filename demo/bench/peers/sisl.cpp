// SISL's s1506 evaluates a whole grid at once, with first derivatives and normals.
#include <array>

#include <sisl.h>

#include "bench/peers/peer.hpp"

namespace patchloom::demo {
namespace {

std::vector<double> bezier_knots(std::size_t order) {
    std::vector<double> knots(order, 0);
    knots.resize(2 * order, 1);
    return knots;
}

class SislPeer final : public Peer {
public:
    explicit SislPeer(const GridWork& work) : Peer(work), steps_(steps().begin(), steps().end()) {
        constexpr int polynomial = 1;
        constexpr int rational = 2;
        constexpr int copy_arrays = 1;
        for (const Patch& patch : work.set.patches()) {
            const std::vector<glm::dvec3> net = net_of(patch);
            std::vector<double> numbers;
            for (std::size_t i = 0; i < net.size(); ++i) {
                const double w = patch.rational ? work.set.weights(patch)[i] : 1;
                const std::array point{w * net[i].x, w * net[i].y, w * net[i].z, w};
                numbers.insert(numbers.end(), point.begin(),
                               point.end() - (patch.rational ? 0 : 1));
            }
            const glm::ivec2 order(patch.degree_u + 1, patch.degree_v + 1);
            surfaces_.emplace_back(
                newSurf(order.x, order.y, order.x, order.y, bezier_knots(order.x).data(),
                        bezier_knots(order.y).data(), numbers.data(),
                        patch.rational ? rational : polynomial, 3, copy_arrays),
                freeSurf);
        }
    }

private:
    void evaluate_patch(std::size_t patch, Output output) override {
        thread_local std::vector<glm::dvec3> derivatives;  // The point, Su and Sv.
        thread_local std::vector<glm::dvec3> normals;
        normals.resize(steps_.size() * steps_.size());
        derivatives.resize(3 * normals.size());
        const int count = static_cast<int>(steps_.size());
        int status = 0;
        s1506(surfaces_[patch].get(), 1, count, steps_.data(), count, steps_.data(),
              &derivatives[0].x, &normals[0].x, &status);
        if (status < 0) {
            throw Stopped({ErrorCode::invalid_input, "SISL failed to evaluate a patch"});
        }
        for (std::size_t i = 0; i < normals.size(); ++i) {
            output.put(derivatives[3 * i], normals[i]);
        }
    }

    std::vector<double> steps_;  // SISL takes no const pointers.
    std::vector<std::unique_ptr<SISLSurf, decltype(&freeSurf)>> surfaces_;
};

}  // namespace

std::unique_ptr<Peer> sisl_peer(const GridWork& work) {
    return std::make_unique<SislPeer>(work);
}

}  // namespace patchloom::demo
