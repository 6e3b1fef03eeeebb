#include "views/matching/specimen.h"

namespace unmill::matching {

using design::Presence;

namespace {

bool is_near_face(const SolidQuery& query, const Vec3& point, double margin) {
    if (query.box().exteriorDistance(point) > margin) return false;
    return std::ranges::any_of(query.faces_near(box_about(point, margin)), [&](FaceId face) {
        return distance_to(query.solid().surface_of(face), point) <= margin;
    });
}

}  // namespace

bool is_deep_in(const SolidQuery& solid, const Vec3& point, double margin) {
    return solid.box().contains(point) && (margin == 0 || !is_near_face(solid, point, margin)) &&
           solid.locate(point) == Location::inside;
}

Presence Piece::presence_of(const std::string& face_name) const {
    if (validity.conditional.contains(face_name)) return Presence::partly_on;
    const auto found = validity.boundary.find(face_name);
    return found == validity.boundary.end() ? Presence::any : found->second;
}

bool Piece::is_unstated() const {
    return !is_blend && attach.empty() && std::ranges::none_of(validity.boundary, [](const auto& entry) {
        return design::is_closure(entry.second);
    });
}

bool Piece::closes_with(FaceId face) const {
    return std::ranges::any_of(extent->names[face], [&](const std::string& each) {
        return design::is_closure(presence_of(each)) || std::ranges::find(attach, each) != attach.end();
    });
}

bool Piece::must_reach(FaceId face) const {
    if (is_unstated()) return true;
    if (!closes_with(face)) return false;
    const std::vector<std::string>& names = extent->names[face];
    return validity.forbidden.contains(design::ViolationKind::geometric) ||
           (name.empty() && !attach.empty() && std::ranges::find(names, attach.front()) != names.end());
}

Specimen specimen_of(std::vector<double> values, std::vector<Piece> pieces, double scale) {
    Specimen specimen{std::move(values), std::move(pieces), scale};
    for (std::size_t i = 0; i < specimen.pieces.size(); ++i) {
        const Piece& piece = specimen.pieces[i];
        std::multimap<std::string, Specimen::Side> sides;
        for (const FaceId face : piece.extent->solid.faces()) {
            Form form = form_of(piece.extent->solid, face, piece.is_cut());
            form.point *= scale;
            form.radius *= scale;
            if (form.kind == Form::Kind::torus) form.second *= scale;
            std::string key = std::to_string(static_cast<int>(form.kind)) + (form.is_hollow ? "-" : "+");
            for (const std::string& name : piece.extent->names[face]) key += name + ",";
            sides.emplace(key, Specimen::Side{i, face, form});
        }
        specimen.signature += "/" + piece.name + ":";
        for (const auto& [key, side] : sides) {
            specimen.signature += key;
            specimen.sides.push_back(side);
        }
    }
    return specimen;
}

Anatomy::Anatomy(const Specimen& specimen) : specimen_(specimen) {
    queries_.reserve(specimen.pieces.size());
    for (const Piece& piece : specimen.pieces) queries_.emplace_back(piece.extent->solid);
}

std::optional<std::size_t> Anatomy::decider(const Vec3& point) const {
    std::vector<std::size_t> owners;
    for (std::size_t i = 0; i < queries_.size(); ++i)
        if (holds(i, point, 0)) owners.push_back(i);
    if (owners.empty()) return std::nullopt;
    return std::ranges::min(owners, {}, [&](std::size_t owner) {
        const Piece& piece = specimen_.pieces[owner];
        return std::pair(std::ranges::find_first_of(piece.gives_way_to, owners) != piece.gives_way_to.end(),
                         !piece.is_cut());
    });
}

bool Anatomy::touches(std::size_t piece, const Vec3& point, double margin) const {
    return is_near_face(queries_[piece], point, margin);
}

std::vector<Axis> Anatomy::exposed_samples(const Specimen::Side& side, double margin) const {
    constexpr std::size_t sample_count = 24;
    std::vector<Axis> samples = queries_[side.piece][side.face].samples(sample_count);
    if (queries_.size() == 1) return samples;
    const auto is_own = [&](const Vec3& point) {
        const std::optional<std::size_t> piece = decider(point);
        return piece && specimen_.pieces[*piece].is_cut() == specimen_.pieces[side.piece].is_cut();
    };
    std::erase_if(samples, [&](const Axis& sample) {
        return !is_own(sample.at(-margin)) || is_own(sample.at(margin));
    });
    return samples;
}

}  // namespace unmill::matching
