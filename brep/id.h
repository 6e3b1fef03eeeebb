#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace unmill {

/// An index into the array of `Entity`. A default id names nothing, and tests false.
template <class Entity>
class Id {
public:
    constexpr Id() = default;
    constexpr explicit Id(std::size_t index) : index_(static_cast<std::uint32_t>(index)) {}

    constexpr std::uint32_t index() const { return index_; }
    constexpr explicit operator bool() const { return index_ != none; }
    constexpr auto operator<=>(const Id&) const = default;

private:
    static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();
    std::uint32_t index_ = none;
};

/// Data about entities, kept beside them: a vector that only one type of id can index.
template <class Key, class Value>
class SideArray {
public:
    SideArray() = default;
    explicit SideArray(std::size_t size, const Value& value = Value()) : values_(size, value) {}

    decltype(auto) operator[](Key id) { return values_[id.index()]; }
    decltype(auto) operator[](Key id) const { return values_[id.index()]; }
    std::size_t size() const { return values_.size(); }
    void resize(std::size_t size, const Value& value = Value()) { values_.resize(size, value); }
    auto begin() const { return values_.begin(); }
    auto end() const { return values_.end(); }
    bool operator==(const SideArray&) const = default;

private:
    std::vector<Value> values_;
};

}  // namespace unmill
