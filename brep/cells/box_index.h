#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "brep/geometry/space.h"

namespace unmill::cellular {

/// Keys by their boxes, in an R-tree, with a journal of the changes since the last `commit`.
class BoxIndex {
public:
    using Key = std::uint64_t;

    BoxIndex();
    BoxIndex(const BoxIndex& other);
    BoxIndex& operator=(const BoxIndex&) = delete;
    ~BoxIndex();

    void insert(const Box& box, Key key);
    /// `box` must be the one that `key` was inserted with.
    void erase(const Box& box, Key key);
    /// In ascending order.
    std::vector<Key> meeting(const Box& box) const;

    void commit() { journal_.clear(); }
    void roll_back();

private:
    struct Tree;
    struct Change {
        Box box;
        Key key;
        bool inserted;
    };

    std::unique_ptr<Tree> tree_;
    std::vector<Change> journal_;
};

}  // namespace unmill::cellular
