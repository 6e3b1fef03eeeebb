#pragma once

#include "brep/step/reader.h"
#include "views/design/model.h"
#include "views/manufacturing/plan.h"

// What changed between two versions of a part. Places and directions of both are in the coordinates of the
// earlier solid. docs/diff.md says what each kind of change means.

namespace unmill::comparison {

/// One of the two things that are compared.
struct Version {
    Version(std::vector<Body> solids) : bodies(std::move(solids)) {}
    Version(Solid solid);
    /// Throws Refusal if the model is not valid.
    Version(const design::Model& model);

    bool is_model() const { return !features.empty(); }

    std::vector<Body> bodies;
    // Those of a model; otherwise empty.
    std::vector<design::FeatureState> features;
    std::vector<std::vector<std::string>> face_names;
};

struct DiffOptions {
    /// Without these, no plans are made. A stock that is a solid is in the earlier solid's coordinates.
    std::optional<PlanOptions> plan = PlanOptions();
    /// Lengths that differ by less are equal. By default it comes from the solids' gaps and their size.
    std::optional<double> tolerance;
    bool same_pose = false;  ///< The two are known to share their coordinates, so no motion is looked for.
};

/// Where several apply to one thing, it has the last of them.
enum class Change : std::uint8_t { kept, reshaped, moved, resized, retyped, changed, added, removed };

using Value = std::variant<double, int, bool, std::string>;
using Values = std::vector<std::pair<std::string, Value>>;

struct ValueChange {
    std::string name;
    std::optional<Value> before, after;
};

/// A feature as one version has it.
struct Appearance {
    std::string own_id;  ///< That which `recognize` or `views_of` gives it in this version, if they have it.
    std::string model_id;  ///< That of the model's feature that makes it, if one does.
    std::string type;
    Values parameters;
    Frame frame;
    std::vector<FaceId> faces;
    std::vector<FaceId> changed_faces;          ///< Those of them that are nowhere on the other version.
    std::shared_ptr<const Feature> recognised;  ///< None for a base, a blank and a model's own feature.
};

struct FeatureChange {
    std::string id;  ///< That of the earlier version; for an added feature, one that it does not use.
    Change change = Change::kept;
    std::optional<Appearance> before, after;
    std::vector<ValueChange> parameters = {};  ///< Those that differ.
    Vec3 displacement = Vec3::Zero();
    double turn = 0;         ///< Degrees.
    bool is_reread = false;  ///< It has changed though all its faces are in both versions as they were.

    const Appearance& latest() const { return after ? *after : *before; }
};

struct ViewChanges {
    std::string name;
    std::vector<FeatureChange> features;  ///< In the earlier version's order, and then the added ones.
};

/// Here and below, features are named by the ids of FeatureChange.
struct PatternChange {
    Change change = Change::kept;
    std::optional<Pattern> before, after;
    std::vector<std::string> members, gained, lost;
};

struct OperationChange {
    Change change = Change::kept;
    std::optional<std::size_t> before, after;  ///< Indices into the plans' operations.
    std::vector<ValueChange> values = {};      ///< Of kind, tool, reach, removed_volume and minutes.
    bool is_redirected = false;                ///< Its tool points another way, or it is in another setup.
    std::vector<std::string> gained = {}, lost = {};
};

struct ToolChange {
    std::string name;
    Change change = Change::kept;
    std::optional<double> before, after;  ///< Minutes of cutting.
};

struct SetupChange {
    Change change = Change::kept;
    std::optional<std::size_t> before, after;  ///< Indices into the plans' setups.
};

/// The features of both plans have the ids of the manufacturing view's changes.
struct PlanChanges {
    Plan before, after;
    std::vector<OperationChange> operations = {};
    std::vector<ToolChange> tools = {};
    std::vector<SetupChange> setups = {};
};

/// A solid as one version has it.
struct Subject {
    std::size_t body = 0;
    std::shared_ptr<const Solid> solid;
    double volume = 0;
    /// The faces that differ from the other version's, though no change of a feature accounts for them.
    std::vector<FaceId> other_faces = {};
};

struct SolidChanges {
    Change change = Change::kept;  ///< Kept, moved, changed, added or removed.
    std::optional<Subject> before, after;
    std::size_t count = 1;  ///< The placed copies of which all this holds.
    /// Takes the earlier solid to the later, in the files' coordinates. None where it has stayed.
    std::optional<Transform> motion = {};
    double tolerance = 0;
    bool same_shape = false;
    std::vector<ViewChanges> views = {};  ///< Design and manufacturing; none for an added or removed solid.
    std::vector<PatternChange> patterns = {};
    std::optional<PlanChanges> plan = {};
};

struct Diff {
    std::vector<SolidChanges> solids;  ///< In the earlier version's order, and then the added ones.

    /// Every solid has kept its shape and its features, though it may have moved.
    bool is_unchanged() const;
};

/// The solids must be normalised. Throws Refusal where one that is to be planned is not valid, or does not
/// fit the stock. The result does not depend on the threads.
Diff diff(const Version& before, const Version& after, const DiffOptions& options = {});

std::string_view name_of(Change change);

}  // namespace unmill::comparison
