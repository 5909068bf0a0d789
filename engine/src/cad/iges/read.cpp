#include "cad/iges/read.hpp"

#include <algorithm>
#include <set>

#include "cad/iges/faces.hpp"
#include "cad/iges/geometry.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::cad::iges {
namespace {

using Entries = std::vector<const Entry*>;

bool is_plane_with_holes(const Entry& entry) {
    return entry.type == associativity && entry.form == 9;
}

bool is_face(const Entry& entry) {
    const bool is_endless = (entry.type == bounded_plane && entry.form != 1) ||
                            (entry.type >= plane_surface && entry.type <= conical_surface);
    return entry.type == trimmed_surface || entry.type == bounded_surface ||
           entry.type == brep_face || entry.type == brep_shell || is_plane_with_holes(entry) ||
           (is_surface(entry) && !is_endless);
}

bool is_group(const Entry& entry) {
    return entry.type == associativity &&
           (entry.form == 1 || entry.form == 7 || entry.form == 14 || entry.form == 15);
}

/// Blocks, wedges and the other primitives of constructive geometry, and their boolean trees.
bool is_constructive(const Entry& entry) {
    return entry.type >= 150 && entry.type <= 182;
}

class TreeReader {
public:
    explicit TreeReader(std::string text)
        : file_(std::make_shared<File>(std::move(text))), geometry_(*file_) {}

    Document read() && {
        std::set<const Entry*> held;
        for (const Entry& entry : file_->entries()) {
            // Whatever is wrong with it is reported when it is read.
            static_cast<void>(guarded<Done>([&] {
                for_each_member(entry, [&](const Entry& member) { held.insert(&member); });
                return Done{};
            }));
        }
        Entries roots;
        for (const Entry& entry : file_->entries()) {
            // Some writers mark a face as dependent when it is only in a group, or in nothing.
            const bool may_be_root = !entry.is_dependent || entry.type == trimmed_surface ||
                                     entry.type == bounded_surface || entry.type == brep_solid;
            if (!held.contains(&entry) && may_be_root && entry.type != subfigure_definition) {
                roots.push_back(&entry);
            }
        }
        add_all(nullptr, roots, {}, 0);
        const auto entries = file_->entries();
        if (const auto broken = std::ranges::find_if(
                entries, [&](const Entry& e) { return e.colour < 0 && !colour_of(*file_, e); });
            broken != entries.end()) {
            document_.warnings.push_back(
                fmt::format("a colour is lost: {} refers to D{}, which is not one",
                            broken->place().text(), -broken->colour));
        }
        return std::move(document_);
    }

private:
    void for_each_member(const Entry& entry, const std::function<void(const Entry&)>& visit) const {
        const bool has_one = entry.type == trimmed_surface || entry.type == brep_face ||
                             entry.type == subfigure_instance || entry.type == solid_instance ||
                             entry.type == brep_solid;
        const std::size_t before = entry.type == bounded_surface || is_plane_with_holes(entry) ? 1
                                   : entry.type == subfigure_definition                        ? 2
                                   : entry.type == offset_surface                              ? 4
                                                                                               : 0;
        if (!has_one && before == 0 && entry.type != brep_shell && entry.type != solid_assembly &&
            !is_group(entry)) {
            return;
        }
        Parameters in = file_->parameters(entry);
        in.skip(before);
        std::size_t left = has_one || entry.type == bounded_surface || entry.type == offset_surface
                               ? 1
                               : in.count();
        for (left += is_plane_with_holes(entry) ? 1 : 0; left > 0; --left) {
            visit(in.entry());
            in.skip(entry.type == brep_shell ? 1 : 0);
        }
        for (left = entry.type == brep_solid && !in.skip().is_at_end() ? in.count() : 0; left > 0;
             --left) {
            visit(in.entry());
            in.skip();
        }
    }

    /// A name is a property, which is among the pointers that follow an entity's own parameters.
    [[nodiscard]] std::string name_of_solid(const Entry& solid) const {
        const Result<std::string> name = guarded<std::string>([&] {
            Parameters in = file_->parameters(solid);
            in.skip(2 * in.skip(2).count());
            for (std::size_t left = in.skip(in.count()).count(); left > 0; --left) {
                if (const Entry& own = in.entry(); own.type == property && own.form == 15) {
                    return file_->parameters(own).skip().text();
                }
            }
            return std::string();
        });
        return name ? *name : "";
    }

    void add_part(const Entry* key, Entries entries, Instance place) {
        const auto [known, is_new] = prototypes_.try_emplace(key, document_.prototypes.size());
        if (is_new) {
            const std::size_t weight = entries[0]->type == brep_solid ? 100 : entries.size();
            document_.prototypes.push_back(
                {place.name,
                 [file = file_, own = std::move(entries)] { return read_shape(*file, own); },
                 weight});
        }
        place.prototype = known->second;
        document_.add(std::move(place));
    }

    /// A group only gathers things, so its faces are sewn with all the rest.
    void sort_out(const Entry& entry, Entries& faces, Entries& others, std::set<const Entry*>& seen,
                  std::size_t depth) {
        check_nesting(depth);
        if (entry.is_blanked || !entry.is_geometry || !seen.insert(&entry).second) {
            return;
        }
        if (is_group(entry)) {
            attempt(entry, [&] {
                for_each_member(entry, [&](const Entry& member) {
                    sort_out(member, faces, others, seen, depth + 1);
                });
            });
        } else if (is_face(entry)) {
            faces.push_back(&entry);
        } else if (entry.type == brep_solid || entry.type == subfigure_instance ||
                   entry.type == solid_instance || entry.type == solid_assembly ||
                   is_constructive(entry)) {
            others.push_back(&entry);
        }
    }

    void add_all(const Entry* holder, const Entries& entries, const Instance& place,
                 std::size_t depth) {
        const auto [known, is_new] = contents_.try_emplace(holder);
        Entries& faces = known->second.first;
        Entries& others = known->second.second;
        if (is_new) {
            std::set<const Entry*> seen;
            std::ranges::for_each(
                entries, [&](const Entry* entry) { sort_out(*entry, faces, others, seen, depth); });
        }
        Instance inner = place;
        if (holder != nullptr && others.size() + (faces.empty() ? 0 : 1) > 1) {
            inner.parent = std::make_shared<const Subassembly>(
                Subassembly{std::exchange(inner.name, ""), place.placement, place.parent});
        }
        if (!faces.empty()) {
            add_part(holder, faces, inner);
        }
        for (const Entry* entry : others) {
            attempt(*entry, [&] { add(*entry, inner, depth + 1); });
        }
    }

    /// Matrices are in the file's unit, and prototypes in millimetres.
    glm::dmat4 in_millimetres(glm::dmat4 matrix) const {
        matrix[3] = {file_->millimetres * glm::dvec3(matrix[3]), 1};
        return squared_up(matrix);
    }

    void add(const Entry& entry, Instance place, std::size_t depth) {
        check_nesting(depth);
        if (++steps_ > 4 * limits::current(limits::Kind::parts)) {
            fail(ErrorCode::limit_exceeded, "the assembly has more than {} parts",
                 limits::current(limits::Kind::parts));
        }
        if (entry.type == brep_solid) {
            const std::string name = name_of_solid(entry);
            place.name = place.name.empty() ? name : place.name;
            add_part(&entry, {&entry}, std::move(place));
            return;
        }
        if (entry.type != subfigure_instance && entry.type != solid_instance &&
            entry.type != solid_assembly) {
            fail(ErrorCode::unsupported, "it is of type {}, which cannot be read", entry.type);
        }
        if (std::ranges::find(trail_, &entry) != trail_.end()) {
            entry.refuse("contains itself, in a cycle");
        }
        trail_.push_back(&entry);
        place.placement *= in_millimetres(geometry_.matrix(entry, glm::dmat4(1)));
        const Colour colour = colour_of(*file_, entry);
        place.colour = colour ? colour : place.colour;
        Parameters in = file_->parameters(entry);
        if (entry.type == subfigure_instance) {
            add_subfigure(in, std::move(place), depth);
        } else {
            add_solids(in, entry.type == solid_assembly, place, depth);
        }
        trail_.pop_back();
    }

    void add_subfigure(Parameters& in, Instance place, std::size_t depth) {
        const Entry& definition = in.entry();
        if (definition.type != subfigure_definition) {
            definition.refuse_as_not("subfigure");
        }
        std::array<double, 4> numbers{};
        std::ranges::generate(numbers, [&] { return in.is_at_end() ? 0 : in.real(); });
        glm::dmat4 own{glm::dmat3(numbers[3] != 0 ? numbers[3] : 1)};
        own[3] = {numbers[0], numbers[1], numbers[2], 1};
        place.placement *= in_millimetres(own);
        if (!place.name.empty()) {
            place.parent = std::make_shared<const Subassembly>(
                Subassembly{place.name, place.placement, place.parent});
        }
        place.name = file_->parameters(definition).skip().text();
        const Colour colour = colour_of(*file_, definition);
        place.inherited = colour ? colour : place.inherited;
        Entries members;
        if (!contents_.contains(&definition)) {
            for_each_member(definition, [&](const Entry& member) { members.push_back(&member); });
        }
        add_all(&definition, members, place, depth);
    }

    void add_solids(Parameters& in, bool has_matrices, const Instance& place, std::size_t depth) {
        Entries members(has_matrices ? in.count() : 1);
        std::ranges::generate(members, [&] { return &in.entry(); });
        for (const Entry* member : members) {
            Instance inner = place;
            if (has_matrices) {
                Entry holder = *member;
                holder.transform = in.whole();
                inner.placement *= in_millimetres(geometry_.matrix(holder, glm::dmat4(1)));
            }
            add(*member, std::move(inner), depth + 1);
        }
    }

    /// A part that is broken is lost, and the rest goes on.
    void attempt(const Entry& entry, const std::function<void()>& read) {
        const std::size_t depth = trail_.size();
        try {
            read();
        } catch (const Failure& failure) {
            if (failure.error.code == ErrorCode::limit_exceeded) {
                throw;
            }
            trail_.resize(depth);
            if (lost_.insert(&entry).second) {
                document_.losses.push_back(Loss::of("part " + entry.place().text(), failure));
            }
        }
    }

    std::shared_ptr<const File> file_;
    Geometry geometry_;
    Document document_;
    std::map<const Entry*, std::size_t> prototypes_;
    std::map<const Entry*, std::pair<Entries, Entries>> contents_;  // Faces, and all else.
    std::set<const Entry*> lost_;
    Entries trail_;
    std::size_t steps_ = 0;
};

}  // namespace

Document read(std::string text) {
    return TreeReader(std::move(text)).read();
}

}  // namespace patchloom::cad::iges
