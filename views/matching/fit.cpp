#include "views/matching/fit.h"

#include <Eigen/Cholesky>

#include <numeric>

namespace unmill::matching {
namespace {

using Kind = Form::Kind;
using Numbers = std::vector<double>;

/// A turn or an angle is counted by how far it moves a point at this many millimetres.
constexpr double lever = 10;
/// The step of differences.
constexpr double nudge = 1e-4;
/// A step that changes errors at less than this rate is one that they do not notice.
constexpr double unnoticed = 1e-3;

constexpr std::size_t numbers_per_form = 8;

double dot(const Numbers& a, const Numbers& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Adds to an orthonormal basis what it lacks of `vector`, if that is longer than `least`.
bool extend_basis(std::vector<Numbers>& basis, Numbers vector, double least) {
    for (int pass = 0; pass < 2; ++pass) {  // The second takes out the roundoff of the first.
        for (const Numbers& each : basis) {
            const double share = dot(each, vector);
            for (std::size_t i = 0; i < vector.size(); ++i) vector[i] -= share * each[i];
        }
    }
    const double length = std::sqrt(dot(vector, vector));
    if (!(length > least)) return false;
    for (double& number : vector) number /= length;
    basis.push_back(std::move(vector));
    return true;
}

/// How far `form` is from `target` near that one's point, over a face of this size.
void add_differences(const Form& form, const Form& target, double size, Numbers& errors) {
    const double sense = form.is_reversible() && form.direction.dot(target.direction) < 0 ? -1 : 1;
    const Vec3 tilt = size * (form.direction - sense * target.direction);
    Vec3 shift = form.point - target.point;
    if (form.kind == Kind::plane) shift = {shift.dot(form.direction), 0, 0};
    if (form.kind == Kind::cylinder) shift = across(shift, form.direction);
    errors.insert(errors.end(),
                  {tilt.x(), tilt.y(), tilt.z(), shift.x(), shift.y(), shift.z(), form.radius - target.radius,
                   (form.kind == Kind::cone ? size : 1) * (form.second - target.second)});
}

double worst_of(const Numbers& errors) {
    double worst = 0;
    for (const double error : errors)
        worst = std::isfinite(error) ? std::max(worst, std::abs(error)) : infinity;
    return worst;
}

}  // namespace

Hull::Hull(const Specimen& base) : value_count_(base.values.size()) {
    for (const Specimen::Side& side : base.sides) forms_.push_back(side.form);
    origin_ = numbers_of(base);
}

/// A surface has the same numbers wherever its frame lies on it. A plane's offset is kept as its radius.
Numbers Hull::numbers_of(const Specimen& specimen) const {
    Numbers numbers = specimen.values;
    for (std::size_t i = 0; i < forms_.size(); ++i) {
        Form form = specimen.sides[i].form;
        if (form.is_reversible() && form.direction.dot(forms_[i].direction) < 0) form.direction *= -1;
        if (form.kind == Kind::cylinder) form.point = across(form.point, form.direction);
        if (form.kind == Kind::plane)
            form.radius = std::exchange(form.point, Vec3::Zero()).dot(form.direction);
        const Vec3 direction = lever * form.direction;
        numbers.insert(numbers.end(), {form.point.x(), form.point.y(), form.point.z(), direction.x(),
                                       direction.y(), direction.z(), form.radius, form.second});
    }
    return numbers;
}

bool Hull::include(const Specimen& specimen) {
    constexpr double noise = 1e-7;  // far above the solver's roundoff
    Numbers offset = numbers_of(specimen);
    for (std::size_t i = 0; i < offset.size(); ++i) offset[i] -= origin_[i];
    return extend_basis(basis_, std::move(offset), noise);
}

double Hull::number_at(std::size_t row, const Numbers& place) const {
    double number = origin_[row];
    for (std::size_t i = 0; i < basis_.size(); ++i) number += place[i] * basis_[i][row];
    return number;
}

Numbers Hull::values_at(const Numbers& place) const {
    Numbers values(value_count_);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = number_at(i, place);
    return values;
}

Form Hull::form_at(std::size_t side, const Numbers& place) const {
    const auto at = [&](std::size_t i) {
        return number_at(value_count_ + numbers_per_form * side + i, place);
    };
    Form form{forms_[side].kind,
              forms_[side].is_hollow,
              {at(0), at(1), at(2)},
              Vec3(at(3), at(4), at(5)) / lever,
              at(6),
              at(7)};
    if (form.kind == Kind::plane)
        form.point = std::exchange(form.radius, 0) * form.direction / form.direction.squaredNorm();
    return form;
}

Fit::Fit(const Hull& hull, const Terrain& part, const Pose& pose, Vec3 centre, bool may_turn)
    : hull_(&hull), part_(&part), place_(hull.width()), centre_(std::move(centre)), may_turn_(may_turn) {
    pose_ = pose;
}

Form Fit::form_of(std::size_t side) const {
    Form form = hull_->form_at(side, place_);
    form.point = pose_.world(form.point);
    form.direction = pose_.turn * form.direction;
    return form;
}

void Fit::add_errors(const Tie& tie, Numbers& errors) const {
    const Form form = form_of(tie.side);
    if (!tie.face) return errors.push_back(form.height_of(tie.point));
    const Terrain::Patch& patch = (*part_)[tie.face];
    add_differences(form, patch.form, std::max(1.0, patch.size / 2), errors);
}

double Fit::miss_of(const Tie& tie) const {
    Numbers errors;
    add_errors(tie, errors);
    return worst_of(errors);
}

Fit Fit::moved(const double* step) const {
    Fit fit = *this;
    for (double& coordinate : fit.place_) coordinate += *step++;
    if (may_turn_) fit.rotate(Vec3(step + 3) / lever);
    fit.pose_.origin += Vec3(step);
    return fit;
}

double Fit::solve(const std::vector<Tie>& ties) {
    constexpr int most_steps = 12;
    constexpr double converged = 1e-9, damping = unnoticed * unnoticed;
    const auto errors_of = [&](const Fit& fit) {
        Numbers errors;
        errors.reserve(numbers_per_form * ties.size());
        for (const Tie& tie : ties) fit.add_errors(tie, errors);
        return Eigen::VectorXd(Eigen::VectorXd::Map(errors.data(), std::ssize(errors)));
    };
    const auto count = static_cast<Eigen::Index>(unknown_count());
    Eigen::VectorXd errors = errors_of(*this), step(count);
    Eigen::MatrixXd slopes(errors.size(), count), inverse;
    for (int i = 0; i < most_steps; ++i) {
        for (Eigen::Index j = 0; j < count; ++j) {
            step = nudge * Eigen::VectorXd::Unit(count, j);
            const Eigen::VectorXd ahead = errors_of(moved(step.data()));
            step[j] = -nudge;
            slopes.col(j) = (ahead - errors_of(moved(step.data()))) / (2 * nudge);
        }
        inverse = Eigen::MatrixXd::Identity(count, count);
        const Eigen::MatrixXd normal = slopes.transpose().lazyProduct(slopes) + damping * inverse;
        normal.llt().solveInPlace(inverse);
        const double before = errors.norm();
        if (before <= converged) break;
        for (int pass = 0; pass < 2; ++pass) {  // The second takes out what the damping held back.
            const Eigen::VectorXd gradient = slopes.transpose().lazyProduct(errors);
            step = -inverse.lazyProduct(gradient);
            *this = moved(step.data());
            errors = errors_of(*this);
        }
        const bool has_stalled = !(std::abs(errors.norm() - before) > before / 100);
        if (has_stalled || step.norm() + errors.norm() <= converged) break;
    }
    // The damping alone decides the steps that no tie notices, so these are what the inverse is large for.
    const Eigen::MatrixXd open = damping * damping * inverse.lazyProduct(inverse);
    std::vector<Numbers> freedoms;
    for (Eigen::Index j = 0; j < count; ++j)
        extend_basis(freedoms, {open.col(j).data(), open.col(j).data() + count}, 0.1);
    freedoms_ = std::make_shared<const std::vector<Numbers>>(std::move(freedoms));
    return worst_of({errors.data(), errors.data() + errors.size()});
}

template <class Measure>
bool Fit::changes(const Measure& measure) const {
    return std::ranges::any_of(*freedoms_, [&](Numbers step) {
        for (double& part : step) part *= nudge;
        return measure(moved(step.data())) > unnoticed * nudge;
    });
}

bool Fit::is_open(std::size_t side) const {
    Form now = form_of(side);
    if (now.kind == Kind::plane) now.point += across(centre_ - now.point, now.direction.normalized());
    return changes([&](const Fit& fit) {
        Numbers errors;
        add_differences(fit.form_of(side), now, lever, errors);
        return worst_of(errors);
    });
}

bool Fit::is_open_within(std::size_t side) const {
    const Form now = hull_->form_at(side, place_);
    return changes([&](const Fit& fit) {
        Numbers errors;
        add_differences(hull_->form_at(side, fit.place_), now, lever, errors);
        return worst_of(errors);
    });
}

bool Fit::is_value_open(std::size_t parameter) const {
    const double now = values()[parameter];
    return changes([&](const Fit& fit) { return std::abs(fit.values()[parameter] - now); });
}

}  // namespace unmill::matching
