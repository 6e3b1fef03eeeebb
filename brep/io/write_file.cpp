#include "brep/io/write_file.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <random>

#include "brep/refusal.h"

namespace unmill {
namespace {

namespace fs = std::filesystem;

std::error_code last_error() { return {errno, std::generic_category()}; }

std::error_code write_and_close(std::FILE* file, std::string_view bytes) {
    std::error_code error;
    if (std::fwrite(bytes.data(), 1, bytes.size(), file) != bytes.size() || std::fflush(file) != 0 ||
        fsync(fileno(file)) != 0)
        error = last_error();
    if (std::fclose(file) != 0 && !error) error = last_error();
    return error;
}

}  // namespace

void write_file(const fs::path& path, std::string_view bytes) {
    const auto refusal = [&](const std::string& cause) {
        return Refusal(RefusalKind::unreadable, fmt::format("cannot write {}: {}", path.string(), cause));
    };
    std::error_code error;
    const fs::file_status old = fs::status(path, error);
    if (exists(old) && !is_regular_file(old)) throw refusal("it is not a regular file");
    const fs::path target = fs::weakly_canonical(path, error);
    if (error) throw refusal(error.message());

    std::random_device random;
    const fs::path draft = target.parent_path() / fmt::format(".unmill-{:08x}{:08x}", random(), random());
    std::FILE* file = std::fopen(draft.c_str(), "wbx");
    if (file == nullptr) throw refusal(last_error().message());
    if (exists(old)) fs::permissions(draft, old.permissions(), error);  // Not every file system keeps them.
    error = write_and_close(file, bytes);
    if (!error) fs::rename(draft, target, error);
    if (!error) return;
    const std::string cause = error.message();
    fs::remove(draft, error);
    throw refusal(cause);
}

}  // namespace unmill
