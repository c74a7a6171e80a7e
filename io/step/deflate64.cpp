// Deflate64 is method 9 of a zip archive, which Windows Explorer uses for large files. zlib does not read it,
// and no other library for it is packaged for all of netbody's platforms.
//
// It is the format of RFC 1951 with three changes: the window has 64 KiB, the distance codes 30 and 31 reach
// into its far half, and the length code 285 is followed by 16 bits that count from 3.
#include "io/step/deflate64.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace netbody::step {
namespace {

struct BadStream {};

/// Bits in the order of the stream: the lowest of each byte first.
class BitReader {
 public:
  explicit BitReader(std::string_view bytes) : rest_(bytes) {}

  /// Up to 16. Past the end they are 0.
  std::uint32_t peek(unsigned count) {
    for (; held_ < count && !rest_.empty(); held_ += 8, rest_.remove_prefix(1))
      bits_ |= std::uint32_t{static_cast<unsigned char>(rest_.front())} << held_;
    return bits_ & ((1U << count) - 1);
  }

  std::uint32_t take(unsigned count) {
    const std::uint32_t value = peek(count);
    if (count > held_) throw BadStream();
    bits_ >>= count;
    held_ -= count;
    return value;
  }

  void skip_to_byte() { take(held_ % 8); }

 private:
  std::string_view rest_;
  std::uint32_t bits_ = 0;
  unsigned held_ = 0;
};

/// A canonical Huffman code, as a table of all that its longest word's worth of bits can start with.
class HuffmanCode {
 public:
  /// `lengths` has the number of bits of each symbol, or 0 if it is not used.
  explicit HuffmanCode(std::span<const std::uint8_t> lengths)
      : longest_(std::ranges::max(lengths)), table_(std::size_t{1} << longest_) {
    std::uint32_t word = 0;
    for (unsigned length = 1; length <= longest_; ++length, word *= 2) {
      for (std::size_t symbol = 0; symbol < lengths.size(); ++symbol) {
        if (lengths[symbol] == length) enter(word++, length, symbol);
      }
    }
  }

  unsigned read(BitReader& bits) const {
    const Entry entry = table_[bits.peek(longest_)];
    if (entry.length == 0) throw BadStream();
    bits.take(entry.length);
    return entry.symbol;
  }

 private:
  struct Entry {
    std::uint16_t symbol = 0;
    std::uint16_t length = 0;
  };

  /// Unlike a number, a word comes with its highest bit first.
  void enter(std::uint32_t word, unsigned length, std::size_t symbol) {
    if (word >> length != 0) throw BadStream();
    std::size_t first = 0;
    for (unsigned bit = 0; bit < length; ++bit) first = first * 2 + (word >> bit & 1U);
    for (std::size_t i = first; i < table_.size(); i += std::size_t{1} << length)
      table_[i] = {static_cast<std::uint16_t>(symbol), static_cast<std::uint16_t>(length)};
  }

  unsigned longest_;
  std::vector<Entry> table_;
};

/// The lengths of the codes of a block: first those of the literals and lengths, then those of the distances.
struct CodeLengths {
  std::vector<std::uint8_t> lengths;
  std::size_t literals;
};

CodeLengths fixed_lengths() {
  CodeLengths fixed{{}, 288};
  for (const auto& [end, length] : {std::pair(144, 8), {256, 9}, {280, 7}, {288, 8}, {320, 5}})
    fixed.lengths.resize(end, static_cast<std::uint8_t>(length));
  return fixed;
}

CodeLengths read_lengths(BitReader& bits) {
  constexpr std::array<std::uint8_t, 19> kOrder{16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                                11, 4,  12, 3, 13, 2, 14, 1, 15};
  CodeLengths codes{{}, 257 + bits.take(5)};
  const std::size_t count = codes.literals + 1 + bits.take(5), stated = 4 + bits.take(4);
  std::array<std::uint8_t, kOrder.size()> own{};
  for (std::size_t i = 0; i < stated; ++i) own[kOrder[i]] = static_cast<std::uint8_t>(bits.take(3));
  const HuffmanCode code(own);
  std::vector<std::uint8_t>& lengths = codes.lengths;
  while (lengths.size() < count) {
    // 16 repeats the last length, and the two after it give runs of zeros.
    const unsigned symbol = code.read(bits);
    if (symbol == 16 && lengths.empty()) throw BadStream();
    if (symbol < 16) lengths.push_back(static_cast<std::uint8_t>(symbol));
    if (symbol == 16) lengths.resize(lengths.size() + 3 + bits.take(2), std::uint8_t{lengths.back()});
    if (symbol > 16) lengths.resize(lengths.size() + (symbol == 17 ? 3 + bits.take(3) : 11 + bits.take(7)));
  }
  if (lengths.size() > count) throw BadStream();
  return codes;
}

/// Lengths and distances are coded like floating-point numbers: `code` gives the exponent and the leading
/// `precision` bits, and the stream the others.
std::size_t read_amount(unsigned code, unsigned precision, BitReader& bits) {
  const unsigned one = 1U << precision;
  if (code < 2 * one) return code;
  const unsigned more = code / one - 1;
  return ((one + code % one) << more) + bits.take(more);
}

void inflate_block(const CodeLengths& codes, BitReader& bits, std::size_t size, std::string& text) {
  constexpr unsigned kEnd = 256, kAnyLength = 285;
  const HuffmanCode literals(std::span(codes.lengths).first(codes.literals));
  const HuffmanCode distances(std::span(codes.lengths).subspan(codes.literals));
  for (unsigned symbol = literals.read(bits); symbol != kEnd && text.size() <= size;
       symbol = literals.read(bits)) {
    if (symbol < kEnd) {
      text.push_back(static_cast<char>(symbol));
      continue;
    }
    if (symbol > kAnyLength) throw BadStream();
    const std::size_t length =
        3 + (symbol == kAnyLength ? bits.take(16) : read_amount(symbol - kEnd - 1, 2, bits));
    const std::size_t distance = 1 + read_amount(distances.read(bits), 1, bits);
    if (distance > text.size()) throw BadStream();
    // A copy may run into itself, so it goes byte by byte.
    text.resize(text.size() + length);
    for (std::size_t i = text.size() - length; i < text.size(); ++i) text[i] = text[i - distance];
  }
}

void copy_block(BitReader& bits, std::string& text) {
  bits.skip_to_byte();
  const std::uint32_t length = bits.take(16);
  if ((length ^ bits.take(16)) != UINT16_MAX) throw BadStream();
  for (std::uint32_t i = 0; i < length; ++i) text.push_back(static_cast<char>(bits.take(8)));
}

}  // namespace

bool inflate64(std::string_view packed, std::size_t size, std::string& text) {
  BitReader bits(packed);
  try {
    for (bool is_last = false; !is_last && text.size() <= size;) {
      is_last = bits.take(1) == 1;
      const std::uint32_t kind = bits.take(2);
      if (kind == 3) return false;
      if (kind == 0) copy_block(bits, text);
      if (kind > 0) inflate_block(kind == 1 ? fixed_lengths() : read_lengths(bits), bits, size, text);
    }
  } catch (const BadStream&) {
    return false;
  }
  return true;
}

}  // namespace netbody::step
