package org.wardcast.data;

/**
 * The layout of packages of measures.
 *
 * @hidden
 */
public final class MeasureLayouts {
  /**
   * The reduction_percent of contacts by package and setting; optionally by age_group, with
   * range_points, and by assessor. The order of the rows is kept, since later ones prevail.
   */
  public static final Layout MEASURES =
      Layout.of(
          "packages of measures",
          Field.text("package").or("regime", "measures"),
          Field.text("assessor").optional().orEmpty(),
          Field.text("setting").or("contact_type"),
          Field.ageBand("ages").or("age_group", "age_band", "age").optional().orEmpty(),
          Field.number("reduction_percent").or("reduction").between(-100, 100),
          Field.number("range_points").or("range").between(0, 100).optional().orEmpty());

  private MeasureLayouts() {}
}
