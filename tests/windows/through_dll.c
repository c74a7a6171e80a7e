/* Prints as CSV what netbody.dll says of the file whose path comes, in UTF-8, on standard input. */
#include <netbody.h>
#include <stdio.h>

static bool print_row(void* user, const netbody_element* element, size_t done, size_t total) {
  const netbody_record* record = netbody_element_record(element);
  (void)user, (void)done, (void)total;
  printf("%llu,%s,%.12g,%.12g,%.12g,%.12g,%d,%d,\"%s\"\n", (unsigned long long)record->id,
         netbody_status_name(record->status), record->gross_volume, record->net_volume,
         record->gross_surface_area, record->net_surface_area, record->genus_before_features,
         record->genus_after_features, record->note_count > 0 ? record->notes[0] : "");
  return true;
}

int main(void) {
  char path[4096] = "";
  netbody_error error;
  if (fgets(path, sizeof path, stdin) == NULL) return 2;
  netbody_model* model = netbody_open(path, NULL, &error);
  puts(
      "id,status,GrossVolume,NetVolume,GrossSurfaceArea,NetSurfaceArea,SurfaceGenusBeforeFeatures,"
      "SurfaceGenusAfterFeatures,notes");
  const bool done = model != NULL && netbody_resolve_all(model, NULL, print_row, NULL, &error);
  netbody_close(model);
  fputs(error.message, stderr);
  return done ? 0 : 2;
}
