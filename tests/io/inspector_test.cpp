#include <numbers>

#include "support/cameras.hpp"
#include "support/checks.hpp"
#include "support/distance.hpp"
#include "support/shapes.hpp"
#include "support/trimmed_faces.hpp"

namespace patchloom::test {
namespace {

using cad::Inspector;
using doctest::Approx;

constexpr double half_turn = std::numbers::pi;

Assembly sample_model(const std::string& name) {
    return ok(read_model(PATCHLOOM_FUZZ_FOLDER "/seeds/" + name));
}

cad::Hit hit_of(const Inspector& inspector, const glm::dvec3& from, const glm::dvec3& way) {
    return ok(inspector.pick({from, way})).value();
}

}  // namespace

TEST_CASE("a ray gives the part, the face, its own (u,v), and the exact point and normal") {
    Random random(130);
    for (const PatchSet& set : {sphere(), patched_globe()}) {
        const auto shape = std::make_shared<PatchSet>(set);
        const glm::dvec3 stretch(-1, 0.5, 1.5);
        const Inspector inspector =
            ok(Inspector::create({{{shape, glm::translate(glm::dmat4(1), {20, 0, 0})},
                                   {shape, glm::scale(glm::dmat4(1), stretch)}}}));
        for (int trial = 0; trial < 200; ++trial) {
            const glm::dvec3 on_ball = glm::normalize(random.point(1));
            const glm::dvec3 normal = glm::normalize(on_ball / stretch);
            const glm::dvec3 way = random.point(0.55) - normal;
            const cad::Hit hit = hit_of(inspector, stretch * on_ball - 3.0 * way, way);
            const Patch& patch = set.patches()[hit.patch];
            CHECK(hit.face == cad::FaceId{1, patch.domain.face});
            CHECK(std::abs(hit.t - 3) + glm::distance(hit.position, stretch * on_ball) +
                      glm::distance(hit.normal, normal) <
                  1e-5);
            CHECK(glm::distance(surface_point(set, patch,
                                              (hit.uv - patch.domain.min) /
                                                  (patch.domain.max - patch.domain.min)),
                                on_ball) < 1e-5);
        }
    }
}

TEST_CASE("a ray keeps to the trims, to its own limits, and to the parts that are wanted") {
    const Inspector block =
        ok(Inspector::create({{{std::make_shared<PatchSet>(ok(trimmed_patches(bored_block())))}}}));
    for (int step = 0; step < 48; ++step) {
        const glm::dvec2 way(std::cos(half_turn * step / 24), std::sin(half_turn * step / 24));
        CHECK_FALSE(ok(block.pick({{0.9999 * way, 5}, {0, 0, -1}})));
        CHECK(hit_of(block, {1.0001 * way, 5}, {0, 0, -1}).t == Approx(4));
    }
    CHECK(ok(block.pick({{1.5, 0, 5}, {0, 0, -1}, 4.5})).value().t == Approx(5));
    CHECK_FALSE(ok(block.pick({{1.5, 0, 5}, {0, 0, -1}, 0, 3.9})));
    CHECK_FALSE(
        ok(block.pick({{1.5, 0, 5}, {0, 0, -1}}, [](std::uint32_t /*part*/) { return false; })));
    check_refused(block.pick({{0, 0, 0}, {0, 0, 0}}), ErrorCode::invalid_argument, "direction");
    check_refused(block.describe(cad::FaceId{0, 99}), ErrorCode::invalid_argument, "no face");
    check_refused(block.describe(cad::EdgeId{0, 9999}), ErrorCode::invalid_argument, "no edge");
    check_refused(block.describe_part(1), ErrorCode::invalid_argument, "1 parts");
}

TEST_CASE("a pixel's ray passes through what is drawn there") {
    const glm::dvec3 origin(1e6, 0, 0);
    const glm::dvec3 point(0.3, -0.2, 0.5);
    for (const auto& [projection, is_reversed] : {std::pair(perspective(), false),
                                                  {perspective(100, 0.05), true},
                                                  {orthographic(2), false}}) {
        const glm::dmat4 camera = projection * looking({4, 3, 2});
        const glm::dvec4 clip = camera * glm::dvec4(point, 1);
        const cad::Ray ray =
            cad::ray_through((glm::dvec2(clip) / clip.w + 1.0) * glm::dvec2(320, 240), {640, 480},
                             camera, origin, is_reversed);
        CHECK(glm::distance(glm::normalize(origin + point - ray.origin), ray.direction) < 1e-9);
    }
}

TEST_CASE("faces, edges and parts are described exactly, as they are placed") {
    Assembly rod = sample_model("step-rod");
    rod.parts[0].placement = glm::scale(glm::dmat4(1), {-3, 3, 3});
    const Inspector inspector = ok(Inspector::create(rod));
    const cad::FaceId wall = hit_of(inspector, {9, 1, 2}, {-1, 0, 0}).face;
    const cad::FaceFacts facts = ok(inspector.describe(wall));
    CHECK(facts.kind == cad::SurfaceKind::cylinder);
    CHECK(facts.radius == Approx(3));
    CHECK(facts.area == Approx(36 * half_turn).epsilon(1e-7));
    const cad::FaceFacts top =
        ok(inspector.describe(hit_of(inspector, {1, 1, 9}, {0, 0, -1}).face));
    CHECK(top.kind == cad::SurfaceKind::plane);
    CHECK(top.axis.value().direction.z == Approx(1));
    CHECK(ok(inspector.describe_part(0)).volume.value() == Approx(54 * half_turn).epsilon(1e-7));

    double length = 0;
    for (const cad::EdgeId& edge : ok(inspector.edges_of(wall))) {
        CHECK(ok(inspector.describe(edge)).radius == Approx(3));
        length += ok(inspector.describe(edge)).length;
    }
    CHECK(length == Approx(12 * half_turn).epsilon(1e-9));
    CHECK(ok(ok(Inspector::create(sample_model("step-ball"))).describe_part(0)).volume);
    CHECK_FALSE(ok(ok(Inspector::create(sample_model("step-window"))).describe_part(0)).volume);
}

TEST_CASE("a spline in the shape of a cylinder, a cone, a sphere or a circle is called one") {
    const NurbsAxis line{1, {0, 0, 1, 1}};
    const auto turned = glm::rotate(glm::translate(glm::dmat4(1), {5, 6, 7}), 1.0, {1, 2, 3});
    const Inspector inspector = ok(Inspector::create(
        {{{std::make_shared<PatchSet>(revolved(line, {{2, 0, 1}, {2, 3, 1}})), turned},
          {std::make_shared<PatchSet>(revolved(line, {{2, 0, 1}, {1, 1, 1}})), turned},
          {std::make_shared<PatchSet>(sphere()), glm::scale(turned, glm::dvec3(4))},
          {std::make_shared<PatchSet>(sphere()), glm::scale(turned, {1, 1, 1.01})},
          {std::make_shared<PatchSet>(revolved(line, {{2, 0, 1}, {2, 3, 1}})),
           glm::scale(turned, {1, 1.01, 1})}}}));
    const auto face = [&](std::uint32_t part) {
        return ok(inspector.describe(cad::FaceId{part, 0}));
    };
    const auto rim = [&](std::uint32_t part) {
        return ok(inspector.describe(ok(inspector.edges_of({part, 0})).at(0)));
    };
    CHECK(face(0).kind == cad::SurfaceKind::cylinder);
    CHECK(face(0).radius == Approx(2));
    CHECK(std::abs(glm::dot(face(0).axis.value().direction, glm::dvec3(turned[2]))) == Approx(1));
    CHECK(rim(0).kind == cad::CurveKind::circle);
    CHECK(rim(0).radius == Approx(2));
    CHECK(face(1).kind == cad::SurfaceKind::cone);
    CHECK(face(1).half_angle == Approx(45));
    CHECK(face(2).kind == cad::SurfaceKind::sphere);
    CHECK(face(2).radius == Approx(4));
    CHECK(glm::distance(face(2).axis.value().point, {5, 6, 7}) < 1e-9);
    CHECK(face(3).kind == cad::SurfaceKind::free_form);
    CHECK(face(4).kind == cad::SurfaceKind::free_form);
    CHECK(rim(4).kind != cad::CurveKind::circle);
}

TEST_CASE("the gap between points, edges and faces is the least distance") {
    Assembly rods = sample_model("step-rod");
    rods.parts.push_back({rods.parts[0].patches,
                          glm::rotate(glm::translate(glm::dmat4(1), {4, 3, 0.5}), 0.7, {0, 0, 1})});
    rods.parts.push_back(
        {std::make_shared<PatchSet>(sphere()), glm::translate(glm::dmat4(1), {0.2, 0.3, 7})});
    const Inspector inspector = ok(Inspector::create(rods));
    const cad::FaceId wall = hit_of(inspector, {-9, 0, 1}, {1, 0, 0}).face;
    const cad::FaceId top = hit_of(inspector, {0, 0.1, 4}, {0, 0, -1}).face;
    const cad::EdgeId rim = ok(inspector.edges_of(top)).at(0);
    const auto gap = [&](const cad::Feature& a, const cad::Feature& b) {
        return ok(inspector.gap_between(a, b)).distance;
    };
    CHECK(gap(wall, cad::FaceId{1, wall.face}) == Approx(3).epsilon(1e-7));
    CHECK(gap(top, hit_of(inspector, {0.2, 0.3, 4}, {0, 0, 1}).face) == Approx(4).epsilon(1e-7));
    CHECK(gap(rim, cad::EdgeId{1, rim.edge}) == Approx(std::hypot(3, 0.5)).epsilon(1e-7));
    CHECK(gap(glm::dvec3(3, 4, 5), top) == Approx(5).epsilon(1e-7));
    CHECK(gap(wall, top) < 1e-9);
}

TEST_CASE("a reader shows each part as it is made") {
    std::size_t shown = 0;
    const Assembly model = ok(
        cad::read_with(PATCHLOOM_FUZZ_FOLDER "/seeds/step-assembly",
                       {.on_parts = [&](std::span<const Part> parts) { shown += parts.size(); }}));
    CHECK(shown == model.parts.size());
}

}  // namespace patchloom::test
