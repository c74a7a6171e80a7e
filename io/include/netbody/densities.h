// Densities by the name of the material, as people type them.
#pragma once

#include <netbody/geometry.h>
#include <netbody/result.h>

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace netbody {

/// Names are UTF-8. They match in any letter case, and with any spaces around and between their words.
class NETBODY_API Densities {
 public:
  /// From the bytes of a CSV file with a material and its kg/m³ in each row; docs/takeoff.md lists the forms
  /// that it may take. Fails with the line and the cause.
  static Result<Densities> parse(std::string_view bytes);

  /// Kilograms in a cubic metre. 0 stands for unknown.
  void set(std::string_view material, double density);
  std::optional<double> find(std::string_view material) const;

  /// The names here, as they were given, that match none of `materials`.
  std::vector<std::string> unmatched(const std::vector<std::string>& materials) const;

 private:
  struct Entry {
    std::string name;
    double density;
  };
  std::map<std::string, Entry> entries_;  ///< By folded name.
};

}  // namespace netbody
