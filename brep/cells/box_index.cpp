#include "brep/cells/box_index.h"

// Boost 1.74's geometry includes a header that it has itself deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/container/small_vector.hpp>
#include <boost/geometry/algorithms/covered_by.hpp>
#include <boost/geometry/algorithms/equals.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include <bit>
#include <optional>
#include <utility>

namespace unmill::cellular {
namespace {

namespace geometry = boost::geometry;

using Point = geometry::model::point<double, 3, geometry::cs::cartesian>;
using Bounds = geometry::model::box<Point>;
using Entry = std::pair<Bounds, BoxIndex::Key>;

Bounds bounds_of(const Box& box) {
    return {{box.min().x(), box.min().y(), box.min().z()}, {box.max().x(), box.max().y(), box.max().z()}};
}

using RTree = geometry::index::rtree<Entry, geometry::index::linear<16>>;
using Key = BoxIndex::Key;

/// Boxes that are all looked at, four at a time and in single precision. Rounding keeps their order, so it
/// loses no box that meets another.
class Shelf {
public:
    std::size_t size() const { return items_.size() - erased_; }

    void insert(const Box& box, Key key) {
        if (items_.size() % lanes == 0) rows_.emplace_back();
        items_.push_back({box, key});
        draw(items_.size() - 1);
    }

    void erase(const Box& box, Key key) {
        for (std::size_t i = items_.size(); i-- > 0;) {
            if (items_[i].key != key || items_[i].box.min() != box.min()) continue;
            items_[i].box.setEmpty();
            rows_[i / lanes].low[0][i % lanes] = std::numeric_limits<float>::quiet_NaN();
            if (++erased_ > size() + 2 * lanes) close_up();
            return;
        }
    }

    template <class Visit>
    void for_each_meeting(const Box& box, const Visit& visit) const {
        const Eigen::Vector3f low = box.min().cast<float>(), high = box.max().cast<float>();
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            const Row& row = rows_[i];
            const auto meets = (row.low[0] <= high[0]) & (row.high[0] >= low[0]) & (row.low[1] <= high[1]) &
                               (row.high[1] >= low[1]) & (row.low[2] <= high[2]) & (row.high[2] >= low[2]);
            const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(meets);
            if ((halves[0] | halves[1]) == 0) continue;
            for (std::size_t place = i * lanes; place < std::min((i + 1) * lanes, items_.size()); ++place)
                if (meets[place % lanes] != 0 && items_[place].box.intersects(box)) visit(items_[place].key);
        }
    }

    RTree tree() const {
        std::vector<Entry> entries;
        for (const Item& item : items_)
            if (!item.box.isEmpty()) entries.emplace_back(bounds_of(item.box), item.key);
        return RTree(entries);
    }

private:
    static constexpr std::size_t lanes = 4;
    using Lanes = float __attribute__((vector_size(lanes * sizeof(float))));

    struct Item {
        Box box;
        Key key;
    };
    struct Row {
        Lanes low[3] = {}, high[3] = {};  // NOLINT(*-avoid-c-arrays): a template would drop the attribute
    };

    void draw(std::size_t place) {
        Row& row = rows_[place / lanes];
        for (int axis = 0; axis < 3; ++axis) {
            row.low[axis][place % lanes] = static_cast<float>(items_[place].box.min()[axis]);
            row.high[axis][place % lanes] = static_cast<float>(items_[place].box.max()[axis]);
        }
    }

    void close_up() {
        std::erase_if(items_, [](const Item& item) { return item.box.isEmpty(); });
        erased_ = 0;
        rows_.resize((items_.size() + lanes - 1) / lanes);
        for (std::size_t place = 0; place < items_.size(); ++place) draw(place);
    }

    std::vector<Item> items_;
    std::vector<Row> rows_;
    std::size_t erased_ = 0;
};

}  // namespace

/// An R-tree pays only from about a thousand boxes, and most indexes never get so many.
struct BoxIndex::Tree {
    static constexpr std::size_t most_on_shelf = 1000;

    void insert(const Box& box, Key key) {
        if (!grown && shelf.size() == most_on_shelf) grown = std::exchange(shelf, {}).tree();
        if (!grown) return shelf.insert(box, key);
        grown->insert({bounds_of(box), key});
    }

    void erase(const Box& box, Key key) {
        if (!grown) return shelf.erase(box, key);
        grown->remove({bounds_of(box), key});
    }

    Shelf shelf;
    std::optional<RTree> grown;
};

BoxIndex::BoxIndex() : tree_(std::make_unique<Tree>()) {}
BoxIndex::BoxIndex(const BoxIndex& other)
    : tree_(std::make_unique<Tree>(*other.tree_)), journal_(other.journal_) {}
BoxIndex::~BoxIndex() = default;

void BoxIndex::insert(const Box& box, Key key) {
    if (box.isEmpty()) return;
    tree_->insert(box, key);
    journal_.push_back({box, key, true});
}

void BoxIndex::erase(const Box& box, Key key) {
    if (box.isEmpty()) return;
    tree_->erase(box, key);
    journal_.push_back({box, key, false});
}

std::vector<BoxIndex::Key> BoxIndex::meeting(const Box& box) const {
    if (box.isEmpty()) return {};
    boost::container::small_vector<Key, 256> keys;
    if (tree_->grown) {
        tree_->grown->query(
            geometry::index::intersects(bounds_of(box)),
            boost::make_function_output_iterator([&](const Entry& entry) { keys.push_back(entry.second); }));
    } else {
        tree_->shelf.for_each_meeting(box, [&](Key key) { keys.push_back(key); });
    }
    std::vector<Key> sorted(keys.begin(), keys.end());
    if (!std::ranges::is_sorted(sorted)) std::ranges::sort(sorted);
    return sorted;
}

void BoxIndex::roll_back() {
    for (; !journal_.empty(); journal_.pop_back()) {
        const Change& change = journal_.back();
        if (change.inserted) {
            tree_->erase(change.box, change.key);
        } else {
            tree_->insert(change.box, change.key);
        }
    }
}

}  // namespace unmill::cellular
