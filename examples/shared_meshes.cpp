// Feeds a viewer: each mesh is uploaded once, and then drawn wherever it is used, in its colour.
#include <netbody/model.h>

#include <cstdio>
#include <map>

int main(int argc, char** argv) {
  if (argc != 2) return std::fputs("usage: shared_meshes MODEL\n", stderr), 2;
  const auto model = netbody::Model::open(argv[1]);
  if (!model) return std::fprintf(stderr, "%s\n", model.error().c_str()), 2;

  netbody::ModelOptions options;
  options.details = true;               // The styles of items and materials,
  options.geometry.for_drawing = true;  // and the styles and normals of single faces.

  // The key keeps the mesh alive, so that no other can get its address.
  std::map<std::shared_ptr<const netbody::Mesh>, std::size_t> uploaded;
  const auto feed = [&](netbody::Record&& record, const netbody::Progress& /*progress*/) {
    for (const netbody::Part& part : netbody::drawn_parts(record.body.net)) {
      const auto [entry, is_new] = uploaded.try_emplace(part.mesh, uploaded.size());
      if (is_new) {
        // A viewer would copy the vertices, the normals and the triangles into its buffers here.
        const netbody::ShadedMesh shaded = netbody::shade(*part.mesh);
        std::printf("upload mesh %zu: %zu triangles\n", entry->second, shaded.triangles.size());
      }
      const netbody::Vec3 at = (record.body.placement * part.transform).translation();
      const netbody::Colour colour = model->colour(part.style).value_or(netbody::Colour{0.7F, 0.7F, 0.7F, 1});
      std::printf("draw mesh %zu for %s at %.2f %.2f %.2f in sRGB %.2f %.2f %.2f, opacity %.2f\n",
                  entry->second, record.global_id.c_str(), at.x(), at.y(), at.z(), colour[0], colour[1],
                  colour[2], colour[3]);
    }
    return true;
  };
  const auto count = model->resolve_all(feed, options);
  if (!count) return std::fprintf(stderr, "%s\n", count.error().c_str()), 2;
}
