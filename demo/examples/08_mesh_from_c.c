/* Meshes a file, or with no arguments a vase that it lofts itself, and writes the mesh. */
#include <patchloom/c/patchloom.h>
#include <stdio.h>
#include <stdlib.h>

static void check(patchloom_status status) {
    if (status != PATCHLOOM_OK) {
        const patchloom_error* error = patchloom_last_error();
        fprintf(stderr, "%s:%lu: %s\n", error->file, (unsigned long)error->line, error->message);
        exit(EXIT_FAILURE);
    }
    for (size_t i = 0; patchloom_last_warning(i) != NULL; ++i) {
        fprintf(stderr, "warning: %s\n", patchloom_last_warning(i));
    }
}

static patchloom_model* loft_a_vase(void) {
    const double radii[] = {1.0, 1.6, 0.7, 1.1};
    const double up[] = {0, 0, 1};
    patchloom_sections* sections = NULL;
    check(patchloom_sections_create(&sections));
    for (int i = 0; i < 4; ++i) {
        const double centre[] = {0, 0, 1.5 * i};
        const double start[] = {radii[i], 0, 1.5 * i};
        patchloom_curve* circle = NULL;
        check(patchloom_curve_arc(centre, up, start, 360, &circle));
        check(patchloom_sections_add_curve(sections, circle));
        patchloom_curve_destroy(circle);
    }
    const patchloom_loft_options options = {.struct_size = sizeof options, .solid = 1};
    patchloom_model* vase = NULL;
    check(patchloom_loft(sections, &options, &vase));
    patchloom_sections_destroy(sections);
    return vase;
}

int main(int count, char** arguments) {
    patchloom_model* model = NULL;
    if (count > 1) {
        check(patchloom_model_read(arguments[1], NULL, &model));
    } else {
        model = loft_a_vase();
    }

    const patchloom_tessellation_options options = {.struct_size = sizeof options,
                                                    .tolerance = 0.01};
    patchloom_mesh* mesh = NULL;
    check(patchloom_tessellate(model, &options, &mesh));
    patchloom_model_destroy(model);

    patchloom_mesh_arrays arrays = {.struct_size = sizeof arrays};
    check(patchloom_mesh_get_arrays(mesh, &arrays));
    printf("%lu vertices and %lu triangles\n", (unsigned long)arrays.vertex_count,
           (unsigned long)arrays.triangle_count);

    check(patchloom_mesh_write(mesh, count > 2 ? arguments[2] : "from_c.glb"));
    patchloom_mesh_destroy(mesh);
    return EXIT_SUCCESS;
}
