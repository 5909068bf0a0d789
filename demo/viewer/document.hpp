#pragma once

#include <deque>
#include <filesystem>
#include <functional>
#include <memory>

#include "patchloom/cad/cad.hpp"
#include "patchloom/io/read.hpp"
#include "patchloom/io/scene.hpp"
#include "render/look.hpp"
#include "render/parts.hpp"
#include "support/loft_job.hpp"

namespace patchloom::demo {

/// An open model: its file, its edits and their history. What can fail throws Stopped, and then
/// changes nothing.
class Document {
public:
    struct Source {
        std::filesystem::path path;
        bool is_loft = false;
        JoinOptions joining{};
        LoftJob loft{};
        CadReader reader = CadReader::automatic;
        std::optional<SubdivisionScheme> subdivide{};
    };
    using Animation = std::function<PatchSet(double seconds)>;

    /// Of `watching` it takes what reports on a CAD file, and what cancels it.
    explicit Document(Source source, const cad::ReadOptions& watching = {});

    /// The parts of that file so far.
    Document(const std::filesystem::path& path, Assembly preview);
    Document(const std::string& name, Animation animation);

    [[nodiscard]] const std::filesystem::path& path() const { return source_.path; }
    [[nodiscard]] bool is_loft() const { return source_.is_loft; }
    [[nodiscard]] bool is_animated() const { return static_cast<bool>(animation_); }
    [[nodiscard]] bool is_edited() const { return history_[now_]->content != saved_; }

    [[nodiscard]] const LoftOptions& loft_options() const { return shown_->loft.options; }
    [[nodiscard]] bool is_biquadratic() const {
        return shown_->loft.is_biquadratic(shown_->sections);
    }

    [[nodiscard]] bool is_scene() const { return shown_->scene.has_value(); }

    /// Null, unless it is a subdivision surface from an OBJ file.
    [[nodiscard]] const Cage* cage() const { return shown_->cage ? &shown_->cage->cage : nullptr; }

    /// Otherwise its sections, curves or cage stand for its net, which would be too dense to read.
    [[nodiscard]] bool shows_net() const { return is_loft() ? is_biquadratic() : edits_patches(); }
    [[nodiscard]] std::span<const Curve> curves() const {
        return is_scene() ? shown_->scene->curves() : std::span<const Curve>();
    }
    [[nodiscard]] std::span<const Section> sections() const { return shown_->sections; }

    /// It can be undone, but is no edit: a table holds only the points.
    void loft_again(const LoftOptions& options);

    /// Whether the file is one that save() wrote, so that writing it again can lose nothing.
    [[nodiscard]] bool owns_file() const { return owns_file_ && !has_changed_on_disk(); }

    /// Whether the file holds something else than was last read from it or written to it.
    [[nodiscard]] bool has_changed_on_disk() const;

    /// Whether it is one untrimmed set, in its own place. Only then do set() and points() hold it
    /// all.
    [[nodiscard]] bool is_plain() const { return shown_->is_plain; }
    [[nodiscard]] const std::shared_ptr<const PatchSet>& set() const {
        return parts().parts[0].patches;
    }

    /// With its names, colours and instances.
    [[nodiscard]] const Assembly& parts() const { return shown_->parts; }

    [[nodiscard]] std::span<const std::string> warnings() const { return shown_->warnings; }

    /// The set's, with any drag.
    [[nodiscard]] std::span<const glm::dvec3> points() const { return points_; }
    [[nodiscard]] const Box& bounds() const { return bounds_; }

    /// Changes whenever the surface does, and is never the same in two documents.
    [[nodiscard]] std::uint64_t version() const { return version_; }

    /// What can be dragged: the control points, those of a loft's sections or a scene's curves, or
    /// a cage's points and then the middles of its creases.
    [[nodiscard]] std::span<const glm::dvec3> handles() const {
        return edits_patches() && !is_animated() ? points_ : handles_;
    }

    /// Those of sections that a biquadratic loft resampled.
    [[nodiscard]] std::vector<glm::dvec3> handles_off_the_net() const;

    void drag(std::size_t handle, const glm::dvec3& to);
    void finish_drag();
    void cancel_drag();

    [[nodiscard]] bool can_undo() const { return now_ > 0; }
    [[nodiscard]] bool can_redo() const { return now_ + 1 < history_.size(); }
    void undo() { show(history_[now_ -= can_undo() ? 1 : 0]); }
    void redo() { show(history_[now_ += can_redo() ? 1 : 0]); }

    [[nodiscard]] std::string extension_to_save() const;
    void check_can_save() const;  ///< Throws Stopped, if it is of a kind that cannot be edited.
    void save(const std::filesystem::path& path);

    /// True once for each change.
    bool notice_change_on_disk();

    /// It can be undone.
    void reload();

    void animate(double seconds);

private:
    struct Model {
        std::vector<Section> sections{};
        std::vector<std::string> warnings{};
        LoftJob loft{};
        std::optional<Scene> scene{};
        std::optional<CageFile> cage{};
        std::optional<Deformable> deformable{};  ///< If its patches are a pose of one.
        Assembly parts{};
        bool is_plain = false;
        std::uint64_t content = 0;  ///< The same for models that would save the same file.
    };
    using Version = std::shared_ptr<const Model>;
    using Stamp = std::pair<std::filesystem::file_time_type, std::uintmax_t>;

    [[nodiscard]] bool edits_patches() const {
        return shown_->is_plain && !is_loft() && !is_scene() && !shown_->cage;
    }

    static Model model_of(Result<PatchSet> set);
    static Model model_of(Result<Assembly> parts);
    static Model model_of(const Result<Scene>& scene);
    static Model loft_of(std::vector<Section> sections, const LoftJob& job);
    [[nodiscard]] Model read(const LoftJob& job, cad::ReadOptions options = {}) const;
    void drag_cage(std::size_t handle, const glm::dvec3& to);
    void drag_section(std::size_t handle, const glm::dvec3& to);
    void show_in_pose(Model model, std::span<const glm::dvec3> points);
    void start_from(Model model);
    [[nodiscard]] Stamp stamp() const;
    [[nodiscard]] std::optional<std::size_t> digest() const;
    void show(Version model);
    void remember(const Version& model);

    Source source_;
    Animation animation_;
    Stamp stamp_;
    std::optional<std::size_t> digest_;  // A date and a size can stay as they were.
    bool owns_file_ = false;
    std::deque<Version> history_;
    std::size_t now_ = 0;
    std::uint64_t saved_ = 0;
    Version shown_;
    std::optional<Pose> pose_;  // Of the drag that is under way.
    std::vector<glm::dvec3> points_;
    std::vector<glm::dvec3> handles_;
    Box bounds_;
    std::uint64_t version_ = 0;
};

}  // namespace patchloom::demo
