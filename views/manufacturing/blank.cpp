#include "views/manufacturing/blank.h"

#include <fmt/core.h>

#include "brep/measure/mass.h"
#include "brep/overloaded.h"
#include "brep/refusal.h"
#include "brep/shapes/sweep.h"
#include "brep/topology/normalise.h"

namespace unmill::planning {

Solid solid_of(const Stock& stock) {
    if (stock.shape == StockShape::box)
        return normalise(make_box(Box(-stock.size / 2, stock.size / 2), stock.frame));
    const Axis axis{stock.frame.axis().at(-stock.size.z() / 2), stock.frame.z};
    return normalise(make_cylinder(axis, stock.size.x() / 2, stock.size.z()));
}

namespace {

constexpr std::size_t samples_per_face = 8;

Stock resized(Stock stock, StockShape shape, const Vec3& size) {
    if (!size.allFinite() || size.minCoeff() <= 0)
        throw Refusal(RefusalKind::bad_request, "the sizes of the stock must be above zero");
    stock.shape = shape;
    stock.size = size;
    stock.volume = size.prod() * (shape == StockShape::box ? 1 : pi / 4);
    return stock;
}

std::string words_for(const Stock& stock) {
    const Vec3& size = stock.size;
    return stock.shape == StockShape::box
               ? fmt::format("a box of {:.6g} x {:.6g} x {:.6g}", size.x(), size.y(), size.z())
               : fmt::format("a bar of Ø{:.6g} x {:.6g}", size.x(), size.z());
}

/// Whether the point is at that location with `margin` to spare.
bool is_well(Location location, const SolidQuery& solid, const Vec3& point, double margin) {
    if (solid.locate(point) != location) return false;
    for (int corner = 0; corner < 8; ++corner) {
        const auto step = [&](int bit) { return (corner & bit) != 0 ? margin : -margin; };
        if (solid.locate(point + Vec3(step(1), step(2), step(4))) != location) return false;
    }
    return true;
}

/// A point of the surface of `probe` that is well at `location` in `solid`.
std::optional<Vec3> point_of(const Part& probe, Location location, const SolidQuery& solid, double margin) {
    for (const FaceId face : probe.faces()) {
        for (const Vec3& point : probe.points(face))
            if (is_well(location, solid, point, margin)) return point;
        for (const Axis& sample : probe.query()[face].samples(samples_per_face))
            if (is_well(location, solid, sample.origin, margin)) return sample.origin;
    }
    return {};
}

double margin_between(const Part& part, const Solid& stock) {
    return 2 * (part.tolerance().length() + stock.tolerance().length());
}

/// By samples, to give a clear error. The proof of the plan is what makes sure.
std::optional<Vec3> point_outside(const Part& part, const Solid& solid) {
    const Part stock(solid);
    const double margin = margin_between(part, solid);
    const std::optional<Vec3> point = point_of(part, Location::outside, stock.query(), margin);
    return point ? point : point_of(stock, Location::inside, part.query(), margin);
}

/// As given if it fits so, and else with its longest side along the part's longest.
Stock box_around(const Stock& tight, Vec3 size, double slack) {
    if ((size - tight.size).minCoeff() < -slack) {
        std::array<int, 3> axes{0, 1, 2};
        std::ranges::stable_sort(axes, {}, [&](int axis) { return tight.size[axis]; });
        std::array sorted{size.x(), size.y(), size.z()};
        std::ranges::sort(sorted);
        for (std::size_t i = 0; i < axes.size(); ++i) size[axes.at(i)] = sorted.at(i);
    }
    return resized(tight, StockShape::box, size);
}

/// Of the smallest bar along z that holds a box or bar.
double diameter_around(const Stock& stock) {
    return stock.shape == StockShape::box ? stock.size.head<2>().norm() : stock.size.x();
}

/// The same box with its axes named in turn.
Stock rolled(Stock box) {
    box.frame = {box.frame.origin, box.frame.y, box.frame.z, box.frame.x};
    box.size = Vec3(box.size.y(), box.size.z(), box.size.x());
    return box;
}

/// The part's own stock, with z along the axis that best suits a bar of this length.
Stock along_bar(const Stock& tight, double length) {
    if (tight.shape == StockShape::cylinder) return tight;
    const std::array boxes{tight, rolled(tight), rolled(rolled(tight))};
    return *std::ranges::min_element(
        boxes, {}, [&](const Stock& box) { return std::pair(box.size.z() > length, diameter_around(box)); });
}

/// `stock` shares its middle and its axes with `tight`.
Blank regular_blank(const Part& part, const Stock& tight, Stock stock) {
    const double slack = part.tolerance().length();
    for (int axis = 0; axis < 3; ++axis)
        if (std::abs(stock.size[axis] - tight.size[axis]) <= slack && stock.shape == tight.shape)
            stock.size[axis] = tight.size[axis];
    const bool is_bar = stock.shape == StockShape::cylinder;
    Blank blank{{solid_of(stock), stock.volume, stock}, {}, false, is_bar, stock.frame.axis()};
    blank.is_tight = stock.shape == tight.shape && stock.size == tight.size;
    if (blank.is_tight) return blank;

    // A bar may hold the part, and yet not the corners of its box.
    if ((stock.size - tight.size).minCoeff() >= -slack &&
        (!is_bar || stock.size.x() > diameter_around(tight) - slack))
        blank.squared = solid_of(tight);
    else if (!is_bar || tight.shape == StockShape::cylinder || point_outside(part, blank.stock.solid))
        throw Refusal(RefusalKind::bad_request,
                      fmt::format("the stock, {}, does not hold the part, which needs {}", words_for(stock),
                                  words_for(part.stock())));
    return blank;
}

Blank given_blank(const Part& part, const Solid& solid) {
    if (const std::optional<Vec3> point = point_outside(part, solid))
        throw Refusal(
            RefusalKind::bad_request,
            fmt::format("the stock does not hold the part, which stands out of it at ({:.3f}, {:.3f}, "
                        "{:.3f}); both must be in the same coordinates",
                        point->x(), point->y(), point->z()));
    const Stock& tight = part.stock();
    return {{solid, mass_of(solid).volume, {}},
            {},
            false,
            tight.shape == StockShape::cylinder,
            tight.frame.axis()};
}

}  // namespace

Blank blank_for(const Part& part, const StockChoice& choice) {
    const Stock& tight = part.stock();
    const double slack = part.tolerance().length();
    const auto with_allowance = [&](const StockAllowance& allowance) {
        if (allowance.thickness < 0)
            throw Refusal(RefusalKind::bad_request, "the allowance must not be negative");
        return regular_blank(part, tight,
                             resized(tight, tight.shape, tight.size.array() + 2 * allowance.thickness));
    };
    const auto as_box = [&](const BoxStock& box) {
        return regular_blank(part, tight, box_around(tight, box.size, slack));
    };
    const auto as_bar = [&](const BarStock& bar) {
        const Stock inner = along_bar(tight, bar.length + slack);
        return regular_blank(part, inner,
                             resized(inner, StockShape::cylinder, {bar.diameter, bar.diameter, bar.length}));
    };
    return std::visit(Overloaded{with_allowance, as_box, as_bar,
                                 [&](const Solid& solid) { return given_blank(part, solid); }},
                      choice);
}

bool lie_on(const Part& part, std::span<const FaceId> faces, const SolidQuery& stock) {
    const double margin = margin_between(part, stock.solid());
    const auto is_buried = [&](const Vec3& point) { return is_well(Location::inside, stock, point, margin); };
    return std::ranges::none_of(faces, [&](FaceId face) {
        return is_buried(part.sample(face).origin) || std::ranges::any_of(part.points(face), is_buried) ||
               std::ranges::any_of(part.query()[face].samples(samples_per_face), is_buried, &Axis::origin);
    });
}

}  // namespace unmill::planning
