#include "cad/step/products.hpp"

#include <algorithm>

#include <glm/matrix.hpp>

#include "core/strings.hpp"

namespace patchloom::cad::step {
namespace {

/// Empty if it is only what a writer puts where it has none.
std::string real_name(std::string_view given) {
    const std::string_view name = trimmed(given);
    const bool is_made_up =
        name.starts_with("=>[") || name.starts_with("Open CASCADE STEP translator") ||
        std::ranges::count(std::array<std::string_view, 6>{"COMPOUND", "SOLID", "SHELL", "FACE",
                                                           "ASSEMBLY", "NONE"},
                           name) > 0;
    return std::string(is_made_up ? "" : name);
}

/// What a product definition shape is the shape of.
Id subject_of(const File& file, Id shape) {
    return file[shape].as(Type::property_definition).skip(2).reference();
}

std::array<Id, 2> related_by(const File& file, const Entity& relationship) {
    Cursor in = relationship.as(Type::representation_relationship).skip(2);
    const std::array ids{in.reference(), in.reference()};
    for (const Id id : ids) {
        if (file[id].is_known() && !file.is(id, Type::representation)) {
            file[id].refuse_as_not("representation");
        }
    }
    return ids;
}

}  // namespace

Products::Products(const File& file, std::vector<Loss>& losses) : file_(file), losses_(losses) {
    read_products();
    read_shape_definitions();
    read_relationships();
    std::vector<Id> waiting;
    for (const auto& [id, node] : nodes) {
        waiting.push_back(id);
    }
    // A file with no products is its representations.
    for (const Id id : owners_.empty() ? file.all(Type::shape_representation) : std::vector<Id>()) {
        if (!owners_.contains(id)) {
            read_contents(node_of(id, waiting), waiting);
        }
    }
    while (!waiting.empty()) {
        const Id id = waiting.back();
        waiting.pop_back();
        read_contents(id, waiting);
    }
    read_usages();
    read_documents();
    find_roots();
}

void Products::for_each(Type type, std::string_view what,
                        const std::function<void(const Entity&)>& read) {
    for (const Id id : file_.all(type)) {
        try {
            read(file_[id]);
        } catch (const Failure& failure) {
            losses_.push_back(
                Loss::of(fmt::format("{} {}", what, file_[id].place().text()), failure));
        }
    }
}

void Products::read_products() {
    for (const Id id : file_.all(Type::product_definition)) {
        const Result<std::string> name = guarded<std::string>([&] {
            const Id formation = file_[id].as(Type::product_definition).skip(2).reference();
            const Id product =
                file_[formation].as(Type::product_definition_formation).skip(2).reference();
            Cursor in = file_[product].as(Type::product);
            const std::array names{in.text(), in.text()};
            return real_name(trimmed(names[1]).empty() ? names[0] : names[1]);
        });
        nodes[id].name = name ? *name : "";
    }
}

void Products::read_shape_definitions() {
    for_each(Type::shape_definition_representation, "shape", [&](const Entity& entity) {
        Cursor in = entity.as(Type::property_definition_representation);
        const Id definition = in.reference();
        if (!file_[definition].is_known() || in.is_unset()) {
            return;
        }
        const Id representation = in.reference();
        const Id subject = subject_of(file_, definition);
        if (file_.is(subject, Type::product_definition_relationship)) {
            aliases_[subject].push_back(representation);
        } else if (nodes.contains(subject)) {
            nodes[subject].representations.push_back(representation);
            owners_.try_emplace(representation, subject);
        } else if (file_.is(subject, Type::shape_aspect)) {
            const Id shape = file_[subject].as(Type::shape_aspect).skip(2).reference();
            aspects_.emplace(subject_of(file_, shape), representation);
        } else if (file_.is(subject, Type::representation_item) ||
                   file_.is(subject, Type::representation)) {
            file_[subject].refuse_as_not("product definition");
        }
    });
}

void Products::read_relationships() {
    std::set<Id> placing;
    for_each(Type::context_dependent_shape_representation, "placement", [&](const Entity& entity) {
        Cursor in = entity.as(Type::context_dependent_shape_representation);
        const Id relationship = in.reference();
        placing.insert(relationship);
        const Id usage = subject_of(file_, in.reference());
        if (!file_.is(usage, Type::product_definition_relationship) && file_[usage].is_known()) {
            file_[usage].refuse_as_not("usage occurrence");
        }
        relationships_[usage] = relationship;
        aliases_[usage].insert(aliases_[usage].end(), {entity.id(), relationship});
    });
    for_each(Type::representation_relationship, "shape", [&](const Entity& entity) {
        const bool moves = entity.is(Type::representation_relationship_with_transformation);
        if (placing.contains(entity.id()) ||
            !(moves || entity.is(Type::shape_representation_relationship))) {
            return;
        }
        const auto [first, second] = related_by(file_, entity);
        if (moves) {
            components_.emplace(second, Usage{first, placement_of(entity), "", {entity.id()}});
        } else {
            links_.insert({{first, second}, {second, first}});
        }
    });
}

const Units& Products::units_in(Id representation) {
    if (const auto known = units_.find(representation); known != units_.end()) {
        return known->second;
    }
    Cursor in = file_[representation].as(Type::representation).skip(2);
    return units_[representation] = in.is_unset() ? Units() : units_of(file_, in.reference());
}

bool Products::holds(Id representation, Id item) {
    const auto [known, is_new] = placements_.try_emplace(representation);
    if (is_new) {
        const std::vector<Id> items =
            file_[representation].as(Type::representation).skip().references();
        known->second = {items.begin(), items.end()};
    }
    return known->second.contains(item);
}

glm::dmat4 Products::placement_of(const Entity& relationship) {
    const auto [first, second] = related_by(file_, relationship);
    if (!relationship.is(Type::representation_relationship_with_transformation)) {
        return glm::dmat4(1);
    }
    const Id id =
        relationship.as(Type::representation_relationship_with_transformation).reference();
    Geometry inner(file_, units_in(first));
    Geometry outer(file_, units_in(second));
    if (!file_.is(id, Type::item_defined_transformation)) {
        return outer.matrix(id);
    }
    Cursor in = file_[id].as(Type::item_defined_transformation).skip(2);
    std::array axes{in.reference(), in.reference()};
    // Some writers give them the other way round.
    if (!holds(first, axes[0]) && !holds(second, axes[1]) && holds(first, axes[1]) &&
        holds(second, axes[0])) {
        std::swap(axes[0], axes[1]);
    }
    return outer.matrix(axes[1]) * glm::inverse(inner.matrix(axes[0]));
}

Id Products::node_of(Id representation, std::vector<Id>& waiting) {
    const auto [owner, is_new] = owners_.try_emplace(representation, representation);
    if (is_new) {
        Node& node = nodes[representation];
        const Result<std::string> name = guarded<std::string>(
            [&] { return file_[representation].as(Type::representation).text(); });
        node.name = name ? real_name(*name) : "";
        node.representations = {representation};
        waiting.push_back(representation);
    }
    return owner->second;
}

Usage Products::mapped_usage(const Entity& mapped, Id holder, std::vector<Id>& waiting) {
    Cursor in = mapped.as(Type::mapped_item);
    Cursor source = file_[in.reference()].as(Type::representation_map);
    const Id origin = source.reference();
    const Id child = source.reference();
    const glm::dmat4 placement = Geometry(file_, units_in(holder)).matrix(in.reference()) *
                                 glm::inverse(Geometry(file_, units_in(child)).matrix(origin));
    return {node_of(child, waiting),
            placement,
            real_name(mapped.as(Type::representation_item).text()),
            {mapped.id()}};
}

void Products::read_items(Id id, Id representation, bool is_aspect, std::vector<Id>& waiting) {
    Node& node = nodes[id];
    const Entity entity = file_[representation];
    if (!entity.is_known() &&
        (is_aspect || lower_case(entity.type_name()).ends_with("representation"))) {
        return;
    }
    Cursor in = entity.as(Type::representation).skip();
    in.list([&] {
        Cursor before = in;
        in.skip();
        try {
            const Entity item = file_[before.reference()];
            const ItemKind kind = kind_of_item(item);
            // An aspect may name a face of the solid, or hold a solid of its own.
            if (is_aspect && !item.is(Type::manifold_solid_brep) &&
                !item.is(Type::shell_based_surface_model)) {
                return;
            }
            if (item.is(Type::mapped_item)) {
                node.usages.push_back(mapped_usage(item, representation, waiting));
            } else if (kind == ItemKind::unsupported) {
                item.refuse_as_unknown();
            } else if (kind != ItemKind::other && used_items_.emplace(item.id(), id).second) {
                node.items.push_back({item.id(), units_in(representation)});
            }
        } catch (const Failure& failure) {
            losses_.push_back(Loss::of("a shape in " + entity.place().text(), failure));
        }
    });
}

void Products::read_contents(Id id, std::vector<Id>& waiting) {
    if (!finished_.insert(id).second) {
        return;
    }
    std::vector<Id>& own = nodes[id].representations;
    std::set<Id> seen(own.begin(), own.end());
    for (std::size_t i = 0; i < own.size(); ++i) {
        for (auto [link, end] = links_.equal_range(own[i]); link != end; ++link) {
            // The link may lead to another product, or to a shape that several of them share.
            const auto owner = owners_.try_emplace(link->second, id).first;
            const bool is_shared =
                owner->second == id || nodes[owner->second].representations[0] != link->second;
            if (is_shared && seen.insert(link->second).second) {
                own.push_back(link->second);
            }
        }
        for (auto [part, end] = components_.equal_range(own[i]); part != end; ++part) {
            nodes[id].usages.emplace_back(part->second).child =
                node_of(part->second.child, waiting);
        }
    }
    std::vector<Id> all = own;
    for (auto [aspect, end] = aspects_.equal_range(id); aspect != end; ++aspect) {
        all.push_back(aspect->second);
    }
    for (std::size_t i = 0; i < all.size(); ++i) {
        try {
            read_items(id, all[i], i >= own.size(), waiting);
        } catch (const Damage& damage) {
            losses_.push_back(Loss::of("shape " + file_[all[i]].place().text(), damage));
        }
    }
    // AP242 may hold a mesh beside the surfaces that it was made from.
    std::vector<Item>& items = nodes[id].items;
    const auto is_mesh = [&](const Item& item) {
        return kind_of_item(file_[item.id]) == ItemKind::tessellated;
    };
    if (std::ranges::any_of(items, [&](const Item& item) {
            return !is_mesh(item) && !file_.is(item.id, Type::geometric_set);
        })) {
        std::erase_if(items, is_mesh);
    }
}

void Products::read_usages() {
    std::set<std::pair<Id, Id>> mapped;
    for (const auto& [id, node] : nodes) {
        for (const Usage& usage : node.usages) {
            mapped.emplace(id, usage.child);
        }
    }
    for_each(Type::next_assembly_usage_occurrence, "component", [&](const Entity& entity) {
        Cursor in = entity.as(Type::product_definition_relationship).skip();
        std::string name = real_name(in.text());
        std::array ids{in.skip().reference(), in.reference()};
        for (const Id id : ids) {
            static_cast<void>(file_[id].as(Type::product_definition));
        }
        Usage usage{ids[1], glm::dmat4(1), std::move(name), aliases_[entity.id()]};
        usage.entities.push_back(entity.id());
        if (const auto placed = relationships_.find(entity.id()); placed != relationships_.end()) {
            const Entity relationship = file_[placed->second];
            const auto [first, second] = related_by(file_, relationship);
            const auto is_of = [&](Id representation, Id node) {
                const auto owner = owners_.find(representation);
                return owner != owners_.end() && owner->second == node;
            };
            usage.placement = placement_of(relationship);
            if (is_of(first, ids[0]) && is_of(second, ids[1])) {
                usage.placement = glm::inverse(usage.placement);
            }
        } else if (mapped.contains({ids[0], ids[1]})) {
            return;
        }
        nodes[ids[0]].usages.push_back(std::move(usage));
    });
}

// As the CAx Implementor Forum's practices for external references have it.
void Products::read_documents() {
    std::map<Id, std::string> names;
    for_each(Type::applied_external_identification_assignment, "file", [&](const Entity& entity) {
        Cursor in = entity.as(Type::applied_external_identification_assignment);
        const std::string name = in.text();
        std::ranges::for_each(in.skip(2).references(),
                              [&](Id document) { names[document] = name; });
    });
    const auto attach = [&](Id document, Id product) {
        const auto node = nodes.find(product);
        if (node != nodes.end() && node->second.items.empty() && node->second.usages.empty() &&
            file_.is(document, Type::document_file) && !format_of(node->second.file_name)) {
            Cursor in = file_[document].as(Type::document_file);
            for (const std::string& name : {names[document], in.text(), in.text()}) {
                std::string& chosen = node->second.file_name;
                chosen = chosen.empty() || (!format_of(chosen) && format_of(name)) ? name : chosen;
            }
        }
    };
    for_each(Type::applied_document_reference, "file", [&](const Entity& entity) {
        Cursor in = entity.as(Type::applied_document_reference);
        const Id document = in.reference();
        std::ranges::for_each(in.skip().references(),
                              [&](Id product) { attach(document, product); });
    });
    for_each(Type::product_definition_with_associated_documents, "file", [&](const Entity& entity) {
        for (const Id document :
             entity.as(Type::product_definition_with_associated_documents).references()) {
            attach(document, entity.id());
        }
    });
}

void Products::find_roots() {
    std::set<Id> used;
    for (const auto& [id, node] : nodes) {
        std::ranges::for_each(node.usages, [&](const Usage& usage) { used.insert(usage.child); });
    }
    for (const auto& [id, node] : nodes) {
        if (!used.contains(id)) {
            roots.push_back(id);
        }
    }
    for (const Type type : {Type::manifold_solid_brep, Type::shell_based_surface_model}) {
        for (const Id id : file_.all(type)) {
            const auto user = used_items_.lower_bound({id, 0});
            if (user == used_items_.end() || user->first != id) {
                strays.push_back(id);
            }
        }
    }
}

}  // namespace patchloom::cad::step
