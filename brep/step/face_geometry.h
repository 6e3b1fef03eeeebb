#pragma once

#include "brep/sewing/patch_set.h"
#include "brep/step/placements.h"

namespace unmill::step {

/// The records that give the geometry of a patch set, with one entry for each of its points, strands and
/// surfaces.
struct GeometryRecords {
    struct OfStrand {
        const Record* edge = nullptr;
        const Record* curve = nullptr;  ///< None for the straight line between the ends.
        bool same_sense = true;
    };
    struct OfSurface {
        const Record* face;
        const Record* surface;            ///< None for the plane through the face's edges.
        std::size_t first_use, last_use;  ///< Of the face; `last_use` is one past.
    };

    std::vector<const Record*> points;
    std::vector<OfStrand> strands;
    std::vector<OfSurface> surfaces;
};

/// Adds the points, curves and surfaces to `work`, which has only its connections so far, each with the sense
/// of its record. A strand or patch is turned where its geometry is stored the other way round.
void read_geometry(const Source& source, const GeometryRecords& records, PatchSet& work);

}  // namespace unmill::step
