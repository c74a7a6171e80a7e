#include "io/step/file.h"

#include <fmt/format.h>

#include <algorithm>
#include <new>

#include "io/step/contents.h"
#include "io/step/encodings.h"

namespace netbody::step {
namespace {

template <class PathOrBytes>
std::unique_ptr<const File::Contents> read(PathOrBytes&& input, const ReadOptions& options) {
  try {
    return std::make_unique<const File::Contents>(std::forward<PathOrBytes>(input), options);
  } catch (const std::bad_alloc&) {
    throw Error("there is not enough memory to read the file");
  }
}

}  // namespace

std::unique_ptr<const File> File::open(const std::filesystem::path& path, const ReadOptions& options) {
  return std::unique_ptr<const File>(new File(read(path, options)));
}

std::unique_ptr<const File> File::from_memory(std::string bytes, const ReadOptions& options) {
  return std::unique_ptr<const File>(new File(read(std::move(bytes), options)));
}

File::File(std::unique_ptr<const Contents> contents) : contents_(std::move(contents)) {}
File::~File() = default;

const schema::Schema& File::schema() const { return contents_->header.schema; }
const std::string& File::schema_name() const { return contents_->header.schema_name; }
const Damage& File::damage() const { return contents_->damage; }
Id File::highest_repeated() const { return contents_->index.highest_repeated(); }
std::size_t File::size() const { return contents_->index.size(); }
std::string_view File::text() const { return contents_->source.text(); }
std::size_t File::data_end() const { return contents_->data_end; }

std::string File::encoded(std::string_view part) const {
  const Encoding encoding = contents_->source.encoding();
  if (encoding == Encoding::Utf8) return std::string(part);
  auto bytes = transcode(part, Encoding::Utf8, encoding);
  if (!bytes) throw Error(fmt::format("the text cannot be written as {}", name_of(encoding)));
  return std::move(*bytes);
}

std::optional<Instance> File::find(Id id) const {
  const std::uint32_t slot = contents_->index.slot_of(id);
  if (slot == Index::kNoSlot) return std::nullopt;
  return contents_->looked_up(*this, id, slot);
}

Instance File::get(Id id) const {
  const auto instance = find(id);
  if (!instance) throw Error(fmt::format("#{} is not in the file", id));
  return *instance;
}

std::vector<Instance> File::instances_of(Class base) const { return sample_of(base, SIZE_MAX); }

std::vector<Instance> File::sample_of(Class base, std::size_t most) const {
  const Index& index = contents_->index;
  std::vector<std::uint32_t> slots = index.slots_of(base, schema());
  if (!std::ranges::is_sorted(slots)) std::ranges::sort(slots);

  std::vector<Instance> instances;
  const std::size_t stride = 1 + slots.size() / most;
  instances.reserve(slots.size() / stride + 1);
  for (std::size_t i = 0; i < slots.size(); i += stride)
    instances.push_back(contents_->instance_at(*this, index.id_at(slots[i]), slots[i]));
  return instances;
}

void File::for_each(const std::function<void(const Instance&)>& visit) const {
  const Index& index = contents_->index;
  for (std::uint32_t slot = 0; slot < index.slot_count(); ++slot) {
    if (index[slot]) visit(contents_->instance_at(*this, index.id_at(slot), slot));
  }
}

}  // namespace netbody::step
