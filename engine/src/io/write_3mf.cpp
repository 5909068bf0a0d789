// The 3MF core specification, 1.3: an object for each mesh, and an item for each instance.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "core/text_file.hpp"
#include "io/mesh_formats.hpp"
#include "io/zip_file.hpp"

namespace patchloom {
namespace {

constexpr std::string_view xml_start = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

std::string xml_text(std::string_view given) {
    std::string text;
    for (const char c : utf8_of(given)) {
        text += c == '&' || c == '<' || c == '>' || c == '"'
                    ? fmt::format("&#{};", int{c})
                    : std::string(1, static_cast<unsigned char>(c) < ' ' ? '_' : c);
    }
    return text;
}

std::string srgb_text(const std::optional<glm::vec4>& colour) {
    const glm::ivec4 bytes =
        glm::round(255.0F * glm::clamp(colour.value_or(glm::vec4(0.8, 0.8, 0.8, 1)), 0.0F, 1.0F));
    return fmt::format("#{:02X}{:02X}{:02X}{:02X}", bytes.r, bytes.g, bytes.b, bytes.a);
}

class ModelPart {
public:
    ModelPart(const std::filesystem::path& path, ZipFile& zip, MeshFeed& feed)
        : path_(path), zip_(zip), feed_(feed) {}

    void write() {
        zip_.put_text(xml_start);
        zip_.put_text(
            "<model unit=\"millimeter\" "
            "xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\">\n"
            "<metadata name=\"Application\">Patchloom</metadata>\n<resources>\n");
        write_materials();
        std::map<std::pair<const Mesh*, std::string>, std::size_t> objects;
        std::string build = "</resources>\n<build>\n";
        for (const PlacedMesh& part : feed_.parts()) {
            std::string paint;
            for (const Run& run : part.runs) {
                paint += fmt::format("{}{}", run.first, srgb_text(run.colour));
            }
            const auto [known, is_new] =
                objects.try_emplace({part.mesh, paint}, objects.size() + 2);
            if (is_new) {
                write_object(part, known->second);
            }
            glm::dmat4 m = part.placement;
            m[3] = {feed_.millimetres_per_unit() * glm::dvec3(m * glm::dvec4(part.mesh->origin, 1)),
                    1};
            build += fmt::format("<item objectid=\"{}\" transform=\"", known->second);
            for (int k = 0; k < 12; ++k) {
                build += fmt::format("{}{}", m[k / 3][k % 3] + 0.0, k < 11 ? " " : "\"/>\n");
            }
        }
        zip_.put_text(build + "</build>\n</model>\n");
    }

private:
    void write_materials() {
        std::string list;
        for (const PlacedMesh& part : feed_.parts()) {
            for (const Run& run : part.runs) {
                is_painted_ |= run.colour.has_value();
                if (const auto [known, is_new] =
                        materials_.try_emplace(srgb_text(run.colour), materials_.size());
                    is_new) {
                    list +=
                        fmt::format("<base name=\"{0}\" displaycolor=\"{0}\"/>\n", known->first);
                }
            }
        }
        zip_.put_text(is_painted_ ? "<basematerials id=\"1\">\n" + list + "</basematerials>\n"
                                  : "");
    }

    template <class... Args>
    void print(fmt::format_string<Args...> format, Args&&... args) {
        line_.clear();
        fmt::format_to(std::back_inserter(line_), format, std::forward<Args>(args)...);
        zip_.put_text({line_.data(), line_.size()});
    }

    /// A printer needs one vertex wherever triangles meet, however sharp the edge.
    void write_object(const PlacedMesh& part, std::size_t id) {
        const std::size_t usual = materials_[srgb_text(part.runs[0].colour)];
        print("<object id=\"{}\" type=\"model\" name=\"{}\"{}>\n<mesh>\n<vertices>\n", id,
              xml_text(part.runs[0].name),
              is_painted_ ? fmt::format(" pid=\"1\" pindex=\"{}\"", usual) : "");
        OutputFile spool(path_);
        JoinedVertices joined(0, part.set, Joining::by_position);
        const auto scale = static_cast<float>(feed_.millimetres_per_unit());
        feed_.as_made(part, [&](const Mesh& batch) {
            joined.take(batch);
            joined.for_each_new([&](std::uint32_t vertex) {
                const glm::vec3 point = scale * batch.positions[vertex];
                print("<vertex x=\"{}\" y=\"{}\" z=\"{}\"/>\n", point.x, point.y, point.z);
            });
            std::ranges::for_each(batch.triangles,
                                  [&](const glm::uvec3& t) { spool.put(joined.renumber(t)); });
        });
        print("</vertices>\n<triangles>\n");
        constexpr std::uint32_t block_size = 1 << 14;
        std::vector<glm::uvec3> block;
        for (const Run& run : part.runs) {
            const std::size_t material = materials_[srgb_text(run.colour)];
            const std::string paint =
                material == usual ? "" : fmt::format(" pid=\"1\" p1=\"{}\"", material);
            for (std::uint32_t done = 0; done < run.count; done += block_size) {
                block.resize(std::min(block_size, run.count - done));
                spool.read_back(sizeof(glm::uvec3) * (run.first + done),
                                std::as_writable_bytes(std::span(block)));
                for (const glm::uvec3& t : block) {
                    if (t.x != t.y && t.y != t.z && t.z != t.x) {
                        print("<triangle v1=\"{}\" v2=\"{}\" v3=\"{}\"{}/>\n", t.x, t.y, t.z,
                              paint);
                    }
                    feed_.tick();
                }
            }
        }
        print("</triangles>\n</mesh>\n</object>\n");
    }

    const std::filesystem::path& path_;
    ZipFile& zip_;
    MeshFeed& feed_;
    std::map<std::string, std::size_t> materials_;
    bool is_painted_ = false;
    fmt::memory_buffer line_;
};

}  // namespace

void write_3mf(const std::filesystem::path& path, MeshFeed& feed) {
    ZipFile zip(path);
    zip.start_entry("[Content_Types].xml");
    zip.put_text(xml_start);
    zip.put_text(
        "<Types xmlns=\"http://schemas.openxmlformats.org/package/2006/content-types\">\n"
        "<Default Extension=\"rels\" "
        "ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>\n"
        "<Default Extension=\"model\" "
        "ContentType=\"application/vnd.ms-package.3dmanufacturing-3dmodel+xml\"/>\n</Types>\n");
    zip.start_entry("_rels/.rels");
    zip.put_text(xml_start);
    zip.put_text(
        "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">\n"
        "<Relationship Id=\"model\" Target=\"/3D/3dmodel.model\" "
        "Type=\"http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel\"/>\n</"
        "Relationships>\n");
    zip.start_entry("3D/3dmodel.model");
    ModelPart(path, zip, feed).write();
    zip.commit();
}

}  // namespace patchloom
