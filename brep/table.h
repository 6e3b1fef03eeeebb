#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <utility>
#include <vector>

#include "brep/id.h"

namespace unmill {

/// The ids whose flag is set. Written out because clang-tidy 14 cannot parse the views of libstdc++ 12.
template <class Key>
class LiveIds {
public:
    explicit LiveIds(const std::vector<std::uint8_t>& alive) : alive_(&alive), end_(alive.size()) {
        skip_dead();
    }

    LiveIds begin() const { return *this; }
    std::default_sentinel_t end() const { return {}; }
    Key operator*() const { return Key(index_); }
    bool operator==(std::default_sentinel_t /*end*/) const { return index_ == end_; }
    LiveIds& operator++() {
        ++index_;
        skip_dead();
        return *this;
    }

private:
    void skip_dead() {
        while (index_ < end_ && (*alive_)[index_] == 0) ++index_;
    }

    const std::vector<std::uint8_t>* alive_;
    std::size_t index_ = 0, end_;
};

/// The ids of a circular list, from `first` round to the one before it. `step` gives an id's successor.
template <class Key, class Step>
class Ring {
public:
    Ring(Key first, Step step) : first_(first), current_(first), step_(step) {}

    Ring begin() const { return *this; }
    std::default_sentinel_t end() const { return {}; }
    Key operator*() const { return current_; }
    bool operator==(std::default_sentinel_t /*end*/) const { return !current_; }
    Ring& operator++() {
        current_ = step_(current_);
        if (current_ == first_) current_ = Key();
        return *this;
    }

private:
    Key first_, current_;
    Step step_;
};

/// A copy of one of the ranges above, for algorithms, or to change the structure while going through it.
template <class Range>
auto to_vector(const Range& range) {
    std::vector<decltype(*range.begin())> ids;
    for (const auto id : range) ids.push_back(id);
    return ids;
}

/// Rows named by typed ids, with a journal that can undo changes at the cost of what they touched.
/// An id is never given out twice, so ids and side arrays stay good across changes.
template <class Row, class Key = Id<Row>>
class Table {
public:
    /// The state to which `roll_back` returns.
    struct Mark {
        std::size_t rows = 0, live = 0, changes = 0;
    };

    const Row& operator[](Key id) const { return rows_[id.index()]; }
    bool contains(Key id) const { return id.index() < rows_.size() && alive_[id.index()] != 0; }
    std::size_t size() const { return live_; }
    /// One more than the highest index in use: the size of a side array.
    std::size_t capacity() const { return rows_.size(); }

    /// The live ids, in order. Rows may be removed on the way; those added on the way are not visited.
    LiveIds<Key> ids() const { return LiveIds<Key>(alive_); }

    void reserve(std::size_t rows) {
        rows_.reserve(rows);
        alive_.reserve(rows);
    }
    Key add(Row row) {
        rows_.push_back(std::move(row));
        alive_.push_back(1);
        ++live_;
        return Key(rows_.size() - 1);
    }
    /// The reference is good until the next `add`.
    Row& edit(Key id) {
        if (open_marks_ > 0) journal_.push_back({id, rows_[id.index()]});
        return rows_[id.index()];
    }
    void remove(Key id) {
        edit(id);
        alive_[id.index()] = 0;
        --live_;
    }

    /// Marks nest. Each is closed by one call of `commit` or `roll_back`, the newest first.
    Mark mark() {
        ++open_marks_;
        return {rows_.size(), live_, journal_.size()};
    }
    void commit() {
        if (--open_marks_ == 0) journal_.clear();
    }
    void roll_back(const Mark& mark) {
        for (; journal_.size() > mark.changes; journal_.pop_back()) {
            auto& [id, before] = journal_.back();
            rows_[id.index()] = std::move(before);
            alive_[id.index()] = 1;
        }
        rows_.erase(rows_.begin() + static_cast<std::ptrdiff_t>(mark.rows), rows_.end());
        alive_.resize(mark.rows);
        live_ = mark.live;
        --open_marks_;
    }
    /// The live rows that were added or edited since `mark`; some may be listed more than once.
    std::vector<Key> touched_since(const Mark& mark) const {
        std::vector<Key> touched;
        for (std::size_t i = mark.changes; i < journal_.size(); ++i)
            if (contains(journal_[i].first)) touched.push_back(journal_[i].first);
        for (std::size_t i = mark.rows; i < rows_.size(); ++i)
            if (alive_[i] != 0) touched.push_back(Key(i));
        return touched;
    }

private:
    std::vector<Row> rows_;
    std::vector<std::uint8_t> alive_;
    std::vector<std::pair<Key, Row>> journal_;
    std::size_t live_ = 0;
    int open_marks_ = 0;
};

}  // namespace unmill
