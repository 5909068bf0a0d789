// The entities of AP203, AP214 and AP242 that the reader needs, from parts 41 to 46 of ISO 10303.
#pragma once

#include <cstdint>
#include <string_view>

// Each row is a type, its supertype, and how many attributes it adds to those of that. A subtype
// comes after its supertype. Supertypes that add nothing and are never asked for are left out.
#define PATCHLOOM_STEP_TYPES(ROW)                                                            \
    ROW(unknown, unknown, 0)                                                                 \
    ROW(representation_item, unknown, 1)                                                     \
    ROW(cartesian_point, representation_item, 1)                                             \
    ROW(direction, representation_item, 1)                                                   \
    ROW(vector, representation_item, 2)                                                      \
    ROW(placement, representation_item, 1)                                                   \
    ROW(axis1_placement, placement, 1)                                                       \
    ROW(axis2_placement_2d, placement, 1)                                                    \
    ROW(axis2_placement_3d, placement, 2)                                                    \
    ROW(cartesian_transformation_operator, representation_item, 0)                           \
    ROW(cartesian_transformation_operator_3d, cartesian_transformation_operator, 0)          \
    ROW(curve, representation_item, 0)                                                       \
    ROW(line, curve, 2)                                                                      \
    ROW(conic, curve, 1)                                                                     \
    ROW(circle, conic, 1)                                                                    \
    ROW(ellipse, conic, 2)                                                                   \
    ROW(hyperbola, conic, 2)                                                                 \
    ROW(parabola, conic, 1)                                                                  \
    ROW(polyline, curve, 1)                                                                  \
    ROW(b_spline_curve, curve, 5)                                                            \
    ROW(bezier_curve, b_spline_curve, 0)                                                     \
    ROW(uniform_curve, b_spline_curve, 0)                                                    \
    ROW(quasi_uniform_curve, b_spline_curve, 0)                                              \
    ROW(b_spline_curve_with_knots, b_spline_curve, 3)                                        \
    ROW(rational_b_spline_curve, b_spline_curve, 1)                                          \
    ROW(trimmed_curve, curve, 5)                                                             \
    ROW(pcurve, curve, 2)                                                                    \
    ROW(bounded_pcurve, pcurve, 0)                                                           \
    ROW(surface_curve, curve, 3)                                                             \
    ROW(seam_curve, surface_curve, 0)                                                        \
    ROW(intersection_curve, surface_curve, 0)                                                \
    ROW(bounded_surface_curve, surface_curve, 0)                                             \
    ROW(composite_curve, curve, 2)                                                           \
    ROW(composite_curve_on_surface, composite_curve, 0)                                      \
    ROW(boundary_curve, composite_curve, 0)                                                  \
    ROW(outer_boundary_curve, composite_curve, 0)                                            \
    ROW(composite_curve_segment, unknown, 3)                                                 \
    ROW(reparametrised_composite_curve_segment, composite_curve_segment, 1)                  \
    ROW(offset_curve_3d, curve, 4)                                                           \
    ROW(curve_replica, curve, 2)                                                             \
    ROW(surface, representation_item, 0)                                                     \
    ROW(elementary_surface, surface, 1)                                                      \
    ROW(plane, elementary_surface, 0)                                                        \
    ROW(cylindrical_surface, elementary_surface, 1)                                          \
    ROW(conical_surface, elementary_surface, 2)                                              \
    ROW(spherical_surface, elementary_surface, 1)                                            \
    ROW(toroidal_surface, elementary_surface, 2)                                             \
    ROW(degenerate_toroidal_surface, toroidal_surface, 1)                                    \
    ROW(swept_surface, surface, 1)                                                           \
    ROW(surface_of_linear_extrusion, swept_surface, 1)                                       \
    ROW(surface_of_revolution, swept_surface, 1)                                             \
    ROW(b_spline_surface, surface, 7)                                                        \
    ROW(bezier_surface, b_spline_surface, 0)                                                 \
    ROW(uniform_surface, b_spline_surface, 0)                                                \
    ROW(quasi_uniform_surface, b_spline_surface, 0)                                          \
    ROW(b_spline_surface_with_knots, b_spline_surface, 5)                                    \
    ROW(rational_b_spline_surface, b_spline_surface, 1)                                      \
    ROW(rectangular_trimmed_surface, surface, 7)                                             \
    ROW(curve_bounded_surface, surface, 3)                                                   \
    ROW(offset_surface, surface, 3)                                                          \
    ROW(surface_replica, surface, 2)                                                         \
    ROW(vertex_point, representation_item, 1)                                                \
    ROW(edge, representation_item, 2)                                                        \
    ROW(edge_curve, edge, 2)                                                                 \
    ROW(oriented_edge, edge, 2)                                                              \
    ROW(subedge, edge, 1)                                                                    \
    ROW(path, representation_item, 1)                                                        \
    ROW(edge_loop, representation_item, 1)                                                   \
    ROW(vertex_loop, representation_item, 1)                                                 \
    ROW(poly_loop, representation_item, 1)                                                   \
    ROW(face_bound, representation_item, 2)                                                  \
    ROW(face_outer_bound, face_bound, 0)                                                     \
    ROW(face, representation_item, 1)                                                        \
    ROW(face_surface, face, 2)                                                               \
    ROW(advanced_face, face_surface, 0)                                                      \
    ROW(oriented_face, face, 2)                                                              \
    ROW(connected_face_set, representation_item, 1)                                          \
    ROW(open_shell, connected_face_set, 0)                                                   \
    ROW(closed_shell, connected_face_set, 0)                                                 \
    ROW(oriented_open_shell, open_shell, 2)                                                  \
    ROW(oriented_closed_shell, closed_shell, 2)                                              \
    ROW(manifold_solid_brep, representation_item, 1)                                         \
    ROW(faceted_brep, manifold_solid_brep, 0)                                                \
    ROW(brep_with_voids, manifold_solid_brep, 1)                                             \
    ROW(shell_based_surface_model, representation_item, 1)                                   \
    ROW(face_based_surface_model, representation_item, 1)                                    \
    ROW(geometric_set, representation_item, 1)                                               \
    ROW(coordinates_list, representation_item, 2)                                            \
    ROW(tessellated_solid, representation_item, 2)                                           \
    ROW(tessellated_shell, representation_item, 2)                                           \
    ROW(tessellated_face, representation_item, 4)                                            \
    ROW(triangulated_face, tessellated_face, 2)                                              \
    ROW(complex_triangulated_face, tessellated_face, 3)                                      \
    ROW(tessellated_surface_set, representation_item, 3)                                     \
    ROW(triangulated_surface_set, tessellated_surface_set, 2)                                \
    ROW(complex_triangulated_surface_set, tessellated_surface_set, 3)                        \
    ROW(mapped_item, representation_item, 2)                                                 \
    ROW(representation_map, unknown, 2)                                                      \
    ROW(representation, unknown, 3)                                                          \
    ROW(definitional_representation, representation, 0)                                      \
    ROW(shape_representation, representation, 0)                                             \
    ROW(representation_relationship, unknown, 4)                                             \
    ROW(shape_representation_relationship, representation_relationship, 0)                   \
    ROW(representation_relationship_with_transformation, representation_relationship, 1)     \
    ROW(item_defined_transformation, unknown, 4)                                             \
    ROW(context_dependent_shape_representation, unknown, 2)                                  \
    ROW(property_definition, unknown, 3)                                                     \
    ROW(product_definition_shape, property_definition, 0)                                    \
    ROW(property_definition_representation, unknown, 2)                                      \
    ROW(shape_definition_representation, property_definition_representation, 0)              \
    ROW(shape_aspect, unknown, 4)                                                            \
    ROW(product, unknown, 4)                                                                 \
    ROW(product_definition_formation, unknown, 3)                                            \
    ROW(product_definition_formation_with_specified_source, product_definition_formation, 1) \
    ROW(product_definition, unknown, 4)                                                      \
    ROW(product_definition_with_associated_documents, product_definition, 1)                 \
    ROW(product_definition_relationship, unknown, 5)                                         \
    ROW(assembly_component_usage, product_definition_relationship, 1)                        \
    ROW(next_assembly_usage_occurrence, assembly_component_usage, 0)                         \
    ROW(specified_higher_usage_occurrence, assembly_component_usage, 2)                      \
    ROW(document_file, unknown, 6)                                                           \
    ROW(applied_document_reference, unknown, 3)                                              \
    ROW(applied_external_identification_assignment, unknown, 4)                              \
    ROW(representation_context, unknown, 2)                                                  \
    ROW(geometric_representation_context, representation_context, 1)                         \
    ROW(global_unit_assigned_context, representation_context, 1)                             \
    ROW(global_uncertainty_assigned_context, representation_context, 1)                      \
    ROW(named_unit, unknown, 1)                                                              \
    ROW(length_unit, named_unit, 0)                                                          \
    ROW(plane_angle_unit, named_unit, 0)                                                     \
    ROW(si_unit, named_unit, 2)                                                              \
    ROW(conversion_based_unit, named_unit, 2)                                                \
    ROW(measure_with_unit, unknown, 2)                                                       \
    ROW(length_measure_with_unit, measure_with_unit, 0)                                      \
    ROW(plane_angle_measure_with_unit, measure_with_unit, 0)                                 \
    ROW(uncertainty_measure_with_unit, measure_with_unit, 2)                                 \
    ROW(styled_item, representation_item, 2)                                                 \
    ROW(over_riding_styled_item, styled_item, 1)                                             \
    ROW(context_dependent_over_riding_styled_item, over_riding_styled_item, 1)               \
    ROW(presentation_style_assignment, unknown, 1)                                           \
    ROW(presentation_style_by_context, presentation_style_assignment, 1)                     \
    ROW(surface_style_usage, unknown, 2)                                                     \
    ROW(surface_side_style, unknown, 2)                                                      \
    ROW(surface_style_fill_area, unknown, 1)                                                 \
    ROW(fill_area_style, unknown, 2)                                                         \
    ROW(fill_area_style_colour, unknown, 2)                                                  \
    ROW(surface_style_rendering, unknown, 2)                                                 \
    ROW(surface_style_rendering_with_properties, surface_style_rendering, 1)                 \
    ROW(surface_style_transparent, unknown, 1)                                               \
    ROW(colour_rgb, unknown, 4)                                                              \
    ROW(draughting_pre_defined_colour, unknown, 1)

namespace patchloom::cad::step {

#define PATCHLOOM_STEP_NAME(name, supertype, attributes) name,
enum class Type : std::uint8_t { PATCHLOOM_STEP_TYPES(PATCHLOOM_STEP_NAME) };
#undef PATCHLOOM_STEP_NAME

inline constexpr Type last_type = Type::draughting_pre_defined_colour;

/// In either letter case. Any name that ends in SHAPE_REPRESENTATION is one of those.
Type type_named(std::string_view name);

/// In lower case.
std::string_view name_of(Type type);

/// Whether it is `base` or one of its subtypes.
bool is_a(Type type, Type base);

/// How many attributes come before a type's own, in an instance that is not complex.
int inherited_attributes(Type type);

}  // namespace patchloom::cad::step
