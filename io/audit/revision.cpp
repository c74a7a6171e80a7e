#include "io/audit/revision.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>
#include <ostream>

#include "kernel/core/sort.h"

namespace netbody::audit {
namespace {

using step::Id;

std::string_view line_end_at(std::string_view text, std::size_t offset) {
  const std::string_view rest = text.substr(std::min(offset, text.size()));
  return rest.substr(0, rest.starts_with("\r\n")                           ? 2
                        : rest.starts_with('\r') || rest.starts_with('\n') ? 1
                                                                           : 0);
}

/// In pieces, so that a large file in another encoding is not converted all at once.
void write_encoded(const step::File& file, std::string_view text, std::ostream& out) {
  constexpr std::size_t kPiece = 1U << 20U;
  while (!text.empty() && out) {
    std::size_t size = std::min(kPiece, text.size());
    while (size < text.size() && (static_cast<unsigned char>(text[size]) & 0xC0U) == 0x80U) ++size;
    out << file.encoded(text.substr(0, size));
    text.remove_prefix(size);
  }
}

}  // namespace

std::string reference_list(const std::vector<Id>& ids) { return fmt::format("(#{})", fmt::join(ids, ",#")); }

Revision::Revision(const step::File& file)
    : file_(file), line_end_(line_end_at(file.text(), file.text().find_first_of("\r\n"))) {}

void Revision::replace(const step::Instance& instance, const step::Value& value, std::string_view type,
                       const std::vector<Id>& references) {
  std::vector<Id> before;
  value.ids(before);
  const std::string list = reference_list(references);
  Replacement replacement{
      value.text(), type.empty() ? list : fmt::format("{}({})", type, list), {before.begin(), before.end()}};
  for (const Id id : references) replacement.dropped.erase(id);
  replacements_[instance.id()] = std::move(replacement);
}

/// Spares whatever is referred to by an instance that stays, and finds the highest number among all those.
void Revision::settle() {
  if (highest_) return;
  Id highest = file_.highest_repeated();
  std::vector<Id> references;
  std::vector<Id> spared = needed_;
  const auto visit = [&](const step::Instance& staying) {
    references.assign(1, staying.id());
    staying.references(references);
    const auto replaced = replacements_.find(staying.id());
    for (const Id id : references) {
      if (replaced != replacements_.end() && replaced->second.dropped.contains(id)) continue;
      highest = std::max(highest, id);
      if (doomed_.contains(id)) spared.push_back(id);
    }
  };
  file_.for_each([&](const step::Instance& instance) {
    if (!doomed_.contains(instance.id())) visit(instance);
  });
  while (!spared.empty()) {
    const Id id = spared.back();
    spared.pop_back();
    highest = std::max(highest, id);
    const std::optional<step::Instance> instance = file_.find(id);
    if (doomed_.erase(id) != 0 && instance) visit(*instance);
  }
  highest_ = highest;
}

Id Revision::add(std::string_view instance) {
  settle();
  if (*highest_ == std::numeric_limits<Id>::max())
    throw step::Error("no instance numbers are left to add to the model");
  fmt::format_to(std::back_inserter(added_), "#{}={};{}", ++*highest_, instance, line_end_);
  return *highest_;
}

void Revision::write(std::ostream& out) {
  settle();
  const std::string_view text = file_.text();
  struct Edit {
    std::size_t begin;
    std::size_t end;
    std::string_view text;
  };
  std::vector<Edit> edits = {{file_.data_end(), file_.data_end(), added_}};
  for (const auto& [id, replacement] : replacements_) {
    const std::size_t begin = replacement.old_text.data() - text.data();
    if (!doomed_.contains(id))
      edits.push_back({begin, begin + replacement.old_text.size(), replacement.new_text});
  }
  for (const Id id : doomed_) {
    const std::optional<step::Instance> instance = file_.find(id);
    if (!instance) continue;
    const std::size_t begin = instance->text().data() - text.data();
    const std::size_t end = begin + instance->text().size();
    edits.push_back({begin, end + line_end_at(text, end).size(), {}});
  }
  compact_sort(edits, {}, &Edit::begin);

  std::size_t done = 0;
  for (const Edit& edit : edits) {
    write_encoded(file_, text.substr(done, edit.begin - done), out);
    write_encoded(file_, edit.text, out);
    done = edit.end;
  }
  write_encoded(file_, text.substr(done), out);
}

}  // namespace netbody::audit
