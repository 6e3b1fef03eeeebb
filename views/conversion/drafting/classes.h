#pragma once

#include "views/conversion/drafting/entry.h"

// Which class a volume is of. Each of these gives an entry its class, frame, sizes and planes, and is false
// if the volume is not of its kind.

namespace unmill::conversion {

/// Blocks, ribs, pockets, slots and steps, some with round corners.
bool read_as_box(const Source& source, Entry& entry);
/// Cylinders, bosses, holes, grooves and turned diameters.
bool read_as_round(const Source& source, Entry& entry);
/// A slot of any section, in a class of its own whose width and depth stretch it.
bool read_as_slot(const Source& source, Entry& entry);
/// An extruded or revolved profile, which any volume is.
void read_as_profile(const Source& source, Entry& entry);

// What they share.

/// The volume's section, as it lies in a frame whose z is along the motion, one way or the other.
std::vector<Circuit> section_in(const Volume& volume, const Frame& frame);
/// Whether a face of the part that the volume makes lies on this plane of it.
bool is_made(const Source& source, const Entry& entry, const Axis& normal);
/// `offset` is from the entry's origin, along `normal`, which is in the entry's frame.
void add_plane(const Source& source, Entry& entry, const std::string& name, const Vec3& normal,
               double offset);
/// The way out of a cut that its seed has, or else out of the end that is open; of a protrusion, away from
/// that.
Vec3 way_up(const Source& source, const Entry& entry);
/// The `boundary` of a class, as its planes are now.
std::string boundary_of(const Entry& entry);

}  // namespace unmill::conversion
