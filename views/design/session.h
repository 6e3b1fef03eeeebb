#pragma once

#include "views/design/graph/operations.h"

namespace unmill::design {

class CellularModel;

/// The two levels of a model, kept in step. Each operation goes through dependency analysis, solving,
/// dimension checks, the cellular model and interaction checks, and stops at the first stage that it fails.
/// What it leaves undone waits for the next.
class Session {
public:
    Session(Library library, const Value& root);
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    ~Session();

    /// Changes nothing if it throws.
    void perform(const std::vector<Operation>& operations);
    /// False if no operation is left to undo.
    bool undo();

    const Library& library() const { return *statuses_.back().library; }
    const Graph& graph() const { return graph_; }
    const CellularModel& cells() const { return *cells_; }

    /// Of the last operation. Its hints are only proposals, until recovery has been through them.
    Outcome& outcome() { return statuses_.back().outcome; }
    const Outcome& outcome() const { return statuses_.back().outcome; }
    /// The operations that would take back all since the model was last valid, or was read.
    const std::vector<Operation>& way_back() const { return statuses_.back().way_back; }

private:
    /// All but the outcome is as large as what is wrong with the model, so each operation has a copy.
    struct Status {
        std::shared_ptr<const Library> library;
        Ids sound_classes;               ///< Those that have been checked on their defaults.
        Ids unbound, unsolved, unbuilt;  ///< What waits for each stage.
        Ids edited;                      ///< Since the cells were last brought up to date.
        bool has_cells = false;
        bool is_one_shell = false;
        std::map<std::string, std::vector<Violation>> interactions;
        std::vector<Violation> shell_violations;
        std::vector<Operation> way_back;
        Outcome outcome;
    };
    class Evaluation;
    void evaluate(const Revision& revision);

    void check_classes(const Ids& names);

    Graph graph_;
    std::unique_ptr<CellularModel> cells_;
    std::vector<Status> statuses_;
};

}  // namespace unmill::design
