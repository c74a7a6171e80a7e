// Sums the net volume of a model's elements by class.
#include <netbody/model.h>

#include <iomanip>
#include <iostream>
#include <map>

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: takeoff MODEL\n";
    return 2;
  }
  const auto model = netbody::Model::open(argv[1]);
  if (!model) {
    std::cerr << model.error() << '\n';
    return 2;
  }

  std::map<std::string, double> volumes;
  const auto count = model->resolve_all([&](netbody::Record&& record, const netbody::Progress&) {
    if (const auto volume = record.body.quantities.net_volume) {
      volumes[record.ifc_class] += *volume;
    } else {
      std::cerr << record.global_id << " has no volume: " << name_of(record.body.status) << '\n';
    }
    return true;  // False would cancel the run.
  });
  if (!count) {
    std::cerr << count.error() << '\n';
    return 2;
  }

  std::cout << std::fixed << std::setprecision(6);
  for (const auto& [ifc_class, volume] : volumes) std::cout << ifc_class << ' ' << volume << " m3\n";
}
