#include "viewer/stage.hpp"

#include <algorithm>

#include <glm/geometric.hpp>

#include "render/legend_stamp.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

constexpr std::size_t frames_plotted = 120;

bool same_topology(const PatchSet& a, const PatchSet& b) {
    const auto same_patch = [&](const Patch& p, const Patch& q) {
        const auto same_side = [&](const Side& s, const Side& t) {
            return s.edge == t.edge && s.reversed == t.reversed &&
                   std::ranges::equal(a.curve(a.edges()[s.edge]), b.curve(b.edges()[t.edge]));
        };
        return p.degree_u == q.degree_u && p.collapsed == q.collapsed &&
               p.domain.face == q.domain.face && p.domain.min == q.domain.min &&
               p.domain.max == q.domain.max && std::ranges::equal(a.net(p), b.net(q)) &&
               std::ranges::equal(a.weights(p), b.weights(q)) &&
               std::ranges::equal(p.sides, q.sides, same_side);
    };
    return &a == &b || (a.points().size() == b.points().size() &&
                        std::ranges::equal(a.patches(), b.patches(), same_patch));
}

bool same_colour(const Label& a, const Label& b) {
    return a.first_face == b.first_face && a.colour == b.colour;
}

gpu::SceneOptions options_for(const Workspace& work, const Look& look) {
    const Inspection& inspection = work.inspection;
    gpu::SceneOptions options =
        scene_options_for(look, work.document.parts(), work.settings.pipeline,
                          !work.document.is_plain() || inspection.node().has_value());
    options.fractional_spacing = work.settings.fractional;
    options.timestamps = true;
    return options;
}

Look look_for(const Workspace& work) {
    Look look = work.settings.look;
    look.is_cut = work.inspection.section.is_on;
    look.transparency = work.inspection.has(&PartState::is_transparent);
    return live_look(look, work.document.parts());
}

}  // namespace

Stage::Rig::Rig(const Vulkan& vulkan, gpu::LiveScene made, const Workspace& work, const Look& look)
    : set(work.document.is_plain() ? work.document.set() : nullptr),
      version(work.document.version()),
      explosion(work.inspection.explosion()),
      is_biquadratic(work.document.is_biquadratic()),
      labels(work.document.parts().parts[0].labels),
      origin(work.document.bounds().centre()),
      options(options_for(work, look)),
      scene(std::move(made)),
      dresser(scene, options.colours) {
    if (set) {
        points.assign(set->points().begin(), set->points().end());
    }
    if (options.uvs || (set && work.document.shows_net())) {
        model.emplace(vulkan, work.inspection.placed(), origin, is_biquadratic);
    }
}

bool Stage::Rig::suits(const Workspace& work, const Look& look) const {
    const Document& document = work.document;
    if (!will_do(options, options_for(work, look))) {
        return false;
    }
    // Floats are measured from the first origin, which will do while it is near.
    const Box& bounds = document.bounds();
    if (model && explosion != work.inspection.explosion() && !set) {
        return false;
    }
    return version == document.version() ||
           (set && document.is_plain() && is_biquadratic == document.is_biquadratic() &&
            std::ranges::equal(labels, document.parts().parts[0].labels, same_colour) &&
            (model || !document.shows_net()) &&
            glm::distance(set->origin(), bounds.centre()) <= 4 * bounds.diagonal() &&
            same_topology(*set, *document.set()));
}

void Stage::Rig::record_points(vk::CommandBuffer commands, std::span<const glm::dvec3> now) {
    const auto first = std::mismatch(now.begin(), now.end(), points.begin()).first;
    if (first != now.end()) {
        const std::span moved(
            first, std::mismatch(now.rbegin(), now.rend(), points.rbegin()).first.base());
        const auto offset = static_cast<std::uint32_t>(first - now.begin());
        must(scene.move_points(must(scene.get(scene.parts()[0])).prototype, offset, moved));
        if (model) {
            model->record_points(commands, offset, moved);
        }
        std::copy(moved.begin(), moved.end(), points.begin() + offset);
    }
}

Stage::Stage(const Graphics& graphics)
    : graphics_(graphics),
      vulkan_(graphics.context),
      tessellator_(must(gpu::Tessellator::create(
          graphics.context, {.frames_in_flight = Presenter::frames_in_flight}))),
      stopwatch_(vulkan_, Presenter::frames_in_flight) {}

void Stage::begin_frame() {
    slot_ = tessellator_.begin_frame();
    if (!std::exchange(awaited_[slot_], false)) {
        return;
    }
    statistics_.report = rig_->scene.report(slot_);
    is_settled_ = statistics_.report.is_settled;
    // The stopwatch runs over the passes too, since a second one comes between the draws.
    const gpu::PassTimes times = statistics_.report.cut.times.value_or(gpu::PassTimes{});
    const double frame_ms = stopwatch_.milliseconds(slot_);
    statistics_.draw_ms =
        std::max(frame_ms - (times.bounds_ms + times.culling_ms + times.planning_ms +
                             times.vertices_ms + times.indices_ms),
                 0.0);
    std::vector<float>& plot = statistics_.frame_ms;
    plot.push_back(static_cast<float>(frame_ms));
    plot.erase(plot.begin(),
               plot.end() - static_cast<std::ptrdiff_t>(std::min(plot.size(), frames_plotted)));
}

bool Stage::is_busy() const {
    return !is_settled_ || maker_.is_busy() || std::ranges::any_of(awaited_, std::identity());
}

void Stage::set_rig(gpu::LiveScene scene, const Workspace& work) {
    vulkan_.device.waitIdle();
    drawn_ = false;
    awaited_ = {};
    // A dragged loft may change its patches every frame. Only tessellation stages depend on them.
    const gpu::SceneOptions next = options_for(work, look_);
    const bool keep = rig_ && rig_->options.pipeline == gpu::Pipeline::compute &&
                      next.pipeline == gpu::Pipeline::compute && rig_->options.uvs == next.uvs &&
                      rig_->options.colours == next.colours;
    if (!rig_ || rig_->version != work.document.version()) {
        lost_faces_.assign(scene.lost_faces().begin(), scene.lost_faces().end());
    }
    auto painters = keep ? std::move(rig_->painters) : decltype(Rig::painters)();
    rig_.emplace(vulkan_, std::move(scene), work, look_).painters = std::move(painters);
}

bool Stage::prepare(vk::CommandBuffer commands, const Workspace& work, const Shot& before) {
    const bool is_changed = shot_.version != before.version || shot_.settings != before.settings;
    const bool is_restaged = is_changed || shot_.inspection != before.inspection ||
                             shot_.section.is_on != before.section.is_on;
    look_ = is_restaged || maker_.is_busy() ? look_for(work) : look_;
    if (!rig_ || maker_.is_busy() || (is_restaged && !rig_->suits(work, look_))) {
        std::optional<gpu::LiveScene> scene = maker_.take(work.document, options_for(work, look_));
        if (!scene) {
            return false;
        }
        set_rig(*std::move(scene), work);
    }
    if (!canvas_ || canvas_->size() != shot_.size) {
        vulkan_.device.waitIdle();
        drawn_ = false;
        shadings_.clear();
        canvas_.emplace(vulkan_, shot_.size, 1, true);
    }
    rig_->dresser.dress(rig_->scene, work.inspection);
    if (rig_->set) {
        rig_->record_points(commands, work.document.points());
    }
    if (is_changed) {
        legend_ = legend_for(work.document.parts(), work.settings.look.mode,
                             work.settings.fineness(), work.settings.pixels);
    }
    return true;
}

void Stage::record(vk::CommandBuffer commands, const Workspace& work, glm::uvec2 size,
                   float line_width) {
    const Box& bounds = work.inspection.bounds();
    const Shot now{work.settings,
                   work.document.version(),
                   work.orbit.camera(bounds, bounds.centre()).view_projection,
                   work.frozen.has_value(),
                   size,
                   work.inspection.version(),
                   work.inspection.section};
    if (now == shot_ && is_settled_ && !maker_.is_busy()) {
        return;
    }
    is_settled_ = true;
    if (const Shot before = std::exchange(shot_, now); !prepare(commands, work, before)) {
        shot_ = before;
        return;
    }

    // Floats are finest where the user looks, unless the model's buffer has measured from
    // elsewhere.
    const glm::dvec3 origin = rig_->model ? rig_->origin : work.orbit.target;
    const Camera camera =
        with_section(work.orbit.camera(bounds, origin),
                     work.inspection.section_plane().value_or(SectionPlane()), origin);
    const Fineness fineness = work.settings.fineness();
    gpu::View view{camera.view_projection, size, work.settings.pixels,
                   static_cast<float>(fineness.tolerance), fineness.level};
    if (work.frozen) {
        view.cut_for = work.frozen->camera(bounds, origin).view_projection;
    }
    view.origin = origin;
    view.share = !rig_->options.uvs;
    view.occlusion = !work.frozen && !look_.is_cut && work.document.parts().parts.size() > 1;
    if (rig_->model) {
        rig_->model->record_look(commands, look_, legend_, size, line_width);
    }
    stopwatch_.start(commands, slot_);
    draw(commands, work, camera, view);
    stopwatch_.stop(commands, slot_);
    awaited_[slot_] = drawn_ = true;
}

void Stage::draw(vk::CommandBuffer commands, const Workspace& work, const Camera& camera,
                 const gpu::View& view) {
    const Look& look = look_;
    const ModelBuffer* const model = rig_->model ? &*rig_->model : nullptr;
    Painter& painter = rig_->painters
                           .try_emplace(look, vulkan_, *canvas_,
                                        finish_for(look, rig_->options, model), Source(rig_->scene))
                           .first->second;
    if (rig_->options.uvs) {
        painter.use(*model);
    }
    LiveFrame frame{rig_->scene, *canvas_, painter, camera};
    if (look.edges || look.ambient_occlusion) {
        const Look shaded{.edges = look.edges, .ambient_occlusion = look.ambient_occlusion};
        frame.shading = &shadings_.try_emplace(shaded, vulkan_, *canvas_, shaded).first->second;
    }
    if (model != nullptr && work.settings.show_net && work.document.shows_net()) {
        if (!rig_->net) {
            rig_->net.emplace(vulkan_, *canvas_, *model);
        }
        frame.draw_over = [&] { rig_->net->draw(commands, camera); };
    }
    frame.record(commands, slot_, view);
}

Picture Stage::picture() const {
    if (!drawn_) {
        throw Stopped({ErrorCode::invalid_argument, "there is no picture to save"});
    }
    graphics_.run([&](vk::CommandBuffer commands) { canvas_->record_read_back(commands); });
    Picture picture = canvas_->picture();
    if (legend_) {
        stamp_legend(picture, *legend_);
    }
    return picture;
}

}  // namespace patchloom::demo
