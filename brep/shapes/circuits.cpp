// Checks an outline, and brings it to the one form that the sweeps take.

#include <fmt/core.h>

#include "brep/refusal.h"
#include "brep/shapes/outline.h"
#include "brep/tolerance.h"

namespace unmill {
namespace {

[[noreturn]] void refuse(std::string_view fault, const Vec2& where) {
    throw Refusal(RefusalKind::bad_request,
                  fmt::format("the outline {} at ({:.6g}, {:.6g})", fault, where.x(), where.y()));
}

bool same(const Vec2& a, const Vec2& b) { return (a - b).norm() <= Tolerance::finest; }

void check_chain(const Circuit& strokes) {
    if (strokes.empty()) throw Refusal(RefusalKind::bad_request, "the outline has an empty contour");
    for (const Stroke& stroke : strokes) {
        if (!std::isfinite(stroke.length())) refuse("has a number that is not finite", stroke.to);
        if (same(stroke.from, stroke.at(0.5))) refuse("has a stroke without length", stroke.to);
    }
    if (!same(strokes.back().to, strokes.front().from)) refuse("is open", strokes.back().to);
}

/// Where the line or circle of `a` cuts that of `b`, or else comes nearest to it.
std::vector<Vec2> meetings(const Stroke& a, const Stroke& b) {
    if (a.is_arc() && !b.is_arc()) return meetings(b, a);
    Vec2 origin = a.from, direction = (a.to - a.from).normalized();
    if (!b.is_arc()) {
        const double slant = cross(direction, b.to - b.from);
        if (slant == 0) return {};
        return {origin + cross(b.from - origin, b.to - b.from) / slant * direction};
    }
    if (a.is_arc()) {  // Two circles meet on their radical axis.
        if (same(a.centre, b.centre)) return {};
        const Vec2 apart = b.centre - a.centre;
        const double excess = a.radius() * a.radius() - b.radius() * b.radius();
        origin = a.centre + (1 + excess / apart.squaredNorm()) / 2 * apart;
        direction = apart.unitOrthogonal();
    }
    const Vec2 foot = origin + (b.centre - origin).dot(direction) * direction;
    const double offset = (foot - b.centre).norm();
    if (!Tolerance().less(offset, b.radius())) return {foot};
    const Vec2 half_chord = std::sqrt(b.radius() * b.radius() - offset * offset) * direction;
    return {foot - half_chord, foot + half_chord};
}

/// Two strokes may share only the corners at which one follows the other.
void check_apart(const Stroke& a, const Stroke& b, bool b_follows, bool a_follows) {
    std::vector<Vec2> suspects = meetings(a, b);
    suspects.insert(suspects.end(), {a.from, a.at(0.5), a.to, b.from, b.at(0.5), b.to});
    for (const Vec2& point : suspects) {
        if ((b_follows && same(point, a.to)) || (a_follows && same(point, a.from))) continue;
        if (std::max(a.distance_to(point), b.distance_to(point)) <= Tolerance::finest)
            refuse("crosses or touches itself", point);
    }
}

void check_no_contact(const std::vector<Circuit>& circuits) {
    struct Entry {
        const Stroke *stroke, *next;
        Interval x;
    };
    std::vector<Entry> entries;
    for (const Circuit& circuit : circuits)
        for (std::size_t i = 0; i < circuit.size(); ++i) {
            const double middle = circuit[i].at(0.5).x(), reach = circuit[i].length() / 2 + Tolerance::finest;
            entries.push_back(
                {&circuit[i], &circuit[(i + 1) % circuit.size()], {middle - reach, middle + reach}});
        }
    std::ranges::sort(entries, {}, [](const Entry& entry) { return entry.x.low; });
    for (auto a = entries.begin(); a != entries.end(); ++a)
        for (auto b = a + 1; b != entries.end() && b->x.low <= a->x.high; ++b)
            check_apart(*a->stroke, *b->stroke, a->next == b->stroke, b->next == a->stroke);
}

void check_nesting(const std::vector<Circuit>& circuits) {
    for (std::size_t hole = 1; hole < circuits.size(); ++hole) {
        const Vec2& point = circuits[hole].front().from;
        for (std::size_t other = 0; other < circuits.size(); ++other)
            if (other != hole && encloses(circuits[other], point) != (other == 0))
                refuse("has a hole outside its area", point);
    }
}

void reverse(Circuit& circuit) {
    std::ranges::reverse(circuit);
    for (Stroke& stroke : circuit) stroke = {stroke.to, stroke.from, -stroke.turn, stroke.centre};
}

/// Extends `first` over `second`, where that goes on along the same line or circle.
bool absorb(Stroke& first, const Stroke& second) {
    const Stroke whole{first.from, second.to, first.turn + second.turn, first.centre};
    if (first.is_arc() != second.is_arc()) return false;
    if (first.is_arc() ? !same(first.centre, second.centre) : whole.distance_to(first.to) > Tolerance::finest)
        return false;
    first = whole;
    return true;
}

Circuit merged(const Circuit& strokes) {
    Circuit circuit;
    for (const Stroke& stroke : strokes)
        if (circuit.empty() || !absorb(circuit.back(), stroke)) circuit.push_back(stroke);
    if (circuit.size() > 1 && absorb(circuit.back(), circuit.front())) circuit.erase(circuit.begin());
    return circuit;
}

}  // namespace

bool encloses(const Circuit& circuit, const Vec2& point) {
    double winding = 0;
    for (const Stroke& stroke : circuit) {
        const Vec2 from = stroke.from - point, to = stroke.to - point;
        const double angle = std::atan2(cross(from, to), from.dot(to));
        // From within its circle, an arc is always seen to go its own way round.
        const bool within = stroke.is_arc() && (point - stroke.centre).norm() < stroke.radius();
        winding += within && angle * stroke.turn <= 0 ? angle + std::copysign(full_turn, stroke.turn) : angle;
    }
    return std::abs(winding) > pi;
}

double signed_area(const Circuit& circuit) {
    double twice = 0;
    for (const Stroke& stroke : circuit)
        twice += cross(stroke.from - circuit.front().from, stroke.to - stroke.from) +
                 (stroke.from - stroke.centre).squaredNorm() * (stroke.turn - std::sin(stroke.turn));
    return twice / 2;
}

void check_circuits(const std::vector<Circuit>& circuits) {
    for (const Circuit& circuit : circuits) check_chain(circuit);
    check_no_contact(circuits);
    check_nesting(circuits);
}

std::vector<Circuit> circuits_of(const Outline& outline) {
    std::vector<Circuit> circuits{outline.boundary.strokes()};
    for (const Contour& hole : outline.holes) circuits.push_back(hole.strokes());
    check_circuits(circuits);
    for (Circuit& circuit : circuits) {
        if ((signed_area(circuit) > 0) != (&circuit == &circuits.front())) reverse(circuit);
        circuit = merged(circuit);
    }
    return circuits;
}

}  // namespace unmill
