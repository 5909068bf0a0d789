#include "fuzz/targets.hpp"

#include <stdexcept>

#include "fuzz/choices.hpp"
#include "patchloom/patchloom.hpp"
#include "support/scratch_folder.hpp"

namespace patchloom::fuzz {
namespace {

void demand(bool holds, const char* what) {
    if (!holds) {
        throw std::logic_error(what);
    }
}

template <class T>
bool succeeded(const Result<T>& result) {
    demand(result || !result.error().message.empty(), "an error says nothing");
    return static_cast<bool>(result);
}

void mesh_soundly(const PatchSet& set, bool is_solid = false) {
    for (const TessellationOptions& options :
         {TessellationOptions{.level = 2, .uvs = true, .threads = 1},
          {.tolerance = 0.01 * set.bounds().diagonal(), .threads = 1}}) {
        if (const Result<Mesh> mesh = cpu::tessellate(set, options); succeeded(mesh)) {
            const MeshReport report = *inspect(*mesh);
            demand(report.bad_vertices == 0, "a vertex is not finite, or its normal not unit");
            demand(!is_solid || report.open_edges == 0, "a solid is open");
        }
    }
}

std::filesystem::path saved(const std::string& name, std::string_view bytes) {
    static const test::ScratchFolder folder;
    return folder.write(name, std::string(bytes));
}

void read_and_mesh(const std::string& name, std::string_view bytes) {
    if (const Result<Assembly> model = read_model(saved(name, bytes)); succeeded(model)) {
        mesh_soundly(*model->parts.at(0).patches);
    }
}

void read_cad(const std::string& name, std::string_view bytes) {
    const Result<Assembly> model =
        cad::read_with(saved(name, bytes), {.reader = CadReader::native, .threads = 1});
    if (succeeded(model)) {
        mesh_soundly(*model->parts.at(0).patches);
        succeeded(cad::step_text(*model));
    }
}

void build_loft(std::string_view bytes) {
    Choices in(bytes);
    LoftOptions options{static_cast<LoftMethod>(in.below(5)), static_cast<LoftProfile>(in.below(3)),
                        static_cast<LoftMatch>(in.below(3)), in.flag(), in.below(4) == 3};
    for (LoftEnd* end : {&options.start, &options.end}) {
        if (in.below(8) == 7) {
            *end = {in.point(), in.number()};
        }
    }
    if (in.below(8) == 7) {
        options.pairs.push_back({in.below(4), in.below(8), in.below(8)});
    }
    const bool is_biquadratic = in.below(16) == 15;
    std::vector<Section> sections;
    for (double height = 0; in.remain() && sections.size() < 6; height += in.number() + 1) {
        Section& section = sections.emplace_back(Section{in.points(in.below(10), height)});
        while (in.below(8) == 7) {
            section.holes.push_back(in.points(3 + in.below(3), height));
        }
    }
    const Result<PatchSet> set =
        is_biquadratic ? quadratic_loft(sections) : loft(sections, options);
    if (succeeded(set)) {
        mesh_soundly(*set, options.solid && !is_biquadratic && set.warnings().empty());
    }
}

void build_links(std::string_view bytes) {
    Choices in(bytes);
    const auto link = [&] { return Link{in.below(4), in.number(), in.flag(), in.flag()}; };
    const auto tangent = [&]() -> LinkedVertex::Tangent {
        if (in.flag()) {
            return TangentLink{link(), in.number(), 24 * in.number(), in.point()};
        }
        return in.point();
    };
    std::vector<LinkedSpline> splines;
    while (in.remain() && splines.size() < 4) {
        LinkedSpline& spline = splines.emplace_back();
        spline.closed = in.flag();
        spline.vertices.resize(in.below(6));
        for (LinkedVertex& vertex : spline.vertices) {
            vertex.point = in.flag() ? decltype(vertex.point)(link()) : in.point();
            vertex.tangent = tangent();
            vertex.leaving = in.flag() ? std::optional(tangent()) : std::nullopt;
        }
    }
    if (const Result<std::vector<Curve>> curves = solve_links(splines); succeeded(curves)) {
        for (const Curve& curve : *curves) {
            demand(std::isfinite(glm::length(curve.at(curve.end() / 3))), "a curve is not finite");
        }
    }
}

void subdivide_and_mesh(std::string_view bytes) {
    const Result<Assembly> model = read_model_with(
        saved("a.obj", bytes), {.subdivide = static_cast<SubdivisionScheme>(bytes.size() % 2),
                                .subdivision = {.share = 0.01}});
    if (succeeded(model)) {
        mesh_soundly(*model->parts[0].patches);
    }
}

/// Over the unit square of (u,v): flat, a tube with a seam, a cone with a pole too, or anything.
NurbsSurface any_surface(Choices& in) {
    const NurbsAxis line{1, {0, 0, 1, 1}};
    const NurbsAxis round{2, {0, 0.25, 0.5, 0.75, 1}, true};
    const std::uint32_t kind = in.below(4);
    if (kind == 0) {
        return {line, line, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}}};
    }
    if (kind == 3) {
        const NurbsAxis bow{2, {0, 0, 0, 1, 1, 1}};
        return {bow, line, in.points(6, 0)};
    }
    const double r = kind == 1 ? 1 : 0;
    return {round,
            line,
            {{1, 0, 0},
             {0, 1, 0},
             {-1, 0, 0},
             {0, -1, 0},
             {r, 0, 1},
             {0, r, 1},
             {-r, 0, 1},
             {0, -r, 1}}};
}

void build_trims(std::string_view bytes) {
    Choices in(bytes);
    const bool is_live = in.below(32) == 31;  // Rarely, since fitting takes most of the time.
    std::vector<TrimmedFace> faces;
    while (in.remain() && faces.size() < 3) {
        TrimmedFace& face =
            faces.emplace_back(TrimmedFace{any_surface(in), {}, in.flag(), in.flag()});
        for (std::uint32_t loops = in.below(4); loops > 0; --loops) {
            std::vector<glm::dvec3> points(2 + in.below(6));
            for (glm::dvec3& point : points) {
                point = {0.5 + in.number() / 8, 0.5 + in.number() / 8, 0};
            }
            const std::uint32_t kind = in.below(4);
            const Result<Curve> curve =
                kind == 0
                    ? circle(points[0], {0, 0, 1}, points[1].x - 0.5)
                    : profile_curve(points, kind == 1 ? LoftProfile::smooth : LoftProfile::polygon,
                                    kind < 3);
            if (curve) {
                face.trims.push_back({*curve});
            }
        }
    }
    if (const Result<PatchSet> set = trimmed_patches(faces); succeeded(set)) {
        mesh_soundly(*set);
        if (is_live) {
            succeeded(untrimmed(*set));
        }
    }
}

}  // namespace

const std::map<std::string, Target>& targets() {
    static const std::map<std::string, Target> all{
        {"patches", [](std::string_view bytes) { read_and_mesh("a.bpt", bytes); }},
        {"obj", [](std::string_view bytes) { read_and_mesh("a.obj", bytes); }},
        {"cage", subdivide_and_mesh},
        {"scene", [](std::string_view bytes) { read_and_mesh("a.json", bytes); }},
        {"step", [](std::string_view bytes) { read_cad("a.step", bytes); }},
        {"iges", [](std::string_view bytes) { read_cad("a.igs", bytes); }},
        {"table", [](std::string_view bytes) { succeeded(read_sections(saved("a.csv", bytes))); }},
        {"airfoil", [](std::string_view bytes) { succeeded(read_airfoil(saved("a.dat", bytes))); }},
        {"loft", build_loft},
        {"links", build_links},
        {"trims", build_trims}};
    return all;
}

void lower_limits() {
    using limits::Kind;
    for (const auto& [kind, value] : {std::pair(Kind::patches, 1000),
                                      {Kind::control_points, 50'000},
                                      {Kind::triangles, 20'000},
                                      {Kind::parts, 100},
                                      {Kind::curve_spans, 2000},
                                      {Kind::helix_turns, 10},
                                      {Kind::lagrange_nodes, 100}}) {
        demand(succeeded(limits::adjust(kind, value)), "a limit cannot be lowered");
    }
}

}  // namespace patchloom::fuzz
