#include <cmath>
#include <fstream>
#include <numbers>

#include <glm/gtc/type_ptr.hpp>

#include "c/handles.hpp"
#include "support/lowered_limit.hpp"
#include "support/scratch_folder.hpp"

namespace patchloom::test {
namespace {

constexpr double half_turn = std::numbers::pi;
constexpr double unit_square[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 0};
constexpr double cube_points[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0,
                                  0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1};
constexpr std::uint32_t cube_faces[] = {0, 3, 2, 1, 4, 5, 6, 7, 0, 1, 5, 4,
                                        1, 2, 6, 5, 2, 3, 7, 6, 3, 0, 4, 7};
constexpr std::uint32_t cube_sizes[] = {4, 4, 4, 4, 4, 4};
constexpr patchloom_cage cube_cage{sizeof cube_cage, cube_points, 8, cube_sizes, 6, cube_faces, 24};

struct Measures {
    double area = 0;
    double volume = 0;
};

/// From the arrays alone.
Measures measures_of(const patchloom_model* model) {
    const patchloom_tessellation_options options{.struct_size = sizeof options, .tolerance = 1e-3};
    CMesh mesh;
    succeeds(patchloom_tessellate(model, &options, &mesh));
    patchloom_mesh_arrays arrays{sizeof arrays};
    succeeds(patchloom_mesh_get_arrays(mesh, &arrays));
    Measures measures;
    for (std::size_t i = 0; i < arrays.triangle_count; ++i) {
        const auto corner = [&](std::size_t k) {
            return glm::make_vec3(arrays.origin) +
                   glm::dvec3(glm::make_vec3(arrays.positions + 3 * arrays.triangles[3 * i + k]));
        };
        const glm::dvec3 across = glm::cross(corner(1) - corner(0), corner(2) - corner(0));
        measures.area += glm::length(across) / 2;
        measures.volume += glm::dot(corner(0), across) / 6;
    }
    return measures;
}

void check_volume(const patchloom_model* model, double volume) {
    CHECK(measures_of(model).volume == doctest::Approx(volume).epsilon(0.005));
}

TEST_CASE("C builds solids, booleans and walls") {
    CModel ball, block, other, made;
    succeeds(patchloom_sphere(at_zero, 1, &ball));
    check_volume(ball, 4 * half_turn / 3);
    const double far_corner[] = {2, 2, 2};
    succeeds(patchloom_box(at_zero, far_corner, &block));
    const patchloom_model* operands[] = {block, ball};
    succeeds(patchloom_combine(PATCHLOOM_SUBTRACT, operands, 2, &made));
    check_volume(made, 8 - half_turn / 6);
    succeeds(patchloom_thicken(block, 0.5, PATCHLOOM_WALL_INWARD, nullptr, 0, &made));
    check_volume(made, 7);
    succeeds(patchloom_cone(at_zero, along_z, 2, 2, &made));
    check_volume(made, 4 * half_turn);
    succeeds(patchloom_torus(at_zero, along_z, 3, 1, &made));
    check_volume(made, 6 * half_turn * half_turn);

    const double mirrored_far[] = {-2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 50, 0, 0, 1};
    succeeds(patchloom_model_placed(block, mirrored_far, &other));
    check_volume(other, 64);
    const patchloom_model* both[] = {block, other};
    succeeds(patchloom_model_assemble(both, 2, &made));
    check_volume(made, 72);
    patchloom_model_info info{sizeof info};
    succeeds(patchloom_model_describe(made, &info));
    CHECK(info.part_count == 2);
    CHECK(info.max[0] == 50);
    patchloom_part_info part{sizeof part};
    succeeds(patchloom_model_describe_part(made, 1, &part));
    CHECK(part.placement[12] == 50);
    refused(patchloom_model_describe_part(made, 2, &part), PATCHLOOM_INVALID_ARGUMENT, "has 2");
    const LoweredLimit one_part(limits::Kind::parts, 1);
    refused(patchloom_model_assemble(both, 2, &made), PATCHLOOM_LIMIT_EXCEEDED,
            "more than 1 parts");
}

TEST_CASE("C lofts, sweeps, extrudes and revolves") {
    CSections sections;
    CCurve curve;
    CModel made;
    succeeds(patchloom_sections_create(&sections));
    succeeds(patchloom_curve_polyline(unit_square, 4, 1, &curve));
    succeeds(patchloom_sections_add_curve(sections, curve));
    const double along_y[] = {0, 1, 0};
    succeeds(patchloom_revolve(sections, at_zero, along_y, 360, 1, &made));
    check_volume(made, half_turn);

    const double rod[] = {0, 0, 0, 0, 0, 3};
    const double knots[] = {0, 0, 1, 1};
    const patchloom_sweep_options twisted{.struct_size = sizeof twisted, .solid = 1, .twist = 40};
    succeeds(patchloom_curve_nurbs(rod, nullptr, 2, 1, knots, &curve));
    succeeds(patchloom_sweep(sections, curve, &twisted, &made));
    check_volume(made, 3);

    succeeds(patchloom_sections_add_points(sections, along_z, 1));
    const patchloom_loft_options solid{
        .struct_size = sizeof solid, .method = PATCHLOOM_METHOD_RULED, .solid = 1};
    succeeds(patchloom_loft(sections, &solid, &made));
    check_volume(made, 1.0 / 3);
    refused(patchloom_extrude(sections, along_z, 1, &made), PATCHLOOM_INVALID_ARGUMENT,
            "2 sections");

    const double hole[] = {0.25, 0.25, 0,    0.75, 0.25, 0,    0.75, 0.75,
                           0,    0.25, 0.75, 0,    0.25, 0.25, 0};
    succeeds(patchloom_sections_create(&sections));
    succeeds(patchloom_sections_add_points(sections, unit_square, 5));
    succeeds(patchloom_sections_add_hole(sections, hole, 5));
    succeeds(patchloom_extrude(sections, along_z, 1, &made));
    check_volume(made, 0.75);
}

TEST_CASE("C builds from nets and cages") {
    const double net[] = {0, 0, 0, 2, 0, 0, 0, 3, 0, 2, 3, 0};
    const double weights[] = {1, 2, 1, 2};
    const double knots[] = {0, 0, 1, 1};
    CModel made;
    succeeds(patchloom_bezier_patches(net, weights, 1, 1, 1, &made));
    CHECK(measures_of(made).area == doctest::Approx(6));
    const patchloom_nurbs surface{sizeof surface, net, nullptr, {2, 2}, {knots, knots}, {1, 1}};
    succeeds(patchloom_nurbs_surface(&surface, &made));
    CHECK(measures_of(made).area == doctest::Approx(6));

    const std::uint32_t edges[] = {0, 1, 1, 2, 2, 3, 3, 0, 4, 5, 5, 6,
                                   6, 7, 7, 4, 0, 4, 1, 5, 2, 6, 3, 7};
    const std::vector<double> sharp(12, 10);
    patchloom_cage cage = cube_cage;
    cage.creases = edges;
    cage.crease_sharpness = sharp.data();
    cage.crease_count = sharp.size();
    succeeds(patchloom_subdivide(&cage, &made));
    check_volume(made, 1);
}

TEST_CASE("C writes and reads files, and its errors name the file and the line") {
    const ScratchFolder folder;
    const auto path = [&](const char8_t* name) {
        const std::u8string text = (folder / name).u8string();
        return std::string(text.begin(), text.end());
    };
    CModel model;
    succeeds(patchloom_sphere(at_zero, 2, &model));
    succeeds(patchloom_model_write(model, path(u8"kugel é 球.step").c_str()));
    succeeds(patchloom_model_read(path(u8"kugel é 球.step").c_str(), nullptr, &model));
    check_volume(model, 32 * half_turn / 3);
    CMesh mesh;
    succeeds(patchloom_tessellate(model, nullptr, &mesh));
    succeeds(patchloom_mesh_write(mesh, path(u8"球.stl").c_str()));
    patchloom_mesh_arrays arrays{sizeof arrays};
    succeeds(patchloom_mesh_get_arrays(mesh, &arrays));
    CHECK(std::filesystem::file_size(folder / u8"球.stl") == 84 + 50 * arrays.triangle_count);
    CHECK(arrays.uvs == nullptr);
    refused(patchloom_model_write(model, path(u8"a.stl").c_str()), PATCHLOOM_INVALID_ARGUMENT,
            "tessellate");

    std::ofstream(folder / u8"é.bpt") << "1\n1 1\n0 0 0\n1 0 0\n0 oops 0\n1 1 0\n";
    refused(patchloom_model_read(path(u8"é.bpt").c_str(), nullptr, &model), PATCHLOOM_INVALID_INPUT,
            "oops");
    CHECK(patchloom_last_error()->file == path(u8"é.bpt"));
    CHECK(patchloom_last_error()->line == 5);
    CHECK(static_cast<patchloom_model*>(model) == nullptr);
}

TEST_CASE("C hears warnings, and of the last call only") {
    const double crossing[] = {0, 0, 0, 4, 0, 0, 4, 2, 0, 2, 2, 0, 2, -2, 0};
    const double rim[] = {0.2, 0, 0};
    CCurve path, ring;
    CSections profile;
    CModel made;
    succeeds(patchloom_curve_polyline(crossing, 5, 0, &path));
    succeeds(patchloom_curve_arc(at_zero, along_z, rim, 360, &ring));
    succeeds(patchloom_sections_create(&profile));
    succeeds(patchloom_sections_add_curve(profile, ring));
    succeeds(patchloom_sweep(profile, path, nullptr, &made));
    REQUIRE(patchloom_last_warning(0) != nullptr);
    CHECK(std::string(patchloom_last_warning(0)).find("itself") != std::string::npos);
    succeeds(patchloom_curve_helix(1, 1, 2, &path));
    CHECK(patchloom_last_warning(0) == nullptr);
}

TEST_CASE("a C callback cancels a call") {
    CModel ball;
    CMesh mesh;
    succeeds(patchloom_sphere(at_zero, 1, &ball));
    int calls = 0;
    const patchloom_tessellation_options options{
        .struct_size = sizeof options,
        .level = 256,
        .threads = 1,
        .progress = [](double /*fraction*/, void* count) -> std::int32_t {
            return ++*static_cast<int*>(count);
        },
        .user = &calls};
    refused(patchloom_tessellate(ball, &options, &mesh), PATCHLOOM_CANCELLED, "cancelled");
    CHECK(calls == 1);
    succeeds(patchloom_tessellate(ball, nullptr, &mesh));
}

TEST_CASE("a C struct from a later release is taken unless it uses what is new") {
    struct {
        patchloom_tessellation_options known;
        double added;
    } later{{.struct_size = sizeof later, .level = 2}, 0};
    CModel ball;
    CMesh mesh;
    succeeds(patchloom_sphere(at_zero, 1, &ball));
    succeeds(patchloom_tessellate(ball, &later.known, &mesh));
    struct {
        patchloom_mesh_arrays known;
        double added;
    } arrays{{sizeof arrays}, 7};
    succeeds(patchloom_mesh_get_arrays(mesh, &arrays.known));
    CHECK(arrays.known.triangle_count > 0);
    CHECK(arrays.known.struct_size == sizeof arrays);
    CHECK(arrays.added == 0);

    later.added = 1;
    refused(patchloom_tessellate(ball, &later.known, &mesh), PATCHLOOM_UNSUPPORTED,
            "does not have");
    later.known.struct_size = 0;
    refused(patchloom_tessellate(ball, &later.known, &mesh), PATCHLOOM_INVALID_ARGUMENT,
            "struct_size");
}

/// Calls `function` with each of its pointers null in turn, and each of its doubles NaN. Options
/// are given as null already, and stay so.
template <class... Parameters>
void refuses_each_fault(patchloom_status (*function)(Parameters...),
                        std::type_identity_t<Parameters>... good) {
    for (std::size_t faulty = 0; faulty < sizeof...(good); ++faulty) {
        std::size_t index = 0;
        bool is_spoiled = false;
        const auto spoil = [&]<class T>(T value) {
            if constexpr (std::is_pointer_v<T> || std::is_floating_point_v<T>) {
                if (index == faulty && value != T{}) {
                    is_spoiled = true;
                    if constexpr (std::is_pointer_v<T>) {
                        value = nullptr;
                    } else {
                        value = NAN;
                    }
                }
            }
            ++index;
            return value;
        };
        const std::tuple<Parameters...> arguments{spoil(good)...};
        if (is_spoiled) {
            CAPTURE(faulty);
            refused(std::apply(function, arguments), PATCHLOOM_INVALID_ARGUMENT, "`");
        }
    }
}

TEST_CASE("null pointers and NaN from C are errors") {
    CModel ball;
    CMesh mesh;
    CCurve line;
    CSections one;
    succeeds(patchloom_sphere(at_zero, 1, &ball));
    succeeds(patchloom_tessellate(ball, nullptr, &mesh));
    succeeds(patchloom_curve_polyline(unit_square, 2, 0, &line));
    succeeds(patchloom_sections_create(&one));
    succeeds(patchloom_sections_add_points(one, unit_square, 5));
    patchloom_model* model = nullptr;
    patchloom_curve* curve = nullptr;
    patchloom_mesh* meshed = nullptr;
    patchloom_sections* sections = nullptr;
    patchloom_model_info info{sizeof info};
    patchloom_part_info part{sizeof part};
    patchloom_mesh_arrays arrays{sizeof arrays};
    const patchloom_model* list[] = {ball, nullptr};
    const double* numbers = cube_points;
    const patchloom_nurbs surface{sizeof surface};

    refuses_each_fault(patchloom_model_read, "a.step", nullptr, &model);
    refuses_each_fault(patchloom_model_write, ball, "a.step");
    refuses_each_fault(patchloom_model_placed, ball, numbers, &model);
    refuses_each_fault(patchloom_model_assemble, list, 1, &model);
    refuses_each_fault(patchloom_model_describe, ball, &info);
    refuses_each_fault(patchloom_model_describe_part, ball, 0, &part);
    refuses_each_fault(patchloom_curve_polyline, numbers, 2, 0, &curve);
    refuses_each_fault(patchloom_curve_interpolate, numbers, 2, 0, &curve);
    refuses_each_fault(patchloom_curve_nurbs, numbers, nullptr, 2, 1, numbers, &curve);
    refuses_each_fault(patchloom_curve_arc, at_zero, along_z, numbers, 90, &curve);
    refuses_each_fault(patchloom_curve_helix, 1, 1, 1, &curve);
    refuses_each_fault(patchloom_sections_create, &sections);
    refuses_each_fault(patchloom_sections_read, "a.csv", &sections);
    refuses_each_fault(patchloom_sections_add_points, one, numbers, 2);
    refuses_each_fault(patchloom_sections_add_curve, one, line);
    refuses_each_fault(patchloom_sections_add_hole, one, numbers, 2);
    refuses_each_fault(patchloom_loft, one, nullptr, &model);
    refuses_each_fault(patchloom_sweep, one, line, nullptr, &model);
    refuses_each_fault(patchloom_extrude, one, along_z, 0, &model);
    refuses_each_fault(patchloom_revolve, one, at_zero, along_z, 90, 0, &model);
    refuses_each_fault(patchloom_bezier_patches, numbers, nullptr, 1, 1, 1, &model);
    refuses_each_fault(patchloom_nurbs_surface, &surface, &model);
    refuses_each_fault(patchloom_subdivide, &cube_cage, &model);
    refuses_each_fault(patchloom_box, at_zero, along_z, &model);
    refuses_each_fault(patchloom_sphere, at_zero, 1, &model);
    refuses_each_fault(patchloom_cone, at_zero, along_z, 1, 1, &model);
    refuses_each_fault(patchloom_torus, at_zero, along_z, 2, 1, &model);
    refuses_each_fault(patchloom_combine, PATCHLOOM_UNITE, list, 1, &model);
    refuses_each_fault(patchloom_thicken, ball, 0.1, 0, along_z, 1, &model);
    refuses_each_fault(patchloom_tessellate, ball, nullptr, &meshed);
    refuses_each_fault(patchloom_mesh_get_arrays, mesh, &arrays);
    refuses_each_fault(patchloom_mesh_write, mesh, "a.stl");

    const double no_point[] = {0, INFINITY, 0};
    refused(patchloom_sphere(no_point, 1, &model), PATCHLOOM_INVALID_ARGUMENT, "`centre`");
    refused(patchloom_model_assemble(list, 2, &model), PATCHLOOM_INVALID_ARGUMENT, "null");
    refused(patchloom_combine(3, list, 1, &model), PATCHLOOM_INVALID_ARGUMENT, "`operation`");
    refused(patchloom_curve_polyline(numbers, SIZE_MAX, 0, &curve), PATCHLOOM_LIMIT_EXCEEDED,
            "limit");
    refused(patchloom_bezier_patches(numbers, nullptr, 1, ~0U, 1, &model), PATCHLOOM_LIMIT_EXCEEDED,
            "degree");
    patchloom_cage short_of_points = cube_cage;
    short_of_points.face_point_count = 20;
    CHECK(patchloom_subdivide(&short_of_points, &model) != PATCHLOOM_OK);
}

}  // namespace
}  // namespace patchloom::test
