#include "io/step/archive.h"

#include <bzlib.h>
#include <fmt/core.h>
#include <minizip/unzip.h>

#include <algorithm>
#include <cstdio>
#include <memory>
#include <vector>

#include "io/step/error.h"
#include "io/step/syntax.h"

namespace netbody::step {
namespace {

using Archive = std::unique_ptr<void, decltype(&unzClose)>;

constexpr std::string_view kDamaged = "it is cut short or damaged";
constexpr std::string_view kMismatch = "the model is damaged, or is longer than the archive states";
constexpr std::size_t kBlock = std::size_t{1} << 16U;  // Longer than any name in an archive.

struct Entry {
  unz64_file_pos position;
  unz_file_info64 stated;
};

[[noreturn]] void fail(std::string_view cause) {
  throw Error(fmt::format("the zip archive cannot be read: {}", cause));
}

Archive open_archive(std::string_view bytes) {
  zlib_filefunc64_def files;
  fill_fopen64_filefunc(&files);
  files.zopen64_file = [](void* /*opaque*/, const void* name, int /*mode*/) -> void* {
    const auto* view = static_cast<const std::string_view*>(name);
    return fmemopen(const_cast<char*>(view->data()), view->size(), "rb");
  };
  Archive archive(unzOpen2_64(&bytes, &files), unzClose);
  if (!archive) fail(bytes.starts_with("PK\5\6") ? "it holds no .ifc file" : kDamaged);
  return archive;
}

Entry find_model(unzFile archive) {
  std::vector<Entry> files, models;
  std::vector<char> stored(kBlock);
  unz_global_info64 whole{};
  if (unzGetGlobalInfo64(archive, &whole) != UNZ_OK) fail(kDamaged);
  if (whole.number_entry == 0) fail("it holds no .ifc file");
  for (int status = unzGoToFirstFile(archive); status != UNZ_END_OF_LIST_OF_FILE;
       status = unzGoToNextFile(archive)) {
    Entry entry{};
    if (status != UNZ_OK || unzGetFilePos64(archive, &entry.position) != UNZ_OK ||
        unzGetCurrentFileInfo64(archive, &entry.stated, stored.data(), stored.size(), nullptr, 0, nullptr,
                                0) != UNZ_OK)
      fail(kDamaged);
    const std::string_view name = stored.data();
    // Folders, and the resource forks that macOS adds.
    if (name.ends_with('/') || name.substr(name.rfind('/') + 1).starts_with("._")) continue;
    files.push_back(entry);
    if (name.size() >= 4 && starts_with(&name[name.size() - 4], ".IFC")) models.push_back(entry);
  }
  if (models.size() > 1) {
    throw Error(fmt::format("the zip archive holds {} .ifc files; unpack it and name one", models.size()));
  }
  if (models.empty() && files.size() != 1) throw Error("the zip archive holds no .ifc file");
  return models.empty() ? files[0] : models[0];
}

/// Stops once the text is longer than `size`.
std::string bunzipped(std::string packed, std::size_t size) {
  bz_stream stream{};
  if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
  const std::unique_ptr<bz_stream, decltype(&BZ2_bzDecompressEnd)> release(&stream, BZ2_bzDecompressEnd);
  std::string text;
  std::vector<char> block(kBlock);
  std::size_t fed = 0;
  for (int status = BZ_OK; status != BZ_STREAM_END && text.size() <= size;) {
    if (stream.avail_in == 0) {  // It counts in 32 bits, so it gets a block at a time.
      stream.next_in = packed.data() + fed;
      stream.avail_in = std::min(kBlock, packed.size() - fed);
      fed += stream.avail_in;
    }
    const bool starved = stream.avail_in == 0;
    stream.next_out = block.data();
    stream.avail_out = kBlock;
    status = BZ2_bzDecompress(&stream);
    if (status == BZ_MEM_ERROR) throw std::bad_alloc();
    if (status < 0 || (status == BZ_OK && starved && stream.avail_out == kBlock)) fail(kMismatch);
    text.append(block.data(), kBlock - stream.avail_out);
  }
  text.resize(std::min(text.size(), size));
  return text;
}

}  // namespace

bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6"); }

std::string unpack_model(std::string_view archive, std::size_t max_bytes) {
  const Archive zip = open_archive(archive);
  const auto [position, stated] = find_model(zip.get());
  if (stated.uncompressed_size > max_bytes) {
    throw Error(fmt::format("the zipped model unpacks to {} bytes, over the limit of {}",
                            stated.uncompressed_size, max_bytes));
  }
  const std::size_t size = stated.uncompressed_size;
  if ((stated.flag & 1U) != 0) fail("it needs a password");
  const auto method = stated.compression_method;
  if (method != 0 && method != Z_DEFLATED && method != Z_BZIP2ED)
    fail("its compression is neither deflate nor bzip2");
  // Only some builds of minizip unpack bzip2, so such an entry is asked for raw.
  const int raw = method == Z_BZIP2ED ? 1 : 0;
  if (unzGoToFilePos64(zip.get(), &position) != UNZ_OK ||
      unzOpenCurrentFile2(zip.get(), nullptr, nullptr, raw) != UNZ_OK)
    fail(kMismatch);
  const Archive entry(zip.get(), unzCloseCurrentFile);

  // The stated size may be wrong either way. minizip reads no further, and the checksum shows
  // if it was too small.
  constexpr std::size_t kBestDeflateRatio = 1032;
  std::string text;
  text.reserve(std::min(size, archive.size() * kBestDeflateRatio) + kPadding);
  std::vector<char> block(kBlock);
  while (const int count = unzReadCurrentFile(zip.get(), block.data(), block.size())) {
    if (count == Z_MEM_ERROR) throw std::bad_alloc();
    if (count < 0) fail(kDamaged);
    text.append(block.data(), count);
  }
  if (raw != 0) text = bunzipped(std::move(text), size);
  if (crc32_z(0, reinterpret_cast<const Bytef*>(text.data()), text.size()) != stated.crc) fail(kMismatch);
  return text;
}

}  // namespace netbody::step
