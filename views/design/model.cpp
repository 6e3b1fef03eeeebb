#include "views/design/model.h"

#include <fmt/core.h>

#include "brep/io/write_file.h"
#include "brep/refusal.h"
#include "views/design/cells/cellular_model.h"
#include "views/design/format/rewrite.h"
#include "views/design/hierarchy/masters.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/repetition.h"
#include "views/design/hierarchy/volumes.h"
#include "views/design/objects/given.h"
#include "views/design/objects/links.h"
#include "views/design/recovery/hints.h"
#include "views/design/relations/editing/edits.h"
#include "views/design/relations/listing.h"
#include "views/design/relations/measure.h"
#include "views/design/specifications.h"

namespace unmill::design {
namespace {

namespace fs = std::filesystem;

fs::path folder_of(const fs::path& file) { return fs::weakly_canonical(fs::absolute(file).parent_path()); }

/// Blanks and comments may come before the first keyword.
bool is_step(std::string_view content) {
    for (;;) {
        content.remove_prefix(std::min(content.size(), content.find_first_not_of(" \t\n")));
        const std::size_t end = content.starts_with("/*") ? content.find("*/") : std::string_view::npos;
        if (end == std::string_view::npos)
            return content.starts_with("ISO-10303-21") || content.starts_with("iso-10303-21");
        content.remove_prefix(end + 2);
    }
}

Value root_of(const std::string& content, const fs::path& path) {
    if (is_step(content))
        throw Refusal(RefusalKind::bad_request,
                      path.string() + ": this is a STEP file, and not a feature model");
    return text::parse_toml(content, path.string());
}

void check_valid(const Outcome& outcome) {
    const std::vector<Violation>& violations = outcome.violations;
    if (violations.empty()) return;
    throw Refusal(
        RefusalKind::bad_request,
        fmt::format("the model is not valid: {}{}", violations.front().message,
                    violations.size() > 1 ? fmt::format(" (and {} more)", violations.size() - 1) : ""));
}

/// The items of one role, in the order of the file, and then the new ones.
void update_section(Value& root, const Graph& graph, Role role) {
    const std::string name = section_of(role);
    Value section = root.find(name) != nullptr ? root.at(name) : Value();
    const auto has_role = [&](const Item* item) { return item != nullptr && item->definition->role == role; };
    Ids kept;
    std::erase_if(section.items, [&](const Value& entry) { return !has_role(graph.find(entry.key)); });
    for (Value& entry : section.items) entry = graph[*kept.insert(entry.key).first].entry;
    for (const auto& [id, item] : graph.items())
        if (has_role(&item) && !is_derived(id) && !kept.contains(id)) section.items.push_back(item.entry);
    if (!section.items.empty()) {
        set_path(root, name, std::move(section));
    } else if (root.find(name) != nullptr && !root.at(name).items.empty()) {
        erase_path(root, name);
    }
}

void update_classes(Value& root, const Library& library) {
    const Value classes = own_classes(library);
    if (!classes.items.empty()) {
        set_path(root, "classes", classes);
    } else if (root.find("classes") != nullptr && !root.at("classes").items.empty()) {
        erase_path(root, "classes");
    }
}

/// Gives the violations their hints, and lays each at a feature that the user has written.
void finish_outcome(Session& session) {
    add_hints(session);
    for (Violation& violation : session.outcome().violations)
        if (is_derived(violation.feature))
            violation.member = std::exchange(violation.feature, outermost(violation.feature));
}

/// A compound adds material if any of its members does.
bool is_additive(const Session& session, const std::string& id) {
    const Definition& feature = session.graph().definition(id);
    const CellularModel& cells = session.cells();
    if (feature.type->is_compound())
        return std::ranges::any_of(feature.type->members, [&](const Value& member) {
            return is_additive(session, inside(id, member.key));
        });
    if (!has_volume(*feature.shape)) return false;
    if (!feature.has_pose() && cells.holds(id))
        return cells.extent_of(cells.operand_of(id)).nature == Nature::additive;
    return feature.type->nature == Nature::additive;
}

void redirect(Value& libraries, const fs::path& from, const fs::path& to) {
    for (Value& name : libraries.items) redirect(name, from, to);
    if (libraries.type == Value::Type::string && fs::path(libraries.string).is_relative()) {
        const fs::path library = from / libraries.string;
        libraries.string = (folder_of(library) / library.filename()).lexically_proximate(to).generic_string();
    }
}

}  // namespace

struct Model::Storage {
    Storage(text::File given, const fs::path& path)
        : file(std::move(given)),
          root(root_of(file.text, path)),
          folder(folder_of(path)),
          session(read_library(root, path), root) {
        finish_outcome(session);
    }

    text::File file;
    Value root;
    fs::path folder;
    Session session;
};

Model::Model() : Model(parse("format = 1\n")) {}
Model::Model(std::unique_ptr<Storage> storage) : storage_(std::move(storage)) {}
Model::Model(Model&& other) noexcept = default;
Model& Model::operator=(Model&& other) noexcept = default;
Model::~Model() = default;

Model Model::read(const fs::path& path) {
    return Model(std::make_unique<Storage>(text::read_file(path), path));
}

Model Model::parse(std::string_view text, const fs::path& path) {
    return Model(std::make_unique<Storage>(text::decode(text), path));
}

const Outcome& Model::apply(const std::vector<Operation>& operations) {
    // This also copies them, for they may be a hint of the outcome that is about to be replaced.
    const Translation translation = translated(storage_->session, operations);
    storage_->session.perform(translation.operations);
    finish_outcome(storage_->session);
    std::vector<Adjustment>& adjustments = storage_->session.outcome().adjustments;
    adjustments.insert(adjustments.begin(), translation.adjustments.begin(), translation.adjustments.end());
    return outcome();
}

const Session& Model::session() const { return storage_->session; }

const Outcome& Model::move(const std::string& face, double distance, bool is_alone) {
    const std::string by = written(distance);
    return apply({{Operation::Verb::move, face, is_alone ? "{ alone = true, by = " + by + " }" : by}});
}

bool Model::undo() { return storage_->session.undo(); }

void Model::abandon() {
    while (!is_valid() && undo()) continue;
}

bool Model::is_valid() const { return outcome().violations.empty(); }
const Outcome& Model::outcome() const { return storage_->session.outcome(); }

std::string Model::shortfall() const {
    const Value* note = storage_->root.find("partial");
    return note != nullptr ? note->as_string() : "";
}

std::vector<FeatureState> Model::features() const {
    std::vector<FeatureState> features;
    for (const auto& [id, item] : storage_->session.graph().items()) {
        const Definition& definition = *item.definition;
        if (definition.role != Role::feature) continue;
        FeatureState& feature = features.emplace_back();
        feature.id = id;
        feature.class_name = definition.type->name;
        feature.type = definition.type->type;
        feature.is_additive = is_additive(storage_->session, id);
        feature.derived_from = enclosing(id);
        if (definition.copy) feature.copy_of = definition.copy->original->id;
        feature.is_compound = definition.type->is_compound();
        feature.is_datum = definition.type->is_datum();
        feature.is_material = !feature.is_datum && has_volume(*definition.shape);
        feature.is_operand =
            feature.is_material && !feature.is_compound && !has_cells(storage_->session.graph(), id);
        const auto axis = [&axes = item.state.axes](int i) { return Vec3(axes[i].data()); };
        feature.is_mirrored = axis(0).cross(axis(1)).dot(axis(2)) < 0;
        for (std::size_t i = 0; i < definition.type->parameters.size(); ++i)
            feature.parameters.emplace_back(definition.variables[i].name, item.state.values[i]);
        if (definition.has_pose())
            std::copy(item.state.values.end() - 3, item.state.values.end(), feature.origin.begin());
        feature.x_axis = item.state.axes[0];
        feature.z_axis = item.state.axes[2];
        feature.specification = specification_of(storage_->session.graph(), id);
        feature.is_cancelled = storage_->session.cells().find(id) && !storage_->session.cells().holds(id);
        feature.depends_on = {definition.parents.begin(), definition.parents.end()};
        feature.prevails_over = {definition.prevails_over.begin(), definition.prevails_over.end()};
    }
    return features;
}

double Model::value(std::string_view expression) const {
    const Graph& graph = storage_->session.graph();
    Value entry = typed_value(text::toml_string(expression), "value");
    while (graph.find(entry.key) != nullptr || expression.find(entry.key) != std::string_view::npos)
        entry.key += "_";
    const Definition asked = define(Role::parameter, entry, storage_->session.library());
    for (const BrokenMention& broken : broken_mentions(graph, asked))
        throw Refusal(RefusalKind::bad_request, broken.fault);
    return Evaluator(graph).value("", *asked.variables.front().given).value;
}

RelationGraph Model::relations() const {
    check_solved(outcome());
    return relation_graph_of(storage_->session.graph());
}

Measurement Model::measure(const std::string& subject, const std::string& target) const {
    check_solved(outcome());
    const Graph& graph = storage_->session.graph();
    return design::measure(Evaluator(graph), entity_named(graph, subject), entity_named(graph, target));
}

Product Model::product() const {
    check_valid(outcome());
    Product product = product_of(storage_->session.graph(), storage_->session.cells());
    if (product.face_names.empty()) throw Refusal(RefusalKind::no_solid, "the model has no material");
    product.specifications = specifications_of(storage_->session.graph(), product);
    return product;
}

std::string Model::text(const fs::path& path) const {
    check_valid(outcome());
    Value root = storage_->root;
    for (const Role role : {Role::parameter, Role::feature, Role::constraint})
        update_section(root, storage_->session.graph(), role);
    update_classes(root, storage_->session.library());
    unlink(root, [&](Value& file) {
        if (!path.empty() && folder_of(path) != storage_->folder)
            redirect(file, storage_->folder, folder_of(path));
    });
    if (!path.empty() && folder_of(path) != storage_->folder)
        for (Value& entry : root.items)
            if (entry.key == "libraries") redirect(entry, storage_->folder, folder_of(path));
    return rewritten(storage_->file.text, storage_->root, root);
}

void Model::save(const fs::path& path) const {
    write_file(path, text::encode({text(path), storage_->file.form}));
}

std::string_view name_of(ViolationKind kind) {
    constexpr std::array names{"dependency", "overconstrained", "underconstrained",   "dimension",
                               "splitting",  "disconnection",   "boundary_clearance", "volume_clearance",
                               "closure",    "absorption",      "geometric",          "transmutation",
                               "topologic"};
    return names.at(static_cast<std::size_t>(kind));
}

std::string_view name_of(Operation::Verb verb) {
    constexpr std::array names{"set",    "unset", "add",    "constrain", "define",
                               "remove", "move",  "relate", "unrelate",  "convert"};
    return names.at(static_cast<std::size_t>(verb));
}

}  // namespace unmill::design
