#include "recognition/finish/chains.h"
#include "recognition/part/clearance.h"

namespace unmill {
namespace {

/// All that stands on, or is sunk into, one inner loop of a face.
struct Glyph {
    Faces faces;
    Box box;            ///< Of the loop, along the part's axes.
    double height = 0;  ///< Negative where it is sunk.
    double area = 0, stroke = 0;
    bool lettered = false;  ///< It is made of thin strokes that bend or branch.

    double size() const { return box.diagonal().norm(); }
};

constexpr double deepest_share = 0.3;  // of a glyph's size

double height_over(const Part& part, FaceId ground, const Vec3& point) {
    const Vec3 foot = point_at(part.surface(ground), parameters_of(part.surface(ground), point));
    return outward_normal(part.solid(), ground, point).dot(point - foot);
}

/// Floods from the loop; gives up where it gets far from it, as through a hole to the other side.
std::optional<Glyph> glyph_on(const Part& part, FaceId ground, std::span<const Link> loop) {
    const Frame& axes = part.stock().frame;
    Glyph glyph;
    for (const Link& link : loop)
        for (const Vec3& point : part.polyline(edge_of(link.side)).points)
            glyph.box.extend(axes.local(point));
    const double reach = deepest_share * glyph.size() * 2;
    FaceSet seen{ground};
    for (const Link& link : loop)
        if (seen.insert(link.face).second) glyph.faces.push_back(link.face);
    for (std::size_t i = 0; i < glyph.faces.size(); ++i) {
        const FaceId face = glyph.faces[i];
        if (std::ranges::any_of(part.points(face), [&](const Vec3& point) {
                return glyph.box.squaredExteriorDistance(axes.local(point)) > reach * reach;
            }))
            return std::nullopt;
        for (const Link& link : part.links(face)) {
            if (link.face == ground &&
                part.solid()[twin(link.side)].loop != part.solid()[loop.front().side].loop)
                return std::nullopt;
            if (seen.insert(link.face).second) glyph.faces.push_back(link.face);
        }
    }

    // The stroke is the face that lies furthest from the ground and parallel to it.
    double perimeter = 0;
    int reflex_corners = 0;
    const Vec3 up = outward_normal(part.solid(), ground, part.sample(glyph.faces.front()).origin);
    for (const FaceId face : glyph.faces) {
        if (part.normal(face).dot(up) < 0.9) continue;
        const double height = height_over(part, ground, part.sample(face).origin);
        if (std::abs(height) <= part.margin()) {
            reflex_corners += 2;  // the counter of an O
            continue;
        }
        if (glyph.area > 0 && std::abs(height - glyph.height) > part.margin()) return std::nullopt;
        glyph.height = height;
        glyph.area += part.area(face);
        for (const Link& link : part.links(face)) perimeter += part.length(edge_of(link.side));
    }
    if (glyph.area == 0) return std::nullopt;
    const Bend outwards = glyph.height < 0 ? Bend::convex : Bend::concave;
    for (const Link& link : loop) {
        reflex_corners += part.bend(link.face) == outwards ? 1 : 0;
        const Link& next = &link == &loop.back() ? loop.front() : *(&link + 1);
        const Vec3 turn =
            along(part.solid(), link.side, 1).direction.cross(along(part.solid(), next.side, 0).direction);
        reflex_corners += turn.dot(up) > 10 * Tolerance::tangency ? 1 : 0;
    }
    glyph.stroke = 2 * glyph.area / perimeter;
    constexpr double boldest = 0.22, tallest_for_stroke = 4;
    glyph.lettered =
        reflex_corners > 0 && glyph.stroke < boldest * glyph.size() &&
        std::abs(glyph.height) < std::min(deepest_share * glyph.size(), tallest_for_stroke * glyph.stroke);
    return glyph;
}

/// On a curved face with several loops, none is known to be.
bool is_outer_loop(const Part& part, FaceId face, std::span<const Link> loop) {
    if (!part.is_plane(face))
        return loop.size() == part.links(face).size() && !part.query()[face].chart().closes_above();
    return area_within(part, loop, part.sample(face).origin).dot(part.normal(face)) > 0;
}

std::vector<Glyph> glyphs_on(const Part& part, FaceId ground, bool round_ones) {
    const Solid& solid = part.solid();
    const std::span<const Link> links = part.links(ground);
    std::vector<Glyph> glyphs;
    for (auto first = links.begin(), last = first; first != links.end(); first = last) {
        last = std::find_if(first, links.end(), [&](const Link& link) {
            return solid[link.side].loop != solid[first->side].loop;
        });
        const bool round =
            last - first == 1 && std::holds_alternative<Circle>(solid.curve_of(edge_of(first->side)));
        if (round != round_ones || is_outer_loop(part, ground, {first, last})) continue;
        if (std::optional<Glyph> glyph = glyph_on(part, ground, {first, last}))
            glyphs.push_back(std::move(*glyph));
    }
    return glyphs;
}

/// Words are several glyphs that differ; a logo may be one, if it is intricate and very shallow.
bool is_writing(const Part& part, const std::vector<Glyph>& glyphs) {
    constexpr std::size_t faces_of_a_logo = 30;
    constexpr double deepest_of_stock = 0.05, logo_depth_share = 0.06;
    const Glyph& first = glyphs.front();
    if (std::abs(first.height) > deepest_of_stock * part.stock().size.norm()) return false;
    const auto lettered = static_cast<std::size_t>(std::ranges::count_if(glyphs, &Glyph::lettered));
    const auto differs = [&](const Glyph& other) {
        return other.lettered && std::abs(other.area - first.area) > Tolerance::tangency * first.area;
    };
    if (3 * lettered >= glyphs.size() && std::ranges::any_of(glyphs, differs)) return true;
    const auto is_intricate = [&](const Glyph& glyph) {
        return glyph.lettered && glyph.faces.size() >= faces_of_a_logo &&
               std::abs(glyph.height) < logo_depth_share * glyph.size() &&
               std::ranges::any_of(glyph.faces,
                                   [&](FaceId face) { return !is_analytic(part.surface(face)); });
    };
    return std::ranges::any_of(glyphs, is_intricate);
}

/// Moves from `others` to `cluster` the glyphs of its height that lie near it.
void gather(const Part& part, std::vector<Glyph>& cluster, std::vector<Glyph>& others, double largest_share) {
    for (std::size_t i = 0; i < cluster.size(); ++i) {
        const double size = cluster[i].size(), height = cluster[i].height;
        const Box box = cluster[i].box;
        const auto beside = std::stable_partition(others.begin(), others.end(), [&](const Glyph& other) {
            return std::abs(other.height - height) > part.margin() || other.size() > largest_share * size ||
                   box.exteriorDistance(other.box) > std::max(size, other.size());
        });
        std::move(beside, others.end(), std::back_inserter(cluster));
        others.erase(beside, others.end());
    }
}

Feature describe(const Part& part, FaceId ground, const std::vector<Glyph>& glyphs) {
    Faces faces;
    Box box;
    double area = 0;
    for (const Glyph& glyph : glyphs) {
        std::ranges::copy_if(glyph.faces, std::back_inserter(faces),
                             [&](FaceId face) { return !part.is_stock(face); });
        box.extend(glyph.box);
        area += glyph.area;
    }
    const Vec3 centre = part.stock().frame.world(box.center()),
               up = outward_normal(part.solid(), ground, centre);
    Feature marking;
    marking.type = FeatureType::marking;
    marking.faces = std::move(faces);
    Vec3 sizes = box.sizes();
    std::sort(sizes.begin(), sizes.end());
    marking.parameters.length = sizes[2];
    marking.parameters.width = sizes[1];
    const double height = glyphs.front().height;
    (height < 0 ? marking.parameters.depth : marking.parameters.height) = std::abs(height);
    marking.frame = Frame::from(centre, up, axis_across(part, up));
    marking.volume = std::abs(height) * (height < 0 ? area : std::max(0.0, sizes[1] * sizes[2] - area));
    marking.largest_cutter = std::ranges::min_element(glyphs, {}, &Glyph::stroke)->stroke;
    if (!part.query().is_blocked({centre + (std::abs(height) + sizes[0] + part.margin()) * up, up}))
        marking.access = {-up};
    return marking;
}

}  // namespace

Features find_markings(const Part& part, const Faces& /*left*/) {
    Features markings;
    for (const FaceId ground : part.faces()) {
        const LoopId loop = part.solid()[ground].loop;
        constexpr std::size_t fewest_edges = 12;  // of a border and two letters
        if (!loop || part.solid()[loop].next == loop || part.links(ground).size() < fewest_edges) continue;
        std::vector<Glyph> glyphs = glyphs_on(part, ground, false);
        std::ranges::stable_sort(glyphs, {},
                                 [&](const Glyph& glyph) { return std::pair(glyph.lettered, glyph.area); });
        while (!glyphs.empty() && glyphs.back().lettered) {
            std::vector<Glyph> cluster{std::move(glyphs.back())};
            glyphs.pop_back();
            constexpr double largest_neighbour = 4, largest_dot = 0.3;
            gather(part, cluster, glyphs, largest_neighbour);
            if (!is_writing(part, cluster)) continue;
            std::vector<Glyph> dots = glyphs_on(part, ground, true);
            gather(part, cluster, dots, largest_dot);
            markings.push_back(describe(part, ground, cluster));
        }
    }
    return markings;
}

}  // namespace unmill
