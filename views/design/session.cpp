#include "views/design/session.h"

#include <fmt/core.h>

#include "views/design/cells/cellular_model.h"
#include "views/design/hierarchy/masters.h"
#include "views/design/objects/bodies.h"

namespace unmill::design {
namespace {

Tolerance tolerance_of(const Value& root) {
    const Value* given = root.find("tolerance");
    if (given == nullptr) return {};
    const double length = given->as_length();
    if (!(length >= Tolerance::finest && length <= Tolerance::coarsest))
        given->refuse(
            fmt::format("the tolerance must be from {:f} to {} mm", Tolerance::finest, Tolerance::coarsest));
    return Tolerance(length);
}

}  // namespace

Session::Session(Library library, const Value& root) : statuses_(1) {
    statuses_.back().library = std::make_shared<const Library>(std::move(library));
    const Library& classes = this->library();
    // A file without features is a library, and all that it offers is checked.
    Ids names;
    for (const auto& [name, type] : classes)
        if (type->source == FeatureClass::Source::own || root.find("features") == nullptr) names.insert(name);
    if (const Value* features = root.find("features"))
        for (const Value& entry : features->as_table()) names.insert(entry.at("class").as_string());
    check_classes(names);
    const Revision revision = load(graph_, classes, root);
    cells_ = std::make_unique<CellularModel>(tolerance_for(graph_, tolerance_of(root)));
    evaluate(revision);
}

void Session::check_classes(const Ids& names) {
    for (const std::string& name : classes_under(library(), names))
        if (library().at(name)->source != FeatureClass::Source::standard &&
            statuses_.back().sound_classes.insert(name).second)
            check_on_defaults(library(), name);
}

Session::~Session() = default;

void Session::perform(const std::vector<Operation>& operations) {
    Outcome last = std::exchange(outcome(), {});
    Status next = statuses_.back();
    if (last.violations.empty()) next.way_back.clear();
    outcome() = std::move(last);
    statuses_.push_back(std::move(next));
    graph_.begin();
    cells_->begin();
    try {
        const Revision revision = revise(graph_, library(), operations);
        if (revision.library) {
            statuses_.back().library = revision.library;
            statuses_.back().sound_classes.clear();
        }
        std::vector<Operation>& back = statuses_.back().way_back;
        back.insert(back.begin(), revision.inverse.begin(), revision.inverse.end());
        evaluate(revision);
        // What a changed class does to the model is told first, since that comes with hints.
        Ids names;
        for (const auto& [name, type] : library())
            if (type->source == FeatureClass::Source::own) names.insert(name);
        for (const std::string& id : revision.edited)
            if (const Item* item = graph_.find(id); item != nullptr && item->definition->type)
                names.insert(item->definition->type->name);
        if (outcome().violations.empty()) check_classes(names);
    } catch (...) {
        undo();
        throw;
    }
}

bool Session::undo() {
    if (statuses_.size() == 1) return false;
    statuses_.pop_back();
    graph_.roll_back();
    cells_->roll_back();
    return true;
}

}  // namespace unmill::design
