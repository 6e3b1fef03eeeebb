#include "brep/cells/box_index.h"

#include <doctest/doctest.h>

#include <map>
#include <random>

namespace unmill::cellular {
namespace {

TEST_CASE("an index finds just the boxes that meet one, whether it is small or has grown") {
    std::mt19937 random(5);
    // So far out, and so close together, that single precision cannot tell neighbours apart.
    const auto step = [&] { return 1e-3 * static_cast<double>(random() % 12); };
    const auto any_box = [&] {
        const Vec3 low = Vec3::Constant(1e5) + Vec3{step(), step(), step()};
        return Box(low, low + Vec3{step(), step(), step()} / 4);
    };
    BoxIndex index;
    std::map<BoxIndex::Key, Box> boxes;
    const auto check = [&] {
        const Box asked = any_box();
        std::vector<BoxIndex::Key> expected;
        for (const auto& entry : boxes)
            if (entry.second.intersects(asked)) expected.push_back(entry.first);
        CHECK(index.meeting(asked) == expected);
    };
    for (BoxIndex::Key key = 0; key < 4000; ++key) {
        index.insert(boxes[key] = any_box(), key);
        if (const auto old = boxes.lower_bound(random() % (key + 1)); random() % 3 != 0) {
            index.erase(old->second, old->first);
            boxes.erase(old);
        }
        if (key % 40 != 0) continue;
        index.commit();
        index.insert(any_box(), key + 1);
        if (!boxes.empty()) index.erase(boxes.begin()->second, boxes.begin()->first);
        index.roll_back();
        check();
    }
    CHECK(boxes.size() > 1200);
}

}  // namespace
}  // namespace unmill::cellular
