#include "brep/measure/box_tree.h"

namespace unmill {

BoxTree::BoxTree(const std::vector<Box>& boxes) {
    std::vector<std::uint32_t> items;
    items.reserve(boxes.size());
    for (std::uint32_t i = 0; i < boxes.size(); ++i)
        if (!boxes[i].isEmpty()) items.push_back(i);
    nodes_.reserve(2 * items.size());
    if (!items.empty()) build(boxes, items.data(), items.data() + items.size());
}

void BoxTree::build(const std::vector<Box>& boxes, std::uint32_t* first, std::uint32_t* last) {
    Box all, centres;
    for (const std::uint32_t* item = first; item != last; ++item) {
        all.extend(boxes[*item]);
        centres.extend(boxes[*item].center());
    }
    const std::size_t index = nodes_.size();
    nodes_.push_back({all, 0, *first});
    if (last - first > 1) {
        int axis = 0;
        centres.sizes().maxCoeff(&axis);
        std::uint32_t* middle = first + (last - first) / 2;
        std::ranges::nth_element(first, middle, last, {}, [&](std::uint32_t item) {
            return boxes[item].min()[axis] + boxes[item].max()[axis];
        });
        build(boxes, first, middle);
        build(boxes, middle, last);
    }
    nodes_[index].after = static_cast<std::uint32_t>(nodes_.size());
}

}  // namespace unmill
