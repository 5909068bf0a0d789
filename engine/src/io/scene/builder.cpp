#include "io/scene/builder.hpp"

#include <algorithm>

#include <fmt/ranges.h>

#include "core/paths.hpp"
#include "core/strings.hpp"
#include "io/scene/linked_curves.hpp"
#include "patch/assembly.hpp"
#include "patch/mending.hpp"
#include "patch/placing.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::scenes {
namespace {

void check_version(const Value& root) {
    const Value* version = Fields(root).find("version");
    if (version == nullptr) {
        fail_at(root.line, "this is not a scene: it has no \"version\": {}", format_version);
    }
    if (as_number(*version) != format_version) {
        fail_at(version->line, "the scene is of version {}, and this Patchloom reads version {}{}",
                version->number, format_version,
                version->number > format_version ? "; get a newer one" : "");
    }
}

double as_metres(const Value& unit) {
    return std::array{1e-3, 1e-2, 1.0, 0.0254,
                      0.3048}[as_choice(unit, {"mm", "cm", "m", "in", "ft"})];
}

/// A shape that has no name takes this one, and one of several parts puts it before theirs.
void give_labels(Parts& parts, const std::string& name, const std::optional<glm::vec4>& colour) {
    for (Part& part : parts) {
        part.labels.resize(std::max<std::size_t>(part.labels.size(), 1));
        for (Label& label : part.labels) {
            label.name =
                label.name.empty() || name.empty() ? name + label.name : name + "/" + label.name;
            label.colour = colour ? colour : label.colour;
        }
    }
}

}  // namespace

template <class Thing>
void Builder::stock(Shelf<Thing>& shelf, const Value* object) {
    if (object == nullptr) {
        return;
    }
    static_cast<void>(Fields(*object));
    for (const Value& member : object->items) {
        if (!shelf.named.try_emplace(member.key, &member).second) {
            fail_at(member.line, "there are two {}s called '{}'", shelf.kind, excerpt(member.key));
        }
        static_cast<void>(Fields(member));
        shelf.listed.push_back(&member);
    }
}

Builder::Builder(const Value& root, std::filesystem::path file, Imports& imports)
    : file_(std::move(file)), imports_(imports) {
    check_version(root);
    const Fields fields(root, {"version", "curves", "shapes", "unit", "$schema"});
    built_.assembly.metres_per_unit = fields.maybe("unit", as_metres).value_or(0);
    stock(curves_, fields.find("curves"));
    stock(shapes_, &fields["shapes"]);
    if (shapes_.listed.empty()) {
        fail_at(fields["shapes"].line, "the scene has no shapes");
    }
}

Built Builder::build() && {
    std::ranges::for_each(shapes_.listed, [&](const Value* listed) { shape(*listed); });
    std::ranges::for_each(curves_.listed, [&](const Value* listed) { curve(*listed); });
    built_.assembly = output();
    for (const auto& made : curves_.made) {
        built_.curves.push_back(made.second);
    }
    std::ranges::sort(built_.handles, {},
                      [](const Handle& handle) { return handle.numbers->items[0].begin; });
    // A linked spline may have been read twice.
    const auto is_same = [](const Handle& a, const Handle& b) { return a.numbers == b.numbers; };
    built_.handles.erase(std::unique(built_.handles.begin(), built_.handles.end(), is_same),
                         built_.handles.end());
    built_.assembly.used_files.assign(used_files_.begin(), used_files_.end());
    return std::move(built_);
}

Assembly Builder::output() {
    Assembly all = built_.assembly;
    Assembly sheets;
    std::ranges::sort(used_);
    for (const Value* listed : shapes_.listed) {
        if (std::ranges::binary_search(used_, listed)) {
            continue;
        }
        for (const Part& part : shapes_.made.at(listed)) {
            const bool is_sheet = !part.patches->is_trimmed() &&
                                  !detail::PatchSetAccess::data(*part.patches).has_own_topology &&
                                  std::ranges::any_of(part.patches->edges(), is_open);
            (is_sheet ? sheets : all).parts.push_back(part);
        }
    }
    if (sheets.parts.size() > 1) {
        trail_ = {"the open shapes"};
        sheets.parts = {take(joined_parts(sheets))};
    }
    all.parts.insert(all.parts.end(), sheets.parts.begin(), sheets.parts.end());
    check_parts(all);
    return all;
}

template <class Thing>
const Value& Builder::definition(const Shelf<Thing>& shelf, const Value& reference) {
    if (reference.kind == Value::Kind::object) {
        return reference;
    }
    if (reference.kind != Value::Kind::text) {
        fail_at(reference.line, "this must be a {0}'s name, or a {0} in braces", shelf.kind);
    }
    const auto found = shelf.named.find(reference.text);
    if (found == shelf.named.end()) {
        Words names;
        std::ranges::transform(shelf.listed, std::back_inserter(names), &Value::key);
        fail_at(reference.line, "there is no {} '{}'{}", shelf.kind, excerpt(reference.text),
                suggestion(reference.text, names));
    }
    return *found->second;
}

std::string Builder::name_of(const Value& reference) {
    return reference.kind == Value::Kind::text ? excerpt(reference.text) : "";
}

template <class Thing>
void Builder::within(const Shelf<Thing>& shelf, const Value& definition,
                     std::span<const Type<Thing>> types,
                     const std::function<void(const Fields&, const Type<Thing>&)>& work) {
    const auto named = shelf.named.find(definition.key);
    const bool is_named = named != shelf.named.end() && named->second == &definition;
    trail_.push_back(is_named ? fmt::format("{} '{}'", shelf.kind, excerpt(definition.key))
                              : fmt::format("the {} on line {}", shelf.kind, definition.line));
    if (const auto again = std::ranges::find(in_progress_, &definition);
        again != in_progress_.end()) {
        fail_at(definition.line, "these use each other in a cycle: {}",
                fmt::join(trail_.begin() + (again - in_progress_.begin()), trail_.end(), ", "));
    }
    if (in_progress_.size() * imports_.being_read.size() >=
        limits::current(limits::Kind::nesting)) {
        fail_limit_at(definition.line,
                      "curves, shapes and files may use each other at most {} deep",
                      limits::current(limits::Kind::nesting));
    }
    in_progress_.push_back(&definition);
    const glm::dmat4 outer = frame_;
    try {
        Words names;
        Words any_key{"type", "transform", "colour"};
        for (const Type<Thing>& type : types) {
            names.push_back(type.name);
            any_key.insert(any_key.end(), type.keys.begin(), type.keys.end());
        }
        // Without a type, the likeliest cause is that key misspelt.
        const Type<Thing>& type = types[as_choice(
            (Fields(definition).find("type") != nullptr ? Fields(definition)
                                                        : Fields(definition, any_key))["type"],
            names)];
        Words keys(any_key.begin(), any_key.begin() + (std::is_same_v<Thing, Curve> ? 2 : 3));
        keys.insert(keys.end(), type.keys.begin(), type.keys.end());
        const Fields fields(definition, keys);
        frame_ = fields.maybe("transform", as_transform).value_or(glm::dmat4(1));
        work(fields, type);
    } catch (Failure& failure) {
        if (Error& error = failure.error; error.file.empty()) {
            error = {error.code, trail_[in_progress_.size() - 1] + ": " + error.message,
                     text_of_path(file_), error.line > 0 ? error.line : definition.line};
        }
        throw;
    }
    frame_ = outer;
    in_progress_.pop_back();
    trail_.pop_back();
}

const Curve& Builder::curve(const Value& reference) {
    const Value& own = definition(curves_, reference);
    if (!curves_.made.contains(&own) && is_linked(own)) {
        make_linked(own);
    } else if (!curves_.made.contains(&own)) {
        within<Curve>(
            curves_, own, curve_types(), [&](const Fields& fields, const Type<Curve>& type) {
                const Curve made = type.make(fields, *this).transformed(frame_);
                tally_.add(made);
                curves_.made.emplace(
                    &own, take(Curve::create({made.spans().begin(), made.spans().end()},
                                             {made.breaks().begin(), made.breaks().end()})));
            });
    }
    return curves_.made.at(&own);
}

// Linked splines may need each other, so all that can be reached are solved together.
void Builder::make_linked(const Value& first) {
    std::vector<const Value*> reached{&first};
    std::map<const Value*, std::size_t> numbers{{&first, 0}};
    const auto number_of = [&](const Value& reference) {
        const Value& target = definition(curves_, reference);
        const auto [known, is_new] = numbers.try_emplace(&target, reached.size());
        if (is_new) {
            reached.push_back(&target);
        }
        return known->second;
    };
    std::vector<LinkedSpline> splines;
    while (splines.size() < reached.size()) {
        const Value& own = *reached[splines.size()];
        if (curves_.made.contains(&own) || !is_linked(own)) {
            splines.push_back({.fixed = curve(own)});
            continue;
        }
        within<Curve>(curves_, own, curve_types(),
                      [&](const Fields& fields, const Type<Curve>& /*type*/) {
                          splines.push_back(linked_spline(fields, *this, frame_, number_of));
                          splines.back().name = fmt::format("'{}'", excerpt(own.key));
                      });
    }
    within<Curve>(curves_, first, curve_types(),
                  [&](const Fields& /*fields*/, const Type<Curve>& /*type*/) {
                      std::vector<Curve> solved = take(solve_links(splines));
                      for (std::size_t i = 0; i < solved.size(); ++i) {
                          curves_.made.try_emplace(reached[i], std::move(solved[i]));
                      }
                  });
}

const Parts& Builder::shape(const Value& reference) {
    if (const Value& own = definition(shapes_, reference); &own != &reference) {
        used_.push_back(&own);
    }
    return shape_beside(reference);
}

const Parts& Builder::shape_beside(const Value& reference) {
    const Value& own = definition(shapes_, reference);
    if (!shapes_.made.contains(&own)) {
        const bool is_named = &own != &reference || in_progress_.empty();
        within<Parts>(shapes_, own, shape_types(),
                      [&](const Fields& fields, const Type<Parts>& type) {
                          Parts parts = type.make(fields, *this);
                          tally_.end_shape();
                          std::ranges::for_each(
                              parts, [&](Part& part) { part.placement = frame_ * part.placement; });
                          const std::string name = is_named ? own.key : "";
                          for (const Part& part : parts) {
                              tally_.add_label_bytes(name.size() * part.labels.size());
                          }
                          give_labels(parts, name, fields.maybe("colour", as_colour));
                          shapes_.made.emplace(&own, std::move(parts));
                      });
    }
    return shapes_.made.at(&own);
}

Section Builder::profile(const Value& reference) {
    Section section{.name = name_of(one_or_more(reference).front())};
    for (const Value& loop : one_or_more(reference)) {
        tally_.borrow(section.curves.emplace_back(curve(loop)));
    }
    return section;
}

glm::dvec3 Builder::point(const Value& value) {
    const glm::dvec3 given = as_vector(value);
    built_.handles.push_back({&value, frame_});
    return given;
}

std::vector<glm::dvec3> Builder::points(const Value& list) {
    return each_of(list, [&](const Value& value) { return point(value); });
}

glm::dvec3 Builder::tangent(const Value& value, const glm::dvec3& from, double arm) {
    const glm::dvec3 given = point(value);
    glm::dmat4 to_arm{glm::dmat3(arm)};
    to_arm[3] = {from, 1};
    built_.handles.back().frame = frame_ * to_arm;
    return given;
}

std::filesystem::path Builder::path(const Value& value) {
    std::filesystem::path whole = file_.parent_path() / as_path(value);
    if (std::error_code unknown; !std::filesystem::is_regular_file(whole, unknown)) {
        std::vector<std::string> files;
        for (std::filesystem::directory_iterator entry(whole.parent_path() / ".", unknown), end;
             entry != end && !unknown; entry.increment(unknown)) {
            files.push_back(text_of_path(entry->path().filename()));
        }
        std::erase(files, text_of_path(file_.filename()));
        fail_at(value.line, "there is no file '{}'{}", excerpt(value.text),
                suggestion(text_of_path(whole.filename()), Words(files.begin(), files.end())));
    }
    built_.paths.push_back(&value);
    used_files_.insert(text_of_path(whole));
    return whole;
}

Parts Builder::import(const Value& file) {
    const std::filesystem::path whole = path(file);
    std::error_code unknown;
    const std::filesystem::path identity = std::filesystem::canonical(whole, unknown);
    if (const auto again = std::ranges::find(imports_.being_read, identity);
        again != imports_.being_read.end()) {
        std::vector<std::string> names;
        std::transform(again, imports_.being_read.end(), std::back_inserter(names),
                       [](const auto& one) { return text_of_path(one.filename()); });
        fail_at(file.line, "these files use each other in a cycle: {}, {}", fmt::join(names, ", "),
                names[0]);
    }
    if (!imports_.models.contains(identity)) {
        imports_.models.emplace(identity, read_model(whole, imports_));
    }
    Assembly model = take(imports_.models.at(identity), whole);
    tally_.add_copies(model.parts, 1);
    note_used(model.used_files);
    for (const std::string& face : model.lost_faces) {
        built_.assembly.lost_faces.push_back(fmt::format("{}, {}", excerpt(file.text), face));
    }
    const double unit = built_.assembly.metres_per_unit;
    for (Part& part : model.parts) {
        if (model.metres_per_unit > 0 && unit > 0) {
            part.placement = glm::dmat4(glm::dmat3(model.metres_per_unit / unit)) * part.placement;
        }
        part.parent = nullptr;  // A scene's tree is in its names, which copies and moves keep true.
    }
    if (model.reader && built_.assembly.reader != CadReader::occt) {
        built_.assembly.reader = model.reader;
    }
    return std::move(model.parts);
}

}  // namespace patchloom::scenes
