#include <cstring>

#include "embed/watched_vulkan.hpp"
#include "support/live.hpp"
#include "support/shapes.hpp"
#include "support/vulkan.hpp"

namespace patchloom::test {
namespace {

constexpr auto reachable =
    vk::MemoryPropertyFlagBits::eHostVisible | vk::MemoryPropertyFlagBits::eHostCoherent;

/// A host's buffer for both outputs, with a margin round each.
class OwnBuffer {
public:
    explicit OwnBuffer(const gpu::OutputSizes& sizes)
        : size_(sizes.vertex_bytes + sizes.index_bytes + 3 * margin),
          bound_(vulkan_.buffer(
              size_,
              vk::BufferUsageFlags(gpu::OutputSizes::vertex_usage | gpu::OutputSizes::index_usage),
              reachable)),
          bytes_(static_cast<std::uint8_t*>(vulkan_.device.mapMemory(*bound_.memory, 0, size_))),
          ranges_{{*bound_.buffer, margin, sizes.vertex_bytes},
                  {*bound_.buffer, sizes.vertex_bytes + 2 * margin, sizes.index_bytes}} {
        std::fill_n(bytes_, size_, paint);
    }
    OwnBuffer(const OwnBuffer&) = delete;
    OwnBuffer& operator=(const OwnBuffer&) = delete;
    ~OwnBuffer() {
        for (const VkDeviceSize start :
             {VkDeviceSize{0}, ranges_.indices.offset - margin, size_ - margin}) {
            CHECK(std::count(bytes_ + start, bytes_ + start + margin, paint) == margin);
        }
    }

    [[nodiscard]] const gpu::OutputBuffers& ranges() const { return ranges_; }

    template <class T>
    [[nodiscard]] T at(const gpu::BufferRange& array, std::size_t i) const {
        T value;
        std::memcpy(static_cast<void*>(&value), bytes_ + array.offset + i * sizeof(T), sizeof(T));
        return value;
    }

private:
    static constexpr VkDeviceSize margin = gpu::OutputSizes::offset_alignment;
    static constexpr std::uint8_t paint = 0xAB;

    demo::Vulkan vulkan_{shared_device().context()};
    VkDeviceSize size_;
    demo::BoundBuffer bound_;
    std::uint8_t* bytes_;
    gpu::OutputBuffers ranges_;
};

/// On a unit sphere about zero whose u runs east and v north, or the mirror image of one.
void check_tangents(const OwnBuffer& buffer, const gpu::Batch& batch, std::size_t count,
                    float east) {
    float worst = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const auto normal = buffer.at<glm::vec3>(batch.normals, i);
        const auto tangent = buffer.at<glm::vec4>(batch.tangents, i);
        worst =
            std::max({worst, std::abs(glm::length(glm::vec3(tangent)) - 1),
                      std::abs(glm::dot(normal, glm::vec3(tangent))), std::abs(tangent.w - east)});
        if (std::abs(normal.z) < 0.9999F) {
            worst = std::max(
                worst, glm::distance(glm::vec3(tangent),
                                     east * glm::normalize(glm::vec3(-normal.y, normal.x, 0))));
        }
    }
    CHECK(worst < 2e-3F);
}

class CountingAllocator final : public gpu::Allocator {
public:
    VkResult create_buffer(const VkBufferCreateInfo& info, gpu::Memory memory,
                           gpu::Allocation& made) override {
        if (held == most) {
            return VK_ERROR_OUT_OF_DEVICE_MEMORY;
        }
        auto* bound = new demo::BoundBuffer(
            vulkan_.buffer(info.size, vk::BufferUsageFlags(info.usage), reachable));
        made = {*bound->buffer,
                memory == gpu::Memory::device
                    ? nullptr
                    : vulkan_.device.mapMemory(*bound->memory, 0, info.size),
                bound};
        ++held;
        return VK_SUCCESS;
    }

    void destroy_buffer(const gpu::Allocation& allocation) noexcept override {
        delete static_cast<demo::BoundBuffer*>(allocation.handle);
        --held;
    }

    int held = 0;
    int most = 100;

private:
    demo::Vulkan vulkan_{shared_device().context()};
};

}  // namespace

TEST_CASE("a fixed mesh goes into the host's buffer, in batches, with materials and tangents") {
    const PatchSet set = sphere();
    const std::vector<std::uint32_t> materials{7, 7, 9, 9, 4'000'000'000, 3, 2, 1};
    const TessellationOptions options{.tolerance = 2e-4, .uvs = true};
    const Mesh expected = ok(tessellate(set, options));
    REQUIRE(expected.patches.size() > materials.size());

    for (const bool hardware : {false, true}) {
        const auto tessellator = ok(gpu::Tessellator::create(
            shared_device().context(),
            {.max_batch_bytes = 500'000, .force_hardware_shape = hardware}));
        gpu::OutputOptions output{.ids = true, .tangents = true, .materials = materials};
        const OwnBuffer buffer(ok(tessellator.output_sizes(set, options, output)));
        output.buffers = buffer.ranges();
        const gpu::Surface surface = ok(tessellator.create_surface(set, options, output));
        ok(shared_device().run(
            [&](VkCommandBuffer commands) { tessellator.record(commands, surface); }));
        const Mesh mesh = ok(gpu::read_back(shared_device(), surface, 0,
                                            static_cast<std::uint32_t>(expected.patches.size())));
        CHECK(check_mesh(set, mesh).closed());
        CHECK(surface.batches().size() > 2);
        for (const gpu::Batch& batch : surface.batches()) {
            check_tangents(buffer, batch, batch.vertex_count, 1);
            const MeshPatch& last = mesh.patches[batch.first_piece + batch.piece_count - 1];
            CHECK(buffer.at<glm::uvec2>(batch.ids, batch.vertex_count - 1) ==
                  glm::uvec2(materials[last.patch], 0));
        }
        output.buffers.indices.size -= 1;
        check_refused(tessellator.create_surface(set, options, output), ErrorCode::invalid_argument,
                      "the index buffer needs");
    }
    check_refused(tessellators()[0].create_surface(torus(3, 3), {}, {.materials = materials}),
                  ErrorCode::invalid_argument, "8 materials for 9 patches");
}

TEST_CASE("a live mesh does too, with its instance's number and handedness") {
    const std::array instances{glm::mat4(0), glm::scale(glm::mat4(1), {-1, 1, 1})};
    gpu::LiveOptions options{
        .instances = instances, .max_vertices = 999, .output = {.ids = true, .tangents = true}};
    const OwnBuffer buffer(
        ok(gpu::LiveSurface::output_sizes(tessellators()[0], sphere(), options)));
    options.output.buffers = buffer.ranges();
    const Live live(sphere(), options);
    const Frame frame = live.frame({.level = 50, .cull = false});
    check_solid(frame.mesh);
    check_tangents(buffer, live.surface.output(), frame.report.vertices, -1);
    CHECK(buffer.at<glm::uvec2>(live.surface.output().ids, frame.report.vertices - 1) ==
          glm::uvec2(7, 1));
}

TEST_CASE("every buffer comes from the host's allocator, and goes back to it") {
    CountingAllocator allocator;
    gpu::Context context = watched_context();
    context.allocator = &allocator;
    const gpu::Tessellator tessellator = ok(gpu::Tessellator::create(context));
    check_solid(Live(sphere(), {}, tessellator).frame(whole_view).mesh);
    const int without_surfaces = watch().objects;
    {
        const Live live(sphere(), {}, tessellator);
        CHECK(allocator.held > 3);
        CHECK(watch().objects == without_surfaces + 2);  // Descriptor pools.
    }
    allocator.most = 3;
    check_refused(tessellator.create_surface(sphere()), ErrorCode::out_of_memory,
                  "allocating a buffer");
    CHECK(allocator.held == 0);
}

}  // namespace patchloom::test
