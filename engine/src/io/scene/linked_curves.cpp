#include "io/scene/linked_curves.hpp"

#include "core/strings.hpp"

namespace patchloom::scenes {

bool is_linked(const Value& definition) {
    const Value* type = Fields(definition).find("type");
    return type != nullptr && lower_case(type->text) == "bline";
}

LinkedSpline linked_spline(const Fields& fields, Builder& builder, const glm::dmat4& frame,
                           const std::function<std::size_t(const Value&)>& number_of) {
    const auto link_of = [&](const Fields& link) {
        return Link{number_of(link["curve"]), as_number(link["amount"]), link.flag("loop"),
                    link.flag("homogeneous", true)};
    };
    const auto vertex_of = [&](const Value& value) {
        const Fields given(value, {"point", "tangent", "tangent_in", "tangent_out"});
        LinkedVertex vertex;
        std::optional<glm::dvec3> free_point;
        if (given["point"].kind == Value::Kind::object) {
            vertex.point = link_of({given["point"], {"curve", "amount", "loop", "homogeneous"}});
        } else {
            free_point = builder.point(given["point"]);
            vertex.point = glm::dvec3(frame * glm::dvec4(*free_point, 1));
        }
        const auto tangent_of = [&](const Value& tangent, double arm) -> LinkedVertex::Tangent {
            if (tangent.kind != Value::Kind::object) {
                return glm::dmat3(frame) * (free_point ? builder.tangent(tangent, *free_point, arm)
                                                       : as_vector(tangent));
            }
            const Fields link(tangent,
                              {"curve", "amount", "loop", "homogeneous", "scale", "angle", "axis"});
            return TangentLink{link_of(link), link.number("scale", 1), link.number("angle", 0),
                               link.vector("axis", {0, 0, 1})};
        };
        if (given.has_first_of("tangent", "tangent_in") &&
            given.has_first_of("tangent", "tangent_out")) {
            vertex.tangent = tangent_of(given["tangent"], 1.0 / 3);
        } else {
            vertex.tangent = tangent_of(given["tangent_in"], -1.0 / 3);
            vertex.leaving = tangent_of(given["tangent_out"], 1.0 / 3);
        }
        return vertex;
    };
    return {each_of(fields["vertices"], vertex_of), fields.flag("closed")};
}

}  // namespace patchloom::scenes
