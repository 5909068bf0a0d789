#pragma once

#include "patchloom/cad/inspector.hpp"
#include "viewer/assembly_tree.hpp"
#include "viewer/document.hpp"
#include "viewer/orbit.hpp"
#include "viewer/readout.hpp"

namespace patchloom::demo {

struct PartState {
    bool is_hidden = false;
    bool is_transparent = false;
    bool is_selected = false;
};

struct SectionSettings {
    bool is_on = false;
    glm::dvec3 normal{1, 0, 0};  ///< Unit, toward the side that is cut away.
    float share = 0.5F;          ///< Of the way through the model, along the normal.

    bool operator==(const SectionSettings& other) const = default;
};

/// What a click takes.
enum class Tool { select, measure, measure_points };

/// How a model is being looked into: what is hidden, selected, measured, cut or pulled apart. None
/// of it changes the document. What can fail throws Stopped.
class Inspection {
public:
    explicit Inspection(const Document& document) { follow(document); }

    /// Call whenever the document may have changed. Parts keep their states while there are as
    /// many.
    void follow(const Document& document);

    /// Changes whenever a part's state or place does, or the selected face.
    [[nodiscard]] std::uint64_t version() const { return version_; }

    [[nodiscard]] std::span<const PartState> states() const { return states_; }
    [[nodiscard]] bool has(bool PartState::*state) const;
    [[nodiscard]] AssemblyTree& tree();

    /// With its parts pulled apart.
    [[nodiscard]] const Assembly& placed() const { return placed_; }
    [[nodiscard]] const Box& bounds() const { return bounds_; }

    /// The same, less what is hidden, unless all is.
    [[nodiscard]] Assembly shown() const;

    /// A face, or its part if that face is selected already; or else a feature to measure. `reach`
    /// is how near the cursor must be to an edge.
    void click(const Orbit& orbit, glm::dvec2 cursor, double reach);
    void select_node(std::uint32_t node);
    void clear_selection();

    [[nodiscard]] const std::optional<cad::FaceId>& face() const { return face_; }
    [[nodiscard]] const std::optional<std::uint32_t>& node() const { return node_; }

    /// Sets that state for all under the node, or clears it if they all have it.
    void toggle(std::uint32_t node, bool PartState::*state);

    /// Hides all but what is selected.
    void isolate();
    void show_all();

    /// Each part moves from the middle of the model by this many times its distance from there.
    void explode(float amount);
    [[nodiscard]] float explosion() const { return explosion_; }

    void use(Tool tool);
    [[nodiscard]] Tool tool() const { return tool_; }

    /// Across that axis, cutting away the side that the eye is on.
    void cut_across(int axis, const Orbit& orbit);
    void cut_at(const SectionPlane& plane);
    [[nodiscard]] std::optional<SectionPlane> section_plane() const;

    /// Of what is selected, or of what is being measured.
    [[nodiscard]] const Readout& readout() const { return readout_; }

    SectionSettings section;

private:
    struct Pick {
        cad::Hit hit;
        bool is_cap = false;
    };

    const cad::Inspector& inspector();
    std::optional<Pick> pick(const Orbit& orbit, glm::dvec2 cursor);
    std::optional<cad::Feature> feature_at(const Orbit& orbit, glm::dvec2 cursor, double reach);
    void select(std::uint32_t node, std::optional<cad::FaceId> face);
    void place_parts();
    void touch();

    std::uint64_t document_version_ = 0;
    std::uint64_t version_ = 0;
    Assembly model_;
    Box model_bounds_;
    Assembly placed_;
    Box bounds_;
    std::vector<PartState> states_;
    std::optional<AssemblyTree> tree_;
    std::optional<cad::Inspector> inspector_;
    std::optional<std::uint32_t> node_;
    std::optional<cad::FaceId> face_;
    float explosion_ = 0;
    Tool tool_ = Tool::select;
    std::vector<cad::Feature> measured_;
    Readout readout_;
};

}  // namespace patchloom::demo
