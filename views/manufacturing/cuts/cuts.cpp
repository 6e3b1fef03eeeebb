#include "views/manufacturing/cuts/cuts.h"

#include "recognition/part/clearance.h"
#include "recognition/part/grouping.h"
#include "views/manufacturing/cuts/holes.h"
#include "views/manufacturing/cuts/manners.h"
#include "views/rank.h"

namespace unmill::planning {
namespace {

/// After all turning: from the outside in, roughing before holes, and edges last.
constexpr std::array customary_order{FeatureType::face,     FeatureType::turned, FeatureType::profile,
                                     FeatureType::step,     FeatureType::slot,   FeatureType::pocket,
                                     FeatureType::freeform, FeatureType::hole,   FeatureType::groove,
                                     FeatureType::thread,   FeatureType::fillet, FeatureType::chamfer,
                                     FeatureType::marking};

double overhang_of(const Part& part, const Feature& feature) {
    constexpr std::size_t samples_per_face = 4;
    const Parameters& sizes = feature.parameters;
    if (feature.type == FeatureType::groove || feature.type == FeatureType::thread)
        return sizes.depth.value_or(0);
    // What overhangs are its own faces that look away from the tool, and those that shade it.
    const Vec3 direction = feature.access.empty() ? feature.frame.z : feature.access.front();
    FaceSet roofs;
    for (const FaceId face : feature.faces) {
        for (const Axis& sample : part.query()[face].samples(samples_per_face)) {
            if (sample.direction.dot(direction) > Tolerance::tangency) {
                roofs.insert(face);
            } else if (const auto hit = part.query().first_hit({sample.at(part.margin()), -direction})) {
                roofs.insert(hit->face);
            }
        }
    }
    const Frame frame = Frame::from(Vec3::Zero(), direction, feature.frame.x);
    double overhang = 0;
    for (const FaceId roof : roofs)
        overhang = std::max(
            overhang, std::min(part.extent(roof, frame.x).length(), part.extent(roof, frame.y).length()));
    return overhang;
}

/// The faces of an undercut feature that the tool sees, if they hold the walls of a neck, as a T-slot's do.
Faces neck_of(const Part& part, const Feature& feature) {
    constexpr std::size_t samples_per_face = 8;
    if (feature.type != FeatureType::slot || feature.access.empty()) return {};
    const Vec3& direction = feature.access.front();
    const auto is_seen = [&](const Axis& sample) {
        return sample.direction.dot(direction) <= Tolerance::tangency &&
               !part.query().is_blocked({sample.at(2 * part.margin()), -direction});
    };
    Faces seen = feature.faces;
    std::erase_if(seen, [&](FaceId face) {
        return std::ranges::none_of(part.query()[face].samples(samples_per_face), is_seen);
    });
    const auto is_wall = [&](FaceId face) {
        return part.is_plane(face) && Tolerance::perpendicular(part.normal(face), direction);
    };
    return seen.size() < feature.faces.size() && std::ranges::count_if(seen, is_wall) >= 2 ? seen : Faces();
}

std::vector<Cut> cuts_of(const Part& part, const Feature& feature) {
    if (feature.type == FeatureType::hole) return cuts_of_hole(part, feature);
    Cut cut;
    cut.type = feature.type;
    cut.faces = feature.faces;
    cut.turned = feature.turned;
    cut.access = feature.access;
    cut.undercut = feature.undercut;
    if (!cut.undercut) return {std::move(cut)};
    Cut neck = cut;
    neck.faces = neck_of(part, feature);
    cut.overhang = overhang_of(part, feature);
    if (neck.faces.empty()) return {std::move(cut)};
    neck.undercut = false;
    neck.access.resize(1);
    cut.portion = Portion::undercut;
    std::erase_if(cut.faces, [&](FaceId face) { return std::ranges::binary_search(neck.faces, face); });
    return {std::move(neck), std::move(cut)};
}

bool has_face_towards(const Part& part, const Cut& cut, const Vec3& direction) {
    return std::ranges::any_of(
        cut.faces, [&](FaceId face) { return part.normal(face).dot(direction) > Tolerance::angle; });
}

/// The holds of a lathe, that with the nearer end out first.
std::vector<Vec3> ends_for(const Brief& brief, const Feature& feature) {
    const Axis& spindle = brief.blank.spindle;
    const Vec3 nearer =
        (spindle.height_of(feature.frame.origin) < -brief.part.margin() ? -1 : 1) * spindle.direction;
    return {-nearer, nearer};
}

/// `part` has the cut's faces.
std::vector<Way> ways_along(const Brief& brief, const Part& part, const Feature& feature, const Cut& cut,
                            const Vec3& direction) {
    const Axis& spindle = brief.blank.spindle;
    const bool on_lathe = brief.machine != Machine::mill && cut.type == FeatureType::hole &&
                          Tolerance::parallel(direction, spindle.direction) &&
                          spindle.distance_to(feature.frame.origin) <= brief.part.margin();
    if (brief.machine == Machine::lathe && !on_lathe) return {};
    const Tooling tooling = brief.rack.tooling_for(
        cut.type == FeatureType::hole ? needs_of_hole(part, feature, cut, direction, on_lathe)
                                      : needs_for_milling(part, feature, cut, direction));
    std::vector<Way> ways;
    for (const Vec3& hold :
         brief.machine == Machine::mill ? std::vector{direction} : ends_for(brief, feature))
        if (hold.dot(direction) >= -Tolerance::angle) ways.push_back({hold, direction, tooling});
    return ways;
}

class JobMaker {
public:
    explicit JobMaker(const Brief& brief) : brief_(brief), spindle_(brief.blank.spindle) {
        if (!brief.blank.is_tight) stock_.emplace(brief.blank.stock.solid);
    }

    Job job() {
        if (brief_.blank.squared) {
            const Part squared(*brief_.blank.squared);
            add_sides(squared, squared.faces());
        } else if (stock_) {
            add_sides(brief_.part, brief_.recognition.stock_faces);
        }
        const auto sides = static_cast<std::ptrdiff_t>(job_.cuts.size());
        const std::vector<Feature>& features = brief_.recognition.features;
        for (std::size_t index = 0; index < features.size(); ++index) {
            for (Cut& cut : cuts_of(brief_.part, features[index])) {
                cut.feature = index;
                if (!stock_ || brief_.blank.squared || !lie_on(brief_.part, cut.faces, *stock_))
                    add(brief_.part, features[index], std::move(cut));
            }
        }
        std::ranges::stable_sort(job_.cuts.begin() + sides, job_.cuts.end(), {}, [&](const Cut& cut) {
            const Feature& feature = features[cut.feature.value_or(0)];
            const double size =
                cut.type == FeatureType::turned ? feature.parameters.diameter.value_or(0) : feature.volume;
            return std::tuple(cut.ways.front().direction.has_value(),
                              std::ranges::find(customary_order, cut.type), cut.portion, -rank_of(size));
        });
        return std::move(job_);
    }

private:
    /// One cut for each side of the part's own box or bar that the stock stands beyond.
    void add_sides(const Part& part, Faces faces) {
        part.sort(faces);
        std::stable_partition(faces.begin(), faces.end(), [&](FaceId face) { return part.is_plane(face); });
        std::vector<Faces> sides;
        for (const FaceId face : faces) {
            const auto is_same = [&](const Faces& side) {
                return part.sheet(side.front()) == part.sheet(face);
            };
            const auto side = std::ranges::find_if(sides, is_same);
            (side != sides.end() ? *side : sides.emplace_back()).push_back(face);
        }
        for (Faces& side : sides) {
            if (stock_ && lie_on(part, side, *stock_)) continue;
            Feature none;
            none.frame.origin = part.sample(side.front()).origin;
            add(part, none, side_cut(part, std::move(side)));
        }
    }

    Cut side_cut(const Part& part, Faces faces) const {
        const Vec3& normal = part.normal(faces.front());
        const bool is_flat = part.is_plane(faces.front());
        Cut cut;
        cut.type = is_flat ? FeatureType::face : FeatureType::turned;
        cut.portion = Portion::side;
        cut.faces = std::move(faces);
        std::ranges::sort(cut.faces);
        cut.turned =
            !is_flat || (Tolerance::parallel(normal, spindle_.direction) && brief_.machine != Machine::mill);
        if (!is_flat) return cut;
        // The side of a tool can follow it too, along the way in which the stock is thinnest.
        const Stock& box = brief_.part.stock();
        int thinnest = 0;
        box.size.reverse().minCoeff(&thinnest);
        const Vec3 up = box.frame.world_direction(Vec3::Unit(2 - thinnest));
        cut.access = {-normal};
        if (box.shape == StockShape::box && Tolerance::perpendicular(normal, up))
            append(cut.access, {-up, up});
        return cut;
    }

    /// A shoulder, a taper or the floor of a face groove is cut from the end that it faces, and what is in a
    /// bore from an end where that is open. The rest is plunged, with either end out.
    std::vector<Vec3> ends_for_turning(const Part& part, const Feature& feature, const Cut& cut) const {
        std::vector<Vec3> ends = ends_for(brief_, feature), suited = ends;
        if (is_internal(part, feature)) {
            const Vec3 centre = spindle_.at(spindle_.height_of(part.sample(cut.faces.front()).origin));
            std::erase_if(suited, [&](const Vec3& hold) { return part.query().is_blocked({centre, -hold}); });
        } else if (cut.type == FeatureType::turned || cut.type == FeatureType::groove ||
                   cut.type == FeatureType::face) {
            std::erase_if(suited, [&](const Vec3& hold) { return !has_face_towards(part, cut, -hold); });
        }
        return suited.empty() ? ends : suited;
    }

    std::string why_unreached(const Cut& cut) const {
        if (cut.turned) return "it must be turned: no tool sees it along the axis";
        return cut.access.empty() ? "no tool can see all of it from one direction"
                                  : "it must be milled or drilled off the axis, which a lathe cannot do";
    }

    void add(const Part& part, const Feature& feature, Cut cut) {
        if (cut.turned && brief_.machine != Machine::mill) {
            const Tooling tooling = brief_.rack.tooling_for(needs_for_turning(part, feature, cut));
            for (const Vec3& hold : ends_for_turning(part, feature, cut))
                cut.ways.push_back({hold, {}, tooling});
        } else {
            if (cut.turned)
                cut.access = access_along(part, cut.faces,
                                          std::array<Vec3, 2>{spindle_.direction, -spindle_.direction});
            for (const Vec3& direction : cut.access)
                append(cut.ways, ways_along(brief_, part, feature, cut, direction));
        }
        if (cut.ways.empty()) {
            std::string cause = why_unreached(cut);
            job_.leftovers.push_back({std::move(cut), std::move(cause)});
        } else {
            job_.cuts.push_back(std::move(cut));
        }
    }

    const Brief& brief_;
    const Axis& spindle_;
    std::optional<SolidQuery> stock_;  ///< Unless it is the part's own.
    Job job_;
};

}  // namespace

Job job_of(const Brief& brief) { return JobMaker(brief).job(); }

std::vector<Way> ways_for(const Brief& brief, const Cut& cut, const std::optional<Vec3>& direction) {
    std::vector<Way> ways = cut.ways;
    std::erase_if(ways, [&](const Way& way) { return !is_same_direction(way.direction, direction); });
    if (!ways.empty() || !direction) return ways;
    if (cut.feature)
        return ways_along(brief, brief.part, brief.recognition.features[*cut.feature], cut, *direction);
    if (brief.blank.squared) return ways_along(brief, Part(*brief.blank.squared), {}, cut, *direction);
    return ways_along(brief, brief.part, {}, cut, *direction);
}

bool is_same_direction(const std::optional<Vec3>& first, const std::optional<Vec3>& second) {
    return first && second ? Tolerance::same_direction(*first, *second) : !first && !second;
}

std::string words_for(const Recognition& recognition, const Cut& cut) {
    if (!cut.feature) return "a side of the stock";
    const std::string& id = recognition.features[*cut.feature].id;
    if (cut.portion == Portion::wider_bore) return "the counterbore of " + id;
    if (cut.portion == Portion::undercut) return "the undercut of " + id;
    return cut.portion == Portion::rim ? "the rim of " + id : id;
}

}  // namespace unmill::planning
