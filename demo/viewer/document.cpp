#include "viewer/document.hpp"

#include <algorithm>
#include <utility>

#include <glm/common.hpp>

#include "patchloom/io/read.hpp"
#include "patchloom/io/write.hpp"
#include "support/must.hpp"
#include "support/paths.hpp"

namespace patchloom::demo {
namespace {

std::uint64_t next_version() {
    static std::uint64_t last = 0;
    return ++last;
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

Document::Document(Source source) : source_(std::move(source)), stamp_(stamp()) {
    remember(saved_ = read());
}

Document::Document(const std::string& name, Animation animation)
    : source_{name}, animation_(std::move(animation)) {
    remember(saved_ = model_of(animation_(0)));
}

Document::Version Document::model_of(Result<PatchSet> set, std::vector<Section> sections) {
    std::vector<std::string> warnings = set.warnings();
    return std::make_shared<Model>(Model{std::make_shared<PatchSet>(must(std::move(set))),
                                         std::move(sections), std::move(warnings)});
}

Document::Version Document::read() const {
    if (!is_loft()) {
        return model_of(read_patches(path(), source_.joining));
    }
    const Result<std::vector<Section>> table = read_sections(path());
    std::vector<Section> sections = must(table);
    Result<PatchSet> loft = quadratic_loft(sections);
    if (!loft) {
        throw Stopped({loft.error().code, loft.error().message, path().string()});
    }
    std::vector<std::string> warnings = table.warnings();
    warnings.insert(warnings.end(), loft.warnings().begin(), loft.warnings().end());
    return model_of({*std::move(loft), std::move(warnings)}, std::move(sections));
}

Document::Stamp Document::stamp() const {
    std::error_code missing;
    return {std::filesystem::last_write_time(path(), missing),
            std::filesystem::file_size(path(), missing)};
}

void Document::show(Version model) {
    shown_ = std::move(model);
    points_.assign(set()->points().begin(), set()->points().end());
    bounds_ = set()->bounds();
    handles_.clear();
    for (const Section& section : shown_->sections) {
        handles_.insert(handles_.end(), section.points.begin(), section.points.end());
    }
    version_ = next_version();
}

void Document::remember(const Version& model) {
    constexpr std::size_t points_kept = 20'000'000;
    const std::size_t most =
        std::clamp<std::size_t>(points_kept / model->set->points().size(), 2, 1000);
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
    if (!is_loft()) {
        points_.at(handle) = to;
        bounds_ = {glm::min(set()->bounds().min, to), glm::max(set()->bounds().max, to)};
        version_ = next_version();
        return;
    }
    std::vector<Section> sections = history_[now_]->sections;
    std::size_t section = 0;
    for (; handle >= sections.at(section).points.size(); ++section) {
        handle -= sections[section].points.size();
    }
    // All that were one point stay one, so that a loop stays closed.
    const glm::dvec3 from = sections[section].points[handle];
    for (Section& each : sections) {
        std::replace(each.points.begin(), each.points.end(), from, to);
    }
    Result<PatchSet> loft = quadratic_loft(sections);
    show(model_of(std::move(loft), std::move(sections)));
}

void Document::finish_drag() {
    const Version dragged = shown_;
    const std::vector<glm::dvec3> points = points_;
    cancel_drag();
    if (points != points_) {
        remember(is_loft() ? dragged
                           : model_of(PatchSet::create(patches_with(*set(), points),
                                                       {source_.joining.distance})));
    }
}

void Document::save(const std::filesystem::path& path) {
    const std::string extension = extension_of(path);
    if (is_loft() ? extension != ".csv" : extension != ".bpt" && extension != ".obj") {
        throw Stopped(
            {ErrorCode::invalid_argument,
             is_loft() ? "the name must end in .csv" : "the name must end in .bpt or .obj",
             path.string()});
    }
    must(is_loft() ? write_sections(path, shown_->sections) : write_patches(path, *set()));
    if (!is_animated()) {
        source_.path = path;
        stamp_ = stamp();
        owns_file_ = true;
        saved_ = history_[now_];
    }
}

bool Document::notice_change_on_disk() {
    const Stamp before = std::exchange(stamp_, stamp());
    const bool changed = !is_animated() && before != stamp_;
    owns_file_ &= !changed;
    return changed;
}

void Document::reload() {
    remember(saved_ = read());
}

void Document::animate(double seconds) {
    show(model_of(animation_(seconds)));
}

}  // namespace patchloom::demo
