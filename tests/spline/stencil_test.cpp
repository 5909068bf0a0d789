#include "spline/stencil.hpp"

#include "support/checks.hpp"

namespace patchloom::test {

TEST_CASE("a table drops what leads nowhere, and a recurrence takes one stage") {
    for (const bool is_recurrence : {false, true}) {
        StencilBuilder builder(2);
        const Stencil a(builder, 0);
        const Stencil b(builder, 1);
        CHECK(builder.add((a + b - a).terms()) == 1);
        builder.add((a - b).terms());

        std::array<Stencil, 2> fibonacci{a, b};
        {
            const Recurrence run(is_recurrence ? &builder : nullptr);
            for (int step = 0; step < 10; ++step) {
                fibonacci = {fibonacci[1], kept(fibonacci[0] + fibonacci[1])};
            }
        }
        std::array wanted{builder.add((fibonacci[1] / 2.0).terms())};
        const StencilTable table = builder.finish(std::array{std::span<std::uint32_t>(wanted)});
        CHECK(table.rows.count() == 11);
        CHECK(table.stage_starts.size() - 1 == (is_recurrence ? 2 : 11));

        std::vector<glm::dvec4> values(table.rows.slot_count(), glm::dvec4(1));
        table.apply(values, 0);
        CHECK(values[wanted[0]].x == 72);
    }
}

}  // namespace patchloom::test
