#include "views/conversion/volumes/witnesses.h"

#include "views/conversion/comparison.h"

namespace unmill::conversion {
namespace {

constexpr std::size_t samples_of_a_face = 12;
constexpr double inset_in_clearances = 4.37;

}  // namespace

Witnesses::Witnesses(const Source& source) : source_(source) {
    const Part& part = source.part();
    const double inset = inset_in_clearances * source.clearance();
    samples_.resize(part.solid().all<Face>().capacity());
    for (const FaceId face : part.faces()) {
        samples_[face] = part.query()[face].samples(samples_of_a_face);
        for (const Axis& sample : samples_[face]) call(sample, face);
        for (const Axis& sample : rim_samples(part.query(), face, inset)) call(sample, face);
    }
    for (const Axis& sample : skin_of(source.stock(), inset)) call(sample);
    reopen();
}

bool Witnesses::is_settled(const Vec3& point) const {
    return std::ranges::any_of(settled_, [&](const Volume& volume) { return volume.contains(point); });
}

std::optional<Witness> Witnesses::witness_at(const Vec3& point) const {
    const Location location = source_.part().query().locate(point);
    if (location == Location::boundary) return std::nullopt;
    return Witness{point, location == Location::inside};
}

std::optional<Witness> Witnesses::open_at(const Vec3& point) const {
    return is_settled(point) ? std::nullopt : witness_at(point);
}

void Witnesses::call(const Axis& normal, FaceId face) {
    for (const double side : {-1.0, 1.0}) {
        std::optional<Witness> witness = witness_at(normal.at(side * source_.clearance()));
        if (!witness) continue;
        witness->face = face;
        all_.push_back(*witness);
        if (!is_settled(witness->point)) open_.push_back(*witness);
    }
}

bool Witnesses::refute(const Volume& volume, bool is_last) {
    const std::size_t known = open_.size();
    spend(500 * volume.stroke_count());
    for (const Axis& sample : skin_of(volume, inset_in_clearances * source_.clearance()))
        for (const double side : {-1.0, 1.0}) {
            const Vec3 point = sample.at(side * source_.clearance());
            const bool is_inside = volume.contains(point);
            if (!is_inside && !is_last) continue;
            const std::optional<Witness> witness = open_at(point);
            if (!witness || witness->is_material == (is_inside && volume.is_additive)) continue;
            all_.push_back(*witness);
            open_.push_back(*witness);
        }
    return open_.size() > known;
}

bool Witnesses::makes(const Volume& volume, const Axis& sample) const {
    return volume.contains(sample.at((volume.is_additive ? -10 : 10) * source_.gap()));
}

bool Witnesses::is_spent() const { return spent_ > 20'000'000 + 200'000 * source_.part().faces().size(); }

void Witnesses::settle(const Volume& volume) {
    settled_.push_back(volume);
    std::erase_if(open_, [&](const Witness& witness) { return volume.contains(witness.point); });
    for (const FaceId face : source_.part().query().faces_near(volume.box))
        std::erase_if(open_samples_[face], [&](const Axis& sample) { return makes(volume, sample); });
    for (const Axis& sample : skin_of(volume, inset_in_clearances * source_.clearance())) call(sample);
}

void Witnesses::reopen() {
    settled_.clear();
    open_ = all_;
    open_samples_ = samples_;
}

double Witnesses::faces_made_by(const Volume& volume) const {
    double count = 0;
    for (const FaceId face : source_.part().query().faces_near(volume.box))
        for (const Axis& sample : open_samples_[face])
            count += makes(volume, sample) ? 1 / static_cast<double>(samples_[face].size()) : 0;
    return count;
}

}  // namespace unmill::conversion
