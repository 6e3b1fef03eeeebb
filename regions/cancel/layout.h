#pragma once

#include "brep/cells/complex.h"
#include "regions/cancel/excerpt.h"
#include "regions/cancel/leeway.h"

namespace unmill::cancelling {

using cellular::ArcId;
using cellular::CarrierId;

/// A facet of a layout. Its facing is 1 if it is a face of the part with the material behind its carrier, -1
/// with the material in front, and 0 if it is no face.
struct Tile {
    CarrierId carrier;
    std::vector<cellular::RimId> rims = {};
    FaceId face = {};  ///< Of the part, that it now belongs to.
    double area = 0;   ///< Zero until a choice depends on it.
    bool is_measured = false;
    int facing = 0;
    int low = 0, high = 0;              ///< The facings that it may get.
    std::array<double, 2> prices = {};  ///< Of an area that comes to face -1, and 1.

    void fix() { low = high = facing; }
};

/// A facing for each tile.
using Facings = SideArray<FacetId, int>;

/// The face that a new one on a carrier takes after.
struct Kin {
    FaceId face;
    bool shares_surface = false;
    double price = 0;  ///< Zero where no new face may lie.
};

/// The neighbours of a feature and their extensions, cut by one another into tiles. The feature's own faces
/// take no part, so they may be of any kind.
struct Layout {
    explicit Layout(Tolerance tolerance) : complex(tolerance) {}

    /// The halfedges of the part that hold an arc, each with whether it runs the arc's way.
    using Sides = boost::container::small_vector<std::pair<HalfedgeId, bool>, 2>;

    cellular::Complex complex;
    Excerpt neighbours;  ///< Its sheet is the first operand, and is moved there.
    SideArray<FacetId, Tile> tiles;
    SideArray<CarrierId, std::array<Kin, 2>> kin;  ///< For the facings -1 and 1.
    SideArray<ArcId, Sides> sides;
    /// How often the feature's boundary runs along each arc, as the neighbours go.
    SideArray<ArcId, int> boundary;
    SideArray<ArcId, bool> is_free;  ///< A face that is not in the layout meets it.

    FacetId tile_of(const cellular::Fin& fin) const { return complex.facet_of(fin); }
};

struct Site {
    const Workpiece& part;
    const std::vector<FaceId>& feature;
    const Leeway& leeway;
    std::vector<FaceId> neighbours;  ///< In ascending order.
    Box region;                      ///< Where the extensions are to reach.
    Box excerpted;                   ///< Where the neighbours are copied; it holds `region`.
    Tolerance tolerance;
    bool fills_stock = false;
    bool has_convex_stock = false;
    double reach =
        infinity;  ///< How far each extension need go from its own stretch of the feature's boundary.
};

/// Counts work against the leeway's effort. Throws Refusal where that passes its limit.
void spend(const Leeway& leeway, std::size_t work);

/// What it takes to measure a face or prepare it for queries, in the units of `Effort`.
std::size_t work_on(const Solid& solid, FaceId face);

/// Throws Refusal if the face is free-form.
void check_analytic(const Solid& solid, FaceId neighbour);

/// Throws Refusal where a neighbour is free-form, or the surfaces meet in a way that cannot be decided.
std::unique_ptr<Layout> layout_of(const Site& site);

struct Choice {
    Facings facings;
    double price = 0;
};

/// The facings of least price that close the part without the feature, nowhere cross, and leave the `barred`
/// tiles as they are. None if none do.
std::optional<Choice> cheapest_facings(Layout& layout, const std::vector<FacetId>& barred);

/// The cheapest that a short search finds with the fewest new inner corners between unrelated faces.
std::optional<Facings> likeliest_facings(const Site& site, Layout& layout);

}  // namespace unmill::cancelling
