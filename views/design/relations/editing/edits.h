#pragma once

#include "views/design/session.h"

// The operations on entities and relations. Each comes down to keys that are set or unset, and constraints
// that are added or removed. Finding those takes trials, so the session changes on the way, but ends as it
// was. All throw Refusal for what cannot be done.

namespace unmill::design {

using Operations = std::vector<Operation>;

struct Translation {
    Operations operations;  ///< With none of the verbs `move`, `relate`, `unrelate` and `convert`.
    std::vector<Adjustment> adjustments;  ///< What those four have come to.
};

/// Each operation works on the model as those before it leave it.
Translation translated(Session& session, const Operations& operations);

// The model must be solved for these.
Operations move_entity(Session& session, const Operation& operation);
Operations add_relation(Session& session, const Operation& operation);
Operations erase_relation(Session& session, const Operation& operation);
Operations convert_relation(Session& session, const Operation& operation);

/// Has operations performed for as long as it lives.
class Trial {
public:
    Trial(Session& session, const Operations& operations) : session_(session) { session.perform(operations); }
    Trial(const Trial&) = delete;
    Trial& operator=(const Trial&) = delete;
    ~Trial() { session_.undo(); }

private:
    Session& session_;
};

/// Adds what it takes for the relation's features to stay as they are. What is still wrong after that, the
/// model will tell.
Operations keeping_places(Session& session, const Relation& relation, Operations operations);

/// What stores a feature's pose as it is in `state`.
Operations storing_pose(const Graph& graph, const std::string& id, State state);

}  // namespace unmill::design
