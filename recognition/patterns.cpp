#include "recognition/patterns.h"

#include <map>

#include "brep/overloaded.h"

namespace unmill {
namespace {

using Members = std::vector<std::size_t>;

/// Finds patterns among features that are equal but for their place.
class Search {
public:
    Search(const Stock& stock, double margin, const Features& features, Members equal)
        : stock_(stock), features_(features), members_(std::move(equal)), slack_(5 * margin) {
        std::ranges::stable_sort(members_, {}, [&](std::size_t i) { return key(place(i)); });
        for (const std::size_t i : members_) keys_.push_back(key(place(i)));
        free_.insert(members_.begin(), members_.end());
    }

    /// Takes the largest pattern first. Among very many features it takes them in order instead, which is
    /// nearly as good: the first that is left is a corner of any row or grid that it is in.
    void run(std::vector<Pattern>& patterns) {
        constexpr std::size_t most_compared = 48;
        for (std::size_t next = 0; next < members_.size() && free_.size() >= 3;) {
            Pattern best;
            const bool compare = free_.size() <= most_compared;
            for (std::size_t i = next;
                 i < members_.size() && best.members.size() < free_.size() && (compare || i == next); ++i)
                if (free_.contains(members_[i])) keep_better(best, best_from(members_[i]));
            if (!compare) ++next;
            if (best.members.empty() && compare) return;
            for (const std::size_t member : best.members) free_.erase(member);
            if (!best.members.empty()) patterns.push_back(std::move(best));
        }
    }

private:
    /// More members, and then shorter steps.
    void keep_better(Pattern& best, Pattern other) const {
        const auto merit = [&](const Pattern& pattern) {
            double step = 0;
            for (const double pitch : pattern.pitch)
                step += pattern.diameter ? *pattern.diameter * std::sin(to_radians(pitch) / 2) * 2 : pitch;
            return std::pair(pattern.members.size(), -std::round(step / slack_));
        };
        if (other.members.size() >= 3 && merit(other) > merit(best)) best = std::move(other);
    }

    Pattern best_from(std::size_t first) const {
        constexpr std::size_t most_chords = 3;
        const Members near = nearest_to(first);
        Pattern best;
        for (const std::size_t second : near) keep_better(best, row(first, second));
        for (std::size_t i = 0; i < near.size(); ++i)
            for (std::size_t j = i + 1; j < near.size(); ++j)
                keep_better(best, grid(first, near[i], near[j]));
        for (std::size_t i = 0; i < std::min(near.size(), most_chords) &&
                                (best.members.size() < free_.size() || free_.size() == 4);
             ++i) {
            Pattern ring = circle(first, near[i]);
            // Four in a square are a circle only where something turns about their middle.
            const bool square = ring.members.size() == 4 && best.members.size() == 4;
            if (square ? has_hub(ring) : ring.members.size() > best.members.size()) best = std::move(ring);
        }
        return best;
    }

    const Vec3& place(std::size_t i) const { return features_[i].frame.origin; }
    double key(const Vec3& point) const { return stock_.frame.local(point).dot(Vec3(0.13, 0.47, 0.87)); }

    /// The free feature that `motion` takes feature `from` to.
    std::optional<std::size_t> image_of(std::size_t from, const Transform& motion) const {
        const double wanted_key = key(motion * place(from));
        auto at = std::ranges::lower_bound(keys_, wanted_key - slack_);
        if (at == keys_.end() || *at > wanted_key + slack_) return std::nullopt;
        const Frame wanted = transformed(features_[from].frame, motion);
        const bool round =
            features_[from].type == FeatureType::hole || features_[from].type == FeatureType::groove;
        const bool square = std::abs(features_[from].parameters.length.value_or(0) -
                                     features_[from].parameters.width.value_or(0)) <= slack_;
        for (; at != keys_.end() && *at <= wanted_key + slack_; ++at) {
            const std::size_t other = members_[static_cast<std::size_t>(at - keys_.begin())];
            const Frame& frame = features_[other].frame;
            if (!free_.contains(other) || (frame.origin - wanted.origin).norm() > slack_ ||
                (frame.z - wanted.z).norm() > Tolerance::tangency)
                continue;
            if (round || square || frame.x.cross(wanted.x).norm() <= Tolerance::tangency) return other;
        }
        return std::nullopt;
    }

    Members nearest_to(std::size_t first) const {
        constexpr std::size_t most = 8;
        std::vector<std::pair<double, std::size_t>> others;
        others.reserve(free_.size());
        for (const std::size_t other : free_)
            if (const double distance = (place(other) - place(first)).norm(); distance > slack_)
                others.emplace_back(std::round(distance / slack_), other);
        const auto last = others.begin() + static_cast<std::ptrdiff_t>(std::min(most, others.size()));
        std::nth_element(others.begin(), last, others.end());
        std::sort(others.begin(), last);
        Members near;
        near.reserve(most + 1);
        for (auto other = others.begin(); other != last; ++other) near.push_back(other->second);
        // A grid of long rows has its second row further off than all of those.
        const Vec3 heading = near.empty() ? Vec3::Zero() : (place(near.front()) - place(first)).normalized();
        std::erase_if(others, [&](const auto& other) {
            return across(place(other.second) - place(first), heading).norm() <= slack_;
        });
        if (!others.empty() && std::ranges::find(near, std::ranges::min(others).second) == near.end())
            near.push_back(std::ranges::min(others).second);
        return near;
    }

    Members orbit(std::size_t first, const Transform& motion) const {
        Members found{first};
        for (std::optional<std::size_t> next = image_of(first, motion);
             next && *next != first && found.size() < free_.size(); next = image_of(*next, motion))
            found.push_back(*next);
        return found;
    }

    static Transform shift(const Vec3& step) { return Transform(Eigen::Translation3d(step)); }

    Pattern row(std::size_t first, std::size_t second) const {
        const Vec3 step = place(second) - place(first);
        Members found = orbit(first, shift(step));
        const int count = static_cast<int>(found.size());
        return {PatternType::linear, std::move(found), {step.norm()}, {count}, std::nullopt};
    }

    Pattern grid(std::size_t first, std::size_t along, std::size_t across_rows) const {
        const Vec3 step = place(along) - place(first), rise = place(across_rows) - place(first);
        if (std::abs(step.dot(rise)) >
            Tolerance::tangency / 10 * std::sqrt(step.squaredNorm() * rise.squaredNorm()))
            return {};
        Pattern pattern{PatternType::grid, {}, {step.norm(), rise.norm()}, {0, 0}, std::nullopt};
        std::vector<Members> rows;
        std::size_t columns = free_.size(), most = 0;
        for (const std::size_t start : orbit(first, shift(rise))) {
            rows.push_back(orbit(start, shift(step)));
            columns = std::min(columns, rows.back().size());
            if (columns < 2) break;
            if (rows.size() < 2 || rows.size() * columns <= most) continue;
            most = rows.size() * columns;
            pattern.counts = {static_cast<int>(columns), static_cast<int>(rows.size())};
        }
        for (int i = 0; i < pattern.counts[1]; ++i)
            pattern.members.insert(pattern.members.end(), rows[i].begin(),
                                   rows[i].begin() + pattern.counts[0]);
        return pattern;
    }

    /// Three places at equal steps fix a turn; it is a pattern if it closes, or takes a fourth.
    Pattern circle(std::size_t first, std::size_t second) const {
        const Vec3 chord = place(second) - place(first);
        Pattern best;
        for (const std::size_t third : nearest_to(second)) {
            const Vec3 next = place(third) - place(second), normal = chord.cross(next);
            if (third == first || std::abs(next.norm() - chord.norm()) > slack_ ||
                normal.norm() <= slack_ * chord.norm())
                continue;
            const double angle = angle_between(chord, next),
                         radius = chord.norm() / (2 * std::sin(angle / 2));
            const Vec3 centre = place(second) + radius * (next - chord).normalized();
            const Transform turn =
                shift(centre) * Eigen::AngleAxisd(angle, normal.normalized()) * shift(-centre);
            Members found = orbit(orbit(first, turn.inverse()).back(), turn);
            const bool closes =
                std::abs(angle * static_cast<double>(found.size()) - full_turn) <= Tolerance::tangency;
            const int count = static_cast<int>(found.size());
            if (found.size() > best.members.size() && (closes || count > 3))
                best = {PatternType::circular, std::move(found), {to_degrees(angle)}, {count}, 2 * radius};
        }
        return best;
    }

    bool has_hub(const Pattern& ring) const {
        Vec3 centre = Vec3::Zero();
        for (const std::size_t member : ring.members)
            centre += place(member) / static_cast<double>(ring.members.size());
        if (stock_.shape == StockShape::cylinder && stock_.frame.axis().distance_to(centre) <= slack_)
            return true;
        return std::ranges::any_of(features_, [&](const Feature& feature) {
            return feature.type == FeatureType::hole && feature.frame.axis().distance_to(centre) <= slack_;
        });
    }

    const Stock& stock_;
    const Features& features_;
    Members members_;
    std::vector<double> keys_;
    boost::container::flat_set<std::size_t> free_;
    double slack_;
};

}  // namespace

std::vector<double> signature_of(const Feature& feature, double step) {
    // Sizes are round numbers, so the steps are set off to keep any from lying on a border between two.
    constexpr double set_off = 0.137;
    std::vector<double> signature{static_cast<double>(feature.type)};
    const auto add = [&](double size) { signature.push_back(-std::floor(size / step + set_off)); };
    for_each_parameter(feature.parameters, [&](std::string_view name, const ParameterValue& value) {
        std::visit(Overloaded{[&](double size) {
                                  add(name.ends_with("angle") || name == "draft" ? size * step * 10 : size);
                              },
                              [&](std::string_view word) {
                                  signature.push_back(static_cast<double>(word.front() * 256 + word.back()));
                              },
                              [&](auto count) { signature.push_back(count); }},
                   value);
    });
    for (const Segment& segment : feature.parameters.segments) add(segment.diameter + segment.length);
    return signature;
}

std::vector<Pattern> patterns_among(const Stock& stock, double margin, const Features& features) {
    std::map<std::vector<double>, Members> classes;
    for (std::size_t i = 0; i < features.size(); ++i) {
        const FeatureType type = features[i].type;
        if (type == FeatureType::hole || type == FeatureType::pocket || type == FeatureType::slot ||
            type == FeatureType::step || type == FeatureType::groove)
            classes[signature_of(features[i], 5 * margin)].push_back(i);
    }
    std::vector<Pattern> patterns;
    for (auto& [signature, members] : classes)
        if (members.size() >= 3) Search(stock, margin, features, std::move(members)).run(patterns);
    return patterns;
}

}  // namespace unmill
