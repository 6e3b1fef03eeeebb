#pragma once

#include <map>
#include <string>

namespace unmill::cli {

/// What became of the inputs of a batch.
struct Summary {
    /// The kind for a model that has an answer, but with violations.
    static constexpr const char* not_valid = "not_valid";

    std::size_t answered = 0;
    std::map<std::string, std::size_t> refused;  ///< By the kind of error.
    std::size_t earlier = 0;                     ///< How many of all those an earlier run had done.

    /// `error_kind` is empty for an input that was answered.
    void count(const std::string& error_kind) { ++(error_kind.empty() ? answered : refused[error_kind]); }

    /// Such as "997 of 1000 inputs answered, 3 refused (1 out_of_time, 2 syntax)".
    std::string text() const;
};

}  // namespace unmill::cli
