#include "cad/step/schema.hpp"

#include <algorithm>
#include <array>

namespace patchloom::cad::step {
namespace {

struct TypeRow {
    std::string_view name;
    Type supertype;
    int attributes;
};

#define PATCHLOOM_STEP_ROW(name, supertype, attributes) TypeRow{#name, Type::supertype, attributes},
constexpr TypeRow type_rows[]{PATCHLOOM_STEP_TYPES(PATCHLOOM_STEP_ROW)};  // NOLINT(*-c-arrays)
#undef PATCHLOOM_STEP_ROW

static_assert(std::size(type_rows) == static_cast<std::size_t>(last_type) + 1);

constexpr const TypeRow& row_of(Type type) {
    return type_rows[static_cast<std::size_t>(type)];
}

constexpr std::size_t slot_count = 1024;

/// Three letters and the length part these names well enough, and spare reading the rest.
constexpr std::size_t slot_of(std::string_view name) {
    const auto letter = [&](std::size_t i) { return static_cast<std::size_t>(name[i] & 0x1F); };
    return (name.size() * 37 + letter(0) * 101 + letter(name.size() / 2) * 7 +
            letter(name.size() - 1) * 263) %
           slot_count;
}

constexpr std::array<Type, slot_count> type_slots = [] {
    std::array<Type, slot_count> slots{};
    for (std::size_t i = 1; i < std::size(type_rows); ++i) {
        std::size_t slot = slot_of(type_rows[i].name);
        while (slots[slot] != Type::unknown) {
            slot = (slot + 1) % slot_count;
        }
        slots[slot] = static_cast<Type>(i);
    }
    return slots;
}();

bool is_same_name(std::string_view a, std::string_view b) {
    unsigned differences = 0;
    for (std::size_t i = 0; i < a.size() && a.size() == b.size(); ++i) {
        differences |= static_cast<unsigned char>(a[i] ^ b[i]);
    }
    return a.size() == b.size() && (differences & ~0x20U) == 0;
}

}  // namespace

Type type_named(std::string_view name) {
    if (name.empty()) {
        return Type::unknown;
    }
    for (std::size_t slot = slot_of(name); type_slots[slot] != Type::unknown;
         slot = (slot + 1) % slot_count) {
        if (is_same_name(name, row_of(type_slots[slot]).name)) {
            return type_slots[slot];
        }
    }
    const std::string_view shape = name_of(Type::shape_representation);
    const bool is_shape = (name.size() > shape.size() &&
                           is_same_name(name.substr(name.size() - shape.size()), shape)) ||
                          is_same_name(name, "shape_representation_with_parameters");
    return is_shape ? Type::shape_representation : Type::unknown;
}

std::string_view name_of(Type type) {
    return row_of(type).name;
}

bool is_a(Type type, Type base) {
    while (type > base && type <= last_type) {
        type = row_of(type).supertype;
    }
    return type == base;
}

int inherited_attributes(Type type) {
    int count = 0;
    while (type != Type::unknown) {
        type = row_of(type).supertype;
        count += row_of(type).attributes;
    }
    return count;
}

}  // namespace patchloom::cad::step
