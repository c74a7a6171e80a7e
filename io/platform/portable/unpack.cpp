// Boost's port of zlib, which is all headers. There is no such port of bzip2.
#include "io/platform/unpack.h"

#include <boost/beast/zlib/inflate_stream.hpp>
#include <boost/crc.hpp>
#include <vector>

namespace netbody::platform {

Unpacked unpack(Packing packing, std::string_view packed, std::size_t size, std::string& text) {
  namespace zlib = boost::beast::zlib;
  if (packing != Packing::Deflate) return Unpacked::Unsupported;
  // It reads a few bits ahead, and would take the end of the data for a cut.
  const std::string_view lookahead("\0\0\0\0", 4);
  zlib::inflate_stream stream;
  std::vector<char> block(std::size_t{1} << 16U);
  for (const std::string_view input : {packed, lookahead}) {
    zlib::z_params state{.next_in = input.data(), .avail_in = input.size()};
    for (boost::system::error_code error; error != zlib::error::need_buffers;) {
      state.next_out = block.data();
      state.avail_out = block.size();
      stream.write(state, zlib::Flush::none, error);
      text.append(block.data(), block.size() - state.avail_out);
      if (error == zlib::error::end_of_stream || text.size() > size) return Unpacked::Done;
      if (error && error != zlib::error::need_buffers) return Unpacked::Damaged;
    }
  }
  return Unpacked::Damaged;
}

std::uint32_t checksum(std::string_view bytes) {
  boost::crc_32_type sum;
  sum.process_bytes(bytes.data(), bytes.size());
  return sum.checksum();
}

}  // namespace netbody::platform
