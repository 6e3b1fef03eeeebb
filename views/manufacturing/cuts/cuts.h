#pragma once

#include "views/manufacturing/blank.h"
#include "views/manufacturing/tools/needs.h"

namespace unmill::planning {

/// One way to make a cut.
struct Way {
    /// It names the setup: the tool's direction on a mill, and from the free end into the chuck on a lathe.
    Vec3 hold = Vec3::Zero();
    std::optional<Vec3> direction;  ///< Of the tool; none where the cut is turned.
    Tooling tooling;
};

/// What a cut makes.
enum class Portion : std::uint8_t {
    whole,       ///< A feature that is no hole.
    undercut,    ///< What is left of one that overhangs, once its neck has been milled.
    side,        ///< A side of the part's own box or bar.
    bore,        ///< The narrowest stretch of a hole, with its bottom.
    wider_bore,  ///< A further stretch, with its shoulder.
    rim,         ///< A cone or a round at the mouth of a stretch.
};

/// What one tool does to one feature, or to a side of the stock.
struct Cut {
    std::optional<std::size_t> feature;
    FeatureType type = FeatureType::face;
    Portion portion = Portion::whole;
    Faces faces;          ///< In ascending order. Those of `Blank::squared`, for a side of that.
    bool turned = false;  ///< A lathe can make it, with a tool that does not spin.
    std::vector<Vec3>
        access;  ///< The directions in which a spinning tool can make it, the natural one first.
    bool undercut = false;
    double overhang = 0;    ///< How far an undercut goes under material.
    double diameter = 0;    ///< Of a stretch of a hole, at its widest.
    std::vector<Way> ways;  ///< On the plan's machine, the best first.
};

/// Some of a feature that the machine cannot make.
struct Leftover {
    Cut cut;
    std::string cause;
};

/// All that there is to cut.
struct Job {
    std::vector<Cut> cuts;  ///< In the order that is customary where nothing else decides. Each has a way.
    std::vector<Leftover> leftovers;
};

/// What a plan is made for. These must outlive it.
struct Brief {
    const Part& part;
    const Recognition& recognition;
    const Blank& blank;
    Machine machine;
    const ToolRack& rack;
};

/// Leaves out the cuts whose faces the stock already has.
Job job_of(const Brief& brief);

/// The cut's ways with this direction. It may be one that was not foreseen, in which a proof found it in
/// reach.
std::vector<Way> ways_for(const Brief& brief, const Cut& cut, const std::optional<Vec3>& direction);

bool is_same_direction(const std::optional<Vec3>& first, const std::optional<Vec3>& second);

/// Such as "pocket-1", or "the counterbore of hole-2".
std::string words_for(const Recognition& recognition, const Cut& cut);

}  // namespace unmill::planning
