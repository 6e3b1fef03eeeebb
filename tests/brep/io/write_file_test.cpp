#include "brep/io/write_file.h"

#include <doctest/doctest.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <functional>
#include <memory>

#include "brep/io/interrupts.h"
#include "brep/refusal.h"

namespace unmill {
namespace {

namespace fs = std::filesystem;

/// A folder with one file, which only its owner may use.
struct OldFile {
    fs::path folder = fs::temp_directory_path() / ("unmill-write-" + std::to_string(getpid()));
    fs::path part = folder / "part";

    OldFile() {
        fs::create_directories(folder);
        write_file(part, "a long first text");
        fs::permissions(part, fs::perms::owner_all);
    }
    OldFile(const OldFile&) = delete;
    OldFile& operator=(const OldFile&) = delete;
    ~OldFile() {
        std::error_code ignored;
        fs::remove_all(folder, ignored);
    }

    std::string content() const {
        std::ifstream file(part);
        return {std::istreambuf_iterator<char>(file), {}};
    }

    std::ptrdiff_t entries() const { return std::distance(fs::directory_iterator(folder), {}); }

    void check_untouched() const {
        CHECK(content() == "a long first text");
        CHECK(fs::status(part).permissions() == fs::perms::owner_all);
        CHECK(entries() == 1);
    }
};

constexpr int was_refused = 1;

/// Runs `act` in a process of its own. Gives 0, `was_refused`, or minus the signal that ended it.
int end_of(const std::function<void()>& act) {
    const pid_t child = fork();
    REQUIRE(child >= 0);
    if (child == 0) {
        for (const int signal : {SIGINT, SIGTERM, SIGXFSZ}) std::signal(signal, SIG_DFL);
        try {
            act();
        } catch (const Refusal&) {
            _exit(was_refused);
        }
        _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    return WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
}

void limit_files_to(rlim_t bytes) {
    const rlimit limit{bytes, bytes};
    setrlimit(RLIMIT_FSIZE, &limit);
}

bool has_nameless_files(const fs::path& folder) {
    return close(open(folder.c_str(), O_TMPFILE | O_WRONLY, 0)) == 0;
}

TEST_CASE_FIXTURE(OldFile, "a file is replaced through a link, and keeps its permissions") {
    fs::create_symlink("part", folder / "link");
    write_file(folder / "link", "second");
    CHECK(content() == "second");
    CHECK(fs::status(part).permissions() == fs::perms::owner_all);
    CHECK(entries() == 2);
}

TEST_CASE_FIXTURE(OldFile, "a place that cannot take a file is refused, with the cause") {
    using doctest::Contains;
    CHECK_THROWS_WITH_AS(write_file(folder, "text"), Contains("not a regular file"), Refusal);
    CHECK_THROWS_WITH_AS(write_file(folder / "missing/part", "text"), Contains("No such file"), Refusal);
    CHECK_THROWS_WITH_AS(write_file(folder / std::string(300, 'a'), "text"), Contains("too long"), Refusal);
    check_untouched();
}

TEST_CASE_FIXTURE(OldFile, "a file that is protected is not replaced") {
    constexpr uid_t nobody = 65534;
    fs::permissions(folder, fs::perms::all);
    fs::permissions(part, fs::perms::owner_read);
    CHECK(end_of([&] {
              if (geteuid() != 0 || setuid(nobody) == 0) write_file(part, "second");
          }) == was_refused);
    CHECK(content() == "a long first text");
}

TEST_CASE_FIXTURE(OldFile, "a write that runs out of room leaves the old file, and no other") {
    for (const fs::path& path : {part, folder / "new"}) {
        CHECK(end_of([&] {
                  std::signal(SIGXFSZ, SIG_IGN);
                  limit_files_to(4);
                  write_file(path, "second");
              }) == was_refused);
        check_untouched();
    }
}

TEST_CASE_FIXTURE(OldFile, "a process that is killed in a write leaves the old file, and no other") {
    CHECK(end_of([&] {
              std::signal(SIGXFSZ, [](int) { std::raise(SIGKILL); });
              limit_files_to(4);
              write_file(part, "second");
          }) == -SIGKILL);
    CHECK(content() == "a long first text");
    CHECK(entries() == (has_nameless_files(folder) ? 1 : 2));
}

TEST_CASE_FIXTURE(OldFile, "an interrupt waits while it is held, and no longer") {
    for (const int signal : {SIGINT, SIGTERM}) {
        const auto interrupt_and_write = [&](bool is_held, const char* text) {
            return end_of([&] {
                let_interrupts_be_held();
                const auto hold = is_held ? std::make_unique<HeldInterrupts>() : nullptr;
                std::raise(signal);
                std::ofstream(part) << text;
            });
        };
        CHECK(interrupt_and_write(true, "held") == -signal);
        CHECK(interrupt_and_write(false, "too late") == -signal);
        CHECK(content() == "held");
    }
}

TEST_CASE("an interrupt that is ignored stays ignored") {
    CHECK(end_of([] {
              std::signal(SIGINT, SIG_IGN);
              let_interrupts_be_held();
              std::raise(SIGINT);
          }) == 0);
}

}  // namespace
}  // namespace unmill
