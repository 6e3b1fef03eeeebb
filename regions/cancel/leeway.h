#pragma once

#include <functional>
#include <string>
#include <unordered_map>

#include "regions/cancel/lamina.h"
#include "regions/cancel/workpiece.h"

namespace unmill {

/// A surface that a lamina may use, though no face of the part lies on it.
struct Lid {
    Surface surface;  ///< Analytic.
    FaceId beside;    ///< The neighbour at whose edge it starts.
};

/// Why nothing closed, by a digest of the surfaces and edges that were laid out.
using DeadEnds = std::unordered_map<std::uint64_t, std::string>;

/// Limits on searching that give the same result on any machine. Work is counted in edges laid out, of which
/// an analytic one takes some microseconds.
struct Effort {
    static constexpr std::size_t plenty = std::numeric_limits<std::size_t>::max();

    std::size_t allowance = plenty;  ///< Once this is spent, no wider layout is begun,
    std::size_t limit = plenty;      ///< and beyond this the one in hand is given up.
    /// Where given, layouts that are known here are not made again. All searches must have one stock.
    DeadEnds* dead_ends = nullptr;

    std::size_t spent = 0;
    bool was_cut_short = false;  ///< A search with more to spend would have gone on.
    bool was_overrun = false;    ///< Not even the nearest layout was finished.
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

/// Throws the Refusal that `lamina_over` would, where a free-form neighbour would have to be extended.
void check_extensible(const Workpiece& part, std::vector<FaceId> feature);

/// As the plain `lamina_over`.
Lamina lamina_over(const Workpiece& part, std::vector<FaceId> feature, const Leeway& leeway);

/// The lamina that makes the part its stock. `feature` must be all the faces that do not lie on the stock.
Lamina lamina_of_stock(const Workpiece& part, std::vector<FaceId> feature, const Workpiece& stock);

}  // namespace unmill
