#pragma once

#include "recognition/again.h"
#include "regions/cancel/cancel.h"
#include "views/drawing.h"
#include "views/upkeep/dependency_graph.h"

namespace unmill {

/// What one cancel did.
struct Upkeep {
    Cancellation cancellation;
    std::vector<FaceId> reread;  ///< The faces that were recognised again, in ascending order.
};

/// A part with its features, its views and their dependencies, all of which are kept up as features are
/// cancelled. Faces, features and regions that a cancel does not touch keep their ids, and none is reused.
class ViewedPart {
public:
    /// The solid is valid and normalised. At first the ids are those of `recognize` and `views_of`.
    explicit ViewedPart(Solid solid,
                        std::vector<ViewPolicy> policies = {design_policy(), manufacturing_policy()});

    const Solid& solid() const { return part_->solid(); }
    const Recognition& recognition() const { return recognition_; }
    const std::vector<View>& views() const { return views_; }
    const DependencyGraph& dependencies() const { return dependencies_; }

    /// These take the id of a feature or region, or faces. They throw Refusal, and leave all as it was.
    Upkeep cancel(const std::string& id);
    Upkeep cancel(std::vector<FaceId> faces);

private:
    Succession exchange_within_regions(const Lamina& lamina);
    std::vector<FaceId> keep_up(const Cancellation& done);
    void draw_views(std::span<const FaceId> touched);
    void replay();

    std::unique_ptr<Workpiece> part_;
    std::vector<ViewPolicy> policies_;
    Recognition recognition_;
    RecognitionLedger ledger_;
    Relief relief_;
    std::vector<View> views_;
    std::vector<ViewLedger> view_ledgers_;
    DependencyGraph dependencies_;

    // An exchange cannot be undone, so if a policy refuses its result, the cancels before it are made again.
    std::shared_ptr<const Solid> origin_;
    std::vector<std::vector<FaceId>> history_;
};

}  // namespace unmill
