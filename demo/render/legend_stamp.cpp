#include "render/legend_stamp.hpp"

#include <algorithm>

#include <glm/common.hpp>
#include <stb_easy_font.h>

namespace patchloom::demo {
namespace {

/// In the font's own units, from the legend's upper left corner.
class Stamp {
public:
    static constexpr int width = 208;
    static constexpr int height = 44;

    explicit Stamp(Picture& picture)
        : picture_(picture),
          scale_(std::max(static_cast<int>(std::min(picture.size.x, picture.size.y)) / 420, 1)),
          corner_(8 * scale_, static_cast<int>(picture.size.y) - (height + 8) * scale_) {}

    void fill(glm::ivec2 from, glm::ivec2 to, const glm::vec3& colour) const {
        const glm::ivec2 size(picture_.size);
        from = glm::clamp(corner_ + scale_ * from, glm::ivec2(0), size);
        to = glm::clamp(corner_ + scale_ * to, glm::ivec2(0), size);
        for (int y = from.y; y < to.y; ++y) {
            std::fill_n(picture_.pixels.begin() + y * size.x + from.x, to.x - from.x,
                        Pixel(255.0F * colour + 0.5F, 255));
        }
    }

    /// `alignment` is the share of the text that lies left of `at`.
    void write(std::string text, glm::vec2 at, float alignment) const {
        at.x -= alignment * static_cast<float>(stb_easy_font_width(text.data()));
        std::vector<std::array<glm::vec4, 4>> quads(16 * text.size());
        quads.resize(stb_easy_font_print(std::floor(at.x), at.y, text.data(), nullptr, quads.data(),
                                         static_cast<int>(quads.size() * sizeof(quads[0]))));
        for (const auto& quad : quads) {
            fill(glm::vec2(quad[0]), glm::vec2(quad[2]), glm::vec3(0.9F));
        }
    }

private:
    Picture& picture_;
    int scale_;
    glm::ivec2 corner_;
};

}  // namespace

void stamp_legend(Picture& picture, const Legend& legend) {
    constexpr int margin = 6;
    constexpr int bar = Stamp::width - 2 * margin;
    const Stamp stamp(picture);
    stamp.fill({0, 0}, {Stamp::width, Stamp::height}, {0.07, 0.08, 0.1});
    stamp.write(legend.title, {margin, 5}, 0);
    for (int x = 0; x < bar; ++x) {
        stamp.fill({margin + x, 17}, {margin + x + 1, 27},
                   legend.colour_at(static_cast<float>(x) / (bar - 1)));
    }
    for (int place = 0; place < 3; ++place) {
        stamp.write(legend.label(place), {margin + place * bar / 2, 31},
                    static_cast<float>(place) / 2);
    }
}

}  // namespace patchloom::demo
