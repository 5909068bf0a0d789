#include "bench/contestant.hpp"

#include <algorithm>

#include "bench/timing.hpp"
#include "patchloom/cpu/tessellate.hpp"

namespace patchloom::demo {
namespace {

template <auto Tessellate, auto Update>
class HostBackEnd final : public BackEnd {
public:
    explicit HostBackEnd(const Workload& work) : work_(work) {}

    void mesh() override { mesh_ = must(Tessellate(work_.set, work_.options)); }
    void release() override { mesh_ = {}; }
    void evaluate() override { must(Update(work_.set, mesh_, work_.options.threads)); }
    [[nodiscard]] MeshSize size() const override {
        return {mesh_.positions.size(), mesh_.triangles.size()};
    }

    reference::Deviation deviation() override {
        return must(reference::measure_deviation(work_.set, mesh_, work_.options.threads));
    }

private:
    Workload work_;
    Mesh mesh_;
};

class GpuBackEnd final : public BackEnd {
public:
    GpuBackEnd(const Workload& work, Gpu& gpu) : work_(work), gpu_(gpu) {}

    void mesh() override {
        surface_ = must(
            gpu_.tessellator.create_surface(work_.set, work_.options, {.compact = work_.compact}));
        must(gpu_.device.run(
            [&](VkCommandBuffer commands) { gpu_.tessellator.record(commands, *surface_); }));
    }

    void release() override { surface_.reset(); }

    void evaluate() override {
        must(gpu_.device.run([&](VkCommandBuffer commands) {
            gpu_.tessellator.record_vertices(commands, *surface_);
        }));
    }

    [[nodiscard]] MeshSize size() const override {
        MeshSize size;
        for (const gpu::Batch& batch : surface_->batches()) {
            size = {size.vertices + batch.vertex_count, size.triangles + batch.triangle_count};
        }
        return size;
    }

    /// A little at a time, so that checking does not double the memory.
    reference::Deviation deviation() override {
        constexpr std::size_t vertices_per_step = 1 << 18;
        const std::uint32_t all =
            surface_->batches().back().first_piece + surface_->batches().back().piece_count;
        const auto step = static_cast<std::uint32_t>(vertices_per_step * all / size().vertices + 1);
        reference::Deviation worst;
        read_back_seconds_ = 0;
        for (std::uint32_t first = 0; first < all; first += step) {
            Mesh some;
            read_back_seconds_ += seconds_taken([&] {
                some = must(
                    gpu::read_back(gpu_.device, *surface_, first, std::min(step, all - first)));
            });
            const auto found =
                must(reference::measure_deviation(work_.set, some, work_.options.threads));
            worst = {std::max(worst.position, found.position),
                     std::max(worst.normal_degrees, found.normal_degrees)};
        }
        return worst;
    }

    [[nodiscard]] double read_back_seconds() const override { return read_back_seconds_; }

private:
    Workload work_;
    Gpu& gpu_;
    std::optional<gpu::Surface> surface_;
    double read_back_seconds_ = 0;
};

}  // namespace

std::unique_ptr<BackEnd> gpu_back_end(const Workload& work, Gpu& gpu) {
    return std::make_unique<GpuBackEnd>(work, gpu);
}

std::unique_ptr<BackEnd> cpu_back_end(const Workload& work) {
    return std::make_unique<HostBackEnd<cpu::tessellate, cpu::update_vertices>>(work);
}

std::unique_ptr<BackEnd> reference_back_end(const Workload& work) {
    return std::make_unique<HostBackEnd<reference::tessellate, reference::update_vertices>>(work);
}

bool is_accurate(const reference::Deviation& deviation, const PatchSet& set) {
    return deviation.position <= 1e-6 * set.bounds().diagonal() && deviation.normal_degrees <= 0.05;
}

}  // namespace patchloom::demo
