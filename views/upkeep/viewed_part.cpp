#include "views/upkeep/viewed_part.h"

#include <fmt/core.h>

#include <deque>
#include <set>

#include "brep/refusal.h"
#include "regions/extent.h"
#include "regions/local_relief.h"
#include "regions/site.h"
#include "regions/transaction.h"
#include "views/upkeep/selection.h"

namespace unmill {
namespace {

/// The faces between which the exchange may change an edge.
std::vector<FaceId> site_of(const Solid& solid, const Lamina& lamina) {
    std::vector<FaceId> faces = lamina.feature;
    faces.insert(faces.end(), lamina.neighbours.begin(), lamina.neighbours.end());
    for (const EdgeId edge : lamina.edges)
        faces.insert(faces.end(), {solid.face_of(forward(edge)), solid.face_of(backward(edge))});
    return faces;
}

/// Whether `box` meets `other` on its way along the whole line of `direction`.
bool passes(const Box& box, const Vec3& direction, const Box& other) {
    Interval way{-infinity, infinity};
    for (int i = 0; i < 3; ++i) {
        const Interval gap{other.min()[i] - box.max()[i], other.max()[i] - box.min()[i]};
        if (std::abs(direction[i]) <= Tolerance::angle) {
            if (!gap.contains(0)) return false;
            continue;
        }
        const double first = gap.low / direction[i], second = gap.high / direction[i];
        way = {std::max(way.low, std::min(first, second)), std::min(way.high, std::max(first, second))};
    }
    return way.low <= way.high;
}

/// The features that lost a face, or have one on the surface of a reshaped face, and those whose tool may
/// pass through the material that came or went.
std::vector<bool> stale_features(const Workpiece& part, const Recognition& known, const Cancellation& done) {
    const Solid& solid = part.solid();
    const Solid& crust = done.lamina.crust;
    const Box change = outline_box(crust, to_vector(crust.faces()), {});
    std::set<SurfaceId> surfaces;
    for (const FaceId face : done.succession.reshaped) surfaces.insert(solid[face].surface);
    const auto is_changed = [&](FaceId face) {
        return !solid.all<Face>().contains(face) || surfaces.contains(solid[face].surface);
    };
    const auto is_in_line = [&](const Feature& feature) {
        const Box box = part.box_of(feature.faces);
        const auto meets = [&](const Vec3& direction) { return passes(box, direction, change); };
        const Frame& frame = feature.frame;
        // A hole has one way in. The others could as well be cut from a side.
        return meets(frame.z) || std::ranges::any_of(feature.access, meets) ||
               (feature.type != FeatureType::hole && (meets(frame.x) || meets(frame.y)));
    };
    std::vector<bool> stale;
    stale.reserve(known.features.size());
    for (const Feature& feature : known.features)
        stale.push_back(std::ranges::any_of(feature.faces, is_changed) || is_in_line(feature));
    return stale;
}

}  // namespace

ViewedPart::ViewedPart(Solid solid, std::vector<ViewPolicy> policies)
    : part_(std::make_unique<Workpiece>(std::move(solid))),
      policies_(std::move(policies)),
      relief_(relief_of(part_->solid())),
      views_(policies_.size()),
      view_ledgers_(policies_.size()),
      origin_(std::make_shared<const Solid>(part_->solid())) {
    check_names(policies_);
    recognize_again(part_->solid(), recognition_, {}, ledger_);
    draw_views({});
}

Upkeep ViewedPart::cancel(const std::string& id) {
    Target target = target_named(id, recognition_, views_);
    try {
        return cancel(std::move(target.faces));
    } catch (const Refusal& refusal) {
        throw Refusal(refusal.kind(), fmt::format("cannot cancel {}: {}", target.name, refusal.what()));
    }
}

Upkeep ViewedPart::cancel(std::vector<FaceId> faces) {
    Cancellation done{lamina_over(*part_, faces), {}};
    done.succession = exchange_within_regions(done.lamina);
    try {
        std::vector<FaceId> reread = keep_up(done);
        history_.push_back(std::move(faces));
        return {std::move(done), std::move(reread)};
    } catch (...) {
        replay();
        throw;
    }
}

/// In every view the site first becomes the inside of one region, so no boundary is there to be broken.
Succession ViewedPart::exchange_within_regions(const Lamina& lamina) {
    std::vector<FaceId> gone = site_of(solid(), lamina), born;
    std::deque<RegionTransaction> changes;
    std::vector<RegionId> sites;
    for (View& view : views_) {
        changes.emplace_back(view.structure);
        sites.push_back(clear_site(view.structure, solid(), gone, view.regions.front().region));
    }
    Succession succession = exchange(*part_, lamina);

    std::erase_if(gone, [&](FaceId face) { return solid().all<Face>().contains(face); });
    for (const Succession::Pair& pair : succession.born) born.push_back(pair.after);
    for (std::size_t i = 0; i < views_.size(); ++i) {
        resettle(views_[i].structure, solid(), sites[i], gone, born);
        changes[i].commit();
    }
    for (const FaceId face : gone) dependencies_.forget(face);
    return succession;
}

std::vector<FaceId> ViewedPart::keep_up(const Cancellation& done) {
    const Succession& succession = done.succession;
    const std::vector<bool> stale = stale_features(*part_, recognition_, done);
    const bool only_fills = done.lamina.gain > 0 && !done.lamina.is_mixed;
    std::vector<FaceId> reread;
    if (!only_fills || !strike_out(solid(), recognition_, stale, succession.reshaped, ledger_))
        reread = recognize_again(solid(), recognition_, stale, ledger_);
    std::vector<FaceId> touched = refresh(relief_, solid(), succession.reshaped, succession.edges);
    touched.insert(touched.end(), succession.reshaped.begin(), succession.reshaped.end());
    touched.insert(touched.end(), reread.begin(), reread.end());
    draw_views(touched);
    return reread;
}

void ViewedPart::draw_views(std::span<const FaceId> touched) {
    const Evidence evidence{solid(), relief_, recognition_};
    for (std::size_t i = 0; i < views_.size(); ++i)
        for (const auto& [face, region] : draw(views_[i], view_ledgers_[i], evidence, policies_[i], touched))
            dependencies_.assign(face, i, views_[i].regions[region].id);
}

void ViewedPart::replay() {
    ViewedPart again(*origin_, policies_);
    for (const std::vector<FaceId>& faces : history_) again.cancel(faces);
    *this = std::move(again);
}

}  // namespace unmill
