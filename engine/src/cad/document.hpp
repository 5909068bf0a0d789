// What a reader makes of a file: shapes, and the places where they are used.
#pragma once

#include <functional>
#include <map>

#include "core/failure.hpp"
#include "patch/brep.hpp"
#include "patchloom/cad/cad.hpp"

namespace patchloom::cad {

using Colour = std::optional<glm::vec4>;

/// A fault in how a file is put together, such as a dangling reference. No reader could mend it.
struct Damage : Failure {
    using Failure::Failure;
};

/// Something that is in the file, and will not be in the model.
struct Loss {
    std::string what;  ///< As "face #12 (line 30)".
    std::string why;
    bool is_damage = false;

    static Loss of(std::string what, const Failure& failure) {
        return {std::move(what), failure.error.message,
                dynamic_cast<const Damage*>(&failure) != nullptr};
    }
};

struct FaceStyle {
    Colour own{};
    Colour inherited{};       ///< From its shell or solid.
    std::uint64_t solid = 0;  ///< That one's entity.
};

struct Shape {
    /// Runs `read`, which gives a face. If that fails, the face is lost instead.
    void add_face(const brep::Entity& entity, const FaceStyle& style,
                  const std::function<brep::Face()>& read);

    brep::Brep body{};
    std::vector<FaceStyle> styles{};  ///< For each face.
    std::vector<Loss> losses{};
};

struct Prototype {
    std::string name;
    std::function<Shape()> load;  ///< Called once, from any thread.
    std::size_t weight = 1;       ///< About how many faces it has.
};

struct Instance {
    std::size_t prototype = 0;
    glm::dmat4 placement{1};
    std::string name{};
    std::shared_ptr<const Subassembly> parent{};
    Colour colour{};                                 ///< For faces that have none of their own.
    Colour inherited{};                              ///< For those whose solid has none either.
    std::map<std::uint64_t, glm::vec4> repainted{};  ///< Faces and solids, by their entities.
};

struct Document {
    /// Fails beyond the limit on parts.
    void add(Instance instance);

    std::vector<Prototype> prototypes{};
    std::vector<Instance> instances{};
    std::vector<Loss> losses{};
    std::vector<std::string> warnings{};
    std::vector<std::string> used_files{};
    std::optional<Error> first_damage{};  ///< Even in what no shape needs.
};

/// Fails beyond the limit on nesting.
void check_nesting(std::size_t depth);

struct Outcome {
    Assembly model{{}, 0.001};
    std::vector<std::string> warnings{};
    bool is_damaged = false;
    std::size_t face_count = 0;   ///< Of the prototypes.
    std::size_t open_solids = 0;  ///< Prototypes that the file calls solid, and that have holes.
};

/// Loads, heals and converts every prototype.
Outcome realise(Document document, const ReadOptions& options);

}  // namespace patchloom::cad
