#include "views/comparison/inventory.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "brep/overloaded.h"
#include "views/rank.h"
#include "views/view.h"

namespace unmill::comparison {
namespace {

Item item_of(const Feature& feature, Family family) {
    Item item;
    item.own_id = feature.id;
    item.type = name_of(feature.type);
    item.frame = feature.frame;
    item.faces = feature.faces;
    item.recognised = std::make_shared<const Feature>(feature);
    item.family = family;
    item.in_manufacturing = family == Family::cut;
    for_each_parameter(feature.parameters, [&](std::string_view name, const ParameterValue& value) {
        item.parameters.emplace_back(
            name, std::visit(Overloaded{[](std::string_view word) { return Value(std::string(word)); },
                                        [](auto number) { return Value(number); }},
                             value));
    });
    int number = 0;
    for (const Segment& segment : feature.parameters.segments) {
        item.details.emplace_back(fmt::format("segments.{}.diameter", ++number), segment.diameter);
        item.details.emplace_back(fmt::format("segments.{}.length", number), segment.length);
    }
    return item;
}

/// The stock's frame, with its axes renamed after the nearest of `axes`. A bar keeps its z.
Frame frame_like(const Stock& stock, const Frame& axes) {
    const auto nearest = [&](const Vec3& direction) {
        const Vec3 local = stock.frame.local_direction(direction);
        int axis = 0;
        local.cwiseAbs().maxCoeff(&axis);
        return stock.frame.world_direction(std::copysign(1.0, local[axis]) * Vec3::Unit(axis));
    };
    const Vec3 z = stock.shape == StockShape::cylinder ? stock.frame.z : nearest(axes.z);
    return Frame::from(stock.frame.origin, z, nearest(across(axes.x, z)));
}

Item root_of(Family family, Faces faces, StockShape shape, const Frame& frame, const Vec3& size) {
    Item root;
    root.own_id = root.type = family == Family::blank ? "blank" : "base";
    root.frame = frame;
    root.faces = std::move(faces);
    root.family = family;
    root.is_declared = true;
    root.in_design = family == Family::base;
    root.in_manufacturing = family == Family::blank;
    root.parameters = shape == StockShape::cylinder
                          ? Values{{"diameter", std::max(size.x(), size.y())}, {"length", size.z()}}
                          : Values{{"length", size.x()}, {"width", size.y()}, {"height", size.z()}};
    return root;
}

Item blank_of(const Recognition& recognition, const Frame& frame) {
    const Stock& stock = recognition.stock;
    const Vec3 size = frame.local_direction(stock.frame.world_direction(stock.size)).cwiseAbs();
    Item blank = root_of(Family::blank, recognition.stock_faces, stock.shape, frame, size);
    blank.parameters.emplace(blank.parameters.begin(), "shape", std::string(name_of(stock.shape)));
    return blank;
}

/// It has the faces of the root region that are no feature's in the design view, and are explained.
Item base_of(const Skin& skin, const Recognition& recognition, const View& design,
             const std::set<std::string>& designed, Frame frame) {
    Faces faces = design.regions.front().faces;
    const Box box = faces.empty() ? Box(Vec3::Zero()) : box_of(skin, faces, frame);
    std::set<FaceId> others(recognition.unexplained.begin(), recognition.unexplained.end());
    for (const Feature& feature : recognition.features)
        if (designed.contains(feature.id)) others.insert(feature.faces.begin(), feature.faces.end());
    std::erase_if(faces, [&](FaceId face) { return others.contains(face); });
    frame.origin = frame.world(box.center());
    return root_of(Family::base, std::move(faces), recognition.stock.shape, frame, box.sizes());
}

void measure(Items& items, const Skin& skin) {
    for (Item& item : items) {
        for (const FaceId face : item.faces) item.box.extend(skin.part().query()[face].box());
        if (item.faces.empty()) item.box.extend(item.frame.origin);
    }
}

/// The indices of the model's features on whose faces each face lies.
SideArray<FaceId, std::set<std::size_t>> makers_of(const Solid& solid, const Version& version) {
    std::map<std::string, std::size_t> indices;
    for (const design::FeatureState& feature : version.features) indices.emplace(feature.id, indices.size());
    SideArray<FaceId, std::set<std::size_t>> makers(solid.all<Face>().capacity());
    for (const FaceId face : solid.faces())
        for (const EntityNumber number : solid.sources(face))
            for (std::string name : version.face_names.at(number - 1)) {
                while (!indices.contains(name) && name.find('.') != std::string::npos)
                    name.erase(name.rfind('.'));
                if (indices.contains(name)) makers[face].insert(indices.at(name));
            }
    return makers;
}

/// The side of a boss is also that of a step beside it, which is no reason to give the step its name.
bool can_make(const design::FeatureState& maker, const Item& item) {
    return maker.type == item.type || maker.is_additive == (item.family != Family::cut);
}

}  // namespace

Inventory inventory_of(const Skin& skin, const Frame& axes) {
    Inventory inventory{recognize(skin.solid()), {}};
    const Recognition& recognition = inventory.recognition;
    const View design = view_of(skin.solid(), recognition, design_policy());
    std::set<std::string> designed;
    for (const ViewRegion& region : design.regions)
        designed.insert(region.features.begin(), region.features.end());

    const Frame frame = frame_like(recognition.stock, axes);
    Items& items = inventory.items;
    items = {blank_of(recognition, frame), base_of(skin, recognition, design, designed, frame)};
    for (const Feature& feature : recognition.features)
        items.emplace_back(item_of(feature, Family::cut)).in_design = designed.contains(feature.id);
    for (const Feature& feature : design.features)
        items.emplace_back(item_of(feature, Family::protrusion)).in_design = true;
    measure(items, skin);
    return inventory;
}

Inventory carried_over(Inventory inventory, const Fits& fits) {
    const auto carry = [&](Faces& faces) { faces = partners_of(faces, fits); };
    for (Item& item : inventory.items) carry(item.faces);
    for (Feature& feature : inventory.recognition.features) carry(feature.faces);
    carry(inventory.recognition.stock_faces);
    carry(inventory.recognition.unexplained);
    return inventory;
}

void name_after_model(Items& items, const Skin& skin, const Version& version) {
    if (!version.is_model()) return;
    const auto makers = makers_of(skin.solid(), version);
    for (Item& item : items) {
        if (item.family == Family::blank) continue;
        std::map<std::size_t, double> areas;
        double whole = 0;
        for (const FaceId face : item.faces) {
            whole += skin.part().area(face);
            for (const std::size_t maker : makers[face])
                if (can_make(version.features[maker], item)) areas[maker] += skin.part().area(face);
        }
        const auto most =
            std::ranges::max_element(areas, {}, [](const auto& entry) { return rank_of(entry.second); });
        if (most != areas.end() && 2 * most->second > whole) item.model_id = version.features[most->first].id;
    }
}

Items model_items_of(const Skin& skin, const Version& version, const Transform& motion) {
    Items items;
    for (const design::FeatureState& feature : version.features) {
        Item& item = items.emplace_back();
        item.model_id = feature.id;
        item.type = feature.type.empty() ? feature.class_name : feature.type;
        item.parameters.emplace_back("class", feature.class_name);
        item.parameters.insert(item.parameters.end(), feature.parameters.begin(), feature.parameters.end());
        item.frame = transformed(Frame::from(Vec3(feature.origin.data()), Vec3(feature.z_axis.data()),
                                             Vec3(feature.x_axis.data())),
                                 motion);
        item.family = feature.is_additive ? Family::protrusion : Family::cut;
        item.in_design = item.is_declared = true;
    }
    const auto makers = makers_of(skin.solid(), version);
    for (const FaceId face : skin.solid().faces())
        for (const std::size_t maker : makers[face]) items[maker].faces.push_back(face);
    measure(items, skin);
    // A blend has no pose of its own, but goes with its edges.
    for (Item& item : items)
        if (item.type == name_of(FeatureType::chamfer) || item.type == name_of(FeatureType::fillet))
            item.frame = {box_of(skin, item.faces, {}).center()};
    return items;
}

Box box_of(const Skin& skin, const Faces& faces, const Frame& frame) {
    Box box(Vec3::Zero());
    for (int axis = 0; axis < 3 && !faces.empty(); ++axis) {
        const Vec3 direction = frame.world_direction(Vec3::Unit(axis));
        const Interval extent = skin.part().extent(faces, direction);
        box.min()[axis] = extent.low - direction.dot(frame.origin);
        box.max()[axis] = extent.high - direction.dot(frame.origin);
    }
    return box;
}

}  // namespace unmill::comparison
