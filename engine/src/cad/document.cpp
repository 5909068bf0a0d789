#include "cad/document.hpp"

#include <algorithm>
#include <mutex>

#include <glm/matrix.hpp>

#include "brep/build.hpp"
#include "core/parallel.hpp"
#include "patch/assembly.hpp"
#include "patch/placing.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::cad {
namespace {

struct Realised {
    std::shared_ptr<const PatchSet> patches;
    std::vector<FaceStyle> styles;
    std::vector<Loss> losses;
};

Realised realised(const Prototype& prototype, const ReadOptions& options, unsigned threads,
                  const Progress& progress) {
    const Work work{threads, options.cancel};
    work.stop_if_cancelled();
    Shape shape = prototype.load();
    brep::Built built =
        build_patches(std::move(shape.body), {{options.join.distance, true}, work, true, progress});
    Realised made{built.set ? std::make_shared<PatchSet>(*std::move(built.set)) : nullptr,
                  {},
                  std::move(shape.losses)};
    for (const std::uint32_t face : built.kept) {
        made.styles.push_back(shape.styles[face]);
    }
    for (const brep::FaceFault& fault : built.faults) {
        made.losses.push_back({"face " + fault.entity.text(), fault.error.message});
    }
    return made;
}

std::vector<Label> labels_of(const Instance& instance, const Realised& made) {
    const std::string name = path_of(instance.parent.get(), instance.name);
    const auto repainted = [&](std::uint64_t entity) {
        const auto found = instance.repainted.find(entity);
        return found == instance.repainted.end() ? Colour() : found->second;
    };
    const std::span<const brep::Face> faces = brep::trimmed_faces(*made.patches);
    std::vector<Label> labels;
    for (std::uint32_t i = 0; i < faces.size(); ++i) {
        const FaceStyle& style = made.styles[i];
        Colour colour;
        for (const Colour& choice :
             {repainted(faces[i].entity.number), style.own, repainted(style.solid), instance.colour,
              style.inherited, instance.inherited}) {
            colour = colour ? colour : choice;
        }
        if (i == 0 || colour != labels.back().colour) {
            labels.push_back({i, name, colour});
        }
    }
    return labels;
}

Part part_of(const Instance& instance, const Realised& made) {
    return {made.patches, instance.placement, labels_of(instance, made), instance.parent};
}

bool is_open_solid(const PatchSet& set) {
    return detail::PatchSetAccess::data(set).is_solid &&
           std::ranges::any_of(brep::brep_of(set)->shells,
                               [](const brep::Shell& shell) { return !shell.solid; });
}

void report(const Loss& loss, const std::string& part, Outcome& outcome) {
    outcome.model.lost_faces.push_back(fmt::format(
        "{}{}: {}", loss.what, part.empty() ? "" : fmt::format(" of '{}'", part), loss.why));
    outcome.warnings.push_back("could not convert " + outcome.model.lost_faces.back());
    outcome.is_damaged |= loss.is_damage;
}

}  // namespace

void Shape::add_face(const brep::Entity& entity, const FaceStyle& style,
                     const std::function<brep::Face()>& read) {
    try {
        brep::Face& face = body.faces.emplace_back(read());
        face.entity = entity;
        face.shell = static_cast<std::uint32_t>(body.shells.size() - 1);
        styles.push_back(style);
    } catch (const Failure& failure) {
        if (failure.error.code == ErrorCode::limit_exceeded) {
            throw Failure({failure.error.code,
                           fmt::format("face {}: {}", entity.text(), failure.error.message)});
        }
        losses.push_back(Loss::of("face " + entity.text(), failure));
    }
    if (body.faces.size() + losses.size() > limits::current(limits::Kind::patches)) {
        fail(ErrorCode::limit_exceeded, "a part has more than {} faces",
             limits::current(limits::Kind::patches));
    }
}

void Document::add(Instance instance) {
    if (instances.size() >= limits::current(limits::Kind::parts)) {
        fail(ErrorCode::limit_exceeded, "the assembly has more than {} parts",
             limits::current(limits::Kind::parts));
    }
    if (!std::isnormal(glm::determinant(glm::dmat3(instance.placement))) ||
        !(glm::length(instance.placement[3]) <= limits::max_coordinate)) {
        losses.push_back({fmt::format("part '{}'", instance.name),
                          "its placement flattens it, or is endlessly far away", true});
        return;
    }
    instances.push_back(std::move(instance));
}

void check_nesting(std::size_t depth) {
    if (depth > limits::current(limits::Kind::nesting)) {
        fail(ErrorCode::limit_exceeded, "assemblies may be nested at most {} deep",
             limits::current(limits::Kind::nesting));
    }
}

Outcome realise(Document document, const ReadOptions& options) {
    std::vector<std::size_t> weights;
    std::ranges::transform(document.prototypes, std::back_inserter(weights), &Prototype::weight);
    std::vector<Realised> made(weights.size());
    std::vector<std::vector<const Instance*>> uses(options.on_parts ? made.size() : 0);
    for (std::size_t i = 0; options.on_parts && i < document.instances.size(); ++i) {
        uses[document.instances[i].prototype].push_back(&document.instances[i]);
    }
    std::mutex showing;
    parallel_jobs(
        weights, options.threads,
        [&](std::size_t i, unsigned threads, const Progress& progress) {
            made[i] = realised(document.prototypes[i], options, threads, progress);
            document.prototypes[i].load = nullptr;
            if (options.on_parts && made[i].patches) {
                std::vector<Part> parts;
                std::ranges::for_each(
                    uses[i], [&](const Instance* use) { parts.push_back(part_of(*use, made[i])); });
                const std::scoped_lock lock(showing);
                options.on_parts(parts);
            }
        },
        options.progress);

    Outcome outcome{.warnings = std::move(document.warnings)};
    outcome.model.used_files = std::move(document.used_files);
    for (const Loss& loss : document.losses) {
        report(loss, "", outcome);
    }
    for (std::size_t i = 0; i < made.size(); ++i) {
        for (const Loss& loss : made[i].losses) {
            report(loss, document.prototypes[i].name, outcome);
        }
        outcome.face_count += made[i].styles.size();
        outcome.open_solids += made[i].patches && is_open_solid(*made[i].patches) ? 1 : 0;
    }
    for (const Instance& instance : document.instances) {
        if (const Realised& own = made[instance.prototype]; own.patches) {
            outcome.model.parts.push_back(part_of(instance, own));
        }
    }
    return outcome;
}

}  // namespace patchloom::cad
