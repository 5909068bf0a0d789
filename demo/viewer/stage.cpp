#include "viewer/stage.hpp"

#include <algorithm>

#include <glm/geometric.hpp>

#include "render/legend_stamp.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

constexpr std::size_t frames_plotted = 120;
constexpr std::uint32_t first_room = 1 << 18;

bool same_topology(const PatchSet& a, const PatchSet& b) {
    const auto same_patch = [&](const Patch& p, const Patch& q) {
        const auto same_side = [&](const Side& s, const Side& t) {
            return s.edge == t.edge && s.reversed == t.reversed &&
                   std::ranges::equal(a.curve(a.edges()[s.edge]), b.curve(b.edges()[t.edge]));
        };
        return p.degree_u == q.degree_u && p.collapsed == q.collapsed &&
               p.domain.min == q.domain.min && p.domain.max == q.domain.max &&
               std::ranges::equal(a.net(p), b.net(q)) &&
               std::ranges::equal(a.weights(p), b.weights(q)) &&
               std::ranges::equal(p.sides, q.sides, same_side);
    };
    return &a == &b || (a.points().size() == b.points().size() &&
                        std::ranges::equal(a.patches(), b.patches(), same_patch));
}

}  // namespace

Stage::Rig::Rig(const Vulkan& vulkan, const gpu::Tessellator& tessellator, const Workspace& work)
    : set(work.document.set()),
      made_for(work.settings),
      is_biquadratic(work.document.is_biquadratic()),
      colours(work.document.colours()),
      points(set->points().begin(), set->points().end()),
      surface(must(gpu::LiveSurface::create(tessellator, *set,
                                            {.pipeline = made_for.pipeline,
                                             .max_vertices = first_room,
                                             .uvs = true,
                                             .fractional_spacing = made_for.fractional,
                                             .timestamps = true,
                                             .output = {.ids = true}}))),
      model(vulkan, *set, colours, is_biquadratic) {}

bool Stage::Rig::suits(const Workspace& work) const {
    // Floats are measured from the first origin, which will do while it is near.
    const Box& bounds = work.document.bounds();
    return made_for.pipeline == work.settings.pipeline &&
           made_for.fractional == work.settings.fractional &&
           is_biquadratic == work.document.is_biquadratic() && colours == work.document.colours() &&
           glm::distance(set->origin(), bounds.centre()) <= 4 * bounds.diagonal() &&
           same_topology(*set, *work.document.set());
}

void Stage::Rig::record_points(vk::CommandBuffer commands, std::span<const glm::dvec3> now) {
    const auto first = std::mismatch(now.begin(), now.end(), points.begin()).first;
    if (first != now.end()) {
        const std::span moved(
            first, std::mismatch(now.rbegin(), now.rend(), points.rbegin()).first.base());
        const auto offset = static_cast<std::uint32_t>(first - now.begin());
        must(surface.record_points(commands, offset, moved));
        model.record_points(commands, offset, moved);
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
    const gpu::FrameReport& report = statistics_.report = rig_->surface.report(slot_);
    statistics_.draw_ms = stopwatch_.milliseconds(slot_);
    const gpu::PassTimes times = report.times.value_or(gpu::PassTimes{});
    std::vector<float>& plot = statistics_.frame_ms;
    plot.push_back(static_cast<float>(times.bounds_ms + times.culling_ms + times.planning_ms +
                                      times.vertices_ms + times.indices_ms + statistics_.draw_ms));
    plot.erase(plot.begin(),
               plot.end() - static_cast<std::ptrdiff_t>(std::min(plot.size(), frames_plotted)));
    if (report.coarsening > 1 && report.wanted_vertices > room_asked_) {
        room_asked_ = report.wanted_vertices + report.wanted_vertices / 2;
        must_grow_ = true;
    }
}

bool Stage::is_busy() const {
    return must_grow_ || std::ranges::any_of(awaited_, std::identity());
}

void Stage::prepare(vk::CommandBuffer commands, const Workspace& work, const Shot& before) {
    const bool grow = std::exchange(must_grow_, false);
    if (shot_.size != before.size) {
        vulkan_.device.waitIdle();
        drawn_ = false;
        canvas_.emplace(vulkan_, shot_.size, 1);
    }
    const bool is_changed = shot_.version != before.version || shot_.settings != before.settings;
    if (!rig_ || (is_changed && !rig_->suits(work))) {
        vulkan_.device.waitIdle();
        drawn_ = false;
        awaited_ = {};
        room_asked_ = 0;
        // A dragged loft may change its patches every frame. Only tessellation stages depend on
        // them.
        const bool keep = rig_ && rig_->made_for.pipeline == gpu::Pipeline::compute &&
                          work.settings.pipeline == gpu::Pipeline::compute;
        auto painters = keep ? std::move(rig_->painters) : decltype(Rig::painters)();
        rig_.emplace(vulkan_, tessellator_, work);
        rig_->painters = std::move(painters);
        rig_->surface.record_upload(commands);
    } else if (grow) {
        // With no memory for more, the frame just stays coarser.
        static_cast<void>(rig_->surface.resize(commands, room_asked_));
    }
    rig_->record_points(commands, work.document.points());
    if (is_changed) {
        legend_ = legend_for(*work.document.set(), work.settings.look.mode,
                             work.settings.fineness(), work.settings.pixels);
    }
}

void Stage::record(vk::CommandBuffer commands, const Workspace& work, glm::uvec2 size,
                   float line_width) {
    const Box& bounds = work.document.bounds();
    const Shot now{work.settings, work.document.version(),
                   work.orbit.camera(bounds, bounds.centre()).view_projection,
                   work.frozen.has_value(), size};
    if (now == shot_ && !must_grow_) {
        return;
    }
    prepare(commands, work, std::exchange(shot_, now));

    const glm::dvec3 origin = rig_->set->origin();
    const Camera camera = work.orbit.camera(bounds, origin);
    const Fineness fineness = work.settings.fineness();
    gpu::View view{camera.view_projection, size, work.settings.pixels,
                   static_cast<float>(fineness.tolerance), fineness.level};
    if (work.frozen) {
        view.cut_for = work.frozen->camera(bounds, origin).view_projection;
    }
    must(rig_->surface.record(commands, slot_, view));
    rig_->model.record_look(commands, work.settings.look, legend_, size, line_width);
    stopwatch_.start(commands, slot_);
    draw(commands, work.settings.look, work.settings.show_net && work.document.shows_net(), camera);
    stopwatch_.stop(commands, slot_);
    awaited_[slot_] = drawn_ = true;
}

void Stage::draw(vk::CommandBuffer commands, const Look& look, bool with_net,
                 const Camera& camera) {
    Painter& painter =
        rig_->painters
            .try_emplace({look.mode, look.wireframe}, vulkan_, *canvas_, Finish{look, &rig_->model},
                         rig_->surface.tessellation_stages())
            .first->second;
    painter.use(rig_->model);
    canvas_->begin(commands);
    painter.draw(commands, rig_->surface, camera);
    if (with_net) {
        if (!rig_->net) {
            rig_->net.emplace(vulkan_, *canvas_, rig_->model);
        }
        rig_->net->draw(commands, camera);
    }
    Canvas::end(commands);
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
