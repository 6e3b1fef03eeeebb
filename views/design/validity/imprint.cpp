#include "views/design/validity/imprint.h"

#include "brep/disjoint_sets.h"

namespace unmill::design {
namespace {

class Surveyor {
public:
    Surveyor(Scene& scene, const std::string& id, const Box& change)
        : scene_(scene),
          cells_(scene.model.cells()),
          stand_ins_(scene.graph.stand_ins(id)),
          operand_(scene.model.operand_of(id)),
          extent_(scene.model.extent_of(operand_)) {
        for (const FaceId face : extent_.solid.faces())
            if (cells_.box_of({operand_, face}).intersects(change))
                for (const std::string& name : extent_.names[face]) imprint_.faces.try_emplace(name);
        const Evaluator evaluator(scene.graph);
        const Definition& definition = scene.graph.definition(id);
        for (const Parameter& parameter : definition.type->parameters) {
            for (const std::string& face : parameter.between) {
                const Placed placed = evaluator.place({id, face});
                const Axis normal{vector_of(placed.point), vector_of(placed.direction)};
                if (const std::optional<Expression>& radius = definition.shape->entities.at(face).radius) {
                    if (!imprint_.faces.contains(face)) continue;
                    rounds_[face] = {normal, evaluator.value(id, *radius).value};
                    imprint_.shortfalls[face] = infinity;
                    continue;
                }
                const double reach = normal.direction.cwiseAbs().dot(change.sizes()) / 2;
                if (std::abs(normal.height_of(change.center())) > reach) continue;
                normals_[face] = normal;
                imprint_.shortfalls[face] = infinity;
            }
        }
    }

    Imprint run(const Box& window) {
        std::vector<std::pair<std::size_t, std::size_t>> joints;
        for (const Junction& junction : cells_.junctions_near(window.intersection(cells_.box_of(operand_)))) {
            std::optional<std::size_t> first;
            bool shows = false;
            for (const CellFace face : junction.faces) {
                const auto [entry, is_new] = seen_.try_emplace(face.facet);
                if (is_new) entry->second = visit(cells_[face.facet]);
                const Seen& seen = entry->second;
                shows = shows || seen.contributes || seen.piece;
                if (!seen.piece) continue;
                first = first.value_or(*seen.piece);
                joints.emplace_back(*first, *seen.piece);
            }
            if (shows) measure(junction);
        }
        DisjointSets sets(imprint_.pieces);
        for (const auto& [a, b] : joints) {
            if (sets.find(a) != sets.find(b)) --imprint_.pieces;
            sets.unite(a, b);
        }
        // Where a face of a cut lies in the open air, the cause is what the cut has come out of.
        for (const std::string& face : escaped_)
            for (const OperandId host : hosts_)
                imprint_.faces[face].off_causes.insert(scene_.model.id_of(host));
        return std::move(imprint_);
    }

private:
    /// What a facet is to the feature.
    struct Seen {
        bool contributes = false;  ///< It bounds a cell that has its nature only from the feature.
        std::optional<std::size_t> piece =
            {};  ///< Its number, if it is on the feature's boundary in the part.
    };

    struct Round {
        Axis axis;
        double radius = 0;

        /// Samples are enough: an effect that reaches the face has whole edges on it.
        double gap_to(const Junction& junction) const {
            constexpr int steps = 16;
            double gap = infinity;
            for (int i = 0; i <= steps; ++i) {
                const Vec3 point = point_at(*junction.curve, junction.range.at(1.0 * i / steps));
                gap = std::min(gap, std::abs(across(point - axis.origin, axis.direction).norm() - radius));
            }
            return gap;
        }
    };

    Owners without_trims(Owners owners) const {
        const auto trims = [&](OperandId owner) {
            const Definition& other = scene_.graph.definition(scene_.model.id_of(owner));
            return std::ranges::any_of(other.edges, [&](const std::array<Reference, 2>& faces) {
                return stand_ins_.contains(faces[0].item) || stand_ins_.contains(faces[1].item);
            });
        };
        owners.erase(std::remove_if(owners.begin(), owners.end(), trims), owners.end());
        return owners;
    }

    bool is_kin(const Owners& owners) const {
        return scene_.interpretation.is_material(owners) == (extent_.nature == Nature::additive);
    }

    void blame(Ids& causes, const Owners& owners) const {
        const OperandId decider = scene_.interpretation.decider(owners);
        if (decider && decider != operand_) causes.insert(scene_.model.id_of(decider));
    }

    /// Whether the cell would have the other nature without the feature.
    bool visit_cell(const Owners& owners) {
        if (!is_kin(owners)) {
            blame(imprint_.opponents, owners);
            return false;
        }
        Owners others = owners;
        others.erase(std::ranges::find(others, operand_));
        if (!is_kin(others)) return imprint_.contributes = true;
        blame(imprint_.absorbers, others);
        return false;
    }

    Seen visit(const FacetOwners& facet) {
        const bool is_behind = owns(facet.back, operand_), is_before = owns(facet.front, operand_);
        if (!is_behind && !is_before) return {};
        const Owners inside = without_trims(facet.side(is_before)),
                     outside = without_trims(facet.side(!is_before));
        const bool contributes = visit_cell(inside);
        if (is_behind && is_before) return {visit_cell(outside) || contributes};
        const auto adds = [&](OperandId owner) {
            return scene_.model.extent_of(owner).nature == Nature::additive;
        };
        if (extent_.nature == Nature::subtractive)
            std::ranges::copy_if(inside, std::inserter(hosts_, hosts_.end()), adds);
        const bool is_on = is_kin(inside) && !is_kin(outside);
        const auto face = std::ranges::find(facet.faces, operand_, &OperandFace::operand);
        for (const std::string& name : extent_.names[face->face]) {
            const auto found = imprint_.faces.find(name);
            if (found == imprint_.faces.end()) continue;
            FaceImprint& imprint = found->second;
            (is_on ? imprint.is_on : imprint.is_off) = true;
            if (extent_.nature == Nature::subtractive && is_kin(inside) &&
                std::ranges::none_of(outside, adds)) {
                escaped_.insert(name);
            } else {
                blame(is_on ? imprint.on_causes : imprint.off_causes, is_kin(inside) ? outside : inside);
            }
        }
        return {contributes, is_on ? std::optional(imprint_.pieces++) : std::nullopt};
    }

    static double gap_to(const Junction& junction, const Axis& normal) {
        return normal.direction.dot(normal.origin) -
               extent_of(*junction.curve, junction.range, normal.direction).high;
    }

    void measure(const Junction& junction) {
        for (auto& [face, shortfall] : imprint_.shortfalls) {
            if (shortfall == 0) continue;
            const double gap = rounds_.contains(face) ? rounds_.at(face).gap_to(junction)
                                                      : gap_to(junction, normals_.at(face));
            // An edge may be off both its faces.
            shortfall = gap <= 2 * Tolerance::finest ? 0 : std::min(shortfall, gap);
        }
    }

    Scene& scene_;
    const CellularUnion& cells_;
    Ids stand_ins_;
    OperandId operand_;
    const Extent& extent_;
    std::map<std::string, Axis> normals_;
    std::map<std::string, Round> rounds_;
    std::map<FacetId, Seen> seen_;
    std::set<std::string> escaped_;
    std::set<OperandId> hosts_;
    Imprint imprint_;
};

}  // namespace

bool FaceImprint::meets(Presence presence) const {
    switch (presence) {
        case Presence::any: return true;
        case Presence::completely_on: return !is_off;
        case Presence::partly_on: return is_on;
        case Presence::completely_off: return !is_on;
        case Presence::partly_off: return is_off;
    }
    return false;
}

Imprint imprint_of(Scene& scene, const std::string& id, const Box& change, const Box& window) {
    return Surveyor(scene, id, change).run(window);
}

Box widened(const Box& box) {
    const Vec3 margin = Vec3::Constant(box.sizes().maxCoeff());
    return {box.min() - margin, box.max() + margin};
}

}  // namespace unmill::design
