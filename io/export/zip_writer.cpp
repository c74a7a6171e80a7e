#include "io/export/zip_writer.h"

#include <stdexcept>

#include "io/platform/unpack.h"

namespace netbody::output {

namespace zlib = boost::beast::zlib;

// zlib's own defaults: level 6, a window of 2^15 bytes, and memory level 8.
ZipEntry::ZipEntry() { stream_.reset(6, 15, 8, zlib::Strategy::normal); }

void ZipEntry::append(std::string_view text) {
  constexpr std::size_t kBlockBytes = 1U << 16U;
  pending_ += text;
  if (pending_.size() >= kBlockBytes) compress(zlib::Flush::none);
}

void ZipEntry::compress(zlib::Flush flush) {
  checksum_.process_bytes(pending_.data(), pending_.size());
  size_ += pending_.size();
  zlib::z_params state{.next_in = pending_.data(), .avail_in = pending_.size()};
  std::string block(1U << 16U, '\0');
  // The stream has more to give for as long as it fills the block.
  for (boost::system::error_code error; state.avail_out == 0 && error != zlib::error::end_of_stream;) {
    state.next_out = block.data();
    state.avail_out = block.size();
    error.clear();
    stream_.write(state, flush, error);
    if (error && error != zlib::error::need_buffers && error != zlib::error::end_of_stream)
      throw std::logic_error("compression has failed: " + error.message());
    packed_.append(block.data(), block.size() - state.avail_out);
  }
  pending_.clear();
}

void ZipWriter::add(const std::string& name, ZipEntry& entry) {
  constexpr std::uint32_t kVersion = 20;     // 2.0, which brought deflate.
  constexpr std::uint32_t kFirstDay = 0x21;  // 1 January 1980, so that each run gives the same bytes.
  entry.compress(zlib::Flush::finish);
  const auto two = [this](std::uint64_t value) { return little_endian(value, 2); };
  const auto four = [this](std::uint64_t value) { return little_endian(value, 4); };

  // What both headers have: version, flags, method, time, date, checksum, sizes, and lengths of name and
  // extras.
  const std::string fields = two(kVersion) + two(0) +
                             two(static_cast<std::uint16_t>(platform::Packing::Deflate)) + two(0) +
                             two(kFirstDay) + four(entry.checksum_.checksum()) + four(entry.packed_.size()) +
                             four(entry.size_) + two(name.size()) + two(0);
  // The directory adds no comment, disk or attributes, and then the entry's place.
  directory_ += "PK\1\2" + two(kVersion) + fields + std::string(10, '\0') + four(out_.size()) + name;
  ++entries_;
  out_.write("PK\3\4" + fields + name);
  out_.write(entry.packed_);
}

void ZipWriter::add(const std::string& name, std::string_view text) {
  ZipEntry entry;
  entry.append(text);
  add(name, entry);
}

void ZipWriter::close() {
  out_.write(directory_ + "PK\5\6" + little_endian(0, 4) + little_endian(entries_, 2) +
             little_endian(entries_, 2) + little_endian(directory_.size(), 4) +
             little_endian(out_.size(), 4) + little_endian(0, 2));
}

std::string ZipWriter::little_endian(std::uint64_t value, std::size_t bytes) const {
  std::string digits;
  for (; digits.size() < bytes; value >>= 8U) digits += static_cast<char>(value);
  if (value != 0) throw std::runtime_error("cannot write " + out_.destination() + ": it holds over 4 GB");
  return digits;
}

}  // namespace netbody::output
