#include "support/shapes.hpp"

namespace patchloom::test {

TEST_CASE("a limit can be lowered and raised, within its range") {
    using limits::Kind;
    const PatchSet set = torus(4, 4);
    ok(limits::adjust(Kind::triangles, 127));
    check_refused(tessellate(set, {.level = 2}), ErrorCode::limit_exceeded, "the limit is 127");
    ok(limits::adjust(Kind::triangles, 128));
    CHECK(ok(tessellate(set, {.level = 2})).triangles.size() == 128);

    ok(limits::adjust(Kind::triangles, 1U << 30));
    CHECK(ok(plan_mesh(torus(10, 10), {.level = 2048})).patches.back().triangle_count == 1U << 23);
    check_refused(limits::adjust(Kind::triangles, 0), ErrorCode::invalid_argument, "from 1 to");
    check_refused(limits::adjust(Kind::degree, 26), ErrorCode::invalid_argument,
                  "degree runs from 1 to 25");
    ok(limits::adjust(Kind::triangles, limits::max_triangles));
}

}  // namespace patchloom::test
