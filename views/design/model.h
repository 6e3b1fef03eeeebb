#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "views/design/specification.h"

// A semantic feature model: features, their constraints, and the part that they make. It has no history.
// Lengths are millimetres and angles degrees.

namespace unmill {
class Solid;
}

namespace unmill::design {

// These are in relations/relation_graph.h.
struct Measurement;
struct RelationGraph;

enum class ViolationKind {
    dependency,
    overconstrained,
    underconstrained,
    dimension,
    splitting,
    disconnection,
    boundary_clearance,
    volume_clearance,
    closure,
    absorption,
    geometric,
    transmutation,
    topologic,
};

std::string_view name_of(ViolationKind kind);

struct Operation {
    enum class Verb {
        set,        ///< `hole.depth` to `12`, or `hole.top` to `pocket.bottom`, which re-attaches it.
        unset,      ///< Takes a key away, as `hole.depth`.
        add,        ///< A feature. The value is its class, or its table in braces.
        constrain,  ///< Adds a model constraint. The value is an equation, an inequality or its table.
        define,     ///< Adds a parameter of the model.
        remove,     ///< A feature, constraint or parameter.
        move,  ///< A face or datum: `slot.bottom` by `5` out of the material, by `[0, 0, 5]`, or by a table.
        relate,    ///< `hole.bottom` to `base.bottom` as the two now lie, or by the relation in a table.
        unrelate,  ///< Erases the relation of a key or constraint, and keeps its features as they are.
        convert,   ///< That relation to `bound`, `derived`, `notifier`, `one-way` or `two-way`.
    };

    Verb verb = Verb::set;
    std::string target;
    std::string value = {};  ///< As in TOML, though text needs no quotes.

    bool operator==(const Operation&) const = default;
};

std::string_view name_of(Operation::Verb verb);

/// Operations that have been tried on the model, and end a violation.
struct Hint {
    std::string text;
    std::vector<Operation> operations;
    bool suffices = false;  ///< They leave no other violation either.
};

struct Violation {
    ViolationKind kind = ViolationKind::dependency;
    std::string feature;  ///< Or the constraint or parameter at fault.
    std::string message;
    std::vector<std::string> causes = {};   ///< The other features and constraints that bring it about.
    std::vector<std::string> effects = {};  ///< The faces, parameters or keys concerned, as `hole.bottom`.
    std::vector<Hint> hints = {};
    std::string member =
        {};  ///< The feature's member or instance that has it, as `flange:bolt_hole:3`, if any.
};

/// A key that the model changed by itself: a stored value that gave way, or a precedence. An empty value
/// stands for no key.
struct Adjustment {
    std::string target, before, after;
};

/// What a notifier has seen change, in words.
struct Notice {
    std::string notifier, before, after;
};

/// What reading a model, or one batch of operations, has done.
struct Outcome {
    std::vector<Violation> violations;  ///< All that the model now has.
    std::vector<Adjustment> adjustments;
    std::vector<Notice> notices;
    // The features that were solved again, put into the cellular model again, and checked for interactions.
    std::vector<std::string> solved, evaluated, checked;
};

struct FeatureState {
    std::string id, class_name;
    std::string type;  ///< As recognition would name it, such as `hole`.
    bool is_additive = false;
    bool is_material = true;  ///< False for a set of faces, a sheet, a profile or a wire.
    std::vector<std::pair<std::string, double>> parameters;
    std::array<double, 3> origin{}, x_axis{}, z_axis{};
    std::vector<std::string> depends_on, prevails_over;
    /// What it is a member or a further instance of, one level up: `flange` for `flange:plate`, and `hole`
    /// for `hole:3`. Empty for a feature of the model's own.
    std::string derived_from;
    std::string copy_of;  ///< For a further instance and its members: the feature that it is a moved copy of.
    bool is_compound = false;  ///< Its volume is that of its members.
    bool is_operand = false;   ///< It only serves a union, difference or intersection.
    bool is_datum = false;     ///< It is only entities, and has no volume.
    bool is_mirrored = false;  ///< Its axes are left-handed.
    Specification specification;
    bool is_cancelled =
        false;  ///< It is left out of the part, since a conditional face is not on the boundary.
};

/// The part that a model makes. Its faces are numbered from 1, as their `sources`.
struct Product {
    std::shared_ptr<const Solid> solid;
    std::vector<std::vector<std::string>>
        face_names;                             ///< The feature faces that each lies on, by number less 1.
    std::vector<Specification> specifications;  ///< Of its features, in the order of their ids.
};

/// An invalid operation is kept, and leaves the model invalid until more operations mend it or it is undone.
/// What is wrongly written, or cannot be evaluated, throws Refusal and changes nothing.
class Model {
public:
    /// With the standard library, and no features.
    Model();
    Model(Model&& other) noexcept;
    Model& operator=(Model&& other) noexcept;
    ~Model();

    static Model read(const std::filesystem::path& path);
    /// `path` names the text in messages, and its libraries are looked for beside it.
    static Model parse(std::string_view text, const std::filesystem::path& path = "model.toml");

    /// Applies the operations as one.
    const Outcome& apply(const std::vector<Operation>& operations);
    /// Moves a face out of the material by `distance`, or into it if that is negative. The stored values that
    /// give way are among the adjustments. With `is_alone`, its feature's other faces stay if they can.
    const Outcome& move(const std::string& face, double distance, bool is_alone = false);
    /// Takes back the last `apply`; false if there is none.
    bool undo();
    /// Undoes until the model is valid, or is as it was read.
    void abandon();

    bool is_valid() const;
    const Outcome& outcome() const;
    /// What the model says that it lacks of the part that it was converted from; empty for a whole one.
    std::string shortfall() const;

    /// With all members and instances, in the order of their ids. The numbers are those last solved.
    std::vector<FeatureState> features() const;
    /// Of a name such as `hole.depth`, or of an expression.
    double value(std::string_view expression) const;

    // These refuse a model whose constraints are not solved.
    RelationGraph relations() const;
    /// How one face or datum lies to another, whether or not the two are related.
    Measurement measure(const std::string& subject, const std::string& target) const;

    // These refuse a model that is not valid.
    Product product() const;
    /// The text that was read, changed only where the model has been. Its libraries are named so that they
    /// are found from `path`, if that is given.
    std::string text(const std::filesystem::path& path = {}) const;
    void save(const std::filesystem::path& path) const;

    /// For the library's own functions on models.
    const class Session& session() const;

private:
    struct Storage;
    explicit Model(std::unique_ptr<Storage> storage);

    std::unique_ptr<Storage> storage_;
};

}  // namespace unmill::design
