#pragma once

#include <netbody/audit.h>

#include <functional>
#include <ostream>

namespace netbody::plain {

/// QuantityWriter::write() into a function, whose exception passes through.
inline Result<std::size_t> write_back(const QuantityWriter& writer,
                                      const std::function<void(std::string_view)>& take) {
  struct Buffer final : std::streambuf {
    const std::function<void(std::string_view)>* take = nullptr;

    std::streamsize xsputn(const char* bytes, std::streamsize count) override {
      (*take)({bytes, static_cast<std::size_t>(count)});
      return count;
    }

    int_type overflow(int_type c) override {
      const char byte = traits_type::to_char_type(c);
      if (c != traits_type::eof()) xsputn(&byte, 1);
      return traits_type::not_eof(c);
    }
  };
  Buffer buffer;
  buffer.take = &take;
  std::ostream stream(&buffer);
  stream.exceptions(std::ios::badbit);
  return writer.write(stream);
}

}  // namespace netbody::plain
