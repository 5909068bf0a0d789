#pragma once

#include <span>

#include <glm/geometric.hpp>

#include "bench/contestant.hpp"
#include "bench/peers/grid_work.hpp"

namespace patchloom::demo {

/// Another library, at its best: its surfaces are built beforehand, off the clock, and it gets the
/// threads, the scheduler and the kind of output memory that our own back ends have.
class Peer : public Contestant {
public:
    explicit Peer(const GridWork& work);

    void evaluate() final;

    /// At a sample of the inner vertices: peers have no normal where an edge collapses.
    reference::Deviation deviation() final;

protected:
    /// Takes a patch's vertices by rows, with u running fastest.
    class Output {
    public:
        Output(glm::vec3* positions, glm::vec3* normals)
            : positions_(positions), normals_(normals) {}

        template <class Vector>
        void put(const Vector& position, const Vector& normal) {
            *positions_++ = position;
            *normals_++ = glm::normalize(glm::vec3(normal));
        }

    private:
        glm::vec3* positions_;
        glm::vec3* normals_;
    };

    /// Called from many threads, for different patches.
    virtual void evaluate_patch(std::size_t patch, Output output) = 0;

    /// From the model's origin.
    [[nodiscard]] std::vector<glm::dvec3> net_of(const Patch& patch) const;

    /// The values of u, and of v, to evaluate at.
    [[nodiscard]] std::span<const double> steps() const { return steps_; }

private:
    GridWork work_;
    std::vector<double> steps_;
    MeshArray<glm::vec3> positions_;
    MeshArray<glm::vec3> normals_;
};

std::unique_ptr<Peer> sisl_peer(const GridWork& work);
std::unique_ptr<Peer> open_cascade_peer(const GridWork& work);

/// Null unless every patch is bicubic and has no weights.
std::unique_ptr<Peer> opensubdiv_peer(const GridWork& work);

}  // namespace patchloom::demo
