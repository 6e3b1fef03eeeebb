#pragma once

#include "views/design/format/definition.h"

// The relations in an item's entry. These throw Refusal, with the line.

namespace unmill::design {

/// Says what the names under one key of the entry stand for, and notes them as mentions.
struct Naming {
    std::function<Binder(const std::string& key)> binder;
    std::function<Reference(const Value& name, const std::string& key)> entity;
};

/// Adds a feature's relations, and their measures as variables. It must have its class and shape.
void read_placements(const Value& entry, const Naming& naming, Definition& feature);

/// Adds the relation of a model constraint that has `place`.
void read_model_relation(const Value& entry, const Naming& naming, Definition& constraint);

}  // namespace unmill::design
