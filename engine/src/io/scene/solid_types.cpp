#include "io/scene/solid_types.hpp"

#include <algorithm>

#include "patch/placing.hpp"
#include "patchloom/cad/cad.hpp"
#include "patchloom/model/solids.hpp"

namespace patchloom::scenes {
namespace {

Parts combined(cad::Operation operation, const Fields& fields, Builder& builder) {
    std::vector<Assembly> operands;
    for (const Value& reference : one_or_more(fields["of"])) {
        operands.push_back({builder.shape(reference)});
    }
    return {builder.take(cad::combine(operation, operands))};
}

}  // namespace

Parts make_box(const Fields& fields, Builder& builder) {
    return builder.part_of(solids::box(builder.point(fields["min"]), builder.point(fields["max"])));
}

Parts make_sphere(const Fields& fields, Builder& builder) {
    return builder.part_of(
        solids::sphere(builder.point_or_zero(fields, "center"), as_number(fields["radius"])));
}

Parts make_cylinder(const Fields& fields, Builder& builder) {
    return builder.part_of(solids::cylinder(builder.point_or_zero(fields, "base"),
                                            builder.point(fields["top"]),
                                            as_number(fields["radius"])));
}

Parts make_cone(const Fields& fields, Builder& builder) {
    return builder.part_of(solids::cone(builder.point_or_zero(fields, "base"),
                                        builder.point(fields["top"]), as_number(fields["radius"]),
                                        fields.number("top_radius", 0)));
}

Parts make_torus(const Fields& fields, Builder& builder) {
    return builder.part_of(
        solids::torus(builder.point_or_zero(fields, "center"), fields.vector("axis", {0, 0, 1}),
                      as_number(fields["radius"]), as_number(fields["tube_radius"])));
}

Parts make_thicken(const Fields& fields, Builder& builder) {
    Assembly surface;
    for (const Value& reference : one_or_more(fields["of"])) {
        std::ranges::copy(builder.shape(reference), std::back_inserter(surface.parts));
    }
    const bool needs_joining =
        surface.parts.size() > 1 && std::ranges::none_of(surface.parts, [](const Part& part) {
            return part.patches->is_trimmed();
        });
    const Value* const open = fields.find("open");
    return {builder.take(
        cad::thicken(builder.take(needs_joining ? joined_parts(surface) : flattened(surface)),
                     {as_number(fields["thickness"]),
                      fields.choice<cad::WallSide>("side", {"inward", "outward", "both"}),
                      open != nullptr ? builder.points(*open) : std::vector<glm::dvec3>()}))};
}

Parts make_union(const Fields& fields, Builder& builder) {
    return combined(cad::Operation::unite, fields, builder);
}

Parts make_intersection(const Fields& fields, Builder& builder) {
    return combined(cad::Operation::intersect, fields, builder);
}

Parts make_difference(const Fields& fields, Builder& builder) {
    return combined(cad::Operation::subtract, fields, builder);
}

}  // namespace patchloom::scenes
