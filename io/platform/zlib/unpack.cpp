#include "io/platform/unpack.h"

#include <bzlib.h>
#include <zlib.h>

#include <algorithm>
#include <memory>
#include <vector>

namespace netbody::platform {
namespace {

enum class Step { More, End, Error };

/// The streams of zlib and of bzip2 have the same fields. They count in 32 bits, so each gets a block at a
/// time.
template <class Stream, class Advance>
Unpacked drain(Stream& stream, std::string_view packed, std::size_t size, std::string& text,
               Advance advance) {
  constexpr std::size_t kBlock = std::size_t{1} << 16U;
  std::vector<char> block(kBlock);
  for (Step step = Step::More; step != Step::End && text.size() <= size;) {
    if (stream.avail_in == 0) {
      stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(packed.data()));
      stream.avail_in = std::min(kBlock, packed.size());
      packed.remove_prefix(stream.avail_in);
    }
    const bool starved = stream.avail_in == 0;
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(block.data());
    stream.avail_out = kBlock;
    step = advance();
    if (step == Step::Error || (step == Step::More && starved && stream.avail_out == kBlock))
      return Unpacked::Damaged;
    text.append(block.data(), kBlock - stream.avail_out);
  }
  return Unpacked::Done;
}

Unpacked inflate_into(std::string_view packed, std::size_t size, std::string& text) {
  z_stream stream{};
  if (inflateInit2(&stream, -MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> release(&stream, inflateEnd);
  return drain(stream, packed, size, text, [&] {
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    return status == Z_OK ? Step::More : status == Z_STREAM_END ? Step::End : Step::Error;
  });
}

Unpacked bunzip_into(std::string_view packed, std::size_t size, std::string& text) {
  bz_stream stream{};
  if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
  const std::unique_ptr<bz_stream, decltype(&BZ2_bzDecompressEnd)> release(&stream, BZ2_bzDecompressEnd);
  return drain(stream, packed, size, text, [&] {
    const int status = BZ2_bzDecompress(&stream);
    if (status == BZ_MEM_ERROR) throw std::bad_alloc();
    return status == BZ_OK ? Step::More : status == BZ_STREAM_END ? Step::End : Step::Error;
  });
}

}  // namespace

Unpacked unpack(Packing packing, std::string_view packed, std::size_t size, std::string& text) {
  if (packing == Packing::Deflate) return inflate_into(packed, size, text);
  return packing == Packing::Bzip2 ? bunzip_into(packed, size, text) : Unpacked::Unsupported;
}

std::uint32_t checksum(std::string_view bytes) {
  return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

}  // namespace netbody::platform
