#pragma once

#include "cli/output/json.h"
#include "recognition/recognize.h"

namespace unmill::cli {

/// The fields of one feature.
void write_feature(JsonWriter& json, const Solid& solid, const Feature& feature);

/// The fields of a box or bar.
void write_stock(JsonWriter& json, const Stock& stock);

/// The fields `features`, `patterns`, `stock_faces` and `unexplained`.
void write_features(JsonWriter& json, const Solid& solid, const Recognition& recognition);

/// Those, after the field `stock`.
void write_recognition(JsonWriter& json, const Solid& solid, const Recognition& recognition);

/// A field with the ids of the features at these indices.
void write_feature_ids(JsonWriter& json, std::string_view name, const Recognition& recognition,
                       const std::vector<std::size_t>& indices);

}  // namespace unmill::cli
