#include "brep/mesh/border.h"

#include "brep/geometry/isoline.h"

namespace unmill {
namespace {

using Post = Border::Post;

class Tracer {
public:
    Tracer(const Chart& chart, const Wireframe& wires, double chord)
        : chart_(chart), solid_(chart.solid()), surface_(chart.surface()), wires_(wires), chord_(chord) {}

    Border run(FaceId face) {
        for (const double v : poles_of(surface_, solid_.tolerance().length()))
            border_.tips.push_back({v, {}});
        if (chart_.pieces().empty()) return std::move(border_);
        for (const LoopId loop : solid_.loops_of(face)) trace(loop);
        if (chart_.net_turns() == 0 && !chart_.closes_above())
            std::erase_if(border_.tips, [](const Border::Tip& tip) { return !tip.point; });
        return std::move(border_);
    }

private:
    void trace(LoopId loop) {
        std::vector<Post>& posts = border_.posts;
        const std::size_t first = posts.size();
        for (const HalfedgeId side : solid_.halfedges_of(loop)) {
            const std::vector<Post> run = posts_along(side);
            if (posts.size() > first && are_one(posts.back(), run.front())) posts.pop_back();
            posts.insert(posts.end(), run.begin(), run.end());
        }
        if (posts.size() == first) return;
        if (are_one(posts.back(), posts[first])) posts.pop_back();
        for (std::size_t i = first; i < posts.size(); ++i)
            posts[i].next = static_cast<std::uint32_t>(i + 1 < posts.size() ? i + 1 : first);
    }

    /// Where a side of the surface shrinks to a vertex, a loop arrives at one place and leaves from another.
    bool are_one(const Post& arrival, const Post& departure) const {
        constexpr double widest_share = 0.01;
        const ParameterSpace& space = chart_.space();
        Vec2 gap = departure.uv - arrival.uv;
        if (space.u_wraps) gap.x() = unwrapped(gap.x(), 0, space.u.length());
        if (space.v_wraps) gap.y() = unwrapped(gap.y(), 0, space.v.length());
        return std::holds_alternative<Plane>(surface_) ||
               (gap.cwiseAbs().array() <= widest_share * sizes_.array()).all();
    }

    /// The chart's pieces of the next halfedge.
    std::vector<Chart::Piece> take_pieces(HalfedgeId side) {
        std::vector<Chart::Piece> taken;
        for (; next_piece_ < chart_.pieces().size(); ++next_piece_) {
            const Chart::Piece& piece = chart_.pieces()[next_piece_];
            if (!piece.edge) continue;
            if (piece.edge != edge_of(side) || (piece.start < piece.end) != is_forward(side)) break;
            taken.push_back(piece);
        }
        if (taken.empty()) {  // The whole edge is within the tolerance of a pole.
            const Vec2 uv = parameters_of(surface_, solid_[solid_.origin(side)].point);
            taken.push_back({edge_of(side), 0, 1, uv, uv});
        }
        return taken;
    }

    std::vector<Post> posts_along(HalfedgeId side) {
        const std::vector<Chart::Piece> pieces = take_pieces(side);
        const std::vector<Wireframe::Stop>& stops = wires_.stops[edge_of(side)];
        const std::size_t last = stops.size() - 1;
        std::vector<Post> run;
        auto piece = pieces.begin();
        for (std::size_t i = 0; i <= last; ++i) {
            const Wireframe::Stop& stop = stops[is_forward(side) ? i : last - i];
            const auto fraction = [&] {
                return (stop.parameter - piece->start) / (piece->end - piece->start);
            };
            while (piece + 1 != pieces.end() && fraction() > 1) ++piece;
            Post post{stop.point, piece->from + std::clamp(fraction(), 0.0, 1.0) * (piece->to - piece->from)};
            if (!settle_on_tip(post) && ((i > 0 && i < last) || is_analytic(surface_)))
                post.uv = parameters_near(surface_, wires_.points[stop.point], post.uv);
            if (i < last) post.link = {edge_of(side), is_forward(side) ? i : last - i - 1};
            if (i > 0) judge(run.back(), post);
            run.push_back(post);
        }
        return run;
    }

    /// At a tip any u is right, so a post keeps that with which its edge comes near.
    bool settle_on_tip(Post& post) {
        Border::Tip* nearest = nullptr;
        for (Border::Tip& tip : border_.tips) {
            const double distance =
                (point_at(surface_, {post.uv.x(), tip.v}) - wires_.points[post.point]).norm();
            if (distance <= 2 * solid_.tolerance().length() &&
                (nearest == nullptr || std::abs(tip.v - post.uv.y()) < std::abs(nearest->v - post.uv.y())))
                nearest = &tip;
        }
        if (nearest == nullptr) return false;
        nearest->point = post.point;
        post.uv.y() = nearest->v;
        return true;
    }

    void judge(Post& from, const Post& to) {
        constexpr double longest_share = 0.2, widest_twist = pi / 5;
        const std::vector<Wireframe::Stop>& stops = wires_.stops[from.link.edge];
        const double parameter =
            (stops[from.link.first].parameter + stops[from.link.first + 1].parameter) / 2;
        const Vec3 &start = wires_.points[from.point], &end = wires_.points[to.point];
        const Vec3 middle = point_at(solid_.curve_of(from.link.edge), parameter);
        const Vec3 shortcut = point_at(surface_, (from.uv + to.uv) / 2);
        const double gap =
            std::max((point_at(surface_, from.uv) - start).norm(), (point_at(surface_, to.uv) - end).norm());
        const double length = (middle - start).norm() + (end - middle).norm();
        if (length <= 2 * std::max(gap, Tolerance::finest)) return;
        from.stray = std::min(distance_to_segment(shortcut, start, middle),
                              distance_to_segment(shortcut, middle, end)) -
                     2 * gap;

        const ParameterSpace& space = chart_.space();
        const Vec2 step = (to.uv - from.uv).cwiseAbs();
        const bool goes_round = (space.u_wraps && step.x() > longest_share * space.u.length()) ||
                                (space.v_wraps && step.y() > longest_share * space.v.length());
        const auto normal = [&](double fraction) {
            return normal_at(surface_, from.uv + fraction * (to.uv - from.uv));
        };
        if (goes_round || from.stray > chord_ ||
            (!is_analytic(surface_) && length > 4 * chord_ &&
             angle_between(normal(0.25), normal(0.75)) > widest_twist / 2))
            border_.coarse.push_back(from.link);
    }

    const Chart& chart_;
    const Solid& solid_;
    const Surface& surface_;
    const Wireframe& wires_;
    double chord_;
    Vec2 sizes_ = chart_.span().sizes();
    std::size_t next_piece_ = 0;
    Border border_;
};

}  // namespace

Border border_of(const Chart& chart, FaceId face, const Wireframe& wires, double chord) {
    return Tracer(chart, wires, chord).run(face);
}

}  // namespace unmill
