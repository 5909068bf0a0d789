#include "cad/step/styles.hpp"

#include <algorithm>

#include "core/strings.hpp"

namespace patchloom::cad::step {
namespace {

/// Follows a style down to its colour and transparency.
class StyleReader {
public:
    StyleReader(const File& file, Id assignment) : file_(file) { follow(assignment); }

    [[nodiscard]] Colour colour() const {
        return rgb_ ? Colour(glm::clamp(glm::vec4(*rgb_, opacity_), 0.0F, 1.0F)) : std::nullopt;
    }

private:
    void follow_all(Cursor in) {
        std::ranges::for_each(in.references(), [&](Id id) { follow(id); });
    }

    void follow(Id id) {
        constexpr int most_steps = 64;
        const Entity style = file_[id];
        if (++steps_ > most_steps) {
            style.refuse("is a style that contains itself");
        }
        if (style.is(Type::presentation_style_assignment)) {
            follow_all(style.as(Type::presentation_style_assignment));
        } else if (style.is(Type::surface_style_usage)) {
            Cursor in = style.as(Type::surface_style_usage);
            if (in.enumeration() != "negative" || !rgb_) {
                follow(in.reference());
            }
        } else if (style.is(Type::surface_side_style)) {
            follow_all(style.as(Type::surface_side_style).skip());
        } else if (style.is(Type::surface_style_fill_area)) {
            follow(style.as(Type::surface_style_fill_area).reference());
        } else if (style.is(Type::fill_area_style)) {
            follow_all(style.as(Type::fill_area_style).skip());
        } else if (style.is(Type::fill_area_style_colour)) {
            take_colour(file_[style.as(Type::fill_area_style_colour).skip().reference()]);
        } else if (style.is(Type::surface_style_rendering)) {
            if (Cursor in = style.as(Type::surface_style_rendering).skip();
                !rgb_ && !in.is_unset()) {
                take_colour(file_[in.reference()]);
            }
            if (style.is(Type::surface_style_rendering_with_properties)) {
                follow_all(style.as(Type::surface_style_rendering_with_properties));
            }
        } else if (style.is(Type::surface_style_transparent)) {
            opacity_ = 1 - std::clamp(style.as(Type::surface_style_transparent).real(), 0.0, 1.0);
        }
    }

    void take_colour(const Entity& colour) {
        // In the order in which their bits are red, green and blue.
        constexpr std::array<std::string_view, 8> names{"black", "red",     "green", "yellow",
                                                        "blue",  "magenta", "cyan",  "white"};
        if (colour.is(Type::colour_rgb)) {
            Cursor in = colour.as(Type::colour_rgb).skip();
            rgb_ = glm::clamp(glm::dvec3{in.real(), in.real(), in.real()}, 0.0, 1.0);
        } else if (colour.is(Type::draughting_pre_defined_colour)) {
            const std::string name =
                lower_case(colour.as(Type::draughting_pre_defined_colour).text());
            const auto bits = std::ranges::find(names, name) - names.begin();
            rgb_ = bits < 8 ? std::optional(glm::dvec3(bits & 1, bits >> 1 & 1, bits >> 2)) : rgb_;
        }
    }

    const File& file_;
    std::optional<glm::dvec3> rgb_;
    double opacity_ = 1;
    int steps_ = 0;
};

}  // namespace

Styles::Styles(const File& file, std::vector<std::string>& warnings) {
    std::vector<Id> styled = file.all(Type::styled_item);
    std::stable_partition(styled.begin(), styled.end(),
                          [&](Id id) { return !file.is(id, Type::over_riding_styled_item); });
    std::size_t broken = 0;
    for (const Id id : styled) {
        try {
            add(file, file[id]);
        } catch (const Damage& damage) {
            if (broken++ == 0) {
                warnings.push_back("a colour is lost: " + damage.error.message);
            }
        }
    }
    if (broken > 1) {
        warnings.push_back(fmt::format("{} more colours are lost", broken - 1));
    }
}

void Styles::add(const File& file, const Entity& styled) {
    Cursor in = styled.as(Type::styled_item);
    const std::vector<Id> assignments = in.references();
    if (!in.is_at_reference()) {
        return;
    }
    const Id item = in.reference();
    for (const Id assignment : assignments) {
        const Colour colour = StyleReader(file, assignment).colour();
        std::vector<Id> context;
        if (styled.is(Type::context_dependent_over_riding_styled_item)) {
            context = styled.as(Type::context_dependent_over_riding_styled_item).references();
        } else if (file.is(assignment, Type::presentation_style_by_context)) {
            context = {file[assignment].as(Type::presentation_style_by_context).reference()};
        }
        if (colour && context.empty()) {
            colours_[item] = *colour;
        } else if (colour) {
            in_context_.push_back({std::move(context), item, *colour});
        }
    }
}

Colour Styles::of(Id item) const {
    const auto found = colours_.find(item);
    return found == colours_.end() ? Colour() : found->second;
}

}  // namespace patchloom::cad::step
