#include "brep/step/assembly.h"

#include <map>
#include <set>

#include "brep/disjoint_sets.h"
#include "brep/limits.h"
#include "brep/step/roles.h"

namespace unmill::step {
namespace {

struct Representation {
    const Record* record;
    std::vector<const Record*> items;
    std::optional<Units> units;
};

/// Representations that are related without a transformation share one space, and are one part.
struct Part {
    std::vector<const Record*> products;  ///< Their PRODUCT_DEFINITION records.
    std::vector<std::pair<std::size_t, Transform>> children;
    std::size_t parents = 0;
    bool in_product = false;  ///< It, or something that places it, belongs to a product.
    std::vector<Transform> placements;
};

class Structure {
public:
    explicit Structure(const Records& records) : records_(records) {
        for (const Record& record : records.all())
            if (const Role role = role_of(record); role != Role::none) by_role_[role].push_back(&record);
        for (auto& [role, listed] : by_role_) std::ranges::sort(listed, {}, &Record::number);
        for (const Record* record : by_role_[Role::representation]) read_representation(*record);
        spaces_ = DisjointSets(representations_.size());
        parts_.resize(representations_.size());

        for (const Record* record : by_role_[Role::occurrence]) read_occurrence(*record);
        for (const Record* record : by_role_[Role::relationship]) read_relationship(*record);
        for (const Record* record : by_role_[Role::definition]) read_definition(*record);
        for (const Link& link : links_) add_link(link);
        for (std::size_t i = 0; i < representations_.size(); ++i)
            for (const Record* item : representations_[i].items)
                if (item->type == "MAPPED_ITEM"_kw) read_mapped_item(i, *item);
        place_parts();
    }

    Shapes shapes() {
        return {shapes_of(Role::solid), pooled(shapes_of(Role::surfaces)),
                !by_role_[Role::document].empty() && has_empty_component()};
    }

private:
    /// A relationship that places one representation in another.
    struct Link {
        std::size_t first, second;
        const Record *relationship, *transformation;
    };

    Parameters parameters(const Record& record) const { return {records_, record}; }
    Part& part_of(std::size_t representation) { return parts_[spaces_.find(representation)]; }
    Source source_of(std::size_t representation) const {
        return {records_, representations_[representation].units.value_or(Units{})};
    }
    std::optional<std::size_t> index_of(const Record& record) const {
        const auto found = index_.find(&record);
        return found == index_.end() ? std::nullopt : std::optional(found->second);
    }

    void read_representation(const Record& record) {
        Parameters at =
            Parameters::of_part(records_, record, "REPRESENTATION"_kw).value_or(parameters(record));
        std::vector<const Record*> items = at.skip().references();
        const Record* const context = at.omitted() ? nullptr : &at.reference();
        if (context && !units_.contains(context)) units_[context] = units_of(records_, *context);
        index_[&record] = representations_.size();
        representations_.push_back({&record, std::move(items), units_[context]});
    }

    /// What a PRODUCT_DEFINITION_SHAPE is the shape of.
    const Record* take_owner(Parameters& at) const {
        if (at.omitted()) return nullptr;
        const Record& shape = at.reference();
        if (shape.type != "PRODUCT_DEFINITION_SHAPE"_kw || shape.is_complex) return nullptr;
        Parameters of_shape = parameters(shape).skip(2);
        return of_shape.omitted() ? nullptr : &of_shape.reference();
    }

    void read_occurrence(const Record& record) {
        Parameters at = parameters(record);
        const Record& relationship = at.reference();
        const Record* const usage = take_owner(at);
        if (usage && usage->type == "NEXT_ASSEMBLY_USAGE_OCCURRENCE"_kw)
            assembly_of_[&relationship] = &parameters(*usage).skip(3).reference();
    }

    void read_relationship(const Record& record) {
        Parameters at = parameters(record).skip(2);
        if (at.omitted()) return;
        const auto first = index_of(at.reference());
        const auto second = at.omitted() ? std::nullopt : index_of(at.reference());
        if (!first || !second) return;
        auto placed =
            Parameters::of_part(records_, record, "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION"_kw);
        if (placed)
            links_.push_back({*first, *second, &record, &(record.is_complex ? *placed : at).reference()});
        else if (assembly_of_.contains(&record))
            links_.push_back({*first, *second, &record, nullptr});
        else
            spaces_.unite(*first, *second);
    }

    void read_definition(const Record& record) {
        Parameters at = parameters(record);
        const Record* const owner = take_owner(at);
        if (!owner || at.omitted()) return;
        const bool is_product = owner->type == "PRODUCT_DEFINITION"_kw ||
                                owner->type == "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"_kw;
        if (const auto index = index_of(at.reference()); index && is_product)
            part_of(*index).products.push_back(owner);
    }

    /// The first is placed in the second, unless the product structure shows that the file has them swapped.
    void add_link(const Link& link) {
        Transform motion = Transform::Identity();
        if (link.transformation && link.transformation->type == "ITEM_DEFINED_TRANSFORMATION"_kw) {
            Parameters at = parameters(*link.transformation).skip(2);
            const Transform from = placement_of(source_of(link.first), at.reference());
            motion = placement_of(source_of(link.second), at.reference()) * from.inverse();
        } else if (link.transformation) {
            motion = placement_of(source_of(link.second), *link.transformation);
        }
        const auto is_assembly = [&](std::size_t index) {
            return std::ranges::count(part_of(index).products, assembly_of_[link.relationship]) > 0;
        };
        if (is_assembly(link.first) && !is_assembly(link.second))
            place(link.second, link.first, motion.inverse());
        else
            place(link.first, link.second, motion);
    }

    void read_mapped_item(std::size_t parent, const Record& item) {
        Parameters at = Parameters::of_part(records_, item, "MAPPED_ITEM"_kw)->skip(item.is_complex ? 0 : 1);
        Parameters map = parameters(at.reference());
        const Record& origin = map.reference();
        if (const auto child = index_of(map.reference()))
            place(*child, parent,
                  placement_of(source_of(parent), at.reference()) *
                      placement_of(source_of(*child), origin).inverse());
    }

    void place(std::size_t child, std::size_t parent, const Transform& motion) {
        part_of(parent).children.emplace_back(spaces_.find(child), motion);
        ++part_of(child).parents;
    }

    /// From the roots down; a part's turn comes when all that place it have had theirs.
    void place_parts() {
        std::vector<std::size_t> ready;
        for (std::size_t i = 0; i < parts_.size(); ++i) {
            parts_[i].in_product = !parts_[i].products.empty();
            if (parts_[i].parents > 0) continue;
            parts_[i].placements.push_back(Transform::Identity());
            ready.push_back(i);
        }
        std::size_t total = 0;
        for (std::size_t next = 0; next < ready.size(); ++next) {
            const Part& parent = parts_[ready[next]];
            for (const auto& [index, motion] : parent.children) {
                count_placements(total, parent.placements.size());
                for (const Transform& outer : parent.placements)
                    parts_[index].placements.push_back(outer * motion);
                parts_[index].in_product |= parent.in_product;
                if (--parts_[index].parents == 0) ready.push_back(index);
            }
        }
        for (std::size_t i = 0; i < parts_.size(); ++i)
            if (parts_[i].parents > 0)
                records_.refuse(*representations_[i].record, "an assembly around it contains itself");
    }

    static void count_placements(std::size_t& total, std::size_t more) {
        total += more;
        if (total > limits::placements.most) limits::placements.refuse("");
    }

    bool has_empty_component() {
        std::set<const Part*> filled;
        const auto is_shape = [](const Record* item) { return role_of(*item) != Role::none; };
        for (std::size_t i = 0; i < representations_.size(); ++i)
            if (std::ranges::any_of(representations_[i].items, is_shape)) filled.insert(&part_of(i));
        return std::ranges::any_of(parts_, [&](const Part& part) {
            return !part.products.empty() && part.children.empty() && !filled.contains(&part);
        });
    }

    std::string name_of(const Part& part) const {
        if (part.products.empty()) return {};
        const Record& formation = parameters(*part.products[0]).skip(2).reference();
        if (formation.is_complex) return {};
        Parameters product = parameters(parameters(formation).skip(2).reference());
        const std::string id = product.text(), name = product.text();
        return name.find_first_not_of(' ') == std::string::npos ? id : name;
    }

    std::vector<Shape> shapes_of(Role role) {
        std::map<const Record*, std::vector<std::size_t>> holders;
        for (std::size_t i = 0; i < representations_.size(); ++i)
            for (const Record* item : representations_[i].items)
                if (role_of(*item) == role) holders[item].push_back(i);
        std::vector<Shape> shapes;
        std::size_t total = 0;
        for (const Record* item : by_role_[role]) {
            shapes.push_back(shape_of(*item, holders[item]));
            count_placements(total, shapes.back().placements.size());
        }
        return shapes;
    }

    /// A representation outside every product only remarks on the item, and does not place it again.
    Shape shape_of(const Record& item, const std::vector<std::size_t>& holders) {
        Shape shape{{&item}, {}, {}, {}};
        std::set<const Part*> counted;
        for (const std::size_t holder : holders) {
            if (!shape.units) shape.units = representations_[holder].units;
            const Part& part = part_of(holder);
            if (!part.in_product || !counted.insert(&part).second) continue;
            if (shape.name.empty()) shape.name = name_of(part);
            shape.placements.insert(shape.placements.end(), part.placements.begin(), part.placements.end());
        }
        if (shape.placements.empty())
            shape.placements =
                holders.empty() ? std::vector{Transform::Identity()} : part_of(holders[0]).placements;
        for (const Representation& other : representations_) {
            if (shape.units) break;
            shape.units = other.units;
        }
        if (shape.name.empty() && !item.is_complex) shape.name = parameters(item).text();
        return shape;
    }

    /// Surface models that lie in one space may close a solid between them.
    static std::vector<Shape> pooled(std::vector<Shape> shapes) {
        const auto same_motion = [](const Transform& a, const Transform& b) {
            return a.matrix() == b.matrix();
        };
        std::vector<Shape> pools;
        for (Shape& shape : shapes) {
            const auto pool = std::ranges::find_if(pools, [&](const Shape& other) {
                return other.units == shape.units &&
                       std::ranges::equal(other.placements, shape.placements, same_motion);
            });
            if (pool == pools.end())
                pools.push_back(std::move(shape));
            else
                pool->items.push_back(shape.items[0]);
        }
        return pools;
    }

    const Records& records_;
    std::map<Role, std::vector<const Record*>> by_role_;
    std::vector<Representation> representations_;
    std::map<const Record*, std::size_t> index_;
    std::map<const Record*, std::optional<Units>> units_;
    std::map<const Record*, const Record*>
        assembly_of_;  ///< For a relationship, the product that it places in.
    std::vector<Link> links_;
    DisjointSets spaces_{0};
    std::vector<Part> parts_;
};

}  // namespace

Shapes find_shapes(const Records& records) { return Structure(records).shapes(); }

}  // namespace unmill::step
