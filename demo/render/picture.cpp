#include "render/picture.hpp"

#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBI_WRITE_NO_STDIO
#include <stb_image_write.h>

#include "patchloom/io/write.hpp"

namespace patchloom::demo {

Result<std::vector<std::byte>> png_of(const Picture& picture) {
    std::vector<std::byte> png;
    const auto append = [](void* target, void* data, int size) {
        auto& bytes = *static_cast<std::vector<std::byte>*>(target);
        bytes.insert(bytes.end(), static_cast<std::byte*>(data),
                     static_cast<std::byte*>(data) + size);
    };
    const glm::ivec2 size = picture.size;
    if (stbi_write_png_to_func(append, &png, size.x, size.y, 4, picture.pixels.data(), 0) == 0) {
        return Error{ErrorCode::out_of_memory, "out of memory: try a smaller picture"};
    }
    return png;
}

Status write_png(const std::filesystem::path& path, const Picture& picture) {
    const Result<std::vector<std::byte>> png = png_of(picture);
    return png ? write_file(path, *png) : png.error();
}

}  // namespace patchloom::demo
