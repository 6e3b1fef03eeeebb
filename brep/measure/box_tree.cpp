#include "brep/measure/box_tree.h"

namespace unmill {

struct BoxTree::Item {
    Eigen::Array3f centre;  ///< It only chooses where to divide, so it need not be exact.
    std::uint32_t index;
};

BoxTree::BoxTree(const std::vector<Box>& boxes) {
    std::vector<Item> items;
    items.reserve(boxes.size());
    for (std::uint32_t i = 0; i < boxes.size(); ++i) {
        if (boxes[i].isEmpty()) continue;
        const auto bounded = [](const Vec3& corner) { return Vec3(corner.cwiseMax(-1e30).cwiseMin(1e30)); };
        items.push_back({(bounded(boxes[i].min()) + bounded(boxes[i].max())).cast<float>(), i});
    }
    nodes_.reserve(2 * items.size());
    if (!items.empty()) build(boxes, items.data(), items.data() + items.size());
}

void BoxTree::build(const std::vector<Box>& boxes, Item* first, Item* last) {
    const std::size_t index = nodes_.size();
    nodes_.push_back({boxes[first->index], 0, first->index});
    if (last - first > 1) {
        Eigen::Array3f low = first->centre, high = low;
        for (const Item* item = first; item != last; ++item) {
            low = low.min(item->centre);
            high = high.max(item->centre);
        }
        int axis = 0;
        (high - low).maxCoeff(&axis);
        Item* middle = first + (last - first) / 2;
        std::ranges::nth_element(first, middle, last, {},
                                 [&](const Item& item) { return item.centre[axis]; });
        build(boxes, first, middle);
        const std::size_t second = nodes_.size();
        build(boxes, middle, last);
        nodes_[index].box = nodes_[index + 1].box.merged(nodes_[second].box);
    }
    nodes_[index].after = static_cast<std::uint32_t>(nodes_.size());
}

}  // namespace unmill
