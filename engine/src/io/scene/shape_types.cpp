#include <algorithm>

#include "io/scene/builder.hpp"
#include "io/scene/solid_types.hpp"
#include "io/scene/subdivision_type.hpp"
#include "patchloom/core/limits.hpp"
#include "patchloom/io/read.hpp"
#include "patchloom/model/bicubic_grid.hpp"
#include "patchloom/model/network.hpp"
#include "patchloom/model/sweep.hpp"
#include "patchloom/model/triangle.hpp"
#include "patchloom/model/trimmed.hpp"

namespace patchloom::scenes {
namespace {

/// A list of rows of equal length, laid end to end. Returns how many are in a row.
template <class T, class Convert>
std::uint32_t read_rows(const Value& rows, std::vector<T>& values, const Convert& convert) {
    const std::size_t columns = as_list(one_or_more(rows).front()).size();
    for (const Value& row : as_list(rows)) {
        if (as_list(row).size() != columns || columns == 0) {
            fail_at(row.line,
                    "this row has {} values, but each needs as many as the first, and some",
                    row.items.size());
        }
        std::ranges::transform(row.items, std::back_inserter(values), convert);
    }
    return static_cast<std::uint32_t>(columns);
}

struct Net {
    Net(const Fields& fields, Builder& builder)
        : columns(read_rows(fields["points"], points,
                            [&](const Value& value) { return builder.point(value); })),
          rows(static_cast<std::uint32_t>(points.size() / columns)) {
        const Value* given = fields.find("weights");
        if (given != nullptr &&
            (read_rows(*given, weights, as_number) != columns || weights.size() != points.size())) {
            fail_at(given->line, "the weights must be in rows, as the points are");
        }
    }

    std::vector<glm::dvec3> points;
    std::vector<double> weights;
    std::uint32_t columns;
    std::uint32_t rows;
};

Parts make_patch(const Fields& fields, Builder& builder) {
    const Net net(fields, builder);
    const BezierPatch patch{net.columns - 1, net.rows - 1, net.points, {}, net.weights};
    return builder.part_of(PatchSet::create({&patch, 1}));
}

Parts make_triangle(const Fields& fields, Builder& builder) {
    const BezierTriangle triangle{as_count(fields["degree"]), builder.points(fields["points"]),
                                  fields.numbers("weights")};
    return builder.part_of(triangle_patches({&triangle, 1}));
}

CubicBasis as_basis(const Value& value) {
    if (value.kind != Value::Kind::object) {
        return std::array{
            basis::b_spline, basis::bezier, basis::catmull_rom,
            basis::hermite}[as_choice(value, {"b_spline", "bezier", "catmull_rom", "hermite"})];
    }
    const Fields fields(value, {"matrix", "step"});
    std::vector<double> numbers;
    if (read_rows(fields["matrix"], numbers, as_number) != 4 || numbers.size() != 16) {
        fail_at(fields["matrix"].line, "a basis needs four rows of four numbers");
    }
    CubicBasis own{.step = fields.maybe("step", as_count).value_or(1)};
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        own.matrix[i / 4][i % 4] = numbers[i];
    }
    return own;
}

Parts make_grid(const Fields& fields, Builder& builder) {
    const Net net(fields, builder);
    return builder.part_of(bicubic_patches(
        {net.columns, net.rows, net.points, fields.flag("closed_u"), fields.flag("closed_v")},
        fields.maybe("basis", as_basis).value_or(basis::b_spline)));
}

Parts make_nurbs(const Fields& fields, Builder& builder) {
    const Net net(fields, builder);
    const NurbsSurface surface{nurbs_axis(fields, net.columns, "_u"),
                               nurbs_axis(fields, net.rows, "_v"), net.points, net.weights};
    TrimmedFace face{surface, {}, fields.find("trims") == nullptr};
    for (const char* key : {"trims", "holes"}) {
        for (const Curve& curve : fields.find(key) != nullptr ? builder.profile(fields[key]).curves
                                                              : std::vector<Curve>()) {
            face.trims.push_back({curve});
        }
    }
    return builder.part_of(face.trims.empty() ? nurbs_patches({&surface, 1})
                                              : trimmed_patches({&face, 1}));
}

std::vector<NamedCurve> named_curves(const Value& references, Builder& builder) {
    std::vector<NamedCurve> curves;
    for (const Value& reference : one_or_more(references)) {
        builder.tally().borrow(builder.curve(reference));
        curves.push_back({builder.curve(reference), Builder::name_of(reference)});
    }
    return curves;
}

/// Curves, or a list of points.
Section section_of(const Value& value, Builder& builder) {
    const bool has_points =
        value.kind == Value::Kind::list && one_or_more(value)[0].kind == Value::Kind::list;
    return has_points ? Section{builder.points(value)} : builder.profile(value);
}

Station station_of(const Value& value, Builder& builder) {
    const Fields fields(value, {"naca", "file", "span", "chord", "twist", "x", "z", "pivot"});
    return {airfoil_of(fields, builder),
            as_number(fields["span"]),
            as_number(fields["chord"]),
            fields.number("twist", 0),
            {fields.number("x", 0), fields.number("z", 0)},
            fields.number("pivot", Station().pivot)};
}

std::vector<Section> sections_of(const Fields& fields, Builder& builder) {
    if (fields.find("stations") != nullptr && fields.has_first_of("stations", "sections") &&
        fields.has_first_of("stations", "file")) {
        return wing_sections(each_of(
            fields["stations"], [&](const Value& value) { return station_of(value, builder); }));
    }
    if (fields.has_first_of("sections", "file")) {
        return each_of(fields["sections"],
                       [&](const Value& value) { return section_of(value, builder); });
    }
    std::vector<std::filesystem::path> paths;
    for (const Value& file : one_or_more(fields["file"])) {
        paths.push_back(builder.path(file));
    }
    return paths.size() == 1 ? builder.take(read_sections(paths[0]), paths[0])
                             : builder.take(read_section_files(paths));
}

PointPair as_pair(const Value& value) {
    const Fields fields(value, {"section", "point", "next_point"});
    return {as_count(fields["section"]), as_count(fields["point"]), as_count(fields["next_point"])};
}

Parts make_loft(const Fields& fields, Builder& builder) {
    const std::vector<Section> sections = sections_of(fields, builder);
    const Words methods{"spline", "ruled", "monotone", "quadratic", "global", "biquadratic"};
    const auto refuse_beside = [&](std::string_view what, const Words& keys) {
        for (const std::string_view key : keys) {
            if (fields.find(key) != nullptr) {
                fail_at(fields[key].line, "a loft {} takes no '{}'", what, key);
            }
        }
    };
    const Words across{"match",         "closed",           "pairs",
                       "start_tangent", "end_tangent",      "start_weight",
                       "end_weight",    "start_tangent_to", "end_tangent_to"};
    const auto profile = fields.choice<LoftProfile>("profile", {"auto", "smooth", "polygon"});
    if (fields.find("guides") != nullptr) {
        refuse_beside("with guides", across);
        if (fields.choice<LoftMethod>("method", methods) != LoftMethod::spline) {
            refuse_beside("with guides", {"method"});
        }
        return builder.part_of(guided_loft(sections, named_curves(fields["guides"], builder),
                                           {profile, fields.flag("solid")}));
    }
    if (fields.choice<std::size_t>("method", methods) == methods.size() - 1) {
        refuse_beside("that is biquadratic", across);
        refuse_beside("that is biquadratic", {"profile", "solid"});
        return builder.part_of(quadratic_loft(sections));
    }
    std::vector<Part> neighbours;
    const auto end_of = [&](const std::string& end) {
        LoftEnd made{fields.maybe(end + "_tangent", as_vector), fields.number(end + "_weight", 1)};
        if (const Value* const beside = fields.find(end + "_tangent_to")) {
            neighbours.push_back(value_or_fail(flattened({builder.shape_beside(*beside)})));
            made.tangent_to = neighbours.back().patches.get();
        }
        return made;
    };
    return builder.part_of(
        loft(sections, {fields.choice<LoftMethod>("method", methods), profile,
                        fields.choice<LoftMatch>("match", {"auto", "index", "polar"}),
                        fields.flag("solid"), fields.flag("closed"), end_of("start"), end_of("end"),
                        fields.find("pairs") != nullptr ? each_of(fields["pairs"], as_pair)
                                                        : std::vector<PointPair>()}));
}

Parts make_extrude(const Fields& fields, Builder& builder) {
    return builder.part_of(extrude(builder.profile(fields["profile"]), as_vector(fields["vector"]),
                                   fields.flag("solid")));
}

Parts make_revolve(const Fields& fields, Builder& builder) {
    return builder.part_of(
        revolve(builder.profile(fields["profile"]),
                {fields.vector("origin", {0, 0, 0}), fields.vector("axis", {0, 0, 1}),
                 fields.number("angle", 360), fields.flag("solid")}));
}

Parts make_sweep(const Fields& fields, Builder& builder) {
    const auto profile_of = [&](const Value& value) { return builder.profile(value); };
    const std::vector<Section> profiles = fields.has_first_of("profile", "profiles")
                                              ? std::vector{profile_of(fields["profile"])}
                                              : each_of(fields["profiles"], profile_of);
    const Value* scale = fields.find("scale");
    const bool is_end_scale = scale != nullptr && scale->kind != Value::Kind::list;
    const Curve& path = builder.curve(fields["path"]);
    if (is_end_scale && path.is_closed() && as_number(*scale) != 1) {
        fail_at(scale->line, "a closed path has no end to scale to; give a list of factors");
    }
    return builder.part_of(sweep(
        profiles, path,
        {fields.choice<SweepFrame>("frame", {"rotation_minimising", "frenet", "fixed", "upright"}),
         fields.maybe("up", as_vector), fields.number("twist", 0),
         is_end_scale ? std::vector{1.0, as_number(*scale)} : fields.numbers("scale"),
         fields.numbers("places"), fields.flag("solid"), fields.flag("in_place"),
         fields.maybe("rail", [&](const Value& rail) { return builder.curve(rail); })}));
}

Parts make_coons(const Fields& fields, Builder& builder) {
    CoonsOptions options{fields.choice<CoonsBlend>("blend", {"bilinear", "smooth", "bicubic"})};
    if (const Value* derivatives = fields.find("derivatives")) {
        options.inward = each_of(*derivatives, [&](const Value& value) {
            return value.kind == Value::Kind::null ? std::nullopt
                                                   : std::optional(builder.curve(value));
        });
    }
    if (const Value* given = fields.find("twists")) {
        const std::vector<glm::dvec3> twists = each_of(*given, as_vector);
        if (twists.size() != 4) {
            fail_at(given->line, "there must be four twists");
        }
        options.twists = {twists[0], twists[1], twists[2], twists[3]};
    }
    return builder.part_of(coons(named_curves(fields["boundary"], builder), options));
}

Parts make_gordon(const Fields& fields, Builder& builder) {
    return builder.part_of(gordon(named_curves(fields["profiles"], builder),
                                  named_curves(fields["guides"], builder), fields.flag("solid")));
}

Parts make_import(const Fields& fields, Builder& builder) {
    return builder.import(fields["file"]);
}

void check_part_count(std::uint64_t count) {
    if (count > limits::current(limits::Kind::parts)) {
        fail(ErrorCode::limit_exceeded, "that makes {} parts; the limit is {}", count,
             limits::current(limits::Kind::parts));
    }
}

Parts make_group(const Fields& fields, Builder& builder) {
    Parts parts;
    for (const Value& reference : one_or_more(fields["of"])) {
        const Parts& more = builder.shape(reference);
        check_part_count(parts.size() + more.size());
        builder.tally().add_copies(more, 1);
        parts.insert(parts.end(), more.begin(), more.end());
    }
    return parts;
}

Parts make_instances(const Fields& fields, Builder& builder) {
    const Parts one = make_group(fields, builder);
    std::vector<glm::dmat4> placements{glm::dmat4(1)};
    if (fields.find("at") != nullptr && fields.has_first_of("at", "step") &&
        fields.has_first_of("at", "count")) {
        placements = each_of(fields["at"], as_transform);
    } else if (fields.find("step") != nullptr || fields.find("count") != nullptr) {
        const glm::dmat4 step = as_transform(fields["step"]);
        check_part_count(as_count(fields["count"]));
        placements.resize(as_count(fields["count"]));
        for (std::size_t i = 1; i < placements.size(); ++i) {
            placements[i] = step * placements[i - 1];
        }
    }
    if (placements.empty()) {
        fail(ErrorCode::invalid_input, "there must be at least one instance");
    }
    check_part_count(one.size() * placements.size());
    builder.tally().add_copies(one, placements.size() - 1);
    Parts parts;
    for (std::size_t i = 0; i < placements.size(); ++i) {
        for (Part part : one) {
            part.placement = placements[i] * part.placement;
            for (Label& label : part.labels) {
                label.name += placements.size() > 1
                                  ? fmt::format("{}{}", label.name.empty() ? "" : " ", i + 1)
                                  : "";
            }
            parts.push_back(std::move(part));
        }
    }
    return parts;
}

}  // namespace

std::span<const Type<Parts>> shape_types() {
    static const std::vector<Type<Parts>> types{
        {"patch", {"points", "weights"}, make_patch},
        {"triangle", {"degree", "points", "weights"}, make_triangle},
        {"grid", {"points", "basis", "closed_u", "closed_v"}, make_grid},
        {"nurbs",
         {"points", "weights", "degree_u", "degree_v", "knots_u", "knots_v", "closed_u", "closed_v",
          "trims", "holes"},
         make_nurbs},
        {"loft",
         {"sections", "file", "stations", "guides", "method", "profile", "match", "solid", "closed",
          "pairs", "start_tangent", "end_tangent", "start_weight", "end_weight", "start_tangent_to",
          "end_tangent_to"},
         make_loft},
        {"extrude", {"profile", "vector", "solid"}, make_extrude},
        {"revolve", {"profile", "origin", "axis", "angle", "solid"}, make_revolve},
        {"sweep",
         {"profile", "profiles", "places", "path", "frame", "up", "twist", "scale", "solid",
          "in_place", "rail"},
         make_sweep},
        {"coons", {"boundary", "blend", "derivatives", "twists"}, make_coons},
        {"gordon", {"profiles", "guides", "solid"}, make_gordon},
        {"subdivision",
         {"points", "faces", "file", "scheme", "creases", "corners", "holes", "boundary",
          "crease_method"},
         make_subdivision},
        {"box", {"min", "max"}, make_box},
        {"sphere", {"center", "radius"}, make_sphere},
        {"cylinder", {"base", "top", "radius"}, make_cylinder},
        {"cone", {"base", "top", "radius", "top_radius"}, make_cone},
        {"torus", {"center", "axis", "radius", "tube_radius"}, make_torus},
        {"union", {"of"}, make_union},
        {"intersection", {"of"}, make_intersection},
        {"difference", {"of"}, make_difference},
        {"thicken", {"of", "thickness", "side", "open"}, make_thicken},
        {"import", {"file"}, make_import},
        {"group", {"of"}, make_group},
        {"instance", {"of", "at", "step", "count"}, make_instances}};
    return types;
}

}  // namespace patchloom::scenes
