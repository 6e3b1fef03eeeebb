#pragma once

#include "brep/measure/solid_query.h"
#include "views/design/session.h"

namespace unmill::conversion {

/// A model of its own to try things on, with no hints.
class Bench {
public:
    explicit Bench(const design::Model& model);

    const design::Graph& graph() const { return session_.graph(); }
    design::Session& session() { return session_; }
    design::Product product() const;

    /// False, and nothing has changed, if the operations give no shape. Interactions do not count.
    bool try_out(const std::vector<design::Operation>& operations);

    /// Whether the point is on that feature face itself, and not only on a face of the part that it shares.
    bool holds(const std::string& face, const Vec3& point) const;

    /// For each point, how far the surface of its feature face is along its normal. A face that is gone gives
    /// 0.
    struct Probe {
        std::string face;
        Axis normal;
    };
    Eigen::VectorXd gauge(const std::vector<Probe>& probes) const;

private:
    design::Value root_;
    design::Session session_;
};

/// The feature faces that a point of a product's boundary lies on.
std::vector<std::string> names_at(const design::Product& product, const SolidQuery& query, const Axis& normal,
                                  double slack);

}  // namespace unmill::conversion
