// Unfolds the graph of products into a tree of instances, through as many files as it spans.
#include "cad/step/read.hpp"

#include <algorithm>

#include "cad/source.hpp"
#include "cad/step/products.hpp"
#include "core/paths.hpp"
#include "core/strings.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::cad::step {
namespace {

namespace fs = std::filesystem;

/// One file, which its prototypes keep until they are loaded.
struct Exchange {
    Exchange(std::string text, fs::path given_path, const Work& work, Document& notes)
        : path(std::move(given_path)),
          file(std::move(text), work),
          styles(file, notes.warnings),
          products(file, notes.losses) {
        for (const Styles::InContext& style : styles.in_context()) {
            in_context.emplace(style.context.back(), &style);
        }
    }

    fs::path path;
    File file;
    Styles styles;
    Products products;
    std::multimap<Id, const Styles::InContext*> in_context;
    std::map<Id, std::size_t> prototypes;
    std::set<Id> visited;
    std::set<Id> open;  // The nodes that are being unfolded.
};

/// Assemblies are often moved from Windows, or out of the folders that their files name.
std::optional<fs::path> find_beside(const fs::path& top, std::string name) {
    std::ranges::replace(name, '\\', '/');
    const fs::path folder = top.has_parent_path() ? top.parent_path() : ".";
    const std::string last = text_of_path(path_of_text(name).filename());
    std::error_code unknown;
    for (const fs::path& path : {folder / path_of_text(name), folder / path_of_text(last)}) {
        if (fs::is_regular_file(path, unknown)) {
            return path;
        }
    }
    for (fs::directory_iterator entry(folder, unknown), end; entry != end;
         entry.increment(unknown)) {
        if (lower_case(text_of_path(entry->path().filename())) == lower_case(last) &&
            entry->is_regular_file(unknown)) {
            return entry->path();
        }
    }
    return std::nullopt;
}

class Unfolder {
public:
    explicit Unfolder(const Work& work) : work_(work) {}

    Document read(std::string text, const fs::path& path) && {
        std::error_code unknown;
        const auto top = files_[fs::weakly_canonical(path, unknown)] =
            open(std::move(text), path, "");
        add_roots(top, {}, 0);
        return std::move(document_);
    }

private:
    std::shared_ptr<Exchange> open(std::string text, const fs::path& path,
                                   const std::string& prefix) {
        Document notes;
        auto exchange = std::make_shared<Exchange>(std::move(text), path, work_, notes);
        const std::vector<Error> dangling = exchange->file.dangling_references(work_);
        if (!dangling.empty()) {
            notes.warnings.push_back(
                fmt::format("line {}: {}{}", dangling[0].line, dangling[0].message,
                            dangling.size() > 1 ? ", and other references dangle too" : ""));
            document_.first_damage = prefix.empty() ? dangling[0] : document_.first_damage;
        }
        Products& products = exchange->products;
        const bool has_shape = std::ranges::any_of(
            products.nodes, [](const auto& node) { return !node.second.items.empty(); });
        for (const Id id : products.strays) {
            notes.warnings.push_back(
                fmt::format("shape {} belongs to no product, {}", exchange->file[id].place().text(),
                            has_shape ? "and is left out" : "and is taken to be in millimetres"));
            if (!has_shape) {
                products.nodes[id].items.push_back({id, {}});
                products.roots.push_back(id);
            }
        }
        for (const std::string& warning : notes.warnings) {
            document_.warnings.push_back(prefix + warning);
        }
        for (Loss& loss : notes.losses) {
            loss.why.insert(0, prefix);
            document_.losses.push_back(std::move(loss));
        }
        return exchange;
    }

    void add_roots(const std::shared_ptr<Exchange>& exchange, const Instance& place,
                   std::size_t depth) {
        for (const Id root : exchange->products.roots) {
            add(exchange, root, place, depth);
        }
        // Only a cycle keeps a product from being reached.
        for (const auto& [id, node] : exchange->products.nodes) {
            if (!exchange->visited.contains(id)) {
                add(exchange, id, place, depth);
            }
        }
    }

    void add(const std::shared_ptr<Exchange>& exchange, Id id, Instance place, std::size_t depth) {
        const Node& node = exchange->products.nodes[id];
        check_nesting(depth);
        work_.stop_if_cancelled();
        if (++steps_ > 4 * limits::current(limits::Kind::parts)) {
            fail(ErrorCode::limit_exceeded, "the assembly has more than {} parts",
                 limits::current(limits::Kind::parts));
        }
        if (!exchange->open.insert(id).second) {
            const brep::Entity entity = exchange->file[id].place();
            throw Failure({ErrorCode::invalid_input,
                           fmt::format("#{} contains itself, in a cycle", entity.number),
                           text_of_path(exchange->path), entity.line});
        }
        exchange->visited.insert(id);
        place.name = node.name.empty() ? place.name : node.name;
        for (const Id representation : node.representations) {
            const Colour colour = exchange->styles.of(representation);
            place.inherited = colour ? colour : place.inherited;
        }
        if (!node.items.empty()) {
            add_shape(exchange, id, place);
        }
        if (!node.file_name.empty()) {
            add_file(*exchange, node, place, depth);
        }
        if (!node.usages.empty()) {
            const auto branch = std::make_shared<const Subassembly>(
                Subassembly{place.name, place.placement, place.parent});
            for (const Usage& usage : node.usages) {
                Instance inner{0,
                               place.placement * usage.placement,
                               usage.name,
                               branch,
                               {},
                               place.colour ? place.colour : place.inherited,
                               place.repainted};
                trail_.insert(trail_.end(), usage.entities.begin(), usage.entities.end());
                paint(*exchange, usage, inner);
                add(exchange, usage.child, std::move(inner), depth + 1);
                trail_.resize(trail_.size() - usage.entities.size());
            }
        }
        exchange->open.erase(id);
    }

    /// Writers list a style's context from either end, so it is sought by any step of the way here.
    void paint(const Exchange& exchange, const Usage& usage, Instance& instance) const {
        const auto is_on_trail = [&](Id id) {
            return std::ranges::find(trail_, id) != trail_.end();
        };
        for (const Id entity : usage.entities) {
            instance.colour = instance.colour ? instance.colour : exchange.styles.of(entity);
        }
        for (const Id step : exchange.in_context.empty() ? std::span<const Id>() : trail_) {
            for (auto [found, end] = exchange.in_context.equal_range(step); found != end; ++found) {
                const Styles::InContext& style = *found->second;
                if (!std::ranges::all_of(style.context, is_on_trail)) {
                    continue;
                }
                if (kind_of_item(exchange.file[style.item]) != ItemKind::other) {
                    instance.repainted[style.item] = style.colour;
                } else {
                    instance.colour = style.colour;
                }
            }
        }
    }

    void add_shape(const std::shared_ptr<Exchange>& exchange, Id id, Instance place) {
        const auto [known, is_new] =
            exchange->prototypes.try_emplace(id, document_.prototypes.size());
        if (is_new) {
            const Node& node = exchange->products.nodes[id];
            std::size_t weight = 0;
            std::ranges::for_each(node.items, [&](const Item& item) {
                weight += weight_of_item(exchange->file, item.id);
            });
            document_.prototypes.push_back({place.name,
                                            [exchange, &node] {
                                                return read_shape(exchange->file, exchange->styles,
                                                                  node.items);
                                            },
                                            weight});
        }
        place.prototype = known->second;
        document_.add(std::move(place));
    }

    void add_file(const Exchange& from, const Node& node, Instance place, std::size_t depth) {
        const std::string what = fmt::format("part '{}'", place.name);
        const std::optional<fs::path> path = find_beside(from.path, node.file_name);
        if (path ? format_in(*path) != Format::step && format_of(*path) != Format::step : true) {
            if (missing_.insert(node.file_name).second) {
                document_.losses.push_back({what,
                                            fmt::format("its file '{}' is {}", node.file_name,
                                                        path ? "not STEP" : "missing"),
                                            true});
            }
            return;
        }
        std::error_code unknown;
        const auto [known, is_new] = files_.try_emplace(fs::weakly_canonical(*path, unknown));
        try {
            if (is_new) {
                document_.used_files.push_back(path->string());
                known->second = open(Source(*path).text, *path, path->string() + ": ");
            }
        } catch (const Failure& failure) {
            work_.stop_if_cancelled();
            Error error = failure.error;
            error.file = path->string();
            document_.losses.push_back({what, error.describe(), true});
        }
        if (known->second) {
            // Numbers mean nothing from one file to another.
            place.repainted.clear();
            const std::vector<Id> trail = std::exchange(trail_, {});
            add_roots(known->second, place, depth + 1);
            trail_ = trail;
        }
    }

    const Work& work_;
    Document document_;
    std::map<fs::path, std::shared_ptr<Exchange>> files_;
    std::set<std::string> missing_;
    std::vector<Id> trail_;  // The entities of the usages that lead here.
    std::size_t steps_ = 0;
};

}  // namespace

Document read(std::string text, const std::filesystem::path& path, const Work& work) {
    return Unfolder(work).read(std::move(text), path);
}

}  // namespace patchloom::cad::step
