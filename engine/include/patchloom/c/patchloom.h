/* Patchloom for C, and for any language that can call C. docs/c-api.md walks through it.
 *
 * - A call that can fail returns a patchloom_status, and patchloom_last_error() tells more. No
 *   exception leaves it, and a handle that it was to make is then null.
 * - Models, curves and meshes never change, so any thread may read them. Destroying null is
 *   harmless. Nothing keeps a pointer to its arguments, so they may be destroyed in any order.
 * - Each struct starts with its own size, so that later releases can add members at the end. Zero
 * it, and set struct_size to its sizeof. Zero in an option means its default, as does a null
 * struct.
 * - Text is UTF-8, paths too. A point is three doubles. A matrix is 16 numbers, column after
 * column.
 * - Flags are int32_t, and true unless 0. So are the choices, whose values the enums list.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "patchloom/core/export.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Errors and warnings ---- */

typedef int32_t patchloom_status;
enum {
    PATCHLOOM_OK = 0,
    PATCHLOOM_INVALID_INPUT = 1,    /**< The file or the geometry is broken or ambiguous. */
    PATCHLOOM_INVALID_ARGUMENT = 2, /**< The call itself is wrong. */
    PATCHLOOM_LIMIT_EXCEEDED = 3,
    PATCHLOOM_IO_FAILURE = 4,
    PATCHLOOM_OUT_OF_MEMORY = 5,
    PATCHLOOM_NO_DEVICE = 6,
    PATCHLOOM_DEVICE_FAILURE = 7,
    PATCHLOOM_DEVICE_LOST = 8,
    PATCHLOOM_UNSUPPORTED = 9, /**< It needs a part that is not there, or a later release. */
    PATCHLOOM_CANCELLED = 10,
    PATCHLOOM_INTERNAL_ERROR = 11 /**< A fault of Patchloom's own. Please report it. */
};

/** The library owns it, and may add members at its end. */
typedef struct patchloom_error {
    patchloom_status status;
    const char* message;
    const char* file; /**< Empty if no file is at fault. */
    size_t line;      /**< From 1; 0 if no one line is at fault. */
} patchloom_error;

/** Of this thread's last call that returned a status, and valid until its next. Never null. */
PATCHLOOM_API const patchloom_error* patchloom_last_error(void);

/** That call's warnings for the user, from 0. Null after the last. */
PATCHLOOM_API const char* patchloom_last_warning(size_t index);

/** "major.minor.patch" of the library that is linked. */
PATCHLOOM_API const char* patchloom_version(void);

/** Is told what fraction of a long call is done, on the calling thread. Any answer but 0 ends the
 * call with PATCHLOOM_CANCELLED. */
typedef int32_t (*patchloom_progress)(double fraction, void* user);

/* ---- Models: placed parts, each a set of curved patches ---- */

typedef struct patchloom_model patchloom_model;

enum { PATCHLOOM_SCHEME_DEFAULT = 0, PATCHLOOM_CATMULL_CLARK = 1, PATCHLOOM_LOOP = 2 };

typedef struct patchloom_read_options {
    size_t struct_size;
    int32_t subdivide; /**< A scheme, if the file is an `.obj` of polygons to subdivide. */
    int32_t partial;   /**< Faces that cannot be converted are then warnings, and not an error. */
    size_t threads;    /**< By default, one for each core. */
    patchloom_progress progress;
    void* user;
} patchloom_read_options;

/** Reads STEP, IGES, a `.json` scene, or patches from `.bpt` or `.obj`. */
PATCHLOOM_API patchloom_status patchloom_model_read(const char* path,
                                                    const patchloom_read_options* options,
                                                    patchloom_model** made);

/** Writes its exact surfaces as `.step`, `.bpt` or `.obj`. */
PATCHLOOM_API patchloom_status patchloom_model_write(const patchloom_model* model,
                                                     const char* path);

/** A copy that an affine matrix has moved. It shares its patches with the first. */
PATCHLOOM_API patchloom_status patchloom_model_placed(const patchloom_model* model,
                                                      const double matrix[16],
                                                      patchloom_model** made);

/** One model with the parts of them all. */
PATCHLOOM_API patchloom_status patchloom_model_assemble(const patchloom_model* const* models,
                                                        size_t count, patchloom_model** made);

typedef struct patchloom_model_info {
    size_t struct_size;
    size_t part_count;
    uint64_t patch_count; /**< With every instance counted. */
    double min[3];        /**< This box holds all of it, and may be a little larger. */
    double max[3];
    double metres_per_unit; /**< 0 if that is not known. */
} patchloom_model_info;

PATCHLOOM_API patchloom_status patchloom_model_describe(const patchloom_model* model,
                                                        patchloom_model_info* info);

typedef struct patchloom_part_info {
    size_t struct_size;
    const char* name; /**< Valid while the model lives. */
    double placement[16];
    float colour[4]; /**< Of its first face, as sRGB and opacity. All 0 if it has none. */
} patchloom_part_info;

PATCHLOOM_API patchloom_status patchloom_model_describe_part(const patchloom_model* model,
                                                             size_t part,
                                                             patchloom_part_info* info);

PATCHLOOM_API void patchloom_model_destroy(patchloom_model* model);

/* ---- Curves ---- */

typedef struct patchloom_curve patchloom_curve;

PATCHLOOM_API patchloom_status patchloom_curve_polyline(const double* points, size_t count,
                                                        int32_t closed, patchloom_curve** made);

/** The cubic spline through the points. */
PATCHLOOM_API patchloom_status patchloom_curve_interpolate(const double* points, size_t count,
                                                           int32_t closed, patchloom_curve** made);

/** It has count + degree + 1 knots. `weights` may be null. */
PATCHLOOM_API patchloom_status patchloom_curve_nurbs(const double* points, const double* weights,
                                                     size_t count, uint32_t degree,
                                                     const double* knots, patchloom_curve** made);

/** `start` turns about the axis through `centre`, by up to 360 degrees either way. */
PATCHLOOM_API patchloom_status patchloom_curve_arc(const double centre[3], const double axis[3],
                                                   const double start[3], double degrees,
                                                   patchloom_curve** made);

/** About z. Negative turns make it left-handed. */
PATCHLOOM_API patchloom_status patchloom_curve_helix(double radius, double pitch, double turns,
                                                     patchloom_curve** made);

PATCHLOOM_API void patchloom_curve_destroy(patchloom_curve* curve);

/* ---- Sections: a list of outlines to loft, or of profiles to sweep ---- */

typedef struct patchloom_sections patchloom_sections;

PATCHLOOM_API patchloom_status patchloom_sections_create(patchloom_sections** made);

/** From a table of points, or of a wing's stations. */
PATCHLOOM_API patchloom_status patchloom_sections_read(const char* path, patchloom_sections** made);

/** Adds a section. It is a loop if its last point repeats its first. */
PATCHLOOM_API patchloom_status patchloom_sections_add_points(patchloom_sections* sections,
                                                             const double* points, size_t count);

/** Adds a section that is exactly this curve. */
PATCHLOOM_API patchloom_status patchloom_sections_add_curve(patchloom_sections* sections,
                                                            const patchloom_curve* curve);

/** Adds another loop to the last section. */
PATCHLOOM_API patchloom_status patchloom_sections_add_hole(patchloom_sections* sections,
                                                           const double* points, size_t count);

PATCHLOOM_API void patchloom_sections_destroy(patchloom_sections* sections);

/* ---- Building models ---- */

enum {
    PATCHLOOM_METHOD_SPLINE = 0,
    PATCHLOOM_METHOD_RULED = 1,
    PATCHLOOM_METHOD_MONOTONE = 2,
    PATCHLOOM_METHOD_QUADRATIC = 3,
    PATCHLOOM_METHOD_GLOBAL = 4
};
enum { PATCHLOOM_PROFILE_AUTO = 0, PATCHLOOM_PROFILE_SMOOTH = 1, PATCHLOOM_PROFILE_POLYGON = 2 };
enum { PATCHLOOM_MATCH_AUTO = 0, PATCHLOOM_MATCH_INDEX = 1, PATCHLOOM_MATCH_POLAR = 2 };

/** docs/lofts.md explains each choice. */
typedef struct patchloom_loft_options {
    size_t struct_size;
    int32_t method;
    int32_t profile;
    int32_t match;
    int32_t solid;             /**< Every section is a loop, and the ends are capped. */
    int32_t closed;            /**< The first section follows the last. */
    int32_t reserved;          /**< Must be 0. */
    double start_direction[3]; /**< The way that it runs at each end. By default it is free. */
    double end_direction[3];
} patchloom_loft_options;

PATCHLOOM_API patchloom_status patchloom_loft(const patchloom_sections* sections,
                                              const patchloom_loft_options* options,
                                              patchloom_model** made);

enum {
    PATCHLOOM_FRAME_ROTATION_MINIMISING = 0,
    PATCHLOOM_FRAME_FRENET = 1,
    PATCHLOOM_FRAME_FIXED = 2,
    PATCHLOOM_FRAME_UPRIGHT = 3
};

/** docs/surfaces.md explains each choice. */
typedef struct patchloom_sweep_options {
    size_t struct_size;
    int32_t frame;
    int32_t solid;
    double up[3];         /**< Where the profile's y points at the start. */
    double twist;         /**< In degrees, over the whole path. */
    const double* scales; /**< Factors at even steps along the path. */
    size_t scale_count;
    const patchloom_curve* rail; /**< A second curve, at which the profile's x points. */
} patchloom_sweep_options;

PATCHLOOM_API patchloom_status patchloom_sweep(const patchloom_sections* profiles,
                                               const patchloom_curve* path,
                                               const patchloom_sweep_options* options,
                                               patchloom_model** made);

/** These two take a list of one section. */
PATCHLOOM_API patchloom_status patchloom_extrude(const patchloom_sections* profile,
                                                 const double vector[3], int32_t solid,
                                                 patchloom_model** made);
PATCHLOOM_API patchloom_status patchloom_revolve(const patchloom_sections* profile,
                                                 const double origin[3], const double axis[3],
                                                 double degrees, int32_t solid,
                                                 patchloom_model** made);

/** Each of `count` patches has (degree_u + 1)(degree_v + 1) points, with u running fastest.
 * `weights` may be null. Patches are joined where they meet. */
PATCHLOOM_API patchloom_status patchloom_bezier_patches(const double* points, const double* weights,
                                                        size_t count, uint32_t degree_u,
                                                        uint32_t degree_v, patchloom_model** made);

/** Of each pair, the first is for u, which runs fastest. */
typedef struct patchloom_nurbs {
    size_t struct_size;
    const double* points;
    const double* weights;  /**< May be null. */
    size_t counts[2];       /**< Of control points. */
    const double* knots[2]; /**< count + degree + 1 of them. */
    uint32_t degrees[2];
} patchloom_nurbs;

PATCHLOOM_API patchloom_status patchloom_nurbs_surface(const patchloom_nurbs* surface,
                                                       patchloom_model** made);

enum {
    PATCHLOOM_BOUNDARY_EDGE_ONLY = 0,
    PATCHLOOM_BOUNDARY_EDGE_AND_CORNER = 1,
    PATCHLOOM_BOUNDARY_NONE = 2
};

/** Points are numbered from 0. A sharpness of 10 or more is infinite. */
typedef struct patchloom_cage {
    size_t struct_size;
    const double* points;
    size_t point_count;
    const uint32_t* face_sizes;
    size_t face_count;
    const uint32_t* face_points; /**< Face after face, anticlockwise from outside. */
    size_t face_point_count;
    const uint32_t* creases; /**< Two points for each. */
    const double* crease_sharpness;
    size_t crease_count;
    const uint32_t* corners;
    const double* corner_sharpness;
    size_t corner_count;
    int32_t scheme; /**< By default, Catmull-Clark. */
    int32_t boundary;
    double tolerance; /**< The finest that it will be meshed to. By default, any. */
} patchloom_cage;

PATCHLOOM_API patchloom_status patchloom_subdivide(const patchloom_cage* cage,
                                                   patchloom_model** made);

PATCHLOOM_API patchloom_status patchloom_box(const double min[3], const double max[3],
                                             patchloom_model** made);
PATCHLOOM_API patchloom_status patchloom_sphere(const double centre[3], double radius,
                                                patchloom_model** made);

/** A cylinder, if the radii are equal. Either may be 0. */
PATCHLOOM_API patchloom_status patchloom_cone(const double base[3], const double top[3],
                                              double base_radius, double top_radius,
                                              patchloom_model** made);
PATCHLOOM_API patchloom_status patchloom_torus(const double centre[3], const double axis[3],
                                               double radius, double tube_radius,
                                               patchloom_model** made);

enum { PATCHLOOM_UNITE = 0, PATCHLOOM_INTERSECT = 1, PATCHLOOM_SUBTRACT = 2 };

/** Of closed models. Subtraction takes all the rest from the first. */
PATCHLOOM_API patchloom_status patchloom_combine(int32_t operation,
                                                 const patchloom_model* const* operands,
                                                 size_t count, patchloom_model** made);

enum { PATCHLOOM_WALL_INWARD = 0, PATCHLOOM_WALL_OUTWARD = 1, PATCHLOOM_WALL_BOTH = 2 };

/** A solid wall on a surface. The face nearest to each of the `open` points becomes an opening. */
PATCHLOOM_API patchloom_status patchloom_thicken(const patchloom_model* model, double thickness,
                                                 int32_t side, const double* open,
                                                 size_t open_count, patchloom_model** made);

/* ---- Meshes ---- */

typedef struct patchloom_mesh patchloom_mesh;

/** Give a level, or a tolerance, an angle or both. With none, it picks what looks smooth. */
typedef struct patchloom_tessellation_options {
    size_t struct_size;
    double tolerance; /**< The farthest that mesh and surface may be from each other. */
    double angle;     /**< In degrees, the most that the normal may turn across a triangle. */
    size_t level;     /**< Segments along each side of each patch. */
    int32_t uvs;
    int32_t partial; /**< As for reading. */
    size_t threads;
    patchloom_progress progress;
    void* user;
} patchloom_tessellation_options;

/** On the processor. */
PATCHLOOM_API patchloom_status patchloom_tessellate(const patchloom_model* model,
                                                    const patchloom_tessellation_options* options,
                                                    patchloom_mesh** made);

/** Every part in its place. Each patch has vertices of its own, equal to the bit along shared
 * edges. The arrays are valid while the mesh lives. */
typedef struct patchloom_mesh_arrays {
    size_t struct_size;
    size_t vertex_count;
    size_t triangle_count;
    const float* positions;    /**< Three for each vertex. A vertex lies at origin + position. */
    const float* normals;      /**< Three for each vertex. */
    const float* uvs;          /**< Two for each vertex, or null. */
    const uint32_t* triangles; /**< Three for each, anticlockwise from outside. */
    double origin[3];          /**< Zero, unless the model is farther from there than its size. */
} patchloom_mesh_arrays;

PATCHLOOM_API patchloom_status patchloom_mesh_get_arrays(const patchloom_mesh* mesh,
                                                         patchloom_mesh_arrays* arrays);

/** Writes `.glb`, `.3mf`, `.obj`, `.ply` or `.stl`, with such names, colours and instances as the
 * format holds. A failure leaves any old file as it was. */
PATCHLOOM_API patchloom_status patchloom_mesh_write(const patchloom_mesh* mesh, const char* path);

PATCHLOOM_API void patchloom_mesh_destroy(patchloom_mesh* mesh);

#ifdef __cplusplus
}
#endif
