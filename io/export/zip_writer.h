// Writes a zip archive, after PKWARE's APPNOTE.TXT, section 4.3. Equal input gives equal bytes.
#pragma once

#include <boost/beast/zlib/deflate_stream.hpp>
#include <boost/crc.hpp>
#include <string>
#include <string_view>

#include "io/export/output.h"

namespace netbody::output {

/// The content of one file of an archive. It is compressed as it comes, and only that form is held.
class ZipEntry {
 public:
  ZipEntry();
  void append(std::string_view text);

 private:
  friend class ZipWriter;
  void compress(boost::beast::zlib::Flush flush);

  boost::beast::zlib::deflate_stream stream_;
  boost::crc_32_type checksum_;
  std::uint64_t size_ = 0;  ///< Before compression.
  std::string pending_;     ///< Not yet compressed.
  std::string packed_;
};

/// An entry or an archive of 4 GB or more is a std::runtime_error that names the destination.
class ZipWriter {
 public:
  explicit ZipWriter(Output& out) : out_(out) {}

  /// Ends `entry`, to which nothing may be appended afterwards.
  void add(const std::string& name, ZipEntry& entry);
  void add(const std::string& name, std::string_view text);

  /// Writes the directory.
  void close();

 private:
  std::string little_endian(std::uint64_t value, std::size_t bytes) const;

  Output& out_;
  std::string directory_;
  std::size_t entries_ = 0;
};

}  // namespace netbody::output
