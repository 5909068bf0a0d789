// Draws front faces red and back faces green, and compares such pictures.
#pragma once

#include <glm/gtc/color_space.hpp>

#include "render/painter.hpp"
#include "support/cameras.hpp"
#include "support/checks.hpp"
#include "support/validated_gpu.hpp"
#include "test_render_spirv.hpp"

namespace patchloom::test {

inline constexpr int size = 128;

enum class Seen { background, front, back, mixed };

inline Seen seen_at(const demo::Picture& picture, glm::ivec2 at) {
    const demo::Pixel pixel = picture.pixels[at.y * size + at.x];
    if (pixel.a == 0) {
        return Seen::background;
    }
    if (pixel.a == 255 && std::min(pixel.r, pixel.g) == 0) {
        return pixel.r > 0 ? Seen::front : Seen::back;
    }
    return Seen::mixed;
}

inline bool snaps_coarsely() {
    return demo::Vulkan(shared_device().context())
               .physical.getProperties()
               .limits.subPixelPrecisionBits <= 4;
}

/// Counts pixels that differ. A rasteriser that snaps vertices to 1/16 of a pixel, as SwiftShader's
/// does, puts samples exactly on the edges where a surface folds out of sight. Two triangles then
/// tie in depth, and the later wins. So on such a device, and no other, a few samples may differ.
class Differences {
public:
    void add(demo::Pixel a, demo::Pixel b) {
        const auto linear = [](demo::Pixel pixel) {
            return glm::convertSRGBToLinear(glm::vec3(pixel) / 255.0F);
        };
        const glm::vec3 apart = glm::abs(linear(a) - linear(b));
        const auto samples = std::max(std::lround(16 * std::max({apart.x, apart.y, apart.z})), 1L);
        if (a.a == b.a && samples <= 2) {
            ties_ += static_cast<int>(samples);
        } else {
            ++others_;
        }
    }

    [[nodiscard]] int count() const {
        constexpr int most_ties = 16;  // SwiftShader has shown up to 13.
        return others_ + (snaps_coarsely() && ties_ <= most_ties ? 0 : ties_);
    }

private:
    int ties_ = 0;
    int others_ = 0;
};

/// Pixels that differ from the reference, although it is all alike for `reach` pixels round them.
inline int wrong_pixels(const demo::Picture& picture, const demo::Picture& reference, int reach,
                        bool sides_matter) {
    const auto kind = [&](const demo::Picture& of, glm::ivec2 at) {
        return !sides_matter && of.pixels[at.y * size + at.x].a == 255 ? Seen::front
                                                                       : seen_at(of, at);
    };
    Differences wrong;
    for (glm::ivec2 at(reach); at.y < size - reach; ++at.y) {
        for (at.x = reach; at.x < size - reach; ++at.x) {
            const Seen expected = kind(reference, at);
            bool settled = expected != Seen::mixed && kind(picture, at) != expected;
            for (int k = 0; settled && k < (2 * reach + 1) * (2 * reach + 1); ++k) {
                settled = kind(reference,
                               at + glm::ivec2(k % (2 * reach + 1), k / (2 * reach + 1)) - reach) ==
                          expected;
            }
            if (settled) {
                const demo::Pixel no_blue(1, 1, 0, 1);  // That tells places apart, and not sides.
                wrong.add(picture.pixels[at.y * size + at.x] * no_blue,
                          reference.pixels[at.y * size + at.x] * no_blue);
            }
        }
    }
    return wrong.count();
}

class Studio {
public:
    template <class Record>
    demo::Picture shoot(const Record& record) const {
        ok(shared_device().run([&](VkCommandBuffer commands) {
            record(commands);
            demo::Canvas::end(commands);
            canvas.record_read_back(commands);
        }));
        return canvas.picture();
    }

    demo::Vulkan vulkan{shared_device().context()};
    demo::Canvas canvas{vulkan, glm::uvec2(size), 2};
    demo::Finish finish{.fragment_shader = spirv::facing_frag};
};

}  // namespace patchloom::test
