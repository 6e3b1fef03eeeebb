#pragma once

namespace unmill::cli {

/// Tunes the whole process's allocator for a batch. Each file frees all that it took; left alone, glibc would
/// hand those pages back and fault them in again for the next file, under a lock that all threads share.
void keep_freed_memory();

}  // namespace unmill::cli
