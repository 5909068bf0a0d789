#include "model/loft/stack.hpp"

#include <limits>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "core/failure.hpp"
#include "core/parallel.hpp"
#include "core/size_checks.hpp"
#include "model/loft/holes.hpp"
#include "model/loft/thinning.hpp"
#include "patch/assembly.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::lofting {
namespace {

using Kind = Outline::Kind;

std::size_t outline_count(const Section& section) {
    return (section.points.empty() ? 0 : 1) + section.holes.size() + section.curves.size();
}

Box checked_bounds(std::span<const Section> sections) {
    constexpr double far = std::numeric_limits<double>::infinity();
    Box box{glm::dvec3(far), glm::dvec3(-far)};
    std::uint64_t point_count = 0;
    for (std::size_t i = 0; i < sections.size(); ++i) {
        const Section& section = sections[i];
        const std::string owner = "section " + section_name(sections, i);
        const auto include = [&](std::span<const glm::dvec3> points) {
            check_points(points, owner);
            point_count += points.size();
            for (const glm::dvec3& point : points) {
                box = {glm::min(box.min, point), glm::max(box.max, point)};
            }
        };
        if (outline_count(section) == 0) {
            fail(ErrorCode::invalid_input, "{} has no points", owner);
        }
        if (std::ranges::any_of(section.holes, &std::vector<glm::dvec3>::empty)) {
            fail(ErrorCode::invalid_input, "{} has a hole with no points", owner);
        }
        if (outline_count(section) > limits::current(limits::Kind::loops_per_section)) {
            fail(ErrorCode::limit_exceeded, "{} has {} loops; the limit is {}", owner,
                 outline_count(section), limits::current(limits::Kind::loops_per_section));
        }
        include(section.points);
        std::ranges::for_each(section.holes, include);
        for (const Curve& curve : section.curves) {
            std::ranges::for_each(curve.spans(), include, &Bezier::points);
        }
    }
    check_model_size(point_count / 2, 0);
    if (box.diagonal() < limits::min_model_size) {
        fail(ErrorCode::invalid_input, "there is no surface: all the sections are one point");
    }
    return box;
}

/// A closed loft's first section is often listed again at its end.
bool repeats_first(std::span<const Section> sections, double tiny) {
    const auto is_near = [&](const glm::dvec3& a, const glm::dvec3& b) {
        return glm::distance(a, b) <= tiny;
    };
    return !sections.front().points.empty() &&
           std::ranges::equal(sections.front().points, sections.back().points, is_near);
}

std::vector<std::size_t> pinned_points(std::span<const Section> sections, std::size_t i,
                                       std::span<const PointPair> pairs) {
    const Section& section = sections[i];
    const std::size_t count = !section.points.empty()  ? section.points.size()
                              : section.curves.empty() ? 0
                                                       : section.curves.front().breaks().size();
    std::vector<std::size_t> pinned;
    for (const PointPair& pair : pairs) {
        if (pair.section == i || (pair.section + 1) % sections.size() == i) {
            pinned.push_back(pair.section == i ? pair.point : pair.next_point);
            if (pinned.back() >= count) {
                fail(ErrorCode::invalid_argument,
                     "a pair names point {} of section {}, which has {}", pinned.back(),
                     section_name(sections, i), count);
            }
        }
    }
    return pinned;
}

std::vector<Outline> outlines_of(const Section& section, const glm::dvec3& anchor,
                                 OutlineRules rules) {
    std::vector<Outline> outlines;
    rules.must_close |= outline_count(section) > 1;
    const auto add_points = [&](std::vector<glm::dvec3> points) {
        std::ranges::for_each(points, [&](glm::dvec3& point) { point -= anchor; });
        outlines.push_back(outline_of(points, rules));
        rules.pinned.clear();
    };
    if (!section.points.empty()) {
        add_points(section.points);
    }
    glm::dmat4 to_anchor(1);
    to_anchor[3] = glm::dvec4(-anchor, 1);
    for (const Curve& curve : section.curves) {
        outlines.push_back(outline_of(curve.transformed(to_anchor), rules));
        rules.pinned.clear();
    }
    std::ranges::for_each(section.holes, add_points);
    outlines.front().is_first = true;
    return outlines;
}

void check_kinds(const Stack& stack, const LoftOptions& options) {
    const auto first_of = [&](Kind kind) {
        return std::ranges::find(stack.outlines, kind, [](const auto& all) { return all[0].kind; });
    };
    const auto none = stack.outlines.end();
    if (stack.has_loops && first_of(Kind::open) != none) {
        fail(
            ErrorCode::invalid_input,
            "section {} is open but section {} is a loop; repeat the first point to close each, or "
            "make the loft solid",
            first_of(Kind::open)->front().name, first_of(Kind::loop)->front().name);
    }
    if (options.solid && !stack.has_loops) {
        fail(ErrorCode::invalid_input,
             "a solid needs a section that is more than a point or a line");
    }
    if (!stack.has_loops && first_of(Kind::open) == none && first_of(Kind::line) == none) {
        fail(ErrorCode::invalid_input,
             "each section is a single point; at least one needs two points or more");
    }
    const std::vector<Outline>& first = stack.outlines.front();
    for (std::size_t i = 0; i < stack.outlines.size(); ++i) {
        const std::vector<Outline>& outlines = stack.outlines[i];
        const bool is_end = !options.closed && (i == 0 || i + 1 == stack.outlines.size());
        if (stack.is_tip(i) && stack.has_loops && !is_end) {
            fail(ErrorCode::invalid_input,
                 "section {} is a point or a line, which only the two ends of a loft may be",
                 stack.names[i]);
        }
        if (outlines.size() != first.size()) {
            fail(ErrorCode::invalid_input,
                 "section {} has {} loops but section {} has {}; a hole must run through every "
                 "section",
                 stack.names[i], outlines.size(), stack.names[0], first.size());
        }
        if (outlines.size() > 1 && !std::ranges::all_of(outlines, &Outline::is_loop)) {
            fail(ErrorCode::invalid_input, "a loop of section {} is only a point or a line",
                 stack.names[i]);
        }
    }
}

/// With `index`, a point listed twice may be there to make the counts agree.
void keep_repeats_if_counts_agree(Stack& stack) {
    std::vector<Outline*> listed;
    for (std::size_t i = 0; i < stack.outlines.size(); ++i) {
        if (!stack.is_tip(i) && stack.outlines[i].size() == 1 && !stack.outlines[i][0].is_exact) {
            listed.push_back(stack.outlines[i].data());
        }
    }
    const auto span_count = [](const Outline* outline) {
        return outline->listed.size() - (outline->listed.back() == outline->spans.size() ? 1 : 0);
    };
    if (std::ranges::adjacent_find(listed, std::not_equal_to(), span_count) == listed.end()) {
        std::ranges::for_each(listed, [](Outline* outline) { restore_repeats(*outline); });
    }
}

}  // namespace

double Stack::tiny() const {
    return limits::min_tolerance * size;
}

bool Stack::is_tip(std::size_t section) const {
    const Kind kind = outlines[section].front().kind;
    return kind == Kind::point || (kind == Kind::line && has_loops);
}

std::string section_name(std::span<const Section> sections, std::size_t i) {
    return sections[i].name.empty() ? std::to_string(i + 1) : sections[i].name;
}

Stack stack_of(std::span<const Section> sections, const LoftOptions& options,
               KeptPoints kept_points) {
    if (sections.size() < 2) {
        fail(ErrorCode::invalid_input, "a loft needs at least two sections, not {}",
             sections.size());
    }
    const Box bounds = checked_bounds(sections);
    Stack stack{.anchor = origin_for(bounds), .size = bounds.diagonal()};
    if (options.closed) {
        sections =
            sections.first(sections.size() - (repeats_first(sections, stack.tiny()) ? 1 : 0));
        if (sections.size() < 3) {
            fail(ErrorCode::invalid_input, "a closed loft needs at least three sections, not {}",
                 sections.size());
        }
    }
    const bool keeps_all = kept_points == KeptPoints::all;
    const std::vector<Section> thinned = options.pairs.empty() && !keeps_all
                                             ? thinned_alike(sections, stack.tiny())
                                             : std::vector<Section>();
    if (!thinned.empty()) {
        sections = thinned;
    }
    stack.outlines.resize(sections.size());
    stack.depths.resize(sections.size());
    stack.names.resize(sections.size());
    const bool by_index = options.match == LoftMatch::index;
    parallel_for(sections.size(), 8, 0, [&](std::size_t first, std::size_t last) {
        for (std::size_t i = first; i < last; ++i) {
            stack.names[i] = section_name(sections, i);
            stack.outlines[i] =
                outlines_of(sections[i], stack.anchor,
                            {options.profile, stack.tiny(), options.solid, by_index || keeps_all,
                             pinned_points(sections, i, options.pairs)});
            for (Outline& outline : stack.outlines[i]) {
                outline.name = stack.names[i];
            }
        }
    });
    stack.has_loops = std::ranges::any_of(stack.outlines, [](const std::vector<Outline>& outlines) {
        return outlines.front().is_loop();
    });
    check_kinds(stack, options);
    std::ranges::transform(stack.outlines, stack.depths.begin(), nest_loops);
    if (by_index) {
        keep_repeats_if_counts_agree(stack);
    }
    return stack;
}

}  // namespace patchloom::lofting
