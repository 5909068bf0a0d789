// Values as bytes, and back. A type takes part by an overload of pass(Archive&, Type&) that lists
// its members, and that one list serves both directions. Members go one by one, with no padding, so
// the bytes do not depend on the compiler. Reading checks only that there are enough of them.
#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <glm/mat4x4.hpp>

#include "core/failure.hpp"

namespace patchloom {

static_assert(std::endian::native == std::endian::little);

class Archive {
public:
    /// For writing, which changes none of the values that are passed.
    Archive() = default;

    /// For reading. `if_short` is the message for bytes that end too soon.
    Archive(std::string_view bytes, std::string_view if_short)
        : rest_(bytes), if_short_(if_short), is_reading_(true) {}

    [[nodiscard]] bool is_reading() const { return is_reading_; }
    [[nodiscard]] std::string& written() { return written_; }

    template <class... Members>
    void operator()(Members&... members) {
        (pass(*this, members), ...);
    }

    void pass_bytes(void* bytes, std::size_t count) {
        expect(count);
        if (!is_reading_) {
            written_.append(static_cast<const char*>(bytes), count);
        } else if (count > 0) {
            std::memcpy(bytes, rest_.data(), count);
            rest_.remove_prefix(count);
        }
    }

    void expect(std::uint64_t bytes) const {
        if (is_reading_ && bytes > rest_.size()) {
            fail(ErrorCode::invalid_input, "{}", if_short_);
        }
    }

    /// An object is passed when it is first met, and is known by its number after that. `blank`
    /// makes one to read into.
    template <class T, class Blank>
    void pass_shared(std::shared_ptr<const T>& object, const Blank& blank) {
        std::uint64_t number =
            is_reading_ ? 0 : numbers_.try_emplace(object.get(), objects_.size()).first->second;
        pass_bytes(&number, sizeof number);
        if (number >= objects_.size()) {
            const std::shared_ptr<T> own =
                is_reading_ ? std::make_shared<T>(blank()) : std::const_pointer_cast<T>(object);
            number = objects_.size();
            objects_.push_back(own);
            (*this)(*own);
        }
        if (is_reading_) {
            object = std::static_pointer_cast<const T>(objects_[number]);
        }
    }

private:
    std::string written_;
    std::string_view rest_;
    std::string_view if_short_;
    bool is_reading_ = false;
    std::vector<std::shared_ptr<const void>> objects_{nullptr};
    std::map<const void*, std::uint64_t> numbers_{{nullptr, 0}};
};

/// Its bytes are its value, so a list of them can be copied at once.
template <class T>
concept Packed = std::is_arithmetic_v<T> || std::is_enum_v<T> || requires {
    T::length();
};

template <Packed T>
void pass(Archive& archive, T& value) {
    archive.pass_bytes(&value, sizeof value);
}

template <class T, std::size_t Count>
void pass(Archive& archive, std::array<T, Count>& items) {
    for (T& item : items) {
        archive(item);
    }
}

template <class List>
requires requires(List list) {
    list.resize(0);
}
void pass(Archive& archive, List& list) {
    std::uint64_t size = list.size();
    archive(size);
    if (archive.is_reading()) {
        archive.expect(size);
        list.resize(size);
    }
    if constexpr (Packed<typename List::value_type>) {
        archive.pass_bytes(list.data(), size * sizeof list[0]);
    } else {
        for (auto& item : list) {
            archive(item);
        }
    }
}

template <class T>
void pass(Archive& archive, std::optional<T>& value) {
    bool is_there = value.has_value();
    archive(is_there);
    if (is_there) {
        archive(value ? *value : value.emplace());
    }
}

template <class T>
void pass(Archive& archive, std::shared_ptr<const T>& object) {
    archive.pass_shared(object, [] { return T(); });
}

}  // namespace patchloom
