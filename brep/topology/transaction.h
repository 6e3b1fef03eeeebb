#pragma once

#include "brep/topology/validate.h"

namespace unmill {

/// Undoes every change made to the solid during its life, unless it is committed. Transactions nest, and end
/// newest first; an outer one can still undo what an inner one committed. While one is open, the solid must
/// not be moved, copied or assigned to.
class Transaction {
public:
    explicit Transaction(Solid& solid);
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;
    ~Transaction() { roll_back(); }

    /// What was added or changed so far.
    Scope touched() const;

    void commit();
    /// Commits where `flaws_within` finds nothing in what was touched; else rolls back and throws Refusal.
    void verify_and_commit();
    void roll_back();

private:
    template <class Tables>
    struct MarksOf;
    template <class... Tables>
    struct MarksOf<std::tuple<Tables...>> : std::tuple<typename Tables::Mark...> {};

    template <class Entity>
    std::vector<Id<Entity>> touched_rows() const;
    template <class Entity>
    std::vector<Id<Entity>> edited_rows() const;

    Solid& solid_;
    MarksOf<decltype(Solid::tables_)> marks_;
    bool open_ = true;
};

}  // namespace unmill
