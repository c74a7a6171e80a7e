// Small IFC files for tests, written as nested text.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <netbody/model.h>

#include <numbers>
#include <string>
#include <vector>

namespace netbody::test {

inline constexpr double kPi = std::numbers::pi;
inline const std::string kMetre = "{IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)}";
inline const std::string kRadian = "{IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)}";
inline const std::string kSiUnits = kMetre + "," + kRadian;
inline const std::string kOrigin = "{IFCAXIS2PLACEMENT3D([0,0,0],$,$)}";

std::string converted_unit(const std::string& type, const std::string& factor, const std::string& base);

/// In any text that it takes, {IFCTHING(...)} becomes an instance of its own and a reference to it. So do
/// [x,y,z], as an IfcCartesianPoint, and <x,y,z>, as an IfcDirection. Instances up to #999 are left to `put`.
class Sketch {
 public:
  explicit Sketch(std::string schema = "IFC4", const std::string& units = kSiUnits,
                  const std::string& precision = "1.E-5");

  /// Gives the reference to the new instance.
  std::string add(const std::string& text);
  void put(Id id, const std::string& text);

  /// An IfcProduct of a class that has `extra` attributes after Representation.
  void product(Id id, const std::string& type, const std::string& representations,
               const std::string& placement = "$", int extra = 2);
  void wall(Id id, const std::string& items, const std::string& placement = "$");
  /// An IfcOpeningElement, and the relationship by which it voids `host`.
  void opening(Id id, Id host, const std::string& items, const std::string& placement = "$");
  /// A relationship, with `ends` after its four attributes of IfcRoot.
  void relate(const std::string& type, const std::string& ends);

  std::string text() const;
  Model open() const;
  Record resolve(Id id, const ModelOptions& options = {}) const;
  std::vector<Record> resolve_all(const ModelOptions& options = {}) const;

 private:
  std::string hoist(const std::string& text);

  std::string schema_;
  std::string data_;
  Id next_ = 1000;
};

/// Its context is #999.
std::string shape(const std::string& items, const std::string& identifier = "'Body'");
std::string block(const std::string& corner, const std::string& size);
std::string prism(const std::string& profile, const std::string& depth = "1");
std::string area_within(const std::string& curve);
std::string placed(const std::string& location, const std::string& parent = "$");
std::string map_of(const std::string& items, const std::string& origin = kOrigin);
/// `target` is Axis1 to Axis3 of an IfcCartesianTransformationOperator3D.
std::string mapped(const std::string& map, const std::string& target = "$,$,[0,0,0],$,$");
std::string boolean(const std::string& name, const std::string& first, const std::string& second);
std::string half_space(const std::string& point, const std::string& normal,
                       const std::string& agrees = ".F.");

inline const std::string kCube = block("0,0,0", "2,2,2");

/// The result for a wall made of `items`.
NetBody body_of(const std::string& items, Sketch sketch = Sketch());

/// In the world's frame.
Box bounds(const NetBody& body);
void expect_bounds(const NetBody& body, const Vec3& low, const Vec3& high, double within = 1e-9);
void expect_volume(const NetBody& body, double volume, double relative = 1e-9, Status status = Status::Ok);
void expect_note(const NetBody& body, Status status, const std::string& words);

}  // namespace netbody::test
