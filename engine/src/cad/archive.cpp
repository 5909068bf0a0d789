#include "cad/archive.hpp"

#include "brep/archive.hpp"

// These are found through their arguments, so they cannot be in an unnamed namespace.
namespace patchloom::cad {

static void pass(Archive& archive, Loss& loss) {
    archive(loss.what, loss.why);
}

static void pass(Archive& archive, FaceStyle& style) {
    archive(style.own, style.inherited, style.solid);
}

static void pass(Archive& archive, Prototype& prototype) {
    const auto shape = std::make_shared<Shape>(archive.is_reading() ? Shape() : prototype.load());
    archive(prototype.name, shape->body, shape->styles, shape->losses);
    if (archive.is_reading()) {
        prototype.weight = shape->body.faces.size();
        prototype.load = [shape] { return std::move(*shape); };
    }
}

static void pass(Archive& archive, Instance& own) {
    archive(own.prototype, own.placement, own.name, own.parent, own.colour, own.inherited);
}

static void pass_all(Archive& archive, Error& error, Document& document) {
    archive(error.code, error.message, error.line, document.prototypes, document.instances,
            document.losses);
}

std::string archived(Result<Document> document) {
    Archive archive;
    Error error = document ? Error() : document.error();
    Document own = document ? *std::move(document) : Document();
    pass_all(archive, error, own);
    return std::move(archive.written());
}

Document unarchived(std::string_view bytes) {
    Archive archive(bytes, "Open CASCADE stopped before it had read the file");
    Error error;
    Document document;
    pass_all(archive, error, document);
    if (!error.message.empty()) {
        throw Failure(error);
    }
    return document;
}

}  // namespace patchloom::cad
