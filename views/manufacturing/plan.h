#pragma once

#include <functional>
#include <memory>

#include "recognition/recognize.h"
#include "views/design/specification.h"
#include "views/manufacturing/operation_kind.h"
#include "views/manufacturing/tools/tool_list.h"

// A machining plan that has been checked: the stock, less what each operation removes, is the part. Features
// are named by their indices in `Plan::recognition`, and operations and setups by theirs in the plan.

namespace unmill {

enum class Machine : std::uint8_t {
    mill,       ///< Three axes: a setup has one tool direction.
    lathe,      ///< It turns, and makes holes on its axis.
    mill_turn,  ///< A lathe with a milling head, which points any way but from behind the chuck.
};

/// The part's own box or bar, with this much more on every side.
struct StockAllowance {
    double thickness = 0;
};
/// The part lies in the middle of a box or a bar, turned so that it fits.
struct BoxStock {
    Vec3 size = Vec3::Zero();
};
struct BarStock {
    double diameter = 0, length = 0;
};
/// A solid, such as a casting, is valid, normalised, and in the part's coordinates.
using StockChoice = std::variant<StockAllowance, BoxStock, BarStock, Solid>;

inline constexpr double least_effort = 0.1, most_effort = 1000;

struct PlanOptions {
    StockChoice stock;
    std::optional<Machine> machine;  ///< By default a mill for a box, and mill-turn for a bar.
    ToolList tools = standard_tools();
    /// Ids of features that must be cut in this order. The others are fitted around them.
    std::vector<std::string> order;
    /// Those of a feature model's `Product`, if the part is one. `order` may then name that model's features.
    std::vector<design::Specification> specifications;
    /// Scales the work that may go on cuts which are hard to prove, and on proving better orders.
    double effort = 1;
};

struct PlanStock {
    Solid solid;
    double volume = 0;
    std::optional<Stock> regular;  ///< The box or bar that it is; none where it was given as a solid.
};

/// One way of holding the part. It has one of the two.
struct Setup {
    std::optional<Vec3> direction;  ///< On a mill: along which the tool points.
    std::optional<Vec3> free_end;   ///< In a chuck: towards the end that stands out.
};

/// What one tool does, from one direction, to features of one type. Only the residual mixes types.
struct Operation {
    OperationKind kind = OperationKind::residual;
    std::vector<std::size_t> features;  ///< In the order of cutting. None for the sides of a larger stock.
    std::vector<FaceId> faces;          ///< Those of the part that it finishes, in ascending order.
    std::size_t setup = 0;
    /// Along which the tool points, into the material. None for turning and for the residual.
    std::optional<Vec3> direction;
    bool undercut = false;
    double removed_volume = 0;  ///< What it takes from the shape that the operation before has left.
    double reach = 0;           ///< How deep its tool must cut.
    /// Of the stretches of holes that it cuts, where all have the same.
    std::optional<double> diameter;
    std::optional<Tool> tool;
    std::string missing_tool;       ///< Where none in the list fits: "drill of Ø0.3 that reaches 9".
    std::optional<double> minutes;  ///< Of cutting, at the tool's rate.
    /// Of each feature of a model whose faces it finishes, without the attributes of other faces.
    std::vector<design::Specification> specifications;
};

enum class PrecedenceKind : std::uint8_t {
    stock,    ///< The stock is brought to size, and the residual cleared, before features are cut.
    opening,  ///< A feature opens in the faces of another.
    pilot,    ///< A hole's steps follow its bore, and a T-slot's undercut its neck.
    blend,    ///< A fillet or chamfer follows the faces whose edge it breaks.
    shape,    ///< Until the earlier is cut, the later has no faces that bound what it removes.
    reach,    ///< The earlier clears the way for the later's tool.
    asked,    ///< `PlanOptions::order`.
};

/// Why one operation comes before another, or one feature before another within an operation.
struct Precedence {
    PrecedenceKind kind = PrecedenceKind::opening;
    std::size_t earlier = 0, later = 0;
    std::string reason;
};

enum class WarningKind : std::uint8_t {
    sharp_corner,
    deep_hole,
    deep_pocket,
    thin_wall,
    odd_drill,
    undercut
};

struct ShopWarning {
    WarningKind kind = WarningKind::sharp_corner;
    std::vector<std::size_t> features;
    double value = 0, limit = 0;  ///< In the units of ShopLimits. An odd drill's limit is the nearest drill.
    std::string message;
};

/// A feature, or some of one, that is left to the residual.
struct Unreached {
    std::optional<std::size_t> feature;  ///< None for a side of the stock.
    std::string cause;
};

namespace planning {
struct Proof;
}

struct Plan {
    Recognition recognition;
    double volume = 0;  ///< Of the part.
    PlanStock stock;
    Machine machine = Machine::mill;

    std::vector<Setup> setups;
    /// In machining order. A feature may be in several. Any residual comes before all that cut features.
    std::vector<Operation> operations;
    std::vector<Precedence> precedences;
    std::size_t tool_changes = 0;
    double minutes = 0;  ///< Of the operations that have a tool.

    std::vector<std::size_t> in_stock;  ///< The features that the stock already has, which no operation cuts.
    std::vector<Unreached> unreached;
    std::vector<ShopWarning> warnings;
    std::vector<design::Specification> other_specifications;  ///< About faces that no operation finishes.

    std::shared_ptr<const planning::Proof> proof;  ///< For `for_each_stage`.
};

/// Plans a valid, normalised solid in the fewest setups, and then tool changes, that it can find. Throws
/// Refusal where the stock does not hold the part, and where `options.order` cannot be kept, saying why.
Plan plan_of(const Solid& part, const PlanOptions& options = {});
/// The same, where `recognize(part)` is at hand.
Plan plan_of(const Solid& part, Recognition recognition, const PlanOptions& options = {});

/// The solids of one operation.
struct Stage {
    std::size_t operation = 0;
    const Solid& after;          ///< The shape that it leaves. It lasts only during the visit.
    std::vector<Solid> removal;  ///< These do not overlap. None for a residual that cannot be built.
};

/// Builds the stages one at a time, from the last operation back to the first.
void for_each_stage(const Plan& plan, const std::function<void(const Stage&)>& visit);

std::string_view name_of(Machine machine);
std::string_view name_of(PrecedenceKind kind);
std::string_view name_of(WarningKind kind);

}  // namespace unmill
