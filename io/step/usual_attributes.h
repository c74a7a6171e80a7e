// The shortcut for the small instances that make up most of a model, such as #1=IFCFACEBOUND(#2,.T.);
//
//   UsualAttributes usual(bound);
//   const Instance loop = usual.instance(Class::IfcLoop);
//   const bool forward = usual.boolean();
//   if (usual.is_whole()) ...   // Otherwise ask `bound`, which reads any spelling or says what is wrong.
//
// The fuzzer holds it against the general reader.
#pragma once

#include "io/step/contents.h"

namespace netbody::step {

/// Reads attributes in their order, with nothing between them but a comma and at most a space. What it gives
/// means nothing unless is_whole() holds in the end. It never throws Error.
class UsualAttributes {
 public:
  /// `owner` must outlive this.
  [[gnu::always_inline]] explicit UsualAttributes(const Instance& owner)
      : owner_(owner),
        contents_(*owner.file_->contents_),
        at_(contents_.shortcuts ? owner.open_ : kSurprise) {}

  /// File::find() without the call, for the numbers that ids() gives.
  [[gnu::always_inline]] static std::optional<Instance> find(const File& file, Id id) {
    const std::uint32_t slot = file.contents_->index.slot_of(id);
    if (slot == Index::kNoSlot) return std::nullopt;
    return file.contents_->looked_up(file, id, slot);
  }

  /// A reference to an instance of that class.
  [[gnu::always_inline]] Instance instance(Class base) {
    ++count_;
    return resolve(next_id(), base);
  }

  /// The same, or $.
  [[gnu::always_inline]] std::optional<Instance> optional_instance(Class base) {
    if (*value_after(at_) != '$') return instance(base);
    pass('$');
    return std::nullopt;
  }

  /// A list of at least one reference. Each is appended.
  [[gnu::always_inline]] void ids(std::vector<Id>& out) {
    open_list();
    do out.push_back(next_id());
    while (has_more());
  }

  [[gnu::always_inline]] void instances(Class base, std::vector<Instance>& out) {
    open_list();
    do out.push_back(resolve(next_id(), base));
    while (has_more());
  }

  [[gnu::always_inline]] bool boolean() {
    const char* const value = value_after(at_);
    ++count_;
    advance(value[0] == '.' && (value[1] == 'T' || value[1] == 'F') && value[2] == '.', value + 3);
    return value[1] == 'T';
  }

  /// An attribute of one character: $ or *.
  [[gnu::always_inline]] void pass(char sign) {
    ++count_;
    const char* const value = value_after(at_);
    advance(*value == sign, value + 1);
  }

  /// Whether all was as expected, and the instance ends here with as many attributes as its class has.
  [[gnu::always_inline]] bool is_whole() const {
    return at_[0] == ')' && at_[1] == ';' && count_ == owner_.schema_->attribute_count(owner_.type_);
  }

 private:
  /// Where reading goes on after a surprise. Nothing matches there.
  static constexpr char kSurprise[kPadding] = {};

  /// Past a separator and its value, to `end`.
  [[gnu::always_inline]] void advance(bool as_expected, const char* end) {
    at_ = as_expected && at_[0] == separator_ ? end : kSurprise;
    separator_ = ',';
  }

  [[gnu::always_inline]] Id next_id() {
    const char* const value = value_after(at_);
    const Digits digits = leading_digits(value + 1);
    advance(*value == '#' && digits.count > 0, value + 1 + digits.count);
    return digits.value;
  }

  [[gnu::always_inline]] void open_list() {
    ++count_;
    advance(true, value_after(at_));
    separator_ = '(';
  }

  /// Otherwise it closes the list.
  [[gnu::always_inline]] bool has_more() {
    if (at_[0] == ',') return true;
    at_ = at_[0] == ')' ? at_ + 1 : kSurprise;
    return false;
  }

  [[gnu::always_inline]] Instance resolve(Id id, Class base) {
    const std::uint32_t slot = contents_.index.slot_of(id);
    if (slot != Index::kNoSlot && owner_.schema_->is_a(contents_.index[slot].type(), base)) [[likely]]
      return contents_.looked_up(*owner_.file_, id, slot);
    at_ = kSurprise;
    return owner_;
  }

  const Instance& owner_;
  const File::Contents& contents_;
  const char* at_;        ///< The separator before the next value.
  char separator_ = '(';  ///< What that must be.
  std::size_t count_ = 0;
};

}  // namespace netbody::step
