#include "model/network/sides.hpp"

#include <algorithm>
#include <numeric>

#include "core/failure.hpp"
#include "model/network/boolean_sum.hpp"
#include "spline/extent.hpp"

namespace patchloom::networks {

void check_side_count(std::size_t count) {
    if (count != 3 && count != 4) {
        fail(ErrorCode::invalid_input, "a Coons patch needs three or four sides, not {}", count);
    }
}

std::vector<Turn> way_round(std::span<const NamedCurve> sides, double reach) {
    const auto end_of = [&](Turn turn, bool is_last) {
        const Curve& curve = sides[turn.side].curve;
        return is_last != turn.is_backward ? last_point(curve) : first_point(curve);
    };
    const auto gap_after = [&](const std::vector<Turn>& way, std::size_t i) {
        return glm::distance(end_of(way[i], true), end_of(way[(i + 1) % way.size()], false));
    };
    std::vector<std::size_t> order(sides.size());
    std::iota(order.begin(), order.end(), 0);
    std::vector<Turn> best;
    double least = std::numeric_limits<double>::infinity();
    do {
        for (unsigned flips = 0; flips < 1U << sides.size(); flips += 2) {
            std::vector<Turn> way(sides.size());
            for (std::size_t i = 0; i < way.size(); ++i) {
                way[i] = {order[i], (flips >> i & 1) != 0};
            }
            double sum = 0;
            for (std::size_t i = 0; i < way.size(); ++i) {
                sum += std::sqrt(gap_after(way, i));  // One wide gap is likelier than many.
            }
            if (sum < least) {
                least = sum;
                best = way;
            }
        }
    } while (std::next_permutation(order.begin() + 1, order.end()));
    for (std::size_t i = 0; i < best.size(); ++i) {
        if (gap_after(best, i) > reach) {
            fail(ErrorCode::invalid_input, "curves {} and {} do not meet: the gap is {:.3g}",
                 name_of(sides, best[i].side), name_of(sides, best[(i + 1) % best.size()].side),
                 gap_after(best, i));
        }
    }
    return best;
}

}  // namespace patchloom::networks
