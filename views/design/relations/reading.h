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

/// Adds the relation of a model constraint that has `place` or `watch`. A notifier's variables are its
/// distance, its angle, and for each spatial relation 1 if it holds and else 0.
void read_model_relation(const Value& entry, const Naming& naming, Definition& constraint);

/// Takes in the `relations` of a class's table, which replace inherited ones of their names. They are checked
/// if its shape is known.
void read_class_relations(const Value& table, FeatureClass& type);

}  // namespace unmill::design
