#pragma once

#include <unordered_map>

#include "cad/step/file.hpp"

namespace patchloom::cad::step {

/// The colours of ISO 10303-46. A style that is broken is passed over, with a warning.
class Styles {
public:
    Styles(const File& file, std::vector<std::string>& warnings);

    /// Of a face, a shell, a solid, a mapped item or a representation, wherever it is used.
    [[nodiscard]] Colour of(Id item) const;

    /// A colour for an item only where all of these entities lead to it.
    struct InContext {
        std::vector<Id> context;
        Id item;
        glm::vec4 colour;
    };
    [[nodiscard]] std::span<const InContext> in_context() const { return in_context_; }

private:
    void add(const File& file, const Entity& styled);

    std::unordered_map<Id, glm::vec4> colours_;
    std::vector<InContext> in_context_;
};

}  // namespace patchloom::cad::step
