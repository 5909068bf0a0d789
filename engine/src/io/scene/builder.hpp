// Builds a scene's curves and shapes, each when it is first asked for.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <set>

#include "core/file_errors.hpp"
#include "core/paths.hpp"
#include "io/scene/fields.hpp"
#include "io/scene/tally.hpp"
#include "patchloom/cad/cad.hpp"
#include "patchloom/model/nurbs.hpp"
#include "patchloom/model/wing.hpp"
#include "patchloom/patch/parts.hpp"

namespace patchloom::scenes {

inline constexpr std::uint32_t format_version = 1;

/// It is shown at `frame` times the three numbers.
struct Handle {
    const Value* numbers;
    glm::dmat4 frame;
};

/// The other files that a scene uses. They are kept while it is edited.
struct Imports {
    std::map<std::filesystem::path, Result<Assembly>> models;
    std::vector<std::filesystem::path> being_read;
    cad::ReadOptions reading;
};

struct Built {
    Assembly assembly;
    std::vector<Curve> curves;
    std::vector<Handle> handles;
    std::vector<const Value*> paths;
    std::vector<std::string> warnings;
};

class Builder;

template <class Thing>
struct Type {
    std::string_view name;
    Words keys;
    Thing (*make)(const Fields&, Builder&);
};

using Parts = std::vector<Part>;

class Builder {
public:
    Builder(const Value& root, std::filesystem::path file, Imports& imports);

    Built build() &&;

    /// By name, or written out in place.
    const Curve& curve(const Value& reference);
    const Parts& shape(const Value& reference);

    /// One that is only looked at, and so stays in the output.
    const Parts& shape_beside(const Value& reference);

    /// One curve, or a list of an outline and its holes.
    Section profile(const Value& reference);

    /// These become handles.
    glm::dvec3 point(const Value& value);
    glm::dvec3 point_or_zero(const Fields& fields, std::string_view key) {
        return fields.find(key) != nullptr ? point(fields[key]) : glm::dvec3(0);
    }
    std::vector<glm::dvec3> points(const Value& list);
    glm::dvec3 tangent(const Value& value, const glm::dvec3& from, double arm);

    std::filesystem::path path(const Value& value);
    Parts import(const Value& file);

    /// Keeps its warnings.
    template <class T>
    T take(Result<T> result, const std::filesystem::path& file = {}) {
        for (const std::string& warning : result.warnings()) {
            built_.warnings.push_back((file.empty() ? trail_.back() : text_of_path(file)) + ": " +
                                      warning);
        }
        return value_or_fail(std::move(result));
    }

    Parts part_of(Result<PatchSet> set) {
        auto patches = std::make_shared<PatchSet>(take(std::move(set)));
        tally_.add(*patches);
        return {{std::move(patches)}};
    }

    void note_used(std::span<const std::string> files) {
        used_files_.insert(files.begin(), files.end());
    }
    [[nodiscard]] const cad::ReadOptions& reading() const { return imports_.reading; }
    Tally& tally() { return tally_; }

    /// What a message calls a curve that is referred to so.
    static std::string name_of(const Value& reference);

private:
    template <class Thing>
    struct Shelf {
        const char* kind;
        std::map<std::string_view, const Value*> named{};
        std::vector<const Value*> listed{};
        std::map<const Value*, Thing> made{};
    };

    template <class Thing>
    static void stock(Shelf<Thing>& shelf, const Value* object);

    template <class Thing>
    static const Value& definition(const Shelf<Thing>& shelf, const Value& reference);

    /// Runs `work` with the definition's fields and type, and names it in any failure.
    template <class Thing>
    void within(const Shelf<Thing>& shelf, const Value& definition,
                std::span<const Type<Thing>> types,
                const std::function<void(const Fields&, const Type<Thing>&)>& work);

    void make_linked(const Value& first);
    Assembly output();

    std::filesystem::path file_;
    Imports& imports_;
    Built built_;
    std::set<std::string> used_files_;
    Tally tally_;
    Shelf<Curve> curves_{"curve"};
    Shelf<Parts> shapes_{"shape"};
    std::vector<const Value*> used_;
    std::vector<const Value*> in_progress_;
    std::vector<std::string> trail_;  // What messages call those.
    glm::dmat4 frame_{1};             // The transform of the last of them.
};

std::span<const Type<Curve>> curve_types();
std::span<const Type<Parts>> shape_types();

Airfoil airfoil_of(const Fields& fields, Builder& builder);

/// Knots are even if they are not given. `suffix` ends the keys, as in "knots_u".
NurbsAxis nurbs_axis(const Fields& fields, std::size_t point_count, const std::string& suffix);

/// Reads any model. A scene may use other files, but not itself.
Result<Assembly> read_model(const std::filesystem::path& path, Imports& imports,
                            const JoinOptions& options = {});

}  // namespace patchloom::scenes
