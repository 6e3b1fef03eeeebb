#pragma once

#include "recognition/recognisers.h"

namespace unmill {

/// Joins groups that have faces on one sheet with nothing between them: the pieces of one cut.
std::vector<Faces> rejoined(const Part& part, std::vector<Faces> groups);

/// A feature of faces that a tool follows, with the directions from which it sees them all, those nearest to
/// `outwards` first. On a bar, faces that go round its axis are turned.
Feature followed(const Part& part, FeatureType type, Faces faces, const Vec3& outwards);

/// The chains, with any that no one tool sees whole divided into the stretches that one does.
std::vector<Faces> reachable_stretches(const Part& part, const std::vector<Faces>& chains);

/// The mean of the faces' normals, by area; zero for a ring.
Vec3 mean_normal(const Part& part, std::span<const FaceId> faces);

/// The area that whole loops enclose, as a vector. `hub` is any point near them.
Vec3 area_within(const Part& part, std::span<const Link> loops, const Vec3& hub);

}  // namespace unmill
