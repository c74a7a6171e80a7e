// The plans of a model's storeys as SVG, one below the other and at 1:100. docs/viewers.md has the layout.
#include <algorithm>
#include <map>

#include "io/export/scene.h"
#include "io/export/text.h"
#include "io/export/writer.h"

namespace netbody::output {
namespace {

// In metres of the model, each of which is 10 mm on paper.
constexpr double kPlanMargin = 1;
constexpr double kTitleHeight = 1;
constexpr double kPaperMillimetres = 10;

struct Plan {
  std::string title;
  Id building = 0;   ///< What holds the storey. The plan leaves out the elements of other buildings.
  double level = 0;  ///< Of the cut, in the model's world.
  std::string attributes;
  std::string drawing;
};

std::string css_colour(const Colour& colour) {
  const auto byte = [&](std::size_t channel) { return std::lround(255 * colour[channel]); };
  return fmt::format("#{:02x}{:02x}{:02x}", byte(0), byte(1), byte(2));
}

class PlanWriter final : public Writer {
 public:
  PlanWriter(Output& out, const Settings& settings) : out_(out), settings_(settings) {}

  void begin_model(const std::string& file, const Model& model) override {
    model_ = &model;
    palette_.emplace(model);
    view_ = settings_.view_of(model);
    first_plan_ = plans_.size();
    tree_.clear();
    const double height = settings_.drawing.section_height;
    const std::string prefix = settings_.several_models ? file + ": " : "";
    for (const TreeNode& node : plain::tree_of(model, settings_.options.selection)) {
      tree_.emplace(node.id, node);
      if (!node.level) continue;
      plans_.push_back({prefix + node.name, node.parent, *node.level + height,
                        fmt::format(R"( data-storey="{}")", xml_text(node.global_id))});
    }
    if (plans_.size() == first_plan_) plans_.push_back({file, 0, height});
    std::stable_sort(plans_.begin() + first_plan_, plans_.end(), [](const Plan& a, const Plan& b) {
      return std::pair(a.building, a.level) < std::pair(b.building, b.level);
    });
  }

  void add(const Record& record) override {
    if (!is_within_reach(record.body.placement)) return;
    const Id building = building_of(record);
    const double tolerance = settings_.options.tolerance.value_or(model_->info().tolerance);
    for (Plan& plan : std::span(plans_).subspan(first_plan_)) {
      if (building != 0 && plan.building != building) continue;
      const PlaneSection section = plain::value_or_throw(section_of(
          record.body, {{0, 0, plan.level}}, record.layering ? &*record.layering : nullptr, tolerance));
      for (const SectionCap& layer : section.layers) plan.drawing += polygon_of(layer, record);
      if (!section.caps.empty() || !section.lines.empty()) plan.drawing += path_of(section, record);
    }
  }

  void finish() override {
    const Eigen::AlignedBox2d box = bounds_.isEmpty() ? Eigen::AlignedBox2d(Vec2::Zero()) : bounds_;
    const double width = std::max(box.sizes().x(), 10 * kTitleHeight) + 2 * kPlanMargin;
    const double pitch = box.sizes().y() + 2 * kPlanMargin + kTitleHeight;
    const double height = pitch * static_cast<double>(plans_.size());
    const Vec2 origin = origin_.value_or(Vec2::Zero());
    out_.print(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{:.1f}mm" height="{:.1f}mm" viewBox="0 0 {:.4f} {:.4f}" )"
        R"(data-origin="{} {}" font-family="sans-serif" font-size="0.45">)"
        "\n"
        R"(<rect width="100%" height="100%" fill="#fff"/>)"
        "\n",
        kPaperMillimetres * width, kPaperMillimetres * height, width, height, decimal(origin.x()),
        decimal(origin.y()));
    double top = 0;
    for (const Plan& plan : plans_) {
      out_.print(R"(<text x="{}" y="{:.4f}">{}, cut at {:.3f} m</text>)"
                 "\n",
                 kPlanMargin, top + kTitleHeight, xml_text(plan.title), plan.level);
      out_.print(
          R"svg(<g{} data-level="{}" transform="translate({:.4f} {:.4f}) scale(1 -1)" stroke="#000" stroke-width="0.012" stroke-linejoin="round">)svg"
          "\n{}</g>\n",
          plan.attributes, decimal(plan.level), kPlanMargin - box.min().x(),
          top + kTitleHeight + kPlanMargin + box.max().y(), plan.drawing);
      top += pitch;
    }
    out_.write("</svg>\n");
  }

 private:
  /// What holds the element's storey, or 0 if it has none.
  Id building_of(const Record& record) const {
    for (auto node = tree_.find(record.parent); node != tree_.end(); node = tree_.find(node->second.parent)) {
      if (node->second.level) return node->second.parent;
    }
    return 0;
  }

  /// Browsers draw in single precision, so map coordinates are measured from a whole kilometre near them.
  std::string points_of(std::span<const Vec3> points) {
    std::string text;
    for (const Vec3& point : points) {
      const Vec2 at = (view_ * point).head<2>();
      if (!origin_) origin_ = 1000 * (at / 1000).array().round().matrix() + Vec2::Zero();
      const Vec2 near = at - *origin_;
      bounds_.extend(near);
      text += fmt::format("{}{},{}", text.empty() ? "" : " ", decimal(std::round(near.x() * 1e5) / 1e5),
                          decimal(std::round(near.y() * 1e5) / 1e5));
    }
    return text;
  }

  std::string path_of(const PlaneSection& section, const Record& record) {
    std::string steps;
    for (const SectionCap& cap : section.caps) {
      for (const std::vector<Vec3>& loop : cap.loops) steps += "M" + points_of(loop) + "Z";
    }
    // A line is drawn there and back, so that it encloses nothing to fill.
    for (std::vector<Vec3> line : section.lines) {
      steps += "M" + points_of(line);
      std::ranges::reverse(line);
      steps += " " + points_of(line);
    }
    const Colour colour =
        palette_.value().finish_of(section.caps.empty() ? 0 : section.caps[0].style, record).colour;
    return fmt::format(
        R"(<path data-global-id="{}" data-id="{}" class="{}" fill="{}" fill-opacity="{:.2g}" d="{}"><title>{}</title></path>)"
        "\n",
        xml_text(record.global_id), record.id, xml_text(record.ifc_class), css_colour(colour),
        section.layers.empty() ? colour[3] : 0, steps, xml_text(record.name));
  }

  /// A polygon has one outline, so it goes back to its start after each loop. It has no stroke, which would
  /// show that.
  std::string polygon_of(const SectionCap& cap, const Record& record) {
    std::vector<Vec3> points;
    for (const std::vector<Vec3>& loop : cap.loops) {
      points.insert(points.end(), loop.begin(), loop.end());
      points.insert(points.end(), {loop.front(), cap.loops[0].front()});
    }
    // Layers that have no colour take turns in two greys.
    const Material& material = record.layering.value().materials.at(cap.layer.value());
    const std::optional<Colour> colour = model_->colour(cap.style);
    const std::string fill = material.air_gap             ? "#fff"
                             : colour                     ? css_colour(*colour)
                             : cap.layer.value() % 2 == 0 ? "#bbb"
                                                          : "#e4e4e4";
    return fmt::format(R"(<polygon data-material="{}" fill="{}" stroke="none" points="{}"/>)"
                       "\n",
                       xml_text(material.name), fill, points_of(points));
  }

  Output& out_;
  const Settings& settings_;
  const Model* model_ = nullptr;
  std::optional<Palette> palette_;
  Transform view_ = Transform::Identity();
  std::map<Id, TreeNode> tree_;
  std::vector<Plan> plans_;
  std::size_t first_plan_ = 0;  ///< Of the present model.
  std::optional<Vec2> origin_;
  Eigen::AlignedBox2d bounds_;
};

}  // namespace

std::unique_ptr<Writer> plan_writer(Output& out, const Settings& settings) {
  return std::make_unique<PlanWriter>(out, settings);
}

}  // namespace netbody::output
