#include "mesh/contract.hpp"
#include "support/validated_gpu.hpp"

namespace patchloom::test {

std::vector<Mesher> meshers() {
    const auto through = [](std::size_t way) {
        return [way](const PatchSet& set, const TessellationOptions& options) {
            return gpu::tessellate(shared_device(), tessellators()[way], set, options);
        };
    };
    return {{"gpu", through(0)}, {"gpu as a bare, discrete one", through(1)}};
}

}  // namespace patchloom::test
