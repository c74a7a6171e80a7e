// The directory of a zip archive, after PKWARE's APPNOTE.TXT, sections 4.3 and 4.5.3. It is read here because
// no zip library is packaged for all of netbody's platforms.
#include "io/step/archive.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <vector>

#include "io/platform/unpack.h"
#include "io/step/deflate64.h"
#include "io/step/error.h"
#include "io/step/syntax.h"

namespace netbody::step {
namespace {

constexpr std::string_view kDamaged = "it is cut short or damaged";
constexpr std::string_view kMismatch = "the model is damaged, or is longer than the archive states";

constexpr std::string_view kLocalHeader = "PK\3\4";
constexpr std::string_view kCentralHeader = "PK\1\2";
constexpr std::string_view kEndRecord = "PK\5\6";
constexpr std::string_view kWideEndRecord = "PK\6\6";
constexpr std::string_view kWideLocator = "PK\6\7";
/// An archive that was meant to be split starts with one of these, even if it has only one segment.
constexpr std::array<std::string_view, 2> kSplitMarks{"PK\7\10", "PK00"};

constexpr std::uint64_t kStored = 0, kDeflate64 = 9;

[[noreturn]] void fail(std::string_view cause) {
  throw Error(fmt::format("the zip archive cannot be read: {}", cause));
}

/// Reads fields in turn, and fails rather than pass the end of its bytes.
class Fields {
 public:
  explicit Fields(std::string_view bytes, std::uint64_t offset = 0) : rest_(bytes) { take(offset); }

  std::string_view take(std::uint64_t count) {
    if (count > rest_.size()) fail(kDamaged);
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  std::uint64_t number(std::size_t bytes) {
    const std::string_view digits = take(bytes);
    std::uint64_t value = 0;
    while (bytes-- > 0) value = value << 8U | static_cast<unsigned char>(digits[bytes]);
    return value;
  }

  /// Checks the signature of a record, and passes over that many more bytes.
  void enter(std::string_view signature, std::size_t skipped) {
    if (take(signature.size()) != signature) fail(kDamaged);
    take(skipped);
  }

  std::size_t left() const { return rest_.size(); }
  bool at(std::string_view signature) const { return rest_.starts_with(signature); }

 private:
  std::string_view rest_;
};

struct ArchiveEntry {
  std::string_view name;
  std::uint64_t flags, method, checksum, packed_size, size, offset;
};

/// The central directory's headers.
Fields find_directory(std::string_view archive) {
  constexpr std::size_t kEndBytes = 22, kLocatorBytes = 20;
  const std::size_t end = archive.size() < kEndBytes ? std::string_view::npos
                                                     : archive.rfind(kEndRecord, archive.size() - kEndBytes);
  if (end == std::string_view::npos) fail(kDamaged);
  Fields record(archive, end);
  record.enter(kEndRecord, 0);
  // A full field says that the number of the segment is in the wide record.
  if (const std::uint64_t segment = record.number(2); segment != 0 && segment != UINT16_MAX)
    fail("it is split into several files; unpack it and name the model");
  record.take(6);
  std::size_t width = 4;
  if (Fields locator(archive, end - std::min(end, kLocatorBytes)); locator.at(kWideLocator)) {
    locator.enter(kWideLocator, 4);
    record = Fields(archive, locator.number(8));
    record.enter(kWideEndRecord, 36);
    width = 8;
  }
  const std::uint64_t size = record.number(width);
  return Fields(Fields(archive, record.number(width)).take(size));
}

/// A field that is full stands for one of eight bytes among the extra fields.
void widen(ArchiveEntry& entry, Fields extras) {
  constexpr std::uint64_t kZip64 = 1;
  while (extras.left() >= 4) {
    const std::uint64_t kind = extras.number(2), length = extras.number(2);
    Fields extra(extras.take(std::min<std::uint64_t>(length, extras.left())));
    for (std::uint64_t* field : {&entry.size, &entry.packed_size, &entry.offset}) {
      if (kind == kZip64 && *field == UINT32_MAX) *field = extra.number(8);
    }
  }
}

ArchiveEntry read_entry(Fields& directory) {
  ArchiveEntry entry{};
  directory.enter(kCentralHeader, 4);
  entry.flags = directory.number(2);
  entry.method = directory.number(2);
  directory.take(4);  // Time and date.
  entry.checksum = directory.number(4);
  entry.packed_size = directory.number(4);
  entry.size = directory.number(4);
  const std::uint64_t name = directory.number(2), extras = directory.number(2), comment = directory.number(2);
  directory.take(8);  // Disk and attributes.
  entry.offset = directory.number(4);
  entry.name = directory.take(name);
  widen(entry, Fields(directory.take(extras)));
  directory.take(comment);
  return entry;
}

ArchiveEntry find_model(std::string_view archive) {
  std::vector<ArchiveEntry> files, models;
  for (Fields directory = find_directory(archive); directory.left() > 0;) {
    const ArchiveEntry entry = read_entry(directory);
    const std::string_view name = entry.name;
    // Folders, and the resource forks that macOS adds.
    if (name.ends_with('/') || name.substr(name.rfind('/') + 1).starts_with("._")) continue;
    files.push_back(entry);
    if (name.size() >= 4 && same_word(name.substr(name.size() - 4), ".ifc")) models.push_back(entry);
  }
  if (models.size() > 1) {
    throw Error(fmt::format("the zip archive holds {} .ifc files; unpack it and name one", models.size()));
  }
  if (models.empty() && files.size() != 1) throw Error("the zip archive holds no .ifc file");
  return models.empty() ? files[0] : models[0];
}

std::string_view packed_bytes(std::string_view archive, const ArchiveEntry& entry) {
  Fields header(archive, entry.offset);
  header.enter(kLocalHeader, 22);
  const std::uint64_t name = header.number(2), extras = header.number(2);
  header.take(name + extras);
  return header.take(entry.packed_size);
}

}  // namespace

bool is_zip(std::string_view bytes) {
  return bytes.starts_with(kLocalHeader) || bytes.starts_with(kEndRecord) ||
         std::ranges::count(kSplitMarks, bytes.substr(0, kLocalHeader.size())) != 0;
}

std::string unpack_model(std::string_view archive, std::size_t max_bytes) {
  const ArchiveEntry entry = find_model(archive);
  if (entry.size > max_bytes)
    throw Error(
        fmt::format("the zipped model unpacks to {} bytes, over the limit of {}", entry.size, max_bytes));
  if ((entry.flags & 1U) != 0) fail("it needs a password");
  const std::string_view packed = packed_bytes(archive, entry);

  // The stated size may be wrong either way. No more is read, and the checksum shows if it was too small.
  constexpr std::uint64_t kBestDeflateRatio = 1032;
  const std::uint64_t expected = std::min(entry.size, packed.size() * kBestDeflateRatio);
  std::string text;
  if (expected > text.max_size() - kPadding) throw std::bad_alloc();
  text.reserve(expected + kPadding);
  if (entry.method == kStored) {
    text = packed;
  } else if (entry.method == kDeflate64) {
    if (!inflate64(packed, entry.size, text)) fail(kMismatch);
  } else {
    const auto packing = static_cast<platform::Packing>(entry.method);
    const platform::Unpacked result = platform::unpack(packing, packed, entry.size, text);
    if (result == platform::Unpacked::Damaged) fail(kMismatch);
    if (result == platform::Unpacked::Unsupported)
      fail(packing == platform::Packing::Bzip2
               ? "this build has no bzip2; zip the model with deflate"
               : fmt::format("its compression, method {}, is neither deflate nor bzip2; unpack it first",
                             entry.method));
  }
  text.resize(std::min<std::uint64_t>(text.size(), entry.size));
  if (platform::checksum(text) != entry.checksum) fail(kMismatch);
  return text;
}

}  // namespace netbody::step
