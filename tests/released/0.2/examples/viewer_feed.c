/* Feeds a viewer: each part of each net body arrives as arrays that a GPU takes as they are.
 *   cc viewer_feed.c $(pkg-config --cflags --libs netbody)
 */
#include <netbody.h>
#include <stdio.h>

/* A viewer would copy positions, normals and indices into its buffers here. */
static void upload(const netbody_record* record, const netbody_mesh* mesh) {
  printf("%s %s: %zu triangles, %zu edges, centre %.3f %.3f %.3f\n", record->global_id, record->ifc_class,
         mesh->triangle_count, mesh->edge_count, mesh->transform[12], mesh->transform[13],
         mesh->transform[14]);
}

static bool feed(void* user, const netbody_element* element, size_t done, size_t total) {
  const netbody_record* record = netbody_element_record(element);
  fprintf(stderr, "%zu of %zu: %s\n", done, total, netbody_status_name(record->status));
  for (size_t part = 0; part < record->part_count; ++part) {
    const netbody_mesh* mesh = netbody_element_mesh(element, part, user);
    if (!mesh) return false; /* Cancels the run. */
    upload(record, mesh);
    netbody_mesh_free(mesh);
  }
  return true;
}

int main(int argc, char** argv) {
  if (argc != 2) {
    fputs("usage: viewer_feed MODEL\n", stderr);
    return 2;
  }
  netbody_error error = {""};
  netbody_error feed_error = {""};
  netbody_model* model = netbody_open(argv[1], NULL, &error);
  const bool ran = model && netbody_resolve_all(model, NULL, feed, &feed_error, &error);
  netbody_close(model);
  if (ran && !feed_error.message[0]) return 0;
  fprintf(stderr, "%s\n", ran ? feed_error.message : error.message);
  return 2;
}
