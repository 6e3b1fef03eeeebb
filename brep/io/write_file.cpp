#include "brep/io/write_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <optional>
#include <random>
#include <system_error>
#include <tuple>

#include "brep/io/interrupts.h"
#include "brep/refusal.h"

namespace unmill {
namespace {

namespace fs = std::filesystem;

void check_call(bool has_worked) {
    if (!has_worked) throw std::system_error(errno, std::generic_category());
}

/// A new file, which is gone again unless it replaces the target.
class Draft {
public:
    explicit Draft(const fs::path& target) : target_(target) {}
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;
    ~Draft() {
        if (descriptor_ >= 0) close(descriptor_);
        if (!name_.empty()) unlink(name_.c_str());
    }

    /// A file with no name goes with the process, however that ends. False where the system has none.
    bool write_nameless([[maybe_unused]] std::string_view bytes) {
#ifdef O_TMPFILE
        descriptor_ = open(target_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, for_everyone);
        if (descriptor_ < 0) return false;
        fill(bytes);
        const std::string handle = fmt::format("/proc/self/fd/{}", descriptor_);
        const auto link_as = [&](const fs::path& name) {
            return linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
        };
        if (link_as(target_)) return true;
        const fs::path name = spare_name();  // A link cannot replace a file.
        hold_.emplace();
        if (!link_as(name)) return false;
        name_ = name;
        replace_target();
        return true;
#else
        return false;
#endif
    }

    void write_named(std::string_view bytes) {
        const fs::path name = spare_name();
        hold_.emplace();
        descriptor_ = open(name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, for_everyone);
        check_call(descriptor_ >= 0);
        name_ = name;
        fill(bytes);
        replace_target();
    }

private:
    static constexpr mode_t for_everyone = 0666;  // Less the umask.

    fs::path spare_name() const {
        std::random_device random;
        return target_.parent_path() / fmt::format(".unmill-{:08x}{:08x}", random(), random());
    }

    void fill(std::string_view bytes) const {
        if (struct stat old{}; stat(target_.c_str(), &old) == 0) {
            // Not every file system keeps these, and only root may give a file away.
            if (fchown(descriptor_, old.st_uid, old.st_gid) != 0)
                std::ignore = fchown(descriptor_, geteuid(), old.st_gid);
            fchmod(descriptor_, old.st_mode & static_cast<mode_t>(fs::perms::all));
        }
        while (!bytes.empty()) {
            const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
            check_call(written >= 0 || errno == EINTR);
            if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
        }
        check_call(fsync(descriptor_) == 0);
    }

    void replace_target() {
        check_call(std::rename(name_.c_str(), target_.c_str()) == 0);
        name_.clear();
    }

    const fs::path& target_;
    std::optional<HeldInterrupts> hold_;  ///< For as long as the draft has a name.
    fs::path name_;
    int descriptor_ = -1;
};

}  // namespace

void write_file(const fs::path& path, std::string_view bytes) {
    const auto refusal = [&](const std::string& cause) {
        return Refusal(RefusalKind::unreadable, fmt::format("cannot write {}: {}", path.string(), cause));
    };
    try {
        const fs::file_status old = fs::status(path);
        if (exists(old) && !is_regular_file(old)) throw refusal("it is not a regular file");
        // A rename asks only the folder, and would replace a file that is protected.
        if (exists(old)) check_call(faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) == 0);
        const fs::path target = fs::weakly_canonical(fs::absolute(path));
        if (Draft(target).write_nameless(bytes)) return;
        Draft(target).write_named(bytes);
    } catch (const std::system_error& error) {
        throw refusal(error.code().message());
    }
}

}  // namespace unmill
