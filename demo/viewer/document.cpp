#include "viewer/document.hpp"

#include <algorithm>
#include <atomic>
#include <fstream>
#include <set>
#include <sstream>
#include <utility>

#include <glm/common.hpp>

#include "patchloom/io/read.hpp"
#include "patchloom/io/write.hpp"
#include "support/must.hpp"
#include "support/paths.hpp"

namespace patchloom::demo {
namespace {

std::uint64_t next_version() {
    static std::atomic<std::uint64_t> last = 0;
    return ++last;
}

std::vector<glm::dvec3> handles_of(std::span<const Section> sections) {
    std::vector<glm::dvec3> points;
    for (const Section& section : sections) {
        points.insert(points.end(), section.points.begin(), section.points.end());
        for (const std::vector<glm::dvec3>& hole : section.holes) {
            points.insert(points.end(), hole.begin(), hole.end());
        }
    }
    return points;
}

std::vector<glm::dvec3> handles_of(const Cage& cage) {
    std::vector<glm::dvec3> points = cage.points;
    for (const Crease& crease : cage.creases) {
        points.push_back((cage.points[crease.from] + cage.points[crease.to]) / 2.0);
    }
    return points;
}

std::vector<BezierPatch> patches_with(const PatchSet& set, std::span<const glm::dvec3> points) {
    std::vector<BezierPatch> patches;
    for (const Patch& patch : set.patches()) {
        const auto weights = set.weights(patch);
        patches.push_back(
            {patch.degree_u, patch.degree_v, {}, patch.domain, {weights.begin(), weights.end()}});
        for (const std::uint32_t index : set.net(patch)) {
            patches.back().points.push_back(points[index]);
        }
    }
    return patches;
}

}  // namespace

Document::Document(Source source, const cad::ReadOptions& watching)
    : source_(std::move(source)), stamp_(stamp()), digest_(digest()) {
    start_from(read(source_.loft, watching));
}

Document::Document(const std::filesystem::path& path, Assembly preview) : source_{path} {
    start_from(model_of(Result(std::move(preview))));
}

Document::Document(const std::string& name, Animation animation)
    : source_{name}, animation_(std::move(animation)) {
    start_from(model_of(animation_(0)));
}

Document::Model Document::model_of(Result<PatchSet> set) {
    std::vector<std::string> warnings = set.warnings();
    return model_of(Result(Assembly{{{std::make_shared<PatchSet>(must(std::move(set)))}}},
                           std::move(warnings)));
}

Document::Model Document::model_of(Result<Assembly> parts) {
    Model model{
        .warnings = parts.warnings(), .parts = must(std::move(parts)), .content = next_version()};
    const Part& first = model.parts.parts.at(0);
    model.is_plain = model.parts.parts.size() == 1 && first.placement == glm::dmat4(1) &&
                     !first.patches->is_trimmed();
    return model;
}

Document::Model Document::model_of(const Result<Scene>& scene) {
    Model model = model_of(Result(must(scene).assembly(), scene.warnings()));
    model.scene = *scene;
    return model;
}

Document::Model Document::loft_of(std::vector<Section> sections, const LoftJob& job) {
    Model model = model_of(job.build(sections));
    model.sections = std::move(sections);
    model.loft = job;
    return model;
}

Document::Model Document::read(const LoftJob& job, cad::ReadOptions options) const {
    options.join = source_.joining;
    options.reader = source_.reader;
    options.subdivide = source_.subdivide;
    if (source_.subdivide && !is_scene_file(path()) && !cad::format_in(path())) {
        Model model = model_of(read_model_with(path(), options));
        if (extension_of(path()) == ".obj") {
            model.cage = must(read_cage(path(), *source_.subdivide));
        }
        return model;
    }
    if (!is_loft()) {
        return is_scene_file(path()) ? model_of(Scene::read(path()))
                                     : model_of(read_model_with(path(), options));
    }
    const Result<std::vector<Section>> table = source_.loft.read(path());
    std::vector<Section> sections = must(table);
    try {
        Model model = loft_of(std::move(sections), job);
        model.warnings.insert(model.warnings.begin(), table.warnings().begin(),
                              table.warnings().end());
        return model;
    } catch (const Stopped& stopped) {
        throw Stopped({stopped.error.code, stopped.error.message, source_.loft.subject(path())});
    }
}

void Document::start_from(Model model) {
    saved_ = model.content;
    remember(std::make_shared<Model>(std::move(model)));
}

void Document::loft_again(const LoftOptions& options) {
    LoftJob job = shown_->loft;

    job.options = options;
    Model model = loft_of(shown_->sections, job);
    model.content = shown_->content;
    remember(std::make_shared<Model>(std::move(model)));
}

Document::Stamp Document::stamp() const {
    std::error_code missing;
    return {std::filesystem::last_write_time(path(), missing),
            std::filesystem::file_size(path(), missing)};
}

// A CAD file is never saved to, and may be very large.
std::optional<std::size_t> Document::digest() const {
    std::error_code missing;
    if (!std::filesystem::is_regular_file(path(), missing) || cad::format_in(path())) {
        return std::nullopt;
    }
    std::ostringstream text;
    text << std::ifstream(path(), std::ios::binary).rdbuf();
    return std::hash<std::string>()(std::move(text).str());
}

bool Document::has_changed_on_disk() const {
    return !is_animated() && digest() != digest_;
}

void Document::show(Version model) {
    shown_ = std::move(model);
    points_.assign(set()->points().begin(), set()->points().end());
    bounds_ = bounds_of(parts());
    handles_ = cage() != nullptr ? handles_of(*cage()) : handles_of(shown_->sections);
    if (is_scene()) {
        handles_.assign(shown_->scene->handles().begin(), shown_->scene->handles().end());
    }
    version_ = next_version();
}

void Document::remember(const Version& model) {
    constexpr std::size_t points_kept = 20'000'000;
    // A part's placement and labels take about as much as eight points.
    std::size_t points = 8 * model->parts.parts.size();
    std::set<const PatchSet*> sets;
    for (const Part& part : model->parts.parts) {
        points += sets.insert(part.patches.get()).second ? part.patches->points().size() : 0;
    }
    const std::size_t most = std::clamp<std::size_t>(points_kept / points, 2, 1000);
    history_.resize(std::min(history_.size(), now_ + 1));
    history_.push_back(model);
    while (history_.size() > most) {
        history_.pop_front();
    }
    now_ = history_.size() - 1;
    show(model);
}

std::vector<glm::dvec3> Document::handles_off_the_net() const {
    std::size_t longest = 0;
    for (const Section& section : shown_->sections) {
        longest = std::max(longest, section.points.size());
    }
    std::vector<glm::dvec3> points;
    for (const Section& section : shown_->sections) {
        if (section.points.size() < longest) {
            points.insert(points.end(), section.points.begin(), section.points.end());
        }
    }
    return points;
}

void Document::drag(std::size_t handle, const glm::dvec3& to) {
    if (is_scene()) {
        show(std::make_shared<Model>(model_of(history_[now_]->scene->with_handle_at(handle, to))));
        return;
    }
    if (cage() != nullptr) {
        drag_cage(handle, to);
    } else if (is_loft()) {
        drag_section(handle, to);
    } else {
        points_.at(handle) = to;
        bounds_ = {glm::min(set()->bounds().min, to), glm::max(set()->bounds().max, to)};
        version_ = next_version();
    }
}

void Document::drag_cage(std::size_t handle, const glm::dvec3& to) {
    Model model = *history_[now_];
    Cage& moved = model.cage->cage;
    model.deformable =
        shown_->deformable ? shown_->deformable : must(deformable_subdivision(moved));
    if (handle < moved.points.size()) {
        moved.points[handle] = to;
    } else {
        const Crease& crease = moved.creases.at(handle - moved.points.size());
        const glm::dvec3 step = to - handles_of(moved)[handle];
        moved.points[crease.from] += step;
        moved.points[crease.to] += step;
    }
    const std::vector<glm::dvec3> points = moved.points;
    show_in_pose(std::move(model), points);
}

void Document::drag_section(std::size_t handle, const glm::dvec3& to) {
    Model model = *history_[now_];
    model.deformable = shown_->deformable;
    if (shown_ == history_[now_]) {
        const Result<Deformable> made = model.loft.deformable(model.sections);
        model.deformable = made ? std::optional(*made) : std::nullopt;
    }
    // All that were one point stay one, so that a loop stays closed.
    const glm::dvec3 from = handles_of(model.sections).at(handle);
    for (Section& section : model.sections) {
        std::ranges::replace(section.points, from, to);
        for (std::vector<glm::dvec3>& hole : section.holes) {
            std::ranges::replace(hole, from, to);
        }
    }
    if (model.deformable) {
        const std::vector<glm::dvec3> points = handles_of(model.sections);
        show_in_pose(std::move(model), points);
    } else {
        show(std::make_shared<Model>(loft_of(std::move(model.sections), model.loft)));
    }
}

void Document::show_in_pose(Model model, std::span<const glm::dvec3> points) {
    if (!pose_ || shown_ == history_[now_]) {
        pose_.emplace(*model.deformable);
    }
    must(pose_->move(points));
    model.parts.parts[0].patches = std::make_shared<PatchSet>(pose_->patches());
    model.content = next_version();
    show(std::make_shared<Model>(std::move(model)));
}

void Document::cancel_drag() {
    pose_.reset();
    show(history_[now_]);
}

void Document::finish_drag() {
    const Version dragged = shown_;
    const std::vector<glm::dvec3> points(handles().begin(), handles().end());
    cancel_drag();
    if (std::ranges::equal(points, handles())) {
        return;
    }
    if (edits_patches()) {
        remember(std::make_shared<Model>(
            model_of(PatchSet::create(patches_with(*set(), points), {source_.joining.distance}))));
    } else if (is_loft() && dragged->deformable) {
        // It is matched again, as it would be when its table is next opened.
        remember(std::make_shared<Model>(loft_of(dragged->sections, dragged->loft)));
    } else {
        remember(dragged);
    }
}

std::string Document::extension_to_save() const {
    return is_scene()                                               ? ".json"
           : is_loft()                                              ? ".csv"
           : set()->is_rational() || extension_of(path()) == ".obj" ? ".obj"
                                                                    : ".bpt";
}

void Document::check_can_save() const {
    if (!is_plain() && !is_scene()) {
        throw Stopped({ErrorCode::invalid_argument,
                       "a trimmed or assembled model has no edits to save; Ctrl+E "
                       "exports its mesh"});
    }
}

void Document::save(const std::filesystem::path& path) {
    check_can_save();
    const std::string extension = extension_of(path);
    if (extension != extension_to_save() &&
        (!edits_patches() || (extension != ".bpt" && extension != ".obj"))) {
        throw Stopped(
            {ErrorCode::invalid_argument,
             "the name must end in " + (edits_patches() ? ".bpt or .obj" : extension_to_save()),
             path.string()});
    }
    must(is_scene()     ? shown_->scene->write(path)
         : is_loft()    ? write_sections(path, shown_->sections)
         : shown_->cage ? write_cage(path, *shown_->cage)
                        : write_patches(path, *set()));
    if (!is_animated()) {
        source_.path = path;
        source_.loft.more_files.clear();
        stamp_ = stamp();
        digest_ = digest();
        owns_file_ = true;
        saved_ = history_[now_]->content;
    }
}

bool Document::notice_change_on_disk() {
    const Stamp before = std::exchange(stamp_, stamp());
    const bool changed = !is_animated() && before != stamp_;
    owns_file_ &= !changed;
    return changed;
}

void Document::reload() {
    const std::optional<std::size_t> found = digest();
    start_from(read(shown_->loft));
    digest_ = found;
}

void Document::animate(double seconds) {
    show(std::make_shared<Model>(model_of(animation_(seconds))));
}

}  // namespace patchloom::demo
