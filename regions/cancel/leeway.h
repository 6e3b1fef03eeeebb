#pragma once

#include <functional>

#include "regions/cancel/lamina.h"
#include "regions/cancel/workpiece.h"

namespace unmill {

/// A surface that a lamina may use, though no face of the part lies on it.
struct Lid {
    Surface surface;  ///< Analytic.
    FaceId beside;    ///< The neighbour at whose edge it starts.
};

/// A limit on searching that gives the same result on any machine.
struct Effort {
    std::size_t spent = 0;  ///< In edges laid out.
    bool is_last = false;   ///< Only the first and nearest layout is to be tried.
};

/// What a lamina may do, beyond extending and trimming the neighbours.
struct Leeway {
    /// The lamina only adds material, stays inside this stock, and may follow its faces.
    const Workpiece* stock = nullptr;
    std::vector<Lid> lids = {};
    /// Whether it will do; if not, the search goes on in a wider region. Empty accepts any.
    std::function<bool(const Lamina&)> accepts = {};
    /// Where given, the work of the search is counted here.
    Effort* effort = nullptr;
};

/// As the plain `lamina_over`.
Lamina lamina_over(const Workpiece& part, std::vector<FaceId> feature, const Leeway& leeway);

/// The lamina that makes the part its stock. `feature` must be all the faces that do not lie on the stock.
Lamina lamina_of_stock(const Workpiece& part, std::vector<FaceId> feature, const Workpiece& stock);

}  // namespace unmill
