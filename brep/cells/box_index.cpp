#include "brep/cells/box_index.h"

// Boost 1.74's geometry includes a header that it has itself deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/covered_by.hpp>
#include <boost/geometry/algorithms/equals.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace unmill::cellular {
namespace {

namespace geometry = boost::geometry;

using Point = geometry::model::point<double, 3, geometry::cs::cartesian>;
using Bounds = geometry::model::box<Point>;
using Entry = std::pair<Bounds, BoxIndex::Key>;

Bounds bounds_of(const Box& box) {
    return {{box.min().x(), box.min().y(), box.min().z()}, {box.max().x(), box.max().y(), box.max().z()}};
}

}  // namespace

struct BoxIndex::Tree : geometry::index::rtree<Entry, geometry::index::linear<16>> {};

BoxIndex::BoxIndex() : tree_(std::make_unique<Tree>()) {}
BoxIndex::BoxIndex(const BoxIndex& other)
    : tree_(std::make_unique<Tree>(*other.tree_)), journal_(other.journal_) {}
BoxIndex::~BoxIndex() = default;

void BoxIndex::insert(const Box& box, Key key) {
    if (box.isEmpty()) return;
    tree_->insert({bounds_of(box), key});
    journal_.push_back({box, key, true});
}

void BoxIndex::erase(const Box& box, Key key) {
    if (box.isEmpty()) return;
    tree_->remove({bounds_of(box), key});
    journal_.push_back({box, key, false});
}

std::vector<BoxIndex::Key> BoxIndex::meeting(const Box& box) const {
    std::vector<Key> keys;
    if (box.isEmpty()) return keys;
    tree_->query(
        geometry::index::intersects(bounds_of(box)),
        boost::make_function_output_iterator([&](const Entry& entry) { keys.push_back(entry.second); }));
    std::ranges::sort(keys);
    return keys;
}

void BoxIndex::roll_back() {
    for (; !journal_.empty(); journal_.pop_back()) {
        const Change& change = journal_.back();
        if (change.inserted) {
            tree_->remove({bounds_of(change.box), change.key});
        } else {
            tree_->insert({bounds_of(change.box), change.key});
        }
    }
}

}  // namespace unmill::cellular
