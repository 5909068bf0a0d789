#pragma once

#include <map>
#include <set>

#include "cad/step/shapes.hpp"

namespace patchloom::cad::step {

/// One use of a product or a representation within another.
struct Usage {
    Id child;
    glm::dmat4 placement{1};
    std::string name{};
    std::vector<Id> entities{};  ///< All that describe it, any of which a style may name.
};

/// A product definition, or a representation that belongs to none.
struct Node {
    std::string name{};
    std::vector<Item> items{};
    std::vector<Usage> usages{};
    std::vector<Id> representations{};
    std::string file_name{};  ///< Of another file that holds its shape.
};

/// The product structure of ISO 10303-44, with the shapes that part 43 ties to it.
class Products {
public:
    /// What is broken is added to `losses`.
    Products(const File& file, std::vector<Loss>& losses);

    std::map<Id, Node> nodes;
    std::vector<Id> roots;
    std::vector<Id> strays;  ///< Solids and shells that no node holds.

private:
    void for_each(Type type, std::string_view what, const std::function<void(const Entity&)>& read);
    void read_products();
    void read_shape_definitions();
    void read_relationships();
    void read_contents(Id id, std::vector<Id>& waiting);
    void read_items(Id id, Id representation, bool is_aspect, std::vector<Id>& waiting);
    void read_usages();
    void read_documents();
    void find_roots();

    const Units& units_in(Id representation);
    bool holds(Id representation, Id item);
    Id node_of(Id representation, std::vector<Id>& waiting);
    Usage mapped_usage(const Entity& mapped, Id holder, std::vector<Id>& waiting);

    /// From the first representation's space to the second's.
    glm::dmat4 placement_of(const Entity& relationship);

    const File& file_;
    std::vector<Loss>& losses_;
    std::map<Id, Id> owners_;              // The node of each representation.
    std::multimap<Id, Id> links_;          // Representations that are one shape, both ways.
    std::multimap<Id, Id> aspects_;        // From a product to the representations of its features.
    std::multimap<Id, Usage> components_;  // Representations placed in one, without products.
    std::map<Id, Id> relationships_;       // What places each usage occurrence.
    std::map<Id, std::vector<Id>> aliases_;  // All else that stands for it.
    std::map<Id, Units> units_;
    std::map<Id, std::set<Id>> placements_;   // The items of a representation, once asked for.
    std::set<std::pair<Id, Id>> used_items_;  // Each with its node.
    std::set<Id> finished_;
};

}  // namespace patchloom::cad::step
